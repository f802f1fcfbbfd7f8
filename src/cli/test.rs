//! `cil test` parses each sentence of a suite, and reports those whose number of parses is not the one that
//! the suite expects. With `--update` it writes the numbers that it found into the suite.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::Args;

use super::arguments::CommonOptions;
use super::grammar::{GrammarOptions, SentenceOptions, on_one_line, report_guesses};
use super::parallel::{self, Outbox};
use super::{Status, console};
use crate::{
    Case, Diagnostic, Exceeded, Expected, Forest, Grammar, Limits, Result, Source, Suite, UBig, escape,
    save_text,
};

#[derive(Args)]
pub(super) struct Test {
    #[command(flatten)]
    grammar: GrammarOptions,
    /// Lines of `N: sentence`, `*sentence` for one that must fail, or a bare one that must parse
    #[arg(value_name = "SUITE", required = true)]
    suites: Vec<PathBuf>,
    /// Accept the differences: write what the grammar gives into the suite
    #[arg(long)]
    update: bool,
    /// Say why a sentence that should parse does not; with a typed grammar, also how one parses that should not
    #[arg(long)]
    why: bool,
    #[command(flatten)]
    reading: SentenceOptions,
}

struct Outcome {
    case: Case,
    count: Result<UBig, Exceeded>,
    why: Option<String>,
    /// The unknown words of a sentence that should fail. With them it fails whatever the rules say.
    unknown: Vec<String>,
}

#[derive(Default)]
struct Tally {
    passed: usize,
    differing: usize,
    over_limit: usize,
}

impl Test {
    pub fn run(self, common: &CommonOptions) -> Result<Status> {
        let grammar = self.grammar.load(common, self.reading.ignore_case)?;
        let mut tally = Tally::default();
        for path in &self.suites {
            self.run_suite(&grammar, path, common, &mut tally)?;
        }
        let Tally { passed, differing, over_limit } = tally;
        if differing > 0 {
            report_guesses(&grammar);
        }
        let rest = if over_limit > 0 { format!(", {over_limit} over a limit") } else { String::new() };
        writeln!(
            console::output(),
            "{passed} passed, {differing} {}{rest}",
            if self.update { "updated" } else { "failed" }
        )?;
        Ok(if over_limit > 0 { Status::Error } else { Status::from(differing == 0 || self.update) })
    }

    fn run_suite(
        &self,
        grammar: &Grammar,
        path: &Path,
        common: &CommonOptions,
        tally: &mut Tally,
    ) -> Result<()> {
        let source = Source::read(path, common.encoding)?;
        let suite = Suite::read(&source)?;
        if suite.cases().iter().any(|case| !case.sentence.is_ascii()) {
            source.encoding_note().iter().for_each(console::report);
        }
        let (mut counts, differed_before) = (Vec::new(), tally.differing);
        let cases = Vec::from(suite.cases()).into_iter();
        parallel::in_order(
            self.reading.jobs(),
            cases,
            || self.worker(grammar, common),
            |outcomes| {
                for outcome in outcomes {
                    report(source.name(), &outcome, tally)?;
                    counts.push(outcome.count.ok());
                }
                Ok(())
            },
        )?;
        if self.update && tally.differing > differed_before {
            let refusal =
                |reason: String| Diagnostic::error(format!("cannot update {}: {reason}", source.name()));
            if Source::read(path, common.encoding)? != source {
                return Err(refusal("it changed while the sentences were parsed".into()).into());
            }
            save_text(path, &suite.updated(&counts), common.encoding)
                .map_err(|error| refusal(error.to_string()))?;
        }
        Ok(())
    }

    fn worker(
        &self,
        grammar: &Grammar,
        common: &CommonOptions,
    ) -> impl FnMut(Case, &mut Outbox<Outcome>) + use<> {
        let mut parser = self.grammar.parser(grammar, common);
        let (grammar, reading, wants_why) = (grammar.clone(), self.reading.clone(), self.why);
        let limits = self.grammar.limits(common);
        move |case, outbox| {
            let mut derivation = None;
            let outcome = reading.with_words(&mut parser, &case.sentence, |parser, words| {
                let forest = parser.parse_best(words, case.expected.parses_needed());
                let is_unwanted =
                    |forest: &&Forest| wants_why && case.expected.admits(&UBig::ZERO) && !forest.is_empty();
                derivation = forest
                    .as_ref()
                    .ok()
                    .filter(is_unwanted)
                    .and_then(|forest| first_derivation(forest, &limits));
                let count = forest.map(|forest| forest.count().clone());
                let fails = count.as_ref().is_ok_and(UBig::is_zero);
                let should_parse = fails && !case.expected.admits(&UBig::ZERO);
                let is_explained =
                    (should_parse && wants_why) || (fails && words.iter().any(|word| !grammar.knows(word)));
                (count, should_parse, is_explained.then(|| parser.why(words).ok()).flatten())
            });
            let (count, should_parse, why) = outcome.unwrap_or_else(|exceeded| (Err(exceeded), false, None));
            let (why, unknown) = match why {
                Some(why) if should_parse => (Some(why.to_string()), Vec::new()),
                Some(why) if case.expected == Expected::Fails => {
                    (None, why.unknown.into_iter().map(|unknown| unknown.word).collect())
                }
                _ => (derivation, Vec::new()),
            };
            outbox.push(Outcome { case, count, why, unknown });
        }
    }
}

/// The rules and entries of the first parse, if the grammar can list them.
fn first_derivation(forest: &Forest, limits: &Limits) -> Option<String> {
    forest.without_trees().parses(limits).next()?.ok()?.written("outline", limits).ok()?
}

fn report(file: &str, Outcome { case, count, why, unknown }: &Outcome, tally: &mut Tally) -> io::Result<()> {
    let place = || format!("{}:{}: ", escape::visible(file), case.line);
    let print = |got: &dyn std::fmt::Display| {
        writeln!(
            console::output(),
            "{}expected {}, got {got}: {}",
            place(),
            case.expected,
            on_one_line(&case.sentence)
        )
    };
    match count {
        Ok(count) if case.expected.admits(count) => tally.passed += 1,
        Ok(count) => {
            tally.differing += 1;
            print(count)?;
        }
        Err(exceeded) => {
            tally.over_limit += 1;
            print(&"?")?;
            console::report(&console::over_limit(&place(), exceeded));
        }
    }
    if !unknown.is_empty() {
        let words: Vec<String> =
            unknown.iter().map(|word| format!("\"{}\"", escape::visible(word))).collect();
        let warning =
            Diagnostic::warning(format!("{}the grammar does not know {}", place(), words.join(" or ")));
        console::report(
            &warning.with_help("this sentence fails whatever the rules say; if that is meant, mark it `0:`"),
        );
    }
    why.iter().flat_map(|why| why.lines()).try_for_each(|line| writeln!(console::output(), "    {line}"))
}
