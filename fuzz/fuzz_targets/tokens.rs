//! Any bytes as a file of a typed grammar with token mapping, or as a sentence for it, which may be YY input.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| cil_fuzz::typed::real_text(bytes));
