//! Calling a nonterminal, and ending one of its rules.
//!
//! The progress of a rule is a term, which waits in a frame during each call and so is suspended with it.

use cil_engine::{Call, Error, Outcome, Result, Rows, SourcePosition, Subject, write_row};
use cil_terms::{Atom, Cell, Copying, Functor, Store, Tag};
use rustc_hash::FxHashMap;

use super::categories::{Keeping, restricted, without_words};
use super::mismatches::unify_or_mismatch;
use super::unfinished::{kind_of_answer, offered, stored};
use super::wordless::{self, Search};
use super::words::{place_of_words, remaining, words_at};
use super::{Derivation, Derivations, Node, Purpose, Root, so_far, so_far_and_store};

/// With more tables than this at one place, a left-recursive call loses its nested arguments, which might
/// grow for ever (Shieber's restriction, ACL 1985).
pub(super) const MOST_VARIANTS: usize = 32;
/// With real words for the tail of a sentence, a goal may count up without end. Past this many tables, a call fails.
const MOST_IN_A_TAIL: usize = 1000;

#[derive(Clone, Copy)]
pub(super) struct Progress {
    pub rule: Cell,
    /// How many words remained at its start.
    pub first: Cell,
    /// The place after its last daughter.
    pub reached: Cell,
    /// Its daughters, from the last: a chain of `call(Gap, Category, Node, Earlier)`.
    pub daughters: Cell,
    /// The number of its mismatch, or `[]`.
    pub mismatch: Cell,
}

impl Progress {
    pub fn read(store: &Store, term: Cell) -> Option<Progress> {
        let [rule, first, reached, daughters, mismatch] = store.matches(term, Atom::CALL)?;
        Some(Progress { rule, first, reached, daughters, mismatch })
    }

    /// Makes this the progress that a cell of the heap holds, until backtracking.
    pub fn write(self, store: &mut Store, index: usize) {
        let term =
            store.compound(Atom::CALL, &[self.rule, self.first, self.reached, self.daughters, self.mismatch]);
        store.assign(index, term);
    }

    /// The gap before each daughter, its category and its node, from the last.
    pub fn daughters(self, store: &Store) -> impl Iterator<Item = [Cell; 3]> {
        let link = |chain| store.matches::<4>(chain, Atom::CALL);
        std::iter::successors(link(self.daughters), move |last| link(last[3]))
            .map(|[gap, category, node, _]| [gap, category, node])
    }
}

pub(super) fn number(value: usize) -> Cell {
    Cell::int(value as i64)
}

fn as_number(cell: Cell) -> Option<usize> {
    cell.as_int().map(|value| value as usize)
}

pub(super) fn position_cell(place: SourcePosition) -> Cell {
    Cell::int(i64::from(place.file as i32) << 32 | i64::from(place.offset))
}

pub(super) fn position_of(cell: Cell) -> SourcePosition {
    let bits = cell.as_int().unwrap_or(-1);
    SourcePosition { file: (bits >> 32) as u32, offset: bits as u32 }
}

/// Whether nonterminals go through their tables.
#[inline]
fn is_tabled(call: &Call) -> bool {
    call.extension::<Derivations>().is_some() || call.extension::<Search>().is_some()
}

/// Runs in the place of a nonterminal's clauses.
pub(super) fn call_nonterminal(call: &mut Call) -> Outcome {
    let predicate = call.predicate();
    if !is_tabled(call) {
        return call.then_clauses(predicate);
    }
    let functor = call.name_of(predicate).1;
    let count = functor.arity() - 2;
    let (category, words) =
        (call.with_arguments(functor.name(), count), [call.arg(count), call.arg(count + 1)]);
    let subject = |at| Subject::PartOfPredicate(predicate, at);
    call_category(call, subject, category, words, |call, category, words| {
        call.then_observed_clauses(predicate, category, &words)
    })
}

/// Runs in the place of the rules for a goal of Inheritance Grammar, with the values of its `start` and `end`.
pub(super) fn call_psi_nonterminal(call: &mut Call) -> Outcome {
    let (goal, words, names) = (call.arg(0), [call.arg(1), call.arg(2)], call.psi_names());
    if !is_tabled(call) {
        return call.psi_rules().then_rules(goal);
    }
    let sort = call.store().sort_of(goal);
    call_category(
        call,
        |at| Subject::PartOfSort(sort, at),
        goal,
        words,
        |call, category, words| {
            for (label, value) in [names.start, names.end].into_iter().zip(words) {
                let field = call.store_mut().field_or_add(category, label);
                call.store_mut().unify(field, value);
            }
            call.psi_rules().then_observed_rules(category)
        },
    )
}

