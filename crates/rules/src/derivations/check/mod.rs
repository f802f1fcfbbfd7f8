//! Finds the faults in grammar rules that show without running them, for `cil check`.

mod heads;
mod labels;

use std::collections::BTreeSet;

use cil_engine::psi::positions;
use cil_engine::{Call, PsiHead, StoredClause};
use cil_parsing::components::components;
use cil_parsing::{Budget, Exceeded};
use cil_syntax::{Diagnostic, nearest};
use cil_terms::{Atom, Cell, Functor, Header, Sort, Tag};
use fixedbitset::FixedBitSet;
use rustc_hash::{FxHashMap, FxHashSet};

use self::heads::Heads;
use super::nonterminals::{Head, Nonterminal, grammar_rules, head_and_body};

/// A call of a nonterminal, with those whose rules it may use.
struct Daughter {
    targets: Vec<usize>,
    /// Whether every way through the rule calls it.
    is_needed: bool,
    /// Whether it has the very words of its mother.
    is_whole: bool,
}

struct Checker<'a> {
    call: &'a mut Call,
    nonterminals: &'a [Nonterminal],
    budget: &'a mut Budget,
    heads: Vec<Heads<'a>>,
    numbers: FxHashMap<Head, usize>,
    warnings: Vec<Diagnostic>,
}

