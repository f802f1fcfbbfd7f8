//! What the chart runs when a rule has found its daughters: first priority unions (`<=`), which overwrite
//! features, and then logical constraints (`==`), which test them.
//!
//! A constraint on a mother must also hold in the finished parse, and a default in a rule can be overridden
//! until then. In a grammar that has either, each constituent is a pair of its features and the checks and
//! defaults that are *deferred*. Those are settled and dropped as soon as no later rule can affect them, so
//! that the chart can still pack equal constituents.

use std::sync::Arc;

use cil_terms::{Cell, Store};

use super::constraints::Constraint;
use super::foresight::foresee;
use super::graph::{Graph, Id, Node};
use super::heap::{Defaults, Snapshot, SnapshotBuilder, build};
use crate::form::{Breach, Hooks, Origin};

pub type Path = Vec<Arc<str>>;

/// What one rule does to its frame: the record that has each of its constituents under its name.
#[derive(Debug)]
pub struct Action {
    pub mother: Arc<str>,
    pub unions: Vec<(Path, UnionSource)>,
    /// Positions in [`Actions::checks`], and whether the finished parse is checked too.
    pub checks: Vec<(usize, bool)>,
}

#[derive(Debug)]
pub enum UnionSource {
    Atom(Arc<str>),
    Path(Path),
}

/// A constraint on the value at a path. It holds while there is no such value.
#[derive(Debug)]
pub struct Check {
    pub path: Path,
    pub constraint: Arc<Constraint>,
    pub origin: Origin,
}

/// A rule's action term is `(position in actions, frame, (deferred, ...))`. What is deferred is a tuple
/// of `(value, atom)` for a default and `(value, check, depth)` for a check whose path is followed so deep.
#[derive(Debug, Default)]
pub struct Actions {
    pub actions: Vec<Action>,
    pub checks: Vec<Check>,
    /// Whether constituents are pairs.
    pub defers: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Deferred {
    check: usize,
    depth: usize,
    value: Id,
}

/// The features that a rule works on.
struct Application {
    snapshot: Snapshot,
    checks: Vec<Deferred>,
}

const TUPLE: &str = "$list";

fn parts(store: &Store, tuple: Cell) -> Vec<Cell> {
    let tuple = store.as_compound(store.deref(tuple));
    tuple.map_or(Vec::new(), |tuple| store.args(tuple).iter().map(|&part| store.deref(part)).collect())
}

fn number(cell: Cell) -> Option<usize> {
    cell.as_int()?.try_into().ok()
}

impl Application {
    /// Copies what is deferred, and then the frame of the rule if there is one, whose node it gives.
    fn new(store: &Store, deferred: &[Cell], frame: Cell) -> Option<(Self, Id)> {
        let (mut snapshot, mut checks, mut defaults) = (SnapshotBuilder::new(), Vec::new(), Defaults::new());
        for item in deferred.iter().flat_map(|&tuple| parts(store, tuple)) {
            match parts(store, item)[..] {
                [value, atom] => defaults.push((value, atom.as_atom()?)),
                [value, check, depth] => {
                    checks.push(Deferred {
                        check: number(check)?,
                        depth: number(depth)?,
                        value: snapshot.add(store, value),
                    });
                }
                _ => return None,
            }
        }
        snapshot.add_defaults(store, &defaults);
        let frame = snapshot.add(store, frame);
        Some((Self { snapshot: snapshot.finish(), checks }, frame))
    }

    fn unite(&mut self, store: &mut Store, frame: Id, (target, source): &(Path, UnionSource)) {
        let graph = &mut self.snapshot.graph;
        let mut atoms = |path: &[Arc<str>]| path.iter().map(|label| store.atom(label)).collect::<Vec<_>>();
        let target = atoms(target);
        let source = match source {
            UnionSource::Path(path) => graph.follow(frame, &atoms(path)),
            UnionSource::Atom(text) => Some(graph.add(Node::Atom(store.atom(text)))),
        };
        if let Some(source) = source.filter(|&id| graph.nodes[id] != Node::Free) {
            let result = graph.follow(frame, &target).map_or(source, |old| graph.priority_union(old, source));
            graph.assign(frame, &target, result);
        }
    }
}

impl Actions {
    /// Moves a check along its path as far as there are values.
    fn advance(&self, store: &Store, graph: &Graph, mut at: Deferred) -> Deferred {
        for label in &self.checks[at.check].path[at.depth..] {
            let Some(value) = store.find_atom(label).and_then(|label| graph.follow(at.value, &[label]))
            else {
                break;
            };
            at = Deferred { depth: at.depth + 1, value, ..at };
        }
        at
    }

    fn holds(&self, store: &Store, graph: &Graph, at: Deferred) -> bool {
        let (Check { path, constraint, .. }, at) = (&self.checks[at.check], self.advance(store, graph, at));
        at.depth < path.len() || constraint.holds(store, graph, at.value)
    }

    /// The first of these checks that does not hold.
    fn breach(
        &self,
        store: &Store,
        graph: &Graph,
        cells: &[Cell],
        mut checks: impl Iterator<Item = Deferred>,
    ) -> Option<Breach> {
        let at = self.advance(store, graph, checks.find(|&at| !self.holds(store, graph, at))?);
        let Check { path, origin, .. } = &self.checks[at.check];
        // The first label names the constituent, and is shown only if there is no other.
        Some(Breach {
            origin: *origin,
            path: path[usize::from(path.len() > 1)..].into(),
            value: cells[at.value],
        })
    }

