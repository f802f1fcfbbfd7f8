//! Grammars and their parsers, as the library offers them. The work is done in `cil_parsing` and the back ends.

pub(crate) mod backends;
mod meanings;

use std::fmt;
use std::path::Path;

use cil_parsing::{Completion, FeatureClash, SortDefinition, Unification};
use cil_parsing::{Exceeded, Explanation, Forest, Formalism, Generation, Limits, Options, Piece, Sentences};
use cil_render::{Graph, Id, Lattice, Node};
use cil_syntax::{Diagnostic, Source};

use crate::Term;
use crate::term::Clash;

/// A loaded grammar. Clones are cheap, and threads can share one.
#[derive(Clone)]
pub struct Grammar(pub(crate) cil_parsing::Grammar);

impl Grammar {
    /// Reads a grammar and its lexicons. On failure, gives every error and warning.
    pub fn load(path: impl AsRef<Path>, options: &Options) -> Result<Self, Vec<Diagnostic>> {
        backends::loader().load(path.as_ref(), options).map(Self)
    }

    /// Reads a grammar from texts. [`Options::lexicons`] and [`Options::encoding`] play no part.
    pub fn from_sources(
        grammar: Source,
        lexicons: Vec<Source>,
        options: &Options,
    ) -> Result<Self, Vec<Diagnostic>> {
        backends::loader().load_sources(grammar, lexicons, options).map(Self)
    }

    /// What reading the grammar found fault with.
    pub fn warnings(&self) -> &[Diagnostic] {
        self.0.warnings()
    }

    /// The [`warnings`](Self::warnings), and more: categories that are undefined or out of reach, rules that
    /// can never be used, cycles of rules, and features or values that look misspelled.
    pub fn check(&self) -> Vec<Diagnostic> {
        self.0.check()
    }

    /// The same as [`check`](Self::check), within limits.
    pub fn check_within(&self, limits: &Limits) -> Result<Vec<Diagnostic>, Exceeded> {
        self.0.check_within(limits)
    }

    /// The notation that the grammar was read in.
    pub fn formalism(&self) -> Formalism {
        self.0.formalism()
    }

    /// The texts of the grammar and of its lexicons.
    pub fn sources(&self) -> &[Source] {
        &self.0.summary().sources
    }

    /// The category of a whole sentence.
    pub fn start(&self) -> &str {
        &self.0.summary().start
    }

    /// Whether rules have probabilities.
    pub fn is_probabilistic(&self) -> bool {
        self.0.summary().is_probabilistic
    }

    /// Whether constituents have features.
    pub fn has_features(&self) -> bool {
        self.0.summary().has_features
    }

    /// The number of rules that are not entries, counting each alternative.
    pub fn rule_count(&self) -> usize {
        self.0.summary().rule_count
    }

    /// The number of lexical entries: rules whose daughters are all words.
    pub fn entry_count(&self) -> usize {
        self.0.summary().entry_count
    }

    /// Whether any rule or entry has this word.
    pub fn knows(&self, word: &str) -> bool {
        self.0.knows(word)
    }

    /// Every word, once.
    pub fn words(&self) -> impl Iterator<Item = &str> {
        self.0.words()
    }

    /// A parser for one thread. It is quicker to keep one than to make one for each sentence.
    pub fn parser(&self) -> Parser {
        Parser { grammar: self.clone(), parser: self.0.parser() }
    }

    /// The sentences that the grammar and its features allow.
    pub fn generate(&self, options: &Generation) -> Result<Sentences, Diagnostic> {
        self.0.generate(options)
    }

    /// The words that can come after these in some sentence, and whether it may end here. A typed grammar cannot tell.
    ///
    /// The grammar keeps its work from one call to the next. With a grammar of NLTK or PC-PATR, a call pays only for
    /// the words that follow what it shares with the last one, so an editor can ask after each key.
    pub fn complete(&self, words: &[impl AsRef<str>], limits: &Limits) -> crate::Result<Completion> {
        Ok(self.0.complete(words, limits)??)
    }

    /// The forms that [`Parse::written`](crate::Parse::written) can give this grammar's parses, such as `mrs`.
    pub fn forms(&self) -> &[&str] {
        self.0.summary().forms
    }

    /// The hierarchy of a typed grammar: all of it, or all above one type and a few levels below it.
    pub fn sorts(&self, around: Option<&str>) -> Result<Lattice, Diagnostic> {
        self.0.sorts(around).unwrap_or_else(|| Err(self.untyped()))
    }

