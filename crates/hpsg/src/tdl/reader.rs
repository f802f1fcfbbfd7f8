//! Reads TDL files with the files that they include, and goes on after an error so as to report them all.

use cil_syntax::{Diagnostic, Source, Span};

use super::scanner::Scanner;
use super::statements::{Statement, statement};
use super::{Definitions, Position, Status, Vocabulary};
use crate::files::{FileId, Files};

/// A file may be included again, but not so often that reading takes for ever.
const MOST_INCLUSIONS: usize = 10_000;
const DEEPEST_INCLUSION: usize = 100;
const MOST_ERRORS: usize = 200;

pub struct Reader<'a, 'b> {
    files: &'b mut Files<'a>,
    read: &'b mut Definitions,
    /// The files that are being read, the outermost first.
    open: Vec<FileId>,
    inclusions: usize,
}

impl<'a, 'b> Reader<'a, 'b> {
    pub fn new(files: &'b mut Files<'a>, read: &'b mut Definitions) -> Self {
        Self { files, read, open: Vec::new(), inclusions: 0 }
    }

    /// Reads a file whose definitions, outside any block, have this status.
    pub fn file(&mut self, file: FileId, status: Status) {
        let source = self.files.source(file).clone();
        let mut scanner = Scanner::new(&source, file);
        let mut blocks: Vec<(Status, Span)> = Vec::new();
        self.open.push(file);
        while self.read.diagnostics.len() < MOST_ERRORS {
            if let Err(error) = scanner.skip() {
                self.read.diagnostics.push(error);
            }
            if scanner.rest().is_empty() {
                break;
            }
            let (start, status) = (scanner.offset, blocks.last().map_or(status, |block| block.0));
            let statement = statement(&mut scanner, &mut self.read.vocabulary, status);
            let span = Span::new(start, scanner.offset);
            match statement {
                Ok(Statement::Definition(definition)) => self.read.definitions.push(definition),
                Ok(Statement::Letters(name, letters)) => _ = self.read.letters.insert(name, letters),
                Ok(Statement::Begin(status)) => blocks.push((status, span)),
                Ok(Statement::End(is_of_types)) => {
                    if blocks.pop().is_none_or(|block| (block.0 == Status::Type) != is_of_types) {
                        let error = Diagnostic::error("no `:begin` of this kind is open");
                        self.read.diagnostics.push(error.at(&source, span));
                    }
                }
                Ok(Statement::Include(name)) => self.include(file, &name, span, status),
                Err(error) => {
                    self.read.diagnostics.push(error);
                    scanner.recover(start);
                }
            }
        }
        for (_, span) in blocks {
            self.read.diagnostics.push(Diagnostic::warning("this block has no `:end`").at(&source, span));
        }
        self.open.pop();
    }

    /// Reads the file that `from` names at `span`. The name may lack its `.tdl`.
    fn include(&mut self, from: FileId, name: &str, span: Span, status: Status) {
        let with_extension = format!("{name}.tdl");
        let is_whole =
            name.ends_with(".tdl") || !self.files.has(from, &with_extension) && self.files.has(from, name);
        self.inclusions += 1;
        let error = match self.files.read(from, if is_whole { name } else { &with_extension }) {
            Ok(file) if self.open.contains(&file) => {
                let names = self.open.iter().skip_while(|&&open| open != file).chain([&file]);
                let names: Vec<&str> = names.map(|&file| self.files.source(file).name()).collect();
                Diagnostic::error(format!("a file includes itself: {}", names.join(" includes ")))
            }
            Ok(_) if self.inclusions > MOST_INCLUSIONS || self.open.len() > DEEPEST_INCLUSION => {
                Diagnostic::error("files are included too often, or too deeply")
            }
            Ok(file) => return self.file(file, status),
            Err(error) => error,
        };
        self.read.diagnostics.push(error.at(self.files.source(from), span));
    }
}

/// The statements in which some positions lie, each with where it begins.
pub fn definitions_at(sources: &[Source], positions: &[Position]) -> Vec<(Position, String)> {
    let mut found: Vec<(Position, String)> = Vec::new();
    for wanted in positions {
        let holds = |(start, text): &(Position, String)| {
            start.file == wanted.file
                && (start.offset..start.offset + text.len() as u32).contains(&wanted.offset)
        };
        let Some(source) = sources.get(wanted.file as usize).filter(|_| !found.iter().any(holds)) else {
            continue;
        };
        let mut scanner = Scanner::new(source, wanted.file);
        while scanner.skip().is_ok() && scanner.offset <= wanted.offset as usize {
            let start = scanner.position();
            if statement(&mut scanner, &mut Vocabulary::default(), Status::Type).is_err() {
                break;
            } else if scanner.offset > wanted.offset as usize {
                found.push((start, source.text()[start.offset as usize..scanner.offset].to_owned()));
            }
        }
    }
    found
}
