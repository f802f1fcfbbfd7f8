//! The compiler's last pass, which writes the instructions of a clause.
//!
//! It works from the clause's end to its start. So each jump knows how far it goes, and each place where the
//! machine can pause knows which registers and slots are still needed, as the garbage collector must be told.

use rustc_hash::FxHashMap;

use super::ir::{Action, Allocated, Label, Operand, Operation};
use super::select::{self, Ending};
use crate::machine::instructions::*;
use crate::machine::operands::{X, Y};
use crate::machine::{Assembler, Code, Site};

type Op = Operation<Operand, u32>;

/// The registers and slots that will be read before they are set again, among the first 64 of each.
#[derive(Clone, Copy, Default)]
struct Live {
    registers: u64,
    slots: u64,
}

impl Live {
    fn pass_back(&mut self, operation: &Op) {
        let bit = |number: u32| 1_u64.checked_shl(number).unwrap_or(0);
        self.registers &= !operation.output.map_or(0, bit);
        match operation.action {
            Action::Save(slot) => self.slots &= !bit(slot),
            Action::Call(_) | Action::Execute(_) => {
                let [Operand::K(arity)] = operation.inputs[..] else { return };
                self.registers = bit(arity.index() as u32 + 1).wrapping_sub(2);
            }
            _ => {}
        }
        for &operand in operation.inputs.iter().rev() {
            match operand {
                Operand::X(register) => self.registers |= bit(register),
                Operand::Y(slot) => self.slots |= bit(slot),
                Operand::NewX(register) => self.registers &= !bit(register),
                Operand::NewY(slot) => self.slots &= !bit(slot),
                Operand::K(_) => {}
            }
        }
    }
}

struct Emitter {
    code: Assembler,
    slots: Option<u32>,
    live: Live,
    /// For each label, the words that follow it and what is live there.
    labels: FxHashMap<Label, (usize, Live)>,
}

pub fn emit(program: &Allocated) -> Code {
    let mut emitter = Emitter {
        code: Assembler::default(),
        slots: program.slots,
        live: Live::default(),
        labels: FxHashMap::default(),
    };
    let mut rest = &program.operations[..];
    while let [before @ .., last] = rest {
        // Up to two moves join the move or call after them.
        let joins = match last.action {
            Action::Put => 1,
            Action::Call(_) | Action::Execute(_) => 2,
            _ => 0,
        };
        let moves = before.iter().rev().take(joins).take_while(|op| matches!(op.action, Action::Put)).count();
        let (earlier, group) = rest.split_at(before.len() - moves);
        let start = emitter.code.len();
        emitter.group(group, last);
        emitter.code.reverse_from(start);
        group.iter().rev().for_each(|operation| emitter.live.pass_back(operation));
        rest = earlier;
    }
    emitter.code.reverse_from(0);
    emitter.code.finish()
}

impl Emitter {
    fn site(&self) -> Site {
        self.slots.map_or(Site::NO_FRAME, |slots| Site { live: self.live.slots, slots: slots.into() })
    }

    fn pause(&self) -> Pause {
        Pause { registers: self.live.registers, site: self.site() }
    }

    /// The words from the end of the next instruction to a label, whose needs become this place's too.
    fn distance(&mut self, label: Label) -> u32 {
        let (following, live) = self.labels[&label];
        self.live.registers |= live.registers;
        self.live.slots |= live.slots;
        (self.code.len() - following) as u32
    }

    /// Emits one operation, with the moves before it that join it.
    fn group(&mut self, group: &[Op], last: &Op) {
        let (inputs, output) = (&last.inputs[..], X(last.output.unwrap_or(0)));
        let moves: Vec<(Operand, X)> = match last.action {
            Action::Put | Action::Call(_) | Action::Execute(_) => {
                group.iter().filter_map(|put| Some((put.inputs[0], X(put.output?)))).collect()
            }
            _ => Vec::new(),
        };
        if let Action::Jump(_) | Action::Fail | Action::Execute(_) | Action::Proceed = last.action {
            self.live = Live::default();
        }
        let (site, pause) = (self.site(), self.pause());
        let distance = match last.action {
            Action::Test(_, Some(label)) | Action::Branch(label) | Action::Jump(label) => {
                self.distance(label)
            }
            _ => 0,
        };
        let code = &mut self.code;
        match last.action {
            Action::Get(tag, first) => select::get(code, tag, first, inputs),
            Action::Build(tag) => select::build(code, inputs, Finish::new(output, tag, inputs.len())),
            Action::Equal => select::equal(code, inputs[0], inputs[1]),
            Action::Put => select::put(code, &moves, Ending::None),
            Action::Call(gate) => select::put(code, &moves, Ending::Call(Call(gate, site))),
            Action::Execute(gate) if self.slots.is_some() => {
                select::put(code, &moves, Ending::Leave(Execute(gate)))
            }
            Action::Execute(gate) => select::put(code, &moves, Ending::Execute(Execute(gate))),
            Action::Proceed if self.slots.is_some() => code.emit(Return),
            Action::Proceed => code.emit(Proceed),
            Action::Instantiate(template) => code.emit(Instantiate(template, output)),
            Action::Load(position) => code.emit(Load(select::register(inputs[0]), position, output)),
            Action::Argument => select::argument(code, inputs[0], inputs[1], output),
            Action::Functor => select::functor(code, inputs),
            Action::Compute(function) => select::compute(code, function, inputs, output),
            Action::Test(test, _) => select::test(code, test, inputs, Otherwise(distance)),
            Action::Mark => match *inputs {
                [Operand::NewY(slot)] => code.emit(Mark(Y::slot(slot))),
                _ => code.emit(Mark(output)),
            },
            Action::Cut => select::cut(code, inputs[0], pause),
            Action::SoftCut => code.emit(SoftCut(select::register(inputs[0]))),
            Action::Burn => code.emit(Burn(pause)),
            Action::Wake => code.emit(Wake(pause)),
            Action::Branch(_) => code.emit(Branch(distance)),
            Action::Target(label) => _ = self.labels.insert(label, (code.len(), self.live)),
            Action::Alternative(label) => {
                code.data(site);
                code.emit(Discard);
                self.labels.insert(label, (code.len() - size_of::<Site>() / 8, self.live));
            }
            Action::Jump(_) => code.emit(Skip(distance)),
            Action::Fail => code.emit(Backtrack),
            Action::Allocate(slots) => select::allocate(code, slots, inputs),
            Action::Save(slot) => code.emit(Save(select::register(inputs[0]), Y::slot(slot))),
            Action::Reserve(slots) => code.emit(Reserve(slots)),
        }
    }
}
