//! Collects the errors and warnings about one grammar.
//!
//! One written rule may expand into thousands that share its fault, so each message is kept once, and only
//! the first hundred are.

use cil_syntax::{Diagnostic, Severity};
use rustc_hash::FxHashSet;

/// How many errors, and how many warnings, are kept.
const MOST_KEPT: usize = 100;

#[derive(Default)]
pub struct Report {
    diagnostics: Vec<Diagnostic>,
    /// The message and place of each that is kept: all expansions of a rule share its faults.
    seen: FxHashSet<(String, Option<u32>)>,
    errors: usize,
    warnings: usize,
}

impl Report {
    pub fn add(&mut self, diagnostic: Diagnostic) {
        let key = (diagnostic.message.clone(), diagnostic.labels.first().map(|label| label.span.start));
        if self.seen.contains(&key) {
            return;
        }
        let count = if diagnostic.is_error() { &mut self.errors } else { &mut self.warnings };
        *count += 1;
        if *count <= MOST_KEPT {
            self.seen.insert(key);
            self.diagnostics.push(diagnostic);
        }
    }

    pub fn has_errors(&self) -> bool {
        self.errors > 0
    }

    pub fn finish(mut self) -> Vec<Diagnostic> {
        for (count, what) in [(self.errors, "errors"), (self.warnings, "warnings")] {
            if count > MOST_KEPT {
                let message = format!("only the first {MOST_KEPT} {what} are shown");
                self.diagnostics.push(Diagnostic::new(Severity::Note, message));
            }
        }
        self.diagnostics
    }
}
