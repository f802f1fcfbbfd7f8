//! `cil ace` takes the command line of ACE, DELPH-IN's parser, and answers as it does. The binary also acts so when it
//! is called `ace`, which is how pydelphin and the Grammar Matrix's tests find a parser.

use std::ffi::OsString;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use cil_host::{System, clock};
use cil_hpsg::Loaded;
use cil_hpsg::ace::{Answerer, Style, TypeNames, VERSION, is_unfinished};
use clap::Parser;

use super::{Status, console, progress, quantities};
use crate::{Diagnostic, Error, Limits, Lines, Result, save};

/// What ACE exits with when no sentence has a parse.
const NOTHING_PARSED: i32 = 255;

/// Parse or generate with a typed grammar, with the options and the output of ACE
#[derive(Parser)]
#[command(name = "ace", disable_version_flag = true, args_override_self = true)]
#[command(
    after_help = "Exit status: 0 if a sentence has a parse, or there is none to parse; 255 if none has; 2 after an error."
)]
pub(super) struct Ace {
    /// Sentences, or with -e MRSs, one a line [default: standard input]
    #[arg(value_name = "FILE")]
    file: Option<PathBuf>,
    /// The grammar: an image, a configuration file, or a lone .tdl file
    #[arg(short = 'g', value_name = "GRAMMAR", required_unless_present = "version")]
    grammar: Option<PathBuf>,
    /// Write the grammar's image to this file, and parse nothing
    #[arg(short = 'G', value_name = "IMAGE")]
    image: Option<PathBuf>,
    /// Give only the first reading
    #[arg(short = '1')]
    first: bool,
    /// Give at most N readings
    #[arg(short = 'n', value_name = "N")]
    readings: Option<usize>,
    /// The roots to use, with blanks between them
    #[arg(short = 'r', value_name = "ROOTS")]
    roots: Option<String>,
    /// Leave out the derivations
    #[arg(short = 'T')]
    no_derivations: bool,
    /// Write each MRS on several lines
    #[arg(short = 'f')]
    indents: bool,
    /// Only count the readings
    #[arg(short = 'R')]
    no_readings: bool,
    /// Leave out the line that repeats the sentence
    #[arg(short = 'q')]
    no_sentence: bool,
    /// Only cut the sentences into tokens
    #[arg(short = 'E')]
    only_tokens: bool,
    /// Read tokens in the YY format, a sentence a line
    #[arg(short = 'y')]
    yy: bool,
    /// Apply the spelling rules that the YY input names, and no others
    #[arg(long)]
    yy_rules: bool,
    /// Generate: read MRSs, and give the sentences of each
    #[arg(short = 'e')]
    generates: bool,
    /// With -e, add the derivation of each sentence
    #[arg(long)]
    show_realization_trees: bool,
    /// With -e, add the MRS of each sentence
    #[arg(long)]
    show_realization_mrses: bool,
    /// With -e, keep the sentences that have the right predicates but another meaning
    #[arg(long)]
    disable_subsumption_test: bool,
    /// Print the version of ACE that is followed
    #[arg(short = 'V')]
    version: bool,
    /// Answer in the format of [incr tsdb()]
    #[arg(long)]
    tsdb_stdout: bool,
    /// Add notes on the grammar and on the cost of each sentence
    #[arg(long)]
    tsdb_notes: bool,
    /// Give trees of node labels
    #[arg(long)]
    report_labels: bool,
    /// Put the name of the root around each derivation
    #[arg(long)]
    rooted_derivations: bool,
    /// Add the type to each entry of a derivation, or with =all to each rule too
    #[arg(long, num_args = 0..=1, require_equals = true, default_missing_value = "entries", value_parser = ["entries", "all"])]
    udx: Option<String>,
    /// Print the probability of each reading
    #[arg(long)]
    show_probability: bool,
    /// Skip sentences with more tokens than this
    #[arg(long, value_name = "N", default_value_t = 70)]
    max_words: usize,
    /// The most time for a sentence, in seconds
    #[arg(long, value_name = "TIME", value_parser = quantities::duration)]
    timeout: Option<Duration>,
    /// The most memory for a sentence is the larger of this and --max-unpack-megabytes
    #[arg(long, value_name = "N", default_value_t = 1200)]
    max_chart_megabytes: usize,
    #[arg(long, value_name = "N", default_value_t = 1500)]
    max_unpack_megabytes: usize,
    /// These switches of ACE change how it works, and not what it finds.
    #[arg(short = 'p', long = "disable-generalization", alias = "packing", hide = true)]
    tuning: bool,
}

impl Ace {
    /// The arguments of `cil ace` or of `ace`, with a name before them, if the command line is one of those.
    pub fn arguments_among(arguments: &[OsString]) -> Option<&[OsString]> {
        let is_called_ace = Path::new(arguments.first()?).file_stem().is_some_and(|name| name == "ace");
        if is_called_ace { Some(arguments) } else { (arguments.get(1)? == "ace").then(|| &arguments[1..]) }
    }

