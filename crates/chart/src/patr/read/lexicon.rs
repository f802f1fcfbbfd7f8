//! Parses a lexicon file in SIL's standard format, where each field starts with a marker at the beginning of
//! a line.
//!
//! ```text
//! \w dogs
//! \c N
//! \f pl <animate> = +
//! ```

use cil_syntax::{Diagnostic, Source, Span};

use super::lexer::{Comments, Mode, TokenClass};
use super::{Parsed, Parser};
use crate::patr::report::Report;
use crate::patr::syntax::{Description, Entry};

const MARKERS: [&str; 4] = ["\\w", "\\c", "\\g", "\\f"];

pub struct Field<'a> {
    pub marker: &'a str,
    /// The marker's own span.
    pub span: Span,
    pub body: Span,
}

/// The fields of one record, each the last with its marker.
struct Record<'a> {
    form: Field<'a>,
    category: Option<Field<'a>>,
    gloss: Option<Field<'a>>,
    features: Option<Field<'a>>,
}

/// Hands each entry over as it is read, so that a large lexicon is never held twice.
pub fn entries<'a>(
    source: &'a Source,
    comments: Comments,
    report: &mut Report,
    mut each: impl FnMut(Entry<'a>, &mut Report),
) {
    let reader = Reader { source, comments };
    let mut fields = fields(source.text()).skip_while(|field| field.marker != "\\w").peekable();
    if fields.peek().is_none() {
        let error = Diagnostic::error("this lexicon has no entry").at(source, 0..0);
        report.add(error.with_help("an entry starts with `\\w` at the beginning of a line"));
    }
    // Such a character hides the marker after it, or spoils a word, and nothing shows it.
    for (at, hidden) in source.text().match_indices(['\x1b', '\u{feff}']) {
        let warning = Diagnostic::warning("this character is read as text").at(source, at..at + hidden.len());
        report.add(hidden.chars().filter_map(crate::pasted::advice).fold(warning, Diagnostic::with_help));
    }
    while let Some(form) = fields.next() {
        let mut record = Record { form, category: None, gloss: None, features: None };
        while let Some(field) = fields.next_if(|field| field.marker != "\\w") {
            reader.stray_marker(&field).into_iter().for_each(|warning| report.add(warning));
            let slot = match field.marker {
                "\\c" => &mut record.category,
                "\\g" => &mut record.gloss,
                "\\f" => &mut record.features,
                _ => continue,
            };
            if let Some(Field { marker, span, .. }) = slot.replace(field) {
                let message = format!("this `{marker}` field is ignored, because the entry has a later one");
                report.add(Diagnostic::warning(message).at(source, span));
            }
        }
        match reader.entry(record, report) {
            Ok(entry) => each(entry, report),
            Err(diagnostic) => report.add(diagnostic),
        }
    }
}

pub fn fields(text: &str) -> impl Iterator<Item = Field<'_>> {
    let later = text.match_indices("\n\\").map(|(at, _)| at + 1);
    let mut starts = text.starts_with('\\').then_some(0).into_iter().chain(later).peekable();
    std::iter::from_fn(move || {
        let start = starts.next()?;
        let end = starts.peek().copied().unwrap_or(text.len());
        let middle = text[start..end].find(char::is_whitespace).map_or(end, |length| start + length);
        Some(Field {
            marker: &text[start..middle],
            span: Span::new(start, middle),
            body: Span::new(middle, end),
        })
    })
}

struct Reader<'a> {
    source: &'a Source,
    comments: Comments,
}

impl<'a> Reader<'a> {
    /// A warning for a marker inside a field, where it is only text.
    fn stray_marker(&self, field: &Field) -> Option<Diagnostic> {
        self.source.slice(field.body).contains('\\').then_some(())?;
        let mut lexer = self.parser(field).lexer;
        let mut tokens =
            std::iter::repeat_with(|| lexer.take_spaced()).take_while(|token| token.kind != TokenClass::End);
        let stray = tokens.find(|token| MARKERS.contains(&token.text))?;
        let message =
            format!("this `{}` is no marker, because it is not at the beginning of a line", stray.text);
        Some(Diagnostic::warning(message).at(self.source, stray.span))
    }

    fn entry(&self, record: Record<'a>, report: &mut Report) -> Parsed<Entry<'a>> {
        let left_out = |message: &str, span| Diagnostic::warning(message).at(self.source, span);
        let mut form = self.parser(&record.form).lexer;
        let first = form.take_spaced();
        if first.kind == TokenClass::End {
            return Err(left_out("this entry is left out, because it has no word", record.form.span));
        }
        let words: Vec<&str> = self.words(&record.form).collect();
        let span = words[1..].iter().fold(first.span, |span, _| span.to(form.take_spaced().span));
        if let Some(marker) = words[1..].iter().find(|word| MARKERS.contains(word)) {
            let message = format!("the marker `{marker}` must stand at the beginning of a line");
            return Err(Diagnostic::error(message).at(self.source, span));
        }
        let mut categories = record.category.iter().flat_map(|field| self.words(field));
        let Some(category) = categories.next() else {
            return Err(left_out(
                "this entry is left out, because it has no category in a `\\c` field",
                span,
            ));
        };
        if let Some(other) = categories.next().filter(|word| !MARKERS.contains(word)) {
            let warning = left_out(&format!("`{other}` is ignored, because an entry has one category"), span);
            report.add(warning.with_help("write an entry for each category"));
        }
        let gloss = record.gloss.map(|field| match self.words(&field).collect::<Vec<_>>() {
            gloss if gloss.is_empty() => words.join(" "),
            gloss => gloss.join(" "),
        });
        let feature_text = record.features.as_ref().map_or("", |field| self.source.slice(field.body));
        let features = record.features.map_or(Ok(Vec::new()), |field| self.features(&field, report))?;
        Ok(Entry { span, words, category: Some(category), gloss, features, feature_text })
    }

    fn words(&self, field: &Field) -> impl Iterator<Item = &'a str> + use<'a> {
        let comments = self.comments;
        self.source.slice(field.body).lines().flat_map(move |line| comments.strip(line).split_whitespace())
    }

    fn features(&self, field: &Field, report: &mut Report) -> Parsed<Description<'a>> {
        let mut parser = self.parser(field);
        let mut parts = Vec::new();
        // AMPLE writes `=` between the names of the morphemes of a word.
        while parser.peek().kind != TokenClass::End {
            if !parser.eat("=") {
                parser.feature_or_slip(&mut parts)?;
            }
            parser.warnings.drain(..).for_each(|warning| report.add(warning));
        }
        Ok(parts)
    }

    fn parser(&self, field: &Field) -> Parser<'a> {
        Parser::new(self.source, field.body, self.comments, Mode::Field)
    }
}
