//! Any bytes as the TDL of a typed grammar.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| cil_fuzz::typed::with_file("../owls.tdl", bytes));
