//! `cil parse` parses sentences that are given as arguments or read from a file.
//!
//! Several threads each take a sentence and turn its parses into text (`sentence`). One thread writes those
//! texts in the order of the input (`output`).

mod output;
mod sentence;

use std::path::PathBuf;
use std::sync::Arc;

use clap::{Args, ValueEnum};

use super::arguments::CommonOptions;
use super::grammar::{GrammarOptions, SentenceOptions, report_guesses};
use super::quantities::{self, counted};
use super::{Status, console, parallel};
use crate::{Diagnostic, Grammar, Line, Lines, Result};
use output::Output;
use sentence::Worker;

#[derive(Args, Clone)]
pub(super) struct Parse {
    #[command(flatten)]
    grammar: GrammarOptions,
    /// Sentences, each in quotes
    #[arg(value_name = "SENTENCE")]
    sentences: Vec<String>,
    /// Read sentences from a file, one a line; `-` is standard input
    #[arg(short, long, value_name = "FILE")]
    file: Option<PathBuf>,
    /// Print `N: sentence`, where N is the number of parses
    #[arg(short, long, conflicts_with_all = ["path", "limit"])]
    count: bool,
    /// Print only this value of each parse, such as SEM or head.agr; `.` is all the root's features
    #[arg(short, long)]
    path: Option<String>,
    /// How to print each parse
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Leave the matrices out of LaTeX and SVG trees
    #[arg(long)]
    no_features: bool,
    /// The most parses to print for a sentence, or `all` [default: 10 at a terminal, 100 pictures]
    #[arg(short = 'n', long, value_name = "N", value_parser = quantities::limit)]
    limit: Option<usize>,
    /// Say why a sentence has no parse, or with a typed grammar how it gets each one
    #[arg(long)]
    why: bool,
    #[command(flatten)]
    reading: SentenceOptions,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
enum Format {
    /// A drawn tree
    #[default]
    Tree,
    /// Every node with its matrix
    Avm,
    /// `(S (NP Kim) (VP sleeps))`, one parse a line
    Brackets,
    /// One object a line for each sentence
    Json,
    /// A document that uses forest and langsci-avm
    Latex,
    /// One picture of all parses
    Svg,
    /// The meaning in a typed grammar, as SimpleMRS
    Mrs,
    /// The same as MRS JSON, one parse a line
    MrsJson,
    /// The same as dependencies, in SimpleDMRS
    Dmrs,
    /// One picture of the dependencies of all parses
    DmrsSvg,
    /// The rules and entries of a typed grammar's parse, in DELPH-IN's form
    Derivation,
}

impl Format {
    fn is_picture(self) -> bool {
        matches!(self, Self::Latex | Self::Svg | Self::DmrsSvg)
    }

    /// The name of the grammar's own form, if this is one.
    fn form(self) -> Option<&'static str> {
        match self {
            Self::Mrs => Some("mrs"),
            Self::MrsJson => Some("mrs-json"),
            Self::Dmrs | Self::DmrsSvg => Some("dmrs"),
            Self::Derivation => Some("derivation"),
            _ => None,
        }
    }
}

impl Parse {
    pub fn run(self, common: &CommonOptions) -> Result<Status> {
        if self.count && !matches!(self.format, Format::Tree | Format::Json) {
            return Err(
                Diagnostic::error("--count prints no parses, so the only --format it takes is json").into()
            );
        }
        let grammar = self.grammar.load(common, self.reading.ignore_case)?;
        if let Some(form) = self.format.form() {
            if self.path.is_some() {
                return Err(Diagnostic::error(format!("--path gives one value, which has no {form}")).into());
            } else if !grammar.forms().contains(&form) {
                let error = Diagnostic::error(format!("the parses of this grammar have no {form}"));
                return Err(error
                    .with_help("typed grammars have derivations, and those with HOOK and RELS have an MRS")
                    .into());
            }
        }
        let given = |text: &String| Ok(Line { number: 0, text: text.clone(), note: None });
        let given = self.sentences.iter().map(given).collect::<Vec<_>>().into_iter();
        let sentences: Box<dyn Iterator<Item = Result<Line>> + Send> = match &self.file {
            None => Box::new(given),
            Some(path) if path.as_os_str() == "-" => {
                Box::new(given.chain(Lines::new("standard input", console::input(), common.encoding)))
            }
            Some(path) => Box::new(given.chain(Lines::open(path, common.encoding)?)),
        };
        let picture_bytes = Arc::default();
        let new_worker = || {
            let mut worker =
                Worker::new(&self, &grammar, self.grammar.limits(common), Arc::clone(&picture_bytes));
            move |line, outbox: &mut _| worker.answer(line, outbox)
        };
        let mut output = Output::new(self.file.as_deref());
        parallel::in_order(self.reading.jobs(), sentences, new_worker, |events| output.write(events))?;
        let status = output.finish(self.format)?;
        if status == Status::No {
            report_guesses(&grammar);
        }
        self.advise(&grammar, status);
        // The process is about to end, and to free a large grammar piece by piece takes as long as a short parse.
        std::mem::forget(grammar);
        Ok(status)
    }

    /// Helps with the two slips of a first use: no sentence, and a sentence without quotes.
    fn advise(&self, grammar: &Grammar, status: Status) {
        let are_words = self.sentences.iter().all(|sentence| !sentence.contains(char::is_whitespace));
        if self.sentences.is_empty() && self.file.is_none() && console::messages_go_to_terminal() {
            let (name, rules) = (self.grammar.path.display(), counted(grammar.rule_count(), "rule"));
            let note = Diagnostic::note(format!("{name} has {rules}, but there is no sentence to parse"));
            console::report(&note.with_help("give sentences in quotes, or type them after `--file -`"));
        } else if status == Status::No && self.sentences.len() > 1 && are_words {
            let note = Diagnostic::note("each argument is a sentence of its own");
            console::report(
                &note.with_help(format!("for one sentence, write \"{}\"", self.sentences.join(" "))),
            );
        }
    }
}
