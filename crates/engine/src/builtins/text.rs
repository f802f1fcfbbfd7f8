//! Everyday work on text beyond the standard: joining, splitting, changing case, and classes of characters.

use cil_syntax::chars;
use rustc_hash::FxHashSet;

use super::io;
use super::io::deliver;
use super::prelude::*;
use crate::read::Quotes;

builtins!(
    /// `atomic_list_concat(+Parts, ?Atom)`: joins atoms and numbers.
    fn concatenate(call: &mut Call) -> Outcome {
        join(call, "", 1)
    }

    /// `atomic_list_concat(?Parts, +Separator, ?Atom)`: joins atoms and numbers, or splits an atom.
    fn join_or_split(call: &mut Call) -> Outcome {
        let separator = atomic_text(call.store(), call.arg(1))?;
        let parts = call.arg(0);
        if separator.is_empty() || call.arg(2).is_var() || call.store_mut().is_ground(parts) {
            return join(call, &separator, 2);
        }
        unify_atoms(call, 0, atomic_text(call.store(), call.arg(2))?.split(&*separator))
    }

    /// `split_string(+Text, +Separators, +Pad, ?Parts)`: cuts a text at each separator character, and strips
    /// the pad characters from both ends of each part. The parts are atoms.
    fn split_string(call: &mut Call) -> Outcome {
        let (text, separators, pad) = (call.any_text(0)?, call.any_text(1)?, call.any_text(2)?);
        let (is_separator, is_pad) = (among(&separators), among(&pad));
        let parts = text.trim_matches(&is_pad).split(is_separator).map(|part| part.trim_matches(&is_pad));
        unify_atoms(call, 3, parts)
    }

    /// `text_to_string(+Text, ?Atom)`: the atom for an atom, a number, or a list of codes or characters.
    fn text_to_string(call: &mut Call) -> Outcome {
        call.unify_atom(1, &call.any_text(0)?)
    }

    /// `upcase_atom(+Text, ?Upper)`: the text in capitals.
    fn upcase_atom(call: &mut Call) -> Outcome {
        call.unify_atom(1, &call.any_text(0)?.to_uppercase())
    }

    /// `downcase_atom(+Text, ?Lower)`: the text in small letters.
    fn downcase_atom(call: &mut Call) -> Outcome {
        call.unify_atom(1, &call.any_text(0)?.to_lowercase())
    }

    /// `unicode_nfc(+Text, ?Atom)`: the text with each letter and its combining accents composed, as in a program's text.
    fn unicode_nfc(call: &mut Call) -> Outcome {
        call.unify_atom(1, &cil_syntax::compose(call.any_text(0)?.to_string()))
    }

    /// `normalize_space(+Sink, +Text)`: writes the text with single spaces, and none at its ends.
    fn normalize_space(call: &mut Call) -> Outcome {
        let mut text = String::new();
        for word in call.any_text(1)?.split_whitespace() {
            text.extend([if text.is_empty() { "" } else { " " }, word]);
        }
        let sink = io::sink(call, 0)?;
        deliver(call, sink, &text)
    }

    /// `char_type(?Char, ?Type)`: the character is `alpha`, `alnum`, `csym`, `csymf`, `digit`, `digit(Weight)`,
    /// `xdigit(Weight)`, `space`, `white`, `punct`, `graph`, `print`, `cntrl`, `ascii`, `upper`, `lower`,
    /// `upper(Lower)`, `lower(Upper)`, `to_lower(Lower)`, `to_upper(Upper)`, `end_of_line`, `newline`,
    /// `period`, `quote`, `paren` or `prolog_symbol`.
    fn char_type(call: &mut Call) -> Outcome {
        classify(call, Quotes::Chars)
    }

    /// `code_type(?Code, ?Type)`: as `char_type/2`, with codes.
    fn code_type(call: &mut Call) -> Outcome {
        classify(call, Quotes::Codes)
    }
);

fn join(call: &mut Call, separator: &str, result: usize) -> Outcome {
    let (mut text, mut checked) = (String::new(), 0);
    for (index, part) in call.list(0)?.into_iter().enumerate() {
        text.extend([if index > 0 { separator } else { "" }, &atomic_text(call.store(), part)?]);
        // Asked only now and then, since a request for much memory looks at the clock.
        if text.len() >= checked + checked / 8 {
            checked = text.len();
            call.check_text(checked)?;
        }
    }
    call.unify_text(result, Quotes::Atom, &text)
}

/// Unifies an argument with a list of atoms. It can take many times the memory of the text that they are cut from.
fn unify_atoms<'t>(call: &mut Call, at: usize, parts: impl Iterator<Item = &'t str>) -> Outcome {
    let mut atoms = Vec::new();
    for part in parts {
        atoms.push(call.atom_term(part));
        if atoms.len() % 4096 == 0 {
            call.check_room(3 * size_of_val(&*atoms))?;
        }
    }
    call.unify_list(at, atoms)
}

