//! Any bytes as the image of a typed grammar.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| cil_fuzz::typed::image(bytes));
