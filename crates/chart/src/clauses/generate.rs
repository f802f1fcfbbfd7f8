//! Lists sentences by running the rules on unbound words. Tables are kept narrow at first, and are widened
//! when the sentences that they gave are used up.

use std::collections::VecDeque;
use std::sync::Arc;

use cil_engine::derivations::Purpose;
use cil_syntax::Diagnostic;
use rustc_hash::FxHashSet;

use super::Rules;
use super::session::{exceeded, failure};
use crate::{Exceeded, Generation};

const FIRST_WIDTH: usize = 8;
/// A language is taken to have ended after this many lengths without a sentence.
const LONGEST_GAP: usize = 40;
/// Random sentences have up to this many words more than the shortest, unless a length is given.
const RANDOM_SPREAD: usize = 10;
/// Random sentences end after this many draws that bring nothing new.
const MOST_REPEATS: usize = 200;
/// A draw that finds no sentence is widened up to here.
const WIDEST_DRAW: usize = 512;

type Sentence = Vec<String>;

pub struct Sentences {
    rules: Arc<Rules>,
    options: Generation,
    random: fastrand::Rng,
    seen: FxHashSet<Sentence>,
    /// Shortest first: what the last round has found, the next round, and the length of the last sentence.
    found: VecDeque<Sentence>,
    length: usize,
    width: usize,
    last_length: usize,
    /// At random: the lengths that may have sentences, once the shortest is known.
    lengths: Option<Vec<usize>>,
    is_finished: bool,
}

impl Sentences {
    pub fn new(rules: &Arc<Rules>, options: &Generation) -> Result<Self, Diagnostic> {
        let start = rules.with_session(&options.limits, |session| {
            Ok(session.start_category(options.constraint.as_deref()))
        });
        start.map_err(|fault| Diagnostic::error(fault.to_string()))??;
        Ok(Self {
            rules: rules.clone(),
            options: options.clone(),
            random: fastrand::Rng::with_seed(options.random.unwrap_or(0)),
            seen: FxHashSet::default(),
            found: VecDeque::new(),
            length: 0,
            width: FIRST_WIDTH,
            last_length: 0,
            lengths: None,
            is_finished: false,
        })
    }

    /// Some sentences of a length, and whether there may be others.
    fn round(
        &self,
        length: usize,
        width: usize,
        seed: Option<u64>,
    ) -> Result<(Vec<Sentence>, bool), Exceeded> {
        let limits = &self.options.limits;
        self.rules.with_session(limits, |session| {
            let start = session
                .start_category(self.options.constraint.as_deref())
                .map_err(|fault| failure(Some(&fault)))?;
            session.engine.recording(&[], Purpose::Generate { width, seed }, limits.edges, |engine| {
                let sentences =
                    engine.generate(start, length).map_err(|error| exceeded(engine, error, limits))?;
                Ok((sentences, engine.record_so_far().is_sampled()))
            })
        })
    }

    /// A cut or a negation may let unbound words through where it stops real ones, so each sentence is parsed.
    fn is_new(&mut self, sentence: &Sentence) -> Result<bool, Exceeded> {
        Ok(self.seen.insert(sentence.clone())
            && !self.rules.parse(sentence.clone(), &self.options.limits)?.is_empty())
    }

    fn next_shortest(&mut self) -> Result<Option<Sentence>, Exceeded> {
        loop {
            while let Some(sentence) = self.found.pop_front() {
                if self.is_new(&sentence)? {
                    self.last_length = sentence.len();
                    return Ok(Some(sentence));
                }
            }
            if self.length > self.options.max_length.unwrap_or(usize::MAX).min(self.last_length + LONGEST_GAP)
            {
                return Ok(None);
            } else if self.width == FIRST_WIDTH {
                self.seen.clear();
            }
            let (sentences, has_more) = self.round(self.length, self.width, None)?;
            self.found = sentences.into();
            (self.length, self.width) =
                if has_more { (self.length, 4 * self.width) } else { (self.length + 1, FIRST_WIDTH) };
        }
    }

    fn next_random(&mut self) -> Result<Option<Sentence>, Exceeded> {
        if self.lengths.is_none() {
            let Some(shortest) = self.next_shortest()?.map(|sentence| sentence.len()) else {
                return Ok(None);
            };
            let longest =
                self.options.max_length.unwrap_or(shortest + RANDOM_SPREAD).min(shortest + LONGEST_GAP);
            self.lengths = Some((shortest..=longest).collect());
            self.seen.clear();
        }
        for _ in 0..MOST_REPEATS {
            let Some(&length) = self.lengths.as_ref().and_then(|lengths| self.random.choice(lengths)) else {
                break;
            };
            let mut sentences = self.draw(length)?;
            if sentences.is_empty() {
                self.lengths.iter_mut().for_each(|lengths| lengths.retain(|&other| other != length));
            }
            self.random.shuffle(&mut sentences);
            for sentence in sentences {
                if self.is_new(&sentence)? {
                    return Ok(Some(sentence));
                }
            }
        }
        Ok(None)
    }

    fn draw(&mut self, length: usize) -> Result<Vec<Sentence>, Exceeded> {
        let mut width = FIRST_WIDTH;
        loop {
            let seed = self.random.u64(..);
            match self.round(length, width, Some(seed))? {
                (sentences, true) if sentences.is_empty() && width < WIDEST_DRAW => width *= 4,
                (sentences, _) => return Ok(sentences),
            }
        }
    }
}

impl Iterator for Sentences {
    type Item = Result<Sentence, Exceeded>;

    fn next(&mut self) -> Option<Self::Item> {
        let next = match self.options.random {
            _ if self.is_finished => return None,
            Some(_) => self.next_random(),
            None => self.next_shortest(),
        };
        self.is_finished = !matches!(next, Ok(Some(_)));
        next.transpose()
    }
}
