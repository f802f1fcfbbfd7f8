//! Runs the tests that are written in the language: each `test(Name) :- Goal.` of each file in `language/`.
//!
//! `CIL_TESTS=word` runs only the files whose names hold that word. With `--profile quick` the machine runs
//! with threaded dispatch, as it does in a release.

#![allow(clippy::disallowed_methods, reason = "the test reads its cases from files")]

mod support;

use std::path::{Path, PathBuf};
use std::sync::mpsc;

use cil_engine::{Engine, Stop};
use cil_syntax::{Dialect, Source};

use self::support::on_a_small_stack;

fn files() -> Vec<(PathBuf, Dialect)> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/language");
    let wanted = std::env::var("CIL_TESTS").unwrap_or_default();
    let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let paths = paths.filter(|path| path.file_name().unwrap().to_string_lossy().contains(&wanted));
    paths.filter_map(|path| Dialect::of_path(&path).map(|dialect| (path, dialect))).collect()
}

fn explain(stop: Stop) -> String {
    match stop {
        Stop::Error { diagnostic, .. } => diagnostic.to_string(),
        other => format!("{other:?}"),
    }
}

/// What goes wrong in one file.
fn faults(path: &Path, dialect: Dialect, is_stressed: bool) -> Vec<String> {
    let (mut engine, (sender, warnings)) = (Engine::new(), mpsc::channel());
    engine.on_warning(move |warning| sender.send(warning.to_string()).unwrap_or_default());
    engine.set_dialect(dialect);
    engine.stress_collector(is_stressed);
    let mut faults: Vec<String> = match engine.load(&Source::read(path, None).unwrap(), dialect) {
        Ok(errors) => errors.iter().map(ToString::to_string).chain(warnings.try_iter()).collect(),
        Err(stop) => return vec![explain(stop)],
    };
    let text = std::fs::read_to_string(path).unwrap();
    let names: Vec<&str> =
        text.lines().filter_map(|line| Some(line.strip_prefix("test(")?.split_once(')')?.0)).collect();
    assert!(!names.is_empty() || !faults.is_empty(), "{} has no tests", path.display());
    for name in names {
        let outcome = engine.tentatively(|engine| {
            let argument = engine.store.atom(name).into();
            let goal = engine.store.named("test", &[argument]);
            engine.once(goal).map_err(|error| explain(engine.stop(error)))
        });
        let fault = outcome.map_or_else(Some, |holds| (!holds).then(|| "fails".into()));
        faults.extend(fault.map(|fault| format!("{}, {name}: {fault}", path.display())));
    }
    assert!(engine.has_only_jumped(), "a handler calls the next one in {}", path.display());
    faults
}

fn check(is_stressed: bool) {
    let faults: Vec<String> =
        files().iter().flat_map(|(path, dialect)| faults(path, *dialect, is_stressed)).collect();
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}

#[test]
fn plainly() {
    on_a_small_stack(|| check(false));
}

#[test]
fn with_the_collector_stressed() {
    on_a_small_stack(|| check(true));
}
