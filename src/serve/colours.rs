//! Colours a text for the editor, by the tokens that the text's own reader finds in it.
//!
//! The answer is a string with one letter for each UTF-16 unit of the text: `S -> 'a'` gives `t_oo_www`.
//! `web/page/editor.css` gives each letter its colour.

use std::ops::Range;

use cil_syntax::{Dialect, Lexer, Syntax, Token, TokenKind};
use serde::Deserialize;
use serde_json::{Value, json};

use super::projects::Role;
use super::routes::Job;
use super::workspace::Text;
use crate::Formalism;

#[derive(Clone, Copy)]
#[repr(u8)]
enum Colour {
    Plain = b'_',
    Comment = b'c',
    Keyword = b'k',
    Category = b't',
    Word = b'w',
    Label = b'l',
    Variable = b'v',
    Formula = b'f',
    Number = b'n',
    Operator = b'o',
}

type Spans = Vec<(Range<usize>, Colour)>;

#[derive(Deserialize)]
pub struct Paint {
    #[serde(flatten)]
    file: Text,
    /// Without it, the file's name decides.
    role: Option<Role>,
}

pub fn paint(job: &Job, Paint { file: Text { name, text }, role }: Paint) -> Value {
    let spans = match (role.or(Role::of(&name)), Formalism::of_path(name.as_ref())) {
        (Some(Role::Grammar | Role::Part), Some(formalism)) => grammar(&text, formalism, false),
        (Some(Role::Part), None) => Spans::new(),
        (Some(Role::Lexicon), _) => grammar(&text, Formalism::Patr, true),
        (Some(Role::Suite), _) => suite(&text),
        _ => program(&text, job.workbench.dialect.or(Dialect::of_path(&name)).unwrap_or_default()),
    };
    let mut bytes = vec![Colour::Plain; text.len()];
    for (span, colour) in spans {
        bytes.get_mut(span).unwrap_or_default().fill(colour);
    }
    let units = |(at, c): (usize, char)| std::iter::repeat_n(char::from(bytes[at] as u8), c.len_utf16());
    json!({ "paint": text.char_indices().flat_map(units).collect::<String>() })
}

fn grammar(text: &str, formalism: Formalism, is_lexicon: bool) -> Spans {
    use cil_parsing::TokenKind as Kind;
    let colour = |kind| match kind {
        Kind::Comment => Colour::Comment,
        Kind::Keyword => Colour::Keyword,
        Kind::Category => Colour::Category,
        Kind::Word => Colour::Word,
        Kind::Label => Colour::Label,
        Kind::Value => Colour::Plain,
        Kind::Variable => Colour::Variable,
        Kind::Formula => Colour::Formula,
        Kind::Number => Colour::Number,
        Kind::Operator => Colour::Operator,
    };
    crate::grammar::backends::backend(formalism)
        .tokens(formalism, text, is_lexicon)
        .into_iter()
        .map(|(span, kind)| (span, colour(kind)))
        .collect()
}

fn program(text: &str, dialect: Dialect) -> Spans {
    let spelling = |token: &Token| &text[token.span.range()];
    let (mut tokens, mut spans) = (Lexer::new(text, &Syntax::new(dialect)).peekable(), Vec::new());
    let (mut before, mut braces) = (".", 0usize);
    while let Some(token) = tokens.next() {
        let after = tokens.peek().map_or("", spelling);
        let is_label = match dialect {
            Dialect::Cil => {
                braces > 0 && after.starts_with('/') && matches!(before, "{" | ",") || before == "!"
            }
            Dialect::Cil85 => matches!(after, "!" | ":="),
            Dialect::Ig => after == "=>",
            Dialect::Prolog => false,
        };
        let colour = match token.kind {
            TokenKind::Comment => Colour::Comment,
            TokenKind::Word if is_label => Colour::Label,
            TokenKind::Word if before == "." => Colour::Category,
            TokenKind::Symbol if matches!(spelling(&token), ":-" | "-->" | "<-" | "?-") => Colour::Keyword,
            TokenKind::Symbol | TokenKind::Punctuation(_) | TokenKind::FullStop => Colour::Operator,
            TokenKind::QuotedAtom | TokenKind::DoubleQuoted | TokenKind::BackQuoted => Colour::Word,
            TokenKind::Variable => Colour::Variable,
            TokenKind::Number => Colour::Number,
            _ => Colour::Plain,
        };
        braces = match token.kind {
            TokenKind::Punctuation(b'{') => braces + 1,
            TokenKind::Punctuation(b'}') => braces.saturating_sub(1),
            TokenKind::FullStop => 0,
            _ => braces,
        };
        if token.kind != TokenKind::Comment {
            before = spelling(&token);
        }
        spans.push((token.span.range(), colour));
    }
    spans
}

/// What stands before a case's sentence is its mark, and a line without a case is a comment.
fn suite(text: &str) -> Spans {
    let source = crate::Source::new("", text);
    let mut spans = vec![(0..text.len(), Colour::Comment)];
    for case in crate::Suite::read(&source).iter().flat_map(|suite| suite.cases()) {
        let line = source.line_span(case.line);
        let mark = source.slice(line).trim_end().len() - case.sentence.len();
        let line = line.range();
        spans.extend([(line.clone(), Colour::Plain), (line.start..line.start + mark, Colour::Number)]);
    }
    spans
}
