//! `all_distinct/1` and `global_cardinality/2`, by Régin's algorithms (1994 and 1996).
//!
//! Each variable is matched with a value, so that each value is taken as often as it may be. Another value of a
//! variable is part of some solution just if the variables can be moved round a cycle to make way for it. So
//! the values that are left are those in the same strongly connected component as the matched one.

use cil_terms::Cell;
use rustc_hash::FxHashMap;

use crate::int::Int;
use crate::solver::{Failure, Fallible, Propagator, Solver};

const NONE: usize = usize::MAX;

/// Variables and values, both by number.
struct Matching {
    /// The values that each variable can take.
    choices: Vec<Vec<usize>>,
    /// The value that each variable has been given.
    given: Vec<usize>,
    /// The variables that each value has been given to.
    takers: Vec<Vec<usize>>,
}

impl Matching {
    /// A matching in which each value is taken at least `least` and at most `most` times.
    fn find(choices: Vec<Vec<usize>>, least: &[usize], most: &[usize]) -> Fallible<Matching> {
        let mut matching =
            Matching { given: vec![NONE; choices.len()], takers: vec![Vec::new(); most.len()], choices };
        // Making way never takes from a value, so the lower limits stay met once they are.
        let needed: usize = least.iter().sum();
        let variables = 0..matching.given.len();
        if needed > 0 && variables.clone().filter(|&var| matching.place(var, least)).count() < needed {
            return Err(Failure);
        }
        let is_whole =
            variables.into_iter().all(|var| matching.given[var] != NONE || matching.place(var, most));
        is_whole.then_some(matching).ok_or(Failure)
    }

    /// Gives a variable a value, after a breadth-first search for other variables to move out of its way.
    fn place(&mut self, var: usize, room: &[usize]) -> bool {
        if let Some(&free) = self.choices[var].iter().find(|&&value| self.takers[value].len() < room[value]) {
            self.give(var, free);
            return true;
        }
        let (mut wanted_by, mut queue, mut next) = (vec![NONE; room.len()], vec![var], 0);
        while let Some(&mover) = queue.get(next) {
            next += 1;
            for at in 0..self.choices[mover].len() {
                let mut value = self.choices[mover][at];
                if wanted_by[value] != NONE {
                    continue;
                }
                wanted_by[value] = mover;
                if self.takers[value].len() < room[value] {
                    while value != NONE {
                        value = self.give(wanted_by[value], value);
                    }
                    return true;
                }
                queue.extend(&self.takers[value]);
            }
        }
        false
    }

    /// Tells the value that the variable had.
    fn give(&mut self, var: usize, value: usize) -> usize {
        let old = std::mem::replace(&mut self.given[var], value);
        if old != NONE {
            self.takers[old].retain(|&taker| taker != var);
        }
        self.takers[value].push(var);
        old
    }

    /// The component of each value, and last that of a node which stands for spare room. An edge leads from a
    /// value to those that its takers could move to.
    fn components(&self, least: &[usize], most: &[usize]) -> Vec<usize> {
        let spare = most.len();
        let (mut edges, mut starts) = (Vec::new(), vec![0]);
        for (value, takers) in self.takers.iter().enumerate() {
            edges.extend(takers.iter().flat_map(|&taker| &self.choices[taker]));
            edges.extend((takers.len() < most[value]).then_some(spare));
            starts.push(edges.len());
        }
        edges.extend((0..spare).filter(|&value| self.takers[value].len() > least[value]));
        starts.push(edges.len());
        strong_components(&edges, &starts)
    }
}

/// Names the component of each node by one of its nodes (Tarjan). The edges of node `n` begin at `starts[n]`.
fn strong_components(edges: &[usize], starts: &[usize]) -> Vec<usize> {
    let count = starts.len() - 1;
    let (mut component, mut lowest) = (vec![NONE; count], vec![NONE; count]);
    // The nodes whose component is open, and the path of the search: a node, its place in `open`, its next edge.
    let (mut open, mut path) = (Vec::with_capacity(count), Vec::with_capacity(count));
    for root in 0..count {
        let mut entering = (lowest[root] == NONE).then_some(root);
        loop {
            if let Some(node) = entering.take() {
                lowest[node] = open.len();
                path.push((node, open.len(), starts[node]));
                open.push(node);
            }
            let Some((node, place, edge)) = path.last_mut() else { break };
            match edges[..starts[*node + 1]].get(*edge) {
                Some(&next) if lowest[next] == NONE => entering = Some(next),
                Some(&next) => {
                    if component[next] == NONE {
                        lowest[*node] = lowest[*node].min(lowest[next]);
                    }
                    *edge += 1;
                }
                None => {
                    if lowest[*node] == *place {
                        open.drain(*place..).for_each(|member| component[member] = *node);
                    }
                    path.pop();
                }
            }
        }
    }
    component
}

