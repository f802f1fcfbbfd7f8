//! The dialects that programs are written in.
//!
//! All dialects share one lexer and one reader. They differ in their operators, and in whether braces can
//! hold a record.

use std::path::Path;
use std::str::FromStr;

/// A notation for programs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Dialect {
    /// ISO Prolog.
    Prolog,
    /// ISO Prolog with records and CIL's notations.
    #[default]
    Cil,
    /// The notation of ICOT TR-113.
    Cil85,
    /// Porter's Inheritance Grammar.
    Ig,
}

impl Dialect {
    pub const ALL: [Self; 4] = [Self::Prolog, Self::Cil, Self::Cil85, Self::Ig];

    /// The dialect that a file's extension names, in small letters or capitals.
    pub fn of_path(path: impl AsRef<Path>) -> Option<Self> {
        path.as_ref().extension()?.to_str()?.parse().ok()
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Prolog => "prolog",
            Self::Cil => "cil",
            Self::Cil85 => "cil85",
            Self::Ig => "ig",
        }
    }
}

impl FromStr for Dialect {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        match name.to_ascii_lowercase().as_str() {
            "prolog" | "pl" | "pro" | "p" => Ok(Self::Prolog),
            "cil" => Ok(Self::Cil),
            "cil85" => Ok(Self::Cil85),
            "ig" => Ok(Self::Ig),
            _ => Err(format!("unknown dialect `{name}`; the dialects are prolog, cil, cil85 and ig")),
        }
    }
}
