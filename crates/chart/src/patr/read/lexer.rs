//! Cuts the text of a PATR-II file into words and marks.
//!
//! Which characters end a word depends on the place: `/` separates alternatives in a rule, but is a letter in
//! a template. So the parser sets a [`Mode`], and asks for one token at a time.

use cil_syntax::{Diagnostic, Source, Span};

use crate::patr::report::Report;

/// The characters that start a comment. PC-PATR is told by a command; a file shows it by using it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Comments {
    semicolon: bool,
    bar: bool,
}

impl Comments {
    /// The comments of a grammar: those that it shows, or else those that its lexicons show.
    pub fn of(grammar: &Source, lexicons: &[Source], report: &mut Report) -> Self {
        let shown = [grammar].into_iter().chain(lexicons).find_map(|source| Self::shown_by(source.text()));
        shown.unwrap_or_else(|| {
            let text = grammar.text();
            let is_spaced = |&at: &usize| text[..at].ends_with(char::is_whitespace);
            let bar =
                text.match_indices('|').map(|(at, _)| at).find(is_spaced).filter(|_| !text.contains(';'));
            if let Some(at) = bar {
                let warning = Diagnostic::warning("`|` is taken to start a comment").at(grammar, at..at + 1);
                report.add(warning.with_help("if it was meant to separate alternatives, write `/`"));
            }
            Self { semicolon: true, bar: bar.is_some() }
        })
    }

    /// The characters that start whole lines of comment in the text, if there are any.
    pub fn shown_by(text: &str) -> Option<Self> {
        let starts_a_line = |mark| text.lines().any(|line| line.trim_start().starts_with(mark));
        let (semicolon, bar) = (starts_a_line(';'), starts_a_line('|'));
        (semicolon || bar).then_some(Self { semicolon, bar })
    }

    pub fn start_with(self, c: char) -> bool {
        (c == ';' && self.semicolon) || (c == '|' && self.bar)
    }

    /// A line without its comment.
    pub fn strip(self, line: &str) -> &str {
        line.find(|c| self.start_with(c)).map_or(line, |at| &line[..at])
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    Plain,
    /// `/` separates alternatives.
    Rule,
    /// As in a rule, and `&` and `~` are operators.
    Logic,
    /// The `\f` field of a lexicon, where a full stop is a character like any other.
    Field,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenClass {
    Word,
    Mark,
    End,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub kind: TokenClass,
    pub text: &'a str,
    pub span: Span,
}

impl Token<'_> {
    pub fn is(&self, mark: &str) -> bool {
        self.kind == TokenClass::Mark && self.text == mark
    }

    /// Whether this is the word, in any case.
    pub fn says(&self, word: &str) -> bool {
        self.kind == TokenClass::Word && self.text.eq_ignore_ascii_case(word)
    }
}

const LONG_MARKS: [&str; 5] = ["<->", "->", "=>", "<=", "=="];

#[derive(Clone, Copy)]
pub struct Lexer<'a> {
    /// The source up to where reading ends.
    text: &'a str,
    position: usize,
    comments: Comments,
    pub mode: Mode,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, position: usize, comments: Comments, mode: Mode) -> Self {
        Self { text, position, comments, mode }
    }

    /// The end of the last token taken.
    pub fn position(&self) -> usize {
        self.position
    }

    pub fn peek(&self) -> Token<'a> {
        self.clone().take()
    }

    pub fn take(&mut self) -> Token<'a> {
        self.token(true)
    }

    /// The next token inside `<...>`, where `>` closes the path whatever stands before it.
    pub fn take_label(&mut self) -> Token<'a> {
        self.token(false)
    }

    /// All up to the next space or comment, marks included.
    pub fn take_spaced(&mut self) -> Token<'a> {
        let rest = self.skip_space();
        let length = rest.find(|c: char| c.is_whitespace() || self.comments.start_with(c));
        self.advance(
            if rest.is_empty() { TokenClass::End } else { TokenClass::Word },
            length.unwrap_or(rest.len()),
        )
    }

    /// The text before the next `end` on this line, which is taken too.
    pub fn take_until(&mut self, end: char) -> Option<Token<'a>> {
        self.take_before(end, '\n')
    }

    /// The name of a rule, which may run over several lines, and its `}`.
    pub fn take_rule_name(&mut self) -> Option<Token<'a>> {
        self.take_before('}', '}')
    }

    fn take_before(&mut self, end: char, limit: char) -> Option<Token<'a>> {
        let rest = &self.text[self.position..];
        let length = rest.find([end, limit]).filter(|&at| rest[at..].starts_with(end))?;
        let token = self.advance(TokenClass::Word, length);
        self.position += end.len_utf8();
        Some(token)
    }

    pub fn skip_line(&mut self) {
        self.position += self.text[self.position..].find('\n').unwrap_or(self.text.len() - self.position);
    }

    pub fn starts_line(&self, token: Token) -> bool {
        let before =
            self.text[..token.span.start as usize].trim_end_matches(|c: char| c != '\n' && c.is_whitespace());
        before.is_empty() || before.ends_with('\n')
    }

    fn skip_space(&mut self) -> &'a str {
        loop {
            let rest = self.text[self.position..].trim_start();
            self.position = self.text.len() - rest.len();
            if !rest.starts_with(|c| self.comments.start_with(c)) {
                return rest;
            }
            self.skip_line();
        }
    }

    fn token(&mut self, arrows: bool) -> Token<'a> {
        let rest = self.skip_space();
        let Some(first) = rest.chars().next() else { return self.advance(TokenClass::End, 0) };
        if let Some(mark) = LONG_MARKS.iter().find(|mark| arrows && rest.starts_with(**mark)) {
            return self.advance(TokenClass::Mark, mark.len());
        }
        let is_operator = self.mode == Mode::Logic && matches!(first, '&' | '~');
        if self.is_reserved(first) || is_operator || (first == '.' && self.mode != Mode::Field) {
            return self.advance(TokenClass::Mark, 1);
        }
        let ends_word = |&(at, c): &(usize, char)| match c {
            '-' => arrows && rest[at..].starts_with("->"),
            '.' => self.mode != Mode::Field && rest[at + 1..].chars().next().is_none_or(|c| self.is_gap(c)),
            _ => self.is_gap(c) || self.is_reserved(c),
        };
        let length = rest.char_indices().skip(1).find(ends_word).map_or(rest.len(), |(at, _)| at);
        self.advance(TokenClass::Word, length)
    }

    fn is_gap(&self, c: char) -> bool {
        c.is_whitespace() || self.comments.start_with(c)
    }

    fn is_reserved(&self, c: char) -> bool {
        match c {
            '(' | ')' | '{' | '}' | '[' | ']' | '<' | '>' | '=' | ':' => true,
            '/' => matches!(self.mode, Mode::Rule | Mode::Logic),
            _ => false,
        }
    }

    fn advance(&mut self, kind: TokenClass, length: usize) -> Token<'a> {
        let range = self.position..self.position + length;
        self.position = range.end;
        Token { kind, text: &self.text[range.clone()], span: range.into() }
    }
}
