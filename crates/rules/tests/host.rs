//! Whatever a program starts inherits its host.

#![allow(clippy::disallowed_methods, reason = "the tests make and read their own files")]

use cil_engine::Engine;
use cil_host::{Sandbox, SharedHost, System};
use cil_rules::RulesBackend;
use cil_syntax::{Dialect, Source};

/// Loads a grammar that tries the shell, and loads itself anew if that is refused. Tells whether the shell has run.
fn runs_the_shell(host: impl FnOnce(&Source) -> SharedHost) -> bool {
    let folder = tempfile::tempdir().unwrap();
    let [name, made] =
        ["auto.pl", "x"].map(|name| folder.path().join(name).display().to_string().replace('\\', "/"));
    let text = format!("s --> [a]. :- catch(shell('echo > {made}'), _, load_grammar('{name}', _)).");
    std::fs::write(&name, &text).unwrap();
    let source = Source::new(name, text);
    let mut engine = Engine::with_host(host(&source));
    cil_rules::define_predicates(&mut engine, |_| &RulesBackend);
    engine.load(&source, Dialect::Prolog).unwrap();
    folder.path().join("x").exists()
}

#[test]
fn a_grammar_that_a_sandboxed_program_loads_is_sandboxed() {
    assert!(!runs_the_shell(|source| Sandbox::with_texts([(source.name(), source.text())]).shared()));
    assert!(runs_the_shell(|_| System::shared()));
}
