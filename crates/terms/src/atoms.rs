//! Atoms, the symbolic constants such as `np` or `'New York'`.
//!
//! Each name is stored once and known by its number, so two atoms are compared as two integers are. The atoms
//! that a running program makes from text are transient: they are given back once no term holds them.

use std::hash::BuildHasher;
use std::sync::Arc;

use fixedbitset::FixedBitSet;
use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::Store;

/// An interned name. Its order is that of interning, not of the alphabet.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Atom(u32);

impl Atom {
    #[inline(always)]
    pub const fn number(self) -> u32 {
        self.0
    }

    #[inline(always)]
    pub(crate) const fn from_number(number: u32) -> Atom {
        Atom(number)
    }
}

/// Declares the atoms that have the same number in every store, so that code can match on them.
macro_rules! known_atoms {
    ($($constant:ident $name:literal)*) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Known { $($constant),* }

        impl Atom {
            $(#[doc = concat!("`", $name, "`")] pub const $constant: Atom = Atom(Known::$constant as u32);)*
        }

        const KNOWN_NAMES: &[&str] = &[$($name),*];
    };
}

known_atoms! {
    NIL "[]"  DOT "."  CURLY "{}"  COMMA ","  SEMICOLON ";"  BAR "|"  ARROW "->"  SOFT_ARROW "*->"
    NECK ":-"  QUERY "?-"  RULE "-->"  COLON ":"  CUT "!"  NOT_PROVABLE "\\+"  NOT "not"
    TRUE "true"  FALSE "false"  FAIL "fail"  OTHERWISE "otherwise"  CALL "call"  CATCH "catch"
    EQUALS "="  NOT_EQUALS "\\="  IDENTICAL "=="  NOT_IDENTICAL "\\=="  IS "is"
    LESS "<"  GREATER ">"  AT_MOST "=<"  AT_LEAST ">="  NUMBER_EQUAL "=:="  NUMBER_UNEQUAL "=\\="
    BEFORE "@<"  AFTER "@>"  NOT_AFTER "@=<"  NOT_BEFORE "@>="
    PLUS "+"  MINUS "-"  STAR "*"  SLASH "/"  DOUBLE_SLASH "//"  MOD "mod"  REM "rem"  CARET "^"
    SHIFT_LEFT "<<"  SHIFT_RIGHT ">>"  BIT_AND "/\\"  BIT_OR "\\/"
    HASH "#"  AT "@"  QUESTION "?"  AMPERSAND "&"
    VAR "var"  NONVAR "nonvar"  ATOM "atom"  NUMBER "number"  INTEGER "integer"  FLOAT "float"
    ATOMIC "atomic"  COMPOUND "compound"  CALLABLE "callable"  ARG "arg"  FUNCTOR "functor"
    ERROR "error"  USER "user"  SYSTEM "system"  END_OF_FILE "end_of_file"  NUMBERED_VARIABLE "$VAR"
    GOAL_EXPANSION "goal_expansion"  STEP "$step"  TOUCHED "$touched"  VALUE "$value"
    EQUATE "$equate"  COUNTER "$counter"
    VALUES "$values"  ONE_OF "one_of"  NONE_OF "none_of"  DOMAIN "$domain"  PROPAGATOR "$propagator"
    INF "inf"  SUP "sup"  RANGE ".."
    ATTRIBUTE "att"  FREEZE "freeze"  BOTH "$and"  RECORD "$record"  ONCE "once"  IGNORE "ignore"  FORALL "forall" TERM_EXPANSION "term_expansion"  EMPTY ""
}

#[derive(Clone)]
pub(crate) struct Atoms {
    names: Vec<Arc<str>>,
    by_name: HashTable<u32>,
    /// The atoms that [`Atoms::sweep`] may give back.
    transient: FixedBitSet,
    free: Vec<u32>,
    /// The bytes, roughly, that transient atoms have taken since the last sweep.
    pub(crate) fresh_bytes: usize,
    /// What all atoms take.
    pub(crate) bytes: usize,
}

