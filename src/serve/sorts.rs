//! Answers the Sorts view: a picture of the lattice of sorts, a search by name, the greatest lower and least upper
//! bounds of two sorts, and the constraint on a type of a typed grammar.

use serde::Deserialize;
use serde_json::{Value, json};

use super::hierarchy::{Hierarchy, Types};
use super::parse::place;
use super::pictures::{self, Format};
use super::routes::{Job, Reply};
use crate::LatticeSort;

/// A lattice of more sorts is shown one neighbourhood at a time.
const MOST_SHOWN: usize = 200;
const MOST_MATCHES: usize = 12;

fn with_hierarchy(job: &Job, workspace: u64, work: impl FnOnce(&mut dyn Hierarchy) -> Reply) -> Reply {
    let workspace = job.workbench.workspaces.get(workspace)?;
    match workspace.plain_grammar() {
        Some(grammar) => work(&mut Types::of(grammar)?),
        None => workspace.program()?.with(job, None, |running| work(&mut running.program)),
    }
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
    with_hierarchy(job, request.workspace, |hierarchy| {
        let total = hierarchy.names().len();
        let whole = (total <= MOST_SHOWN).then(|| hierarchy.part(None).ok()).flatten();
        let whole = whole.filter(|whole| whole.sorts.len() <= 2 * MOST_SHOWN);
        let is_whole = whole.is_some();
        let top = hierarchy.top().to_owned();
        let wanted = request.centre.as_deref().filter(|name| hierarchy.has(name)).unwrap_or(&top);
        let centre = (!is_whole).then_some(wanted);
        let lattice = whole.map_or_else(|| hierarchy.part(centre), Ok)?;
        if let Some(format) = request.export {
            return Ok(format.export(|| lattice.svg(), || lattice.latex()));
        }
        let sort = |sort: &LatticeSort| json!({ "name": sort.name, "isAdded": sort.is_added, "parents": sort.parents, "hidden": sort.hidden });
        let sorts: Value = lattice.sorts.iter().map(sort).collect();
        let known: Vec<&String> = request.chosen.iter().filter(|name| hierarchy.has(name)).collect();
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
    with_hierarchy(job, request.workspace, |hierarchy| {
        let wanted = cil_syntax::normalize(request.text).to_lowercase();
        let rank = |name| Some((str::to_lowercase(name).find(&wanted)?, name.len(), name));
        let mut matches: Vec<_> = hierarchy.names().into_iter().filter_map(rank).collect();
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
    with_hierarchy(job, workspace, |hierarchy| {
        let (lower, upper) = hierarchy.bounds_of(&a, &b);
        Ok(json!({ "lower": lower, "upper": upper }))
    })
}

#[derive(Deserialize)]
pub struct WhichType {
    workspace: u64,
    name: String,
}

/// A type's definition and its addenda as they are written, and its expanded constraint.
pub fn definition(job: &Job, WhichType { workspace, name }: WhichType) -> Reply {
    let found = job.workbench.workspaces.get(workspace)?.grammar(job)?.sort_definition(&name)?;
    let written =
        found.written.into_iter().map(|(at, text)| json!({ "place": place(&Some(at)), "text": text }));
    Ok(json!({
        "written": written.collect::<Value>(),
        "matrix": pictures::matrix(&found.graph, found.constraint, None),
    }))
}
