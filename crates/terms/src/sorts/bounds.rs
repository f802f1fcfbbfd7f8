//! The meet and the join of two sorts: their greatest lower bound and their least upper bound.
//!
//! Unifying two records needs the meet of their sorts, so meets are cached.

use std::borrow::Cow;

use super::encoding::Encoding;
use super::names::Names;
use super::order::Order;
use super::spans::Spans;
use super::{Sort, Sorts};

/// How many meets are remembered at first, and at most.
const FEWEST_MEETS: usize = 1 << 10;
const MOST_MEETS: usize = 1 << 17;

/// Recent meets, in pairs for each hash. It takes no room until two sorts meet, and grows while it misses.
#[derive(Clone, Default)]
pub(super) struct Meets {
    buckets: Vec<[Meet; 2]>,
    misses: usize,
}

#[derive(Clone, Copy, Default)]
struct Meet {
    pair: u64,
    version: u32,
    /// The top, which no two other sorts meet in, stands for the bottom.
    result: u32,
}

impl Meets {
    #[inline(always)]
    fn place(&self, a: Sort, b: Sort) -> (u64, usize) {
        let pair = u64::from(a.0) << 32 | u64::from(b.0);
        (pair, (pair.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 44) as usize & self.buckets.len().wrapping_sub(1))
    }

    #[inline(always)]
    fn get(&self, a: Sort, b: Sort, version: u32) -> Option<Option<Sort>> {
        let (pair, place) = self.place(a, b);
        let [newer, older] = self.buckets.get(place)?;
        let known = if newer.pair == pair { newer } else { older };
        (known.pair == pair && known.version == version)
            .then_some((known.result != 0).then_some(Sort(known.result)))
    }

    fn put(&mut self, a: Sort, b: Sort, version: u32, result: Option<Sort>) {
        self.misses += 1;
        if self.misses > self.buckets.len() && 2 * self.buckets.len() < MOST_MEETS {
            self.buckets = vec![Default::default(); (2 * self.buckets.len()).max(FEWEST_MEETS / 2)];
            self.misses = 0;
        }
        let (pair, place) = self.place(a, b);
        let bucket = &mut self.buckets[place];
        *bucket = [Meet { pair, version, result: result.map_or(0, Sort::number) }, bucket[0]];
    }
}

/// The sorts with an encoding that is current. The top has no set, and is left to the callers.
#[derive(Clone, Copy)]
pub(super) struct Encoded<'a> {
    names: &'a Names,
    pub order: &'a Order,
    pub encoding: &'a Encoding,
}

impl<'a> Encoded<'a> {
    /// The symbols below a sort, if it is a computed one.
    fn computed(self, sort: Sort) -> Option<Spans> {
        let (&first, rest) = self.names.parts(sort).split_first().filter(|_| !self.order.has(sort))?;
        let all = self.encoding.below(first).clone();
        let common = rest.iter().fold(all, |common, &part| common.intersection(self.encoding.below(part)));
        common.greatest().is_some().then_some(common)
    }

    /// The symbols at or below a sort.
    pub fn below(self, sort: Sort) -> Cow<'a, Spans> {
        self.computed(sort).map_or(Cow::Borrowed(self.encoding.below(sort)), Cow::Owned)
    }

    /// The least symbols that are above all of a set, unless it is empty.
    fn least_above(self, set: &Spans) -> Option<Vec<Sort>> {
        let mut bounds = Vec::new();
        self.order.climb([self.encoding.sort(set.greatest()?)], |sort| {
            let is_bound = self.encoding.below(sort).includes(set);
            bounds.extend(is_bound.then_some(sort));
            !is_bound
        });
        let is_least =
            |&high: &Sort| !bounds.iter().any(|&low| low != high && self.encoding.is_below(low, high));
        Some(bounds.iter().copied().filter(is_least).collect())
    }
}

