//! Finds the keywords, categories, features and comments of a grammar or a lexicon, so that an editor can
//! colour them.
//!
//! It never fails, because the text is often half typed.

use std::ops::Range;

use cil_syntax::Source;

use super::lexer::{Comments, Lexer, Mode, TokenClass};
use super::lexicon::fields;
use super::statements::{Keyword, keyword};
use crate::highlight::{TokenKind, Tokens};
use crate::patr::report::Report;

pub fn tokens(text: &str, is_lexicon: bool) -> Tokens {
    let comments = Comments::of(&Source::new("", text), &[], &mut Report::default());
    let mut highlighter = Highlighter { text, comments, tokens: Tokens::new() };
    if !is_lexicon {
        highlighter.description(0..text.len(), Mode::Plain);
        return highlighter.tokens;
    }
    highlighter.words(
        0..fields(text).next().map_or(text.len(), |field| field.span.range().start),
        TokenKind::Comment,
    );
    for field in fields(text) {
        highlighter.tokens.push((field.span.range(), TokenKind::Keyword));
        match field.marker {
            "\\w" => highlighter.words(field.body.range(), TokenKind::Word),
            "\\c" => highlighter.words(field.body.range(), TokenKind::Category),
            "\\g" => highlighter.words(field.body.range(), TokenKind::Value),
            "\\f" => highlighter.description(field.body.range(), Mode::Field),
            _ => highlighter.words(field.body.range(), TokenKind::Comment),
        }
    }
    highlighter.tokens
}

struct Highlighter<'a> {
    text: &'a str,
    comments: Comments,
    tokens: Tokens,
}

impl Highlighter<'_> {
    /// Adds a token without the spaces around it, if anything is left.
    fn push(&mut self, range: Range<usize>, kind: TokenKind) {
        let text = self.text[range.clone()].trim_start();
        let start = range.end - text.len();
        self.tokens.extend((!text.is_empty()).then(|| (start..start + text.trim_end().len(), kind)));
    }

    fn words(&mut self, range: Range<usize>, kind: TokenKind) {
        let mut lexer = Lexer::new(&self.text[..range.end], range.start, self.comments, Mode::Field);
        while lexer.position() < range.end {
            let (gap, token) = (lexer.position(), lexer.take_spaced().span.range());
            self.push(gap..token.start, TokenKind::Comment);
            self.push(token, kind);
        }
    }

    /// Statements, or the features of an entry.
    fn description(&mut self, range: Range<usize>, mode: Mode) {
        let mut lexer = Lexer::new(&self.text[..range.end], range.start, self.comments, mode);
        // The number of labels so far, inside a path.
        let (mut statement, mut path, mut before) = (None, None::<usize>, "");
        let (mut is_in_head, mut is_after_keyword) = (false, false);
        while lexer.position() < range.end {
            let gap = lexer.position();
            let token = if path.is_some() { lexer.take_label() } else { lexer.take() };
            self.push(gap..token.span.start as usize, TokenKind::Comment);
            let (mut span, is_value) = (token.span.range(), ["=", "=>", "<=", ":"].contains(&before));
            let may_start = mode == Mode::Plain && path.is_none() && (!is_value || lexer.starts_line(token));
            let is_word = |keyword: &Keyword| *keyword != Keyword::Word || lexer.starts_line(token);
            let started = keyword(token).filter(|keyword| may_start && is_word(keyword));
            let is_rule = statement == Some(Keyword::Rule);
            let kind = match token.kind {
                _ if started.is_some() => {
                    (statement, is_in_head) = (started, true);
                    lexer.mode = if statement == Some(Keyword::Rule) { Mode::Rule } else { mode };
                    Some(TokenKind::Keyword)
                }
                _ if matches!(statement, Some(Keyword::Comment | Keyword::End)) => Some(TokenKind::Comment),
                TokenClass::Mark if token.is("{") && is_rule && is_after_keyword => {
                    lexer.take_rule_name();
                    span.end = lexer.position();
                    Some(TokenKind::Comment)
                }
                TokenClass::Mark | TokenClass::End => {
                    path = token.is("<").then_some(0);
                    is_in_head &= !token.is("<") && !token.is(":");
                    (!"<>()[]{}:.".contains(token.text)).then_some(TokenKind::Operator)
                }
                TokenClass::Word => Some(match path.replace(1) {
                    Some(0) if is_rule => TokenKind::Category,
                    Some(_) => TokenKind::Label,
                    None => {
                        path = None;
                        match statement {
                            Some(Keyword::Rule) if is_in_head => TokenKind::Category,
                            Some(Keyword::Word) if is_in_head => TokenKind::Word,
                            _ if is_in_head && ["be", "as", "is"].iter().any(|word| token.says(word)) => {
                                is_in_head = false;
                                TokenKind::Keyword
                            }
                            _ if lexer.peek().is(":") => TokenKind::Label,
                            _ if token.text.starts_with(['$', '^']) => TokenKind::Variable,
                            _ => TokenKind::Value,
                        }
                    }
                }),
            };
            kind.into_iter().for_each(|kind| self.push(span.clone(), kind));
            (before, is_after_keyword) = (token.text, started.is_some());
        }
    }
}
