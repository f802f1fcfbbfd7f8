//! The nonterminals of a program, and the words that they know.

use std::rc::Rc;

use cil_syntax::Source;
use cil_terms::{Atom, Cell, Functor, Sort, Tag, Template, View};
use rustc_hash::FxHashSet;

use super::SourcePosition;
use super::categories::{Keeping, label};
use crate::database::Clause;
use crate::{Engine, PredicateId, ig};

/// What some grammar rules define.
#[derive(Clone)]
pub struct Nonterminal {
    pub name: String,
    /// How many arguments it has beside its words; none in Inheritance Grammar.
    pub arity: usize,
    /// Where its first rule is.
    pub place: SourcePosition,
    pub(super) kind: Kind,
    first_rule: Template,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Kind {
    Predicate(PredicateId),
    Sort(Sort),
}

/// The predicates that grammar rules have defined.
#[derive(Default)]
pub(crate) struct Nonterminals {
    predicates: Vec<PredicateId>,
    set: FxHashSet<PredicateId>,
    /// How many of them record their derivations.
    tabled: usize,
    /// Whether the rules of the first file, or else the first rules, are in Inheritance Grammar.
    are_psi: Option<bool>,
}

/// What a grammar holds.
#[derive(Default)]
pub struct Vocabulary {
    /// The words in rules, and the constants of the facts that goals may look words up in.
    pub words: Vec<String>,
    /// Those that are atoms, although they look like numbers.
    pub quoted_numbers: FxHashSet<String>,
    pub rules: usize,
    /// The rules with words and nothing else.
    pub entries: usize,
    pub has_features: bool,
}

impl Engine {
    /// In the order of their first rules, and those of the first file before the others.
    pub fn nonterminals(&mut self) -> Vec<Nonterminal> {
        self.grammar_rules().0
    }

    /// The nonterminals, and the rules of each.
    pub(super) fn grammar_rules(&mut self) -> (Vec<Nonterminal>, Vec<Vec<Rc<Clause>>>) {
        let mut all: Vec<(Nonterminal, Vec<Rc<Clause>>)> = Vec::new();
        let new = |name: &str, arity, kind, first: &Clause| Nonterminal {
            name: name.to_owned(),
            arity,
            place: first.place,
            kind,
            first_rule: first.term.clone(),
        };
        for &id in &self.loader.nonterminals.predicates {
            let (functor, rules) =
                (self.database[id].functor, self.database[id].clauses.iter().collect::<Vec<_>>());
            let (name, arity) = (self.store.name(functor.name()), functor.arity() - 2);
            let nonterminal = rules.first().map(|first| new(name, arity, Kind::Predicate(id), first));
            all.extend(nonterminal.map(|nonterminal| (nonterminal, rules)));
        }
        ig::refresh_rules(self);
        let mut places = rustc_hash::FxHashMap::default();
        for rule in self.rules.all.iter().filter(|rule| rule.is_nonterminal) {
            let at = *places.entry(rule.sort).or_insert(all.len());
            if at == all.len() {
                all.push((
                    new(self.store.sorts.name(rule.sort), 0, Kind::Sort(rule.sort), &rule.clause),
                    Vec::new(),
                ));
            }
            all[at].1.push(rule.clause.clone());
        }
        for (nonterminal, _) in
            all.iter_mut().filter(|(nonterminal, _)| ["$record", "@"].contains(&&*nonterminal.name))
        {
            nonterminal.name = self.tentatively(|engine| {
                let category = engine.general_category(nonterminal);
                let category =
                    engine.store.matches(category, Atom::COLON).map_or(category, |[_, inner]| inner);
                label(&mut engine.store, category)
            });
        }
        all.sort_by_key(|(nonterminal, _)| nonterminal.place.file != 0);
        all.into_iter().unzip()
    }

    /// Notes that a grammar rule has added a clause to a predicate.
    pub(crate) fn note_nonterminal(&mut self, predicate: PredicateId) {
        if predicate == PredicateId::NONE || self.database[predicate].functor.arity() < 2 {
            return;
        }
        let (is_psi, file) = (ig::holds_rules(self, predicate), self.loader.position().file);
        let known = &mut self.loader.nonterminals;
        known.are_psi = Some(known.are_psi.filter(|_| file != 0).unwrap_or(is_psi));
        if !is_psi && known.set.insert(predicate) {
            known.predicates.push(predicate);
        }
    }

    pub(super) fn table_nonterminals(&mut self) {
        while let Some(&predicate) = self.loader.nonterminals.predicates.get(self.loader.nonterminals.tabled)
        {
            self.wrap(predicate, Engine::call_nonterminal);
            self.loader.nonterminals.tabled += 1;
        }
    }

    /// Whether the grammar is in Inheritance Grammar, so that words are psi-terms.
    pub fn has_psi_nonterminals(&self) -> bool {
        self.loader.nonterminals.are_psi == Some(true)
    }

