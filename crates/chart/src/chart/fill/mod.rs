//! Fills a chart, one row at a time, from an agenda of two kinds of task: to try a new constituent as the first
//! daughter of every rule, and to extend an *item*, which is a rule with some of its daughters found.
//!
//! Each step is recorded in the packed forest. A constituent's derivation is tagged with its rule, and an item's with
//! the number of clashes that were forgiven in its last daughter. A word is a partial node without parts, tagged with
//! its symbol.

mod words;

use std::collections::hash_map::Entry;

use cil_parsing::packed::{Derivation, NodeId, Role};
use cil_parsing::{Budget, Exceeded};
use rustc_hash::FxHashMap;

use super::{Attempt, Chart, Found, Input, Item, Pruning, StructureId, Task};
use crate::compile::{Compiled, Finish, State, Symbol, Transition};

/// How many rules may apply in a row over the same words, beyond one for each category.
pub const MAX_CHAIN: u32 = 1000;
/// How many daughters ahead the chart looks before it takes up a rule.
const LOOKAHEAD: u32 = 8;

/// What [`Pruning::width`] counts.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Bucket {
    Items(State),
    Constituents(Symbol),
}

pub struct Filler<'a> {
    chart: &'a mut Chart,
    grammar: &'a Compiled,
    pruning: Pruning<'a>,
    budget: &'a mut Budget,
    /// Where the row starts; nowhere while the constituents without words are found.
    start: Option<u32>,
}

type Filled = Result<(), Exceeded>;

impl<'a> Filler<'a> {
    pub fn new(
        chart: &'a mut Chart,
        grammar: &'a Compiled,
        pruning: Pruning<'a>,
        budget: &'a mut Budget,
    ) -> Self {
        Self { chart, grammar, pruning, budget, start: None }
    }

    pub fn fill(&mut self, input: &Input) -> Filled {
        self.begin_row(None);
        self.chart.agenda.push((Task::Extend(Item::START, 0), 0));
        self.run()?;
        let (mut matches, mut words) = (&input.matches[..], &input.words[..]);
        for start in (0..=input.length).rev() {
            self.begin_row(Some(start as u32));
            let size = self.chart.packed.size();
            for &found in
                matches.split_off(matches.partition_point(|found| found.start < start)..).unwrap_or_default()
            {
                self.add_entry(found)?;
            }
            for &(_, end, symbol) in
                words.split_off(words.partition_point(|word| word.0 < start)..).unwrap_or_default()
            {
                self.add_word(symbol, end as u32)?;
            }
            let first = input.suspects.partition_point(|suspect| suspect.entry.start < start);
            for (number, &suspect) in
                (first as u32..).zip(&input.suspects[first..]).take_while(|(_, one)| one.entry.start == start)
            {
                self.add_suspect(suspect, number)?;
            }
            if input.blank == Some(start) {
                self.add_blank(start as u32 + 1);
            }
            self.run()?;
            let Chart { row, empties, table, packed, .. } = self.chart;
            packed.gather(size);
            row.extend(empties.iter().map(|&empty| Found { end: start as u32, ..empty }));
            self.budget.allocate(table.add_row(row) + size_of_val(&row[..]))?;
        }
        Ok(())
    }

    fn begin_row(&mut self, start: Option<u32>) {
        self.start = start;
        self.chart.row.clear();
        self.chart.items.clear();
        self.chart.constituents.clear();
        self.chart.buckets.clear();
    }

    fn run(&mut self) -> Filled {
        while let Some((task, chain)) = self.chart.agenda.pop() {
            match task {
                Task::Introduce(found) => self.introduce(found, chain)?,
                Task::Extend(item, end) => {
                    for finish in self.grammar.automaton.finishes(item.state) {
                        self.complete(item, finish, end, chain + 1)?;
                    }
                    match self.start {
                        Some(_) => self.extend(item, end, chain)?,
                        None => self.open(item, chain)?,
                    }
                }
            }
        }
        Ok(())
    }

    /// Tries a new constituent as the first daughter with words of every rule.
    fn introduce(&mut self, found: Found, chain: u32) -> Filled {
        if self.start.is_some() { &mut self.chart.row } else { &mut self.chart.empties }.push(found);
        let Compiled { automaton, symbols, .. } = self.grammar;
        let is_open_too = found.symbol != Symbol::ANY && !found.symbol.is_word();
        for symbol in [Some(found.symbol), is_open_too.then_some(Symbol::ANY)].into_iter().flatten() {
            let (first, column) = (automaton.openings(symbols, symbol), symbols.column(symbol));
            self.budget.work((first.len() + self.chart.openings[column].len()) / 8)?;
            for &transition in first {
                self.combine(Item::START, transition, found, chain)?;
            }
            for index in 0..self.chart.openings[column].len() {
                let (item, transition) = self.chart.openings[column][index];
                if transition.need.symbol == symbol {
                    self.combine(item, transition, found, chain)?;
                }
            }
        }
        Ok(())
    }

    /// Tries to continue an item with everything that starts where it ends.
    fn extend(&mut self, item: Item, end: u32, chain: u32) -> Filled {
        for &transition in self.grammar.automaton.transitions(item.state) {
            for index in self.chart.table.candidates(end, transition.need.symbol) {
                let found = self.chart.table.get(index);
                self.combine(item, transition, found, if found.end == end { chain } else { 0 })?;
            }
        }
        Ok(())
    }

