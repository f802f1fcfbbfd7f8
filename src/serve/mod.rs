//! The server of the workbench, which `cil serve` starts. The page that it serves is in `web/page/`.
//!
//! The page holds the texts that are being edited. It sends them to be loaded, gets the number of a *workspace*,
//! and names that number in each question, such as "parse this sentence". Every request is a POST of JSON, runs on
//! a thread of its own, and is cancelled when the page gives it up.
//!
//! | module | job |
//! |---|---|
//! | `http`, `guard`, `page` | take connections, refuse strangers, hand out the page |
//! | `routes` | run one request within its limits |
//! | `projects`, `parts`, `gallery`, `disk` | say what is open, and read and save it |
//! | `workspace`, `store`, `program`, `output` | load texts, keep them loaded, and run programs |
//! | `problems`, `colours`, `notation` | tell the page about a text: its faults, its tokens, its notation |
//! | `parse`, `chart`, `suite`, `unify`, `query`, `sorts`, `hierarchy` | answer the views |
//! | `pictures` | send matrices to the page, and export pictures |

mod chart;
mod colours;
mod complete;
mod disk;
mod gallery;
mod generate;
mod guard;
mod hierarchy;
mod http;
mod notation;
mod output;
mod page;
mod parse;
mod parts;
mod pictures;
mod problems;
mod program;
mod projects;
mod query;
mod routes;
mod sorts;
mod store;
mod suite;
mod unify;
mod workspace;

use std::io;
use std::net::{Ipv4Addr, TcpListener};
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use crate::{Diagnostic, Dialect, Encoding, Limits, Result};
use disk::Disk;
use guard::Guard;
use projects::Project;
use store::Workspaces;
use workspace::ParseOptions;

/// What a request may take, unless the command line says otherwise.
const USUAL_TIME: Duration = Duration::from_secs(30);

/// What the command line asks for.
pub struct Settings {
    /// Without any, the page opens on the gallery.
    pub files: Vec<PathBuf>,
    /// Zero for any free port.
    pub port: u16,
    pub dialect: Option<Dialect>,
    pub encoding: Option<Encoding>,
    pub limits: Limits,
    pub start: Option<String>,
    pub tokenize: bool,
    pub ignore_case: bool,
}

/// What all requests share.
struct Workbench {
    guard: Guard,
    projects: Vec<Project>,
    disk: Disk,
    workspaces: Workspaces,
    dialect: Option<Dialect>,
    limits: Limits,
}

/// A server that has its port, and answers once it is [`run`](Self::run).
pub struct Server {
    listener: TcpListener,
    origin: String,
    workbench: Workbench,
}

impl Server {
    /// Checks that the files can be read, and listens on the loopback address.
    #[expect(clippy::disallowed_methods, reason = "no program runs here, and a host has no sockets")]
    pub fn new(settings: Settings) -> Result<Self> {
        let Settings { files, port, dialect, encoding, mut limits, start, tokenize, ignore_case } = settings;
        let mut disk = Disk::new(cil_host::System::shared(), encoding);
        let reading = ParseOptions { start: start.unwrap_or_default(), tokenize, ignore_case };
        let projects = if files.is_empty() {
            gallery::projects()
        } else {
            projects::open(&files, dialect.is_some(), &reading, &mut disk)?
        };
        let refusal = |error: io::Error| {
            Diagnostic::error(format!("cannot listen on port {port}: {}", error.kind()))
                .with_help("without --port, a free one is chosen")
        };
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port)).map_err(refusal)?;
        let origin = format!("http://{}", listener.local_addr().map_err(refusal)?);
        limits.time.get_or_insert(USUAL_TIME);
        let workbench = Workbench {
            guard: Guard::new()?,
            projects,
            disk,
            workspaces: Workspaces::default(),
            dialect,
            limits,
        };
        Ok(Self { listener, origin, workbench })
    }

    /// The address of the page, with its secret.
    pub fn address(&self) -> String {
        format!("{}{}", self.origin, self.workbench.guard.home())
    }

    /// An address that leads to the page once. Unlike the secret, it may stand in a list of processes.
    pub fn invitation(&self) -> Result<String> {
        Ok(format!("{}{}", self.origin, self.workbench.guard.invite()?))
    }

    /// Answers requests until the process is ended.
    pub fn run(self) -> Result<()> {
        let failure = |error| Diagnostic::error(format!("cannot run the server: {error}")).into();
        http::serve(self.listener, Arc::new(self.workbench)).map_err(failure)
    }
}

/// Locks what stays sound if a holder panics.
fn lock<T>(mutex: &std::sync::Mutex<T>) -> std::sync::MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(std::sync::PoisonError::into_inner)
}
