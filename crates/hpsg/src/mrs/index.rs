//! What a grammar keeps for generation: the way from a predicate to the entries that have it, and its trigger rules.
//!
//! An entry is filed under one key: its constant, such as a name, or else the rarest of its predicates. The keys are
//! hashes, so the index holds no text. Whoever looks one up checks the entries that it finds.

use cil_terms::typed::Feature;
use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::xxh3_64_with_seed;

use crate::types::{Path, StructureId};
use crate::words::{EntryId, Pattern, RuleId};

#[derive(Default, Serialize, Deserialize)]
pub struct SemanticIndex {
    /// In rising order, each with its entry at the same position.
    pub keys: Vec<u32>,
    pub entries: Vec<EntryId>,
    /// The types, as opposed to strings, that are the predicates behind keys.
    pub typed_predicates: Vec<u32>,
    /// The entries that have no predication, without those that are ignored.
    pub empty_entries: Vec<EntryId>,
    /// The entries that stand for any name or number.
    pub generic_entries: Vec<EntryId>,
    /// What the configuration keeps out of generation, in rising order.
    pub ignored_entries: Vec<EntryId>,
    pub ignored_rules: Vec<RuleId>,
    pub triggers: Vec<Trigger>,
    /// The regular expressions of the trigger rules.
    pub patterns: Vec<Pattern>,
    /// Where an entry keeps its predications and its spelling, and where a rule keeps the predications that it adds.
    pub entry_relations: Path,
    pub spelling: Path,
    pub rule_relations: Option<Path>,
    /// What a whole sentence may be, as positions among the grammar's instances.
    pub roots: Vec<u32>,
    /// The features that the chart does without, and for each layout a mask of their slots.
    pub restricted: Vec<Feature>,
    pub restrictor: Vec<u64>,
    /// Whether a phrase is dropped once it hides a variable that the rest of the sentence needs.
    pub filters_phrases: bool,
}

/// A rule that calls for an entry without meaning, such as `does`, when an MRS has certain predications.
#[derive(Serialize, Deserialize)]
pub struct Trigger {
    pub entry: EntryId,
    pub structure: StructureId,
    /// The predications that must be there, and those that together must not.
    pub wanted: Vec<Wanted>,
    pub unwanted: Vec<Wanted>,
}

/// What can be told of a predication of a trigger rule without unifying it.
#[derive(Serialize, Deserialize)]
pub struct Wanted {
    /// Where it is in the rule.
    pub path: Path,
    pub predicate: PredicateTest,
    /// The roles that it must have, each with a type of variable and whether that must be met exactly.
    pub roles: Vec<(Feature, String, bool)>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum PredicateTest {
    Any,
    /// A type or a string of the grammar.
    Sort(u32),
    /// A position in [`SemanticIndex::patterns`].
    Pattern(usize),
}

impl SemanticIndex {
    pub fn predicate_key(plain_predicate: &str) -> u32 {
        xxh3_64_with_seed(plain_predicate.as_bytes(), 0) as u32
    }

    pub fn constant_key(constant: &str) -> u32 {
        xxh3_64_with_seed(constant.as_bytes(), 1) as u32
    }

    pub fn find(&self, key: u32) -> &[EntryId] {
        &self.entries[self.keys.partition_point(|&other| other < key)
            ..self.keys.partition_point(|&other| other <= key)]
    }
}
