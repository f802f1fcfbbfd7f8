//! Answers the Sorts view: a picture of the lattice of a program's sorts, a search by name, and the greatest lower
//! and least upper bounds of two sorts.

use serde::Deserialize;
use serde_json::{Value, json};

use super::pictures::Format;
use super::routes::{Job, Reply};
use crate::{Lattice, LatticeSort, Program};

/// A lattice of more sorts is shown one neighbourhood at a time.
const MOST_SHOWN: usize = 200;
const MOST_MATCHES: usize = 12;
const TOP: &str = "@";

fn with_program(job: &Job, workspace: u64, work: impl FnOnce(&mut Program) -> Reply) -> Reply {
    job.workbench.workspaces.get(workspace)?.program()?.with(job, None, |running| work(&mut running.program))
}

#[derive(Deserialize)]
pub struct WhichPart {
    workspace: u64,
    /// In a large lattice, the sort whose neighbourhood is wanted.
    centre: Option<String>,
    /// The sorts that are chosen in the page, which an edit may have removed.
    #[serde(default)]
    chosen: Vec<String>,
    export: Option<Format>,
}

pub fn lattice(job: &Job, request: WhichPart) -> Reply {
    with_program(job, request.workspace, |program| {
        let total = program.sort_names().count();
        let whole = (total <= MOST_SHOWN).then(|| program.lattice(None).ok()).flatten();
        let whole = whole.filter(|whole| whole.sorts.len() <= 2 * MOST_SHOWN);
        let is_whole = whole.is_some();
        let wanted = request.centre.as_deref().filter(|name| program.has_sort(name)).unwrap_or(TOP);
        let centre = (!is_whole).then_some(wanted);
        let lattice: Lattice = whole.map_or_else(|| program.lattice(centre), Ok)?;
        if let Some(format) = request.export {
            return Ok(format.export(|| lattice.svg(), || lattice.latex()));
        }
        let sort = |sort: &LatticeSort| json!({ "name": sort.name, "isAdded": sort.is_added, "parents": sort.parents, "hidden": sort.hidden });
        let sorts: Value = lattice.sorts.iter().map(sort).collect();
        let known: Vec<&String> = request.chosen.iter().filter(|name| program.has_sort(name)).collect();
        Ok(json!({
            "svg": lattice.svg().to_string(),
            "sorts": sorts,
            "total": total,
            "isWhole": is_whole,
            "centre": centre,
            "known": known,
        }))
    })
}

#[derive(Deserialize)]
pub struct Search {
    workspace: u64,
    text: String,
}

/// The sorts with the text in their names: the earlier it stands and the shorter the name, the better.
pub fn search(job: &Job, request: Search) -> Reply {
    with_program(job, request.workspace, |program| {
        let wanted = cil_syntax::normalize(request.text).to_lowercase();
        let rank = |name| Some((str::to_lowercase(name).find(&wanted)?, name.len(), name));
        let mut matches: Vec<_> = program.sort_names().filter_map(rank).collect();
        matches.sort_unstable();
        Ok(json!({ "names": matches.iter().take(MOST_MATCHES).map(|found| found.2).collect::<Value>() }))
    })
}

#[derive(Deserialize)]
pub struct Pair {
    workspace: u64,
    sorts: [String; 2],
}

pub fn bounds(job: &Job, Pair { workspace, sorts: [a, b] }: Pair) -> Reply {
    with_program(job, workspace, |program| {
        let (lower, upper) = program.bounds(&a, &b);
        Ok(json!({ "lower": lower, "upper": upper }))
    })
}
