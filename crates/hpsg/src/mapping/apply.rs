//! Applies mapping rules to a lattice.
//!
//! Of the matches of a rule, the one with the oldest items is rewritten first. An output that the lattice already has
//! is not added again, which is what brings most rules to an end.

use cil_parsing::{Budget, Exceeded};
use cil_terms::Sort;
use cil_terms::typed::{Node, Stored};
use rustc_hash::FxHashSet;

use super::lattice::Ends;
use super::{Case, Constraint, Lattice, Mapping, MappingRule, Member, Piece, Relation, Wanted};
use crate::types::{Heap, Strings, Types};
use crate::words::Letters;

/// A rule that applies more often than this, and so many times more for each item of the input, feeds itself.
const MOST_APPLICATIONS: usize = 500;
const MOST_FOR_EACH_ITEM: usize = 50;
/// So does one that makes a longer string.
const LONGEST_STRING: usize = 1 << 20;

impl Mapping {
    /// Rewrites a lattice whose items are on the heap, and have their types at [`Mapping::paths`].
    pub fn apply(
        &self,
        lattice: &mut Lattice,
        (heap, strings): (&mut Heap, &mut Strings),
        budget: &mut Budget,
    ) -> Result<(), Exceeded> {
        let types = &*heap.types().clone();
        let allowed = vec![MOST_APPLICATIONS + MOST_FOR_EACH_ITEM * lattice.items.len(); self.rules.len()];
        let remaining = lattice.remaining().map(|item| item.0).collect();
        let (candidates, chosen, tried) = Default::default();
        let mut run = Run {
            mapping: self,
            lattice,
            heap,
            strings,
            types,
            budget,
            allowed,
            remaining,
            candidates,
            chosen,
            tried,
        };
        let mut next = 0;
        while next < self.rules.len() {
            next = run.rule(next)?;
        }
        Ok(())
    }
}

struct Run<'a> {
    mapping: &'a Mapping,
    lattice: &'a mut Lattice,
    heap: &'a mut Heap,
    strings: &'a mut Strings,
    types: &'a Types,
    budget: &'a mut Budget,
    /// How many more times each rule may apply.
    allowed: Vec<usize>,
    /// The items that have not been removed.
    remaining: Vec<usize>,
    /// For each item that the present rule wants, those that pass its sieve and its patterns.
    candidates: Vec<Vec<usize>>,
    /// The match so far.
    chosen: Vec<usize>,
    /// The matches of several items that need not be tried again.
    tried: FxHashSet<Vec<usize>>,
}

impl MappingRule {
    /// Whether it has an output.
    pub fn adds(&self) -> bool {
        !self.outputs.is_empty()
    }

    fn fault(&self, what: &str) -> Exceeded {
        Exceeded::Goal(format!("the mapping rule {} ({}) {what}", self.name, self.place))
    }
}

