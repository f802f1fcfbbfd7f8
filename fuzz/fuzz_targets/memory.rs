//! Any bytes as a program that runs, within a small limit on memory.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| cil_fuzz::memory::exercise(bytes));
