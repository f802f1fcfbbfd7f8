//! Reads a category with its features, such as `VP[AGR=[NUM=?n], +FIN]/NP`, as NLTK's `FeatStructReader`
//! does.
//!
//! The category becomes the feature `*type*`, and what follows a slash the feature `*slash*`. A tag such as
//! `(1)` becomes a variable and an equation. The reader recurses into nested values, at most [`MAX_NESTING`]
//! deep.

use rustc_hash::FxHashMap;

use super::cursor::{Cursor, LineError, Parsed, is_word};
use super::string::read_string;
use crate::form::{Constituent, Field, Form, MAX_NESTING, Name, RuleSet, Value};
use crate::logic::{self, Token};

/// The label of a record's category.
pub const TYPE: &str = "*type*";
/// The label of what follows a slash.
const SLASH: &str = "*slash*";

/// Reads the constituents of one line, which share their variables.
pub struct FeatureReader<'a, 'r> {
    pub cursor: Cursor<'a>,
    pub rules: &'r mut RuleSet,
    /// What each tag such as `(1)` stands for.
    pub equations: Vec<(Value, Value)>,
    variables: FxHashMap<&'a str, Value>,
    tags: FxHashMap<&'a str, Value>,
    variable_count: u32,
    /// The fields of the records that are being read, the innermost last.
    fields: Vec<Field>,
    depth: usize,
}

impl<'a, 'r> FeatureReader<'a, 'r> {
    pub fn new(rules: &'r mut RuleSet) -> Self {
        let (cursor, variables, tags) = (Cursor::new("", 0..0), FxHashMap::default(), FxHashMap::default());
        let (equations, fields) = (Vec::new(), Vec::new());
        Self { cursor, rules, equations, variables, tags, variable_count: 0, fields, depth: 0 }
    }

    pub fn start_line(&mut self, cursor: Cursor<'a>) {
        (self.cursor, self.variable_count, self.depth) = (cursor, 0, 0);
        self.equations.clear();
        self.variables.clear();
        self.fields.clear();
    }

    /// `NP`, `NP[NUM=?n]` or `S[+INV]/NP`.
    pub fn constituent(&mut self) -> Parsed<Constituent> {
        self.tags.clear();
        let start = self.cursor.position();
        let (features, described) = self.structure()?;
        let Value::Record(record) = described else {
            return self.cursor.fail_from(start, "expected a category, but this is a list");
        };
        let label = self.rules.conventions.category_label;
        let category = self.rules.values.fields(record).iter().find_map(|&field| match field {
            (name, Value::Atom(category)) if Some(name) == label => Some(category),
            _ => None,
        });
        Ok(Constituent { category, features: Some(features) })
    }

    /// A record or a list: the value that stands for it, and its description.
    fn structure(&mut self) -> Parsed<(Value, Value)> {
        self.cursor.skip_blanks();
        let start = self.cursor.position();
        let tag = take_tag(&mut self.cursor).map(|tag| (tag, self.fresh_variable()));
        if let Some((tag, variable)) = tag
            && self.tags.insert(tag, variable).is_some()
        {
            return self.cursor.fail_from(start, format!("the tag ({tag}) is defined twice"));
        }
        let prefix = take_prefix(&mut self.cursor);
        let described = match prefix {
            "" if !self.cursor.rest.starts_with('[') => return self.cursor.fail("expected a category"),
            "" if !starts_record(self.cursor) => self.list()?,
            _ => self.record(prefix)?,
        };
        self.equations.extend(tag.map(|(_, variable)| (variable, described)));
        Ok((tag.map_or(described, |(_, variable)| variable), described))
    }

    fn record(&mut self, prefix: &'a str) -> Parsed<Value> {
        let first = self.fields.len();
        if !prefix.is_empty() {
            let category = if prefix.starts_with('?') { self.variable(prefix) } else { self.atom(prefix) };
            self.fields.extend(self.rules.conventions.category_label.map(|label| (label, category)));
        }
        if self.cursor.take("[") {
            self.items(|reader| reader.field().map(|field| reader.fields.push(field)))?;
        }
        if self.cursor.take_spaced("/") {
            let field = (self.slash_label(), self.nested(Self::structure)?.0);
            self.fields.push(field);
        }
        Ok(self.rules.values.record(self.fields.drain(first..)))
    }

    fn list(&mut self) -> Parsed<Value> {
        let mut parts = Vec::new();
        self.cursor.take("[");
        self.items(|reader| {
            parts.push(reader.item()?);
            Ok(())
        })?;
        Ok(self.rules.values.composite(Form::List, parts))
    }

