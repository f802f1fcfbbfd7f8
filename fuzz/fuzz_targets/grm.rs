//! Any bytes as a `.grm` file.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| cil_fuzz::grammar::exercise("fuzz.grm", bytes));
