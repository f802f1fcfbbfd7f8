//! Answers in ACE's formats, so that pydelphin, `[incr tsdb()]` profiles and scripts that were written for ACE work.
//!
//! An answer ends with two empty lines. In the plain format it is `SENT: …` and a line `MRS ;  derivation` for each
//! reading, or `SKIP: …`. In the tsdb format it is one line of `(:key . value)` pairs.

mod generation;

use std::fmt::Write;
use std::sync::Arc;
use std::time::{Duration, Instant};

use cil_host::clock;
use cil_parsing::{Budget, Exceeded, Limits};
use dashu_int::UBig;

pub use self::generation::is_unfinished;
use crate::generate::Generator;
use crate::grammar::Compiled;
use crate::parse::{Found, Parser, Token, node_scores, tags, usual_limit, vertices};
pub use crate::show::TypeNames;
use crate::show::{Derivation, labelled_tree};
use crate::types::{push_quoted, quoted};
use crate::words::{InputToken, read_yy, write_yy};

/// The release of ACE whose command line and output are followed. Callers choose their options by it.
pub const VERSION: &str = "0.9.30";

/// What to put in an answer.
#[derive(Clone, Debug, Default)]
pub struct Style {
    /// The most readings to give.
    pub most_readings: Option<usize>,
    /// The most tokens in a sentence.
    pub most_words: Option<usize>,
    /// Whether sentences come in the YY format, and whether the spelling rules that it names count.
    pub reads_yy: bool,
    pub reads_yy_rules: bool,
    pub only_tokens: bool,
    pub hides_readings: bool,
    pub hides_sentence: bool,
    pub hides_derivations: bool,
    pub indents_meanings: bool,
    pub shows_labels: bool,
    pub shows_roots: bool,
    pub shows_probabilities: bool,
    pub type_names: TypeNames,
    /// In generation: whether a sentence comes with its derivation and its MRS, and whether that may differ from the given.
    pub shows_realisation_trees: bool,
    pub shows_realisation_meanings: bool,
    pub keeps_other_meanings: bool,
    pub tsdb_notes: bool,
    pub tsdb_output: bool,
}

/// What is said of one sentence.
#[derive(Debug, Default)]
pub struct Answer {
    pub output: String,
    /// `NOTE:` lines, for the standard error.
    pub notes: String,
    pub readings: usize,
}

/// Answers one sentence after another.
pub struct Answerer {
    grammar: Arc<Compiled>,
    parser: Parser,
    generator: Option<Generator>,
    style: Style,
    limits: Limits,
}

/// Why a sentence was not parsed to the end.
enum Obstacle {
    Gap(usize, String),
    TooLong(usize),
    /// Only the best readings were built, of at most so many.
    TooMany(UBig),
    Limit(Exceeded),
}

impl From<Exceeded> for Obstacle {
    fn from(limit: Exceeded) -> Self {
        Obstacle::Limit(limit)
    }
}

/// When the work on an answer began, if its costs are asked for.
struct Timer(Option<(Instant, Duration)>);

impl Timer {
    fn start(style: &Style) -> Timer {
        Timer((style.tsdb_notes || style.tsdb_output).then(|| (clock::now(), clock::processor_time())))
    }

    /// The times and the memory, as tsdb's fields.
    fn costs(&self, budget: &Budget) -> Option<String> {
        let (real, processor) = self.0?;
        let (real, processor) =
            (clock::since(real).as_millis(), clock::processor_time().saturating_sub(processor).as_millis());
        Some(format!(
            "(:total . {processor}) (:treal . {real}) (:tcpu . {processor}) (:others . {})",
            budget.bytes()
        ))
    }
}

impl Answerer {
    pub fn new(grammar: Arc<Compiled>, style: Style, limits: Limits) -> Answerer {
        Answerer { parser: Parser::new(grammar.clone()), generator: None, grammar, style, limits }
    }

    /// The line that describes the grammar, which comes before the first answer if tsdb's notes are asked for.
    pub fn run_note(&self) -> String {
        let grammar = &self.grammar;
        let lexical = grammar.rules.iter().filter(|rule| rule.is_lexical()).count();
        format!(
            "NOTE: tsdb run: (:application . \"cil\") (:platform . \"cil {}\") (:grammar . {}) (:avms . {}) \
             (:lexicon . {}) (:lrules . {lexical}) (:rules . {})\n",
            env!("CARGO_PKG_VERSION"),
            quoted(&grammar.version.replace('\n', " ")),
            grammar.types.names.len(),
            grammar.lexicon.names.len(),
            grammar.rules.len() - lexical,
        )
    }

