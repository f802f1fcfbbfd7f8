//! Whole programs: how they load, what is said about them, and what they cannot break.

#![allow(clippy::disallowed_methods, reason = "the tests make and read their own files")]

mod budget;
mod host;
mod loading;
mod messages;
mod robustness;
mod scopes;

use std::sync::mpsc;

use cil_engine::{Engine, Stop};
use cil_syntax::{Diagnostic, Dialect, Source};

/// An engine with some files in a folder of its own.
struct Project {
    engine: Engine,
    folder: tempfile::TempDir,
    warnings: mpsc::Receiver<Diagnostic>,
    /// The errors of loading.
    errors: Vec<Diagnostic>,
}

impl Project {
    /// Writes the files, and loads the first.
    fn of(files: &[(&str, &str)]) -> Project {
        let (mut engine, (sender, warnings)) = (Engine::new(), mpsc::channel());
        engine.on_warning(move |warning| sender.send(warning.clone()).unwrap_or_default());
        engine.set_dialect(Dialect::Prolog);
        let mut project =
            Project { engine, folder: tempfile::tempdir().unwrap(), warnings, errors: Vec::new() };
        files.iter().for_each(|(name, text)| project.write(name, text));
        project.load(files[0].0);
        project
    }

    fn write(&self, name: &str, text: &str) {
        let path = self.folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }

    fn load(&mut self, name: &str) {
        let source = Source::read(self.folder.path().join(name), None).unwrap();
        self.errors = self.engine.load(&source, Dialect::Prolog).unwrap();
    }

    /// The value of a goal's first variable, or `yes`, `no`, or the message of its error.
    fn ask(&mut self, goal: &str) -> String {
        self.engine.tentatively(|engine| {
            let goal = engine.read_goal(goal).unwrap();
            match engine.once(goal.term).map_err(|error| engine.stop(error)) {
                Ok(true) => goal.variables.first().map_or("yes".into(), |first| engine.brief_text(first.1)),
                Ok(false) => "no".into(),
                Err(Stop::Error { diagnostic, .. }) => summary(&diagnostic),
                Err(other) => format!("{other:?}"),
            }
        })
    }

    /// Asks each goal, of a program that has loaded without a word.
    #[track_caller]
    fn check(&mut self, cases: &[(&str, &str)]) {
        assert_eq!(self.complaints(), [""; 0]);
        for (goal, expected) in cases {
            let folder = format!("{}/", self.folder.path().display());
            assert_eq!(self.ask(goal).replace(&folder, ""), *expected, "{goal}");
        }
    }

    /// The warnings and then the errors since this was last asked.
    fn complaints(&mut self) -> Vec<String> {
        self.warnings.try_iter().chain(self.errors.drain(..)).map(|complaint| summary(&complaint)).collect()
    }
}

/// The severity, line, message and help on one line.
fn summary(diagnostic: &Diagnostic) -> String {
    let line = diagnostic.location().map_or(String::new(), |location| format!(" {}", location.line));
    let help: String = diagnostic.help.iter().map(|help| format!("; {help}")).collect();
    format!("{:?}{line}: {}{help}", diagnostic.severity, diagnostic.message)
}

fn program(text: &str) -> Project {
    Project::of(&[("main.pl", text)])
}
