//! The texts of a loaded grammar. A grammar that was opened in compiled form parses without them, so it fetches
//! them only when something asks, such as a check that quotes a line.

use std::fmt;
use std::ops::Deref;
use std::sync::{Arc, LazyLock};

use cil_syntax::{Diagnostic, Source};

type Fetched = Result<Vec<Source>, Diagnostic>;

/// Every text of a grammar, the main one first. Clones share them. As a slice, it is empty if they cannot be fetched.
#[derive(Clone)]
pub struct Sources(Arc<LazyLock<Fetched, Box<dyn FnOnce() -> Fetched + Send>>>);

impl Sources {
    /// The texts that `fetch` will give when they are first needed.
    pub fn later(fetch: impl FnOnce() -> Fetched + Send + 'static) -> Self {
        Self(Arc::new(LazyLock::new(Box::new(fetch))))
    }

    /// The texts, or why they cannot be had.
    pub fn fetched(&self) -> Result<&[Source], Diagnostic> {
        self.0.as_deref().map_err(Diagnostic::clone)
    }
}

impl From<Vec<Source>> for Sources {
    fn from(sources: Vec<Source>) -> Self {
        Self::later(|| Ok(sources))
    }
}

impl Default for Sources {
    fn default() -> Self {
        Vec::new().into()
    }
}

impl Deref for Sources {
    type Target = [Source];

    fn deref(&self) -> &[Source] {
        self.fetched().unwrap_or_default()
    }
}

impl fmt::Debug for Sources {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.deref().fmt(f)
    }
}