    pub fn answer(&mut self, sentence: &str) -> Answer {
        let timer = Timer::start(&self.style);
        let (mut budget, mut tokens, mut results) = (Budget::new(&self.limits), Vec::new(), Vec::new());
        let obstacle = self.parse(sentence, &mut tokens, &mut results, &mut budget).err();
        let mut answer = Answer { readings: results.len(), ..Answer::default() };
        let (edges, actives) = (self.parser.chart.forest.len(), self.parser.chart.active_count());
        let (note, error) = match obstacle {
            None => (
                format!(
                    "{} readings, added {edges} edges to chart\tRAM: {}k",
                    results.len(),
                    budget.bytes() >> 10
                ),
                None,
            ),
            Some(Obstacle::Gap(at, word)) => (
                format!("lexemes do not span position {at} `{word}'!"),
                Some("post-reduction lexical gap".to_owned()),
            ),
            Some(Obstacle::TooLong(most)) => {
                (format!("giving up, too many words ({}+)", most + 1), Some("too many words".to_owned()))
            }
            Some(Obstacle::TooMany(bound)) => {
                let cut = format!("only the best {} of at most {bound} readings", results.len());
                (format!("{cut}; -n gives more"), Some(cut))
            }
            Some(Obstacle::Limit(limit)) => (limit.to_string(), Some(limit.to_string())),
        };
        answer.notes = format!("NOTE: {}\n", cil_syntax::printable(&note));
        let costs = timer.costs(&budget);

        let (out, style) = (&mut answer.output, &self.style);
        if style.only_tokens {
            *out = tokens.iter().map(|token| token.form.as_str()).collect::<Vec<_>>().join(" ") + "\n";
            answer.notes.clear();
        } else if style.tsdb_output {
            let work = self.parser.workspace.statistics;
            out.push_str(&lattices(&self.grammar, &tokens, &self.parser.analyses.tokens));
            _ = write!(
                out,
                "(:copies . {}) (:unifications . {}) (:results . ({})) ",
                work.copies,
                work.unifications,
                results.concat()
            );
            _ = write!(out, "(:readings . {}) (:pedges . {edges}) (:aedges . {actives}) ", results.len());
            out.extend(costs.into_iter().chain(error.map(|error| format!(" (:error . {})", quoted(&error)))));
            out.push('\n');
        } else {
            if style.hides_readings && costs.is_none() {
                return answer;
            } else if results.is_empty() || !style.hides_sentence {
                out.extend([if results.is_empty() { "SKIP: " } else { "SENT: " }, sentence, "\n"]);
            }
            out.extend(results);
            out.extend(costs.map(|costs| format!("NOTE: tsdb parse: {costs}\n")));
        }
        out.push_str("\n\n");
        answer
    }

    /// Adds the text of each reading to `results`. Those that were found before a limit was reached stay there.
    fn parse(
        &mut self,
        sentence: &str,
        tokens: &mut Vec<InputToken>,
        results: &mut Vec<String>,
        budget: &mut Budget,
    ) -> Result<(), Obstacle> {
        self.parser.chart.clear();
        self.parser.analyses.tokens.clear();
        *tokens = if self.style.reads_yy {
            read_yy(sentence, self.style.reads_yy_rules).map_err(Exceeded::Goal)?
        } else {
            self.grammar.repp.tokenize(sentence, budget)?
        };
        if self.style.only_tokens {
            return Ok(());
        } else if let Some(most) = self.style.most_words.filter(|&most| tokens.len() > most) {
            return Err(Obstacle::TooLong(most));
        }
        self.parser.parse(tokens, budget)?;
        if let Some(token) = self.parser.gap() {
            return Err(Obstacle::Gap(token.vertices.start as usize, token.form.clone()));
        }
        let mut readings = Vec::new();
        let outcome = self.unpack(&mut readings, budget);
        // What was found in time is written, however long that takes.
        let budget = &mut Budget::new(&Limits { time: None, ..self.limits.clone() });
        let odds = self.odds(&readings, outcome.is_ok() && self.style.most_readings != Some(readings.len()));
        for ((number, &found), odds) in readings.iter().enumerate().zip(odds) {
            let result = self.result(number, found, odds, budget)?;
            budget.allocate(2 * result.len())?;
            results.push(result);
        }
        outcome
    }

