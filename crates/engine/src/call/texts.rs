//! Reading texts and characters from the arguments of a built-in, and giving texts back.
//!
//! Prolog has three forms for a text: an atom, a list of one-letter atoms, and a list of character codes.

use std::sync::Arc;

use cil_syntax::Syntax;
use cil_terms::{Cell, ListEnd, Store};

use super::Call;
use crate::decode::{char_of, char_of_code, not_a, text_of};
use crate::read::{Quotes, char_atom};
use crate::streams::MAX_TEXT;
use crate::write::{MayGoOn, TooLong};
use crate::{Error, Outcome, Result};

impl Call {
    /// Refuses a text of this many bytes if it is longer than any may be, or if memory would not hold it.
    #[inline]
    pub(crate) fn check_text(&mut self, bytes: usize) -> Result<()> {
        if bytes <= MAX_TEXT { self.check_room(bytes) } else { Err(Error::text_too_long()) }
    }

    /// The text that the writer makes, within the limits.
    pub(crate) fn written(
        &mut self,
        write: impl FnOnce(&mut Store, &Syntax, MayGoOn) -> std::result::Result<String, TooLong>,
    ) -> Result<String> {
        let (syntax, room, mut in_time, mut fits) = (self.syntax().clone(), self.room(), Ok(()), true);
        let text = write(&mut self.0.store, &syntax, &mut |length| {
            (in_time, fits) = (self.0.limits.check(), length <= room);
            in_time.is_ok() && fits
        });
        in_time?;
        text.map_err(|TooLong| if fits { Error::text_too_long() } else { self.out_of_memory() })
    }

    /// Unifies an argument with a text as an atom, characters or codes.
    pub(crate) fn unify_text(&mut self, at: usize, form: Quotes, text: &str) -> Outcome {
        let term = self.text_term(form, text)?;
        self.unify(at, term)
    }

    pub(crate) fn text_term(&mut self, form: Quotes, text: &str) -> Result<Cell> {
        self.check_text(text.len())?;
        if form != Quotes::Atom {
            self.reserve(2 * text.len())?;
        }
        Ok(form.term(&mut self.0.store, text))
    }

    pub(crate) fn atom_term(&mut self, name: &str) -> Cell {
        self.0.store.transient_atom(name).into()
    }

    pub(crate) fn char_term(&mut self, form: Quotes, c: char) -> Cell {
        if form == Quotes::Codes { Cell::int(c as i64) } else { char_atom(&mut self.0.store, c) }
    }

    pub(crate) fn character(&self, at: usize) -> Result<char> {
        char_of(&self.0.store, self.arg(at)).ok_or_else(|| not_a("character", self.arg(at)).in_argument(at))
    }

    pub(crate) fn code(&self, at: usize) -> Result<char> {
        self.whole_number(at)?;
        char_of_code(self.arg(at)).ok_or_else(|| Error::representation("character_code").in_argument(at))
    }

    /// The text of a list of characters or codes, or `None` if parts of it are unbound.
    pub(crate) fn spelling(&self, at: usize, form: Quotes) -> Result<Option<String>> {
        let (mut text, mut is_whole, mut misfit) = (String::new(), true, None);
        let end = self.0.store.each_item(self.arg(at), |item| {
            match if form == Quotes::Codes { char_of_code(item) } else { char_of(&self.0.store, item) } {
                Some(c) => text.push(c),
                None if item.is_var() => is_whole = false,
                None => misfit = misfit.or(Some(item)),
            }
        });
        let error = match (misfit, end) {
            (Some(_), _) if form == Quotes::Codes => Error::representation("character_code"),
            (Some(item), _) => Error::type_of("character", item),
            (None, ListEnd::Other(_)) => Error::type_of("list", self.arg(at)),
            (None, end) => return Ok((is_whole && end == ListEnd::Nil).then_some(text)),
        };
        Err(error.in_argument(at))
    }

    pub(crate) fn any_text(&self, at: usize) -> Result<Arc<str>> {
        text_of(&self.0.store, self.arg(at)).map_err(|error| error.in_argument(at))
    }
}
