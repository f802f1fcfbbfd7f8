//! Finds the arguments of nonterminals that rules only build up, and that can never make a parse fail.
//!
//! In `s(t(A, B)) --> s(A), s(B).` each bracketing has a term of its own, so no two phrases could share a node. But
//! no rule looks at that term. A node can leave it out, since each derivation keeps its rule as it was used, and the
//! term is put together again for the trees that are shown.
//!
//! An argument is *untested* if every call gives it a variable that stands nowhere else in the body, and that goes
//! into the head only within untested arguments.

use cil_engine::{Call, StoredClause};
use cil_terms::{Atom, Cell, Functor, Store, View};
use rustc_hash::{FxHashMap, FxHashSet};

use super::nonterminals::{Head, Nonterminal, grammar_rules, head_and_body};

/// With these, a goal can call a nonterminal although no clause shows the call.
const MAKERS_OF_CALLS: [&str; 7] = ["call", "phrase", "maplist", "foldl", "apply", "=..", "functor"];

/// An argument of a nonterminal: its name, its number of arguments beside the words, and a position from zero.
pub type Argument = (String, usize, usize);

/// The same on one engine. The functor includes the two lists of words.
type Position = (Functor, usize);

#[derive(Default)]
struct Flow {
    nonterminals: FxHashSet<Functor>,
    /// The positions at which some head builds a term.
    built: FxHashSet<Position>,
    tested: Vec<Position>,
    /// For a position of a head, the positions of daughters that hand it a value.
    givers: FxHashMap<Position, Vec<Position>>,
    /// The functors that the program uses other than for a daughter or a head.
    mentioned: FxHashSet<Functor>,
}

/// The untested arguments that none of the needed ones gets its value from.
pub fn needless_arguments(call: &mut Call, needed: &[Argument]) -> Vec<Argument> {
    let (nonterminals, rules) = grammar_rules(call);
    untested_arguments(call, &nonterminals, &rules, needed)
}

/// The untested arguments, if the needed ones count as tested. There are none unless a rule builds a term in one of them.
pub fn untested_arguments(
    call: &mut Call,
    nonterminals: &[Nonterminal],
    rules: &[Vec<StoredClause>],
    needed: &[Argument],
) -> Vec<Argument> {
    let functor =
        |one: &Nonterminal| if let Head::Predicate(id) = one.head { Some(call.name_of(id).1) } else { None };
    let Some(functors) = nonterminals.iter().map(functor).collect::<Option<Vec<_>>>() else {
        return Vec::new();
    };
    let mut flow = Flow { nonterminals: functors.iter().copied().collect(), ..Flow::default() };
    for rule in rules.iter().flatten().filter(|rule| rule.is_rule) {
        call.tentatively(|call| {
            let (head, body) = head_and_body(call, &rule.term);
            flow.add_rule(call.store(), head, body);
        });
    }
    if flow.built.is_empty() {
        return Vec::new();
    }
    flow.follow_goals(call);
    // Generation can bear a wrong guess, since it parses each sentence that it finds.
    if needed.is_empty()
        && flow.mentioned.iter().any(|functor| {
            functor.arity() > 1 && MAKERS_OF_CALLS.contains(&call.store().name(functor.name()))
        })
    {
        return Vec::new();
    }
    let positions =
        || functors.iter().flat_map(|&functor| (0..functor.arity() - 2).map(move |at| (functor, at)));
    flow.tested.extend(positions().filter(|(functor, _)| flow.mentioned.contains(functor)));
    flow.tested.extend(
        needed.iter().map(|(name, arity, at)| (Functor::new(call.store_mut().atom(name), arity + 2), *at)),
    );
    let mut tested = FxHashSet::default();
    while let Some(position) = flow.tested.pop() {
        tested.insert(position);
        flow.tested.extend(flow.givers.remove(&position).into_iter().flatten());
    }
    let is_worth_it = flow.built.iter().any(|position| !tested.contains(position));
    let untested = positions().filter(|position| is_worth_it && !tested.contains(position));
    untested
        .map(|(functor, at)| (call.store().name(functor.name()).to_owned(), functor.arity() - 2, at))
        .collect()
}

