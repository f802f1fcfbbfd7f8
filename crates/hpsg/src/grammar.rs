//! A compiled grammar: all that a parser needs, and what an image holds.

use std::sync::Arc;

use cil_render::Place;
use cil_syntax::Diagnostic;
use cil_terms::Sort;
use cil_terms::typed::{Copying, Feature, TypeSystem};
use fixedbitset::FixedBitSet;
use serde::{Deserialize, Serialize};

use crate::mapping::{Mapping, Sieve};
use crate::mrs::{Idioms, SemanticIndex, Semantics};
use crate::rank::Model;
use crate::tables::Lists;
use crate::tdl::{Position, lowercase};
use crate::types::{Claim, Description, DescriptionId, Outlines, Path, StructureId, Types};
use crate::words::{EntryId, Lexicon, Repp, RuleId, Spelling, Tagger};

/// The number of one daughter of one rule, among those of all rules.
pub type Slot = u32;

#[derive(Default, Serialize, Deserialize)]
pub struct Compiled {
    /// The names of the files, which positions count.
    pub(crate) files: Vec<String>,
    /// What the grammar calls itself.
    pub(crate) version: String,
    pub(crate) types: Arc<Types>,
    pub(crate) rules: Vec<Rule>,
    /// For each rule, and last for all entries, the slots that its results might fill (Kiefer, Krieger, Carroll and
    /// Malouf 1999).
    pub(crate) rule_filter: Lists<u64>,
    pub(crate) lexicon: Lexicon,
    pub(crate) spelling: Spelling,
    pub(crate) repp: Repp,
    pub(crate) lexical: Lexical,
    /// The rules that put the finishing touches to the words of a generated sentence.
    pub(crate) post_generation: Mapping,
    /// What a whole sentence may be. If there are none, it may be anything.
    pub(crate) roots: Vec<RootId>,
    /// The instances that are neither rules nor entries.
    pub(crate) instances: Vec<Named>,
    pub(crate) labels: Labels,
    /// The features that hold a rule's daughters, and that its result does without.
    pub(crate) deleted: Vec<Feature>,
    /// For each layout, the slots that the chart does without, so that more edges can be packed.
    pub(crate) restrictor: Vec<u64>,
    pub(crate) outlines: Outlines,
    pub(crate) semantics: Option<Semantics>,
    pub(crate) generation: SemanticIndex,
    pub(crate) idioms: Idioms,
    pub(crate) ranking: Option<Model>,
}

/// What happens to the tokens and the words of a sentence before the syntax sees them.
#[derive(Default, Serialize, Deserialize)]
pub struct Lexical {
    pub tagger: Option<Tagger>,
    /// Tokens have structures only in a grammar with token mapping.
    pub tokens: Option<TokenPaths>,
    pub token_mapping: Mapping,
    /// Each with the test of the tokens that it may have, at the paths of the token mapping.
    pub generics: Vec<(EntryId, Sieve)>,
    /// Where a generic entry is given the stem of its token, if it is.
    pub generic_spelling: Option<Path>,
    /// A word with a type at the first path needs one with a compatible type at the second.
    pub dependencies: Vec<[Path; 2]>,
    /// Whether those are checked on entries, before lexical rules apply.
    pub checks_dependencies_first: bool,
    pub filters: Mapping,
}

/// Where a token keeps its parts, and an entry its tokens.
#[derive(Serialize, Deserialize)]
pub struct TokenPaths {
    pub sort: u32,
    /// The types of a list's cells, and of its end.
    pub list_types: [u32; 2],
    pub form: Path,
    pub ids: Option<Path>,
    /// The first character, and the one after the last.
    pub characters: [Option<Path>; 2],
    /// The list of tags, and that of their probabilities.
    pub tags: [Option<Path>; 2],
    /// In an entry, the list of its tokens and the last of them.
    pub list: Option<Path>,
    pub last: Option<Path>,
}

/// A position in [`Compiled::instances`].
pub type RootId = u32;

/// An instance whose structure is made when the grammar is compiled.
#[derive(Clone, Serialize, Deserialize)]
pub struct Named {
    pub name: String,
    pub description: DescriptionId,
    pub structure: StructureId,
}

#[derive(Serialize, Deserialize)]
pub struct Rule {
    pub instance: Named,
    /// The positions of its daughters, in the order in which they are looked for: the key, those after it, and then
    /// those before it.
    pub order: Vec<u32>,
    /// The slot of its leftmost daughter.
    pub first_slot: Slot,
    pub kind: RuleKind,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum RuleKind {
    Syntactic,
    /// A rule of the syntax that only makes edges over the whole sentence.
    Spanning,
    Lexical,
    /// A lexical rule that changes the spelling.
    Spelling,
}

impl Rule {
    pub fn is_lexical(&self) -> bool {
        matches!(self.kind, RuleKind::Lexical | RuleKind::Spelling)
    }
}

/// What gives the nodes of a tree short names such as `NP`.
#[derive(Default, Serialize, Deserialize)]
pub struct Labels {
    /// Where a label's name is.
    pub path: Path,
    /// Each label's name and structure. A node gets the first that unifies with it.
    pub labels: Vec<(String, StructureId)>,
}

/// What a node of a derivation is built by.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sign {
    Entry(EntryId),
    Rule(RuleId),
}

