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
/// A stressed collector looks through all clauses for their atoms, so they must not pile up.
const PROGRAMS_PER_ENGINE: usize = 8;

/// The output of each program on SWI-Prolog; none if that is not the only right one, or takes too long.
pub fn reference(programs: &[Program]) -> Vec<Option<String>> {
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
        if let Mode::Traced = mode {
            let mut commands =
                [Creep, Creep, Goals, Creep, Skip].repeat(10).into_iter().chain([Up, Leap]).cycle();
            engine.on_trace_port(move || commands.next().unwrap());
            engine.streams.set_standard_error(Box::new(io::sink()));
            let goal = engine.read_goal("trace").unwrap();
            assert!(engine.once(goal.term).unwrap());
        }
        Subject { mode, engine, output, programs: 0 }
    }

    pub fn run(&mut self, program: &Program) -> String {
        if self.programs == PROGRAMS_PER_ENGINE {
            *self = Subject::new(self.mode);
        }
        self.programs += 1;
        let text = format!("{}:- answers(query_{}).\n", program.text(self.programs), self.programs);
        let source = Source::new(format!("program {}", self.programs), text);
        self.engine.limits.deadline = Some(Instant::now() + Duration::from_secs(30));
        let outcome = panic::catch_unwind(AssertUnwindSafe(|| self.engine.load(&source, Dialect::Prolog)));
        let output = String::from_utf8(std::mem::take(&mut self.output.0.lock().unwrap())).unwrap();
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
