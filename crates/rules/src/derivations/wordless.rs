//! Runs grammar rules without a sentence, to find the phrases that have the parts of a meaning.
//!
//! Every nonterminal is tabled, as it is in parsing, but its words are unbound. A daughter puts one mark, which names its
//! node, in the place of its words. So when a rule ends, its own list of words spells out its derivation:
//! `[the, '$node'(7)]`. A [`Judge`] keeps the tables finite, by refusing most phrases that do not fit the meaning.

use cil_engine::psi::constant_of_sort;
use cil_engine::{
    Call, Error, Extension, Outcome, Result, Rows, SourcePosition, Subject, values_of_row, write_row,
};
use cil_parsing::packed::{Derivation, NodeId, Packed, Role};
use cil_terms::{Atom, Cell, Copying, Functor, Live, Sort, Store, View};
use rustc_hash::FxHashMap;

use super::Argument;
use super::calls::{MOST_VARIANTS, number};
use super::categories::{Keeping, goal_for, restricted, without_words};
use super::nonterminals::has_psi_nonterminals;
use super::words::{spelling_of, split};

const NODE: &str = "$node";
/// About what a derivation takes, for each of its words and daughters.
const LINK_BYTES: usize = 48;
/// The most words and daughters of one rule. A list of words that goes on beyond that is cyclic.
const LONGEST_RULE: usize = 10_000;

/// Decides which phrases are kept.
pub trait Judge: Send {
    /// Whether a new category becomes an answer of the table with this number.
    fn admits(&mut self, store: &mut Store, category: Cell, table: usize) -> bool;

    /// Whether a rule may take a daughter although these two values clash.
    fn forgives(&self, store: &Store, values: [Cell; 2]) -> bool;
}

/// How to run the rules.
pub struct Plan {
    pub judge: Box<dyn Judge>,
    /// Whether the judge is asked to forgive clashes.
    pub is_forgiving: bool,
    /// The arguments that nodes leave out.
    pub left_out: Vec<Argument>,
    /// Words that no rule names, and that a goal may take.
    pub spare_words: Vec<Cell>,
    /// How many times a rule may end.
    pub edges: usize,
}

/// All that the rules have derived. A derivation without parts is a word if its node is partial, and else no word.
#[derive(Default)]
pub struct Phrases {
    pub packed: Packed,
    /// The words by the tags of their derivations.
    pub words: Vec<String>,
    /// The nodes of the start that were accepted.
    pub roots: Vec<NodeId>,
    pub edges: usize,
}

pub(super) struct Search {
    plan: Plan,
    phrases: Phrases,
    left_out: FxHashMap<Functor, Vec<usize>>,
    /// Each category that was derived, with its table; and its node, if it was admitted.
    rows: Rows,
    nodes: Vec<Option<NodeId>>,
    word_nodes: FxHashMap<String, NodeId>,
    /// How many tables each nonterminal has, and the nonterminal of each table.
    tables: FxHashMap<Subject, usize>,
    subjects: Vec<Subject>,
    /// The row that a call has taken last. For an answer of the start, that is its own.
    last_taken: usize,
    bytes: usize,
}

impl Extension for Search {
    fn keep_symbols(&self, live: &mut Live) {
        live.keep(self.rows.cells());
        live.keep(&self.plan.spare_words);
    }

    fn clause_begins(&mut self, _: &mut Store, _: SourcePosition) {}
}

/// Derives the phrases of a category, which may have a module. `accepts` says which of them are roots.
pub fn derive_without_words(
    call: &mut Call,
    category: Cell,
    plan: Plan,
    mut accepts: impl FnMut(&mut Store, Cell) -> bool,
) -> (Result<()>, Phrases) {
    let mut left_out = FxHashMap::<Functor, Vec<usize>>::default();
    for (name, arity, position) in &plan.left_out {
        left_out.entry(Functor::new(call.store_mut().atom(name), *arity)).or_default().push(*position);
    }
    let (phrases, rows, nodes, word_nodes, tables, subjects) = Default::default();
    let search = Search {
        plan,
        phrases,
        left_out,
        rows,
        nodes,
        word_nodes,
        tables,
        subjects,
        last_taken: 0,
        bytes: 0,
    };
    let (outcome, search) = call.with_extension(search, |call| {
        let (words, rest) = (call.store_mut().var(), call.store_mut().var());
        let goal = goal_for(call, category, words, rest)?;
        call.each_answer(goal, |call| {
            let (search, store) = search_and_store(call);
            let found = values_of_row(store, search.rows.get(search.last_taken))[0];
            search.phrases.roots.extend(search.nodes[search.last_taken].filter(|_| accepts(store, found)));
            call.tick()
        })
    });
    call.refund(search.bytes);
    call.tabling().abolish_all();
    (outcome, search.phrases)
}

