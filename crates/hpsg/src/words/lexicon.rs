//! The lexical entries, indexed by their spelling. An entry is only a description until a sentence needs it.

use serde::{Deserialize, Serialize};

use super::key;
use crate::tables::{Lists, Names};
use crate::types::DescriptionId;

pub type EntryId = u32;

/// An entry, as the compiler hands it over.
pub struct Entry {
    pub name: String,
    pub description: DescriptionId,
    /// A generic entry has none.
    pub words: Vec<String>,
}

#[derive(Default, Serialize, Deserialize)]
pub struct Lexicon {
    pub names: Names,
    pub descriptions: Vec<DescriptionId>,
    /// The spelling of each entry in small letters, with a tab between its words; and each beginning of one.
    stems: Names,
    /// The entries of each stem.
    entries: Lists<EntryId>,
    /// Whether each stem is how a longer one begins.
    goes_on: Vec<bool>,
}

impl Lexicon {
    /// Stands between the words of a stem. A blank would let one string with a blank in it match two tokens.
    pub const GAP: char = '\t';

    pub fn new(entries: &[Entry]) -> Lexicon {
        let mut stems: Vec<(String, Option<EntryId>)> = Vec::new();
        for (entry, id) in entries.iter().zip(0..) {
            let mut stem = String::new();
            for (at, word) in entry.words.iter().enumerate() {
                stem.extend((at > 0).then_some(Self::GAP));
                stem.push_str(&key(word));
                stems.push((stem.clone(), (at + 1 == entry.words.len()).then_some(id)));
            }
            // ACE takes the backslashes of a spelling as they are written, and test suites are made to match.
            stems.extend(stem.contains('\\').then(|| (stem.replace('\\', r"\\"), Some(id))));
        }
        stems.sort_unstable();
        let groups = || stems.chunk_by(|a, b| a.0 == b.0);
        Lexicon {
            names: entries.iter().map(|entry| &entry.name).collect(),
            descriptions: entries.iter().map(|entry| entry.description).collect(),
            stems: groups().map(|group| &group[0].0).collect(),
            entries: groups().map(|group| group.iter().filter_map(|stem| stem.1)).collect(),
            goes_on: groups().map(|group| group[0].1.is_none()).collect(),
        }
    }

    /// The entries with this stem, and whether longer stems begin with it.
    pub fn find(&self, stem: &str) -> (&[EntryId], bool) {
        self.stems.find(stem).map_or((&[], false), |at| (self.entries.get(at), self.goes_on[at as usize]))
    }

    /// Each stem that has entries, with them.
    pub fn stems(&self) -> impl Iterator<Item = (&str, &[EntryId])> {
        self.stems
            .iter()
            .zip(0..)
            .map(|(stem, at)| (stem, self.entries.get(at)))
            .filter(|stem| !stem.1.is_empty())
    }
}
