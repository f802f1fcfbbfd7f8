//! The semantic interface, or SEM-I: the predicates, the types of variables and the values of their properties that a
//! grammar's meanings may have, and which are more specific than which.
//!
//! ```text
//! variables:   x < i & p : PERS pers, NUM number.
//! properties:  sg < number.
//! predicates:  _a_q < existential_q : ARG0 x { NUM sg }, RSTR h, BODY h.
//! include: surface.smi
//! ```
//!
//! Only the order is kept. A later line that gives a name parents replaces those that it had.

use cil_parsing::{Budget, Exceeded};
use cil_syntax::{Diagnostic, Span};
use serde::{Deserialize, Serialize};

use crate::files::{FileId, Files};
use crate::tables::{Lists, Names};
use crate::tdl::{Symbols, lowercase};
use crate::types::Hierarchy;

const DEEPEST_INCLUSION: usize = 8;

#[derive(Serialize, Deserialize)]
pub struct Interface {
    /// In small letters.
    pub predicates: Order,
    /// The types of variables, and the values of properties.
    pub values: Order,
}

/// The names that have others above or below them.
#[derive(Serialize, Deserialize)]
pub struct Order {
    names: Names,
    parents: Lists<u32>,
    children: Lists<u32>,
}

impl Order {
    /// Whether `specific` is `general`, or lies below it.
    pub fn subsumes(&self, general: &str, specific: &str) -> bool {
        general == specific || self.above(specific).contains(&general)
    }

    /// All that is more general than a name.
    pub fn above(&self, name: &str) -> Vec<&str> {
        self.reached(name, &self.parents)
    }

    /// All that is more specific.
    pub fn below(&self, name: &str) -> Vec<&str> {
        self.reached(name, &self.children)
    }

    fn reached(&self, name: &str, links: &Lists<u32>) -> Vec<&str> {
        let found = self.names.find(name).map(|first| reached(first, |name| links.get(name)));
        found.into_iter().flatten().map(|name| self.names.get(name)).collect()
    }

    /// How many types it would take to give any two names with a common one below them a greatest.
    fn missing_bounds(&self, budget: &mut Budget) -> Result<usize, Exceeded> {
        let own = |name| match self.parents.get(name) {
            [] => vec![0],
            parents => parents.iter().map(|parent| parent + 1).collect(),
        };
        let parents: Vec<_> = [vec![]].into_iter().chain((0..self.names.len() as u32).map(own)).collect();
        Ok(Hierarchy::complete(&parents, budget)?.1.len() - parents.len())
    }
}

fn reached<'a>(first: u32, links: impl Fn(u32) -> &'a [u32]) -> Vec<u32> {
    let (mut found, mut seen, mut next) = (vec![first], rustc_hash::FxHashSet::default(), 0);
    while let Some(&name) = found.get(next) {
        found.extend(links(name).iter().filter(|&&other| seen.insert(other)));
        next += 1;
    }
    found.split_off(1)
}

impl Interface {
    pub fn read(files: &mut Files, file: FileId, errors: &mut Vec<Diagnostic>) -> Interface {
        let mut reader = Reader { orders: Default::default(), section: None };
        errors.extend(reader.file(files, file, 0).err());
        let [predicates, values] = reader.orders.map(|Draft { names, parents }| {
            let mut children = vec![Vec::new(); parents.len()];
            for (own, child) in parents.iter().zip(0..) {
                own.iter().for_each(|&parent| children[parent as usize].push(child));
            }
            let (parents, children) = (parents.into_iter().collect(), children.into_iter().collect());
            Order { names: names.iter().collect(), parents, children }
        });
        Interface { predicates, values }
    }

    /// How many types would complete both of its orders.
    pub fn missing_bounds(&self, budget: &mut Budget) -> Result<usize, Exceeded> {
        Ok(self.predicates.missing_bounds(budget)? + self.values.missing_bounds(budget)?)
    }
}

#[derive(Default)]
struct Draft {
    names: Symbols,
    parents: Vec<Vec<u32>>,
}

#[derive(Clone, Copy, PartialEq)]
enum Section {
    Predicates,
    Values,
    Roles,
}

struct Reader {
    orders: [Draft; 2],
    section: Option<Section>,
}

/// The words and marks of a text, each with where it begins. A `:` or a `.` may stand inside a word.
fn words(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut at = 0;
    std::iter::from_fn(move || {
        let mut rest = text[at..].trim_start();
        while rest.starts_with(';') {
            rest = rest.split_once('\n').map_or("", |line| line.1).trim_start();
        }
        let word =
            &rest[..rest.find(|c: char| c.is_whitespace() || "<&,[]{}".contains(c)).unwrap_or(rest.len())];
        let length = match word.strip_suffix('.').unwrap_or(word) {
            word if word.is_empty() || word.starts_with(':') => rest.chars().next()?.len_utf8(),
            word => word.len(),
        };
        at = text.len() - rest.len() + length;
        Some((at - length, &rest[..length]))
    })
}

impl Reader {
    fn file(&mut self, files: &mut Files, file: FileId, depth: usize) -> Result<(), Diagnostic> {
        let source = files.source(file).clone();
        let mut words = words(source.text());
        while let Some((start, word)) = words.next() {
            let here = |error: Diagnostic| error.at(&source, Span::new(start, start + word.len()));
            let fail = |message: &str| Err(here(Diagnostic::error(message)));
            match (word, self.section) {
                ("predicates:", _) => self.section = Some(Section::Predicates),
                ("variables:" | "properties:", _) => self.section = Some(Section::Values),
                ("roles:", _) => self.section = Some(Section::Roles),
                ("include:", _) if depth >= DEEPEST_INCLUSION => {
                    return fail("the files of the SEM-I include each other too deeply");
                }
                ("include:", _) => {
                    let name = words.next().map_or("", |name| name.1);
                    let name = if files.has(file, name) { name.to_owned() } else { format!("{name}.smi") };
                    let included = files.read(file, &name).map_err(here)?;
                    self.file(files, included, depth + 1)?;
                }
                (_, None) => {
                    return fail(
                        "a SEM-I begins with `variables:`, `properties:`, `roles:` or `predicates:`",
                    );
                }
                (_, Some(section)) => {
                    let (mut parents, mut mark) = (Vec::new(), words.next());
                    while let Some((_, "<" | "&")) = mark {
                        parents.extend(words.next().map(|parent| parent.1));
                        mark = words.next();
                    }
                    // What follows a colon says which roles or properties the name has.
                    let is_ended = match mark {
                        Some((_, ":")) => words.any(|word| word.1 == "."),
                        _ => mark.is_some_and(|mark| mark.1 == "."),
                    };
                    if !is_ended {
                        return fail(
                            "this should be followed by `< parent & parent`, by `: …`, or both, and then by `.`",
                        );
                    } else if section != Section::Roles
                        && !parents.is_empty()
                        && !self.order(section, word, &parents)
                    {
                        return fail("this would be more specific than itself");
                    }
                }
            }
        }
        Ok(())
    }

    /// Gives a name its parents, unless that makes a cycle.
    fn order(&mut self, section: Section, name: &str, parents: &[&str]) -> bool {
        let order = &mut self.orders[section as usize];
        let mut number = |name: &str| order.names.intern(&lowercase(name));
        let (name, parents) = (number(name), parents.iter().map(|parent| number(parent)).collect());
        order.parents.resize(order.names.len(), Vec::new());
        order.parents[name as usize] = parents;
        let is_sound = !reached(name, |name| &order.parents[name as usize]).contains(&name);
        order.parents[name as usize].retain(|_| is_sound);
        is_sound
    }
}
