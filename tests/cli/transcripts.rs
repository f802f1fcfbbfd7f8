//! Runs every `console` block of the transcripts and of the manual's pages on the commands.
//!
//! A line that begins with `$ ` is a command, and what follows is what it prints. To accept new
//! output, run the tests with `UPDATE_TRANSCRIPTS=1` and read the difference.
//! A `prolog` block whose first line is a comment with a file's name is there as that file.

use std::fs;
use std::path::Path;

use crate::{ROOT, Scratch};

fn check(page: &str) {
    let (path, scratch) = (Path::new(ROOT).join(page), Scratch::new());
    let expected = fs::read_to_string(&path).unwrap();
    for program in expected.split("```").filter_map(|block| block.strip_prefix("prolog\n% ")) {
        if let Some(name) = program.lines().next().filter(|name| name.contains('.') && !name.contains(' ')) {
            scratch.write(name, format!("% {program}"));
        }
    }
    let (mut actual, mut is_inside, mut commands) = (String::new(), false, 0);
    for line in expected.split_inclusive('\n') {
        match line.strip_prefix("$ ") {
            Some(command) if is_inside => {
                actual += &format!("{line}{}", scratch.run(command));
                commands += 1;
            }
            _ if is_inside && line != "```\n" => {}
            _ => {
                is_inside = line == "```console\n";
                actual += line;
            }
        }
    }
    assert!(commands > 0, "{page} has no commands");
    if std::env::var_os("UPDATE_TRANSCRIPTS").is_some() {
        return fs::write(path, actual).unwrap();
    }
    for (expected, actual) in expected.split("\n$ ").zip(actual.split("\n$ ")) {
        assert!(expected == actual, "{page} has\n$ {expected}\nbut the output is\n$ {actual}");
    }
    assert_eq!(expected, actual);
}

macro_rules! pages {
    ($($name:ident: $page:literal,)*) => {
        $(#[test] fn $name() { check($page) })*
    };
}

pages! {
    parse: "tests/cli/transcripts/parse.md",
    typed: "tests/cli/transcripts/typed.md",
    suites: "tests/cli/transcripts/suites.md",
    tracer: "tests/cli/transcripts/tracer.md",
    usage: "tests/cli/transcripts/usage.md",
    promises_on_commands: "tests/cli/transcripts/promises/commands.md",
    promises_on_parsing: "tests/cli/transcripts/promises/parsing.md",
    promises_on_prolog: "tests/cli/transcripts/promises/prolog.md",
    promises_on_the_language: "tests/cli/transcripts/promises/language.md",
    readme: "README.md",
    examples: "examples/README.md",
    reader_of_stories: "examples/stories/README.md",
    stories: "tests/cli/transcripts/stories.md",
    programs: "tests/cli/transcripts/programs.md",
    manual_on_commands: "docs/command-line.md",
    manual_on_the_top_level: "docs/top-level.md",
    manual_on_limits: "docs/limits.md",
    manual_on_debugging: "docs/debugging.md",
    manual_on_parsing: "docs/parsing.md",
    manual_on_generation: "docs/generation.md",
    manual_on_prolog: "docs/prolog.md",
    manual_on_grammar_rules: "docs/grammar-rules.md",
    manual_on_situations: "docs/situations.md",
    manual_on_constraints: "docs/constraints.md",
    manual_on_tabling: "docs/tabling.md",
    manual_on_sorts: "docs/sorts.md",
    manual_on_typed_grammars: "docs/typed-grammars.md",
    manual_on_ranking: "docs/ranking.md",
    manual_on_nltk: "docs/nltk.md",
}
