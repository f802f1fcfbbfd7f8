//! Idioms, such as "keep tabs on". Their words have predicates that end in `_i` or `-i`, and the syntax lets those go
//! anywhere. A reading stands only if each such predication is part of a match of one of the grammar's idiom rules:
//!
//! ```text
//! keep+tabs := idiom_mtr & [ INPUT.RELS <! [ PRED "_keep_v_i_rel", ARG2 #x ], [ PRED "_tabs_n_i_rel", ARG0 #x ] !> ].
//! ```

use cil_parsing::{Budget, Exceeded};
use cil_terms::Sort;
use cil_terms::typed::{Cursor, Node};
use serde::{Deserialize, Serialize};

use super::Semantics;
use crate::types::{FIRST, Heap, LAST, LIST, Path, REST, Strings, StructureId, Types};

#[derive(Default, Serialize, Deserialize)]
pub struct Idioms {
    /// A reading that unifies with this structure has no idiom in it. Without one, no reading is checked.
    pub plain_root: Option<StructureId>,
    rules: Vec<Idiom>,
}

#[derive(Serialize, Deserialize)]
struct Idiom {
    structure: StructureId,
    /// Where each predication that it asks for is in the structure, and its predicate.
    predications: Vec<(Path, u32)>,
    /// How many of those are its input, and not only its context.
    inputs: usize,
    handle_constraints: Vec<Path>,
}

impl Idioms {
    pub fn add(&mut self, structure: StructureId, rule: Cursor, types: &Types) {
        let items = |list: &str| {
            let mut found = Vec::new();
            let Some(mut path) = types.path_named(list) else { return found };
            let last = rule.path(&path, types).and_then(|list| list.field(LAST, types)).map(Cursor::index);
            path.extend(last.map(|_| LIST));
            let item = |path: &Path| [&path[..], &[FIRST]].concat();
            while rule.path(&item(&path), types).is_some()
                && rule.path(&path, types).map(Cursor::index) != last
            {
                found.push(item(&path));
                path.push(REST);
            }
            found
        };
        let predication = |path: Path| {
            let predicate =
                rule.path(&path, types).and_then(|item| item.field(types.features.find("PRED")?, types));
            (path, predicate.map_or(Sort::TOP, Cursor::sort).number())
        };
        let inputs = items("INPUT RELS");
        self.rules.push(Idiom {
            structure,
            inputs: inputs.len(),
            predications: inputs.into_iter().chain(items("CONTEXT RELS")).map(predication).collect(),
            handle_constraints: [items("INPUT HCONS"), items("CONTEXT HCONS")].concat(),
        });
    }

    /// Whether each idiomatic predication of a sign is in an idiom.
    pub fn allow(
        &self,
        sign: Node,
        semantics: &Semantics,
        (heap, strings): (&mut Heap, &Strings),
        budget: &mut Budget,
    ) -> Result<bool, Exceeded> {
        let types = &*heap.types().clone();
        heap.trial(|heap| {
            let parts = semantics.parts(heap, sign);
            let mut search = Search { heap, budget, parts: &parts, chosen: Vec::new() };
            for (&predication, &predicate) in parts.predications.iter().zip(&parts.predicates) {
                let name =
                    strings.text(types, predicate).unwrap_or_else(|| types.names.get(predicate.number()));
                let name = name.strip_suffix("_rel").unwrap_or(name);
                if (name.ends_with("_i") || name.ends_with("-i"))
                    && !search.covers(self, predication, predicate)?
                {
                    return Ok(false);
                }
            }
            Ok(true)
        })
    }
}

/// The nodes of a meaning.
#[derive(Default)]
pub struct Parts {
    pub predications: Vec<Node>,
    pub predicates: Vec<Sort>,
    pub handle_constraints: Vec<Node>,
    /// Each of them once.
    pub variables: Vec<Node>,
}

struct Search<'a> {
    heap: &'a mut Heap,
    budget: &'a mut Budget,
    parts: &'a Parts,
    chosen: Vec<Node>,
}

impl Search<'_> {
    /// Whether some rule matches with this predication in its input.
    fn covers(&mut self, idioms: &Idioms, predication: Node, predicate: Sort) -> Result<bool, Exceeded> {
        let (types, parts) = (self.heap.types().clone(), self.parts);
        for rule in &idioms.rules {
            self.budget.work(rule.inputs)?;
            // A rule's predicate must be at least as general as the one that it matches.
            let fits = |wanted: &(Path, u32), found: Sort| types.is_below(found, Sort::from_number(wanted.1));
            let places = (0..rule.inputs).filter(|&at| fits(&rule.predications[at], predicate));
            for place in places {
                let candidates = |wanted| {
                    let all = parts.predications.iter().zip(&parts.predicates);
                    let fitting: Vec<Node> =
                        all.filter(|own| fits(wanted, *own.1)).map(|own| *own.0).collect();
                    (!fitting.is_empty()).then_some(fitting)
                };
                let Some(candidates) = rule.predications.iter().map(candidates).collect::<Option<Vec<_>>>()
                else {
                    break;
                };
                let paths = rule.predications.iter().map(|own| &own.0);
                let mut wanted: Vec<_> = paths.zip(candidates.iter().map(Vec::as_slice)).collect();
                wanted[place].1 = std::slice::from_ref(&predication);
                wanted[..=place].rotate_right(1);
                wanted
                    .extend(rule.handle_constraints.iter().map(|path| (path, &parts.handle_constraints[..])));
                let mark = self.heap.mark();
                let root = self.heap.place(types.structure(rule.structure));
                let is_found = self.matches(root, &wanted);
                self.heap.undo(mark);
                if is_found? {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// Whether each of these paths of a rule unifies with another of its candidates, so that no two variables merge.
    fn matches(&mut self, rule: Node, wanted: &[(&Path, &[Node])]) -> Result<bool, Exceeded> {
        let Some((&(path, candidates), rest)) = wanted.split_first() else { return Ok(true) };
        let Some(item) = self.heap.path(rule, path) else { return Ok(false) };
        for &candidate in candidates {
            if self.chosen.contains(&candidate) {
                continue;
            }
            self.budget.work(10)?;
            let mark = self.heap.mark();
            self.chosen.push(candidate);
            let fits = self.heap.unify(item, candidate) && self.keeps_variables_apart();
            let is_found = if fits { self.matches(rule, rest) } else { Ok(false) };
            self.chosen.pop();
            self.heap.undo(mark);
            if is_found? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn keeps_variables_apart(&self) -> bool {
        let mut nodes: Vec<Node> = self.parts.variables.iter().map(|&node| self.heap.resolve(node)).collect();
        nodes.sort_unstable();
        nodes.windows(2).all(|pair| pair[0] != pair[1])
    }
}
