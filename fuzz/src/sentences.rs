//! Reads bytes as sentences and as a suite, which is then updated.

use std::io;

use cil_lang::{Case, Lines, Source, Suite, UBig};

pub fn exercise(bytes: &[u8]) {
    let lines = Lines::new("fuzz", io::Cursor::new(bytes.to_vec()), None).flatten();
    assert!(lines.map(|line| line.number).is_sorted_by(|a, b| a < b));

    let Ok(source) = Source::from_bytes("fuzz", bytes.to_vec(), None) else { return };
    let Ok(suite) = Suite::read(&source) else { return };
    let count = |case: &Case| UBig::from(case.sentence.len() % 3);
    let counts: Vec<_> = suite.cases().iter().map(count).map(Some).collect();
    let updated = Suite::read(&Source::new("fuzz", suite.updated(&counts))).expect("it keeps its sentences");
    assert!(
        suite.cases().iter().map(|case| &case.sentence).eq(updated.cases().iter().map(|case| &case.sentence))
    );
    assert!(updated.cases().iter().all(|case| case.expected.admits(&count(case))));
}
