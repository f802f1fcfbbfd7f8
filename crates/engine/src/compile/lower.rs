//! Lowering: turns the head and the steps of a clause into simple operations, such as matching one compound
//! or building one, on variables that are each set once.
//!
//! A variable of the clause is known by the value that it was first given, so `X = T` with a new `X` costs
//! nothing. One that is first met inside a branch and needed after it is made before the branches split.

use cil_terms::{Cell, Store, Tag, View};
use rustc_hash::FxHashMap;

use super::body::{Barrier, Step};
use super::bulk::Bulk;
use super::ir::{Action, Label, Operation, Program, Test, Value, Variable};
use crate::arith::FUNCTIONS;
use crate::machine::Borrowed;

pub fn lower(store: &mut Store, arguments: &[Cell], steps: &[Step], bulk: &Bulk) -> Program {
    let mut lowering = Lowering {
        store,
        program: Program { arity: arguments.len(), variables: arguments.len() + 1, operations: Vec::new() },
        known: FxHashMap::default(),
        met: Vec::new(),
        barriers: FxHashMap::from_iter([(0, 0)]),
        may_wake: false,
        has_left: false,
    };
    lowering.load(bulk);
    lowering.head(arguments);
    lowering.body(steps);
    lowering.program
}

struct Lowering<'a> {
    store: &'a mut Store,
    program: Program,
    /// The values of the variables that have been met on this path, and of the bulky terms.
    known: FxHashMap<Cell, Value>,
    met: Vec<Cell>,
    barriers: FxHashMap<Barrier, Variable>,
    /// Whether something may have been bound since goals last had a chance to wake.
    may_wake: bool,
    /// Whether this path has ended, in a last call or a failure.
    has_left: bool,
}

/// Where the branches of a body end, and what is needed after them.
struct Outline {
    joins: FxHashMap<Label, usize>,
    /// For each step and the end: whether the clause is done on reaching it.
    is_exit: Vec<bool>,
    variables: Vec<Vec<Cell>>,
    last_use: FxHashMap<Cell, usize>,
}

