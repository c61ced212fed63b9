//! The one place where bytes become text.

use std::io::Read;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8};
use encoding_rs_io::DecodeReaderBytesBuilder;

/// How many bytes tell the encoding of a file.
pub(crate) const EVIDENCE: u64 = 1 << 20;

/// The `source` as UTF-8. Its encoding is that of its byte-order mark, or else that which `chardetng`
/// finds in its `head`.
///
/// UTF-8 passes through as it is, so that a damaged line can be named.
pub(crate) fn decoded(source: Box<dyn Read>, head: &[u8]) -> impl Read + use<> {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(head, (head.len() as u64) < EVIDENCE);
    let marked = Encoding::for_bom(head).map(|(encoding, _)| encoding);
    let encoding = marked.unwrap_or_else(|| detector.guess(None, Utf8Detection::Allow));
    let mut builder = DecodeReaderBytesBuilder::new();
    builder.encoding(Some(encoding).filter(|&own| own != UTF_8)).utf8_passthru(true).build(source)
}
