//! Parses one sentence, and puts the result in the form that was asked for.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use cil_host::clock::{self, Instant};

use super::output::Event;
use super::{Format, Parse};
use crate::cli::grammar::{labels_of, on_one_line};
use crate::cli::parallel::Outbox;
use crate::cli::quantities::counted;
use crate::cli::{Status, console};
use crate::{
    Detail, Diagnostic, Exceeded, Forest, Grammar, Limits, Line, Parser, Result, Svg, Term, Tree, escape,
};

const AT_A_TERMINAL: usize = 10;
const PICTURES: usize = 100;
/// Where only those are printed, a typed grammar counts its parses up to this number.
const COUNTED: usize = 1000;
/// A picture is held until the end, and is then copied into a document, and that into the output.
const COPIES_OF_A_PICTURE: usize = 3;

pub(super) struct Worker {
    options: Parse,
    grammar: Grammar,
    parser: Parser,
    /// What each sentence may cost, with the listing of its parses, and when the current one began.
    limits: Limits,
    began: Instant,
    /// The memory that the pictures of all workers will take.
    picture_bytes: Arc<AtomicUsize>,
    labels: Option<Vec<String>>,
    width: Option<usize>,
}

impl Worker {
    pub fn new(options: &Parse, grammar: &Grammar, limits: Limits, picture_bytes: Arc<AtomicUsize>) -> Self {
        let mut parser = grammar.parser();
        parser.set_limits(limits.clone());
        let labels = options.path.as_deref().map(labels_of);
        Self {
            options: options.clone(),
            grammar: grammar.clone(),
            parser,
            limits,
            began: clock::now(),
            picture_bytes,
            labels,
            width: console::width(),
        }
    }

    pub fn answer(&mut self, line: Result<Line>, out: &mut Outbox<Event>) {
        let line = match line {
            Ok(line) => line,
            Err(error) => return out.push(Event::Failed(error)),
        };
        if let Some(note) = &line.note {
            remark(out, note);
        }
        self.began = clock::now();
        let is_cut = !self.options.count && self.usual_limit().is_some();
        let limit = self.options.limit.or(is_cut.then_some(COUNTED));
        let parse = |parser: &mut Parser, words: &[&str]| match limit {
            Some(limit) => parser.parse_best(words, limit),
            None => parser.parse(words),
        };
        let status = match self.options.reading.with_words(&mut self.parser, &line.text, parse).flatten() {
            Ok(forest) => self.parses(&line, &forest, out),
            Err(exceeded) => self.over_limit(&line, &exceeded, out),
        };
        out.push(Event::Done(status, line.text.len()));
    }

    fn over_limit(&self, line: &Line, exceeded: &Exceeded, out: &mut Outbox<Event>) -> Status {
        let sentence = on_one_line(&line.text);
        match self.options.format {
            Format::Json => {
                let error = escape::json(&exceeded.to_string());
                out.push(Event::Text(format!("{},\"error\":{error}}}\n", json_head(line, "null"))));
            }
            format if format.is_picture() => out.push(Event::Remark(format!("?: {sentence}"))),
            _ => out.push(Event::Text(format!("?: {sentence}\n"))),
        }
        remark_on_limit(line, exceeded, out);
        Status::Error
    }

    fn parses(&mut self, line: &Line, forest: &Forest, out: &mut Outbox<Event>) -> Status {
        let Parse { format, count: counts_only, .. } = self.options;
        let why = if forest.is_empty() { self.why(line) } else { None };
        let (count, is_drawn) =
            (forest.count(), matches!(format, Format::Tree | Format::Avm) && self.labels.is_none());
        let heading = || format!("{}: {}", size(forest), on_one_line(&line.text));
        match (format, forest.upper_bound()) {
            (Format::Json, None) => out.push(Event::Text(json_head(line, count))),
            (Format::Json, Some(bound)) => {
                out.push(Event::Text(format!("{},\"at_most\":{bound}", json_head(line, "null"))));
            }
            (_, Some(_)) if counts_only => out.push(Event::Text(heading() + "\n")),
            _ if counts_only => out.push(Event::Text(format!("{count}: {}\n", on_one_line(&line.text)))),
            _ if is_drawn => out.push(Event::Text(heading() + "\n")),
            _ if forest.is_empty() => out.push(Event::Remark(heading())),
            _ => {}
        }
        let status =
            if counts_only { Status::from(!forest.is_empty()) } else { self.trees(line, forest, out) };
        match why {
            _ if format == Format::Json => {
                let why = why.map(|why| format!(",\"why\":{}", escape::json(&why)));
                out.push(Event::Text(why.unwrap_or_default() + "}\n"));
            }
            Some(why) if self.options.why && is_drawn && !counts_only => out.push(Event::Text(why + "\n")),
            Some(why) => out.push(Event::Remark(why)),
            None => {}
        }
        status
    }

