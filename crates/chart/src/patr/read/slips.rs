//! Passes over the text among the features of a template or an entry that cannot be read.
//!
//! PC-PATR only warns of such text, so real files have it: a note such as `\f pl (rare)`, or one bracket too many.
//! Just the item that is at fault is left out, and the features around it count.

use cil_syntax::{Diagnostic, Severity};

use super::lexer::{Mode, TokenClass};
use super::{Parsed, Parser};
use crate::patr::syntax::Description;

impl<'a> Parser<'a> {
    /// Reads one item as [`feature`](Self::feature) does. If it is not well formed, it is skipped with a warning.
    pub(super) fn feature_or_slip(&mut self, parts: &mut Description<'a>) -> Parsed<()> {
        let (start, first, known) = (self.lexer, self.peek(), parts.len());
        let outcome = if self.at_stray_word() { Err(self.stray_word()) } else { self.feature(parts) };
        match outcome {
            Err(error) if !self.is_past_limit => {
                parts.truncate(known);
                self.lexer = start;
                self.skip_item();
                let mut warning = Diagnostic { severity: Severity::Warning, ..error };
                warning.labels.truncate(1);
                self.warnings.push(warning.with_label(
                    self.source,
                    self.since(first.span),
                    "this is ignored",
                ));
                Ok(())
            }
            outcome => outcome,
        }
    }

    /// Whether a word comes next that only starts like the name of a template, as the `pl)` of `(not pl)` does.
    fn at_stray_word(&self) -> bool {
        let word = self.peek();
        self.lexer.mode == Mode::Field
            && word.kind == TokenClass::Word
            && self.source.text()[word.span.end as usize..].starts_with(['(', ')', ':', ']', '}', '>'])
    }

    fn stray_word(&mut self) -> Diagnostic {
        let word = self.lexer.take_spaced();
        self.error(
            format!("expected a path, a matrix or the name of a template, found `{}`", word.text),
            word.span,
        )
    }

    /// Skips an equation up to the next one, brackets up to their end, and anything else up to the next space.
    fn skip_item(&mut self) {
        let mut last = self.peek();
        if self.lexer.mode == Mode::Field && !["<", "[", "{"].iter().any(|mark| last.is(mark)) {
            self.lexer.take_spaced();
            return;
        }
        let (is_equation, mut depth) = (last.is("<"), 0);
        loop {
            last = self.lexer.take();
            depth += i32::from(last.is("[") || last.is("{")) - i32::from(last.is("]") || last.is("}"));
            let next = self.peek();
            let ends_item = depth <= 0 && (!is_equation || next.is("<") && !last.is("="));
            let ends_statement = self.lexer.mode != Mode::Field && self.at_statement_end();
            if ends_item || ends_statement || next.kind == TokenClass::End {
                return;
            }
        }
    }
}
