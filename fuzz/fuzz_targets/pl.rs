//! Any bytes as a `.pl` file.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| cil_fuzz::program::exercise(cil_syntax::Dialect::Prolog, bytes));
