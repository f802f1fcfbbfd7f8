//! A bottom-up chart parser, which finds every constituent of a sentence and records how each was built.
//!
//! It takes the starting positions from right to left, and the daughters of a rule from left to right. The
//! constituents that start at one position are a *row*. So whatever could continue a rule is already in the table: a
//! rule is taken up only if it can be finished, and nothing has to wait. Constituents without words are found once,
//! for all positions.
//!
//! The chart sees features only as the numbers that the [`Workspace`] gives to equal structures. Constituents over
//! the same words with the same number share one node of the packed forest.

mod equal_rules;
mod faults;
mod fill;
mod suspects;
mod table;
mod workspace;

use rustc_hash::{FxHashMap, FxHashSet};

pub use suspects::Suspect;
pub use table::Found;
use table::Table;
pub use workspace::{Attempt, Bindings, Strictness, StructureId, Workspace};

use crate::compile::{Compiled, Start, State, Symbol, Transition};
use crate::form::Name;
use crate::lexicon::Match;
use cil_parsing::packed::{Derivation, NodeId, Packed, Role};
use cil_parsing::{Budget, Exceeded, WordEdge, WordLattice};

/// What the positions of a sentence hold.
pub struct Input {
    pub length: usize,
    /// Entries, in the order of their starts.
    pub matches: Vec<Match>,
    /// The words that rules name, each with its start and its end, in the order of their starts.
    pub words: Vec<(usize, usize, Symbol)>,
    /// A position that holds a constituent of every category, with any features. See [`blank_category`].
    pub blank: Option<usize>,
    /// Entries with a feature left open, in the order of their starts. No clash may be forgiven beside them.
    pub suspects: Vec<Suspect>,
}

impl Input {
    pub fn new(grammar: &Compiled, words: &[Option<Name>]) -> Self {
        let named = words
            .iter()
            .enumerate()
            .filter_map(|(at, &word)| Some((at, at + 1, grammar.symbols.word(word?)?)));
        Self {
            length: words.len(),
            matches: grammar.lexicon.matches(&grammar.rules, words),
            words: named.collect(),
            blank: None,
            suspects: Vec::new(),
        }
    }

    /// All the sentences of a lattice at once.
    pub fn of_lattice(grammar: &Compiled, lattice: &WordLattice) -> Self {
        let Compiled { lexicon, rules, symbols, .. } = grammar;
        let named =
            |edge: &WordEdge| Some((edge.start, edge.end, symbols.word(lexicon.find(rules, &edge.word)?)?));
        let words = lattice.edges.iter().filter_map(named).collect();
        Self {
            length: lattice.length,
            matches: lexicon.matches_in(rules, lattice),
            words,
            blank: None,
            suspects: Vec::new(),
        }
    }
}

/// Set in the tag of a constituent that stands in a blank, beside its symbol.
const BLANK: u32 = 1 << 31;

/// The category of a constituent with this tag, if it stands in a blank.
pub fn blank_category(tag: u32) -> Option<Symbol> {
    tag.checked_sub(BLANK).map(Symbol)
}

/// Symbols over spans.
pub type Spans = FxHashSet<(Symbol, u32, u32)>;

/// What to leave out of a chart. The default leaves out nothing.
#[derive(Clone, Copy, Default)]
pub struct Pruning<'a> {
    /// The only constituents with words that are wanted.
    pub useful: Option<&'a Spans>,
    /// The most that is kept of one symbol, or of one prefix of a rule, over one span.
    pub width: Option<u32>,
    /// For each position, the end of the words from there within which no clash is forgiven.
    pub intact: &'a [u32],
}

/// Some daughters of a rule, over some words.
#[derive(Clone, Copy, Debug)]
struct Item {
    state: State,
    bindings: Bindings,
    node: Option<NodeId>,
}

impl Item {
    const START: Self = Self { state: State::START, bindings: Bindings::NONE, node: None };
}

