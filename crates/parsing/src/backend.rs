//! The traits that a back end implements.
//!
//! | trait | stands for | is made by |
//! |---|---|---|
//! | [`Backend`] | a family of grammars | one line of `cil-lang`, which chooses it for a [`Formalism`] |
//! | [`LoadedGrammar`] | one grammar, which threads share | [`Backend::load`] |
//! | [`SentenceParser`] | one thread's parser | [`LoadedGrammar::parser`] |
//! | [`Readings`] and [`Reading`] | all the parses of a sentence, and one of them | [`SentenceParser::parse`] |
//! | [`Generator`] | a source of sentences | [`LoadedGrammar::generator`] |
//! | [`Completer`] | a source of the words that can come next | [`LoadedGrammar::completer`] |
//! | [`Realiser`] | the sentences that have one meaning | [`LoadedGrammar::realiser`] |
//!
//! A method with a default is one that a back end can do without. Each method that takes a [`Budget`] draws on it
//! in every loop whose length the input decides.

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use cil_host::SharedHost;
use cil_render::{Graph, Id, Lattice, Printer, Svg, Tree};
use cil_syntax::{Diagnostic, Source};
use dashu_int::UBig;
use fastrand::Rng;

pub use crate::completion::Completer;
use crate::explanation::{Miss, Piece, Repair};
use crate::formalism::Formalism;
use crate::limits::{Budget, Exceeded};
use crate::meaning::{Meaning, Realisation};
use crate::options::{Generation, Options};
use crate::sources::Sources;
use crate::structures::{SortDefinition, Tokens, Unification};
use crate::word_lattice::WordLattice;

/// Reads one family of grammars.
pub trait Backend: Sync {
    /// Reads a grammar. On failure, gives every error and warning.
    fn load(&self, request: Request) -> Result<Opened, Vec<Diagnostic>>;

    /// Opens a file, if it holds one of this family's grammars in compiled form. `more` is as in [`Request`].
    fn open_image(
        &self,
        _path: &Path,
        _more: &[Source],
        _options: &Options,
        _loader: &Loader,
    ) -> Result<Option<Opened>, Vec<Diagnostic>> {
        Ok(None)
    }

    /// Cuts the text of a grammar or a lexicon into tokens, to colour it. The text may be broken.
    fn tokens(&self, _formalism: Formalism, _text: &str, _is_lexicon: bool) -> Tokens {
        Tokens::new()
    }
}

/// A grammar, with what is known of it.
pub type Opened = (Arc<dyn LoadedGrammar>, Summary);

/// What is needed to load any grammar.
#[derive(Clone)]
pub struct Loader {
    /// The back end for each formalism.
    pub backend: fn(Formalism) -> &'static dyn Backend,
    /// Gives the grammar its files. Whatever the grammar runs inherits it.
    pub host: SharedHost,
}

/// A grammar that a back end is asked to load.
pub struct Request<'a> {
    pub formalism: Formalism,
    /// The text that was named.
    pub main: Source,
    /// The file of that text, if it came from one. Then the back end may read more files, relative to it.
    pub path: Option<&'a Path>,
    /// The other texts that were named: lexicons, or more rules.
    pub more: Vec<Source>,
    pub options: &'a Options,
    pub loader: &'a Loader,
}

/// What is known of a grammar once it is loaded.
#[derive(Clone, Debug, Default)]
pub struct Summary {
    /// Every text that was read, the main one first. The same grammar can be loaded from these alone.
    pub sources: Sources,
    pub warnings: Vec<Diagnostic>,
    /// The category of a whole sentence.
    pub start: String,
    pub is_probabilistic: bool,
    pub has_features: bool,
    /// The number of rules that are not lexical entries.
    pub rule_count: usize,
    pub entry_count: usize,
    /// The names that [`Reading::written`] takes, such as `mrs`.
    pub forms: &'static [&'static str],
}

/// A grammar that threads share.
pub trait LoadedGrammar: Send + Sync {
    /// Every word, once.
    fn words(&self) -> Box<dyn Iterator<Item = &str> + '_>;

    /// Whether the grammar can make anything of this word.
    fn knows(&self, word: &str) -> bool;

    /// Whether a rule can take a word that [`knows`](Self::knows) denies, as a goal that adds an ending can. Then a
    /// word is unknown only if no constituent and no near parse has it.
    fn makes_words(&self) -> bool {
        false
    }

    fn parser(self: Arc<Self>) -> Box<dyn SentenceParser>;

    /// The faults that can be found without parsing, other than [`Summary::warnings`].
    fn check(&self, budget: &mut Budget) -> Result<Vec<Diagnostic>, Exceeded>;

    /// A source of the sentences that meet [`Generation::constraint`].
    fn generator(self: Arc<Self>, _options: &Generation) -> Result<Box<dyn Generator>, Diagnostic> {
        Err(Diagnostic::error("sentences cannot be generated from this kind of grammar"))
    }

