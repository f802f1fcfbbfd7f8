//! Reads TDL, DELPH-IN's Type Description Language, and ACE's configuration files.
//!
//! The body of a definition becomes a flat list of [`Step`]s, which walk through the structure that it describes.
//! `noun & [ AGR #a & [ NUM sg ] ]` is: type `noun`, enter `AGR`, tag `#a`, enter `NUM`, type `sg`, leave, leave.

mod config;
mod highlight;
mod reader;
mod scanner;
mod statements;
mod terms;

use std::borrow::Cow;

use cil_syntax::{Diagnostic, Source, Span};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

pub use self::config::{Config, Setting};
pub use self::highlight::tokens;
pub use self::reader::{Reader, definitions_at};
pub use self::terms::read_term;
use crate::files::FileId;

/// Where something is written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Position {
    pub file: FileId,
    pub line: u32,
    pub offset: u32,
}

impl Position {
    /// Points a diagnostic at the name or the string that begins here.
    pub fn label(self, diagnostic: Diagnostic, sources: &[Source], text: impl Into<String>) -> Diagnostic {
        let Some(source) = sources.get(self.file as usize) else { return diagnostic };
        let start = self.offset as usize;
        let length = scanner::token_length(source.text().get(start..).unwrap_or_default());
        diagnostic.with_label(source, Span::new(start, start + length), text)
    }
}

/// The number of a name or a string among its [`Symbols`].
pub type Symbol = u32;

/// Names or strings, each kept once.
#[derive(Clone, Debug, Default)]
pub struct Symbols {
    texts: Vec<Box<str>>,
    numbers: FxHashMap<Box<str>, Symbol>,
}

impl Symbols {
    pub fn intern(&mut self, text: &str) -> Symbol {
        self.find(text).unwrap_or_else(|| {
            self.texts.push(text.into());
            self.numbers.insert(text.into(), self.texts.len() as Symbol - 1);
            self.texts.len() as Symbol - 1
        })
    }

    pub fn find(&self, text: &str) -> Option<Symbol> {
        self.numbers.get(text).copied()
    }

    pub fn get(&self, symbol: Symbol) -> &str {
        &self.texts[symbol as usize]
    }

    pub fn len(&self) -> usize {
        self.texts.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> {
        self.texts.iter().map(|text| &**text)
    }
}

/// The names and strings of a grammar. TDL ignores case outside strings, so names are kept in small letters and
/// features in capitals.
#[derive(Clone, Debug, Default)]
pub struct Vocabulary {
    pub names: Symbols,
    pub features: Symbols,
    pub strings: Symbols,
}

pub fn lowercase(text: &str) -> Cow<'_, str> {
    let is_small = text.bytes().all(|byte| byte.is_ascii() && !byte.is_ascii_uppercase());
    if is_small { text.into() } else { text.to_lowercase().into() }
}

pub fn uppercase(text: &str) -> Cow<'_, str> {
    let is_capital = text.bytes().all(|byte| byte.is_ascii() && !byte.is_ascii_lowercase());
    if is_capital { text.into() } else { text.to_uppercase().into() }
}

/// One step through a description.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Step {
    pub action: Action,
    pub position: Position,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// The node has the type with this name.
    Type(Symbol),
    /// The node has a type that the notation for lists implies.
    List(ListType),
    /// The node is this string. A regular expression is the string `^…$`.
    String(Symbol),
    /// The node is one with all others of the definition that have this tag.
    Tag(u32),
    /// Goes down to the value of a feature.
    Enter(Symbol),
    /// Goes back up.
    Leave,
}

/// The types behind `< a, ... >` and `<! a !>`, which each grammar names in its own way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ListType {
    List,
    Cons,
    Null,
    DiffList,
}

/// What a definition defines, as the `:begin` around it says.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Status {
    Type,
    Entry,
    Rule,
    LexicalRule,
    /// An entry that any token may have, if their structures unify.
    GenericEntry,
    /// The three kinds of mapping rule.
    TokenRule,
    LexicalFilter,
    PostGenerationRule,
    /// A rule that says which predications make an idiom.
    Idiom,
    /// Any other instance, such as a root or a node label.
    Instance,
}

/// `name := body.`, or an addendum `name :+ body.`
#[derive(Clone, Debug)]
pub struct Definition {
    pub name: Symbol,
    pub position: Position,
    pub status: Status,
    pub is_addendum: bool,
    pub affixes: Option<Affixes>,
    pub steps: Vec<Step>,
    /// How many tags the steps use.
    pub tags: u32,
}

/// `%suffix (* s) (!ty !ties)`: pairs of how a stem ends and how the word does, or for a prefix how they begin.
#[derive(Clone, Debug)]
pub struct Affixes {
    pub is_prefix: bool,
    pub pairs: Vec<[Vec<Letter>; 2]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Letter {
    Plain(char),
    /// `!v`: a letter of a set, the same one wherever it stands in the pair.
    Set(char),
    /// `?v`: any letter of a set.
    WildCard(char),
}

/// All that the TDL files of a grammar say.
#[derive(Debug, Default)]
pub struct Definitions {
    pub vocabulary: Vocabulary,
    pub definitions: Vec<Definition>,
    /// The letters of each letter set and wild card.
    pub letters: FxHashMap<Letter, String>,
    pub diagnostics: Vec<Diagnostic>,
}
