//! Grammars that PC-PATR reads.

use super::{check, check_value};

const ABC: &str = "a: A, b: B, c: C";
const NUMBERS: &str = "a: A <n> = sg, as: A <n> = pl, b: B <n> = sg, bs: B <n> = pl, c: C";

#[test]
fn keywords_and_punctuation() {
    check(r"RULE {one} S = A B. \rule S -> C: <S f> = x.", ABC, "1: a b, 1: c, 0: a");
    check("Rule S -> A\nComment on this\nand more\nRule S -> B\nEnd\nRule S -> C", ABC, "1: a, 1: b, 0: c");
    check("Rule S -> A ; B\n <S f> = end <S g> = rule", ABC, "1: a, 0: a b");
    check("Rule S -> A\nLexicon root.\nWord z: <cat> = A.", ABC, "1: a, 0: z");
}

#[test]
fn optional_and_alternative_constituents() {
    check("Rule S -> (A) B (C)", ABC, "1: b, 1: a b, 1: b c, 1: a b c, 0: a c");
    check("Rule S -> A B / C", ABC, "1: a b, 1: c, 0: a c");
    check("Rule S -> A {B / C}", ABC, "1: a b, 1: a c, 0: c");
    check("Rule S -> A (B (C) / C)", ABC, "1: a, 1: a b, 1: a b c, 1: a c");
    check("Rule S -> A (B_1) (B_2)", ABC, "1: a, 2: a b, 1: a b b");
}

#[test]
fn equations_about_an_absent_constituent_are_left_out() {
    check("Rule S -> A (C) B <A n> = <C n> <C n> = <B n>", NUMBERS, "1: a bs, 0: a c bs, 1: a c b");
}

#[test]
fn every_rule_and_entry_is_a_derivation() {
    check("Rule S -> A Rule S -> A", "a: A, a: A", "4: a");
    check("Rule S -> A / A", ABC, "2: a");
}

#[test]
fn indexed_symbols() {
    check("Rule S -> A_1 A_2 <A_1 n> = <A_2 n>", NUMBERS, "1: a a, 0: a as");
    check("Rule S -> T <T n> = sg Rule T_1 -> A <T_1 n> = <A n>", NUMBERS, "1: a, 0: as");
    check("Rule S -> A A <A n> = sg", NUMBERS, "1: a as, 0: as a");
}

#[test]
fn disjunctions_of_equations() {
    check("Rule S -> A B: {<A n> = sg / <B n> = sg}", NUMBERS, "2: a b, 1: a bs, 1: as b, 0: as bs");
    check("Rule S -> A B: {<A n> = sg {<B n> = sg / <B f> = x} / <A n> = pl}", NUMBERS, "2: a b, 1: a bs");
}

#[test]
fn templates() {
    let grammar = "Let sg be <n> = sg Let pl be [n: pl] Let both be {[sg] [pl]} Let 3sg be sg <p> = 3
                   Let sg/pl be <n> = {sg pl} Let twice be {[sg] [sg]}
                   Rule S -> A B <A n> = <B n> Rule S -> A";
    let lexicon = "a: A both, i: A 3sg, o: A sg/pl, u: A twice, e: A both pl, b: B pl";
    check(grammar, lexicon, "2: a, 1: a b, 0: i b, 2: o, 1: o b, 1: u, 1: e");
}

#[test]
fn matrices_nest_and_share() {
    let grammar =
        "Let t be [f: [g: x h: {y z}] k: <f g> e: []] Rule S -> A <A k> = x Rule S -> A B <A k> = y";
    check(grammar, "a: A t, b: B", "2: a, 0: a b");
}

#[test]
fn a_feature_that_contradicts_its_entry_is_ignored() {
    check("Let pl be <n> = pl Rule S -> A <A n> = sg", "a: A <n> = sg pl, b: A pl <n> = sg", "1: a, 0: b");
}

