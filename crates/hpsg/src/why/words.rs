//! What is wrong with a single word: affixes that do not go together, or a stem or an affix that is misspelled.

use cil_parsing::{Budget, Exceeded, Miss, Repair};
use cil_terms::typed::Feature;

use super::blame;
use super::faults::{Cost, Tariff};
use crate::grammar::{Compiled, RuleKind, Sign};
use crate::parse::{Found, Parser};
use crate::words::{Chains, EntryId, Forms, InputToken, Lexicon, RuleId, key};

/// How many of the steps that fail are looked into, and how many spellings are tried.
const MOST_TRIED: usize = 200;
const MOST_SUGGESTED: usize = 2;

/// The spelling rule that came nearest to finishing the word at a vertex, and why it did not apply.
pub fn unfinished(
    parser: &mut Parser,
    input: &[InputToken],
    vertex: u32,
    tariff: &mut Tariff,
    budget: &mut Budget,
) -> Result<Vec<Miss>, Exceeded> {
    // To ignore a feature that nothing has only turns off the filters, which pass over hopeless chains of affixes.
    parser.workspace.ignore(&[Feature::MAX]);
    parser.look_up(input, budget)?;
    let mut steps = Vec::new();
    for word in parser.words.iter().filter(|word| parser.analyses[word.analysis].vertices.start == vertex) {
        let length = |form| word.forms.texts.get(form).chars().count();
        let next = word.forms.steps[word.form as usize].iter();
        steps.extend(
            next.map(|&(rule, _)| (length(0).saturating_sub(length(word.form)), rule, word.analysis)),
        );
    }
    steps.sort_unstable();
    let Parser { workspace, analyses, .. } = parser;
    let mut attempts = Vec::new();
    for (missing, rule, word) in steps.into_iter().take(MOST_TRIED) {
        budget.work(200)?;
        let instance = workspace.rule(rule);
        let pair = vec![(workspace.daughter(instance, 0), analyses[word].node)];
        let cost = workspace.heap.trial(|heap| tariff.force(heap, pair, None, Cost::MAX / 2));
        attempts.extend(cost.filter(|&cost| cost > 0).map(|cost| (missing, cost, word, rule)));
    }
    let Some((_, _, word, rule)) = attempts.into_iter().min() else { return Ok(Vec::new()) };
    let analysis =
        analyses.add(Sign::Rule(rule), analyses[word].vertices.clone(), analyses[word].node, &[word]);
    blame::misses(parser, input, Found { analysis, root: None }, tariff, budget)
}

/// Whether some affixes and the stem of an entry, or the beginning or the rest of one of several words, make a word.
pub fn is_known(grammar: &Compiled, word: &str, budget: &mut Budget) -> Result<bool, Exceeded> {
    let forms = grammar.spelling.forms(&key(word), Chains::All, budget)?;
    let is_a_stem = |form: &str| grammar.lexicon.find(form) != (&[], false);
    let is_a_part =
        |form: &str| grammar.lexicon.stems().any(|stem| stem.0.split(Lexicon::GAP).any(|part| part == form));
    Ok(forms.texts.iter().any(is_a_stem) || forms.texts.iter().any(is_a_part))
}

/// The rules that lead from a form to the word itself, by the shortest way.
fn affixes(forms: &Forms, mut form: u32) -> Vec<RuleId> {
    // The first step that was found for a form leads to one that was found before it.
    let step = || {
        forms.steps[form as usize]
            .first()
            .filter(|_| form != 0)
            .inspect(|step| form = step.1)
            .map(|step| step.0)
    };
    std::iter::from_fn(step).collect()
}

/// A word that may have been meant, with the spelling rules that would make it, the innermost first.
struct Guess {
    spelling: String,
    rules: Vec<RuleId>,
    reason: String,
}

/// Whether the word that the parser has looked up can be made with just these spelling rules.
fn is_made_by(parser: &Parser, rules: &[RuleId]) -> bool {
    let Parser { workspace, analyses, words, .. } = parser;
    let affix = |(id, _)| match analyses[id].sign {
        Sign::Rule(rule) if workspace.grammar.rule(rule).kind == RuleKind::Spelling => Some(rule),
        _ => None,
    };
    let mut complete = words.iter().filter(|word| word.is_complete());
    complete.any(|word| analyses.top_down(word.analysis).filter_map(affix).eq(rules.iter().rev().copied()))
}

