//! The words that can come next, held against the sentences that generation lists and that the parser accepts.

use std::collections::{BTreeMap, BTreeSet};

use cil_lang::{Completion, Error, Exceeded, Generation, Grammar, Limits, Options, Source};

type Words = Vec<String>;

fn grammar(name: &str, text: &str) -> Grammar {
    let (rules, lexicon) =
        text.split_once("\n---\n").map_or((text, None), |(rules, lexicon)| (rules, Some(lexicon)));
    let lexicons = lexicon.map(|text| Source::new("g.lex", text)).into_iter().collect();
    Grammar::from_sources(Source::new(name, rules), lexicons, &Options::default())
        .unwrap_or_else(|errors| panic!("{}", errors[0]))
}

fn complete(grammar: &Grammar, words: &[impl AsRef<str>]) -> Completion {
    grammar.complete(words, &Limits::default()).unwrap()
}

/// The words, then `.` if the sentence may end, and `?` if there is a doubt.
#[track_caller]
fn check(grammar: &Grammar, beginning: &str, expected: &str) {
    let found = complete(grammar, &Vec::from_iter(beginning.split_whitespace()));
    let marks = [found.can_end.then_some("."), found.doubt.as_ref().map(|_| "?")];
    let words: Vec<&str> =
        found.words.iter().map(String::as_str).chain(marks.into_iter().flatten()).collect();
    assert_eq!(words.join(" "), expected, "after \"{beginning}\": {:?}", found.doubt);
}

/// For each beginning of a listed sentence, the words that follow it in one.
fn continuations(sentences: &BTreeSet<Words>) -> BTreeMap<Words, BTreeSet<String>> {
    let mut all = BTreeMap::<Words, BTreeSet<String>>::from([(Vec::new(), BTreeSet::new())]);
    for (sentence, length) in sentences.iter().flat_map(|words| (0..=words.len()).map(move |at| (words, at)))
    {
        all.entry(sentence[..length].to_vec()).or_default().extend(sentence.get(length).cloned());
    }
    all
}

fn sentences(grammar: &Grammar, longest: usize) -> BTreeSet<Words> {
    let all = grammar.generate(&Generation { max_length: Some(longest), ..Generation::default() }).unwrap();
    all.map(Result::unwrap).collect()
}

/// The words that no doubt names.
fn sure_words(found: &Completion) -> Vec<&String> {
    let is_named = |word| found.doubt.as_ref().is_some_and(|doubt| doubt.contains(&format!("`{word}`")));
    found.words.iter().filter(|&word| !is_named(word)).collect()
}

/// Whether the parser accepts some sentence with this beginning, found by following the words that are offered.
fn is_finished_somehow(grammar: &Grammar, beginning: &[String], random: &mut fastrand::Rng) -> bool {
    (0..50).any(|_| {
        let mut words = beginning.to_vec();
        while words.len() < beginning.len() + 12 {
            let found = complete(grammar, &words);
            if found.can_end {
                assert!(!grammar.parser().parse(&words).unwrap().is_empty(), "{words:?} may not end");
                return true;
            }
            let Some(word) = random.choice(sure_words(&found)) else { return false };
            words.push(word.clone());
        }
        false
    })
}

#[test]
fn in_each_example_a_word_is_offered_just_if_some_sentence_has_it_next() {
    let exact = [
        ("grammars/arithmetic.cfg", 4),
        ("grammars/dogs.fcfg", 5),
        ("grammars/japanese.fcfg", 4),
        ("grammars/questions.fcfg", 5),
        ("grammars/recipes.pcfg", 4),
        ("dialogue.cil", 3),
    ];
    // Meanings that grow under a priority union, and goals that test words.
    let doubtful = [
        ("grammars/german.grm", 3),
        ("bass.ig", 4),
        ("grammars/sums.pl", 3),
        ("agreement.cil", 2),
        ("japanese.cil", 3),
    ];
    for (name, longest) in exact.into_iter().chain(doubtful) {
        let path = format!("{}/examples/{name}", env!("CARGO_MANIFEST_DIR"));
        let (grammar, random) =
            (Grammar::load(path, &Options::default()).unwrap(), &mut fastrand::Rng::with_seed(17));
        let listed = sentences(&grammar, longest);
        assert!(listed.len() > 3, "{name}");
        let mut beginnings = Vec::from_iter(continuations(&listed));
        random.shuffle(&mut beginnings[1..]);
        for (beginning, next) in
            beginnings.iter().take(if doubtful.contains(&(name, longest)) { 3 } else { 12 })
        {
            let found = complete(&grammar, beginning);
            assert!(found.doubt.is_none() || doubtful.contains(&(name, longest)), "{name}: {found:?}");
            assert_eq!(found.can_end, listed.contains(beginning), "{name}: {beginning:?}");
            assert!(
                next.iter().all(|word| found.words.contains(word)),
                "{name}: {beginning:?}, {next:?}, {found:?}"
            );
            // The other words must be those of longer sentences.
            for word in sure_words(&found).into_iter().filter(|&word| !next.contains(word)).take(4) {
                let longer = [&beginning[..], std::slice::from_ref(word)].concat();
                assert!(is_finished_somehow(&grammar, &longer, random), "{name}: {longer:?}");
            }
        }
    }
}

