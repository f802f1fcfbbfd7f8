//! Why a sentence has no parse under grammar rules, and the slips that a check of them finds.

use cil_parsing::Options;

use crate::helpers::{load, summary, try_load, words};

fn why(extension: &str, rules: &str, sentence: &str) -> String {
    load(extension, rules).parser().why(&words(sentence)).unwrap().to_string()
}

#[test]
fn repairs_are_those_of_the_chart() {
    let rules = "s --> np, v.\nnp --> det, n.\ndet --> [the].\nn --> [dog].\nv --> [barks].";
    let chart = "s -> np v\nnp -> det n\ndet -> 'the'\nn -> 'dog'\nv -> 'barks'";
    for extension in ["pl", "cil", "ig"] {
        for sentence in ["dog the barks", "the dog barks barks"] {
            assert_eq!(why(extension, rules, sentence), why("cfg", chart, sentence));
        }
        let supply = format!("it parses with det at the beginning, by np --> det, n (g.{extension}:2)");
        assert!(
            why(extension, rules, "dog barks").contains(&supply),
            "{}",
            why(extension, rules, "dog barks")
        );
    }
}

#[test]
fn a_word_that_a_goal_makes_is_not_unknown() {
    let plural = "n(pl) --> [W], { noun(S), atom_concat(S, s, W) }.\nnoun(owl).\nv(sg) --> [hoots].";
    let explanation = why("pl", &format!("s --> n(N), v(N).\n{plural}"), "owls hoots");
    assert!(explanation.contains("is pl from \"owls\""), "{explanation}");
    assert_eq!(why("pl", &format!("s --> n(N), v(N).\n{plural}"), "owls xyzzy"), "unknown word \"xyzzy\"");
    let inline = "s --> [W], { atom_concat(owl, s, W) }, v(pl).\nv(sg) --> [hoots].";
    assert!(why("pl", inline, "owls hoots").contains("but sg from \"hoots\""));
}

#[test]
fn a_good_phrase_is_not_blamed() {
    for articles in ["det(sg) --> [the]. det(pl) --> [the].", "det(pl) --> [the]. det(sg) --> [the]."] {
        let rules = format!(
            "s --> np(N), v(N).\nnp(N) --> det(N), n(N).\n{articles} n(pl) --> [dogs]. v(sg) --> [barks]."
        );
        assert!(why("pl", &rules, "the dogs barks").starts_with("s --> np(N), v(N)"));
    }
}

#[test]
fn a_disjunction_without_alternatives_is_blamed() {
    let rules = "s --> a({agr/A}), b({agr/A}).
        s --> { either(X, [{k/1}, {k/2}]) }, c(X).
        s --> d(X), e(X), c(X).
        s --> f(X), g(X).
        a({agr/A}) --> [a], { either(A, [{n/sg, p/1}, {n/pl, p/2}]) }.
        b({agr/{n/sg, p/2, z/0}}) --> [b].
        b({agr/A#{n/sg}}) --> [last], { either(A, [{p/2}, {p/3}]) }.
        c({k/3}) --> [c].
        d(X) --> [d], { either(X, [{u/1}, {v/1}]) }.
        e(X) --> [e], { either(X, [{k/4}, {k/5}]) }.
        f(X) --> [f], { either(X, [1, 2, 3, 4, 5, 6, 7, 8]) }.
        g(X) --> [g], { one_of(X, [10, 11]) }.";
    for (sentence, wanted, found) in [
        ("a b", r#"agr is either {n/sg, p/1} or {n/pl, p/2} from "a""#, r#"{n/sg, p/2} from "b""#),
        ("a last", r#"agr is {p/1} from "a""#, r#"either {p/2} or {p/3} from "last""#),
        ("c", "is either {k/1} or {k/2} from this rule", r#"{k/3} from "c""#),
        ("d e c", r#"is either {k/4} or {k/5} from "e""#, r#"{k/3} from "c""#),
        ("f g", r#"5 or 6 or 2 more from "f""#, r#"{10 | 11} from "g""#),
    ] {
        let text = why("cil", rules, sentence);
        assert!(text.contains(wanted) && text.contains(&format!("but {found}")), "{text}");
    }
}

#[test]
fn a_misspelled_label_is_found() {
    let cil = "s --> np({agr/A}), vp({arg/A}).\nnp({agr/sg}) --> [it].\nvp({agr/sg}) --> [hoots].";
    let ig = "s --> np(agr => A), vp(arg => A).\nnp(agr => sg) --> [it].\nvp(agr => sg) --> [hoots].";
    for (extension, text) in [("cil", cil), ("ig", ig)] {
        let found: Vec<String> = load(extension, text).check().iter().map(summary).collect();
        assert_eq!(found, ["1:1: the feature `arg` is used only here; did you mean `agr`?"]);
    }
}

#[test]
fn a_misspelled_value_is_found_unless_it_is_a_word() {
    let found = |entry: &str| -> Vec<String> {
        let text = format!(
            "s --> n({{num/_}}).\nn({{num/plural}}) --> [owls].\nn({{num/plural}}) --> [bats].\n{entry}"
        );
        load("cil", &text).check().iter().map(summary).collect()
    };
    let expected = "4:1: the value `plurla` of `num` is used only here; did you mean `plural`?";
    assert_eq!(found("n({num/plurla}) --> [cats]."), [expected]);
    assert_eq!(found("n({num/plurla}) --> [plurla]."), [""; 0]);
}

#[test]
fn a_grammar_in_another_formalism_has_one_error() {
    let patr = "Rule S -> A B\n <A f> = <B f>\n".repeat(20);
    for (text, extension) in [(patr.as_str(), ".grm"), ("S -> A B.\nA -> B C.", ".fcfg")] {
        let errors = try_load("pl", text, &Options::default()).unwrap_err();
        assert!(matches!(&errors[..], [only] if only.help[0].ends_with(extension)), "{errors:?}");
    }
}
