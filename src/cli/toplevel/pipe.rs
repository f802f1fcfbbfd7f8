//! Queries from a pipe or a file, written as they would be typed.

use std::io::{self, BufRead, Read};

use super::{Choice, Input, Typed};
use crate::{Result, Source};

/// Takes a line at a time from standard input, so that a query can read the lines after it.
#[derive(Default)]
pub(super) struct Pipe {
    /// What was read in search of a `;`, and is not one.
    ahead: Option<String>,
}

impl Pipe {
    fn read(&mut self) -> Result<Option<String>> {
        if let Some(line) = self.ahead.take() {
            return Ok(Some(line));
        }
        let mut bytes = Vec::new();
        let length = io::stdin().lock().read_until(b'\n', &mut bytes)?;
        let line = Source::from_bytes("standard input", bytes, None)?;
        Ok((length > 0).then(|| line.text().trim_end_matches('\n').to_owned()))
    }
}

impl Input for Pipe {
    fn line(&mut self, is_continued: bool) -> Result<Typed> {
        Ok(match self.read()? {
            None => Typed::End,
            // More answers were asked for than there were.
            Some(line) if !is_continued && line.chars().all(|c| c == ';' || c.is_whitespace()) => {
                Typed::Line(String::new())
            }
            Some(line) => Typed::Line(line),
        })
    }

    fn choice(&mut self) -> Result<Choice> {
        let Some(line) = self.read()? else { return Ok(Choice::Stop) };
        if let Some(rest) = line.trim().strip_prefix(';') {
            self.ahead = (!rest.is_empty()).then(|| rest.to_owned());
            return Ok(Choice::Next);
        }
        match line.trim() {
            "a" => return Ok(Choice::All),
            "" | "." => {}
            _ => self.ahead = Some(line),
        }
        Ok(Choice::Stop)
    }
}

/// Standard input for the program, which takes no more lines than it needs, as the rest are queries.
pub(super) struct LineByLine;

impl Read for LineByLine {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut input = io::stdin().lock();
        let length = input
            .fill_buf()?
            .split_inclusive(|&byte| byte == b'\n')
            .next()
            .unwrap_or_default()
            .read(buffer)?;
        input.consume(length);
        Ok(length)
    }
}
