//! The instructions for `is/2` and the arithmetic comparisons. They compute with small integers and floats
//! themselves, and leave everything else to `arith`.

use cil_terms::{Cell, Functor, Tag};

use super::{Orders, Otherwise};
use crate::arith::{FUNCTIONS, Failure, Function, Number, SLOW_BYTES, compute_in_place, within_budget};
use crate::machine::cpu::{Cpu, Flow, Instruction};
use crate::machine::operands::{Destination, Term, X};
use crate::{Engine, Error, Outcome, Result};

/// The functions that have an instruction of their own. Its parameter `OPERATION` is their place here,
/// or the length of this list for any other.
pub const IN_LINE: [(&str, usize); 16] = [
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
    ("/", 2),
    ("min", 2),
    ("max", 2),
    ("xor", 2),
    ("-", 1),
    ("abs", 1),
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
        11 => a.min(b),
        12 => a.max(b),
        13 => a ^ b | TAG,
        14 => (2 * TAG).checked_sub(a)?,
        15 if x >= 0 => a,
        15 => (2 * TAG).checked_sub(a)?,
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
        match OPERATION {
            0..=2 | 10 => cpu.sequel::<ComputeFloats<OPERATION>>(),
            _ => cpu.outside(compute),
        }
    }
}

/// The values of two dereferenced numbers, if one is a float and the other is exactly one.
#[inline(always)]
fn floats(cpu: &mut Cpu, a: Cell, b: Cell) -> Option<(f64, f64)> {
    let mut value = |term: Cell| match term.as_int() {
        Some(integer) => (integer.unsigned_abs() >> f64::MANTISSA_DIGITS == 0).then_some(integer as f64),
        None => (term.is(Tag::Boxed) && *cpu.at(term.bits() & !7) == Cell::FLOAT_HEADER)
            .then(|| f64::from_bits(cpu.at((term.bits() & !7) + 8).bits())),
    };
    Some((value(a)?, value(b)?)).filter(|_| a.is(Tag::Boxed) || b.is(Tag::Boxed))
}

/// The rest of [`Compute`] for the four operations on floats.
#[derive(Clone, Copy, Default)]
struct ComputeFloats<const OPERATION: usize>;

impl<const OPERATION: usize> Instruction for ComputeFloats<OPERATION> {
    #[inline(always)]
    fn run(&self, cpu: &mut Cpu) -> Flow {
        let ((a, b), to) = (cpu.machine().operands[0], X(cpu.machine().result));
        let result = floats(cpu, a, b).map(|(a, b)| [a + b, a - b, a * b, a / b][OPERATION.min(3)]);
        let Some(result) = result.filter(|result| result.is_normal()) else { return cpu.outside(compute) };
        to.set(cpu, Cell::from_bits(cpu.h + Tag::Boxed as u64));
        cpu.push(Cell::FLOAT_HEADER);
        cpu.push(Cell::from_bits(result.to_bits()));
        cpu.next()
    }
}

fn compute(engine: &mut Engine) -> Outcome {
    let ((a, b), (name, function, _)) =
        (engine.machine.operands[0], FUNCTIONS[engine.machine.detail as usize]);
    if let Function::Binary(_) = function
        && let Some(value) = compute_in_place(&mut engine.store, name, a, b)
    {
        engine.machine.x[engine.machine.result as usize] = value;
        return Ok(true);
    }
    let context = if (name, function.arity()) == ("+", 1) { ("is", 2) } else { (name, function.arity()) };
    let computed = match function {
        Function::Constant(value) => Ok(value()),
        Function::Unary(function) => function(engine.operand(a, context)?),
        Function::Binary(function) => function(engine.operand(a, context)?, engine.operand(b, context)?),
        Function::Lengthy(function) => {
            let operands = (engine.operand(a, context)?, engine.operand(b, context)?);
            within_budget(function, operands, || engine.limits.check())?
        }
    };
    let number = computed.map_err(|error| {
        let formal = error.formal(&mut engine.store);
        engine.arithmetic_error(Error::formal(formal), context)
    })?;
    if number.big_bytes() >= SLOW_BYTES
        || a.is(Tag::Boxed) && size_of_val(engine.store.boxed(a)) >= SLOW_BYTES
    {
        engine.limits.check()?;
    }
    engine.machine.x[engine.machine.result as usize] = number.to_cell(&mut engine.store);
    Ok(true)
}

impl Engine {
    /// The value of an expression, within the limits of time and memory.
    #[inline]
    pub(crate) fn evaluate(&mut self, term: Cell) -> Result<Number> {
        let Engine { evaluator, store, limits, .. } = self;
        evaluator.evaluate(store, term, |bytes| limits.allow(bytes)).map_err(|failure| match failure {
            Failure::Formal(formal) => Error::formal(formal),
            Failure::Budget(error) => error,
        })
    }

    #[inline]
    fn operand(&mut self, term: Cell, context: (&str, usize)) -> Result<Number> {
        self.evaluate(term).map_err(|error| self.arithmetic_error(error, context))
    }

    #[cold]
    fn arithmetic_error(&mut self, error: Error, (name, arity): (&str, usize)) -> Error {
        error.in_predicate(Functor::new(self.store.atom(name), arity))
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
    if let (Some(a), Some(b)) = (engine.store.as_float(a), engine.store.as_float(b)) {
        return engine.branch_on(a.partial_cmp(&b));
    }
    let order = engine.operand(a, context)?.compare(&engine.operand(b, context)?);
    engine.branch_on(order)
}
