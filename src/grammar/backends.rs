//! The one place where a back end is chosen for a grammar.

use cil_parsing::{Backend, Formalism, Loader};

/// The back end that reads a formalism.
pub fn backend(formalism: Formalism) -> &'static dyn Backend {
    match formalism {
        Formalism::Rules(_) => &cil_rules::RulesBackend,
        Formalism::Tdl => &cil_hpsg::HpsgBackend,
        _ => &cil_chart::ChartBackend,
    }
}

/// Loads any grammar, for the library and for `load_grammar/2` alike.
pub fn loader() -> Loader {
    Loader::new(backend)
}