    /// Items with commas between them and perhaps after them, up to `]`.
    fn items(&mut self, mut item: impl FnMut(&mut Self) -> Parsed<()>) -> Parsed<()> {
        while !self.cursor.take_spaced("]") {
            item(self)?;
            if !self.cursor.take_spaced(",") && !self.cursor.rest.starts_with(']') {
                return self.cursor.fail("expected `,` or `]`");
            }
        }
        Ok(())
    }

    fn field(&mut self) -> Parsed<Field> {
        let sign = if self.cursor.take("+") { Some(true) } else { self.cursor.take("-").then_some(false) };
        let start = self.cursor.position();
        let name = self.cursor.take_while(is_label);
        let label = match name {
            "" if self.cursor.rest.starts_with(['\'', '"']) => {
                self.rules.names.intern(&read_string(&mut self.cursor, false)?)
            }
            "" => return self.cursor.fail("expected the name of a feature, or `]`"),
            SLASH => self.slash_label(),
            _ if name != TYPE && name.starts_with('*') && name.ends_with('*') => {
                return self.cursor.fail_from(start, "the only special features are `*type*` and `*slash*`");
            }
            _ => self.rules.names.intern(name),
        };
        let value = match sign {
            Some(sign) => Value::Boolean(sign),
            None if self.cursor.take_spaced("=") => match name {
                SLASH => self.nested(Self::structure)?.0,
                _ => self.value()?,
            },
            None if self.cursor.take_spaced("->") => self.target()?,
            None => return self.cursor.fail(format!("expected `=` and the value of `{name}`")),
        };
        Ok((label, value))
    }

    fn item(&mut self) -> Parsed<Value> {
        if self.cursor.take_spaced("->") { self.target() } else { self.value() }
    }

    fn target(&mut self) -> Parsed<Value> {
        let start = self.cursor.position();
        let Some(tag) = take_tag(&mut self.cursor) else {
            return self.cursor.fail("expected a tag such as (1)");
        };
        match self.tags.get(tag) {
            Some(&variable) => Ok(variable),
            None => self
                .cursor
                .fail_from(start, format!("the tag ({tag}) is not defined before this in its category")),
        }
    }

    fn value(&mut self) -> Parsed<Value> {
        let mut ahead = self.cursor;
        let tag = take_tag(&mut ahead);
        let word = take_prefix(&mut ahead);
        match ahead.peek() {
            Some('[') => Ok(self.nested(Self::structure)?.0),
            Some(open @ ('(' | '{')) if let (Some(tag), "") = (tag, word) => {
                let variable = self.fresh_variable();
                self.tags.insert(tag, variable);
                self.cursor = ahead;
                let value = self.nested(|reader| reader.sequence(open))?;
                self.equations.push((variable, value));
                Ok(variable)
            }
            _ if tag.is_some() => self.nested(|reader| reader.sequence('(')),
            Some('\'' | '"') if ["", "u", "r", "ur"].iter().any(|mark| word.eq_ignore_ascii_case(mark)) => {
                self.cursor = ahead;
                let text = read_string(&mut self.cursor, word.contains(['r', 'R']))?;
                Ok(self.atom(&text))
            }
            _ if !word.is_empty() => {
                self.cursor = ahead;
                Ok(self.symbol(word))
            }
            Some('+') => Ok(Value::Boolean(self.cursor.take("+"))),
            Some('<') => self.formula(),
            Some(open @ ('(' | '{')) => self.nested(|reader| reader.sequence(open)),
            _ => self.cursor.fail("expected a value"),
        }
    }

