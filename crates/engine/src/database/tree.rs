//! Compiled clause selection for small static predicates: a tree of switches with chains at its leaves.
//!
//! A branch is grown when a call first takes it, and switches on whatever place of that call best tells the
//! remaining clauses apart, as in Santos Costa, Sagonas and Lopes, "Demand-driven indexing of Prolog
//! clauses" (ICLP 2007).

use std::rc::Rc;

use cil_terms::{Cell, Functor, Step, Store};
use rustc_hash::FxHashMap;

use super::chain::leaf;
use super::{Clause, Key, Path, PredicateId};
use crate::machine::instructions::*;
use crate::machine::operands::X;
use crate::machine::{Assembler, Borrowed, Code, Ip};
use crate::{Engine, Outcome};

/// The most clauses that a tree is grown for.
pub const MAX_CLAUSES: usize = 512;
const MAX_DEPTH: usize = 6;
/// Among more clauses than this, a place is worth a switch even though the first call is unbound there.
const SHORT_CHAIN: usize = 4;

pub struct Tree {
    pub root: Ip,
    pub clauses: Vec<Rc<Clause>>,
    pub code: Vec<Code>,
    stubs: Vec<Stub>,
    pub bytes: usize,
}

/// A branch that no call has taken yet.
struct Stub {
    node: Rc<SwitchNode>,
    /// The key of its calls; none for a key that no clause has.
    key: Option<Key>,
    /// The word of the switch that leads to it.
    word: usize,
}

/// What is needed to compile the branches of a switch.
struct SwitchNode {
    /// The clauses that reach it, by their numbers, with their keys.
    clauses: Vec<(usize, Key)>,
    /// The places that have been switched on, its own last.
    paths: Vec<Rc<Path>>,
    /// The arguments at which earlier switches have found a key.
    switched: Vec<usize>,
    code: usize,
}

/// The place to switch on, with each clause's key there, if any tells the clauses apart.
fn best_path(
    store: &Store,
    call: &[Cell],
    clauses: &[Rc<Clause>],
    done: &[Rc<Path>],
) -> Option<(Path, Vec<Key>)> {
    if clauses.len() < 2 || call.is_empty() || done.len() == MAX_DEPTH {
        return None;
    }
    let assess = |path: Path| {
        let keys: Vec<Key> = clauses.iter().map(|clause| clause.key_at(store, &path)).collect();
        let left = expected_left(&keys).filter(|_| done.iter().all(|old| **old != path))?;
        Some((left, path, keys))
    };
    let unbound = (0..call.len()).filter(|_| clauses.len() > SHORT_CHAIN).map(Path::argument);
    let best = assess(Path::argument(0))
        .or_else(|| Path::bound_in(store, call).into_iter().filter_map(assess).min_by_key(|found| found.0))
        .or_else(|| unbound.filter_map(assess).min_by_key(|found| found.0));
    best.map(|(_, path, keys)| (path, keys))
}

/// How many clauses are left on average, in hundredths, for a call that has the key of one of them.
fn expected_left(keys: &[Key]) -> Option<usize> {
    let mut counts: FxHashMap<Key, usize> = FxHashMap::default();
    keys.iter().for_each(|&key| *counts.entry(key).or_default() += 1);
    let is_mixed = counts.len() > 1;
    let open = counts.remove(&Key::ANY).unwrap_or(0);
    counts.remove(&Key::OFF_PATH);
    let keyed: usize = counts.values().sum();
    (is_mixed && keyed > 0)
        .then(|| 100 * counts.values().map(|count| count * (count + open)).sum::<usize>() / keyed)
}

impl Tree {
    pub(super) fn add_code(&mut self, code: Code) -> Ip {
        self.bytes += size_of::<Code>() + code.bytes();
        self.code.push(code);
        self.code[self.code.len() - 1].start()
    }

    /// Adds a stub for each branch of a switch, and then the switch itself.
    fn add_switch(&mut self, predicate: PredicateId, node: Rc<SwitchNode>) -> Ip {
        let mut keys: Vec<Key> = node.clauses.iter().map(|clause| clause.1).collect();
        keys.sort_unstable_by_key(|key| key.0);
        keys.dedup();
        keys.retain(|key| ![Key::ANY, Key::OFF_PATH, Key::LIST].contains(key));
        let table = table_of(&keys);
        self.bytes += size_of_val(&node.clauses[..]) + (3 + keys.len()) * size_of::<Stub>();

        let (mut stubs, first) = (Assembler::default(), self.stubs.len());
        for number in first..first + 3 + keys.len() {
            stubs.emit(Outside { run: compile_branch, predicate, detail: number as u32 });
        }
        let (stub_words, start) = (stubs.len() / (3 + keys.len()), self.add_code(stubs.finish()));
        let mut stub = |key, word| {
            self.stubs.push(Stub { node: node.clone(), key, word });
            start.plus(stub_words * (self.stubs.len() - 1 - first))
        };

        let mut code = Assembler::default();
        let targets = [stub(Some(Key::ANY), 1), stub(Some(Key::LIST), 2), stub(None, 3)];
        let path = &node.paths[node.paths.len() - 1];
        let argument = X(path.argument as u32 + 1);
        match path.steps[..] {
            [] => emit_switch(&mut code, argument, targets, table.len()),
            [Step::Argument(Functor::LIST, 0)] => {
                emit_switch(&mut code, FirstItem(argument), targets, table.len())
            }
            _ => emit_switch(&mut code, Borrowed::new(path), targets, table.len()),
        }
        for key in table {
            code.data(key);
            code.data(if key == Key::ANY { BACKTRACK.ip() } else { stub(Some(key), code.len()) });
        }
        self.add_code(code.finish())
    }
}