/// The entries of several words that have one of these forms among their words.
fn entries_with_part(grammar: &Compiled, forms: &Forms, position: usize) -> Vec<Repair> {
    let whole = |(stem, entries): (&str, &[EntryId])| {
        let name = grammar.name(Sign::Entry(*entries.first().filter(|_| stem.contains(Lexicon::GAP))?));
        let part = stem.split(Lexicon::GAP).find(|&part| forms.texts.iter().any(|form| form == part))?;
        let analysis = format!("the entry `{name}`, of which \"{part}\" is only a part");
        Some(Repair::Respell { position, spelling: stem.replace(Lexicon::GAP, " "), analysis })
    };
    grammar.lexicon.stems().filter_map(whole).take(MOST_SUGGESTED).collect()
}

/// Words that the grammar can make, and that differ a little from an unknown one in the stem or in an affix.
pub fn respellings(
    parser: &mut Parser,
    word: &str,
    position: usize,
    budget: &mut Budget,
) -> Result<Vec<Repair>, Exceeded> {
    let (grammar, word) = (parser.workspace.grammar.clone(), key(word));
    let forms = grammar.spelling.forms(&word, Chains::Possible, budget)?;
    let wholes = entries_with_part(&grammar, &forms, position);
    if !wholes.is_empty() {
        return Ok(wholes);
    }
    let stems = || grammar.lexicon.stems().map(|stem| stem.0).filter(|stem| !stem.contains(Lexicon::GAP));
    let inflect = |stem: &str, rules: &[RuleId]| {
        let spelled = |text: String, &rule: &RuleId| {
            grammar.spelling.inflect(&text, grammar.spelling.rules.iter().find(|own| own.rule == rule)?)
        };
        rules.iter().try_fold(stem.to_owned(), spelled)
    };
    let with = |rules: &[RuleId]| {
        rules.iter().map(|&rule| format!(" + {}", grammar.name(Sign::Rule(rule)))).collect::<String>()
    };

    let mut guesses: Vec<Guess> = Vec::new();
    for (form, number) in forms.texts.iter().zip(0..).take(MOST_TRIED / 4) {
        budget.work(grammar.lexicon.names.len())?;
        let outer = affixes(&forms, number);
        // The affixes may be right, and the stem a slip.
        for stem in cil_syntax::nearest(form, stems()) {
            let reason = format!("the stem \"{stem}\"{}; there is no stem \"{form}\"", with(&outer));
            let rules = outer.clone();
            guesses.extend(inflect(stem, &rules).map(|spelling| Guess { spelling, rules, reason }));
        }
        // Or the stem is right, and an affix beside it is not.
        for stem in stems().filter(|stem| form.len() <= stem.len() + 8 && form.contains(stem)) {
            for rule in &grammar.spelling.rules {
                budget.work(20)?;
                let rules = [&[rule.rule], &outer[..]].concat();
                let reason = format!(
                    "the stem \"{stem}\"{}; the stem is right, but no rule spells it \"{form}\"",
                    with(&rules)
                );
                guesses.extend(inflect(stem, &rules).map(|spelling| Guess { spelling, rules, reason }));
            }
        }
    }

    let mut repairs = Vec::new();
    for _ in 0..MOST_TRIED {
        let near = cil_syntax::nearest(&word, guesses.iter().map(|guess| guess.spelling.as_str()));
        let Some(spelling) = near.first().map(|&spelling| spelling.to_owned()) else { break };
        let alike: Vec<Guess> = guesses.extract_if(.., |guess| guess.spelling == spelling).collect();
        parser.look_up(&[InputToken::new(spelling.clone(), 0..0)], budget)?;
        // Several rules may spell the same affix, of which only some suit the stem.
        let made = alike.into_iter().find(|guess| is_made_by(parser, &guess.rules));
        repairs.extend(made.map(|guess| Repair::Respell { position, spelling, analysis: guess.reason }));
        if repairs.len() == MOST_SUGGESTED {
            break;
        }
    }
    Ok(repairs)
}
