//! Arithmetic: small integers in line, and all else through `arith`.

use cil_terms::{Cell, Functor, Tag};

use super::{Orders, Otherwise};
use crate::arith::{FUNCTIONS, Function, Number};
use crate::machine::cpu::{Cpu, Flow, Instruction};
use crate::machine::operands::{Place, Term, X};
use crate::{Engine, Error, Outcome, Result};

/// The functions that have an instruction of their own. Its parameter `OPERATION` is their place here,
/// or the length of this list for any other.
pub const IN_LINE: [(&str, usize); 10] = [
    ("+", 2),
    ("-", 2),
    ("*", 2),
    ("//", 2),
    ("mod", 2),
    (">>", 2),
    ("<<", 2),
    ("/\\", 2),
    ("\\/", 2),
    ("+", 1),
];

/// Applies a function of [`IN_LINE`] to two small integers, unless that is an error or needs a big one.
#[inline(always)]
fn apply(operation: usize, a: Cell, b: Cell) -> Option<Cell> {
    const TAG: i64 = Tag::Int as i64;
    let (a, b) = (a.bits() as i64, b.bits() as i64);
    let (x, y) = (a >> 3, b >> 3);
    let tagged = match operation {
        0 => a.checked_add(b - TAG)?,
        1 => a.checked_sub(b - TAG)?,
        2 => x.checked_mul(b - TAG)? | TAG,
        3 if y > 0 => (x / y) << 3 | TAG,
        4 if y > 0 => x.rem_euclid(y) << 3 | TAG,
        5 if (0..64).contains(&y) => a >> y | TAG,
        6 if (0..62).contains(&y) => (a - TAG).checked_mul(1 << y)? | TAG,
        7 => a & b,
        8 => a | b,
        9 => a,
        _ => return None,
    };
    Some(Cell::from_bits(tagged as u64))
}

/// The two operands dereferenced, and whether both are small integers.
#[inline(always)]
fn integers(cpu: &mut Cpu, a: impl Term, b: impl Term) -> (Cell, Cell, bool) {
    let are_small = |a: Cell, b: Cell| Cell::from_bits(a.bits() & b.bits()).is(Tag::Int);
    let (x, y) = (a.get(cpu), b.get(cpu));
    if are_small(x, y) {
        return (x, y, true);
    }
    let (x, y) = (a.dereferenced(cpu), b.dereferenced(cpu));
    (x, y, are_small(x, y))
}

/// Evaluates one or two operands, and puts a function of them in a register.
#[derive(Clone, Copy)]
pub struct Compute<const OPERATION: usize, A, B> {
    pub a: A,
    /// An integer, if the function takes one argument.
    pub b: B,
    pub to: X,
    /// The function's place in [`FUNCTIONS`].
    pub function: u32,
}

impl<const OPERATION: usize, A: Term, B: Term> Instruction for Compute<OPERATION, A, B> {
    #[inline(always)]
    fn run(&self, cpu: &mut Cpu) -> Flow {
        let (a, b, are_small) = integers(cpu, self.a, self.b);
        if are_small && let Some(result) = apply(OPERATION, a, b) {
            self.to.set(cpu, result);
            return cpu.next();
        }
        std::hint::cold_path();
        let machine = cpu.machine();
        (machine.operands[0], machine.detail, machine.result) = ((a, b), self.function, self.to.0);
        cpu.outside(compute)
    }
}

fn compute(engine: &mut Engine) -> Outcome {
    let ((a, b), (name, function, _)) =
        (engine.machine.operands[0], FUNCTIONS[engine.machine.detail as usize]);
    let context = if (name, function.arity()) == ("+", 1) { ("is", 2) } else { (name, function.arity()) };
    let computed = match function {
        Function::Constant(value) => Ok(value()),
        Function::Unary(function) => function(engine.operand(a, context)?),
        Function::Binary(function) => function(engine.operand(a, context)?, engine.operand(b, context)?),
    };
    let number = computed.map_err(|error| {
        let formal = error.formal(&mut engine.store);
        engine.arithmetic_error(formal, context)
    })?;
    engine.machine.x[engine.machine.result as usize] = number.to_cell(&mut engine.store);
    Ok(true)
}

impl Engine {
    #[inline]
    fn operand(&mut self, term: Cell, context: (&str, usize)) -> Result<Number> {
        self.evaluator
            .evaluate(&mut self.store, term)
            .map_err(|formal| self.arithmetic_error(formal, context))
    }

    #[cold]
    fn arithmetic_error(&mut self, formal: Cell, (name, arity): (&str, usize)) -> Error {
        Error::formal(formal).in_predicate(Functor::new(self.store.atom(name), arity))
    }
}

/// Evaluates two operands, and tests that they stand in one of the [`Orders`].
#[derive(Clone, Copy)]
pub struct Compare<const ORDERS: u8, A, B>(pub A, pub B, pub Otherwise);

impl<const ORDERS: u8, A: Term, B: Term> Instruction for Compare<ORDERS, A, B> {
    #[inline(always)]
    fn run(&self, cpu: &mut Cpu) -> Flow {
        let (a, b, are_small) = integers(cpu, self.0, self.1);
        if !are_small {
            std::hint::cold_path();
            return self.2.outside(cpu, (a, b), Orders(ORDERS), compare);
        }
        let (a, b) = (a.bits() as i64, b.bits() as i64);
        self.2.unless([a < b, a == b, a <= b, a > b, a != b, a >= b][ORDERS as usize - 1], cpu)
    }
}

fn compare(engine: &mut Engine) -> Outcome {
    let context = (["<", "=:=", "=<", ">", "=\\=", ">="][engine.machine.detail as usize - 1], 2);
    let (a, b) = engine.machine.operands[0];
    let order = engine.operand(a, context)?.compare(&engine.operand(b, context)?);
    engine.branch_on(order)
}
