//! Cuts TDL into tokens for an editor to colour. The text may be broken.

use cil_parsing::{TokenKind, Tokens};

use super::scanner::{begins_statement, comment_length, is_name_character, quoted_length, token_length};
use super::terms::pattern_length;

pub fn tokens(text: &str) -> Tokens {
    let (mut tokens, mut at) = (Tokens::new(), 0);
    // The brackets that are open, and whether a feature comes next.
    let (mut open, mut wants_feature) = (Vec::new(), false);
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        let line = || rest.find('\n').unwrap_or(rest.len());
        let (length, kind) = match first {
            _ if first.is_whitespace() => (first.len_utf8(), None),
            ';' => (line(), Some(TokenKind::Comment)),
            '#' if rest.starts_with("#|") => {
                (comment_length(rest).unwrap_or(rest.len()), Some(TokenKind::Comment))
            }
            '"' if rest.starts_with("\"\"\"") => {
                (quoted_length(rest, "\"\"\"", "\"\"\"").unwrap_or(rest.len()), Some(TokenKind::Comment))
            }
            '"' | '\'' => (token_length(rest), Some(TokenKind::Word)),
            '^' => (pattern_length(rest).unwrap_or(1), Some(TokenKind::Formula)),
            '#' => (token_length(rest), Some(TokenKind::Variable)),
            '%' => (
                rest[..line()].rfind(')').map_or(token_length(rest), |end| end + 1),
                Some(TokenKind::Formula),
            ),
            ':' if rest[1..].starts_with(['=', '+', '<']) => (2, Some(TokenKind::Operator)),
            ':' => (token_length(rest), Some(TokenKind::Keyword)),
            _ if !is_name_character(first) => (first.len_utf8(), Some(TokenKind::Operator)),
            _ if begins_statement(rest) => (token_length(rest), Some(TokenKind::Category)),
            _ => (token_length(rest), Some(if wants_feature { TokenKind::Label } else { TokenKind::Value })),
        };
        match first {
            _ if kind == Some(TokenKind::Category) => open.clear(),
            '[' | '<' => open.push(first),
            ']' | '>' => _ = open.pop(),
            _ => {}
        }
        if let Some(kind) = kind {
            if kind != TokenKind::Comment {
                wants_feature = open.last() == Some(&'[') && matches!(first, '[' | ',' | '.');
            }
            tokens.push((at..at + length, kind));
        }
        at += length;
    }
    tokens
}
