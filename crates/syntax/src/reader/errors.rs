//! Words the message of a syntax error, and finds the place where reading can go on.
//!
//! The messages name the likely cause, such as a missing full stop or a quote that a word processor has
//! curled, and not only the token at which the reader gave up.

use super::ends_clause;
use super::operand::starts_term;
use super::parser::{Frame, Operand, Parser, Pending};
use crate::TokenKind::{self, Punctuation};
use crate::lexer::quoted;
use crate::{Dialect, Operators, Span, SyntaxError, Token, TokenError, chars};

/// Those by which a program for `library(clpfd)` is first noticed, if it lacks the import.
const CLPFD_OPERATORS: [&str; 10] = ["#=", "#\\=", "#<", "#>", "#=<", "#>=", "#<==>", "#==>", "in", "ins"];

type Error = Box<SyntaxError>;

const LONGEST_QUOTATION: usize = 40;

impl Parser<'_> {
    /// Where the next clause starts, after an error.
    pub(super) fn recovery_point(&mut self) -> usize {
        if self.stop_is_missing {
            return self.token.span.start as usize;
        }
        while self.token.kind != TokenKind::End && !ends_clause(self.text, self.token, self.syntax) {
            self.advance();
        }
        self.token.span.end as usize
    }

    pub(super) fn expected_term(&self) -> Error {
        let error = self.expected("a term");
        Box::new(match (self.previous.kind, self.token.kind) {
            (Punctuation(b','), _) if !starts_term(self.token) && !error.incomplete => {
                error.with_help("remove the comma before it")
            }
            _ => error,
        })
    }

    pub(super) fn operator_as_operand(&self, span: Span) -> Error {
        Box::new(
            SyntaxError::new("an operator is used as an operand", span).with_help("put it in parentheses"),
        )
    }

    pub(super) fn priority_clash(&self, operator: Token) -> Error {
        let message = format!("the priority of {} clashes with its place", self.describe(operator));
        Box::new(
            SyntaxError::new(message, operator.span)
                .with_help("add parentheses to say what belongs together"),
        )
    }

    /// A term in brackets is followed by something that neither continues nor closes them.
    pub(super) fn unclosed(&mut self, frame: Frame, part: Operand) -> Error {
        let wanted = match frame.pending {
            Pending::Arguments(_) => "`,` or `)`",
            Pending::Items => "`,`, `|` or `]`",
            Pending::Tail => "`]`",
            Pending::Curly { .. } => "`}`",
            Pending::Value(_) => "`,` or `}`",
            Pending::Parentheses | Pending::Operator(..) => "`)`",
            Pending::Label(_) if matches!(self.token.kind, TokenKind::Invalid(_) | TokenKind::End) => "`/`",
            Pending::Label(_) => {
                let error =
                    SyntaxError::new("expected `/` and a value after this label", self.tree.span(part.node));
                return Box::new(error.with_help("each field of a record is written `label/value`"));
            }
        };
        let mut error = self.unexpected_after_term(wanted);
        if !starts_term(self.token) {
            error.related = Some((frame.opener, "opened here"));
        }
        error
    }

    /// A whole term is followed by a token that cannot follow it.
    pub(super) fn unexpected_after_term(&mut self, wanted: &str) -> Error {
        let (token, previous) = (self.token, self.previous);
        let here = Span { start: previous.span.end, end: previous.span.end };
        if matches!(self.operators_of(token), [_, Some(_), _] | [_, _, Some(_)]) && !self.starts_line() {
            return self.priority_clash(token);
        }
        if self.stacks.frames.is_empty() && !matches!(token.kind, TokenKind::Invalid(_)) {
            self.stop_is_missing = self.starts_line() && starts_term(token);
            if self.stop_is_missing || token.kind == TokenKind::End {
                let error =
                    SyntaxError::new("a full stop is missing", here).with_help("end the clause with `.`");
                return Box::new(SyntaxError { incomplete: token.kind == TokenKind::End, ..error });
            }
        }
        let mut error = self.expected(&format!("an operator or {wanted}").replace(" or `,`", ", `,`"));
        error.help = error.help.or_else(|| self.likely_cure());
        Box::new(error)
    }

    fn starts_line(&self) -> bool {
        self.text[..self.token.span.start as usize].ends_with('\n')
    }

    fn likely_cure(&self) -> Option<String> {
        let (token, previous) = (self.token, self.previous);
        let (spelling, before) = (self.spelling(token), self.spelling(previous));
        let owner = |name: &str| {
            let has = |dialect: &Dialect| Operators::of(*dialect).is_operator(name);
            Dialect::ALL.into_iter().find(has).filter(|_| !self.syntax.operators.is_operator(name))
        };
        let cure = match (previous.kind, token.kind) {
            (TokenKind::Word, Punctuation(b'(')) if before != "not" => {
                "remove the space between the name and `(`"
            }
            (TokenKind::Variable, Punctuation(b'(')) => {
                "a name that starts with a capital is a variable: quote it, or use call/N"
            }
            (TokenKind::Word, Punctuation(b'{')) if !self.syntax.has_records() => "records need a .cil file",
            _ if CLPFD_OPERATORS.contains(&spelling) && !self.syntax.operators.is_operator(spelling) => {
                "if it is the operator of CLP(FD), first import that with `use_module(library(clpfd))`"
            }
            (_, TokenKind::Symbol) if spelling.ends_with('.') => {
                "a full stop needs a space or a line end on its right, and no symbol on its left"
            }
            (_, TokenKind::Symbol) if spelling == "<=" => "less than or equal is written `=<`",
            (_, TokenKind::Symbol) if self.text[token.span.start as usize..].starts_with("!=") => {
                "not equal is written `\\=`"
            }
            (TokenKind::Symbol, _) if before.ends_with('.') => {
                "put a space between the symbol and the full stop"
            }
            _ => {
                if let Some((name, dialect)) =
                    [spelling, before].into_iter().find_map(|name| Some((name, owner(name)?)))
                {
                    return Some(format!(
                        "`{name}` is an operator in .{} files, but not here",
                        dialect.name()
                    ));
                }
                match token.kind {
                    TokenKind::Symbol => "separate the symbols by spaces, or declare the operator with op/3",
                    _ if starts_term(token) => "is a comma missing before it?",
                    _ => return None,
                }
            }
        };
        Some(cure.to_owned())
    }

    fn expected(&self, wanted: &str) -> SyntaxError {
        let token = self.token;
        let mut error = match token.kind {
            TokenKind::Invalid(fault) => self.invalid(fault),
            TokenKind::End => {
                let end = Span { start: self.previous.span.end, end: self.previous.span.end };
                SyntaxError {
                    incomplete: true,
                    ..SyntaxError::new(format!("expected {wanted}, but the text ends"), end)
                }
            }
            _ => {
                SyntaxError::new(format!("expected {wanted}, but found {}", self.describe(token)), token.span)
            }
        };
        let pasted =
            [token, self.previous].into_iter().filter_map(|token| self.spelling(token).chars().next());
        if let Some((c, plain)) = pasted.filter_map(|c| Some((c, chars::ascii_original(c)?))).next() {
            error = error.with_help(format!("`{c}` may come from a word processor: write `{plain}`"));
        }
        error
    }

    fn invalid(&self, fault: TokenError) -> SyntaxError {
        let (span, spelling) = (self.token.span, self.spelling(self.token));
        let inside = spelling
            .starts_with(['\'', '"', '`'])
            .then(|| quoted::scan(spelling, self.syntax.strict, |_| ()).1);
        let place = inside
            .flatten()
            .map_or(span, |(_, at)| Span { start: span.start + at.start, end: span.start + at.end });
        let error = match fault {
            TokenError::OpenQuote => SyntaxError::new("this quote is not closed on its line", span)
                .with_help("close it; inside quotes a line end is written \\n, and the quote itself twice"),
            TokenError::OpenComment => {
                SyntaxError::new("this comment is never closed", Span { end: span.start + 2, ..span })
                    .with_help("end it with `*/`")
            }
            TokenError::Escape => {
                SyntaxError::new("unknown escape sequence", place).with_help("a backslash is written \\\\")
            }
            TokenError::Overflow => SyntaxError::new("this number is too large for a float", span),
            TokenError::Character => {
                let c = self.text[place.range()].chars().next().unwrap_or_default();
                let error = SyntaxError::new(
                    format!("the character `{c}` (U+{:04X}) cannot stand here", c as u32),
                    place,
                );
                if c == '\x1b' {
                    error.with_help("this line has the colour codes of a terminal: take them out")
                } else {
                    error
                }
            }
        };
        let incomplete = matches!(fault, TokenError::OpenQuote | TokenError::OpenComment)
            && span.end as usize == self.text.len();
        SyntaxError { incomplete, ..error }
    }

    fn describe(&self, token: Token) -> String {
        let spelling = self.spelling(token);
        match (token.kind, spelling.char_indices().nth(LONGEST_QUOTATION)) {
            (TokenKind::FullStop, _) => "a full stop".to_owned(),
            (_, Some((end, _))) => format!("`{}...`", &spelling[..end]),
            _ => format!("`{spelling}`"),
        }
    }
}
