//! Arithmetic (ISO 9): evaluating a term such as `2 * X + 1`, for `is/2` and the comparisons.
//!
//! The [`Evaluator`] keeps its own stack, so an expression can be of any depth. An expression that is written
//! in a clause is compiled, and comes here only for what the machine's instructions leave.

mod functions;
mod integer;
mod number;

use std::collections::hash_map::Entry;

use cil_terms::{Atom, Cell, Compound, Functor, Store, Tag, View};
use dashu_int::{IBig, UBig};
use rustc_hash::FxHashMap;

pub use functions::{FUNCTIONS, Function, add, divide, multiply, subtract, within_budget};
pub(crate) use integer::MAX_INTEGER_BITS;
pub use number::{ArithError, Computed, Number};

impl Number {
    /// The number that a term is, if it is one.
    #[inline]
    pub fn of(store: &Store, term: Cell) -> Option<Self> {
        match store.view(term) {
            View::Int(value) => Some(Self::Int(value)),
            View::Float(value) => Some(Self::Float(value)),
            View::Big(cell) => Some(store.big_value(cell).into()),
            _ => None,
        }
    }

    #[inline]
    pub fn to_cell(&self, store: &mut Store) -> Cell {
        match self {
            Self::Int(value) => store.integer(*value),
            Self::Float(value) => store.float(*value),
            Self::Big(value) => store.big(value),
        }
    }
}

/// The value of a sum, a difference or a product with a big integer, if it can be had without leaving the heap.
#[inline]
pub fn compute_in_place(store: &mut Store, name: &str, a: Cell, b: Cell) -> Option<Cell> {
    let (a, b) = (store.deref(a), store.deref(b));
    let has_room = |term: Cell| term.is(Tag::Int) || store.boxed(term).len() < integer::MAX_INTEGER_BITS / 64;
    if ![a, b].into_iter().all(|term| store.is_integer(term) && has_room(term)) {
        return None;
    }
    match (name, a.as_int(), b.as_int()) {
        (_, Some(_), Some(_)) => None,
        ("+" | "-", ..) => Some(store.add_integers(a, b, name == "-")),
        ("*", _, Some(factor)) => Some(store.multiply_integer(a, factor)),
        ("*", Some(factor), _) => Some(store.multiply_integer(b, factor)),
        _ => None,
    }
}

impl ArithError {
    /// The first argument of the ISO error term.
    pub fn formal(&self, store: &mut Store) -> Cell {
        match self {
            Self::Type(kind, culprit) => {
                let culprit = culprit.to_cell(store);
                type_error(store, kind, culprit)
            }
            Self::Evaluation(what) => error_about(store, "evaluation_error", what),
            Self::TooLarge => error_about(store, "resource_error", "integer_size"),
        }
    }
}

fn error_about(store: &mut Store, error: &str, what: &str) -> Cell {
    let what = store.atom(what).into();
    store.named(error, &[what])
}

fn type_error(store: &mut Store, kind: &str, culprit: Cell) -> Cell {
    let kind = store.atom(kind).into();
    store.named("type_error", &[kind, culprit])
}

/// The functions whose value changes from call to call: name, arity and help.
pub const CHANGING_FUNCTIONS: &[(&str, usize, &str)] = &[
    ("random", 1, "A random integer from 0 up to, but not including, the argument."),
    ("random_float", 0, "A random float between 0 and 1."),
    ("cputime", 0, "The processor time used so far, in seconds."),
    ("realtime", 0, "The whole seconds since 1970."),
];

/// Work on integers that take fewer bytes than this is over too soon to be worth a look at the clock.
pub const SLOW_BYTES: usize = 4096;

/// Why an expression has no value.
pub enum Failure<E> {
    /// The first argument of an ISO error term.
    Formal(Cell),
    /// What the caller's budget has said.
    Budget(E),
}

enum Step {
    Evaluate(Cell),
    Unary(fn(Number) -> Computed),
    Binary(fn(Number, Number) -> Computed),
    Lengthy(functions::LengthyFunction),
    Random,
    /// Notes the value of a term, which may be met again.
    Remember(Cell),
}

/// What evaluation keeps between calls.
#[derive(Default)]
pub struct Evaluator {
    functions: FxHashMap<Functor, Function>,
    steps: Vec<Step>,
    values: Vec<Number>,
    /// What the big integers of this evaluation take.
    big_bytes: usize,
    pub random: fastrand::Rng,
}

impl Evaluator {
    /// The value of an expression. After each step on very large integers, `budget` is told how many bytes the
    /// numbers in hand take, and can stop the work.
    #[inline]
    pub fn evaluate<E>(
        &mut self,
        store: &mut Store,
        term: Cell,
        budget: impl Fn(usize) -> Result<(), E>,
    ) -> Result<Number, Failure<E>> {
        Number::of(store, term).map_or_else(|| self.evaluate_compound(store, term, budget), Ok)
    }

