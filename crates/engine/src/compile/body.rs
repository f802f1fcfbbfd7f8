//! The compiler's first pass, which lays out the nested goals of a clause's body as steps in a row.
//!
//! Control constructs become choice points, cuts and labels. For example, `(a -> b ; c)` becomes: note the
//! newest choice point, make another that leads to `c`, call `a`, cut back to the one noted, and call `b`.

use cil_terms::{Atom, Cell, Functor, Tag, View};

use super::Context;
use super::ir::{Label, Test};
use crate::MAX_ARITY;
use crate::machine::Ip;
use crate::machine::instructions::{Orders, Types};

/// A choice point that is noted for a cut. Number 0 is the clause's own.
pub type Barrier = usize;

pub enum Step {
    Call(Ip, Vec<Cell>),
    Unify([Cell; 2]),
    Is([Cell; 2]),
    Arg([Cell; 3]),
    Functor([Cell; 3]),
    Test(Test, Vec<Cell>, Option<Label>),
    Fail,
    /// Draws on the budget.
    Burn,
    Mark(Barrier),
    Cut(Barrier),
    SoftCut(Barrier),
    /// Two branches start. Each `Split` has its `Otherwise` and its `Join`, with the same label.
    Split(Label),
    Branch(Label),
    Otherwise {
        label: Label,
        by_backtracking: bool,
    },
    Join(Label),
}

impl Step {
    pub fn terms(&self) -> &[Cell] {
        match self {
            Step::Call(_, terms) | Step::Test(_, terms, _) => terms,
            Step::Unify(terms) | Step::Is(terms) => terms,
            Step::Arg(terms) | Step::Functor(terms) => terms,
            _ => &[],
        }
    }
}

enum Task {
    Goal(Atom, Cell, Barrier),
    Step(Step),
}

/// The test that a predicate makes, if it binds nothing and is compiled in line.
pub fn test_of(functor: Functor) -> Option<Test> {
    const VAR: Types = Types::of(&[Tag::Var, Tag::Attributed]);
    const INTEGER: Types = Types::of(&[Tag::Int, Tag::Boxed]);
    const COMPOUND: Types = Types::of(&[Tag::Struct, Tag::List]);
    const ATOM: Types = Types::of(&[Tag::Symbol]);
    let (less, equal, greater) = (Orders::LESS, Orders::EQUAL, Orders::GREATER);
    Some(match (functor.name(), functor.arity()) {
        (Atom::VAR, 1) => Test::Type(VAR),
        (Atom::NONVAR, 1) => Test::Type(VAR.others()),
        (Atom::ATOM, 1) => Test::Type(ATOM),
        (Atom::INTEGER, 1) => Test::Type(INTEGER),
        (Atom::FLOAT, 1) => Test::Type(Types::FLOAT),
        (Atom::NUMBER, 1) => Test::Type(INTEGER.or(Types::FLOAT)),
        (Atom::ATOMIC, 1) => Test::Type(INTEGER.or(Types::FLOAT).or(ATOM)),
        (Atom::COMPOUND, 1) => Test::Type(COMPOUND),
        (Atom::IDENTICAL, 2) => Test::Order(Orders(equal)),
        (Atom::NOT_IDENTICAL, 2) => Test::Order(Orders(less | greater)),
        (Atom::BEFORE, 2) => Test::Order(Orders(less)),
        (Atom::AFTER, 2) => Test::Order(Orders(greater)),
        (Atom::NOT_AFTER, 2) => Test::Order(Orders(less | equal)),
        (Atom::NOT_BEFORE, 2) => Test::Order(Orders(greater | equal)),
        (Atom::NUMBER_EQUAL, 2) => Test::Arithmetic(Orders(equal)),
        (Atom::NUMBER_UNEQUAL, 2) => Test::Arithmetic(Orders(less | greater)),
        (Atom::LESS, 2) => Test::Arithmetic(Orders(less)),
        (Atom::GREATER, 2) => Test::Arithmetic(Orders(greater)),
        (Atom::AT_MOST, 2) => Test::Arithmetic(Orders(less | equal)),
        (Atom::AT_LEAST, 2) => Test::Arithmetic(Orders(greater | equal)),
        _ => return None,
    })
}

