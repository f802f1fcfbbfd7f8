//! The words that a program's grammar rules know, gathered from its clauses without running them.

use cil_engine::{Call, StoredClause};
use cil_terms::{Atom, Cell, Sort, Tag, View};
use rustc_hash::FxHashSet;

use super::nonterminals::{Head, grammar_rules, has_psi_nonterminals};
use super::untested::{Argument, untested_arguments};
use super::words::{spelling_of, split};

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
    /// The arguments that the nodes of a large forest may leave out.
    pub untested: Vec<Argument>,
}

pub fn vocabulary(call: &mut Call) -> Vocabulary {
    let ((nonterminals, rules), mut vocabulary) = (grammar_rules(call), Vocabulary::default());
    vocabulary.untested = untested_arguments(call, &nonterminals, &rules, &[]);
    vocabulary.rules = rules.iter().flatten().filter(|rule| rule.is_rule).count();
    vocabulary.entries = rules.into_iter().flatten().count() - vocabulary.rules;
    vocabulary.has_features = has_psi_nonterminals(call) || nonterminals.iter().any(|one| one.arity > 0);
    let heads: FxHashSet<Head> = nonterminals.iter().map(|one| one.head).collect();
    for id in call.own_predicates() {
        let clauses: Vec<(bool, StoredClause)> = if call.holds_psi_rules(id) {
            call.psi_rules().all().into_iter().map(|(head, clause)| (head.is_nonterminal, clause)).collect()
        } else {
            call.clauses_of(id).map(|clause| (heads.contains(&Head::Predicate(id)), clause)).collect()
        };
        for (is_grammar_rule, clause) in clauses {
            let is_lexicon = !clause.is_rule && !is_grammar_rule;
            call.tentatively(|call| add_words(call, &clause, is_lexicon, &mut vocabulary));
        }
    }
    let mut seen = FxHashSet::default();
    vocabulary.words.retain(|word| seen.insert(word.clone()));
    vocabulary
}

/// Adds the constants in a clause's lists, or all its constants.
fn add_words(call: &mut Call, clause: &StoredClause, takes_all: bool, vocabulary: &mut Vocabulary) {
    let Vocabulary { words, quoted_numbers, .. } = vocabulary;
    let (mut pending, mut seen) =
        (vec![(call.store_mut().instantiate(&clause.term), false)], FxHashSet::default());
    while let Some((term, is_word)) = pending.pop() {
        let term = call.store().resolve(term);
        if term.is_pointer() && !term.is(Tag::Boxed) && !seen.insert(term) {
            continue;
        }
        match (split(call, term), call.store().view(term)) {
            (Some([word, rest]), _) => pending.extend([(rest, false), (word, true)]),
            (_, View::Compound(compound)) => {
                // A tag's equation in a rule may give the sort of a word.
                let is_word = takes_all || compound.name() == Atom::EQUALS;
                pending.extend(call.store().args(compound).iter().rev().map(|&part| (part, is_word)));
            }
            (_, View::Record(record)) => {
                pending.extend(call.store().fields(record).map(|(_, value)| (value, takes_all)));
                let sort = Some(call.store().sort_of(record)).filter(|&sort| is_word && sort != Sort::TOP);
                let symbols = sort.map_or(Vec::new(), |sort| call.store_mut().sorts.symbols_below(sort));
                words.extend(symbols.into_iter().map(|symbol| call.store().sorts.name(symbol).to_owned()));
            }
            (_, View::Atom(name)) if is_word && call.store().name(name).parse::<f64>().is_ok() => {
                words.push(call.store().name(name).to_owned());
                quoted_numbers.insert(call.store().name(name).to_owned());
            }
            _ if is_word && term != Cell::NIL => words.extend(spelling_of(call, term)),
            _ => {}
        }
    }
}
