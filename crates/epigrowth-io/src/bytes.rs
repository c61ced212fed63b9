//! Text from files as people save them.

use std::io::{ErrorKind, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use epigrowth::Error;

/// The name and the contents of a file, or of standard input for `-`.
pub(crate) fn read(path: &Path) -> Result<(String, Vec<u8>), Error> {
    let (name, bytes) = if path == Path::new("-") {
        let mut bytes = Vec::new();
        ("standard input".into(), std::io::stdin().read_to_end(&mut bytes).map(|_| bytes))
    } else {
        (path.display().to_string(), std::fs::read(path))
    };
    match bytes {
        Ok(bytes) => Ok((name, bytes)),
        Err(error) => {
            let why = match error.kind() {
                ErrorKind::NotFound => "there is no such file; check the path".into(),
                ErrorKind::IsADirectory => "it is a folder; name a file in it".into(),
                _ => error.to_string(),
            };
            Err(Error::invalid(format!("cannot read {name}: {why}")))
        }
    }
}

/// Decodes UTF-8, UTF-16 or Windows-1252, with or without a byte-order mark, and ends lines in LF.
pub(crate) fn decode(name: &str, bytes: &[u8]) -> Result<String, Error> {
    let (text, encoding, damaged) = guess_encoding(bytes).decode(bytes);
    if text.contains('\0') {
        return Err(Error::invalid(format!(
            "{name} is not a text file; save it as plain UTF-8 text"
        )));
    }
    if damaged {
        let line = 1 + text.split('\u{fffd}').next().unwrap_or_default().matches('\n').count();
        let encoding = encoding.name();
        let message =
            format!("{name}:{line}: the file is {encoding}, but not here; save it again as UTF-8");
        return Err(Error::invalid(message));
    }
    let text = text.trim_start_matches('\u{feff}');
    Ok(if text.contains('\r') {
        text.replace("\r\n", "\n").replace('\r', "\n")
    } else {
        text.into()
    })
}

/// The encoding to use if there is no byte-order mark.
fn guess_encoding(bytes: &[u8]) -> &'static Encoding {
    // In UTF-16, every second byte of Latin text is zero.
    let head = &bytes[..bytes.len().min(512)];
    let mostly_zero = |from: usize| {
        head.iter().skip(from).step_by(2).filter(|&&b| b == 0).count() > head.len() / 4
    };
    match (mostly_zero(0), mostly_zero(1)) {
        (true, false) => UTF_16BE,
        (false, true) => UTF_16LE,
        _ if std::str::from_utf8(bytes).is_ok() => UTF_8,
        _ => WINDOWS_1252,
    }
}
