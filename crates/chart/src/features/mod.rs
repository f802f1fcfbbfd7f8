//! Features as terms of [`cil_terms`], whose unifier does all the unifying.

mod build;
mod compute;
mod faults;
mod pool;
mod show;
mod workspace;

pub use build::{Builder, CANONICAL, Instance};
pub use compute::TooLarge;
pub use faults::feature_path;
pub use pool::Pool;
pub use show::{Shower, label_text};
pub use workspace::{Attempt, Bindings, Kind, Start, Strictness, Workspace};
