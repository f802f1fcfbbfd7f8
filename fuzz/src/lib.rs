//! What the fuzz targets do with their input.

pub mod grammar;
pub mod memory;
pub mod program;
pub mod sentences;
pub mod typed;

fn render(diagnostics: &[cil_syntax::Diagnostic]) {
    assert!(diagnostics.iter().take(5).all(|diagnostic| !diagnostic.render(false).is_empty()));
}
