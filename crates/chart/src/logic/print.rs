//! Prints a term in normal form as NLTK does: `\x y.see(x,y)`, with brackets around each connective.
//!
//! Discourse representation structures that stand side by side are merged here, as they are printed.

use rustc_hash::FxHashMap;

use super::naming::variable_names;
use super::{Binder, Connective, Token, find_ends};
use crate::names::Names;

#[derive(Clone, Copy)]
enum Part<'a> {
    /// The term at a position, inside this connective.
    Term(usize, Option<Connective>),
    Text(&'a str),
}

use Part::{Term, Text};

struct Layout<'a> {
    term: &'a [Token],
    ends: Vec<u32>,
    names: &'a Names,
    /// The text of each binder's variable, bound variable and hole.
    texts: FxHashMap<usize, String>,
}

/// The text of a term. `hole` gives that of each hole and free variable, from its number and its written name.
pub fn print(term: &[Token], names: &Names, mut hole: impl FnMut(usize, &str) -> String) -> String {
    let mut ends = Vec::new();
    find_ends(term, &mut ends);
    let mut texts = FxHashMap::default();
    for (number, (at, &token)) in term.iter().enumerate().filter(|(_, token)| token.takes_value()).enumerate()
    {
        let text = match (token.variable_name(), token) {
            (Some(name), _) => hole(number, &names[name]),
            (None, Token::Free(letter, _)) => hole(number, &char::from(letter).to_string()),
            (None, _) => hole(number, "?x"),
        };
        texts.insert(at, text);
    }
    texts.extend(variable_names(term, &ends, names, &texts));
    let layout = Layout { term, ends, names, texts };
    let (mut text, mut pending) = (String::new(), vec![Term(0, None)]);
    while let Some(part) = pending.pop() {
        match part {
            Text(part) => text.push_str(part),
            Term(at, outer) => {
                let first = pending.len();
                layout.parts(at, outer, &mut pending);
                pending[first..].reverse();
            }
        }
    }
    text
}

impl Layout<'_> {
    /// Appends the parts of the term at a position, from left to right.
    fn parts<'a>(&'a self, at: usize, outer: Option<Connective>, out: &mut Vec<Part<'a>>) {
        match self.term[at] {
            Token::Symbol(name) => out.push(Text(&self.names[name])),
            Token::Bound(_) | Token::Free(..) | Token::Hole(_) => out.push(Text(&self.texts[&at])),
            Token::Not => out.extend([Text("-"), Term(at + 1, None)]),
            Token::Apply => self.application(at, out),
            Token::Binder(Binder::Referent, _) => out.push(Term(at + 1, outer)),
            Token::Binder(binder, _) => {
                let is_same =
                    |token: Option<&Token>| matches!(token, Some(&Token::Binder(b, _)) if b == binder);
                out.extend((!is_same(self.term[..at].last())).then_some(Text(binder_sign(binder))));
                let after = if is_same(self.term.get(at + 1)) { " " } else { "." };
                out.extend([Text(&self.texts[&at]), Text(after), Term(at + 1, None)]);
            }
            Token::Binary(Connective::Merge) | Token::Drs => self.merge(at, out),
            Token::Binary(connective) => {
                let is_chain =
                    matches!(connective, Connective::And | Connective::Or) && outer == Some(connective);
                let (open, close) = if is_chain { ("", "") } else { ("(", ")") };
                let [left, right] = self.sides(at).map(|side| Term(side, Some(connective)));
                out.extend([Text(open), left, Text(connective_sign(connective)), right, Text(close)]);
            }
            Token::Item | Token::Nil => {}
        }
    }

    fn sides(&self, at: usize) -> [usize; 2] {
        [at + 1, self.ends[at + 1] as usize]
    }

    /// `see(x,y)`, or `((-P)(x))(y)` if the function is no name.
    fn application(&self, at: usize, out: &mut Vec<Part>) {
        let head = at + self.term[at..].iter().take_while(|&&token| token == Token::Apply).count();
        let between = if self.term[head].arity() == 0 { "," } else { "))(" };
        out.extend((at + 1..head).filter(|_| between != ",").map(|_| Text("(")));
        out.extend([Term(head, None), Text("(")]);
        join((at..head).rev().map(|apply| Term(self.sides(apply)[1], None)), between, out);
        out.push(Text(")"));
    }

    /// The operands of a tree of `+`, with neighbouring structures made one.
    fn merge<'a>(&'a self, at: usize, out: &mut Vec<Part<'a>>) {
        let (mut operands, mut pending) = (Vec::new(), vec![at]);
        while let Some(at) = pending.pop() {
            match self.term[at] {
                Token::Binary(Connective::Merge) => pending.extend(self.sides(at).into_iter().rev()),
                Token::Binder(Binder::Referent, _) => pending.push(at + 1),
                _ => operands.push(at),
            }
        }
        let is_drs = |at: usize| self.term[at] == Token::Drs;
        let groups: Vec<&[usize]> = operands.chunk_by(|&a, &b| is_drs(a) && is_drs(b)).collect();
        for (index, group) in groups.iter().enumerate() {
            out.extend((groups.len() > 1).then_some(Text(if index == 0 { "(" } else { " + " })));
            if is_drs(group[0]) { self.structure(group, out) } else { out.push(Term(group[0], None)) }
        }
        out.extend((groups.len() > 1).then_some(Text(")")));
    }

    /// `([x,y],[dog(x), see(x,y)])`
    fn structure(&self, merged: &[usize], out: &mut Vec<Part>) {
        let items = |side: usize| {
            let cells = |&drs| {
                std::iter::successors(Some(self.sides(drs)[side]), |&at| {
                    (self.term[at] == Token::Item).then(|| self.sides(at)[1])
                })
            };
            let cells: Vec<usize> =
                merged.iter().flat_map(cells).filter(|&at| self.term[at] == Token::Item).collect();
            cells.into_iter().map(|at| at + 1)
        };
        let mut referents: Vec<usize> = items(0).collect();
        referents.sort_by_key(|at| {
            self.texts.get(at).map(|name| (name.starts_with('e'), name.get(..1), name.len(), name))
        });
        referents.dedup_by(|a, b| self.texts.get(a).is_some_and(|name| self.texts.get(b) == Some(name)));
        out.push(Text("(["));
        join(referents.into_iter().map(|at| Term(at, None)), ",", out);
        out.push(Text("],["));
        join(items(1).map(|at| Term(at, None)), ", ", out);
        out.push(Text("])"));
    }
}

fn join<'a>(parts: impl Iterator<Item = Part<'a>>, between: &'a str, out: &mut Vec<Part<'a>>) {
    out.extend(parts.flat_map(|part| [Text(between), part]).skip(1));
}

fn binder_sign(binder: Binder) -> &'static str {
    match binder {
        Binder::Lambda => "\\",
        Binder::Exists => "exists ",
        Binder::All => "all ",
        Binder::Iota => "iota ",
        Binder::Referent => "",
    }
}

fn connective_sign(connective: Connective) -> &'static str {
    match connective {
        Connective::Equals => " = ",
        Connective::And => " & ",
        Connective::Or => " | ",
        Connective::Implies => " -> ",
        Connective::Iff => " <-> ",
        Connective::Merge => " + ",
    }
}
