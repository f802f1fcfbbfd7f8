//! Posting the constraints on lists of variables. Those that do no arithmetic take atoms as well as integers.

use cil_terms::{Atom, Cell};

use super::TRUE;
use crate::domain::Domain;
use crate::int::{Int, ONE};
use crate::propagators::{Relation, Sum};
use crate::solver::{Failure, Fallible, Fault, Kind, Solver};
use crate::variables::Event;

impl Solver<'_> {
    /// Posts a goal if it is one of these constraints, and tells whether it is.
    pub(super) fn post_global(&mut self, goal: Cell) -> Fallible<bool> {
        let Some(goal) = self.store.as_compound(goal).filter(|goal| goal.arity() <= 3) else {
            return Ok(false);
        };
        let [a, b, c] = [0, 1, 2].map(|at| self.store.arg(goal, at.min(goal.arity() - 1)));
        match (self.store.name(goal.name()), goal.arity()) {
            ("ins", 2) => self.post_ins(a, b),
            ("all_different", 1) => self.post_different(a, None),
            ("all_distinct", 1) => self.post_different(a, Some((Kind::Distinct, Event::Any))),
            ("circuit", 1) => self.post_circuit(a),
            ("element", 3) => self.post_element(a, b, c),
            ("tuples_in", 2) => self.post_tuples(a, b),
            ("global_cardinality", 2) => self.post_cardinality(a, b),
            _ => return Ok(false),
        }
        .map(|()| true)
    }

    /// The items of a list, each a constant or a variable. One with no finite list of values must be an integer.
    fn operands(&mut self, list: Cell) -> Fallible<Vec<Cell>> {
        let operand = |solver: &mut Self, item: Cell| match solver.store.deref(item) {
            item if !item.is_var() => solver.constant(item),
            item if solver.store.values(item).is_some_and(|values| !values.are_excluded) => Ok(item),
            item => solver.integer(item),
        };
        self.list(list)?.into_iter().map(|item| operand(self, item)).collect()
    }

    fn check_operand(&mut self, term: Cell) -> Fallible {
        if term.is_var() { Ok(()) } else { self.constant(term).map(drop) }
    }

    fn post_ins(&mut self, list: Cell, set: Cell) -> Fallible {
        let (items, set) = (self.list(list)?, self.read_ranges(set)?);
        for item in items {
            let item = if item.is_var() { item } else { self.integer(item)? };
            self.spend(set.ranges.len() / 16)?;
            self.narrow(item, &set)?;
        }
        Ok(())
    }

    /// Keeps the items apart, and adds a stronger propagator on all of them if one is given.
    fn post_different(&mut self, list: Cell, stronger: Option<(Kind, Event)>) -> Fallible {
        let items = self.operands(list)?;
        let (all, mut sorted) = (self.tuple(&items), items.clone());
        sorted.sort_unstable();
        if sorted.windows(2).any(|pair| pair[0] == pair[1]) {
            return Err(Failure);
        }
        for (position, &item) in items.iter().enumerate() {
            let apart = self.propagator(Kind::Apart, &[all, Cell::int(position as i64)]);
            if item.is_var() { self.subscribe(item, Event::Value, apart) } else { self.schedule(apart) }
        }
        if let Some((kind, event)) = stronger.filter(|_| !items.is_empty()) {
            self.add(kind, &[all], &items, event);
        }
        Ok(())
    }

    fn post_circuit(&mut self, list: Cell) -> Fallible {
        let items = self.list(list)?;
        for &item in &items {
            self.integer(item).and_then(|item| self.within_small(item, 1, items.len() as i64))?;
        }
        self.post_different(list, Some((Kind::Circuit, Event::Bounds)))
    }

    fn post_element(&mut self, index: Cell, list: Cell, value: Cell) -> Fallible {
        let (index, mut watched) = (self.integer(index)?, self.operands(list)?);
        self.check_operand(value)?;
        self.within_small(index, 1, watched.len() as i64)?;
        let items = self.tuple(&watched);
        watched.extend([index, value]);
        self.add(Kind::Element, &[index, items, value], &watched, Event::Any);
        Ok(())
    }

    fn post_tuples(&mut self, tuples: Cell, relation: Cell) -> Fallible {
        let mut rows = Vec::new();
        for row in self.list(relation)? {
            let row =
                self.list(row)?.into_iter().map(|item| self.constant(item)).collect::<Fallible<Vec<_>>>()?;
            rows.push((row.len(), self.tuple(&row)));
        }
        // The tuples of one width share a list of the rows of that width.
        let mut lists = rustc_hash::FxHashMap::default();
        for tuple in self.list(tuples)? {
            let items = self.list(tuple)?;
            items.iter().try_for_each(|&item| self.check_operand(item))?;
            let fitting = rows.iter().filter(|row| row.0 == items.len()).map(|row| row.1);
            let rows = *lists.entry(items.len()).or_insert_with(|| self.store.list(fitting));
            let arguments = [self.tuple(&items), rows];
            self.add(Kind::Tuples, &arguments, &items, Event::Any);
        }
        Ok(())
    }

    fn post_cardinality(&mut self, list: Cell, pairs: Cell) -> Fallible {
        let (items, mut keys, mut counts) = (self.list(list)?, Vec::new(), Vec::new());
        for pair in self.list(pairs)? {
            let fault = if pair.is_var() { Fault::Unbound } else { Fault::Form("gcc_pair", pair) };
            let [key, count] = self.store.matches(pair, Atom::MINUS).ok_or_else(|| self.fault(fault))?;
            keys.push(self.constant(key)?);
            counts.push(self.integer(count)?);
        }
        let allowed = Domain::of_constants(self.store, &keys);
        if allowed.size() != Int::Small(keys.len() as i64) {
            return Err(self.fault(Fault::Form("gcc_unique_key_pairs", pairs)));
        }
        self.spend(items.len() * keys.len() / 16)?;
        for &item in &items {
            self.check_operand(item)?;
            self.narrow(item, &allowed)?;
        }
        let arguments = [&items, &keys, &counts].map(|terms| self.tuple(terms));
        self.add(Kind::Cardinality, &arguments, &[&items[..], &counts].concat(), Event::Any);
        let terms = counts.into_iter().map(|count| (ONE, count)).collect();
        self.post_sum(Sum { constant: (-(items.len() as i64)).into(), terms }, Relation::Equal, TRUE)
    }
}
