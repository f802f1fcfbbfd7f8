//! Shallow backtracking: deciding whether a clause is taken without trying it, and so without a choice point.
//! In `max(X, Y, X) :- X >= Y, !.`, the comparison alone decides if the third argument is unbound. What
//! decides is called the clause's criterion.
//!
//! A head cannot fail, and wakes no goal, if each argument is a new variable, or a constant or a compound of
//! new variables that a switch has found in the call, or else meets a plain unbound variable: an output.
//! Then the body's first test decides alone. Where it fails the clause can be passed over, and where it
//! holds and a cut follows, so can all later clauses.

use cil_terms::{Atom, Cell, Store, Tag, Template};

use super::body::test_of;
use super::ir::Test;
use crate::machine::instructions::{AreInOrder, AreSame, Condition, Guard, IsOfType, Orders, Within};
use crate::machine::operands::{Absent, K, X};
use crate::machine::{Assembler, Ip};

/// Where a call has the value of an operand.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Source {
    Constant(Cell),
    Register(u32),
    Within(u32, i32),
}

pub struct Criterion {
    /// The registers of the outputs.
    outputs: Vec<u32>,
    test: Option<(Test, Vec<Source>)>,
    /// Whether a cut comes right after the head and the test.
    pub commits: bool,
}

fn find(store: &Store, clause: Cell, switched: &[usize]) -> Option<Criterion> {
    let [head, body] = store.matches(clause, Atom::NECK)?;
    let arguments = store.as_compound(head).map_or(&[][..], |head| store.args(head));
    let (mut outputs, mut sources) = (Vec::new(), Vec::<(Cell, Source)>::new());
    for (position, &argument) in arguments.iter().enumerate() {
        let (argument, register, known) = (store.deref(argument), position as u32 + 1, sources.len());
        let mut add = |term: Cell, source| {
            let is_new = term.is_var() && sources.iter().all(|&(other, _)| other != term);
            sources.push((term, source));
            is_new
        };
        let is_sure = match store.as_compound(argument) {
            _ if argument.is_var() => add(argument, Source::Register(register)),
            _ if !switched.contains(&position) => false,
            Some(compound) if compound.arity() <= 64 => (0..compound.arity()).all(|place| {
                let distance = (8 * (compound.first + place)) as i64 - argument.bits() as i64;
                add(store.arg(compound, place), Source::Within(register, distance as i32))
            }),
            _ => !argument.is_pointer(),
        };
        if !is_sure {
            sources.truncate(known);
            outputs.push(register);
        }
    }
    let split = |goals: Cell| store.matches(goals, Atom::COMMA).unwrap_or([goals, Atom::TRUE.into()]);
    let [first, rest] = split(body);
    if first == Atom::CUT.into() {
        return Some(Criterion { outputs, test: None, commits: true });
    }
    let goal = store.as_compound(first)?;
    let test = test_of(goal.functor)?;
    let source = |place| match store.arg(goal, place) {
        constant if !constant.is_pointer() => Some(Source::Constant(constant)),
        term => sources.iter().find(|source| source.0 == term).map(|source| source.1),
    };
    let operands = (0..goal.arity()).map(source).collect::<Option<_>>()?;
    Some(Criterion { outputs, test: Some((test, operands)), commits: split(rest)[0] == Atom::CUT.into() })
}

/// Runs the body with a name bound to the operand for a source.
macro_rules! operand {
    ($source:expr, $name:ident => $body:expr) => {
        match $source {
            Source::Constant(cell) => {
                let $name = K(cell);
                $body
            }
            Source::Register(register) => {
                let $name = X(register);
                $body
            }
            Source::Within(register, distance) => {
                let $name = Within(X(register), distance);
                $body
            }
        }
    };
}

impl Criterion {
    /// The criterion of a stored rule, if it has one that suits a call with these arguments. `switched` lists
    /// the arguments, counted from zero, at which the call is known to have the rule's key.
    pub fn of(store: &mut Store, rule: &Template, call: &[Cell], switched: &[usize]) -> Option<Criterion> {
        let (mark, term) = (store.mark(), store.instantiate(rule));
        let criterion = find(store, term, switched);
        store.undo(mark);
        let is_unbound = |&register: &u32| store.deref(call[register as usize - 1]).is(Tag::Var);
        criterion.filter(|criterion| criterion.outputs.len() <= 2 && criterion.outputs.iter().all(is_unbound))
    }

    /// Whether it holds of every call, so that it needs no instruction.
    pub fn is_certain(&self) -> bool {
        self.outputs.is_empty() && self.test.is_none()
    }

    /// Whether another clause can be passed over wherever this one's test is seen to hold.
    pub fn excludes(&self, other: &Criterion) -> bool {
        let (Some((Test::Arithmetic(own), operands)), Some((Test::Arithmetic(others), same))) =
            (&self.test, &other.test)
        else {
            return false;
        };
        operands == same
            && own.0 & others.0 == 0
            && other.outputs.iter().all(|output| self.outputs.contains(output))
    }

    pub fn emit(&self, code: &mut Assembler, targets: [Ip; 2]) {
        match &self.test {
            None => self.emit_guard(code, Absent, targets),
            Some((Test::Type(types), a)) => {
                operand!(a[0], a => self.emit_guard(code, IsOfType(a, *types), targets))
            }
            Some((test, pair)) => operand!(pair[0], a => operand!(pair[1], b => match *test {
                Test::Order(Orders(orders @ (Orders::EQUAL | Orders::UNEQUAL))) => {
                    self.emit_guard(code, AreSame(a, b, orders == Orders::EQUAL), targets);
                }
                Test::Order(orders) | Test::Arithmetic(orders) => self.emit_guard(code, AreInOrder(a, b, orders), targets),
                Test::Type(_) => {}
            })),
        }
    }

    fn emit_guard(&self, code: &mut Assembler, condition: impl Condition, [if_so, if_not]: [Ip; 2]) {
        let outputs = [0, 1].map(|place| X(self.outputs.get(place).copied().unwrap_or(0)));
        code.emit(Guard { outputs, condition, if_so, if_not });
    }
}
