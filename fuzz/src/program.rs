//! Reads bytes as a program and as grammar rules, and their last line as a term.

use std::io;
use std::time::Duration;

use cil_lang::{Dialect, Formalism, Limits, Program, Source};

pub fn exercise(dialect: Dialect, bytes: &[u8]) {
    let Ok(source) = Source::from_bytes("fuzz", bytes.to_vec(), None) else { return };
    // Even a check runs the conditions of `:- if`, and `term_expansion/2`.
    let mut program = Program::new();
    program.sandbox();
    program.set_output(io::sink());
    program.set_error_output(io::sink());
    program.set_limits(Limits { time: Some(Duration::from_secs(2)), memory: 64 << 20, ..Limits::default() });
    if let Err(error) = program.check_source(source.clone(), dialect) {
        assert!(!error.to_string().is_empty());
    }
    crate::render(&program.take_warnings());
    if let Ok(term) = program.read(source.text().lines().next_back().unwrap_or_default()) {
        assert!(!term.to_string().is_empty() && !term.json().is_empty());
    }
    if source.text().contains("-->") {
        crate::grammar::use_grammar(vec![source], Formalism::Rules(dialect), false);
    }
}
