//! One thread's parser, as the `Backend` trait wants it.

use std::ops::Range;
use std::sync::Arc;

use cil_parsing::backend::{Extent, Readings, Scope, SentenceParser};
use cil_parsing::{Budget, Exceeded, Miss, Piece, Repair};

use super::TypedGrammar;
use super::readings::AllReadings;
use crate::parse::{Parser, usual_limit};
use crate::show::{Exporter, label};
use crate::why;
use crate::words::{InputToken, looks_like_yy, read_yy};

/// A forest with no more derivations than this is unpacked whole, however few readings are wanted.
const FEW: usize = 200;

pub struct TypedParser {
    grammar: Arc<TypedGrammar>,
    parser: Parser,
    /// The tokens of the text that was last cut, which know where in it they came from.
    last_cut: Vec<InputToken>,
}

impl TypedParser {
    pub fn new(grammar: Arc<TypedGrammar>) -> TypedParser {
        TypedParser { parser: Parser::new(grammar.compiled.clone()), grammar, last_cut: Vec::new() }
    }

    /// Words that were not cut from a text are taken to have had one blank between them.
    fn tokens(&self, words: &[&str]) -> Vec<InputToken> {
        if self.last_cut.iter().map(|token| &token.form).eq(words) {
            return self.last_cut.clone();
        }
        let mut start = 0;
        let token = |word: &&str| {
            let characters = start..start + word.chars().count();
            start = characters.end + 1;
            InputToken::new(cil_syntax::normalize((*word).to_owned()), characters)
        };
        words.iter().map(token).collect()
    }

    /// The best readings: so many as are wanted, or else all, unless there may be very many.
    fn readings(
        &mut self,
        words: &[&str],
        wanted: Option<usize>,
        budget: &mut Budget,
    ) -> Result<Arc<dyn Readings>, Exceeded> {
        self.parser.parse(&self.tokens(words), budget)?;
        let bound = self.parser.most_readings(budget)?;
        let most = match wanted {
            Some(wanted) if bound > FEW.into() => wanted.max(1),
            Some(_) => usize::MAX,
            None => usual_limit(&bound),
        };
        let readings = std::iter::from_fn(|| self.parser.next_reading(budget).transpose());
        let mut found: Vec<_> = readings.take(most.saturating_add(1)).collect::<Result<_, _>>()?;
        let bound = found.len().gt(&most).then_some(bound);
        found.truncate(most);
        Ok(Arc::new(AllReadings::new(self.grammar.clone(), self.parser.analyses.clone(), found, bound)))
    }
}

impl SentenceParser for TypedParser {
    fn tokenize(&mut self, text: &str, budget: &mut Budget) -> Result<Option<Vec<String>>, Exceeded> {
        let (repp, text) = (&self.grammar.compiled.repp, cil_syntax::normalize(text.to_owned()));
        self.last_cut = if looks_like_yy(&text) {
            // Its spelling rules count if it names any.
            let tokens = read_yy(&text, true).map_err(Exceeded::Goal)?;
            let mut rules = tokens.iter().filter_map(|token| token.given.as_ref()?.rules.as_ref());
            if rules.all(Vec::is_empty) { read_yy(&text, false).map_err(Exceeded::Goal)? } else { tokens }
        } else if repp.is_absent() {
            return Ok(None);
        } else {
            repp.tokenize(&text, budget)?
        };
        Ok(Some(self.last_cut.iter().map(|token| token.form.clone()).collect()))
    }

    fn parse(&mut self, words: &[&str], budget: &mut Budget) -> Result<Arc<dyn Readings>, Exceeded> {
        self.readings(words, None, budget)
    }

    fn parse_best(
        &mut self,
        words: &[&str],
        most: usize,
        budget: &mut Budget,
    ) -> Result<Arc<dyn Readings>, Exceeded> {
        self.readings(words, Some(most), budget)
    }

    fn accepts(&mut self, words: &[&str], budget: &mut Budget) -> Result<bool, Exceeded> {
        self.parser.parse(&self.tokens(words), budget)?;
        Ok(self.parser.next_reading(budget)?.is_some())
    }

    fn constituents(
        &mut self,
        words: &[&str],
        choose: &mut dyn FnMut(&[Extent]) -> Vec<usize>,
        budget: &mut Budget,
    ) -> Result<Vec<Piece>, Exceeded> {
        self.parser.look_up(&self.tokens(words), budget)?;
        self.parser.fill_chart(budget)?;
        let Parser { workspace, analyses, chart, .. } = &mut self.parser;
        let edges: Vec<_> = chart.hosts().collect();
        let mut extents = Vec::new();
        for &(edge, structure) in &edges {
            budget.allocate(8 * structure.words().len())?;
            let node = workspace.heap.place(structure);
            extents.push(Extent {
                span: analyses.word_span(&edge.vertices),
                is_start: workspace.root_of(node).is_some(),
            });
        }
        let piece = |at: usize| {
            let ((edge, structure), mut graph) = (edges[at], Exporter::new_graph());
            let node = workspace.heap.place(structure);
            let features =
                Exporter::export_results(&workspace.heap, &workspace.strings, &[node], &mut graph).pop();
            budget.allocate(100 * graph.len())?;
            let (category, place) =
                (label(workspace, edge.sign, node), workspace.grammar.place_of(edge.sign));
            Ok(Piece { category, span: extents[at].span.clone(), graph, features, place })
        };
        choose(&extents).into_iter().map(piece).collect()
    }

    fn misses(
        &mut self,
        words: &[&str],
        scope: Scope,
        _: &[Range<usize>],
        budget: &mut Budget,
    ) -> Result<Vec<Miss>, Exceeded> {
        let tokens = self.tokens(words);
        match scope {
            Scope::Sentence => why::small_miss(&mut self.parser, &tokens, budget),
            Scope::Phrase => Ok(Vec::new()),
        }
    }

    fn forced_misses(
        &mut self,
        words: &[&str],
        order: Option<&[usize]>,
        budget: &mut Budget,
    ) -> Result<Vec<Miss>, Exceeded> {
        let tokens = self.tokens(words);
        let order = order.map(|positions| {
            let moved: Vec<&str> = positions.iter().map(|&at| words[at]).collect();
            why::Order { tokens: self.tokens(&moved), positions }
        });
        why::forced_misses(&mut self.parser, &tokens, order, budget)
    }

    fn respellings(
        &mut self,
        word: &str,
        position: usize,
        budget: &mut Budget,
    ) -> Result<Vec<Repair>, Exceeded> {
        why::respellings(&mut self.parser, word, position, budget)
    }
}
