//! The table of operators, which `op/3` changes and which the reader and the writers consult.
//!
//! An operator has a priority from 1 to 1200, where a lower one binds more tightly, and a specifier such as
//! `yfx`. There `f` is the operator, `x` an operand of lower priority, and `y` one that may have the same
//! priority. So `-` is `yfx`, and `a-b-c` is `(a-b)-c`.

use std::str::FromStr;
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use crate::Dialect;
use Specifier::{Fx, Fy, Xf, Xfx, Xfy, Yf, Yfx};

/// Where an operator stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fixity {
    Prefix,
    Infix,
    Postfix,
}

/// An operator's position and associativity.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Specifier {
    Fx,
    Fy,
    Xfx,
    Xfy,
    Yfx,
    Xf,
    Yf,
}

impl Specifier {
    pub fn name(self) -> &'static str {
        ["fx", "fy", "xfx", "xfy", "yfx", "xf", "yf"][self as usize]
    }

    pub fn fixity(self) -> Fixity {
        match self {
            Fx | Fy => Fixity::Prefix,
            Xfx | Xfy | Yfx => Fixity::Infix,
            Xf | Yf => Fixity::Postfix,
        }
    }
}

impl FromStr for Specifier {
    type Err = ();

    fn from_str(name: &str) -> Result<Self, ()> {
        [Fx, Fy, Xfx, Xfy, Yfx, Xf, Yf].into_iter().find(|specifier| specifier.name() == name).ok_or(())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Operator {
    pub priority: u16,
    pub specifier: Specifier,
}

impl Operator {
    /// The highest priority of the left operand.
    pub fn left(self) -> u16 {
        self.priority - u16::from(!matches!(self.specifier, Yfx | Yf))
    }

    /// The highest priority of the right operand.
    pub fn right(self) -> u16 {
        self.priority - u16::from(!matches!(self.specifier, Xfy | Fy))
    }
}

/// What one name means as a prefix, infix and postfix operator.
pub(crate) type OperatorsOfName = [Option<Operator>; 3];

/// A table of operators. Clones share it until one of them changes.
#[derive(Clone, Debug, Default)]
pub struct Operators(Arc<FxHashMap<Box<str>, OperatorsOfName>>);

type Table = &'static [(u16, Specifier, &'static str)];

const PROLOG: Table = &[
    (1200, Xfx, ":- -->"),
    (1200, Fx, ":- ?-"),
    (1150, Fx, "dynamic discontiguous initialization multifile meta_predicate public mode table"),
    (1100, Xfy, ";"),
    (1050, Xfy, "-> *->"),
    (1000, Xfy, ","),
    (900, Fy, "\\+"),
    (700, Xfx, "= \\= == \\== @< @> @=< @>= =.. is =:= =\\= < > =< >= =@= \\=@="),
    (600, Xfy, ":"),
    (500, Yfx, "+ - /\\ \\/ xor"),
    (400, Yfx, "* / // rem mod div << >>"),
    (200, Xfx, "**"),
    (200, Xfy, "^"),
    (200, Fy, "- + \\"),
];
const CIL: Table = &[
    (1150, Fx, "coinductive"),
    (900, Fy, "not"),
    (200, Xfy, ": # @"),
    (150, Fy, "@"),
    (100, Yfx, "!"),
    (100, Yf, "?"),
];
const CIL85: Table = &[
    (1200, Xfx, "<-"),
    (1150, Xfx, "where"),
    (1120, Xfx, "with"),
    (950, Xfy, "&"),
    (900, Fy, "not"),
    (700, Xfx, ":="),
    (200, Xfy, ":"),
    (150, Fy, "@"),
    (100, Xfy, "!"),
];
const IG: Table = &[(700, Xfx, "=>"), (200, Xfy, ":"), (150, Xfy, "&")];

impl Operators {
    /// The operators that a dialect starts with.
    pub fn of(dialect: Dialect) -> Self {
        static TABLES: [OnceLock<Operators>; 4] = [const { OnceLock::new() }; 4];
        let build = || {
            let mut operators = Self::default();
            for &(priority, specifier, names) in PROLOG.iter().chain([&[], CIL, CIL85, IG][dialect as usize])
            {
                names.split(' ').for_each(|name| operators.define(name, priority, specifier));
            }
            operators
        };
        TABLES[dialect as usize].get_or_init(build).clone()
    }

    /// Adds or changes an operator; priority 0 removes it.
    pub fn define(&mut self, name: &str, priority: u16, specifier: Specifier) {
        let uses = Arc::make_mut(&mut self.0).entry(name.into()).or_default();
        uses[specifier.fixity() as usize] = (priority > 0).then_some(Operator { priority, specifier });
    }

    pub fn prefix(&self, name: &str) -> Option<Operator> {
        self.named(name)[Fixity::Prefix as usize]
    }

    pub fn infix(&self, name: &str) -> Option<Operator> {
        self.named(name)[Fixity::Infix as usize]
    }

    pub fn postfix(&self, name: &str) -> Option<Operator> {
        self.named(name)[Fixity::Postfix as usize]
    }

    pub fn is_operator(&self, name: &str) -> bool {
        self.named(name) != [None; 3]
    }

    /// Every operator, in no particular order.
    pub fn iter(&self) -> impl Iterator<Item = (&str, Operator)> {
        self.0.iter().flat_map(|(name, uses)| uses.iter().flatten().map(move |operator| (&**name, *operator)))
    }

    pub(crate) fn named(&self, name: &str) -> OperatorsOfName {
        self.0.get(name).copied().unwrap_or_default()
    }
}
