//! The notations that grammars are written in.

use std::path::Path;

use cil_syntax::Dialect;

/// A notation for grammars.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Formalism {
    /// NLTK's context-free grammars.
    Cfg,
    /// NLTK's grammars with probabilities.
    Pcfg,
    /// NLTK's grammars with features.
    Fcfg,
    /// PATR-II, as PC-PATR reads it.
    Patr,
    /// DELPH-IN's typed grammars: ACE's configuration file, or a lone file of TDL.
    Tdl,
    /// The grammar rules of a program, with their goals.
    Rules(Dialect),
}

impl Formalism {
    /// The formalism that a file's extension stands for, in any case. A program's is not among them.
    pub fn of_path(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "cfg" => Some(Self::Cfg),
            "pcfg" => Some(Self::Pcfg),
            "fcfg" => Some(Self::Fcfg),
            "grm" => Some(Self::Patr),
            "tdl" => Some(Self::Tdl),
            _ => None,
        }
    }

    /// `cfg`, `pcfg`, `fcfg`, `patr`, `tdl`, or the name of a dialect.
    pub fn name(self) -> &'static str {
        match self {
            Self::Cfg => "cfg",
            Self::Pcfg => "pcfg",
            Self::Fcfg => "fcfg",
            Self::Patr => "patr",
            Self::Tdl => "tdl",
            Self::Rules(dialect) => dialect.name(),
        }
    }
}
