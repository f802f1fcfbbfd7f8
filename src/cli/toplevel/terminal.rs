//! The top level when its input is a keyboard: line editing, a history that is kept between runs, and single
//! keys that ask for more answers.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use ::console::{Key, Term};
use cil_host::{Host, System};
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config, Editor};

use super::completion::Completion;
use super::{Choice, Input, InputEvent, SharedProgram};
use crate::cli::console;
use crate::{Diagnostic, Error, Result};

const HISTORY_LENGTH: usize = 2000;

pub(super) struct Terminal {
    editor: Editor<Completion, FileHistory>,
    history: Option<PathBuf>,
    program: SharedProgram,
}

impl Terminal {
    pub fn new(program: SharedProgram) -> Result<Self> {
        let config = Config::builder().completion_type(CompletionType::List).max_history_size(HISTORY_LENGTH);
        let mut editor = Editor::with_config(config.map_err(unusable)?.build()).map_err(unusable)?;
        editor.set_helper(Some(Completion::new(program.clone())));
        let history = history_file();
        if let Some(path) = &history {
            // A first session has no history, and one without a home keeps none.
            create_folders_above(path);
            let _ = editor.load_history(path);
        }
        Ok(Self { editor, history, program })
    }
}

fn create_folders_above(file: &Path) {
    let folders: Vec<&Path> =
        file.ancestors().skip(1).take_while(|folder| !System.is_folder(folder)).collect();
    folders.into_iter().rev().for_each(|folder| _ = System.create_folder(folder));
}

fn unusable(error: ReadlineError) -> Error {
    Diagnostic::error(format!("cannot use the terminal: {error}")).into()
}

/// `CIL_HISTORY`, which may be empty to keep no history, or else a file in the user's state folder.
fn history_file() -> Option<PathBuf> {
    let path = |name| console::variable(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    if console::variable("CIL_HISTORY").is_some() {
        return path("CIL_HISTORY");
    }
    let folder = path("XDG_STATE_HOME").or_else(|| path("LOCALAPPDATA"));
    Some(folder.or_else(|| Some(path("HOME")?.join(".local/state")))?.join("cil/history"))
}

impl Input for Terminal {
    fn line(&mut self, is_continued: bool) -> Result<InputEvent> {
        let mode = self.program.borrow().debug_mode().map_or(String::new(), |mode| format!("[{mode}] "));
        match self.editor.readline(&(mode + if is_continued { "|  " } else { "?- " })) {
            Ok(line) => Ok(InputEvent::Line(line)),
            Err(ReadlineError::Interrupted) => Ok(InputEvent::Interrupt),
            Err(ReadlineError::Eof) => Ok(InputEvent::End),
            Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                console::report(&Diagnostic::error("the terminal sent text that is not UTF-8"));
                Ok(InputEvent::Interrupt)
            }
            Err(error) => Err(unusable(error)),
        }
    }

    fn choice(&mut self) -> Result<Choice> {
        let terminal = [Term::stdout(), Term::stderr()].into_iter().find(Term::is_term);
        loop {
            match terminal.as_ref().and_then(|terminal| terminal.read_key_raw().ok()) {
                Some(Key::Char(';' | ' ' | 'n') | Key::Tab) => return Ok(Choice::Next),
                Some(Key::Char('a')) => return Ok(Choice::All),
                Some(Key::Char('.' | 'q' | '\x04') | Key::Enter | Key::Escape | Key::CtrlC) | None => {
                    return Ok(Choice::Stop);
                }
                Some(_) => {
                    console::say("\n; or space: the next answer    a: all answers    Enter or .: stop")
                }
            }
        }
    }

    fn remember(&mut self, query: &str) {
        if let (Ok(true), Some(path)) = (self.editor.add_history_entry(query), &self.history) {
            let _ = self.editor.append_history(path);
        }
    }
}

/// The terminal as a query reads it, which gives up when the flag is set.
pub(super) struct Keyboard(pub Arc<AtomicBool>);

impl io::Read for Keyboard {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while !has_line() {
            if self.0.load(Ordering::Relaxed) {
                return Err(io::Error::other("interrupted"));
            }
        }
        console::input().read(buffer)
    }
}

/// Waits a moment for a line, since reading would go on through Ctrl-C.
#[cfg(unix)]
#[expect(clippy::disallowed_methods, reason = "waiting needs the descriptor of the standard input")]
fn has_line() -> bool {
    use std::os::fd::AsFd;

    use nix::poll::{PollFd, PollFlags, poll};

    let (input, milliseconds) = (io::stdin(), 100u8);
    !matches!(
        poll(&mut [PollFd::new(input.as_fd(), PollFlags::POLLIN)], milliseconds),
        Ok(0) | Err(nix::Error::EINTR)
    )
}

#[cfg(not(unix))]
fn has_line() -> bool {
    true
}
