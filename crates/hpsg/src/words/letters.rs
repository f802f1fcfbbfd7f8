//! Sets of characters, by which most regular expressions are ruled out for a text before they are run or even
//! compiled: `([0-9]+)km` needs a digit, a `k` and an `m`.

use fancy_regex::Expr;
use regex_syntax::hir::{Class, HirKind};
use serde::{Deserialize, Serialize};

/// A bit for each character of ASCII. Other characters share the remaining bits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Letters([u64; 4]);

impl Letters {
    pub const ALL: Letters = Letters([u64::MAX; 4]);

    #[inline]
    pub fn of(text: &str) -> Letters {
        text.chars().collect()
    }

    pub fn is_ascii(self) -> bool {
        self.0[2] | self.0[3] == 0
    }

    #[inline]
    pub fn meets(self, other: Letters) -> bool {
        (0..4).fold(0, |common, at| common | self.0[at] & other.0[at]) != 0
    }

    #[inline]
    pub fn is_within(self, other: Letters) -> bool {
        self.union(other) == other
    }

    #[inline]
    fn union(self, other: Letters) -> Letters {
        Letters(std::array::from_fn(|at| self.0[at] | other.0[at]))
    }

    fn count(self) -> u32 {
        self.0.iter().map(|bits| bits.count_ones()).sum()
    }

    /// All that an expression can match.
    pub fn matched_by(expression: &Expr) -> Letters {
        match expression {
            Expr::Empty | Expr::Assertion(_) | Expr::LookAround(..) => Letters::default(),
            Expr::Literal { val, casei: false } => Letters::of(val),
            Expr::Delegate { inner, casei: false, .. } => Letters::of_class(inner).unwrap_or(Letters::ALL),
            Expr::Concat(parts) | Expr::Alt(parts) => {
                parts.iter().map(Letters::matched_by).fold(Letters::default(), Letters::union)
            }
            Expr::Group(child) | Expr::Repeat { child, .. } => Letters::matched_by(child),
            _ => Letters::ALL,
        }
    }

    /// Sets of which each has a member in every match of an expression, the smallest first.
    pub fn needed_by(expression: &Expr) -> Vec<Letters> {
        let mut needed: Vec<Letters> = match expression {
            Expr::Literal { val, casei: false } => val.chars().map(|c| Letters::from_iter([c])).collect(),
            Expr::Delegate { inner, casei: false, .. } => Letters::of_class(inner).into_iter().collect(),
            Expr::Concat(parts) => parts.iter().flat_map(Letters::needed_by).collect(),
            Expr::Alt(choices) => {
                let smallest = |all: Letters, choice| Some(all.union(*Letters::needed_by(choice).first()?));
                choices.iter().try_fold(Letters::default(), smallest).into_iter().collect()
            }
            Expr::Group(child) | Expr::Repeat { child, lo: 1.., .. } => Letters::needed_by(child),
            _ => Vec::new(),
        };
        needed.sort_by_key(|set| (set.count(), set.0));
        needed.dedup();
        needed
    }

    /// The members of a class such as `[a-z]` or `\d`.
    fn of_class(text: &str) -> Option<Letters> {
        match regex_syntax::parse(text).ok()?.kind() {
            HirKind::Literal(literal) => str::from_utf8(&literal.0).ok().map(Letters::of),
            HirKind::Class(Class::Unicode(class)) => {
                Some(class.iter().flat_map(|range| (range.start()..=range.end()).take(256)).collect())
            }
            _ => None,
        }
    }
}

impl FromIterator<char> for Letters {
    #[inline]
    fn from_iter<I: IntoIterator<Item = char>>(characters: I) -> Letters {
        let mut bits = [0; 4];
        for c in characters {
            let bit = if c.is_ascii() { c as usize } else { 128 + c as usize % 128 };
            bits[bit / 64] |= 1 << (bit % 64);
        }
        Letters(bits)
    }
}
