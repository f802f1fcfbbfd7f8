//! Builds the constraint of each type from its description and those of its parents, and the structure of each instance.
//!
//! A clash is reported with both of its sources and then forgiven, so that it has no echo in the types below.

use std::sync::Arc;

use cil_parsing::{Budget, Exceeded};
use cil_syntax::{Diagnostic, Source};
use cil_terms::Sort;
use cil_terms::typed::{Failure, Node, Stored, TypeSystem, Word};

use crate::tdl::Position;
use crate::types::{
    Description, Heap, Instance, Origin, Strings, Trouble, Types, describe, origins, path_to,
};

/// The most cells that one definition may need.
const LARGEST_STRUCTURE: usize = 1 << 23;
/// Past this many errors, the sources of a clash are not looked for.
const MOST_TRACED: usize = 200;

pub struct Expander<'a> {
    pub heap: Heap,
    pub sources: &'a [Source],
    pub diagnostics: &'a mut Vec<Diagnostic>,
    pub budget: &'a mut Budget,
    /// The types that have been reported to expand for ever.
    recursive: Vec<Sort>,
}

#[derive(Clone, Copy, PartialEq)]
enum Progress {
    Waiting,
    Begun,
    Done,
}

impl<'a> Expander<'a> {
    pub fn new(
        types: &Arc<Types>,
        sources: &'a [Source],
        diagnostics: &'a mut Vec<Diagnostic>,
        budget: &'a mut Budget,
    ) -> Self {
        Self { heap: Heap::new(types.clone()), sources, diagnostics, budget, recursive: Vec::new() }
    }

    pub fn report(&mut self, diagnostic: Diagnostic, position: Position) {
        self.diagnostics.push(position.label(diagnostic, self.sources, ""));
    }

    /// Expands each type after all those that it inherits from or holds, so that one that holds itself is found.
    pub fn expand_types(&mut self, parents: &[Vec<Sort>]) -> Result<(), Exceeded> {
        let types = self.heap.types().clone();
        let mut progress = vec![Progress::Waiting; parents.len()];
        // A type, and those that it still waits for.
        let mut chain: Vec<(Sort, Vec<Sort>)> = Vec::new();
        for first in types.sorts() {
            let mut next = Some(first);
            while next.is_some() || !chain.is_empty() {
                match next.take().map(|sort| (sort, progress[sort.number() as usize])) {
                    Some((sort, Progress::Waiting)) if types.layout(sort) != 0 => {
                        progress[sort.number() as usize] = Progress::Begun;
                        chain.push((sort, parents[sort.number() as usize].clone()));
                    }
                    Some((sort, Progress::Begun)) => self.report_recursion(sort, &chain),
                    _ => {}
                }
                let Some((sort, needed)) = chain.last_mut() else { break };
                next = needed.pop();
                if next.is_some() {
                    continue;
                } else if types.constraint(*sort).is_some() {
                    progress[sort.number() as usize] = Progress::Done;
                    chain.pop();
                    continue;
                }
                *needed = self.expand_type(*sort, &parents[sort.number() as usize])?;
                needed.retain(|&held| {
                    !types.is_string(held) && progress[held.number() as usize] != Progress::Done
                });
                needed.sort_unstable();
                needed.dedup();
            }
        }
        Ok(())
    }

    /// Gives a type its constraint, and returns the types that this holds. Or returns one that must be expanded first.
    fn expand_type(&mut self, sort: Sort, parents: &[Sort]) -> Result<Vec<Sort>, Exceeded> {
        let types = self.heap.types().clone();
        let description = types.descriptions[sort.number() as usize].map(|id| types.description(id));
        self.begin();
        let root = self.heap.blank(sort);
        let mut inherit = || {
            let mut troubles = Vec::new();
            for constraint in parents.iter().filter_map(|&parent| types.constraint(parent)) {
                let inherited = self.heap.place(constraint);
                let clashes = self.heap.unify_forgiving(inherited, root)?;
                troubles.extend(clashes.into_iter().map(|(a, b)| Trouble::Clash(a, b)));
            }
            if let Some(own) = &description {
                troubles.extend(describe(&mut self.heap, root, own)?);
            }
            Ok(troubles)
        };
        let constraint = match (inherit(), description) {
            (Err(Failure::Unexpanded(needed)), _) => return Ok(vec![needed]),
            (built, Some(own)) => self.finish(types.names.get(sort.number()), root, own, built)?,
            // What is wrong with an added type is wrong with the types below it too, and is reported there.
            (_, None) => self.heap.stored(root),
        };
        let constraint = constraint.unwrap_or_else(|| self.blank(sort));
        self.budget.allocate(10 * constraint.words().len())?;
        let held = |word| if let Word::Node(held, _) = word { Some(held) } else { None };
        let held =
            constraint.words().skip(1).filter_map(held).filter(|&held| types.layout(held) != 0).collect();
        types.set_constraint(sort, constraint);
        Ok(held)
    }

