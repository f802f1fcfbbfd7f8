//! `cil serve` starts the workbench's server, prints its address, and opens that in a browser.

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use cil_host::threads;
use clap::Args;

use super::arguments::CommonOptions;
use super::{Status, console};
use crate::serve::{Server, Settings};
use crate::{Formalism, Result};

#[derive(Args)]
pub(super) struct Serve {
    /// Grammars, each with any lexicons and suites after it, and programs [default: the examples]
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The port to listen on, at 127.0.0.1 [default: any free one]
    #[arg(long, value_name = "N")]
    port: Option<u16>,
    /// Only print the address, and open no browser
    #[arg(long)]
    no_open: bool,
    /// The category of a sentence [default: the grammar's own]
    #[arg(long, value_name = "CATEGORY")]
    start: Option<String>,
    /// A lexicon for the first grammar; may be repeated [default: the .lex beside a .grm]
    #[arg(long, value_name = "FILE", requires = "files")]
    lexicon: Vec<PathBuf>,
    /// Cut punctuation off words, and drop what the grammar does not know of it
    #[arg(long)]
    tokenize: bool,
    /// Match words whatever their capitals
    #[arg(long)]
    ignore_case: bool,
}

impl Serve {
    pub fn run(self, common: &CommonOptions) -> Result<Status> {
        let Self { mut files, port, no_open, start, lexicon, tokenize, ignore_case } = self;
        let after_grammar = files.iter().position(|file| Formalism::of_path(file) == Some(Formalism::Patr));
        let after_grammar = after_grammar.map_or(files.len(), |position| position + 1);
        files.splice(after_grammar..after_grammar, lexicon);
        let CommonOptions { dialect, encoding, .. } = *common;
        let (port, limits) = (port.unwrap_or(0), common.limits());
        let server =
            Server::new(Settings { files, port, dialect, encoding, limits, start, tokenize, ignore_case })?;
        writeln!(console::output(), "{}", server.address())?;
        console::output().flush()?;
        console::say("The workbench is at that address. Ctrl-C stops it.");
        if !no_open {
            open_browser(server.invitation()?);
        }
        server.run().map(|()| Status::Yes)
    }
}

/// Starts `$BROWSER`, or else the system's own, and says so if that fails.
#[expect(
    clippy::disallowed_methods,
    reason = "the browser is started without a shell, so its address is never quoted"
)]
fn open_browser(address: String) {
    let usual = match std::env::consts::OS {
        "macos" => "open",
        "windows" => "explorer",
        _ => "xdg-open",
    };
    let mut command =
        Command::new(console::variable("BROWSER").filter(|name| !name.is_empty()).unwrap_or(usual.into()));
    command.arg(address).stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null());
    let advise = || console::say("No browser could be started: open the address in one.");
    let started = threads::spawn(move || {
        // Explorer reports a failure even when it has opened the page.
        if !command.status().is_ok_and(|status| status.success() || cfg!(windows)) {
            advise();
        }
    });
    if started.is_err() {
        advise();
    }
}
