//! The standard's built-ins that take atoms and numbers apart as text and put them together (ISO 8.16), such as
//! `atom_length/2` and `sub_atom/5`.

use std::sync::Arc;

use cil_syntax::parse_number;

use super::prelude::*;
use crate::arith::Number;
use crate::read::Quotes;

builtins!(
    /// `atom_length(+Atom, ?Length)`: the number of characters in an atom.
    #[iso(Predicate, "8.16.1")]
    fn atom_length(call: &mut Call) -> Outcome {
        let length = call.text(0)?.chars().count();
        call.optional(1, Call::size)?;
        call.unify_size(1, length)
    }

    /// `atom_concat(?Start, ?End, ?Whole)`: the whole atom is the start followed by the end.
    #[iso(Predicate, "8.16.2")]
    fn atom_concat(call: &mut Call) -> Outcome {
        let text = |at| {
            call.optional(at, Call::text)
                .map_err(|error| error.because("atomic_list_concat/2 joins numbers too"))
        };
        let (at, part) = match (text(0)?, text(1)?, text(2)?) {
            (Some(start), Some(end), _) => return call.unify_text(2, Quotes::Atom, &[start, end].concat()),
            (_, _, None) => return Err(Error::instantiation()),
            (Some(start), None, Some(whole)) => (1, whole.strip_prefix(&*start).map(str::to_owned)),
            (None, Some(end), Some(whole)) => (0, whole.strip_suffix(&*end).map(str::to_owned)),
            (None, None, Some(whole)) => {
                return call.each(boundaries(whole.clone()), move |call, cut| {
                    Ok(call.unify_atom(0, &whole[..cut])? && call.unify_atom(1, &whole[cut..])?)
                });
            }
        };
        part.map_or(Ok(false), |part| call.unify_atom(at, &part))
    }

    /// `sub_atom(+Atom, ?Before, ?Length, ?After, ?Part)`: a part of an atom, with the numbers of
    /// characters before, in and after it.
    #[iso(Predicate, "8.16.3")]
    fn sub_atom(call: &mut Call) -> Outcome {
        let (text, part) = (call.text(0)?, call.optional(4, Call::text)?);
        let size = |at| call.optional(at, Call::size);
        let (before, length, after) = (size(1)?, size(2)?, size(3)?);
        let total = if text.is_ascii() { text.len() } else { text.chars().count() };
        let length = part.as_ref().map(|part| part.chars().count()).or(length);
        let Some(spare) = [before, length, after].into_iter().flatten().try_fold(total, usize::checked_sub)
        else {
            return Ok(false);
        };
        let (first, count) = match (before, length.and(after)) {
            (Some(before), _) => (before, 1),
            (None, Some(_)) => (spare, 1),
            (None, None) => (0, spare + 1),
        };
        let starts = starts(text.clone(), part, (first, offset(&text, first, total)), count);
        let places = starts.flat_map(move |(before, start)| {
            let fixed = length.or(after.map(|after| total - before - after));
            (fixed.unwrap_or(0)..=fixed.unwrap_or(total - before)).map(move |length| (before, start, length))
        });
        call.each(places, move |call, (before, start, length)| {
            let rest = &text[start..];
            Ok(call.unify_size(1, before)?
                && call.unify_size(2, length)?
                && call.unify_size(3, total - before - length)?
                && call.unify_atom(4, &rest[..offset(rest, length, total - before)])?)
        })
    }

    /// `atom_chars(?Atom, ?Chars)`: an atom and its characters.
    #[iso(Predicate, "8.16.4")]
    fn atom_chars(call: &mut Call) -> Outcome {
        atom_spelling(call, Quotes::Chars)
    }

    /// `atom_codes(?Atom, ?Codes)`: an atom and the codes of its characters.
    #[iso(Predicate, "8.16.5")]
    fn atom_codes(call: &mut Call) -> Outcome {
        atom_spelling(call, Quotes::Codes)
    }

    /// `char_code(?Char, ?Code)`: a character and its Unicode number.
    #[iso(Predicate, "8.16.6")]
    fn char_code(call: &mut Call) -> Outcome {
        match (call.optional(0, Call::character)?, call.optional(1, Call::code)?) {
            (Some(c), _) => call.unify_size(1, c as usize),
            (None, Some(c)) => call.unify_atom(0, c.encode_utf8(&mut [0; 4])),
            (None, None) => Err(Error::instantiation()),
        }
    }

    /// `number_chars(?Number, ?Chars)`: a number and the characters that spell it.
    #[iso(Predicate, "8.16.7")]
    fn number_chars(call: &mut Call) -> Outcome {
        number_spelling(call, Quotes::Chars)
    }

    /// `number_codes(?Number, ?Codes)`: a number and the codes that spell it.
    #[iso(Predicate, "8.16.8")]
    fn number_codes(call: &mut Call) -> Outcome {
        number_spelling(call, Quotes::Codes)
    }

    /// `atom_number(?Atom, ?Number)`: an atom that spells a number; fails for any other atom.
    fn atom_number(call: &mut Call) -> Outcome {
        match call.optional(0, Call::text)? {
            Some(text) => number_in(&text).map_or(Ok(false), |number| call.unify_number(1, &number)),
            None => call.unify_atom(0, &number(call, 1)?.to_string()),
        }
    }

    /// `name(?Atomic, ?Codes)`: an atom or a number and its codes; codes that spell a number give one.
    fn name(call: &mut Call) -> Outcome {
        if !call.arg(0).is_var() {
            return call.unify_text(1, Quotes::Codes, &atomic_text(call.store(), call.arg(0))?);
        }
        let text = call.any_text(1)?;
        match number_in(&text) {
            Some(number) => call.unify_number(0, &number),
            None => call.unify_atom(0, &text),
        }
    }
);

