//! Finding the rules for a goal: by its sort, and among many by the sort of a feature or of the first word.
//!
//! All of this follows from the clauses and the order of sorts, and is worked out again when either has
//! changed. The clauses keep their code.

use std::rc::Rc;

use cil_terms::{Atom, Cell, Functor, Header, Label, Sort, Step, Store, Tag, View};
use rustc_hash::FxHashMap;

use super::Declared;
use super::foreign::let_records_call_rules;
use super::index::{Index, Numbers};
use crate::database::{Clause, Definition};
use crate::machine::Path;
use crate::psi::PsiNames;
use crate::{Engine, Native, PredicateId};

/// So few rules are simply tried.
const FEW: usize = 4;
/// How many features of a goal are looked at.
const MOST_FEATURES: usize = 16;

pub struct Rule {
    pub clause: Rc<Clause>,
    /// The record of its head, as a cell of the clause's term.
    head: Cell,
    pub sort: Sort,
    pub is_tabled: bool,
    /// Whether its head has `start` and `end`.
    pub is_nonterminal: bool,
    /// How many numbered labels its head has.
    pub positions: usize,
}

/// The rules whose heads meet one sort.
pub struct Group {
    pub members: Numbers,
    /// Whether any of the heads has a symbol.
    pub is_named: bool,
    pub has_nonterminals: bool,
    pub has_others: bool,
    /// By a feature; for `start`, by the first word.
    indexes: FxHashMap<Label, Index>,
}

pub struct Rules {
    words: PsiNames,
    predicate: Option<PredicateId>,
    pub(super) declared: FxHashMap<u32, Declared>,
    /// The versions of the clauses and of the order that the rest was made from.
    versions: Option<((usize, i64), u64)>,
    pub all: Rc<[Rule]>,
    by_head: Index,
    groups: FxHashMap<Sort, Group>,
    /// The built-ins that a goal without rules has been mistaken for.
    pub(super) mistaken: Vec<Functor>,
    /// What runs in the place of the grammar rules for a goal.
    pub nonterminal_wrapper: Option<Native>,
}

impl Rule {
    fn new(store: &Store, words: PsiNames, clause: Rc<Clause>) -> Rule {
        let (head, is_tabled) = (clause.arguments()[0], clause.arguments()[1] == Atom::TRUE.into());
        let head = tagged(&clause, head);
        let header = head.is(Tag::Record).then(|| Header::from_cell(clause.term[head.index()]));
        let labels = header.map_or(&[][..], |header| store.shape_labels(header.shape()));
        let is_nonterminal = labels.contains(&words.start) && labels.contains(&words.end);
        let positions = (1..).take_while(|&number| labels.contains(&Label::position(number))).count();
        Rule {
            sort: header.map_or(Sort::TOP, Header::sort),
            clause,
            head,
            is_tabled,
            is_nonterminal,
            positions,
        }
    }

    /// The sort that the head has at the end of a path.
    fn sort_at(&self, store: &Store, path: &Path) -> Sort {
        let found = path.follow(store, &self.clause.term, self.head).map(|found| tagged(&self.clause, found));
        let record = found.ok().filter(|found| found.is(Tag::Record));
        record.map_or(Sort::TOP, |record| Header::from_cell(self.clause.term[record.index()]).sort())
    }
}

/// The term that one of a clause's first equations gives a tag of its head, or else the cell itself.
fn tagged(clause: &Clause, cell: Cell) -> Cell {
    let term = &clause.term;
    let parts = |cell: Cell, name| {
        let is_it = cell.is(Tag::Struct) && term[cell.index()] == Functor::new(name, 2).cell();
        is_it.then(|| (term[cell.index() + 1], term[cell.index() + 2]))
    };
    let mut body = parts(term[0], Atom::NECK).filter(|_| cell.is_var()).map(|(_, body)| body);
    while let Some(goals) = body {
        let conjunction = parts(goals, Atom::COMMA);
        match parts(conjunction.map_or(goals, |(first, _)| first), Atom::EQUALS) {
            Some((tag, value)) if tag == cell && !value.is_var() => return value,
            Some(_) => body = conjunction.map(|(_, rest)| rest),
            None => break,
        }
    }
    cell
}

impl Rules {
    pub fn new(words: PsiNames) -> Rules {
        let (predicate, declared, versions, all, by_head, groups, mistaken) = Default::default();
        Rules {
            words,
            predicate,
            declared,
            versions,
            all,
            by_head,
            groups,
            mistaken,
            nonterminal_wrapper: None,
        }
    }

    pub fn exist(&self) -> bool {
        self.predicate.is_some()
    }

    pub(super) fn forget(&mut self) {
        self.versions = None;
    }

