//! Any bytes as the configuration of a typed grammar.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| cil_fuzz::typed::with_file("config.tdl", bytes));
