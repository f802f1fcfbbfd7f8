//! Reads a meaning as `cil parse --path` prints it.
//!
//! That is NLTK's notation without its quotes, and without the brackets around formulas: `[CORE=bark(@x), TABLE=big
//! cities]`. The grammar tells the cases apart, since it has only so many atoms, and may have no tuples or no
//! formulas. Quotes and brackets are understood too, and so are `{a/b}` and PC-PATR's `[a: b c: d]`. The reader
//! recurses into nested values, at most [`MAX_NESTING`] deep.

use cil_syntax::{Diagnostic, Source};
use rustc_hash::FxHashMap;

use crate::form::{Constituent, Field, Form, MAX_NESTING, Origin, Rule, RuleSet, Value};
use crate::logic::{self, Binder, Token};
use crate::nltk::{self, is_label, is_word};

type Read<T> = Result<T, Diagnostic>;

/// The kinds of value that a grammar has.
#[derive(Clone, Copy, Default)]
pub struct Kinds {
    pub formulas: bool,
    pub lists: bool,
    pub sets: bool,
    pub tuples: bool,
}

/// Reads a meaning as the mother of a rule without daughters. `rules` holds the names of the grammar.
pub fn read(source: &Source, rules: &mut RuleSet, kinds: Kinds) -> Read<Rule> {
    let (variables, equations) = Default::default();
    let mut reader = Reader { source, rest: source.text(), rules, kinds, variables, equations, depth: 0 };
    let meaning = reader.value()?;
    if !reader.rest.trim().is_empty() {
        return reader.fail("expected the end of the meaning");
    }
    let mother = Constituent { category: None, features: Some(meaning) };
    Ok(Rule { equations: reader.equations.into(), ..Rule::new(Origin::default(), mother, []) })
}

struct Reader<'a> {
    source: &'a Source,
    rest: &'a str,
    rules: &'a mut RuleSet,
    kinds: Kinds,
    /// The variables by their names, and the tags.
    variables: FxHashMap<String, Value>,
    equations: Vec<(Value, Value)>,
    depth: usize,
}

impl<'a> Reader<'a> {
    fn position(&self) -> usize {
        self.source.text().len() - self.rest.len()
    }

    fn fail<T>(&self, message: impl Into<String>) -> Read<T> {
        Err(Diagnostic::error(message).at(self.source, self.position()..self.position()))
    }

    fn advance(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest;
        taken
    }

    fn take(&mut self, sign: &str) -> bool {
        self.rest.trim_start().strip_prefix(sign).inspect(|rest| self.rest = rest).is_some()
    }

    fn variable(&mut self, name: &str) -> Value {
        let fresh = Value::Variable(self.variables.len() as u32);
        let name = if name == "?" { format!("? {}", self.variables.len()) } else { name.to_owned() };
        *self.variables.entry(name).or_insert(fresh)
    }

    fn atom(&mut self, text: &str) -> Value {
        Value::Atom(self.rules.names.intern(text))
    }

    fn value(&mut self) -> Read<Value> {
        if self.depth == MAX_NESTING {
            return self.fail(format!("the meaning nests more than {MAX_NESTING} deep"));
        }
        self.depth += 1;
        let refers = self.take("->");
        self.rest = self.rest.trim_start();
        let value = match tag_length(self.rest) {
            Some(length) if refers || !ends_value(&self.rest[length..]) => {
                let tag = self.advance(length);
                let tag = self.variable(tag);
                if !refers {
                    let value = self.untagged()?;
                    self.equations.push((tag, value));
                }
                tag
            }
            _ if refers => return self.fail("expected a tag such as (1)"),
            _ => self.untagged()?,
        };
        self.depth -= 1;
        Ok(value)
    }

