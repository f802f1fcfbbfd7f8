//! Any bytes as the variable property mapping of a typed grammar.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| cil_fuzz::typed::with_file("properties.vpm", bytes));
