//! Regular expressions in Perl's notation, as REPP and token mapping write them.

use std::ops::Range;
use std::sync::OnceLock;

use fancy_regex::{Captures, Regex, RegexBuilder};
use serde::{Deserialize, Serialize};

/// An expression that is compiled when it is first used, so that an image opens at once.
#[derive(Debug, Serialize, Deserialize)]
pub struct Pattern {
    text: String,
    #[serde(skip)]
    compiled: OnceLock<Option<Regex>>,
}

/// An expression that took too many steps on some text.
#[derive(Debug)]
pub struct TooCostly;

/// The bytes that each group matched, with the whole match as the first.
pub struct Match(Vec<Option<Range<usize>>>);

impl Match {
    pub fn group(&self, number: usize) -> Option<Range<usize>> {
        self.0.get(number)?.clone()
    }

    pub fn whole(&self) -> Range<usize> {
        self.group(0).unwrap_or_default()
    }
}

impl PartialEq for Pattern {
    fn eq(&self, other: &Pattern) -> bool {
        self.text == other.text
    }
}

impl Pattern {
    /// The expression, or what is wrong with it.
    pub fn new(perl: &str) -> Result<Pattern, String> {
        let text = translate(perl);
        let compiled = compile(&text).map_err(|error| error.to_string())?;
        Ok(Pattern { text, compiled: Some(compiled).into() })
    }

    fn regex(&self) -> Result<&Regex, TooCostly> {
        self.compiled.get_or_init(|| compile(&self.text).ok()).as_ref().ok_or(TooCostly)
    }

    /// How many groups it has, with the whole match as the first.
    pub fn group_count(&self) -> usize {
        self.regex().map_or(1, Regex::captures_len)
    }

    pub fn is_match(&self, text: &str) -> Result<bool, TooCostly> {
        self.regex()?.is_match(text).map_err(|_| TooCostly)
    }

    /// All matches that do not overlap.
    pub fn matches(&self, text: &str) -> Result<Vec<Match>, TooCostly> {
        let ranges = |found: Captures| Match(found.iter().map(|group| Some(group?.range())).collect());
        self.regex()?.captures_iter(text).map(|found| found.map(ranges).map_err(|_| TooCostly)).collect()
    }
}

fn compile(text: &str) -> Result<Regex, Box<fancy_regex::Error>> {
    Ok(RegexBuilder::new(text).build()?)
}

/// The same expression in the library's notation. There, `[` and `&&` mean something inside a class, and POSIX's
/// classes hold only ASCII.
fn translate(perl: &str) -> String {
    const CLASSES: [(&str, &str); 7] = [
        ("[:alpha:]", r"\p{Alphabetic}"),
        ("[:alnum:]", r"\p{Alphabetic}\p{Nd}"),
        ("[:upper:]", r"\p{Uppercase}"),
        ("[:lower:]", r"\p{Lowercase}"),
        ("[:space:]", r"\s"),
        ("[:punct:]", r"\p{P}\p{S}"),
        ("[:word:]", r"\w"),
    ];
    let (mut out, mut rest) = (String::new(), perl);
    // How many members the open class has so far.
    let mut class: Option<usize> = None;
    while let Some(c) = rest.chars().next() {
        let mut length = c.len_utf8();
        match (c, class) {
            ('\\', _) => {
                let escaped = rest[1..].chars().next();
                length += escaped.map_or(0, char::len_utf8);
                let needs_none = escaped.is_some_and(|c| !c.is_ascii() || c == '<' || c == '>');
                out.push_str(&rest[usize::from(needs_none)..length]);
            }
            ('[', None) => {
                length += usize::from(rest.starts_with("[^"));
                out.push_str(&rest[..length]);
                (class, rest) = (Some(0), &rest[length..]);
                continue;
            }
            ('[', Some(_))
                if rest.starts_with("[:")
                    && let Some(end) = rest.find(":]") =>
            {
                length = end + 2;
                let known = CLASSES.iter().find(|known| known.0 == &rest[..length]);
                out.push_str(known.map_or(&rest[..length], |known| known.1));
            }
            (']', Some(1..)) => {
                class = None;
                out.push(c);
            }
            ('[' | ']' | '&' | '~', Some(_)) => out.extend(['\\', c]),
            ('-', Some(_)) if out.ends_with('-') && !out.ends_with("\\-") => out.push_str("\\-"),
            _ => out.push(c),
        }
        class = class.map(|members| members + 1);
        rest = &rest[length..];
    }
    out
}
