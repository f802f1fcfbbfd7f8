//! What reading a grammar had to say, in the form that an image stores: its warnings, and the encodings that were
//! guessed. Warnings are shown on every load, so the texts that they quote are stored with them.

use cil_syntax::{Diagnostic, Encoding, Label, Severity, Source, Span};
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize)]
pub struct Warnings {
    /// The name and the text of each file that a label points into.
    quoted: Vec<(String, String)>,
    warnings: Vec<Warning>,
}

#[derive(Serialize, Deserialize)]
struct Warning {
    is_note: bool,
    message: String,
    /// The position of a file among those quoted, where the span starts and ends, and the label's text.
    labels: Vec<(usize, u32, u32, String)>,
    help: Vec<String>,
}

impl Warnings {
    pub fn new(diagnostics: &[Diagnostic]) -> Self {
        let mut quoted: Vec<Source> = Vec::new();
        let mut label = |Label { source, span, text }: &Label| {
            let file = quoted.iter().position(|known| known == source).unwrap_or_else(|| {
                quoted.push(source.clone());
                quoted.len() - 1
            });
            (file, span.start, span.end, text.clone())
        };
        let warning = |diagnostic: &Diagnostic| Warning {
            is_note: diagnostic.severity == Severity::Note,
            message: diagnostic.message.clone(),
            labels: diagnostic.labels.iter().map(&mut label).collect(),
            help: diagnostic.help.clone(),
        };
        let warnings = diagnostics.iter().map(warning).collect();
        Self {
            quoted: quoted.iter().map(|file| (file.name().into(), file.text().into())).collect(),
            warnings,
        }
    }

    pub fn into_diagnostics(self) -> Vec<Diagnostic> {
        let quoted: Vec<Source> =
            self.quoted.into_iter().map(|(name, text)| Source::new(name, text)).collect();
        let label = |(file, start, end, text): (usize, _, _, _)| {
            Some(Label { source: quoted.get(file)?.clone(), span: Span { start, end }, text })
        };
        let diagnostic = |Warning { is_note, message, labels, help }| Diagnostic {
            severity: if is_note { Severity::Note } else { Severity::Warning },
            message,
            labels: labels.into_iter().filter_map(label).collect(),
            help,
        };
        self.warnings.into_iter().map(diagnostic).collect()
    }
}

/// For each source, the name of its encoding if that had to be guessed.
#[derive(Default, Serialize, Deserialize)]
pub struct Guesses(Vec<Option<String>>);

impl Guesses {
    pub fn new(sources: &[Source]) -> Self {
        Self(sources.iter().map(|source| source.guessed_encoding().map(str::to_owned)).collect())
    }

    /// The source with this number, as it was when it was read.
    pub fn source(&self, number: usize, name: &str, text: &str) -> Source {
        let encoding = self.0.get(number).and_then(|guess| guess.as_ref()?.parse().ok());
        Source::with_guess(name.to_owned(), text.to_owned(), encoding.map(Encoding::name))
    }
}
