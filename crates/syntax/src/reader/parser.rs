//! The state and the main loop of the reader, and the handling of brackets.
//!
//! A term that still lacks a part is a [`Frame`] on a stack. After `f(a, [b` there are two: one for the
//! arguments of `f`, and one for the items of the list. Each finished term is handed to the top frame, which
//! then either waits for another part or is finished too.

use crate::lexer::quoted;
use crate::tree::StoredNode;
use crate::{Lexer, NodeId, Span, Syntax, SyntaxError, Token, TokenKind, Tree};

pub(super) type Parse<T> = Result<T, Box<SyntaxError>>;

pub(super) const MAX_PRIORITY: u16 = 1200;
pub(super) const ARGUMENT_PRIORITY: u16 = 999;
/// A label binds tighter than the `/` after it.
pub(super) const LABEL_PRIORITY: u16 = 399;

/// What the place of a term allows.
#[derive(Clone, Copy, Debug)]
pub(super) struct Context {
    pub max: u16,
    /// A comma or a bar ends the term, and is no operator.
    pub in_sequence: bool,
    /// The term is an item of a grammar rule's body.
    pub grammar_item: bool,
}

impl Context {
    pub const TERM: Self = Self { max: MAX_PRIORITY, in_sequence: false, grammar_item: false };

    pub const fn item(max: u16) -> Self {
        Self { max, in_sequence: true, grammar_item: false }
    }
}

/// A term that has begun and waits for a part.
#[derive(Clone, Copy, Debug)]
pub(super) enum Pending {
    /// A prefix or infix operator, by name and priority.
    Operator(Span, u16),
    Arguments(Span),
    Parentheses,
    Items,
    Tail,
    Curly {
        may_be_record: bool,
    },
    Label(Option<Span>),
    Value(Option<Span>),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Frame {
    pub pending: Pending,
    /// Where the pending term starts.
    pub start: u32,
    /// The token that began the wait: the operator or the opening bracket.
    pub opener: Span,
    /// Where its finished parts start on the stack of parts.
    pub base: usize,
    pub outer: Context,
}

/// A finished term, which an operator may yet take as its left operand.
#[derive(Clone, Copy, Debug)]
pub(super) struct Operand {
    pub node: NodeId,
    pub priority: u16,
    pub start: u32,
}

/// Working memory that outlives a clause.
#[derive(Debug, Default)]
pub(super) struct Stacks {
    pub frames: Vec<Frame>,
    pub parts: Vec<NodeId>,
}

pub(super) struct Parser<'p> {
    pub text: &'p str,
    pub syntax: &'p Syntax,
    pub tree: &'p mut Tree,
    pub stacks: &'p mut Stacks,
    pub lexer: Lexer<'p>,
    /// The first token not yet taken.
    pub token: Token,
    /// The last token taken.
    pub previous: Token,
    pub context: Context,
    /// The error is a missing full stop, so the next clause starts at `token`.
    pub stop_is_missing: bool,
}

impl<'p> Parser<'p> {
    pub fn new(
        text: &'p str,
        at: usize,
        syntax: &'p Syntax,
        tree: &'p mut Tree,
        stacks: &'p mut Stacks,
    ) -> Self {
        stacks.frames.clear();
        stacks.parts.clear();
        let mut lexer = Lexer::new(text, syntax);
        lexer.at = at;
        let previous = Token { kind: TokenKind::FullStop, span: Span::new(at, at) };
        let token = lexer.next_significant();
        Self {
            text,
            syntax,
            tree,
            stacks,
            lexer,
            token,
            previous,
            context: Context::TERM,
            stop_is_missing: false,
        }
    }

    /// Reads a term up to its full stop, or returns false if there is no token.
    pub fn clause(&mut self, needs_stop: bool) -> Parse<bool> {
        if self.token.kind == TokenKind::End {
            return Ok(false);
        }
        let mut finished = None;
        loop {
            finished = match finished {
                None => self.operand()?,
                Some(left) => match (self.operator(left)?, self.stacks.frames.last()) {
                    (Some(next), _) => next,
                    (None, Some(&frame)) => self.resume(frame, left)?,
                    (None, None) => {
                        return match self.token.kind {
                            TokenKind::FullStop => Ok(true),
                            TokenKind::End if !needs_stop => Ok(true),
                            _ => Err(self.unexpected_after_term("a full stop")),
                        };
                    }
                },
            }
        }
    }

