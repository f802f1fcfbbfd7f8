//! Drops words before the syntax sees them: those whose chart dependencies no word meets, as a verb's particle may be
//! missing, and those that lexical filtering rules remove, as a generic entry beside a native one.
//! After the syntax, readings are dropped that have only a part of an idiom.

use cil_parsing::{Budget, Exceeded};
use cil_terms::Sort;
use cil_terms::typed::Node;

use super::{Analyses, Word, Workspace};
use crate::mapping::Lattice;
use crate::types::Path;

/// Why a word was dropped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dropped {
    /// It needs a word with this type at the second path of the grammar's chart dependency with this number.
    Dependency(usize, Sort),
    /// The lexical filter with this number removed it.
    Filter(u32),
}

/// Drops each of these words that has a type at the first path of a dependency, unless some word that is still there
/// has a compatible type at the second.
pub fn check_dependencies(mut words: Vec<&mut Word>, workspace: &mut Workspace, analyses: &Analyses) {
    let (grammar, ignored) = (workspace.grammar.clone(), workspace.ignored());
    let dependencies = grammar.lexical.dependencies.iter().enumerate();
    let dependencies: Vec<_> = dependencies
        .filter(|(_, paths)| !paths.iter().flatten().any(|step| ignored.contains(step)))
        .collect();
    let at = |workspace: &Workspace, word: &Word, path: &Path| {
        Some(workspace.heap.cursor(analyses[word.analysis].node).path(path, &*grammar.types)?.sort())
    };
    words.sort_by_key(|word| word.rules);
    let offers =
        |(_, [_, offered]): &(_, &[Path; 2])| words.iter().map(|word| at(workspace, word, offered)).collect();
    let mut offers: Vec<Vec<Option<Sort>>> = Vec::from_iter(dependencies.iter().map(offers));
    for (position, word) in words.into_iter().enumerate() {
        word.dropped = dependencies.iter().zip(&offers).find_map(|(&(number, [needed, _]), offers)| {
            let needed = at(workspace, word, needed)?;
            let is_met = offers.iter().flatten().any(|&offer| workspace.heap.meet(needed, offer).is_some());
            (!is_met).then_some(Dropped::Dependency(number, needed))
        });
        offers.iter_mut().filter(|_| word.dropped.is_some()).for_each(|offers| offers[position] = None);
    }
}

/// Whether a reading has no part of an idiom without the rest.
pub fn has_whole_idioms(
    sign: Node,
    workspace: &mut Workspace,
    budget: &mut Budget,
) -> Result<bool, Exceeded> {
    let grammar = workspace.grammar.clone();
    let (Some(root), Some(semantics)) = (grammar.idioms.plain_root, &grammar.semantics) else {
        return Ok(true);
    };
    let root = workspace.instance(root);
    let root = workspace.node(root);
    if workspace.heap.trial(|heap| heap.unify(root, sign)) {
        return Ok(true);
    }
    grammar.idioms.allow(sign, semantics, (&mut workspace.heap, &workspace.strings), budget)
}

/// Applies the lexical filters to the complete words. No feature may be ignored.
pub fn apply_filters(
    words: &mut [Word],
    workspace: &mut Workspace,
    analyses: &Analyses,
    budget: &mut Budget,
) -> Result<(), Exceeded> {
    let grammar = workspace.grammar.clone();
    let filters = &grammar.lexical.filters;
    if filters.rules.is_empty() {
        return Ok(());
    }
    let mut complete: Vec<&mut Word> = words.iter_mut().filter(|word| word.is_complete()).collect();
    complete.sort_by_key(|word| word.rules);
    let mut lattice = Lattice::new(analyses.last_vertex());
    for analysis in complete.iter().map(|word| &analyses[word.analysis]) {
        let types = filters.paths.types_of(workspace.heap.cursor(analysis.node), &grammar.types);
        lattice.add([analysis.vertices.start, analysis.vertices.end], analysis.node, types);
    }
    filters.apply(&mut lattice, (&mut workspace.heap, &mut workspace.strings), budget)?;
    for (word, item) in complete.into_iter().zip(&lattice.items) {
        word.dropped = item.removed_by.map(Dropped::Filter);
    }
    Ok(())
}
