//! Saves a file so that nothing changes in it but what was edited.
//!
//! Reading a file turns it into normalised text: line feeds, composed accents, and no trace of its encoding. To
//! save, that text is compared with the file line by line. A line that is still there keeps its bytes and its line
//! end, and a new line is written in the style of the file.

use std::io::{self, Read};
use std::path::Path;

use cil_host::{Access, Host, System};
use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE};

use super::difference::changed_lines;
use crate::Encoding;

type Codec = &'static encoding_rs::Encoding;

/// Replaces a file so that a crash or a full disk loses nothing. The file keeps its permissions, its owner and
/// its hard links, and a symbolic link keeps pointing at it. A read-only file is refused.
pub fn save(path: impl AsRef<Path>, bytes: &[u8]) -> io::Result<()> {
    System.replace_file(path.as_ref(), bytes, &|| true).map(drop)
}

/// [`save`]s `text` with the encoding, byte-order mark and line ends that the file has now. Lines that have not
/// changed keep their bytes. It is saved as UTF-8 if the file is new, or if its encoding lacks one of the characters.
pub fn save_text(path: impl AsRef<Path>, text: &str, encoding: Option<Encoding>) -> io::Result<()> {
    let (path, mut old) = (path.as_ref(), Vec::new());
    if System.is_file(path) {
        System.open(path, Access::Read)?.read_to_end(&mut old)?;
    }
    save(path, &encode_like(&old, text, encoding, true))
}

/// The bytes for `text`, which is an edit of a file that had the bytes `old`. `is_composed` tells whether
/// accents were composed when that file was read.
pub(crate) fn encode_like(old: &[u8], text: &str, encoding: Option<Encoding>, is_composed: bool) -> Vec<u8> {
    let named = || {
        let encoding = encoding.or_else(|| cil_syntax::decode("", old.to_vec(), None).ok()?.guessed)?;
        encoding_rs::Encoding::for_label(encoding.name().as_bytes())
    };
    let (codec, mark) = encoding_rs::Encoding::for_bom(old).unwrap_or_else(|| (named().unwrap_or(UTF_8), 0));
    let (mark, old) = old.split_at(mark);
    let text = text.replace("\r\n", "\n");
    let in_utf8 = || merge(codec.decode_without_bom_handling(old).0.as_bytes(), &text, UTF_8, is_composed);
    [mark, &merge(old, &text, codec, is_composed).or_else(in_utf8).unwrap_or_default()].concat()
}

/// A line of a file, as it is on disk.
struct Line<'a> {
    content: &'a [u8],
    /// Empty for the last line.
    end: &'a [u8],
}

/// Encodes `text`, taking the lines that it shares with `old` from there. Fails if the encoding lacks a character.
fn merge(old: &[u8], text: &str, codec: Codec, is_composed: bool) -> Option<Vec<u8>> {
    let (cr, lf) = (encode("\r", codec)?, encode("\n", codec)?);
    // DOS ended a file with Ctrl-Z, which reading drops.
    let stop = encode("\x1a", codec)?;
    let (old, stop) = old.strip_suffix(&stop[..]).map_or((old, &[][..]), |rest| (rest, &stop[..]));
    let old = split_lines(old, &cr, &lf);
    let usual_end = if old[0].end.is_empty() { &lf } else { old[0].end };

    let read = |line: &Line| {
        let text = codec.decode_without_bom_handling(line.content).0.into_owned();
        if is_composed { cil_syntax::normalize(text) } else { text }
    };
    let (before, after): (Vec<String>, Vec<&str>) =
        (old.iter().map(read).collect(), text.split('\n').collect());
    let mut kept: Vec<Option<&Line>> = Vec::with_capacity(after.len());
    let mut next = 0;
    for change in changed_lines(before.iter().map(String::as_str), after.iter().copied()) {
        kept.extend(old[next..change.before.start].iter().map(Some));
        kept.extend(change.after.map(|_| None));
        next = change.before.end;
    }
    kept.extend(old[next..].iter().map(Some));

    let mut bytes = Vec::with_capacity(text.len());
    for (at, (line, kept)) in after.iter().zip(kept).enumerate() {
        match kept {
            Some(kept) => bytes.extend(kept.content),
            None => bytes.extend(encode(line, codec)?),
        }
        if at + 1 < after.len() {
            let end = kept.map(|kept| kept.end).filter(|end| !end.is_empty()).unwrap_or(usual_end);
            // A line feed straight after a carriage return would be read as part of the same line end.
            bytes.extend(if end == lf && bytes.ends_with(&cr) { &cr } else { end });
        }
    }
    bytes.extend(stop);
    Some(bytes)
}

