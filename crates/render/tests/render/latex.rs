//! Documents for LaTeX keep every word. The tests that compile them need TeX Live, and are ignored by default.

#![allow(clippy::disallowed_methods, reason = "the tests run TeX in a temporary folder")]

use std::fs;
use std::process::Command;

use cil_render::{Detail, Graph, Lattice, LatticeSort, Notation, Tree, TreeNode, latex_document};

use crate::atoms;

/// A word or two in each script, and signs that linguists use.
const WORDS: [&str; 22] = [
    "ħobża ŧ",
    "ʃəˈɾ̃ʷ",
    "λόγος",
    "собака",
    "शक्ति।",
    "কুকুর",
    "நாய்",
    "สุนัขน้ำ",
    "ውሻ",
    "ძაღლი",
    "շուն",
    "ᏣᎳᎩ",
    "ᐃᓄᒃ",
    "שָׁלוֹם",
    "בית-ספר 12",
    "كَلْب كبير",
    "می‌روم ۱۴۰۲",
    "ܟܠܒܐ",
    "강아지",
    "这只狗，",
    "犬が吠える。",
    "∀ ⊤ → ∅ …",
];

/// A tree, with a matrix over each word, and a lattice of the same words.
fn document(words: &[&str]) -> String {
    let mut tree = Tree { graph: Graph::with_notation(Notation::Features), ..Tree::default() };
    tree.nodes.push(TreeNode { label: "S".into(), ..TreeNode::default() });
    for &word in words {
        let (at, features) = (tree.nodes.len(), Some(atoms(&mut tree.graph, &[(word, word)])));
        tree.nodes[0].children.push(at);
        tree.nodes.push(TreeNode {
            label: word.into(),
            features,
            children: vec![at + 1],
            ..TreeNode::default()
        });
        tree.nodes.push(TreeNode { label: word.into(), is_word: true, ..TreeNode::default() });
    }
    let sorts =
        words.iter().map(|&name| LatticeSort { name: name.into(), ..LatticeSort::default() }).collect();
    latex_document(&[tree.latex(Detail::Features), Lattice { sorts }.latex()])
}

fn engine(document: &str) -> &str {
    document.lines().next().unwrap().strip_prefix("% !TEX program = ").unwrap()
}

/// Compiles a document, and gives the words of its pages with their distances from the left.
fn compile(document: &str) -> Result<Vec<(f64, String)>, String> {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("page.tex"), document).unwrap();
    let run = |program: &str, arguments: &[&str]| {
        let output = Command::new(program).args(arguments).current_dir(&folder).output();
        output.unwrap_or_else(|error| panic!("cannot run {program}: {error}"))
    };
    let status = run(engine(document), &["-interaction=nonstopmode", "-halt-on-error", "page.tex"]).status;
    let log = String::from_utf8_lossy(&fs::read(folder.path().join("page.log")).unwrap()).into_owned();
    if !status.success() || log.contains("Missing character") {
        return Err(format!("{log}\nsucceeded: {}", status.success()));
    }
    let page = String::from_utf8(run("pdftotext", &["-bbox", "page.pdf", "-"]).stdout).unwrap();
    let word = |line: &str| {
        let (left, rest) = line.trim().strip_prefix("<word xMin=\"")?.split_once('"')?;
        Some((left.parse().ok()?, rest.split_once('>')?.1.strip_suffix("</word>")?.to_owned()))
    };
    Ok(page.lines().filter_map(word).collect())
}

#[test]
fn the_engine_suits_the_letters() {
    for (word, expected) in [("Straße", "pdflatex"), ("…", "pdflatex"), ("ħ", "lualatex"), ("犬", "lualatex")]
    {
        assert_eq!(engine(&document(&[word])), expected, "{word}");
    }
}

#[test]
fn a_run_from_the_right_ends_at_a_comma_and_its_numbers_run_from_the_left() {
    let expected =
        r"f(\cilrtl{{\cilHebr אב} {\cilHebr גד} \cilltr{1.5}}, \cilrtl{{\cilHebr הו}}) {\cilDeva क।}";
    assert!(latex_document(&["f(אב גד 1.5, הו) क।"]).contains(expected));
}

#[test]
#[ignore = "needs TeX Live and the Noto fonts"]
fn every_script_compiles_without_a_missing_character() {
    compile(&document(&WORDS)).unwrap_or_else(|log| panic!("{log}"));
}

#[test]
#[ignore = "needs TeX Live"]
fn pdflatex_has_every_letter_that_it_is_given() {
    let letters = ('\u{a0}'..='\u{2100}').map(String::from);
    let letters: String = letters.filter(|letter| engine(&latex_document(&[letter])) == "pdflatex").collect();
    compile(&document(&[&letters])).unwrap_or_else(|log| panic!("{log}"));
}

#[test]
#[ignore = "needs TeX Live and the Noto fonts"]
fn the_first_hebrew_word_stands_on_the_right() {
    let words = compile(&latex_document(&["א ב, ג"])).unwrap_or_else(|log| panic!("{log}"));
    let left = |letter| words.iter().find(|word| word.1.contains(letter)).unwrap().0;
    assert!(left('ב') < left('א') && left('א') <= left('ג'), "{words:?}");
}

#[test]
#[ignore = "needs TeX Live and the Noto fonts"]
fn a_character_that_no_font_has_is_an_error() {
    let log = compile(&document(&["\u{10fffd}"])).unwrap_err();
    assert!(log.contains("Missing character") && log.ends_with("succeeded: false"), "{log}");
}
