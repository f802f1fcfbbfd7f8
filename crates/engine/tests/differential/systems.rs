//! Runs a batch of programs on each system, and gives what each program prints.

use std::io::{self, Write};
use std::panic::{self, AssertUnwindSafe};
use std::process::{Command, Stdio};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use cil_engine::TraceCommand::{Creep, Goals, Leap, Skip, Up};
use cil_engine::streams::Buffering;
use cil_engine::{Engine, Stop};
use cil_syntax::{Dialect, Source};

use crate::program::Program;

const COMMON: &str = include_str!("common.pl");
const SORTS: &str = "cat < animal. cat < pet. dog < animal. dog < pet. ";
/// A stressed collector looks through all clauses for their atoms, so they must not pile up.
const PROGRAMS_PER_ENGINE: usize = 8;

/// The right output of each program; none if there is more than one, or if it takes too long.
pub fn reference(programs: &[Program]) -> Vec<Option<String>> {
    if !programs.iter().any(|program| program.has_records) {
        return on_swi_prolog(programs);
    }
    let mut interpreter = Subject::new(Mode::Interpreted);
    let is_whole = |output: &String| !output.ends_with("TimedOut") && !output.contains("resource_error");
    programs.iter().map(|program| Some(interpreter.run(program)).filter(is_whole)).collect()
}

fn on_swi_prolog(programs: &[Program]) -> Vec<Option<String>> {
    let mut text = [include_str!("reference.pl"), COMMON].concat();
    for (number, program) in programs.iter().enumerate() {
        text += &format!("{}:- run(query_{number}).\n", program.text(number));
    }
    let mut file = tempfile::NamedTempFile::with_suffix(".pl").unwrap();
    file.write_all(text.as_bytes()).unwrap();
    let mut swipl = Command::new("swipl");
    swipl.args(["--traditional", "-q", "-f", "none", "-t", "halt"]).arg(file.path()).stdin(Stdio::null());
    let run = swipl.output().expect("swipl can be run");
    let output = String::from_utf8_lossy(&run.stdout).replace("e+", "e").replace("e-0", "e-");
    let outputs: Vec<&str> = output.split_terminator("===\n").collect();
    let errors = String::from_utf8_lossy(&run.stderr);
    assert!(outputs.len() == programs.len() && !errors.contains("ERROR"), "swipl says: {errors}");
    outputs.into_iter().map(|output| (!output.contains("?\n")).then(|| output.into())).collect()
}

#[derive(Clone, Copy, Debug)]
pub enum Mode {
    Plain,
    Stressed,
    /// Under the tracer, which must change no answer.
    Traced,
    /// In debug mode, in which no clause of the program is compiled.
    Interpreted,
}

#[derive(Clone, Default)]
struct Output(Arc<Mutex<Vec<u8>>>);

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.lock().unwrap().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// An engine that runs one program after another.
pub struct Subject {
    pub mode: Mode,
    engine: Engine,
    output: Output,
    programs: usize,
}

impl Subject {
    pub fn new(mode: Mode) -> Subject {
        let (mut engine, output) = (Engine::new(), Output::default());
        engine.streams.set_standard_output(Box::new(output.clone()), Buffering::None);
        engine.on_warning(|_| ());
        engine.set_dialect(Dialect::Prolog);
        assert!(engine.load(&Source::new("common", COMMON), Dialect::Prolog).unwrap().is_empty());
        engine.stress_collector(matches!(mode, Mode::Stressed));
        let mut commands =
            [Creep, Creep, Goals, Creep, Skip].repeat(10).into_iter().chain([Up, Leap]).cycle();
        engine.on_trace_port(move || commands.next().unwrap());
        engine.streams.set_standard_error(Box::new(io::sink()));
        let start = match mode {
            Mode::Plain | Mode::Stressed => "",
            Mode::Traced => ":- trace.",
            Mode::Interpreted => ":- debug.",
        };
        assert!(
            engine.load(&Source::new("sorts", [SORTS, start].concat()), Dialect::Cil).unwrap().is_empty()
        );
        Subject { mode, engine, output, programs: 0 }
    }

    pub fn run(&mut self, program: &Program) -> String {
        if self.programs == PROGRAMS_PER_ENGINE {
            *self = Subject::new(self.mode);
        }
        self.programs += 1;
        let text = format!("{}:- answers(query_{}).\n", program.text(self.programs), self.programs);
        let source = Source::new(format!("program {}", self.programs), text);
        let dialect = if program.has_records { Dialect::Cil } else { Dialect::Prolog };
        let patience = Duration::from_secs(if let Mode::Interpreted = self.mode { 1 } else { 120 });
        self.engine.limits.deadline = Some(Instant::now() + patience);
        let outcome = panic::catch_unwind(AssertUnwindSafe(|| self.engine.load(&source, dialect)));
        let output = String::from_utf8(std::mem::take(&mut self.output.0.lock().unwrap())).unwrap();
        assert!(self.engine.has_only_jumped(), "a handler calls the next one");
        let ending = match outcome {
            Ok(Ok(errors)) => errors.iter().map(ToString::to_string).collect(),
            Ok(Err(Stop::Error { diagnostic, .. })) => diagnostic.to_string(),
            Ok(Err(stop)) => format!("{stop:?}"),
            Err(_) => {
                *self = Subject::new(self.mode);
                "a panic".into()
            }
        };
        output + &ending
    }
}
