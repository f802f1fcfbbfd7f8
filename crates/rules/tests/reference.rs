//! Makes docs/builtins.md from the lines of help. `CIL_UPDATE=1 cargo test -p cil-rules --test reference` rewrites it.

#![allow(clippy::disallowed_methods, reason = "the tests make and read their own files")]

use std::path::Path;

use cil_engine::arith::{CHANGING_FUNCTIONS, FUNCTIONS};
use cil_engine::{Entry, catalogue, library_modules};

const INTRODUCTION: &str = "# Built-in predicates

<!-- Made from the lines of help in the source, by `CIL_UPDATE=1 cargo test -p cil-rules --test reference`. -->

None of these needs an import, except those under a heading `library(Name)`; a program in plain Prolog gets those
for records, constraints and CIL 1985 with `:- use_module(library(cil)).` A program may define its own
predicate in the place of any that names no clause of ISO 13211-1.

An argument marked `+` must be bound, `-` must be unbound, `?` may be either, and `@` is left as it is. `0:` to `9:`
mark a goal that lacks so many arguments, `//:` the body of a grammar rule, `^:` a goal that may start with
`Variable^`, and `:` a term that belongs to a module.
";

fn table(title: &str, heading: &str, rows: impl Iterator<Item = (String, String)>) -> (String, String) {
    let cell = |text: String| text.replace('|', "\\|");
    let rows: String = rows.map(|(name, help)| format!("| `{}` | {} |\n", cell(name), cell(help))).collect();
    (title.to_owned(), format!("\n## {title}\n\n| {heading} | meaning |\n|---|---|\n{rows}"))
}

fn reference() -> String {
    let modules = library_modules();
    let entries: Vec<&Entry> = catalogue()
        .iter()
        .chain(cil_rules::library().entries())
        .chain(&modules)
        .filter(|entry| !entry.name.starts_with('$'))
        .collect();
    let mut sections: Vec<(String, String)> = Vec::new();
    for topic in entries.iter().map(|entry| entry.topic) {
        if sections.iter().all(|(title, _)| title != topic) {
            let own = entries.iter().filter(|entry| entry.topic == topic);
            sections.push(table(topic, "predicate", own.map(|entry| (entry.signature.into(), entry.help()))));
        }
    }
    let functions = FUNCTIONS.iter().map(|&(name, function, help)| (name, function.arity(), help));
    let functions = functions.chain(CHANGING_FUNCTIONS.iter().copied());
    let rows = functions.map(|(name, arity, help)| (format!("{name}/{arity}"), help.into()));
    sections.push(table("Arithmetic functions", "function", rows));

    let anchor = |title: &str| title.to_lowercase().replace(' ', "-").replace(['(', ')', '/', '\'', ','], "");
    let contents: String =
        sections.iter().map(|(title, _)| format!("- [{title}](#{})\n", anchor(title))).collect();
    let tables: String = sections.into_iter().map(|(_, table)| table).collect();
    format!("{INTRODUCTION}\n{contents}{tables}")
}

#[test]
fn is_fresh() {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../docs/builtins.md");
    if std::env::var_os("CIL_UPDATE").is_some() {
        std::fs::write(&path, reference()).unwrap();
    }
    let is_fresh = std::fs::read_to_string(path).unwrap() == reference();
    assert!(
        is_fresh,
        "docs/builtins.md is stale: run `CIL_UPDATE=1 cargo test -p cil-rules --test reference`"
    );
}
