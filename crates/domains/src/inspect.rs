//! What labelling and answers ask of variables: which to try next, with which value, and what waits on it.

use cil_terms::{Atom, Cell};

use crate::int::{Int, ZERO};
use crate::solver::{Propagator, Solver};
use crate::variables::{EVENTS, HIDDEN, MIN};

/// Which variable labelling takes next. Of equals it takes the leftmost.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Selection {
    Leftmost,
    FewestValues,
    /// Of those with the fewest values, the one that most propagators wait on.
    MostConstrained,
    LowestBound,
    HighestBound,
}

/// Each term must be dereferenced.
impl Solver<'_> {
    /// How many values a term can take.
    pub fn size(&self, term: Cell) -> Int {
        let Some(compact) = self.compact(term) else { return self.domain(term).size() };
        let count = compact.bits.map(|bits| bits.count(self.store.heap(), compact.min, compact.max));
        count.unwrap_or(compact.max - compact.min + 1).into()
    }

    /// The unbound variable of a list to label next, and the list from its first unbound variable on.
    pub fn select(&self, selection: Selection, mut list: Cell) -> Option<(Cell, Cell)> {
        let cells = std::iter::from_fn(|| {
            let [item, rest] = self.store.matches(list, Atom::DOT)?;
            Some((item, std::mem::replace(&mut list, rest)))
        });
        // Only a list that runs in a circle is longer than the heap.
        let (first, list) = cells.take(self.store.heap().len()).find(|(item, _)| item.is_var())?;
        let cost = |var: Cell| match selection {
            Selection::Leftmost => ZERO,
            Selection::FewestValues | Selection::MostConstrained => self.size(var),
            Selection::LowestBound => self.bounds(var).map_or(Int::Sup, |bounds| bounds.0),
            Selection::HighestBound => self.bounds(var).map_or(Int::Sup, |bounds| -&bounds.1),
        };
        let breaks_tie =
            |var, best| selection == Selection::MostConstrained && self.degree(var) > self.degree(best);
        let mut best = (cost(first), first);
        if selection != Selection::Leftmost {
            self.store.each_item(list, |item| {
                if let Some(cost) = item.is_var().then(|| cost(item))
                    && (cost < best.0 || cost == best.0 && breaks_tie(item, best.1))
                {
                    best = (cost, item);
                }
            });
        }
        Some((best.1, list))
    }

    /// The first or the last value of a variable, in the standard order.
    pub fn extreme(&mut self, var: Cell, is_last: bool) -> Option<Cell> {
        match self.store.values(var).filter(|values| !values.are_excluded) {
            Some(values) => if is_last { values.constants.last() } else { values.constants.first() }.copied(),
            None => {
                self.bounds(var).ok().map(|(min, max)| if is_last { max } else { min }.to_cell(self.store))
            }
        }
    }

    /// The propagators of a variable that may still fail.
    fn live(&self, var: Cell) -> impl Iterator<Item = Propagator> {
        let lists = self.state(var).into_iter().flat_map(|state| EVENTS.map(|event| state + event as usize));
        lists.flat_map(|slot| self.waiting(self.store.heap()[slot])).filter(|&it| !self.is_spent(it))
    }

    /// How many propagators wait on a variable.
    pub fn degree(&self, var: Cell) -> usize {
        self.live(var).count()
    }

    /// The goals that wait on a variable, as the program wrote them, from the oldest.
    pub fn goals(&self, var: Cell) -> Vec<Cell> {
        let mut live: Vec<Propagator> = self.live(var).collect();
        live.sort_unstable_by_key(|propagator| propagator.0);
        let mut goals: Vec<Cell> = live.into_iter().map(|propagator| self.goal_of(propagator)).collect();
        goals.dedup();
        goals
    }

    /// Whether an answer shows a variable's domain as ranges: it is the program's own, and its values are not listed.
    pub fn shows_ranges(&self, var: Cell) -> bool {
        !self.is_hidden(var)
            && self.state(var).is_some_and(|state| self.store.heap()[state + MIN] != Cell::NIL)
    }

    pub(crate) fn is_hidden(&self, var: Cell) -> bool {
        self.state(var).is_some_and(|state| self.store.heap()[state + HIDDEN] != Cell::NIL)
    }

    /// Keeps a variable's domain out of answers, until it is unified with one that shows.
    pub fn hide(&mut self, var: Cell) {
        if var.is_var() {
            let state = self.state_or_new(var);
            self.store.assign(state + HIDDEN, Atom::TRUE.into());
        }
    }
}
