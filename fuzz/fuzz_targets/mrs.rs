//! Any bytes as an MRS to generate from.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| cil_fuzz::typed::meaning(bytes));
