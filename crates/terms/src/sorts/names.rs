//! The table of the names of sorts.
//!
//! A sort that is only computed, as the meet of others, is named after its parts: `female&human`.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::Sort;

#[derive(Clone)]
struct Name {
    text: Box<str>,
    is_numeral: bool,
    /// The symbols that `&` joins in the text.
    parts: Box<[Sort]>,
}

#[derive(Clone)]
pub(super) struct Names {
    names: Vec<Name>,
    by_text: HashTable<Sort>,
    /// About how much memory the sorts take.
    pub bytes: usize,
}

impl Default for Names {
    fn default() -> Names {
        let mut names = Names { names: Vec::new(), by_text: HashTable::new(), bytes: 0 };
        names.intern("@", false);
        names
    }
}

impl Names {
    /// How many sorts the header of a record can tell apart.
    pub const LIMIT: usize = 1 << 24;

    /// What a sort takes beside its text, here and in the order and its encoding.
    const OVERHEAD: usize = 160;

    pub fn len(&self) -> usize {
        self.names.len()
    }

    pub fn text(&self, sort: Sort) -> &str {
        &self.names[sort.index()].text
    }

    pub fn is_numeral(&self, sort: Sort) -> bool {
        self.names[sort.index()].is_numeral
    }

    #[inline]
    pub fn parts(&self, sort: Sort) -> &[Sort] {
        &self.names[sort.index()].parts
    }

    pub fn find(&self, text: &str) -> Option<Sort> {
        self.lookup(text, false)
    }

    pub fn numeral(&mut self, digits: &str) -> Sort {
        self.intern(digits, true)
    }

    pub fn symbol(&mut self, text: &str) -> Sort {
        self.find(text).unwrap_or_else(|| {
            let parts = split(text).iter().map(|part| self.intern(part, false)).collect();
            self.with_parts(text, parts)
        })
    }

    /// The computed sort with these parts, of which there are at least two.
    pub fn joined(&mut self, mut parts: Vec<Sort>) -> Sort {
        parts.sort_unstable_by_key(|&part| self.text(part));
        let escaped = |&part: &Sort| self.text(part).replace('\\', "\\\\").replace('&', "\\&");
        let text = parts.iter().map(escaped).collect::<Vec<_>>().join("&");
        self.with_parts(&text, parts.into())
    }

    fn with_parts(&mut self, text: &str, parts: Box<[Sort]>) -> Sort {
        let sort = self.intern(text, false);
        self.names[sort.index()].parts = parts;
        sort
    }

    fn lookup(&self, text: &str, is_numeral: bool) -> Option<Sort> {
        let is_it = |&sort: &Sort| self.text(sort) == text && self.is_numeral(sort) == is_numeral;
        self.by_text.find(FxBuildHasher.hash_one(text), is_it).copied()
    }

    fn intern(&mut self, text: &str, is_numeral: bool) -> Sort {
        self.lookup(text, is_numeral).unwrap_or_else(|| {
            assert!(self.names.len() < Names::LIMIT, "callers heed Sorts::is_nearly_full");
            let sort = Sort(self.names.len() as u32);
            self.bytes += text.len() + Names::OVERHEAD;
            self.names.push(Name { text: text.into(), is_numeral, parts: Box::default() });
            let rehash = |sort: &Sort| FxBuildHasher.hash_one(&*self.names[sort.index()].text);
            self.by_text.insert_unique(FxBuildHasher.hash_one(text), sort, rehash);
            sort
        })
    }
}

/// The parts of a name that could be that of a computed sort; none for any other.
fn split(text: &str) -> Vec<String> {
    if !text.contains('&') {
        return Vec::new();
    }
    let (mut parts, mut part, mut chars) = (Vec::new(), String::new(), text.chars());
    while let Some(char) = chars.next() {
        match char {
            '&' => parts.push(std::mem::take(&mut part)),
            '\\' => part.extend(chars.next()),
            _ => part.push(char),
        }
    }
    parts.push(part);
    parts.retain(|part| part != "@");
    if parts.len() > 1 { parts } else { Vec::new() }
}