    fn untagged(&mut self) -> Read<Value> {
        let (rest, sort) = (self.rest, self.rest.find(|c| !is_word(c)).unwrap_or(0));
        if let Some(length) = self.known_atom() {
            let text = self.advance(length);
            return Ok(self.atom(text));
        }
        let text = rest[..value_length(rest)].trim_end();
        match rest.chars().next() {
            Some('\'' | '"') => self.quoted().map(|text| self.unquoted(&text)),
            Some('<') => {
                let Some(end) = nltk::formula_end(rest) else {
                    return self.fail("this formula has no closing `>`");
                };
                self.advance(1);
                self.formula(end - 1).inspect(|_| _ = self.advance(1))
            }
            Some('[' | '{') if !starts_record(rest) => self.sequence(),
            Some('{') => self.record(0),
            _ if rest[sort..].starts_with('[') => self.record(sort),
            Some('(') if self.kinds.tuples && !self.is_bracketed_formula(text) => self.sequence(),
            _ if text.is_empty() => self.fail("expected a meaning"),
            _ if ["+", "-", "True", "False"].contains(&text) => {
                Ok(Value::Boolean(["+", "True"].contains(&self.advance(text.len()))))
            }
            Some('?') if text[1..].chars().all(is_word) => {
                self.advance(text.len());
                Ok(self.variable(text))
            }
            _ if self.kinds.formulas => self.formula(if self.depth == 1 { rest.len() } else { text.len() }),
            _ => {
                let next_field =
                    text.match_indices(char::is_whitespace).find(|gap| starts_field(&text[gap.0..]));
                let text = self.advance(next_field.map_or(text.len(), |gap| gap.0));
                Ok(self.atom(text))
            }
        }
    }

    /// The length of the longest name of the grammar that could be the next value, and is no name in a formula.
    fn known_atom(&self) -> Option<usize> {
        const LONGEST: usize = 200;
        let ends = self.rest.char_indices().map(|(at, _)| at).chain([self.rest.len()]).take(LONGEST);
        let is_atom = |text: &str| {
            self.rules.names.get(text).is_some() && !self.is_variable(text) && !["+", "-"].contains(&text)
        };
        ends.filter(|&end| ends_value(&self.rest[end..]) && is_atom(&self.rest[..end])).last()
    }

    /// Whether the brackets around a text are those of a connective or of a discourse structure.
    fn is_bracketed_formula(&mut self, text: &str) -> bool {
        let mut is_bracketed = |text: &str| {
            let head = logic::read_printed(text, &mut self.rules.names).ok().map(|term| term[0]);
            text.starts_with('(')
                && closing(text) == Some(text.len() - 1)
                && matches!(head, Some(Token::Binary(_) | Token::Drs | Token::Binder(Binder::Referent, _)))
        };
        self.kinds.formulas && is_bracketed(text) && !is_bracketed(&text[1..text.len() - 1])
    }

    fn formula(&mut self, length: usize) -> Read<Value> {
        let term = match logic::read_printed(&self.rest[..length], &mut self.rules.names) {
            Ok(term) => term,
            Err(error) => {
                self.advance(error.at);
                return self.fail(error.message);
            }
        };
        self.advance(length);
        Ok(self.of_term(term))
    }

    /// Python has strings in the place of formulas, so a text that is no atom of the grammar may be one.
    fn unquoted(&mut self, text: &str) -> Value {
        let may_be_formula =
            self.kinds.formulas && (self.rules.names.get(text).is_none() || self.is_variable(text));
        match may_be_formula.then(|| logic::read_printed(text, &mut self.rules.names)) {
            Some(Ok(term)) => self.of_term(term),
            _ => self.atom(text),
        }
    }

    fn is_variable(&self, text: &str) -> bool {
        self.kinds.formulas && (logic::is_variable(text) || text.starts_with(['?', '@']))
    }

    fn of_term(&mut self, term: Vec<Token>) -> Value {
        let names = term.iter().filter_map(|token| token.variable_name());
        let names: Vec<String> = names.map(|name| self.rules.names[name].to_owned()).collect();
        let parts: Vec<Value> = names.iter().map(|name| self.variable(name)).collect();
        self.rules.values.composite(Form::Formula(term.into()), parts)
    }

    fn quoted(&mut self) -> Read<String> {
        let (mut letters, mut text) = (self.rest.char_indices(), String::new());
        let quote = letters.next().map(|(_, quote)| quote);
        while let Some((at, letter)) = letters.next() {
            match letter {
                '\\' => text.extend(letters.next().map(|(_, next)| if next == 'n' { '\n' } else { next })),
                _ if Some(letter) == quote => {
                    self.advance(at + 1);
                    return Ok(text);
                }
                _ => text.push(letter),
            }
        }
        self.fail("this text has no closing quote")
    }

    /// Whatever stands between the next bracket and its partner, with commas between. None is needed before a text of
    /// which `starts_item` holds.
    fn items<T>(
        &mut self,
        starts_item: fn(&str) -> bool,
        item: impl Fn(&mut Self) -> Read<T>,
    ) -> Read<Vec<T>> {
        let close = match self.advance(1) {
            "(" => ")",
            "[" => "]",
            _ => "}",
        };
        let mut items = Vec::new();
        if self.take(close) || self.take(&format!("/{close}")) {
            return Ok(items);
        }
        loop {
            items.push(item(self)?);
            if self.take(close) || self.take(&format!(",{close}")) {
                return Ok(items);
            } else if !self.take(",") && !starts_item(self.rest) {
                return self.fail(format!("expected `,` or `{close}`"));
            }
        }
    }

