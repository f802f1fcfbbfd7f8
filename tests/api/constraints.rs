//! Finite domains as the library's user meets them: in answers, in terms that go back in, and in clashes.

use cil_lang::{Program, Term};

fn value(program: &mut Program, goal: &str) -> Term {
    program.query(goal).unwrap().next().unwrap().unwrap().get("X").unwrap()
}

#[test]
fn a_domain_goes_out_and_comes_back() {
    let mut program = Program::new();
    let word = value(&mut program, "X = {case/C:one_of(C, [nom, acc]), same/C, agr/A:none_of(A, [sg3])}");
    assert_eq!(word.to_string(), "{agr/not({sg3}), case/_A#{acc | nom}, same/_A}");
    for (goal, count) in
        [("W = {case/acc, same/acc}", 1), ("W = {case/acc, same/nom}", 0), ("W!case = dat", 0)]
            .into_iter()
            .chain([("W!agr = sg3", 0), ("W!agr = pl3", 1), ("decide(W)", 2)])
    {
        assert_eq!(program.query_with(goal, &[("W", word.clone())]).unwrap().count(), count, "{goal}");
    }
}

#[test]
fn domains_unify_by_intersection_and_subsume_their_subsets() {
    let mut program = Program::new();
    let [wide, narrow, other] = ["[acc, dat, nom]", "[acc, nom]", "[dat, gen]"]
        .map(|list| value(&mut program, &format!("X = {{case/C:one_of(C, {list})}}")));
    assert_eq!(program.unify(&wide, &narrow).unwrap().unwrap().to_string(), "{case/{acc | nom}}");
    assert_eq!(program.unify(&wide, &other).unwrap().unwrap().to_string(), "{case/dat}");
    let clash = program.unify(&narrow, &other).unwrap().unwrap_err();
    assert_eq!(clash.to_string(), "clash at case: {acc | nom} against {dat | gen}");

    let [dative, any] = program.read_together(["{case/dat}", "{case/_}"]).unwrap();
    let subsumed = [&wide, &narrow, &other, &dative, &any].map(|term| program.subsumes(&wide, term).unwrap());
    assert_eq!(subsumed, [true, true, false, true, false]);
}

#[test]
fn the_operators_come_with_the_library_alone() {
    let mut program = Program::new();
    assert!(program.run("\\+ current_op(_, _, in), \\+ current_op(_, _, '#=')").unwrap());
    for goal in ["X #= 1", "X in 1..2"] {
        let error = program.run(goal).unwrap_err().to_string();
        assert!(error.contains("use_module(library(clpfd))"), "{error}");
    }
    assert!(program.run("use_module(library(clpfd))").unwrap());
    let answer = program.query("X #> Y, Y in 1..2").unwrap().next().unwrap().unwrap();
    assert_eq!(answer.to_string(), "X in 2..sup, Y in 1..2, X#>Y");
}
