//! Generation from an MRS, with the example grammar and a few additions to it.

use std::sync::Arc;

use cil_hpsg::Loaded;
use cil_hpsg::ace::{Answer, Answerer, Style};
use cil_parsing::{Exceeded, Grammar, Limits, Meaning};

use crate::{block, brief, configured, files, grammar, written};

const OWLS: &str = include_str!("../../../../examples/grammars/owls.tdl");

/// Skolem constants, adjectives, a particle without meaning, a rule with one, names, and the type of trigger rules.
const MORE: &str = r#"
semarg :+ [ INSTLOC string ].
qeq :+ [ HARG.INSTLOC #1, LARG.INSTLOC #1 ].
adj := head.  particle := head.
adjective := word & [ INFLECTED +, DESCRIBES #p,
  SYNSEM [ HEAD adj, SPR < >, COMPS < >,
           CONT [ HOOK [ LTOP #l, INDEX #x ], RELS <! [ LBL #l, PRED #p, ARG0 event, ARG1 #x ] !>, HCONS <! !> ] ] ].
empty-word := word & [ INFLECTED +, SYNSEM [ HEAD particle, SPR < >, COMPS < >, CONT [ RELS <! !>, HCONS <! !> ] ] ].
named-relation := relation & [ CARG string ].
name := quantifying-word & [ NAMES #n, SYNSEM [ HEAD noun, CONT [ HOOK [ LTOP #l, INDEX #x & [ NUM sg ] ],
  RELS <! [ PRED "proper_q" ], [ PRED "named", LBL #l, ARG0 #x, CARG #n ] !> ] ] ].
construction := sign & [ C-CONT mrs ].
flags := *top* & [ TRIGGER string, EQUAL list, TRIGGER-CONSTRAINT *top* ].
trigger := *top* & [ CONTEXT mrs, FILTER mrs, FLAGS flags ].
:begin :instance :status rule.
modifier-head := phrase & [ SYNSEM [ HEAD #h & noun, SPR #spr & < synsem >, COMPS < >, CONT.HOOK #hook ],
  ARGS < [ SYNSEM [ HEAD adj, CONT.HOOK #hook ] ], [ SYNSEM [ HEAD #h, SPR #spr, CONT.HOOK #hook ] ] > ].
bare-plural := construction & [ INFLECTED +,
  SYNSEM np & [ CONT [ HOOK #hook, RELS [ LIST #r, LAST #r3 ], HCONS [ LIST #h, LAST #h3 ] ] ],
  C-CONT [ RELS [ LIST #r & < [ PRED "udef_q", ARG0 #x, RSTR #hole ] . #r2 >, LAST #r2 ],
           HCONS [ LIST #h & < [ HARG #hole, LARG #l ] . #h2 >, LAST #h2 ] ],
  ARGS < [ INFLECTED +, SYNSEM [ HEAD noun, SPR < synsem >,
           CONT [ HOOK #hook & [ LTOP #l, INDEX #x & [ NUM pl ] ], RELS [ LIST #r2, LAST #r3 ], HCONS [ LIST #h2, LAST #h3 ] ] ] ] > ].
:end :instance.
:begin :instance :status lex-entry.
old := adjective & [ ORTH < "old" >, DESCRIBES "_old_a" ].
grey := adjective & [ ORTH < "grey" >, DESCRIBES "_grey_a" ].
wise := adjective & [ ORTH < "wise" >, DESCRIBES "_wise_a" ].
every := determiner & [ ORTH < "every" >, QUANTIFIES "_every_q", SYNSEM.CONT.HOOK.INDEX.NUM sg ].
up := empty-word & [ ORTH < "up" > ].
wake := verb-lexeme & [ ORTH < "wake" >, MEANS "_wake_v_up", SYNSEM.COMPS < [ HEAD particle ] > ].
flock := intransitive-lexeme & [ ORTH < "flock" >, MEANS "_flock_v", SYNSEM.SPR < [ CONT.HOOK.INDEX.NUM pl ] > ].
kim := name & [ ORTH < "Kim" >, NAMES "Kim" ].
:end :instance.
"#;

fn more() -> String {
    format!("{OWLS}{MORE}")
}

/// The grammar with these settings, and with these further definitions or files.
fn with(settings: &str, rest: &str) -> String {
    configured(settings, &format!("{}{rest}", more()))
}

fn meaning_of(grammar: &Grammar, sentence: &str) -> String {
    written(grammar, sentence, "mrs").pop().unwrap_or_else(|| panic!("no parse: {sentence}"))
}

#[track_caller]
fn sentences(grammar: &Grammar, meaning: &str) -> Vec<String> {
    let found = grammar.realise(&Meaning::from_text(meaning), &Limits::default()).unwrap();
    found.map(|sentence| sentence.unwrap().to_string()).collect()
}

#[track_caller]
fn why(grammar: &Grammar, meaning: &str) -> String {
    let reasons = grammar.realise(&Meaning::from_text(meaning), &Limits::default()).unwrap().why().unwrap();
    reasons.iter().map(|reason| reason.message.as_str()).collect::<Vec<_>>().join("\n")
}

/// What `ace -e` answers.
fn answer(text: &str, meaning: &str) -> Answer {
    let (mut files, limits) = (files(text), Limits::default());
    let loaded =
        Loaded::from_texts(files.remove(0), &files, &limits).unwrap_or_else(|it| panic!("{}", brief(&it)));
    Answerer::new(Arc::new(loaded.grammar), Style::default(), limits).realise(meaning).unwrap()
}

/// The MRS of a quantifier, a noun and a verb, with these properties of the subject.
fn clause([quantifier, noun, verb]: [&str; 3], subject: &str) -> String {
    format!(
        "[ TOP: h0 INDEX: e2 [ e TENSE: past ] RELS: < [ {quantifier} LBL: h3 ARG0: x4 [ x {subject} ] RSTR: h5 ] \
         [ {noun} LBL: h7 ARG0: x4 ] [ {verb} LBL: h1 ARG0: e2 ARG1: x4 ] > HCONS: < h0 qeq h1 h5 qeq h7 > ]"
    )
}

/// A noun phrase, which need not agree with anything.
fn phrase(random: &mut fastrand::Rng, has_more: bool) -> String {
    let mut pick = |words: &[&'static str]| words[random.usize(..words.len())];
    let noun = pick(&["owl", "owls", "barn owl", "barn owls", "finches", "canary", "canaries"]);
    match pick(
        &["the", "the", "this", "these", "they", "them", "Kim", "", "every"][..if has_more { 9 } else { 6 }],
    ) {
        whole @ ("they" | "them" | "Kim") => whole.to_owned(),
        first if has_more => format!("{first} {} {noun}", pick(&["", "old", "wise grey", "old old"])),
        first => format!("{first} {noun}"),
    }
}

#[test]
fn a_sentence_is_among_those_of_its_meaning_and_each_of_those_has_it() {
    for (text, has_more) in [(OWLS.to_owned(), false), (more(), true)] {
        let (grammar, mut random, mut tried) = (grammar(&text), fastrand::Rng::with_seed(7), 0);
        let verbs = ["hoots", "hoot", "cried", "chases", "watch", "watched", "wakes up", "wake up"];
        while tried < 40 {
            let verb = random.usize(..if has_more { 8 } else { 6 });
            let object = if (3..6).contains(&verb) { phrase(&mut random, has_more) } else { String::new() };
            let sentence = format!("{} {} {object}", phrase(&mut random, has_more), verbs[verb]);
            let sentence = sentence.split_whitespace().collect::<Vec<_>>().join(" ");
            for form in ["mrs", "mrs-json"] {
                let Some(meaning) = written(&grammar, &sentence, form).pop() else { continue };
                let found = sentences(&grammar, &meaning);
                assert!(found.contains(&sentence), "{sentence}: {found:?}");
                // Each has the same meaning, if that has the same sentences.
                for other in &found {
                    assert_eq!(sentences(&grammar, &meaning_of(&grammar, other)), found, "{sentence}");
                }
                tried += 1;
            }
        }
    }
}

#[test]
fn what_a_meaning_leaves_open_may_be_anything() {
    let grammar = grammar(&more());
    let meaning = clause(["_this_q", "_canary_n", "_cry_v"], "");
    assert_eq!(sentences(&grammar, &meaning), ["these canaries cried", "this canary cried"]);
    assert_eq!(sentences(&grammar, &meaning.replace("[ x  ]", "[ x NUM: pl ]")), ["these canaries cried"]);
    assert_eq!(
        sentences(
            &grammar,
            &meaning.replace("past", "tense").replace("x4 [ x ", "i4 [ NUM: sg").replace("x4", "i4")
        )
        .len(),
        2
    );
    let bare =
        "[ RELS: < [ _HOOT_v_rel ARG1: x1 ] [ \"named\" ARG0: x1 CARG: \"Kim\" ] [ proper_q ARG0: x1 ] > ]";
    assert_eq!(sentences(&grammar, bare), ["Kim hooted", "Kim hoots"]);
    let old_top = meaning.replace("TOP: h0", "LTOP: h1").replace("h0 qeq h1", "");
    assert_eq!(sentences(&grammar, &old_top).len(), 2);
}

#[test]
fn a_general_predicate_stands_for_those_below_it() {
    let types = "bird_rel := string. crow_rel := bird_rel. rook_rel := bird_rel.\n";
    let entry = |name| format!("{name} := noun-lexeme & [ ORTH < \"{name}\" >, MEANS {name}_rel ].");
    let grammar =
        grammar(&format!("{}{types}{}", more(), block("lex-entry", &(entry("crow") + " " + &entry("rook")))));
    let of = |noun| sentences(&grammar, &clause(["_the_q", noun, "_hoot_v"], "NUM: sg"));
    assert_eq!(of("bird"), ["the crow hooted", "the rook hooted"]);
    assert_eq!(of("rook"), ["the rook hooted"]);
}

#[test]
fn the_mapping_of_properties_runs_backwards() {
    let vpm = "\n--- p.vpm\nevent <> e\nref-ind <> x\nhandle <> h\nNUM : N\nsg <> one\npl <> many\npl << [x]\nTENSE : TENSE\n* <> *";
    let irregular = "\n--- i.tab\nowlen noun-pl owl";
    let grammar = grammar(&with(
        "variable-property-mapping := p.vpm. irregular-forms := i.tab.",
        &format!("{vpm}{irregular}"),
    ));
    let of = |subject| sentences(&grammar, &clause(["_the_q", "_owl_n", "_hoot_v"], subject));
    assert_eq!(
        [of("N: one"), of("N: many"), of("")],
        [["the owl hooted"], ["the owlen hooted"], ["the owlen hooted"]]
    );
}

#[test]
fn ace_uses_a_word_without_meaning_only_when_a_trigger_rule_calls_for_it() {
    let meaning = clause(["_the_q", "_owl_n", "_wake_v_up"], "NUM: sg");
    let text = |rule: &str| {
        let rule = format!("\n--- t.mtr\nr := trigger & [ {rule}, FLAGS.TRIGGER \"up\" ].");
        with("generation-trigger-rules := t.mtr.", &rule)
    };
    for (rule, is_called) in [
        ("CONTEXT.RELS <! [ PRED \"_wake_v_up\" ] !>", true),
        ("CONTEXT.RELS <! [ PRED \"~_v_up$\", ARG0.TENSE past ] !>", true),
        ("CONTEXT.RELS <! [ PRED \"~_v_up$\", ARG0.TENSE present ] !>", false),
        ("CONTEXT.RELS <! [ PRED \"~_v_down$\" ] !>", false),
        (
            "CONTEXT.RELS <! [ ARG1 #x ] !>, FILTER.RELS <! [ PRED \"_owl_n\", ARG0 #x ] !>, FLAGS.EQUAL < #x >",
            false,
        ),
        (
            "CONTEXT.RELS <! [ ARG1 #x ] !>, FILTER.RELS <! [ PRED \"_finch_n\", ARG0 #x ] !>, FLAGS.EQUAL < #x >",
            true,
        ),
        ("CONTEXT.RELS <! [ ARG2 #x ] !>, FLAGS.EQUAL < #x >", false),
        ("CONTEXT.RELS <! [ ] !>, FLAGS.TRIGGER-CONSTRAINT.SYNSEM.HEAD particle", true),
        ("CONTEXT.RELS <! [ ] !>, FLAGS.TRIGGER-CONSTRAINT.SYNSEM.HEAD noun", false),
    ] {
        assert_eq!(
            answer(&text(rule), &meaning).output,
            if is_called { "The owl waked up\n\n" } else { "\n" },
            "{rule}"
        );
    }
    assert_eq!(answer(&more(), &meaning).output, "\n");
    assert_eq!(sentences(&grammar(&more()), &meaning), ["the owl waked up"]);
    let placeholder = text("CONTEXT.RELS <! [ PRED \"non_existing_rel\" ] !>");
    assert_eq!(answer(&placeholder, &meaning).output, "\n");
    assert_eq!(sentences(&grammar(&placeholder), &meaning), ["the owl waked up"]);
    assert_eq!(
        why(&grammar(&text("CONTEXT.RELS <! [ PRED \"_cry_v\" ] !>")), &meaning),
        "\"the owl waked up\" has this meaning, but no trigger rule calls for a word that it needs"
    );
}

#[test]
fn one_word_without_meaning_can_stand_twice() {
    let verb = "pop := verb-lexeme & [ ORTH < \"pop\" >, MEANS \"_pop_v\", \
                SYNSEM.COMPS < [ HEAD particle, CONT.HOOK.INDEX event ], [ HEAD particle, CONT.HOOK.INDEX ref-ind ] > ].";
    let grammar = grammar(&(more() + &block("lex-entry", verb)));
    assert_eq!(sentences(&grammar, &meaning_of(&grammar, "they pop up up")), ["they pop up up"]);
}

#[test]
fn generic_entries_say_unknown_names_and_the_configuration_leaves_signs_out() {
    let generic = block("generic-lex-entry", "any-name := name & [ ORTH < \"_name_\" > ].");
    let settings = "generic-les-for-semantic-index := any-name. generation-ignore-signs := no.set.";
    let grammar = grammar(&with(settings, &format!("{generic}\n--- no.set\nFinch ; an entry\nverb-sg")));
    let meaning = meaning_of(&grammar, "Kim hooted");
    assert_eq!(sentences(&grammar, &meaning), ["Kim hooted"]);
    assert_eq!(sentences(&grammar, &meaning.replace("Kim", "McKay")), ["McKay hooted"]);
    assert!(sentences(&grammar, &meaning_of(&grammar, "Kim hoots")).is_empty());
    assert!(why(&grammar, &meaning_of(&grammar, "the finch hooted")).ends_with("keeps it out of generation"));
}

#[test]
fn generation_has_roots_and_finishing_rules_of_its_own() {
    let capital = "mapping := *top* & [ +INPUT list, +OUTPUT list, +CONTEXT list, +POSITION string ].\n"
        .to_owned()
        + &block(
            "post-generation-mapping-rule",
            "capital := mapping & [ +CONTEXT < >, +INPUT < [ ORTH < ^([a-z])(.*)$ > ] >, +POSITION \"^<I1, O1@I1\", \
             +OUTPUT < [ ORTH < \"${uc(I1:ORTH.FIRST:1)}${I1:ORTH.FIRST:2}\" > ] > ].",
        );
    let fragment = ":begin :instance. fragment := [ SYNSEM np ]. :end :instance.\n";
    let grammar = grammar(&with("generation-roots := fragment.", &(capital + fragment)));
    let noun = "[ RELS: < [ _every_q ARG0: x1 ] [ _barn+owl_n ARG0: x1 ] > ]";
    assert_eq!(sentences(&grammar, noun), ["Every barn owl"]);
    assert!(sentences(&grammar, &meaning_of(&grammar, "they hoot")).is_empty());
}

#[test]
fn phrases_that_shut_a_modifier_out_are_dropped() {
    let sentence = "the old grey wise owl chased the old grey wise finch";
    let meaning = meaning_of(&grammar(&more()), sentence);
    let [with_filter, without] = ["yes", "no"].map(|switch| {
        let answer = answer(&with(&format!("index-accessibility-filtering := {switch}."), ""), &meaning);
        assert_eq!(answer.readings, 36);
        answer.notes.split(' ').nth(1).unwrap().parse::<usize>().unwrap()
    });
    assert!(2 * with_filter < without, "{with_filter} edges against {without}");
}

#[test]
fn a_rule_that_adds_no_meaning_does_not_run_away() {
    let tag = "tag := phrase & [ SYNSEM [ HEAD #h & verb, SPR < >, COMPS < >, CONT.HOOK #hook ], \
               ARGS < [ SYNSEM [ HEAD #h, SPR < >, CONT.HOOK #hook ] ], [ SYNSEM.HEAD particle ] > ].";
    let grammar = grammar(&(more() + &block("rule", tag)));
    let meaning = Meaning::from_text(meaning_of(&grammar, "they hoot"));
    let mut found = grammar.realise(&meaning, &Limits::default()).unwrap();
    let texts: Vec<String> = found.by_ref().map(|sentence| sentence.unwrap().to_string()).collect();
    assert_eq!(texts, ["they hoot", "they hoot up"]);
    assert!(found.notes()[0].message.starts_with("the rule `tag` can apply again and again"));
    let mut stopped = grammar.realise(&meaning, &Limits { edges: 3, ..Limits::default() }).unwrap();
    assert_eq!(stopped.next(), Some(Err(Exceeded::Edges(3))));
}

#[test]
fn fillers_that_a_grammar_with_trigger_rules_does_not_call_for_are_left_out() {
    let tag = "tag := phrase & [ SYNSEM [ HEAD #h & verb, SPR < >, COMPS < >, CONT.HOOK #hook ], \
               ARGS < [ SYNSEM [ HEAD #h, SPR < >, CONT.HOOK #hook ] ], [ SYNSEM.HEAD filler ] > ].";
    let words = "um := word & [ ORTH < \"um\" >, INFLECTED +, \
                 SYNSEM [ HEAD filler, SPR < >, COMPS < >, CONT [ RELS <! !>, HCONS <! !> ] ] ].";
    let triggers =
        "\n--- t.mtr\nr := trigger & [ CONTEXT.RELS <! [ PRED \"_wake_v_up\" ] !>, FLAGS.TRIGGER \"up\" ].";
    let realise = |rules: &str, sentence: &str| {
        let rest = format!("filler := head.\n{rules}{}{triggers}", block("lex-entry", words));
        let grammar = grammar(&with("generation-trigger-rules := t.mtr.", &rest));
        let meaning = Meaning::from_text(meaning_of(&grammar, sentence));
        let mut found = grammar.realise(&meaning, &Limits::default()).unwrap();
        let texts: Vec<String> = found.by_ref().map(|sentence| sentence.unwrap().to_string()).collect();
        (texts, brief(&found.notes()))
    };
    let (texts, notes) = realise(&block("rule", tag), "they wake up");
    assert_eq!(texts, ["they wake up"]);
    assert!(notes.ends_with("fillers or cost too much: um") && !notes.contains("`tag`"), "{notes}");
    let verb =
        "hum := verb-lexeme & [ ORTH < \"hum\" >, MEANS \"_hum_v\", SYNSEM.COMPS < [ HEAD filler ] > ].";
    assert_eq!(realise(&block("lex-entry", verb), "they hum um").0, ["they hum um"]);
}

#[test]
fn the_ranking_model_says_which_sentence_comes_first() {
    let synonym = block("lex-entry", "gray := rare & [ ORTH < \"gray\" >, DESCRIBES \"_grey_a\" ].");
    for (weight, expected) in [(2, [("gray", 2.0), ("grey", 0.0)]), (-2, [("grey", 0.0), ("gray", -2.0)])] {
        let model = format!("(0) [1 (1) specifier-head modifier-head rare noun-sg] {weight}.0");
        let text =
            with("maxent-model := m.mem.", &format!("rare := adjective.\n{synonym}\n--- m.mem\n{model}\n"));
        let grammar = grammar(&text);
        let meaning = meaning_of(&grammar, "the grey owl hooted");
        let found = grammar.realise(&Meaning::from_text(&meaning), &Limits::default()).unwrap();
        let scored: Vec<_> = found.map(Result::unwrap).map(|it| (it.to_string(), it.score)).collect();
        assert_eq!(scored, expected.map(|(word, score)| (format!("the {word} owl hooted"), Some(score))));
        assert!(answer(&text, &meaning).output.starts_with(&format!("The {} owl hooted\n", expected[0].0)));
    }
}

#[test]
fn accents_and_capitals_stay_as_the_files_have_them() {
    for stem in ["Émeu", "E\u{301}meu", "emu", "rhe\u{301}a\u{300}"] {
        for affix in ["s", "ën", "e\u{308}n"] {
            let entry = format!("emu := noun-lexeme & [ ORTH < \"{stem}\" >, MEANS \"_emu_n\" ].");
            let rule = format!("noun-pl := %suffix (* {affix})");
            let text = more().replace("noun-pl := %suffix (* s)", &rule) + &block("lex-entry", &entry);
            let output = answer(&text, &clause(["_the_q", "_emu_n", "_hoot_v"], "NUM: pl")).output;
            assert_eq!(output, format!("The {stem}{affix} hooted\n\n"));
        }
    }
}

#[test]
fn why_names_the_predicate_or_the_clash() {
    let grammar = grammar(&more());
    let of = |words, subject| why(&grammar, &clause(words, subject));
    assert_eq!(of(["_the_q", "_owel_n", "_hoot_v"], ""), "no entry or rule has the predicate `_owel_n`");
    assert_eq!(
        of(["_every_q", "_owl_n", "_hoot_v"], "NUM: pl"),
        "`_every_q` cannot be said: `every` (main.tdl:203) has the predicate, but its sg does not unify with pl at ARG0.NUM"
    );
    assert_eq!(of(["_the_q", "_owl_n", "_hoot_v"], "NUM: dual"), "there is no type `dual`, for NUM of x4");
    assert_eq!(
        of(["udef_q", "_owl_n", "_hoot_v"], "PERSON: 3"),
        "\"owls hooted\" comes close, but its x4 does not have PERSON: 3"
    );
    assert_eq!(
        of(["_every_q", "_owl_n", "_flock_v"], ""),
        "\"every owl flocked\" would say this, but the rule `specifier-head` (main.tdl:131) does not take \"flocked\": \
         sg does not unify with pl at SYNSEM.SPR.FIRST.CONT.HOOK.INDEX.NUM"
    );
    let singular = meaning_of(&grammar, "they hoot").replace("NUM: pl", "NUM: sg");
    assert_eq!(why(&grammar, &singular).matches("`they` (main.tdl:150) has the predicate").count(), 2);
    let apart = clause(["_the_q", "_owl_n", "_hoot_v"], "NUM: sg").replace("ARG1: x4", "ARG1: x9");
    assert_eq!(
        why(&grammar, &apart),
        "no rule joins all the parts: the largest phrase, \"the owl\", leaves out `_hoot_v`"
    );
}

#[test]
fn a_broken_mrs_is_an_error_at_its_place() {
    let grammar = grammar(OWLS);
    let too_many = format!("[ RELS: < {} > ]", "[ a ]".repeat(129));
    for (text, expected) in [
        ("", "1:1 expected an MRS, which begins with `[`, or in JSON with `{`, but the MRS ends"),
        ("[ TOP: top ]", "1:8 expected a variable, such as `x3` or `h1`, but found `top`"),
        ("[ REL: < > ]", "1:3 an MRS has no part REL"),
        ("[ TOP: h0 LTOP: h1 ]", "1:11 the MRS has TOP twice"),
        ("[ RELS: < [ LBL: h1 ] > ]", "1:13 expected a predicate, but found `LBL`"),
        ("[ RELS: < [ a<0:1> ARG0 x1 ] > ]", "1:25 expected `:` after `ARG0`, but found `x1`"),
        ("[ RELS: < [ a ARG0: x1 ARG0: x2 ] > ]", "1:24 `a` has the role ARG0 twice"),
        ("[ RELS: < [ a CARG: \"Kim ] > ]", "1:21 this string has no closing `\"`"),
        ("[ INDEX: x1 [ NUM: sg NUM: pl ] ]", "1:23 NUM of x1 is both sg and pl"),
        ("[ HCONS: < h0 qeq > ]", "1:19 expected a variable, but found `>`"),
        ("[ ] ]", "1:5 expected the end of the MRS, but found `]`"),
        (&too_many, "1:653 a meaning can have at most 128 predications"),
        ("{\"top\": \"h0\"}", "1:13 this is not MRS JSON: missing field `relations`"),
        (
            "{\"top\": \"é\", \"relations\": []}",
            "1:9 expected a variable, such as `x3` or `h1`, but found `é`",
        ),
    ] {
        let error = grammar.realise(&Meaning::from_text(text), &Limits::default()).err().unwrap();
        assert_eq!(brief(&[error]), format!("the meaning:{expected}"));
    }
}
