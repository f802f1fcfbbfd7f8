//! Loads the texts that the page sends. One loaded state of a project's texts is a *workspace*.
//!
//! A workspace never changes: after an edit the page sends the texts again, and gets another. Every question about
//! a sentence, a goal or a record names the workspace that is to answer it.

use std::sync::{Arc, Mutex};

use cil_host::Sandbox;
use cil_parsing::Loader;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::program::ProgramFiles;
use super::projects::Role;
use super::routes::{Job, Refusal, Reply};
use super::store::Owner;
use super::{USUAL_TIME, lock, notation, problems};
use crate::grammar::backends;
use crate::{Diagnostic, Forest, Formalism, Grammar, Limits, Options, Parser, Piece, Severity, Source};

const MOST_PROBLEMS: usize = 200;
const MOST_WORDS: usize = 1000;

/// The options of parsing that the page can change.
#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(rename_all = "camelCase", default)]
pub struct ParseOptions {
    /// Empty for the grammar's own.
    pub start: String,
    pub tokenize: bool,
    pub ignore_case: bool,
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
    Program(Box<ProgramFiles>),
    Errors,
}

impl Workspace {
    pub fn has_errors(&self) -> bool {
        matches!(self.content, Content::Errors)
    }

    /// The grammar, unless the files are a program.
    pub fn plain_grammar(&self) -> Option<&Grammar> {
        if let Content::Grammar(grammar) = &self.content { Some(grammar) } else { None }
    }

    /// The grammar, or else the grammar rules of the program.
    pub fn grammar(&self, job: &Job) -> Reply<Grammar> {
        match &self.content {
            Content::Grammar(grammar) => Ok(grammar.clone()),
            _ => self.program()?.grammar(job),
        }
    }

    pub fn program(&self) -> Reply<&ProgramFiles> {
        match &self.content {
            Content::Program(files) => Ok(files),
            Content::Grammar(_) => Err(Refusal::new("a grammar is open, and no program")),
            Content::Errors => Err(Refusal::new("the files have errors")),
        }
    }

    pub fn parser(&self, job: &Job) -> Reply<Parser> {
        let mut parser = self.grammar(job)?.parser();
        parser.set_limits(job.limits.clone());
        Ok(parser)
    }

    pub fn words(&self, parser: &mut Parser, sentence: &str) -> Reply<Vec<String>> {
        let too_long = || Refusal::new(format!("the workbench takes sentences of up to {MOST_WORDS} words"));
        let words = match self.tokenize {
            _ if sentence.len() > 100 * MOST_WORDS => return Err(too_long()),
            true => parser.tokenize(sentence)?,
            false => parser.split(sentence)?,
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
    reading: ParseOptions,
    owner: Option<Owner>,
}

pub fn load(job: &Job, Load { files, reading, owner }: Load) -> Reply {
    let formalism = files.first().and_then(|first| Formalism::of_path(first.name.as_ref()));
    let source = |file: Text| match formalism {
        Some(Formalism::Tdl) => Source::new(file.name, file.text),
        _ => file.into_source(),
    };
    let sources: Vec<Source> = files.into_iter().map(source).collect();
    let start = Some(reading.start.trim().to_owned()).filter(|start| !start.is_empty());
    let options = Options { start, ignore_case: reading.ignore_case, ..Options::default() };
    let (content, formalism, mut problems) = match formalism {
        Some(formalism) => {
            let (content, problems) = read_grammar(job, &sources, options);
            (content, formalism, problems)
        }
        None => {
            let (files, problems) = ProgramFiles::check(job, sources, options);
            let formalism = Formalism::Rules(files.dialect);
            let has_errors = problems.iter().any(Diagnostic::is_error);
            (if has_errors { Content::Errors } else { Content::Program(files.into()) }, formalism, problems)
        }
    };
    job.ensure_wanted()?;
    let workspace =
        Workspace { content, tokenize: reading.tokenize, forest: Latest::new(), chart: Latest::new() };
    let facts = workspace.plain_grammar().map(|grammar| {
        let (rules, entries) = (grammar.rule_count(), grammar.entry_count());
        json!({ "start": grammar.start(), "rules": rules, "entries": entries, "hasFeatures": grammar.has_features() })
    });
    problems.sort_by_key(|problem| std::cmp::Reverse(problem.severity));
    let count = |severity| problems.iter().filter(|problem| problem.severity == severity).count();
    Ok(json!({
        "workspace": job.workbench.workspaces.add(workspace, owner),
        "grammar": facts,
        "errors": count(Severity::Error),
        "warnings": count(Severity::Warning),
        "problems": problems.iter().take(MOST_PROBLEMS).map(problems::describe).collect::<Value>(),
        "examples": notation::examples(formalism),
    }))
}

fn read_grammar(job: &Job, sources: &[Source], options: Options) -> (Content, Vec<Diagnostic>) {
    // A short limit on time is meant for sentences, and must not keep a grammar from loading.
    let limits = Limits { time: job.limits.time.max(Some(USUAL_TIME)), ..job.limits.clone() };
    match load_grammar(sources, sources, &Options { limits: limits.clone(), ..options }) {
        Ok(grammar) => {
            let problems = grammar.check_within(&limits).unwrap_or_else(|limit| {
                let note =
                    format!("the grammar was not checked to the end: {}", Refusal::from(limit).message);
                grammar.warnings().iter().cloned().chain([Diagnostic::note(note)]).collect()
            });
            (Content::Grammar(grammar), problems)
        }
        Err(problems) => (Content::Errors, problems),
    }
}

/// Loads the `named` texts as one grammar. Whatever it includes or runs can reach the `open` texts and nothing else.
pub fn load_grammar(
    named: &[Source],
    open: &[Source],
    options: &Options,
) -> Result<Grammar, Vec<Diagnostic>> {
    let (main, more) = named.split_first().ok_or_else(|| vec![Diagnostic::error("no file is open")])?;
    let host = Sandbox::with_texts(open.iter().map(|text| (text.name(), text.text()))).shared();
    let loader = Loader { host, ..backends::loader() };
    let loaded = if Formalism::of_path(main.name().as_ref()) == Some(Formalism::Tdl) {
        // A typed grammar names its own files, and one that it has ceased to name is not read.
        let lexicons = more.iter().map(Source::name).filter(|name| Role::of(name) == Some(Role::Lexicon));
        loader.load(
            main.name().as_ref(),
            &Options { lexicons: lexicons.map(Into::into).collect(), ..options.clone() },
        )
    } else {
        loader.load_sources(main.clone(), more.to_vec(), options)
    };
    loaded.map(Grammar)
}