impl Compiled {
    /// Makes the instances with these names, which blanks or commas separate, the roots.
    pub fn choose_roots(&mut self, names: &str) -> Result<(), Diagnostic> {
        let names = names.split([' ', ',']).filter(|name| !name.is_empty());
        let roots: Vec<RootId> = names.map(|name| self.root_named(name)).collect::<Result<_, _>>()?;
        self.roots = self.with_variants(&roots);
        self.generation.roots.clone_from(&self.roots);
        Ok(())
    }

    /// These roots, each followed by its variants, which have its name.
    pub(crate) fn with_variants(&self, roots: &[RootId]) -> Vec<RootId> {
        let variants = |&root: &RootId| {
            let written = self.instances[root as usize].description;
            self.instances
                .iter()
                .zip(0..)
                .filter(move |other| other.0.description == written)
                .map(|other| other.1)
        };
        roots.iter().flat_map(variants).collect()
    }

    pub(crate) fn root_named(&self, name: &str) -> Result<RootId, Diagnostic> {
        let names = || self.instances.iter().map(|instance| instance.name.as_str());
        names().position(|other| other == lowercase(name)).map(|root| root as RootId).ok_or_else(|| {
            let error = Diagnostic::error(format!("there is no instance `{name}` to be a root"));
            error.with_suggestions(&cil_syntax::nearest(name, names()))
        })
    }

    pub(crate) fn rule(&self, rule: RuleId) -> &Rule {
        &self.rules[rule as usize]
    }

    pub(crate) fn slot_count(&self) -> usize {
        self.rules.last().map_or(0, |last| last.first_slot as usize + last.order.len())
    }

    /// As a set of bits, the slots that the rule filter lets a node fill.
    pub(crate) fn slots_of(&self, sign: Sign) -> &[u64] {
        self.rule_filter.get(if let Sign::Rule(rule) = sign { rule } else { self.rules.len() as RuleId })
    }

    /// Whether the rule filter lets what built a node fill a slot.
    pub(crate) fn may_fill(&self, sign: Sign, slot: Slot) -> bool {
        let Sign::Rule(rule) = sign else { return true };
        self.rule_filter.get(rule)[slot as usize / 64] >> (slot % 64) & 1 == 1
    }

    /// The lexical rules that can apply after one, with only rules that change no spelling between the two.
    pub(crate) fn lexical_rules_after(&self, first: RuleId) -> FixedBitSet {
        let (mut reached, mut pending) = (FixedBitSet::with_capacity(self.rules.len()), vec![first]);
        while let Some(inner) = pending.pop() {
            for (rule, outer) in self.rules.iter().zip(0..) {
                let is_fed = rule.is_lexical() && self.may_fill(Sign::Rule(inner), rule.first_slot);
                if is_fed && !reached.put(outer as usize) && rule.kind == RuleKind::Lexical {
                    pending.push(outer);
                }
            }
        }
        reached
    }

    pub(crate) fn name(&self, sign: Sign) -> &str {
        match sign {
            Sign::Entry(entry) => self.lexicon.names.get(entry),
            Sign::Rule(rule) => &self.rule(rule).instance.name,
        }
    }

    pub(crate) fn description_of(&self, sign: Sign) -> DescriptionId {
        match sign {
            Sign::Entry(entry) => self.lexicon.descriptions[entry as usize],
            Sign::Rule(rule) => self.rule(rule).instance.description,
        }
    }

    /// The meet of the types that a rule or an entry is defined with.
    pub(crate) fn type_name(&self, sign: Sign) -> &str {
        let types = &self.types;
        let description = types.description(self.description_of(sign));
        let sorts = description
            .top_level()
            .filter_map(|claim| if let Claim::Sort(sort) = claim.0 { Some(sort) } else { None });
        types.names.get(sorts.reduce(|a, b| types.meet(a, b).unwrap_or(a)).unwrap_or(Sort::TOP).number())
    }

    pub(crate) fn position_of(&self, description: DescriptionId) -> Position {
        Description::unpack_position(&self.types.packed[description as usize..])
    }

    /// The line of a position, unless it is in something that is built in.
    pub(crate) fn place(&self, position: Position) -> Option<Place> {
        Some(Place {
            file: self.files.get(position.file as usize)?.as_str().into(),
            line: position.line as usize,
        })
    }

    pub(crate) fn place_of(&self, sign: Sign) -> Option<Place> {
        self.place(self.position_of(self.description_of(sign)))
    }

    /// How the result of a rule is copied in full.
    pub(crate) fn whole_result(&self) -> Copying<'_> {
        Copying {
            shares: true,
            is_result: true,
            deleted: &self.deleted,
            checks_deleted: true,
            restricted: &[],
        }
    }

    /// How it is copied for the chart. A cycle that this misses is found when the chart is unpacked.
    pub(crate) fn restricted_result(&self) -> Copying<'_> {
        Copying { checks_deleted: false, restricted: &self.restrictor, ..self.whole_result() }
    }
}
