//! Writes a compound with its operator, so that `-(a, b)` comes out as `a-b`.
//!
//! Most of the work is to add just the parentheses and spaces without which the text would read as another
//! term: `1-(2-3)`, `-(1)` for the compound, and `a- -1`.

use cil_syntax::{Operator, chars};
use cil_terms::{Atom, Cell, Compound, Functor};

use super::{Context, NEGATED, Task, Writer};
use crate::arith::Number;

impl Writer<'_> {
    /// Whether an atom must be parenthesised to be an operand. CIL's `!` need not be where it is a goal.
    pub(super) fn needs_parentheses(&self, name: Atom, context: Context) -> bool {
        let is_exempt = name == Atom::COMMA || (name == Atom::CUT && context.priority >= NEGATED);
        context.is_operand && !is_exempt && self.syntax.operators.is_operator(self.store.name(name))
    }

    /// The infix or postfix operator that a compound is written with.
    fn trailing_operator(&self, compound: Compound) -> Option<Operator> {
        let (operators, name) = (&self.syntax.operators, self.store.name(compound.name()));
        let left_is_name = || {
            let left = self.store.resolve(self.store.arg(compound, 0));
            left.is_var() || self.is_named(left)
        };
        match compound.arity() {
            1 if operators.prefix(name).is_none() => operators.postfix(name),
            // `X#T` would read back as a tag.
            2 if compound.name() == Atom::HASH && self.syntax.has_records() && left_is_name() => None,
            2 => operators.infix(name),
            _ => None,
        }
    }

    /// Writes a compound with its operator, if it has one.
    pub(super) fn operation(&mut self, compound: Compound, context: Context) -> bool {
        let (name, first) = (compound.name(), self.store.arg(compound, 0));
        let trailing = self.trailing_operator(compound);
        let prefix = || self.syntax.operators.prefix(self.store.name(name)).filter(|_| compound.arity() == 1);
        let Some(operator) = trailing.or_else(prefix) else { return false };
        if operator.priority > context.priority {
            self.parenthesise();
        }
        let last = Task::Term(
            self.store.arg(compound, compound.arity() - 1),
            context.inside(operator.right(), true),
        );
        match (trailing, compound.arity()) {
            (None, _) => {
                self.atom(name);
                self.prefix_end = self.text.len();
                if name == Atom::MINUS && self.could_take_sign(first) {
                    self.parenthesise();
                    self.tasks.push(Task::Term(first, context.inside(1200, false)));
                } else {
                    self.tasks.push(last);
                }
                return true;
            }
            (_, 1) => self.tasks.push(Task::Postfix(name)),
            _ => self.tasks.extend([last, Task::Infix(name)]),
        }
        let priority = operator.left() - u16::from(self.would_capture(first, operator));
        self.tasks.push(Task::Term(first, context.inside(priority, true)));
        true
    }

    pub(super) fn infix(&mut self, name: Atom) {
        let spelling = self.store.name(name);
        let is_loose = self.options.spaced && matches!(name, Atom::NECK | Atom::RULE | Atom::ARROW);
        match name {
            Atom::COMMA => self.comma(),
            Atom::BAR => self.text.push_str(" | "),
            _ if is_loose || spelling.starts_with(chars::is_alphanumeric) => {
                if self.options.spaced || !self.text.ends_with([')', ']', '}']) {
                    self.text.push(' ');
                }
                self.atom(name);
                self.text.push(' ');
            }
            _ => self.atom(name),
        }
    }

    /// Whether a left operand of the operator's own priority would take the operator into its right side.
    fn would_capture(&self, left: Cell, operator: Operator) -> bool {
        self.store.as_compound(left).filter(|_| operator.left() == operator.priority).is_some_and(|inner| {
            let (operators, name) = (&self.syntax.operators, self.store.name(inner.name()));
            let inner = if inner.arity() == 1 { operators.prefix(name) } else { operators.infix(name) };
            inner.is_some_and(|inner| inner.right() == operator.priority)
        })
    }

    /// A term, its left operand, that one's left operand and so on, as far as no parenthesis comes between.
    fn left_spine(&self, term: Cell, priority: u16) -> impl Iterator<Item = Cell> {
        let spine = std::iter::successors(Some((term, priority)), |&(term, priority)| {
            let compound = self.store.as_compound(term).filter(|_| !self.is_named(term))?;
            let operator =
                self.trailing_operator(compound).filter(|operator| operator.priority <= priority)?;
            Some((self.store.arg(compound, 0), operator.left()))
        });
        spine.map(|(term, _)| term)
    }

    /// Whether a term is of a kind that can start with a digit, which a `-` before it would make negative.
    fn could_take_sign(&self, term: Cell) -> bool {
        match self.store.as_compound(term) {
            Some(compound) if self.is_named(term) || compound.functor == Functor::LIST => false,
            Some(compound) => self.trailing_operator(compound).is_some(),
            None => Number::of(self.store, term).is_some_and(|number| !number.to_string().starts_with('-')),
        }
    }

    pub(super) fn would_read_as_record(&self, content: Cell) -> bool {
        self.options.quoted
            && self.syntax.has_records()
            && self.left_spine(content, 1200).any(|term| self.store.matches::<2>(term, Atom::SLASH).is_some())
    }
}
