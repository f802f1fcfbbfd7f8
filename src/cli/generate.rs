//! `cil generate` prints the sentences of a grammar. Most grammars have endlessly many, so unless the user
//! sets a bound it stops after a number that suits a terminal or a file, and says so.

use std::io::Write;
use std::path::PathBuf;

use clap::Args;

use super::arguments::CommonOptions;
use super::grammar::{GrammarOptions, labels_of};
use super::realise::Realising;
use super::{Status, console, quantities};
use crate::{Diagnostic, Generation, Result, escape};

const AT_A_TERMINAL: usize = 20;
const ELSEWHERE: usize = 10_000;

#[derive(Args)]
pub(super) struct Generate {
    #[command(flatten)]
    grammar: GrammarOptions,
    /// The most sentences, or `all` [default: all within --max-length; else 20 at a terminal, or 10000]
    #[arg(short = 'n', long, value_name = "N", value_parser = quantities::limit)]
    limit: Option<usize>,
    /// The most words in a sentence
    #[arg(long, value_name = "N")]
    max_length: Option<usize>,
    /// Draw sentences at random; the same seed gives the same sentences
    #[arg(long, value_name = "SEED")]
    random: Option<u64>,
    /// Only sentences whose features unify with these, such as '[NUM=pl]' or '{head/{form/finite}}'
    #[arg(long = "where", value_name = "RECORD")]
    constraint: Option<String>,
    /// The sentences of each meaning in this file, one meaning a line; `-` is the standard input
    #[arg(long, value_name = "FILE", conflicts_with_all = ["random", "constraint"])]
    from: Option<PathBuf>,
    /// Where a sentence has its meaning, such as SEM or head.trans [default: found from the grammar]
    #[arg(short, long, requires = "from")]
    path: Option<String>,
    /// Say why a meaning has no sentence
    #[arg(long, requires = "from")]
    why: bool,
}

impl Generate {
    pub fn run(self, common: &CommonOptions) -> Result<Status> {
        let Self { grammar: file, limit, max_length, random, constraint, from, path, why } = self;
        let grammar = file.load(common, false)?;
        let usual = match console::width() {
            _ if max_length.is_some() && random.is_none() => usize::MAX,
            Some(_) => AT_A_TERMINAL,
            None => ELSEWHERE,
        };
        if let Some(from) = from {
            let (limits, path) = (file.limits(common), path.as_deref().map(labels_of));
            let realising =
                Realising { grammar: &grammar, limits, path, limit, usual_limit: usual, max_length, why };
            return realising.file(&from, common.encoding);
        }
        let mut sentences =
            grammar.generate(&Generation { max_length, random, constraint, limits: file.limits(common) })?;
        let mut count = 0;
        for words in sentences.by_ref().take(limit.unwrap_or(usual)) {
            writeln!(console::output(), "{}", escape::visible(&words?.join(" ")))?;
            count += 1;
        }
        if limit.is_none() && count == usual && sentences.next().is_some() {
            console::report(&stopped_after(count));
        } else if count == 0 && limit != Some(0) {
            console::report(&Diagnostic::note("the grammar has no such sentence"));
            return Ok(Status::No);
        }
        Ok(Status::Yes)
    }
}

pub(super) fn stopped_after(count: usize) -> Diagnostic {
    Diagnostic::note(format!("stopped after {count} sentences"))
        .with_help("--limit N prints more, and --limit all goes on while there are any")
}
