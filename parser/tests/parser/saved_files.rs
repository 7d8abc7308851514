//! Files as editors save them.

use dlproof_parser::{LineColumn, Source, SourceError};

use crate::last_theorem;

const CLEAN: &str = "var x, é // café\ntheorem t:\n\té > 0 -> [{x' = -x}] é·z > 0\n";

fn saved_forms(text: &str) -> Vec<Vec<u8>> {
    let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(unit).collect::<Vec<u8>>()
    };
    let marked = format!("\u{feff}{text}");
    let pasted = text.replace('\'', "’").replace('-', "–").replace(' ', "\u{a0}");
    vec![
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        utf16(text, u16::to_be_bytes),
        encoding_rs::WINDOWS_1252.encode(&pasted).0.into_owned(),
        pasted.replace('–', "−").into_bytes(),
        text.replace('\n', "\r\n").into_bytes(),
        text.replace('\n', "\r").into_bytes(),
    ]
}

#[test]
fn every_form_gives_the_same_statement() {
    let text = CLEAN.replace('z', "x");
    let clean = last_theorem(&crate::source("a.dl", &text)).unwrap().0.sequent;
    for bytes in saved_forms(&text) {
        assert_eq!(
            last_theorem(&Source::decode("a.dl", &bytes).unwrap()).unwrap().0.sequent,
            clean
        );
    }
}

#[test]
fn every_form_gives_the_same_column() {
    for bytes in saved_forms(CLEAN) {
        let fault = last_theorem(&Source::decode("a.dl", &bytes).unwrap()).unwrap_err();
        assert_eq!(fault.location.start(), LineColumn { line: 3, column: 25 });
    }
}

#[test]
fn what_is_no_text_is_refused() {
    assert_eq!(Source::decode("a.dl", &[0; 64]), Err(SourceError::Binary));
    assert_eq!(Source::decode("a.dl", b"\xff\xfex\0y"), Err(SourceError::Malformed("UTF-16LE")));
}

#[test]
fn a_stray_byte_spoils_nothing_else() {
    let bytes = ["θ ≥ 0 // caf".as_bytes(), b"\xe9"].concat();
    assert_eq!(Source::decode("a.dl", &bytes).unwrap().text(), "θ ≥ 0 // café");
}
