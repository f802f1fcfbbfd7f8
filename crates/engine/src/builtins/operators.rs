//! Operators and character conversion (ISO 8.14.3 to 8.14.6).

use cil_syntax::{Fixity, Specifier};

use super::prelude::*;
use crate::read::Quotes;

/// About what a module takes once it has a table of operators of its own.
const MODULE_BYTES: usize = 8 << 10;

builtins!(
    /// `op(+Priority, +Specifier, +Names)`: declares operators; priority 0 removes them.
    #[iso(Predicate, "8.14.3")]
    fn op(call: &mut Call) -> Outcome {
        call.nonvar(0).and(call.nonvar(1)).and(call.nonvar(2))?;
        call.whole_number(0)?;
        call.atom(1)?;
        let (module, names) = decode::strip_module(call.store(), call.loader().module(), call.arg(2))?;
        call.set_args(&[call.arg(0), call.arg(1), names]);
        let names = if names.as_atom().is_some() { vec![names] } else { call.list(2)? };
        let names = names
            .into_iter()
            .map(|name| name.as_atom().ok_or_else(|| not_a("atom", name)))
            .collect::<Result<Vec<_>>>()?;
        let (priority, specifier) = (priority(call, 0)?, specifier(call, 1)?);
        names.iter().try_for_each(|&name| check_permission(call, name, priority, specifier))?;
        if !call.database().modules.contains_key(&module) {
            call.keep(MODULE_BYTES)?;
            call.keep_name(module, module)?;
        }
        for name in names {
            call.keep_name(module, name)?;
            let name = call.store().shared_name(name);
            call.program().module(module).syntax.operators.define(&name, priority, specifier);
            if module == Atom::USER {
                call.syntax_mut().operators.define(&name, priority, specifier);
            }
        }
        Ok(true)
    }

    /// `current_op(?Priority, ?Specifier, ?Name)`: each operator.
    #[iso(Predicate, "8.14.4")]
    fn current_op(call: &mut Call) -> Outcome {
        call.optional(0, priority)?;
        call.optional(1, specifier)?;
        let wanted = call.optional(2, Call::text)?;
        let table = call.syntax().operators.clone();
        let mut operators: Vec<_> =
            table.iter().filter(|(name, _)| wanted.as_deref().is_none_or(|wanted| wanted == *name)).collect();
        operators.sort_by_key(|&(name, operator)| (std::cmp::Reverse(operator.priority), name));
        let rows = operators.into_iter().map(|(name, operator)| {
            [
                Cell::int(operator.priority.into()),
                call.atom_term(operator.specifier.name()),
                call.atom_term(name),
            ]
        });
        let rows = rows.collect();
        call.each_row(rows)
    }

    /// `char_conversion(+From, +To)`: outside quotes, one character reads as another while the flag
    /// `char_conversion` is on.
    #[iso(Predicate, "8.14.5")]
    fn char_conversion(call: &mut Call) -> Outcome {
        let character = |term| char_of(call.store(), term).ok_or_else(|| Error::representation("character"));
        let (from, to) = (call.nonvar(0)?, call.nonvar(1)?);
        let (from, to) = (character(from)?, character(to)?);
        call.flags_mut().conversions.insert(from, to);
        call.flags_mut().conversions.retain(|from, to| from != to);
        apply_conversions(call);
        Ok(true)
    }

    /// `current_char_conversion(?From, ?To)`: each character that reads as another.
    #[iso(Predicate, "8.14.6")]
    fn current_char_conversion(call: &mut Call) -> Outcome {
        call.optional(0, Call::character)?;
        call.optional(1, Call::character)?;
        let table = call.flags().conversions.clone();
        let row = |(from, to)| [from, to].map(|c| call.char_term(Quotes::Chars, c));
        let rows = table.into_iter().map(row).collect();
        call.each_row(rows)
    }
);

pub(super) fn apply_conversions(call: &mut Call) {
    let conversions = call.flags().char_conversion.then(|| call.flags().conversions.clone());
    call.syntax_mut().conversions = conversions.unwrap_or_default();
}

fn priority(call: &Call, at: usize) -> Result<u16> {
    match call.arg(at).as_int() {
        Some(priority @ 0..=1200) => Ok(priority as u16),
        _ => Err(Error::domain("operator_priority", call.arg(at)).in_argument(at)),
    }
}

fn specifier(call: &Call, at: usize) -> Result<Specifier> {
    let specifier = call.text(at).ok().and_then(|name| name.parse().ok());
    specifier.ok_or_else(|| Error::domain("operator_specifier", call.arg(at)).in_argument(at))
}

fn check_permission(call: &Call, name: Atom, priority: u16, specifier: Specifier) -> Result<()> {
    let (operators, text) = (&call.syntax().operators, call.store().name(name));
    let is_forbidden = match (name, specifier.fixity()) {
        (Atom::COMMA, _) => return Err(Error::permission("modify", "operator", name.into())),
        (Atom::NIL | Atom::CURLY, _) => true,
        (Atom::BAR, fixity) => fixity != Fixity::Infix || (1..=1000).contains(&priority),
        (_, Fixity::Infix) => priority > 0 && operators.postfix(text).is_some(),
        (_, Fixity::Postfix) => priority > 0 && operators.infix(text).is_some(),
        (_, Fixity::Prefix) => false,
    };
    if is_forbidden { Err(Error::permission("create", "operator", name.into())) } else { Ok(()) }
}