/// Gives a category each node that starts at the first of two lists of words. `produce` runs the rules for
/// a category and two such lists.
fn call_category(
    call: &mut Call,
    subject: impl FnOnce(u32) -> Subject,
    category: Cell,
    [words, rest]: [Cell; 2],
    produce: impl FnOnce(&mut Call, Cell, [Cell; 2]) -> Outcome,
) -> Outcome {
    let Some(progress) = call.extension::<Derivations>().map(|derived| derived.progress) else {
        return wordless::call_category(call, subject(0), category, [words, rest], produce);
    };
    let (progress, node) = (call.store().heap()[progress], call.store_mut().var());
    let words = stored(call, words);
    let from = place_of_words(call, words, Progress::read(call.store(), progress).map(|rule| rule.reached));
    call.after(take_daughter, &[category, from, rest, node, progress]);

    let known = remaining(call, from);
    let subject = subject(known as u32);
    let derivations = so_far(call);
    let (purpose, has_many) = (derivations.purpose, derivations.tables.get(&subject) > Some(&MOST_VARIANTS));
    let asked = match purpose {
        Purpose::Explain => restricted(call, category, Keeping::Nothing),
        _ if has_many && call.tabling().is_filling(subject) => restricted(call, category, Keeping::Constants),
        _ => without_words(call, category),
    };
    let (key, tuple) = (call.compound(Atom::CALL, &[asked, from]), call.compound(Atom::CALL, &[node]));
    call.tabling().then_table(subject, key, tuple, |call| {
        let (derived, store) = so_far_and_store(call);
        let count = derived.tables.entry(subject).or_default();
        *count += 1;
        if known == 0 && *count > MOST_IN_A_TAIL && derived.filling.is_some() {
            return Ok(false);
        }
        derived.table_count += 1;
        let (table, copy) = (number(derived.table_count), store.copy(key, Copying::PLAIN).index());
        let (category, from, rest) = (store.heap()[copy + 1], store.heap()[copy + 2], store.var());
        let words = offered(call, words_at(call, from));
        call.after(end_rule, &[category, from, rest, node, table]);
        begin_rule(call, SourcePosition::NOWHERE, words);
        produce(call, category, [words, rest])
    })
}

pub(super) fn begin_rule(call: &mut Call, place: SourcePosition, words: Cell) {
    let (rule, reached) = (position_cell(place), place_of_words(call, words, None));
    let first = number(remaining(call, reached));
    set_progress(call, Progress { rule, first, reached, daughters: Cell::NIL, mismatch: Cell::NIL });
}

fn progress(call: &Call) -> Option<Progress> {
    Progress::read(call.store(), call.store().heap()[so_far(call).progress])
}

fn set_progress(call: &mut Call, progress: Progress) {
    let (derived, store) = so_far_and_store(call);
    progress.write(store, derived.progress);
}

/// The node that the outermost call has taken.
pub(super) fn root(call: &Call) -> Option<Root> {
    let progress = progress(call)?;
    let [_, _, node] = progress.daughters(call.store()).next()?;
    Some(Root { node: node.index(), mismatch: as_number(progress.mismatch) })
}

/// Builds the category of a node and its two places.
#[inline]
pub(super) fn node_parts(call: &mut Call, node: usize) -> [Cell; 3] {
    let (derived, store) = so_far_and_store(call);
    let row = derived.node_rows.get(node);
    let first = row[0].is_pointer().then(|| store.instantiate(row).index() + 1);
    std::array::from_fn(|at| first.map_or(row[at], |first| store.heap()[first + at]))
}

/// Goes on from a call with a category, its place, its rest, the node and the caller's progress.
fn take_daughter(call: &mut Call) -> Outcome {
    let [category, from, rest, node, progress] = std::array::from_fn(|at| call.arg(at));
    let Some(mut progress) = Progress::read(call.store(), progress) else { return Ok(false) };
    let node = so_far(call).sampler.standing_for(node.index());
    let [found, start, end] = node_parts(call, node);
    let (words, derived) = (offered(call, words_at(call, end)), so_far(call));
    let (is_forgiving, inner) = (derived.purpose == Purpose::Explain, derived.nodes[node].mismatch);
    if !call.store_mut().unify(from, start) || !call.store_mut().unify(rest, words) {
        return Ok(false);
    }
    if !is_forgiving && !call.store_mut().unify(category, found) {
        return Ok(false);
    } else if is_forgiving {
        let own = unify_or_mismatch(call, category, found, node, progress)?;
        let mut mismatches = [as_number(progress.mismatch), inner, own].into_iter().flatten();
        progress.mismatch = mismatches.next().map_or(Cell::NIL, number);
        if mismatches.next().is_some() {
            return Ok(false);
        }
    }
    // A goal may call a nonterminal for words of its own, and that is no daughter.
    let gap = remaining(call, progress.reached).checked_sub(remaining(call, from));
    if let Some(gap) = gap.filter(|_| from.is(Tag::Int) || !progress.reached.is(Tag::Int)) {
        let daughters = call.compound(Atom::CALL, &[number(gap), category, number(node), progress.daughters]);
        progress = Progress { reached: end, daughters, ..progress };
    }
    set_progress(call, progress);
    Ok(true)
}

