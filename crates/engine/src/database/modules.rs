//! Modules: the predicates that each exports and imports, and the dialect and operators that its text is read
//! with.

use cil_syntax::{Dialect, Operators, Specifier, Syntax};
use cil_terms::{Atom, Functor};

use super::{Definition, PredicateId};
use crate::{Engine, Error, Result};

pub struct Module {
    pub syntax: Syntax,
    pub exports: Vec<Functor>,
    pub exported_operators: Vec<(String, u16, Specifier)>,
}

/// What a meta-argument is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meta {
    /// A goal that lacks this many arguments.
    Goal(usize),
    /// A goal that may start with `Variable^`.
    Quantified,
    /// The body of a grammar rule.
    Grammar,
    /// Anything else that belongs to a module.
    Other,
}

impl Meta {
    /// From the way that `meta_predicate/1` writes it.
    pub fn parse(text: &str) -> Option<Meta> {
        match text {
            "^" => Some(Meta::Quantified),
            "//" => Some(Meta::Grammar),
            ":" | "" => Some(Meta::Other),
            _ => text.parse().ok().map(Meta::Goal),
        }
    }
}

impl Engine {
    /// A module, which is made now if need be, with the operators that `user` has.
    pub(crate) fn module(&mut self, name: Atom) -> &mut Module {
        self.store.pin(name);
        let inherited = self.database.modules.get(&Atom::USER).map(|user| user.syntax.clone());
        if !self.database.modules.contains_key(&name) {
            self.database.bytes += 2 * size_of::<Module>();
        }
        self.database.modules.entry(name).or_insert_with(|| Module {
            syntax: inherited.unwrap_or_else(|| Syntax::new(Dialect::Cil)),
            exports: Vec::new(),
            exported_operators: Vec::new(),
        })
    }

    /// How text is read and written now: as in the module that is being loaded, or else in `user`.
    pub fn syntax(&self) -> &Syntax {
        &self.database.modules[&self.loader.module()].syntax
    }

    pub fn store_and_syntax(&mut self) -> (&mut cil_terms::Store, &Syntax) {
        (&mut self.store, &self.database.modules[&self.loader.module()].syntax)
    }

    pub fn syntax_mut(&mut self) -> &mut Syntax {
        &mut self.module(self.loader.module()).syntax
    }

    /// Reads and writes in another dialect from here on. The operators that the program has declared stay.
    pub fn set_dialect(&mut self, dialect: Dialect) {
        self.loader.note_dialect(self.syntax().dialect, dialect);
        let syntax = self.syntax_mut();
        if syntax.dialect == dialect {
            return;
        }
        let (standard, declared) = (Operators::of(syntax.dialect), syntax.operators.clone());
        (syntax.dialect, syntax.operators) = (dialect, Operators::of(dialect));
        let lacks = |table: &Operators, name, operator| {
            ![table.prefix(name), table.infix(name), table.postfix(name)].contains(&Some(operator))
        };
        for (name, removed) in standard.iter().filter(|&(name, operator)| lacks(&declared, name, operator)) {
            syntax.operators.define(name, 0, removed.specifier);
        }
        for (name, added) in declared.iter().filter(|&(name, operator)| lacks(&standard, name, operator)) {
            syntax.operators.define(name, added.priority, added.specifier);
        }
    }

    /// Makes a predicate of one module callable in another, under a name with the same arity.
    /// A definition that the importer has of its own stays.
    pub(crate) fn import(&mut self, into: Atom, name: Atom, exported: PredicateId) -> Result<()> {
        let functor = Functor::new(name, self.database[exported].functor.arity());
        let entry = self.predicate_in(into, functor);
        if !matches!(self.database[exported].definition, Definition::Elsewhere) {
            let source = self.resolve(exported).unwrap_or(exported);
            match self.database[entry].definition {
                Definition::Elsewhere if source != entry => {
                    self.database[entry].definition = Definition::Imported(source);
                    self.database.unlink(entry);
                }
                Definition::Imported(other) if other != source => {
                    let culprit = self.qualified_indicator(self.database[source].module, functor);
                    let earlier = self.store.name(self.database[other].module);
                    let reason = format!("it is imported from {earlier} already");
                    return Err(Error::permission("import", "procedure", culprit).because(reason));
                }
                _ => {}
            }
        }
        Ok(())
    }
}
