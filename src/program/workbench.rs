//! What the workbench needs of a program, beyond the public API.

use super::Program;
use crate::{Dialect, Result, Source};

impl Program {
    /// A sandboxed program that can load `texts` by their names, and no file.
    pub(crate) fn confined(texts: &[Source]) -> Self {
        let mut program = Self::new();
        program.sandbox();
        let texts = texts.iter().map(|text| (text.name(), text.text()));
        program.engine.set_host(cil_host::Sandbox::with_texts(texts).shared());
        program
    }

    /// Loads or checks a text, unless another has loaded or included it.
    pub(crate) fn take_in(&mut self, source: &Source, dialect: Dialect, runs: bool) -> Result<()> {
        match runs {
            _ if self.engine.has_read(source) => Ok(()),
            true => self.load_source(source.clone(), dialect),
            false => self.check_source(source.clone(), dialect),
        }
    }

    /// The names of the sorts that statements order.
    pub(crate) fn sort_names(&self) -> impl Iterator<Item = &str> {
        let sorts = &self.engine.store.sorts;
        sorts.stated().map(|sort| sorts.name(sort))
    }

    /// The greatest lower bound of two sorts, if they have one, and the least upper bound.
    pub(crate) fn bounds(&mut self, a: &str, b: &str) -> (Option<String>, String) {
        let sorts = &mut self.engine.store.sorts;
        let [a, b] = [a, b].map(|name| sorts.named(name));
        let (lower, upper) = (sorts.meet(a, b), sorts.join(a, b));
        (lower.map(|lower| sorts.name(lower).to_owned()), sorts.name(upper).to_owned())
    }
}
