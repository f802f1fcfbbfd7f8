//! Any bytes as a `.pcfg` file.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| cil_fuzz::grammar::exercise("fuzz.pcfg", bytes));
