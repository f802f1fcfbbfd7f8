//! Lexical parsing: looks up the stems that the tokens may have, and applies lexical rules to their entries.
//!
//! A spelling rule applies only where it adds the next affix of the token. Other lexical rules apply wherever they
//! can. A word is complete, and may enter the syntax, once it is spelled as the token is.

use std::sync::Arc;

use cil_parsing::{Budget, Exceeded};
use cil_terms::typed::Copying;

use super::{Analyses, AnalysisId, Token, Workspace};
use crate::grammar::{Compiled, RuleKind, Sign};
use crate::words::{Chains, EntryId, Forms, Lexicon, RuleId, key};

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
    rules: u32,
}

impl Word {
    pub fn is_complete(&self) -> bool {
        self.form == 0
    }
}

/// A stem that some tokens in a row may have, with its entries.
pub struct Stem<'a> {
    pub tokens: Vec<u32>,
    pub forms: Arc<Forms>,
    pub form: u32,
    pub entries: &'a [EntryId],
}

/// The stems that begin with a token. An entry of several words takes prefixes on its first and suffixes on its last.
pub fn stems<'a>(
    grammar: &'a Compiled,
    tokens: &[Token],
    first: u32,
    chains: Chains,
    budget: &mut Budget,
) -> Result<Vec<Stem<'a>>, Exceeded> {
    let mut found = Vec::new();
    let mut pending = vec![(vec![first], key(&tokens[first as usize].form).into_owned())];
    while let Some((row, text)) = pending.pop() {
        let (forms, mut goes_on) = (Arc::new(grammar.spelling.forms(&text, chains, budget)?), false);
        for (stem, form) in forms.texts.iter().zip(0..) {
            let (entries, is_a_beginning) = grammar.lexicon.find(stem);
            found.extend((!entries.is_empty()).then(|| Stem {
                tokens: row.clone(),
                forms: forms.clone(),
                form,
                entries,
            }));
            goes_on |= is_a_beginning;
        }
        let end = tokens[row[row.len() - 1] as usize].vertices.end;
        for (next, number) in tokens.iter().zip(0..).filter(|next| goes_on && next.0.vertices.start == end) {
            pending
                .push(([&row[..], &[number]].concat(), format!("{text}{}{}", Lexicon::GAP, key(&next.form))));
        }
    }
    Ok(found)
}

/// Finds every word of a sentence, complete or not.
pub fn find_words(
    workspace: &mut Workspace,
    analyses: &mut Analyses,
    words: &mut Vec<Word>,
    budget: &mut Budget,
) -> Result<(), Exceeded> {
    let grammar = workspace.grammar.clone();
    let is_strict = workspace.ignored().is_empty();
    let rules = grammar.rules.iter().zip(0..);
    let silent: Vec<RuleId> =
        rules.filter(|rule| rule.0.kind == RuleKind::Lexical).map(|rule| rule.1).collect();
    for first in 0..analyses.tokens.len() as u32 {
        let chains = if is_strict { Chains::Possible } else { Chains::All };
        for stem in stems(&grammar, &analyses.tokens, first, chains, budget)? {
            let span = |token: u32| &analyses.tokens[token as usize].vertices;
            let vertices = span(first).start..span(stem.tokens[stem.tokens.len() - 1]).end;
            let mut pending = Vec::new();
            for &entry in stem.entries {
                let fresh: fn(&Compiled) -> Copying = |_| Copying { is_result: true, ..Copying::default() };
                if let Some(node) = workspace.keep(fresh, budget, |workspace| workspace.build_entry(entry))? {
                    let analysis = analyses.add(Sign::Entry(entry), vertices.clone(), node, &stem.tokens);
                    pending.push(Word {
                        analysis,
                        forms: stem.forms.clone(),
                        form: stem.form,
                        affixes: 0,
                        rules: 0,
                    });
                }
            }
            // Depth first, so that rules that feed themselves are soon found out.
            while let Some(word) = pending.pop() {
                budget.edge()?;
                budget.allocate(Analyses::BYTES + silent.len())?;
                words.push(word.clone());
                let (sign, daughter) = (analyses[word.analysis].sign, analyses[word.analysis].node);
                let has_room = word.affixes < grammar.spelling.longest_chain;
                let affixes =
                    stem.forms.steps[word.form as usize].iter().filter(|_| has_room).map(|&step| (step, 1));
                for ((rule, form), added) in affixes.chain(silent.iter().map(|&rule| ((rule, word.form), 0)))
                {
                    if (!is_strict || grammar.may_fill(sign, grammar.rule(rule).first_slot))
                        && let Some(node) = workspace.apply(rule, &[daughter], budget)?
                    {
                        if word.rules >= LONGEST_CHAIN + grammar.spelling.longest_chain {
                            return Err(
                                workspace.growth(commonest_rule(analyses, word.analysis).unwrap_or(rule))
                            );
                        }
                        let analysis =
                            analyses.add(Sign::Rule(rule), vertices.clone(), node, &[word.analysis]);
                        pending.push(Word {
                            analysis,
                            forms: stem.forms.clone(),
                            form,
                            affixes: word.affixes + added,
                            rules: word.rules + 1,
                        });
                    }
                }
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