    /// The labels that lead from the root of a sentence to its meaning, if the grammar shows which they are.
    /// [`realiser`](Self::realiser) is given them with each meaning that has no path.
    fn find_meaning_path(&self) -> Option<Vec<String>> {
        None
    }

    /// Reads a meaning, and gives a source of its sentences. The search waits for [`Realiser::next`]. An error in a
    /// text points into a source that holds just that text.
    fn realiser(self: Arc<Self>, _meaning: &Meaning) -> Result<Box<dyn Realiser>, Diagnostic> {
        Err(Diagnostic::error("this kind of grammar cannot generate from a meaning"))
    }

    /// A source of the words that can come next, if the back end has one.
    fn completer(self: Arc<Self>, _budget: &mut Budget) -> Result<Option<Box<dyn Completer>>, Exceeded> {
        Ok(None)
    }

    /// The grammar's own hierarchy of sorts, if it has one: all of it, or the part around one sort.
    fn sorts(&self, _around: Option<&str>) -> Option<Result<Lattice, Diagnostic>> {
        None
    }

    /// What holds of one of those sorts.
    fn sort_definition(&self, _name: &str) -> Option<Result<SortDefinition, Diagnostic>> {
        None
    }

    /// Unifies two structures, if the grammar has its own notation for them. An error points into a source
    /// that is called `left` or `right`.
    fn unify(&self, _left: &str, _right: &str) -> Option<Result<Unification, Diagnostic>> {
        None
    }

    /// A structure of a tree or a piece, as text that the grammar reads back with the same sharing.
    fn write_features(&self, graph: &Graph, structure: Id) -> String {
        Printer::new(graph, [structure]).line(structure)
    }
}

/// One thread's parser. It may keep memory from one call to the next, but no results.
pub trait SentenceParser: Send + Sync {
    /// The words of a text, if the grammar has its own rules for cutting one.
    fn tokenize(&mut self, _text: &str, _budget: &mut Budget) -> Result<Option<Vec<String>>, Exceeded> {
        Ok(None)
    }

    /// All the parses of a sentence. One with an unknown word has none.
    fn parse(&mut self, words: &[&str], budget: &mut Budget) -> Result<Arc<dyn Readings>, Exceeded>;

    /// The same, or just the `most` best ones, for a back end that must build each parse in order to count it.
    fn parse_best(
        &mut self,
        words: &[&str],
        _most: usize,
        budget: &mut Budget,
    ) -> Result<Arc<dyn Readings>, Exceeded> {
        self.parse(words, budget)
    }

    /// Whether there is a parse. It is asked of many small changes to a sentence that has none.
    fn accepts(&mut self, words: &[&str], budget: &mut Budget) -> Result<bool, Exceeded> {
        Ok(!self.parse(words, budget)?.count().is_zero())
    }

    /// Whether some path through a lattice of words has a parse, if the back end can tell without trying each.
    fn accepts_a_path(
        &mut self,
        _lattice: &WordLattice,
        _budget: &mut Budget,
    ) -> Result<Option<bool>, Exceeded> {
        Ok(None)
    }

    /// Finds every constituent, whether or not a parse uses it, and describes some of them. `choose` is given
    /// them all, each after those that it is built from, and returns the positions of those that it wants.
    fn constituents(
        &mut self,
        words: &[&str],
        choose: &mut dyn FnMut(&[Extent]) -> Vec<usize>,
        budget: &mut Budget,
    ) -> Result<Vec<Piece>, Exceeded>;

    /// The clashes that keep a sentence without a parse from having one, innermost first. `phrases` are the spans
    /// of the fewest constituents that cover it, none of them over all of it.
    fn misses(
        &mut self,
        _words: &[&str],
        _scope: Scope,
        _phrases: &[Range<usize>],
        _budget: &mut Budget,
    ) -> Result<Vec<Miss>, Exceeded> {
        Ok(Vec::new())
    }

    /// The faults of the nearest thing to a parse, however far that is, where the back end can force its rules on any
    /// words. They are asked for when [`misses`](Self::misses) has none, and are told beside the repairs. `order` has
    /// the positions of the words in an order that parses, if one was found.
    fn forced_misses(
        &mut self,
        _words: &[&str],
        _order: Option<&[usize]>,
        _budget: &mut Budget,
    ) -> Result<Vec<Miss>, Exceeded> {
        Ok(Vec::new())
    }

    /// Each [`Repair::Respell`] for an unknown word, where the grammar builds words from stems and affixes.
    fn respellings(
        &mut self,
        _word: &str,
        _position: usize,
        _budget: &mut Budget,
    ) -> Result<Vec<Repair>, Exceeded> {
        Ok(Vec::new())
    }

