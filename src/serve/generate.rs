//! Answers the Generate view: the meanings of a sentence, and the sentences of a meaning.
//!
//! A meaning goes to the page and back as text, so that it can be edited, or sent to another project's grammar.

use serde::Deserialize;
use serde_json::{Value, json};

use super::parse::{Sentence, forest};
use super::problems;
use super::routes::{Job, Reply};
use crate::Meaning;

const MOST_MEANINGS: usize = 10;
/// How many parses are looked at for them.
const MOST_PARSES: usize = 500;
const MOST_SENTENCES: usize = 50;

pub fn meanings(job: &Job, request: Sentence) -> Reply {
    let (workspace, words) = request.open(job)?;
    let (forest, grammar) = (forest(job, &workspace, &words)?, workspace.grammar(job)?);
    let meanings = grammar.distinct_meanings(forest.parses(&job.limits).take(MOST_PARSES), &job.limits);
    let mut texts = meanings.map(|meaning| meaning.map(|meaning| meaning.to_string()));
    let shown = texts.by_ref().take(MOST_MEANINGS).collect::<Result<Vec<_>, _>>()?;
    let is_all = *forest.count() <= MOST_PARSES.into() && texts.next().is_none();
    Ok(json!({ "meanings": shown, "isAll": is_all, "parses": !forest.is_empty() }))
}

#[derive(Deserialize)]
pub struct Wanted {
    workspace: u64,
    meaning: String,
}

pub fn realise(job: &Job, request: Wanted) -> Reply {
    let grammar = job.workbench.workspaces.get(request.workspace)?.grammar(job)?;
    let mut all = grammar.realise(&Meaning::from_text(request.meaning), &job.limits)?;
    let shown = all.by_ref().take(MOST_SENTENCES).collect::<Result<Vec<_>, _>>()?;
    let has_more = all.next().is_some();
    let notes = [all.notes(), all.why()?].concat();
    Ok(json!({
        "sentences": shown.iter().map(ToString::to_string).collect::<Value>(),
        "hasMore": has_more,
        "notes": notes.iter().map(problems::describe).collect::<Value>(),
    }))
}
