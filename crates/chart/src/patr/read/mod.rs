//! Parses the text of a PATR-II grammar or lexicon into statements or entries.
//!
//! It is a recursive-descent parser, with a file for each part of the notation. Brackets may nest only
//! [`DEEPEST_NESTING`] deep, which bounds the recursion. Where PC-PATR passes over a slip, so does this
//! parser, with a warning.

mod features;
mod highlight;
mod lexer;
mod lexicon;
mod rules;
mod slips;
mod statements;

use cil_syntax::{Diagnostic, Severity, Source, Span};

pub use highlight::tokens;
pub use lexer::Comments;
use lexer::{Lexer, Mode, Token, TokenClass};
pub use lexicon::entries;
pub use statements::statements;

use super::syntax::{Description, Name};
use crate::pasted;

/// How deep brackets of any kind may nest. This bounds every recursion over what is read.
const DEEPEST_NESTING: usize = 100;

type Parsed<T> = Result<T, Diagnostic>;

/// Reads a text that is all that a template may hold.
pub fn description(source: &Source) -> Parsed<Description<'_>> {
    let comments = Comments::of(source, &[], &mut Default::default());
    let mut parser = Parser::new(source, Span::new(0, source.text().len()), comments, Mode::Plain);
    let mut parts = Vec::new();
    while parser.peek().kind != TokenClass::End {
        parser.feature(&mut parts)?;
    }
    let as_error = |warning| Diagnostic { severity: Severity::Error, ..warning };
    parser.warnings.into_iter().next().map(as_error).map_or(Ok(parts), Err)
}

struct Parser<'a> {
    source: &'a Source,
    lexer: Lexer<'a>,
    depth: usize,
    /// Whether the last statement was `Lexicon` or `Word`, after which `Word` is a keyword.
    among_words: bool,
    /// The slips that were passed over.
    warnings: Vec<Diagnostic>,
    /// Whether a limit on size was passed, which is an error wherever it happens.
    is_past_limit: bool,
}

impl<'a> Parser<'a> {
    fn new(source: &'a Source, span: Span, comments: Comments, mode: Mode) -> Self {
        let lexer = Lexer::new(&source.text()[..span.end as usize], span.start as usize, comments, mode);
        Self { source, lexer, depth: 0, among_words: false, warnings: Vec::new(), is_past_limit: false }
    }

    fn peek(&self) -> Token<'a> {
        self.lexer.peek()
    }

    fn eat(&mut self, mark: &str) -> bool {
        let mut ahead = self.lexer;
        let found = ahead.take().is(mark);
        if found {
            self.lexer = ahead;
        }
        found
    }

    fn expect(&mut self, mark: &str) -> Parsed<()> {
        if self.eat(mark) { Ok(()) } else { Err(self.expected(&format!("`{mark}`"))) }
    }

    /// Takes a word that the syntax prescribes, in any case.
    fn expect_word(&mut self, word: &str) -> Parsed<()> {
        if !self.peek().says(word) {
            return Err(self.expected(&format!("`{word}`")));
        }
        self.lexer.take();
        Ok(())
    }

    fn name(&mut self, what: &str) -> Parsed<Name<'a>> {
        if self.peek().kind != TokenClass::Word {
            return Err(self.expected(what));
        }
        let Token { text, span, .. } = self.lexer.take();
        Ok(Name { text, span })
    }

    fn expected(&self, what: &str) -> Diagnostic {
        let token = self.peek();
        if token.kind == TokenClass::End {
            let end = self.lexer.position();
            let ending = if self.lexer.mode == Mode::Field { "field" } else { "file" };
            return self.error(format!("expected {what}, but the {ending} ends"), Span::new(end, end));
        }
        let error = self.error(format!("expected {what}, found `{}`", token.text), token.span);
        self.advice(token).into_iter().fold(error, Diagnostic::with_help)
    }

    /// A guess at why a token is out of place. The cause often stands earlier in its line, inside a word.
    fn advice(&self, token: Token) -> Option<&'static str> {
        let text = self.source.text();
        let before = text[..token.span.end as usize].rsplit('\n').next().unwrap_or_default();
        let pasted = |text: &str| text.chars().filter(|c| !"‘’`´λ".contains(*c)).find_map(pasted::advice);
        pasted(token.text).or_else(|| match token.text {
            comment if comment.starts_with(['#', '%']) => Some("a comment starts with `;`"),
            "-" if text[token.span.end as usize..].starts_with("->") => Some("write the arrow as `->`"),
            "->" if self.lexer.mode == Mode::Plain && self.depth == 0 => Some("each rule starts with `Rule`"),
            _ => pasted(before),
        })
    }

    fn error(&self, message: impl Into<String>, span: Span) -> Diagnostic {
        Diagnostic::error(message).at(self.source, span)
    }

    fn warn(&mut self, message: impl Into<String>, span: Span, help: Option<&str>) {
        let warning = Diagnostic::warning(message).at(self.source, span);
        self.warnings.push(help.into_iter().fold(warning, Diagnostic::with_help));
    }

    /// From the start of a span to the last token taken.
    fn since(&self, start: Span) -> Span {
        Span::new(start.start as usize, self.lexer.position())
    }

    /// Reads what stands between the opening bracket that comes next and the closing one.
    fn bracketed<T>(&mut self, close: &str, inside: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let open = self.lexer.take();
        if self.depth == DEEPEST_NESTING {
            self.is_past_limit = true;
            return Err(self.error(format!("brackets nest more than {DEEPEST_NESTING} deep"), open.span));
        }
        self.depth += 1;
        let result = inside(self);
        self.depth -= 1;
        let value = result?;
        match self.expect(close) {
            Ok(()) => Ok(value),
            Err(error) => Err(error.with_label(self.source, open.span, "this is not closed")),
        }
    }

    fn in_mode<T>(&mut self, mode: Mode, read: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.lexer.mode, mode);
        let result = read(self);
        self.lexer.mode = outer;
        result
    }
}
