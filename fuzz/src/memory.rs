//! Runs bytes as a program under a small limit on memory, and holds the peak at the allocator against that limit.

use std::io;
use std::time::Duration;

use cil_lang::{Dialect, Limits, Program, Source};

const MEMORY: usize = 2 << 20;
/// The limit, with room for a collection, for a built-in's own work, and for vectors that double.
const PEAK: u64 = 6 * MEMORY as u64;
/// What the canonical form of a term with shared parts or cycles may take, as for a label or a hash, whatever the limit.
const CANONICAL_FORM: u64 = 25 << 20;

pub fn exercise(bytes: &[u8]) {
    let Ok(source) = Source::from_bytes("fuzz", bytes.to_vec(), None) else { return };
    let mut program = Program::new();
    program.sandbox();
    program.set_output(io::sink());
    program.set_error_output(io::sink());
    program.on_warning(|_| {});
    // The first goal makes the machine reserve its heap and its stacks, which it touches only as it needs them.
    program.load_source(Source::new("first", ":- true."), Dialect::Cil).unwrap();
    program.set_limits(Limits { time: Some(Duration::from_secs(1)), memory: MEMORY, ..Limits::default() });
    let used = allocation_counter::measure(|| _ = program.load_source(source, Dialect::Cil));
    assert!(
        used.bytes_max <= PEAK + CANONICAL_FORM,
        "{} bytes were allocated under a limit of {MEMORY}",
        used.bytes_max
    );
}
