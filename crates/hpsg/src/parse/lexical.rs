//! Lexical parsing: looks up the stems that the tokens may have, and applies lexical rules to their entries.
//!
//! A spelling rule applies only where it adds the next affix of the token. Other lexical rules apply wherever they
//! can. A word is complete, and may enter the syntax, once it is spelled as the token is.

use std::sync::Arc;

use cil_parsing::{Budget, Exceeded};
use cil_terms::typed::Copying;

use super::{Analyses, AnalysisId, Dropped, Shortcuts, Token, Workspace, filter, tokens};
use crate::grammar::{Compiled, Sign};
use crate::words::{Chains, EntryId, Forms, InputToken, Lexicon, RuleId, key};

/// A word with more lexical rules than this has some that feed themselves.
const LONGEST_CHAIN: u32 = 150;

/// An entry, with the lexical rules that have applied to it so far.
#[derive(Clone)]
pub struct Word {
    pub analysis: AnalysisId,
    /// The ways to take the affixes off its tokens, and which of those it is spelled as so far.
    pub forms: Arc<Forms>,
    pub form: u32,
    /// How many spelling rules have applied, and how many rules in all.
    pub affixes: u32,
    pub(super) rules: u32,
    pub dropped: Option<Dropped>,
}

impl Word {
    /// Whether it may enter the syntax.
    pub fn is_complete(&self) -> bool {
        self.form == 0 && self.dropped.is_none()
    }
}

/// An entry that some tokens in a row may have, and the form that is its stem.
struct Candidate {
    entry: EntryId,
    is_generic: bool,
    tokens: Vec<u32>,
    forms: Arc<Forms>,
    form: u32,
}

/// The entries that may begin with a token. One of several words takes prefixes on its first and suffixes on its last.
fn candidates(
    workspace: &mut Workspace,
    shortcuts: &mut Shortcuts,
    tokens: &[Token],
    first: u32,
    chains: Chains,
    budget: &mut Budget,
) -> Result<Vec<Candidate>, Exceeded> {
    let (Workspace { grammar, heap, .. }, mut found) = (workspace, Vec::new());
    let mut pending = vec![(vec![first], key(&tokens[first as usize].form).into_owned())];
    while let Some((row, text)) = pending.pop() {
        let last = &tokens[row[row.len() - 1] as usize];
        let (forms, stems) = match &last.rules {
            Some(rules) => (Arc::new(Forms::given(&text, rules)), rules.len()),
            None => (shortcuts.forms(grammar, &text, chains, budget)?, 0),
        };
        let generics = grammar.lexical.generics.iter().filter(|_| row.len() == 1);
        let generics: Vec<EntryId> = generics
            .filter(|generic| generic.1.lets_pass(heap, &last.types))
            .map(|generic| generic.0)
            .collect();
        let mut goes_on = false;
        for (stem, form) in forms.texts.iter().zip(0..).skip(stems) {
            let (entries, is_a_beginning) = grammar.lexicon.find(stem);
            for (entries, is_generic) in [(entries, false), (&generics, true)] {
                let candidate =
                    |&entry| Candidate { entry, is_generic, tokens: row.clone(), forms: forms.clone(), form };
                found.extend(entries.iter().map(candidate));
            }
            goes_on |= is_a_beginning;
        }
        let follows = |next: &(&Token, u32)| next.0.vertices.start == last.vertices.end;
        for (next, number) in tokens.iter().zip(0..).take_while(|_| goes_on).filter(follows) {
            let longer = format!("{text}{}{}", Lexicon::GAP, key(&next.form));
            pending.push(([&row[..], &[number]].concat(), longer));
        }
    }
    Ok(found)
}

/// Finds every word of a sentence, complete or not. Only lexical rules pass over the features that are ignored.
pub fn find_words(
    input: &[InputToken],
    workspace: &mut Workspace,
    analyses: &mut Analyses,
    shortcuts: &mut Shortcuts,
    words: &mut Vec<Word>,
    budget: &mut Budget,
) -> Result<(), Exceeded> {
    let chains = if workspace.ignored().is_empty() { Chains::Possible } else { Chains::All };
    let mut entries = strictly(workspace, |workspace| {
        tokens::map(input, workspace, analyses, budget)?;
        find_entries(workspace, analyses, shortcuts, chains, budget)
    })?;
    analyses.strings.clone_from(&workspace.strings);
    let is_early = workspace.grammar.lexical.checks_dependencies_first;
    if is_early {
        filter::check_dependencies(entries.iter_mut().collect(), workspace, analyses);
    }
    apply_rules(entries, workspace, analyses, shortcuts, words, budget)?;
    if !is_early {
        filter::check_dependencies(
            words.iter_mut().filter(|word| word.is_complete()).collect(),
            workspace,
            analyses,
        );
    }
    strictly(workspace, |workspace| filter::apply_filters(words, workspace, analyses, budget))
}