    /// The explanation, if it was asked for or if a person is likely to want it.
    fn why(&mut self, line: &Line) -> Option<String> {
        let (options, is_argument) = (&self.options, line.number == 0);
        let is_typed = if is_argument { options.sentences.len() == 1 } else { console::input_is_terminal() };
        let is_watched =
            is_typed && console::messages_go_to_terminal() && options.file.as_ref().is_none_or(|f| f == "-");
        if !(options.why || is_watched || is_argument) {
            return None;
        }
        let why = options.reading.with_words(&mut self.parser, &line.text, |parser, words| {
            let has_unknown = || words.iter().any(|word| !self.grammar.knows(word));
            (options.why || is_watched || has_unknown()).then(|| match parser.why(words) {
                Ok(explanation) => explanation.to_string(),
                Err(exceeded) => format!("no explanation was found: {exceeded}"),
            })
        });
        why.ok().flatten()
    }

    /// How many parses are printed without `--limit`, unless all are.
    fn usual_limit(&self) -> Option<usize> {
        if self.options.format.is_picture() { Some(PICTURES) } else { self.width.map(|_| AT_A_TERMINAL) }
    }

    fn trees(&self, line: &Line, forest: &Forest, out: &mut Outbox<Event>) -> Status {
        let format = self.options.format;
        let limit = self.options.limit.or(self.usual_limit()).unwrap_or(usize::MAX);
        let is_alone = self.options.file.is_none()
            && self.options.sentences.len() == 1
            && (limit == 1 || forest.count().is_one());
        let mut status = Status::from(!forest.is_empty());
        let punctuate = |out: &mut Outbox<Event>, text: &str| {
            if format == Format::Json {
                out.push(Event::Text(text.to_owned()));
            }
        };
        punctuate(out, ",\"parses\":[");
        let time_left = self.limits.time.map(|time| time.saturating_sub(clock::since(self.began)));
        let forest = if format.form().is_some() { &forest.without_trees() } else { forest };
        let mut parses =
            forest.parses(&Limits { time: time_left, ..self.limits.clone() }).take(limit).enumerate();
        let stop = loop {
            let Some((index, parse)) = parses.next().filter(|_| out.is_open()) else { break None };
            let event = match parse.and_then(|parse| self.event(parse)) {
                Ok(event) => event,
                Err(Exceeded::Time(_)) => break self.limits.time.map(Exceeded::Time),
                Err(exceeded) => break Some(exceeded),
            };
            punctuate(out, if index > 0 { "," } else { "" });
            if matches!(format, Format::Svg | Format::DmrsSvg) && !is_alone {
                let caption = format!("{} ({} of {})", on_one_line(&line.text), index + 1, number(forest));
                out.push(Event::Svg(Svg::caption(&caption)));
            }
            match event {
                Ok(event) => out.push(event),
                Err(absent) => {
                    punctuate(out, "null");
                    if status == Status::Yes {
                        remark(out, &absent);
                    }
                    status = Status::No;
                }
            }
        };
        punctuate(out, "]");
        if let Some(exceeded) = stop {
            punctuate(out, &format!(",\"error\":{}", escape::json(&exceeded.to_string())));
            remark_on_limit(line, &exceeded, out);
            return Status::Error;
        }
        let shown = forest.count().clone().min(limit.into());
        if self.options.limit.is_none() && shown < *forest.upper_bound().unwrap_or(forest.count()) {
            let note = Diagnostic::note(format!("these are the first {shown} of {}", size(forest)));
            remark(out, &note.with_help("--limit N prints more, and --limit all prints all"));
        }
        status
    }

