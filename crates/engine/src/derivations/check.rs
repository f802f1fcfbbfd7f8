//! Faults in grammar rules that show without running them.

use std::rc::Rc;

use cil_syntax::{Diagnostic, nearest};
use cil_terms::{Atom, Cell, Functor, Header, Sort, Tag};
use fixedbitset::FixedBitSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::nonterminals::{Kind, Nonterminal};
use crate::database::Clause;
use crate::psi::positions;
use crate::{Engine, ig};

/// A call of a nonterminal, with those whose rules it may use.
struct Daughter {
    targets: Vec<usize>,
    /// Whether every way through the rule calls it.
    is_needed: bool,
    /// Whether it has the very words of its mother.
    is_whole: bool,
}

struct Checker<'a> {
    engine: &'a mut Engine,
    nonterminals: &'a [Nonterminal],
    clauses: &'a [Vec<Rc<Clause>>],
    numbers: FxHashMap<Kind, usize>,
    warnings: Vec<Diagnostic>,
}

impl Engine {
    /// Warns of daughters that no rule fits, of rules that can never end or that make a cycle, and of
    /// nonterminals that neither the start nor any other clause leads to. The start is the first one unless named.
    pub fn check_grammar_rules(&mut self, start: Option<&str>) -> Vec<Diagnostic> {
        let (nonterminals, clauses) = &self.grammar_rules();
        let numbers = nonterminals.iter().map(|nonterminal| nonterminal.kind).zip(0..).collect();
        let mut checker = Checker { engine: self, nonterminals, clauses, numbers, warnings: Vec::new() };
        let rules: Vec<Vec<Vec<Daughter>>> =
            clauses.iter().map(|own| own.iter().map(|rule| checker.daughters(rule)).collect()).collect();
        let start = nonterminals.iter().position(|one| start.is_none_or(|name| one.name == name));
        start.into_iter().for_each(|start| checker.find_unreachable(start, &rules));
        checker.find_endless(&rules);
        checker.find_cycles(&rules);
        checker.warnings.sort_by_key(|warning| warning.labels.first().map(|label| label.span.start));
        checker.warnings
    }
}

/// All that `next` leads to from some nonterminals, and those themselves.
fn reach(count: usize, mut pending: Vec<usize>, next: impl Fn(usize) -> Vec<usize>) -> FixedBitSet {
    let mut reached = FixedBitSet::with_capacity(count);
    while let Some(at) = pending.pop() {
        if !reached.put(at) {
            pending.extend(next(at));
        }
    }
    reached
}

