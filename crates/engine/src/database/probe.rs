//! What a hash index looks at in a clause or a call, and which indexes are worth trying for a call.
//!
//! Most clauses differ near the top of an argument, where one constant or functor tells them apart. Keys such
//! as `"the/same/long/beginning/17"` do not. For those, an index can hash a whole ground term, or look at the
//! deep places where some sample clauses were seen to differ.

use std::collections::VecDeque;
use std::rc::Rc;

use cil_terms::{Cell, Functor, Step, Store, Tag};

use super::{Clause, Key, Path};
use crate::machine::resolve;

/// How many clauses are compared to find where they differ.
pub const SAMPLES: usize = 16;
/// The most places that an index takes from such a comparison.
const MOST_DIFFERENCES: usize = 24;
/// How far a term of a call is read to see whether it may be ground.
const GLANCE: usize = 1024;

#[derive(Default)]
pub struct Probe {
    paths: Vec<Path>,
    /// If the terms at the places are hashed whole, the most nodes that one has had in a clause.
    largest: Option<usize>,
}

impl Probe {
    pub fn is_like(&self, other: &Probe) -> bool {
        self.paths == other.paths && self.largest.is_some() == other.largest.is_some()
    }

    #[inline]
    pub fn key_of_clause(&mut self, store: &Store, clause: &Clause) -> Key {
        let Some(largest) = &mut self.largest else {
            return joint_key(&self.paths, |path| clause.key_at(store, path));
        };
        joint_key(&self.paths, |path| {
            let found = path.follow(store, &clause.term, clause.arguments()[path.argument]);
            // A term with more nodes than this has cycles or much sharing, and is tried for every call.
            match found.map(|term| whole_key(&clause.term, term, 4 * clause.term.len())) {
                Ok(Some((key, nodes))) => {
                    *largest = nodes.max(*largest);
                    key
                }
                Ok(None) => Key::ANY,
                Err(key) => key,
            }
        })
    }

    #[inline]
    pub fn key_of_call(&self, store: &Store, arguments: &[Cell]) -> Key {
        let Some(largest) = self.largest else {
            return joint_key(&self.paths, |path| path.key_in_call(store, arguments));
        };
        joint_key(&self.paths, |path| match path.follow(store, store.heap(), arguments[path.argument]) {
            // A term that is larger than every key matches none, so it need not be read to its end.
            Ok(term) => whole_key(store.heap(), term, largest).map_or(Key::OFF_PATH, |(key, _)| key),
            Err(_) => Key::ANY,
        })
    }

    /// The probes that a call could use, the cheaper first. The samples are clauses that it has to go through.
    pub fn candidates(store: &Store, arguments: &[Cell], samples: &[Rc<Clause>]) -> Vec<Probe> {
        let bound = Path::bound_in(store, arguments);
        let term_at = |path: &Path| path.follow(store, store.heap(), arguments[path.argument]).ok();
        let is_atomic = |path: &&Path| term_at(path).is_some_and(Cell::is_atomic);
        let mut ground: Vec<Path> = Vec::new();
        for path in &bound {
            let is_inside =
                |outer: &Path| outer.argument == path.argument && path.steps.starts_with(&outer.steps);
            let is_ground =
                |term| whole_key(store.heap(), term, GLANCE).is_none_or(|(key, _)| key != Key::ANY);
            if !ground.iter().any(is_inside) && term_at(path).is_some_and(is_ground) {
                ground.push(path.clone());
            }
        }
        let shallow = |paths| Probe { paths, largest: None };
        let whole = |paths| Probe { paths, largest: Some(0) };
        let (first, others) = bound.split_at(bound.len().min(6));
        let mut probes: Vec<Probe> = first.iter().map(|path| shallow(vec![path.clone()])).collect();
        probes.push(shallow(bound.iter().filter(is_atomic).take(4).cloned().collect()));
        probes.extend(
            ground.iter().filter(|path| !is_atomic(path)).take(4).map(|path| whole(vec![path.clone()])),
        );
        probes.extend([whole(ground), shallow(differences(store, arguments, samples))]);
        probes.extend(others.iter().map(|path| shallow(vec![path.clone()])));
        probes.retain(|probe| !probe.paths.is_empty());
        probes
    }
}

