//! What it costs to force a rule on words that do not suit it.
//!
//! Any rule can be forced on any words, so the costs decide which explanation is given. A wrong case is cheap: the
//! sentence is right in all else. To use a noun as a verb is dear, since nearly any sentence can be explained so.

use cil_terms::Sort;
use cil_terms::typed::{Feature, Node, TypeSystem};

use crate::tdl::ListType;
use crate::types::{Heap, REST, Types};

pub type Cost = u32;

/// Two types without features, such as two cases, that two daughters bring.
pub const VALUE: Cost = 20;
/// `+` and `-`, which mostly steer the rules.
const FLAG: Cost = 24;
/// The two daughters of a rule in the wrong order.
pub const ORDER: Cost = 30;
/// Such a type where the rule itself wants another. The rule may well be the wrong one.
const RULES_VALUE: Cost = 31;
/// Two lists of different lengths, as when a verb still lacks its object.
const LENGTH: Cost = 32;
/// Two types with features, such as two parts of speech.
const CATEGORY: Cost = 44;
/// An empty list from which a rule takes an item, as when an intransitive verb is given an object.
const NO_ITEM: Cost = 52;
/// The most that is added to that if the rule would take any other daughter, and if no such word has an item there.
pub const LOOSE_RULE: Cost = 8;
pub const UNHEARD_OF: Cost = 28;
/// What a fault in a lexical rule costs more.
pub const IN_A_WORD: Cost = 8;
/// What each node of a derivation counts against it. A far-fetched analysis tends to take more rules.
pub const NODE: Cost = 2;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    Value,
    Flag,
    EmptyList,
    List,
    Category,
}

/// Puts a price on the clashes of one step of a derivation.
pub struct Tariff {
    /// The kind of each type.
    kinds: Vec<Kind>,
    /// The dearest clash of the step so far.
    dearest: Cost,
    /// The pairs of values that have clashed in the step so far.
    disagreeing: Vec<[Sort; 2]>,
}

impl Tariff {
    pub fn new(types: &Types) -> Tariff {
        let below = |sort: Sort| types.hierarchy.below(sort.number());
        let values = (0..types.features.len() as Feature).filter_map(|feature| types.declared_value(feature));
        let [plus, string] = [types.sort_named("+"), Some(Sort::from_number(types.string_type))];
        let has = |sort, other: Option<Sort>| other.is_some_and(|other| types.is_below(other, sort));
        let family = |sort: Sort| match () {
            // The Grammar Matrix computes with truth values, so some of those have features.
            () if has(sort, plus) => (!has(sort, string)).then_some((sort, Kind::Flag)),
            () if types.is_string(sort) || below(sort).any(|it| types.layout_of[it as usize] != 0) => None,
            () => Some((sort, Kind::Value)),
        };
        let lists = [
            (ListType::List, Kind::List),
            (ListType::DiffList, Kind::List),
            (ListType::Null, Kind::EmptyList),
        ];
        let list = |(list, kind)| Some((Sort::from_number(types.list_types[list as usize]?), kind));

        let mut families: Vec<(Sort, Kind)> = values.filter_map(family).collect();
        families.sort_by_key(|family| family.1 == Kind::Value);
        let mut kinds = vec![Kind::Category; types.type_count() as usize];
        for (sort, kind) in families.into_iter().chain(lists.into_iter().filter_map(list)) {
            below(sort).for_each(|below| kinds[below as usize] = kind);
        }
        Tariff { kinds, dearest: 0, disagreeing: Vec::new() }
    }

    fn kind(&self, sort: Sort) -> Kind {
        self.kinds.get(sort.number() as usize).copied().unwrap_or(Kind::Value)
    }

    pub fn begin_step(&mut self) {
        self.dearest = 0;
        self.disagreeing.clear();
    }

    /// The cost of one more clash. `surplus` is what a missing item adds, if it is the rule that wants the type and not
    /// another daughter.
    pub fn charge(&mut self, wanted: Sort, found: Sort, surplus: Option<Cost>) -> Cost {
        let kinds = (self.kind(wanted), self.kind(found));
        let cost = match kinds.0.max(kinds.1) {
            // A grammar may keep a word's number in two places, and it is still one disagreement.
            Kind::Value
                if self.disagreeing.iter().any(|&it| it == [wanted, found] || it == [found, wanted]) =>
            {
                0
            }
            Kind::Value => {
                self.disagreeing.push([wanted, found]);
                surplus.map_or(VALUE, |_| RULES_VALUE)
            }
            Kind::Flag => FLAG,
            Kind::List if kinds.1 == Kind::EmptyList => surplus.map_or(LENGTH, |more| NO_ITEM + more),
            Kind::List | Kind::EmptyList => LENGTH,
            Kind::Category => CATEGORY,
        };
        // One fault often shows at several paths, so all clashes but the dearest count half, or between
        // daughters a quarter.
        let earlier = self.dearest;
        self.dearest = earlier.max(cost);
        self.dearest - earlier + earlier.min(cost) / if surplus.is_some() { 2 } else { 4 }
    }

    /// Makes each pair of nodes one in spite of all clashes, and gives their cost, unless that is more than `most`.
    ///
    /// A small value that clashes is left open, so that no later rule is blamed for the same fault. The features of two
    /// larger ones are still unified, so that one clash cannot hide others.
    pub fn force(
        &mut self,
        heap: &mut Heap,
        mut pairs: Vec<(Node, Node)>,
        surplus: Option<Cost>,
        most: Cost,
    ) -> Option<Cost> {
        let mut cost = 0;
        self.begin_step();
        while let Some((wanted, found)) = pairs.pop() {
            let sorts = (heap.sort(wanted), heap.sort(found));
            if heap.meet(sorts.0, sorts.1).is_some() {
                pairs.extend(heap.unify_forgiving(wanted, found).ok()?);
                continue;
            }
            cost += self.charge(sorts.0, sorts.1, surplus);
            if cost > most {
                return None;
            } else if self.kind(sorts.0).max(self.kind(sorts.1)) <= Kind::Flag {
                let open = heap.leaf(Sort::TOP);
                [wanted, found].into_iter().for_each(|node| heap.replace(node, open));
                continue;
            }
            for feature in heap.open(wanted).1.to_vec() {
                pairs.extend(heap.field(wanted, feature).zip(heap.field(found, feature)));
            }
            if self.kind(sorts.1) == Kind::EmptyList {
                // What is left of an empty list is empty too.
                heap.field(wanted, REST).into_iter().for_each(|rest| heap.replace(rest, found));
                heap.replace(wanted, found)
            } else {
                heap.replace(found, wanted)
            }
        }
        Some(cost)
    }
}