#[test]
fn defaults_yield_in_the_entry_and_are_firm_after_it() {
    let grammar = "Let A be <n> = !sg Let odd be <n> = !du Rule S -> A B <A n> = <B n>";
    check(
        grammar,
        "a: A, as: A <n> = pl, o: A odd, b: B <n> = sg, bs: B <n> = pl",
        "1: a b, 0: a bs, 1: as bs, 1: o bs",
    );
}

#[test]
fn a_default_in_a_rule_always_yields() {
    let grammar =
        "Rule S -> T B <T n> = <B n> <S n> = <T n> Rule S -> T <S n> = <T n> Rule T -> C <T n> = !du";
    check(grammar, NUMBERS, "1: c b, 1: c bs");
    check_value(grammar, NUMBERS, "c", "n", &["du"]);
    check_value(grammar, NUMBERS, "c b", "n", &["sg"]);
    check(
        "Rule S -> T <T> == [n: du] Rule T -> A <T n> = !du <T n> = <A n>",
        "a: A, i: A <n> = sg",
        "1: a, 0: i",
    );
}

#[test]
fn a_template_may_change_the_category() {
    check("Let AB be {[cat: A] [cat: B]} Rule S -> A B", "a: AB", "1: a a");
}

#[test]
fn lexical_rules_add_entries() {
    let grammar = "Define Plural as <out h> = <in h> <out h n> => pl <out cat> = B
                   Rule S -> A <S h> = <A h> Rule S -> B <S h> = <B h> Rule S -> B C <B h n> = sg";
    let lexicon = "a: A Plural <cat> = A <h n> = sg <h p> = 3, c: C";
    check(grammar, lexicon, "2: a, 0: a c");
    check_value(grammar, lexicon, "a", "h", &["[n=pl, p=3]", "[n=sg, p=3]"]);
    check("Define Same as <out n> = <in n> Rule S -> A", "a: A Same <n> = sg", "1: a");
    check(
        "Define D as <out h> = <in h> <out h n> = pl <out d> = + Rule S -> A <A h n> = sg",
        "a: A D <h n> = sg",
        "2: a",
    );
}

#[test]
fn the_category_x() {
    let grammar = "Rule S -> A B Rule X -> X_1 C X_2 <X cat> = <X_1 cat> <X cat> = <X_2 cat>";
    check(grammar, ABC, "1: a c a b, 1: a b c b, 2: a c a c a b, 1: a b c a b, 0: a c b b");
    check("Rule S -> A X <X cat> = <A takes>", "a: A <takes> = B, b: B, c: C", "1: a b, 0: a c");
}

#[test]
fn an_open_category_fills_only_x() {
    check("Rule S -> A X / B C Rule X -> <X gap> = +", ABC, "1: a, 0: b, 1: b c");
}

#[test]
fn priority_union() {
    let grammar = "Rule S -> T <T h n> = pl <S h> = <T h> Rule T -> A B <T h> = <A h> <T h> <= <B h>";
    let lexicon = "a: A <h n> = sg <h p> = 3, b: B, bs: B <h n> = pl <h c> = acc";
    check(grammar, lexicon, "0: a b, 1: a bs");
    check_value(grammar, lexicon, "a bs", "h", &["[c=acc, n=pl, p=3]"]);
    check("Rule S -> T <T n> = pl Rule T -> A <T n> = <A n> <T n> <= du <T n> <= pl", NUMBERS, "1: a, 1: as");
    check("Rule S -> B Rule T -> A <T cat> <= B Rule S -> X C", ABC, "1: a");
}

