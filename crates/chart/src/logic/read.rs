//! Parses the text of a formula into tokens, with the priorities of NLTK's `LogicParser` and `DrtParser`.
//!
//! It is a recursive-descent parser. The recursion is bounded, since a formula may nest only [`MAX_NESTING`]
//! deep.

use super::vocabulary::{
    Priority, binder, connective, is_name, is_negation, is_variable, opens_structure, sign_length,
    skip_blanks,
};
use super::{Binder, Token, find_ends};
use crate::MAX_NESTING;
use crate::names::{Name, Names};

/// The most tokens that a formula may be written with.
const MAX_WRITTEN: usize = 10_000;

/// What is wrong, and at which byte of the formula.
#[derive(Debug)]
pub struct FormulaError {
    pub at: usize,
    pub message: String,
}

/// Reads a formula. Each name that starts with `?` or `@` becomes a hole.
pub fn read(text: &str, names: &mut Names) -> Result<Vec<Token>, FormulaError> {
    read_with(text, names, false)
}

/// Reads a formula that reduction may have made, in which any variable may have arguments.
pub fn read_printed(text: &str, names: &mut Names) -> Result<Vec<Token>, FormulaError> {
    read_with(text, names, true)
}

fn read_with(text: &str, names: &mut Names, is_printed: bool) -> Result<Vec<Token>, FormulaError> {
    let is_drt = text.match_indices('(').any(|(at, _)| opens_structure(text, at));
    let (tokens, scope, referents) = Default::default();
    let mut reader = Reader { text, at: 0, is_drt, is_printed, names, tokens, scope, referents, depth: 0 };
    reader.body(Priority::Whole)?;
    if !reader.peek().is_empty() {
        return reader.fail("expected an operator or the end of the formula");
    }
    // Only now is it known which variables no discourse structure has as referents.
    let mark_free = |token| match token {
        Token::Symbol(name) if is_variable(&reader.names[name]) => {
            Token::Free(reader.names[name].as_bytes()[0], Some(name))
        }
        other => other,
    };
    Ok(reader.tokens.iter().copied().map(mark_free).collect())
}

struct Reader<'a> {
    text: &'a str,
    at: usize,
    /// Whether the formula has a discourse representation structure, so that `[`, `]` and `+` end names.
    is_drt: bool,
    is_printed: bool,
    names: &'a mut Names,
    tokens: Vec<Token>,
    scope: Vec<&'a str>,
    /// The referents that have no binder yet.
    referents: Vec<Name>,
    depth: usize,
}

impl<'a> Reader<'a> {
    fn fail<T>(&self, message: impl Into<String>) -> Result<T, FormulaError> {
        Err(FormulaError { at: self.at, message: message.into() })
    }

