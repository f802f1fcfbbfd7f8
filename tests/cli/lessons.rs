//! Runs every `prolog` block of the tutorial, the guides and the language reference.
//!
//! A block that begins with `?- ` holds queries, each followed by what the top level prints for it. Any other
//! block is program text: it starts a file if its first line is a comment with a file's name, and else goes on
//! with the last. To accept other output, run the tests with `UPDATE_TRANSCRIPTS=1` and read the difference.

use std::fs;
use std::path::Path;

use crate::{ROOT, Scratch};

struct Lesson {
    scratch: Scratch,
    file: String,
}

impl Lesson {
    fn add_program(&mut self, block: &str) {
        let name = block.lines().next().and_then(|line| line.strip_prefix("% "));
        let mut text = Vec::new();
        match name.filter(|name| name.contains('.') && !name.contains(' ')) {
            Some(name) => self.file = name.into(),
            None => text = self.scratch.read(&self.file),
        }
        text.extend(block.bytes());
        self.scratch.write(&self.file, text);
        assert_eq!(self.scratch.run(&format!("cil run {} -g true", self.file)), "", "in\n{block}");
    }

    /// A query with all its answers. It ends at the first line that ends in a full stop.
    fn answer(&self, exchange: &str) -> String {
        let query = &exchange[..exchange.find(".\n").expect("a query ends in a full stop") + 2];
        self.scratch.write("query", format!("{query}{}", ";\n".repeat(20)));
        let answers = self.scratch.run(&format!("cil {} < query || true", self.file));
        format!("?- {query}{}\n", answers.trim_end())
    }
}

fn check(page: &str) {
    let path = Path::new(ROOT).join(page);
    let expected = fs::read_to_string(&path).unwrap();
    let mut lesson = Lesson { scratch: Scratch::new(), file: String::new() };
    let mut parts: Vec<String> = expected.split("```").map(String::from).collect();
    for part in parts.iter_mut().skip(1).step_by(2) {
        if let Some(queries) = part.strip_prefix("prolog\n?- ") {
            let exchanges = queries.split("\n?- ").map(|exchange| lesson.answer(exchange));
            *part = format!("prolog\n{}", exchanges.collect::<Vec<_>>().join("\n"));
        } else if let Some(program) = part.strip_prefix("prolog\n") {
            lesson.add_program(program);
        }
    }
    if std::env::var_os("UPDATE_TRANSCRIPTS").is_some() {
        return fs::write(path, parts.join("```")).unwrap();
    }
    for (expected, actual) in expected.split("```").zip(&parts) {
        assert!(expected == actual, "{page} has\n{expected}\nbut the answers are\n{actual}");
    }
}

#[test]
fn tutorial() {
    check("docs/tutorial.md");
}

#[test]
fn situation_semantics() {
    check("docs/situations.md");
}

#[test]
fn constraints() {
    check("docs/constraints.md");
}

#[test]
fn language_reference() {
    check("docs/language.md");
}
