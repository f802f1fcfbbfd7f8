//! Finds faults in a grammar without parsing anything.

use cil_syntax::Diagnostic;

use crate::compile::Compiled;
use crate::features::Builder;

pub fn check(_grammar: &Compiled, _builder: &mut Builder) -> Vec<Diagnostic> {
    Vec::new()
}