impl Run<'_> {
    /// Gives a rule its turn, and returns the number of the next one.
    fn rule(&mut self, number: usize) -> Result<usize, Exceeded> {
        let rule = &self.mapping.rules[number];
        self.candidates.resize_with(self.candidates.len().max(rule.wanted.len()), Vec::new);
        self.candidates.iter_mut().for_each(Vec::clear);
        self.tried.clear();
        // The items before `known` are among the candidates, and the candidates before `first` begin no match.
        let (mut known, mut first) = (0, 0);
        loop {
            for at in 0..rule.wanted.len() {
                self.find_candidates(rule, at, known)?;
                if self.candidates[at].is_empty() {
                    return Ok(number + 1);
                }
            }
            known = self.lattice.items.len();
            self.chosen.clear();
            let Some(found) = self.search(number, first)? else { return Ok(number + 1) };
            first = if rule.wanted.len() > 1 && self.lattice.items.len() > known { 0 } else { found };
            self.allowed[number] =
                self.allowed[number].checked_sub(1).ok_or_else(|| rule.fault("applies without end"))?;
            if let Some(target) = rule.jump.filter(|&target| target != number) {
                return Ok(target);
            }
        }
    }

    fn find_candidates(&mut self, rule: &MappingRule, at: usize, known: usize) -> Result<(), Exceeded> {
        let Wanted { sieve, patterns, .. } = &rule.wanted[at];
        let new = &self.remaining[self.remaining.partition_point(|&item| item < known)..];
        self.budget.work(new.len())?;
        'items: for &item in new {
            let found = &self.lattice.items[item].types;
            if !sieve.lets_pass(self.heap, found) {
                continue;
            }
            for &(path, pattern) in patterns {
                let Some(text) = self.strings.text(self.types, found[path as usize]) else { continue 'items };
                if !self.mapping.patterns[pattern].is_match(text).map_err(|_| too_costly(rule))? {
                    continue 'items;
                }
            }
            self.candidates[at].push(item);
        }
        Ok(())
    }

    /// Extends the match until it changes the lattice, and returns which of the candidates it took next.
    fn search(&mut self, number: usize, first: usize) -> Result<Option<usize>, Exceeded> {
        let (rule, at) = (&self.mapping.rules[number], self.chosen.len());
        self.budget.work(self.candidates[at].len() - first)?;
        for candidate in first..self.candidates[at].len() {
            let item = self.candidates[at][candidate];
            if self.lattice.items[item].removed_by.is_some() || self.chosen.contains(&item) {
                continue;
            }
            self.chosen.push(item);
            let has_changed = if !self.is_in_position(rule) {
                false
            } else if at + 1 < rule.wanted.len() {
                self.search(number, 0)?.is_some()
            } else {
                (at == 0 || self.tried.insert(self.chosen.clone())) && self.rewrite(number)?
            };
            if has_changed {
                return Ok(Some(candidate));
            }
            self.chosen.pop();
        }
        Ok(None)
    }

    fn ends(&self, member: Member) -> Option<Ends> {
        match member {
            Member::Start => Some([0; 2]),
            Member::End => Some([self.lattice.end; 2]),
            Member::Wanted(at) => Some(self.lattice.items[*self.chosen.get(at)?].ends),
            Member::Output(_) => None,
        }
    }

    fn is_in_position(&self, rule: &MappingRule) -> bool {
        rule.positions.iter().all(|&Constraint(first, relation, second)| {
            let ends = self.ends(first).zip(self.ends(second));
            ends.is_none_or(|(first, second)| self.lattice.holds(first, relation, second))
        })
    }

    /// Rewrites the match if it unifies with the rule, and tells whether that changed the lattice.
    fn rewrite(&mut self, number: usize) -> Result<bool, Exceeded> {
        let rule = &self.mapping.rules[number];
        self.budget.work(50)?;
        let mark = self.heap.mark();
        let outputs = self.outputs(rule);
        self.heap.undo(mark);
        let Some(outputs) = outputs? else { return Ok(false) };
        let (count, mut removed) = (self.lattice.items.len(), self.chosen[..rule.inputs].to_vec());
        for (ends, output) in self.places(rule).into_iter().zip(outputs) {
            self.budget.allocate(16 * output.words().len())?;
            let node = self.heap.place(&output);
            let types = self.mapping.paths.types_of(self.heap.cursor(node), self.types);
            let is_the_same = |&&other: &&usize| {
                let other = &self.lattice.items[other];
                other.ends == ends && other.types == types && are_equal(self.heap, node, other.node)
            };
            if let Some(same) = self.remaining.iter().find(is_the_same) {
                removed.retain(|input| input != same);
            } else if self.lattice.add(ends, node, types) {
                self.remaining.push(self.lattice.items.len() - 1);
            } else {
                return Err(rule.fault("makes an item that ends before it begins"));
            }
        }
        removed.iter().for_each(|&input| self.lattice.items[input].removed_by = Some(number as u32));
        self.remaining.retain(|item| !removed.contains(item));
        Ok(self.lattice.items.len() > count || !removed.is_empty())
    }

    /// The structures that the rule makes of the match, unless the two do not unify.
    fn outputs(&mut self, rule: &MappingRule) -> Result<Option<Vec<Stored>>, Exceeded> {
        let root = self.heap.place(self.types.structure(rule.structure));
        for (wanted, &item) in rule.wanted.iter().zip(&self.chosen) {
            let node = self.heap.path(root, &wanted.path);
            if !node.is_some_and(|node| self.heap.unify(node, self.lattice.items[item].node)) {
                return Ok(None);
            }
        }
        for output in &rule.outputs {
            for (path, pieces) in &output.templates {
                let sort = self.filled(rule, pieces)?;
                let new = self.heap.leaf(sort);
                let node = self.heap.path(root, &output.path).and_then(|item| self.heap.path(item, path));
                node.into_iter().for_each(|node| self.heap.replace(node, new));
            }
        }
        let paths = rule.outputs.iter().map(|output| &output.path);
        Ok(paths.map(|path| self.heap.path(root, path).and_then(|item| self.heap.stored(item))).collect())
    }

    /// The string that a template gives for the match.
    fn filled(&mut self, rule: &MappingRule, pieces: &[Piece]) -> Result<Sort, Exceeded> {
        let mut out = String::new();
        for piece in pieces {
            match *piece {
                Piece::Text(ref text) => out.push_str(text),
                Piece::Group { wanted, pattern, group, case } => {
                    let (path, pattern) = rule.wanted[wanted].patterns[pattern];
                    let sort = self.lattice.items[self.chosen[wanted]].types[path as usize];
                    let text = self.strings.text(self.types, sort).unwrap_or("");
                    let matches = self.mapping.patterns[pattern]
                        .matches(text, Letters::of(text))
                        .map_err(|_| too_costly(rule))?;
                    let part = &text[matches.first().and_then(|found| found.group(group)).unwrap_or(0..0)];
                    match case {
                        Case::Kept => out.push_str(part),
                        Case::Lower => out.push_str(&part.to_lowercase()),
                        Case::Upper => out.push_str(&part.to_uppercase()),
                    }
                }
            }
        }
        self.budget.allocate(2 * out.len())?;
        let sort = (out.len() <= LONGEST_STRING).then(|| self.strings.sort(self.types, &out));
        sort.flatten().ok_or_else(|| rule.fault("makes a string that grows without end"))
    }

    /// Where the outputs go. One that the positions leave open reaches as far as the match does.
    fn places(&mut self, rule: &MappingRule) -> Vec<Ends> {
        let matched = || self.chosen.iter().map(|&item| self.lattice.items[item].ends);
        let rank = |vertex: &u32| self.lattice.rank(*vertex);
        let whole =
            [matched().map(|ends| ends[0]).min_by_key(rank), matched().map(|ends| ends[1]).max_by_key(rank)];
        let whole = whole.map(Option::unwrap_or_default);
        let mut places = vec![[None::<u32>; 2]; rule.outputs.len()];
        // The vertices between outputs come first, or an item that covers two outputs would give each all its place.
        let mut positions = rule.positions.clone();
        positions.sort_by_key(|it| {
            !matches!(it, Constraint(Member::Output(_), Relation::Touches, Member::Output(_)))
        });
        for Constraint(first, relation, second) in positions {
            match (first, relation, second, self.ends(first).or(self.ends(second))) {
                (Member::Output(left), Relation::Touches, Member::Output(right), _) => {
                    let vertex = places[left][1].or(places[right][0]);
                    let vertex = Some(vertex.unwrap_or_else(|| self.lattice.new_vertex(whole)));
                    (places[left][1], places[right][0]) = (vertex, vertex);
                }
                (Member::Output(one), Relation::Covers, Member::Output(other), _) => {
                    places[one] = [0, 1].map(|end| places[one][end].or(places[other][end]));
                    places[other] = [0, 1].map(|end| places[other][end].or(places[one][end]));
                }
                (Member::Output(at), Relation::Touches, _, Some([from, _])) => places[at][1] = Some(from),
                (_, Relation::Touches, Member::Output(at), Some([_, to])) => places[at][0] = Some(to),
                (Member::Output(at), Relation::Covers, _, Some([from, to])) => {
                    let [start, end] = &mut places[at];
                    *start = start.filter(|&start| !self.lattice.leads(from, start)).or(Some(from));
                    *end = end.filter(|&end| !self.lattice.leads(end, to)).or(Some(to));
                }
                (_, Relation::Covers, Member::Output(at), Some(ends)) => {
                    places[at] = [0, 1].map(|end| places[at][end].or(Some(ends[end])));
                }
                _ => {}
            }
        }
        places.into_iter().map(|place| [0, 1].map(|end| place[end].unwrap_or(whole[end]))).collect()
    }
}

fn too_costly(rule: &MappingRule) -> Exceeded {
    rule.fault("has a regular expression that takes too many steps on this sentence")
}

/// Whether two structures say the same. One may have a leaf where the other spells out what that stands for.
fn are_equal(heap: &mut Heap, first: Node, second: Node) -> bool {
    heap.trial(|heap| {
        let (mut pairs, mut partners) = (vec![(first, second)], Vec::<(Node, Node)>::new());
        while let Some((a, b)) = pairs.pop() {
            let are_leaves = heap.cursor(a).is_leaf() && heap.cursor(b).is_leaf();
            let [a, b] = [a, b].map(|node| if are_leaves { heap.resolve(node) } else { heap.open(node).0 });
            match partners.iter().find(|pair| pair.0 == a || pair.1 == b) {
                Some(&pair) if pair == (a, b) => continue,
                None if heap.sort(a) == heap.sort(b) => partners.push((a, b)),
                _ => return false,
            }
            pairs.extend(heap.slots(a).zip(heap.slots(b)).map(|(a, b)| (a.1, b.1)));
        }
        true
    })
}
