//! Instruction selection: picks the instruction for an operation and the kinds of its operands.
//!
//! An instruction is generic over those kinds, so that it never tests them while it runs. The macros here
//! turn a kind that is known only as a value, such as `Operand::X(3)`, into its type.

use cil_terms::{Cell, Header, Tag};

use super::ir::{Operand, Test};
use crate::arith::FUNCTIONS;
use crate::machine::instructions::*;
use crate::machine::operands::{Absent, K, New, Term, X, Y};
use crate::machine::{Assembler, Instruction};

/// Runs the body with a name bound to the typed form of an operand that exists already.
macro_rules! old {
    ($operand:expr, $name:ident => $body:expr) => {
        match $operand {
            Operand::K(cell) => {
                let $name = K(cell);
                $body
            }
            Operand::X(register) => {
                let $name = X(register);
                $body
            }
            Operand::Y(slot) => {
                let $name = Y::slot(slot);
                $body
            }
            new => unreachable!("{new:?} is settled before this use"),
        }
    };
}

/// The same for any operand.
macro_rules! any {
    ($operand:expr, $name:ident => $body:expr) => {
        match $operand {
            Operand::NewX(register) => { let $name = New(X(register)); $body }
            Operand::NewY(slot) => { let $name = New(Y::slot(slot)); $body }
            operand => old!(operand, $name => $body),
        }
    };
}

/// The same for an operand and perhaps a second.
macro_rules! pair {
    ($first:expr, $second:expr, $a:ident, $b:ident => $body:expr) => {
        any!($first, $a => match $second {
            Some(second) => any!(second, $b => $body),
            None => { let $b = Absent; $body }
        })
    };
}

/// Runs the body with a constant bound to a number, which must be one of those listed.
macro_rules! constant {
    ($number:expr, $name:ident: $type:ty = [$($value:literal)*] => $body:expr) => {
        match $number {
            $($value => { const $name: $type = $value; $body })*
            other => unreachable!("no instruction has the parameter {other}"),
        }
    };
}

pub fn register(operand: Operand) -> X {
    match operand {
        Operand::X(register) => X(register),
        other => unreachable!("{other:?} is put in a register before this use"),
    }
}

pub fn get(code: &mut Assembler, tag: Tag, first: Cell, inputs: &[Operand]) {
    let (term, inside) = (register(inputs[0]), &inputs[1..]);
    if tag == Tag::Record {
        code.emit(GetRecord(term, Header::from_cell(first)));
        return unify(code, ByMask, inside);
    }
    match tag {
        Tag::List => any!(inside[0], a => any!(inside[1], b => code.emit(Get(term, Absent, a, b)))),
        _ => pair!(inside[0], inside.get(1).copied(), a, b => code.emit(Get(term, K(first), a, b))),
    }
    unify(code, InRow, inside.get(2..).unwrap_or_default());
}

fn unify(code: &mut Assembler, layout: impl Layout, inside: &[Operand]) {
    for two in inside.chunks(2) {
        pair!(two[0], two.get(1).copied(), a, b => code.emit(Unify(layout, a, b)));
    }
}

pub fn build(code: &mut Assembler, mut words: &[Operand], finish: Finish) {
    fn push(code: &mut Assembler, first: impl Term, two: &[Operand], finish: Option<Finish>) {
        pair!(two[0], two.get(1).copied(), a, b => match finish {
            Some(finish) => code.emit(Then(Push(first, a, b), finish)),
            None => code.emit(Push(first, a, b)),
        });
    }
    while !words.is_empty() {
        let constant = if let [Operand::K(first), _, _, ..] = *words { Some(K(first)) } else { None };
        let rest = &words[usize::from(constant.is_some())..];
        let (two, rest) = rest.split_at(rest.len().min(2));
        let finish = rest.is_empty().then_some(finish);
        match constant {
            Some(first) => push(code, first, two, finish),
            None => push(code, Absent, two, finish),
        }
        words = rest;
    }
}

pub fn equal(code: &mut Assembler, a: Operand, b: Operand) {
    let (a, b) = if let Operand::K(_) = a { (b, a) } else { (a, b) };
    old!(a, a => old!(b, b => code.emit(Equal(a, b))));
}

/// What follows some moves in the same instruction.
pub enum Ending {
    None,
    Call(Call),
    Execute(Execute),
    /// Drops the frame first.
    Leave(Execute),
}

pub fn put(code: &mut Assembler, moves: &[(Operand, X)], ending: Ending) {
    fn before(code: &mut Assembler, moves: &[(Operand, X)], last: impl Instruction) {
        let Some(&(first, to)) = moves.first() else { return code.emit(last) };
        let (second, also_to) = (moves.get(1).map(|second| second.0), moves[moves.len() - 1].1);
        pair!(first, second, a, b => code.emit(Then(Put(a, to, b, also_to), last)));
    }
    match ending {
        Ending::None => before(code, moves, Absent),
        Ending::Call(call) => before(code, moves, call),
        Ending::Execute(execute) => before(code, moves, execute),
        Ending::Leave(execute) => before(code, moves, Then(Deallocate, execute)),
    }
}

pub fn allocate(code: &mut Assembler, slots: u32, saved: &[Operand]) {
    let registers = std::array::from_fn(|slot| saved.get(slot).map_or(X(0), |&operand| register(operand)));
    code.emit(Allocate { slots, count: saved.len() as u32, saved: registers });
}

pub fn cut(code: &mut Assembler, level: Operand, pause: Pause) {
    old!(level, level => code.emit(Cut(level, pause)));
}

pub fn argument(code: &mut Assembler, place: Operand, term: Operand, to: X) {
    old!(place, place => old!(term, term => code.emit(Argument(place, term, to))));
}

pub fn functor(code: &mut Assembler, inputs: &[Operand]) {
    any!(inputs[1], name => any!(inputs[2], arity => code.emit(NameAndArity(register(inputs[0]), name, arity))));
}

pub fn compute(code: &mut Assembler, function: usize, inputs: &[Operand], to: X) {
    let key = (FUNCTIONS[function].0, inputs.len());
    let operation = IN_LINE.iter().position(|&known| known == key).unwrap_or(IN_LINE.len());
    let (second, function) = (inputs.get(1).copied().unwrap_or(Operand::K(Cell::int(0))), function as u32);
    constant!(operation, OPERATION: usize = [0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16] => {
        old!(inputs[0], a => old!(second, b => code.emit(Compute::<OPERATION, _, _> { a, b, to, function })));
    });
}

pub fn test(code: &mut Assembler, test: Test, inputs: &[Operand], otherwise: Otherwise) {
    old!(inputs[0], a => match test {
        Test::Type(types) => code.emit(HasType(a, types, otherwise)),
        Test::Order(orders) => old!(inputs[1], b => code.emit(InOrder(a, b, orders, otherwise))),
        Test::Arithmetic(orders) => constant!(orders.0, ORDERS: u8 = [1 2 3 4 5 6] => {
            old!(inputs[1], b => code.emit(Compare::<ORDERS, _, _>(a, b, otherwise)));
        }),
    });
}
