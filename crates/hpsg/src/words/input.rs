//! The tokens of a sentence as they come from REPP or from another program, and the YY format in which programs
//! exchange them:
//!
//! ```text
//! (1, 0, 1, <0:4>, 1, "dog" "Dogs", 0, "plural_rule", "NNS" 0.9 "VBZ" 0.1)
//! ```
//!
//! That is a number, two vertices, the characters, a path, the form and what was written, a position, the spelling
//! rules or `"null"`, and tags with their probabilities. The characters, what was written and the tags may be missing.

use std::fmt::Write;
use std::ops::Range;

use crate::types::push_quoted;

/// A token, and the characters of the sentence that it came from.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct InputToken {
    pub form: String,
    pub characters: Option<Range<usize>>,
    /// What YY input says beside. Other tokens follow each other in a row.
    pub given: Option<Box<Given>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Given {
    pub id: u32,
    pub vertices: Range<u32>,
    /// The spelling rules that must apply to the form, the innermost first. Without a list they are looked for.
    pub rules: Option<Vec<String>>,
    /// Each with its probability.
    pub tags: Vec<(String, String)>,
}

impl InputToken {
    pub fn new(form: String, characters: Range<usize>) -> InputToken {
        InputToken { form, characters: Some(characters), given: None }
    }
}

/// Appends a token in the YY format, after a blank unless it is the first.
pub fn write_yy<'a>(
    out: &mut String,
    (id, vertices): (u32, &Range<u32>),
    (form, characters): (&str, &Option<Range<usize>>),
    tags: impl Iterator<Item = (&'a str, &'a str)>,
) {
    let (from, to) = characters.as_ref().map_or((-1, -1), |span| (span.start as i64, span.end as i64));
    let blank = if out.is_empty() { "" } else { " " };
    _ = write!(out, "{blank}({id}, {}, {}, <{from}:{to}>, 1, ", vertices.start, vertices.end);
    push_quoted(out, form);
    out.push_str(", 0, \"null\"");
    for (at, (tag, probability)) in tags.enumerate() {
        out.push_str(if at == 0 { ", " } else { " " });
        push_quoted(out, tag);
        out.extend([" ", probability]);
    }
    out.push(')');
}

/// Whether a line begins as YY input does, with three numbers, and goes on to a form in quotes.
pub fn looks_like_yy(line: &str) -> bool {
    let mut reader = Reader { line, rest: line };
    reader.take('(')
        && (0..3).all(|_| reader.number::<i128>().is_ok() && reader.take(','))
        && line.contains('"')
}

/// The tokens of a line of YY input, from left to right, with their vertices numbered from zero. Their rules are kept
/// if `has_rules`.
pub fn read_yy(line: &str, has_rules: bool) -> Result<Vec<InputToken>, String> {
    let (mut reader, mut tokens) = (Reader { line, rest: line }, Vec::new());
    while !reader.rest.trim_start().is_empty() {
        tokens.push(reader.token(has_rules)?);
    }
    let mut vertices: Vec<u32> =
        tokens.iter().flat_map(|(_, given)| [given.vertices.start, given.vertices.end]).collect();
    vertices.sort_unstable();
    vertices.dedup();
    tokens.sort_by_key(|(_, given)| given.vertices.start);
    let number = |vertex| vertices.partition_point(|&other| other < vertex) as u32;
    let finished = |(token, given): (InputToken, Given)| {
        let vertices = number(given.vertices.start)..number(given.vertices.end);
        InputToken { given: Some(Box::new(Given { vertices, ..given })), ..token }
    };
    Ok(tokens.into_iter().map(finished).collect())
}

struct Reader<'a> {
    line: &'a str,
    rest: &'a str,
}

impl Reader<'_> {
    fn expected(&self, what: &str) -> String {
        let column = self.line[..self.line.len() - self.rest.trim_start().len()].chars().count() + 1;
        format!("the YY input should have {what} at character {column}")
    }

    fn take(&mut self, mark: char) -> bool {
        self.rest.trim_start().strip_prefix(mark).map(|rest| self.rest = rest).is_some()
    }

    fn expect(&mut self, mark: char) -> Result<(), String> {
        if self.take(mark) { Ok(()) } else { Err(self.expected(&format!("`{mark}`"))) }
    }

    fn number<T: std::str::FromStr>(&mut self) -> Result<T, String> {
        let text = self.rest.trim_start();
        let length = text.find(|c: char| !c.is_ascii_digit() && !"+-.eE".contains(c)).unwrap_or(text.len());
        let number = text[..length].parse().map_err(|_| self.expected("a number"))?;
        self.rest = &text[length..];
        Ok(number)
    }

    fn number_before<T: std::str::FromStr>(&mut self, mark: char) -> Result<T, String> {
        let number = self.number()?;
        self.expect(mark).map(|()| number)
    }

    /// The number of a token or a vertex, and the comma after it.
    fn index(&mut self) -> Result<u32, String> {
        let index = self.number().map_err(|_| self.expected(&format!("a number from 0 to {}", u32::MAX)))?;
        self.expect(',').map(|()| index)
    }

    fn string(&mut self) -> Result<Option<String>, String> {
        if !self.take('"') {
            return Ok(None);
        }
        let (mut text, mut characters) = (String::new(), self.rest.chars());
        loop {
            match characters.next() {
                Some('"') => break,
                Some('\\') => text.extend(characters.next()),
                Some(c) => text.push(c),
                None => return Err(self.expected("a string with a closing quote")),
            }
        }
        self.rest = characters.as_str();
        Ok(Some(text))
    }

    /// One string or more.
    fn strings(&mut self, what: &str) -> Result<Vec<String>, String> {
        let strings: Vec<_> = std::iter::from_fn(|| self.string().transpose()).collect::<Result<_, _>>()?;
        if strings.is_empty() { Err(self.expected(what)) } else { Ok(strings) }
    }

    fn token(&mut self, has_rules: bool) -> Result<(InputToken, Given), String> {
        self.expect('(')?;
        let (id, start) = (self.index()?, self.index()?);
        let backwards = Reader { ..*self };
        let vertices = start..self.index()?;
        if vertices.is_empty() {
            return Err(backwards.expected(&format!("a vertex after {start}")));
        }
        let mut characters = None;
        if self.take('<') {
            let [from, to]: [isize; 2] = [self.number_before(':')?, self.number_before('>')?];
            characters = (from >= 0 && to >= 0).then_some(from as usize..to as usize);
            self.expect(',')?;
        }
        while !self.take(',') {
            self.number::<i64>()?;
        }
        let form = self.strings("a form in quotes")?.swap_remove(0);
        self.expect(',')?;
        self.number_before::<i64>(',')?;
        let mut rules = self.strings("rules in quotes, or \"null\",")?;
        rules.retain(|rule| rule != "null");
        let mut tags = Vec::new();
        if self.take(',') {
            while let Some(tag) = self.string()? {
                tags.push((tag, format!("{:.6}", self.number::<f64>()?)));
            }
        }
        self.expect(')')?;
        let given = Given { id, vertices, rules: has_rules.then_some(rules), tags };
        Ok((InputToken { form, characters, given: None }, given))
    }
}
