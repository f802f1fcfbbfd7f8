//! Holds every crate to a rule of the architecture: no two of its top-level modules import each other.
//!
//! A pair may break the rule if `docs/architecture.md` gives the reason, in a row of a table such as
//! ``| `engine/machine` and `engine/builtins` | the reason |``. The root package is called `src` there.

#![allow(clippy::disallowed_methods, reason = "the test reads the project's own source")]

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// For each module that imports another, a file in which it does.
type Imports = BTreeMap<(String, String), PathBuf>;

fn entries(folder: &Path) -> Vec<PathBuf> {
    fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect()
}

/// The Rust files at or below a path, apart from tests.
fn rust_files(path: &Path) -> Vec<PathBuf> {
    match path.extension() {
        _ if path.file_stem().is_some_and(|stem| stem == "tests") => Vec::new(),
        None => entries(path).iter().flat_map(|entry| rust_files(entry)).collect(),
        Some(extension) => Vec::from_iter((extension == "rs").then(|| path.to_owned())),
    }
}

/// The words and signs of a text up to its inline tests, without comments. `::` is one sign.
fn tokens(text: &str) -> Vec<&str> {
    let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let is_in_word = |c: char| c.is_alphanumeric() || c == '_';
    let mut tokens = Vec::new();
    for mut line in code.lines().map(|line| line.split("//").next().unwrap().trim()) {
        while let Some(first) = line.chars().next() {
            let word = line.len() - line.trim_start_matches(is_in_word).len();
            let length = if line.starts_with("::") { 2 } else { word.max(first.len_utf8()) };
            tokens.push(&line[..length]);
            line = line[length..].trim_start();
        }
    }
    tokens
}

/// The first step of each path in `a::b` or `{a::b, c}`, at the start of the tokens.
fn first_steps<'a>(tokens: &[&'a str]) -> Vec<&'a str> {
    if tokens[0] != "{" {
        return vec![tokens[0]];
    }
    let (mut steps, mut depth) = (Vec::new(), 0);
    for pair in tokens.windows(2) {
        depth += i32::from(pair[0] == "{") - i32::from(pair[0] == "}");
        match depth {
            0 => break,
            1 if matches!(pair[0], "{" | ",") => steps.push(pair[1]),
            _ => {}
        }
    }
    steps
}

/// The names that a file takes from the root of its crate, which lies `depth` modules above it.
fn taken_from_root<'a>(tokens: &[&'a str], depth: usize) -> Vec<&'a str> {
    let upwards = ["super", "::"].repeat(depth);
    let paths = (0..tokens.len()).filter_map(|at| {
        tokens[at..].strip_prefix(&["crate", "::"]).or_else(|| tokens[at..].strip_prefix(&upwards[..]))
    });
    paths.flat_map(first_steps).collect()
}

/// The module behind each name of a crate's root: the modules themselves, and what the root takes from them.
fn owners<'a>(root: &[&'a str]) -> BTreeMap<&'a str, &'a str> {
    let declared = root.windows(3).filter(|three| three[0] == "mod" && three[2] == ";");
    let modules: BTreeMap<_, _> = declared.map(|three| (three[1], three[1])).collect();
    let mut owners = BTreeMap::new();
    for statement in root.split(|&token| token == ";") {
        let path = statement.iter().skip_while(|&&token| token != "use").skip(1);
        let mut path = path.skip_while(|token| matches!(**token, "crate" | "self" | "::"));
        if let Some(&module) = path.next().and_then(|first| modules.get(first)) {
            owners.extend(path.filter(|it| it.starts_with(char::is_alphabetic)).map(|&name| (name, module)));
        }
    }
    owners.extend(modules);
    owners
}

fn imports(source: &Path) -> Imports {
    let root = fs::read_to_string(source.join("lib.rs")).unwrap();
    let (owners, mut imports) = (owners(&tokens(&root)), Imports::new());
    for file in rust_files(source) {
        let inside = file.strip_prefix(source).unwrap().with_extension("");
        let module = inside.iter().next().unwrap().to_str().unwrap();
        let depth = inside.iter().count() - usize::from(inside.ends_with("mod"));
        let text = fs::read_to_string(&file).unwrap();
        for &owner in taken_from_root(&tokens(&text), depth).iter().filter_map(|name| owners.get(name)) {
            imports.insert((module.to_owned(), owner.to_owned()), inside.clone());
        }
    }
    imports
}

/// The pairs that the architecture page excuses, each in alphabetical order.
fn excused() -> BTreeSet<[String; 2]> {
    let page = fs::read_to_string(Path::new(ROOT).join("docs/architecture.md")).unwrap();
    let pair = |row: &str| {
        let (names, reason) = row.strip_prefix("| `")?.split_once("` |")?;
        let mut pair = <[&str; 2]>::from(names.split_once("` and `")?).map(str::to_owned);
        pair.sort();
        (pair.iter().all(|name| name.contains('/')) && reason.contains(char::is_alphabetic)).then_some(pair)
    };
    page.lines().filter_map(pair).collect()
}

#[test]
fn no_two_folders_import_each_other() {
    let root = Path::new(ROOT);
    let name = |folder: &Path| folder.file_name().unwrap().to_str().unwrap().to_owned();
    let libraries = entries(&root.join("crates")).into_iter().chain([root.join("python")]);
    let libraries = libraries.map(|folder| (name(&folder), folder.join("src")));
    let (mut excused, mut faults) = (excused(), Vec::new());
    for (library, source) in libraries.chain([("src".into(), root.join("src"))]) {
        let imports = imports(&source);
        for ((one, other), file) in imports.iter().filter(|((one, other), _)| one < other) {
            let pair = [one, other].map(|module| format!("{library}/{module}"));
            if let Some(back) = imports.get(&(other.clone(), one.clone()))
                && !excused.remove(&pair)
            {
                faults.push(format!("`{}` and `{}`: see {file:?} and {back:?}", pair[0], pair[1]));
            }
        }
    }
    faults.extend(excused.iter().map(|pair| format!("{pair:?} need no excuse")));
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}

#[test]
fn imports_are_found_however_they_are_written() {
    let file =
        "use crate::{a::{X, Y}, B}; // crate::c\n use super::super::d::Z; use super::e; crate::f::g();";
    assert_eq!(taken_from_root(&tokens(file), 2), ["a", "B", "d", "f"]);
    let root = tokens("mod a; pub mod b; pub use a::{X, inner::Y}; use std::Z;");
    assert_eq!(
        ["X", "Y", "b", "Z"].map(|name| owners(&root).get(name).copied()),
        [Some("a"), Some("a"), Some("b"), None]
    );
}