/// Does something with no feature ignored.
fn strictly<T>(workspace: &mut Workspace, work: impl FnOnce(&mut Workspace) -> T) -> T {
    let ignored = workspace.ignored().to_vec();
    workspace.ignore(&[]);
    let result = work(workspace);
    workspace.ignore(&ignored);
    result
}

/// The entries of all tokens, with those tokens in them.
fn find_entries(
    workspace: &mut Workspace,
    analyses: &mut Analyses,
    shortcuts: &mut Shortcuts,
    chains: Chains,
    budget: &mut Budget,
) -> Result<Vec<Word>, Exceeded> {
    let (grammar, mut words) = (workspace.grammar.clone(), Vec::new());
    for first in 0..analyses.tokens.len() as u32 {
        for candidate in candidates(workspace, shortcuts, &analyses.tokens, first, chains, budget)? {
            let Candidate { entry, is_generic, tokens, forms, form } = candidate;
            let stem =
                (is_generic && grammar.lexical.generic_spelling.is_some()).then(|| forms.texts.get(form));
            let stem = stem.and_then(|stem| workspace.strings.sort(&grammar.types, stem));
            let fresh: fn(&Compiled) -> Copying = |_| Copying { is_result: true, ..Copying::default() };
            let build = |workspace: &mut Workspace| {
                analyses.give_tokens(workspace.build_entry(entry)?, &tokens, stem, workspace)
            };
            let Some(node) = workspace.keep(fresh, budget, build)? else { continue };
            let span = |token: u32| &analyses.tokens[token as usize].vertices;
            let vertices = span(first).start..span(tokens[tokens.len() - 1]).end;
            let analysis = analyses.add(Sign::Entry(entry), vertices, node, &tokens);
            analyses.stems.extend(stem.map(|stem| (analysis, stem)));
            words.push(Word { analysis, forms, form, affixes: 0, rules: 0, dropped: None });
        }
    }
    Ok(words)
}

/// Adds to `words` some entries, and all that lexical rules make of them.
fn apply_rules(
    mut pending: Vec<Word>,
    workspace: &mut Workspace,
    analyses: &mut Analyses,
    shortcuts: &mut Shortcuts,
    words: &mut Vec<Word>,
    budget: &mut Budget,
) -> Result<(), Exceeded> {
    let (grammar, is_strict) = (workspace.grammar.clone(), workspace.ignored().is_empty());
    let mut steps = Vec::new();
    // Depth first, so that rules that feed themselves are soon found out.
    pending.reverse();
    while let Some(word) = pending.pop() {
        budget.edge()?;
        budget.allocate(Analyses::BYTES + shortcuts.silent.len())?;
        words.push(word.clone());
        if word.dropped.is_some() {
            continue;
        }
        let (sign, daughter) = (analyses[word.analysis].sign, analyses[word.analysis].node);
        let has_room = word.affixes < grammar.spelling.longest_chain;
        let affixes = if has_room { &word.forms.steps[word.form as usize][..] } else { &[] };
        // A rule after which the word could never be completed is of no use.
        let is_of_use = |at| word.form == 0 || !is_strict || shortcuts.can_precede(at, affixes);
        let silent = shortcuts.silent.iter().enumerate().filter(|rule| is_of_use(rule.0));
        steps.extend(
            affixes.iter().map(|&step| (step, 1)).chain(silent.map(|(_, &rule)| ((rule, word.form), 0))),
        );
        let types = shortcuts.types_of(daughter, workspace);
        for ((rule, form), added) in steps.drain(..) {
            let result = if is_strict {
                shortcuts.apply(rule, (sign, daughter, &types), workspace, budget)?
            } else {
                workspace.apply(rule, &[daughter], budget)?
            };
            if let Some(node) = result {
                if word.rules >= LONGEST_CHAIN + grammar.spelling.longest_chain {
                    return Err(workspace.growth(commonest_rule(analyses, word.analysis).unwrap_or(rule)));
                }
                let vertices = analyses[word.analysis].vertices.clone();
                let analysis = analyses.add(Sign::Rule(rule), vertices, node, &[word.analysis]);
                let (affixes, rules) = (word.affixes + added, word.rules + 1);
                pending.push(Word { analysis, form, affixes, rules, ..word.clone() });
            }
        }
    }
    Ok(())
}

/// The rule that has applied most often in a word.
fn commonest_rule(analyses: &Analyses, word: AnalysisId) -> Option<RuleId> {
    let rule = |(id, _)| if let Sign::Rule(rule) = analyses[id].sign { Some(rule) } else { None };
    let rules: Vec<RuleId> = analyses.top_down(word).filter_map(rule).collect();
    rules.iter().copied().max_by_key(|rule| rules.iter().filter(|&other| other == rule).count())
}
