//! Numbers for what a daughter can be: a category such as `NP`, any category, or a word that a rule names.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use crate::form::Name;

/// A category, or a word that stands among the daughters of a rule.
///
/// Categories are numbered densely, so that tables can have a column for each. Words may be far too many
/// for that: they come after all categories, and share one column.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Symbol(pub u32);

impl Symbol {
    /// As a daughter, any category; as a mother, none.
    pub const ANY: Self = Self(0);
    const WORD: u32 = 1 << 30;

    fn of_word(word: Name) -> Self {
        Self(Self::WORD + word.index() as u32)
    }

    #[inline]
    pub fn word(self) -> Option<Name> {
        Some(Name::from_index(self.0.checked_sub(Self::WORD)? as usize))
    }

    #[inline]
    pub fn is_word(self) -> bool {
        self.0 >= Self::WORD
    }

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Default)]
pub struct Symbols {
    /// The categories after [`Symbol::ANY`].
    names: Vec<Name>,
    numbers: FxHashMap<Name, Symbol>,
    words: FixedBitSet,
}

impl Symbols {
    pub fn intern(&mut self, category: Option<Name>) -> Symbol {
        let Some(name) = category else { return Symbol::ANY };
        *self.numbers.entry(name).or_insert_with(|| {
            self.names.push(name);
            Symbol(self.names.len() as u32)
        })
    }

    pub fn intern_word(&mut self, word: Name) -> Symbol {
        self.words.grow_and_insert(word.index());
        Symbol::of_word(word)
    }

    pub fn category(&self, name: Name) -> Option<Symbol> {
        self.numbers.get(&name).copied()
    }

    /// The symbol of a word that rules other than entries name.
    pub fn word(&self, word: Name) -> Option<Symbol> {
        self.words.contains(word.index()).then(|| Symbol::of_word(word))
    }

    pub fn words(&self) -> impl Iterator<Item = Symbol> {
        self.words.ones().map(Name::from_index).map(Symbol::of_word)
    }

    /// Every category but [`Symbol::ANY`].
    pub fn categories(&self) -> impl Iterator<Item = Symbol> + use<> {
        (1..self.len() as u32).map(Symbol)
    }

    /// The number of categories, with [`Symbol::ANY`].
    #[inline]
    pub fn len(&self) -> usize {
        self.names.len() + 1
    }

    /// The place of a symbol in a table of one more than [`len`](Self::len) columns.
    #[inline]
    pub fn column(&self, symbol: Symbol) -> usize {
        symbol.index().min(self.len())
    }

    /// Nothing for [`Symbol::ANY`].
    pub fn name(&self, symbol: Symbol) -> Option<Name> {
        symbol.word().or_else(|| Some(self.names[symbol.index().checked_sub(1)?]))
    }
}
