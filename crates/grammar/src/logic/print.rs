//! Prints a term in normal form as NLTK does.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Binder, Connective, Token, find_ends};
use crate::form::{Name, Names};

enum Task {
    /// The next term, inside this connective.
    Term(Option<Connective>),
    Text(&'static str),
    /// The end of a binder's scope.
    Unbind,
}

/// The text of a term. `hole` gives that of each hole, from its number and its written name.
pub fn print(term: &[Token], names: &Names, mut hole: impl FnMut(usize, &str) -> String) -> String {
    let variables = variable_names(term, names);
    let (mut text, mut scope, mut holes) = (String::new(), Vec::new(), 0..);
    let (mut tasks, mut at) = (vec![Task::Term(None)], 0);
    while let Some(task) = tasks.pop() {
        let outer = match task {
            Task::Term(outer) => outer,
            Task::Text(sign) => {
                text.push_str(sign);
                continue;
            }
            Task::Unbind => {
                scope.pop();
                continue;
            }
        };
        let arguments = term[at..].iter().take_while(|&&token| token == Token::Apply).count();
        at += arguments;
        let is_atom = term[at].arity() == 0;
        for argument in (0..arguments).rev() {
            let before = [[")(", ","][usize::from(is_atom)], "("][usize::from(argument == 0)];
            if !is_atom || argument + 1 == arguments {
                tasks.push(Task::Text(")"));
            }
            tasks.extend([Task::Term(None), Task::Text(before)]);
            if !is_atom && argument > 0 {
                text.push('(');
            }
        }
        match term[at] {
            Token::Symbol(name) => text.push_str(&names[name]),
            Token::Bound(index) => text.push_str(scope[scope.len() - 1 - index as usize]),
            Token::Hole(name) => {
                text.push_str(&hole(
                    holes.next().unwrap_or_default(),
                    name.map_or("?x", |name| &names[name]),
                ));
            }
            Token::Not => tasks.extend([Task::Term(None), Task::Text("-")]),
            Token::Binder(binder, _) => {
                let is_same =
                    |token: Option<&Token>| matches!(token, Some(&Token::Binder(b, _)) if b == binder);
                if !is_same(term[..at].last()) {
                    text.push_str(binder_sign(binder));
                }
                text.push_str(&variables[&at]);
                text.push(if is_same(term.get(at + 1)) { ' ' } else { '.' });
                scope.push(&variables[&at]);
                tasks.extend([Task::Unbind, Task::Term(None)]);
            }
            Token::Binary(connective) => {
                let is_chain = matches!(connective, Connective::And | Connective::Or);
                if !(is_chain && arguments == 0 && outer == Some(connective)) {
                    text.push('(');
                    tasks.push(Task::Text(")"));
                }
                let side = || Task::Term(Some(connective));
                tasks.extend([side(), Task::Text(connective_sign(connective)), side()]);
            }
            Token::Apply => {}
        }
        at += 1;
    }
    text
}

/// The name of the variable of the binder at each position: as written, unless that would capture.
fn variable_names(term: &[Token], names: &Names) -> FxHashMap<usize, String> {
    let written = |token: &Token| match *token {
        Token::Symbol(name) | Token::Binder(_, Some(name)) => Some(&names[name]),
        _ => None,
    };
    let taken: FxHashSet<&str> = term.iter().filter_map(written).collect();
    let (capturing, mut numbers) = (capturing_binders(term), 1..);
    let binders = term.iter().enumerate().filter(|(_, token)| matches!(token, Token::Binder(..)));
    let name = |(at, token)| match written(token) {
        Some(name) if !capturing.contains(&at) => (at, name.to_owned()),
        name => {
            let prefix = match name.and_then(|name| name.chars().next()) {
                Some('e') => "e0",
                Some('A'..='Z') => "F",
                _ => "z",
            };
            let mut fresh = numbers.by_ref().map(|number| format!("{prefix}{number}"));
            (at, fresh.find(|name| !taken.contains(name.as_str())).unwrap_or_default())
        }
    };
    binders.map(name).collect()
}

/// The positions of the binders whose written name would hide something that their body mentions.
fn capturing_binders(term: &[Token]) -> FxHashSet<usize> {
    let mut ends = Vec::new();
    find_ends(term, &mut ends);
    let mut capturing = FxHashSet::default();
    let mut scope: Vec<(usize, Option<Name>)> = Vec::new();
    let mut namesakes: FxHashMap<Option<Name>, Vec<usize>> = FxHashMap::default();
    for (at, &token) in term.iter().enumerate() {
        while let Some((binder, name)) = scope.pop_if(|(binder, _)| ends[*binder] as usize <= at) {
            namesakes.entry(name).or_default().pop_if(|last| *last == binder);
        }
        let (meant, name) = match token {
            Token::Binder(_, name) => {
                scope.push((at, name));
                namesakes.entry(name).or_default().push(at);
                continue;
            }
            Token::Symbol(name) => (None, Some(name)),
            Token::Bound(index) => match scope[scope.len() - 1 - index as usize] {
                (binder, _) if capturing.contains(&binder) => continue,
                (binder, name) => (Some(binder), name),
            },
            _ => continue,
        };
        let hiding = namesakes.entry(name).or_default();
        capturing.extend(std::iter::from_fn(|| hiding.pop_if(|binder| Some(*binder) > meant)));
    }
    capturing
}

fn binder_sign(binder: Binder) -> &'static str {
    match binder {
        Binder::Lambda => "\\",
        Binder::Exists => "exists ",
        Binder::All => "all ",
        Binder::Iota => "iota ",
    }
}

fn connective_sign(connective: Connective) -> &'static str {
    match connective {
        Connective::Equals => " = ",
        Connective::And => " & ",
        Connective::Or => " | ",
        Connective::Implies => " -> ",
        Connective::Iff => " <-> ",
    }
}
