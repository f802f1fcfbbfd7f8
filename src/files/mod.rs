//! The files around a grammar: sentences, suites, and saving them.

mod difference;
mod lines;
mod save;
mod suite;

pub use lines::{Line, Lines};
pub use save::{save, save_text};
pub use suite::{Case, Expected, Suite};
#[cfg(feature = "server")]
pub(crate) use {difference::changed_lines, save::encode_like};
