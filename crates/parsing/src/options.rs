//! What a caller can choose when it loads a grammar, or generates from one.

use std::path::PathBuf;

use cil_syntax::Encoding;

use crate::formalism::Formalism;
use crate::limits::Limits;

/// How to load a grammar.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// Without it, the extension of the grammar's name decides.
    pub formalism: Option<Formalism>,
    /// The category of a whole sentence. In a `.fcfg` it may have features, `S[+FIN]`, and for
    /// grammar rules arguments, `s(past)`.
    pub start: Option<String>,
    /// For PATR-II, lexicons to read and not the `.lex` beside the grammar. Otherwise more files of rules.
    pub lexicons: Vec<PathBuf>,
    /// Without it, each file's encoding is detected.
    pub encoding: Option<Encoding>,
    /// Whether capital and small letters are alike in words.
    pub ignore_case: bool,
    /// For grammar rules: whether files, the environment and the shell are closed to their goals, and what
    /// they print is dropped. Otherwise it goes to the standard error.
    pub sandboxed: bool,
    /// For grammar rules: what the directives of their files may cost.
    pub limits: Limits,
}

/// Which sentences to generate.
#[derive(Clone, Debug, Default)]
pub struct Generation {
    /// The most words in a sentence.
    pub max_length: Option<usize>,
    /// A seed, to draw sentences at random.
    pub random: Option<u64>,
    /// The limits for finding each sentence.
    pub limits: Limits,
    /// Features of the root: `[NUM=pl]`, `S[+FIN]` or `{NUM/pl}`.
    pub constraint: Option<String>,
}
