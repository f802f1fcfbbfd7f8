//! The instructions that unify an argument with a record that is written in a clause.
//!
//! They do what `Store::unify` would, but in the usual cases they never build the clause's record: they read
//! its fields from the argument, which is first given any that it lacks.

use cil_terms::{Cell, Header, Shape, Tag};

use super::{BUILDING, Layout};
use crate::machine::cpu::internals;
use crate::machine::cpu::{Cpu, Flow, Instruction};
use crate::machine::operands::{Term, X};
use crate::{Engine, Outcome};

/// The slots that the machine's `fields` mask picks, from the first slot at S.
#[derive(Clone, Copy)]
pub struct ByMask;

impl Layout for ByMask {
    const STRIDE: u64 = 0;

    #[inline(always)]
    fn next(cpu: &mut Cpu, s: &mut u64) -> Cell {
        let mask = cpu.machine().fields;
        cpu.machine().fields = mask & mask.wrapping_sub(1);
        *cpu.at(*s + 8 * u64::from(mask.trailing_zeros()))
    }
}

/// Unifies a register with a record of this sort and shape, whose fields the next instructions give.
#[derive(Clone, Copy)]
pub struct GetRecord(pub X, pub Header);

impl Instruction for GetRecord {
    #[inline(always)]
    fn run(&self, cpu: &mut Cpu) -> Flow {
        let (mut record, wanted) = (self.0.dereferenced(cpu), self.1);
        if record.is_var() {
            let new = Cell::from_bits(cpu.h + Tag::Record as u64);
            cpu.push(wanted.cell());
            cpu.bind(record, new);
            cpu.machine().s = BUILDING;
            return cpu.next();
        }
        if !record.is(Tag::Record) {
            return cpu.fail();
        }
        let found = loop {
            let first = *cpu.at(start(record));
            if !first.is(Tag::Record) {
                break Header::from_cell(first);
            }
            record = first;
        };
        let meet = cpu.tables().sorts.known_meet(found.sort(), wanted.sort());
        match (meet, cpu.tables().cached_join(found.shape(), wanted.shape())) {
            (Some(None), _) => cpu.fail(),
            (Some(Some(sort)), Some(join)) if join.shape != Shape::WIDE => {
                cpu.machine().fields = join.right;
                cpu.machine().s = start(record) + 8;
                if join.shape != found.shape() || sort != found.sort() {
                    cpu.machine().operands[0] =
                        (Header::new(sort, join.shape).cell(), Cell::from_bits(join.left));
                    return cpu.sequel::<Widen>();
                }
                cpu.next()
            }
            _ => {
                cpu.machine().operands[0] = (record, wanted.cell());
                cpu.outside(merge_with_blank)
            }
        }
    }
}

#[inline(always)]
fn start(record: Cell) -> u64 {
    record.bits() - Tag::Record as u64
}

/// The rest of [`GetRecord`]: forwards the record at S to a copy with another header, and new variables
/// for the fields that it lacks.
#[derive(Clone, Copy, Default)]
struct Widen;

impl Instruction for Widen {
    #[inline(always)]
    fn run(&self, cpu: &mut Cpu) -> Flow {
        let (mut from, wider) = (cpu.machine().s - 8, Cell::from_bits(cpu.h + Tag::Record as u64));
        let old = std::mem::replace(cpu.at(from), wider);
        if from < *cpu.internals().boundary() {
            cpu.trail(from, old);
        }
        let (header, kept) = cpu.machine().operands[0];
        cpu.push(header);
        cpu.machine().s = cpu.h;
        // The highest bit marks the end.
        let mut kept = kept.bits() + (kept.bits() | cpu.machine().fields) + 1;
        while kept > 1 {
            from += 8 * (kept & 1);
            let old = *cpu.at(from);
            cpu.push(std::hint::select_unpredictable(kept & 1 == 1, old, Cell::from_bits(cpu.h)));
            kept >>= 1;
        }
        cpu.next()
    }
}

/// Any other case: merges with a record that has a variable in each slot, and reads those.
fn merge_with_blank(engine: &mut Engine) -> Outcome {
    let (record, wanted) = engine.machine.operands[0];
    let (store, shape) = (&mut engine.store, Header::from_cell(wanted).shape());
    let blank = Cell::pointer(Tag::Record, store.heap().len());
    internals(store).heap().push(wanted);
    for _ in 0..store.shape_labels(shape).len() {
        store.var();
    }
    (engine.machine.s, engine.machine.fields) = (start(blank) + 8, u64::MAX);
    Ok(store.unify(record, blank))
}
