//! Directives: those that steer the reading, and those that are goals.

use cil_syntax::{Diagnostic, Severity, Span};
use cil_terms::{Atom, Cell, Copying};

use super::text::Reading;
use crate::database::Place;
use crate::{Engine, Error, Outcome, Result, Stop};

/// The goals that are obeyed while a text is only checked.
const DECLARATIONS: &str = "coinductive discontiguous dynamic ensure_loaded meta_predicate multifile op set_prolog_flag table use_module";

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
            _ if self.loader.is_checking && !DECLARATIONS.split(' ').any(|known| known == name) => Ok(()),
            _ => self.run_directive(goal),
        }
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
        let path = self.find_file(name)?;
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

    fn begin_module(&mut self, name: Cell, exports: Cell, reading: &Reading) -> Result<()> {
        let name = name.as_atom().ok_or_else(|| Error::type_of("atom", name))?;
        if name == Atom::SYSTEM {
            return Err(Error::permission("create", "module", name.into()));
        }
        let dialect = self.syntax().dialect;
        let module = self.module(name);
        (module.exports, module.exported_operators) = (Vec::new(), Vec::new());
        self.loader.module = name;
        self.loader.files[reading.file as usize].module = Some(name);
        self.set_dialect(dialect);
        for (_, export) in self.items_of(name, exports)? {
            let (kind, arguments) = self.parts_of(export);
            let ("op", &[priority, specifier, names]) = (&kind[..], &arguments[..]) else {
                let (_, functor) = self.indicator(name, export)?;
                self.module(name).exports.push(functor);
                continue;
            };
            self.once(export)?;
            let (priority, specifier) = (priority.index() as u16, self.atomic_text(specifier)?.parse());
            for (_, operator) in self.items_of(name, names)? {
                let operator = self.atomic_text(operator)?.to_string();
                self.module(name)
                    .exported_operators
                    .extend(specifier.iter().map(|&kind| (operator.clone(), priority, kind)));
            }
        }
        Ok(())
    }

    /// Keeps a goal until the file has been loaded, and tells whether one is being loaded.
    pub(crate) fn postpone(&mut self, goal: Cell) -> bool {
        let Some(postponed) = self.loader.postponed.as_mut().filter(|_| !self.loader.open.is_empty()) else {
            return false;
        };
        postponed.push((self.store.template(goal, Copying::PLAIN), self.loader.place));
        true
    }

    pub(super) fn run_postponed(&mut self) -> Result<()> {
        let mut next = 0;
        while let Some((goal, place)) =
            self.loader.postponed.as_ref().and_then(|goals| goals.get(next).cloned())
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
            match self.parts_of(formal) {
                (name, _) if name == "existence_error" && !is_called => {
                    diagnostic.severity = Severity::Warning
                }
                (name, _) if name == "resource_error" && !is_called => return Err(Error::stored(ball)),
                _ => {}
            }
        }
        self.complain(diagnostic);
        Ok(())
    }
}
