//! Guesses why a line of an NLTK grammar cannot be read, so that the error can say what to do.
//!
//! The usual causes are a character pasted from a paper, the habits of another notation, and a wrong file
//! extension.

use crate::{Formalism, pasted};

/// The advice for a line that could not be read, when the trouble began at `rest`.
pub fn advice(line: &str, rest: &str) -> Option<&'static str> {
    rest.chars().next().and_then(pasted::advice).or_else(|| {
        Some(if rest.starts_with("::=") || rest.starts_with("=>") {
            "write the arrow as `->`"
        } else if rest == "." {
            "a rule ends with its line, and needs no full stop"
        } else if line.starts_with('|') {
            "to continue a rule, end the line before this one with a backslash"
        } else if line.contains("\"\"\"") || line.starts_with("import ") {
            "this looks like Python: keep only the rules that stand between the triple quotes"
        } else {
            return unquoted(line).find_map(pasted::advice);
        })
    })
}

/// The formalism that such a line seems to belong to, if it is another than the file's.
pub fn other_formalism(formalism: Formalism, line: &str, rest: &str) -> Option<&'static str> {
    let first_word = line.split_whitespace().next().unwrap_or_default().to_lowercase();
    let is_patr = matches!(first_word.as_str(), "rule" | "let" | "parameter" | "parameter:" | "define");
    let bracketed = rest.strip_prefix('[').map(|inside| inside.trim_start());
    let is_number = |inside: &str| inside.starts_with(|c: char| c.is_ascii_digit() || c == '.');
    let has_probability =
        line.rsplit_once('[').is_some_and(|(_, inside)| is_number(inside) && inside.contains(']'));
    Some(if line.contains("-->") || line.contains(":-") {
        "this looks like a Prolog grammar rule: such a file ends in .pl"
    } else if first_word == "\\w" {
        "this looks like a lexicon of PATR-II: such a file ends in .lex, and goes with a .grm"
    } else if is_patr || line.starts_with(';') {
        "this looks like PATR-II: such a file ends in .grm"
    } else if has_probability && formalism != Formalism::Pcfg {
        "this looks like a probability: a grammar with them ends in .pcfg, and has no features"
    } else if bracketed.is_some_and(|inside| !is_number(inside)) && formalism != Formalism::Fcfg {
        "these look like features: a grammar with them ends in .fcfg"
    } else {
        return None;
    })
}

/// The characters of a line that are not in words or in its comment.
fn unquoted(mut line: &str) -> impl Iterator<Item = char> {
    std::iter::from_fn(move || {
        let c = line.chars().next().filter(|&c| c != '#')?;
        line = &line[c.len_utf8()..];
        if matches!(c, '\'' | '"') {
            line = line.split_once(c).map_or(line, |(_, after)| after);
        }
        Some(c)
    })
}
