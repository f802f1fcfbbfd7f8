//! Unifying two terms that a person has written, with all the notations of the program's dialect.
//!
//! A written term is more than data. In CIL, `{age/X@(X > 2)}` holds a condition and `{a/A, b/A!k}` a path. So
//! the two texts are put to the engine as the query `Left = Right`, which makes the outcome that of a query by
//! construction. What this module adds is the reason when the query fails: a path at which two values clash, or
//! a condition that does not hold.

use cil_engine::read::Mode;
use cil_engine::{Engine, Stop};
use cil_terms::{Atom, Cell, View};

use super::exchange::{Variables, export_as_answer};
use super::query::settled;
use super::unify::clash_at;
use super::{Program, call_library, succeeds};
use crate::{Clash, Dialect, Result, Term};

/// What comes of unifying two written terms.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Unification {
    /// The first term as it stood before unifying, with its tags and paths resolved.
    pub left: Term,
    /// The second term, likewise.
    pub right: Term,
    /// The term that has all that the two have, or else why there is none.
    pub result: Result<Term, Clash>,
    /// The goals that still wait on the variables of the result.
    pub waiting: Vec<Term>,
}

impl Program {
    /// Unifies two terms as the query `left = right` would. Unlike [`Self::unify`], it follows paths and solves
    /// conditions, which may call the program's predicates. A variable of one name is the same in both.
    ///
    /// ```
    /// let mut program = cil_lang::Program::new();
    /// let adult = "{age/X@(X >= 18)}";
    /// assert_eq!(program.unify_texts(adult, "{age/30}")?.result.unwrap().to_string(), "{age/30}");
    /// let clash = program.unify_texts(adult, "{age/7}")?.result.unwrap_err();
    /// assert_eq!(clash.to_string(), "clash: the condition 7>=18 does not hold");
    /// # Ok::<(), cil_lang::Error>(())
    /// ```
    pub fn unify_texts(&mut self, left: &str, right: &str) -> Result<Unification> {
        self.solve_equation([left, right], true)
    }

    /// As [`Self::unify_texts`], but the two terms have no variable in common, whatever the names.
    pub fn unify_texts_apart(&mut self, left: &str, right: &str) -> Result<Unification> {
        self.solve_equation([left, right], false)
    }

    fn solve_equation(&mut self, [left, right]: [&str; 2], shares_variables: bool) -> Result<Unification> {
        self.tentatively(|program| {
            let (mut names, mut unshared) = (Variables::new(), Variables::new());
            let left = program.read_cell(left, Mode::Source, &mut names)?;
            let right_names = if shares_variables { &mut names } else { &mut unshared };
            let right = program.read_cell(right, Mode::Source, right_names)?;
            if !shares_variables {
                names.clear();
            }
            program.work(|engine| Equation::expand(engine, [left, right], names)?.solve(engine))
        })
    }
}

/// The query `Left = Right` once its notations have been turned into plain goals.
struct Equation {
    /// The goals that build the two terms: their tags, paths and conditions.
    before: Vec<Cell>,
    /// The goal that unifies them.
    unifier: Cell,
    /// The conditions that CIL 1985 solves after it.
    after: Vec<Cell>,
    sides: [Cell; 2],
    /// All the goals together.
    whole: Cell,
    names: Variables,
}

impl Equation {
    fn expand(engine: &mut Engine, written: [Cell; 2], names: Variables) -> Result<Self, Stop> {
        let dialect = engine.syntax().dialect;
        let (name, query) = (engine.store.atom(dialect.name()).into(), engine.store.named("=", &written));
        let whole = engine.store.var();
        call_library(engine, "$expand_goal", &[name, query, whole])?;
        let (mut before, mut rest) = (Vec::new(), whole);
        while let Some([goal, more]) = engine.store.matches(rest, Atom::COMMA) {
            before.push(goal);
            rest = more;
        }
        before.push(rest);
        let unify85 = engine.store.atom("$unify85");
        let is_unify85 = |&goal: &Cell| engine.store.matches::<2>(bare(engine, goal), unify85).is_some();
        let position = before.iter().position(is_unify85).unwrap_or(before.len() - 1);
        let after = before.split_off(position + 1);
        let unifier = before.remove(position);
        let sides = engine.store.as_compound(bare(engine, unifier));
        let sides = sides.map_or(written, |goal| [0, 1].map(|side| engine.store.arg(goal, side)));
        Ok(Self { before, unifier, after, sides, whole, names })
    }

    /// Tries each way to build the two terms. If none unifies, the reason is that of the first.
    fn solve(&self, engine: &mut Engine) -> Result<Unification, Stop> {
        let build = conjunction(engine, &self.before);
        let mut ways = engine.open(build);
        let mut first_failure = None;
        let outcome = loop {
            match engine.next(&mut ways).map_err(|error| engine.stop(error)) {
                Ok(true) => match self.attempt(engine, first_failure.is_none()) {
                    Ok(Some(failure @ Unification { result: Err(_), .. })) => first_failure = Some(failure),
                    Ok(None) => {}
                    success_or_error => break success_or_error,
                },
                ended => break ended.map(|_| first_failure),
            }
        };
        let closed = engine.close(ways).map_err(|error| engine.stop(error));
        match closed.and(outcome)? {
            Some(unification) => Ok(unification),
            None => self.unbuildable(engine),
        }
    }

