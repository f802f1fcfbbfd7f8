//! Tests of typed grammars, each a few lines of TDL.

mod checks;
mod explaining;
mod generating;
mod hierarchy;
mod limits;
mod mapping;
mod meanings;
mod mutations;
mod notation;
mod parsing;
mod ranking;
mod real_text;
mod repp;
mod settings;
mod spelling;
mod types;

use cil_hpsg::ace::{Answer, Answerer, Style};
use cil_hpsg::{HpsgBackend, Loaded};
use cil_parsing::{Grammar, Limits, Loader, Options};
use cil_syntax::{Diagnostic, Source};

/// Signs that have a category and nothing else, on one line so that a test's own text begins on line 2.
const SIGNS: &str = "cat := *top*. a := cat. b := cat. c := cat. s := cat. bool := *top*. + := bool. - := bool. \
                     sign := *top* & [ CAT cat, ORTH list, ARGS list, KEY-ARG bool ].\n";

/// The files of a text, in which a line `--- name` begins another. The first is `main.tdl`.
fn files(text: &str) -> Vec<Source> {
    let text = format!("main.tdl\n{text}");
    let file = |part: &str| {
        let (name, text) = part.split_once('\n').unwrap_or((part, ""));
        Source::new(name, text)
    };
    text.split("\n--- ").map(file).collect()
}

fn load_within(text: &str, limits: Limits) -> Result<Grammar, Vec<Diagnostic>> {
    let mut files = files(text);
    Loader::new(|_| &HpsgBackend).load_sources(
        files.remove(0),
        files,
        &Options { limits, ..Options::default() },
    )
}

#[track_caller]
fn grammar(text: &str) -> Grammar {
    load_within(text, Limits::default()).unwrap_or_else(|errors| panic!("{}", brief(&errors)))
}

/// What `cil ace` says of a sentence.
fn answer(text: &str, style: Style, sentence: &str) -> Answer {
    let (files, limits) = (files(text), Limits::default());
    let loaded = Loaded::from_texts(files[0].clone(), &files[1..], &limits);
    Answerer::new(loaded.unwrap_or_else(|errors| panic!("{}", brief(&errors))).grammar.into(), style, limits)
        .answer(sentence)
}

/// A block of instances, on one line.
fn block(status: &str, definitions: &str) -> String {
    format!(":begin :instance :status {status}. {definitions} :end :instance.\n")
}

/// Entries of one category, each named after its spelling. `+` joins the words of one entry.
fn entries(category: &str, spellings: &str) -> String {
    let entry = |word: &str| {
        format!("{word} := sign & [ CAT {category}, ORTH < \"{}\" > ].", word.replace('+', "\", \""))
    };
    block("lex-entry", &spellings.split(' ').map(entry).collect::<Vec<_>>().join(" "))
}

/// A configuration with these settings for this TDL.
fn configured(settings: &str, tdl: &str) -> String {
    format!("grammar-top := top.tdl.\n{settings}\n--- top.tdl\n{tdl}")
}

/// A line for each diagnostic: its places and then its message.
fn brief(diagnostics: &[Diagnostic]) -> String {
    let line = |diagnostic: &Diagnostic| {
        let places = diagnostic.labels.iter().map(|label| {
            let at = Diagnostic::error("").at(&label.source, label.span).location().unwrap();
            format!("{}:{}:{} ", label.source.name(), at.line, at.column).replace("main.tdl:", "")
        });
        let kind = if diagnostic.is_error() { "" } else { "warning: " };
        format!("{}{kind}{}", String::from_iter(places), diagnostic.message)
    };
    diagnostics.iter().map(line).collect::<Vec<_>>().join("\n")
}

/// Compares all that `cil check` would report.
#[track_caller]
fn reports(text: &str, expected: &str) {
    let found = load_within(text, Limits::default()).map_or_else(|errors| errors, |grammar| grammar.check());
    assert_eq!(brief(&found), expected);
}

/// What two descriptions unify to, or their clashes.
#[track_caller]
fn unified(grammar: &Grammar, left: &str, right: &str) -> String {
    let found = match grammar.unify(left, right).unwrap() {
        Ok(found) => found,
        Err(error) => return brief(&[error]),
    };
    let clashes = found.clashes.iter().map(|it| format!("{}: {} / {}", it.path.join("."), it.left, it.right));
    found.result.map_or(clashes.collect::<Vec<_>>().join("; "), |id| grammar.write_features(&found.graph, id))
}

/// Each reading of a sentence in one of the written forms.
#[track_caller]
fn written(grammar: &Grammar, sentence: &str, form: &str) -> Vec<String> {
    let (mut parser, limits) = (grammar.parser(), Limits::default());
    let words = parser.split(sentence).unwrap();
    let parses = parser.parse(&words).unwrap().parses(&limits);
    parses.map(|parse| parse.unwrap().written(form, &limits).unwrap().unwrap()).collect()
}

/// Compares the rules and entries of each reading, from the top down. The readings are sorted.
#[track_caller]
fn derives(grammar: &Grammar, sentence: &str, expected: &[&str]) {
    let names = |outline: String| {
        let names = outline.lines().filter_map(|line| Some(line.split_once(" \"")?.0.trim()));
        names.collect::<Vec<_>>().join(" ")
    };
    let mut readings: Vec<String> = written(grammar, sentence, "outline").into_iter().map(names).collect();
    readings.sort();
    assert_eq!(readings, expected, "{sentence}");
}
