//! Any bytes as a `.cfg` file.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| cil_fuzz::grammar::exercise("fuzz.cfg", bytes));