/// A test for the characters of a text, which takes no longer when they are many.
fn among(characters: &str) -> impl Fn(char) -> bool {
    let set: Option<FxHashSet<char>> = (characters.len() > 16).then(|| characters.chars().collect());
    move |c| set.as_ref().map_or_else(|| characters.contains(c), |set| set.contains(&c))
}

/// A class of characters, with the argument that its name takes.
#[derive(Clone, Copy)]
enum Class {
    Plain(fn(char) -> bool),
    Weight(u32),
    Case(fn(char) -> Option<char>),
}

fn single(mut mapped: impl Iterator<Item = char>, c: char) -> char {
    mapped.next().filter(|_| mapped.next().is_none()).unwrap_or(c)
}

const CLASSES: &[(&str, Class)] = &[
    ("alnum", Class::Plain(char::is_alphanumeric)),
    ("alpha", Class::Plain(chars::is_alphanumeric)),
    ("csym", Class::Plain(chars::is_alphanumeric)),
    ("csymf", Class::Plain(|c| c.is_alphabetic() || c == '_')),
    ("digit", Class::Plain(|c| c.is_ascii_digit())),
    ("space", Class::Plain(char::is_whitespace)),
    ("white", Class::Plain(|c| c == ' ' || c == '\t')),
    (
        "punct",
        Class::Plain(|c| c == '_' || !(chars::is_alphanumeric(c) || c.is_whitespace() || c.is_control())),
    ),
    ("graph", Class::Plain(|c| !c.is_whitespace() && !c.is_control())),
    ("print", Class::Plain(|c| !c.is_control())),
    ("cntrl", Class::Plain(char::is_control)),
    ("ascii", Class::Plain(|c| c.is_ascii())),
    ("upper", Class::Plain(char::is_uppercase)),
    ("lower", Class::Plain(char::is_lowercase)),
    ("end_of_line", Class::Plain(|c| c == '\n' || c == '\r')),
    ("newline", Class::Plain(|c| c == '\n')),
    ("period", Class::Plain(|c| ".?!".contains(c))),
    ("quote", Class::Plain(|c| "'\"`".contains(c))),
    ("paren", Class::Plain(|c| "()[]{}".contains(c))),
    ("prolog_symbol", Class::Plain(chars::is_symbol)),
    ("digit", Class::Weight(10)),
    ("xdigit", Class::Weight(16)),
    ("upper", Class::Case(|c| c.is_uppercase().then(|| single(c.to_lowercase(), c)))),
    ("lower", Class::Case(|c| c.is_lowercase().then(|| single(c.to_uppercase(), c)))),
    ("to_lower", Class::Case(|c| Some(single(c.to_lowercase(), c)))),
    ("to_upper", Class::Case(|c| Some(single(c.to_uppercase(), c)))),
];

impl Class {
    fn arity(self) -> usize {
        usize::from(!matches!(self, Self::Plain(_)))
    }

    /// The argument that the class has for a member, as a number; zero if it takes none.
    fn value(self, c: char) -> Option<u32> {
        match self {
            Self::Plain(test) => test(c).then_some(0),
            Self::Weight(radix) => c.to_digit(radix),
            Self::Case(map) => map(c).map(u32::from),
        }
    }
}

fn classify(call: &mut Call, form: Quotes) -> Outcome {
    let (subject, kind) = (call.arg(0), call.arg(1));
    let either = |term| char_of_code(term).or_else(|| char_of(call.store(), term));
    let given = either(subject);
    if given.is_none() && !subject.is_var() {
        let is_end = subject == Cell::int(-1) || subject == Atom::END_OF_FILE.into();
        return if is_end {
            call.unify(1, Atom::END_OF_FILE.into())
        } else {
            Err(not_a("character", subject))
        };
    }
    let asked =
        call.store().functor(kind).map(|functor| (call.store().name(functor.name()), functor.arity()));
    let classes: Vec<_> = CLASSES
        .iter()
        .filter(|(name, class)| kind.is_var() || asked == Some((name, class.arity())))
        .collect();
    if classes.is_empty() && kind != Atom::END_OF_FILE.into() {
        return Err(Error::domain("char_type", kind).in_argument(1));
    }
    let argument =
        call.store().as_compound(kind).and_then(|kind| either(call.store().arg(kind, 0))).map(u32::from);
    let members = (given.unwrap_or('\0')..=given.unwrap_or(char::MAX)).flat_map(move |c| {
        classes.clone().into_iter().filter_map(move |&(name, class)| Some((c, name, class, class.value(c)?)))
    });
    let members = members.filter(move |member| argument.is_none_or(|argument| argument == member.3));
    call.each(members, move |call, (c, name, class, value)| {
        let value = match (class, char::from_u32(value)) {
            (Class::Case(_), Some(other)) => call.char_term(form, other),
            _ => Cell::int(value.into()),
        };
        let (c, kind) = (call.char_term(form, c), call.named(name, &[value][..class.arity()]));
        Ok((given.is_some() || call.unify(0, c)?) && (argument.is_some() || call.unify(1, kind)?))
    })
}