    pub fn group(&mut self, store: &mut Store, sort: Sort) -> &Group {
        self.groups.entry(sort).or_insert_with(|| {
            let members = self.by_head.meeting(&mut store.sorts, sort);
            let any =
                |holds: fn(&Rule) -> bool| members.iter().any(|&number| holds(&self.all[number as usize]));
            Group {
                is_named: any(|rule| rule.sort != Sort::TOP),
                has_nonterminals: any(|rule| rule.is_nonterminal),
                has_others: any(|rule| !rule.is_nonterminal),
                indexes: FxHashMap::default(),
                members,
            }
        })
    }

    /// As few rules as an index can find, among which are all whose heads unify with a record.
    pub fn candidates(&mut self, store: &mut Store, goal: Cell) -> Numbers {
        let (sort, words) = (store.sort_of(goal), self.words);
        let mut best = self.group(store, sort).members.clone();
        let Some(group) = self.groups.get_mut(&sort).filter(|_| best.len() > FEW) else { return best };
        let fields: Vec<(Label, Cell)> = store.fields(goal).take(MOST_FEATURES).collect();
        for (label, value) in fields {
            let record = |term: Cell| Some(store.deref(term)).filter(|term| term.is(Tag::Record));
            let is_words = label == words.start;
            let key = if is_words {
                record(value).and_then(|list| store.field(list, words.head))
            } else {
                Some(value)
            };
            let Some(key) = key.and_then(record).map(|key| store.sort_of(key)) else { continue };
            let index = group.indexes.entry(label).or_insert_with(|| {
                let steps = [label].into_iter().chain(is_words.then_some(words.head)).map(Step::Field);
                let path = Path { argument: 0, steps: steps.collect() };
                let key = |&number: &u32| (number, self.all[number as usize].sort_at(store, &path));
                let keys: Vec<_> = group.members.iter().map(key).collect();
                Index::new(&mut store.sorts, keys)
            });
            best = std::cmp::min_by_key(best, index.meeting(&mut store.sorts, key), |rules| rules.len());
        }
        best
    }
}

/// Makes the predicate that holds the rules of all files, unless it is there.
pub(crate) fn prepare_for_rules(engine: &mut Engine) {
    if engine.rules.predicate.is_none() {
        let name = engine.store.atom("$ig_rule");
        let predicate = engine.predicate_in(Atom::USER, Functor::new(name, 2));
        engine.database.set_definition(predicate, Definition::Dynamic);
        engine.rules.predicate = Some(predicate);
        let_records_call_rules(engine);
    }
}

/// Whether a predicate is the one that holds the rules.
pub(crate) fn holds_rules(engine: &Engine, predicate: PredicateId) -> bool {
    engine.rules.predicate == Some(predicate)
}

/// Brings the rules up to date.
#[inline]
pub(crate) fn refresh_rules(engine: &mut Engine) {
    let Some(predicate) = engine.rules.predicate else { return };
    let versions = Some((engine.database[predicate].clauses.version(), engine.store.sorts.version()));
    if engine.rules.versions != versions {
        engine.rules.versions = versions;
        gather_rules(engine, predicate);
    }
}

#[cold]
fn gather_rules(engine: &mut Engine, predicate: PredicateId) {
    let Engine { store, rules, database, .. } = engine;
    let tabled: Vec<Sort> = rules.declared.values().flat_map(|declared| &declared.tabled).copied().collect();
    let rule = |clause: Rc<Clause>| {
        let is_depth_first = rules.declared.get(&clause.place.file).is_some_and(|file| file.is_depth_first);
        let rule = Rule::new(store, rules.words, clause);
        let is_declared = tabled.iter().any(|&sort| store.sorts.is_below(rule.sort, sort));
        Rule { is_tabled: is_declared || rule.is_tabled && !is_depth_first, ..rule }
    };
    rules.all = database[predicate].clauses.iter().map(rule).collect();
    rules.by_head = Index::new(&mut store.sorts, (0..).zip(rules.all.iter().map(|rule| rule.sort)));
    rules.groups.clear();
}

/// The rules of Inheritance Grammar whose heads have this symbol, or any.
pub(crate) fn rules_of(engine: &mut Engine, symbol: Option<Atom>) -> Vec<Rc<Clause>> {
    let holder = engine.database.predicates().find(|&(id, _)| holds_rules(engine, id));
    let mut rules: Vec<_> = holder.into_iter().flat_map(|(_, predicate)| predicate.clauses.iter()).collect();
    rules.retain(|rule| {
        symbol.is_none_or(|symbol| engine.tentatively(|engine| is_rule_of(engine, rule, symbol)))
    });
    rules
}

fn is_rule_of(engine: &mut Engine, rule: &Clause, symbol: Atom) -> bool {
    let (clause, store) = (engine.store.instantiate(&rule.term), &engine.store);
    let holder = store.matches(clause, Atom::NECK).map_or(clause, |[head, _]| head);
    let head = store.as_compound(holder).map(|holder| store.view(store.arg(holder, 0)));
    matches!(head, Some(View::Record(head)) if store.sorts.name(store.sort_of(head)) == store.name(symbol))
}