/// The offsets at which characters start, and the end.
fn boundaries(text: Arc<str>) -> impl Iterator<Item = usize> {
    (0..=text.len()).filter(move |&at| text.is_char_boundary(at))
}

/// The places at which a part of a text can start, each in characters and in bytes: `count` places from the `first`,
/// and of those only the ones where `part` stands, if it is known.
fn starts(
    text: Arc<str>,
    part: Option<Arc<str>>,
    first: (usize, usize),
    count: usize,
) -> impl Iterator<Item = (usize, usize)> {
    let mut next = Some(first);
    std::iter::from_fn(move || {
        let (before, start) = next.take().filter(|&(before, _)| before < first.0 + count)?;
        let skipped = match &part {
            Some(part) if count == 1 => text[start..].starts_with(&**part).then_some(0)?,
            Some(part) => text[start..].find(&**part)?,
            None => 0,
        };
        let (before, start) = (before + text[start..start + skipped].chars().count(), start + skipped);
        next = text[start..].chars().next().map(|c| (before + 1, start + c.len_utf8()));
        (before < first.0 + count).then_some((before, start))
    })
}

/// The offset after `count` characters of a text that has `total`.
fn offset(text: &str, count: usize, total: usize) -> usize {
    if text.len() == total { count } else { text.char_indices().nth(count).map_or(text.len(), |(at, _)| at) }
}

fn number_in(text: &str) -> Option<Number> {
    let digits = text.strip_prefix(['-', '+']).unwrap_or(text);
    parse_number(text, false).filter(|_| digits.starts_with(|c: char| c.is_ascii_digit())).map(Number::from)
}

fn number(call: &Call, at: usize) -> Result<Number> {
    Number::of(call.store(), call.nonvar(at)?)
        .ok_or_else(|| Error::type_of("number", call.arg(at)).in_argument(at))
}

fn atom_spelling(call: &mut Call, form: Quotes) -> Outcome {
    let atom = call.optional(0, Call::text).map_err(|error| error.because("name/2 takes numbers too"))?;
    match (atom, call.spelling(1, form)?) {
        (Some(text), _) => call.unify_text(1, form, &text),
        (None, Some(text)) => call.unify_atom(0, &text),
        (None, None) => Err(Error::instantiation()),
    }
}

fn number_spelling(call: &mut Call, form: Quotes) -> Outcome {
    match (call.spelling(1, form)?, call.optional(0, number)?) {
        (Some(text), _) => {
            let number = parse_number(&text, true).ok_or_else(|| Error::syntax("illegal number"))?;
            call.unify_number(0, &number.into())
        }
        (None, Some(number)) => call.unify_text(1, form, &number.to_string()),
        (None, None) => Err(Error::instantiation()),
    }
}
