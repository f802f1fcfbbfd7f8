//! Tests of the `cil` binary, run as a user runs it.

#![cfg(unix)]
#![allow(clippy::disallowed_methods, reason = "the tests make files and start the command")]

mod ace;
mod cache;
mod corpus;
mod forms;
mod lessons;
#[cfg(target_os = "linux")]
mod limits;
#[cfg(target_os = "linux")]
mod terminal;
mod transcripts;

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

use tempfile::TempDir;

const CIL: &str = env!("CARGO_BIN_EXE_cil");
const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// A scratch folder with the files of `tests/cli/data` and the examples.
struct Scratch(TempDir);

impl Scratch {
    fn new() -> Self {
        let folder = TempDir::new().unwrap();
        let sources = ["tests/cli/data", "examples", "examples/grammars"]
            .map(|name| fs::read_dir(Path::new(ROOT).join(name)).unwrap());
        for entry in sources.into_iter().flatten().map(Result::unwrap).filter(|entry| entry.path().is_file())
        {
            fs::copy(entry.path(), folder.path().join(entry.file_name())).unwrap();
        }
        std::os::unix::fs::symlink(Path::new(ROOT).join("examples"), folder.path().join("examples")).unwrap();
        Self(folder)
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::write(self.0.path().join(name), bytes).unwrap();
    }

    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.0.path().join(name)).unwrap()
    }

    /// A shell that runs `line` in the folder, where `cil` is the binary under test.
    fn shell(&self, line: &str) -> Command {
        let path =
            format!("{}:{}", Path::new(CIL).parent().unwrap().display(), std::env::var("PATH").unwrap());
        let mut command = Command::new("sh");
        command.args(["-c", line]).current_dir(self.0.path()).env("PATH", path).stdin(Stdio::null());
        command.env("CIL_CACHE", self.0.path().join("cache"));
        command
    }

    /// All that `line` prints on either stream, and then `[status]` unless that is 0.
    /// A command that never ends is killed after two minutes of processor time.
    fn run(&self, line: &str) -> String {
        let output = self.shell(&format!("exec 2>&1; ulimit -t 120; {line}")).output().unwrap();
        let text = String::from_utf8(output.stdout).unwrap();
        match output.status.code().expect("no signal ends the command") {
            0 => text,
            status => format!("{text}[{status}]\n"),
        }
    }
}