/// The same grammar for NLTK and as grammar rules. With `is_finite`, each category has only later ones below it.
fn random_grammars(is_finite: bool, random: &mut fastrand::Rng) -> [Grammar; 2] {
    let (mut nltk, mut rules) = (String::new(), String::new());
    for mother in (0..4).flat_map(|category| [category; 3]) {
        let category = |number: usize, random: &mut fastrand::Rng| {
            let [f, g] = [(); 2].map(|()| ["p", "q", "X", "X", "Y", "Z"][random.usize(..6)]);
            let nltk =
                format!("c{number}[f={f}, g={g}]").replace('X', "?x").replace('Y', "?y").replace('Z', "?z");
            (nltk, format!("c{number}({f}, {g})"))
        };
        let (head, lowest) = (category(mother, random), if is_finite { mother + 1 } else { 0 });
        let count = [0, 1, 1, 2, 2, 2][random.usize(..6)];
        let daughter = |_| match random.usize(lowest..6) {
            number @ 0..4 => category(number, random),
            _ => {
                random.choice(["u", "v", "w"]).map(|word| (format!("'{word}'"), format!("[{word}]"))).unwrap()
            }
        };
        let (words, goals): (Vec<_>, Vec<_>) = (0..count).map(daughter).unzip();
        nltk += &format!("{} -> {}\n", head.0, words.join(" "));
        rules += &format!("{} --> {}.\n", head.1, [&["[]".to_owned()], &goals[..]].concat().join(", "));
    }
    [grammar("g.fcfg", &format!("% start c0\n{nltk}")), grammar("g.pl", &rules)]
}

#[test]
fn in_a_finite_language_the_words_are_those_of_the_listing() {
    for seed in 0..25 {
        let grammars = random_grammars(true, &mut fastrand::Rng::with_seed(seed));
        let listed = sentences(&grammars[0], 16);
        for (beginning, next) in continuations(&listed).into_iter().take(20) {
            let expected = next.into_iter().chain(listed.contains(&beginning).then(|| ".".to_owned()));
            let expected = Vec::from_iter(expected).join(" ");
            grammars.iter().for_each(|grammar| check(grammar, &beginning.join(" "), &expected));
        }
    }
}

#[test]
fn the_chart_and_the_engine_agree_on_recursive_grammars() {
    for seed in 0..25 {
        let random = &mut fastrand::Rng::with_seed(seed);
        let ([nltk, rules], mut words) = (random_grammars(false, random), Words::new());
        for _ in 0..8 {
            let found = complete(&nltk, &words);
            assert_eq!(found, complete(&rules, &words), "seed {seed}, after {words:?}");
            assert_eq!(found.can_end, !nltk.parser().parse(&words).unwrap().is_empty());
            words.truncate(words.len() - usize::from(found.words.is_empty() && !words.is_empty()));
            words.extend(random.choice(found.words));
        }
    }
}

#[test]
fn a_word_that_fits_so_far_is_left_out_if_nothing_can_follow_it() {
    let nltk = "S -> NP[N=?n] V[N=?n]\nNP[N=?n] -> NP[N=?n] 'too' | 'the' N[N=?n]\n\
                N[N=sg] -> 'dog'\nN[N=pl] -> 'dogs'\nV[N=pl] -> 'bark'";
    let rules = "s --> np(N), v(N). np(N) --> np(N), [too] ; [the], n(N). n(sg) --> [dog]. n(pl) --> [dogs]. \
                 v(pl) --> [bark].";
    for grammar in [grammar("g.fcfg", nltk), grammar("g.pl", rules)] {
        check(&grammar, "the", "dogs");
        check(&grammar, "the dog", "");
        check(&grammar, "the dogs too", "bark too");
        check(&grammar, "the cats", "");
        check(&grammar, "the dogs bark", ".");
    }
}

#[test]
fn features_may_count_and_grow() {
    let counting = "S -> A[N=?n] B[N=?n]\nA[N=z] -> 'a'\nA[N=[S=?n]] -> A[N=?n] 'a'\n\
                    B[N=z] -> 'b'\nB[N=[S=?n]] -> 'b' B[N=?n]";
    let rules = "s --> a(N), b(N). a(z) --> [a]. a(s(N)) --> a(N), [a]. b(z) --> [b]. b(s(N)) --> [b], b(N).";
    for grammar in [grammar("g.fcfg", counting), grammar("g.pl", rules)] {
        check(&grammar, "a a a a a a", "a b");
        check(&grammar, "a a a a a a b b b b b", "b");
        check(&grammar, "a a a a a a b b b b b b", ".");
    }
    let valence = "S -> V[C=nil]\nV[C=?rest] -> V[C=[F=?f, R=?rest]] N[K=?f]\nV[C=[F=dat, R=[F=acc, R=nil]]] -> 'give'\n\
                   V[C=[F=gen, R=nil]] -> 'need'\nN[K=dat] -> 'ihm'\nN[K=acc] -> 'ihn'";
    let valence = grammar("g.fcfg", valence);
    check(&valence, "", "give");
    check(&valence, "give ihm", "ihn");
}

