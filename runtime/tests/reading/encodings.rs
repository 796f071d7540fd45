//! The encodings that editors and systems save a message in.

use isotailor_runtime::decode;

use crate::{ORDER, order, verdicts};

fn declared(encoding: &str, id: &[u8]) -> Vec<u8> {
    let xml = format!("<?xml version='1.0' encoding='{encoding}'?>\n{}", order("<Id>|</Id>"));
    let (before, after) = xml.split_once('|').unwrap();
    [before.as_bytes(), id, after.as_bytes()].concat()
}

fn utf16(text: &str, bytes_of: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes_of).collect()
}

#[test]
fn every_encoding_gives_the_same_findings() {
    let id = "café 1234";
    let text = |encoding| String::from_utf8(declared(encoding, id.as_bytes())).unwrap();
    let marked = |encoding| format!("\u{feff}{}", text(encoding));
    let files = [
        text("UTF-8").into_bytes(),
        marked("UTF-8").into_bytes(),
        utf16(&marked("UTF-16"), u16::to_le_bytes),
        utf16(&marked("UTF-16"), u16::to_be_bytes),
        utf16(&text("UTF-16LE"), u16::to_le_bytes),
        utf16(&text("UTF-16BE"), u16::to_be_bytes),
        // An editor's "Save as" leaves the declaration alone.
        utf16(&marked("UTF-8"), u16::to_le_bytes),
        declared("ISO-8859-1", b"caf\xe9 1234"),
        declared("windows-1252", b"caf\xe9 1234"),
    ];
    for file in files {
        let report = ORDER.validate(&file);
        let [finding] = report.findings() else { panic!("{report}") };
        assert_eq!(finding.message(), "`café 1234` has 9 characters, and may have at most 8");
        assert_eq!((finding.line(), finding.column()), (2, 72));
    }
}

#[test]
fn latin_1_is_not_windows_1252() {
    assert!(decode(&declared("windows-1252", b"\x80")).unwrap().contains('€'));
    assert!(decode(&declared("ISO-8859-1", b"\x80")).unwrap().contains('\u{80}'));
}

#[test]
fn bytes_that_are_not_in_the_encoding_are_refused() {
    let mut odd = utf16(&format!("\u{feff}{}", order("<Id>1</Id>")), u16::to_le_bytes);
    odd.push(b' ');
    let files = [
        declared("UTF-8", b"caf\xe9"),
        declared("UTF-8", b"\xc0\xaf"),
        declared("UTF-8", b"\xed\xa0\x80"),
        declared("US-ASCII", "é".as_bytes()),
        declared("UTF-16", b"1"),
        declared("EBCDIC-CP-US", b"1"),
        b"\xff\xfe\0\0<\0\0\0".to_vec(),
        odd,
    ];
    for file in files {
        assert!(
            verdicts(&file).ends_with("encoding"),
            "{}: {}",
            file.escape_ascii(),
            verdicts(&file)
        );
    }
}

#[test]
fn a_bad_byte_costs_only_its_own_message() {
    let [good, bad] = [&b"1"[..], b"\xe9"].map(|id| declared("UTF-8", id));
    assert_eq!(verdicts([&good[..], &bad, &good].concat()), "ok encoding ok");
}
