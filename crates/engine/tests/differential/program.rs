//! A generated program: a tree of templates, which can be written out and made smaller.

use std::collections::VecDeque;
use std::ops::Range;

/// The syntactic category of a part of a program, which tells what can take its place.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Category {
    Goal,
    Term,
    Expression,
    /// What must keep its form, although its parts may shrink.
    Fixed,
}

/// Text in which `$0;`, `$1;`, ... stand for the parts.
#[derive(Clone)]
pub struct Node {
    pub category: Category,
    pub text: String,
    pub parts: Vec<Node>,
}

impl Node {
    pub fn leaf(category: Category, text: impl ToString) -> Node {
        Node { category, text: text.to_string(), parts: Vec::new() }
    }

    /// The parts with commas between them, and some text around them.
    pub fn series(category: Category, before: &str, parts: Vec<Node>, after: &str) -> Node {
        let holes: Vec<String> = (0..parts.len()).map(|place| format!("${place};")).collect();
        Node { category, text: format!("{before}{}{after}", holes.join(", ")), parts }
    }

    pub fn compound(category: Category, name: &str, arguments: Vec<Node>) -> Node {
        match arguments.is_empty() {
            true => Node::leaf(category, name),
            false => Node::series(category, &format!("{name}("), arguments, ")"),
        }
    }

    fn write(&self, output: &mut String) {
        let mut rest = &self.text[..];
        while let Some((before, hole)) = rest.split_once('$') {
            let (place, after) = hole.split_once(';').unwrap();
            output.push_str(before);
            self.parts[place.parse::<usize>().unwrap()].write(output);
            rest = after;
        }
        output.push_str(rest);
    }

    /// Each way to make this node itself simpler.
    fn stand_ins(&self) -> Vec<Node> {
        let least = match self.category {
            Category::Goal => "true",
            Category::Term => "_",
            Category::Expression => "1",
            Category::Fixed => return Vec::new(),
        };
        let parts = self.parts.iter().filter(|part| part.category == self.category).cloned();
        (self.text != least).then(|| Node::leaf(self.category, least)).into_iter().chain(parts).collect()
    }
}

/// Clauses, among them `query%(Goal, Answer)`. A `%` in a name stands for the program's number in its batch.
#[derive(Clone)]
pub struct Program {
    pub declarations: String,
    pub clauses: Vec<Node>,
    /// Whether it is in CIL, and not in Prolog.
    pub has_records: bool,
}

impl Program {
    pub fn text(&self, number: usize) -> String {
        let mut text = self.declarations.clone();
        for clause in &self.clauses {
            clause.write(&mut text);
            text.push_str(".\n");
        }
        text.replace('%', &format!("_{number}"))
    }

    /// The ways to make it smaller, those that drop clauses first.
    pub fn steps(&self) -> Vec<Step> {
        let (count, mut steps) = (self.clauses.len(), Vec::new());
        for width in std::iter::successors(Some(count), |&width| (width > 1).then_some(width / 2)).skip(1) {
            steps.extend((0..count).step_by(width).map(|start| Step::Drop(start..count.min(start + width))));
        }
        let mut pending: VecDeque<_> =
            self.clauses.iter().enumerate().map(|(at, node)| (vec![at], node)).collect();
        while let Some((path, node)) = pending.pop_front() {
            steps.extend(node.stand_ins().into_iter().map(|simpler| Step::Replace(path.clone(), simpler)));
            pending
                .extend(node.parts.iter().enumerate().map(|(at, part)| ([&path[..], &[at]].concat(), part)));
        }
        steps
    }

    pub fn after(&self, step: &Step) -> Program {
        let mut program = self.clone();
        match step {
            Step::Drop(clauses) => drop(program.clauses.drain(clauses.clone())),
            Step::Replace(path, simpler) => {
                let clause = &mut program.clauses[path[0]];
                *path[1..].iter().fold(clause, |node, &at| &mut node.parts[at]) = simpler.clone();
            }
        }
        program
    }
}

pub enum Step {
    Drop(Range<usize>),
    /// Puts a node in the place that is reached by the numbers of a clause and of parts.
    Replace(Vec<usize>, Node),
}
