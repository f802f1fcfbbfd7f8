//! Finds the sentences that have a given meaning, the *goal*: "Kim barks" for `bark(kim)`.
//!
//! This is chart generation (Shieber 1988, Kay 1996). The rules are applied from the entries up, as in parsing, but a
//! phrase is kept only if its meaning can become a part of the goal. There are only so many such meanings, so the
//! search ends. The sentences are the phrases whose meaning is all of the goal.
//!
//! | file | job |
//! |---|---|
//! | `printed`, `goal` | read the goal, and judge meanings against it |
//! | `pattern`, `formulas` | put meanings in the form in which they are compared |
//! | `paths` | find where each category keeps its meaning |
//! | `fill`, `packing` | build the phrases, and pack them |
//! | `why` | say why there is no sentence |

mod fill;
mod formulas;
mod goal;
mod packing;
mod paths;
mod pattern;
mod printed;
mod why;

use std::sync::Arc;

use cil_parsing::backend::{Realiser, SentenceParser};
use cil_parsing::meaning::{endless_note, unplaced};
use cil_parsing::packed::{Derivation, NodeId, Phrasings, Role};
use cil_parsing::{Budget, Exceeded, Formalism, Meaning, Realisation};
use cil_syntax::Diagnostic;

use self::fill::{Findings, search};
use self::goal::Goal;
pub use self::paths::usual_path;
use crate::chart::Workspace;
use crate::compile::{Compiled, Symbol};
use crate::form::{Name, RuleId};
use crate::generate::constraint;
use crate::parser::ChartParser;

pub struct ChartRealiser {
    grammar: Arc<Compiled>,
    workspace: Workspace,
    goal: Goal,
    /// The sentences, once the search has run, and how many of them were tried.
    sentences: Option<Phrasings<Name>>,
    tried: usize,
    /// Parses each sentence, where the search alone cannot be sure that it is one.
    checker: Option<ChartParser>,
    notes: Vec<Diagnostic>,
}

impl ChartRealiser {
    pub fn new(grammar: Arc<Compiled>, formalism: Formalism, meaning: &Meaning) -> Result<Self, Diagnostic> {
        let (mut workspace, path) = (Workspace::new(&grammar), meaning.path().ok_or_else(unplaced)?);
        let goal = Goal::new(&grammar, &mut workspace.builder, formalism, (meaning, path))?;
        Ok(Self::of_goal(grammar, workspace, goal))
    }

    /// The realiser for a constraint that spells out a meaning.
    pub fn for_constraint(grammar: Arc<Compiled>, text: &str) -> Option<Self> {
        let mut workspace = Workspace::new(&grammar);
        let start = constraint::read(&grammar, text, &mut workspace.builder).ok()?;
        let goal = Goal::in_constraint(&grammar, &mut workspace.builder, text, start)?;
        Some(Self::of_goal(grammar, workspace, goal))
    }

    fn of_goal(grammar: Arc<Compiled>, workspace: Workspace, goal: Goal) -> Self {
        Self { grammar, workspace, goal, sentences: None, tried: 0, checker: None, notes: Vec::new() }
    }

    fn search(&mut self, budget: &mut Budget) -> Result<Phrasings<Name>, Exceeded> {
        let grammar = &self.grammar;
        let findings = search(grammar, &mut self.workspace, &self.goal, 0, budget)?;
        let sentences = phrasings(grammar, &findings, &findings.roots, budget)?;
        // Foreign meanings all look alike, and an entry of several words may hide others from the parser.
        let may_hide = grammar.rules.conventions.longest_match
            && grammar.lexicon.entries().any(|entry| grammar.rules[entry].daughters.len() > 1);
        let is_own_start = self.goal.start.symbol == grammar.start.symbol;
        self.checker = (is_own_start && (findings.foreign_count > 0 || may_hide))
            .then(|| ChartParser::new(grammar.clone()));
        self.notes.extend(sentences.had_cycles().then(endless_note));
        self.notes.extend(findings.is_truncated().then(|| {
            Diagnostic::note(
                "a rule drops the meaning of a daughter, and only the smaller phrases were tried for it",
            )
        }));
        Ok(sentences)
    }
}

impl Realiser for ChartRealiser {
    fn next(&mut self, budget: &mut Budget) -> Result<Option<Realisation>, Exceeded> {
        let sentences = match self.sentences.take() {
            Some(sentences) => sentences,
            None => self.search(budget)?,
        };
        let sentences = self.sentences.insert(sentences);
        while let Some(words) = sentences.get(self.tried, budget)?.map(|words| spelled(&self.grammar, words))
        {
            self.tried += 1;
            let borrowed: Vec<&str> = words.iter().map(String::as_str).collect();
            let parses =
                |parser: &mut ChartParser| budget.briefly(|budget| parser.accepts(&borrowed, budget));
            if self.checker.as_mut().map_or(Ok(true), parses)? {
                return Ok(Some(Realisation::new(words, None)));
            }
        }
        Ok(None)
    }

    fn notes(&self) -> Vec<Diagnostic> {
        self.notes.clone()
    }

    fn why(&mut self, budget: &mut Budget) -> Result<Vec<Diagnostic>, Exceeded> {
        self.reasons(budget)
    }
}

/// The strings of words that some phrases have.
fn phrasings(
    grammar: &Compiled,
    findings: &Findings,
    roots: &[NodeId],
    budget: &mut Budget,
) -> Result<Phrasings<Name>, Exceeded> {
    let words = |role, Derivation { tag, .. }| match role {
        Role::Constituent => grammar.rules[RuleId(tag)].words().collect(),
        Role::Partial => Symbol(tag).word().into_iter().collect(),
    };
    Phrasings::new(&findings.packed, roots, words, budget)
}

fn spelled(grammar: &Compiled, words: &[Name]) -> Vec<String> {
    words.iter().map(|&word| grammar.rules.names[word].to_owned()).collect()
}
