//! Looks at a grammar's types by hand: their hierarchy, the constraint of one, and what two descriptions unify to.

use std::sync::Arc;

use cil_parsing::{FeatureClash, SortDefinition, Unification};
use cil_render::{Graph, Id, Lattice, LatticeSort};
use cil_syntax::{Diagnostic, Source};
use cil_terms::Sort;
use cil_terms::typed::{Node, TypeSystem};
use rustc_hash::FxHashMap;

use crate::compile::{clash_error, resolve};
use crate::grammar::{Compiled, Sign};
use crate::show::Exporter;
use crate::tdl::{Action, Step, Vocabulary, definitions_at, lowercase, read_term};
use crate::types::{Claim, Description, Heap, Instance, Strings, Trouble, Types, describe, path_to};

/// How many levels below a chosen type are shown, and how many types at most.
const LEVELS_BELOW: usize = 3;
const MOST_BELOW: usize = 60;
/// The most cells that two descriptions may come to.
const LARGEST_STRUCTURE: usize = 1 << 22;

fn type_named(types: &Types, name: &str) -> Result<Sort, Diagnostic> {
    types.sort_named(&lowercase(name)).ok_or_else(|| {
        Diagnostic::error(format!("there is no type `{name}`"))
            .with_suggestions(&cil_syntax::nearest(name, types.names.iter()))
    })
}

/// The whole hierarchy, or all that is above one type and a few levels below it.
pub fn lattice(types: &Types, around: Option<&str>) -> Result<Lattice, Diagnostic> {
    let (hierarchy, count) = (&types.hierarchy, types.type_count());
    let mut children = vec![Vec::new(); count as usize];
    (0..count).for_each(|child| {
        hierarchy.parents.get(child).iter().for_each(|&parent| children[parent as usize].push(child))
    });
    let mut shown: Vec<u32> = (0..count).collect();
    let centre = around.map(|name| type_named(types, name)).transpose()?.map(Sort::number);
    if let Some(centre) = centre {
        let (mut level, mut below) = (vec![centre], Vec::new());
        for _ in 0..LEVELS_BELOW {
            level = level
                .iter()
                .flat_map(|&parent| &children[parent as usize])
                .copied()
                .filter(|child| !below.contains(child))
                .collect();
            level.sort_unstable();
            level.dedup();
            level.truncate(MOST_BELOW - below.len());
            below.extend(&level);
        }
        shown = [hierarchy.above(centre), below].concat();
        shown.sort_unstable();
    }
    let place = |number: &u32| shown.binary_search(number).ok();
    let sort = |&number: &u32| LatticeSort {
        name: types.names.get(number).to_owned(),
        is_added: number != 0 && types.descriptions[number as usize].is_none(),
        parents: hierarchy.parents.get(number).iter().filter_map(place).collect(),
        hidden: children[number as usize]
            .iter()
            .filter(|child| place(child).is_none() && hierarchy.is_below(number, centre.unwrap_or(0)))
            .count(),
    };
    Ok(Lattice { sorts: shown.iter().map(sort).collect() })
}

/// What is written of a type, and all that holds of it.
pub fn definition(grammar: &Compiled, sources: &[Source], name: &str) -> Result<SortDefinition, Diagnostic> {
    let (types, mut graph) = (&grammar.types, Exporter::new_graph());
    let sort = type_named(types, name)?;
    let mut heap = Heap::new(types.clone());
    let leaf = heap.leaf(sort);
    let root = heap.open(leaf).0;
    let constraint = Exporter::export(&heap, &Strings::default(), &[root], &mut graph)[0];
    let description = types.descriptions[sort.number() as usize].map(|id| types.description(id)).into_iter();
    let positions: Vec<_> = description
        .flat_map(|own| std::iter::once(own.position).chain(own.claims.into_iter().map(|claim| claim.1)))
        .collect();
    let written = definitions_at(sources, &positions)
        .into_iter()
        .filter_map(|(position, text)| Some((grammar.place(position)?, text)));
    Ok(SortDefinition::new(types.names.get(sort.number()), written.collect(), graph, constraint))
}

/// Descriptions that a person has typed, on a heap of their own.
struct Scratchpad<'a> {
    grammar: &'a Compiled,
    heap: Heap,
    strings: Strings,
    /// The grammar's files, and then the typed texts.
    sources: Vec<Source>,
}

