//! `cil generate --from` prints the sentences of each meaning in a file.
//!
//! A meaning takes one line, or as many as it takes to close its brackets. A blank line parts the sentences of one
//! meaning from those of the next.

use std::io::Write;
use std::path::Path;

use super::{Status, console};
use crate::{
    Diagnostic, Encoding, Grammar, Limits, Line, Lines, Meaning, Realisation, Result, Source, Span, escape,
};

/// What is asked for each meaning.
pub(super) struct Realising<'a> {
    pub grammar: &'a Grammar,
    pub limits: Limits,
    pub path: Option<Vec<String>>,
    /// The most sentences, if the user has said; and the most otherwise.
    pub limit: Option<usize>,
    pub usual_limit: usize,
    pub max_length: Option<usize>,
    pub why: bool,
}

impl Realising<'_> {
    /// The status is that of the meaning which fared worst.
    pub fn file(&self, path: &Path, encoding: Option<Encoding>) -> Result<Status> {
        let (name, lines) = if path.as_os_str() == "-" {
            ("standard input".to_owned(), Lines::new("standard input", console::input(), encoding))
        } else {
            (path.display().to_string(), Lines::open(path, encoding)?)
        };
        let (mut lines, mut status) = (lines.with_blank_lines(), None);
        while let Some((number, text)) = next_meaning(&mut lines)? {
            if status.is_some() {
                writeln!(console::output())?;
            }
            status = status.max(Some(self.meaning(&name, number, &text)?));
        }
        Ok(status.unwrap_or_else(|| {
            console::report(&Diagnostic::note(format!("{name} has no meanings")));
            Status::No
        }))
    }

    fn meaning(&self, file: &str, line: usize, text: &str) -> Result<Status> {
        let meaning = self.path.iter().fold(Meaning::from_text(text), Meaning::at);
        let mut sentences = match self.grammar.realise(&meaning, &self.limits) {
            Ok(sentences) => sentences,
            // Such a fault is not that of one meaning.
            Err(error) if error.labels.is_empty() => return Err(error.into()),
            Err(error) => {
                console::report(&moved(error, file, line));
                return Ok(Status::Error);
            }
        };
        let (place, mut count) = (format!("line {line}: "), 0);
        let over_limit = |exceeded| {
            console::report(&console::over_limit(&place, &exceeded));
            Ok(Status::Error)
        };
        let is_short =
            |sentence: &Realisation| self.max_length.is_none_or(|most| sentence.words.len() <= most);
        while self.limit.is_none_or(|limit| count < limit) {
            match sentences.next() {
                None => break,
                Some(Err(exceeded)) => return over_limit(exceeded),
                // Only a typed grammar may give a shorter sentence after a longer one.
                Some(Ok(sentence)) if !is_short(&sentence) && self.grammar.forms().is_empty() => break,
                Some(Ok(sentence)) if !is_short(&sentence) => {}
                Some(Ok(_)) if self.limit.is_none() && count == self.usual_limit => {
                    console::report(&super::generate::stopped_after(count));
                    break;
                }
                Some(Ok(sentence)) => {
                    writeln!(console::output(), "{}", escape::visible(&sentence.to_string()))?;
                    count += 1;
                }
            }
        }
        sentences.notes().iter().for_each(console::report);
        if count > 0 || self.limit == Some(0) {
            return Ok(Status::Yes);
        }
        let within = self.max_length.map(|most| format!(" of at most {most} words")).unwrap_or_default();
        let note = Diagnostic::note(format!("{place}no sentence{within} has this meaning"));
        if !self.why {
            console::report(&note.with_help("--why looks for the reason"));
            return Ok(Status::No);
        }
        console::report(&note);
        match sentences.why() {
            Ok(reasons) => reasons.into_iter().for_each(|reason| console::report(&moved(reason, file, line))),
            Err(exceeded) => return over_limit(exceeded),
        }
        Ok(Status::No)
    }
}

/// The text of the next meaning, with the number of its first line. A blank line ends one whose brackets are open.
fn next_meaning(lines: &mut Lines) -> Result<Option<(usize, String)>> {
    let (mut meaning, mut open): (Option<(usize, String)>, isize) = (None, 0);
    for line in lines {
        let Line { number, text, note } = line?;
        note.iter().for_each(console::report);
        if text.trim().is_empty() || meaning.is_none() && text.starts_with('#') {
            if meaning.is_some() {
                break;
            }
            continue;
        }
        open += opened(&text);
        match &mut meaning {
            Some((_, earlier)) => *earlier += &format!("\n{text}"),
            None => meaning = Some((number, text)),
        }
        if open <= 0 {
            break;
        }
    }
    Ok(meaning)
}

/// How many more square brackets and braces a line opens than it closes, outside double quotes.
fn opened(line: &str) -> isize {
    let unquoted = line.replace("\\\"", "");
    let count = |signs: [char; 2]| {
        unquoted.split('"').step_by(2).map(|part| part.matches(signs).count()).sum::<usize>()
    };
    count(['[', '{']) as isize - count([']', '}']) as isize
}

/// A remark on the text of one meaning, with its places in the file that has the meaning at this line.
fn moved(mut error: Diagnostic, file: &str, line: usize) -> Diagnostic {
    let before = line.saturating_sub(1);
    for label in &mut error.labels {
        let range = label.span.range();
        label.source = Source::new(file, "\n".repeat(before) + label.source.text());
        label.span = Span::new(range.start + before, range.end + before);
    }
    error
}
