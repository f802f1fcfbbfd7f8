//! The parser. A sentence goes through these steps:
//!
//! | module | does |
//! |---|---|
//! | `lexical` | looks up the tokens, and applies lexical rules until each word's affixes are used up |
//! | `chart` | builds a packed forest, with structures from which the restrictor's features are left out |
//! | `unpack` | takes readings out of the forest one by one, and unifies each in full |
//! | `replay` | builds one reading again with all its nodes, to show it or to explain it |
//!
//! `workspace` has the heap that they all work on, `analyses` the derivations that they find, and `quick` the test
//! that spares most unifications that would fail.

mod analyses;
mod chart;
mod lexical;
mod quick;
mod replay;
mod unpack;
mod workspace;

use std::sync::Arc;

use cil_parsing::{Budget, Exceeded};

pub use self::analyses::{Analyses, AnalysisId, Token};
pub use self::chart::{Chart, EdgeId};
pub use self::lexical::Word;
use self::quick::QuickCheck;
pub use self::replay::{Clash, Replay};
use self::unpack::Unpacker;
pub use self::workspace::Workspace;
use crate::grammar::{Compiled, RootId};
use crate::words::InputToken;

/// One thread's parser. From one sentence to the next it keeps its memory and its quick check, but no results.
pub struct Parser {
    pub(crate) workspace: Workspace,
    pub(crate) analyses: Analyses,
    pub(crate) words: Vec<Word>,
    pub(crate) chart: Chart,
    quick: QuickCheck,
    unpacker: Unpacker,
}

/// An analysis of a whole sentence.
#[derive(Clone, Copy, Debug)]
pub struct Found {
    pub(crate) analysis: AnalysisId,
    /// The first root that it unifies with, if the grammar has roots.
    pub(crate) root: Option<RootId>,
}

impl Parser {
    pub fn new(grammar: Arc<Compiled>) -> Parser {
        Parser {
            quick: QuickCheck::new(&grammar),
            workspace: Workspace::new(grammar),
            analyses: Analyses::default(),
            words: Vec::new(),
            chart: Chart::default(),
            unpacker: Unpacker::default(),
        }
    }

    /// Builds the forest of a sentence. [`next_reading`](Self::next_reading) then gives its readings.
    pub fn parse(&mut self, input: &[InputToken], budget: &mut Budget) -> Result<(), Exceeded> {
        self.look_up(input, budget)?;
        if self.gap().is_none() { self.fill_chart(budget) } else { Ok(()) }
    }

    /// Forgets the last sentence, and finds the words of this one.
    pub(crate) fn look_up(&mut self, input: &[InputToken], budget: &mut Budget) -> Result<(), Exceeded> {
        self.workspace.begin_sentence(budget);
        self.quick.learn(&mut self.workspace);
        self.chart.clear();
        self.unpacker = Unpacker::default();
        self.analyses.begin(input);
        self.words.clear();
        lexical::find_words(&mut self.workspace, &mut self.analyses, &mut self.words, budget)?;
        self.workspace.check_overflow(budget)
    }

    pub(crate) fn fill_chart(&mut self, budget: &mut Budget) -> Result<(), Exceeded> {
        let complete = self.words.iter().filter(|word| word.is_complete()).map(|word| word.analysis);
        self.chart.fill(&mut self.workspace, &mut self.quick, &self.analyses, complete, budget)?;
        self.unpacker = Unpacker::new(&self.chart, &mut self.workspace, budget)?;
        self.workspace.check_overflow(budget)
    }

    /// The first token that no chain of words gets past, if there is one.
    pub(crate) fn gap(&self) -> Option<&Token> {
        let complete = self.words.iter().filter(|word| word.is_complete());
        let mut spans: Vec<_> = complete.map(|word| self.analyses[word.analysis].vertices.clone()).collect();
        spans.sort_unstable_by_key(|span| span.start);
        let mut is_reached = vec![false; self.analyses.last_vertex() as usize + 1];
        is_reached[0] = true;
        spans.into_iter().for_each(|span| is_reached[span.end as usize] |= is_reached[span.start as usize]);
        let furthest = is_reached.iter().rposition(|&is| is)? as u32;
        self.analyses.tokens.iter().find(|token| token.vertices.start == furthest)
    }

    /// One analysis of an edge of the chart, if any of its derivations unifies in full.
    pub(crate) fn first_analysis(
        &mut self,
        edge: EdgeId,
        budget: &mut Budget,
    ) -> Result<Option<AnalysisId>, Exceeded> {
        self.unpacker.analysis(edge, 0, &self.chart, &mut self.workspace, &mut self.analyses, budget)
    }

    /// A reading of the last sentence that has not been given yet.
    pub fn next_reading(&mut self, budget: &mut Budget) -> Result<Option<Found>, Exceeded> {
        let found = self.unpacker.next(&self.chart, &mut self.workspace, &mut self.analyses, budget)?;
        self.workspace.check_overflow(budget).map(|()| found)
    }
}