    /// The next sign or name, which is empty at the end.
    fn peek(&mut self) -> &'a str {
        let rest = skip_blanks(&self.text[self.at..]);
        self.at = self.text.len() - rest.len();
        let is_drt = |at: usize| self.is_drt && rest[at..].starts_with(['[', ']', '+']);
        let sign_at = |at: usize| sign_length(&rest.as_bytes()[at..]).or(is_drt(at).then_some(1));
        let is_end = |&(at, c): &(usize, char)| c.is_whitespace() || sign_at(at).is_some();
        &rest[..sign_at(0).or_else(|| Some(rest.char_indices().find(is_end)?.0)).unwrap_or(rest.len())]
    }

    fn take(&mut self, sign: &str) -> bool {
        let found = self.peek() == sign;
        self.at += if found { sign.len() } else { 0 };
        found
    }

    fn expect(&mut self, sign: &str) -> Result<(), FormulaError> {
        if self.take(sign) { Ok(()) } else { self.fail(format!("expected `{sign}`")) }
    }

    /// A whole formula or the body of a lambda, with binders for the referents in it.
    fn body(&mut self, context: Priority) -> Result<(), FormulaError> {
        let (start, outer) = (self.tokens.len(), std::mem::take(&mut self.referents));
        self.expression(context)?;
        for referent in std::mem::replace(&mut self.referents, outer) {
            bind(&mut self.tokens[start..], referent);
            self.tokens.insert(start, Token::Binder(Binder::Referent, Some(referent)));
        }
        Ok(())
    }

    fn expression(&mut self, context: Priority) -> Result<(), FormulaError> {
        if self.depth == MAX_NESTING {
            return self.fail(format!("the formula nests more than {MAX_NESTING} deep"));
        }
        self.depth += 1;
        let start = self.tokens.len();
        self.operand()?;
        loop {
            let word = self.peek();
            let word = if word.starts_with('+') { "+" } else { word };
            match connective(word) {
                Some((connective, priority)) if priority < context => {
                    self.at += word.len();
                    self.tokens.insert(start, Token::Binary(connective));
                    if word == "!=" {
                        self.tokens.insert(start, Token::Not);
                    }
                    self.expression(priority)?;
                }
                None if word == "(" && context >= Priority::Argument => self.arguments(start)?,
                _ => break,
            }
        }
        self.depth -= 1;
        Ok(())
    }

    fn operand(&mut self) -> Result<(), FormulaError> {
        let word = self.peek();
        if self.tokens.len() > MAX_WRITTEN {
            return self.fail(format!("the formula has more than {MAX_WRITTEN} parts"));
        }
        if let Some(binder) = binder(word) {
            self.take(word);
            self.binding(binder)
        } else if is_negation(word) {
            self.take(word);
            self.tokens.push(Token::Not);
            self.expression(Priority::Not)
        } else if self.is_drt && word.eq_ignore_ascii_case("drs") {
            self.take(word);
            self.expect("(")?;
            self.structure()
        } else if self.take("(") {
            if self.peek() == "[" {
                return self.structure();
            }
            self.expression(Priority::Whole)?;
            self.expect(")")
        } else if is_name(word) || word == "+" && !self.is_drt {
            self.name(word)
        } else {
            self.fail("expected a formula")
        }
    }

    fn name(&mut self, word: &'a str) -> Result<(), FormulaError> {
        let (start, at) = (self.tokens.len(), self.at);
        self.take(word);
        self.tokens.push(match self.bound(word) {
            Some(bound) => bound,
            None if word.starts_with(['?', '@']) => Token::Hole(Some(self.names.intern(word))),
            None => Token::Symbol(self.names.intern(word)),
        });
        if self.peek() != "(" {
            return Ok(());
        }
        if !self.is_printed && is_variable(word) && word.starts_with(char::is_lowercase) {
            self.at = at;
            return self.fail(format!(
                "`{word}` is an individual variable and takes no arguments; use a capital or a longer name"
            ));
        }
        self.arguments(start)
    }

    /// Applies the term that begins at token `start` to each argument in brackets.
    fn arguments(&mut self, start: usize) -> Result<(), FormulaError> {
        self.take("(");
        loop {
            self.tokens.insert(start, Token::Apply);
            self.expression(Priority::Argument)?;
            if !self.take(",") {
                return self.expect(")");
            }
        }
    }

    /// What follows `DRS(`.
    fn structure(&mut self) -> Result<(), FormulaError> {
        self.tokens.push(Token::Drs);
        self.list(true, |reader| {
            let word = reader.variable()?;
            let name = reader.names.intern(word);
            let bound = reader.bound(word);
            reader.referents.extend((bound.is_none() && !reader.referents.contains(&name)).then_some(name));
            reader.tokens.push(bound.unwrap_or(Token::Symbol(name)));
            Ok(())
        })?;
        self.take(",");
        self.list(false, |reader| reader.expression(Priority::Whole))?;
        self.expect(")")
    }

    fn list(
        &mut self,
        needs_no_commas: bool,
        item: impl Fn(&mut Self) -> Result<(), FormulaError>,
    ) -> Result<(), FormulaError> {
        self.expect("[")?;
        while self.peek() != "]" && self.tokens.len() <= MAX_WRITTEN {
            self.tokens.push(Token::Item);
            item(self)?;
            if !self.take(",") && !needs_no_commas {
                break;
            }
        }
        self.tokens.push(Token::Nil);
        self.expect("]")
    }

    fn bound(&self, word: &str) -> Option<Token> {
        self.scope.iter().rev().position(|&bound| bound == word).map(|index| Token::Bound(index as u32))
    }

    fn variable(&mut self) -> Result<&'a str, FormulaError> {
        let word = self.peek();
        if !is_name(word) {
            return self.fail("expected a variable");
        } else if !is_variable(word) {
            return self.fail(format!(
                "`{word}` is a constant and cannot be bound; a variable is one letter, then any digits"
            ));
        }
        self.take(word);
        Ok(word)
    }

    fn binding(&mut self, binder: Binder) -> Result<(), FormulaError> {
        let outer = self.scope.len();
        while self.scope.len() == outer || is_name(self.peek()) && self.tokens.len() <= MAX_WRITTEN {
            let word = self.variable()?;
            self.scope.push(word);
            self.tokens.push(Token::Binder(binder, Some(self.names.intern(word))));
        }
        self.take(".");
        if binder == Binder::Lambda {
            self.body(Priority::Lambda)
        } else {
            self.expression(Priority::Quantifier)
        }?;
        self.scope.truncate(outer);
        Ok(())
    }
}

/// Makes a term the body of a binder, whose variable takes the place of a free one.
fn bind(term: &mut [Token], name: Name) {
    let (mut ends, mut scope) = (Vec::new(), Vec::new());
    find_ends(term, &mut ends);
    for (at, token) in term.iter_mut().enumerate() {
        while scope.pop_if(|end| *end as usize <= at).is_some() {}
        match *token {
            Token::Binder(..) => scope.push(ends[at]),
            Token::Symbol(free) if free == name => *token = Token::Bound(scope.len() as u32),
            Token::Bound(index) if index as usize >= scope.len() => *token = Token::Bound(index + 1),
            _ => {}
        }
    }
}
