//! Reads SimpleMRS, as ACE, the LKB and pydelphin write it. Each part may be left out, and spans are passed over.
//!
//! ```text
//! [ TOP: h0 INDEX: e2 [ e TENSE: past ] RELS: < [ _rain_v<3:9> LBL: h1 ARG0: e2 ] > HCONS: < h0 qeq h1 > ]
//! ```

use cil_syntax::{Diagnostic, Source, Span};

use super::given::{Argument, Given, GivenConstraint, GivenPredication, VariableId, kind_in_name};

type Result<T> = std::result::Result<T, Diagnostic>;

const PARTS: [&str; 7] = ["TOP", "LTOP", "INDEX", "XARG", "RELS", "HCONS", "ICONS"];

struct Reader<'a> {
    source: &'a Source,
    offset: usize,
    given: &'a mut Given,
}

pub fn read(source: &Source, given: &mut Given) -> Result<()> {
    let mut reader = Reader { source, offset: 0, given };
    reader.expect('[', "an MRS, which begins with `[`, or in JSON with `{`")?;
    reader.skip_origin()?;
    let mut seen = Vec::new();
    while !reader.take(']') {
        let (part, span) = reader.label("a part such as `RELS:`, or `]`")?;
        let part = part.to_uppercase().replace("LTOP", "TOP");
        match part.as_str() {
            _ if seen.contains(&part) => {
                return Err(Diagnostic::error(format!("the MRS has {part} twice")).at(source, span));
            }
            "TOP" => reader.given.top = Some(reader.variable()?),
            "INDEX" => reader.given.index = Some(reader.variable()?),
            "XARG" => _ = reader.variable()?,
            "RELS" => _ = reader.list(Reader::predication)?,
            "HCONS" => reader.given.handle_constraints = reader.list(Reader::constraint)?,
            "ICONS" => reader.given.individual_constraints = reader.list(Reader::constraint)?,
            _ => {
                let error = Diagnostic::error(format!("an MRS has no part {part}")).at(source, span);
                return Err(error.with_suggestions(&cil_syntax::nearest(&part, PARTS)));
            }
        }
        seen.push(part);
    }
    if reader.rest().is_empty() { Ok(()) } else { Err(reader.expected("the end of the MRS")) }
}

/// The length of the `<0:3>`, `<0#1>`, `<@2>` or `<0 1>` that a text begins with.
fn span_length(text: &str) -> Option<usize> {
    let after =
        text.strip_prefix('<')?.trim_start_matches(|c: char| c.is_ascii_digit() || "-:#@ ".contains(c));
    after.starts_with('>').then(|| text.len() - after.len() + 1)
}

