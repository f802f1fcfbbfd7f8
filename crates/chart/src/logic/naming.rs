//! Gives names to bound variables.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Binder, Token};
use crate::names::{Name, Names};

/// The name that stands at the position of each binder, and of each variable that one binds.
pub fn variable_names(term: &[Token], ends: &[u32], names: &Names) -> FxHashMap<usize, String> {
    let (mut variables, mut scope) = (binder_names(term, ends, names), Vec::new());
    for (at, &token) in term.iter().enumerate() {
        while scope.pop_if(|binder| ends[*binder] as usize <= at).is_some() {}
        match token {
            Token::Binder(..) => scope.push(at),
            Token::Bound(index) => {
                variables.insert(at, variables[&scope[scope.len() - 1 - index as usize]].clone());
            }
            _ => {}
        }
    }
    variables
}

/// The name of the variable of the binder at each position: as written, unless that would capture.
fn binder_names(term: &[Token], ends: &[u32], names: &Names) -> FxHashMap<usize, String> {
    let written = |token: &Token| match *token {
        Token::Symbol(name) | Token::Binder(_, Some(name)) => Some(&names[name]),
        _ => None,
    };
    let taken: FxHashSet<&str> = term.iter().filter_map(written).collect();
    let (capturing, mut numbers) = (capturing_binders(term, ends), 1..);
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
fn capturing_binders(term: &[Token], ends: &[u32]) -> FxHashSet<usize> {
    let (mut capturing, mut referents) = (FxHashSet::default(), FxHashSet::default());
    let mut scope: Vec<(usize, Option<Name>)> = Vec::new();
    let mut namesakes: FxHashMap<Option<Name>, Vec<usize>> = FxHashMap::default();
    for (at, &token) in term.iter().enumerate() {
        while let Some((binder, name)) = scope.pop_if(|(binder, _)| ends[*binder] as usize <= at) {
            namesakes.entry(name).or_default().pop_if(|last| *last == binder);
        }
        let (meant, name) = match token {
            // Structures are merged as they are printed, so no two referents may be alike.
            Token::Binder(Binder::Referent, name) if !referents.insert(name) => {
                scope.push((at, name));
                capturing.insert(at);
                continue;
            }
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