    fn sequence(&mut self) -> Read<Value> {
        let form = match self.rest.as_bytes()[0] {
            b'(' => Form::Tuple,
            // Python has lists in the place of both.
            b'[' if !self.kinds.lists && self.kinds.tuples => Form::Tuple,
            b'[' if self.kinds.lists || !self.kinds.sets => Form::List,
            _ => Form::Set,
        };
        let items = self.items(|_| false, Self::value)?;
        Ok(self.rules.values.composite(form, items))
    }

    /// A record, after a category of this length.
    fn record(&mut self, sort: usize) -> Read<Value> {
        let sort = Some(self.advance(sort)).filter(|sort| !sort.is_empty()).map(|sort| self.atom(sort));
        let mut fields = self.items(starts_field, Self::field)?;
        fields.extend(self.rules.conventions.category_label.zip(sort));
        Ok(self.rules.values.record(fields))
    }

    fn field(&mut self) -> Read<Field> {
        let sign = if self.take("+") { Some(true) } else { self.take("-").then_some(false) };
        self.rest = self.rest.trim_start();
        let name = match label_length(self.rest) {
            0 if self.rest.starts_with(['\'', '"']) => self.quoted()?,
            0 => return self.fail("expected the name of a feature"),
            length => self.advance(length).to_owned(),
        };
        let slash = self.rules.conventions.slash_label.filter(|_| name == "SLASH");
        let label = slash.unwrap_or_else(|| self.rules.names.intern(&name));
        match sign {
            Some(sign) => Ok((label, Value::Boolean(sign))),
            None if self.rest.starts_with("->") || SEPARATORS.iter().any(|sign| self.take(sign)) => {
                Ok((label, self.value()?))
            }
            None => self.fail(format!("expected `=` and the value of `{name}`")),
        }
    }
}

/// What may stand between a label and its value.
const SEPARATORS: [&str; 3] = ["=", ":", "/"];

fn label_length(text: &str) -> usize {
    let is_end = |&(at, letter): &(usize, char)| match letter {
        '-' => text[at..].starts_with("->"),
        _ => !is_label(letter) || ":/{}".contains(letter),
    };
    text.char_indices().find(is_end).map_or(text.len(), |(at, _)| at)
}

/// Whether a text begins with a label and `:` or `=`.
fn starts_field(text: &str) -> bool {
    let text = text.trim_start();
    let (label, rest) = text.split_at(label_length(text));
    !label.is_empty() && rest.trim_start().starts_with([':', '='])
}

/// Whether the bracket that a text begins with opens a record, and not a list or a set.
fn starts_record(text: &str) -> bool {
    let inner = text[1..].trim_start();
    let length = match inner.chars().next() {
        Some(']') => return true,
        Some('+' | '-') => return text.starts_with('['),
        Some(quote @ ('\'' | '"')) => inner[1..].find(quote).map_or(0, |end| end + 2),
        _ => label_length(inner),
    };
    length > 0 && SEPARATORS.iter().chain(&["->"]).any(|sign| inner[length..].trim_start().starts_with(sign))
}

/// The length of the tag, such as `(1)`, that a text begins with.
fn tag_length(text: &str) -> Option<usize> {
    let (digits, _) = text.strip_prefix('(')?.split_once(')')?;
    (!digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())).then_some(digits.len() + 2)
}

fn ends_value(text: &str) -> bool {
    text.trim_start().chars().next().is_none_or(|next| ",)]}".contains(next))
}

/// Each byte of a text, with the number of brackets that are open before it.
fn nesting(text: &str) -> impl Iterator<Item = (u8, isize)> {
    text.bytes().scan(0, |open, byte| {
        let change = isize::from(b"([{".contains(&byte)) - isize::from(b")]}".contains(&byte));
        Some((byte, std::mem::replace(open, *open + change)))
    })
}

/// How far it is to the first comma or closing bracket that is not inside brackets.
fn value_length(text: &str) -> usize {
    nesting(text).position(|(byte, open)| open == 0 && b",)]}".contains(&byte)).unwrap_or(text.len())
}

/// Where the bracket that a text begins with is closed.
fn closing(text: &str) -> Option<usize> {
    nesting(text).position(|(byte, open)| open == 1 && b")]}".contains(&byte))
}