    /// One type of a typed grammar: how it is written, and all that holds of it.
    pub fn sort_definition(&self, name: &str) -> Result<SortDefinition, Diagnostic> {
        self.0.sort_definition(name).unwrap_or_else(|| Err(self.untyped()))
    }

    /// Unifies two structures that are written in the grammar's own notation, or else tells where they first clash.
    /// In TDL, the name of an entry, a rule or a root stands for its structure.
    pub fn unify(&self, left: &str, right: &str) -> Result<Result<Term, Clash>, Diagnostic> {
        let unnoted = || Diagnostic::error("this kind of grammar has no notation of its own for structures");
        let Unification { mut graph, result, clashes, .. } =
            self.0.unify(left, right).ok_or_else(unnoted)??;
        let Some(FeatureClash { path, left, right }) = clashes.into_iter().next() else {
            return result.map(|result| Ok(Term::new(graph, result))).ok_or_else(unnoted);
        };
        let [left, right] = [left, right].map(|text| graph.add(Node::Formula(text)));
        Ok(Err(Clash {
            path,
            left: Term::new(graph.clone(), left),
            right: Term::new(graph, right),
            condition: None,
        }))
    }

    fn untyped(&self) -> Diagnostic {
        Diagnostic::error(format!("a grammar of the kind `{}` has no types", self.formalism().name()))
    }

    /// The features of a node as text that the grammar reads, as in [`Generation::constraint`].
    pub fn write_features(&self, graph: &Graph, features: Id) -> String {
        self.0.write_features(graph, features)
    }
}

impl fmt::Debug for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// A parser for one thread. Nothing that it finds in one sentence is used for another.
pub struct Parser {
    grammar: Grammar,
    parser: cil_parsing::Parser,
}

impl Parser {
    /// The grammar that it parses with.
    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    /// Sets what each sentence may cost.
    pub fn set_limits(&mut self, limits: Limits) {
        self.parser.set_limits(limits);
    }

    /// The words of a text: those between its blanks, or for a typed grammar those that its own preprocessor finds.
    pub fn split(&mut self, text: &str) -> Result<Vec<String>, Exceeded> {
        self.parser.split(text)
    }

    /// The words of a text, as [`tokenize`] gives them, but within this parser's limits.
    pub fn tokenize(&mut self, text: &str) -> Result<Vec<String>, Exceeded> {
        self.parser.tokenize(text)
    }

    /// All the parses of a sentence. One with an unknown word has none, unless a goal takes that word.
    ///
    /// If a typed grammar allows very many, the forest holds only the best thousand, and has an
    /// [`upper_bound`](Forest::upper_bound).
    pub fn parse(&mut self, words: &[impl AsRef<str>]) -> Result<Forest, Exceeded> {
        self.parser.parse(words)
    }

    /// The parses of a sentence, of which no more than the `most` best are wanted.
    ///
    /// A typed grammar must build each parse in order to count it, so it stops there unless few are left, and gives the
    /// forest an [`upper_bound`](Forest::upper_bound). Any other grammar gives all its parses, which costs no more.
    pub fn parse_best(&mut self, words: &[impl AsRef<str>], most: usize) -> Result<Forest, Exceeded> {
        self.parser.parse_best(words, most)
    }

    /// Finds out why a sentence has no parse. This parses it again, several times and more slowly.
    pub fn why(&mut self, words: &[impl AsRef<str>]) -> Result<Explanation, Exceeded> {
        self.parser.why(words)
    }

    /// Every constituent of a sentence, whether or not a parse uses it, by its start and then its end.
    pub fn chart(&mut self, words: &[impl AsRef<str>]) -> Result<Vec<Piece>, Exceeded> {
        self.parser.chart(words)
    }
}

/// The words of `text`.
///
/// A word that the grammar knows stays whole, like `p.m.`. Punctuation is cut off any other, and dropped unless the
/// grammar knows it too, or it changes a number, as in `-5`. Endings such as `n't` and `'s`, and scripts that are
/// written without spaces, are cut where that gives the fewest unknown words. If text without spaces can be cut in
/// several ways, this parses them, within the default limits, to find one that has a parse.
pub fn tokenize(grammar: &Grammar, text: &str) -> Vec<String> {
    grammar.0.words_of(text)
}