impl Lowering<'_> {
    fn emit(&mut self, action: Action, inputs: Vec<Value>) {
        self.program.operations.push(Operation { action, inputs, output: None });
    }

    fn variable(&mut self) -> Variable {
        self.program.variables += 1;
        self.program.variables - 1
    }

    fn produce(&mut self, action: Action, inputs: Vec<Value>) -> Variable {
        let output = self.variable();
        self.program.operations.push(Operation { action, inputs, output: Some(output) });
        output
    }

    fn learn(&mut self, var: Cell, value: Value) {
        self.known.insert(var, value);
        self.met.push(var);
    }

    fn is_new(&self, term: Cell) -> bool {
        let term = self.store.deref(term);
        term.is_var() && !self.known.contains_key(&term)
    }

    fn wake(&mut self) {
        if std::mem::take(&mut self.may_wake) {
            self.emit(Action::Wake, Vec::new());
        }
    }

    fn load(&mut self, bulk: &Bulk) {
        let Some(template) = &bulk.template else { return };
        let tuple = self.produce(Action::Instantiate(Borrowed::new(template)), Vec::new());
        for (position, &part) in bulk.parts.iter().enumerate() {
            let value = self.produce(Action::Load(position as u32), vec![Value::Old(tuple)]);
            self.known.insert(part, Value::Old(value));
        }
    }

    fn head(&mut self, arguments: &[Cell]) {
        let mut others = Vec::new();
        for (position, &argument) in arguments.iter().enumerate() {
            if self.is_new(argument) {
                self.learn(self.store.deref(argument), Value::Old(position + 1));
            } else {
                others.push((position + 1, argument));
            }
        }
        others.into_iter().for_each(|(register, term)| self.unify(Value::Old(register), term));
    }

    fn outline(&mut self, steps: &[Step]) -> Outline {
        let (mut joins, mut is_exit) = (FxHashMap::default(), vec![true; steps.len() + 1]);
        for (index, step) in steps.iter().enumerate().rev() {
            is_exit[index] = match step {
                Step::Join(label) => is_exit[1 + *joins.entry(*label).or_insert(index)],
                Step::Otherwise { label, .. } => is_exit[joins[label]],
                _ => false,
            };
        }
        let (mut variables, mut last_use) = (Vec::new(), FxHashMap::default());
        for (index, step) in steps.iter().enumerate().filter(|_| !joins.is_empty()) {
            let small =
                step.terms().iter().filter(|&&term| !self.known.contains_key(&self.store.resolve(term)));
            let small: Vec<Cell> = small.copied().collect();
            let all = self.store.list(small);
            variables.push(self.store.variables(all));
            last_use.extend(variables[index].iter().map(|&var| (var, index)));
        }
        Outline { joins, is_exit, variables, last_use }
    }

    fn body(&mut self, steps: &[Step]) {
        let outline = self.outline(steps);
        // For each open pair of branches, how many variables had been met at its start.
        let mut open = Vec::new();
        for (index, step) in steps.iter().enumerate() {
            match *step {
                Step::Split(label) => {
                    self.wake();
                    let join = outline.joins[&label];
                    if !matches!(steps.get(join + 1), None | Some(Step::Otherwise { .. } | Step::Join(_))) {
                        let inside = outline.variables[index..join].iter().flatten();
                        inside
                            .filter(|var| outline.last_use[var] > join)
                            .for_each(|&var| _ = self.settled(var));
                    }
                    open.push(self.met.len());
                }
                Step::Otherwise { label, by_backtracking } => {
                    self.end_branch(outline.is_exit[index], Some(after(label)));
                    self.forget(open[open.len() - 1]);
                    let action =
                        if by_backtracking { Action::Alternative(label) } else { Action::Target(label) };
                    self.emit(action, Vec::new());
                }
                Step::Join(label) => {
                    self.end_branch(outline.is_exit[index], None);
                    self.forget(open.pop().unwrap_or(0));
                    self.emit(Action::Target(after(label)), Vec::new());
                    self.has_left = outline.is_exit[index];
                }
                _ => self.step(step, outline.is_exit[index + 1]),
            }
        }
        self.end_branch(true, None);
    }

    fn end_branch(&mut self, is_exit: bool, join: Option<Label>) {
        if !self.has_left && is_exit {
            self.emit(Action::Proceed, Vec::new());
        } else if !self.has_left {
            self.wake();
            join.into_iter().for_each(|join| self.emit(Action::Jump(join), Vec::new()));
        }
        (self.has_left, self.may_wake) = (false, false);
    }

    fn forget(&mut self, count: usize) {
        for var in self.met.drain(count..) {
            self.known.remove(&var);
        }
    }

    fn step(&mut self, step: &Step, is_last: bool) {
        self.has_left = false;
        match *step {
            Step::Call(gate, ref arguments) => {
                let inputs = self.values(arguments);
                self.emit(if is_last { Action::Execute(gate) } else { Action::Call(gate) }, inputs);
                (self.may_wake, self.has_left) = (false, is_last);
            }
            Step::Unify([a, b]) => {
                let is_known = |term| self.known.contains_key(&self.store.resolve(term));
                let (given, other) =
                    if self.is_new(a) || is_known(b) && !self.is_new(b) { (b, a) } else { (a, b) };
                let value = self.settled(given);
                if !self.is_new(other) {
                    self.wake();
                }
                self.unify(value, other);
            }
            Step::Is([result, expression]) => {
                self.wake();
                let value = match self.arithmetic(expression) {
                    (value, true) => value,
                    (value, false) => self.compute("+", vec![value]).unwrap_or(value),
                };
                self.unify(value, result);
            }
            Step::Arg([place, term, argument]) => {
                self.wake();
                let inputs = vec![self.settled(place), self.settled(term)];
                let value = self.produce(Action::Argument, inputs);
                self.unify(Value::Old(value), argument);
            }
            Step::Functor([term, name, arity]) => {
                self.wake();
                let inputs = [vec![self.settled(term)], self.values(&[name, arity])].concat();
                self.emit(Action::Functor, inputs);
                self.may_wake = true;
            }
            Step::Test(test, ref terms, otherwise) => {
                self.wake();
                let is_arithmetic = matches!(test, Test::Arithmetic(_));
                let operand =
                    |&term| if is_arithmetic { self.arithmetic(term).0 } else { self.settled(term) };
                let inputs = terms.iter().map(operand).collect();
                self.emit(Action::Test(test, otherwise), inputs);
            }
            Step::Fail => {
                self.wake();
                self.emit(Action::Fail, Vec::new());
                self.has_left = true;
            }
            Step::Burn => self.emit(Action::Burn, Vec::new()),
            Step::Mark(barrier) => {
                let level = self.produce(Action::Mark, Vec::new());
                self.barriers.insert(barrier, level);
            }
            Step::Cut(barrier) => {
                self.emit(Action::Cut, vec![Value::Old(self.barriers[&barrier])]);
                self.may_wake = false;
            }
            Step::SoftCut(barrier) => {
                self.wake();
                self.emit(Action::SoftCut, vec![Value::Old(self.barriers[&barrier])]);
            }
            Step::Branch(label) => self.emit(Action::Branch(label), Vec::new()),
            Step::Split(_) | Step::Otherwise { .. } | Step::Join(_) => {}
        }
    }

    /// An operand with the value of an expression, and whether it is known to be a number already.
    fn arithmetic(&mut self, term: Cell) -> (Value, bool) {
        let term = self.store.resolve(term);
        if let Some(compound) = self.store.as_compound(term).filter(|_| !self.known.contains_key(&term))
            && let name = self.store.shared_name(compound.name())
            && function_number(&name, compound.arity()).is_some()
        {
            let operand = |position| self.arithmetic(self.store.arg(compound, position)).0;
            let operands = (0..compound.arity()).map(operand).collect();
            if let Some(value) = self.compute(&name, operands) {
                return (value, true);
            }
        }
        (self.settled(term), term.is_number())
    }

    fn compute(&mut self, name: &str, operands: Vec<Value>) -> Option<Value> {
        let function = function_number(name, operands.len())?;
        Some(Value::Old(self.produce(Action::Compute(function), operands)))
    }

    /// The value of a term that needs no instruction of its own.
    fn simple(&mut self, term: Cell) -> Option<Value> {
        let term = self.store.resolve(term);
        if !term.is_pointer() {
            return Some(Value::Constant(term));
        }
        self.known.get(&term).copied().or_else(|| {
            let new = term.is_var().then(|| self.variable())?;
            self.learn(term, Value::Old(new));
            Some(Value::New(new))
        })
    }

    /// The value of a term, which exists before the operation that uses it.
    fn settled(&mut self, term: Cell) -> Value {
        match self.values(&[term])[0] {
            Value::New(new) => {
                self.emit(Action::Put, vec![Value::New(new)]);
                Value::Old(new)
            }
            value => value,
        }
    }

    /// The values of some terms for one operation. Those that must be built are built first.
    fn values(&mut self, terms: &[Cell]) -> Vec<Value> {
        let built: Vec<Option<Value>> = terms.iter().map(|&term| self.build(term)).collect();
        terms.iter().zip(built).filter_map(|(&term, built)| built.or_else(|| self.simple(term))).collect()
    }

    fn build(&mut self, term: Cell) -> Option<Value> {
        let term = self.store.resolve(term);
        if self.known.contains_key(&term) {
            return None;
        }
        let inputs = if term.is(Tag::Boxed) {
            self.store.boxed(term).iter().map(|&word| Value::Constant(word)).collect()
        } else {
            let (first, inside) = self.words(term)?;
            let first = (!term.is(Tag::List)).then_some(Value::Constant(first));
            first.into_iter().chain(self.values(&inside)).collect()
        };
        Some(Value::Old(self.produce(Action::Build(term.tag()), inputs)))
    }

    /// The functor or header of a compound or record, and the terms inside it.
    fn words(&self, term: Cell) -> Option<(Cell, Vec<Cell>)> {
        match self.store.view(term) {
            View::Compound(compound) => Some((compound.functor.cell(), self.store.args(compound).to_vec())),
            View::Record(record) => Some((
                self.store.header(record).cell(),
                self.store.fields(record).map(|(_, value)| value).collect(),
            )),
            _ => None,
        }
    }

    fn unify(&mut self, value: Value, term: Cell) {
        let term = self.store.resolve(term);
        if self.is_new(term) {
            return self.learn(term, value);
        }
        self.may_wake = true;
        let Some((first, inside)) = self.words(term).filter(|_| !self.known.contains_key(&term)) else {
            let other = self.settled(term);
            return self.emit(Action::Equal, vec![value, other]);
        };
        let (mut inputs, mut nested) = (vec![value], Vec::new());
        for part in inside {
            inputs.push(self.simple(part).unwrap_or_else(|| {
                let holder = self.variable();
                nested.push((holder, part));
                Value::New(holder)
            }));
        }
        self.emit(Action::Get(term.tag(), first), inputs);
        nested.into_iter().for_each(|(holder, part)| self.unify(Value::Old(holder), part));
    }
}

/// The label of the place where the branches with this label join.
fn after(label: Label) -> Label {
    !label
}

fn function_number(name: &str, arity: usize) -> Option<usize> {
    FUNCTIONS.iter().position(|(known, function, _)| *known == name && function.arity() == arity)
}