impl Sorts {
    pub(super) fn encoded(&mut self) -> Encoded<'_> {
        let encoding = self.encoding.get_or_insert_with(|| Encoding::new(&self.order, &self.names));
        encoding.cover(&self.names);
        Encoded { names: &self.names, order: &self.order, encoding }
    }

    /// The meet of two different sorts, of which neither is the top.
    #[inline(never)]
    pub(super) fn meet_distinct(&mut self, a: Sort, b: Sort) -> Option<Sort> {
        self.known_meet_distinct(a, b).unwrap_or_else(|| self.remember_meet(a, b))
    }

    #[inline(always)]
    pub(super) fn known_meet_distinct(&self, a: Sort, b: Sort) -> Option<Option<Sort>> {
        let plain = self.encoding.as_ref().and_then(|encoding| encoding.plain_meet(a, b));
        plain.or_else(|| self.meets.get(a, b, self.version as u32))
    }

    #[inline(never)]
    fn remember_meet(&mut self, a: Sort, b: Sort) -> Option<Sort> {
        let result = self.find_meet(a, b);
        self.meets.put(a, b, self.version as u32, result);
        result
    }

    fn find_meet(&mut self, a: Sort, b: Sort) -> Option<Sort> {
        if let Some(encoding) = &self.encoding
            && encoding.covers(a.max(b))
        {
            if encoding.is_below(a, b) {
                return Some(a);
            } else if encoding.is_below(b, a) {
                return Some(b);
            }
        }
        if self.is_unrelated(a) || self.is_unrelated(b) {
            return None;
        }
        let encoded = self.encoded();
        let common = encoded.below(a).intersection(&encoded.below(b));
        self.least_holding(&common)
    }

    /// The least upper bound.
    pub fn join(&mut self, a: Sort, b: Sort) -> Sort {
        if a == Sort::TOP || b == Sort::TOP {
            return Sort::TOP;
        }
        let encoded = self.encoded();
        let both = Spans::union([&*encoded.below(a), &*encoded.below(b)]);
        self.least_holding(&both).unwrap_or(Sort::TOP)
    }

    /// The least sort that is above all of a set of symbols, unless it is empty.
    fn least_holding(&mut self, set: &Spans) -> Option<Sort> {
        let bounds = self.encoded().least_above(set)?;
        Some(match bounds[..] {
            [] => Sort::TOP,
            [symbol] => symbol,
            _ => self.names.joined(bounds),
        })
    }

    /// Whether `low` is at or below `high`.
    pub fn is_below(&mut self, low: Sort, high: Sort) -> bool {
        if low == high || high == Sort::TOP || low == Sort::TOP {
            return low == high || high == Sort::TOP;
        }
        let encoded = self.encoded();
        encoded.below(high).includes(&encoded.below(low))
    }

    /// Whether a sort is one that completes the order, and that no statement names.
    pub fn is_computed(&mut self, sort: Sort) -> bool {
        !self.names.parts(sort).is_empty() && self.encoded().computed(sort).is_some()
    }

    /// The one name that a sort has in the order as it is now: a change can make a computed sort equal
    /// to another, or to a symbol.
    pub fn canonical(&mut self, sort: Sort) -> Sort {
        if self.names.parts(sort).is_empty() {
            return sort;
        }
        self.encoded().computed(sort).and_then(|set| self.least_holding(&set)).unwrap_or(sort)
    }

    /// The symbols at or above a sort, nearest first, without the top.
    pub fn symbols_above(&mut self, sort: Sort) -> Vec<Sort> {
        let sort = self.canonical(sort);
        let (starts, mut found) = (self.stated_as(sort), Vec::new());
        self.order.climb(starts, |symbol| {
            found.extend((symbol != Sort::TOP).then_some(symbol));
            true
        });
        found
    }

    /// The symbols at or below a sort; for the top, all that statements name.
    pub fn symbols_below(&mut self, sort: Sort) -> Vec<Sort> {
        if sort == Sort::TOP {
            return self.stated().collect();
        }
        let encoded = self.encoded();
        let numbers = encoded.below(sort);
        let mut found: Vec<Sort> =
            numbers.iter().flat_map(|span| span.start..span.end).map(|n| encoded.encoding.sort(n)).collect();
        found.sort_unstable();
        found
    }
}