#[derive(Clone, Copy)]
enum Task {
    /// With the position where the item ends.
    Extend(Item, u32),
    Introduce(Found),
}

/// One thread's chart. Its tables keep their memory from one sentence to the next, and nothing else.
pub struct Chart {
    pub workspace: Workspace,
    pub packed: Packed,
    pub table: Table,
    /// Whether [`Pruning::width`] left something out.
    pub is_truncated: bool,
    /// About the most memory that any parse has taken.
    pub bytes: usize,
    /// The constituents without words.
    empties: Vec<Found>,
    /// For each column of symbols, the items without words that they can continue.
    openings: Vec<Vec<(Item, Transition)>>,
    /// Whether some rule can be finished from a state at a position.
    can_finish: FxHashMap<(State, u32), bool>,
    /// The constituents that rules which may become equal have built.
    maybe_equal: Vec<NodeId>,
    // The rest is about the row that is being filled.
    row: Vec<Found>,
    items: FxHashMap<(State, Bindings, u32), NodeId>,
    constituents: FxHashMap<(StructureId, u32), NodeId>,
    buckets: FxHashMap<(fill::Bucket, u32), u32>,
    /// Each task comes with the number of rules that were applied in a row over its words.
    agenda: Vec<(Task, u32)>,
}

impl Chart {
    pub fn new(grammar: &Compiled) -> Self {
        Self {
            workspace: Workspace::new(grammar),
            packed: Packed::default(),
            table: Table::default(),
            is_truncated: false,
            bytes: 0,
            empties: Vec::new(),
            openings: vec![Vec::new(); grammar.symbols.len() + 1],
            can_finish: FxHashMap::default(),
            maybe_equal: Vec::new(),
            row: Vec::new(),
            items: FxHashMap::default(),
            constituents: FxHashMap::default(),
            buckets: FxHashMap::default(),
            agenda: Vec::new(),
        }
    }

    /// Fills the chart, and returns a node for each constituent that covers the input and fits `start`.
    pub fn parse(
        &mut self,
        grammar: &Compiled,
        input: &Input,
        start: &Start,
        (strictness, pruning): (Strictness, Pruning),
        budget: &mut Budget,
    ) -> Result<Vec<NodeId>, Exceeded> {
        self.workspace.reset(grammar, strictness);
        self.packed.clear();
        self.table.reset(&grammar.symbols, input.length);
        self.empties.clear();
        self.openings.iter_mut().for_each(Vec::clear);
        self.can_finish.clear();
        self.maybe_equal.clear();
        self.agenda.clear();
        self.is_truncated = false;
        let filled = fill::Filler::new(self, grammar, pruning, budget).fill(input);
        self.bytes = self.bytes.max(budget.bytes());
        filled?;

        let mut roots = Vec::new();
        for found in self.table.candidates(0, start.symbol).map(|index| self.table.get(index)) {
            if found.end as usize == input.length
                && let Some(clashes) = self.workspace.accept(grammar, start, found.structure)
            {
                let root = self.packed.add_node(Role::Partial);
                self.packed
                    .add_derivation(root, Derivation { tag: clashes, left: None, right: Some(found.node) });
                roots.push(root);
            }
        }
        Ok(roots)
    }

    /// The constituents of the parses that there would be if features did not matter.
    /// There is no telling when features decide the category of a mother.
    pub fn useful_spans(
        &mut self,
        grammar: &Compiled,
        input: &Input,
        start: &Start,
        budget: &mut Budget,
    ) -> Result<Option<Spans>, Exceeded> {
        if grammar.has_open_mothers {
            return Ok(None);
        }
        let roots = self.parse(grammar, input, start, (Strictness::Blind, Pruning::default()), budget)?;
        let reachable = self.packed.reachable(&roots);
        let used = self.table.all().filter(|(_, found)| reachable[found.node.index()]);
        Ok(Some(used.map(|(start, found)| (found.symbol, start as u32, found.end)).collect()))
    }
}