/// The steps of a body. `size` is that of its clause: a body with more goals than that has cycles or
/// shared parts, and the rest of it is left to `call/1`.
pub fn flatten(context: &mut dyn Context, module: Atom, body: Cell, size: usize) -> Vec<Step> {
    let mut flattener =
        Flattener { context, tasks: vec![Task::Goal(module, body, 0)], numbers: 0, follows_trace: false };
    let (mut steps, mut goals_left) = (Vec::new(), 4 * size + 8);
    while let Some(task) = flattener.tasks.pop() {
        match task {
            Task::Step(step) => steps.push(step),
            Task::Goal(module, goal, _) if goals_left == 0 => flattener.meta_call(module, goal),
            Task::Goal(module, goal, barrier) => {
                goals_left -= 1;
                flattener.goal(module, goal, barrier);
            }
        }
    }
    steps
}

struct Flattener<'a> {
    context: &'a mut dyn Context,
    tasks: Vec<Task>,
    /// The last number given to a label or a barrier.
    numbers: usize,
    /// Whether `trace` has been called. Later goals are not compiled in line, so that they can be shown.
    follows_trace: bool,
}

impl Flattener<'_> {
    fn number(&mut self) -> usize {
        self.numbers += 1;
        self.numbers
    }

    fn then(&mut self, tasks: impl IntoIterator<Item = Task, IntoIter: DoubleEndedIterator>) {
        self.tasks.extend(tasks.into_iter().rev());
    }

    fn step(&mut self, step: Step) {
        self.tasks.push(Task::Step(step));
    }

    fn goal(&mut self, module: Atom, goal: Cell, barrier: Barrier) {
        let store = self.context.store();
        let (functor, arguments) = match store.view(goal) {
            View::Atom(name) => (Functor::new(name, 0), Vec::new()),
            View::Compound(compound) if compound.arity() <= MAX_ARITY => {
                (compound.functor, store.args(compound).iter().map(|&cell| store.deref(cell)).collect())
            }
            View::Record(record) => {
                return self.call(Atom::USER, Functor::new(Atom::RECORD, 1), vec![record]);
            }
            _ => return self.meta_call(module, goal),
        };
        let goal = |term: Cell| Task::Goal(module, term, barrier);
        let (yes, no) = (Cell::atom(Atom::TRUE), Cell::atom(Atom::FAIL));
        match (functor.name(), &arguments[..]) {
            (Atom::TRUE, []) => {}
            (Atom::FAIL | Atom::FALSE, []) => self.step(Step::Fail),
            (Atom::CUT, []) => self.step(Step::Cut(barrier)),
            (Atom::COMMA, &[first, second]) => self.then([goal(first), goal(second)]),
            (Atom::SEMICOLON, &[left, right]) => self.disjunction(module, left, right, barrier),
            (Atom::ARROW, &[condition, then]) => {
                self.conditional(module, [condition, then, no], barrier, false)
            }
            (Atom::SOFT_ARROW, &[condition, then]) => {
                self.conditional(module, [condition, then, no], barrier, true)
            }
            (name, _) if self.follows_trace && name != Atom::COLON => self.call(module, functor, arguments),
            (Atom::EQUALS, &[a, b]) => self.step(Step::Unify([a, b])),
            (Atom::IS, &[result, expression]) => self.step(Step::Is([result, expression])),
            (Atom::ARG, &[place, term, argument]) => self.step(Step::Arg([place, term, argument])),
            (Atom::FUNCTOR, &[term, name, arity]) => self.step(Step::Functor([term, name, arity])),
            (Atom::NOT_EQUALS, pair @ [_, _]) => {
                let equal = store.compound(Atom::EQUALS, pair);
                self.conditional(module, [equal, no, yes], barrier, false);
            }
            (Atom::COLON, &[prefix, inner]) => match prefix.as_atom() {
                Some(other) if self.context.is_body(inner) => self.then([Task::Goal(other, inner, barrier)]),
                _ => {
                    let whole = self.context.store().compound(Atom::COLON, &arguments);
                    self.meta_call(module, whole);
                }
            },
            (Atom::NOT_PROVABLE | Atom::NOT, &[inner]) if self.is_control(module, functor, &arguments) => {
                self.conditional(module, [inner, no, yes], barrier, false);
            }
            (name @ (Atom::ONCE | Atom::IGNORE), &[inner])
                if self.is_control(module, functor, &arguments) =>
            {
                let otherwise = if name == Atom::ONCE { no } else { yes };
                self.conditional(module, [inner, yes, otherwise], barrier, false);
            }
            (Atom::FORALL, &[case, claim]) if self.is_control(module, functor, &arguments) => {
                let denial = self.context.store().compound(Atom::NOT_PROVABLE, &[claim]);
                let exception = self.context.store().compound(Atom::COMMA, &[case, denial]);
                self.conditional(module, [exception, no, yes], barrier, false);
            }
            _ => match test_of(functor) {
                Some(test) => self.step(Step::Test(test, arguments, None)),
                None => self.call(module, functor, arguments),
            },
        }
    }

    /// Whether a predicate is the system's, and its arguments can be compiled in its place.
    fn is_control(&mut self, module: Atom, functor: Functor, arguments: &[Cell]) -> bool {
        self.context.is_built_in(module, functor)
            && arguments.iter().all(|&goal| goal.is_var() || self.context.is_body(goal))
    }

    fn meta_call(&mut self, module: Atom, goal: Cell) {
        self.call(module, Functor::new(Atom::CALL, 1), vec![goal]);
    }

    fn call(&mut self, module: Atom, functor: Functor, mut arguments: Vec<Cell>) {
        let gate = self.context.gate(module, functor);
        self.follows_trace |= functor.arity() == 0 && self.context.store().name(functor.name()) == "trace";
        // The library's own goals are qualified here; a variable holds a goal of its caller.
        if module == Atom::SYSTEM {
            for position in self.context.meta_arguments(module, functor) {
                let (store, argument) = (self.context.store(), &mut arguments[position]);
                if !store.deref(*argument).is_var() {
                    *argument = store.compound(Atom::COLON, &[module.into(), *argument]);
                }
            }
        }
        self.step(Step::Call(gate, arguments));
    }

    fn disjunction(&mut self, module: Atom, left: Cell, right: Cell, barrier: Barrier) {
        for (arrow, is_soft) in [(Atom::ARROW, false), (Atom::SOFT_ARROW, true)] {
            if let Some([condition, then]) = self.context.store().matches(left, arrow) {
                return self.conditional(module, [condition, then, right], barrier, is_soft);
            }
        }
        let label = self.number();
        self.then([
            Task::Step(Step::Split(label)),
            Task::Step(Step::Branch(label)),
            Task::Goal(module, left, barrier),
            Task::Step(Step::Otherwise { label, by_backtracking: true }),
            Task::Step(Step::Burn),
            Task::Goal(module, right, barrier),
            Task::Step(Step::Join(label)),
        ]);
    }

    /// If-then-else. A condition of nothing but tests needs no choice point.
    fn conditional(
        &mut self,
        module: Atom,
        [condition, then, otherwise]: [Cell; 3],
        barrier: Barrier,
        is_soft: bool,
    ) {
        let label = self.number();
        let tests = self.tests(condition, label).filter(|_| !self.follows_trace);
        self.then([
            Task::Goal(module, then, barrier),
            Task::Step(Step::Otherwise { label, by_backtracking: tests.is_none() }),
            Task::Goal(module, otherwise, barrier),
            Task::Step(Step::Join(label)),
        ]);
        if let Some(tests) = tests {
            self.then(tests.into_iter().map(Task::Step));
        } else {
            let (before, inside) = (self.number(), self.number());
            self.then([
                Task::Step(Step::Mark(before)),
                Task::Step(Step::Branch(label)),
                Task::Step(Step::Mark(inside)),
                Task::Goal(module, condition, inside),
                Task::Step(if is_soft { Step::SoftCut(inside) } else { Step::Cut(before) }),
            ]);
        }
        self.step(Step::Split(label));
    }

    /// The steps of a short conjunction of tests, which go to the label if one does not hold.
    fn tests(&mut self, mut condition: Cell, label: Label) -> Option<Vec<Step>> {
        let (store, mut steps) = (self.context.store(), Vec::new());
        while steps.len() < 16 {
            let conjunction = store.matches(condition, Atom::COMMA);
            let test = store.as_compound(conjunction.map_or(condition, |[first, _]| first))?;
            steps.push(Step::Test(test_of(test.functor)?, store.args(test).to_vec(), Some(label)));
            match conjunction {
                Some([_, rest]) => condition = rest,
                None => return Some(steps),
            }
        }
        None
    }
}
