//! The derivations that the parser has found for a sentence. They share their parts.

use std::ops::{Index, Range};

use cil_terms::typed::Node;

use crate::grammar::Sign;
use crate::words::InputToken;

pub type AnalysisId = u32;

/// A token between two vertices of the chart.
#[derive(Clone, Debug)]
pub struct Token {
    pub form: String,
    pub vertices: Range<u32>,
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
    all: Vec<Analysis>,
    parts: Vec<u32>,
}

impl Analyses {
    /// What an analysis takes beside its structure.
    pub const BYTES: usize = 2 * size_of::<Analysis>() + 32;

    pub fn begin(&mut self, input: &[InputToken]) {
        let token =
            |(input, at): (&InputToken, u32)| Token { form: input.form.clone(), vertices: at..at + 1 };
        self.tokens = input.iter().zip(0..).map(token).collect();
        self.all.clear();
        self.parts.clear();
    }

    pub fn last_vertex(&self) -> u32 {
        self.tokens.iter().map(|token| token.vertices.end).max().unwrap_or(0)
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

    /// The forms of all the tokens below an analysis.
    pub fn text(&self, id: AnalysisId) -> String {
        let entries = self.top_down(id).filter(|node| self.daughters(node.0).is_empty());
        entries.map(|entry| self.form(entry.0)).collect::<Vec<_>>().join(" ")
    }

    /// The positions, in the input, of the words that some vertices enclose.
    pub fn word_span(&self, vertices: &Range<u32>) -> Range<usize> {
        vertices.start as usize..vertices.end as usize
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
