//! Test suites as the library offers them. They are read in `cil_parsing`, and their errors become an [`Error`](crate::Error).

pub use cil_parsing::{Case, Expected};

use crate::{Result, Source, UBig};

/// A file of sentences, one a line, each marked with what is [`Expected`] of it.
/// Blank lines and lines that begin with `#` are left out.
#[derive(Clone, Debug)]
pub struct Suite(cil_parsing::Suite);

impl Suite {
    /// Reads a suite. It is an error if it has no sentence, since such a suite cannot fail.
    pub fn read(source: &Source) -> Result<Self> {
        Ok(Self(cil_parsing::Suite::read(source)?))
    }

    /// The sentences, in the order of the file.
    pub fn cases(&self) -> &[Case] {
        self.0.cases()
    }

    /// The text of the suite, mended so that `counts`, one for each case, pass.
    /// Comments, cases that pass and cases whose count is not known stay as they are.
    pub fn updated(&self, counts: &[Option<UBig>]) -> String {
        self.0.updated(counts)
    }
}