    fn unpack(&mut self, readings: &mut Vec<Found>, budget: &mut Budget) -> Result<(), Obstacle> {
        let mut bound = None;
        let most = match self.style.most_readings {
            Some(most) => most,
            None => usual_limit(bound.insert(self.parser.most_readings(budget)?)),
        };
        while readings.len() < most {
            let Some(found) = self.parser.next_reading(budget)? else { return Ok(()) };
            readings.push(found);
        }
        match bound {
            Some(bound) if self.parser.next_reading(budget)?.is_some() => Err(Obstacle::TooMany(bound)),
            _ => Ok(()),
        }
    }

    /// The score and the probability of each reading. Unless they are all, the rest are judged by the forest.
    fn odds(&self, readings: &[Found], are_all: bool) -> Vec<(f64, f64)> {
        let Some(model) = &self.grammar.ranking else {
            return vec![(0.0, 1.0 / readings.len() as f64); readings.len()];
        };
        let score = |found: &Found| node_scores(model, &self.parser.analyses, found.analysis)[0];
        let scores: Vec<f64> = readings.iter().map(score).collect();
        let sum = |best: &f64| best + scores.iter().map(|score| (score - best).exp()).sum::<f64>().ln();
        let total = scores.first().filter(|_| are_all).map_or(self.parser.total_score(), sum);
        scores.iter().map(|&score| (score, (score - total).exp())).collect()
    }

    fn result(
        &mut self,
        number: usize,
        found: Found,
        (score, probability): (f64, f64),
        budget: &mut Budget,
    ) -> Result<String, Exceeded> {
        let (style, Parser { workspace, analyses, .. }) = (&self.style, &mut self.parser);
        if style.hides_readings {
            return Ok(String::new());
        }
        let (mut meaning, mut derivation) = (String::new(), String::new());
        workspace
            .meaning(&self.grammar, analyses[found.analysis].node)
            .write_simple(&mut meaning, !style.indents_meanings);
        let labelled = style
            .shows_labels
            .then(|| budget.briefly(|budget| labelled_tree(workspace, analyses, found, budget)));
        let labelled = labelled.transpose()?;
        if style.tsdb_output || !style.hides_derivations {
            Derivation { grammar: &self.grammar, analyses, found }.write(
                &mut derivation,
                style.shows_roots,
                style.type_names,
            );
        }
        if !style.tsdb_output {
            let chance = style.shows_probabilities.then(|| format!("probability = {probability:.6}\n"));
            let tree = labelled.as_ref().unwrap_or(&derivation);
            let tree = if style.hides_derivations { ["", ""] } else { [" ;  ", tree] };
            return Ok([chance.as_deref().unwrap_or(""), &meaning, tree[0], tree[1], "\n"].concat());
        }
        let mut out = format!("((:result-id . {number})");
        for (key, text) in
            [("derivation", Some(derivation)), ("mrs", Some(meaning.replace('\n', " "))), ("tree", labelled)]
        {
            if let Some(text) = text {
                out.extend([" (:", key, " . "]);
                push_quoted(&mut out, &text);
                out.push(')');
            }
        }
        Ok(out + &format!(" (:flags ((:ascore . {score:.6}) (:probability . {probability:.6}))))"))
    }
}

/// The tokens of a sentence before and after token mapping, as tsdb's fields.
fn lattices(grammar: &Compiled, input: &[InputToken], mapped: &[Token]) -> String {
    let (mut before, mut after) = (String::new(), String::new());
    for ((token, tags), at) in input.iter().zip(tags(grammar, input)).zip(0..) {
        write_yy(
            &mut before,
            (at + 1, &vertices(token, at)),
            (&token.form, &token.characters),
            tags.into_iter(),
        );
    }
    for Token { id, vertices, form, characters, .. } in mapped {
        write_yy(&mut after, (*id, vertices), (form, characters), std::iter::empty());
    }
    let [before, after] =
        [&before, if grammar.lexical.tokens.is_some() { &after } else { &before }].map(|yy| quoted(yy));
    let count = if grammar.lexical.tokens.is_some() { mapped.len() } else { input.len() };
    format!("(:ninputs . {}) (:p-input . {before}) (:ntokens . {count}) (:p-tokens . {after}) ", input.len())
}