fn search_and_store(call: &mut Call) -> (&mut Search, &mut Store) {
    call.extension_and_store().expect("the rules run without words")
}

/// The node that a word stands for, if it is the mark of one.
fn node_of(call: &Call, word: Cell) -> Option<NodeId> {
    let [row] = call.store().matches(word, call.store().find_atom(NODE)?)?;
    call.extension::<Search>()?.nodes[call.store().deref(row).index()]
}

/// A list in the form of the grammar's dialect.
fn list_of(call: &mut Call, first: Cell, rest: Cell) -> Cell {
    let names = call.psi_names();
    if has_psi_nonterminals(call) {
        call.store_mut().record_of_distinct(Sort::TOP, vec![(names.head, first), (names.tail, rest)])
    } else {
        call.store_mut().list_with_tail([first], rest)
    }
}

/// Gives a category each node of its table. `produce` runs the rules for a category and two lists of words.
pub(super) fn call_category(
    call: &mut Call,
    subject: Subject,
    category: Cell,
    [words, rest]: [Cell; 2],
    produce: impl FnOnce(&mut Call, Cell, [Cell; 2]) -> Outcome,
) -> Outcome {
    let (search, store) = search_and_store(call);
    let (row, is_forgiving) = (store.var(), search.plan.is_forgiving);
    let has_many = search.tables.get(&subject) > Some(&MOST_VARIANTS);
    call.after(take_daughter, &[category, words, rest, row]);
    let asked = match is_forgiving {
        true => restricted(call, category, Keeping::Nothing),
        false if has_many && call.tabling().is_filling(subject) => {
            restricted(call, category, Keeping::Constants)
        }
        false => without_words(call, category),
    };
    let (key, tuple) = (call.compound(Atom::CALL, &[asked]), call.compound(Atom::CALL, &[row]));
    call.tabling().then_table(subject, key, tuple, |call| {
        let (search, store) = search_and_store(call);
        *search.tables.entry(subject).or_default() += 1;
        let (table, category) = (number(search.subjects.len()), store.copy(asked, Copying::PLAIN));
        search.subjects.push(subject);
        let (words, rest, others) = (store.var(), store.var(), store.var());
        let spare = search.plan.spare_words.iter().map(|&word| store.list_with_tail([word], others));
        let beginnings: Vec<Cell> = std::iter::once(others).chain(spare).collect();
        call.after(choose_words, &[category, words, rest, row, table]);
        if beginnings.len() == 1 || !matches!(subject, Subject::PartOfPredicate(..)) {
            return produce(call, category, [words, rest]);
        }
        // A goal such as `number(N)` only tests a word, so the rules also run with each spare word as their first.
        call.after(run_rules, &[category, words, rest, table]);
        call.each_of(words, beginnings)
    })
}

/// Goes on with the rules for a category, two lists of words and the number of a table.
fn run_rules(call: &mut Call) -> Outcome {
    let [category, words, rest, table] = std::array::from_fn(|at| call.arg(at));
    match search_and_store(call).0.subjects[table.index()] {
        Subject::PartOfPredicate(predicate, _) => {
            call.then_observed_clauses(predicate, category, &[words, rest])
        }
        _ => Ok(false),
    }
}

/// Goes on from a call with a category, its two lists of words, and the row of a node.
fn take_daughter(call: &mut Call) -> Outcome {
    let [category, words, rest, row] = std::array::from_fn(|at| call.arg(at));
    let (search, store) = search_and_store(call);
    let found = values_of_row(store, search.rows.get(row.index()))[0];
    search.last_taken = row.index();
    let fits = if search.plan.is_forgiving {
        let clashes = store.unify_or_clashes(category, found, usize::MAX);
        clashes.iter().all(|clash| search.plan.judge.forgives(store, [clash.left, clash.right]))
    } else {
        store.unify(category, found)
    };
    let mark = call.named(NODE, &[row]);
    let list = list_of(call, mark, rest);
    Ok(fits && call.store_mut().unify(words, list))
}

