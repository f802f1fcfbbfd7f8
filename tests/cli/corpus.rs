//! Long runs of `cil parse --file`, and what becomes of their output.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use crate::Scratch;

#[test]
fn any_number_of_jobs_keeps_the_order() {
    const CATALAN: [usize; 9] = [1, 1, 2, 5, 14, 42, 132, 429, 1430];
    let scratch = Scratch::new();
    let sentences = (0..20_000).map(|n| n * n % 31 % 9).map(|n| (CATALAN[n], vec!["a"; n + 1].join(" ")));
    scratch.write("corpus", sentences.clone().map(|(_, sentence)| sentence + "\r\n").collect::<String>());
    let expected: String = sentences.map(|(count, sentence)| format!("{count}: {sentence}\n")).collect();
    for jobs in [1, 5] {
        assert!(scratch.run(&format!("cil parse pairs.cfg --count --file corpus --jobs {jobs}")) == expected);
    }
}

#[test]
fn each_line_of_a_pipe_is_answered_before_the_next_comes() {
    let scratch = Scratch::new();
    let mut command = scratch.shell("cil parse pairs.cfg --count --file -");
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let (mut input, mut output) =
        (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
    for (sentence, expected) in [("a", "1: a"), ("a a a", "2: a a a"), ("a a", "1: a a")] {
        writeln!(input, "{sentence}").unwrap();
        assert_eq!(output.next().unwrap().unwrap(), expected);
    }
    drop(input);
    assert!(child.wait().unwrap().success());
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    let scratch = Scratch::new();
    scratch.write("suite", "a\n");
    scratch.write("query", "true.\n");
    for command in [
        "parse pairs.cfg a",
        "generate pairs.cfg",
        "test pairs.cfg suite",
        "check pairs.cfg",
        "manual",
        "run family.cil",
        "run -g 'write(a), halt'",
        "run -g 'forall(between(1, 99999, X), write(X))'",
        "query true",
        "unify a a",
        "sorts family.cil",
        "<query",
        "--help",
    ] {
        let output = scratch.run(&format!("cil {command} >/dev/full"));
        assert!(
            output.contains("No space left on device") && output.ends_with("[2]\n"),
            "{command}: {output}"
        );
    }
}
