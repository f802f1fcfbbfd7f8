//! Reads and updates test suites: sentences, one a line, each marked with how many parses it should have.
//!
//! ```text
//! 2: Kim sees the dog near the park
//! *the dog bark
//! ```

use std::fmt;

use cil_syntax::{Diagnostic, Source};
use dashu_int::UBig;

/// What a [`Case`] asks of the number of parses.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Expected {
    /// `2: sentence`
    Count(UBig),
    /// `sentence`: at least one.
    Parses,
    /// `*sentence`: none.
    Fails,
    /// `?: sentence`: no number is right until the suite is updated.
    Unknown,
}

impl Expected {
    /// Whether a sentence with `count` parses passes.
    pub fn admits(&self, count: &UBig) -> bool {
        match self {
            Self::Count(expected) => expected == count,
            Self::Parses => !count.is_zero(),
            Self::Fails => count.is_zero(),
            Self::Unknown => false,
        }
    }

    /// How many parses [`Parser::parse_best`](crate::Parser::parse_best) must look for, to judge a sentence and report on it.
    pub fn parses_needed(&self) -> usize {
        if *self == Self::Parses { 1 } else { usize::MAX }
    }

    /// What to write before a sentence with `count` parses, in the same style as this.
    fn mark(&self, count: &UBig) -> String {
        match self {
            Self::Count(_) | Self::Unknown => format!("{count}: "),
            Self::Parses | Self::Fails => String::from(if count.is_zero() { "*" } else { "" }),
        }
    }
}

impl fmt::Display for Expected {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Count(count) => count.fmt(f),
            Self::Parses => f.write_str("at least 1"),
            Self::Fails => f.write_str("0"),
            Self::Unknown => f.write_str("?"),
        }
    }
}

/// One sentence of a [`Suite`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Case {
    /// The line of the file, counted from one.
    pub line: usize,
    /// The sentence as it is written, without its mark.
    pub sentence: String,
    /// What the mark asks for.
    pub expected: Expected,
}

/// The cases of a suite, with the text that they were read from.
#[derive(Clone, Debug)]
pub struct Suite {
    source: Source,
    cases: Vec<Case>,
}

impl Suite {
    /// Reads a suite. It is an error if it has no sentence, since such a suite cannot fail.
    pub fn read(source: &Source) -> Result<Self, Diagnostic> {
        let lines = (1..).zip(source.text().lines().map(str::trim));
        let case = |(line, text): (usize, &str)| {
            let (expected, sentence) = split_mark(text);
            Case { line, sentence: sentence.trim().to_owned(), expected }
        };
        let cases: Vec<Case> =
            lines.filter(|(_, text)| !text.is_empty() && !text.starts_with('#')).map(case).collect();
        if cases.is_empty() {
            let error = Diagnostic::error(format!("{} has no sentences", source.name()));
            return Err(error.with_help("write one a line, as `1: the dog barks` or `*the dog bark`"));
        }
        Ok(Self { source: source.clone(), cases })
    }

    /// The sentences, in the order of the file.
    pub fn cases(&self) -> &[Case] {
        &self.cases
    }

    /// The text of the suite, mended so that `counts`, one for each case, pass.
    /// Comments, cases that pass and cases whose count is not known stay as they are.
    pub fn updated(&self, counts: &[Option<UBig>]) -> String {
        let mut lines: Vec<String> = self.source.text().split('\n').map(str::to_owned).collect();
        for (case, count) in self.cases.iter().zip(counts) {
            if let Some(count) = count.as_ref().filter(|count| !case.expected.admits(count)) {
                let line = &mut lines[case.line - 1];
                line.truncate(line.len() - line.trim_start().len());
                let mark = case.expected.mark(count);
                // Bare, a sentence that begins like a mark or a comment would be misread.
                let is_plain =
                    split_mark(&case.sentence).0 == Expected::Parses && !case.sentence.starts_with('#');
                *line += &if mark.is_empty() && !is_plain { format!("{count}: ") } else { mark };
                *line += &case.sentence;
            }
        }
        lines.join("\n")
    }
}

fn split_mark(text: &str) -> (Expected, &str) {
    if let Some(sentence) = text.strip_prefix(['*', '＊']) {
        return (Expected::Fails, sentence);
    }
    // In `12:30 is late`, the colon belongs to a word.
    let marked =
        text.split_once([':', '：']).filter(|(_, rest)| !rest.starts_with(|c: char| c.is_ascii_digit()));
    let expected = |mark: &str| match mark.trim_end() {
        "?" => Some(Expected::Unknown),
        digits if digits.bytes().all(|byte| byte.is_ascii_digit()) => {
            digits.parse().ok().map(Expected::Count)
        }
        _ => None,
    };
    marked.and_then(|(mark, sentence)| Some((expected(mark)?, sentence))).unwrap_or((Expected::Parses, text))
}
