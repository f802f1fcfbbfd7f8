//! What the workbench needs of a program, beyond the public API.

use std::io::Write;

use cil_engine::streams::Buffering;

use super::Program;
use crate::Source;

impl Program {
    /// A sandboxed program that can load `texts` by their names, and no file.
    pub(crate) fn confined(texts: &[Source]) -> Self {
        let mut program = Self::new();
        program.sandbox();
        let texts = texts.iter().map(|text| (text.name(), text.text()));
        program.engine.set_host(cil_host::Sandbox::with_texts(texts).shared());
        program
    }

    /// Whether a text has been loaded or checked, perhaps because another loads or includes it.
    pub(crate) fn has_read(&self, source: &Source) -> bool {
        self.engine.has_read(source)
    }

    /// As [`Self::set_output`], but the writer has each piece as soon as it is printed.
    pub(crate) fn set_unbuffered_output(&mut self, writer: impl Write + Send + 'static) {
        self.engine.streams.set_standard_output(Box::new(writer), Buffering::None);
    }

    /// Whether a name is that of a sort in the lattice: the top, a stated sort, or a meet such as `female&child`.
    pub(crate) fn has_sort(&mut self, name: &str) -> bool {
        let is_stated = |part| self.sort_names().any(|stated| stated == part);
        if name == "@" || is_stated(name) {
            return true;
        }
        name.split('&').all(is_stated) && self.bounds(name, name).0.is_some_and(|meet| meet == name)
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
