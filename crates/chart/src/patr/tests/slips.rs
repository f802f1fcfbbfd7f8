//! The slips that PC-PATR passes over are passed over here too, each with a warning.

const LEXICON: &str = "owls: N <n> = pl, cat: N <n> = sg, hoot: V";

/// `counts` are those of "owls hoot" and "cat hoot", and `warning` is the start of the only warning, if any.
#[track_caller]
fn check(grammar: &str, lexicon: &str, [owls, cat]: [u8; 2], warning: &str) {
    super::check(grammar, lexicon, &format!("{owls}: owls hoot, {cat}: cat hoot"));
    let loaded = super::load(grammar, lexicon).unwrap();
    let said: Vec<&str> = loaded.warnings().iter().map(|warning| &*warning.message).collect();
    assert!(said.len() == usize::from(!warning.is_empty()) && said.concat().starts_with(warning), "{said:?}");
}

#[test]
fn in_a_rule() {
    for (rule, counts, warning) in [
        ("{a plain clause,\n  subject first} S -> N V", [1, 1], ""),
        ("{one T -> V\nRule {two} S -> N V", [1, 1], "all of this is taken for the name of one rule"),
        ("S -> N V <N n? = sg\n<N k> = x <N n> = pl", [1, 0], "`=` counts as a feature"),
        ("S -> N V <V k> = =\n<N n> = pl", [1, 0], "`=` is taken for an atom"),
        ("S -> N V <N n> = {pl / du}", [1, 0], "this `/` is ignored"),
        ("S -> N V <N n> <= [a: b] <N n> = pl", [1, 0], "this is ignored, because a priority union"),
        ("S -> N V <N n> <= !a <N n> = pl", [1, 0], "this is ignored, because a priority union"),
        ("S -> N V <V k> = x {<N n> = pl / <N n> = du", [1, 1], "the rest of this rule is ignored"),
        ("S -> N V <N> == [lex: {owls bats}]", [1, 0], "PC-PATR skips a disjunction"),
        ("S -> N V <N> == ~[lex: {owls bats}]", [0, 1], "PC-PATR skips a disjunction"),
    ] {
        check(&format!("Rule {rule}"), LEXICON, counts, warning);
    }
}

#[test]
fn in_a_template() {
    for slip in ["]", ")", "<k> x", "<> = x", "[k = x]", "<k> = {}"] {
        let warning = if slip.starts_with("<>") { "this path is empty" } else { "expected" };
        check(&format!("Let V be {slip} <n> = pl\nRule S -> N V <N n> = <V n>"), LEXICON, [1, 0], warning);
    }
}

#[test]
fn among_the_features_of_an_entry() {
    let grammar = "Let pl be <n> = pl Let sg be <n> = sg Rule S -> N V <N n> = <V n>";
    for features in
        ["pl (rare)", "sg) pl", "sg:no pl", "pl ]", "<k> x <n> = pl", "pl <k", "[k = x] pl", "pl [k: x"]
    {
        check(grammar, &format!("owls: N pl, cat: N sg, hoot: V {features}"), [1, 0], "expected");
    }
}
