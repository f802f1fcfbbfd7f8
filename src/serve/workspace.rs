//! Loads the page's texts, and keeps the last few loads under their numbers.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex};

use hyper::StatusCode;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::lock;
use super::program::Texts;
use super::projects::Role;
use super::routes::{Job, Refusal, Reply};
use crate::{Diagnostic, Forest, Formalism, Grammar, Label, Options, Parser, Piece, Severity, Source};

/// How many loads are kept. A page whose load was dropped sends its texts again.
const MOST_KEPT: usize = 4;
const MOST_PROBLEMS: usize = 200;
const MOST_WORDS: usize = 1000;

/// How sentences are taken in.
#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(rename_all = "camelCase", default)]
pub struct Reading {
    /// Empty for the grammar's own.
    pub start: String,
    pub tokenize: bool,
    pub ignore_case: bool,
}

#[derive(Default)]
pub struct Workspaces {
    /// The latest first, each with its number.
    kept: Mutex<VecDeque<(u64, Arc<Workspace>)>>,
}

impl Workspaces {
    fn add(&self, workspace: Workspace) -> u64 {
        let mut kept = lock(&self.kept);
        let number = kept.front().map_or(1, |latest| latest.0 + 1);
        kept.truncate(MOST_KEPT - 1);
        kept.push_front((number, Arc::new(workspace)));
        number
    }

    pub fn get(&self, number: u64) -> Reply<Arc<Workspace>> {
        let found = lock(&self.kept).iter().find(|kept| kept.0 == number).map(|kept| kept.1.clone());
        found.ok_or_else(|| Refusal::with(StatusCode::GONE, "the files must be loaded again"))
    }
}

/// One state of a project's texts.
pub struct Workspace {
    content: Content,
    tokenize: bool,
    pub forest: Latest<Forest>,
    pub chart: Latest<Vec<Piece>>,
}

enum Content {
    Grammar(Grammar),
    Program(Box<Texts>),
    Errors,
}

impl Workspace {
    /// The notation of a grammar that is not a program.
    pub fn formalism(&self) -> Option<Formalism> {
        if let Content::Grammar(grammar) = &self.content { Some(grammar.formalism()) } else { None }
    }

    pub fn grammar(&self, job: &Job) -> Reply<Grammar> {
        match &self.content {
            Content::Grammar(grammar) => Ok(grammar.clone()),
            _ => self.program()?.grammar(job),
        }
    }

    pub fn program(&self) -> Reply<&Texts> {
        match &self.content {
            Content::Program(texts) => Ok(texts),
            Content::Grammar(_) => Err(Refusal::new("a grammar is open, and no program")),
            Content::Errors => Err(Refusal::new("the files have errors")),
        }
    }

    pub fn parser(&self, job: &Job) -> Reply<Parser> {
        let mut parser = self.grammar(job)?.parser();
        parser.set_limits(job.limits.clone());
        Ok(parser)
    }

    pub fn words(&self, job: &Job, sentence: &str) -> Reply<Vec<String>> {
        let too_long = || Refusal::new(format!("the workbench takes sentences of up to {MOST_WORDS} words"));
        let words: Vec<String> = match self.tokenize {
            _ if sentence.len() > 100 * MOST_WORDS => return Err(too_long()),
            true => self.parser(job)?.tokenize(sentence)?,
            false => sentence.split_whitespace().map(str::to_owned).collect(),
        };
        if words.len() > MOST_WORDS { Err(too_long()) } else { Ok(words) }
    }
}

/// What was found for the last sentence, since the next request is mostly about it too.
pub struct Latest<T>(Mutex<Option<(Vec<String>, Arc<T>)>>);

impl<T> Latest<T> {
    fn new() -> Self {
        Self(Mutex::new(None))
    }

    pub fn of(&self, words: &[String], find: impl FnOnce() -> Reply<T>) -> Reply<Arc<T>> {
        if let Some((_, found)) = lock(&self.0).as_ref().filter(|kept| kept.0 == words) {
            return Ok(found.clone());
        }
        let found = Arc::new(find()?);
        *lock(&self.0) = Some((words.to_vec(), found.clone()));
        Ok(found)
    }
}

#[derive(Deserialize)]
pub struct Text {
    pub name: String,
    pub text: String,
}

impl Text {
    pub fn into_source(self) -> Source {
        Source::new(self.name, cil_syntax::normalize(self.text))
    }
}

#[derive(Deserialize)]
pub struct Load {
    files: Vec<Text>,
    #[serde(default)]
    reading: Reading,
}

pub fn load(job: &Job, Load { files, reading }: Load) -> Reply {
    let sources: Vec<Source> = files.into_iter().map(Text::into_source).collect();
    let start = Some(reading.start.trim().to_owned()).filter(|start| !start.is_empty());
    let options = Options { start, ignore_case: reading.ignore_case, ..Options::default() };
    let (content, mut problems) = read(job, sources, options);
    let facts = if let Content::Grammar(grammar) = &content {
        let (rules, entries) = (grammar.rule_count(), grammar.entry_count());
        json!({ "start": grammar.start(), "rules": rules, "entries": entries, "hasFeatures": grammar.has_features() })
    } else {
        Value::Null
    };
    let workspace =
        Workspace { content, tokenize: reading.tokenize, forest: Latest::new(), chart: Latest::new() };
    problems.sort_by_key(|problem| std::cmp::Reverse(problem.severity));
    let count = |severity| problems.iter().filter(|problem| problem.severity == severity).count();
    Ok(json!({
        "workspace": job.workbench.workspaces.add(workspace),
        "grammar": facts,
        "errors": count(Severity::Error),
        "warnings": count(Severity::Warning),
        "problems": problems.iter().take(MOST_PROBLEMS).map(describe).collect::<Value>(),
    }))
}

/// Whatever is not named as a grammar of NLTK or PC-PATR is a program, and so runs in the sandbox.
fn read(job: &Job, sources: Vec<Source>, options: Options) -> (Content, Vec<Diagnostic>) {
    match sources.split_first() {
        Some((first, rest)) if Role::of(first.name()) == Some(Role::Grammar) => {
            match Grammar::from_sources(first.clone(), rest.to_vec(), &options) {
                Ok(grammar) => (Content::Grammar(grammar.clone()), grammar.check()),
                Err(problems) => (Content::Errors, problems),
            }
        }
        _ => {
            let texts = Texts::new(sources, options);
            let problems = texts.check(job);
            let has_errors = problems.iter().any(Diagnostic::is_error);
            (if has_errors { Content::Errors } else { Content::Program(texts.into()) }, problems)
        }
    }
}

/// A problem, for the page.
pub fn describe(problem: &Diagnostic) -> Value {
    let severity = match problem.severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Note => "note",
    };
    let places: Vec<Value> = problem.labels.iter().map(place).collect();
    json!({ "severity": severity, "message": problem.message, "help": problem.help, "places": places })
}

/// A line, and columns from zero in the page's unit, UTF-16. It ends with its first line.
fn place(Label { source, span, text }: &Label) -> Value {
    let line = source.line_of(span.start);
    let whole = source.line_span(line);
    let column = |offset: u32| {
        let text = source.slice(whole);
        text[..text.floor_char_boundary(offset.saturating_sub(whole.start) as usize)].encode_utf16().count()
    };
    json!({ "file": source.name(), "line": line, "from": column(span.start), "to": column(span.end), "text": text })
}
