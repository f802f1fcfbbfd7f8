//! Clashes that were forgiven, and where their values came from.

use cil_engine::{Call, Result, SourcePosition};
use cil_terms::{Atom, Cell, Clash, Copying, Functor, Header, Step, Tag, Template};
use rustc_hash::FxHashSet;

use super::calls::{Progress, charge_derivations, position_of};
use super::disjunctions::{self, Exhausted, Waiting};
use super::nonterminals::has_psi_nonterminals;
use super::{Root, so_far, so_far_and_store};

/// After so many clashes, the rest of two categories is not unified.
const MOST_CLASHES: usize = 8;

/// A daughter whose features clash with those that a rule wants.
pub struct Mismatch {
    /// Nowhere for the category that was asked for.
    pub rule: SourcePosition,
    /// How many words remain before the rule, and after that daughter.
    pub remaining: [usize; 2],
    path: Vec<Step>,
    /// What was wanted and what was found.
    pub(super) values: Template,
    /// Which of the two is a list of the alternatives of `either/2`, if one is.
    disjunction: Option<usize>,
    daughter: usize,
    /// The nodes of the daughters before it, from the last.
    earlier: Vec<usize>,
}

/// One of the two values of a mismatch.
pub struct Origin {
    pub value: String,
    /// The smallest node that has it, unless the rule itself gave it.
    pub node: Option<usize>,
}

/// Unifies what a rule wants with what a node has, as far as can be, and gives the mismatch if there is one.
pub(super) fn unify_or_mismatch(
    call: &mut Call,
    wanted: Cell,
    found: Cell,
    daughter: usize,
    rule: Progress,
) -> Result<Option<usize>> {
    let (derived, store) = so_far_and_store(call);
    let waiting = Waiting::on(store, [wanted, found]);
    let clash = store.unify_or_clashes(wanted, found, MOST_CLASHES).into_iter().next();
    let (mut clash, disjunction) = match (clash, waiting.forgive(store)) {
        (Some(clash), _) => (clash, None),
        (None, Some(Exhausted { side, path, alternatives, against })) => {
            let (left, right) = if side == 0 { (alternatives, against) } else { (against, alternatives) };
            (Clash { path, left, right }, Some(side))
        }
        (None, None) => return Ok(None),
    };
    if let [Step::Argument(functor, _), Step::Field(_), ..] = clash.path[..]
        && functor.arity() == 1
    {
        clash.path.remove(0);
    }
    let pair = store.compound(Atom::CALL, &[clash.left, clash.right]);
    let mismatch = Mismatch {
        rule: position_of(rule.rule),
        remaining: [rule.first.index(), derived.nodes[daughter].remaining[1]],
        path: clash.path,
        values: store.template(pair, Copying::WITH_ATTRIBUTES),
        disjunction,
        daughter,
        earlier: rule.daughters(store).map(|[_, _, node]| node.index()).collect(),
    };
    let (number, bytes) =
        (derived.mismatches.len(), 2 * size_of::<Mismatch>() + size_of_val(&*mismatch.values));
    derived.mismatches.push(mismatch);
    charge_derivations(call, bytes).map(|()| Some(number))
}

/// Of the mismatches in all near parses, the first that is not in a phrase which also parses without one. So "the dogs
/// barks" is blamed on the verb, and not on a singular "the". `sound` has the places of those phrases.
pub fn likeliest_mismatch(call: &Call, roots: &[Root], sound: &FxHashSet<[usize; 2]>) -> Option<usize> {
    let derived = so_far(call);
    let is_near = |&node: &usize| derived.nodes[node].mismatch.is_some();
    // A root that is sound in itself has clashed with the start category.
    let mut found: Vec<(bool, usize)> = roots
        .iter()
        .filter(|root| !is_near(&root.node))
        .filter_map(|root| Some((false, root.mismatch?)))
        .collect();
    let (mut pending, mut seen): (Vec<usize>, _) =
        (roots.iter().map(|root| root.node).collect(), FxHashSet::default());
    while let Some(node) = pending.pop() {
        let is_new = seen.insert(node);
        for &(derivation, mismatch) in
            derived.near_derivations.get(&node).into_iter().flatten().filter(|_| is_new)
        {
            let daughters = derived.daughters(&derived.derivations[derivation]);
            match daughters.iter().map(|&daughter| daughter as usize).find(is_near) {
                Some(below) => pending.push(below),
                None => found.push((sound.contains(&derived.nodes[node].remaining), mismatch)),
            }
        }
    }
    found.into_iter().min().map(|(_, mismatch)| mismatch)
}

