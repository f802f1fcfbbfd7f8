//! The commands that work on programs: `cil run`, `cil query`, `cil unify` and `cil sorts`. Each makes a
//! program with the options of the command line, loads or checks its files, and asks it one thing.

use std::io::Write;
use std::mem::ManuallyDrop;
use std::path::PathBuf;

use cil_host::{Host, System, clock};
use clap::{Args, ValueEnum};

use super::arguments::CommonOptions;
use super::watchdog::Watchdog;
use super::{Status, console, grammar, quantities};
use crate::{
    Diagnostic, Dialect, Error, Exceeded, Grammar, Limits, Options, Printer, Program, Result, SortDefinition,
    Source, Unification, latex_document,
};

/// A program with the options of the command line, which reports its warnings as they come.
/// It is never dropped: the process is about to end, and gives back its memory faster.
pub(super) fn new_program(common: &CommonOptions) -> ManuallyDrop<Program> {
    let mut program = Program::new();
    program.set_limits(Limits { memory: common.memory.unwrap_or(Program::MEMORY), ..common.limits() });
    program.set_encoding(common.encoding);
    program.on_warning(console::report);
    program.on_trace_port(super::tracer::ask);
    if let Some(dialect) = common.dialect {
        program.set_dialect(dialect);
    }
    ManuallyDrop::new(program)
}

/// What to do with each text: [`Program::load_source`] or [`Program::check_source`].
type TakeText = fn(&mut Program, Source, Dialect) -> Result<()>;

/// Reads all of `files`, so that one run reports all their errors. After a file with errors, no directive is run.
pub(super) fn load(
    program: &mut Program,
    files: &[PathBuf],
    common: &CommonOptions,
    take: TakeText,
) -> Result<()> {
    let mut errors = Vec::new();
    for file in files {
        let (text, take) =
            (program.read_file(file), if errors.is_empty() { take } else { Program::check_source });
        match text.and_then(|(source, dialect)| take(program, source, common.dialect.unwrap_or(dialect))) {
            Ok(()) => {}
            Err(Error::Source(more)) => errors.extend(more),
            Err(_) if !errors.is_empty() => break,
            Err(stop) => return Err(stop),
        }
    }
    if errors.is_empty() { Ok(()) } else { Err(errors.into()) }
}

fn loaded(files: &[PathBuf], common: &CommonOptions, take: TakeText) -> Result<ManuallyDrop<Program>> {
    let mut program = new_program(common);
    load(&mut program, files, common, take)?;
    Ok(program)
}

/// The typed grammar that the first of some files is, if it is one. The others are more of its entries.
fn typed_grammar(files: &[PathBuf], common: &CommonOptions) -> Result<Option<Grammar>> {
    let Some((path, more)) = files.split_first().filter(|(path, _)| grammar::is_typed(path)) else {
        return Ok(None);
    };
    let options = Options {
        lexicons: more.to_vec(),
        encoding: common.encoding,
        limits: common.limits(),
        ..Options::default()
    };
    Ok(Some(grammar::load(path, &options)?))
}

#[derive(Args)]
pub(super) struct Run {
    /// Programs: .pl, .cil, .cil85 or .ig
    #[arg(value_name = "FILE", required_unless_present = "goal")]
    files: Vec<PathBuf>,
    /// The goal to run once; several run in turn [default: main, if it is defined]
    #[arg(short, long, allow_hyphen_values = true)]
    goal: Vec<String>,
    /// Arguments for the program, which finds them in the flag `argv`
    #[arg(value_name = "ARG", last = true)]
    arguments: Vec<String>,
}

impl Run {
    pub fn run(mut self, common: &CommonOptions) -> Result<Status> {
        let _watchdog = Watchdog::new(common.timeout, self.files.len() + self.goal.len().max(1));
        let mut program = new_program(common);
        program.set_arguments(&self.arguments);
        load(&mut program, &self.files, common, Program::load_source)?;
        if self.goal.is_empty() && program.awaits_main() {
            self.goal.push("main".into());
        }
        for goal in &self.goal {
            if !program.run(goal)? {
                console::report(&Diagnostic::warning(format!("the goal failed: {goal}")));
                return Ok(Status::No);
            }
        }
        Ok(Status::Yes)
    }
}

#[derive(Args)]
pub(super) struct Query {
    /// The goal, in the dialect of the first file
    #[arg(allow_hyphen_values = true)]
    goal: String,
    /// Programs to load first
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The most answers to print
    #[arg(short = 'n', long, value_name = "N", value_parser = quantities::limit, default_value = "all")]
    limit: usize,
    /// Print each answer as a line of JSON
    #[arg(long)]
    json: bool,
}