/// One key for several places, unless one of them holds a variable.
#[inline]
fn joint_key(paths: &[Path], mut key_at: impl FnMut(&Path) -> Key) -> Key {
    let mut joint = key_at(&paths[0]);
    for path in &paths[1..] {
        joint = match (joint, key_at(path)) {
            (Key::ANY, _) | (_, Key::ANY) => Key::ANY,
            (_, key) => Key(joint.mixed_with(0).mixed_with(key.0).0 | 1),
        };
    }
    joint
}

/// A hash of all of a term and the number of its nodes, unless it has more than `most`. A term that can still
/// change, because it holds a variable or a record, has [`Key::ANY`].
fn whole_key(cells: &[Cell], term: Cell, most: usize) -> Option<(Key, usize)> {
    let (mut hash, mut nodes, mut pending) = (Key::LIST, 1, vec![term]);
    while let Some(term) = pending.pop() {
        let term = resolve(cells, term);
        if term.is_var() || term.is(Tag::Record) {
            return Some((Key::ANY, 0));
        }
        let inside = arguments_of(cells, term);
        nodes += inside.len();
        if nodes > most {
            return None;
        }
        hash = hash.mixed_with(Key::of(term, |index| cells[index]).0);
        pending.extend(inside.iter().rev());
    }
    Some((Key(hash.0 | 1), nodes))
}

fn arguments_of(cells: &[Cell], term: Cell) -> &[Cell] {
    match term.tag() {
        Tag::List => &cells[term.index()..][..2],
        Tag::Struct => &cells[term.index() + 1..][..Functor::from_cell(cells[term.index()]).arity()],
        _ => &[],
    }
}

/// The places, at any depth, where the call and all samples are bound, and the samples do not all agree.
fn differences(store: &Store, arguments: &[Cell], samples: &[Rc<Clause>]) -> Vec<Path> {
    let sources: Vec<&[Cell]> =
        [store.heap()].into_iter().chain(samples.iter().map(|it| &*it.term)).collect();
    // Each place has the term of the call and of each sample, and the number of the last step towards it.
    let mut places = VecDeque::new();
    for (argument, &term) in arguments.iter().enumerate() {
        let terms = [term].into_iter().chain(samples.iter().map(|clause| clause.arguments()[argument]));
        places.push_back((argument, None, terms.collect::<Vec<_>>()));
    }
    let (mut found, mut steps) = (Vec::new(), Vec::<(Option<usize>, Step)>::new());
    let most_steps = samples.iter().map(|clause| clause.term.len()).min().unwrap_or(0);
    while let Some((argument, last, terms)) = places.pop_front().filter(|_| found.len() < MOST_DIFFERENCES) {
        let terms: Vec<_> =
            sources.iter().zip(terms).map(|(&cells, term)| (cells, resolve(cells, term))).collect();
        let keys: Vec<Key> = terms.iter().map(|&(cells, term)| Key::of(term, |index| cells[index])).collect();
        if keys.contains(&Key::ANY) {
            continue;
        }
        if keys[1..].iter().any(|&key| key != keys[1]) {
            let numbers = std::iter::successors(last, |&number: &usize| steps[number].0);
            let mut path = Path { argument, steps: numbers.map(|number| steps[number].1).collect() };
            path.steps.reverse();
            found.push(path);
            continue;
        }
        for step in Path::steps_into(store, terms[0].1).take(most_steps.saturating_sub(steps.len())) {
            let inner = terms.iter().map(|&(cells, term)| Path::take_step(store, cells, term, step).ok());
            if let Some(inner) = inner.collect() {
                places.push_back((argument, Some(steps.len()), inner));
                steps.push((last, step));
            }
        }
    }
    found
}
