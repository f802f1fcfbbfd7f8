//! The nonterminals of a program: the predicates and the sorts that its grammar rules define.

use cil_engine::{Call, PredicateId, SourcePosition, StoredClause};
use cil_terms::{Atom, Cell, Functor, Sort, Tag, Template};
use rustc_hash::{FxHashMap, FxHashSet};

use super::calls::{call_nonterminal, call_psi_nonterminal};
use super::categories::{Keeping, label, restricted};

/// What some grammar rules define.
#[derive(Clone)]
pub struct Nonterminal {
    pub name: String,
    /// How many arguments it has beside its words; none in Inheritance Grammar.
    pub arity: usize,
    /// Where its first rule is.
    pub position: SourcePosition,
    pub(super) head: Head,
    first_rule: Template,
}

/// What the heads of a nonterminal's rules have in common.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Head {
    Predicate(PredicateId),
    /// In Inheritance Grammar.
    Sort(Sort),
}

/// The nonterminals and the rules of each, in the order of their first rules, with those of the first file first.
pub(super) fn grammar_rules(call: &mut Call) -> (Vec<Nonterminal>, Vec<Vec<StoredClause>>) {
    let mut all: Vec<(Nonterminal, Vec<StoredClause>)> = Vec::new();
    let new = |name: &str, arity, head, first: &StoredClause| Nonterminal {
        name: name.to_owned(),
        arity,
        position: first.position,
        head,
        first_rule: first.term.clone(),
    };
    let mut seen = FxHashSet::default();
    for id in defined(call).map(|(id, _)| id).filter(|&id| !call.holds_psi_rules(id) && seen.insert(id)) {
        let (functor, rules) = (call.name_of(id).1, call.clauses_of(id).collect::<Vec<_>>());
        let (name, arity) = (call.store().name(functor.name()), functor.arity() - 2);
        let nonterminal = rules.first().map(|first| new(name, arity, Head::Predicate(id), first));
        all.extend(nonterminal.map(|nonterminal| (nonterminal, rules)));
    }
    let mut by_sort = FxHashMap::default();
    for (head, rule) in call.psi_rules().all().into_iter().filter(|(head, _)| head.is_nonterminal) {
        let at = *by_sort.entry(head.sort).or_insert(all.len());
        if at == all.len() {
            all.push((new(call.store().sorts.name(head.sort), 0, Head::Sort(head.sort), &rule), Vec::new()));
        }
        all[at].1.push(rule);
    }
    // A record without a sort has no name, so its rules are called after their feature `cat`.
    for (nonterminal, _) in
        all.iter_mut().filter(|(nonterminal, _)| ["$record", "@"].contains(&&*nonterminal.name))
    {
        nonterminal.name = call.tentatively(|call| {
            let category = general_category(call, nonterminal);
            let category = call.store().matches(category, Atom::COLON).map_or(category, |[_, inner]| inner);
            label(call.store_mut(), category)
        });
    }
    all.sort_by_key(|(nonterminal, _)| nonterminal.position.file != 0);
    all.into_iter().unzip()
}

/// The predicates that the loader has made of grammar rules, with their files. A program's own expansion may have
/// made of a rule something that takes no words.
fn defined(call: &Call) -> impl DoubleEndedIterator<Item = (PredicateId, u32)> {
    call.loader().nonterminals().iter().copied().filter(|&(id, _)| call.name_of(id).1.arity() >= 2)
}

/// Gives the nonterminals, and makes their calls keep derivations whenever [`super::keeping_derivations`] runs.
pub fn wrap_nonterminals(call: &mut Call) -> Vec<Nonterminal> {
    let (nonterminals, _) = grammar_rules(call);
    for nonterminal in &nonterminals {
        match nonterminal.head {
            Head::Predicate(id) => call.program().wrap(id, call_nonterminal),
            Head::Sort(_) => call.psi_rules().wrap_nonterminals(call_psi_nonterminal),
        }
    }
    nonterminals
}

/// Whether the grammar is in Inheritance Grammar, so that words are psi-terms. The first file decides, or else the
/// first rules.
pub fn has_psi_nonterminals(call: &Call) -> bool {
    let deciding = defined(call).rfind(|&(_, file)| file == 0).or_else(|| defined(call).next());
    deciding.is_some_and(|(id, _)| call.holds_psi_rules(id))
}

/// Whether any rule's head may unify with a category that is a record.
pub fn has_rules_for_category(call: &mut Call, category: Cell) -> bool {
    if !call.store().deref(category).is(Tag::Record) {
        return call.defines("$record", 3);
    }
    let sort = call.store().sort_of(category);
    call.psi_rules().heads_meeting(sort).iter().any(|head| head.is_nonterminal)
}

/// Builds the category of a nonterminal with nothing said of its arguments, and with its module. Rules
/// whose heads are records without sorts get the constants of the first head.
pub fn general_category(call: &mut Call, nonterminal: &Nonterminal) -> Cell {
    let (module, functor) = match nonterminal.head {
        Head::Sort(sort) if sort != Sort::TOP => return call.store_mut().empty_record(sort),
        Head::Sort(_) => (Atom::USER, Functor::new(Atom::RECORD, 3)),
        Head::Predicate(id) => call.name_of(id),
    };
    let category = if functor.name() == Atom::RECORD {
        let (head, _) = head_and_body(call, &nonterminal.first_rule);
        let record = call.store().heap()[head.index() + 1];
        let is_psi = nonterminal.head == Head::Sort(Sort::TOP);
        let category = if is_psi { record } else { call.compound(Atom::RECORD, &[record]) };
        restricted(call, category, Keeping::Constants)
    } else {
        let arguments: Vec<Cell> = (0..nonterminal.arity).map(|_| call.store_mut().var()).collect();
        call.compound(functor.name(), &arguments)
    };
    call.compound(Atom::COLON, &[module.into(), category])
}

/// Builds a category that stands for all that a nonterminal's rules make.
pub fn any_category(call: &mut Call, nonterminal: &Nonterminal) -> Cell {
    match nonterminal.head {
        Head::Sort(sort) => call.store_mut().empty_record(sort),
        Head::Predicate(id) if call.name_of(id).1.name() == Atom::RECORD => {
            call.store_mut().skeleton(Functor::new(Atom::RECORD, 1))
        }
        Head::Predicate(_) => general_category(call, nonterminal),
    }
}

/// The labels of the record that the first rule of a nonterminal has as its first argument, if it has one.
pub fn labels_of_head(call: &mut Call, nonterminal: &Nonterminal) -> Option<Vec<String>> {
    let (head, _) = head_and_body(call, &nonterminal.first_rule);
    let store = call.store();
    let record =
        Some(store.deref(store.arg(store.as_compound(head)?, 0))).filter(|first| first.is(Tag::Record))?;
    Some(
        store
            .fields(record)
            .filter_map(|(label, _)| Some(store.name(label.word().as_atom()?).to_owned()))
            .collect(),
    )
}

/// Whether any grammar rule has a record.
pub fn rules_have_records(call: &mut Call) -> bool {
    grammar_rules(call).1.iter().flatten().any(|rule| rule.term.iter().any(|cell| cell.is(Tag::Record)))
}

pub(super) fn head_and_body(call: &mut Call, clause: &Template) -> (Cell, Cell) {
    let term = call.store_mut().instantiate(clause);
    call.store().matches(term, Atom::NECK).map_or((term, Atom::TRUE.into()), |[head, body]| (head, body))
}
