//! Every kind of file, saved in every ordinary way, gives what the clean file gives.

use encoding_rs::{EUC_JP, Encoding, SHIFT_JIS, WINDOWS_1252};

use crate::Scratch;

/// The ways to save `text`, each with a name, in Unicode and in the encodings `legacy`.
fn forms(text: &str, legacy: &[&'static Encoding]) -> Vec<(&'static str, Vec<u8>)> {
    let (marked, windows) = (format!("\u{feff}{text}"), text.replace('\n', "\r\n"));
    let mut forms = vec![
        ("clean", text.into()),
        ("byte-order mark", marked.clone().into()),
        ("UTF-16LE", format!("\u{feff}{windows}").encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("UTF-16BE", marked.encode_utf16().flat_map(u16::to_be_bytes).collect()),
        ("CRLF", windows.clone().into()),
        ("CR", text.replace('\n', "\r").into()),
        ("Ctrl-Z", format!("{windows}\x1a").into()),
        ("no last newline", text.trim_end().into()),
        ("tabs", text.replace(' ', "\t").into()),
        ("blank lines", format!("\n{}", text.replace('\n', "\n \n\n")).into()),
        ("no-break spaces", text.replace(' ', "\u{a0}").into()),
        ("ideographic spaces", text.replace(' ', "\u{3000}").into()),
        ("#! line", format!("#!/usr/bin/env cil\n{text}").into()),
        ("decomposed", text.replace('é', "e\u{301}").replace('が', "か\u{3099}").into()),
    ];
    forms.extend(legacy.iter().map(|encoding| (encoding.name(), encoding.encode(text).0.into_owned())));
    forms
}

/// Saves each of `files` in each form in turn, beside the others clean. In the files, the command
/// and the result, `WORD` stands for a French word and then for a Japanese one.
#[track_caller]
fn check(files: &[(&str, &str)], command: &str, expected: &str) {
    let (scratch, mut faults) = (Scratch::new(), Vec::new());
    for (word, legacy) in [("café", &[WINDOWS_1252][..]), ("犬がほえる", &[SHIFT_JIS, EUC_JP])] {
        let fill = |text: &str| text.replace("WORD", word);
        for (name, text) in files {
            files.iter().for_each(|(name, text)| scratch.write(name, fill(text)));
            for (form, bytes) in forms(&fill(text), legacy) {
                scratch.write(name, bytes);
                if scratch.run(&format!("{} 2>messages", fill(command))) != fill(expected) {
                    faults.push(format!("{name}, {word}, {form}: {}", scratch.run(&fill(command))));
                }
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

const CFG: (&str, &str) = ("g.cfg", "S -> A B\nA -> 'WORD'\nB -> 'b'\n");

#[test]
fn sentences() {
    let files = [CFG, ("s.txt", "WORD b\nWORD b\n")];
    check(&files, "cil parse g.cfg --count --file s.txt", "1: WORD b\n1: WORD b\n");
    check(&files, "cat s.txt | cil parse g.cfg --count --file -", "1: WORD b\n1: WORD b\n");
}

#[test]
fn suites() {
    check(&[CFG, ("s", "1: WORD b\n*b WORD\nWORD b\n")], "cil test g.cfg s", "3 passed, 0 failed\n");
}

#[test]
fn grammars_of_nltk() {
    let features = ("Mes règles.FCFG", "% start S\nS[W=?w] -> A[W=?w] 'b'\nA[W='WORD'] -> 'WORD'\n");
    check(&[features], "cil parse 'Mes règles.FCFG' 'WORD b' --path W", "WORD\n");
    let odds = ("g.pcfg", "S -> 'WORD' [0.5] | 'b' [0.5]\n");
    check(&[odds], "cil parse g.pcfg --count WORD", "1: WORD\n");
}

#[test]
fn grammars_of_patr() {
    let grammar = ("G.GRM", "Rule S -> A B\n <S w> = <A w>\n <A w> = WORD\n");
    let lexicon = ("G.LEX", "\\w WORD\n\\c A\n\\f <w> = WORD\n\\w b\n\\c B\n");
    check(&[grammar, lexicon], "cil parse G.GRM 'WORD b' --path w", "WORD\n");
}

#[test]
fn programs_in_every_dialect() {
    let programs = [
        ("Mes règles.PL", "% A comment\nword(X) :- X = WORD.\n"),
        ("p.Cil", "% A comment\nword(X) :- {a / WORD} = {a / X}.\n"),
        ("p.CIL85", "% A comment\nword(X) <- true & X = WORD.\n"),
        ("p.IG", "% A comment\nWORD < noun.\nword(WORD : noun).\n"),
    ];
    for program in programs {
        check(&[program], &format!("cil query 'word(X)' '{}'", program.0), "X = WORD\n");
    }
}

#[test]
fn files_that_programs_load() {
    let main = "cil query 'consult(main), word(X)'";
    check(&[("main.pl", ":- include(part).\n"), ("part.pl", "word( WORD ).\n")], main, "X = WORD\n");
}

#[test]
fn grammar_rules() {
    for name in ["g.pl", "g.cil", "g.ig"] {
        let grammar = (name, "s --> a, [b].\na --> [WORD].\n");
        check(&[grammar], &format!("cil parse {name} --count 'WORD b'"), "1: WORD b\n");
    }
}

#[test]
fn queries() {
    check(&[("q", "X = WORD.\nY = 2.\n")], "cil <q", "X = WORD.\n\nY = 2.\n\n");
}

#[test]
fn a_decomposed_accent_in_an_argument() {
    let scratch = Scratch::new();
    scratch.write("p.pl", "word(café).\n");
    assert_eq!(scratch.run("cil query 'word(cafe\u{301})' p.pl"), "true\n");
    assert_eq!(scratch.run("cil unify cafe\u{301} café"), "café\n");
}

#[test]
fn a_guessed_encoding_is_named_and_can_be_overridden() {
    let scratch = Scratch::new();
    scratch.write("g.cfg", "S -> 'a' | 'é' | 'ι'\n");
    scratch.write("s.txt", [&b"a\n".repeat(100_000)[..], b"\xe9\n"].concat());
    let guessed = scratch.run("cil parse g.cfg --count --file s.txt");
    assert!(
        guessed.ends_with("\n1: é\n") && guessed.contains("s.txt is not UTF-8, and was read as windows-1252")
    );
    scratch.write("old.cfg", b"S -> '\xe9'\n");
    assert_eq!(scratch.run("cil parse old.cfg --count é"), "1: é\n");
    assert!(scratch.run("cil parse old.cfg --count ι").contains("old.cfg is not UTF-8"));
    scratch.write("g.cfg", "\u{feff}S -> 'a' | 'ι'\n");
    assert!(scratch.run("cil parse g.cfg --count --file s.txt --encoding greek").ends_with("1: a\n1: ι\n"));
}

#[test]
fn an_updated_suite_keeps_its_form() {
    let scratch = Scratch::new();
    scratch.write("g.cfg", "S -> 'café'\n");
    let legacy = [WINDOWS_1252];
    for ((form, old), (_, new)) in
        forms("# é\n7: café\n", &legacy).into_iter().zip(forms("# é\n1: café\n", &legacy))
    {
        if ["byte-order mark", "UTF-16LE", "UTF-16BE", "CRLF", "CR", "blank lines", "windows-1252"]
            .contains(&form)
        {
            scratch.write("s", old);
            scratch.run("cil test g.cfg s --update");
            assert_eq!(scratch.read("s"), new, "{form}");
        }
    }
}

#[test]
fn what_is_ambiguous_gets_its_cause_and_cure() {
    let scratch = Scratch::new();
    let check = |name: &str, text: &str, cure: &str| {
        scratch.write(name, text);
        let output = scratch.run(&format!("cil check {name}"));
        assert!(output.contains(cure) && output.ends_with("[2]\n"), "{name}, {text}: {output}");
    };
    for name in ["p.pl", "p.cil", "p.cil85", "p.ig"] {
        check(name, "p(‘a b’).\n", "write `'`");
        check(name, "s → a.\n", "write `-->`");
        check(name, "p(a)\np(b).\n", "a full stop is missing");
        check(name, "S -> NP VP\nNP -> 'a'\n", "end its name in .cfg");
        check(name, "Rule S -> A B\n <A n> = <B n>\n", "end its name in .grm");
    }
    check("p.pl", "p(girl{age/5}).\n", "records need a .cil file");
    check("p.cil", "p <- q.\n", ".cil85");
    for name in ["g.cfg", "g.pcfg", "g.fcfg"] {
        check(name, "S -> ‘a’\n", "use straight ones");
        check(name, "S → A\n", "write the arrow as `->`");
        check(name, "s --> [a].\n", ".pl");
    }
    check("g.grm", "Rule S → A\n", "write the arrow as `->`");
    check("g.grm", "S -> 'a'\n", ".cfg");
}

#[test]
fn no_kind_of_file_may_be_binary_or_a_folder() {
    let scratch = Scratch::new();
    let programs = ["pl", "cil", "cil85", "ig"].map(|extension| (extension, "run"));
    let grammars = ["cfg", "pcfg", "fcfg", "grm"].map(|extension| (extension, "generate"));
    let others = [
        ("lex", "parse german.grm a --lexicon"),
        ("suite", "test dogs.fcfg"),
        ("txt", "parse dogs.fcfg --file"),
    ];
    for (extension, command) in programs.into_iter().chain(grammars).chain(others) {
        scratch.write(&format!("b.{extension}"), b"PK\x03\x04\0\0\0\x08\0\0\x01\n");
        let binary = scratch.run(&format!("cil {command} b.{extension}"));
        assert!(binary.contains("is a binary file") && binary.ends_with("[2]\n"), "{binary}");
        let folder = scratch.run(&format!("mkdir f.{extension}; cil {command} f.{extension}"));
        assert!(folder.contains("is a folder") && folder.ends_with("[2]\n"), "{folder}");
    }
}
