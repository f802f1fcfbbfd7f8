//! Collects what a program prints, for the page to show.
//!
//! The page gets the output with each answer. While it waits for an answer it also asks what has been printed so
//! far, so a goal that never ends is still seen at work. It names that search by a *ticket* of its own making, and
//! so never gets the output of another.

use std::io::{self, Write};
use std::mem;
use std::sync::{Arc, Mutex};

use super::lock;

/// The most bytes of output that are kept for one answer.
const MOST_OUTPUT: usize = 100_000;

/// A writer whose clones share their text.
#[derive(Clone, Default)]
pub struct Output(Arc<Mutex<Printed>>);

#[derive(Default)]
struct Printed {
    bytes: Vec<u8>,
    /// The search that is printing, or that was stopped before its output was taken.
    ticket: Option<String>,
}

impl Output {
    /// Begins the output of a search. What directives have printed stays, and what a stopped search has printed goes.
    pub fn begin(&self, ticket: String) {
        let mut printed = lock(&self.0);
        if printed.ticket.replace(ticket).is_some() {
            printed.bytes.clear();
        }
    }

    /// What the search with this ticket has printed until now.
    pub fn so_far(&self, ticket: &str) -> String {
        let printed = lock(&self.0);
        if printed.ticket.as_deref() == Some(ticket) { text(&printed.bytes) } else { String::new() }
    }

    /// Ends the output of a search, and gives it.
    pub fn take(&self) -> String {
        text(&mem::take(&mut *lock(&self.0)).bytes)
    }

    pub fn clear(&self) {
        lock(&self.0).bytes.clear();
    }

    pub fn say(&self, message: &impl std::fmt::Display) {
        let _ = writeln!(self.clone(), "{message}");
    }
}

fn text(bytes: &[u8]) -> String {
    let rest = if bytes.len() == MOST_OUTPUT { "\n… the rest of the output is left out" } else { "" };
    cil_syntax::printable(&String::from_utf8_lossy(bytes)).into_owned() + rest
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let kept = &mut lock(&self.0).bytes;
        let room = MOST_OUTPUT - kept.len();
        kept.extend(&bytes[..bytes.len().min(room)]);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