impl Atoms {
    /// What an atom costs beside its text.
    const OVERHEAD: usize = 56;

    pub(crate) fn new() -> Atoms {
        let mut atoms = Atoms {
            names: Vec::with_capacity(1024),
            by_name: HashTable::with_capacity(1024),
            transient: FixedBitSet::new(),
            free: Vec::new(),
            fresh_bytes: 0,
            bytes: 0,
        };
        for name in KNOWN_NAMES {
            atoms.add(name);
        }
        atoms
    }

    pub(crate) fn len(&self) -> usize {
        self.names.len()
    }

    fn find(&self, name: &str) -> Option<Atom> {
        let found = self.by_name.find(FxBuildHasher.hash_one(name), |&n| &*self.names[n as usize] == name);
        found.map(|&number| Atom(number))
    }

    fn add(&mut self, name: &str) -> Atom {
        self.bytes += name.len() + Atoms::OVERHEAD;
        let number = self.free.pop().unwrap_or(self.names.len() as u32);
        match self.names.get_mut(number as usize) {
            Some(place) => *place = name.into(),
            None => self.names.push(name.into()),
        }
        let rehash = |&n: &u32| FxBuildHasher.hash_one(&*self.names[n as usize]);
        self.by_name.insert_unique(FxBuildHasher.hash_one(name), number, rehash);
        Atom(number)
    }

    /// Gives back the transient atoms that are not `live`, and tells the bytes that the others take.
    pub(crate) fn sweep(&mut self, live: &FixedBitSet) -> usize {
        let dead: Vec<usize> = self.transient.difference(live).collect();
        for number in dead {
            let empty = self.names[Atom::EMPTY.0 as usize].clone();
            let name = std::mem::replace(&mut self.names[number], empty);
            if let Ok(entry) =
                self.by_name.find_entry(FxBuildHasher.hash_one(&*name), |&n| n as usize == number)
            {
                entry.remove();
            }
            self.bytes -= name.len() + Atoms::OVERHEAD;
            self.transient.remove(number);
            self.free.push(number as u32);
        }
        self.fresh_bytes = 0;
        self.transient.ones().map(|number| self.names[number].len() + Atoms::OVERHEAD).sum()
    }
}

impl Store {
    /// The atom with this name, which stays for as long as the store does.
    pub fn atom(&mut self, name: &str) -> Atom {
        let atom = self.atoms.find(name).unwrap_or_else(|| self.atoms.add(name));
        self.pin(atom);
        atom
    }

    /// The atom with this name, for text that a running program makes: if it is new, it is given back
    /// once no term holds it. Whoever keeps it outside a term must [`pin`](Store::pin) it.
    pub fn transient_atom(&mut self, name: &str) -> Atom {
        self.atoms.find(name).unwrap_or_else(|| {
            let atom = self.atoms.add(name);
            self.atoms.transient.grow_and_insert(atom.0 as usize);
            self.atoms.fresh_bytes += name.len() + Atoms::OVERHEAD;
            atom
        })
    }

    /// Keeps an atom for as long as the store lives.
    pub fn pin(&mut self, atom: Atom) {
        if self.atoms.transient.contains(atom.0 as usize) {
            self.atoms.transient.remove(atom.0 as usize);
        }
    }

    /// The atom with this name, if there is one.
    pub fn find_atom(&self, name: &str) -> Option<Atom> {
        self.atoms.find(name)
    }

    #[inline]
    pub fn name(&self, atom: Atom) -> &str {
        &self.atoms.names[atom.0 as usize]
    }

    /// The name of an atom, without borrowing the store.
    pub fn shared_name(&self, atom: Atom) -> Arc<str> {
        self.atoms.names[atom.0 as usize].clone()
    }

    /// Every atom, in no particular order.
    pub fn atoms(&self) -> impl Iterator<Item = Atom> + '_ {
        self.atoms.by_name.iter().map(|&number| Atom(number))
    }
}
