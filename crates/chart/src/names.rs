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
    /// Each name with half of its hash, so that the table can grow without reading the texts.
    table: HashTable<(Name, u32)>,
}

impl Names {
    pub fn intern(&mut self, text: &str) -> Name {
        self.get(text).unwrap_or_else(|| {
            let entry = (Name(self.ends.len() as u32), hash(text));
            self.text.push_str(text);
            self.ends.push(self.text.len());
            self.table.insert_unique(widen(entry.1), entry, |entry| widen(entry.1));
            entry.0
        })
    }

    pub fn get(&self, text: &str) -> Option<Name> {
        let hash = hash(text);
        Some(self.table.find(widen(hash), |&(name, other)| other == hash && &self[name] == text)?.0)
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
        let start = name.index().checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.text[start..self.ends[name.index()]]
    }
}

fn hash(text: &str) -> u32 {
    FxBuildHasher.hash_one(text) as u32
}

fn widen(hash: u32) -> u64 {
    u64::from(hash).wrapping_mul(0x9E37_79B9_7F4A_7C15)
}
