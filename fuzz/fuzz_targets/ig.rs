//! Any bytes as a `.ig` file.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| cil_fuzz::program::exercise(cil_syntax::Dialect::Ig, bytes));