/// Cuts at LF, CR and CRLF, so that there is always one line more than there are line ends.
fn split_lines<'a>(bytes: &'a [u8], cr: &[u8], lf: &[u8]) -> Vec<Line<'a>> {
    let (mut lines, mut start, mut at, unit) = (Vec::new(), 0, 0, lf.len());
    while at < bytes.len() {
        let after_cr = at + if bytes[at..].starts_with(cr) { unit } else { 0 };
        let end = after_cr + if bytes[after_cr..].starts_with(lf) { unit } else { 0 };
        if end == at {
            at += unit;
        } else {
            lines.push(Line { content: &bytes[start..at], end: &bytes[at..end] });
            (start, at) = (end, end);
        }
    }
    lines.push(Line { content: &bytes[start..], end: &[] });
    lines
}

fn encode(text: &str, codec: Codec) -> Option<Vec<u8>> {
    match codec.encode(text) {
        _ if codec == UTF_16LE => Some(text.encode_utf16().flat_map(u16::to_le_bytes).collect()),
        _ if codec == UTF_16BE => Some(text.encode_utf16().flat_map(u16::to_be_bytes).collect()),
        (bytes, _, lacks_a_character) => (!lacks_a_character).then(|| bytes.into_owned()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Reads `old`, edits the text, and compares what would be saved.
    #[track_caller]
    fn check(old: impl AsRef<[u8]>, edit: impl Fn(&str) -> String, expected: impl AsRef<[u8]>) {
        let text = edit(&cil_syntax::decode("", old.as_ref().to_vec(), None).unwrap().text);
        let saved = encode_like(old.as_ref(), &text, None, true);
        assert_eq!(saved.escape_ascii().to_string(), expected.as_ref().escape_ascii().to_string());
    }

    #[test]
    fn untouched_lines_keep_their_bytes() {
        let comment = |text: &str| format!("% x\n{text}");
        check("e\u{301}\n\u{f9dc}\n\u{e9}", comment, "% x\ne\u{301}\n\u{f9dc}\n\u{e9}");
        check("a\r\nb\nc\rd\n", |text| text.replace('c', "c\nx"), "a\r\nb\nc\rx\r\nd\n");
        check("a\r\nb", |text| format!("{text}\nc"), "a\r\nb\r\nc");
        check("a\r\n\x1a", comment, "% x\r\na\r\n\x1a");
        check("\u{feff}a\n", comment, "\u{feff}% x\na\n");
        check(b"\xff\xfee\0\x01\x03\r\0\n\0", |text| format!("{text}b"), b"\xff\xfee\0\x01\x03\r\0\n\0b\0");
        // Shift-JIS has two codes for U+2252, of which an encoder would choose 81 E0.
        check(b"\x82\xa0\x82\xa2\x87\x90\n", comment, b"% x\n\x82\xa0\x82\xa2\x87\x90\n");
    }

    #[test]
    fn line_ends_that_meet_stay_two() {
        check("a\rb\n\nc", |text| text.replace("b\n", ""), "a\r\rc");
    }

    #[test]
    fn a_character_that_the_encoding_lacks_makes_the_file_utf8() {
        check(b"th\xe9\r\n", |text| format!("{text}caf\u{e9}"), b"th\xe9\r\ncaf\xe9");
        check(b"th\xe9\r\n", |text| format!("{text}犬"), "thé\r\n犬");
    }
}
