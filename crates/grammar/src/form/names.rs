//! Interned text: words, categories, labels and atomic values.

use std::hash::BuildHasher;
use std::ops::Index;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

/// A text in [`Names`]. Equal texts have equal names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Name(u32);

impl Name {
    pub fn from_index(index: usize) -> Self {
        Self(index as u32)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Texts, stored once each and end to end.
#[derive(Clone, Debug, Default)]
pub struct Names {
    text: String,
    ends: Vec<usize>,
    table: HashTable<Name>,
}

impl Names {
    pub fn intern(&mut self, text: &str) -> Name {
        if let Some(name) = self.get(text) {
            return name;
        }
        let name = Name(self.ends.len() as u32);
        self.text.push_str(text);
        self.ends.push(self.text.len());
        let Self { text: all, ends, table } = self;
        table.insert_unique(hash(text), name, |&name| hash(slice(all, ends, name)));
        name
    }

    pub fn get(&self, text: &str) -> Option<Name> {
        self.table.find(hash(text), |&name| &self[name] == text).copied()
    }

    pub fn iter(&self) -> impl Iterator<Item = Name> + use<> {
        (0..self.len()).map(Name::from_index)
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }
}

impl Index<Name> for Names {
    type Output = str;

    fn index(&self, name: Name) -> &str {
        slice(&self.text, &self.ends, name)
    }
}

fn hash(text: &str) -> u64 {
    FxBuildHasher.hash_one(text)
}

fn slice<'a>(text: &'a str, ends: &[usize], name: Name) -> &'a str {
    let start = name.index().checked_sub(1).map_or(0, |before| ends[before]);
    &text[start..ends[name.index()]]
}
