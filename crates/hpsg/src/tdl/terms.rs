//! Reads the body of a definition: types, strings, tags, feature structures and lists, joined by `&`.
//!
//! The reader recurses into brackets, under a cap on their depth. The length of a list or a path is not bounded.

use cil_syntax::{Diagnostic, Source};
use rustc_hash::FxHashMap;

use super::scanner::{Result, Scanner, begins_statement, name_length, quoted_length};
use super::{Action, ListType, Position, Step, Vocabulary, lowercase, uppercase};
use crate::files::FileId;

const DEEPEST: usize = 200;

pub struct Terms<'a, 'b> {
    scanner: &'b mut Scanner<'a>,
    vocabulary: &'b mut Vocabulary,
    steps: Vec<Step>,
    tags: FxHashMap<String, u32>,
    tag_count: u32,
    depth: usize,
}

/// Reads a text that is one description, such as `noun & [ NUM sg ]`.
pub fn read_term(
    source: &Source,
    file: FileId,
    vocabulary: &mut Vocabulary,
) -> std::result::Result<Vec<Step>, Diagnostic> {
    let mut scanner = Scanner::new(source, file);
    let (steps, _) = Terms::read(&mut scanner, vocabulary)?;
    scanner.take(".")?;
    scanner.skip()?;
    if scanner.rest().is_empty() { Ok(steps) } else { Err(scanner.expected("`&` or the end")) }
}

impl<'a, 'b> Terms<'a, 'b> {
    /// Reads a body, and gives its steps and how many tags they use.
    pub fn read(scanner: &'b mut Scanner<'a>, vocabulary: &'b mut Vocabulary) -> Result<(Vec<Step>, u32)> {
        let tags = FxHashMap::default();
        let mut terms = Self { scanner, vocabulary, steps: Vec::new(), tags, tag_count: 0, depth: 0 };
        terms.conjunction()?;
        Ok((terms.steps, terms.tag_count))
    }

    fn push(&mut self, action: Action, position: Position) {
        self.steps.push(Step { action, position });
    }

    fn enter(&mut self, feature: &str, position: Position) {
        let feature = self.vocabulary.features.intern(&uppercase(feature));
        self.push(Action::Enter(feature), position);
    }

    fn leave(&mut self, levels: usize) {
        let position = self.steps.last().map(|step| step.position).unwrap_or_default();
        (0..levels).for_each(|_| self.push(Action::Leave, position));
    }

    fn conjunction(&mut self) -> Result<()> {
        self.depth += 1;
        if self.depth > DEEPEST {
            return Err(self.scanner.error(format!("brackets are nested more than {DEEPEST} deep")));
        }
        loop {
            self.scanner.skip_documentation()?;
            self.term()?;
            self.scanner.skip_documentation()?;
            if !self.scanner.take("&")? {
                self.depth -= 1;
                return Ok(());
            }
        }
    }

    fn term(&mut self) -> Result<()> {
        let (position, rest) = (self.scanner.position(), self.scanner.rest());
        let action = match rest.as_bytes().first() {
            Some(b'[') => return self.features(),
            Some(b'<') if rest.starts_with("<!") => return self.difference_list(position),
            Some(b'<') => return self.list(position),
            Some(b'"') => Action::String(self.vocabulary.strings.intern(&self.scanner.string("a string")?)),
            Some(b'^') => {
                let complaint = "this regular expression has no closing `$`";
                let pattern = self.scanner.take_quoted(pattern_length(rest), complaint)?;
                Action::String(self.vocabulary.strings.intern(pattern))
            }
            Some(b'\'') => {
                self.scanner.offset += 1;
                Action::String(self.vocabulary.strings.intern(self.scanner.name("a name after `'`")?))
            }
            Some(b'#') if name_length(&rest[1..]) > 0 => {
                self.scanner.offset += 1;
                let name = lowercase(self.scanner.name("a tag")?).into_owned();
                let tag = *self.tags.entry(name).or_insert(self.tag_count);
                self.tag_count = self.tag_count.max(tag + 1);
                Action::Tag(tag)
            }
            Some(b'/') => return Err(self.scanner.error("default values, after `/`, are not supported")),
            _ if begins_statement(rest) => {
                return Err(self.scanner.error("a new definition begins before the last one has ended"));
            }
            _ => {
                let name = self.scanner.name("a type, a string, a tag, `[` or `<`")?;
                Action::Type(self.vocabulary.names.intern(&lowercase(name)))
            }
        };
        self.push(action, position);
        Ok(())
    }

    /// `[ A.B value, C value ]`
    fn features(&mut self) -> Result<()> {
        self.scanner.offset += 1;
        if self.scanner.take("]")? {
            return Ok(());
        }
        loop {
            let mut levels = 0;
            while levels == 0 || self.scanner.take(".")? {
                self.scanner.skip()?;
                let position = self.scanner.position();
                let feature = self.scanner.name("a feature")?;
                self.enter(feature, position);
                levels += 1;
            }
            self.conjunction()?;
            self.leave(levels);
            if !self.scanner.take(",")? {
                return self.scanner.expect("]", "`,`, `&` or `]`");
            }
        }
    }

    /// Reads one item of a list, and goes on to the rest of the list.
    fn item(&mut self) -> Result<()> {
        self.scanner.skip()?;
        let position = self.scanner.position();
        self.push(Action::List(ListType::Cons), position);
        self.enter("FIRST", position);
        self.conjunction()?;
        self.leave(1);
        self.enter("REST", position);
        Ok(())
    }

    /// `< a, b >`, `< a, ... >` or `< a . #tail >`
    fn list(&mut self, position: Position) -> Result<()> {
        self.scanner.offset += 1;
        let mut length = 0;
        loop {
            if length == 0 && self.scanner.take(">")? {
                self.push(Action::List(ListType::Null), position);
                return Ok(());
            } else if self.scanner.take("...")? {
                self.push(Action::List(ListType::List), position);
                break;
            }
            self.item()?;
            length += 1;
            if self.scanner.take(",")? {
                continue;
            } else if self.scanner.take(".")? {
                self.conjunction()?;
            } else {
                let end = self.scanner.position();
                self.push(Action::List(ListType::Null), end);
            }
            break;
        }
        self.leave(length);
        self.scanner.expect(">", "`,`, `&`, `.` or `>`")
    }

    /// `<! a, b !>`, whose `LAST` is the tail of its `LIST`.
    fn difference_list(&mut self, position: Position) -> Result<()> {
        self.scanner.offset += 2;
        let tail = Action::Tag(self.tag_count);
        self.tag_count += 1;
        self.push(Action::List(ListType::DiffList), position);
        self.enter("LIST", position);
        let mut length = 0;
        while !self.scanner.take("!>")? {
            if length > 0 {
                self.scanner.expect(",", "`,`, `&` or `!>`")?;
            }
            self.item()?;
            length += 1;
        }
        self.push(tail, position);
        self.leave(length + 1);
        self.enter("LAST", position);
        self.push(tail, position);
        self.leave(1);
        Ok(())
    }
}

/// The length of `^…$`. A `$` between square brackets, or one that more of the pattern follows, does not end it.
pub fn pattern_length(text: &str) -> Option<usize> {
    let line = &text[..text.find('\n').unwrap_or(text.len())];
    let mut length = quoted_length(line, "^", "$")?;
    while line[length..].starts_with(|c: char| !c.is_whitespace() && !",&>.".contains(c))
        && line[length..].contains('$')
    {
        length += quoted_length(&line[length..], "", "$")?;
    }
    Some(length)
}
