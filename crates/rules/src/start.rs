//! The category of a sentence, and what `--start` and `--where` say of it.

use cil_engine::read::{Mode, build};
use cil_syntax::{Diagnostic, Source, nearest, read_one};
use cil_terms::{Atom, Cell, Tag};

use super::session::Session;
use crate::derivations::{self, Nonterminal, label};

impl Session {
    pub fn start_name(&mut self) -> String {
        let mark = self.engine.store.mark();
        let category = self.start_category(None).map(|category| self.without_module(category));
        let name = category.map_or(String::new(), |category| label(&mut self.engine.store, category));
        self.engine.store.undo(mark);
        name
    }

    /// Whether the caller has said anything about the arguments of the start, as in `s(past)`.
    pub fn start_has_arguments(&self) -> bool {
        self.start.as_ref().is_some_and(|text| text.contains(['(', '{']))
    }

    pub fn without_module(&self, category: Cell) -> Cell {
        self.engine.store.matches(category, Atom::COLON).map_or(category, |[_, inner]| inner)
    }

    /// Builds the start, with its module. A constraint is a category, or a record for its first argument.
    pub fn start_category(&mut self, constraint: Option<&str>) -> Result<Cell, Diagnostic> {
        let category = match self.start.clone() {
            Some(text) => self.category_named(&Source::new("--start", text))?,
            None => derivations::general_category(self.engine.as_call(), &self.nonterminals[0]),
        };
        let Some(source) = constraint.map(|text| Source::new("--where", text)) else { return Ok(category) };
        let (wanted, whole) = (self.read(&source)?, self.without_module(category));
        let store = &mut self.engine.store;
        let first =
            store.as_compound(whole).filter(|_| wanted.is(Tag::Record)).map(|whole| store.arg(whole, 0));
        if store.unify(first.unwrap_or(whole), wanted) {
            return Ok(category);
        }
        let message = format!("this does not unify with the start, {}", self.engine.brief_text(whole));
        Err(refuse(&source, message))
    }

    fn category_named(&mut self, source: &Source) -> Result<Cell, Diagnostic> {
        let term = self.read(source)?;
        let store = &mut self.engine.store;
        let indicator = store.matches(term, Atom::DOUBLE_SLASH);
        let name = label(store, indicator.map_or(term, |[name, _]| name));
        let arity = match indicator {
            Some([_, arity]) => Some(arity.as_int().unwrap_or(-1) as usize),
            None => store.as_compound(term).map(|compound| compound.arity()),
        };
        if term.is(Tag::Record) {
            let is_psi = derivations::has_psi_nonterminals(self.engine.as_call());
            let category = if is_psi { term } else { self.engine.store.compound(Atom::RECORD, &[term]) };
            if derivations::has_rules_for_category(self.engine.as_call(), category) {
                return Ok(category);
            }
        }
        let is_it = |one: &&Nonterminal| one.name == name && arity.is_none_or(|arity| arity == one.arity);
        let Some(nonterminal) = self.nonterminals.iter().find(is_it).filter(|_| !term.is(Tag::Record)) else {
            let near = nearest(&name, self.nonterminals.iter().map(|one| &*one.name));
            let name = arity.map_or(name.clone(), |arity| format!("{name}//{arity}"));
            return Err(refuse(source, format!("no rule builds `{name}`, which is the start"))
                .with_suggestions(&near));
        };
        let category = derivations::general_category(self.engine.as_call(), nonterminal);
        if indicator.is_none() && arity.is_some() {
            let general = self.without_module(category);
            self.engine.store.unify(general, term);
        }
        Ok(category)
    }

    pub fn read(&mut self, source: &Source) -> Result<Cell, Diagnostic> {
        let engine = &mut self.engine;
        let tree = read_one(source.text(), engine.syntax()).map_err(|error| error.diagnostic(source))?;
        let built = build(&mut engine.store, &tree, engine.flags.double_quotes, Mode::TaggedData);
        let term = built.map_err(|fault| Diagnostic::error(fault.message).at(source, fault.span))?.term;
        if !derivations::has_psi_nonterminals(engine.as_call()) {
            return Ok(engine.store.resolve(term));
        }
        let psi = engine.store.var();
        match engine.once_in_system("$psi_term", &[term, psi]) {
            Ok(true) => Ok(engine.store.resolve(psi)),
            _ => Err(refuse(source, "this is no psi-term, or its parts clash".to_owned())),
        }
    }
}

fn refuse(source: &Source, message: String) -> Diagnostic {
    Diagnostic::error(message).at(source, 0..source.text().len())
}
