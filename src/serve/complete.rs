//! Finds the words that the sentence box offers: those that can come next, or that finish the word being typed.

use serde::Deserialize;
use serde_json::json;

use super::routes::{Job, Reply};

/// The page has room for no more words than this.
const MOST_OFFERED: usize = 60;

#[derive(Deserialize)]
pub struct Typed {
    workspace: u64,
    /// The text in the box.
    text: String,
}

/// `stem` is the text that an offered word is to be put after.
pub fn complete(job: &Job, Typed { workspace, text }: Typed) -> Reply {
    let workspace = job.workbench.workspaces.get(workspace)?;
    let (grammar, mut parser) = (workspace.grammar(job)?, workspace.parser(job)?);
    let mut after =
        |text: &str| -> Reply<_> { Ok(grammar.complete(&workspace.words(&mut parser, text)?, &job.limits)?) };
    let mut stem = text.trim_end_matches(|c: char| !c.is_whitespace()).to_owned();
    let (begun, mut found) = (text[stem.len()..].to_lowercase(), after(&stem)?);
    if !begun.is_empty() {
        found.words.retain(|word| word.to_lowercase().starts_with(&begun));
        found.can_end = false;
        // A word that nothing longer begins with is taken to be finished.
        if found.words.iter().all(|word| word[..] == text[stem.len()..]) {
            (stem, found) = (format!("{text} "), after(&text)?);
        }
    }
    let more = found.words.len().saturating_sub(MOST_OFFERED);
    found.words.truncate(MOST_OFFERED);
    Ok(
        json!({ "stem": stem, "words": found.words, "more": more, "canEnd": found.can_end, "doubt": found.doubt }),
    )
}
