//! For each example grammar with meanings: a sentence is among the realisations of its meaning, and each
//! realisation parses to that meaning.

use std::collections::BTreeSet;

use cil_lang::{Generation, Grammar, Limits, Meaning, Options};

const SEED: u64 = 17;
const SENTENCES: usize = 12;
const MOST_REALISATIONS: usize = 400;
/// So many realisations of each meaning are parsed.
const PARSED: usize = 12;

/// A formula with its variables named by their depth and its conjuncts sorted. It works on the printed text, apart
/// from how generation compares meanings.
fn canonical(text: &str, scope: &[&str]) -> String {
    let binder = ["exists ", "all ", "\\"].into_iter().find(|binder| text.starts_with(binder));
    if let Some((binder, (names, body))) = binder.and_then(|it| Some((it, text[it.len()..].split_once('.')?)))
    {
        let inner: Vec<&str> = scope.iter().copied().chain(names.split(' ')).collect();
        return format!("{}{}", binder.repeat(inner.len() - scope.len()), canonical(body, &inner));
    }
    let Some((head, inside)) = text.strip_suffix(')').and_then(|text| text.split_once('(')) else {
        return scope
            .iter()
            .rposition(|name| *name == text)
            .map_or(text.to_owned(), |depth| format!("#{depth}"));
    };
    let signs = if head.is_empty() { [" & ", " -> "] } else { [","; 2] };
    let (sign, parts) =
        signs.map(|sign| (sign, split(inside, sign))).into_iter().max_by_key(|it| it.1.len()).unwrap();
    let mut parts: Vec<String> = parts.into_iter().map(|part| canonical(part, scope)).collect();
    if sign == " & " {
        parts.sort();
    }
    format!("{head}({})", parts.join(sign))
}

/// The parts of a text between the signs that are not in brackets.
fn split<'a>(text: &'a str, sign: &str) -> Vec<&'a str> {
    let is_outside = |at: usize| text[..at].matches('(').count() == text[..at].matches(')').count();
    let cuts: Vec<usize> = text.match_indices(sign).map(|(at, _)| at).filter(|&at| is_outside(at)).collect();
    let starts = std::iter::once(0).chain(cuts.iter().map(|at| at + sign.len()));
    starts.zip(cuts.iter().copied().chain([text.len()])).map(|(start, end)| &text[start..end]).collect()
}

fn meanings(grammar: &Grammar, words: &[String]) -> Vec<Meaning> {
    let (forest, limits) = (grammar.parser().parse(words).unwrap(), Limits::default());
    forest
        .parses(&limits)
        .map(|parse| grammar.meaning_of(&parse.unwrap(), &limits).unwrap().unwrap())
        .collect()
}

fn realisations(grammar: &Grammar, meaning: &Meaning) -> Vec<Vec<String>> {
    let sentences = grammar.realise(meaning, &Limits::default()).unwrap();
    sentences.take(MOST_REALISATIONS).map(|sentence| sentence.unwrap().words).collect()
}

fn check(name: &str, longest: usize) {
    let grammar =
        Grammar::load(format!("{}/examples/{name}", env!("CARGO_MANIFEST_DIR")), &Options::default())
            .unwrap();
    let drawing = Generation { random: Some(SEED), max_length: Some(longest), ..Generation::default() };
    let sentences: Vec<_> = grammar.generate(&drawing).unwrap().take(SENTENCES).map(Result::unwrap).collect();
    assert_eq!(sentences.len(), SENTENCES);
    let key = |meaning: &Meaning| {
        if name.ends_with(".fcfg") { canonical(&meaning.to_string(), &[]) } else { meaning.to_string() }
    };
    for sentence in sentences {
        for meaning in meanings(&grammar, &sentence).into_iter().take(3) {
            let found = realisations(&grammar, &meaning);
            // japanese.cil lets a phrase be said again, which adds nothing to the meaning, and is left out.
            let is_repeated = name == "japanese.cil" && sentence.len() > 4 && sentence[..2] == sentence[2..4];
            assert!(found.contains(&sentence) != is_repeated, "{sentence:?} is not among those of {meaning}");
            assert_eq!(found, realisations(&grammar, &Meaning::from_text(meaning.to_string())), "{meaning}");
            assert!(found.is_sorted_by_key(Vec::len));
            for other in found.iter().step_by(found.len().div_ceil(PARSED)) {
                let own: BTreeSet<String> = meanings(&grammar, other).iter().map(key).collect();
                assert!(own.contains(&key(&meaning)), "{other:?} does not mean {meaning}");
            }
        }
    }
}

macro_rules! grammars {
    ($($name:ident: $file:literal up to $longest:literal,)*) => {
        $(#[test] fn $name() { check($file, $longest) })*
    };
}

grammars! {
    dogs: "grammars/dogs.fcfg" up to 11,
    perros: "grammars/perros.fcfg" up to 11,
    questions: "grammars/questions.fcfg" up to 9,
    japanese: "grammars/japanese.fcfg" up to 9,
    german: "grammars/german.grm" up to 7,
    dialogue: "dialogue.cil" up to 3,
    case_frames: "japanese.cil" up to 5,
    bass: "bass.ig" up to 7,
}

#[test]
fn the_canonical_form_tells_meanings_apart() {
    let form = |text| canonical(text, &[]);
    assert_eq!(form("exists x.(dog(x) & see(x,kim))"), form("exists z1.(see(z1,kim) & dog(z1))"));
    assert_ne!(form("exists x y.(dog(x) & see(x,y))"), form("exists x y.(dog(x) & see(y,x))"));
    assert_ne!(form("all x.(dog(x) -> bark(x))"), form("all x.(bark(x) -> dog(x))"));
}
