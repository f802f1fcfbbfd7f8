//! Sets of numbers, kept as sorted lists of intervals. The encoding of sorts is made of these.

/// The numbers from `start` up to, but without, `end`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Span {
    pub start: u32,
    pub end: u32,
}

/// Intervals in ascending order, which neither overlap nor touch.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Spans(Vec<Span>);

impl Spans {
    pub fn single(number: u32) -> Spans {
        Spans(vec![Span { start: number, end: number + 1 }])
    }

    pub fn union<'a>(sets: impl IntoIterator<Item = &'a Spans>) -> Spans {
        let mut spans: Vec<Span> = sets.into_iter().flat_map(Spans::iter).collect();
        spans.sort();
        spans.dedup_by(|next, last| {
            let touches = next.start <= last.end;
            if touches {
                last.end = last.end.max(next.end);
            }
            touches
        });
        spans.shrink_to_fit();
        Spans(spans)
    }

    pub fn iter(&self) -> impl Iterator<Item = Span> + '_ {
        self.0.iter().copied()
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn greatest(&self) -> Option<u32> {
        self.0.last().map(|span| span.end - 1)
    }

    /// The intervals that end after this number.
    #[inline]
    fn from(&self, number: u32) -> &[Span] {
        &self.0[self.0.partition_point(|span| span.end <= number)..]
    }

    #[inline]
    pub fn holding(&self, number: u32) -> Option<Span> {
        self.from(number).first().copied().filter(|span| span.start <= number)
    }

    pub fn includes(&self, other: &Spans) -> bool {
        let holds = |part: Span, whole: &Span| whole.start <= part.start && part.end <= whole.end;
        other.iter().all(|part| self.from(part.start).first().is_some_and(|whole| holds(part, whole)))
    }

    pub fn intersection(&self, other: &Spans) -> Spans {
        let (few, many) = if self.len() <= other.len() { (self, other) } else { (other, self) };
        let mut common = Vec::new();
        for a in few.iter() {
            let overlapping = many.from(a.start).iter().take_while(|b| b.start < a.end);
            common.extend(overlapping.map(|b| Span { start: a.start.max(b.start), end: a.end.min(b.end) }));
        }
        Spans(common)
    }
}
