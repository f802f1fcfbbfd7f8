//! Any bytes as the irregular forms of a typed grammar.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| cil_fuzz::typed::with_file("irregular.tab", bytes));
