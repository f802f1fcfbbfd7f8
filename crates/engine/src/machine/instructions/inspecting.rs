//! The instructions for `arg/3` and `functor/3`. They handle the usual cases themselves, and leave the
//! others, with all errors, to the built-in predicates.

use cil_terms::{Atom, Cell, Functor, Tag};

use crate::machine::cpu::{Cpu, Flow, Instruction, keep_rolled};
use crate::machine::operands::{Destination, Term, X};
use crate::{Engine, Outcome};

/// The largest arity of a term that [`NameAndArity`] builds itself.
pub const SKELETON: usize = 32;

/// Puts in a register the argument at a place of a compound.
#[derive(Clone, Copy)]
pub struct Argument<N, T>(pub N, pub T, pub X);

impl<N: Term, T: Term> Instruction for Argument<N, T> {
    #[inline(always)]
    fn run(&self, cpu: &mut Cpu) -> Flow {
        let (place, term) = (self.0.dereferenced(cpu), self.1.dereferenced(cpu));
        if term.is(Tag::Struct) && place.is(Tag::Int) {
            let (start, place) = (term.bits() - Tag::Struct as u64, place.bits() >> 3);
            if place.wrapping_sub(1) < Functor::from_cell(*cpu.at(start)).arity() as u64 {
                let argument = *cpu.at(start + 8 * place);
                self.2.set(cpu, argument);
                return cpu.next();
            }
        }
        std::hint::cold_path();
        (cpu.machine().operands[0], cpu.machine().result) = ((place, term), self.2.0);
        cpu.outside(|engine| {
            let ((place, term), argument) = (engine.machine.operands[0], engine.store.var());
            engine.machine.x[engine.machine.result as usize] = argument;
            engine.aside(Atom::ARG, Engine::ARG, [place, term, argument])
        })
    }
}

/// Relates the term in a register to its name and arity.
#[derive(Clone, Copy)]
pub struct NameAndArity<F, N>(pub X, pub F, pub N);

impl<F: Term, N: Term> Instruction for NameAndArity<F, N> {
    #[inline(always)]
    fn run(&self, cpu: &mut Cpu) -> Flow {
        let term = self.0.dereferenced(cpu);
        let (name, arity) = match term.tag() {
            Tag::Struct => {
                let functor = Functor::from_cell(*cpu.at(term.bits() - Tag::Struct as u64));
                (functor.name().into(), functor.arity())
            }
            Tag::List => (Atom::DOT.into(), 2),
            Tag::Symbol | Tag::Int => (term, 0),
            _ => {
                let (name, arity) = (self.1.dereferenced(cpu), self.2.dereferenced(cpu));
                cpu.machine().operands[..2].copy_from_slice(&[(name, arity), (term, term)]);
                return cpu.sequel::<Skeleton>();
            }
        };
        if self.1.unify(cpu, name) && self.2.unify(cpu, Cell::int(arity as i64)) {
            cpu.next()
        } else {
            cpu.fail()
        }
    }
}

/// The rest of [`NameAndArity`], where the term may be unbound.
#[derive(Clone, Copy, Default)]
struct Skeleton;

impl Instruction for Skeleton {
    #[inline(always)]
    fn run(&self, cpu: &mut Cpu) -> Flow {
        let ((name, arity), (term, _)) = (cpu.machine().operands[0], cpu.machine().operands[1]);
        let (Some(name), Some(arity)) = (name.as_atom(), arity.as_int()) else { return cpu.outside(functor) };
        if !term.is_var() || name == Atom::DOT || !(1..=SKELETON as i64).contains(&arity) {
            return cpu.outside(functor);
        }
        cpu.bind(term, Cell::from_bits(cpu.h + Tag::Struct as u64));
        cpu.push(Functor::new(name, arity as usize).cell());
        for _ in 0..arity {
            keep_rolled();
            cpu.new_variable();
        }
        cpu.next()
    }
}

fn functor(engine: &mut Engine) -> Outcome {
    let ((name, arity), (term, _)) = (engine.machine.operands[0], engine.machine.operands[1]);
    engine.aside(Atom::FUNCTOR, Engine::FUNCTOR, [term, name, arity])
}

impl Engine {
    /// Runs a built-in that leaves no choice point and calls nothing, and keeps the clause's registers.
    fn aside<const N: usize>(&mut self, name: Atom, run: crate::Native, arguments: [Cell; N]) -> Outcome {
        let registers: [Cell; N] = std::array::from_fn(|at| self.machine.x[at + 1]);
        self.set_args(&arguments);
        let outcome = run(self).map_err(|error| error.in_predicate(Functor::new(name, N)));
        self.set_args(&registers);
        outcome
    }
}