#[test]
fn what_cannot_be_decided_is_said() {
    // An even number is never odd, but no search can show that.
    let nltk = "S -> 'y' | 'x' E[N=?n] O[N=?n]\nE[N=z] ->\nO[N=[S=z]] ->\n\
                E[N=[S=[S=?n]]] -> 'e' E[N=?n]\nO[N=[S=[S=?n]]] -> 'o' O[N=?n]";
    let rules = "s --> [y] ; [x], e(N), o(N). e(z) --> []. o(s(z)) --> []. \
                 e(s(s(N))) --> [e], e(N). o(s(s(N))) --> [o], o(N).";
    for grammar in [grammar("g.fcfg", nltk), grammar("g.pl", rules)] {
        let found = complete(&grammar, &[""; 0]);
        assert_eq!(found.words, ["x", "y"]);
        assert!(found.doubt.unwrap().ends_with("can be finished after `x`"));
    }
    check(&grammar("g.pl", "s --> [say, W], { dif(W, say) }, [now]."), "say", "now ?");
    let hiding =
        grammar("g.grm", "Rule S -> N V\n---\n\\w New\n\\c N\n\\w New York\n\\c N\n\\w York\n\\c V\n");
    assert!(complete(&hiding, &["New"]).doubt.unwrap().contains("may hide the entry `New`"));
}

#[test]
fn goals_that_test_words_are_given_real_ones() {
    let rules = grammar(
        "g.pl",
        "s --> [take, N], { integer(N), N > 0 }, thing, !. thing --> [egg], !. thing --> [nut].",
    );
    check(&rules, "", "take ?");
    check(&rules, "take", "1 ?");
    check(&rules, "take 7", "egg nut ?");
    check(&rules, "take 7 nut", ". ?");
    assert!(complete(&rules, &["take"]).doubt.unwrap().starts_with("the rules use `integer/1` (g.pl:1)"));
}

#[test]
fn constraints_and_priority_unions_are_obeyed() {
    let text = "Rule S -> NP V  <NP num> = <V num>  <V> == ~[tense: past]\nRule NP -> N  <NP num> <= pl\n---\n\
                \\w it\n\\c N\n\\f <num> = sg\n\\w run\n\\c V\n\\f <num> = pl <tense> = now\n\
                \\w runs\n\\c V\n\\f <num> = sg <tense> = now\n\\w ran\n\\c V\n\\f <tense> = past\n";
    check(&grammar("g.grm", text), "it", "run");
}

#[test]
fn a_coordination_whose_meaning_grows_does_not_hold_the_search_up() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/grammars/german.grm");
    let german = Grammar::load(path, &Options::default()).unwrap();
    check(&german, "", "Anna Bad das dem den der die ich mich mir");
    check(&german, "Anna", "besucht hat hilft ist schläft sehe sieht und");
    check(&german, "den Hund sehe", "ich");
}

#[test]
fn one_more_word_costs_the_same_however_many_came_before() {
    let list = grammar("g.cfg", "S -> S 'and' N | N\nN -> 'a'");
    let (words, few_edges) = (["a", "and"].repeat(500), Limits { edges: 50, ..Limits::default() });
    for length in 0..=words.len() {
        assert_eq!(list.complete(&words[..length], &few_edges).unwrap().words, [["a", "and"][length % 2]]);
    }
    check(&list, "a", "and .");
    assert!(matches!(list.complete(&words, &few_edges), Err(Error::Limit(Exceeded::Edges(50)))));
    check(&list, "a and", "a");
}

#[test]
fn random_sentences_follow_the_probabilities() {
    let grammar = grammar("g.pcfg", "S -> 'a' S [0.25] | N [0.75]\nN -> 'b' [0.8] | 'c' [0.2] | 'd' [0.0]");
    let draw = |seed, max_length| {
        grammar.generate(&Generation { random: Some(seed), max_length, ..Generation::default() })
    };
    let firsts: Vec<String> =
        (0..2000).map(|seed| draw(seed, None).unwrap().next().unwrap().unwrap().join(" ")).collect();
    for (sentence, probability) in [("b", 0.6), ("c", 0.15), ("a b", 0.15), ("a c", 0.0375), ("d", 0.0)] {
        let share = firsts.iter().filter(|&first| first == sentence).count() as f64 / 2000.0;
        assert!((share - probability).abs() <= 0.1 * f64::sqrt(probability), "{sentence}: {share}");
    }
    let all: BTreeSet<Words> = draw(1, Some(2)).unwrap().map(Result::unwrap).collect();
    assert_eq!(all, sentences(&grammar, 2));
}
