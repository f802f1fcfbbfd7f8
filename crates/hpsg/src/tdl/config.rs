//! Reads ACE's configuration file, which names the files of a grammar and says where things are in its signs.
//!
//! It looks like TDL, but a value is a list of words, which may have dots in them: `quickcheck-code := qc.tdl.`

use cil_syntax::{Diagnostic, Severity, Source, Span};
use rustc_hash::FxHashMap;

use super::scanner::{Result, Scanner, begins_statement};
use super::statements::{Statement, directive};
use super::{Status, lowercase};
use crate::files::{FileId, Files};

/// A word of a setting's value, and where it is written.
#[derive(Clone, Debug)]
pub struct Setting {
    pub text: String,
    pub file: FileId,
    pub span: Span,
}

#[derive(Debug, Default)]
pub struct Config {
    settings: FxHashMap<String, Vec<Setting>>,
    /// The TDL files that the configuration includes between `:begin` and `:end`.
    pub includes: Vec<(Setting, Status)>,
    pub diagnostics: Vec<Diagnostic>,
    files_read: Vec<FileId>,
}

impl Config {
    /// Whether a `.tdl` file is a configuration, and not itself a grammar.
    pub fn is_one(files: &mut Files, file: FileId) -> bool {
        let text = files.source(file).text();
        let sets =
            |key: &str| text.lines().any(|line| line.trim_start().starts_with(key) && begins_statement(line));
        if sets("grammar-top") {
            return true;
        }
        // It may leave all that to a file that it includes, but it has no structures.
        let is_plain =
            !text.lines().any(|line| line.split(';').next().is_some_and(|code| code.contains(['[', '&'])));
        is_plain && Self::read(files, file).has("grammar-top")
    }

    pub fn read(files: &mut Files, file: FileId) -> Config {
        let mut config = Config::default();
        config.file(files, file);
        config
    }

    fn file(&mut self, files: &mut Files, file: FileId) {
        let source = files.source(file).clone();
        let (mut scanner, mut block) = (Scanner::new(&source, file), None);
        self.files_read.push(file);
        while scanner.skip().map_err(|error| self.diagnostics.push(error)).is_ok()
            && !scanner.rest().is_empty()
        {
            let start = scanner.offset;
            if let Err(error) = self.statement(&mut scanner, files, (&source, file), &mut block) {
                self.diagnostics.push(error);
                scanner.recover(start);
            }
        }
    }

    fn statement(
        &mut self,
        scanner: &mut Scanner,
        files: &mut Files,
        (source, file): (&Source, FileId),
        block: &mut Option<Status>,
    ) -> Result<()> {
        let start = scanner.offset;
        // These two only say that the lines between them are settings.
        if (scanner.take_keyword(":begin")? || scanner.take_keyword(":end")?)
            && scanner.take_keyword(":config")?
        {
            return scanner.expect(".", "`.`");
        }
        scanner.offset = start;
        let Some(directive) = directive(scanner)? else { return self.setting(scanner, file) };
        scanner.expect(".", "`.`")?;
        let span = Span::new(start, scanner.offset);
        match (directive, *block) {
            (Statement::Begin(status), _) => *block = Some(status),
            (Statement::Include(text), Some(status)) => {
                self.includes.push((Setting { text, file, span }, status))
            }
            (Statement::Include(name), None) => {
                let name = if files.has(file, &name) { name } else { format!("{name}.tdl") };
                let included = files.read(file, &name).map_err(|error| error.at(source, span))?;
                if self.files_read.contains(&included) || self.files_read.len() > 100 {
                    return Err(Diagnostic::error("this file is included a second time").at(source, span));
                }
                self.file(files, included);
            }
            _ => *block = None,
        }
        Ok(())
    }

    fn setting(&mut self, scanner: &mut Scanner, file: FileId) -> Result<()> {
        let name = scanner.name("the name of a setting")?;
        let (key, first) = (lowercase(name).into_owned(), scanner.offset - name.len());
        scanner.expect(":=", "`:=`")?;
        let mut words = Vec::new();
        loop {
            scanner.skip()?;
            let (start, rest) = (scanner.offset, scanner.rest());
            let is_path = rest.starts_with("./") || rest.starts_with("../");
            if !is_path && scanner.take(".")? {
                break;
            }
            if rest.is_empty() {
                let slip = format!("the last setting, `{key}`, has no final `.`, and is left out");
                let slip = scanner.error_at(first, slip);
                self.diagnostics.push(Diagnostic { severity: Severity::Warning, ..slip });
                return Ok(());
            } else if begins_statement(rest) {
                return Err(scanner.error(format!("the setting `{key}` before this has no final `.`")));
            }
            let text = if rest.starts_with('"') {
                scanner.string("a value")?
            } else {
                let word = &rest[..rest.find(|c: char| c.is_whitespace() || c == ';').unwrap_or(rest.len())];
                let word = word.strip_suffix('.').unwrap_or(word);
                scanner.offset += word.len();
                word.to_owned()
            };
            words.push(Setting { text, file, span: Span::new(start, scanner.offset) });
        }
        self.settings.insert(key, words);
        Ok(())
    }

    pub fn has(&self, key: &str) -> bool {
        self.settings.contains_key(key)
    }

    /// The words of a setting; none if it is absent.
    pub fn words(&self, key: &str) -> &[Setting] {
        self.settings.get(key).map_or(&[], Vec::as_slice)
    }

    pub fn word(&self, key: &str) -> Option<&Setting> {
        self.words(key).first()
    }

    /// Whether a switch is on, if it is set at all.
    pub fn switch(&self, key: &str) -> Option<bool> {
        self.word(key).map(|word| matches!(&*lowercase(&word.text), "yes" | "true" | "enabled" | "on" | "1"))
    }
}
