//! The parser. A sentence goes through these steps:
//!
//! | module | does |
//! |---|---|
//! | `tokens` | tags the tokens, and applies token mapping |
//! | `lexical` | looks up the tokens, and applies lexical rules until each word's affixes are used up |
//! | `filter` | drops words by chart dependencies and lexical filters |
//! | `chart` | builds a packed forest, with structures from which the restrictor's features are left out |
//! | `unpack` | takes readings out of the `forest`, those with the best `scores` first, and unifies each in full |
//! | `replay` | builds one reading again with all its nodes, to show it or to explain it |
//!
//! `workspace` has the heap that they all work on, `analyses` the derivations that they find, and `quick` the test
//! that spares most unifications that would fail.

mod analyses;
mod chart;
mod filter;
mod forest;
mod lexical;
mod quick;
mod replay;
mod scores;
mod shortcuts;
mod tokens;
mod unpack;
mod workspace;

use std::sync::Arc;

use cil_parsing::{Budget, Exceeded};
use dashu_int::UBig;

pub use self::analyses::{Analyses, AnalysisId, Token};
pub use self::chart::Chart;
pub use self::filter::{Dropped, has_whole_idioms};
pub use self::forest::{Edge, EdgeId, Forest, usual_limit};
pub use self::lexical::Word;
pub use self::quick::{QuickCheck, Signature, slots_in};
pub use self::replay::{Clash, Replay};
pub use self::scores::node_scores;
use self::shortcuts::Shortcuts;
pub use self::tokens::{tags, vertices};
pub use self::unpack::Unpacker;
pub use self::workspace::Workspace;
use crate::grammar::{Compiled, RootId};
use crate::words::InputToken;

/// One thread's parser. From one sentence to the next it keeps its memory and its quick check, but no results.
pub struct Parser {
    pub(crate) workspace: Workspace,
    pub(crate) analyses: Analyses,
    pub(crate) words: Vec<Word>,
    pub(crate) chart: Chart,
    shortcuts: Shortcuts,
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
            shortcuts: Shortcuts::new(&grammar),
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
        self.chart.clear();
        self.unpacker = Unpacker::default();
        self.words.clear();
        let Parser { workspace, analyses, shortcuts, words, .. } = self;
        lexical::find_words(input, workspace, analyses, shortcuts, words, budget)?;
        self.workspace.check_overflow(budget)
    }

    pub(crate) fn fill_chart(&mut self, budget: &mut Budget) -> Result<(), Exceeded> {
        let complete = self.words.iter().filter(|word| word.is_complete()).map(|word| word.analysis);
        self.chart.fill(&mut self.workspace, &self.analyses, complete, budget)?;
        self.unpacker =
            Unpacker::new(&self.chart.tops, &self.chart.forest, &self.workspace, &self.analyses, budget)?;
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

    /// A reading of the last sentence that has not been given yet.
    pub fn next_reading(&mut self, budget: &mut Budget) -> Result<Option<Found>, Exceeded> {
        let Parser { workspace, analyses, chart, unpacker, .. } = self;
        let mut found = None;
        while found.is_none()
            && let Some((analysis, _)) = unpacker.next(&chart.forest, workspace, analyses, budget)?
        {
            if let Some(root) = workspace.root_of(analyses[analysis].node)
                && has_whole_idioms(analyses[analysis].node, workspace, budget)?
            {
                found = Some(Found { analysis, root });
            }
        }
        workspace.check_overflow(budget).map(|()| found)
    }

    /// The most readings that the last sentence can have: the number of derivations in its forest.
    pub fn most_readings(&self, budget: &mut Budget) -> Result<UBig, Exceeded> {
        self.chart.forest.count(&self.chart.tops, budget)
    }

    /// What the scores of all those add up to: see [`Unpacker::total`].
    pub fn total_score(&self) -> f64 {
        self.unpacker.total()
    }
}