    /// Unifies the two terms as they stand. A failure gives nothing unless it `is_explained`.
    fn attempt(&self, engine: &mut Engine, is_explained: bool) -> Result<Option<Unification>, Stop> {
        let [left, right] = self.show(engine, self.sides)?.0;
        let unified = engine.tentatively(|engine| {
            let goal = conjunction(engine, &[&[self.unifier], &self.after[..]].concat());
            let goal = settled(engine, goal, self.whole);
            if !succeeds(engine, goal)? {
                return Ok(None);
            }
            // In CIL 1985 a plain term unifies with an indeterminate, and does not gain its roles.
            let is_record = |side| matches!(engine.store.view(engine.store.deref(side)), View::Record(_));
            let richer = self.sides.into_iter().find(|&side| is_record(side));
            self.show(engine, [richer.unwrap_or(self.sides[0])]).map(Some)
        })?;
        let (result, waiting) = match unified {
            Some(([term], waiting)) => (Ok(term), waiting),
            None if !is_explained => return Ok(None),
            None => match engine.tentatively(|engine| self.clash_of_values(engine))? {
                Some(clash) => (Err(clash), Vec::new()),
                None => {
                    let condition = engine.tentatively(|engine| self.failing_condition(engine))?;
                    (Err(Clash::of_condition([&left, &right], condition)), Vec::new())
                }
            },
        };
        Ok(Some(Unification { left, right, result, waiting }))
    }

    /// The outcome when the terms' own tags, paths or conditions cannot hold together.
    fn unbuildable(&self, engine: &mut Engine) -> Result<Unification, Stop> {
        let condition = self.first_to_fail(engine, &self.before)?;
        let [left, right] = self.show(engine, self.sides)?.0;
        let result = Err(Clash::of_condition([&left, &right], condition));
        Ok(Unification { left, right, result, waiting: Vec::new() })
    }

    /// The nearest place at which the two terms have values that cannot be one.
    fn clash_of_values(&self, engine: &mut Engine) -> Result<Option<Clash>, Stop> {
        let is_1985 = engine.syntax().dialect == Dialect::Cil85;
        let most = if is_1985 { usize::MAX } else { 1 };
        for found in engine.store.unify_or_clashes(self.sides[0], self.sides[1], most) {
            let values = [found.left, found.right];
            // An indeterminate is a record, and yet may unify with an atom.
            if is_1985 && engine.tentatively(|engine| call_library(engine, "$unify85", &values))? {
                continue;
            }
            let mut clash = clash_at(engine, &found.path, &values, &self.names);
            if is_1985 {
                clash.path.retain(|label| label != "$value");
                [clash.left, clash.right] = self.show(engine, values)?.0;
            }
            return Ok(Some(clash));
        }
        Ok(None)
    }

    /// Unifies copies of the terms on which no goal waits, and then tries their conditions one by one.
    fn failing_condition(&self, engine: &mut Engine) -> Result<Option<Term>, Stop> {
        let goals = engine.store.list([self.unifier].iter().chain(&self.after).copied());
        let (copies, waiting) = (engine.store.var(), engine.store.var());
        call_library(engine, "copy_term", &[goals, copies, waiting])?;
        let goals = [copies, waiting].map(|list| engine.store.items(list).0).concat();
        self.first_to_fail(engine, &goals)
    }

    fn first_to_fail(&self, engine: &mut Engine, goals: &[Cell]) -> Result<Option<Term>, Stop> {
        for &goal in goals {
            if !succeeds(engine, goal)? {
                let goal = bare(engine, goal);
                return self.show(engine, [goal]).map(|([goal], _)| Some(goal));
            }
        }
        Ok(None)
    }

    /// Terms as an answer would show them, and the goals that wait on them.
    fn show<const N: usize>(
        &self,
        engine: &mut Engine,
        cells: [Cell; N],
    ) -> Result<([Term; N], Vec<Term>), Stop> {
        let (terms, waiting) = export_as_answer(engine, &cells, &self.names, self.whole)?;
        Ok((std::array::from_fn(|at| terms[at].clone()), waiting))
    }
}

fn conjunction(engine: &mut Engine, goals: &[Cell]) -> Cell {
    let last = Atom::TRUE.into();
    goals.iter().rfold(last, |rest, &goal| engine.store.compound(Atom::COMMA, &[goal, rest]))
}

/// A goal as its author wrote it, without the module and the delay that the expansion has put around it.
fn bare(engine: &Engine, mut goal: Cell) -> Cell {
    let store = &engine.store;
    while let Some(wrapper) = store.as_compound(store.deref(goal)) {
        goal = match (store.name(wrapper.name()), wrapper.arity()) {
            (":" | "freeze", 2) => store.arg(wrapper, 1),
            ("$call85", 1) => store.arg(wrapper, 0),
            ("$freeze85", 3) => store.arg(wrapper, 1),
            _ => break,
        };
    }
    store.deref(goal)
}
