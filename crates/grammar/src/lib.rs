//! Grammar readers and the chart parser.

#![forbid(unsafe_code)]

mod form;