    pub fn run(self) -> Result<Status> {
        let Some(path) = self.grammar.as_ref().filter(|_| !self.version) else {
            writeln!(
                console::output(),
                "ACE version {VERSION}\nas cil {} speaks it",
                env!("CARGO_PKG_VERSION")
            )?;
            return Ok(Status::Yes);
        };
        let memory = self.max_chart_megabytes.max(self.max_unpack_megabytes).saturating_mul(1 << 20);
        let limits = Limits { memory, ..Limits::default() };
        let (mut loaded, warnings) = progress::while_loading(path, || self.load(path, &limits))?;
        warnings.iter().for_each(console::report);
        if let Some(image) = &self.image {
            let unwritten = |error| Diagnostic::error(format!("cannot write {}: {error}", image.display()));
            return Ok(save(image, &loaded.image()?).map(|()| Status::Yes).map_err(unwritten)?);
        }
        if let Some(roots) = &self.roots {
            loaded.grammar.choose_roots(roots)?;
        }
        self.answer_all(Answerer::new(
            Arc::new(loaded.grammar),
            self.style(),
            Limits { time: self.timeout, ..limits },
        ))
    }

    /// The grammar, with the warnings to show. Those of an image were shown when it was written.
    fn load(&self, path: &Path, limits: &Limits) -> Result<(Loaded, Vec<Diagnostic>)> {
        let loaded = match Loaded::from_image(&System, path, &[], limits)? {
            Some(loaded) => return Ok((loaded, Vec::new())),
            None if self.image.is_some() => Loaded::from_file(&System, path, &[], None, limits)?,
            None => Loaded::from_file_or_cache(&System::shared(), path, &[], None, limits)?,
        };
        let warnings = loaded.warnings.clone();
        Ok((loaded, warnings))
    }

    fn style(&self) -> Style {
        Style {
            most_readings: self.readings.filter(|&most| most > 0).or(self.first.then_some(1)),
            most_words: Some(self.max_words),
            reads_yy: self.yy,
            reads_yy_rules: self.yy_rules,
            only_tokens: self.only_tokens,
            hides_readings: self.no_readings,
            hides_sentence: self.no_sentence,
            hides_derivations: self.no_derivations,
            indents_meanings: self.indents,
            shows_labels: self.report_labels,
            shows_roots: self.rooted_derivations,
            shows_probabilities: self.show_probability,
            type_names: match self.udx.as_deref() {
                None => TypeNames::None,
                Some("all") => TypeNames::All,
                Some(_) => TypeNames::OfEntries,
            },
            shows_realisation_trees: self.show_realization_trees,
            shows_realisation_meanings: self.show_realization_mrses,
            keeps_other_meanings: self.disable_subsumption_test,
            tsdb_notes: self.tsdb_notes,
            tsdb_output: self.tsdb_stdout,
        }
    }

    fn answer_all(&self, mut answerer: Answerer) -> Result<Status> {
        let lines = match &self.file {
            Some(path) => Lines::open(path, None)?,
            None => Lines::new("standard input", console::input(), None),
        };
        let (mut output, start) = (console::output(), clock::now());
        if self.tsdb_notes {
            output.write_all(answerer.run_note().as_bytes())?;
        }
        let (mut parsed, mut sentences) = (0, 0);
        let mut lines = lines.with_blank_lines().map(|line| line.map(|line| line.text));
        while let Some(text) =
            if self.generates { next_meaning(&mut lines)? } else { lines.next().transpose()? }
        {
            let answer = if self.generates { answerer.realise(&text)? } else { answerer.answer(&text) };
            (parsed, sentences) = (parsed + usize::from(answer.readings > 0), sentences + 1);
            console::show(&answer.notes);
            // A caller waits for each answer before it sends the next sentence.
            output.write_all(answer.output.as_bytes()).and_then(|()| output.flush())?;
        }
        let seconds = clock::since(start).as_secs_f64();
        let done = if self.generates { "generated" } else { "parsed" };
        console::say(&format!("NOTE: {done} {parsed} / {sentences} sentences, time {seconds:.5}s"));
        if parsed == 0 && sentences > 0 && !self.only_tokens {
            Err(Error::Halt(NOTHING_PARSED))
        } else {
            Ok(Status::Yes)
        }
    }
}

/// The next MRS. It goes on over several lines while a bracket is open, and an empty line always ends it.
fn next_meaning<E>(lines: &mut impl Iterator<Item = Result<String, E>>) -> Result<Option<String>, E> {
    /// No meaning that can be realised is so long, and each line makes the whole be read again.
    const LONGEST: usize = 1 << 16;
    let mut text = String::new();
    while text.is_empty() || text.len() < LONGEST && is_unfinished(&text) {
        match lines.next().transpose()? {
            Some(line) if !line.trim().is_empty() => text.extend([line.as_str(), " "]),
            Some(_) if text.is_empty() => {}
            _ => break,
        }
    }
    Ok(Some(text).filter(|text| !text.is_empty()))
}