    /// Settles what no later rule can affect, and returns the rest.
    fn defer(
        &self,
        store: &mut Store,
        application: &Application,
        mother: Id,
        cells: &[Cell],
    ) -> Option<(Cell, Option<Breach>)> {
        let graph = &application.snapshot.graph;
        let mut is_open = vec![false; graph.nodes.len()];
        for id in graph.reachable(mother) {
            is_open[id] = !matches!(graph.nodes[id], Node::Atom(_));
        }
        let mut checks: Vec<_> =
            application.checks.iter().map(|&at| self.advance(store, graph, at)).collect();
        checks.sort_unstable();
        checks.dedup();
        let (mut deferred, mut settled) = (Vec::new(), Vec::new());
        for at in checks {
            let is_found = at.depth == self.checks[at.check].path.len();
            let is_affected = if is_found {
                graph.reachable(at.value).iter().any(|&id| is_open[id])
            } else {
                is_open[at.value]
            };
            if is_affected {
                let [check, depth] = [at.check, at.depth].map(|number| Cell::int(number as i64));
                deferred.push(store.named(TUPLE, &[cells[at.value], check, depth]));
            } else {
                settled.push(at);
            }
        }
        for (id, node) in graph.nodes.iter().enumerate() {
            match *node {
                Node::Default(atom) if is_open[id] => {
                    deferred.push(store.named(TUPLE, &[cells[id], atom.into()]))
                }
                Node::Default(atom) => store.unify(cells[id], atom.into()).then_some(())?,
                _ => {}
            }
        }
        Some((store.named(TUPLE, &deferred), self.breach(store, graph, cells, settled.into_iter())))
    }
}

/// The cells of the nodes from which no overwritten node can be reached.
fn unchanged(before: &Graph, after: &Snapshot) -> Vec<Option<Cell>> {
    let graph = &after.graph;
    let mut parents = vec![Vec::new(); graph.nodes.len()];
    for id in 0..before.nodes.len() {
        graph.fields(id).iter().for_each(|&(_, value)| parents[value].push(id));
    }
    let mut cells: Vec<_> = after.cells.iter().copied().map(Some).collect();
    let mut changed: Vec<Id> =
        (0..before.nodes.len()).filter(|&id| before.nodes[id] != graph.nodes[id]).collect();
    while let Some(id) = changed.pop() {
        if cells[id].take().is_some() {
            changed.extend(&parents[id]);
        }
    }
    cells
}

impl Hooks for Actions {
    fn complete(&self, store: &mut Store, action: Cell) -> Option<(Cell, Option<Breach>)> {
        let [position, frame, deferred] = parts(store, action)[..] else { return None };
        let action = &self.actions[store.name(position.as_atom()?).parse::<usize>().ok()?];
        let (mut application, frame) = Application::new(store, &parts(store, deferred), frame)?;
        let before = (!action.unions.is_empty()).then(|| application.snapshot.graph.clone());
        for union in &action.unions {
            application.unite(store, frame, union);
        }
        let graph = &application.snapshot.graph;
        let mother = graph.follow(frame, &[store.atom(&action.mother)])?;
        let cells = match before {
            Some(before) => {
                build(store, graph, &unchanged(&before, &application.snapshot), &mut Defaults::new())
            }
            None => std::mem::take(&mut application.snapshot.cells),
        };
        let on_frame = |&(check, _): &(usize, bool)| Deferred { check, depth: 0, value: frame };
        let breach = self.breach(store, graph, &cells, action.checks.iter().map(on_frame));
        if !self.defers {
            return Some((cells[mother], breach));
        }
        application
            .checks
            .extend(action.checks.iter().filter(|(_, is_rechecked)| *is_rechecked).map(on_frame));
        let (deferred, later) = self.defer(store, &application, mother, &cells)?;
        Some((store.named(TUPLE, &[cells[mother], deferred]), breach.or(later)))
    }

    fn foresee(&self, store: &mut Store, action: Cell, wanted: Cell) -> bool {
        let [position, frame, _] = parts(store, action)[..] else { return true };
        let action =
            position.as_atom().and_then(|name| self.actions.get(store.name(name).parse::<usize>().ok()?));
        action.is_none_or(|action| foresee(store, action, frame, self.features(store, wanted)))
    }

    fn accept(&self, store: &mut Store, root: Cell) -> Option<Breach> {
        let (true, [_, deferred]) = (self.defers, &parts(store, root)[..]) else { return None };
        let (Application { snapshot: Snapshot { graph, cells }, checks }, _) =
            Application::new(store, &[*deferred], Cell::NIL)?;
        for (node, &cell) in graph.nodes.iter().zip(&cells) {
            if let Node::Default(atom) = *node {
                store.unify(cell, atom.into());
            }
        }
        self.breach(store, &graph, &cells, checks.into_iter())
    }

    fn tested_labels(&self, test: Origin) -> Vec<Arc<str>> {
        self.checks
            .iter()
            .find(|check| check.origin == test)
            .map_or(Vec::new(), |check| check.constraint.labels())
    }

    fn features(&self, store: &Store, constituent: Cell) -> Cell {
        store.as_compound(store.deref(constituent)).map_or(constituent, |pair| store.arg(pair, 0))
    }
}
