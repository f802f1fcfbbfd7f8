//! Lays a clause out over several lines, as `portray_clause/1` and `listing/1` show it.
//!
//! ```text
//! p(A) :-
//!     (   q(A)
//!     ->  r
//!     ;   s
//!     ).
//! ```

use cil_syntax::Syntax;
use cil_terms::{Atom, Cell, Store};

use super::{ARGUMENT, MayGoOn, NEGATED, TooLong, WriteOptions, Writer, repeated, variable_name};

const INDENT: usize = 4;

enum Piece {
    /// A body, at a column.
    Body(Cell, usize),
    /// The branches within one pair of parentheses, which stand at a column.
    Branches(Cell, usize),
    /// A line end, and text at a column of the next line.
    Line(usize, &'static str),
    Text(&'static str),
}

/// A clause with a goal on each line, its variables named by letters, and its full stop and line end.
pub fn clause_text(
    store: &mut Store,
    syntax: &Syntax,
    clause: Cell,
    may_go_on: MayGoOn,
) -> Result<String, TooLong> {
    let (repeated, mut letters) = (repeated(store, clause), (0..).map(variable_name));
    let name = |variable| {
        (variable, repeated.contains(&variable).then(|| letters.next()).flatten().unwrap_or("_".into()))
    };
    let names = store.variables(clause).into_iter().map(name).collect();
    let options = WriteOptions { spaced: true, names, ..WriteOptions::quoted() };
    let mut writer = Writer::new(store, syntax, clause, &options, may_go_on);
    let rule = [(Atom::NECK, " :-"), (Atom::RULE, " -->")]
        .into_iter()
        .find_map(|(name, neck)| Some((writer.split(clause, name)?, neck)));
    match (rule, writer.split(clause, Atom::NECK)) {
        (Some(([head, body], neck)), _) => {
            writer.write(head, 1199)?;
            if body != Atom::TRUE.into() || neck != " :-" {
                writer.text.push_str(neck);
                writer.lay_out(vec![Piece::Body(body, INDENT), Piece::Line(INDENT, "")])?;
            }
        }
        (None, Some([directive])) => {
            writer.text.push_str(":- ");
            writer.write(directive, 1199)?;
        }
        (None, None) => writer.write(clause, 1199)?,
    }
    writer.token(".\n");
    Ok(writer.text)
}

impl Writer<'_> {
    fn split<const N: usize>(&self, term: Cell, name: Atom) -> Option<[Cell; N]> {
        self.store.matches(term, name).filter(|_| !self.is_named(self.store.deref(term)))
    }

    /// The two sides of a disjunction or conditional, and the connective as it starts a line.
    fn branches(&self, term: Cell) -> Option<([Cell; 2], &'static str)> {
        let connectives = [(Atom::SEMICOLON, ";   "), (Atom::ARROW, "->  "), (Atom::SOFT_ARROW, "*-> ")];
        connectives.into_iter().find_map(|(name, text)| Some((self.split(term, name)?, text)))
    }

    fn lay_out(&mut self, mut pieces: Vec<Piece>) -> Result<(), TooLong> {
        while let Some(piece) = pieces.pop() {
            match piece {
                Piece::Text(text) => self.text.push_str(text),
                Piece::Line(column, text) => self.text.extend(["\n", &" ".repeat(column.min(200)), text]),
                Piece::Body(body, column) => self.body(body, column, &mut pieces)?,
                Piece::Branches(term, column) => {
                    let Some(([left, right], connective)) = self.branches(term) else { continue };
                    let is_or = |text: &str| text.starts_with(';');
                    let side = |term: Cell, is_last: bool| match self.branches(term) {
                        Some((_, inner)) if is_or(connective) && (is_last || !is_or(inner)) => {
                            Piece::Branches(term, column)
                        }
                        _ => Piece::Body(term, column + INDENT),
                    };
                    pieces.extend([side(right, true), Piece::Line(column, connective), side(left, false)]);
                }
            }
        }
        Ok(())
    }

    fn body(&mut self, body: Cell, column: usize, pieces: &mut Vec<Piece>) -> Result<(), TooLong> {
        let is_control = |term| self.split::<2>(term, Atom::COMMA).is_some() || self.branches(term).is_some();
        if let Some([first, rest]) = self.split(body, Atom::COMMA) {
            pieces.extend([
                Piece::Body(rest, column),
                Piece::Line(column, ""),
                Piece::Text(","),
                Piece::Body(first, column),
            ]);
        } else if self.branches(body).is_some() {
            pieces.extend([Piece::Line(column, ")"), Piece::Branches(body, column), Piece::Text("(   ")]);
        } else if let Some([goal]) = self.split(body, Atom::NOT_PROVABLE) {
            if is_control(goal) {
                pieces.extend([
                    Piece::Line(column + 3, ")"),
                    Piece::Body(goal, column + 5),
                    Piece::Text("\\+ ( "),
                ]);
            } else {
                pieces.extend([Piece::Body(goal, column + 3), Piece::Text("\\+ ")]);
            }
        } else {
            let is_negated = self.text.ends_with("\\+ ");
            self.write(body, if is_negated { NEGATED } else { ARGUMENT - 1 })?;
        }
        Ok(())
    }
}
