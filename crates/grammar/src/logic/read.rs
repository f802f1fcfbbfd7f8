//! Reads a formula, with the priorities of NLTK's `LogicParser`.

use super::{Binder, Connective, Token};
use crate::form::{MAX_NESTING, Names};

/// The most tokens that a formula may be written with.
const MAX_WRITTEN: usize = 10_000;

/// What is wrong, and at which byte of the formula.
#[derive(Debug)]
pub struct Misread {
    pub at: usize,
    pub message: String,
}

/// Constructs from the tightest to the loosest.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Priority {
    Lambda,
    Not,
    Argument,
    Equals,
    Quantifier,
    And,
    Or,
    Implies,
    Iff,
    Whole,
}

/// Reads a formula. Each name that starts with `?` or `@` becomes a hole.
pub fn read(text: &str, names: &mut Names) -> Result<Vec<Token>, Misread> {
    let mut reader = Reader { text, at: 0, names, tokens: Vec::new(), scope: Vec::new(), depth: 0 };
    reader.expression(Priority::Whole)?;
    match reader.peek() {
        "" => Ok(reader.tokens),
        _ => reader.fail("expected an operator or the end of the formula"),
    }
}

struct Reader<'a> {
    text: &'a str,
    at: usize,
    names: &'a mut Names,
    tokens: Vec<Token>,
    scope: Vec<&'a str>,
    depth: usize,
}

impl<'a> Reader<'a> {
    fn fail<T>(&self, message: impl Into<String>) -> Result<T, Misread> {
        Err(Misread { at: self.at, message: message.into() })
    }

    /// The next sign or name, which is empty at the end.
    fn peek(&mut self) -> &'a str {
        let rest = crate::nltk::skip_blanks(&self.text[self.at..]);
        self.at = self.text.len() - rest.len();
        let sign_at = |at: usize| sign_length(&rest.as_bytes()[at..]);
        let is_end = |&(at, c): &(usize, char)| c.is_whitespace() || sign_at(at).is_some();
        &rest[..sign_at(0).or_else(|| Some(rest.char_indices().find(is_end)?.0)).unwrap_or(rest.len())]
    }

    fn take(&mut self, sign: &str) -> bool {
        let found = self.peek() == sign;
        self.at += if found { sign.len() } else { 0 };
        found
    }

    fn close(&mut self) -> Result<(), Misread> {
        if self.take(")") { Ok(()) } else { self.fail("expected `)`") }
    }

    fn expression(&mut self, context: Priority) -> Result<(), Misread> {
        if self.depth == MAX_NESTING {
            return self.fail(format!("the formula nests more than {MAX_NESTING} deep"));
        }
        self.depth += 1;
        let start = self.tokens.len();
        self.operand()?;
        loop {
            let word = self.peek();
            match connective(word) {
                Some((connective, priority)) if priority < context => {
                    self.take(word);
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

    fn operand(&mut self) -> Result<(), Misread> {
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
        } else if self.take("(") {
            self.expression(Priority::Whole)?;
            self.close()
        } else if is_name(word) {
            self.name(word)
        } else {
            self.fail("expected a formula")
        }
    }

    fn name(&mut self, word: &'a str) -> Result<(), Misread> {
        let (start, at) = (self.tokens.len(), self.at);
        self.take(word);
        self.tokens.push(match self.scope.iter().rev().position(|&bound| bound == word) {
            Some(index) => Token::Bound(index as u32),
            None if word.starts_with(['?', '@']) => Token::Hole(Some(self.names.intern(word))),
            None => Token::Symbol(self.names.intern(word)),
        });
        if self.peek() != "(" {
            return Ok(());
        }
        if is_variable(word) && word.starts_with(char::is_lowercase) {
            self.at = at;
            return self.fail(format!(
                "`{word}` is an individual variable and takes no arguments; use a capital or a longer name"
            ));
        }
        self.arguments(start)
    }

    /// Applies the term that begins at token `start` to each argument in brackets.
    fn arguments(&mut self, start: usize) -> Result<(), Misread> {
        self.take("(");
        loop {
            self.tokens.insert(start, Token::Apply);
            self.expression(Priority::Argument)?;
            if !self.take(",") {
                return self.close();
            }
        }
    }

    fn binding(&mut self, binder: Binder) -> Result<(), Misread> {
        let outer = self.scope.len();
        while is_name(self.peek()) && self.tokens.len() <= MAX_WRITTEN {
            let word = self.peek();
            if !is_variable(word) {
                return self.fail(format!(
                    "`{word}` is a constant and cannot be bound; a variable is one letter, then any digits"
                ));
            }
            self.take(word);
            self.scope.push(word);
            self.tokens.push(Token::Binder(binder, Some(self.names.intern(word))));
        }
        if self.scope.len() == outer {
            return self.fail("expected a variable");
        }
        self.take(".");
        self.expression(if binder == Binder::Lambda { Priority::Lambda } else { Priority::Quantifier })?;
        self.scope.truncate(outer);
        Ok(())
    }
}

/// The length of the sign that a text starts with.
fn sign_length(text: &[u8]) -> Option<usize> {
    match text {
        [b'<', b'-' | b'=', b'>', ..] => Some(3),
        [b'-' | b'=', b'>', ..] | [b'=' | b'!', b'=', ..] => Some(2),
        [b'\\' | b'.' | b'(' | b')' | b',' | b'-' | b'!' | b'&' | b'^' | b'|' | b'=', ..] => Some(1),
        _ => None,
    }
}

fn connective(word: &str) -> Option<(Connective, Priority)> {
    Some(match word {
        "=" | "==" | "!=" => (Connective::Equals, Priority::Equals),
        "&" | "^" | "and" => (Connective::And, Priority::And),
        "|" | "or" => (Connective::Or, Priority::Or),
        "->" | "=>" | "implies" => (Connective::Implies, Priority::Implies),
        "<->" | "<=>" | "iff" => (Connective::Iff, Priority::Iff),
        _ => return None,
    })
}

fn binder(word: &str) -> Option<Binder> {
    Some(match word {
        "\\" => Binder::Lambda,
        "exists" | "exist" | "some" => Binder::Exists,
        "all" | "forall" => Binder::All,
        "iota" => Binder::Iota,
        _ => return None,
    })
}

fn is_negation(word: &str) -> bool {
    matches!(word, "-" | "!" | "not")
}

fn is_name(word: &str) -> bool {
    let reserved = sign_length(word.as_bytes()).is_some() || is_negation(word) || connective(word).is_some();
    !word.is_empty() && !reserved && binder(word).is_none()
}

fn is_variable(word: &str) -> bool {
    matches!(word.as_bytes(), [first, rest @ ..] if first.is_ascii_alphabetic() && rest.iter().all(u8::is_ascii_digit))
}
