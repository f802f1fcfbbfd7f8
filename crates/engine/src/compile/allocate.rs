//! Register allocation: gives each variable of a clause a register, a slot of the frame, or both, in one
//! scan.
//!
//! A variable takes the register in which a call will want it, if that is free. The collector is told which
//! of the first 64 slots are live; any further slot gets a new variable on entry, and is only ever unified.

use cil_terms::Cell;
use rustc_hash::FxHashMap;

use super::ir::{Action, Allocated, Operand, Operation, Program, Value, Variable};
use super::lifetimes::{self, Lifetimes, Time};
use super::moves;
use crate::machine::instructions::Allocate;
use crate::machine::{REGISTERS, STRETCH, Site};

/// For a value that is dropped, or used at once.
const SCRATCH: u32 = REGISTERS as u32 - 1;
/// How many registers can be live where the machine pauses.
const TRACKED_REGISTERS: usize = 64;

pub fn allocate(program: &Program) -> Allocated {
    let (allocated, registers) = Allocator::run(program, false);
    if registers <= TRACKED_REGISTERS { allocated } else { Allocator::run(program, true).0 }
}

struct Allocator {
    lifetimes: Lifetimes,
    registers: Vec<Option<u32>>,
    slots: Vec<Option<u32>>,
    /// For each register, the last use of what it holds.
    busy_until: Vec<Option<Time>>,
    /// The first register that no call of the clause passes an argument in.
    first_spare: usize,
    operations: Vec<Operation<Operand, u32>>,
}

impl Allocator {
    /// The allocated program, and how many registers it needs.
    fn run(program: &Program, is_crowded: bool) -> (Allocated, usize) {
        let lifetimes = lifetimes::find(program, is_crowded);
        let mut count = 0;
        let number = |lifetime: &lifetimes::Lifetime| {
            count += u32::from(lifetime.is_permanent);
            lifetime.is_permanent.then(|| count - 1)
        };
        let slots = lifetimes.variables.iter().map(number).collect();
        let calls =
            program.operations.iter().filter(|op| matches!(op.action, Action::Call(_) | Action::Execute(_)));
        let first_spare = 1 + calls.map(|call| call.inputs.len()).fold(program.arity, usize::max);
        let mut allocator = Allocator {
            lifetimes,
            registers: vec![None; program.variables],
            slots,
            busy_until: vec![None; first_spare],
            first_spare,
            operations: Vec::new(),
        };
        let returns = |op: &Operation<_, _>| matches!(op.action, Action::Call(_) | Action::Branch(_));
        let slots = (count > 0 || program.operations.iter().any(returns)).then_some(count);
        allocator.enter(program.arity, slots);
        for (index, operation) in program.operations.iter().enumerate() {
            allocator.operation(index, operation);
            if !is_crowded && allocator.busy_until.len() > TRACKED_REGISTERS {
                break;
            }
        }
        (Allocated { slots, operations: with_reserves(allocator.operations) }, allocator.busy_until.len())
    }

    fn emit(&mut self, action: Action, inputs: Vec<Operand>, output: Option<u32>) {
        self.operations.push(Operation { action, inputs, output });
    }

    fn enter(&mut self, arity: usize, slots: Option<u32>) {
        for argument in 0..=arity {
            self.registers[argument] = Some(argument as u32);
            self.busy_until[argument] = self.lifetimes.variables[argument].last_near;
        }
        let Some(slots) = slots else { return };
        if slots as usize > STRETCH {
            self.emit(Action::Reserve(slots), Vec::new(), None);
        }
        let saved: Vec<_> =
            (0..=arity as u32).filter(|&x| self.slots[x as usize].is_some()).map(Operand::X).collect();
        self.emit(Action::Allocate(slots), saved.iter().copied().take(Allocate::MOST_SAVED).collect(), None);
        for (slot, &register) in saved.iter().enumerate().skip(Allocate::MOST_SAVED) {
            self.emit(Action::Save(slot as u32), vec![register], None);
        }
        for far in Site::TRACKED.max(saved.len()) as u32..slots {
            self.emit(Action::Put, vec![Operand::NewY(far)], Some(SCRATCH));
        }
    }

    /// A register for a variable that is set at this time, or the scratch one if nothing near uses it.
    fn take_register(&mut self, variable: Variable, now: Time) -> u32 {
        let lifetime = self.lifetimes.variables[variable];
        if lifetime.last_near.is_none() {
            return SCRATCH;
        }
        let is_free = |&register: &usize| self.busy_until[register].is_none_or(|until| until < now);
        let wanted = lifetime.wanted_in.map(|register| register as usize).filter(is_free);
        let register =
            wanted.or_else(|| (self.first_spare..self.busy_until.len()).find(is_free)).unwrap_or_else(|| {
                self.busy_until.push(None);
                self.busy_until.len() - 1
            });
        self.busy_until[register] = lifetime.last_near;
        self.registers[variable] = Some(register as u32);
        register as u32
    }

