//! Spelling rules, run backwards: which stems, with which affixes, could be behind a word.

use std::collections::VecDeque;

use cil_parsing::{Budget, Exceeded};
use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};
use unicode_normalization::char::is_combining_mark;
use unicode_normalization::{UnicodeNormalization, is_nfc, is_nfd};

use super::{Lexicon, RuleId, key};
use crate::tables::{Lists, Names};
use crate::tdl::{Affixes, Letter, Symbols};

#[derive(Default, Serialize, Deserialize)]
pub struct Spelling {
    pub rules: Vec<SpellingRule>,
    /// The letters of each letter set and wild card.
    pub letters: Vec<(Letter, String)>,
    pub irregular: Irregular,
    /// The most spelling rules in one word.
    pub longest_chain: u32,
}

#[derive(Serialize, Deserialize)]
pub struct SpellingRule {
    pub rule: RuleId,
    pub is_prefix: bool,
    /// Whether letters are taken apart from their accents, since an affix begins with an accent, as a tone may.
    is_decomposed: bool,
    /// Whether its file has the accents of the affixes apart from their letters, if they have any.
    pub stores_accents_apart: Option<bool>,
    /// How a stem ends and how the word does, or for a prefix how they begin.
    pub pairs: Vec<[Vec<Letter>; 2]>,
    /// The spelling rules that can be the next to apply after this one, in rising order.
    pub feeds: Vec<RuleId>,
}

impl SpellingRule {
    pub fn new(rule: RuleId, Affixes { is_prefix, pairs }: Affixes) -> SpellingRule {
        let is_an_accent = |letter: &Letter| matches!(*letter, Letter::Plain(c) if is_combining_mark(c));
        let is_decomposed = pairs.iter().flatten().any(|affix| affix.first().is_some_and(is_an_accent));
        let plain = |letter: &Letter| if let Letter::Plain(c) = *letter { Some(c) } else { None };
        let mut written = pairs.iter().map(|pair| pair[1].iter().filter_map(plain).collect::<String>());
        let stores_accents_apart = written.find_map(|affix| has_accents_apart(&affix));
        let normalized = |affix: Vec<Letter>| {
            let run = |run: &[Letter]| -> Vec<Letter> {
                match run.iter().map(plain).collect::<Option<String>>() {
                    Some(text) if is_decomposed => text.nfd().map(Letter::Plain).collect(),
                    Some(text) => text.nfc().map(Letter::Plain).collect(),
                    None => run.to_vec(),
                }
            };
            affix.chunk_by(|a, b| plain(a).is_some() == plain(b).is_some()).flat_map(run).collect()
        };
        let pairs = pairs.into_iter().map(|pair| pair.map(normalized)).collect();
        SpellingRule { rule, is_prefix, is_decomposed, stores_accents_apart, pairs, feeds: Vec::new() }
    }

    /// `form` is what this rule makes of `stem`, in small letters with composed accents. Gives it with the capitals and
    /// the accents that the grammar's files have.
    pub fn as_written(&self, form: &str, stem: &str) -> String {
        let [mut new, mut old] = [form, stem].map(accented_letters);
        if self.is_prefix {
            new.reverse();
            old.reverse();
        }
        let kept = new.iter().zip(&old).take_while(|(new, old)| key(new) == key(old)).count();
        let is_apart = self.stores_accents_apart.or(has_accents_apart(stem)) == Some(true);
        let added = new[kept..].iter().map(|it| if is_apart { it.nfd().collect() } else { it.clone() });
        let mut letters: Vec<String> = old[..kept].iter().cloned().chain(added).collect();
        if self.is_prefix {
            letters.reverse();
        }
        letters.concat()
    }
}

/// Whether a text has its accents apart from their letters, if it could be stored in either way.
fn has_accents_apart(text: &str) -> Option<bool> {
    (!is_nfc(text) || !is_nfd(text)).then(|| !is_nfc(text))
}

/// Each letter of a text, with its accents.
fn accented_letters(text: &str) -> Vec<String> {
    let signs: Vec<char> = text.chars().collect();
    signs.chunk_by(|_, &next| is_combining_mark(next)).map(String::from_iter).collect()
}

