//! Finds the known names that a misspelt one is closest to, for a message that asks "did you mean ...?".
//!
//! The distance is the number of letters that must be inserted, deleted, replaced or swapped.

const MOST_SUGGESTIONS: usize = 3;
const LONGEST_WORD: usize = 100;

/// Up to three candidates that `word` may be a slip for, the likeliest first.
///
/// A difference in case alone counts for less than any other edit.
pub fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Vec<&'a str> {
    let length = word.chars().count();
    if length > LONGEST_WORD {
        return Vec::new();
    }
    let most_edits = (length / 3).clamp(usize::from(length > 1), 3);
    let lowered = word.to_lowercase();
    let mut near: Vec<(usize, &str)> = candidates
        .into_iter()
        .filter(|candidate| *candidate != word && candidate.chars().count().abs_diff(length) <= most_edits)
        .map(|candidate| (strsim::osa_distance(&lowered, &candidate.to_lowercase()), candidate))
        .filter(|&(edits, _)| edits <= most_edits)
        .collect();
    near.sort_unstable();
    near.dedup();
    let fewest = near.first().map_or(0, |&(edits, _)| edits);
    let best = near.into_iter().take_while(|&(edits, _)| edits == fewest);
    best.take(MOST_SUGGESTIONS).map(|(_, candidate)| candidate).collect()
}
