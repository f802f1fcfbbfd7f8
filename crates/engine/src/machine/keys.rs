//! Keys and paths, by which indexing tells clauses apart. A path names a place in a call, such as the first
//! item of the list in its second argument. The key there is the constant or the functor that the place
//! holds.
//!
//! A stored clause is laid out as the heap is, so one function reads both calls and clauses.

use cil_terms::{Cell, Functor, Header, Shape, Step, Store, Tag};

use super::cpu::keep_rolled;

/// What two terms must have in common at their top in order to unify.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Key(pub u64);

impl Key {
    /// A variable's, which fits every other.
    pub const ANY: Key = Key(0);
    /// That of a clause which differs from the path on the way to its end.
    pub const OFF_PATH: Key = Key(8);
    pub const LIST: Key = Key(Tag::List as u64);

    /// The key of a dereferenced term, whose cells `at` reads.
    #[inline(always)]
    pub fn of(term: Cell, mut at: impl FnMut(usize) -> Cell) -> Key {
        if term.is(Tag::Struct) {
            Key(at(term.index()).bits())
        } else if !term.is_pointer() {
            Key(term.bits())
        } else if term.is(Tag::Boxed) {
            std::hint::cold_path();
            let (mut key, mut left) = (Key::LIST, at(term.index()).raw_words());
            while left > 0 {
                keep_rolled();
                (key, left) = (key.mixed_with(at(term.index() + left).bits()), left - 1);
            }
            Key(key.0 ^ at(term.index()).bits() | Tag::Boxed as u64)
        } else if term.is_var() {
            Key::ANY
        } else {
            Key(term.tag() as u64)
        }
    }

    /// A hash of this key and one more word.
    #[inline(always)]
    pub fn mixed_with(self, word: u64) -> Key {
        Key((self.0 ^ word).wrapping_mul(0x9E37_79B9_7F4A_7C15).rotate_left(29))
    }

    #[inline(always)]
    pub fn hash(self, shift: u32) -> usize {
        (self.0.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> shift) as usize
    }
}

/// An argument, counted from zero, and the steps from it to a term inside.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Path {
    pub argument: usize,
    pub steps: Vec<Step>,
}

/// As `Store::resolve`, for a term of the heap or of a stored clause.
#[inline(always)]
pub fn resolve(cells: &[Cell], mut term: Cell) -> Cell {
    while term.is_var() && cells[term.index()] != term
        || term.is(Tag::Record) && cells[term.index()].is(Tag::Record)
    {
        term = cells[term.index()];
    }
    term
}

impl Path {
    const MAX_STEPS: usize = 4;
    /// How many places inside its arguments are looked at for one call.
    const MAX_INSIDE: usize = 32;

    pub fn argument(argument: usize) -> Path {
        Path { argument, steps: Vec::new() }
    }

    /// The dereferenced term at this place. Where there is none, the key says whether there could yet be.
    #[inline(always)]
    pub fn follow(&self, store: &Store, cells: &[Cell], argument: Cell) -> Result<Cell, Key> {
        let mut term = resolve(cells, argument);
        for &step in &self.steps {
            term = resolve(cells, Path::take_step(store, cells, term, step)?);
        }
        Ok(term)
    }

    /// The term one step inside a resolved one.
    #[inline(always)]
    pub fn take_step(store: &Store, cells: &[Cell], term: Cell, step: Step) -> Result<Cell, Key> {
        let index = match (step, term.tag()) {
            (_, Tag::Var | Tag::Attributed) => return Err(Key::ANY),
            (Step::Argument(Functor::LIST, position), Tag::List) => term.index() + position,
            (Step::Argument(functor, position), Tag::Struct) if cells[term.index()] == functor.cell() => {
                term.index() + 1 + position
            }
            (Step::Field(label), Tag::Record) => {
                let labels = store.shape_labels(Header::from_cell(cells[term.index()]).shape());
                term.index() + 1 + labels.iter().position(|&found| found == label).ok_or(Key::ANY)?
            }
            _ => return Err(Key::OFF_PATH),
        };
        Ok(cells[index])
    }

    /// The steps that lead into a resolved term of the heap. None leads into a wide record.
    pub fn steps_into(store: &Store, term: Cell) -> impl Iterator<Item = Step> {
        let functor = store.as_compound(term).map(|compound| compound.functor);
        let labels = if term.is(Tag::Record) { store.shape_labels(store.header(term).shape()) } else { &[] };
        let arguments = |functor: Functor| (0..functor.arity()).map(move |at| Step::Argument(functor, at));
        functor.into_iter().flat_map(arguments).chain(labels.iter().map(|&label| Step::Field(label)))
    }

    #[inline]
    pub fn key_in_call(&self, store: &Store, arguments: &[Cell]) -> Key {
        let found = self.follow(store, store.heap(), arguments[self.argument]);
        found.map_or(Key::ANY, |term| Key::of(term, |index| store.heap()[index]))
    }

    /// The places at which a call is bound: its arguments, and then those inside them, level by level.
    pub fn bound_in(store: &Store, arguments: &[Cell]) -> Vec<Path> {
        let top = arguments
            .iter()
            .enumerate()
            .map(|(argument, &term)| (Path::argument(argument), store.resolve(term)));
        let mut found: Vec<(Path, Cell)> = top.filter(|(_, term)| !term.is_var()).collect();
        let (limit, mut next) = (found.len() + Path::MAX_INSIDE, 0);
        while let Some((path, term)) =
            found.get(next).filter(|(path, _)| path.steps.len() < Path::MAX_STEPS).cloned()
        {
            for step in Path::steps_into(store, term).take(Shape::MAX_LABELS) {
                if let Ok(inner) = Path::take_step(store, store.heap(), term, step)
                    && found.len() < limit
                    && !store.deref(inner).is_var()
                {
                    let steps = [&path.steps[..], &[step]].concat();
                    found.push((Path { argument: path.argument, steps }, store.resolve(inner)));
                }
            }
            next += 1;
        }
        found.into_iter().map(|(path, _)| path).collect()
    }
}
