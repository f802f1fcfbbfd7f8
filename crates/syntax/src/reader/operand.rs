//! What the reader does where a term must start.
//!
//! A constant or a variable is a term at once. An opening bracket or a prefix operator begins a term that
//! waits for its parts. The hard case is a name such as `-`, which may be an atom, a sign or a prefix
//! operator, depending on what follows it.

use super::parser::{ARGUMENT_PRIORITY, Context, MAX_PRIORITY, Operand, Parse, Parser, Pending};
use crate::TokenKind::{self, Punctuation};
use crate::lexer::number;
use crate::tree::StoredNode;
use crate::{Dialect, Operator, Span, Token};

impl Parser<'_> {
    /// Reads a term that has no parts, or begins one that has and returns `None`.
    pub(super) fn operand(&mut self) -> Parse<Option<Operand>> {
        let token = self.token;
        let start = token.span.start;
        let kind = match token.kind {
            TokenKind::Word | TokenKind::Symbol | TokenKind::QuotedAtom => {
                let name = self.keep_text(token);
                self.advance();
                return self.after_name(name, token);
            }
            Punctuation(b'(') => return self.open(Pending::Parentheses, start),
            Punctuation(b'[') if self.peek().kind == Punctuation(b']') => return self.empty_brackets("[]"),
            Punctuation(b'[') => return self.open(Pending::Items, start),
            Punctuation(b'{') => return self.braces(),
            TokenKind::Variable => self.tree.variable(self.spelling(token), token.span),
            TokenKind::Number => self.number(false)?,
            TokenKind::DoubleQuoted => StoredNode::DoubleQuoted(self.keep_text(token)),
            TokenKind::BackQuoted => StoredNode::BackQuoted(self.keep_text(token)),
            _ => return Err(self.expected_term()),
        };
        self.advance();
        Ok(Some(self.leaf(kind, start)))
    }

    fn leaf(&mut self, kind: StoredNode, start: u32) -> Operand {
        Operand { node: self.tree.add(kind, &[], self.span_from(start)), priority: 0, start }
    }

    fn number(&mut self, negative: bool) -> Parse<StoredNode> {
        let value = number::scan(self.spelling(self.token), self.syntax.strict).0;
        let value = value.ok_or_else(|| self.expected_term())?;
        Ok(self.tree.number(if negative { -value } else { value }))
    }

    fn peek(&self) -> Token {
        self.lexer.clone().next_significant()
    }

    fn empty_brackets(&mut self, name: &str) -> Parse<Option<Operand>> {
        let start = self.token.span.start;
        self.advance();
        self.advance();
        let name = self.tree.add_name(name);
        if self.touches(b'(') {
            return self.open(Pending::Arguments(name), start);
        }
        Ok(Some(self.leaf(StoredNode::Atom(name), start)))
    }

    fn braces(&mut self) -> Parse<Option<Operand>> {
        let (start, first) = (self.token.span.start, self.peek());
        let is_empty = first.kind == Punctuation(b'}');
        let holds_goal = self.context.grammar_item
            && (is_empty || matches!(first.kind, TokenKind::Variable | TokenKind::Number));
        let may_be_record = self.syntax.has_records() && !holds_goal;
        if !is_empty {
            self.open(Pending::Curly { may_be_record }, start)
        } else if may_be_record && !self.text[first.span.end as usize..].starts_with('(') {
            self.record(None, start)
        } else {
            self.empty_brackets("{}")
        }
    }

    /// Reads from a brace that can only open a record.
    fn record(&mut self, sort: Option<Span>, start: u32) -> Parse<Option<Operand>> {
        if self.peek().kind != Punctuation(b'}') {
            return self.open(Pending::Label(sort), start);
        }
        self.advance();
        self.advance();
        Ok(Some(self.leaf(StoredNode::Record(sort), start)))
    }

    fn after_name(&mut self, name: Span, token: Token) -> Parse<Option<Operand>> {
        let start = token.span.start;
        if self.touches(b'(') {
            return self.open(Pending::Arguments(name), start);
        }
        if self.touches(b'{') && self.syntax.has_records() && token.kind != TokenKind::Symbol {
            return self.record(Some(name), start);
        }
        if self.token.kind == TokenKind::Number && self.tree.name(name) == "-" {
            let kind = self.number(true)?;
            self.advance();
            return Ok(Some(self.leaf(kind, start)));
        }
        if starts_term(self.token)
            && let Some(operator) = self.syntax.operators.prefix(self.tree.name(name))
            && !self.is_left_operand(operator)
        {
            return self.prefix(name, operator, start);
        }
        let mut atom = self.leaf(StoredNode::Atom(name), start);
        if token.kind == TokenKind::QuotedAtom {
            self.tree.mark_quoted(atom.node);
        }
        if self.syntax.strict && self.must_be_bracketed(name) {
            if matches!(self.pending(), Some(Pending::Operator(..))) {
                return Err(self.operator_as_operand(token.span));
            }
            atom.priority = MAX_PRIORITY + 1;
        }
        Ok(Some(atom))
    }

    /// ISO 6.3.1.3: an operator is no operand. Declarations such as `dynamic` stay plain atoms.
    fn must_be_bracketed(&self, name: Span) -> bool {
        let (operators, name) = (&self.syntax.operators, self.tree.name(name));
        self.syntax.dialect == Dialect::Prolog
            && operators.is_operator(name)
            && operators.prefix(name).is_none_or(|operator| operator.priority != 1150)
    }

    fn prefix(&mut self, name: Span, operator: Operator, start: u32) -> Parse<Option<Operand>> {
        let outer = self.context;
        let repeats_itself = self.stacks.frames.last().is_some_and(|frame| {
            frame.opener.start == frame.start
                && matches!(frame.pending, Pending::Operator(other, _) if self.tree.name(other) == self.tree.name(name))
                && operator.priority > operator.right()
        });
        if operator.priority > outer.max && (self.syntax.strict || repeats_itself) {
            return Err(self.priority_clash(self.previous));
        }
        let grammar_item = outer.grammar_item && matches!(self.tree.name(name), "\\+" | "not");
        let inner = Context { max: operator.right().min(outer.max), grammar_item, ..outer };
        self.wait(Pending::Operator(name, operator.priority.min(outer.max)), start, inner);
        Ok(None)
    }

    /// Whether the prefix operator just taken is a plain atom before an infix one, as in `table/2`.
    fn is_left_operand(&self, prefix: Operator) -> bool {
        let before_value =
            matches!(self.pending(), Some(Pending::Label(_) | Pending::Curly { may_be_record: true }));
        if before_value && self.at_slash() {
            return true;
        }
        let [also_prefix, infix, _] = self.operators_of(self.token);
        if infix.is_none() {
            return false;
        }
        let room =
            if self.context.in_sequence { self.context.max.min(ARGUMENT_PRIORITY) } else { self.context.max };
        let fits = prefix.priority <= room;
        if also_prefix.is_some() || self.is_functor(self.token) {
            return !fits && prefix.priority > ARGUMENT_PRIORITY;
        }
        let after = self.peek();
        starts_term(after)
            && (self.is_functor(after) || !matches!(self.operators_of(after), [None, Some(_), _]))
    }

    fn is_functor(&self, token: Token) -> bool {
        self.text[token.span.end as usize..].starts_with('(')
    }
}

pub(super) fn starts_term(token: Token) -> bool {
    !matches!(
        token.kind,
        Punctuation(b')' | b']' | b'}' | b',' | b'|') | TokenKind::FullStop | TokenKind::End
    )
}