impl Checker<'_> {
    fn warn(&mut self, at: usize, message: String) {
        self.warnings.push(self.engine.loader.at(Diagnostic::warning(message), self.nonterminals[at].place));
    }

    fn daughters(&mut self, rule: &Clause) -> Vec<Daughter> {
        let mark = self.engine.store.mark();
        let (head, body) = self.engine.head_and_body(&rule.term);
        let (mut pending, mut daughters) = (vec![(body, true)], Vec::new());
        while let Some((goal, is_needed)) = pending.pop() {
            let store = &mut self.engine.store;
            let Some(compound) = store.as_compound(goal) else { continue };
            match (compound.name(), store.args(compound)) {
                (Atom::COMMA, &[first, second]) => pending.extend([(second, is_needed), (first, is_needed)]),
                (Atom::SEMICOLON | Atom::ARROW | Atom::SOFT_ARROW | Atom::NOT_PROVABLE, parts) => {
                    pending.extend(parts.iter().rev().map(|&part| (part, false)));
                }
                (Atom::EQUALS, &[a, b]) => _ = is_needed && store.unifiable(a, b) && store.unify(a, b),
                _ => daughters.extend(self.daughter(rule, head, goal, is_needed)),
            }
        }
        self.engine.store.undo(mark);
        daughters
    }

    /// The two lists of words in a head or a goal, and the psi-term that has them if it is one.
    fn words(&self, term: Cell) -> Option<([Cell; 2], Option<Cell>)> {
        let (store, labels) = (&self.engine.store, self.engine.psi_names);
        let compound = store.as_compound(term)?;
        let first = store.arg(compound, 0);
        if store.name(compound.name()).starts_with("$ig") && first.is(Tag::Record) {
            return Some(([store.field(first, labels.start)?, store.field(first, labels.end)?], Some(first)));
        }
        Some((store.args(compound).last_chunk::<2>()?.map(|words| store.resolve(words)), None))
    }

    fn daughter(&mut self, rule: &Clause, head: Cell, goal: Cell, is_needed: bool) -> Option<Daughter> {
        let (words, psi) = self.words(goal)?;
        let is_whole = self.words(head).is_some_and(|(own, _)| own == words);
        let targets: Vec<usize> = match psi {
            Some(psi) => self.psi_targets(rule, psi)?,
            None => {
                let module = self.engine.database[rule.predicate].module;
                let entry = self.engine.predicate_in(module, self.engine.store.functor(goal)?);
                vec![*self.numbers.get(&Kind::Predicate(self.engine.resolve(entry)?))?]
            }
        };
        let (engine, nonterminals) = (&mut *self.engine, self.nonterminals);
        let mut heads = targets.iter().flat_map(|&target| &self.clauses[target]);
        let fits = |engine: &mut Engine, other: &Clause| {
            let (head, _) = engine.head_and_body(&other.term);
            let head = if psi.is_some() { engine.store.heap()[head.index() + 1] } else { head };
            engine.store.unifiable(head, psi.unwrap_or(goal))
        };
        if !heads.any(|other| engine.tentatively(|engine| fits(engine, other))) {
            let message =
                format!("no rule for `{}` has features that fit this one", nonterminals[targets[0]].name);
            self.warnings.push(engine.loader.at(Diagnostic::warning(message), rule.place));
        }
        Some(Daughter { targets, is_needed, is_whole })
    }

    /// Gives nothing for a goal that is not the business of grammar rules alone, or that nothing defines.
    fn psi_targets(&mut self, rule: &Clause, goal: Cell) -> Option<Vec<usize>> {
        let Engine { rules, store, .. } = &mut *self.engine;
        let sort = store.sort_of(goal);
        let group = rules.group(store, sort);
        let members = (!group.has_others).then(|| group.members.clone())?;
        let mut targets: Vec<usize> =
            members.iter().map(|&at| self.numbers[&Kind::Sort(rules.all[at as usize].sort)]).collect();
        targets.sort_unstable();
        targets.dedup();
        let (name, arity) = (store.sorts.name(sort).to_owned(), positions(&self.engine.store, goal) + 2);
        if targets.is_empty() && !self.engine.defines(&name, arity) {
            let near = nearest(&name, self.nonterminals.iter().map(|known| &*known.name));
            let warning = Diagnostic::warning(format!("no rule builds `{name}`")).with_suggestions(&near);
            self.warnings.push(self.engine.loader.at(warning, rule.place));
        }
        (!targets.is_empty()).then_some(targets)
    }

    fn find_unreachable(&mut self, start: usize, rules: &[Vec<Vec<Daughter>>]) {
        let mut roots = vec![start];
        roots.extend(self.mentioned_elsewhere().into_iter().chain(self.called_by_other_rules()));
        let below =
            |at: usize| rules[at].iter().flatten().flat_map(|daughter| daughter.targets.clone()).collect();
        for at in reach(rules.len(), roots, below).zeroes() {
            let (name, start) = (&self.nonterminals[at].name, &self.nonterminals[start].name);
            self.warn(at, format!("`{name}` cannot be reached from `{start}`"));
        }
    }

    /// The nonterminals that goals of Inheritance Grammar's other rules may use.
    fn called_by_other_rules(&mut self) -> Vec<usize> {
        let Engine { rules, store, .. } = &mut *self.engine;
        let all = rules.all.clone();
        let terms = all
            .iter()
            .filter(|rule| !rule.is_nonterminal && rule.clause.is_rule())
            .map(|rule| &rule.clause.term);
        let sorts: FxHashSet<Sort> = terms
            .flat_map(|term| term.iter())
            .filter_map(|&cell| Header::try_from_cell(cell))
            .map(Header::sort)
            .collect();
        let members: Vec<_> = sorts
            .into_iter()
            .filter(|&sort| sort != Sort::TOP)
            .map(|sort| rules.group(store, sort).members.clone())
            .collect();
        members
            .iter()
            .flat_map(|members| members.iter())
            .filter_map(|&at| self.numbers.get(&Kind::Sort(all[at as usize].sort)).copied())
            .collect()
    }

    /// The nonterminals that are exported, or that a clause names other than as a daughter, as for `phrase/2`.
    fn mentioned_elsewhere(&self) -> Vec<usize> {
        let (engine, mut named) = (&*self.engine, FxHashSet::default());
        let is_grammar_rule = |clause: &Clause| self.numbers.contains_key(&Kind::Predicate(clause.predicate));
        let own = engine
            .database
            .predicates()
            .filter(|(id, own)| own.module != Atom::SYSTEM && !ig::holds_rules(engine, *id));
        for clause in
            own.flat_map(|(_, predicate)| predicate.clauses.iter()).filter(|clause| clause.is_rule())
        {
            for &cell in clause.term.iter() {
                let functor =
                    cell.as_atom().map(|name| Functor::new(name, 0)).or(Functor::try_from_cell(cell));
                named.extend(functor.map(|functor| {
                    (engine.store.name(functor.name()), functor.arity(), is_grammar_rule(&clause))
                }));
            }
        }
        let exported = engine.database.modules.values().flat_map(|module| &module.exports);
        let exported = exported.map(|functor| engine.store.name(functor.name()));
        let names: FxHashSet<&str> =
            named.iter().filter(|mention| !mention.2).map(|mention| mention.0).chain(exported).collect();
        let is_closure =
            |one: &Nonterminal| (0..=one.arity).any(|arity| named.contains(&(&*one.name, arity, true)));
        let is_mentioned = |one: &Nonterminal| {
            names.contains(&*one.name) || matches!(one.kind, Kind::Predicate(_)) && is_closure(one)
        };
        (0..self.nonterminals.len()).filter(|&at| is_mentioned(&self.nonterminals[at])).collect()
    }

    fn find_endless(&mut self, rules: &[Vec<Vec<Daughter>>]) {
        let mut ending = FixedBitSet::with_capacity(rules.len());
        loop {
            let ends =
                |daughter: &Daughter| !daughter.is_needed || daughter.targets.iter().any(|&at| ending[at]);
            let more: Vec<usize> =
                ending.zeroes().filter(|&at| rules[at].iter().any(|rule| rule.iter().all(ends))).collect();
            if more.is_empty() {
                break;
            }
            ending.extend(more);
        }
        for at in ending.zeroes() {
            self.warn(at, format!("no rule for `{}` can ever come to an end", self.nonterminals[at].name));
        }
    }

    fn find_cycles(&mut self, rules: &[Vec<Vec<Daughter>>]) {
        let units = |at: usize| -> Vec<usize> {
            rules[at]
                .iter()
                .flatten()
                .filter(|daughter| daughter.is_whole)
                .flat_map(|daughter| daughter.targets.clone())
                .collect()
        };
        let mut reported = FixedBitSet::with_capacity(rules.len());
        for at in 0..rules.len() {
            let reached = reach(rules.len(), units(at), units);
            if reached[at] && !reported[at] {
                reported.union_with(&reached);
                self.warn(
                    at,
                    format!(
                        "`{}` can be made of itself alone, by a cycle of rules",
                        self.nonterminals[at].name
                    ),
                );
            }
        }
    }
}
