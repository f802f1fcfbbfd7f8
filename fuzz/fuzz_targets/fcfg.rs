//! Any bytes as a `.fcfg` file.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| cil_fuzz::grammar::exercise("fuzz.fcfg", bytes));
