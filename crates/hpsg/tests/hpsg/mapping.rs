//! Token mapping: what its rules match, what they make, and where they put it.

use cil_hpsg::ace::Style;

use crate::{answer, block, configured, grammar, reports};

/// On one line, so that a test's own text begins on line 2.
pub const TOKENS: &str = "bool := *top*. + := bool. - := bool. tnt := *top* & [ +TAGS list, +PRBS list ]. \
    token := *top* & [ +FORM string, +FROM string, +TO string, +ID diff-list, +TNT tnt, +SEEN bool ]. \
    tokens := *top* & [ +LIST list, +LAST token ]. \
    rule := *top* & [ +INPUT list, +CONTEXT list, +OUTPUT list, +POSITION string, +JUMP string ]. \
    sign := *top* & [ ORTH list, ARGS list, TOKENS tokens, GUESSED bool, NEEDS string, IS string ].\n";

/// A grammar whose rules are `r0`, `r1` and so on, with these features.
fn with_rules(rules: &[&str], more: &str) -> String {
    let rules = rules.iter().enumerate().map(|(at, rule)| format!("r{at} := rule & [ {rule} ]."));
    let rules = block("token-mapping-rule", &rules.collect::<Vec<_>>().join(" "));
    configured("token-mapping := enabled.", &format!("{TOKENS}{rules}{more}"))
}

/// Compares the tokens after mapping, each as `start-end:form`.
#[track_caller]
fn maps(rules: &[&str], sentence: &str, expected: &str) {
    let output =
        answer(&with_rules(rules, ""), Style { tsdb_output: true, ..Style::default() }, sentence).output;
    let lattice = output.split_once(":p-tokens . \"").unwrap().1.split_once("\") (:").unwrap().0;
    let token = |token: &str| {
        let fields: Vec<&str> = token.split(", ").collect();
        format!("{}-{}:{}", fields[1], fields[2], fields[5].trim_matches(['\\', '"']))
    };
    let mut tokens: Vec<String> = lattice.split_terminator(')').map(token).collect();
    tokens.sort();
    assert_eq!(tokens.join(" "), expected);
}

const SPLIT: &str = r#"+INPUT < [ +FORM ^(.+)-(.+)$ ] >, +POSITION "O1<O2, I1@O1, I1@O2",
    +OUTPUT < [ +FORM "${I1:+FORM:1}" ], [ +FORM "${I1:+FORM:2}" ] >"#;

