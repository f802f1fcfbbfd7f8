//! Regular expressions in Perl's notation, as REPP and token mapping write them.

use std::ops::Range;
use std::sync::OnceLock;

use fancy_regex::{Captures, Expr, Regex, RegexBuilder};
use serde::{Deserialize, Serialize};

use super::Letters;

/// How many sets of characters a text is tested for.
const MOST_NEEDED: usize = 5;

/// An expression that is compiled when a text first has the characters that it needs, so that an image opens at once.
#[derive(Debug, Serialize, Deserialize)]
pub struct Pattern {
    perl: String,
    /// A text with a match has a member of each of these, and nothing outside `allowed`.
    needed: Vec<Letters>,
    allowed: Letters,
    /// With the whole match as the first.
    groups: usize,
    /// For any text, and for ASCII alone. Unicode's classes take much longer to compile.
    #[serde(skip)]
    compiled: [OnceLock<Option<Regex>>; 2],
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
        self.perl == other.perl
    }
}

impl Pattern {
    /// The expression, or what is wrong with it.
    pub fn new(perl: &str) -> Result<Pattern, String> {
        Self::checked(perl.to_owned(), |_| Letters::ALL)
    }

    /// The same for one that must match all of a text.
    pub fn whole(perl: &str) -> Result<Pattern, String> {
        Self::checked(format!("^(?:{perl})$"), Letters::matched_by)
    }

    fn checked(perl: String, allowed: fn(&Expr) -> Letters) -> Result<Pattern, String> {
        let groups = compile(&perl, true).map_err(|error| error.to_string())?.captures_len();
        let tree = Expr::parse_tree(&translate(&perl, false)).map_err(|error| error.to_string())?.expr;
        let needed = Letters::needed_by(&tree).into_iter().take(MOST_NEEDED).collect();
        Ok(Pattern { perl, needed, allowed: allowed(&tree), groups, compiled: Default::default() })
    }

    /// How many groups it has, with the whole match as the first.
    pub fn group_count(&self) -> usize {
        self.groups
    }

    /// What to run on a text with these letters, unless it cannot match.
    #[inline]
    fn regex(&self, letters: Letters) -> Result<Option<&Regex>, TooCostly> {
        if !letters.is_within(self.allowed) || !self.needed.iter().all(|set| set.meets(letters)) {
            return Ok(None);
        }
        let compile = || compile(&self.perl, letters.is_ascii()).ok();
        self.compiled[usize::from(letters.is_ascii())]
            .get_or_init(compile)
            .as_ref()
            .map(Some)
            .ok_or(TooCostly)
    }

    #[inline]
    pub fn is_match(&self, text: &str) -> Result<bool, TooCostly> {
        self.regex(Letters::of(text))?.map_or(Ok(false), |regex| regex.is_match(text).map_err(|_| TooCostly))
    }

    /// All matches that do not overlap, in a text that has these letters.
    #[inline]
    pub fn matches(&self, text: &str, letters: Letters) -> Result<Vec<Match>, TooCostly> {
        let Some(regex) = self.regex(letters)? else { return Ok(Vec::new()) };
        if self.groups == 1 {
            let whole = |found: fancy_regex::Match| Match(vec![Some(found.range())]);
            return regex.find_iter(text).map(|found| found.map(whole).map_err(|_| TooCostly)).collect();
        } else if !regex.is_match(text).map_err(|_| TooCostly)? {
            return Ok(Vec::new());
        }
        let ranges = |found: Captures| Match(found.iter().map(|group| Some(group?.range())).collect());
        regex.captures_iter(text).map(|found| found.map(ranges).map_err(|_| TooCostly)).collect()
    }
}

/// The states of the automaton are made as texts need them, since making them all takes longer than most runs do.
fn compile(perl: &str, is_for_ascii: bool) -> Result<Regex, Box<fancy_regex::Error>> {
    Ok(RegexBuilder::new(&translate(perl, is_for_ascii)).delegate_dfa_size_limit(0).build()?)
}

/// The same expression in the library's notation, for ASCII alone or for any text. There, `[` and `&&` mean something
/// inside a class, and POSIX's classes hold only ASCII.
fn translate(perl: &str, is_for_ascii: bool) -> String {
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
            ('\\', _) if is_for_ascii && rest.starts_with(r"\w") => {
                length = 2;
                out.push_str(if class.is_some() { "[:word:]" } else { "[[:word:]]" });
            }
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
                let known = CLASSES.iter().find(|known| !is_for_ascii && known.0 == &rest[..length]);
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
