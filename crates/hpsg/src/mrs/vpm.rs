//! The variable property mapping, which turns a grammar's own types and paths into the names that an MRS shows.
//!
//! The first lines map the types of variables. Then each section, such as `PNG.PN : PERS NUM`, maps the values at some
//! paths to some properties, by its first line that matches. A type matches those below it, `*` any value, `!` no
//! value, and `[e]` no value on a variable of that type. A path without a section is dropped. A line with `>>` serves
//! only parsing, and one with `<<` only generation, which reads the mapping from right to left.

use std::borrow::Cow;

use cil_syntax::{Diagnostic, Source};
use cil_terms::Sort;
use cil_terms::typed::{Cursor, TypeSystem};
use serde::{Deserialize, Serialize};

use super::given::GivenVariable;
use super::{Name, Variable, Vocabulary};
use crate::tdl::lowercase;
use crate::types::{Path, Types};

#[derive(Serialize, Deserialize)]
pub struct Vpm {
    /// The first has the empty path and no name for its property: it maps the type of the variable itself.
    sections: Vec<Section>,
}

#[derive(Serialize, Deserialize)]
struct Section {
    /// A path that the grammar cannot have is missing.
    paths: Vec<Option<Path>>,
    properties: Vec<String>,
    lines: Vec<(Vec<Test>, Vec<String>)>,
    backward_lines: Vec<BackwardLine>,
}

#[derive(Serialize, Deserialize)]
struct BackwardLine {
    tests: Vec<String>,
    is_exact: bool,
    types: Vec<String>,
}

#[derive(Serialize, Deserialize)]
enum Test {
    Any,
    Absent,
    AbsentOn(u32),
    Below(u32),
    Equal(u32),
    /// It names something that is no type.
    Never,
}

impl Vpm {
    pub fn read(source: &Source, types: &Types, errors: &mut Vec<Diagnostic>) -> Vpm {
        let section =
            |paths, properties| Section { paths, properties, lines: vec![], backward_lines: vec![] };
        let mut sections = vec![section(vec![Some(Path::new())], vec![String::new()])];
        for (number, line) in (1..).zip(source.text().lines()) {
            let words: Vec<&str> = line.split(';').next().unwrap_or(line).split_whitespace().collect();
            let is_operator = |word: &&str| [":", "<>", ">>", "<<", "==", "=>", "<="].contains(word);
            let mut fail = |message: String| {
                errors.push(Diagnostic::error(message).at(source, source.line_span(number)))
            };
            let Some(at) = words.iter().position(is_operator) else {
                words.first().inspect(|_| {
                    fail("expected `PATH : PROPERTY`, or a line such as `sg <> singular`".to_owned())
                });
                continue;
            };
            let (left, operator) = (&words[..at], words[at]);
            let right: Vec<String> = words[at + 1..].iter().map(|&word| word.to_owned()).collect();
            let last = sections.len() - 1;
            let Section { paths, properties, lines, backward_lines } = &mut sections[last];
            if operator == ":" {
                let paths = left.iter().map(|path| types.path_named(path)).collect();
                sections.push(section(paths, right));
            } else if (left.len(), right.len()) != (paths.len(), properties.len()) {
                fail(format!(
                    "this section needs {} on the left and {} on the right",
                    paths.len(),
                    properties.len()
                ));
            } else {
                let is_exact = operator.contains('=');
                if ![">>", "=>"].contains(&operator) {
                    let types = left.iter().map(|word| lowercase(word).into_owned()).collect();
                    backward_lines.push(BackwardLine { tests: right.clone(), is_exact, types });
                }
                if !["<<", "<="].contains(&operator) {
                    lines.push((left.iter().map(|word| Test::new(word, is_exact, types)).collect(), right));
                }
            }
        }
        Vpm { sections }
    }

