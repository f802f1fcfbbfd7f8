//! Turns the bytes of a file into text, whatever editor saved it.
//!
//! A byte-order mark or the user names the encoding. Failing that, the file is UTF-8 if it can be, and
//! otherwise its encoding is guessed from the bytes. Line ends and accents are then normalised, so that no
//! other code meets a carriage return or two spellings of `é`.

use std::str::FromStr;

use encoding_rs::{DecoderResult, EUC_JP, ISO_2022_JP, SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

use crate::{Diagnostic, Source, Span};

/// How many bytes a guess looks at.
const SAMPLE: usize = 1 << 16;

/// A character encoding. Parse one from its name: `"shift-jis".parse()`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(&'static encoding_rs::Encoding);

impl Encoding {
    pub fn name(self) -> &'static str {
        self.0.name()
    }
}

impl FromStr for Encoding {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let spellings = [name.to_owned(), name.replace('_', "-"), name.replace(['-', '_'], "")];
        let label = |name: &String| encoding_rs::Encoding::for_label_no_replacement(name.as_bytes());
        let by_alias = || match spellings[2].to_lowercase().as_str() {
            "eucjp" => Some(EUC_JP),
            "shiftjis" | "cp932" => Some(SHIFT_JIS),
            "isolatin1" => Some(WINDOWS_1252),
            "utf16" | "utf16le" => Some(UTF_16LE),
            "utf16be" => Some(UTF_16BE),
            _ => None,
        };
        spellings.iter().find_map(label).or_else(by_alias).map(Self).ok_or_else(|| {
            format!(
                "unknown encoding `{name}`; try utf-8, utf-16, latin-1, windows-1252, shift-jis or euc-jp"
            )
        })
    }
}

/// Normalised text, and its encoding if that had to be guessed.
#[derive(Debug)]
pub struct Decoded {
    pub text: String,
    pub guessed: Option<Encoding>,
}

/// Decodes the file `name` by its byte-order mark, else by `encoding`, else as UTF-8, else by a guess.
pub fn decode(name: &str, bytes: Vec<u8>, encoding: Option<Encoding>) -> Result<Decoded, Diagnostic> {
    decode_uncomposed(name, bytes, encoding).map(|decoded| Decoded { text: compose(decoded.text), ..decoded })
}

/// The same, and leaves accents as the file has them.
pub(crate) fn decode_uncomposed(
    name: &str,
    bytes: Vec<u8>,
    encoding: Option<Encoding>,
) -> Result<Decoded, Diagnostic> {
    let stated = encoding_rs::Encoding::for_bom(&bytes).or(encoding.map(|encoding| (encoding.0, 0)));
    let (text, guessed) = match (stated, unmarked_seven_bit(&bytes)) {
        (Some((encoding, mark)), _) => (decode_as(name, &bytes[mark..], encoding)?, None),
        (None, Some(encoding)) => (decode_as(name, &bytes, encoding)?, Some(Encoding(encoding))),
        (None, None) if is_binary(&bytes) => return Err(binary(name)),
        (None, None) => match String::from_utf8(bytes) {
            Ok(text) => (text, None),
            Err(error) => {
                let encoding = guess(error.as_bytes());
                (decode_as(name, error.as_bytes(), encoding)?, Some(Encoding(encoding)))
            }
        },
    };
    if is_binary(text.as_bytes()) {
        return Err(binary(name));
    }
    Ok(Decoded { text: with_line_feeds(text), guessed })
}

/// Makes every line end a line feed, drops a final Ctrl-Z, and composes accents (NFC).
pub fn normalize(text: String) -> String {
    compose(with_line_feeds(text))
}

fn with_line_feeds(mut text: String) -> String {
    if text.trim_end().ends_with('\x1a') {
        text.truncate(text.trim_end().trim_end_matches('\x1a').len());
    }
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    text
}

/// Composes each letter with the combining accents that follow it (NFC).
pub fn compose(text: String) -> String {
    if text.is_ascii() || is_nfc_quick(text.chars()) == IsNormalized::Yes {
        return text;
    }
    text.nfc().collect()
}

fn binary(name: &str) -> Diagnostic {
    Diagnostic::error(format!("{name} is a binary file, not text"))
        .with_help("if it comes from a word processor, save it as plain text")
}

fn is_binary(bytes: &[u8]) -> bool {
    let sample = &bytes[..bytes.len().min(SAMPLE)];
    let controls = sample.iter().filter(|byte| matches!(byte, 1..=6 | 14..=25 | 28..=31)).count();
    sample.contains(&0) || sample.starts_with(b"%PDF-") || controls > 2 + sample.len() / 20
}

