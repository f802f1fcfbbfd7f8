//! Parses descriptions of features: equations such as `<agr num> = sg`, matrices such as `[agr: [num: sg]]`,
//! disjunctions such as `{sg pl}`, and names of templates.
//!
//! A matrix is read as one equation for each of its leaves, so later steps meet only equations.

use cil_syntax::Span;
use rustc_hash::FxHashMap;

use super::lexer::{Mode, TokenClass};
use super::{Parsed, Parser};
use crate::patr::syntax::{Description, Part, PartKind, Path, Value};

const LONGEST_PATH: usize = 1000;

/// Where in a structure a value is being read.
#[derive(Clone, Default)]
struct Position<'a> {
    path: Path<'a>,
    /// How much of the path leads to the outermost matrix, where paths inside it start.
    top: usize,
    /// Where each tag such as `$1` first stood.
    tags: FxHashMap<&'a str, Path<'a>>,
}

impl<'a> Parser<'a> {
    /// In a rule, PC-PATR takes any mark before the `>` for a feature. Real rules have such slips.
    pub(super) fn path(&mut self) -> Parsed<Path<'a>> {
        let open = self.peek().span;
        self.expect("<")?;
        let (mut path, mut first_mark) = (Vec::new(), None);
        loop {
            let mut ahead = self.lexer;
            let token = ahead.take_label();
            if token.is(">") {
                self.lexer = ahead;
                break;
            }
            let is_rule = self.lexer.mode == Mode::Rule;
            let is_label = token.kind == TokenClass::Word || is_rule && token.is(":");
            if !is_label && first_mark.is_none() {
                first_mark = Some(self.lexer);
            }
            if let Some(mark) = first_mark.filter(|_| !is_rule || self.at_statement_end()) {
                self.lexer = mark;
                return Err(self.expected("a feature or `>`").with_label(
                    self.source,
                    open,
                    "this is not closed",
                ));
            } else if path.len() == LONGEST_PATH {
                self.is_past_limit = true;
                return Err(self.error(format!("a path has more than {LONGEST_PATH} features"), open));
            }
            self.lexer = ahead;
            path.push(token.text);
        }
        if let Some(mark) = first_mark.map(|mut lexer| lexer.take_label()) {
            let message =
                format!("`{}` counts as a feature, because this path runs on to the next `>`", mark.text);
            self.warn(message, self.since(open), Some("a `>` may be missing"));
        }
        if path.is_empty() { Err(self.error("this path is empty", self.since(open))) } else { Ok(path) }
    }

    /// One item of a template or an entry: an equation, a matrix, a disjunction or a name.
    pub(super) fn feature(&mut self, parts: &mut Description<'a>) -> Parsed<()> {
        let first = self.peek();
        if first.is("<") {
            let path = self.path()?;
            self.expect("=")?;
            self.right_side(first.span, path, parts)
        } else if first.is("[") || first.is("{") {
            self.value(&mut Position::default(), parts)
        } else {
            let name = self.name("a path, a matrix or the name of a template")?;
            parts.push(Part { span: name.span, kind: PartKind::Named(Vec::new(), name.text) });
            Ok(())
        }
    }

    /// What follows the `=` of an equation that began at `start`.
    pub(super) fn right_side(
        &mut self,
        start: Span,
        path: Path<'a>,
        parts: &mut Description<'a>,
    ) -> Parsed<()> {
        let next = self.peek();
        let value = if next.is("[") || next.is("{") {
            return self.value(&mut Position { top: path.len(), path, ..Position::default() }, parts);
        } else if next.is("<") {
            Value::Path(self.path()?)
        } else if self.lexer.mode == Mode::Field && next.kind != TokenClass::End {
            atom(self.lexer.take_spaced().text)
        } else if self.at_mark_as_value() {
            self.warn(format!("`{}` is taken for an atom here", next.text), next.span, None);
            Value::Atom(self.lexer.take().text)
        } else {
            atom(self.name("a value")?.text)
        };
        parts.push(Part { span: self.since(start), kind: PartKind::Equation(path, value) });
        Ok(())
    }

    /// Whether a mark stands alone where a value should, as in `<A f> = =`.
    fn at_mark_as_value(&mut self) -> bool {
        let before = self.lexer;
        let mark = self.lexer.take();
        let is_alone =
            self.at_statement_end() || ["<", "{", "/", "}"].iter().any(|next| self.peek().is(next));
        self.lexer = before;
        mark.kind == TokenClass::Mark && !mark.is("}") && !mark.is(".") && is_alone
    }

    /// A matrix or a disjunction that stands alone.
    pub(super) fn lone_matrix(&mut self) -> Parsed<Description<'a>> {
        let mut parts = Vec::new();
        self.value(&mut Position::default(), &mut parts)?;
        Ok(parts)
    }

    fn value(&mut self, position: &mut Position<'a>, parts: &mut Description<'a>) -> Parsed<()> {
        let first = self.peek();
        let kind = if first.is("[") {
            let before = parts.len();
            self.bracketed("]", |parser| parser.attributes(position, parts))?;
            if parts.len() > before {
                return Ok(());
            }
            PartKind::Equation(position.path.clone(), Value::Empty)
        } else if first.is("{") {
            PartKind::Choice(
                position.path.clone(),
                self.bracketed("}", |parser| parser.disjuncts(&position.path))?,
            )
        } else if first.is("<") {
            let other = [&position.path[..position.top], &self.path()?].concat();
            PartKind::Equation(position.path.clone(), Value::Path(other))
        } else {
            PartKind::Equation(position.path.clone(), atom(self.name("a value")?.text))
        };
        parts.push(Part { span: self.since(first.span), kind });
        Ok(())
    }

    fn disjuncts(&mut self, path: &Path<'a>) -> Parsed<Vec<Description<'a>>> {
        let mut disjuncts = Vec::new();
        loop {
            let next = self.peek();
            if next.text == "/" {
                let help = "separate the values with spaces, as in `{SG PL}`";
                self.warn(
                    "this `/` is ignored: it does not separate the values of a disjunction",
                    next.span,
                    Some(help),
                );
                self.lexer.take();
                continue;
            }
            if !(disjuncts.is_empty()
                || next.is("[")
                || (next.kind == TokenClass::Word && !self.starts_statement()))
            {
                return Ok(disjuncts);
            }
            let mut parts = Vec::new();
            self.value(
                &mut Position { path: path.clone(), top: path.len(), ..Position::default() },
                &mut parts,
            )?;
            disjuncts.push(parts);
        }
    }

    fn attributes(&mut self, position: &mut Position<'a>, parts: &mut Description<'a>) -> Parsed<()> {
        loop {
            let next = self.peek();
            if next.is("{") {
                self.value(position, parts)?;
            } else if self.at_label() {
                self.lexer.take();
                self.lexer.take();
                position.path.push(next.text);
                self.attribute_value(next.span, position, parts)?;
                position.path.pop();
            } else if next.kind == TokenClass::Word && !self.starts_statement() {
                self.lexer.take();
                parts.push(Part { span: next.span, kind: PartKind::Named(position.path.clone(), next.text) });
            } else {
                return Ok(());
            }
        }
    }

    /// What follows `label:`, which is a tag, a value, both or neither.
    fn attribute_value(
        &mut self,
        label: Span,
        position: &mut Position<'a>,
        parts: &mut Description<'a>,
    ) -> Parsed<()> {
        let next = self.peek();
        let mut value = Value::Empty;
        if is_tag(next.text) {
            self.lexer.take();
            value =
                Value::Path(position.tags.entry(next.text).or_insert_with(|| position.path.clone()).clone());
        }
        let has_value = !self.peek().is("]") && !self.at_label();
        if !has_value || is_tag(next.text) {
            parts.push(Part {
                span: self.since(label),
                kind: PartKind::Equation(position.path.clone(), value),
            });
        }
        if has_value { self.value(position, parts) } else { Ok(()) }
    }

    fn at_label(&self) -> bool {
        let mut ahead = self.lexer;
        ahead.take().kind == TokenClass::Word && ahead.take().is(":")
    }
}

fn is_tag(text: &str) -> bool {
    text.strip_prefix('$').is_some_and(|number| number.parse::<u32>().is_ok())
}

pub(super) fn atom(text: &str) -> Value<'_> {
    text.strip_prefix('!').filter(|rest| !rest.is_empty()).map_or(Value::Atom(text), Value::Default)
}
