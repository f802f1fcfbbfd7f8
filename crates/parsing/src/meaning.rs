//! What goes into generation from a meaning, and what comes out of it.
//!
//! To *realise* a meaning is to find the sentences that have it: `bark(kim)` is realised as "Kim barks".

use std::fmt;
use std::sync::Arc;

use cil_render::{Graph, Id, Node, Printer};
use cil_syntax::Diagnostic;
use rustc_hash::FxHashSet;

use crate::explanation::{Explanation, Miss};

/// The labels under which grammars usually keep a meaning, in small letters.
const USUAL_LABELS: [&str; 8] = ["sem", "semantics", "meaning", "lf", "trans", "cont", "content", "意味"];

/// A meaning to find sentences for: a formula, a record, a term or an MRS. Clones are cheap.
#[derive(Clone, Debug)]
pub struct Meaning {
    content: Content,
    path: Option<Vec<String>>,
}

/// How a [`Meaning`] was given.
#[derive(Clone, Debug)]
pub enum Content {
    /// In the grammar's own notation.
    Text(Arc<str>),
    /// As a node of a graph, such as a parse gives.
    Value(Arc<Graph>, Id),
}

impl Meaning {
    /// A meaning that is written as `cil parse` prints it: `bark(kim)`, `[PRED=bark, ARG=kim]` or an MRS.
    pub fn from_text(text: impl AsRef<str>) -> Self {
        Self { content: Content::Text(text.as_ref().into()), path: None }
    }

    /// A meaning that is the node `value` of a graph, such as [`Parse::value`](crate::Parse::value) gives.
    pub fn from_value(graph: impl Into<Arc<Graph>>, value: Id) -> Self {
        Self { content: Content::Value(graph.into(), value), path: None }
    }

    /// The same meaning, as the value that these labels lead to from the root of a sentence. Without a path, it
    /// stands where the grammar keeps its meanings.
    #[must_use]
    pub fn at(self, path: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { path: Some(path.into_iter().map(Into::into).collect()), ..self }
    }

    /// The path that [`at`](Self::at) has set.
    pub fn path(&self) -> Option<&[String]> {
        self.path.as_deref()
    }
}

/// How a meaning was given. This is for back ends, so it is not a method of the public type.
pub fn content(meaning: &Meaning) -> &Content {
    &meaning.content
}

/// Whether a label is one of those under which grammars usually keep a meaning.
pub fn is_meaning_label(label: &str) -> bool {
    USUAL_LABELS.iter().any(|usual| usual.eq_ignore_ascii_case(label))
}

/// The error for a meaning without a path, in a grammar that does not show where it keeps its meanings.
pub fn unplaced() -> Diagnostic {
    Diagnostic::error("cannot tell where the sentences of this grammar have their meanings")
        .with_help("give the path of the feature that holds them")
}

/// The note for a meaning that has endlessly many sentences.
pub fn endless_note() -> Diagnostic {
    Diagnostic::note(
        "a rule can apply again and again without adding to the meaning, and such sentences are left out",
    )
}

/// The reason that a meaning has a name which the grammar lacks, if it does lack it.
pub fn lacking_note(name: &str, known: &FxHashSet<&str>) -> Option<Diagnostic> {
    let near = || cil_syntax::nearest(name, known.iter().copied());
    (!known.contains(name))
        .then(|| Diagnostic::note(format!("no entry or rule has `{name}`")).with_suggestions(&near()))
}

/// The reason that features clash in a sentence which would have the meaning, if there are any such clashes.
pub fn clash_note(words: &[&str], misses: Vec<Miss>) -> Option<Diagnostic> {
    let why = Explanation {
        words: words.iter().map(|&word| word.to_owned()).collect(),
        misses,
        ..Explanation::default()
    };
    let note = || format!("\"{}\" would have this meaning, but its features clash\n{why}", words.join(" "));
    (!why.misses.is_empty()).then(|| Diagnostic::note(note()))
}

/// The reason that is given when there is no better one.
pub fn unbuilt_note(start: &str) -> Diagnostic {
    Diagnostic::note(format!("the rules do not put the parts of this meaning together as {start}"))
}

impl fmt::Display for Meaning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.content {
            Content::Text(text) => f.write_str(text),
            Content::Value(graph, value) => match &graph[*value] {
                Node::Formula(text) => f.write_str(text),
                _ => f.write_str(&Printer::new(graph, [*value]).line(*value)),
            },
        }
    }
}

/// A sentence that has the meaning that was asked for.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Realisation {
    /// Its words.
    pub words: Vec<String>,
    /// How good it is, if the grammar ranks its sentences. A higher score is better.
    pub score: Option<f64>,
}

impl Realisation {
    /// A sentence with these words and this score.
    pub fn new(words: Vec<String>, score: Option<f64>) -> Self {
        Self { words, score }
    }
}

impl fmt::Display for Realisation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.words.join(" "))
    }
}