fn decode_as(
    name: &str,
    bytes: &[u8],
    encoding: &'static encoding_rs::Encoding,
) -> Result<String, Diagnostic> {
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let room = decoder.max_utf8_buffer_length_without_replacement(bytes.len());
    let mut text = String::with_capacity(room.unwrap_or(bytes.len()));
    if decoder.decode_to_string_without_replacement(bytes, &mut text, true).0 == DecoderResult::InputEmpty {
        text.shrink_to_fit();
        return Ok(text);
    }
    let shown = Source::new(name, encoding.decode_without_bom_handling(bytes).0);
    Err(Diagnostic::error(format!("this is not valid {}", encoding.name()))
        .at(&shown, Span::new(text.len(), text.len() + char::REPLACEMENT_CHARACTER.len_utf8()))
        .with_help("name the file's encoding with --encoding, or save it as UTF-8"))
}

/// The encodings that pass for UTF-8 without being it: UTF-16 without a mark, and ISO-2022-JP.
fn unmarked_seven_bit(bytes: &[u8]) -> Option<&'static encoding_rs::Encoding> {
    let sample = &bytes[..bytes.len().min(SAMPLE)];
    let zeros = |side: usize| sample.iter().skip(side).step_by(2).filter(|&&byte| byte == 0).count();
    let (even, odd) = (zeros(0), zeros(1));
    let mostly = |many: usize, few: usize| bytes.len().is_multiple_of(2) && many > sample.len() / 8 + few * 8;
    if mostly(odd, even) {
        Some(UTF_16LE)
    } else if mostly(even, odd) {
        Some(UTF_16BE)
    } else {
        (sample.windows(3).any(|three| three == b"\x1b$B") && bytes.is_ascii()).then_some(ISO_2022_JP)
    }
}

/// Guesses the encoding of bytes that are not UTF-8.
fn guess(bytes: &[u8]) -> &'static encoding_rs::Encoding {
    let first = bytes.iter().position(|byte| !byte.is_ascii()).unwrap_or(0).saturating_sub(16);
    let sample = &bytes[first..bytes.len().min(first + SAMPLE)];
    let as_utf8 = String::from_utf8_lossy(sample);
    let faults = as_utf8.matches(char::REPLACEMENT_CHARACTER).count();
    if as_utf8.chars().filter(|c| !c.is_ascii()).count() > 2 * faults {
        return UTF_8;
    }
    let japanese = [EUC_JP, SHIFT_JIS].into_iter().find(|encoding| {
        let text = encoding.decode_without_bom_handling_and_without_replacement(bytes);
        text.is_some_and(|text| looks_japanese(&text))
    });
    // Cyrillic and Greek can pass for EUC-JP, but only for its rare kanji, whose bytes are all high.
    let is_rare = japanese == Some(EUC_JP) && sample.iter().all(|&byte| byte.is_ascii() || byte >= 0xc0);
    let other = || other_script(sample);
    if is_rare { other().or(japanese) } else { japanese.or_else(other) }.unwrap_or(WINDOWS_1252)
}

/// Accented Latin letters misread as kanji stand alone inside ASCII words; real Japanese does not.
fn looks_japanese(text: &str) -> bool {
    let chars: Vec<char> = text.chars().skip_while(char::is_ascii).take(SAMPLE).collect();
    let before = text.chars().take_while(char::is_ascii).last();
    let (mut likely, mut unlikely) = (0, 0);
    for (at, &c) in chars.iter().enumerate().filter(|(_, c)| !c.is_ascii()) {
        let neighbours = [at.checked_sub(1).map(|at| chars[at]).or(before), chars.get(at + 1).copied()];
        let in_word = neighbours.iter().flatten().any(char::is_ascii_alphabetic);
        match c {
            '\u{3000}'..='\u{30ff}' | '\u{ff01}'..='\u{ff5e}' => likely += 2,
            '\u{4e00}'..='\u{9fff}' if !in_word => likely += 1,
            _ => unlikely += 1,
        }
    }
    likely > unlikely
}

/// Whole words of high bytes are some script other than Latin, which statistics can tell apart.
fn other_script(sample: &[u8]) -> Option<&'static encoding_rs::Encoding> {
    let in_runs = sample.windows(3).filter(|three| three.iter().all(|&byte| byte >= 0xc0)).count();
    let high = sample.iter().filter(|byte| !byte.is_ascii()).count();
    (in_runs * 4 > high && high > 8).then(|| {
        let mut detector = chardetng::EncodingDetector::new();
        detector.feed(sample, false);
        detector.guess(None, false)
    })
}