    /// Builds the category of a nonterminal with nothing said of its arguments, and with its module. Rules
    /// whose heads are records without sorts get the constants of the first head.
    pub fn general_category(&mut self, nonterminal: &Nonterminal) -> Cell {
        let (module, functor) = match nonterminal.kind {
            Kind::Sort(sort) if sort != Sort::TOP => return self.store.empty_record(sort),
            Kind::Sort(_) => (Atom::USER, Functor::new(Atom::RECORD, 3)),
            Kind::Predicate(id) => (self.database[id].module, self.database[id].functor),
        };
        let category = if functor.name() == Atom::RECORD {
            let (head, _) = self.head_and_body(&nonterminal.first_rule);
            let record = self.store.heap()[head.index() + 1];
            let is_psi = nonterminal.kind == Kind::Sort(Sort::TOP);
            let category = if is_psi { record } else { self.store.compound(Atom::RECORD, &[record]) };
            self.restricted(category, Keeping::Constants)
        } else {
            let arguments: Vec<Cell> = (0..nonterminal.arity).map(|_| self.store.var()).collect();
            self.store.compound(functor.name(), &arguments)
        };
        self.store.compound(Atom::COLON, &[module.into(), category])
    }

    /// Builds a category that stands for all that a nonterminal's rules make.
    pub fn any_category(&mut self, nonterminal: &Nonterminal) -> Cell {
        match nonterminal.kind {
            Kind::Sort(sort) => self.store.empty_record(sort),
            Kind::Predicate(id) if self.database[id].functor.name() == Atom::RECORD => {
                self.store.skeleton(Functor::new(Atom::RECORD, 1))
            }
            Kind::Predicate(_) => self.general_category(nonterminal),
        }
    }

    pub(super) fn head_and_body(&mut self, clause: &Template) -> (Cell, Cell) {
        let term = self.store.instantiate(clause);
        self.store.matches(term, Atom::NECK).map_or((term, Atom::TRUE.into()), |[head, body]| (head, body))
    }

    /// Whether any rule's head may unify with a category that is a record.
    pub fn has_rules_for_category(&mut self, category: Cell) -> bool {
        ig::refresh_rules(self);
        if !self.store.deref(category).is(Tag::Record) {
            return self.defines("$record", 3);
        }
        let sort = self.store.sort_of(category);
        self.rules.group(&mut self.store, sort).has_nonterminals
    }

    /// The text that a place is in.
    pub fn source_at(&self, place: SourcePosition) -> Option<&Source> {
        self.loader.source(place)
    }

    pub fn vocabulary(&mut self) -> Vocabulary {
        let ((nonterminals, rules), mut vocabulary) = (self.grammar_rules(), Vocabulary::default());
        let rules = || rules.iter().flatten();
        let is_rule: FxHashSet<*const Clause> = rules().map(Rc::as_ptr).collect();
        vocabulary.entries = rules().filter(|rule| !rule.is_rule()).count();
        vocabulary.rules = is_rule.len() - vocabulary.entries;
        vocabulary.has_features = self.has_psi_nonterminals() || nonterminals.iter().any(|one| one.arity > 0);
        let own = self.database.predicates().filter(|(_, predicate)| predicate.module != Atom::SYSTEM);
        for clause in own.flat_map(|(_, predicate)| predicate.clauses.iter()).collect::<Vec<_>>() {
            let is_lexicon = !clause.is_rule() && !is_rule.contains(&Rc::as_ptr(&clause));
            self.tentatively(|engine| engine.add_words(&clause, is_lexicon, &mut vocabulary));
        }
        let mut seen = FxHashSet::default();
        vocabulary.words.retain(|word| seen.insert(word.clone()));
        vocabulary
    }

    /// Adds the constants in a clause's lists, or all its constants.
    fn add_words(&mut self, clause: &Clause, takes_all: bool, vocabulary: &mut Vocabulary) {
        let Vocabulary { words, quoted_numbers, .. } = vocabulary;
        let (mut pending, mut seen) =
            (vec![(self.store.instantiate(&clause.term), false)], FxHashSet::default());
        while let Some((term, is_word)) = pending.pop() {
            let term = self.store.resolve(term);
            if term.is_pointer() && !term.is(Tag::Boxed) && !seen.insert(term) {
                continue;
            }
            match (self.split(term), self.store.view(term)) {
                (Some([word, rest]), _) => pending.extend([(rest, false), (word, true)]),
                (_, View::Compound(compound)) => {
                    // A tag's equation in a rule may give the sort of a word.
                    let is_word = takes_all || compound.name() == Atom::EQUALS;
                    pending.extend(self.store.args(compound).iter().rev().map(|&part| (part, is_word)));
                }
                (_, View::Record(record)) => {
                    pending.extend(self.store.fields(record).map(|(_, value)| (value, takes_all)));
                    let sort = Some(self.store.sort_of(record)).filter(|&sort| is_word && sort != Sort::TOP);
                    let symbols = sort.map_or(Vec::new(), |sort| self.store.sorts.symbols_below(sort));
                    words.extend(symbols.into_iter().map(|symbol| self.store.sorts.name(symbol).to_owned()));
                }
                (_, View::Atom(name)) if is_word && self.store.name(name).parse::<f64>().is_ok() => {
                    words.push(self.store.name(name).to_owned());
                    quoted_numbers.insert(self.store.name(name).to_owned());
                }
                _ if is_word && term != Cell::NIL => words.extend(self.spelling_of(term)),
                _ => {}
            }
        }
    }
}
