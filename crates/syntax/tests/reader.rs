//! The reader, from text to trees shown in canonical form.

use cil_syntax::Dialect::{Cil, Cil85, Ig, Prolog};
use cil_syntax::{Dialect, Lexer, Node, Reader, Source, Syntax, Tree, clause_end, read_one};
use proptest::prelude::*;

fn show(tree: &Tree) -> String {
    let mut shown: Vec<String> = Vec::new();
    for id in tree.ids() {
        let parts: Vec<&str> = tree.children(id).iter().map(|child| shown[child.index()].as_str()).collect();
        let parts = parts.join(" ");
        shown.push(match tree.node(id) {
            Node::Variable(index) => format!("_{index}"),
            Node::Atom(name) => name.to_owned(),
            Node::Integer(value) => value.to_string(),
            Node::Big(value) => format!("big:{value}"),
            Node::Float(value) => format!("{value:?}"),
            Node::DoubleQuoted(text) | Node::BackQuoted(text) => format!("{text:?}"),
            Node::Compound(name, _) => format!("{name}({parts})"),
            Node::List(_, tail) => format!("[{parts}{}]", if tail.is_some() { "|" } else { "" }),
            Node::Record(sort, _) => format!("{}<{parts}>", sort.unwrap_or_default()),
        });
    }
    shown.pop().unwrap()
}

#[track_caller]
fn check(dialect: Dialect, input: &str, expected: &str) {
    assert_eq!(read_one(input, &Syntax::new(dialect)).map(|tree| show(&tree)).as_deref(), Ok(expected));
}

/// Reads every clause; an error shows as its message and help.
fn clauses(syntax: &Syntax, input: &str) -> Vec<String> {
    let (mut reader, mut tree) = (Reader::new(input), Tree::new());
    std::iter::from_fn(|| match reader.read(syntax, &mut tree) {
        Ok(more) => more.then(|| show(&tree)),
        Err(error) => Some(error.diagnostic(&Source::new("test", input)).to_string()),
    })
    .collect()
}

#[track_caller]
fn check_error(dialect: Dialect, input: &str, expected: &str) {
    let read = clauses(&Syntax::new(dialect), &format!("{input}\nnext.\n"));
    assert!(read[0].starts_with("error") && read[0].contains(expected), "{}", read[0]);
    assert_eq!(read[1..], ["next"]);
}

#[test]
fn operators_group_by_priority() {
    check(Prolog, "a :- b, c ; d -> e", ":-(a ;(,(b c) ->(d e)))");
    check(Prolog, "1 - 2 - 3 * 4 ^ 5 ^ 6", "-(-(1 2) *(3 ^(4 ^(5 6))))");
    check(Prolog, "\\+ (a, b), \\+(c, d)", ",(\\+(,(a b)) \\+(c d))");
    check(Prolog, "a - (b) -(c, d)", "-(-(a b) ,(c d))");
    check(Prolog, "f(a :- b, c ; d)", "f(:-(a b) ;(c d))");
    check(Prolog, "(a | b)", ";(a b)");
    check(Prolog, "X = \\+ a, b", ",(=(_0 \\+(a)) b)");
}

#[test]
fn operators_can_be_atoms() {
    check(Prolog, "f(-, [- | -], (-), - = -, - - a)", "f(- [- -|] - =(- -) -(-(a)))");
    check(Prolog, ":- dynamic table/2, mode/1", ":-(dynamic(,(/(table 2) /(mode 1))))");
    check(Prolog, "[mode-X, table = 1, public]", "[-(mode _0) =(table 1) public]");
    check(Prolog, "\\+ =(a, b)", "\\+(=(a b))");
}

#[test]
fn numbers() {
    check(Prolog, "[-1, - 1, -(1), a-1, - a]", "[-1 -1 -(1) -(a 1) -(a)]");
    check(Prolog, "[0'a, 0''', 0'\\n, 0' , 0x1F, 0o17, 0b11, 8'17, 1_000]", "[97 39 10 32 31 15 3 15 1000]");
    check(Prolog, "[1.5, 1.0e3, 2E-1, 1.0Inf]", "[1.5 1000.0 0.2 inf]");
    check(
        Prolog,
        "[-9223372036854775808, 9223372036854775808]",
        "[-9223372036854775808 big:9223372036854775808]",
    );
}

#[test]
fn names_and_texts() {
    check(Prolog, "'it''s \\x41\\\\101\\\\u00e9\\\n!'", "it's AAé!");
    check(Prolog, "猫(Été,\u{a0}été,\u{3000}_, _, Été)", "猫(_0 été _1 _2 _0)");
    check(Prolog, "#!/usr/bin/env cil\n/* a */ \"b\"\"\" % c", "\"b\\\"\"");
    check(Prolog, "f({}, {a/1}, [ ], {}(x))", "f({} {}(/(a 1)) [] {}(x))");
}

