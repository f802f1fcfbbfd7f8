//! The options that `cil parse`, `cil generate` and `cil test` share: which grammar to load, and how to cut a
//! sentence into words.

use std::path::{Path, PathBuf};

use cil_host::System;
use clap::Args;

use super::arguments::CommonOptions;
use super::{console, progress};
use crate::{
    Diagnostic, Dialect, Exceeded, Formalism, Grammar, Limits, Options, Parser, Result, Source, escape,
};

#[derive(Args, Clone)]
pub(super) struct GrammarOptions {
    /// A grammar of NLTK (.cfg, .pcfg, .fcfg) or PC-PATR (.grm), a typed grammar (.tdl, or an image), or grammar rules (.pl, .cil, .ig)
    #[arg(id = "grammar", value_name = "GRAMMAR")]
    pub path: PathBuf,
    /// The category of a sentence, or the roots of a typed grammar [default: the grammar's own]
    #[arg(long, value_name = "CATEGORY")]
    start: Option<String>,
    /// A lexicon; may be repeated [default: the .lex beside a .grm]
    #[arg(long, value_name = "FILE")]
    lexicon: Vec<PathBuf>,
    /// The most edges in the chart of one sentence [default: 20000000]
    #[arg(long, value_name = "N")]
    edges: Option<usize>,
}

impl GrammarOptions {
    /// Loads the grammar, and reports its warnings.
    pub fn load(&self, common: &CommonOptions, ignore_case: bool) -> Result<Grammar> {
        let (start, lexicons) = (self.start.clone(), self.lexicon.clone());
        let options = Options {
            formalism: common.dialect.map(Formalism::Rules),
            start,
            lexicons,
            encoding: common.encoding,
            ignore_case,
            limits: common.limits(),
            ..Options::default()
        };
        let grammar = load(&self.path, &options)?;
        grammar.warnings().iter().for_each(console::report);
        Ok(grammar)
    }

    pub fn limits(&self, common: &CommonOptions) -> Limits {
        let limits = common.limits();
        Limits { edges: self.edges.unwrap_or(limits.edges), ..limits }
    }

    pub fn parser(&self, grammar: &Grammar, common: &CommonOptions) -> Parser {
        let mut parser = grammar.parser();
        parser.set_limits(self.limits(common));
        parser
    }
}

/// Loads a grammar, and shows that this is going on if it takes long. Grammar rules may print as they load, so
/// nothing is drawn for them.
pub(super) fn load(path: &Path, options: &Options) -> std::result::Result<Grammar, Vec<Diagnostic>> {
    let load = || Grammar::load(path, options);
    let is_program = options.formalism.is_some() || Dialect::of_path(path).is_some();
    if is_program { load() } else { progress::while_loading(path, load) }
}

/// Whether a file is a typed grammar, as TDL or as an image.
pub(super) fn is_typed(path: &Path) -> bool {
    Formalism::of_path(path) == Some(Formalism::Tdl) || cil_hpsg::is_image(&System, path)
}

/// How sentences are taken in.
#[derive(Args, Clone)]
pub(super) struct SentenceOptions {
    /// Cut punctuation off words, and drop what the grammar does not know of it
    #[arg(long)]
    tokenize: bool,
    /// Match words whatever their capitals
    #[arg(long)]
    pub ignore_case: bool,
    /// How many sentences to parse at once [default: one for each core]
    #[arg(short, long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    jobs: Option<u16>,
}

impl SentenceOptions {
    pub fn jobs(&self) -> usize {
        self.jobs.map_or_else(cil_host::threads::available, usize::from)
    }

    /// Calls `then` with the words of `sentence`, unless finding them goes over the parser's limits.
    pub fn with_words<R>(
        &self,
        parser: &mut Parser,
        sentence: &str,
        then: impl FnOnce(&mut Parser, &[&str]) -> R,
    ) -> std::result::Result<R, Exceeded> {
        let words = if self.tokenize { parser.tokenize(sentence) } else { parser.split(sentence) }?;
        Ok(then(parser, &words.iter().map(String::as_str).collect::<Vec<_>>()))
    }
}

/// Names the encodings that were guessed, in case they are why a word was not found.
pub(super) fn report_guesses(grammar: &Grammar) {
    if grammar.words().any(|word| !word.is_ascii()) {
        grammar.sources().iter().filter_map(Source::encoding_note).for_each(|note| console::report(&note));
    }
}

/// A sentence as it is printed back: on one line, with single spaces.
pub(super) fn on_one_line(sentence: &str) -> String {
    escape::visible(&sentence.split_whitespace().collect::<Vec<_>>().join(" ")).into_owned()
}

/// The labels of a path such as `head.agr` or `<head agr>`.
pub(super) fn labels_of(path: &str) -> Vec<String> {
    let labels = path.split(|c: char| c.is_whitespace() || ".!|<>".contains(c));
    labels.filter(|label| !label.is_empty()).map(str::to_owned).collect()
}
