//! Any bytes as the ranking model of a typed grammar.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| cil_fuzz::typed::model(bytes));
