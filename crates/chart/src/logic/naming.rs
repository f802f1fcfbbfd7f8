//! Chooses the names under which bound variables are printed.
//!
//! A variable keeps the name that it was written with, unless reduction has put another of that name under its
//! binder: `(\y.exists x.see(y,x))(x)` is printed as `exists z1.see(x,z1)`. The chart keeps no names at all, so the
//! variables of its formulas get the usual ones: `P` and `Q` if they take arguments, and `x` and `y` if not.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Binder, Token};
use crate::names::Names;

/// Texts by their positions in a term.
type Texts = FxHashMap<usize, String>;

/// The name at the position of each binder and each bound variable. `free` has the texts of the other variables.
pub fn variable_names(term: &[Token], ends: &[u32], names: &Names, free: &Texts) -> Texts {
    let written = |at: usize| match term[at] {
        Token::Symbol(name) | Token::Binder(_, Some(name)) => Some(&names[name]),
        _ => free.get(&at).map(String::as_str),
    };
    let binders = binders_of_variables(term, ends);
    let is_applied = |at: usize| term[at - 1] == Token::Apply;
    let functions: FxHashSet<usize> =
        binders.iter().filter(|(at, _)| is_applied(**at)).map(|(_, &binder)| binder).collect();
    let capturing = capturing_binders(term, ends, &binders, written);
    let taken: FxHashSet<&str> = (0..term.len()).filter_map(written).collect();
    let (mut numbers, mut capitals, mut small) = (1.., usual_names("PQR"), usual_names("xyz"));

    let mut texts = Texts::default();
    for at in (0..term.len()).filter(|&at| matches!(term[at], Token::Binder(..))) {
        let is_unused = |name: &String| !taken.contains(name.as_str());
        let name = match written(at) {
            Some(name) if !capturing.contains(&at) => Some(name.to_owned()),
            Some(name) => {
                let prefix = match name.chars().next() {
                    Some('e') => "e0",
                    Some('A'..='Z') => "F",
                    _ => "z",
                };
                numbers.by_ref().map(|number| format!("{prefix}{number}")).find(is_unused)
            }
            None if functions.contains(&at) => capitals.find(is_unused),
            None => small.find(is_unused),
        };
        texts.insert(at, name.unwrap_or_default());
    }
    for (at, binder) in binders {
        texts.insert(at, texts[&binder].clone());
    }
    texts
}

/// Each of the letters, and then the first with 1, 2 and so on.
fn usual_names(letters: &str) -> impl Iterator<Item = String> {
    letters.chars().map(String::from).chain((1..).map(|number| format!("{}{number}", &letters[..1])))
}

/// The position of the binder of each bound variable.
fn binders_of_variables(term: &[Token], ends: &[u32]) -> FxHashMap<usize, usize> {
    let (mut binders, mut scope) = (FxHashMap::default(), Vec::new());
    for (at, &token) in term.iter().enumerate() {
        while scope.pop_if(|binder| ends[*binder] as usize <= at).is_some() {}
        match token {
            Token::Binder(..) => scope.push(at),
            Token::Bound(index) => _ = binders.insert(at, scope[scope.len() - 1 - index as usize]),
            _ => {}
        }
    }
    binders
}

/// The positions of the binders whose written name would hide something that their body mentions.
fn capturing_binders<'a>(
    term: &[Token],
    ends: &[u32],
    binders: &FxHashMap<usize, usize>,
    written: impl Fn(usize) -> Option<&'a str>,
) -> FxHashSet<usize> {
    let (mut capturing, mut referents, mut scope) = (FxHashSet::default(), FxHashSet::default(), Vec::new());
    // For each name, the binders in scope that have it, the innermost last.
    let mut namesakes: FxHashMap<Option<&str>, Vec<usize>> = FxHashMap::default();
    for (at, &token) in term.iter().enumerate() {
        while let Some(binder) = scope.pop_if(|binder| ends[*binder] as usize <= at) {
            namesakes.entry(written(binder)).or_default().pop_if(|last| *last == binder);
        }
        let (meant, name) = match token {
            // Structures are merged as they are printed, so no two referents may be alike.
            Token::Binder(Binder::Referent, _) if !referents.insert(written(at)) => {
                capturing.insert(at);
                continue;
            }
            Token::Binder(..) => {
                scope.push(at);
                namesakes.entry(written(at)).or_default().push(at);
                continue;
            }
            Token::Symbol(_) | Token::Free(..) => (None, written(at)),
            Token::Bound(_) if !capturing.contains(&binders[&at]) => {
                (Some(binders[&at]), written(binders[&at]))
            }
            _ => continue,
        };
        let hiding = namesakes.entry(name).or_default();
        capturing.extend(std::iter::from_fn(|| hiding.pop_if(|binder| Some(*binder) > meant)));
    }
    capturing
}