    /// The operand for an input. A new variable without a slot goes to `register` if that is given.
    fn input(&mut self, value: Value, now: Time, register: Option<u32>) -> Operand {
        match value {
            Value::Constant(cell) => Operand::K(cell),
            Value::Old(variable) => {
                let is_near = self.lifetimes.variables[variable].chunk == self.lifetimes.chunks[now.0];
                let near = self.registers[variable].filter(|_| is_near).map(Operand::X);
                near.or(self.slots[variable].map(Operand::Y)).expect("a variable that is used has a place")
            }
            Value::New(variable) => match self.slots[variable] {
                Some(far) if far as usize >= Site::TRACKED => Operand::Y(far),
                Some(slot) => Operand::NewY(slot),
                None => {
                    let register = register.unwrap_or_else(|| self.take_register(variable, now));
                    self.registers[variable] = Some(register);
                    Operand::NewX(register)
                }
            },
        }
    }

    fn operation(&mut self, index: usize, operation: &Operation<Value, Variable>) {
        let Operation { action, ref inputs, output } = *operation;
        if let Action::Call(_) | Action::Execute(_) = action {
            self.pass_arguments(index, inputs);
            return self.emit(action, vec![Operand::K(Cell::int(inputs.len() as i64))], None);
        }
        let operand = |(position, &value)| self.input(value, (index, position), None);
        let mut operands: Vec<Operand> = inputs.iter().enumerate().map(operand).collect();
        if matches!(action, Action::Get(..) | Action::Functor | Action::Load(_) | Action::SoftCut)
            && !matches!(operands[0], Operand::X(_))
        {
            self.emit(Action::Put, vec![operands[0]], Some(SCRATCH));
            operands[0] = Operand::X(SCRATCH);
        }
        let Some(variable) = output else {
            return self.emit(action, operands, matches!(action, Action::Put).then_some(SCRATCH));
        };
        let (register, slot) = (self.take_register(variable, (index, inputs.len())), self.slots[variable]);
        match (action, slot) {
            (Action::Mark, None) if register == SCRATCH => {}
            (Action::Mark, Some(slot)) if register == SCRATCH => {
                self.emit(action, vec![Operand::NewY(slot)], None)
            }
            _ => {
                self.emit(action, operands, Some(register));
                match slot {
                    Some(far) if far as usize >= Site::TRACKED && !matches!(action, Action::Mark) => {
                        self.emit(Action::Equal, vec![Operand::Y(far), Operand::X(register)], None);
                    }
                    Some(slot) => self.emit(Action::Save(slot), vec![Operand::X(register)], None),
                    None => {}
                }
            }
        }
    }

    fn pass_arguments(&mut self, index: usize, arguments: &[Value]) {
        let (mut between_registers, mut others) = (Vec::new(), Vec::new());
        for (position, &value) in arguments.iter().enumerate() {
            let to = position as u32 + 1;
            let is_made_here = |variable| arguments[..position].contains(&Value::New(variable));
            match (value, self.input(value, (index, position), Some(to))) {
                (Value::Old(variable), Operand::X(from)) if !is_made_here(variable) => {
                    between_registers.push((from, to))
                }
                (_, operand) => others.push((operand, to)),
            }
        }
        for (operand, to) in moves::order(between_registers, SCRATCH).into_iter().chain(others) {
            self.emit(Action::Put, vec![operand], Some(to));
        }
    }
}

/// Adds a `Reserve` wherever a path may have used up a stretch of memory since its last call.
fn with_reserves(operations: Vec<Operation<Operand, u32>>) -> Vec<Operation<Operand, u32>> {
    let (mut result, mut used) = (Vec::with_capacity(operations.len()), 0);
    let mut at_labels: FxHashMap<usize, usize> = FxHashMap::default();
    for operation in operations {
        match operation.action {
            Action::Target(label) | Action::Alternative(label) => {
                used = used.max(at_labels.remove(&label).unwrap_or(0))
            }
            Action::Call(_) | Action::Execute(_) | Action::Proceed | Action::Fail => used = 0,
            Action::Jump(_) => {}
            _ if used > STRETCH => {
                result.push(Operation { action: Action::Reserve(0), inputs: Vec::new(), output: None });
                used = 0;
            }
            _ => {}
        }
        if let Action::Test(_, Some(label)) | Action::Jump(label) | Action::Branch(label) = operation.action {
            at_labels.entry(label).and_modify(|most| *most = used.max(*most)).or_insert(used);
        }
        used += operation.words();
        result.push(operation);
    }
    result
}