#[test]
fn tokens_are_replaced_joined_split_and_removed() {
    let shout = r#"+INPUT < [ +FORM ^([a-zé]+)!$ ] >, +OUTPUT < [ +FORM "<${uc(I1:+FORM:1)}>" ] >, +POSITION "O1@I1""#;
    maps(&[shout], "a! b é! a!b", "0-1:<A> 1-2:b 2-3:<É> 3-4:a!b");
    let join = r#"+INPUT < [ +FORM ^([0-9]+)$ ], [ +FORM "rd" ] >, +OUTPUT < [ +FORM "${I1:+FORM:1}rd" ] >,
        +POSITION "I1<I2, O1@I1, O1@I2""#;
    maps(&[join], "rd 3 rd 4 x rd", "0-1:rd 1-2:3rd 2-3:4 3-4:x 4-5:rd");
    maps(&[SPLIT], "a-b-c d", "0-1:a 1-2:b 2-3:c 3-4:d");
    maps(&[r#"+INPUT < [ +FORM "b" ] >"#], "a b c", "0-1:a 2-3:c");
}

#[test]
fn a_context_stays_and_gets_its_alternative_once() {
    let half = r#"+CONTEXT < [ +FORM ^(.)\1$ ] >, +OUTPUT < [ +FORM "${C1:+FORM:1}" ] >, +POSITION "O1@C1""#;
    maps(&[half], "aa ab", "0-1:a 0-1:aa 1-2:ab");
    let same = r#"+INPUT < [ +FORM #form ] >, +CONTEXT < [ +FORM #form ] >, +POSITION "C1<<I1""#;
    maps(&[same], "a b c a", "0-1:a 1-2:b 2-3:c");
}

#[test]
fn positions_know_the_ends_of_the_sentence() {
    let at = |position| {
        format!(r#"+INPUT < [ +FORM "a" ] >, +OUTPUT < [ +FORM "b" ] >, +POSITION "{position}, O1@I1""#)
    };
    maps(&[&at("^<I1")], "a a a", "0-1:b 1-2:a 2-3:a");
    maps(&[&at("I1<$")], "a a a", "0-1:a 1-2:a 2-3:b");
}

#[test]
fn rules_apply_in_order_unless_one_jumps() {
    let rule =
        |from, to, more| format!(r#"+INPUT < [ +FORM "{from}" ] >, +OUTPUT < [ +FORM "{to}" ] >{more}"#);
    maps(&[&rule("b", "c", ""), &rule("a", "b", "")], "a", "0-1:b");
    maps(&[&rule("b", "c", ""), &rule("a", "b", r#", +JUMP "r0""#)], "a a", "0-1:c 1-2:c");
}

#[test]
fn a_rule_that_gives_back_its_input_ends() {
    let mark = "+INPUT < [ +FORM #form, +SEEN + ] >, +OUTPUT < [ +FORM #form, +SEEN + ] >";
    maps(&[mark], "a b", "0-1:a 1-2:b");
}

#[test]
fn a_rule_that_feeds_itself_is_named() {
    let note = |output: &str| {
        let rule = format!(r#"+INPUT < [ +FORM ^(.+)$ ] >, +OUTPUT < [ +FORM "{output}" ] >"#);
        answer(&with_rules(&[&rule], ""), Style::default(), "a").notes
    };
    assert_eq!(note("${I1:+FORM:1}a"), "NOTE: the mapping rule r0 (top.tdl:2) applies without end\n");
    assert!(
        note("${I1:+FORM:1}${I1:+FORM:1}").contains("r0 (top.tdl:2) makes a string that grows without end")
    );
}

#[test]
fn faulty_rules() {
    let check = |rule: &str, why: &str| {
        reports(&with_rules(&[rule], ""), &format!("top.tdl:2:46 the rule `r0` cannot be applied: {why}"));
    };
    let making = |form| format!(r#"+INPUT < [ +FORM ^(a)$ ] >, +OUTPUT < [ +FORM "{form}" ] >"#);
    check("+OUTPUT < token >", "it has neither an input nor a context");
    check(&making("${I1:+FORM:2}"), "in `${I1:+FORM:2}`, the regular expression has no group 2");
    check(&making("${I1:+TO:1}"), "in `${I1:+TO:1}`, I1 has no regular expression at +TO");
    check(&making("${C1:+FORM:1}"), "in `${C1:+FORM:1}`, the rule has no item `C1`");
    check(&making("${I1"), "a `${` has no closing `}`");
    check(r#"+INPUT < token >, +POSITION "I1<I2""#, "in the position `I1<I2`, the rule has no item `I2`");
    check(r#"+INPUT < token >, +JUMP "far""#, "+JUMP names `far`, which is no rule of this kind");
    let errors = crate::load_within(&with_rules(&["+INPUT < [ +FORM ^(a$ ] >"], ""), Default::default());
    assert!(crate::brief(&errors.unwrap_err()).contains("`^(a$` is not a regular expression"));
    let off =
        configured("", &(TOKENS.to_owned() + &block("token-mapping-rule", "r := [ +INPUT < token > ].")));
    reports(&off, "top.tdl:2:46 warning: the token-mapping rules are not applied");
}

#[test]
fn a_tree_has_the_parts_of_a_split_word_under_that_word() {
    let words = block("lex-entry", r#"a := [ ORTH < "a" > ]. b := [ ORTH < "b" > ]."#);
    let pair = block("rule", r#"pair := [ ARGS < [ ORTH < "a" > ], sign >, ORTH < > ]."#);
    let grammar = grammar(&with_rules(&[SPLIT], &(words + &pair)));
    let tree = grammar.parser().parse(&["a", "a-b"]).unwrap().trees().next().unwrap();
    let words =
        tree.nodes.iter().filter(|node| node.is_word).map(|node| (node.label.as_str(), node.span.clone()));
    assert_eq!(words.collect::<Vec<_>>(), [("a", 0..1), ("a", 1..2), ("b", 1..2)]);
    assert!(grammar.knows("a-b") && !grammar.knows("a-c"));
}
