//! Structures that are typed, unified and written back.

use cil_parsing::Formalism::{self, Fcfg, Patr};

use crate::summary;

#[track_caller]
fn check(formalism: Formalism, left: &str, right: &str, expected: &str) {
    let text = cil_chart::unify(formalism, left, right).map_or_else(
        |error| summary(&error),
        |found| {
            let clashes = found
                .clashes
                .iter()
                .map(|clash| format!("{}: {} {};", clash.path.join("."), clash.left, clash.right));
            found.result.map_or(clashes.collect(), |result| {
                cil_chart::write_features(formalism, &found.graph, result)
            })
        },
    );
    assert_eq!(text, expected);
}

#[test]
fn structures_unify_as_in_the_chart() {
    check(Fcfg, "NP[A=(1)[N=sg], B->(1)]", "[B=[+P]]", "NP[A=(1)[N=sg, +P], B->(1)]");
    check(Fcfg, r"[S=<\x.run(x)>]", r"{T/1}", r"[S=<\x.run(x)>, T=1]");
    check(Fcfg, r"[S=<\x.run(x)>]", r"[S=<\y.run(y)>]", r"[S=<\x.run(x)>]");
    check(
        Patr,
        "[h: [n: sg pro-drop: +]]",
        "<cat> = N <g> = <h>",
        "[cat=N, g=(1)[n=sg, 'pro-drop'=+], h->(1)]",
    );
}

#[test]
fn every_clash_is_listed() {
    check(Fcfg, "NP[A=[N=sg], P=1]", "VP[A=[N=pl], P=2]", ": NP VP;P: 1 2;A.N: sg pl;");
    check(Fcfg, "[A=b, A=c]", "[]", "1:1: these features clash");
    check(Patr, "[]", "[a: {b c}]", "1:1: a disjunction cannot stand here");
}

#[test]
fn what_is_written_reads_back() {
    for text in [
        r"S[A='3', B=3, C='True', D='a \'b\'', E=(/), F={a, b}, G=[a, 'b c'], *slash*=NP[]]",
        "(1)S[A=(2)(a, ->(1)), B->(2), C={/}]",
    ] {
        check(Fcfg, text, text, text);
    }
    let open = "[C=<?f(x)>, D=?f, E=(?f + b)]";
    let found = cil_chart::unify(Fcfg, open, "[]").unwrap();
    assert_eq!(cil_chart::write_features(Fcfg, &found.graph, found.left), open);
    let patr = "[cat=N, gloss='red pepper', n=3, 'pro-drop'=-]";
    check(Patr, patr, "[]", patr);
}