/// Unifies two descriptions in TDL. The name of an entry, a rule or a root stands for its structure.
pub fn unify(
    grammar: &Arc<Compiled>,
    sources: &[Source],
    left: &str,
    right: &str,
) -> Result<Unification, Diagnostic> {
    let mut pad = Scratchpad {
        grammar,
        heap: Heap::new(grammar.types.clone()),
        strings: Strings::default(),
        sources: sources.to_vec(),
    };
    pad.heap.set_limit(LARGEST_STRUCTURE);
    let mut graph = Exporter::new_graph();
    let (first, second) = (pad.build(Source::new("left", left))?, pad.build(Source::new("right", right))?);
    let [left, right] = [first, second].map(|root| pad.export(root, &mut graph));
    let before = [first, second].map(|root| pad.heap.stored(root));
    let clashes = pad.heap.unify_forgiving(first, second).map_err(|_| endless())?;
    let clash = |&(a, b): &(Node, Node)| {
        let path = path_to(&pad.heap, first, &[a, b]).unwrap_or_default();
        // The unifier takes its two sides in either order, so see which of them can have which type.
        let allows = |side: usize, node: Node| {
            let own = before[side].as_ref().and_then(|own| own.root().path(&path, &*grammar.types));
            own.is_none_or(|own| grammar.types.is_below(pad.heap.sort(node), own.sort()))
        };
        let sides =
            if allows(0, a) && allows(1, b) || !allows(0, b) || !allows(1, a) { [a, b] } else { [b, a] };
        let [left, right] = sides.map(|node| pad.strings.spelling(&grammar.types, pad.heap.sort(node)));
        FeatureClash {
            path: path.iter().map(|&feature| grammar.types.features.get(feature).to_owned()).collect(),
            left,
            right,
        }
    };
    let mut clashes: Vec<FeatureClash> = clashes.iter().map(clash).collect();
    if clashes.is_empty() && pad.heap.stored(first).is_none() {
        clashes.push(FeatureClash {
            path: Vec::new(),
            left: "a structure".to_owned(),
            right: "one of its own parts".to_owned(),
        });
    }
    let result = clashes.is_empty().then(|| pad.export(first, &mut graph));
    Ok(Unification { graph, left, right, result, clashes })
}

fn endless() -> Diagnostic {
    Diagnostic::error("the constraints of the types make the structure grow without end")
}

impl Scratchpad<'_> {
    fn export(&mut self, root: Node, graph: &mut Graph) -> Id {
        let root = self.heap.open(root).0;
        Exporter::export(&self.heap, &self.strings, &[root], graph)[0]
    }

    fn instance_named(&self, name: &str) -> Option<Description> {
        let grammar = self.grammar;
        let mut named = grammar.rules.iter().map(|rule| &rule.instance).chain(&grammar.instances);
        let entry = grammar.lexicon.names.find(name).map(|entry| grammar.description_of(Sign::Entry(entry)));
        Some(
            grammar
                .types
                .description(entry.or_else(|| Some(named.find(|named| named.name == name)?.description))?),
        )
    }

    fn build(&mut self, source: Source) -> Result<Node, Diagnostic> {
        let (types, mut vocabulary) = (&*self.grammar.types, Vocabulary::default());
        let steps = read_term(&source, self.sources.len() as u32, &mut vocabulary)?;
        self.sources.push(source);
        let position = steps.first().map(|step| step.position).unwrap_or_default();
        // The name of an instance is noted, and then replaced by all the claims of that instance.
        let (mut error, mut instances) = (None, FxHashMap::default());
        let look_up = |step: Step| {
            let claim = match step.action {
                Action::String(string) => self
                    .strings
                    .sort(types, vocabulary.strings.get(string))
                    .map(Claim::Sort)
                    .ok_or_else(endless),
                Action::List(kind) => types.list_types[kind as usize]
                    .map(|number| Claim::Sort(Sort::from_number(number)))
                    .ok_or_else(|| Diagnostic::error("the grammar has no such lists")),
                Action::Type(name) => {
                    type_named(types, vocabulary.names.get(name)).map(Claim::Sort).or_else(|unknown| {
                        instances.insert(
                            step.position.offset,
                            self.instance_named(vocabulary.names.get(name)).ok_or(unknown)?,
                        );
                        Ok(Claim::Sort(Sort::TOP))
                    })
                }
                Action::Enter(feature) => {
                    types.feature_named(vocabulary.features.get(feature)).map(Claim::Enter)
                }
                Action::Tag(_) | Action::Leave => return None,
            };
            claim.map_err(|cause| _ = error.get_or_insert(step.position.label(cause, &self.sources, ""))).ok()
        };
        let own = resolve(&steps, look_up);
        if let Some(error) = error {
            return Err(error);
        }
        let (mut claims, mut tags) = (Vec::new(), steps.len() as u32);
        for claim in own {
            let instance = instances.remove(&claim.1.offset).filter(|_| matches!(claim.0, Claim::Sort(_)));
            let Some(Description { claims: more, .. }) = instance else {
                claims.push(claim);
                continue;
            };
            let renumbered = |claim| if let Claim::Tag(tag) = claim { Claim::Tag(tags + tag) } else { claim };
            claims.extend(more.iter().map(|&(claim, position)| (renumbered(claim), position)));
            tags += more.len() as u32;
        }

        let instance =
            [Instance { root: self.heap.leaf(Sort::TOP), description: Description { position, claims } }];
        let troubles =
            describe(&mut self.heap, instance[0].root, &instance[0].description).map_err(|_| endless())?;
        if let Some(&Trouble::Clash(a, b)) = troubles.first() {
            return Err(clash_error(
                &self.heap,
                &self.strings,
                "the description is inconsistent",
                &instance,
                (a, b),
                &self.sources,
            ));
        }
        let cycle = || position.label(Diagnostic::error("the description has a cycle"), &self.sources, "");
        self.heap.stored(instance[0].root).map(|_| instance[0].root).ok_or_else(cycle)
    }
}
