//! The features of constituents, as terms on a heap of [`cil_terms`], whose unifier does all the unifying.
//!
//! A [`Builder`] makes terms from the descriptions in rules, and computes the values that unification cannot give,
//! such as reduced formulas. A [`Pool`] gives equal terms one number. An [`Exporter`] copies terms off the heap into
//! the graph that callers get.

mod build;
mod compute;
mod edit;
mod export;
mod pool;

pub use build::{Builder, CANONICAL, Instance};
use cil_terms::{Clash, Label, Step};
pub use compute::TooLarge;
pub use edit::{Edit, Opened};
pub use export::{Exporter, label_text};
pub use pool::Pool;

/// The labels that lead to a clash, from the constituent's record down to the first value that has none.
pub fn feature_path(clash: &Clash) -> Vec<Label> {
    let label = |step: &Step| match *step {
        Step::Field(label) => Some(label),
        Step::Argument(..) => None,
    };
    clash.path.iter().skip_while(|step| label(step).is_none()).map_while(label).collect()
}