impl Solver<'_> {
    /// The values of a term, if they are no more than so many and none is a big integer.
    fn few_values(&self, term: Cell, most: usize) -> Option<Vec<Cell>> {
        match self.compact(term) {
            _ if self.size(term) > Int::Small(most as i64) => None,
            Some(compact) => Some(match compact.bits {
                Some(bits) => {
                    bits.members(self.store.heap(), compact.min, compact.max).map(Cell::int).collect()
                }
                None => (compact.min..=compact.max).map(Cell::int).collect(),
            }),
            None => self.domain(term).to_values().map(|values| values.constants),
        }
    }

    /// Removes from each variable the values that no matching gives it.
    fn keep_matchable(
        &mut self,
        vars: &[Cell],
        values: &[Cell],
        matching: &Matching,
        component: &[usize],
    ) -> Fallible {
        for ((&var, choices), &given) in vars.iter().zip(&matching.choices).zip(&matching.given) {
            for &value in choices.iter().filter(|&&value| component[value] != component[given]) {
                self.remove(var, values[value])?;
            }
        }
        Ok(())
    }

    /// `Variables`. Cheaper propagators have taken the values of the known ones from the rest. A variable with
    /// as many values as there are variables can always make way, so it is not matched.
    pub(super) fn distinct(&mut self, propagator: Propagator) -> Fallible {
        let mut unknown = self.items(self.argument(propagator, 0));
        unknown.retain(|term| term.is_var());
        let (mut numbers, mut values) = (FxHashMap::default(), Vec::new());
        let (mut tight, mut loose, mut choices) = (Vec::new(), Vec::new(), Vec::new());
        for &var in &unknown {
            let Some(own) = self.few_values(var, unknown.len() - 1) else {
                loose.push(var);
                continue;
            };
            let number = |value| {
                *numbers.entry(value).or_insert_with(|| {
                    values.push(value);
                    values.len() - 1
                })
            };
            choices.push(own.into_iter().map(number).collect());
            tight.push(var);
        }
        let (least, most) = (vec![0; values.len()], vec![1; values.len()]);
        let matching = Matching::find(choices, &least, &most)?;
        let component = matching.components(&least, &most);
        self.keep_matchable(&tight, &values, &matching, &component)?;
        for value in (0..values.len()).filter(|&value| component[value] != component[values.len()]) {
            loose.iter().try_for_each(|&var| self.remove(var, values[value]))?;
        }
        Ok(())
    }

    /// `Variables`, the `Keys` that are their values, and the `Counts` of those.
    pub(super) fn cardinality(&mut self, propagator: Propagator) -> Fallible {
        let [variables, keys, counts] = self.arguments(propagator).map(|tuple| self.items(tuple));
        let admitted = |&var: &Cell| (0..keys.len()).filter(|&key| self.admits(var, keys[key])).collect();
        let choices: Vec<Vec<usize>> = variables.iter().map(admitted).collect();
        let mut takers = vec![(0, 0); keys.len()];
        for own in &choices {
            own.iter().for_each(|&key| {
                takers[key] = (takers[key].0 + i64::from(own.len() == 1), takers[key].1 + 1)
            });
        }
        let (mut least, mut most) = (Vec::new(), Vec::new());
        for (&count, (certain, possible)) in counts.iter().zip(takers) {
            self.within_small(count, certain, possible)?;
            let (low, high) = self.bounds(self.store.deref(count))?;
            least.push(low.small().ok_or(Failure)? as usize);
            most.push(high.small().ok_or(Failure)? as usize);
        }
        let matching = Matching::find(choices, &least, &most)?;
        self.keep_matchable(&variables, &keys, &matching, &matching.components(&least, &most))
    }
}
