//! Reading a loaded program from another crate, as a checker does. Clauses are given as copies.

use cil_terms::{Atom, Functor, Sort, Template};

use super::Call;
use super::parts::PsiRules;
use crate::database::{Clause, SourcePosition};
use crate::{PredicateId, ig};

/// A clause as the database holds it.
#[derive(Clone)]
pub struct StoredClause {
    /// `Head :- Body`, or the head alone for a fact.
    pub term: Template,
    pub predicate: PredicateId,
    pub position: SourcePosition,
    /// Whether it has a body.
    pub is_rule: bool,
}

impl StoredClause {
    fn of(clause: &Clause) -> StoredClause {
        let (term, predicate) = (clause.term.clone(), clause.predicate);
        StoredClause { term, predicate, position: clause.place, is_rule: clause.is_rule() }
    }
}

/// What the head of a rule of Inheritance Grammar is like.
#[derive(Clone, Copy)]
pub struct PsiHead {
    pub sort: Sort,
    /// Whether it has the features `start` and `end`, as the head of a grammar rule does.
    pub is_nonterminal: bool,
}

impl Call {
    /// The predicates that the program itself gives clauses, in the order in which it first mentions them.
    pub fn own_predicates(&self) -> Vec<PredicateId> {
        let own =
            self.0.database.predicates().filter(|(_, own)| own.module != Atom::SYSTEM && own.has_clauses());
        own.map(|(id, _)| id).collect()
    }

    /// The module of a predicate, and its name and arity.
    #[inline]
    pub fn name_of(&self, predicate: PredicateId) -> (Atom, Functor) {
        (self.0.database[predicate].module, self.0.database[predicate].functor)
    }

    pub fn clauses_of(&self, predicate: PredicateId) -> impl Iterator<Item = StoredClause> + '_ {
        self.0.database[predicate].clauses.iter().map(|clause| StoredClause::of(&clause))
    }

    /// All that any module exports.
    pub fn exports(&self) -> impl Iterator<Item = Functor> + '_ {
        self.0.database.modules.values().flat_map(|module| module.exports.iter().copied())
    }

    /// Whether a predicate is the one whose clauses are the rules of Inheritance Grammar.
    pub fn holds_psi_rules(&self, predicate: PredicateId) -> bool {
        ig::holds_rules(&self.0, predicate)
    }
}

impl PsiRules<'_> {
    /// Every rule, in the order of the text.
    pub fn all(self) -> Vec<(PsiHead, StoredClause)> {
        ig::refresh_rules(self.0);
        self.0.rules.all.iter().map(|rule| (head_of(rule), StoredClause::of(&rule.clause))).collect()
    }

    /// The heads of the rules that a goal of this sort may use.
    pub fn heads_meeting(self, sort: Sort) -> Vec<PsiHead> {
        ig::refresh_rules(self.0);
        let members = self.0.rules.group(&mut self.0.store, sort).members.clone();
        members.iter().map(|&number| head_of(&self.0.rules.all[number as usize])).collect()
    }
}

fn head_of(rule: &ig::Rule) -> PsiHead {
    PsiHead { sort: rule.sort, is_nonterminal: rule.is_nonterminal }
}
