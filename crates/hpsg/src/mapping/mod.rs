//! Chart mapping: rules that rewrite a lattice of feature structures (Adolphs and others 2008).
//!
//! A grammar uses them to turn the tokens of a sentence into those that its lexicon expects (token mapping), and to
//! remove words before the syntax sees them (lexical filtering). This rule joins `3`, `rd` into `3rd`:
//!
//! ```text
//! ordinal := token_mapping_rule &
//! [ +INPUT < [ +FORM ^([0-9]+)$ ], [ +FORM "rd" ] >, +OUTPUT < [ +FORM "${I1:+FORM:1}rd" ] >,
//!   +CONTEXT < >, +POSITION "I1<I2, O1@I1, O1@I2" ].
//! ```
//!
//! The items that match its input are replaced by its output, and those that match its context stay. Each rule applies
//! until it changes nothing more, and then the next one has its turn, unless `+JUMP` names another.
//!
//! | module | job |
//! |---|---|
//! | `read` | makes a rule of an instance |
//! | `sieve` | compares types at a few paths, which spares most unifications |
//! | `lattice` | the items, and the order of their vertices |
//! | `apply` | finds the matches of a rule, and rewrites them |

mod apply;
mod lattice;
mod read;
mod sieve;

use serde::{Deserialize, Serialize};

pub use self::lattice::Lattice;
pub use self::read::RulePaths;
pub use self::sieve::{PathTree, Sieve};
use crate::types::{Path, StructureId};
use crate::words::Pattern;

/// Rules, in the order in which they apply.
#[derive(Default, Serialize, Deserialize)]
pub struct Mapping {
    pub rules: Vec<MappingRule>,
    /// The paths at which the rules look at an item before they unify with it.
    pub paths: PathTree,
    patterns: Vec<Pattern>,
}

#[derive(Serialize, Deserialize)]
pub struct MappingRule {
    pub name: String,
    /// `file:line`
    pub place: String,
    structure: StructureId,
    /// Its inputs, and then its context.
    wanted: Vec<Wanted>,
    inputs: usize,
    outputs: Vec<Output>,
    positions: Vec<Constraint>,
    /// The rule that is tried next, once this one has applied.
    jump: Option<usize>,
}

/// An item that a rule looks for.
#[derive(Serialize, Deserialize)]
struct Wanted {
    /// Where it is in the rule.
    path: Path,
    sieve: Sieve,
    /// Numbers of paths, each with the number of the pattern that the string there must match.
    patterns: Vec<(u32, usize)>,
}

#[derive(Serialize, Deserialize)]
struct Output {
    path: Path,
    /// The strings in it that are put together from what the patterns matched.
    templates: Vec<(Path, Vec<Piece>)>,
}

#[derive(Serialize, Deserialize)]
enum Piece {
    Text(String),
    /// `${I1:+FORM:2}`: a group of one of the patterns of a wanted item.
    Group {
        wanted: usize,
        pattern: usize,
        group: usize,
        case: Case,
    },
}

#[derive(Clone, Copy, Serialize, Deserialize)]
enum Case {
    Kept,
    Lower,
    Upper,
}

/// `I1<I2`
#[derive(Clone, Copy, Serialize, Deserialize)]
struct Constraint(Member, Relation, Member);

#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
enum Member {
    /// `^`
    Start,
    /// `$`
    End,
    Wanted(usize),
    Output(usize),
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
enum Relation {
    /// `<`: the second begins where the first ends.
    Touches,
    /// `<<`
    Precedes,
    /// `@`
    Covers,
}
