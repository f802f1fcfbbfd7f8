//! The files around a grammar: sentences, suites, and saving them.

mod lines;
mod save;
mod suite;

pub use lines::{Line, Lines};
pub(crate) use save::save_text_if;
pub use save::{save, save_text};
pub use suite::{Case, Expected, Suite};
