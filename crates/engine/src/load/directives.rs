//! Directives: those that steer the reading, and those that are goals.

use cil_syntax::{Diagnostic, Severity, Span};
use cil_terms::{Atom, Cell, Copying};

use super::find::Found;
use super::text::Reading;
use crate::database::Place;
use crate::{Engine, Error, Outcome, Result, Stop};

/// The goals that are obeyed while a text is only checked.
const DECLARATIONS: &str = ". add_subsort assert asserta assertz autoload coinductive compile consult discontiguous dynamic \
    ensure_loaded export load_files meta_predicate multifile no_style_check op public reconsult reexport \
    set_prolog_flag style_check table thread_local use_module";

/// An `:- if` whose `:- endif` has not come yet.
pub(super) struct Conditional {
    pub place: Place,
    branch: Branch,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Branch {
    Taken,
    Sought,
    Passed,
}

impl Conditional {
    pub fn is_taken(&self) -> bool {
        self.branch == Branch::Taken
    }
}

impl Engine {
    /// The name and the arguments of a goal.
    fn parts_of(&self, goal: Cell) -> (String, Vec<Cell>) {
        let arguments = self.store.as_compound(goal).map_or(&[][..], |goal| self.store.args(goal));
        let name = self.store.functor(goal).map_or("", |functor| self.store.name(functor.name()));
        (name.to_owned(), arguments.iter().map(|&argument| self.store.deref(argument)).collect())
    }

    /// Obeys `:- if`, `:- elif`, `:- else` and `:- endif`, and tells whether the term is one of them.
    pub(super) fn take_conditional(&mut self, term: Cell, reading: &mut Reading) -> Outcome {
        let Some([goal]) = self.store.matches(term, Atom::NECK) else { return Ok(false) };
        let (name, arguments) = self.parts_of(goal);
        let condition = match (&name[..], &arguments[..]) {
            ("if", &[condition]) => {
                let branch = if reading.is_skipping() { Branch::Passed } else { Branch::Sought };
                reading.conditionals.push(Conditional { place: self.loader.place, branch });
                condition
            }
            ("elif", &[condition]) => condition,
            ("else", []) => Atom::TRUE.into(),
            ("endif", []) if reading.conditionals.pop().is_some() => return Ok(true),
            ("endif", []) => goal,
            _ => return Ok(false),
        };
        let lone = || Error::syntax(format!("`:- {name}` has no `:- if` before it"));
        let conditional = reading.conditionals.last_mut().ok_or_else(lone)?;
        conditional.branch = match conditional.branch {
            Branch::Sought if self.once_in_source_module(condition)? => Branch::Taken,
            Branch::Sought => Branch::Sought,
            Branch::Taken | Branch::Passed => Branch::Passed,
        };
        Ok(true)
    }

    pub(super) fn take_directive(&mut self, goal: Cell, reading: &mut Reading) -> Result<()> {
        let (name, arguments) = self.parts_of(goal);
        match (&name[..], &arguments[..]) {
            ("include", &[file]) => self.include(file, reading),
            ("module", &[name, exports]) => self.begin_module(name, exports, reading),
            ("dialect", &[name]) => {
                let dialect = self.atomic_text(name)?.parse();
                self.set_dialect(
                    dialect.map_err(|reason: String| Error::domain("dialect", name).because(reason))?,
                );
                Ok(())
            }
            // The encoding has been told from the bytes by now.
            ("encoding", [_]) => Ok(()),
            _ if self.loader.is_checking && !self.is_declaration(goal) => self.keep_directive(goal),
            _ => self.run_directive(goal),
        }
    }

    fn is_declaration(&self, goal: Cell) -> bool {
        let is_known = |goal| {
            let name = self.parts_of(goal).0;
            DECLARATIONS.split(' ').any(|known| known == name)
        };
        is_known(goal)
            || self
                .items_of(Atom::USER, goal)
                .is_ok_and(|goals| goals.iter().all(|&(_, goal)| is_known(goal)))
    }

    fn once_in_source_module(&mut self, goal: Cell) -> Outcome {
        let goal = self.store.compound(Atom::COLON, &[self.loader.module.into(), goal]);
        self.once(goal)
    }

    fn run_directive(&mut self, goal: Cell) -> Result<()> {
        if !self.once_in_source_module(goal)? {
            self.warn(self.at(Diagnostic::warning("this directive failed"), self.loader.place));
        }
        Ok(())
    }

    fn include(&mut self, name: Cell, reading: &mut Reading) -> Result<()> {
        let Found::File(path) = self.find(name)? else { return Err(Error::existence("source_sink", name)) };
        if self.is_open(&path) || self.loader.open.len() > 100 {
            return Err(Error::permission("include", "source_sink", name).because("the file includes itself"));
        }
        let Some(source) = self.read_file(&path) else { return Ok(()) };
        let place = self.loader.place;
        let file = self.register(self.loader.module, &source, self.syntax().dialect, Some(reading.file));
        let read = self.read_text(file, reading);
        self.loader.place = place;
        read
    }

    /// Keeps a goal until the file has been loaded, and tells whether one is being loaded.
    pub(crate) fn postpone(&mut self, goal: Cell) -> bool {
        let Some(postponed) = self.loader.postponed.last_mut().filter(|_| !self.loader.open.is_empty())
        else {
            return false;
        };
        postponed.push((self.store.template(goal, Copying::PLAIN), self.loader.place));
        true
    }

    pub(super) fn run_postponed(&mut self) -> Result<()> {
        let mut next = 0;
        while let Some((goal, place)) =
            self.loader.postponed.last().and_then(|goals| goals.get(next).cloned())
        {
            (self.loader.place, next) = (place, next + 1);
            self.tentatively(|engine| {
                let goal = engine.store.instantiate(&goal);
                let goal = engine.store.compound(Atom::COLON, &[Atom::USER.into(), goal]);
                engine.run_directive(goal).or_else(|error| engine.survive(error, engine.span_at(place)))
            })?;
        }
        Ok(())
    }

    /// Reports an error of the term that is being handled, unless it is one that ends the loading.
    pub(super) fn survive(&mut self, error: Error, span: Span) -> Result<()> {
        let (ball, mut diagnostic) = match self.stop(error) {
            Stop::Error { ball, diagnostic } => (ball, *diagnostic),
            other => return Err(other.into()),
        };
        if let Some(source) = self.loader.source(self.loader.place) {
            let first_line = source.line_span(source.line_of(span.start));
            let is_called = !diagnostic.labels.is_empty();
            let span = Span { end: span.end.min(first_line.end), ..span };
            diagnostic =
                diagnostic.with_label(source, span, if is_called { "while loading this" } else { "" });
            let thrown = self.store.instantiate(&ball);
            let formal = self.store.matches(thrown, Atom::ERROR).map_or(thrown, |[formal, _]| formal);
            let (name, parts) = self.parts_of(formal);
            let parts: Vec<String> = parts.into_iter().map(|part| self.parts_of(part).0).collect();
            // What another Prolog would have known is no reason not to run the program.
            let is_unknown = match (&name[..], &parts.iter().map(String::as_str).collect::<Vec<_>>()[..]) {
                ("existence_error", ["procedure", _] | ["source_sink", "library"]) => true,
                ("domain_error", ["prolog_flag" | "flag_value", _]) => true,
                ("resource_error", _) if !is_called => return Err(Error::stored(ball)),
                _ => false,
            };
            if is_unknown && !is_called {
                diagnostic.severity = Severity::Warning;
            }
        }
        self.complain(diagnostic);
        Ok(())
    }
}
