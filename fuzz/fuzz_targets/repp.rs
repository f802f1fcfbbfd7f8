//! Any bytes as the preprocessor of a typed grammar.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| cil_fuzz::typed::with_file("tokens.rpp", bytes));
