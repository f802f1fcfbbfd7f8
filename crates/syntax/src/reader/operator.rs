//! What the reader does after a term, where that term may be the left operand of an operator.
//!
//! This is also where braces turn out to be a record: `{a/1}` is one because a `/` follows its first term,
//! and `{a, b}` is not.

use super::operand::starts_term;
use super::parser::{Context, LABEL_PRIORITY, Operand, Parse, Parser, Pending};
use crate::TokenKind::{self, Punctuation};
use crate::lexer::quoted;
use crate::operators::OperatorsOfName;
use crate::tree::StoredNode;
use crate::{Dialect, Operator, Specifier, Token};

const COMMA: Operator = Operator { priority: 1000, specifier: Specifier::Xfy };
/// Unless it is made an operator, a bar is DEC-10 Prolog's other spelling of `;`.
const BAR: Operator = Operator { priority: 1100, specifier: Specifier::Xfy };

impl Parser<'_> {
    /// Takes an operator after `left` if one fits here. It gives a finished term (postfix) or none (infix).
    #[inline]
    pub(super) fn operator(&mut self, left: Operand) -> Parse<Option<Option<Operand>>> {
        let (name, infix, postfix) = match self.token.kind {
            Punctuation(b',') if !self.context.in_sequence => (Some(","), Some(COMMA), None),
            Punctuation(b'|') if !self.context.in_sequence => match self.syntax.operators.infix("|") {
                None if !self.syntax.strict => (Some(";"), Some(BAR), None),
                declared => (Some("|"), declared, None),
            },
            TokenKind::Word | TokenKind::Symbol | TokenKind::QuotedAtom => {
                if self.ends_first_label(left) {
                    self.stacks.parts.push(left.node);
                    self.shorten_token(1);
                    return self.proceed(Pending::Value(None)).map(Some);
                }
                let [_, infix, postfix] = self.uses_after_term();
                (None, infix, postfix)
            }
            _ => return Ok(None),
        };
        let fits =
            |operator: &Operator| operator.priority <= self.context.max && left.priority <= operator.left();
        let (infix, postfix) = (infix.filter(fits), postfix.filter(fits));
        if infix.is_none() && postfix.is_none() {
            return Ok(None);
        }
        let name = match name {
            Some(name) => self.tree.add_name(name),
            None => self.keep_text(self.token),
        };
        self.advance();
        Ok(Some(match (infix, postfix) {
            (Some(operator), _) if postfix.is_none() || starts_term(self.token) => {
                let grammar_item = match self.tree.name(name) {
                    "-->" => true,
                    name => self.context.grammar_item && matches!(name, "," | ";" | "|" | "->" | "*->"),
                };
                let inner = Context { max: operator.right(), grammar_item, ..self.context };
                self.wait(Pending::Operator(name, operator.priority), left.start, inner);
                self.stacks.parts.push(left.node);
                None
            }
            _ => postfix.map(|Operator { priority, .. }| {
                let node =
                    self.tree.add(StoredNode::Compound(name), &[left.node], self.span_from(left.start));
                Operand { node, priority, start: left.start }
            }),
        }))
    }

    /// Whether `left` is the first thing in braces, and a `/` follows that is not part of `//` or `/\`.
    fn ends_first_label(&self, left: Operand) -> bool {
        matches!(self.pending(), Some(Pending::Curly { may_be_record: true }))
            && left.priority <= LABEL_PRIORITY
            && self.at_slash()
            && (self.spelling(self.token) == "/" || self.operators_of(self.token)[1].is_none())
    }

    /// The uses of the current token, once it is parted from what CIL lets touch it: `X?+1`, `X=@p`.
    fn uses_after_term(&mut self) -> OperatorsOfName {
        let uses = self.operators_of(self.token);
        if uses != [None; 3] || self.syntax.dialect == Dialect::Prolog || self.token.kind != TokenKind::Symbol
        {
            return uses;
        }
        let (spelling, operators) = (self.spelling(self.token), &self.syntax.operators);
        if spelling.starts_with('?') && operators.postfix("?").is_some() {
            self.shorten_token(1);
        } else if let Some((before, "" | ".")) = spelling.rsplit_once('@')
            && before != "/"
            && operators.infix(before).is_some()
        {
            self.shorten_token(before.len());
        }
        self.operators_of(self.token)
    }

    pub(super) fn operators_of(&self, token: Token) -> OperatorsOfName {
        match token.kind {
            TokenKind::Word | TokenKind::Symbol => self.syntax.operators.named(self.spelling(token)),
            TokenKind::QuotedAtom => {
                let mut name = String::new();
                quoted::scan(self.spelling(token), self.syntax.strict, |piece| name.push_str(piece));
                if name == "," || name == "|" { [None; 3] } else { self.syntax.operators.named(&name) }
            }
            _ => [None; 3],
        }
    }
}
