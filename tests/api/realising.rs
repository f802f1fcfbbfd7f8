//! Generation from meanings, with small grammars that each show one way to build a meaning.

use cil_lang::{Exceeded, Generation, Grammar, Limits, Meaning, Options, Realisations, Source};

const DOGS: &str = include_str!("../../examples/grammars/dogs.fcfg");

const DISCOURSE: &str = r"% start S
S[SEM=<?np(?vp)>] -> NP[SEM=?np] VP[SEM=?vp]
NP[SEM=<?det(?n)>] -> Det[SEM=?det] N[SEM=?n]
N[SEM=<\x.(?n(x) + ?np(\y.DRS([],[near(x,y)])))>] -> N[SEM=?n] 'near' NP[SEM=?np]
VP[SEM=<\x.?np(\y.DRS([],[see(x,y)]))>] -> 'sees' NP[SEM=?np]
Det[SEM=<\P Q.(DRS([x],[]) + P(x) + Q(x))>] -> 'a'
Det[SEM=<\P Q.DRS([],[(DRS([x],[]) + P(x)) -> Q(x)])>] -> 'every'
N[SEM=<\x.DRS([],[cat(x)])>] -> 'cat'
N[SEM=<\x.DRS([],[owl(x)])>] -> 'owl'";

const QUANTIFIERS: &str = r":- op(500, xfy, &). :- op(600, xfy, =>).
s(s(N, V), S) --> np(N, Num, VP^S), vp(V, Num, VP).
np(np(D, N), Num, NP) --> det(D, Num, Noun^NP), nom(N, Num, Noun).
np(name(ada), sg, (ada^S)^S) --> [ada].
nom(n(W), Num, X^P) --> [W], { noun(W, Num, Name), P =.. [Name, X] }.
nom(n(N, O), Num, X^(P & Q)) --> nom(N, Num, X^P), [near], np(O, _, (Y^near(X, Y))^Q).
vp(v(hums), sg, X^hum(X)) --> [hums].
vp(v(sees, N), sg, X^S) --> [sees], np(N, _, (Y^see(X, Y))^S).
det(every, sg, (X^P)^(X^Q)^all(X, P => Q)) --> [every].
det(a, sg, (X^P)^(X^Q)^some(X, P & Q)) --> [a].
noun(cat, sg, cat). noun(owl, sg, owl). noun(shears, pl, shears).";

fn grammar(name: &str, text: &str) -> Grammar {
    Grammar::from_sources(Source::new(name, text), Vec::new(), &Options::default()).unwrap()
}

fn realise(grammar: &Grammar, meaning: &str) -> Realisations {
    grammar.realise(&Meaning::from_text(meaning), &Limits::default()).unwrap()
}

#[track_caller]
fn check(grammar: &Grammar, meaning: &str, expected: &[&str]) {
    let mut found: Vec<String> =
        realise(grammar, meaning).map(|sentence| sentence.unwrap().to_string()).collect();
    found.sort();
    assert_eq!(found, expected);
}

fn why(grammar: &Grammar, meaning: &str) -> String {
    realise(grammar, meaning).why().unwrap().iter().map(|reason| format!("{}\n", reason.message)).collect()
}

fn meaning_of(grammar: &Grammar, sentence: &str) -> Meaning {
    let forest = grammar.parser().parse(&Vec::from_iter(sentence.split(' '))).unwrap();
    let parse = forest.parses(&Limits::default()).next().unwrap().unwrap();
    grammar.meaning_of(&parse, &Limits::default()).unwrap().unwrap()
}

#[test]
fn a_sentence_has_all_of_the_meaning_and_no_more() {
    let dogs = grammar("dogs.fcfg", DOGS);
    check(&dogs, "(near(kim,kim) & bark(kim))", &["Kim barks near Kim"]);
    check(&dogs, "all y.(dog(y) -> all x.(park(x) -> see(y,x)))", &["every dog sees every park"]);
    check(&dogs, "all y.(dog(y) -> all x.(park(x) -> see(x,y)))", &[]);
    check(&dogs, "all x.(bark(x) -> dog(x))", &[]);
    check(&dogs, "bark(kim) & bark(kim)", &[]);
    check(&dogs, "bark(x)", &[]);
}

#[test]
fn a_record_needs_no_commas() {
    let rules = "% start S\nS[SEM=[pred=hum, agent=[name='Ada King', num=sg]]] -> 'Ada' 'hums'";
    let grammar = grammar("hum.fcfg", rules);
    for meaning in [
        "[pred: hum agent: [name: Ada King num: sg]]",
        "[agent:[num:sg\n  name:Ada King]\n pred:hum]",
        "[pred = hum  agent=[name='Ada King' num=sg]]",
    ] {
        check(&grammar, meaning, &["Ada hums"]);
    }
}

