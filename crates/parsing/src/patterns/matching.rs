//! Compares patterns: whether a meaning is the goal, and whether it can become a part of the goal.
//!
//! The names of variables do not matter, and nor does the order of the parts of a bag. So matching is a search, which
//! backtracks over the partner of each such part. It keeps its own stacks.

use super::{Head, NO_SORT, Node, Pattern};
use crate::limits::{Budget, Exceeded};

/// How many nodes of a part of a bag are looked at, to tell how much choice it leaves.
const LOOKAHEAD: usize = 8;

/// Whether the meaning of a sentence is the goal.
pub fn is_same(meaning: &Pattern, goal: &Pattern, budget: &mut Budget) -> Result<bool, Exceeded> {
    Matcher::new(meaning, goal, true).matches(Task::Pair(0, 0), budget)
}

/// Whether the goal has room for all that is certain of a phrase's meaning.
pub fn is_part(meaning: &Pattern, goal: &Pattern, budget: &mut Budget) -> Result<bool, Exceeded> {
    if meaning.counts.iter().any(|(head, &count)| count > goal.counts.get(head).copied().unwrap_or(0)) {
        return Ok(false);
    }
    let mut matcher = Matcher::new(meaning, goal, false);
    for &fragment in &meaning.fragments {
        if !matcher.finds(fragment, budget)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// How many nodes of a phrase's meaning are left, once all its parts that match somewhere in the goal are taken off.
pub fn misfit(meaning: &Pattern, goal: &Pattern, budget: &mut Budget) -> Result<usize, Exceeded> {
    let (mut matcher, mut pending) = (Matcher::new(meaning, goal, false), meaning.fragments.clone());
    let (mut misfit, mut is_seen) = (0, vec![false; meaning.nodes.len()]);
    while let Some(node) = pending.pop() {
        if !std::mem::replace(&mut is_seen[node], true) && !matcher.finds(node, budget)? {
            misfit += 1;
            pending.extend(&meaning.nodes[node].parts);
        }
    }
    Ok(misfit)
}

/// What is still to be shown of a node of the meaning, and a node of the goal.
#[derive(Clone, Copy)]
enum Task {
    Pair(usize, usize),
    /// The parts of the first are among those of the second.
    Within(usize, usize),
    /// The parts of the first, from this position on, match a run of the parts of the second.
    Run(usize, usize, usize),
    /// One more part of the first finds a partner, at this position in the second or later.
    Partner(usize, usize, usize),
}

/// A position in [`Matcher::tasks`], where a list of tasks begins.
type Agenda = Option<usize>;

struct Matcher<'a> {
    meaning: &'a Pattern,
    goal: &'a Pattern,
    is_exact: bool,
    /// Lists that share their tails, so that a choice can keep one.
    tasks: Vec<(Task, Agenda)>,
    /// The ways to go on after a failure, each with the lengths that `bindings` and `pairs` had.
    choices: Vec<(Agenda, usize, usize)>,
    /// Variables of the meaning, with the variables or constants of the goal that they stand for.
    bindings: Vec<(Head, Head)>,
    /// The parts of bags that have partners, and the records that are taken to match.
    pairs: Vec<(usize, usize)>,
}

impl<'a> Matcher<'a> {
    fn new(meaning: &'a Pattern, goal: &'a Pattern, is_exact: bool) -> Self {
        let (tasks, choices, bindings, pairs) = Default::default();
        Self { meaning, goal, is_exact, tasks, choices, bindings, pairs }
    }

    /// Whether a fragment matches anywhere. Later rules may add to a bag or a tuple that begins one.
    fn finds(&mut self, fragment: usize, budget: &mut Budget) -> Result<bool, Exceeded> {
        let own = &self.meaning.nodes[fragment];
        if matches!(own.head, Head::Unknown | Head::Slot(_) | Head::Variable(_))
            || own.parts.is_empty() && matches!(own.head, Head::Tuple | Head::Bag(_))
        {
            return Ok(true);
        }
        budget.work(self.goal.nodes.len() / 8)?;
        for (at, other) in self.goal.nodes.iter().enumerate() {
            let is_found = self.fits(own.head, other.head)
                && other.size >= own.size
                && match own.head {
                    Head::Bag(_) => self.matches(Task::Within(fragment, at), budget)?,
                    Head::Tuple => self.matches(Task::Run(fragment, at, 0), budget)?,
                    _ => self.matches(Task::Pair(fragment, at), budget)?,
                };
            if is_found {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn matches(&mut self, first: Task, budget: &mut Budget) -> Result<bool, Exceeded> {
        self.tasks.clear();
        self.choices = vec![(self.before(first, None), 0, 0)];
        while let Some((mut agenda, bindings, pairs)) = self.choices.pop() {
            self.bindings.truncate(bindings);
            self.pairs.truncate(pairs);
            self.tasks.truncate(agenda.map_or(0, |last| last + 1));
            loop {
                let Some((task, rest)) = agenda.map(|first| self.tasks[first]) else { return Ok(true) };
                budget.work(1 + self.pairs.len() / 4)?;
                let Some(next) = self.step(task, rest) else { break };
                agenda = next;
            }
        }
        Ok(false)
    }

    fn before(&mut self, task: Task, rest: Agenda) -> Agenda {
        self.tasks.push((task, rest));
        Some(self.tasks.len() - 1)
    }

    fn or_else(&mut self, task: Task, rest: Agenda) {
        let agenda = self.before(task, rest);
        self.choices.push((agenda, self.bindings.len(), self.pairs.len()));
    }

    fn in_order(&mut self, own: &[usize], other: &[usize], rest: Agenda) -> Agenda {
        own.iter()
            .zip(other)
            .rev()
            .fold(rest, |rest, (&own, &other)| self.before(Task::Pair(own, other), rest))
    }

    /// What remains after a task, unless it fails.
    fn step(&mut self, task: Task, rest: Agenda) -> Option<Agenda> {
        let (Task::Pair(left, right)
        | Task::Within(left, right)
        | Task::Run(left, right, _)
        | Task::Partner(left, right, _)) = task;
        let (own, other) = (&self.meaning.nodes[left], &self.goal.nodes[right]);
        match (task, own.head) {
            (Task::Within(..), _) => Some(self.before(Task::Partner(left, right, 0), rest)),
            (Task::Partner(_, _, first), _) => self.partner(left, right, first, rest),
            (Task::Run(_, _, first), _) => {
                let run = other.parts.get(first..first + own.parts.len())?;
                self.or_else(Task::Run(left, right, first + 1), rest);
                Some(self.in_order(&own.parts, run, rest))
            }
            (_, Head::Unknown) => Some(rest),
            (_, Head::Slot(_)) if !matches!(other.head, Head::Constant(_) | Head::Variable(_)) => Some(rest),
            (_, Head::Slot(_) | Head::Variable(_)) => self.bind(own.head, other.head).then_some(rest),
            _ if !self.fits(own.head, other.head) || own.size > other.size => None,
            (_, Head::Record(_)) => self.records(left, right, rest),
            (_, Head::Bag(_)) => {
                let is_open = own.parts.iter().any(|&part| self.is_wild(part));
                (is_open || own.parts.len() == other.parts.len())
                    .then(|| self.before(Task::Within(left, right), rest))
            }
            _ => {
                (own.parts.len() == other.parts.len()).then(|| self.in_order(&own.parts, &other.parts, rest))
            }
        }
    }

    /// The sort of a phrase's meaning may still become a lower one.
    fn fits(&self, own: Head, other: Head) -> bool {
        own == other
            || matches!((own, other), (Head::Record(high), Head::Record(low)) if self.meaning.subsorts.contains(&(high, low)))
    }

    /// Whether a part of a bag may become any number of parts.
    fn is_wild(&self, part: usize) -> bool {
        matches!(self.meaning.nodes[part].head, Head::Unknown | Head::Slot(_))
    }

    /// A variable stands for one thing. Those that stay variables stay apart too.
    fn bind(&mut self, own: Head, other: Head) -> bool {
        if let Some(&(_, known)) = self.bindings.iter().find(|binding| binding.0 == own) {
            return known == other;
        }
        let is_variable = |head| matches!(head, Head::Variable(_));
        let is_taken = self.bindings.iter().any(|binding| is_variable(binding.0) && binding.1 == other);
        self.bindings.push((own, other));
        !is_variable(own) || is_variable(other) && !is_taken
    }

    /// A feature without a value is as good as none. The meaning of a phrase may gain features.
    fn records(&mut self, left: usize, right: usize, mut rest: Agenda) -> Option<Agenda> {
        let (meaning, goal) = (self.meaning, self.goal);
        let (own, other) = (&meaning.nodes[left], &goal.nodes[right]);
        // A pair that is met again below itself is on a cycle. Its numbers are kept apart from those of partners.
        if self.pairs.contains(&(!left, !right)) {
            return Some(rest);
        }
        self.pairs.push((!left, !right));
        let is_blank = |node: &Node| {
            matches!(node.head, Head::Slot(_) | Head::Variable(_))
                || node.head == Head::Record(NO_SORT) && node.parts.is_empty()
        };
        for (label, &value) in own.labels.iter().zip(&own.parts) {
            match other.labels.iter().position(|other| other == label) {
                Some(at) => rest = self.before(Task::Pair(value, other.parts[at]), rest),
                None if is_blank(&meaning.nodes[value]) => {}
                None => return None,
            }
        }
        let is_said =
            |(label, &value): (_, &usize)| own.labels.contains(label) || is_blank(&goal.nodes[value]);
        (!self.is_exact || other.labels.iter().zip(&other.parts).all(is_said)).then_some(rest)
    }

    /// Finds a partner for the part of a bag that leaves the least choice.
    fn partner(&mut self, left: usize, right: usize, first: usize, rest: Agenda) -> Option<Agenda> {
        let (meaning, goal) = (self.meaning, self.goal);
        let is_waiting = |&part: &usize| !self.is_wild(part) && self.pairs.iter().all(|pair| pair.0 != part);
        let waiting = meaning.nodes[left].parts.iter().copied().filter(is_waiting);
        let Some(part) = waiting.min_by_key(|&part| self.freedom(part)) else { return Some(rest) };
        let (own, others) = (&meaning.nodes[part], &goal.nodes[right].parts);
        let is_free = |other: usize| self.pairs.iter().all(|pair| pair.1 != other);
        let is_candidate = |&at: &usize| {
            let other = &goal.nodes[others[at]];
            let is_twin =
                |&earlier: &usize| goal.nodes[earlier].fingerprint == other.fingerprint && is_free(earlier);
            (self.fits(own.head, other.head) || matches!(own.head, Head::Variable(_)))
                && other.size >= own.size
                && is_free(others[at])
                && !others[..at].iter().any(is_twin)
        };
        let at = (first..others.len()).find(is_candidate)?;
        self.or_else(Task::Partner(left, right, at + 1), rest);
        self.pairs.push((part, others[at]));
        let rest = self.before(Task::Partner(left, right, 0), rest);
        Some(self.before(Task::Pair(part, others[at]), rest))
    }

    /// Orders the parts of a bag: first those whose variables are all bound, then those with some bound, so that a
    /// wrong partner shows soon. A referent on its own says the least.
    fn freedom(&self, part: usize) -> u8 {
        let nodes = &self.meaning.nodes;
        let (mut has_bound, mut has_free, mut pending) = (false, false, vec![part]);
        for _ in 0..LOOKAHEAD {
            let Some(node) = pending.pop().map(|node| &nodes[node]) else { break };
            pending.extend(&node.parts);
            if matches!(node.head, Head::Variable(_) | Head::Slot(_)) {
                let is_bound = self.bindings.iter().any(|binding| binding.0 == node.head);
                (has_bound, has_free) = (has_bound || is_bound, has_free || !is_bound);
            }
        }
        match (has_free, has_bound) {
            (false, _) => 0,
            (true, true) => 1,
            (true, false) => 2 + u8::from(nodes[part].head == Head::Referent),
        }
    }
}