/// The forms that the rules do not make. Each takes the place of its stem's regular forms under its rule.
#[derive(Default, Serialize, Deserialize)]
pub struct Irregular {
    /// All forms and stems.
    words: Names,
    /// For each word, the rules and stems of which it is the form.
    stems: Lists<(RuleId, u32)>,
    /// For each word, the rules under which it has an irregular form.
    exceptions: Lists<RuleId>,
}

impl Irregular {
    /// From triples of a form, a rule and a stem.
    pub fn new(lines: &[(String, RuleId, String)]) -> Irregular {
        let mut words = Symbols::default();
        let lines: Vec<_> =
            lines.iter().map(|line| (words.intern(&line.0), line.1, words.intern(&line.2))).collect();
        let (mut stems, mut exceptions) = (vec![Vec::new(); words.len()], vec![Vec::new(); words.len()]);
        for (form, rule, stem) in lines {
            stems[form as usize].push((rule, stem));
            exceptions[stem as usize].push(rule);
        }
        let (stems, exceptions) = (stems.into_iter().collect(), exceptions.into_iter().collect());
        Irregular { words: words.iter().collect(), stems, exceptions }
    }

    /// The irregular forms of a stem under a rule.
    pub fn forms(&self, stem: &str, rule: RuleId) -> impl Iterator<Item = &str> {
        let stem = self.words.find(stem).filter(|&stem| self.exceptions.get(stem).contains(&rule));
        let is_form =
            move |&form: &u32| stem.is_some_and(|stem| self.stems.get(form).contains(&(rule, stem)));
        (0..stem.map_or(0, |_| self.words.len() as u32)).filter(is_form).map(|form| self.words.get(form))
    }

    fn is_exception(&self, stem: &str, rule: RuleId) -> bool {
        self.words.find(stem).is_some_and(|stem| self.exceptions.get(stem).contains(&rule))
    }
}

/// The ways to take the affixes off one word. The word itself is form zero.
#[derive(Default)]
pub struct Forms {
    pub texts: Symbols,
    /// For each form, the rules that make another form of it.
    pub steps: Vec<Vec<(RuleId, u32)>>,
}

impl Forms {
    /// The forms of a word whose stem and rules are given. The stem is the last.
    pub fn given(stem: &str, rules: &[RuleId]) -> Forms {
        let mut forms = Forms { texts: Symbols::default(), steps: vec![Vec::new()] };
        for (count, form) in (1..=rules.len()).rev().zip(0..) {
            forms.texts.intern(&format!("{stem}{}", "+".repeat(count)));
            forms.steps.push(vec![(rules[count - 1], form)]);
        }
        forms.texts.intern(stem);
        forms
    }
}

/// Which chains of affixes to look for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Chains {
    /// Those whose rules can feed each other.
    Possible,
    /// All that the spelling allows, so as to say what is wrong with them.
    All,
}

