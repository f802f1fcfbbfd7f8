//! Keeping tables narrow while sentences are generated or completed, since a grammar has too many phrases to list them all.

use rustc_hash::FxHashMap;

use super::Purpose;

/// What becomes of the answers that a table has no room for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Overflow {
    #[default]
    LeftOut,
    /// They lose their arguments, and so stand for all the answers that could still come.
    Generalised,
}

#[derive(Default)]
pub(super) struct Sampler {
    width: Option<usize>,
    overflow: Overflow,
    random: Option<fastrand::Rng>,
    /// For a table and a place: how many nodes have ended there, and those that are answers.
    offers: FxHashMap<(usize, usize), (usize, Vec<usize>)>,
    /// The nodes that have taken the places of answers.
    replacements: FxHashMap<usize, usize>,
    pub has_refused: bool,
}

impl Sampler {
    pub fn new(purpose: Purpose) -> Sampler {
        match purpose {
            Purpose::Generate { width, seed } => Sampler {
                width: Some(width),
                random: seed.map(fastrand::Rng::with_seed),
                ..Sampler::default()
            },
            Purpose::Complete { width, overflow } => {
                Sampler { width: Some(width), overflow, ..Sampler::default() }
            }
            _ => Sampler::default(),
        }
    }

    /// Whether the next answer is to lose its arguments.
    #[inline]
    pub fn generalises(&self, table: usize, end: usize) -> bool {
        self.overflow == Overflow::Generalised
            && self.offers.get(&(table, end)).map(|offers| offers.0) >= self.width
    }

    /// Whether a new node becomes an answer. If not, it may replace one, as in reservoir sampling.
    #[inline]
    pub fn admits(&mut self, node: usize, table: usize, end: usize) -> bool {
        let Some(width) = self.width else { return true };
        let (count, answers) = self.offers.entry((table, end)).or_default();
        *count += 1;
        if answers.len() < width || self.overflow == Overflow::Generalised {
            answers.push(node);
            return true;
        }
        self.has_refused = true;
        if let Some(&answer) = self.random.as_mut().and_then(|random| answers.get(random.usize(..*count))) {
            self.replacements.insert(answer, node);
        }
        false
    }

    #[inline]
    pub fn standing_for(&self, answer: usize) -> usize {
        self.replacements.get(&answer).copied().unwrap_or(answer)
    }
}
