//! A file as people save it gives the clean file's result.

use crate::{SIR, solve_json};

#[test]
fn encodings_and_line_ends_change_nothing() {
    let clean = format!("name = \"Zürich\"\n{SIR}");
    let marked = format!("\u{feff}{clean}");
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let variants: [Vec<u8>; 7] = [
        marked.clone().into(),
        clean.replace('\n', "\r\n").into(),
        clean.replace('\n', "\r").into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(&clean, u16::to_le_bytes),
        clean.chars().map(|c| c as u8).collect(),
    ];
    for variant in variants {
        assert_eq!(solve_json(variant, &[]), solve_json(&clean, &[]));
    }
}
