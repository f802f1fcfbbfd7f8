//! What it costs more to give a sign an argument for which its list has no item.
//!
//! Without the item, nothing describes the argument, so such a step can swallow any words at all. It is still the right
//! explanation of "sleeps the cat" as a verb phrase, since other verbs do take an object. It is a poor one where no word
//! with the same HEAD has such an item, or where the rule says little of its other daughter.

use cil_parsing::{Budget, Exceeded};
use cil_terms::Sort;
use cil_terms::typed::Node;
use rustc_hash::FxHashMap;

use super::estimate::{Demands, Estimator, Vector, is_met};
use crate::grammar::Slot;
use crate::parse::Workspace;
use crate::tdl::ListType;
use crate::types::Heap;
use crate::why::faults::{Cost, LOOSE_RULE, UNHEARD_OF};

/// How many entries of the lexicon are looked at.
const MOST_ENTRIES: usize = 400;

pub struct Surplus {
    /// The number of the path to HEAD, if the grammar has that.
    head: Option<usize>,
    /// For each slot, the cost that its rule adds, and the heads of the words that have all the items that it takes.
    slots: Vec<(Cost, Vec<Sort>)>,
    /// The cost in each slot, for the heads that have been asked about.
    costs: FxHashMap<Sort, Vec<Cost>>,
}

impl Surplus {
    pub fn new(
        workspace: &mut Workspace,
        estimator: &Estimator,
        demands: &[Demands],
        words: &[Node],
        budget: &mut Budget,
    ) -> Result<Surplus, Exceeded> {
        let grammar = workspace.grammar.clone();
        let mut known: Vec<Vector> =
            words.iter().map(|&word| estimator.vector(&workspace.heap, word)).collect();
        let entries = grammar.lexicon.names.len();
        for entry in (0..entries as u32).step_by(entries.div_ceil(MOST_ENTRIES).max(1)) {
            budget.work(200)?;
            known.extend(
                workspace.trial(|it| it.build_entry(entry).map(|word| estimator.vector(&it.heap, word))),
            );
        }
        let head = grammar.types.features.find("HEAD").and_then(|head| estimator.shortest_path_to(head));
        let cons = grammar.types.list_types[ListType::Cons as usize].map(Sort::from_number);
        let has_item = |sort| cons.is_some_and(|cons| grammar.types.is_below(sort, cons));

        let mut slots = Vec::new();
        for wanted in demands {
            budget.work(known.len())?;
            let items: Vec<usize> = wanted.iter().filter(|it| has_item(it.1)).map(|it| it.0).collect();
            let takers = known.iter().filter(|word| items.iter().all(|&at| has_item(word[at])));
            let mut heads: Vec<Sort> = takers.map(|word| head.map_or(Sort::TOP, |at| word[at])).collect();
            heads.sort_unstable();
            heads.dedup();
            slots.push((LOOSE_RULE, heads));
        }
        for rule in grammar.rules.iter().filter(|rule| rule.order.len() == 2) {
            let first = rule.first_slot as usize;
            for (slot, other) in [(first, first + 1), (first + 1, first)] {
                let fits = |word: &&Vector| is_met(&mut workspace.heap, &demands[other], word);
                slots[slot].0 = LOOSE_RULE * known[..words.len()].iter().filter(fits).count() as Cost
                    / words.len() as Cost;
            }
        }
        Ok(Surplus { head, slots, costs: FxHashMap::default() })
    }

    pub fn cost(&mut self, heap: &mut Heap, slot: Slot, sign: &Vector) -> Cost {
        let head = self.head.map_or(Sort::TOP, |at| sign[at]);
        let cost = |(own, heads): &(Cost, Vec<Sort>)| {
            own + if heads.iter().any(|&other| heap.meet(head, other).is_some()) { 0 } else { UNHEARD_OF }
        };
        self.costs.entry(head).or_insert_with(|| self.slots.iter().map(cost).collect())[slot as usize]
    }
}
