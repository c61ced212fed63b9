//! A file has one encoding, whichever it is.

use std::io::Write;

use encoding_rs::{GBK, SHIFT_JIS, WINDOWS_1251, WINDOWS_1252};
use epigrowth::NodeName;
use epigrowth_io::read_graph;
use flate2::Compression;
use flate2::write::GzEncoder;

use crate::document;
use crate::tables::{PLAIN, ROWS, delay};

fn names(contents: &[u8]) -> Vec<NodeName> {
    let graph = read_graph(document(contents), &[], &[]).unwrap();
    (0..graph.summary().nodes as u32).map(|node| graph.name(node).unwrap().clone()).collect()
}

#[test]
fn the_encoding_is_told_from_the_bytes() {
    let marked = format!("\u{feff}{PLAIN}");
    let mut gzip = GzEncoder::new(Vec::new(), Compression::default());
    gzip.write_all(PLAIN.as_bytes()).unwrap();
    let encodings: [(&str, Vec<u8>); 4] = [
        ("UTF-16LE", marked.encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("UTF-16BE", marked.encode_utf16().flat_map(u16::to_be_bytes).collect()),
        ("Windows-1252", [b"# dur\xe9e\n", PLAIN.as_bytes()].concat()),
        ("gzip", gzip.finish().unwrap()),
    ];
    for (encoding, bytes) in encodings {
        assert_eq!(delay(bytes), Ok(ROWS.to_vec()), "{encoding}");
    }
}

#[test]
fn utf_16_with_no_mark_is_refused_with_its_cause() {
    for order in [u16::to_le_bytes, u16::to_be_bytes] {
        let bytes: Vec<u8> = PLAIN.encode_utf16().flat_map(order).collect();
        assert!(delay(bytes).unwrap_err().to_string().contains("no byte-order mark"));
    }
}

#[test]
fn people_keep_their_names_in_each_encoding() {
    // In GBK, the first two of these names happen to be valid UTF-8 too.
    let people = [
        (GBK, ["谢伟", "毛平", "张秀英"]),
        (SHIFT_JIS, ["佐藤さくら", "鈴木ひろし", "高橋ゆうこ"]),
        (WINDOWS_1251, ["Иванов", "Петрова", "Сидоров"]),
        (WINDOWS_1252, ["José", "Müller", "Françoise"]),
    ];
    for (encoding, [first, second, third]) in people {
        let text = format!("from,to\n{first},{second}\n{second},{third}\n{third},{first}\n");
        assert_eq!(names(&encoding.encode(&text).0), names(text.as_bytes()), "{encoding:?}");
    }
}

#[test]
fn xml_is_decoded_once_whatever_it_declares() {
    let graph = |encoding: &str| {
        format!(
            "<?xml version='1.0' encoding='{encoding}'?><graphml><graph>\
             <edge source='José' target='Müller'/></graph></graphml>"
        )
    };
    let wanted = names(graph("UTF-8").as_bytes());
    assert_eq!(names(&WINDOWS_1252.encode(&graph("ISO-8859-1")).0), wanted);
    let wide: Vec<u8> =
        format!("\u{feff}{}", graph("UTF-16")).encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(names(&wide), wanted);
}
