//! The reader, which parses the tokens of a clause into a [`Tree`] (ISO 6.3, with CIL's records).
//!
//! It is an operator-precedence parser that alternates between two states: `operand` runs where a term must
//! start, and `operator` where one may go on. `parser` holds their loop and a stack of unfinished terms,
//! which takes the place of recursion. `errors` words the messages.

mod conversion;
mod errors;
mod operand;
mod operator;
mod parser;

use crate::{Lexer, Span, Syntax, SyntaxError, Token, TokenError, TokenKind, Tree};
use parser::{Parser, Stacks};

/// Reads the clauses of a text in turn.
#[derive(Debug)]
pub struct Reader<'s> {
    text: &'s str,
    at: usize,
    stacks: Stacks,
}

impl<'s> Reader<'s> {
    pub fn new(text: &'s str) -> Self {
        Self { text, at: 0, stacks: Stacks::default() }
    }

    /// The offset just past what has been read.
    pub fn position(&self) -> usize {
        self.at
    }

    /// Reads the next clause into `tree`, or returns false at the end of the text.
    /// After an error the reader stands at the clause that follows.
    pub fn read(&mut self, syntax: &Syntax, tree: &mut Tree) -> Result<bool, SyntaxError> {
        if syntax.conversions.is_empty() {
            self.parse(syntax, tree, true)
        } else {
            self.parse_converted(syntax, tree)
        }
    }

    fn parse(&mut self, syntax: &Syntax, tree: &mut Tree, needs_stop: bool) -> Result<bool, SyntaxError> {
        tree.clear();
        let mut parser = Parser::new(self.text, self.at, syntax, tree, &mut self.stacks);
        let result = parser.clause(needs_stop).map_err(|error| *error);
        self.at = if result.is_ok() { parser.token.span.end as usize } else { parser.recovery_point() };
        result
    }
}

/// Reads a text that holds one term; the final full stop may be left out.
pub fn read_one(text: &str, syntax: &Syntax) -> Result<Tree, SyntaxError> {
    let (mut reader, mut tree) = (Reader::new(text), Tree::new());
    if !reader.parse(syntax, &mut tree, false)? {
        let error = SyntaxError::new("expected a term, but there is none", Span::new(0, text.len()));
        return Err(SyntaxError { incomplete: true, ..error });
    }
    let mut lexer = Lexer::new(text, syntax);
    lexer.at = reader.at;
    match lexer.next_significant() {
        Token { kind: TokenKind::End, .. } => Ok(tree),
        Token { span, .. } => {
            Err(SyntaxError::new("expected one term, but more follows the full stop", span))
        }
    }
}

/// The offset just past the first clause of a text, well formed or not; `None` if it has no end yet.
pub fn clause_end(text: &str, syntax: &Syntax) -> Option<usize> {
    if !syntax.conversions.is_empty() {
        return conversion::convert_clause(text, syntax).end();
    }
    Lexer::new(text, syntax)
        .find(|token| ends_clause(text, *token, syntax))
        .map(|token| token.span.end as usize)
}

/// A full stop, or a token that has swallowed one: `'open quote.` at the end of a line, or CIL's `X?.`
fn ends_clause(text: &str, token: Token, syntax: &Syntax) -> bool {
    let (spelling, after) = (|| &text[token.span.range()], || &text[token.span.end as usize..]);
    match token.kind {
        TokenKind::FullStop => true,
        TokenKind::Invalid(TokenError::OpenQuote) => {
            spelling().trim_end().ends_with('.') && !after().is_empty()
        }
        TokenKind::Symbol => {
            syntax.has_records()
                && spelling() == "?."
                && after().chars().next().is_none_or(char::is_whitespace)
        }
        _ => false,
    }
}