/// The labels that lead to the values of a mismatch.
pub fn mismatch_path(call: &mut Call, mismatch: usize) -> Vec<String> {
    let path = so_far(call).mismatches[mismatch].path.clone();
    let step = |(depth, step)| match step {
        Step::Argument(_, position) if depth == 0 => format!("argument {}", position + 1),
        Step::Argument(_, position) => (position + 1).to_string(),
        Step::Field(label) => {
            let label = call.store_mut().label_term(label);
            let prefix = if depth == 0 && label.is(Tag::Int) { "argument " } else { "" };
            format!("{prefix}{}", call.brief_text(label))
        }
    };
    path.into_iter().enumerate().map(step).collect()
}

/// The value that was wanted, and the one that was found.
pub fn mismatch_origins(call: &mut Call, mismatch: usize) -> [Origin; 2] {
    let (derived, store) = so_far_and_store(call);
    let Mismatch { values, disjunction, daughter, earlier, .. } = &derived.mismatches[mismatch];
    let (first, disjunction, daughter) = (store.instantiate(values).index() + 1, *disjunction, *daughter);
    let nodes = [earlier.clone(), vec![daughter]];
    [0, 1].map(|side| {
        let value = call.store().heap()[first + side];
        let (value, node) = match disjunction {
            None => (value_text(call, value), source_of(call, value, &nodes[side])),
            Some(own) if own == side => disjunctions::describe(call, value, &nodes[side]),
            Some(_) => {
                let leaf = disjunctions::first_leaf(call.store_mut(), value);
                (disjunctions::line(call, value), source_of(call, leaf, &nodes[side]))
            }
        };
        Origin { value, node: node.or((side == 1).then_some(daughter)) }
    })
}

fn value_text(call: &mut Call, value: Cell) -> String {
    if call.store().values(value).is_some() {
        return disjunctions::line(call, value);
    }
    match value.is(Tag::Record) && has_psi_nonterminals(call) {
        true => call.store().sorts.name(call.store().sort_of(value)).to_owned(),
        false => call.brief_text(value),
    }
}

/// The smallest node, in or below some, whose category has a value's symbol, or its finite domain.
fn source_of(call: &Call, value: Cell, nodes: &[usize]) -> Option<usize> {
    let (derived, store) = (so_far(call), call.store());
    let values = store.values(value);
    let is_it = |cell: Cell| match value.tag() {
        Tag::Record => {
            Header::try_from_cell(cell).is_some_and(|header| header.sort() == store.sort_of(value))
        }
        Tag::Struct => cell == store.heap()[value.index()],
        _ => cell == value,
    };
    let has_it = |&node: &usize| {
        let row = derived.node_rows.get(node);
        if let Some(values) = &values {
            let is_same = |places: &[usize]| places.iter().map(|&at| &row[at]).eq(&values.constants);
            return domains_in(row)
                .any(|(excludes, places)| excludes == values.are_excluded && is_same(&places));
        }
        let listed: Vec<usize> = domains_in(row).flat_map(|(_, places)| places).collect();
        // A row of constants has no features, and any other has its tuple first.
        (7..row.len()).any(|at| is_it(row[at]) && !listed.contains(&at))
    };
    let below = |&node: &usize| {
        let daughters = derived.daughters(&derived.derivations[derived.nodes[node].derivation]);
        daughters.iter().map(|&daughter| daughter as usize).find(has_it)
    };
    std::iter::successors(nodes.iter().copied().rfind(has_it), below).last()
}

/// The finite domains in a stored category: whether each is from `none_of/2`, and the places of its values.
fn domains_in(row: &[Cell]) -> impl Iterator<Item = (bool, Vec<usize>)> {
    let kinds = [Atom::ONE_OF, Atom::NONE_OF].map(|name| Functor::new(name, 1).cell());
    let item_at = |list: &Cell| list.is(Tag::List).then(|| list.index()).filter(|&at| at + 1 < row.len());
    row.windows(2).filter(move |pair| kinds.contains(&pair[0])).map(move |pair| {
        let places = std::iter::successors(item_at(&pair[1]), |at| item_at(&row[at + 1]));
        (pair[0] == kinds[1], places.take(row.len()).collect())
    })
}