impl Spelling {
    /// Analyses a word in small letters, or several with the lexicon's gap between them.
    pub fn forms(&self, word: &str, chains: Chains, budget: &mut Budget) -> Result<Forms, Exceeded> {
        let mut forms = Forms { texts: Symbols::default(), steps: vec![Vec::new()] };
        let mut seen = FxHashSet::default();
        // A form, the rule that applies to it next, and how many do in all.
        let mut pending = VecDeque::from([(forms.texts.intern(word), None, 0)]);
        let mut stems = Vec::new();
        while let Some((form, outer, depth)) = pending.pop_front().filter(|next| next.2 < self.longest_chain)
        {
            budget.work(self.rules.len())?;
            let text = forms.texts.get(form).to_owned();
            let letters: Vec<char> = text.chars().collect();
            let can_feed =
                |rule: &&SpellingRule| outer.is_none_or(|outer| rule.feeds.binary_search(&outer).is_ok());
            let (before, last) = text.split_at(text.rfind(Lexicon::GAP).map_or(0, |gap| gap + 1));
            let irregular =
                self.irregular.words.find(last).map_or(&[][..], |last| self.irregular.stems.get(last));
            for rule in self.rules.iter().filter(can_feed) {
                rule.pairs
                    .iter()
                    .for_each(|[stem, word]| self.rewrite(&letters, rule, word, stem, &mut stems));
                stems.retain(|stem| {
                    !self.irregular.is_exception(stem.strip_prefix(before).unwrap_or(stem), rule.rule)
                });
                let own = irregular.iter().filter(|line| line.0 == rule.rule);
                stems.extend(own.map(|line| [before, self.irregular.words.get(line.1)].concat()));
                for stem in stems.drain(..) {
                    budget.allocate(2 * stem.len() + 128)?;
                    let stem = forms.texts.intern(&stem);
                    forms.steps.resize(forms.texts.len(), Vec::new());
                    if !forms.steps[stem as usize].contains(&(rule.rule, form)) {
                        forms.steps[stem as usize].push((rule.rule, form));
                    }
                    let outer = (chains == Chains::Possible).then_some(rule.rule);
                    pending.extend(seen.insert((stem, outer)).then_some((stem, outer, depth + 1)));
                }
            }
        }
        Ok(forms)
    }

    /// How a stem is spelled once a rule has applied. Of the pairs that fit, the last one wins.
    pub fn inflect(&self, stem: &str, rule: &SpellingRule) -> Option<String> {
        let (letters, mut forms) = (stem.chars().collect::<Vec<_>>(), Vec::new());
        rule.pairs.iter().for_each(|[stem, word]| self.rewrite(&letters, rule, stem, word, &mut forms));
        self.irregular.forms(stem, rule.rule).next().map(str::to_owned).or(forms.pop())
    }

    /// Adds what a word becomes if `from`, at its beginning or its end, is replaced by `to`.
    fn rewrite(
        &self,
        word: &[char],
        rule: &SpellingRule,
        from: &[Letter],
        to: &[Letter],
        out: &mut Vec<String>,
    ) {
        /// The most spellings that unbound letter sets may give.
        const MOST: usize = 1000;
        let apart: Option<Vec<char>> = rule.is_decomposed.then(|| word.iter().copied().nfd().collect());
        let (word, is_prefix) = (apart.as_deref().unwrap_or(word), rule.is_prefix);
        let Some(length) = word.len().checked_sub(from.len()) else { return };
        let (affix, rest) =
            if is_prefix { word.split_at(from.len()) } else { (&word[length..], &word[..length]) };
        let set = |name: Letter| self.letters.iter().find(|set| set.0 == name).map_or("", |set| &set.1);
        let bound = |name: Letter| from.iter().position(|&letter| letter == name).map(|at| affix[at]);
        let fits = |(&letter, &c): (&Letter, &char)| match letter {
            Letter::Plain(plain) => plain == c,
            Letter::Set(_) => bound(letter) == Some(c) && set(letter).contains(c),
            Letter::WildCard(_) => set(letter).contains(c),
        };
        if !from.iter().zip(affix).all(fits) {
            return;
        }
        let mut affixes = vec![Vec::new()];
        for (at, &letter) in to.iter().enumerate() {
            let earlier = to[..at].iter().position(|&other| other == letter);
            let longer = |affix: &Vec<char>| -> Vec<Vec<char>> {
                let next: Vec<char> = match (letter, bound(letter).or(earlier.map(|at| affix[at]))) {
                    (Letter::Plain(c), _) | (Letter::Set(_), Some(c)) => vec![c],
                    _ => set(letter).chars().collect(),
                };
                next.into_iter().map(|c| [affix.as_slice(), &[c]].concat()).collect()
            };
            affixes = affixes.iter().flat_map(longer).take(MOST).collect();
        }
        let joined = |affix: Vec<char>| {
            if is_prefix { [&affix[..], rest].concat() } else { [rest, &affix[..]].concat() }
        };
        out.extend(
            affixes
                .into_iter()
                .map(joined)
                .filter(|word| !word.is_empty())
                .map(|word| word.into_iter().nfc().collect()),
        );
    }
}