/// Warns of daughters that no rule fits, of rules that can never end or that make a cycle, of misspelled labels,
/// and of nonterminals that neither the start nor any other clause leads to. The start is the first one unless named.
pub fn check_grammar_rules(
    call: &mut Call,
    start: Option<&str>,
    budget: &mut Budget,
) -> Result<Vec<Diagnostic>, Exceeded> {
    let (nonterminals, clauses) = &grammar_rules(call);
    let numbers = nonterminals.iter().map(|nonterminal| nonterminal.head).zip(0..).collect();
    let (heads, warnings) =
        (clauses.iter().map(|own| Heads::new(call, own)).collect(), labels::misspelled(call, budget)?);
    let mut checker = Checker { call, nonterminals, budget, heads, numbers, warnings };
    let rules: Vec<Vec<Vec<Daughter>>> = clauses
        .iter()
        .map(|own| own.iter().map(|rule| checker.daughters(rule)).collect())
        .collect::<Result<_, _>>()?;
    let start = nonterminals.iter().position(|one| start.is_none_or(|name| one.name == name));
    start.into_iter().for_each(|start| checker.find_unreachable(start, &rules));
    checker.find_endless(&rules);
    checker.find_cycles(&rules);
    checker.warnings.sort_by_key(|warning| warning.labels.first().map(|label| label.span.start));
    Ok(checker.warnings)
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
        self.warnings
            .push(self.call.loader().at(Diagnostic::warning(message), self.nonterminals[at].position));
    }

    fn daughters(&mut self, rule: &StoredClause) -> Result<Vec<Daughter>, Exceeded> {
        let mark = self.call.store_mut().mark();
        let daughters = self.walk_body(rule);
        self.call.store_mut().undo(mark);
        daughters
    }

    fn walk_body(&mut self, rule: &StoredClause) -> Result<Vec<Daughter>, Exceeded> {
        let (head, body) = head_and_body(self.call, &rule.term);
        let (mut pending, mut daughters) = (vec![(body, true)], Vec::new());
        while let Some((goal, is_needed)) = pending.pop() {
            let store = self.call.store_mut();
            let Some(compound) = store.as_compound(goal) else { continue };
            match (compound.name(), store.args(compound)) {
                (Atom::COMMA, &[first, second]) => pending.extend([(second, is_needed), (first, is_needed)]),
                (Atom::SEMICOLON | Atom::ARROW | Atom::SOFT_ARROW | Atom::NOT_PROVABLE, parts) => {
                    pending.extend(parts.iter().rev().map(|&part| (part, false)));
                }
                (Atom::EQUALS, &[a, b]) => _ = is_needed && store.unifiable(a, b) && store.unify(a, b),
                _ => {
                    let Some((daughter, category)) = self.daughter(rule, head, goal, is_needed) else {
                        continue;
                    };
                    self.find_misfit(rule, &daughter, category)?;
                    daughters.push(daughter);
                }
            }
        }
        Ok(daughters)
    }

    /// The two lists of words in a head or a goal, and the psi-term that has them if it is one.
    fn words(&self, term: Cell) -> Option<([Cell; 2], Option<Cell>)> {
        let (store, labels) = (self.call.store(), self.call.psi_names());
        let compound = store.as_compound(term)?;
        let first = store.arg(compound, 0);
        if store.name(compound.name()).starts_with("$ig") && first.is(Tag::Record) {
            return Some(([store.field(first, labels.start)?, store.field(first, labels.end)?], Some(first)));
        }
        Some((store.args(compound).last_chunk::<2>()?.map(|words| store.resolve(words)), None))
    }

    /// The daughter that a goal is, if it is one, and the term that a rule's head must fit.
    fn daughter(
        &mut self,
        rule: &StoredClause,
        head: Cell,
        goal: Cell,
        is_needed: bool,
    ) -> Option<(Daughter, Cell)> {
        let (words, psi) = self.words(goal)?;
        let is_whole = self.words(head).is_some_and(|(own, _)| own == words);
        let targets: Vec<usize> = match psi {
            Some(psi) => self.psi_targets(rule, psi)?,
            None => {
                let module = self.call.name_of(rule.predicate).0;
                let functor = self.call.store().functor(goal)?;
                let entry = self.call.program().predicate_in(module, functor);
                vec![*self.numbers.get(&Head::Predicate(self.call.program().resolve(entry)?))?]
            }
        };
        Some((Daughter { targets, is_needed, is_whole }, psi.unwrap_or(goal)))
    }

    fn find_misfit(
        &mut self,
        rule: &StoredClause,
        daughter: &Daughter,
        category: Cell,
    ) -> Result<(), Exceeded> {
        for &target in &daughter.targets {
            if self.heads[target].any_fits(self.call, category, self.budget)? {
                return Ok(());
            }
        }
        let message = format!(
            "no rule for `{}` has features that fit this one",
            self.nonterminals[daughter.targets[0]].name
        );
        self.warnings.push(self.call.loader().at(Diagnostic::warning(message), rule.position));
        Ok(())
    }

    /// Gives nothing for a goal that is not the business of grammar rules alone, or that nothing defines.
    fn psi_targets(&mut self, rule: &StoredClause, goal: Cell) -> Option<Vec<usize>> {
        let sort = self.call.store().sort_of(goal);
        let heads = self.call.psi_rules().heads_meeting(sort);
        let number = |head: &PsiHead| head.is_nonterminal.then(|| self.numbers[&Head::Sort(head.sort)]);
        let mut targets: Vec<usize> = heads.iter().map(number).collect::<Option<_>>()?;
        targets.sort_unstable();
        targets.dedup();
        let (name, arity) =
            (self.call.store().sorts.name(sort).to_owned(), positions(self.call.store(), goal) + 2);
        if targets.is_empty() && !self.call.defines(&name, arity) {
            let near = nearest(&name, self.nonterminals.iter().map(|known| &*known.name));
            let warning = Diagnostic::warning(format!("no rule builds `{name}`")).with_suggestions(&near);
            self.warnings.push(self.call.loader().at(warning, rule.position));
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
        let all = self.call.psi_rules().all();
        let others = all.iter().filter(|(head, clause)| !head.is_nonterminal && clause.is_rule);
        let headers =
            others.flat_map(|(_, clause)| clause.term.iter()).filter_map(|&cell| Header::try_from_cell(cell));
        let sorts: FxHashSet<Sort> = headers.map(Header::sort).filter(|&sort| sort != Sort::TOP).collect();
        let heads = sorts.into_iter().flat_map(|sort| self.call.psi_rules().heads_meeting(sort));
        heads.filter_map(|head| self.numbers.get(&Head::Sort(head.sort)).copied()).collect()
    }

    /// The nonterminals that are exported, or that a clause names other than as a daughter, as for `phrase/2`.
    fn mentioned_elsewhere(&self) -> Vec<usize> {
        let (call, mut named) = (&*self.call, FxHashSet::default());
        let is_grammar_rule =
            |clause: &StoredClause| self.numbers.contains_key(&Head::Predicate(clause.predicate));
        let own = call.own_predicates().into_iter().filter(|&id| !call.holds_psi_rules(id));
        for clause in own.flat_map(|id| call.clauses_of(id)).filter(|clause| clause.is_rule) {
            for &cell in clause.term.iter() {
                let functor =
                    cell.as_atom().map(|name| Functor::new(name, 0)).or(Functor::try_from_cell(cell));
                named.extend(functor.map(|functor| {
                    (call.store().name(functor.name()), functor.arity(), is_grammar_rule(&clause))
                }));
            }
        }
        let exported = call.exports().map(|functor| call.store().name(functor.name()));
        let names: FxHashSet<&str> =
            named.iter().filter(|mention| !mention.2).map(|mention| mention.0).chain(exported).collect();
        let is_closure =
            |one: &Nonterminal| (0..=one.arity).any(|arity| named.contains(&(&*one.name, arity, true)));
        let is_mentioned = |one: &Nonterminal| {
            names.contains(&*one.name) || matches!(one.head, Head::Predicate(_)) && is_closure(one)
        };
        (0..self.nonterminals.len()).filter(|&at| is_mentioned(&self.nonterminals[at])).collect()
    }

    fn find_endless(&mut self, rules: &[Vec<Vec<Daughter>>]) {
        let mut ending = FixedBitSet::with_capacity(rules.len());
        // For each rule, its nonterminal and how many of its needed daughters are not yet known to end.
        // For each nonterminal, the daughters that wait for it, each with the number of its rule.
        let (mut missing, mut waiting, mut daughter_count) = (Vec::new(), vec![Vec::new(); rules.len()], 0);
        for (mother, rule) in
            rules.iter().enumerate().flat_map(|(at, own)| own.iter().map(move |rule| (at, rule)))
        {
            let needed = rule.iter().filter(|daughter| daughter.is_needed);
            for daughter in needed.clone() {
                daughter
                    .targets
                    .iter()
                    .for_each(|&target| waiting[target].push((daughter_count, missing.len())));
                daughter_count += 1;
            }
            missing.push((mother, needed.count()));
        }
        let mut ready: Vec<usize> = missing.iter().filter(|rule| rule.1 == 0).map(|rule| rule.0).collect();
        let mut settled = FixedBitSet::with_capacity(daughter_count);
        while let Some(at) = ready.pop() {
            ending.insert(at);
            for (_, rule) in waiting[at].drain(..).filter(|&(daughter, _)| !settled.put(daughter)) {
                missing[rule].1 -= 1;
                ready.extend((missing[rule].1 == 0).then_some(missing[rule].0));
            }
        }
        for at in ending.zeroes() {
            self.warn(at, format!("no rule for `{}` can ever come to an end", self.nonterminals[at].name));
        }
    }

    fn find_cycles(&mut self, rules: &[Vec<Vec<Daughter>>]) {
        let units = |at: usize| {
            let whole = rules[at].iter().flatten().filter(|daughter| daughter.is_whole);
            whole.flat_map(|daughter| daughter.targets.iter().copied())
        };
        let mut reported = BTreeSet::new();
        for (at, component) in components(rules.len(), 0..rules.len(), units).into_iter().enumerate() {
            if component.is_cyclic && reported.insert(component) {
                let name = &self.nonterminals[at].name;
                self.warn(at, format!("`{name}` can be made of itself alone, by a cycle of rules"));
            }
        }
    }
}