/// The keys in the places that a switch looks for them, with [`Key::ANY`] in the others.
fn table_of(keys: &[Key]) -> Vec<Key> {
    if let Some(size) = [1, 4, 12].into_iter().find(|&size| keys.len() <= size) {
        let mut table = keys.to_vec();
        table.resize(size, Key::ANY);
        return table;
    }
    let mut table = vec![Key::ANY; (3 * keys.len()).next_power_of_two()];
    let mask = table.len() - 1;
    for &key in keys {
        let mut place = key.hash((mask as u64).leading_zeros());
        while table[place & mask] != Key::ANY {
            place += 1;
        }
        table[place & mask] = key;
    }
    table
}

fn emit_switch<L: Locate>(
    code: &mut Assembler,
    locate: L,
    [on_variable, on_list, on_other]: [Ip; 3],
    size: usize,
) {
    let (mask, shift) = (size as u32 - 1, (size as u64 - 1).leading_zeros() % 64);
    match size {
        1 => code.emit(Switch::<L, 1> { on_variable, on_list, on_other, mask, shift, locate }),
        4 => code.emit(Switch::<L, 4> { on_variable, on_list, on_other, mask, shift, locate }),
        12 => code.emit(Switch::<L, 12> { on_variable, on_list, on_other, mask, shift, locate }),
        _ => code.emit(Switch::<L, 0> { on_variable, on_list, on_other, mask, shift, locate }),
    }
}

/// The root of a predicate's tree, which is planted now if need be.
pub(super) fn tree_root(engine: &mut Engine, predicate: PredicateId) -> Ip {
    if let Some(tree) = &engine.database[predicate].tree {
        return tree.root;
    }
    let clauses: Vec<_> = engine.database[predicate].clauses.iter().collect();
    let all = (0..clauses.len()).collect();
    let bytes = size_of_val(&clauses[..]);
    let mut tree = Tree { root: BACKTRACK.ip(), clauses, code: Vec::new(), stubs: Vec::new(), bytes };
    tree.root = branch(engine, predicate, &mut tree, all, &[], Vec::new());
    engine.database.bytes += tree.bytes;
    engine.database[predicate].tree.insert(tree).root
}

/// Runs when a call first takes a branch: compiles it, and makes its switch lead straight there.
fn compile_branch(engine: &mut Engine) -> Outcome {
    let predicate = engine.machine.predicate;
    let Some(mut tree) = engine.database[predicate].tree.take() else { return engine.enter(predicate) };
    let Stub { node, key, word } = &tree.stubs[engine.machine.detail as usize];
    let (node, key, word) = (node.clone(), *key, *word);
    let fits = |found: Key| key == Some(Key::ANY) || found == Key::ANY || Some(found) == key;
    let numbers = node.clauses.iter().filter(|clause| fits(clause.1)).map(|clause| clause.0).collect();
    let found = node.paths.last().filter(|path| path.steps.is_empty() && key != Some(Key::ANY));
    let switched = node.switched.iter().copied().chain(found.map(|path| path.argument)).collect();
    let bytes = tree.bytes;
    let target = branch(engine, predicate, &mut tree, numbers, &node.paths, switched);
    tree.code[node.code].patch(word, |code| code.data(target));
    engine.database.bytes += tree.bytes - bytes;
    engine.database[predicate].tree = Some(tree);
    engine.machine.ip = target;
    Ok(true)
}

/// Code that chooses among some clauses, for calls like the one in the registers.
fn branch(
    engine: &mut Engine,
    predicate: PredicateId,
    tree: &mut Tree,
    numbers: Vec<usize>,
    done: &[Rc<Path>],
    switched: Vec<usize>,
) -> Ip {
    let arity = engine.database[predicate].functor.arity();
    let clauses: Vec<Rc<Clause>> = numbers.iter().map(|&number| tree.clauses[number].clone()).collect();
    if let Some((path, keys)) = best_path(&engine.store, &engine.machine.x[1..=arity], &clauses, done) {
        let paths = [done, &[Rc::new(path)]].concat();
        let node = SwitchNode {
            clauses: numbers.into_iter().zip(keys).collect(),
            paths,
            switched,
            code: tree.code.len() + 1,
        };
        return tree.add_switch(predicate, Rc::new(node));
    }
    leaf(engine, tree, &clauses, &switched)
}
