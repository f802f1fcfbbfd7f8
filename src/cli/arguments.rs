//! The list of commands, the options that all of them take, and the manual page that is made from these. The
//! comments on the items here are the text of `cil --help`.

use std::io::{self, Write};
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, CommandFactory, Parser, Subcommand};
use clap_mangen::Man;

use super::{ace, check, complete, generate, parse, program, quantities, test};
use crate::{Dialect, Encoding, Limits};

const EXIT_STATUS: &str = "Exit status: 0 yes; 1 no (the goal failed, a sentence has no parse, a suite differs); \
                           2 an error or a limit.";

/// Prolog with open records, and a parser for unification grammars.
///
/// Without a command, loads the files and starts the top level.
#[derive(Parser)]
#[command(name = "cil", bin_name = "cil", version, after_help = EXIT_STATUS)]
#[command(override_usage = "cil [OPTIONS] [FILE]...\n       cil [OPTIONS] <COMMAND>")]
pub(super) struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    /// Programs to load into the top level
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    #[command(flatten)]
    pub common: CommonOptions,
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// Load programs and run a goal once
    Run(program::Run),
    /// Print every answer to a goal
    Query(program::Query),
    /// Unify two terms, or show where they clash
    Unify(program::Unify),
    /// Parse sentences with a grammar
    Parse(parse::Parse),
    /// Print the sentences of a grammar, shortest first
    Generate(generate::Generate),
    /// Print the words that can come next after the beginning of a sentence
    Complete(complete::Complete),
    /// Test a grammar on a suite of sentences with their expected numbers of parses
    Test(test::Test),
    /// Report the errors and warnings of programs and grammars, without running anything
    Check(check::Check),
    /// Print the lattice of a program's sorts
    Sorts(program::Sorts),
    /// Parse with a typed grammar, with the options and the output of ACE
    Ace(ace::Ace),
    /// Open the workbench in a browser
    #[cfg(feature = "server")]
    Serve(super::serve::Serve),
    /// Print a script that completes cil's commands in a shell
    Completions {
        /// The shell that will read the script
        shell: clap_complete::Shell,
    },
    /// Print the manual page, for `man -l -`
    Manual,
}

#[derive(Args, Clone)]
#[command(next_help_heading = "Options of every command")]
pub(super) struct CommonOptions {
    /// Read programs and goals as prolog, cil, cil85 or ig [default: by the file's extension]
    #[arg(long, global = true, value_name = "NAME")]
    pub dialect: Option<Dialect>,
    /// The encoding of files without a byte-order mark [default: UTF-8, else a guess]
    #[arg(long, global = true, value_name = "NAME")]
    pub encoding: Option<Encoding>,
    /// The most memory for a program [default: 2G] or for each sentence [default: 1G], such as 500M
    #[arg(long, global = true, value_name = "SIZE", value_parser = quantities::size)]
    pub memory: Option<usize>,
    /// The most time for each file, goal or sentence: seconds, or such as 200ms or 5m
    #[arg(long, global = true, value_name = "TIME", value_parser = quantities::duration)]
    pub timeout: Option<Duration>,
}

impl CommonOptions {
    pub fn limits(&self) -> Limits {
        let usual = Limits::default();
        Limits { time: self.timeout, memory: self.memory.unwrap_or(usual.memory), ..usual }
    }
}

/// One page, with a section for each command.
pub(super) fn write_manual(out: &mut impl Write) -> io::Result<()> {
    let command = Arguments::command().disable_help_subcommand(true);
    let page = Man::new(command.clone());
    page.render_title(out)?;
    page.render_name_section(out)?;
    page.render_synopsis_section(out)?;
    page.render_description_section(out)?;
    page.render_options_section(out)?;
    for command in command.get_subcommands() {
        let name = command.get_name();
        let page = Man::new(command.clone().bin_name(format!("cil {name}")).disable_help_flag(true));
        let mut section = Vec::new();
        page.render_synopsis_section(&mut section)?;
        page.render_description_section(&mut section)?;
        page.render_options_section(&mut section)?;
        writeln!(out, ".SH \"CIL {}\"", name.to_uppercase())?;
        for line in String::from_utf8_lossy(&section).lines() {
            writeln!(out, "{}", if line.starts_with(".SH") { ".PP" } else { line })?;
        }
    }
    writeln!(out, ".SH \"EXIT STATUS\"\n{}", EXIT_STATUS.trim_start_matches("Exit status: "))
}