#[test]
fn records() {
    check(
        Cil,
        "f({}, '{}', {a/1+2, f(x)/X}, girl{age/5}, 'A b'{})",
        "f(<> {} <a +(1 2) f(x) _0> girl<age 5> A b<>)",
    );
    check(Cil, "{a/@print, n/+, table/ -, op/*, m/-1}", "<a @(print) n + table - op * m -1>");
    check(Cil, "X#{a/{b/X}}", "#(_0 <a <b _0>>)");
    check(Cil, "[{a}, {a+b/1}, {X//2 > 1}, {\\+ a}]", "[{}(a) {}(+(a /(b 1))) {}(>(//(_0 2) 1)) {}(\\+(a))]");
    check(Cil, "a --> ({N/2 =:= M} ; b({N/2})), {}", "-->(a ,(;({}(=:=(/(_0 2) _1)) b(<_0 2>)) {}))");
}

#[test]
fn notations() {
    check(Cil, "p :- X!a!b = Y?, !, not !", ":-(p ,(=(!(!(_0 a) b) ?(_1)) ,(! not(!))))");
    check(Cil, "Y is X?+Z?.", "is(_0 +(?(_1) ?(_2)))");
    check(Cil, "X=@p", "=(_0 @(p))");
    check(
        Cil85,
        "p((X with a := b!c!Y where q & r)) <- true",
        "<-(p(where(with(_0 :=(a !(b !(c _1)))) &(q r))) true)",
    );
    check(Ig, "np(a => X:b&c, d=>@)", "np(=>(a :(_0 &(b c))) =>(d @))");
}

#[test]
fn errors_name_cause_and_cure() {
    check_error(Prolog, "a :- b", "a full stop is missing");
    check_error(Prolog, "a :- b\n  c.", "is a comma missing");
    check_error(Prolog, "s → np.", "write `-->`");
    check_error(Prolog, "a(‘b’).", "write `'`");
    check_error(Prolog, "a('b).", "not closed");
    check_error(Prolog, "a('\\q').", "unknown escape");
    check_error(Prolog, "a(b, [c).", "opened here");
    check_error(Prolog, "a (b).", "remove the space");
    check_error(Prolog, "a = b = c.", "priority");
    check_error(Prolog, "a(X!b).", ".cil files");
    check_error(Prolog, "a(1.0e999).", "too large");
    check_error(Cil, "{a/1, b}.", "label/value");
}

#[test]
fn strict_syntax_refuses_extensions() {
    let syntax = Syntax { strict: true, ..Syntax::new(Prolog) };
    for text in ["f(a :- b)", "- = -", "1e3", "'\\e'", "(a | b)", "X = \\+ a", "8'17", "'\t'"] {
        assert!(read_one(text, &syntax).is_err(), "{text}");
    }
}

#[test]
fn characters_are_converted_outside_quotes() {
    let syntax = Syntax { conversions: [('&', ','), ('。', '.')].into(), ..Syntax::new(Prolog) };
    assert_eq!(clauses(&syntax, "f(a & '&' & 0'&)。 b."), ["f(a & 38)", "b"]);
}

#[test]
fn a_clause_ends_at_its_full_stop() {
    let end = |text| clause_end(text, &Syntax::new(Cil));
    assert_eq!(
        [end("a. b."), end("'a. b"), end("X = 1.5"), end("/* . "), end("X?.\n")],
        [Some(2), None, None, None, Some(3)]
    );
}

#[test]
fn depth_costs_no_stack() {
    const DEPTH: usize = 200_000;
    for (open, close) in [("f(", ")"), ("[", "]"), ("{a/", "}"), ("- ", ""), ("X,", ""), ("", "+1")] {
        let text = format!("{}a{}", open.repeat(DEPTH), close.repeat(DEPTH));
        assert!(read_one(&text, &Syntax::new(Cil)).unwrap().len() > DEPTH);
    }
}

proptest! {
    #[test]
    fn any_text_is_read_to_its_end(text in "[a-cX0-2 \n.,|(){}\\[\\]'\"\\\\/*?@!:=é→%-]{0,40}", dialect in 0..4usize, odd: bool) {
        let mut syntax = Syntax::new(Dialect::ALL[dialect]);
        syntax.conversions.extend(odd.then_some(('é', '\'')));
        prop_assert!(clauses(&syntax, &text).len() <= text.len());
        prop_assert!(Lexer::new(&text, &syntax).all(|token| text.get(token.span.range()).is_some()));
    }
}
