//! Any bytes as the `.lex` file of a grammar with templates and lexical rules.

#![no_main]

const GRAMMAR: &str = include_str!("../../examples/grammars/german.grm");

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    cil_fuzz::grammar::exercise("fuzz.grm", &[GRAMMAR.as_bytes(), b"\x0c", bytes].concat());
});
