//! Runs a suite of test sentences a few at a time, so that the page can show results as they come, and stop.

use std::time::Duration;

use cil_host::clock;
use serde::Deserialize;
use serde_json::json;

use super::routes::{Job, Refusal, Reply};
use super::workspace::Text;
use crate::Suite;

/// No sentence is begun after this much of a request's time.
const SLICE: Duration = Duration::from_millis(200);
/// How many sentences of a suite the Parse view offers.
const OFFERED: usize = 5;

#[derive(Deserialize)]
pub struct WhichSuite {
    suite: Text,
}

/// How many sentences a suite has, and the first of them.
pub fn sentences(request: WhichSuite) -> Reply {
    let suite = Suite::read(&request.suite.into_source())?;
    let first: Vec<&str> = suite.cases().iter().take(OFFERED).map(|case| &*case.sentence).collect();
    Ok(json!({ "total": suite.cases().len(), "first": first }))
}

#[derive(Deserialize)]
pub struct Run {
    workspace: u64,
    suite: Text,
    /// How many results the page has already.
    from: usize,
}

pub fn run(job: &Job, request: Run) -> Reply {
    let workspace = job.workbench.workspaces.get(request.workspace)?;
    let suite = Suite::read(&request.suite.into_source())?;
    let (mut parser, mut results, start) = (workspace.parser(job)?, Vec::new(), clock::now());
    for case in suite.cases().iter().skip(request.from) {
        let forest: Result<_, Refusal> = workspace
            .words(&mut parser, &case.sentence)
            .and_then(|words| Ok(parser.parse_best(&words, case.expected.parses_needed())?));
        job.ensure_wanted()?;
        results.push(json!({
            "line": case.line,
            "sentence": case.sentence,
            "expected": case.expected.to_string(),
            "passes": forest.as_ref().is_ok_and(|forest| case.expected.admits(forest.count())),
            "count": forest.as_ref().ok().map(|forest| forest.count().to_string() + forest.upper_bound().map_or("", |_| "+")),
            "error": forest.err().map(|refusal| refusal.message),
        }));
        if clock::since(start) > SLICE {
            break;
        }
    }
    Ok(json!({ "total": suite.cases().len(), "results": results }))
}