#[test]
fn logical_constraints() {
    let lexicon =
        "none: A <h z> = z, f: A <h f> = +, t: A <h t> = past, ft: A <h f> = + <h t> = past, bare: A";
    check("Rule S -> A <A h> == [f: +]", lexicon, "0: none, 1: f, 0: t, 1: ft, 1: bare");
    check("Rule S -> A <A h> == ~[f: +]", lexicon, "1: none, 0: f, 1: t, 0: ft");
    check("Rule S -> A <A h> == [f: +] & [t: []]", lexicon, "0: none, 0: f, 0: t, 1: ft");
    check("Rule S -> A <A h> == [f: +] / [t: []]", lexicon, "0: none, 1: f, 1: t, 1: ft");
    check("Rule S -> A <A h> == [f: +] -> [t: []]", lexicon, "1: none, 0: f, 1: t, 1: ft");
    check(
        "Constraint Ok is [f: +] <-> [t: []] Rule S -> A <A h> == Ok",
        lexicon,
        "1: none, 0: f, 0: t, 1: ft",
    );
    check("Rule S -> A <A h> == ~([f: +] / ~[t: past])", lexicon, "0: none, 0: f, 1: t, 0: ft");
}

#[test]
fn indexed_variables() {
    let lexicon = "same: A <f> = x <g> = x, other: A <f> = x <g> = y, half: A <g> = y";
    check("Rule S -> A <A> == [f: ^1] -> ~[g: ^1]", lexicon, "0: same, 1: other, 1: half");
}

#[test]
fn a_constraint_on_a_mother_holds_in_the_whole_parse() {
    let grammar = "Rule S -> U B <U h n> = <B n> Rule U -> T <U h> = <T h>
                   Rule T -> C <T h> = <C h> <T h> == ~[n: pl]";
    check(grammar, NUMBERS, "1: c b, 0: c bs");
    check("Rule S -> T B <T h n> = <B n> Rule T -> C <T h> == ~[n: pl]", NUMBERS, "1: c b, 0: c bs");
    check(
        "Rule S -> T B <T n> = <B n> Rule T -> C <T n> = <C n> <C> == ~[n: pl]",
        NUMBERS,
        "1: c b, 1: c bs",
    );
}

#[test]
fn the_longest_entry_is_taken() {
    check("Rule S -> A B / C / C B", "a: A, b: B, a b: C", "1: a b, 1: a b b");
}

#[test]
fn parameters() {
    check("Parameter Start symbol is T Rule S -> A Rule T -> B", ABC, "0: a, 1: b");
    check(
        "Parameter: Restrictor is <cat> <h f>. Parameter Attribute order is n cat. Rule S -> A",
        ABC,
        "1: a",
    );
    check("Parameter Category feature is C Rule S -> X <X C> = B", ABC, "0: a, 1: b");
    check("Parameter Lexical feature is L Rule S -> A <A L> = a", NUMBERS, "1: a, 0: as");
    let grammar = "Parameter Attribute order is z lex Rule S -> A <S w> = <A>";
    check_value(grammar, "a: A <z> = 1 <b> = 2", "a", "w", &["[z=1, lex=a, b=2, cat=A]"]);
}

#[test]
fn fields_of_a_lexicon() {
    let lexicon = "\\_sh header\n\\w a ; note\n\\x other\n\\c A\n\\g one thing\n\\f <f> = x.y\n <g> = <f>\n\\w b\n\\c A\n\\g\n";
    let grammar = "Rule S -> A <S w> = <A>";
    check_value(grammar, lexicon, "a", "w", &["[cat=A, f=x.y, g=x.y, gloss=one thing, lex=a]"]);
    check_value(grammar, lexicon, "b", "w gloss", &["b"]);
}

#[test]
fn words_with_the_same_features_keep_their_own_forms() {
    let grammar = "Let A be <pred> = <lex> Let named be <lex> = c Rule S -> A <S w> = <A>";
    let lexicon = "a: A, b: A, c: A named, d: A named";
    check_value(grammar, lexicon, "b", "w", &["[cat=A, lex=b, pred=b]"]);
    check_value(grammar, lexicon, "c", "w", &["[cat=A, lex=c, pred=c]"]);
    check_value(grammar, lexicon, "d", "w", &["[cat=A, lex=d]"]);
}
