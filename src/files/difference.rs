//! Finds the lines in which two texts differ, as `diff` does.

use std::ops::Range;

use imara_diff::{Algorithm, Diff, InternedInput};

/// Lines of the first text, counted from zero, and those that stand in their place in the second.
pub(crate) struct Change {
    pub before: Range<usize>,
    pub after: Range<usize>,
}

/// The changes that turn one list of lines into another, in order.
pub(crate) fn changed_lines<'a>(
    before: impl Iterator<Item = &'a str>,
    after: impl Iterator<Item = &'a str>,
) -> Vec<Change> {
    let mut lines = InternedInput::default();
    lines.update_before(before);
    lines.update_after(after);
    let widen = |range: Range<u32>| range.start as usize..range.end as usize;
    let change = |hunk: imara_diff::Hunk| Change { before: widen(hunk.before), after: widen(hunk.after) };
    Diff::compute(Algorithm::Myers, &lines).hunks().map(change).collect()
}
