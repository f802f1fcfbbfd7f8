//! Answers an MRS with its sentences, as `ace -e` does.
//!
//! In the plain format each sentence is a line, and an empty line ends the answer. As in ACE, a word without meaning
//! takes part only if a trigger rule calls for it, and a sentence is given once for each of its derivations.

use std::fmt::Write;

use cil_parsing::{Budget, Exceeded};
use cil_syntax::{Diagnostic, Source, printable};

use super::{Answer, Answerer, Style, Timer};
use crate::generate::{Generator, Search, Sentence};
use crate::mrs::Given;
use crate::show::{Derivation, labelled_tree};
use crate::types::quoted;

/// Whether a text has opened more brackets than it has closed, so that its MRS goes on in the next line.
pub fn is_unfinished(text: &str) -> bool {
    let (mut depth, mut is_quoted, mut letters) = (0isize, false, text.chars());
    while let Some(letter) = letters.next() {
        match letter {
            '\\' => _ = letters.next(),
            '"' => is_quoted = !is_quoted,
            '[' | '{' if !is_quoted => depth += 1,
            ']' | '}' if !is_quoted => depth -= 1,
            _ => {}
        }
    }
    depth > 0 && !is_quoted
}

impl Answerer {
    /// Fails if the grammar has no MRS.
    pub fn realise(&mut self, meaning: &str) -> Result<Answer, Diagnostic> {
        let (style, timer, mut budget) = (&self.style, Timer::start(&self.style), Budget::new(&self.limits));
        let generator = match &mut self.generator {
            Some(generator) => generator,
            none => none.insert(Generator::new(self.grammar.clone())?),
        };
        generator.forget();
        let (mut results, mut notes) = (Vec::new(), String::new());
        let faults = match Given::read(Source::new("the MRS", meaning)) {
            Ok(given) => generate(generator, &given, style, &mut results, &mut budget)
                .unwrap_or_else(|limit| vec![Diagnostic::error(limit.to_string())]),
            Err(error) => {
                let column =
                    error.location().map(|at| format!(", at column {}", at.column)).unwrap_or_default();
                vec![Diagnostic::error(format!("the MRS cannot be read{column}: {}", error.message))]
            }
        };
        faults
            .iter()
            .chain(&generator.notes())
            .for_each(|note| notes.extend(["NOTE: ", &printable(&note.message), "\n"]));
        let (hosts, edges, actives) =
            (generator.chart.host_count(), generator.chart.forest.len(), generator.chart.active_count());
        _ = writeln!(
            notes,
            "NOTE: {hosts} passive, {actives} active edges in final generation chart; built {edges} passives total. [{} results]",
            results.len()
        );
        let (costs, work) = (timer.costs(&budget), generator.workspace.statistics);
        let output = if style.tsdb_output {
            format!(
                "(:results . ({})) (:readings . {}) (:pedges . {hosts}) (:aedges . {actives}) (:copies . {}) (:unifications . {}) {}{}\n\n",
                results.concat(),
                results.len(),
                work.copies,
                work.unifications,
                costs.unwrap_or_default(),
                faults
                    .first()
                    .map(|fault| format!(" (:error . {})", quoted(&fault.message)))
                    .unwrap_or_default(),
            )
        } else {
            results.concat()
                + &costs.map(|costs| format!("NOTE: tsdb parse: {costs}\n")).unwrap_or_default()
                + "\n"
        };
        Ok(Answer { output, notes, readings: results.len() })
    }
}

/// Adds the text of each sentence to `results`, and gives what is wrong with the meaning.
fn generate(
    generator: &mut Generator,
    given: &Given,
    style: &Style,
    results: &mut Vec<String>,
    budget: &mut Budget,
) -> Result<Vec<Diagnostic>, Exceeded> {
    generator.begin(given, Search::default(), budget)?;
    while style.most_readings.is_none_or(|most| results.len() < most)
        && let Some(sentence) = generator.next_where(given, style.keeps_other_meanings, budget)?
    {
        let text = if style.hides_readings {
            String::new()
        } else {
            result(generator, results.len(), &sentence, style, budget)?
        };
        budget.allocate(2 * text.len())?;
        results.push(text);
    }
    generator.faults(given, budget)
}

fn result(
    generator: &mut Generator,
    number: usize,
    sentence: &Sentence,
    style: &Style,
    budget: &mut Budget,
) -> Result<String, Exceeded> {
    let (grammar, mut surface) = (&*generator.workspace.grammar.clone(), sentence.words.join(" "));
    // A grammar with post-generation rules sees to its capitals itself.
    if let Some(first) = surface.chars().next().filter(|_| grammar.post_generation.rules.is_empty()) {
        let capital: String = first.to_uppercase().collect();
        if capital.to_lowercase().chars().eq([first]) {
            surface.replace_range(..first.len_utf8(), &capital);
        }
    }
    let (mut derivation, mut meaning, mut tree) = (String::new(), String::new(), None);
    if style.tsdb_output || style.shows_realisation_trees {
        let (analyses, found) = generator.derivation(sentence);
        Derivation { grammar, analyses: &analyses, found }.write(
            &mut derivation,
            style.shows_roots,
            style.type_names,
        );
        let labelled =
            |budget: &mut Budget| labelled_tree(&mut generator.workspace, &analyses, found, budget);
        tree = style.shows_labels.then(|| budget.briefly(labelled)).transpose()?;
    }
    if style.tsdb_output || style.shows_realisation_meanings {
        let sign = generator.analyses[sentence.found.analysis].node;
        generator.workspace.meaning(grammar, sign).write_simple(&mut meaning, true);
    }
    if !style.tsdb_output {
        let line = |name: &str, text: &str| {
            if text.is_empty() { String::new() } else { format!("{name} = {text}\n") }
        };
        return Ok(format!(
            "{surface}\n{}{}",
            line("DTREE", tree.as_ref().unwrap_or(&derivation)),
            line("MRS", &meaning)
        ));
    }
    Ok(format!(
        "((:result-id . {number}) (:surface . {}) (:derivation . {}) (:mrs . {}){} (:score . {:.6}))",
        quoted(&surface),
        quoted(&derivation),
        quoted(&meaning),
        tree.map(|tree| format!(" (:tree . {})", quoted(&tree))).unwrap_or_default(),
        sentence.score
    ))
}