impl Query {
    pub fn run(self, common: &CommonOptions) -> Result<Status> {
        if self.goal.strip_prefix("--").is_some_and(|rest| rest.starts_with(char::is_alphabetic)) {
            let error = Diagnostic::error(format!("there is no option {}", self.goal));
            return Err(error.with_help("`cil query --help` lists the options").into());
        }
        if Dialect::of_path(&self.goal).is_some() && System.is_file(self.goal.as_ref()) {
            let error = Diagnostic::error(format!("{} is a file, not a goal", self.goal));
            return Err(error
                .with_help(format!("the goal comes first: cil query GOAL {}", self.goal))
                .into());
        }
        let _watchdog = Watchdog::new(common.timeout, self.files.len() + 1);
        let mut program = loaded(&self.files, common, Program::load_source)?;
        let (width, mut is_answered) = (console::width(), false);
        let (limits, start) = (program.limits().clone(), clock::now());
        let mut answers = program.query(&self.goal)?;
        for _ in 0..self.limit {
            // The time limit is that of all the answers together.
            let time = limits.time.map(|time| time.saturating_sub(clock::since(start)));
            answers.set_limits(Limits { time, ..limits.clone() });
            let answer = answers.next();
            answers.finish_line()?;
            let answer = answer.transpose().map_err(|error| match (error, limits.time) {
                (Error::Limit(Exceeded::Time(_)), Some(time)) => Exceeded::Time(time).into(),
                (other, _) => other,
            });
            let Some(answer) = answer? else { break };
            let line = if self.json { answer.json() } else { answer.to_string() };
            let text = match width {
                Some(width) if !self.json && line.chars().count() > width => answer.text(width) + "\n",
                _ => line,
            };
            writeln!(console::output(), "{text}")?;
            is_answered = true;
        }
        if !is_answered && !self.json && self.limit > 0 {
            writeln!(console::output(), "false")?;
        }
        Ok(Status::from(is_answered || self.limit == 0))
    }
}

#[derive(Args)]
pub(super) struct Unify {
    /// A term, such as '{agr/{num/sg}}'
    #[arg(allow_hyphen_values = true)]
    a: String,
    /// Another; a variable of one name is the same in both
    #[arg(allow_hyphen_values = true)]
    b: String,
    /// Programs for sorts, operators and the predicates of conditions; no directive is run. With a typed grammar (.tdl), the terms are TDL
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// How to print the result
    #[arg(long, value_enum, default_value = "avm")]
    format: TermFormat,
}

#[derive(Clone, Copy, ValueEnum)]
enum TermFormat {
    /// A matrix
    Avm,
    /// One line that reads back
    Line,
    Json,
    Latex,
    Svg,
}

impl Unify {
    pub fn run(self, common: &CommonOptions) -> Result<Status> {
        let _watchdog = Watchdog::new(common.timeout, self.files.len() + 1);
        let (result, waiting) = match typed_grammar(&self.files, common)? {
            Some(grammar) => (grammar.unify(&self.a, &self.b)?, Vec::new()),
            None => {
                let mut program = loaded(&self.files, common, Program::check_source)?;
                let Unification { result, waiting, .. } = program.unify_texts(&self.a, &self.b)?;
                (result, waiting)
            }
        };
        let text = match (&result, self.format) {
            (Ok(term), TermFormat::Avm) => term.matrix(),
            (Ok(term), TermFormat::Line) => term.to_string(),
            (Ok(term), TermFormat::Json) => term.json(),
            (Ok(term), TermFormat::Latex) => latex_document(&[term.latex()]),
            (Ok(term), TermFormat::Svg) => term.svg().to_string(),
            (Err(clash), TermFormat::Avm | TermFormat::Line) => clash.to_string(),
            (Err(clash), TermFormat::Json) => format!("{{\"$clash\":{}}}", clash.json()),
            (Err(clash), TermFormat::Latex | TermFormat::Svg) => {
                console::say(&clash.to_string());
                return Ok(Status::No);
            }
        };
        writeln!(console::output(), "{text}")?;
        for goal in waiting {
            console::report(&Diagnostic::note(format!("this goal still waits: {goal}")));
        }
        Ok(result.is_ok().into())
    }
}

#[derive(Args)]
pub(super) struct Sorts {
    /// Programs that order sorts, of which only the declarations are obeyed; or a typed grammar (.tdl)
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Show only what is above this sort, and a few levels below it
    #[arg(long, value_name = "SORT")]
    around: Option<String>,
    /// Print the definition of this type of a typed grammar, and its whole constraint
    #[arg(long, value_name = "TYPE", conflicts_with_all = ["around", "format"])]
    show: Option<String>,
    /// How to print the lattice
    #[arg(long, value_enum, default_value = "text")]
    format: LatticeFormat,
}

#[derive(Clone, Copy, ValueEnum)]
enum LatticeFormat {
    Text,
    Svg,
    Dot,
    Json,
}

impl Sorts {
    pub fn run(self, common: &CommonOptions) -> Result<Status> {
        let _watchdog = Watchdog::new(common.timeout, self.files.len() + 1);
        let lattice = match (typed_grammar(&self.files, common)?, &self.show) {
            (Some(grammar), Some(name)) => return show_type(&grammar.sort_definition(name)?),
            (Some(grammar), None) => grammar.sorts(self.around.as_deref())?,
            (None, Some(_)) => {
                return Err(
                    Diagnostic::error("only the types of a typed grammar have constraints to show").into()
                );
            }
            (None, None) => {
                loaded(&self.files, common, Program::check_source)?.lattice(self.around.as_deref())?
            }
        };
        let text = match self.format {
            LatticeFormat::Text => lattice.text(),
            LatticeFormat::Svg => lattice.svg().to_string(),
            LatticeFormat::Dot => lattice.dot(),
            LatticeFormat::Json => lattice.json(),
        };
        writeln!(console::output(), "{text}")?;
        Ok(Status::Yes)
    }
}

fn show_type(SortDefinition { written, graph, constraint, .. }: &SortDefinition) -> Result<Status> {
    let mut output = console::output();
    for (place, text) in written {
        writeln!(output, "{}\n", cil_syntax::printable(&format!("; {}:{}\n{text}", place.file, place.line)))?;
    }
    writeln!(output, "{}", Printer::new(graph, [*constraint]).matrix(*constraint))?;
    Ok(Status::Yes)
}