    /// The [`Repair::Supply`] that gives the smallest parse when some constituent stands in the place of `span`,
    /// which has no word or one. It comes with the number of constituents in that parse.
    fn supply(
        &mut self,
        _words: &[&str],
        _span: Range<usize>,
        _budget: &mut Budget,
    ) -> Result<Option<(usize, Repair)>, Exceeded> {
        Ok(None)
    }
}

/// Where a constituent is.
#[derive(Clone, Debug)]
pub struct Extent {
    /// The words that it covers.
    pub span: Range<usize>,
    /// Whether it has the category of a whole sentence.
    pub is_start: bool,
}

/// What [`SentenceParser::misses`] looks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    /// The nearest thing to a parse of the whole sentence.
    Sentence,
    /// The widest phrase that would join some of the pieces. It is asked for when all else has failed.
    Phrase,
}

/// The parses of a sentence. [`packed::Derived`](crate::packed::Derived) is one implementation.
pub trait Readings: Send + Sync {
    /// The exact number of parses, which [`SentenceParser::parse`] has worked out.
    fn count(&self) -> &UBig;

    /// If these are only the best parses of the sentence, the most that it can have.
    fn upper_bound(&self) -> Option<&UBig> {
        None
    }

    /// The parse with this number, which is below the count.
    fn nth(self: Arc<Self>, index: &UBig, budget: &mut Budget) -> Result<Box<dyn Reading>, Exceeded>;

    /// The parses from the best to the worst, unless that is the order of their numbers.
    fn ranked(self: Arc<Self>) -> Option<Box<dyn Ranked>> {
        None
    }

    /// The sum of the probabilities of the parses, if there are any and they have them.
    fn probability(&self) -> Option<f64> {
        None
    }
}

/// The parses of a sentence that have not been given yet.
pub trait Ranked: Send + Sync {
    /// The best of them.
    fn next(&mut self, budget: &mut Budget) -> Result<Option<Box<dyn Reading>>, Exceeded>;
}

/// One parse.
pub trait Reading: Send + Sync {
    fn tree(&self, features: Features, budget: &mut Budget) -> Result<Tree, Exceeded>;

    /// The parse in one of [`Summary::forms`]. There is nothing for any other name.
    fn written(&self, _form: &str, _budget: &mut Budget) -> Result<Option<String>, Exceeded> {
        Ok(None)
    }

    /// The same as a picture, for a form that has one.
    fn picture(&self, _form: &str, _budget: &mut Budget) -> Result<Option<Svg>, Exceeded> {
        Ok(None)
    }

    /// The value at a path from the root, for a back end whose trees leave out what goes without saying.
    fn value(&self, _path: &[&str], _budget: &mut Budget) -> Result<Option<(Graph, Id)>, Exceeded> {
        Ok(None)
    }
}

/// Which features the nodes of a tree show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Features {
    /// All that the whole parse implies.
    Resolved,
    /// Only those that a node's own words give it, as in NLTK.
    Own,
}

/// Finds the sentences of a grammar, one length at a time.
pub trait Generator: Send + Sync {
    /// A sentence of this length that it has not given yet. A longer length is asked for only when there is none.
    fn next(&mut self, length: usize, budget: &mut Budget) -> Result<Option<Vec<String>>, Exceeded>;

    /// A random sentence of this length, if there is any.
    fn draw(
        &mut self,
        length: usize,
        random: &mut Rng,
        budget: &mut Budget,
    ) -> Result<Option<Vec<String>>, Exceeded>;

    /// One try at drawing a sentence by the probabilities of the rules. It fails if they have none, or if the
    /// sentence would have more than `longest` words.
    fn draw_by_probability(
        &mut self,
        _longest: usize,
        _random: &mut Rng,
        _budget: &mut Budget,
    ) -> Result<Option<Vec<String>>, Exceeded> {
        Ok(None)
    }

    /// Whether it can be shown that no sentence is longer than this.
    fn ends_by(&mut self, _length: usize, _budget: &mut Budget) -> Result<bool, Exceeded> {
        Ok(false)
    }

    /// After how many lengths in a row without a sentence the language is taken to have ended.
    fn longest_gap(&self) -> usize {
        100
    }
}

/// Finds the sentences that have one meaning. All calls of [`next`](Self::next) draw on one budget.
pub trait Realiser: Send + Sync {
    /// The best sentence that it has not given yet; without a ranking, the shortest. Repeats are dropped above.
    fn next(&mut self, budget: &mut Budget) -> Result<Option<Realisation>, Exceeded>;

    /// What the search has had to leave out or to assume so far.
    fn notes(&self) -> Vec<Diagnostic> {
        Vec::new()
    }

    /// Why there is no sentence. It is asked only after [`next`](Self::next) has given none.
    fn why(&mut self, budget: &mut Budget) -> Result<Vec<Diagnostic>, Exceeded>;
}
