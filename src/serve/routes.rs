//! The table of requests. Each has a name, such as `parse`, takes JSON, and gives JSON or a [`Refusal`].
//!
//! A route that has been released keeps its fields and their meaning. It may gain fields that can be left out.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use hyper::StatusCode;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::{
    Workbench, chart, colours, complete, disk, generate, parse, pictures, projects, query, sorts, suite,
    unify, workspace,
};
use crate::{Diagnostic, Error, Exceeded, Limits};

pub type Reply<T = Value> = Result<T, Refusal>;

/// Why a request has no answer, in words for the person at the page.
pub struct Refusal {
    pub status: StatusCode,
    pub message: String,
}

impl Refusal {
    pub fn new(message: impl Into<String>) -> Self {
        Self::with(StatusCode::UNPROCESSABLE_ENTITY, message)
    }

    pub fn with(status: StatusCode, message: impl Into<String>) -> Self {
        Self { status, message: message.into() }
    }
}

impl From<Exceeded> for Refusal {
    fn from(exceeded: Exceeded) -> Self {
        Self::new(match exceeded {
            Exceeded::Time(_) => format!("{exceeded}; `cil serve --timeout` sets this limit"),
            Exceeded::Memory(_) => format!("{exceeded}; `cil serve --memory` sets this limit"),
            _ => exceeded.to_string(),
        })
    }
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        match error {
            Error::Limit(exceeded) => exceeded.into(),
            _ => Self::new(error.to_string()),
        }
    }
}

impl From<Diagnostic> for Refusal {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::new(diagnostic.to_string())
    }
}

/// One request at work.
#[derive(Clone)]
pub struct Job {
    pub workbench: Arc<Workbench>,
    pub limits: Limits,
}

impl Job {
    pub fn new(workbench: Arc<Workbench>, cancel: Arc<AtomicBool>) -> Self {
        Self { limits: Limits { cancel: Some(cancel), ..workbench.limits.clone() }, workbench }
    }

    /// Fails once the page has given the request up.
    pub fn ensure_wanted(&self) -> Reply<()> {
        let is_cancelled = self.limits.cancel.as_ref().is_some_and(|cancel| cancel.load(Ordering::Relaxed));
        if is_cancelled { Err(Exceeded::Cancelled.into()) } else { Ok(()) }
    }
}

/// Whether a route does so little that it need not wait its turn. A save must never wait.
pub fn is_light(route: &str) -> bool {
    matches!(route, "projects" | "versions" | "read" | "save" | "difference" | "paint" | "printed" | "close")
}

pub fn run(job: &Job, route: &str, body: &[u8]) -> Reply {
    match route {
        "projects" => Ok(projects::list(job)),
        "versions" => Ok(disk::versions(job)),
        "read" => disk::read(job, decode(body)?),
        "save" => disk::save(job, decode(body)?),
        "difference" => Ok(disk::difference(decode(body)?)),
        "paint" => Ok(colours::paint(job, decode(body)?)),
        "load" => workspace::load(job, decode(body)?),
        "close" => {
            job.workbench.workspaces.close(&decode(body)?);
            Ok(json!({}))
        }
        "parse" => parse::parse(job, decode(body)?),
        "tree" => parse::tree(job, decode(body)?),
        "features" => parse::features(job, decode(body)?),
        "chart" => chart::chart(job, decode(body)?),
        "constituents" => chart::constituents(job, decode(body)?),
        "complete" => complete::complete(job, decode(body)?),
        "suite" => suite::run(job, decode(body)?),
        "sentences" => suite::sentences(decode(body)?),
        "meanings" => generate::meanings(job, decode(body)?),
        "realise" => generate::realise(job, decode(body)?),
        "unify" => unify::unify(job, decode(body)?),
        "query" => query::next(job, decode(body)?),
        "printed" => query::printed(job, decode(body)?),
        "lattice" => sorts::lattice(job, decode(body)?),
        "search" => sorts::search(job, decode(body)?),
        "bounds" => sorts::bounds(job, decode(body)?),
        "definition" => sorts::definition(job, decode(body)?),
        "matrix" => Ok(pictures::export_matrix(decode(body)?)),
        _ => Err(Refusal::with(StatusCode::NOT_FOUND, "there is no such request")),
    }
}

fn decode<T: DeserializeOwned>(body: &[u8]) -> Reply<T> {
    serde_json::from_slice(body)
        .map_err(|error| Refusal::with(StatusCode::BAD_REQUEST, format!("the request is malformed: {error}")))
}
