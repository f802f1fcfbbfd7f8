//! Nothing reaches the outside but through the host: the whole catalogue runs against one that refuses and records.

use std::collections::BTreeSet;
use std::ffi::{OsStr, OsString};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};

use cil_engine::{Engine, catalogue};
use cil_host::{Access, File, Host, Metadata, Sandbox};
use cil_syntax::{Dialect, Source};

/// A sandbox that notes the kind of each request.
#[derive(Debug, Default)]
struct Recorder {
    sandbox: Sandbox,
    requests: Mutex<BTreeSet<&'static str>>,
}

macro_rules! recorded {
    ($($name:ident($($argument:ident: $type:ty),*) -> $result:ty;)*) => {
        const REQUESTS: &[&str] = &[$(stringify!($name)),*];

        impl Host for Recorder {$(
            fn $name(&self, $($argument: $type),*) -> io::Result<$result> {
                self.requests.lock().unwrap().insert(stringify!($name));
                self.sandbox.$name($($argument),*)
            }
        )*}
    };
}

recorded! {
    open(path: &Path, access: Access) -> Box<dyn File>;
    metadata(path: &Path) -> Metadata;
    absolute(path: &Path) -> PathBuf;
    list_folder(path: &Path) -> Vec<OsString>;
    remove_file(path: &Path) -> ();
    rename(from: &Path, to: &Path) -> ();
    create_folder(path: &Path) -> ();
    remove_folder(path: &Path) -> ();
    working_folder() -> PathBuf;
    temporary_folder() -> PathBuf;
    variable(name: &OsStr) -> Option<OsString>;
    shell(command: &OsStr, goes_on: &mut dyn FnMut() -> bool) -> Option<i32>;
}

/// The value of a goal's variables, or its error, as text.
fn answer(engine: &mut Engine, goal: &str) -> String {
    // Some goals never end with unbound arguments, so each is stopped after a few thousand calls.
    let polls = AtomicUsize::new(0);
    engine.limits.poll = Some(Arc::new(move || polls.fetch_add(1, Ordering::Relaxed) > 16));
    engine.tentatively(|engine| {
        let goal = engine.read_goal(goal).unwrap();
        match engine.once(goal.term) {
            Ok(true) => goal.variables.iter().map(|variable| engine.brief_text(variable.1)).collect(),
            Ok(false) => "no".into(),
            Err(error) => format!("{error:?}"),
        }
    })
}

fn listing(folder: &Path) -> Vec<(PathBuf, Vec<u8>)> {
    let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let mut all: Vec<_> = paths.map(|path| (path.clone(), std::fs::read(path).unwrap_or_default())).collect();
    all.sort();
    all
}

#[test]
fn no_predicate_gets_past_a_host_that_refuses() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name).display().to_string().replace('\\', "/");
    std::fs::write(path("kept.pl"), "secret(swordfish).\n").unwrap();
    std::fs::create_dir(path("empty")).unwrap();
    let before = listing(folder.path());
    let new = format!("'{}'", path("new"));
    let firsts = [path("kept.pl"), path("empty"), path("new"), format!("echo > {}", path("new"))];
    let rests =
        [["A", "B", "[]"], ["read", "A", "[]"], ["write", "A", "[]"], [&new, "A", "[]"], ["A", "[]", "B"]];

    let host = Arc::new(Recorder::default());
    let mut asked = BTreeSet::new();
    for entry in catalogue() {
        let mut engine = Engine::with_host(host.clone());
        host.requests.lock().unwrap().clear();
        let mut goals = BTreeSet::new();
        for (first, rest) in firsts.iter().flat_map(|first| rests.iter().map(move |rest| (first, rest))) {
            let first = format!("'{first}'");
            let arguments: Vec<&str> =
                [&*first].into_iter().chain(rest.iter().copied().cycle()).take(entry.arity).collect();
            let name = entry.name.replace('\\', "\\\\");
            goals.insert(format!("G =.. ['{name}' | [{}]], call(G)", arguments.join(", ")));
        }
        for goal in goals {
            let answer = answer(&mut engine, &goal);
            assert!(!answer.contains("swordfish") && !engine.defines("secret", 1), "{goal} has read a file");
        }
        let requests = std::mem::take(&mut *host.requests.lock().unwrap());
        assert!(requests.is_empty() || listing(folder.path()) == before, "{}", entry.signature);
        asked.extend(requests);
    }
    assert_eq!(listing(folder.path()), before);
    assert_eq!(asked, REQUESTS.iter().copied().collect(), "the goals reach every kind of request");
}

#[test]
fn a_refusal_is_a_permission_error() {
    let mut engine = Engine::with_host(Sandbox::default().shared());
    for goal in [
        "open(f, read, _)",
        "open(f, write, _)",
        "exists_file(f)",
        "exists_directory(f)",
        "directory_files(f, _)",
        "consult(f)",
        "getenv(f, _)",
        "shell(f, _)",
        "tmp_file(f, _)",
    ] {
        let caught = format!("catch({goal}, error(E, _), true)");
        assert_eq!(answer(&mut engine, &caught), "permission_error(access, source_sink, f)", "{goal}");
    }
}

#[test]
fn a_sandbox_offers_its_texts_as_files() {
    let texts = [("words.pl", "word(owl)."), ("data/list.txt", "one.")];
    let mut engine = Engine::with_host(Sandbox::with_texts(texts).shared());
    assert!(engine.load(&Source::new("main.pl", ":- include(words)."), Dialect::Prolog).unwrap().is_empty());
    assert_eq!(answer(&mut engine, "word(W)"), "owl");
    assert_eq!(answer(&mut engine, "see('data/list.txt'), read(X), seen"), "one");
    assert!(answer(&mut engine, "open('words.pl', append, _)").contains("closed to this program"));
}