#[test]
fn a_path_that_leads_to_no_argument_of_the_start_is_an_error() {
    for (rules, label) in [(QUANTIFIERS, "3"), (QUANTIFIERS, "sem"), ("s(hum(ada)) --> [hums].", "0")] {
        let meaning = Meaning::from_text("hum(ada)").at([label]);
        let error = grammar("g.pl", rules).realise(&meaning, &Limits::default()).err().unwrap();
        assert_eq!(error.message, format!("the start has no argument `{label}`"));
    }
}

#[test]
fn a_long_meaning_takes_few_edges() {
    let (dogs, sentence) =
        (grammar("dogs.fcfg", DOGS), format!("Kim sees every dog{}", " near the park".repeat(7)));
    let limits = Limits { edges: 5000, ..Limits::default() };
    let sentences = dogs.realise(&meaning_of(&dogs, &sentence), &limits).unwrap();
    assert_eq!(sentences.map(|found| found.unwrap().to_string()).collect::<Vec<_>>(), [sentence]);
}

#[test]
fn discourse_structures_match_in_any_order() {
    let boxes = grammar("boxes.fcfg", DISCOURSE);
    check(&boxes, "DRS([y,x],[see(x,y), owl(y), cat(x)])", &["a cat sees a owl"]);
    check(&boxes, "([x],[cat(x)]) + ([y],[cat(y), see(y,x)])", &["a cat sees a cat"]);
    check(&boxes, "([x],[cat(x), cat(x), see(x,x)])", &[]);
    check(&boxes, "([],[(([x],[owl(x)]) -> ([y],[see(x,y), cat(y)]))])", &["every owl sees a cat"]);
    let sentence = format!("a cat sees every owl{}", " near a cat".repeat(4));
    let meaning = meaning_of(&boxes, &sentence).to_string();
    assert!(realise(&boxes, &meaning).any(|found| found.unwrap().to_string() == sentence));
}

#[test]
fn a_meaning_that_a_rule_drops_may_be_any() {
    let rules = r"% start S
        S[SEM=<?vp(?np)>] -> NP[SEM=?np] 'is' Det N[SEM=?vp]
        NP[SEM=<ada>] -> 'Ada'
        Det[SEM=<\P Q.exists x.(P(x) & Q(x))>] -> 'a'
        Det[SEM=<\P Q.all x.(P(x) -> Q(x))>] -> 'every'
        N[SEM=<poet>] -> 'poet'";
    check(&grammar("g.fcfg", rules), "poet(ada)", &["Ada is a poet", "Ada is every poet"]);
    let rules = r"% start S
        S[SEM=<?np(?vp)>] -> NP[SEM=?np] VP[SEM=?vp]
        NP[SEM=<\P.P(dummy)>] -> 'it'
        VP[SEM=<\x.rain>] -> 'rains'";
    check(&grammar("g.fcfg", rules), "rain", &["it rains"]);
}

#[test]
fn a_rule_that_adds_nothing_is_not_repeated() {
    let rules = "% start S\nS[SEM=?s] -> 'well' S[SEM=?s]\nS[SEM=<rain>] -> 'rain'";
    let grammar = grammar("g.fcfg", rules);
    let mut sentences = realise(&grammar, "rain");
    assert_eq!(sentences.by_ref().count(), 1);
    assert!(sentences.notes()[0].message.contains("again and again"));
    let options = Generation { constraint: Some("[SEM=<rain>]".into()), ..Generation::default() };
    assert_eq!(grammar.generate(&options).unwrap().nth(2).unwrap().unwrap(), ["well", "well", "rain"]);
}

#[test]
fn each_category_may_keep_its_meaning_under_its_own_label() {
    let rules = "% start S
        S[LF=[ACT=?v, WHO=?n], TREE=[L=?t]] -> NP[REF=?n, TREE=?t] V[PRED=?v]
        NP[REF=[OF=?a, HEAD=?b], TREE=[L=?t]] -> NP[REF=?a, TREE=?t] \"'s\" N[PRED=?b]
        NP[REF=ada, TREE=name] -> 'Ada'
        N[PRED=owl] -> 'owl'
        V[PRED=hum] -> 'hums'";
    let grammar = grammar("g.fcfg", rules);
    assert_eq!(grammar.meaning_path().unwrap(), ["LF"]);
    check(&grammar, "{WHO/{OF/{OF/ada, HEAD/owl}, HEAD/owl}, ACT/hum}", &["Ada 's owl 's owl hums"]);
    check(&grammar, "[ACT=hum]", &[]);
    let at_tree = Meaning::from_text("[L=name]").at(["TREE"]);
    assert_eq!(grammar.realise(&at_tree, &Limits::default()).unwrap().count(), 1);
}

