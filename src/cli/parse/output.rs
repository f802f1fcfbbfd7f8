//! Writes the results of `cil parse` as its threads send them, and shows a progress bar for a file. Pictures
//! are gathered, since all of them together make one LaTeX or SVG document.

use std::io::Write;
use std::path::Path;

use cil_host::{Host, System};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::Format;
use crate::cli::quantities::counted;
use crate::cli::{Status, console};
use crate::{Error, Result, Svg, latex_document};

pub(super) enum Event {
    /// For standard output.
    Text(String),
    /// A line for standard error.
    Remark(String),
    Latex(String),
    Svg(Svg),
    /// A sentence of so many bytes is done.
    Done(Status, usize),
    Failed(Error),
}

pub(super) struct Output {
    status: Status,
    sentences: u64,
    progress: Option<ProgressBar>,
    figures: Vec<String>,
    pictures: Vec<Svg>,
}

impl Output {
    pub fn new(file: Option<&Path>) -> Self {
        let is_typed = |path: &&Path| path.as_os_str() == "-" && console::input_is_terminal();
        let progress =
            file.filter(|path| console::messages_go_to_terminal() && !is_typed(path)).map(progress_bar);
        Self { status: Status::Yes, sentences: 0, progress, figures: Vec::new(), pictures: Vec::new() }
    }

    pub fn write(&mut self, events: Vec<Event>) -> Result<()> {
        let (mut text, mut bytes) = (String::new(), 0);
        for event in events {
            match event {
                Event::Text(more) => text += &more,
                Event::Remark(remark) => {
                    self.print(&std::mem::take(&mut text))?;
                    self.clear_of_progress(|| console::say(&remark));
                }
                Event::Latex(figure) => self.figures.push(figure),
                Event::Svg(picture) => self.pictures.push(picture),
                Event::Done(status, length) => {
                    self.status = self.status.max(status);
                    self.sentences += 1;
                    bytes += length as u64 + 1;
                }
                Event::Failed(error) => return self.print(&text).and(Err(error)),
            }
        }
        if let Some(progress) = &self.progress {
            progress.set_message(counted(self.sentences, "sentence"));
            progress.inc(bytes);
        }
        self.print(&text)
    }

    /// Prints the pictures, which make one file together.
    pub fn finish(mut self, format: Format) -> Result<Status> {
        self.progress = None;
        if format == Format::Latex && !self.figures.is_empty() {
            self.print(&(latex_document(&self.figures) + "\n"))?;
        } else if !self.pictures.is_empty() {
            let picture = Svg::stack(std::mem::take(&mut self.pictures));
            self.print(&format!("{picture}\n"))?;
        }
        Ok(self.status)
    }

    fn print(&self, text: &str) -> Result<()> {
        let print = || console::output().write_all(text.as_bytes());
        Ok(if self.progress.is_some() && console::output_is_terminal() {
            self.clear_of_progress(print)
        } else {
            print()
        }?)
    }

    fn clear_of_progress<R>(&self, print: impl FnOnce() -> R) -> R {
        match &self.progress {
            Some(progress) => progress.suspend(print),
            None => print(),
        }
    }
}

/// A bar for a file, and a counter for a pipe.
fn progress_bar(path: &Path) -> ProgressBar {
    let (bar, template) = match System.metadata(path) {
        Ok(facts) if facts.is_file() => {
            (ProgressBar::new(facts.len), "{bar:30} {percent}%, {msg}, {eta} left")
        }
        _ => (ProgressBar::new_spinner(), "{spinner} {msg} in {elapsed}"),
    };
    let style = ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
    bar.with_style(style).with_finish(ProgressFinish::AndClear)
}
