//! The notations that grammars are written in.

use std::path::Path;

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
}

impl Formalism {
    /// The formalism that a file's extension stands for, in any case.
    pub fn of_path(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "cfg" => Some(Self::Cfg),
            "pcfg" => Some(Self::Pcfg),
            "fcfg" => Some(Self::Fcfg),
            "grm" => Some(Self::Patr),
            _ => None,
        }
    }

    /// `cfg`, `pcfg`, `fcfg` or `patr`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Cfg => "cfg",
            Self::Pcfg => "pcfg",
            Self::Fcfg => "fcfg",
            Self::Patr => "patr",
        }
    }
}