#[test]
fn tuples_and_sets_are_read_as_they_are_printed() {
    let rules = "% start S
        S[SEM=(?a + WHERE + ?v + ?b)] -> A[SEM=?a] V[SEM=?v] B[SEM=?b]
        A[SEM='City, State FROM t'] -> 'cities'
        V[SEM=''] -> 'are'
        B[SEM='Country=\"peru\"'] -> 'Peruvian'";
    let queries = grammar("g.fcfg", rules);
    check(&queries, &meaning_of(&queries, "cities are Peruvian").to_string(), &["cities are Peruvian"]);
    let rules = r"% start S
        S[SEM=[CORE=<see(?x,?y)>, BO={?a + ?b}]] -> NP[SEM=[CORE=?x, BO=?a]] 'sees' NP[SEM=[CORE=?y, BO=?b]]
        NP[SEM=[CORE=<@x>, BO={<bo(\P.P(ada),@x)>}]] -> 'Ada'
        NP[SEM=[CORE=<@x>, BO={<bo(\P.P(omar),@x)>}]] -> 'Omar'";
    let storage = grammar("g.fcfg", rules);
    check(&storage, &meaning_of(&storage, "Omar sees Ada").to_string(), &["Omar sees Ada"]);
}

#[test]
fn a_constraint_that_spells_out_a_meaning_ends_and_keeps_its_other_features() {
    let all = |grammar: &Grammar, constraint: &str, random| {
        let options = Generation { constraint: Some(constraint.into()), random, ..Generation::default() };
        let mut all: Vec<_> =
            grammar.generate(&options).unwrap().map(|words| words.unwrap().join(" ")).collect();
        all.sort();
        all
    };
    let (dogs, constraint) = (grammar("dogs.fcfg", DOGS), r"NP[NUM=pl, SEM=<\Q.exists y.(Q(y) & dog(y))>]");
    assert_eq!(all(&dogs, constraint, None), ["the dogs", "these dogs"]);
    assert_eq!(all(&dogs, constraint, Some(1)), ["the dogs", "these dogs"]);
    assert_eq!(all(&grammar("g.pl", QUANTIFIERS), "s(_, see(ada, ada))", None), ["ada sees ada"]);
}

#[test]
fn grammar_rules_realise_terms() {
    let rules = grammar("g.pl", QUANTIFIERS);
    check(&rules, "all(A, cat(A) => some(B, see(A, B) & owl(B)))", &["every cat sees a owl"]);
    check(&rules, "all(A, cat(A) => some(B, see(B, A) & owl(B)))", &[]);
    let sentence = format!("ada sees every owl{}", " near a cat".repeat(4));
    let meaning = meaning_of(&rules, &sentence).to_string();
    assert!(realise(&rules, &meaning).any(|found| found.unwrap().to_string() == sentence));
}

#[test]
fn a_word_that_a_goal_only_tests_comes_from_the_meaning() {
    let rules = grammar("g.pl", "s(pay(W, N)) --> [pay, W], amount(N).\namount(N) --> [N], { number(N) }.");
    check(&rules, "pay(ada, 12)", &["pay ada 12"]);
    let sums = grammar("sums.pl", include_str!("../../examples/grammars/sums.pl"));
    let mut sentences = realise(&sums, "14");
    assert_eq!(sentences.next().unwrap().unwrap().words, ["14"]);
    assert!(!sentences.notes().is_empty());
}

#[test]
fn why_names_what_is_lacking_or_what_clashes() {
    let (dogs, rules) = (grammar("dogs.fcfg", DOGS), grammar("g.pl", QUANTIFIERS));
    assert_eq!(why(&dogs, "purr(kim)"), "no entry or rule has `purr`\n");
    assert_eq!(why(&rules, "purr(ada)"), "no entry or rule has `purr`\n");
    assert_eq!(why(&dogs, "bark(kim)"), "");
    let plural = grammar("dogs.fcfg", &DOGS.replace("NUM=sg, SEM=<park>", "NUM=pl, SEM=<park>"));
    let clash = why(&plural, "all x.(park(x) -> bark(x))");
    assert!(clash.starts_with("\"every park bark") && clash.contains("NUM is sg"), "{clash}");
    let clash = why(&rules, "all(X, shears(X) => hum(X))");
    assert!(clash.starts_with("\"every shears hums\"") && clash.contains("pl"), "{clash}");
}

#[test]
fn bad_meanings_and_limits_are_errors() {
    let dogs = grammar("dogs.fcfg", DOGS);
    let error = |meaning: Meaning| dogs.realise(&meaning, &Limits::default()).err().unwrap().message;
    assert_eq!(error(Meaning::from_text("see(kim")), "expected `)`");
    assert_eq!(error(Meaning::from_text("")), "expected a meaning");
    assert_eq!(error(Meaning::from_text("[A=".repeat(500))), "the meaning nests more than 200 deep");
    assert_eq!(error(Meaning::from_text("kim").at(["SEN"])), "the grammar has no feature `SEN`");
    let few = Limits { edges: 3, ..Limits::default() };
    for (grammar, meaning) in [(dogs.clone(), "bark(kim)"), (grammar("g.pl", QUANTIFIERS), "hum(ada)")] {
        assert_eq!(
            grammar.realise(&Meaning::from_text(meaning), &few).unwrap().next(),
            Some(Err(Exceeded::Edges(3)))
        );
    }
}