    /// Lets an item without words begin a rule anywhere.
    fn open(&mut self, item: Item, chain: u32) -> Filled {
        for &transition in self.grammar.automaton.transitions(item.state) {
            let symbol = transition.need.symbol;
            self.chart.openings[self.grammar.symbols.column(symbol)].push((item, transition));
            self.budget.allocate(size_of::<(Item, Transition)>() + self.chart.empties.len() / 4)?;
            for index in 0..self.chart.empties.len() {
                let empty = self.chart.empties[index];
                if symbol == empty.symbol || symbol == Symbol::ANY {
                    self.combine(item, transition, empty, chain)?;
                }
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn combine(&mut self, item: Item, transition: Transition, found: Found, chain: u32) -> Filled {
        if self.chart.workspace.may_fit(transition.need, found.structure) {
            self.advance(item, transition, found, chain)
        } else {
            Ok(())
        }
    }

    fn advance(
        &mut self,
        item: Item,
        Transition { need, target }: Transition,
        found: Found,
        chain: u32,
    ) -> Filled {
        self.budget.work(1)?;
        let bucket = (Bucket::Items(target), found.end);
        if self.is_full(bucket) || self.start.is_some() && !self.can_finish(target, found.end, LOOKAHEAD) {
            return Ok(());
        }
        let intact = self.start.and_then(|start| self.pruning.intact.get(start as usize));
        let may_go_on = || u32::from(!self.grammar.automaton.transitions(target).is_empty());
        let attempt = Attempt {
            bindings: item.bindings,
            structure: found.structure,
            is_strict: intact.is_some_and(|&end| found.end + may_go_on() <= end),
        };
        let advanced = self.chart.workspace.advance(self.grammar, need, attempt, self.budget)?;
        let Some((bindings, clashes)) = advanced else { return Ok(()) };
        let Chart { items, packed, agenda, buckets, .. } = self.chart;
        let node = match items.entry((target, bindings, found.end)) {
            Entry::Occupied(known) => *known.get(),
            Entry::Vacant(place) => {
                self.pruning.count(buckets, bucket);
                let node = *place.insert(packed.add_node(Role::Partial));
                agenda.push((
                    Task::Extend(Item { state: target, bindings, node: Some(node) }, found.end),
                    chain,
                ));
                node
            }
        };
        packed.add_derivation(node, Derivation { tag: clashes, left: item.node, right: Some(found.node) });
        self.budget.edge()
    }

    /// Whether the table holds the rest of some rule, as far as the quick check can tell.
    fn can_finish(&mut self, state: State, position: u32, lookahead: u32) -> bool {
        if lookahead == 0 || !self.grammar.automaton.finishes(state).is_empty() {
            return true;
        }
        if let Some(&known) = self.chart.can_finish.get(&(state, position)) {
            return known;
        }
        let verdict = self.grammar.automaton.transitions(state).iter().any(|transition| {
            self.chart.table.candidates(position, transition.need.symbol).any(|index| {
                let found = self.chart.table.get(index);
                self.chart.workspace.may_fit(transition.need, found.structure)
                    && self.can_finish(transition.target, found.end, lookahead - 1)
            })
        });
        self.chart.can_finish.insert((state, position), verdict);
        verdict
    }

    fn complete(&mut self, item: Item, finish: &Finish, end: u32, chain: u32) -> Filled {
        if !self.is_useful(finish.symbol, end) || self.is_full((Bucket::Constituents(finish.symbol), end)) {
            return Ok(());
        }
        let Some(structure) =
            self.chart.workspace.complete(self.grammar, item.bindings, finish, self.budget)?
        else {
            return Ok(());
        };
        let (node, is_new) = self.constituent(structure, end, chain);
        if is_new && chain > MAX_CHAIN + self.grammar.symbols.len() as u32 {
            return Err(self.grammar.growth(finish.rule));
        }
        if !is_new && self.grammar.family(finish.rule).is_some() {
            self.chart.maybe_equal.push(node);
        }
        self.chart
            .packed
            .add_derivation(node, Derivation { tag: finish.rule.0, left: item.node, right: None });
        self.budget.edge()
    }

    /// The node of a constituent of this row, and whether it is new.
    fn constituent(&mut self, structure: StructureId, end: u32, chain: u32) -> (NodeId, bool) {
        let Chart { constituents, workspace, packed, agenda, buckets, .. } = self.chart;
        match constituents.entry((structure, end)) {
            Entry::Occupied(known) => (*known.get(), false),
            Entry::Vacant(place) => {
                let symbol = workspace.symbol(structure);
                self.pruning.count(buckets, (Bucket::Constituents(symbol), end));
                let node = *place.insert(packed.add_node(Role::Constituent));
                agenda.push((Task::Introduce(Found { symbol, structure, end, node }), chain));
                (node, true)
            }
        }
    }

    /// Whether a bucket has no more room, which is then noted.
    #[inline]
    fn is_full(&mut self, bucket: (Bucket, u32)) -> bool {
        let is_full = self
            .pruning
            .width
            .is_some_and(|width| self.chart.buckets.get(&bucket).is_some_and(|&count| count >= width));
        self.chart.is_truncated |= is_full;
        is_full
    }

    fn is_useful(&self, symbol: Symbol, end: u32) -> bool {
        self.pruning
            .useful
            .zip(self.start)
            .is_none_or(|(useful, start)| useful.contains(&(symbol, start, end)))
    }
}

impl Pruning<'_> {
    #[inline]
    fn count(&self, buckets: &mut FxHashMap<(Bucket, u32), u32>, bucket: (Bucket, u32)) {
        if self.width.is_some() {
            *buckets.entry(bucket).or_default() += 1;
        }
    }
}