/// What a rule has put between its two lists of words, unless it has looked beyond them.
fn between(call: &Call, mut words: Cell, rest: Cell) -> Option<Vec<Cell>> {
    let mut items = Vec::new();
    while call.store().resolve(words) != call.store().resolve(rest) {
        let [first, others] = split(call, words).filter(|_| items.len() < LONGEST_RULE)?;
        items.push(first);
        words = others;
    }
    split(call, rest).is_none().then_some(items)
}

/// Goes on from a rule with the arguments of [`end_rule`], once for each way to choose the words that it has left open.
fn choose_words(call: &mut Call) -> Outcome {
    let arguments: [Cell; 5] = std::array::from_fn(|at| call.arg(at));
    let Some(items) = between(call, arguments[1], arguments[2]) else { return Ok(false) };
    call.after(end_rule, &arguments);
    items.into_iter().for_each(|item| call.after(choose_word, &[item]));
    Ok(true)
}

/// An unbound word may be any spare one, and a sort stands for each symbol at or below it.
fn choose_word(call: &mut Call) -> Outcome {
    let (word, view) = (call.arg(0), call.view(0));
    let (search, store) = search_and_store(call);
    let choices = match view {
        View::Var(_) => search.plan.spare_words.clone(),
        View::Record(record) if !store.sorts.children(store.sort_of(record)).is_empty() => {
            let symbols = store.sorts.symbols_below(store.sort_of(record));
            symbols.into_iter().map(|symbol| store.empty_record(symbol)).collect()
        }
        _ => return Ok(true),
    };
    call.each_of(word, choices)
}

/// Goes on from a rule with its category, its two lists of words, the answer and the table's number. Records the
/// derivation, and fails unless its node is new.
fn end_rule(call: &mut Call) -> Outcome {
    let [category, words, rest, answer, table] = std::array::from_fn(|at| call.arg(at));
    let (items, mother) = (between(call, words, rest).unwrap_or_default(), without_words(call, category));
    let Some(parts) = items.iter().map(|&item| part_for(call, item)).collect::<Option<Vec<_>>>() else {
        return Ok(false);
    };
    let ((search, store), mut cells) = (search_and_store(call), Vec::new());
    search.phrases.edges += 1;
    if search.phrases.edges > search.plan.edges {
        return Err(Error::resource("edges"));
    }
    let kept = super::calls::without_arguments(&search.left_out, store, mother);
    let tuple = store.compound(Atom::CALL, &[kept, table]);
    write_row(store, tuple, &mut cells);
    let (row, is_new) = search.rows.insert(&cells);
    let packed = &mut search.phrases.packed;
    if is_new {
        search.nodes.push(
            search.plan.judge.admits(store, kept, table.index()).then(|| packed.add_node(Role::Constituent)),
        );
    }
    let node = search.nodes[row].inspect(|&node| packed.add_rule(node, 0, parts.iter().copied()));
    let bytes =
        LINK_BYTES * (1 + parts.len()) + if is_new { Rows::OVERHEAD + size_of_val(&*cells) } else { 0 };
    search.bytes += bytes;
    call.tabling().charge_beside(bytes)?;
    Ok(is_new && node.is_some() && call.store_mut().unify(answer, number(row)))
}

/// The node for a word or for the mark of a daughter.
fn part_for(call: &mut Call, item: Cell) -> Option<NodeId> {
    if let Some(node) = node_of(call, item) {
        return Some(node);
    }
    let word = match call.store().view(item) {
        View::Record(record) => {
            let sort = Some(call.store().sort_of(record)).filter(|&sort| sort != Sort::TOP)?;
            constant_of_sort(call.store_mut(), sort)
        }
        _ => item,
    };
    let word = spelling_of(call, word)?;
    let Search { phrases, word_nodes, .. } = search_and_store(call).0;
    Some(*word_nodes.entry(word).or_insert_with_key(|word| {
        let (node, tag) = (phrases.packed.add_node(Role::Partial), phrases.words.len() as u32);
        phrases.packed.add_derivation(node, Derivation { tag, left: None, right: None });
        phrases.words.push(word.clone());
        node
    }))
}