    fn symbol(&mut self, word: &'a str) -> Value {
        let digits = word.strip_prefix('-').unwrap_or(word);
        match word {
            "True" => Value::Boolean(true),
            "False" | "-" => Value::Boolean(false),
            _ if word.starts_with('?') => self.variable(word),
            _ if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) => self.atom(word),
            _ => Value::Integer(match digits.trim_start_matches('0') {
                "" => self.rules.names.intern("0"),
                size if digits == word => self.rules.names.intern(size),
                size => self.rules.names.intern(&format!("-{size}")),
            }),
        }
    }

    /// A tuple or a set. With a `+` among its parts, it joins them.
    fn sequence(&mut self, open: char) -> Parsed<Value> {
        let (open, close) = if open == '(' { ("(", ")") } else { ("{", "}") };
        let (mut parts, mut joins) = (Vec::new(), false);
        self.cursor.take_spaced(open);
        let is_empty = self.cursor.take_spaced("/");
        while !self.cursor.take_spaced(close) {
            if is_empty {
                return self.cursor.fail(format!("expected `{close}`"));
            }
            parts.push(self.item()?);
            if self.cursor.take_spaced("+") {
                joins = true;
            } else if !self.cursor.take_spaced(",") && !self.cursor.rest.starts_with(close) {
                return self.cursor.fail(format!("expected `,`, `+` or `{close}`"));
            }
        }
        let form = match (open, joins) {
            ("(", false) => Form::Tuple,
            ("(", true) => Form::Concatenation,
            (_, false) => Form::Set,
            (_, true) => Form::Union,
        };
        Ok(self.rules.values.composite(form, parts))
    }

    fn formula(&mut self) -> Parsed<Value> {
        let rest = self.cursor.rest;
        let Some(end) = formula_end(rest) else {
            return self.cursor.fail("this formula has no closing `>`");
        };
        let start = self.cursor.position() + 1;
        let text = &self.cursor.advance(end + 1)[1..end];
        let mut term = logic::read(text, &mut self.rules.names).map_err(|error| LineError {
            span: start + error.at..start + error.at,
            message: error.message,
        })?;
        if let [Token::Apply, Token::Apply, Token::Symbol(app), Token::Hole(_), Token::Hole(_)] = term[..]
            && &self.rules.names[app] == "app"
            && !text.contains('@')
        {
            term.drain(1..3);
        }
        let mut parts = Vec::new();
        for name in term.iter().filter_map(|token| token.variable_name()) {
            let written = text.find(&self.rules.names[name]).unwrap_or_default();
            parts.push(self.variable(&text[written..written + self.rules.names[name].len()]));
        }
        Ok(self.rules.values.composite(Form::Formula(term.into()), parts))
    }

    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth + 1 == MAX_NESTING {
            return self.cursor.fail(format!("features nest more than {MAX_NESTING} deep"));
        }
        self.depth += 1;
        let value = read(self);
        self.depth -= 1;
        value
    }

    fn atom(&mut self, text: &str) -> Value {
        Value::Atom(self.rules.names.intern(text))
    }

    fn variable(&mut self, name: &'a str) -> Value {
        self.variables.get(name).copied().unwrap_or_else(|| {
            let variable = self.fresh_variable();
            self.variables.insert(name, variable);
            variable
        })
    }

    fn fresh_variable(&mut self) -> Value {
        self.variable_count += 1;
        Value::Variable(self.variable_count - 1)
    }

    fn slash_label(&mut self) -> Name {
        *self.rules.conventions.slash_label.insert(self.rules.names.intern(SLASH))
    }
}

/// Where a formula ends: at the first `>` that is not part of an arrow.
pub fn formula_end(text: &str) -> Option<usize> {
    text.match_indices('>').map(|(at, _)| at).find(|&at| !text[..at].ends_with(['-', '=']))
}

/// Takes `(1)`, and returns its digits.
#[inline]
fn take_tag<'a>(cursor: &mut Cursor<'a>) -> Option<&'a str> {
    let mut ahead = *cursor;
    let digits = ahead.take("(").then(|| ahead.take_while(|c| c.is_ascii_digit()))?;
    (!digits.is_empty() && ahead.take(")")).then(|| {
        ahead.skip_blanks();
        *cursor = ahead;
        digits
    })
}

/// Takes a name or a variable, such as may stand before `[`.
#[inline]
pub fn take_prefix<'a>(cursor: &mut Cursor<'a>) -> &'a str {
    let mut ahead = *cursor;
    ahead.take("?");
    let name = ahead.take_while(|c| is_word(c) || c == '-');
    let arrow = usize::from(name.ends_with('-') && ahead.rest.starts_with('>'));
    cursor.advance(if name.len() == arrow { 0 } else { ahead.position() - cursor.position() - arrow })
}

/// Whether the bracket at the cursor opens a record, and not a list.
fn starts_record(mut cursor: Cursor) -> bool {
    cursor.take_spaced("[");
    let is_signed = cursor.take("+") || cursor.take("-");
    match cursor.take_while(is_label) {
        "" if cursor.rest.starts_with(['\'', '"']) => {
            read_string(&mut cursor, true).is_ok()
                && (is_signed || cursor.take_spaced("=") || cursor.take("->"))
        }
        "" => cursor.take("]"),
        _ => is_signed || cursor.take_spaced("=") || cursor.take("->"),
    }
}

#[inline]
pub fn is_label(c: char) -> bool {
    !matches!(c, '(' | ')' | '<' | '>' | '"' | '\'' | '-' | '=' | '[' | ']' | ',' | '\\')
        && !c.is_whitespace()
}
