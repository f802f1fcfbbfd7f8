//! The values that are computed, not unified: formulas, sets, unions and concatenations.
//!
//! A value with a part that is still unknown is kept as far as it could be computed, and is computed
//! again when it becomes a part of another, or is shown.

use cil_terms::{Atom, Cell};

use super::Builder;
use crate::logic::{MAX_TOKENS, Reducer, Token};

/// A value has no normal form, or none within the limits.
#[derive(Clone, Copy, Debug)]
pub struct TooLarge;

impl Builder {
    /// Computes values that [`take_jobs`](Self::take_jobs) gave, and says whether they fit their places.
    /// Past a limit, they are put there as they are written.
    #[inline]
    pub fn run_jobs(&mut self, jobs: Cell) -> Result<bool, TooLarge> {
        let Some(jobs) = self.store.as_compound(jobs) else { return Ok(true) };
        let mut all_fit = Ok(true);
        for position in (0..jobs.arity()).step_by(2) {
            let (place, written) = (self.store.arg(jobs, position), self.store.arg(jobs, position + 1));
            let value = all_fit.and_then(|_| self.compute(written));
            let fits = self.store.unify(place, value.unwrap_or(written));
            all_fit = value.and(all_fit).map(|all_fit| all_fit && fits);
        }
        all_fit
    }

    /// The value of a term, which is the term itself unless it is one of those that are computed.
    pub fn compute(&mut self, term: Cell) -> Result<Cell, TooLarge> {
        let (marks, Some((name, mut parts))) = (self.marks, self.split(term)) else { return Ok(term) };
        let mut result = name;
        if name == marks.formula {
            return self.reduce(term);
        } else if name == marks.concatenation || name == marks.union {
            parts = self.splice(parts, name, usize::MAX)?;
            if !parts.iter().any(|part| part.is_var()) {
                result = if name == marks.union { marks.set } else { marks.tuple };
                parts = self.splice(parts, result, 1)?;
            }
        }
        if result == marks.set || result == marks.union {
            // Cyclic terms are not totally ordered, which the library's sort does not allow.
            for part in std::mem::take(&mut parts) {
                if let Err(place) = parts.binary_search_by(|&other| self.store.compare(other, part)) {
                    parts.insert(place, part);
                }
            }
        }
        Ok(self.store.compound(result, &parts))
    }

    /// The work that computing values has taken since the last call, in the units of a budget.
    pub fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.steps) / 4
    }

    /// The name and the dereferenced arguments of a compound, which may have none.
    pub fn split(&self, term: Cell) -> Option<(Atom, Vec<Cell>)> {
        let Some(compound) = self.store.as_compound(term) else {
            let name = self.store.deref(term).as_atom()?;
            return [self.marks.list, self.marks.tuple, self.marks.set]
                .contains(&name)
                .then(|| (name, Vec::new()));
        };
        Some((
            compound.name(),
            self.store.args(compound).iter().map(|&part| self.store.deref(part)).collect(),
        ))
    }

    /// Replaces each part with this name by its own parts, down to some depth.
    fn splice(&self, parts: Vec<Cell>, name: Atom, depth: usize) -> Result<Vec<Cell>, TooLarge> {
        let mut pending: Vec<(Cell, usize)> = parts.into_iter().rev().map(|part| (part, depth)).collect();
        let mut spliced = Vec::new();
        for _ in 0..MAX_TOKENS {
            let Some((part, depth)) = pending.pop() else { return Ok(spliced) };
            match self.split(part).filter(|inner| inner.0 == name && depth > 0) {
                Some((_, inner)) => pending.extend(inner.into_iter().rev().map(|part| (part, depth - 1))),
                None => spliced.push(part),
            }
        }
        Err(TooLarge)
    }

    pub fn encode(&mut self, tokens: &[Token]) -> Cell {
        let spelled = |token: &Token| if self.keeps_names { *token } else { token.anonymous() };
        let codes: Vec<Cell> = tokens.iter().map(|token| Cell::int(spelled(token).encode())).collect();
        self.bundle(&codes)
    }

    /// The tokens of a formula, and what is in its holes.
    pub fn decode(&self, term: Cell) -> Option<(Vec<Token>, Vec<Cell>)> {
        let (_, mut parts) = self.split(term).filter(|(name, _)| *name == self.marks.formula)?;
        let codes = self.store.args(self.store.as_compound(parts.remove(0))?);
        Some((codes.iter().filter_map(|code| code.as_int()).map(Token::decode).collect(), parts))
    }

    fn reduce(&mut self, formula: Cell) -> Result<Cell, TooLarge> {
        let (mut reducer, mut open) = (Reducer::default(), Vec::new());
        let mut pending = vec![(None, formula)];
        while let Some((hole, value)) = pending.pop() {
            let Some((tokens, fillers)) = self.decode(value) else {
                open.extend(hole.map(|hole| (hole, value)));
                continue;
            };
            let start = reducer.load(&tokens);
            if start > MAX_TOKENS {
                return Err(TooLarge);
            }
            hole.into_iter().for_each(|hole| reducer.fill(hole, start));
            let holes = (start..).zip(&tokens).filter(|(_, token)| token.takes_value());
            pending.extend(holes.map(|(hole, _)| Some(hole)).zip(fillers));
        }
        let (normal, holes) = reducer.reduce().ok_or(TooLarge)?;
        self.steps += reducer.steps;
        open.sort_unstable();
        let fillers = holes.iter().map(|&hole| open[open.partition_point(|other| other.0 < hole)].1);
        let arguments: Vec<Cell> = std::iter::once(self.encode(&normal)).chain(fillers).collect();
        Ok(self.store.compound(self.marks.formula, &arguments))
    }
}
