//! The lifetimes of a clause's variables. A call overwrites all registers, so a variable that is used after
//! one is permanent and needs a slot of the frame. The others need a register until their last use.
//!
//! A chunk is code between two calls: registers keep their values along any path within one.

use rustc_hash::FxHashMap;

use super::ir::{Action, Program, Value, Variable};

/// An operation, and an input of it. The output comes after every input.
pub type Time = (usize, usize);

#[derive(Clone, Copy, Default)]
pub struct Lifetime {
    pub chunk: usize,
    /// The last use within the chunk that sets it.
    pub last_near: Option<Time>,
    /// Whether another chunk uses it, so that it needs a slot.
    pub is_permanent: bool,
    /// The register in which a call wants it.
    pub wanted_in: Option<u32>,
}

pub struct Lifetimes {
    pub variables: Vec<Lifetime>,
    /// The chunk of each operation.
    pub chunks: Vec<usize>,
}

/// With `is_crowded`, each operation is a chunk of its own, so that few registers are live between two.
pub fn find(program: &Program, is_crowded: bool) -> Lifetimes {
    let mut variables = vec![Lifetime::default(); program.variables];
    let mut chunks = Vec::with_capacity(program.operations.len());
    // The chunk from which all jumps to a label have come so far; none once they differ.
    let mut arriving: FxHashMap<usize, Option<usize>> = FxHashMap::default();
    let (mut chunk, mut is_reachable) = (0, true);
    for (index, operation) in program.operations.iter().enumerate() {
        let fresh = 2 * index + 1;
        let mut arrive = |label, from: usize| {
            *arriving
                .entry(label)
                .and_modify(|old| *old = old.filter(|&old| old == from))
                .or_insert(Some(from))
        };
        match operation.action {
            _ if is_crowded => chunk = fresh,
            Action::Target(label) if is_reachable => chunk = arrive(label, chunk).unwrap_or(fresh),
            Action::Target(label) => chunk = arriving.get(&label).copied().flatten().unwrap_or(fresh),
            Action::Alternative(_) => chunk = fresh,
            Action::Test(_, Some(label)) | Action::Jump(label) => _ = arrive(label, chunk),
            _ => {}
        }
        chunks.push(chunk);
        let is_call = matches!(operation.action, Action::Call(_) | Action::Execute(_));
        for (position, &input) in operation.inputs.iter().enumerate() {
            match input {
                Value::Constant(_) => {}
                Value::New(variable) => variables[variable].chunk = chunk,
                Value::Old(variable) => {
                    note_use(&mut variables, variable, chunk, (index, position), is_call);
                }
            }
        }
        operation.output.into_iter().for_each(|variable| variables[variable].chunk = chunk);
        is_reachable = !matches!(
            operation.action,
            Action::Jump(_) | Action::Fail | Action::Execute(_) | Action::Proceed
        );
        if is_call {
            chunk = fresh + 1;
        }
    }
    Lifetimes { variables, chunks }
}

fn note_use(variables: &mut [Lifetime], variable: Variable, chunk: usize, time: Time, is_call: bool) {
    let lifetime = &mut variables[variable];
    if lifetime.chunk != chunk {
        lifetime.is_permanent = true;
        return;
    }
    lifetime.last_near = Some(time);
    if is_call {
        lifetime.wanted_in.get_or_insert(time.1 as u32 + 1);
    }
}
