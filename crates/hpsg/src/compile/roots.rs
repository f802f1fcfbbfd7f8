//! Chooses the roots, which say what a whole sentence may be.
//!
//! A root may name a type and then a feature that only some of its subtypes have, as `HEAD verb-or-prep & [ FORM fin ]`
//! does if only verbs have a FORM. Elsewhere that would mean a verb. In a root, ACE also lets the other subtypes pass,
//! and grammars rely on it. So such a root gets a variant, under the same name, for each of those.

use cil_parsing::Exceeded;
use cil_terms::Sort;
use cil_terms::typed::{Stored, TypeSystem};

use super::expand::Expander;
use super::settings::Settings;
use crate::grammar::{Compiled, Named, RootId};
use crate::tdl::Setting;
use crate::types::{Claim, Description, Types, describe};

const MOST_VARIANTS: usize = 32;

/// The roots are those that the configuration names, or else the instances whose names begin with `root`.
pub fn choose(
    grammar: &mut Compiled,
    structures: &mut Vec<Stored>,
    settings: &Settings,
    expander: &mut Expander,
) -> Result<(), Exceeded> {
    let mut named = |word: &Setting| {
        let report = |error: cil_syntax::Diagnostic| {
            expander.diagnostics.push(error.at(&expander.sources[word.file as usize], word.span));
        };
        grammar.root_named(&word.text).map_err(report).ok()
    };
    let plain = settings.config.word("non-idiom-root").and_then(&mut named);
    let configured: Vec<RootId> = settings.config.words("parsing-roots").iter().filter_map(named).collect();
    grammar.idioms.plain_root = plain.map(|root| grammar.instances[root as usize].structure);
    let usual = grammar.instances.iter().zip(0..).filter(|root| root.0.name.starts_with("root"));
    let usual: Vec<RootId> = usual.map(|root| root.1).collect();

    let types = grammar.types.clone();
    for &root in configured.iter().chain(usual.iter().filter(|root| !configured.contains(root))) {
        let instance = grammar.instances[root as usize].clone();
        for variant in variants(&types.description(instance.description), &types).take(MOST_VARIANTS) {
            let structure = expander.heap.trial(|heap| {
                let node = heap.leaf(Sort::TOP);
                describe(heap, node, &variant).ok().filter(Vec::is_empty).and_then(|_| heap.stored(node))
            });
            expander.budget.work(1000)?;
            let id = types.type_count() + structures.len() as u32;
            grammar.instances.extend(structure.as_ref().map(|_| Named { structure: id, ..instance.clone() }));
            structures.extend(structure);
        }
    }
    grammar.roots =
        grammar.with_variants(if settings.config.has("parsing-roots") { &configured } else { &usual });
    Ok(())
}

/// For each feature that the type before it lacks, the description with each greatest subtype that cannot have it.
fn variants<'a>(root: &'a Description, types: &'a Types) -> impl Iterator<Item = Description> + 'a {
    let can_have = |sort: Sort, feature| {
        types
            .introducers
            .get(feature)
            .iter()
            .any(|&other| types.hierarchy.meet(sort.number(), other).is_some())
    };
    let (mut stated, mut found) = (vec![None], Vec::new());
    for (at, &(claim, _)) in root.claims.iter().enumerate() {
        match claim {
            Claim::Sort(sort) if !types.is_string(sort) => {
                stated.last_mut().into_iter().for_each(|own| *own = Some((at, sort)));
            }
            Claim::Enter(feature) => {
                if let Some(&Some((at, sort))) = stated.last().filter(|_| stated.len() > 1) {
                    let lacks = |sort: u32| !can_have(Sort::from_number(sort), feature);
                    let is_greatest = |&low: &u32| {
                        let is_inside = |&&parent: &&u32| types.hierarchy.is_below(parent, sort.number());
                        lacks(low)
                            && !types
                                .hierarchy
                                .parents
                                .get(low)
                                .iter()
                                .filter(is_inside)
                                .any(|&parent| lacks(parent))
                    };
                    let below = types
                        .hierarchy
                        .below(sort.number())
                        .take_while(|_| !types.has_feature(sort, feature));
                    found.extend(below.filter(is_greatest).map(|low| (at, Sort::from_number(low))));
                }
                stated.push(None);
            }
            Claim::Leave => _ = stated.pop(),
            _ => {}
        }
    }
    found.sort_unstable();
    found.dedup();
    found.into_iter().map(move |(at, sort)| {
        let mut claims = root.claims[..=at].to_vec();
        claims[at].0 = Claim::Sort(sort);
        // How far below the node a claim is, whether it is under a feature that is left out, and whether the node has ended.
        let (mut depth, mut is_left_out, mut has_ended) = (0, false, false);
        for &claim in &root.claims[at + 1..] {
            match claim.0 {
                Claim::Enter(feature) if depth == 0 => is_left_out = !has_ended && !can_have(sort, feature),
                _ if depth == 0 => is_left_out = false,
                _ => {}
            }
            depth += i32::from(matches!(claim.0, Claim::Enter(_))) - i32::from(claim.0 == Claim::Leave);
            has_ended |= depth < 0;
            claims.extend((!is_left_out).then_some(claim));
        }
        Description { claims, position: root.position }
    })
}
