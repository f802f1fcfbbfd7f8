//! What the parser's chart leaves out of each structure, so that more edges are alike and all are smaller.
//!
//! The readings do not depend on it, since each is unified again in full. Beside the features of the grammar's own
//! restrictor, the chart leaves out four things that cost much and rule out little:
//!
//! - **The workings of a computation**, such as an appended list (Emerson 2019). The result stays.
//! - **Tokens.**
//! - **Strings that no type or rule mentions.** One string stands for them all.
//! - **The type of a rule's result**, if the grammar sets `generalize-edge-top-types`. The rule filter stands in for it.

use cil_terms::Sort;
use cil_terms::typed::{Cursor, Feature, Kept, Layout, Outliner, Stored, TypeSystem, Word};
use serde::{Deserialize, Serialize};

use super::Types;

/// A [`Kept`], as an image holds it.
type Plan = (Option<(u32, Layout)>, u64, u64);

#[derive(Default, Serialize, Deserialize)]
pub struct Outlines {
    /// For each layout, what is kept of an inner node, and of the root of a word and of a phrase.
    plans: [Vec<Plan>; 3],
    first_string: u32,
    /// The strings that are mentioned, in rising order.
    mentioned: Vec<u32>,
    other_string: u32,
}

/// What a grammar says about its chart.
pub struct Wishes<'a> {
    pub restricted: &'a [Feature],
    pub deleted: &'a [Feature],
    pub token: Option<Sort>,
    /// The type to give all phrases.
    pub phrase: Option<Sort>,
}

impl Outlines {
    /// `instances` are the rules and roots.
    pub fn new<'a>(
        types: &'a Types,
        instances: impl Iterator<Item = &'a Stored>,
        wishes: &Wishes,
    ) -> Outlines {
        let plan = |layout: Layout, general: Option<(Sort, Layout)>, deleted: &[Feature]| {
            let general = general.filter(|_| types.features(layout).len() <= 64);
            let lost = general
                .map_or(0, |general| types.mask(layout, |own| !types.features(general.1).contains(own)));
            let restricted =
                types.mask(layout, |own| wishes.restricted.contains(own) || deleted.contains(own));
            (general.map(|(sort, layout)| (sort.number(), layout)), lost, restricted)
        };
        // A layout's first type is its most general one, unless others have it that do not lie below that.
        let mut highest = vec![None; types.layouts.len()];
        for sort in types.sorts() {
            let known = highest[types.layout(sort) as usize].get_or_insert(sort);
            if !types.is_below(sort, *known) {
                *known = Sort::TOP;
            }
        }
        let mut plans: [Vec<Plan>; 3] = Default::default();
        for (highest, layout) in highest.into_iter().zip(0..) {
            let below = |high: Option<Sort>| {
                high.filter(|&high| layout != 0 && highest.is_some_and(|own| types.is_below(own, high)))
            };
            let with_slots = |sort| (sort, types.layout(sort));
            let wrapper = highest.and_then(|sort| wrapper_of(types, sort)).map(with_slots);
            plans[0].push(plan(layout, below(wishes.token).map(|token| (token, 0)).or(wrapper), &[]));
            plans[1].push(plan(layout, None, wishes.deleted));
            plans[2].push(plan(layout, below(wishes.phrase).map(with_slots), wishes.deleted));
        }

        let words =
            types.sorts().filter_map(|sort| types.constraint(sort)).chain(instances).flat_map(Stored::words);
        let sorts = words.filter_map(|word| if let Word::Node(sort, _) = word { Some(sort) } else { None });
        let mut mentioned: Vec<u32> = sorts.filter(|&sort| types.is_string(sort)).map(Sort::number).collect();
        mentioned.sort_unstable();
        mentioned.dedup();
        let first_string = types.type_count();
        let other_string =
            first_string + mentioned.iter().zip(first_string..).take_while(|(a, b)| *a == b).count() as u32;
        Outlines { plans, first_string, mentioned, other_string }
    }

    pub fn of_words(&self) -> Outlining<'_> {
        Outlining { all: self, roots: &self.plans[1] }
    }

    pub fn of_phrases(&self) -> Outlining<'_> {
        Outlining { all: self, roots: &self.plans[2] }
    }
}

/// The features under which the grammar's computations, such as the appending of lists, are worked out.
pub fn workings(types: &Types) -> Vec<Feature> {
    let added = |sort: Sort| {
        let parent = wrapper_of(types, sort)?;
        types.features(types.layout(sort)).iter().copied().find(|&own| !types.has_feature(parent, own))
    };
    types.sorts().filter_map(added).collect()
}

/// The parent of a type that adds to the parent's only feature one more, under which the first one's value is computed.
fn wrapper_of(types: &Types, sort: Sort) -> Option<Sort> {
    let &[parent] = types.hierarchy.parents.get(sort.number()) else { return None };
    let parent = Sort::from_number(parent);
    let (&[result], &[a, b]) = (types.features(types.layout(parent)), types.features(types.layout(sort)))
    else {
        return None;
    };
    let root = types.constraint(sort)?.root();
    let (result, workings) =
        (root.field(result, types)?, root.field(if a == result { b } else { a }, types)?);
    let values = |node: Cursor<'_>| {
        node.is_leaf()
            .then(Vec::new)
            .unwrap_or_else(|| node.fields(types).map(|field| field.1.index()).collect())
    };
    let constraint = types.constraint(sort)?;
    let near = values(workings)
        .into_iter()
        .flat_map(|value| values(constraint.at(value)).into_iter().chain([value]));
    near.into_iter().any(|value| value == result.index()).then_some(parent)
}

#[derive(Clone, Copy)]
pub struct Outlining<'a> {
    all: &'a Outlines,
    roots: &'a [Plan],
}

#[inline(always)]
fn kept((general, lost, restricted): Plan) -> Kept {
    Kept { general: general.map(|(sort, layout)| (Sort::from_number(sort), layout)), lost, restricted }
}

impl Outliner for Outlining<'_> {
    #[inline(always)]
    fn root(&self, layout: Layout) -> Kept {
        kept(self.roots[layout as usize])
    }

    #[inline(always)]
    fn inner(&self, layout: Layout) -> Kept {
        kept(self.all.plans[0][layout as usize])
    }

    #[inline(always)]
    fn leaf(&self, sort: Sort) -> Sort {
        let is_kept =
            sort.number() < self.all.first_string || self.all.mentioned.binary_search(&sort.number()).is_ok();
        if is_kept { sort } else { Sort::from_number(self.all.other_string) }
    }
}
