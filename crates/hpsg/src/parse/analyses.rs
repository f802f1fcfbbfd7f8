//! The derivations that the parser has found for a sentence. They share their parts.

use std::ops::{Index, Range};
use std::sync::OnceLock;

use cil_terms::Sort;
use cil_terms::typed::{Node, Stored};
use rustc_hash::FxHashMap;

use super::Workspace;
use crate::grammar::Sign;
use crate::types::Strings;
use crate::words::RuleId;

pub type AnalysisId = u32;

/// A token between two vertices of the chart.
#[derive(Clone, Debug, Default)]
pub struct Token {
    pub id: u32,
    pub form: String,
    /// The word as it was written, if token mapping has changed only its case.
    pub original: Option<String>,
    pub vertices: Range<u32>,
    pub characters: Option<Range<usize>>,
    /// The spelling rules that the input asks for, if it says which.
    pub rules: Option<Vec<RuleId>>,
    /// What token mapping has made of it, and its types at the paths of that mapping.
    pub structure: Option<Stored>,
    pub types: Vec<Sort>,
    /// That structure as a derivation shows it, once one has.
    pub written: OnceLock<String>,
}

impl Token {
    /// What people are shown.
    pub fn text(&self) -> &str {
        self.original.as_ref().unwrap_or(&self.form)
    }
}

/// An entry over some tokens, or a rule over other analyses.
#[derive(Clone, Debug)]
pub struct Analysis {
    pub sign: Sign,
    pub vertices: Range<u32>,
    /// Its whole structure, on the heap of the parser that found it.
    pub node: Node,
    /// Where [`Analyses::parts`] finds its tokens or its daughters.
    parts: Range<u32>,
}

#[derive(Clone, Debug, Default)]
pub struct Analyses {
    pub tokens: Vec<Token>,
    /// The strings that the tokens have brought, for another heap to build the derivations on.
    pub strings: Strings,
    /// The stems that generic entries were given as their spelling.
    pub(super) stems: FxHashMap<AnalysisId, Sort>,
    /// For each vertex, the positions in the input that it lies between. They differ only inside a word that was split.
    bounds: Vec<Range<usize>>,
    all: Vec<Analysis>,
    parts: Vec<u32>,
}

impl Analyses {
    /// What an analysis takes beside its structure.
    pub const BYTES: usize = 2 * size_of::<Analysis>() + 32;

    pub fn begin(&mut self, tokens: Vec<Token>, bounds: Vec<Range<usize>>) {
        (self.tokens, self.bounds) = (tokens, bounds);
        self.stems.clear();
        self.all.clear();
        self.parts.clear();
    }

    pub fn last_vertex(&self) -> u32 {
        self.bounds.len().saturating_sub(1) as u32
    }

    /// A new instance of an analysis that is an entry, with its tokens in it.
    pub fn build_entry(&self, id: AnalysisId, workspace: &mut Workspace) -> Option<Node> {
        let Sign::Entry(entry) = self[id].sign else { return None };
        let root = workspace.build_entry(entry)?;
        self.give_tokens(root, self.tokens_of(id), self.stems.get(&id).copied(), workspace)
    }

    /// Unifies tokens into an entry, and gives a generic one its stem.
    pub(super) fn give_tokens(
        &self,
        entry: Node,
        tokens: &[u32],
        stem: Option<Sort>,
        workspace: &mut Workspace,
    ) -> Option<Node> {
        let Workspace { heap, grammar, .. } = workspace;
        if let Some(paths) = &grammar.lexical.tokens {
            paths.install(heap, entry, tokens.iter().map(|&token| &self.tokens[token as usize]))?;
        }
        if let Some((stem, path)) = stem.zip(grammar.lexical.generic_spelling.as_ref()) {
            let stem = heap.leaf(stem);
            heap.path(entry, path).into_iter().for_each(|old| heap.replace(old, stem));
        }
        Some(entry)
    }

    /// Adds an analysis. Its parts are tokens for an entry, and other analyses for a rule.
    pub fn add(&mut self, sign: Sign, vertices: Range<u32>, node: Node, parts: &[u32]) -> AnalysisId {
        let start = self.parts.len() as u32;
        self.parts.extend(parts);
        self.all.push(Analysis { sign, vertices, node, parts: start..self.parts.len() as u32 });
        self.all.len() as AnalysisId - 1
    }

    fn parts(&self, id: AnalysisId) -> &[u32] {
        &self.parts[self[id].parts.start as usize..self[id].parts.end as usize]
    }

    /// From left to right. An entry has none.
    pub fn daughters(&self, id: AnalysisId) -> &[AnalysisId] {
        if matches!(self[id].sign, Sign::Rule(_)) { self.parts(id) } else { &[] }
    }

    /// The numbers of an entry's tokens. A rule has none.
    pub fn tokens_of(&self, id: AnalysisId) -> &[u32] {
        if matches!(self[id].sign, Sign::Entry(_)) { self.parts(id) } else { &[] }
    }

    /// The forms of an entry's tokens, with blanks between them.
    pub fn form(&self, id: AnalysisId) -> String {
        let forms = self.tokens_of(id).iter().map(|&token| self.tokens[token as usize].form.as_str());
        forms.collect::<Vec<_>>().join(" ")
    }

    /// The texts of all the tokens below an analysis.
    pub fn text(&self, id: AnalysisId) -> String {
        let entries = self.top_down(id).filter(|node| self.daughters(node.0).is_empty());
        let tokens = entries.flat_map(|entry| self.tokens_of(entry.0));
        tokens.map(|&token| self.tokens[token as usize].text()).collect::<Vec<_>>().join(" ")
    }

    /// The positions, in the input, of the words that some vertices enclose.
    pub fn word_span(&self, vertices: &Range<u32>) -> Range<usize> {
        self.bounds[vertices.start as usize].start..self.bounds[vertices.end as usize].end
    }

    /// The nodes of a derivation, each before its daughters, with how deep each lies.
    pub fn top_down(&self, root: AnalysisId) -> impl Iterator<Item = (AnalysisId, usize)> {
        let mut pending = vec![(root, 0)];
        std::iter::from_fn(move || {
            let (id, depth) = pending.pop()?;
            pending.extend(self.daughters(id).iter().rev().map(|&daughter| (daughter, depth + 1)));
            Some((id, depth))
        })
    }
}

impl Index<AnalysisId> for Analyses {
    type Output = Analysis;

    fn index(&self, id: AnalysisId) -> &Analysis {
        &self.all[id as usize]
    }
}