    /// What is printed of a parse, or a warning that it has no value at the path. Pictures count as memory.
    fn event(&self, mut parse: crate::Parse) -> Result<Result<Event, Diagnostic>, Exceeded> {
        let (format, tree) = (self.options.format, std::mem::take(&mut parse.tree));
        let mut event = match (format.form(), &self.labels) {
            (Some(form), _) if format.is_picture() => {
                Ok(Event::Svg(parse.picture(form, &self.limits)?.unwrap_or_default()))
            }
            (Some(form), _) => Ok(Event::Text(parse.written(form, &self.limits)?.unwrap_or_default() + "\n")),
            (None, None) => Ok(self.tree(&tree)),
            (None, Some(labels)) => {
                let implied =
                    parse.value(&labels.iter().map(String::as_str).collect::<Vec<_>>(), &self.limits)?;
                let value = implied
                    .map_or_else(|| value_at(tree, labels), |(graph, value)| Ok(Term::new(graph, value)));
                value.map(|value| self.value(&value))
            }
        };
        if let Ok(Event::Text(text)) = &mut event
            && self.options.why
            && matches!(format, Format::Tree | Format::Avm)
        {
            text.extend(parse.written("outline", &self.limits)?.map(|outline| format!("\n{outline}\n")));
        }
        let bytes = match &event {
            Ok(Event::Latex(figure)) => COPIES_OF_A_PICTURE * figure.len(),
            Ok(Event::Svg(picture)) => COPIES_OF_A_PICTURE * picture.to_string().len(),
            _ => return Ok(event),
        };
        let with_this = |held: usize| held.checked_add(bytes).filter(|&all| all <= self.limits.memory);
        let kept = self.picture_bytes.fetch_update(Ordering::Relaxed, Ordering::Relaxed, with_this);
        kept.map(|_| event).map_err(|_| Exceeded::Pictures(self.limits.memory))
    }

    fn tree(&self, tree: &Tree) -> Event {
        let detail = if self.options.no_features { Detail::Categories } else { Detail::Features };
        let probability =
            tree.probability.map(|p| format!("probability {}\n", significant(p))).unwrap_or_default();
        match self.options.format {
            Format::Tree => {
                Event::Text(format!("\n{}\n{probability}", tree.text(self.width.unwrap_or(1000))))
            }
            Format::Avm => Event::Text(format!("\n{}\n{probability}", tree.outline(Detail::Features))),
            Format::Json => Event::Text(tree.json()),
            Format::Latex => Event::Latex(tree.latex(detail)),
            Format::Svg => Event::Svg(tree.svg(detail)),
            _ => Event::Text(tree.brackets() + "\n"),
        }
    }

    fn value(&self, value: &Term) -> Event {
        match self.options.format {
            Format::Avm => Event::Text(value.matrix() + "\n"),
            Format::Json => Event::Text(value.json()),
            Format::Latex => Event::Latex(value.latex()),
            Format::Svg => Event::Svg(value.svg()),
            _ => Event::Text(format!("{value}\n")),
        }
    }
}

fn remark_on_limit(line: &Line, exceeded: &Exceeded, out: &mut Outbox<Event>) {
    let place = if line.number == 0 { String::new() } else { format!("line {}: ", line.number) };
    remark(out, &console::over_limit(&place, exceeded));
}

fn remark(out: &mut Outbox<Event>, diagnostic: &Diagnostic) {
    out.push(Event::Remark(console::render(diagnostic)));
}

/// The start of a sentence's JSON object.
/// The number of a sentence's parses, or a bound on it.
fn number(forest: &Forest) -> String {
    forest.upper_bound().map_or_else(|| forest.count().to_string(), |bound| format!("at most {bound}"))
}

fn size(forest: &Forest) -> String {
    counted(number(forest), "parse")
}

fn json_head(line: &Line, count: impl std::fmt::Display) -> String {
    format!("{{\"sentence\":{},\"count\":{count}", escape::json(line.text.trim()))
}

/// A number to six significant digits.
fn significant(number: f64) -> String {
    format!("{:?}", format!("{number:.5e}").parse().unwrap_or(number))
}

/// The value that `labels` lead to from the root, or a warning that says what is there instead.
fn value_at(tree: Tree, labels: &[String]) -> Result<Term, Diagnostic> {
    let features = tree.nodes.first().and_then(|root| root.features);
    let mut value =
        Term::new(tree.graph, features.ok_or_else(|| Diagnostic::warning("the parse has no features"))?);
    for label in labels {
        value = value.get(label).ok_or_else(|| {
            let warning = Diagnostic::warning(format!("the parse has no value at {}", labels.join(".")));
            let known: Vec<String> = value.fields().iter().map(|(label, _)| label.to_string()).collect();
            if known.is_empty() {
                return warning;
            }
            warning.with_help(format!("in place of {label}, it has {}", known.join(", ")))
        })?;
    }
    Ok(value)
}