impl<'a> Reader<'a> {
    /// What comes after any blanks.
    fn rest(&mut self) -> &'a str {
        let rest = self.source.text()[self.offset..].trim_start();
        self.offset = self.source.text().len() - rest.len();
        rest
    }

    fn advance(&mut self, length: usize) -> Span {
        self.offset += length;
        Span::new(self.offset - length, self.offset)
    }

    fn take(&mut self, mark: char) -> bool {
        let is_next = self.rest().starts_with(mark);
        self.offset += usize::from(is_next);
        is_next
    }

    fn expect(&mut self, mark: char, wanted: &str) -> Result<()> {
        if self.take(mark) { Ok(()) } else { Err(self.expected(wanted)) }
    }

    fn next_name(&mut self) -> &'a str {
        let rest = self.rest();
        &rest[..rest.find(|c: char| c.is_whitespace() || "[]<>:\"".contains(c)).unwrap_or(rest.len())]
    }

    fn expected(&mut self, wanted: &str) -> Diagnostic {
        let rest = self.rest();
        let found = &rest[..self.next_name().len().max(rest.chars().next().map_or(0, char::len_utf8))];
        let message = match found {
            "" => format!("expected {wanted}, but the MRS ends"),
            _ => format!("expected {wanted}, but found `{found}`"),
        };
        Diagnostic::error(message).at(self.source, Span::new(self.offset, self.offset + found.len()))
    }

    fn name(&mut self, wanted: &str) -> Result<(&'a str, Span)> {
        match self.next_name() {
            "" => Err(self.expected(wanted)),
            name => Ok((name, self.advance(name.len()))),
        }
    }

    /// A name with a colon.
    fn label(&mut self, wanted: &str) -> Result<(&'a str, Span)> {
        let name = self.name(wanted)?;
        self.expect(':', &format!("`:` after `{}`", name.0)).map(|()| name)
    }

    /// The text in double quotes, if one comes next.
    fn string(&mut self) -> Result<Option<(String, Span)>> {
        let Some(inside) = self.rest().strip_prefix('"') else { return Ok(None) };
        let (mut text, mut letters) = (String::new(), inside.char_indices());
        while let Some((at, letter)) = letters.next() {
            match letter {
                '"' => return Ok(Some((text, self.advance(at + 2)))),
                '\\' => text.extend(letters.next().map(|escaped| escaped.1)),
                _ => text.push(letter),
            }
        }
        Err(Diagnostic::error("this string has no closing `\"`").at(self.source, self.advance(1)))
    }

    /// Passes over the place and the words that a meaning came from.
    fn skip_origin(&mut self) -> Result<()> {
        self.offset += span_length(self.rest()).unwrap_or(0);
        self.string().map(drop)
    }

    fn list<T>(&mut self, item: fn(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        self.expect('<', "`<`")?;
        std::iter::from_fn(|| (!self.take('>')).then(|| item(self))).collect()
    }

    fn predication(&mut self) -> Result<()> {
        self.expect('[', "a predication in `[ ]`, or `>`")?;
        let (predicate, span) = self.string()?.map_or_else(|| self.bare_predicate(), Ok)?;
        self.given.predications.push(GivenPredication::new(&predicate, span));
        self.skip_origin()?;
        while !self.take(']') {
            let (role, span) = self.label("a role such as `ARG0:`, or `]`")?;
            let is_variable = !role.eq_ignore_ascii_case("CARG") && kind_in_name(self.next_name()).is_some();
            let value = match self.string()? {
                Some((text, _)) => Argument::Constant(text),
                None if is_variable || role.eq_ignore_ascii_case("LBL") => {
                    Argument::Variable(self.variable()?)
                }
                None => Argument::Constant(self.name("a variable or a string")?.0.to_owned()),
            };
            self.given.add_argument(role, value, span)?;
        }
        Ok(())
    }

    /// A predicate without quotes. One that is made of an unknown word can hold nearly any letter.
    fn bare_predicate(&mut self) -> Result<(String, Span)> {
        let rest = self.rest();
        let ends =
            |&(at, c): &(usize, char)| c.is_whitespace() || c == ']' || span_length(&rest[at..]).is_some();
        let name = &rest[..rest.char_indices().find(ends).map_or(rest.len(), |end| end.0)];
        if name.is_empty() || name.ends_with(':') || name.starts_with('[') {
            return Err(self.expected("a predicate"));
        }
        Ok((name.trim_start_matches('\'').to_owned(), self.advance(name.len())))
    }

    fn constraint(&mut self) -> Result<GivenConstraint> {
        if self.next_name().is_empty() {
            return Err(self.expected("a constraint such as `h0 qeq h1`, or `>`"));
        }
        let left = self.variable()?;
        let relation = self.name("a relation such as `qeq`")?.0.to_lowercase();
        Ok(GivenConstraint { left, relation, right: self.variable()? })
    }

    /// `x3`, or `x3 [ x NUM: sg ]`.
    fn variable(&mut self) -> Result<VariableId> {
        let (name, span) = self.name("a variable")?;
        let variable = self.given.variable(name, span)?;
        if !self.take('[') {
            return Ok(variable);
        }
        let first = self.next_name();
        if !first.is_empty() && !self.rest()[first.len()..].trim_start().starts_with(':') {
            self.given.variables[variable].kind = self.name("")?.0.to_lowercase();
        }
        while !self.take(']') {
            let (property, start) = self.label("a property such as `NUM:`, or `]`")?;
            let bare = |this: &mut Self| this.name("a value").map(|(name, span)| (name.to_owned(), span));
            let (value, end) = self.string()?.map_or_else(|| bare(self), Ok)?;
            self.given.add_property(variable, (property, &value), start.to(end))?;
        }
        Ok(variable)
    }
}
