//! A check of compiled code against all that the machine assumes about it, which runs in debug builds.
//!
//! The machine checks no bounds, so a fault of the compiler would corrupt memory. This pass follows every
//! path through a clause's operations, which `emit` then turns into instructions one by one. All jumps go
//! forward, so one scan is enough.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::ir::{Action, Allocated, Label, Operand, Operation};
use crate::machine::{LARGEST_OPERATION, REGISTERS, STRETCH, Site};

#[derive(Debug, PartialEq, Eq)]
pub enum Fault {
    /// A register or a slot does not exist, or is read before it is set.
    BadOperand(Operand),
    /// Something that comes back to the clause finds no frame, or the frame is larger than the room for it.
    BadFrame,
    /// The code takes more memory than the machine keeps free.
    TooLong,
    /// A jump has no target after it, or a path runs past the last operation.
    NoEnd,
}

/// What holds at one place, on every path that leads there.
#[derive(Clone)]
struct State {
    /// The registers and the slots that have been set. The set of slots is as long as the frame.
    registers: FixedBitSet,
    slots: Option<FixedBitSet>,
    /// The most words taken since the last call or request for room.
    words: usize,
    /// The slots that the machine has room for.
    room: usize,
}

pub fn verify(program: &Allocated, arity: usize) -> Result<(), Fault> {
    let mut registers = FixedBitSet::with_capacity(REGISTERS);
    registers.insert_range(..arity + 1);
    // There is no state where no path leads.
    let mut state = Some(State { registers, slots: None, words: 0, room: STRETCH });
    let mut jumps: FxHashMap<Label, State> = FxHashMap::default();
    for operation in &program.operations {
        if let Action::Target(label) | Action::Alternative(label) = operation.action {
            state = state.into_iter().chain(jumps.remove(&label)).reduce(State::meet);
        }
        let Some(current) = &mut state else { continue };
        let words = current.words;
        current.pass(operation)?;
        if let Action::Test(_, Some(label)) | Action::Branch(label) | Action::Jump(label) = operation.action {
            let met = jumps.remove(&label).into_iter().fold(State { words, ..current.clone() }, State::meet);
            jumps.insert(label, met);
        }
        if let Action::Jump(_) | Action::Fail | Action::Execute(_) | Action::Proceed = operation.action {
            state = None;
        }
    }
    require(state.is_none() && jumps.is_empty(), Fault::NoEnd)
}

fn require(holds: bool, fault: Fault) -> Result<(), Fault> {
    if holds { Ok(()) } else { Err(fault) }
}

impl State {
    fn meet(mut self, other: State) -> State {
        self.registers.intersect_with(&other.registers);
        self.slots = self.slots.zip(other.slots).map(|(own, others)| &own & &others);
        State { words: self.words.max(other.words), ..self }
    }

    fn touch(&mut self, operand: Operand) -> Result<(), Fault> {
        let (set, number) = match operand {
            Operand::K(_) => return Ok(()),
            Operand::X(register) | Operand::NewX(register) => (Some(&mut self.registers), register as usize),
            Operand::Y(slot) | Operand::NewY(slot) => (self.slots.as_mut(), slot as usize),
        };
        let is_new = matches!(operand, Operand::NewX(_) | Operand::NewY(_));
        let is_good = set.is_some_and(|set| number < set.len() && (set.put(number) || is_new));
        require(is_good, Fault::BadOperand(operand))
    }

    fn pass(&mut self, operation: &Operation<Operand, u32>) -> Result<(), Fault> {
        operation.inputs.iter().try_for_each(|&input| self.touch(input))?;
        operation.output.into_iter().try_for_each(|register| self.touch(Operand::NewX(register)))?;
        match (operation.action, &operation.inputs[..]) {
            (Action::Reserve(slots), _) => (self.words, self.room) = (0, STRETCH.max(slots as usize)),
            (Action::Allocate(slots), saved) => {
                require(slots as usize <= self.room, Fault::BadFrame)?;
                self.slots = Some(FixedBitSet::with_capacity(slots as usize));
                (0..saved.len() as u32).try_for_each(|slot| self.touch(Operand::NewY(slot)))?;
            }
            (Action::Save(slot), _) => self.touch(Operand::NewY(slot))?,
            (Action::Call(_) | Action::Execute(_), &[Operand::K(arity)]) => {
                (1..=arity.index() as u32).try_for_each(|register| self.touch(Operand::X(register)))?;
                self.words = 0;
            }
            // These take nothing.
            (
                Action::Target(_) | Action::Alternative(_) | Action::Jump(_) | Action::Proceed | Action::Fail,
                _,
            ) => {}
            _ => self.words += operation.words(),
        }
        if let Action::Call(_) | Action::Alternative(_) = operation.action {
            // Other code has run. The collector takes every slot that a site does not track to be set.
            self.registers.clear();
            let is_whole = |slots: &FixedBitSet| slots.zeroes().all(|slot| slot < Site::TRACKED);
            require(self.slots.as_ref().is_some_and(is_whole), Fault::BadFrame)?;
        }
        require(self.words <= STRETCH + LARGEST_OPERATION, Fault::TooLong)
    }
}

#[cfg(test)]
mod tests {
    use cil_terms::Cell;

    use super::Operand::{K, NewX, NewY, X, Y};
    use super::*;
    use crate::machine::instructions::BACKTRACK;

    fn check(steps: &[(Action, &[Operand])]) -> Result<(), Fault> {
        let operation = |&(action, inputs): &(Action, &[Operand])| Operation {
            action,
            inputs: inputs.to_vec(),
            output: None,
        };
        verify(&Allocated { slots: None, operations: steps.iter().map(operation).collect() }, 1)
    }

    #[test]
    fn faulty_code_is_refused() {
        use Action::{Allocate, Alternative, Branch, Call, Equal, Jump, Proceed, Put};
        let (call, end) = ((Call(BACKTRACK.ip()), &[K(Cell::int(1))][..]), (Proceed, &[][..]));
        assert_eq!(check(&[(Allocate(1), &[X(1)]), call, (Put, &[Y(0)]), end]), Ok(()));
        assert_eq!(check(&[(Equal, &[X(1), X(2)]), end]), Err(Fault::BadOperand(X(2))));
        assert_eq!(check(&[(Allocate(0), &[]), call, (Put, &[X(1)]), end]), Err(Fault::BadOperand(X(1))));
        assert_eq!(check(&[(Allocate(1), &[]), (Put, &[NewY(1)]), end]), Err(Fault::BadOperand(NewY(1))));
        let first = [(Allocate(1), &[][..]), (Branch(1), &[]), (Put, &[NewY(0)]), end];
        let second = [(Alternative(1), &[][..]), (Put, &[Y(0)]), end];
        assert_eq!(check(&[&first[..], &second].concat()), Err(Fault::BadOperand(Y(0))));
        assert_eq!(check(&[call, end]), Err(Fault::BadFrame));
        assert_eq!(check(&[(Jump(7), &[]), end]), Err(Fault::NoEnd));
        assert_eq!(check(&[(Put, &[X(1)])]), Err(Fault::NoEnd));
        assert_eq!(check(&[(Put, &[NewX(2)][..]); STRETCH]), Err(Fault::TooLong));
    }
}