/// Goes on from a rule with its category, its place, its rest, the answer and the table's number.
/// Records the derivation, and fails unless its node is new.
fn end_rule(call: &mut Call) -> Outcome {
    let [category, from, rest, answer, table] = std::array::from_fn(|at| call.arg(at));
    let Some(progress) = progress(call) else { return Ok(false) };
    let rest = stored(call, rest);
    let (end, mut mother) =
        (place_of_words(call, rest, Some(progress.reached)), without_words(call, category));
    let (remaining, mismatch) =
        ([from, end].map(|place| remaining(call, place)), as_number(progress.mismatch));
    let kind = if so_far(call).is_unfinished() { kind_of_answer(call, [from, end]) } else { remaining[1] };
    if so_far(call).sampler.generalises(table.index(), kind) {
        mother = restricted(call, mother, Keeping::Nothing);
    }
    let (derived, store) = so_far_and_store(call);
    derived.edges_left = derived.edges_left.checked_sub(1).ok_or_else(|| Error::resource("edges"))?;
    let kept = if derived.left_out.is_empty() {
        mother
    } else {
        without_arguments(&derived.left_out, store, mother)
    };
    let tuple = store.compound(Atom::CALL, &[kept, from, end, table, number(mismatch.iter().len())]);
    write_row(store, tuple, &mut derived.row);
    let (node, is_new) = derived.node_rows.insert(&derived.row);
    let mut bytes = 0;
    if is_new {
        derived.nodes.push(Node { remaining, derivation: derived.derivations.len(), mismatch });
        bytes += size_of::<Node>() + Rows::OVERHEAD + size_of_val(&*derived.row);
    }
    if let Some(mismatch) = mismatch {
        derived.near_derivations.entry(node).or_default().push((derived.derivations.len(), mismatch));
        bytes += 4 * size_of::<usize>();
    }
    let is_answer = is_new && derived.sampler.admits(node, table.index(), kind);
    if derived.purpose.has_sentence() {
        bytes += add_derivation(call, node, mother, progress, remaining[1]);
    }
    charge_derivations(call, bytes)?;
    Ok(is_answer && call.store_mut().unify(answer, number(node)))
}

/// A category with a new variable for each argument that nodes leave out.
pub(super) fn without_arguments(
    left_out: &FxHashMap<Functor, Vec<usize>>,
    store: &mut Store,
    category: Cell,
) -> Cell {
    let Some(compound) = store.as_compound(category) else { return category };
    let mut arguments = store.args(compound).to_vec();
    left_out.get(&compound.functor).into_iter().flatten().for_each(|&at| arguments[at] = store.var());
    store.compound(compound.name(), &arguments)
}

/// Tells the bytes that the derivation takes.
fn add_derivation(call: &mut Call, node: usize, mother: Cell, progress: Progress, end: usize) -> usize {
    let last_gap = remaining(call, progress.reached).saturating_sub(end);
    let (derived, store) = so_far_and_store(call);
    let (mut cells, first) = (std::mem::take(&mut derived.row), derived.daughters.len());
    cells.clear();
    cells.push(number(last_gap));
    for [gap, category, node] in progress.daughters(store) {
        cells.extend([category, gap]);
        derived.daughters.push(node.index() as u32);
    }
    cells.iter_mut().skip(1).step_by(2).for_each(|category| *category = without_words(call, *category));
    cells.extend([mother, progress.rule]);
    cells.reverse();
    let (derived, store) = so_far_and_store(call);
    derived.daughters[first..].reverse();
    let tuple = store.compound(Atom::CALL, &cells);
    write_row(store, tuple, &mut cells);
    let (instance, is_new) = derived.instances.insert(&cells);
    let daughters = first as u32..derived.daughters.len() as u32;
    let bytes = 4 * daughters.len() + if is_new { Rows::OVERHEAD + size_of_val(&*cells) } else { 0 };
    derived.derivations.push(Derivation { node: node as u32, instance: instance as u32, daughters });
    derived.row = cells;
    bytes + size_of::<Derivation>()
}

#[inline]
pub(super) fn charge_derivations(call: &mut Call, bytes: usize) -> Result<()> {
    so_far_and_store(call).0.bytes += bytes;
    call.tabling().charge_beside(bytes)
}
