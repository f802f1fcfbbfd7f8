//! Decoding, diagnostics and suggestions.

use cil_syntax::{Diagnostic, Source, decode, nearest};
use encoding_rs::{EUC_JP, Encoding, ISO_2022_JP, SHIFT_JIS, WINDOWS_1251, WINDOWS_1252};

#[track_caller]
fn check(bytes: &[u8], expected: &str) {
    match decode("f", bytes.to_vec(), None) {
        Ok(decoded) => assert_eq!(decoded.text, expected),
        Err(error) => assert_eq!(error.message, expected),
    }
}

#[track_caller]
fn check_guess(encoding: &'static Encoding, text: &str) {
    let source = Source::from_bytes("f", encoding.encode(text).0.into_owned(), None).unwrap();
    assert_eq!(source.text(), text);
    assert!(source.encoding_note().unwrap().message.ends_with(encoding.name()));
}

#[test]
fn marks_and_line_ends_are_cleaned() {
    check(b"\xef\xbb\xbfa\r\nb\rc\n\x1a", "a\nb\nc\n");
    check(b"\xff\xfea\0\xe9\0", "aé");
    check(b"\xfe\xff\0a\0\xe9", "aé");
    check(b"a\0b\0.\0\n\0", "ab.\n");
    check("e\u{301}".as_bytes(), "é");
}

#[test]
fn legacy_encodings_are_guessed() {
    for text in ["café.", "résumés(née).", "Größe", "l’été “chaud”", "w(ação)."] {
        check_guess(WINDOWS_1252, text);
    }
    for encoding in [SHIFT_JIS, EUC_JP, ISO_2022_JP] {
        for text in ["n(犬).", "% 太郎は花子を愛する\n", "v --> [走る]."] {
            check_guess(encoding, text);
        }
    }
    check_guess(WINDOWS_1251, "собака бежала домой");
}

#[test]
fn a_stated_encoding_wins() {
    let decoded = decode("f", b"\x94\x4c".to_vec(), "latin-1".parse().ok()).unwrap();
    assert_eq!((decoded.text.as_str(), decoded.guessed), ("”L", None));
}

#[test]
fn what_is_not_text_is_refused() {
    check(b"\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\0\0", "f is a binary file, not text");
    check(b"\xc3\xa9 \xc3\xa9 \xc3\xa9 \xff", "this is not valid UTF-8");
    assert_eq!(Source::read(".", None).unwrap_err().message, ". is a folder, not a file");
}

#[test]
fn a_diagnostic_shows_its_place_and_no_control_characters() {
    let source = Source::new("f.pl", "a.\né(\x1b[2J, bad).\n");
    let text = Diagnostic::error("no \x07")
        .with_label(&source, 12..15, "here")
        .with_suggestions(&["bat"])
        .to_string();
    let expected = "error: no ␇\n --> f.pl:2:9\n  |\n2 | é(␛[2J, bad).\n  |         ^^^ here\n  |\n  = help: did you mean `bat`?";
    assert_eq!(text, expected);
}

#[test]
fn any_span_renders() {
    let source = Source::new("f", "é\n\n猫");
    for (start, end) in (0..10).flat_map(|start| (0..10).map(move |end| (start, end))) {
        assert!(Diagnostic::error("x").at(&source, start..end).to_string().contains("--> f:"));
    }
}

#[test]
fn suggestions_are_the_closest_names() {
    assert_eq!(nearest("apend", ["append", "atom", "amend"]), ["amend", "append"]);
    assert_eq!(nearest("The", ["the", "She"]), ["the"]);
    assert!(nearest("cat", ["dog"]).is_empty());
}
