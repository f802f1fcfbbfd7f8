//! Any bytes as a suite, and as a file of sentences.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| cil_fuzz::sentences::exercise(bytes));