    fn begin(&mut self) {
        self.heap.shrink_to(0);
        self.heap.set_limit(LARGEST_STRUCTURE);
    }

    /// A constraint that says nothing, for a type that is in error.
    fn blank(&mut self, sort: Sort) -> Stored {
        let root = self.heap.blank(sort);
        self.heap.stored(root).unwrap_or_default()
    }

    fn report_recursion(&mut self, sort: Sort, chain: &[(Sort, Vec<Sort>)]) {
        let types = self.heap.types().clone();
        let cycle: Vec<Sort> = chain.iter().map(|link| link.0).skip_while(|&member| member != sort).collect();
        let written =
            cycle.iter().find_map(|&member| Some((member, types.descriptions[member.number() as usize]?)));
        // A type that inherits the fault, and is held by it, makes a second cycle.
        let is_new = cycle.iter().all(|member| !self.recursive.contains(member));
        if let Some((named, id)) = written.filter(|_| is_new && self.diagnostics.len() < MOST_TRACED) {
            self.recursive.extend(&cycle);
            let name = |sort: &Sort| types.names.get(sort.number());
            let needs: Vec<&str> = cycle.iter().chain([&sort]).map(name).collect();
            let error =
                Diagnostic::error(format!("`{}` expands for ever: {}", name(&named), needs.join(" needs ")));
            let help = "a type can hold a supertype of itself, as `cons` holds `list`, but not itself";
            self.report(error.with_help(help), types.description(id).position);
        }
        let blank = self.blank(sort);
        types.set_constraint(sort, blank);
    }

    /// The structure of an instance, unless it has none.
    pub fn instance(&mut self, name: &str, description: Description) -> Result<Option<Stored>, Exceeded> {
        self.begin();
        let root = self.heap.leaf(Sort::TOP);
        let built = describe(&mut self.heap, root, &description);
        self.finish(name, root, description, built)
    }

    /// Reports what went wrong in building a structure, and copies it.
    fn finish(
        &mut self,
        name: &str,
        root: Node,
        description: Description,
        built: Result<Vec<Trouble>, Failure>,
    ) -> Result<Option<Stored>, Exceeded> {
        self.budget.work(self.heap.size() / 4)?;
        let position = description.position;
        let Ok(troubles) = built else {
            self.report(Diagnostic::error(format!("the structure of `{name}` grows without end")), position);
            return Ok(None);
        };
        let instance = [Instance { root, description }];
        let types = self.heap.types().clone();
        for trouble in troubles.into_iter().take(5) {
            self.diagnostics.push(match trouble {
                Trouble::Clash(..) if self.diagnostics.len() > MOST_TRACED => {
                    position.label(Diagnostic::error(format!("`{name}` is inconsistent")), self.sources, "")
                }
                Trouble::Clash(a, b) => {
                    self.budget.work(self.heap.size())?;
                    let subject = format!("`{name}` is inconsistent");
                    clash_error(&self.heap, &Strings::default(), &subject, &instance, (a, b), self.sources)
                }
                Trouble::Undeclared(feature, position) => {
                    let error = types.feature_named(types.features.get(feature)).err();
                    position.label(
                        error.unwrap_or_else(|| Diagnostic::error("no type has this")),
                        self.sources,
                        "",
                    )
                }
            });
        }
        let stored = self.heap.stored(root);
        if stored.is_none() {
            let error = Diagnostic::error(format!("the structure of `{name}` has a cycle"));
            self.report(error.with_help("a tag stands both on a node and on one of its parts"), position);
        }
        Ok(stored)
    }
}

/// An error that names the path of a clash in the first instance, and points to where each of the two types came from.
pub fn clash_error(
    heap: &Heap,
    strings: &Strings,
    subject: &str,
    instances: &[Instance],
    clash: (Node, Node),
    sources: &[Source],
) -> Diagnostic {
    let (types, first) = (heap.types(), &instances[0]);
    let spelled = |sort| strings.spelling(types, sort);
    let path = path_to(heap, first.root, &[clash.0, clash.1]).filter(|path| !path.is_empty());
    let at = path.map(|path| format!(" at {}", types.path_text(&path))).unwrap_or_default();
    let [one, other] = [clash.1, clash.0].map(|node| spelled(heap.sort(node)));
    let error = Diagnostic::error(format!("{subject}{at}: {one} does not unify with {other}"));
    let label = |error, origin: Origin| {
        let mut text = spelled(origin.sort);
        text.extend(
            origin.implied_by.map(|feature| format!(", which {} implies", types.features.get(feature))),
        );
        text.extend(origin.defined_in.map(|sort| format!(", from the type {}", spelled(sort))));
        origin.position.label(error, sources, text)
    };
    let error = first.description.position.label(error, sources, "");
    origins(heap, instances, clash).into_iter().rev().flatten().fold(error, label)
}
