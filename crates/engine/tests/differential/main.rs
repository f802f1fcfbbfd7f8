//! Holds the output of generated programs against SWI-Prolog's, and shrinks a program that differs.
//! Programs with records, which SWI-Prolog lacks, are held against the tracer's interpreter.
//!
//! ```text
//! cargo test -p cil-engine --test differential -- --include-ignored --nocapture
//! ```
//!
//! `CIL_PROGRAMS` is how many programs to compare, and `CIL_SEED` the seed of the first.

#![allow(clippy::disallowed_methods, clippy::disallowed_macros, reason = "the test runs SWI-Prolog")]

mod forms;
mod generate;
mod program;
#[path = "../support/mod.rs"]
mod support;
mod systems;

use std::time::{Duration, Instant};

use self::program::Program;
use self::support::on_a_small_stack;
use self::systems::{Mode, Subject, reference};

/// How many programs share a process of SWI-Prolog.
const BATCH: usize = 200;
/// How many programs may differ before the run stops.
const REPORTS: usize = 4;
const SHRINKING_TIME: Duration = Duration::from_secs(60);

fn setting(name: &str, default: usize) -> usize {
    std::env::var(name).map_or(default, |value| value.parse().expect("the setting is a number"))
}

/// Takes steps that keep a difference, each time from where the last one was found, while there are any.
fn shrink(mut program: Program, mode: Mode) -> Program {
    let (start, mut subject) = (Instant::now(), Subject::new(mode));
    let (mut tried, mut has_shrunk) = (0, false);
    while start.elapsed() < SHRINKING_TIME {
        let batch: Vec<Program> =
            program.steps().iter().skip(tried).take(8).map(|step| program.after(step)).collect();
        if batch.is_empty() {
            if !has_shrunk {
                break;
            }
            (tried, has_shrunk) = (0, false);
        }
        for (expected, smaller) in reference(&batch).into_iter().zip(batch) {
            if expected.is_some_and(|expected| subject.run(&smaller) != expected) {
                (program, has_shrunk) = (smaller, true);
                break;
            }
            tried += 1;
        }
    }
    program
}

fn report(program: Program, mode: Mode) -> String {
    let program = shrink(program, mode);
    let expected = reference(std::slice::from_ref(&program)).remove(0).unwrap_or_default();
    format!(
        "{}\nthe reference prints\n{expected}\ncil prints\n{}",
        program.text(0),
        Subject::new(mode).run(&program)
    )
}

#[test]
#[ignore = "needs swipl"]
fn prolog_prints_what_it_does_on_swi_prolog() {
    on_a_small_stack(|| compare(false, &[Mode::Plain, Mode::Stressed, Mode::Traced]));
}

#[test]
fn records_print_the_same_compiled_as_interpreted() {
    on_a_small_stack(|| compare(true, &[Mode::Plain, Mode::Stressed]));
}

fn compare(has_records: bool, modes: &[Mode]) {
    let (wanted, first) = (setting("CIL_PROGRAMS", 100), setting("CIL_SEED", 0));
    let (mut next, mut compared, mut lines, mut faults) = (first, 0, 0, Vec::new());
    while compared < wanted {
        let seeds = next..next + BATCH.min(wanted - compared);
        next = seeds.end;
        let programs: Vec<Program> =
            seeds.clone().map(|seed| generate::program(seed as u64, has_records)).collect();
        let mut subjects = modes.iter().copied().map(Subject::new).collect::<Vec<_>>();
        for ((seed, expected), program) in seeds.zip(reference(&programs)).zip(programs) {
            let Some(expected) = expected else { continue };
            let differs = |subject: &mut Subject| (subject.run(&program) != expected).then_some(subject.mode);
            if let Some(mode) = subjects.iter_mut().find_map(differs) {
                eprintln!("seed {seed} differs in the mode {mode:?}");
                eprintln!("{}", report(program, mode));
                faults.push(seed);
                assert!(faults.len() < REPORTS, "these seeds differ: {faults:?}");
            }
            (compared, lines) = (compared + 1, lines + expected.lines().count());
        }
        eprintln!(
            "{compared} programs compared in {lines} lines; {} were set aside",
            next - first - compared
        );
        assert!(next - first < 2 * compared + BATCH, "most programs cannot be compared");
    }
    assert!(faults.is_empty(), "these seeds differ: {faults:?}");
}
