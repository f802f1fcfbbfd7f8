//! Finds the runs of text in a figure that need a font of their own, and marks their direction.
//!
//! LuaTeX sets all text in one font and from left to right unless it is told otherwise. So `{שלום}` becomes
//! `{\cilrtl{{\cilHebr שלום}}}`. Commas and brackets end a run, so that the items of a list keep their order.

use std::collections::BTreeSet;

use unicode_script::{Script, UnicodeScript};
use unicode_width::UnicodeWidthChar;

use super::fonts::Font;

/// What may stand between two letters of one run, as [`escape::latex`](crate::escape::latex) writes it.
const JOINERS: [&str; 7] = [" ", ".", "-{}", r"\_", r"\textquotesingle{}", r"\textquotedbl{}", "’"];

/// A figure with each run in a group that chooses its font. Those fonts are added to `used`.
pub(super) fn with_fonts(mut figure: &str, used: &mut BTreeSet<Font>) -> String {
    let mut out = String::with_capacity(figure.len());
    while let Some((start, font)) = figure.char_indices().find_map(|(at, c)| Some((at, font_of(c)?))) {
        out += &figure[..start];
        let run;
        (run, figure) = figure[start..].split_at(run_length(&figure[start..], font));
        out += &if run.contains(is_right_to_left) {
            right_to_left(run, font)
        } else {
            format!("{{{font} {run}}}")
        };
        used.insert(font);
    }
    out + figure
}

/// The font that a character needs, unless the main font has it.
fn font_of(c: char) -> Option<Font> {
    let is_main = |script| matches!(script, Script::Latin | Script::Greek | Script::Cyrillic);
    let users = c.script_extension();
    let script = match c.script() {
        Script::Unknown | Script::Inherited => return None,
        // Punctuation that belongs to a few scripts, as the danda does, is found in their fonts.
        Script::Common if !users.is_common() && !users.iter().any(is_main) => users.iter().next()?,
        Script::Common if c.width() == Some(2) && matches!(c, '\u{2e80}'..='\u{ffff}') => Script::Han,
        Script::Common => return None,
        Script::Latin if c.width() == Some(2) => Script::Han,
        script => script,
    };
    (!is_main(script)).then(|| Font::of(script))
}

/// How many bytes at the start of a text are one run. Its first character has this font.
fn run_length(text: &str, font: Font) -> usize {
    let (is_reversed, mut end, mut at) = (text.starts_with(is_right_to_left), 0, 0);
    while let Some(c) = text[at..].chars().next() {
        let is_attached = at == end && (c.script() == Script::Inherited || font.shares(c));
        if font_of(c) == Some(font) || is_attached || is_reversed && c.is_ascii_digit() {
            at += c.len_utf8();
            end = at;
        } else if let Some(joiner) =
            JOINERS.iter().find(|joiner| is_reversed && text[at..].starts_with(**joiner))
        {
            at += joiner.len();
        } else {
            break;
        }
    }
    end
}

/// A run in a box that is filled from the right. The numbers in it still run from the left.
fn right_to_left(mut run: &str, font: Font) -> String {
    let mut out = String::from(r"\cilrtl{");
    while let Some(first) = run.chars().next() {
        let is_number = |c: char| c.is_numeric() || matches!(c, '٫' | '٬');
        let is_own = |c: char| !c.is_ascii() && c != '’';
        let kind = |c: char| (is_number(c), is_own(c));
        let continues = |&(at, c): &(usize, char)| {
            kind(c) == kind(first) || c == '.' && is_number(first) && run[at + 1..].starts_with(is_number)
        };
        let piece;
        (piece, run) =
            run.split_at(run.char_indices().find(|next| !continues(next)).map_or(run.len(), |end| end.0));
        let piece = if is_own(first) { format!("{{{font} {piece}}}") } else { piece.to_owned() };
        out += &if is_number(first) { format!(r"\cilltr{{{piece}}}") } else { piece };
    }
    out + "}"
}

/// Whether a character lies in one of the blocks that Unicode keeps for scripts that are written from the right.
fn is_right_to_left(c: char) -> bool {
    matches!(c, '\u{590}'..='\u{8ff}' | '\u{fb1d}'..='\u{fdff}' | '\u{fe70}'..='\u{fefe}')
        || matches!(c, '\u{10800}'..='\u{10fff}' | '\u{1e800}'..='\u{1efff}')
}