    /// Gives a finished part to the term that waits for it. Returns that term if it is now whole.
    fn resume(&mut self, frame: Frame, part: Operand) -> Parse<Option<Operand>> {
        use TokenKind::Punctuation;
        self.stacks.parts.push(part.node);
        let kind = match (frame.pending, self.token.kind) {
            (Pending::Operator(name, priority), _) => {
                return Ok(Some(Operand { priority, ..self.finish(frame, StoredNode::Compound(name)) }));
            }
            (Pending::Parentheses, Punctuation(b')')) => {
                self.advance();
                self.tree.mark_parenthesised(part.node);
                self.leave(frame);
                return Ok(Some(Operand { node: part.node, priority: 0, start: frame.start }));
            }
            (Pending::Arguments(_) | Pending::Items, Punctuation(b',')) => {
                return self.proceed(frame.pending);
            }
            (Pending::Items, Punctuation(b'|')) => return self.proceed(Pending::Tail),
            (Pending::Value(sort), Punctuation(b',')) => return self.proceed(Pending::Label(sort)),
            (Pending::Label(sort), _) if self.at_slash() => {
                self.shorten_token(1);
                return self.proceed(Pending::Value(sort));
            }
            (Pending::Arguments(name), Punctuation(b')')) => StoredNode::Compound(name),
            (Pending::Items, Punctuation(b']')) => StoredNode::List { has_tail: false },
            (Pending::Tail, Punctuation(b']')) => StoredNode::List { has_tail: true },
            (Pending::Curly { .. }, Punctuation(b'}')) => StoredNode::Compound(self.tree.add_name("{}")),
            (Pending::Value(sort), Punctuation(b'}')) => StoredNode::Record(sort),
            _ => return Err(self.unclosed(frame, part)),
        };
        self.advance();
        Ok(Some(self.finish(frame, kind)))
    }

    /// Takes a separator, and waits for the next part of the innermost bracket.
    pub fn proceed(&mut self, pending: Pending) -> Parse<Option<Operand>> {
        self.advance();
        self.context = self.context_of(pending);
        if let Some(frame) = self.stacks.frames.last_mut() {
            frame.pending = pending;
        }
        Ok(None)
    }

    /// Takes an opening bracket, and waits for the first part inside it.
    pub fn open(&mut self, pending: Pending, start: u32) -> Parse<Option<Operand>> {
        self.advance();
        self.wait(pending, start, self.context_of(pending));
        Ok(None)
    }

    pub fn wait(&mut self, pending: Pending, start: u32, inner: Context) {
        let (opener, base) = (self.previous.span, self.stacks.parts.len());
        self.stacks.frames.push(Frame { pending, start, opener, base, outer: self.context });
        self.context = inner;
    }

    fn context_of(&self, pending: Pending) -> Context {
        match pending {
            Pending::Parentheses => Context { grammar_item: self.context.grammar_item, ..Context::TERM },
            Pending::Curly { .. } | Pending::Operator(..) => Context::TERM,
            Pending::Label(_) => Context::item(LABEL_PRIORITY),
            Pending::Value(_) => Context::item(ARGUMENT_PRIORITY),
            _ => Context::item(if self.syntax.strict { ARGUMENT_PRIORITY } else { MAX_PRIORITY }),
        }
    }

    fn finish(&mut self, frame: Frame, kind: StoredNode) -> Operand {
        let node = self.tree.add(kind, &self.stacks.parts[frame.base..], self.span_from(frame.start));
        self.leave(frame);
        Operand { node, priority: 0, start: frame.start }
    }

    fn leave(&mut self, frame: Frame) {
        self.stacks.parts.truncate(frame.base);
        self.stacks.frames.pop();
        self.context = frame.outer;
    }

    pub fn pending(&self) -> Option<Pending> {
        self.stacks.frames.last().map(|frame| frame.pending)
    }

    #[inline]
    pub fn advance(&mut self) {
        self.previous = self.token;
        self.token = self.lexer.next_significant();
    }

    /// Cuts the current token short; the rest of it is read again.
    pub fn shorten_token(&mut self, length: usize) {
        self.token.span.end = self.token.span.start + length as u32;
        self.lexer.at = self.token.span.end as usize;
    }

    pub fn spelling(&self, token: Token) -> &'p str {
        &self.text[token.span.range()]
    }

    pub fn span_from(&self, start: u32) -> Span {
        Span { start, end: self.previous.span.end }
    }

    pub fn at_slash(&self) -> bool {
        self.token.kind == TokenKind::Symbol && self.spelling(self.token).starts_with('/')
    }

    /// Whether the current token is this bracket, with no layout before it.
    pub fn touches(&self, bracket: u8) -> bool {
        self.token.kind == TokenKind::Punctuation(bracket) && self.token.span.start == self.previous.span.end
    }

    /// Keeps the text that a token stands for in the tree.
    pub fn keep_text(&mut self, token: Token) -> Span {
        let spelling = self.spelling(token);
        if !matches!(token.kind, TokenKind::QuotedAtom | TokenKind::DoubleQuoted | TokenKind::BackQuoted) {
            return self.tree.add_name(spelling);
        }
        let names = &mut self.tree.names;
        let start = names.len();
        quoted::scan(spelling, self.syntax.strict, |piece| names.push_str(piece));
        Span::new(start, names.len())
    }
}
