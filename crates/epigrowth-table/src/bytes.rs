//! Text from files as people save them.

use std::io::{self, Cursor, ErrorKind, Read};

use epigrowth::Error;
use flate2::read::MultiGzDecoder;

use crate::Document;
use crate::encoding::{EVIDENCE, decoded};

/// The most MiB that are held of the files that cannot be streamed. A model takes 30 times its size.
const MAX_MODEL_MIB: u64 = 64;
const MAX_WORKBOOK_MIB: u64 = 256;

/// What a file holds, going by its first bytes and not by its name.
pub enum Contents {
    /// Unzipped, and in UTF-8.
    Text(Box<dyn Read>),
    /// The bytes of an xlsx file.
    Workbook(Vec<u8>),
}

impl Contents {
    /// The first `count` bytes of a text, which are not used up.
    pub fn peek(self, count: u64) -> io::Result<(Vec<u8>, Self)> {
        match self {
            Self::Text(reader) => {
                peek(reader, count).map(|(head, whole)| (head, Self::Text(whole)))
            }
            Self::Workbook(_) => Ok((Vec::new(), self)),
        }
    }
}

fn peek(mut reader: Box<dyn Read>, count: u64) -> io::Result<(Vec<u8>, Box<dyn Read>)> {
    let mut head = Vec::new();
    reader.by_ref().take(count).read_to_end(&mut head)?;
    Ok((head.clone(), Box::new(Cursor::new(head).chain(reader))))
}

/// The name and the whole text of a document, with its lines ending in LF.
pub fn read_text(document: &Document) -> Result<(String, String), Error> {
    let (name, contents) = open(document)?;
    let not_text = || {
        Error::invalid(format!(
            "{name} is not a text file, or is UTF-16 with no byte-order mark; save it as plain UTF-8 text"
        ))
    };
    let Contents::Text(reader) = contents else { return Err(not_text()) };
    let bytes = read_whole(reader, MAX_MODEL_MIB).map_err(|cause| unreadable(&name, &cause))?;
    if bytes.contains(&0) {
        return Err(not_text());
    }
    let text = str::from_utf8(&bytes).map_err(|cause| {
        damaged(&name, 1 + memchr::memchr_iter(b'\n', &bytes[..cause.valid_up_to()]).count())
    })?;
    let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");
    Ok((name, text))
}

/// The name and the contents of a document.
pub fn open(document: &Document) -> Result<(String, Contents), Error> {
    let (name, reader) = document.reader();
    let contents = reader
        .and_then(|reader| contents(reader, true))
        .map_err(|cause| unreadable(&name, &cause))?;
    Ok((name, contents))
}

fn read_whole(reader: Box<dyn Read>, mebibytes: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let max_bytes = mebibytes << 20;
    if reader.take(max_bytes + 1).read_to_end(&mut bytes)? as u64 > max_bytes {
        return Err(io::Error::other(format!(
            "it is larger than {mebibytes} MiB; \
             check that it is the right file, and keep large tables in CSV"
        )));
    }
    Ok(bytes)
}

fn contents(reader: Box<dyn Read>, may_be_zipped: bool) -> io::Result<Contents> {
    let (head, whole) = peek(reader, EVIDENCE)?;
    match head[..] {
        [0x1f, 0x8b, ..] if may_be_zipped => contents(Box::new(MultiGzDecoder::new(whole)), false),
        [b'P', b'K', 3, 4, ..] => read_whole(whole, MAX_WORKBOOK_MIB).map(Contents::Workbook),
        [0xd0, 0xcf, 0x11, 0xe0, ..] => {
            Err(io::Error::other("it is an old or protected Excel file; save it as xlsx or CSV"))
        }
        _ => Ok(Contents::Text(Box::new(decoded(whole, &head)))),
    }
}

/// The error for a document that fails to be read.
pub fn unreadable(name: &str, cause: &io::Error) -> Error {
    let why = match cause.kind() {
        ErrorKind::NotFound => "there is no such file; check the path".into(),
        ErrorKind::IsADirectory => "it is a folder; name a file in it".into(),
        ErrorKind::UnexpectedEof | ErrorKind::InvalidInput => {
            format!("it is cut short or damaged ({cause}); get it again")
        }
        _ => cause.to_string(),
    };
    Error::invalid(format!("cannot read {name}: {why}"))
}

pub(crate) fn damaged(name: &str, line: usize) -> Error {
    Error::invalid(format!(
        "{name}:{line}: the file is UTF-8, but not here; save it again as UTF-8"
    ))
}
