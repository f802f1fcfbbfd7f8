//! Tabling: Earley deduction with extension tables.
//!
//! The first call of each variant fills a table. A call that meets a table which is still being filled is
//! suspended, by copying its continuation off the stack as in Desouter, van Dooren and Schrijvers, "Tabling
//! as a library with delimited control" (2015), and is resumed for each answer. Tables that depend on each
//! other are completed together, and only a complete table gives answers to the code outside them.

mod answers;
mod calls;
mod continuation;
mod evaluation;
mod modes;
mod rows;
mod tables;
mod waiting;

pub use self::answers::{values_of_row, write_row};
pub(crate) use self::calls::{abolish_tables, call_table, call_table_for, declare_table};
pub(crate) use self::evaluation::{charge_beside_tables, drop_temporary_tables, refute_negation};
pub(crate) use self::modes::Mode;
pub use self::rows::Rows;
pub use self::tables::{Subject, Tables};