    fn evaluate_compound<E>(
        &mut self,
        store: &mut Store,
        term: Cell,
        budget: impl Fn(usize) -> Result<(), E>,
    ) -> Result<Number, Failure<E>> {
        self.big_bytes = 0;
        self.steps.clear();
        self.values.clear();
        self.steps.push(Step::Evaluate(term));
        // More steps than cells prove that parts are shared or cyclic; only then are values remembered.
        let mut unshared_steps = store.heap().len().min(1 << 22);
        let mut known: FxHashMap<Cell, Option<Number>> = FxHashMap::default();
        while let Some(step) = self.steps.pop() {
            let value = match step {
                Step::Evaluate(term) => {
                    let term = store.deref(term);
                    unshared_steps = unshared_steps.saturating_sub(1);
                    if let Some(small) = term.as_int() {
                        self.values.push(Number::Int(small));
                        continue;
                    }
                    let is_noted = unshared_steps == 0 && term.is_compound();
                    match is_noted.then(|| known.entry(term)) {
                        _ if term.is_number() => Ok(Number::of(store, term).expect("it is a number")),
                        Some(Entry::Occupied(value)) => match value.get() {
                            Some(value) => Ok(value.clone()),
                            None => return Err(Failure::Formal(type_error(store, "acyclic_term", term))),
                        },
                        new => {
                            if let Some(new) = new {
                                new.or_default();
                                self.steps.push(Step::Remember(term));
                            }
                            self.expand(store, term).map_err(Failure::Formal)?;
                            continue;
                        }
                    }
                }
                Step::Remember(term) => {
                    self.big_bytes += self.values.last().map_or(0, Number::big_bytes);
                    known.insert(term, self.values.last().cloned());
                    continue;
                }
                Step::Unary(function) => function(self.pop()),
                Step::Binary(function) => {
                    let right = self.pop();
                    function(self.pop(), right)
                }
                Step::Lengthy(function) => {
                    let right = self.pop();
                    within_budget(function, (self.pop(), right), || budget(SLOW_BYTES))
                        .map_err(Failure::Budget)?
                }
                Step::Random => {
                    let limit = self.pop();
                    self.random_below(limit)
                }
            };
            let value = value.map_err(|error| Failure::Formal(error.formal(store)))?;
            if let Number::Big(_) = value {
                self.big_bytes += value.big_bytes();
                if self.big_bytes >= SLOW_BYTES {
                    budget(self.big_bytes).map_err(Failure::Budget)?;
                }
            }
            self.values.push(value);
        }
        Ok(self.pop())
    }

    fn pop(&mut self) -> Number {
        let value = self.values.pop().expect("each step finds the values of its arguments");
        self.big_bytes -= value.big_bytes();
        value
    }

    /// For a term that is no number, pushes its value, or the steps that will.
    #[inline(always)]
    fn expand(&mut self, store: &mut Store, term: Cell) -> Result<(), Cell> {
        let compound = match store.view(term) {
            View::Var(_) => return Err(store.atom("instantiation_error").into()),
            View::Atom(name) => Compound { functor: Functor::new(name, 0), first: 0 },
            View::Compound(compound) => compound,
            _ => return Err(type_error(store, "evaluable", term)),
        };
        match self.function(store, compound.functor) {
            Some(Function::Constant(value)) => self.values.push(value()),
            Some(Function::Unary(function)) => self.steps.push(Step::Unary(function)),
            Some(Function::Binary(function)) => self.steps.push(Step::Binary(function)),
            Some(Function::Lengthy(function)) => self.steps.push(Step::Lengthy(function)),
            None => match (store.name(compound.name()), compound.arity()) {
                (".", 2) if store.arg(compound, 1) == Cell::NIL => {
                    self.steps.push(Step::Evaluate(store.arg(compound, 0)));
                    return Ok(());
                }
                ("random", 1) => self.steps.push(Step::Random),
                ("random_float", 0) => {
                    self.values.push(Number::Float(self.random.f64().max(f64::MIN_POSITIVE)))
                }
                ("cputime", 0) => self.values.push(Number::Float(cpu_seconds())),
                ("realtime", 0) => self.values.push(Number::Int(seconds_since_1970() as i64)),
                (_, arity) => {
                    let indicator =
                        store.compound(Atom::SLASH, &[compound.name().into(), Cell::int(arity as i64)]);
                    return Err(type_error(store, "evaluable", indicator));
                }
            },
        }
        self.steps.extend(store.args(compound).iter().rev().map(|&argument| Step::Evaluate(argument)));
        Ok(())
    }

    #[inline]
    fn function(&mut self, store: &mut Store, functor: Functor) -> Option<Function> {
        self.functions.get(&functor).copied().or_else(|| {
            let function = Function::named(store.name(functor.name()), functor.arity())?;
            store.pin(functor.name());
            self.functions.insert(functor, function);
            Some(function)
        })
    }

    fn random_below(&mut self, limit: Number) -> Computed {
        match limit {
            Number::Int(limit) if limit > 0 => Ok(Number::Int(self.random.i64(0..limit))),
            Number::Big(limit) if limit > IBig::ZERO => {
                let mut bytes = vec![0; integer::bits(&limit) / 8 + 16];
                self.random.fill(&mut bytes);
                Ok((IBig::from(UBig::from_le_bytes(&bytes)) % limit).into())
            }
            limit => limit.into_big().and(Err(number::UNDEFINED)),
        }
    }
}

/// The processor time that this process has used.
pub fn cpu_seconds() -> f64 {
    cil_host::clock::processor_time().as_secs_f64()
}

pub fn seconds_since_1970() -> f64 {
    cil_host::clock::since_1970().as_secs_f64()
}
