//! Tells whether any rule of a nonterminal fits a goal, in a time that does not grow with the number of its rules
//! when one does. The rules that share a constant with the goal are tried first, and then the most general.

use cil_engine::{Call, StoredClause};
use cil_parsing::{Budget, Exceeded};
use cil_terms::{Cell, Label, Store, Tag, View};
use rustc_hash::FxHashMap;

use crate::derivations::nonterminals::head_and_body;

/// The most parts of a head that are looked at for constants.
const MOST_PARTS: usize = 32;
/// The work that trying one rule counts as.
const UNIFICATION: usize = 32;

/// A constant, with the label that it stands under if it is in a record.
type Key = (Option<Label>, Cell);

/// The rules of one nonterminal, by their positions among its clauses.
pub struct Heads<'a> {
    rules: &'a [StoredClause],
    with_key: FxHashMap<Key, Vec<usize>>,
    general_first: Vec<usize>,
}

impl<'a> Heads<'a> {
    pub fn new(call: &mut Call, rules: &'a [StoredClause]) -> Self {
        let (mut with_key, mut key_counts) = (FxHashMap::<Key, Vec<usize>>::default(), Vec::new());
        for (position, rule) in rules.iter().enumerate() {
            let keys = call.tentatively(|call| {
                let (head, _) = head_and_body(call, &rule.term);
                keys(call.store(), head)
            });
            key_counts.push(keys.len());
            keys.into_iter().for_each(|key| with_key.entry(key).or_default().push(position));
        }
        let mut general_first: Vec<usize> = (0..rules.len()).collect();
        general_first.sort_by_key(|&position| key_counts[position]);
        Self { rules, with_key, general_first }
    }

    /// In Inheritance Grammar the goal is a psi-term, which is the first argument of a head.
    pub fn any_fits(&self, call: &mut Call, goal: Cell, budget: &mut Budget) -> Result<bool, Exceeded> {
        let sharing = keys(call.store(), goal).into_iter().filter_map(|key| self.with_key.get(&key));
        let likeliest = sharing.min_by_key(|positions| positions.len()).into_iter().flatten();
        for &position in likeliest.chain(&self.general_first) {
            budget.work(UNIFICATION)?;
            let fits = call.tentatively(|call| {
                let (head, _) = head_and_body(call, &self.rules[position].term);
                let head = if goal.is(Tag::Record) { call.store().heap()[head.index() + 1] } else { head };
                call.store_mut().unifiable(head, goal)
            });
            if fits {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// The outermost constants of a term. Those in lists are left out, since they are the words.
fn keys(store: &Store, term: Cell) -> Vec<Key> {
    let (mut parts, mut next) = (vec![(None, term)], 0);
    while let Some(&(_, part)) = parts.get(next) {
        next += 1;
        let room = MOST_PARTS - parts.len();
        match store.view(part) {
            View::Compound(compound) if compound.functor != cil_terms::Functor::LIST => {
                parts.extend(store.args(compound).iter().map(|&argument| (None, argument)).take(room))
            }
            View::Record(record) => {
                parts.extend(store.fields(record).map(|(label, value)| (Some(label), value)).take(room))
            }
            _ => {}
        }
    }
    parts
        .into_iter()
        .map(|(label, part)| (label, store.resolve(part)))
        .filter(|key| !key.1.is_pointer())
        .collect()
}
