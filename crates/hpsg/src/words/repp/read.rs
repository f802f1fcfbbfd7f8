//! Reads the files of REPP, a line at a time.

use cil_syntax::Diagnostic;
use rustc_hash::FxHashMap;

use super::{Action, Piece, Repp, Rule};
use crate::files::{FileId, Files};
use crate::words::pattern::Pattern;

impl Repp {
    /// Reads the main file, and the enabled modules that it calls.
    pub fn read(files: &mut Files, main: FileId, modules: &[FileId], errors: &mut Vec<Diagnostic>) -> Repp {
        let mut reader = Reader { files, modules, errors, repp: Repp::default(), read: FxHashMap::default() };
        reader.module(main, 0);
        reader.repp
    }
}

struct Reader<'a, 'b> {
    files: &'b mut Files<'a>,
    modules: &'b [FileId],
    errors: &'b mut Vec<Diagnostic>,
    repp: Repp,
    /// The group of each module that has been read.
    read: FxHashMap<FileId, usize>,
}

/// The groups of one module.
#[derive(Default)]
struct Scope {
    /// Those that are being defined, the module's own first.
    open: Vec<usize>,
    /// By name, each with the error to give if it is called and never defined.
    named: FxHashMap<String, (usize, Option<Diagnostic>)>,
}

impl Reader<'_, '_> {
    fn new_group(&mut self) -> usize {
        self.repp.groups.push(Vec::new());
        self.repp.groups.len() - 1
    }

    fn module(&mut self, file: FileId, depth: usize) -> usize {
        if let Some(&group) = self.read.get(&file) {
            return group;
        }
        let mut scope = Scope { open: vec![self.new_group()], ..Scope::default() };
        self.read.insert(file, scope.open[0]);
        self.lines(file, &mut scope, depth);
        let mut undefined: Vec<_> = scope.named.into_values().collect();
        undefined.sort_by_key(|group| group.0);
        self.errors.extend(undefined.into_iter().filter_map(|group| group.1));
        scope.open[0]
    }

    fn lines(&mut self, file: FileId, scope: &mut Scope, depth: usize) {
        let source = self.files.source(file).clone();
        for (number, line) in (1..).zip(source.text().lines()) {
            let at = |error: Diagnostic| error.at(&source, source.line_span(number));
            match self.line(line, file, scope, depth, &at) {
                Ok(Some(action)) => {
                    let place = format!("{}:{number}", source.name());
                    self.repp.groups[scope.open[scope.open.len() - 1]].push(Rule { action, place });
                }
                Ok(None) => {}
                Err(error) => self.errors.push(at(error)),
            }
        }
    }

    fn line(
        &mut self,
        line: &str,
        file: FileId,
        scope: &mut Scope,
        depth: usize,
        at: &dyn Fn(Diagnostic) -> Diagnostic,
    ) -> Result<Option<Action>, Diagnostic> {
        let pattern = |text| {
            Pattern::new(text)
                .map_err(|why| Diagnostic::error(format!("this is not a regular expression: {why}")))
        };
        let Some(mark) = line.chars().next().filter(|_| !line.trim().is_empty()) else { return Ok(None) };
        let (rest, name) = (&line[mark.len_utf8()..], line[mark.len_utf8()..].trim());
        match mark {
            ';' | '@' => {}
            ':' if depth == 0 || self.repp.separator.is_none() => {
                self.repp.separator = Some(pattern(rest)?);
            }
            ':' => {}
            '=' => return Ok(Some(Action::Mask(pattern(rest)?))),
            '!' => {
                let no_tab = || Diagnostic::error("a tab must stand between the pattern and its replacement");
                let (left, right) = rest.split_once('\t').ok_or_else(no_tab)?;
                let (pattern, pieces) = (pattern(left)?, replacement(right.trim_start_matches('\t')));
                if let Some(Piece::Group(n)) = pieces
                    .iter()
                    .find(|piece| matches!(piece, Piece::Group(n) if *n >= pattern.group_count()))
                {
                    self.errors.push(at(Diagnostic::warning(format!("the pattern has no group {n}"))));
                }
                return Ok(Some(Action::Replace(pattern, pieces)));
            }
            '#' if name.is_empty() && scope.open.len() == 1 => {
                return Err(Diagnostic::error("no group is open"));
            }
            '#' if name.is_empty() => _ = scope.open.pop(),
            '#' => {
                let group = scope.named.entry(name.to_owned()).or_insert_with(|| (self.new_group(), None));
                group.1 = None;
                scope.open.push(group.0);
            }
            '>' if name.bytes().all(|byte| byte.is_ascii_digit()) => {
                let undefined = || Some(at(Diagnostic::error(format!("there is no group {name}"))));
                let group =
                    scope.named.entry(name.to_owned()).or_insert_with(|| (self.new_group(), undefined()));
                return Ok(Some(Action::Repeat(group.0)));
            }
            '<' | '>' if depth >= 8 => {
                return Err(Diagnostic::error("REPP files include each other too deeply"));
            }
            '>' => {
                let stem = |file| std::path::Path::new(self.files.source(file).name()).file_stem();
                let module =
                    self.modules.iter().copied().find(|&file| stem(file).is_some_and(|stem| stem == name));
                return Ok(module.map(|module| Action::Module(self.module(module, depth + 1))));
            }
            '<' => {
                let included = self.files.read(file, name)?;
                self.lines(included, scope, depth + 1);
            }
            _ if line.trim_start().starts_with(';') => {}
            _ => return Err(Diagnostic::error("a line of REPP begins with one of `! = : # > < @ ;`")),
        }
        Ok(None)
    }
}

/// `a\1b` as text and groups.
fn replacement(text: &str) -> Vec<Piece> {
    let (mut pieces, mut characters) = (Vec::new(), text.chars().peekable());
    while let Some(mut c) = characters.next() {
        if c == '\\' {
            if let Some(digit) = characters.next_if(char::is_ascii_digit) {
                pieces.push(Piece::Group(digit as usize - '0' as usize));
                continue;
            }
            c = characters.next_if_eq(&'\\').unwrap_or(c);
        }
        match pieces.last_mut() {
            Some(Piece::Text(text)) => text.push(c),
            _ => pieces.push(Piece::Text(c.into())),
        }
    }
    pieces
}
