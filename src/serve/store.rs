//! Keeps workspaces between requests, each under a number.
//!
//! Each project in each tab of the browser is an *owner*, and has one workspace at a time. So an edit in one tab
//! never costs another tab its running query or the facts that it has asserted. A page whose workspace has been
//! dropped all the same is told so, and sends its texts again.

use std::sync::{Arc, Mutex};

use hyper::StatusCode;
use serde::Deserialize;

use super::lock;
use super::routes::{Refusal, Reply};
use super::workspace::Workspace;

/// How many owners keep a workspace. Beyond that, the one that was used longest ago loses it.
const MOST_OWNED: usize = 16;
/// How many workspaces are kept for requests that name no owner.
const MOST_UNOWNED: usize = 4;

#[derive(Deserialize)]
pub struct Owner {
    name: String,
    /// Counts the owner's loads, as they may end in another order than they were sent.
    serial: u64,
}

#[derive(Default)]
pub struct Workspaces(Mutex<Kept>);

#[derive(Default)]
struct Kept {
    last_number: u64,
    /// The one that was used last comes first.
    entries: Vec<Entry>,
}

struct Entry {
    number: u64,
    owner: Option<Owner>,
    workspace: Arc<Workspace>,
}

impl Entry {
    fn serial_for(&self, owner: &Owner) -> Option<u64> {
        self.owner.as_ref().filter(|own| own.name == owner.name).map(|own| own.serial)
    }
}

impl Workspaces {
    /// Numbers a workspace, and keeps it in the place of its owner's last. One with errors replaces nothing, so
    /// that the results on the page can still be explored.
    pub fn add(&self, workspace: Workspace, owner: Option<Owner>) -> u64 {
        // Freeing a large grammar takes time, so it waits until the lock is let go.
        let mut dropped = Vec::new();
        let Kept { last_number, entries } = &mut *lock(&self.0);
        *last_number += 1;
        if let Some(owner) = &owner {
            if workspace.has_errors()
                || entries.iter().any(|kept| kept.serial_for(owner) > Some(owner.serial))
            {
                return *last_number;
            }
            dropped.extend(entries.extract_if(.., |kept| kept.serial_for(owner).is_some()));
        }
        let (is_owned, mut alike) = (owner.is_some(), 0);
        entries.insert(0, Entry { number: *last_number, owner, workspace: Arc::new(workspace) });
        dropped.extend(entries.extract_if(.., |kept| {
            alike += usize::from(kept.owner.is_some() == is_owned);
            kept.owner.is_some() == is_owned && alike > if is_owned { MOST_OWNED } else { MOST_UNOWNED }
        }));
        *last_number
    }

    pub fn get(&self, number: u64) -> Reply<Arc<Workspace>> {
        let entries = &mut lock(&self.0).entries;
        let gone = || Refusal::with(StatusCode::GONE, "the files must be loaded again");
        let at = entries.iter().position(|kept| kept.number == number).ok_or_else(gone)?;
        entries[..=at].rotate_right(1);
        Ok(entries[0].workspace.clone())
    }

    /// Drops the workspace of a page that is being closed.
    pub fn close(&self, owner: &Owner) {
        let _dropped = lock(&self.0).entries.extract_if(.., |kept| kept.serial_for(owner).is_some()).next();
    }
}
