//! The compiler's intermediate representation: the operations that its passes hand on to each other.
//!
//! A [`Program`] works on any number of variables, each set once. In an [`Allocated`] one they have become
//! the machine's registers and the slots of a frame.

use cil_terms::{Cell, Shape, Tag, Template};

use crate::machine::instructions::{Orders, SKELETON, Types};
use crate::machine::{Borrowed, Ip, choice};

/// A place in a clause that is jumped to. All jumps go forward.
pub type Label = usize;

/// A value that is set once. Variable 0 is the clause's cut level, and 1, 2, ... are its arguments.
pub type Variable = usize;

/// An input, before registers are allocated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Value {
    Constant(Cell),
    Old(Variable),
    /// Set here: to a new unbound variable, or to what a matched term has in this place.
    New(Variable),
}

/// An input, after registers are allocated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    K(Cell),
    X(u32),
    Y(u32),
    NewX(u32),
    NewY(u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Test {
    Type(Types),
    Order(Orders),
    Arithmetic(Orders),
}

#[derive(Clone, Copy)]
pub enum Action {
    /// Unifies the first input with a term that starts with this word and has the other inputs inside.
    Get(Tag, Cell),
    /// Makes a term of the inputs, which are all its words.
    Build(Tag),
    Equal,
    /// Puts the input in the output.
    Put,
    Instantiate(Borrowed<Template>),
    /// Takes this argument of the input.
    Load(u32),
    /// Takes the argument at the first input of the second.
    Argument,
    /// Relates the first input to a name and an arity.
    Functor,
    /// Applies the evaluable function with this number.
    Compute(usize),
    /// Jumps, or else fails, unless the test holds.
    Test(Test, Option<Label>),
    Mark,
    Cut,
    SoftCut,
    Wake,
    Burn,
    /// Makes a choice point whose alternative is the label.
    Branch(Label),
    /// A place that jumps lead to.
    Target(Label),
    /// A place that backtracking leads to.
    Alternative(Label),
    Jump(Label),
    Fail,
    /// Calls through a gate. Before allocation the inputs are the arguments; after it, the first is the arity.
    Call(Ip),
    Execute(Ip),
    Proceed,
    /// Only after allocation: makes a frame of this many slots, and saves the inputs in the first ones.
    Allocate(u32),
    /// Only after allocation: saves the input in this slot.
    Save(u32),
    /// Only after allocation: makes room for more code, and for a frame of this many slots.
    Reserve(u32),
}

/// An action with its inputs, which it uses in order, and then its output.
pub struct Operation<In, Out> {
    pub action: Action,
    pub inputs: Vec<In>,
    pub output: Option<Out>,
}

impl<In, Out> Operation<In, Out> {
    /// The most words that it takes from the heap, the trail or the stack: one for each input, and room for
    /// what else it makes, such as a choice point or a wider record.
    pub fn words(&self) -> usize {
        self.inputs.len()
            + match self.action {
                Action::Get(Tag::Record, _) => 1 + Shape::MAX_LABELS,
                Action::Functor => 1 + SKELETON,
                Action::Branch(_) => choice::SIZE,
                _ => 1,
            }
    }
}

pub struct Program {
    pub arity: usize,
    pub variables: usize,
    pub operations: Vec<Operation<Value, Variable>>,
}

pub struct Allocated {
    /// The size of the frame, if the clause needs one.
    pub slots: Option<u32>,
    pub operations: Vec<Operation<Operand, u32>>,
}