    pub fn apply<'a>(
        &'a self,
        variable: Cursor,
        types: &Types,
        name: impl Fn(Sort) -> Name<'a>,
    ) -> Variable<'a> {
        let mut mapped = Variable { kind: name(variable.sort()).text, properties: Vec::new() };
        let mut values = Vec::new();
        for section in &self.sections {
            let value = |at: usize| {
                let path = section.paths.get(at)?.as_ref()?;
                variable
                    .path(path, types)
                    .map(Cursor::sort)
                    .filter(|&sort| path.is_empty() || types.layout(sort) == 0)
            };
            values.clear();
            values.extend((0..section.paths.len()).map(value));
            let holds = |tests: &[Test]| {
                tests.iter().zip(&values).all(|(test, &value)| test.holds(value, variable.sort(), types))
            };
            let Some((_, results)) = section.lines.iter().find(|line| holds(&line.0)) else { continue };
            for (at, (property, result)) in section.properties.iter().zip(results).enumerate() {
                let result = match result.as_str() {
                    "*" => values.get(at).copied().flatten().map(&name),
                    text => {
                        (text != "!" && !text.starts_with('[')).then_some(Name { text, is_string: false })
                    }
                };
                match result {
                    Some(kind) if property.is_empty() => mapped.kind = kind.text,
                    _ => mapped
                        .properties
                        .extend(result.map(|value| (Cow::Borrowed(property.as_str()), value))),
                }
            }
        }
        mapped
    }

    /// The names of the types that a variable of an MRS has at some paths. Its own is at the empty path.
    pub fn reverse<'a>(&'a self, variable: &'a GivenVariable, names: Vocabulary) -> Vec<(Path, &'a str)> {
        let mut found = Vec::new();
        for section in &self.sections {
            let value = |property: &String| match variable
                .properties
                .iter()
                .find(|it| it.0.eq_ignore_ascii_case(property))
            {
                None if property.is_empty() => Some(variable.kind.as_str()),
                given => given.map(|given| given.1.as_str()),
            };
            let values: Vec<Option<&str>> = section.properties.iter().map(value).collect();
            let holds = |line: &&BackwardLine| {
                line.tests.iter().zip(&values).all(|(test, &value)| match (test.as_str(), value) {
                    ("*", _) => value.is_some(),
                    ("!", _) => value.is_none(),
                    (_, None) => test
                        .strip_prefix('[')
                        .is_some_and(|kind| names.kind_subsumes(kind.trim_end_matches(']'), &variable.kind)),
                    (_, Some(value)) if line.is_exact => lowercase(test) == value,
                    (_, Some(value)) => names.type_subsumes(test, value),
                })
            };
            let Some(line) = section.backward_lines.iter().find(holds) else { continue };
            for (at, (path, name)) in section.paths.iter().zip(&line.types).enumerate() {
                let name = match name.as_str() {
                    "*" => values.get(at).copied().flatten(),
                    name => (name != "!" && !name.starts_with('[')).then_some(name),
                };
                found.extend(path.clone().zip(name));
            }
        }
        found
    }
}

impl Test {
    fn new(word: &str, is_exact: bool, types: &Types) -> Test {
        let sort = types.names.find(&lowercase(word.trim_start_matches('[').trim_end_matches(']')));
        match (word, sort) {
            ("*", _) => Test::Any,
            ("!", _) => Test::Absent,
            (_, None) => Test::Never,
            (_, Some(sort)) if word.starts_with('[') => Test::AbsentOn(sort),
            (_, Some(sort)) if is_exact => Test::Equal(sort),
            (_, Some(sort)) => Test::Below(sort),
        }
    }

    fn holds(&self, value: Option<Sort>, variable: Sort, types: &Types) -> bool {
        match (self, value) {
            (Test::Any, Some(_)) | (Test::Absent, None) => true,
            (&Test::AbsentOn(sort), None) => types.is_below(variable, Sort::from_number(sort)),
            (&Test::Below(sort), Some(value)) => types.is_below(value, Sort::from_number(sort)),
            (&Test::Equal(sort), Some(value)) => value.number() == sort,
            _ => false,
        }
    }
}