impl Flow {
    /// Adds the functors of every clause that the goals of the rules can lead to. It goes by names alone, since
    /// `include(noun, Words, Nouns)` calls `noun/1`. A driver such as `main :- phrase(s(T), Words)` is not among them.
    fn follow_goals(&mut self, call: &Call) {
        let mut by_name = FxHashMap::<Atom, Vec<_>>::default();
        for id in call.own_predicates() {
            let functor = call.name_of(id).1;
            by_name.entry(functor.name()).or_default().push((id, self.nonterminals.contains(&functor)));
        }
        let mut pending: Vec<Functor> = self.mentioned.iter().copied().collect();
        // The facts of a nonterminal may hand a goal up to a rule.
        let facts = by_name.values().flatten().filter(|own| own.1).flat_map(|own| call.clauses_of(own.0));
        let mut clauses: Vec<StoredClause> = facts.filter(|clause| !clause.is_rule).collect();
        loop {
            for clause in clauses.drain(..) {
                let functor = |&cell: &Cell| {
                    Functor::try_from_cell(cell).or(cell.as_atom().map(|name| Functor::new(name, 0)))
                };
                // The first functor in a fact is its own.
                let inner = clause.term.iter().filter_map(functor).skip(usize::from(!clause.is_rule));
                pending.extend(inner.filter(|&functor| self.mentioned.insert(functor)));
            }
            let Some(functor) = pending.pop() else { return };
            let others = by_name.remove(&functor.name()).into_iter().flatten().filter(|own| !own.1);
            clauses.extend(others.flat_map(|own| call.clauses_of(own.0)));
        }
    }

    fn add_rule(&mut self, store: &Store, head: Cell, body: Cell) {
        let Some(head) = store.as_compound(head) else { return };
        let (mut goals, mut handed, mut uses, mut has_cut) =
            (vec![body], Vec::new(), FxHashMap::<Cell, usize>::default(), false);
        while let Some(goal) = goals.pop().map(|goal| store.resolve(goal)) {
            let parts = match store.as_compound(goal) {
                Some(control)
                    if control.arity() == 2 && [Atom::COMMA, Atom::SEMICOLON].contains(&control.name()) =>
                {
                    goals.extend(store.args(control));
                    continue;
                }
                Some(daughter) if self.nonterminals.contains(&daughter.functor) => {
                    handed.extend(
                        (0..daughter.arity() - 2)
                            .map(|at| ((daughter.functor, at), store.resolve(store.arg(daughter, at)))),
                    );
                    store.args(daughter).to_vec()
                }
                _ => vec![goal],
            };
            has_cut |= goal.as_atom() == Some(Atom::CUT);
            self.variables(store, parts)
                .into_iter()
                .for_each(|variable| *uses.entry(variable).or_default() += 1);
        }
        let mut givers = FxHashMap::default();
        for (position, value) in handed {
            // A cut takes the first node, which would then stand for more trees than it does when terms tell them apart.
            if value.is_var() && uses[&value] == 1 && !has_cut {
                givers.insert(value, position);
            } else {
                self.tested.push(position);
            }
        }
        for (at, &argument) in store.args(head).iter().enumerate() {
            let from = self
                .variables(store, vec![argument])
                .into_iter()
                .filter_map(|variable| givers.get(&variable).copied());
            if at + 2 >= head.arity() {
                self.tested.extend(from);
                continue;
            }
            self.givers.entry((head.functor, at)).or_default().extend(from);
            self.built.extend(
                Some((head.functor, at))
                    .filter(|_| matches!(store.view(argument), View::Compound(_) | View::Record(_))),
            );
        }
    }

    /// Each occurrence of a variable in some terms. On the way, it notes their functors.
    fn variables(&mut self, store: &Store, mut pending: Vec<Cell>) -> Vec<Cell> {
        let (mut variables, mut visits) = (Vec::new(), FxHashMap::<Cell, u8>::default());
        while let Some(term) = pending.pop().map(|term| store.resolve(term)) {
            // A shared term is entered twice, which is enough to show that its variables are used more than once.
            let count = visits.entry(term).or_default();
            *count = (*count + 1).min(3);
            match store.view(term) {
                _ if term.is_var() => variables.push(term),
                View::Atom(name) => _ = self.mentioned.insert(Functor::new(name, 0)),
                View::Compound(compound) if *count < 3 => {
                    self.mentioned.insert(compound.functor);
                    pending.extend(store.args(compound));
                }
                View::Record(record) if *count < 3 => {
                    pending.extend(store.fields(record).map(|(_, value)| value))
                }
                _ => {}
            }
        }
        variables
    }
}
