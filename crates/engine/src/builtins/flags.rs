//! Reading and setting the Prolog flags (ISO 8.17). A table gives each flag its name, its values, and where the
//! engine keeps it.

use super::operators::apply_conversions;
use super::prelude::*;
use crate::flags::{Unknown, created_bytes};
use crate::read::Quotes;

/// A flag whose value is one of a few words.
struct Choice {
    name: &'static str,
    values: &'static [&'static str],
    get: fn(&Call) -> usize,
    /// Absent if the flag cannot change.
    set: Option<fn(&mut Call, usize)>,
}

const SWITCH: &[&str] = &["off", "on"];
const TRUTH: &[&str] = &["false", "true"];

const CHOICES: &[Choice] = &[
    Choice { name: "bounded", values: TRUTH, get: |_| 0, set: None },
    Choice { name: "integer_rounding_function", values: &["toward_zero", "down"], get: |_| 0, set: None },
    Choice {
        name: "char_conversion",
        values: SWITCH,
        get: |call| call.flags().char_conversion.into(),
        set: Some(|call, value| {
            call.flags_mut().char_conversion = value == 1;
            apply_conversions(call);
        }),
    },
    Choice {
        name: "debug",
        values: SWITCH,
        get: |call| call.flags().debug.into(),
        set: Some(|call, value| call.tracing().set_debugging(value == 1)),
    },
    Choice {
        name: "unknown",
        values: &["error", "fail", "warning"],
        get: |call| call.flags().unknown as usize,
        set: Some(|call, value| {
            call.flags_mut().unknown = [Unknown::Error, Unknown::Fail, Unknown::Warning][value]
        }),
    },
    Choice {
        name: "double_quotes",
        values: &["codes", "chars", "atom"],
        get: |call| call.flags().double_quotes as usize,
        set: Some(|call, value| {
            call.flags_mut().double_quotes = [Quotes::Codes, Quotes::Chars, Quotes::Atom][value]
        }),
    },
    Choice {
        name: "iso",
        values: TRUTH,
        get: |call| call.syntax().strict.into(),
        set: Some(|call, value| call.syntax_mut().strict = value == 1),
    },
    Choice {
        name: "single_var_warnings",
        values: SWITCH,
        get: |call| call.flags().warnings.singletons.into(),
        set: Some(|call, value| call.flags_mut().warnings.singletons = value == 1),
    },
    Choice {
        name: "discontiguous_warnings",
        values: SWITCH,
        get: |call| call.flags().warnings.scattered_clauses.into(),
        set: Some(|call, value| call.flags_mut().warnings.scattered_clauses = value == 1),
    },
    Choice {
        name: "redefine_warnings",
        values: SWITCH,
        get: |call| call.flags().warnings.redefinitions.into(),
        set: Some(|call, value| call.flags_mut().warnings.redefinitions = value == 1),
    },
    Choice {
        name: "protect_static_code",
        values: &["true", "false"],
        get: |call| call.flags().shows_static_code.into(),
        set: Some(|call, value| call.flags_mut().shows_static_code = value == 1),
    },
    Choice { name: "dialect", values: &["cil"], get: |_| 0, set: None },
];

type Getter = fn(&mut Call) -> Cell;

/// The other flags, none of which can be set.
const FIXED: &[(&str, Getter)] = &[
    ("max_integer", |call| call.store_mut().integer(i64::MAX)),
    ("min_integer", |call| call.store_mut().integer(i64::MIN)),
    ("max_arity", |_| Cell::int(Functor::MAX_ARITY as i64)),
    ("version", |_| Cell::int(version().fold(0, |all, part| all * 100 + part))),
    ("version_data", |call| {
        let parts: Vec<Cell> = version().map(Cell::int).chain([Cell::NIL]).collect();
        call.named("cil", &parts)
    }),
    ("argv", |call| {
        let arguments: Vec<Cell> =
            call.flags().argv.clone().iter().map(|argument| call.atom_term(argument)).collect();
        call.store_mut().list(arguments)
    }),
];

builtins!(
    /// `set_prolog_flag(+Flag, +Value)`: changes a flag.
    #[iso(Predicate, "8.17.1")]
    fn set_prolog_flag(call: &mut Call) -> Outcome {
        let (flag, value) = (call.nonvar(0)?, call.nonvar(1)?);
        let name = call.text(0)?;
        if call.flags().created.contains_key(&*name) {
            return keep(call);
        }
        value_of(call, &name).ok_or_else(|| unknown(flag))?;
        let fixed = || Error::permission("modify", "flag", flag);
        let choice = CHOICES.iter().find(|choice| choice.name == &*name).ok_or_else(fixed)?;
        let Some(index) =
            call.text(1).ok().and_then(|word| choice.values.iter().position(|value| **value == *word))
        else {
            let culprit = call.compound(Atom::PLUS, &[flag, value]);
            return Err(Error::domain("flag_value", culprit)
                .because(format!("its values are {}", choice.values.join(", "))));
        };
        choice.set.ok_or_else(fixed)?(call, index);
        Ok(true)
    }

    /// `current_prolog_flag(?Flag, ?Value)`: each flag and its value.
    #[iso(Predicate, "8.17.2")]
    fn current_prolog_flag(call: &mut Call) -> Outcome {
        if let Some(name) = call.optional(0, Call::text)? {
            let value = value_of(call, &name).ok_or_else(|| unknown(call.arg(0)))?;
            return call.unify(1, value);
        }
        let standard = CHOICES.iter().map(|choice| choice.name).chain(FIXED.iter().map(|flag| flag.0));
        let names: Vec<String> =
            standard.map(str::to_owned).chain(call.flags().created.keys().cloned()).collect();
        let rows =
            names.iter().filter_map(|name| Some([call.atom_term(name), value_of(call, name)?])).collect();
        call.each_row(rows)
    }

    /// `create_prolog_flag(+Flag, +Value, +Options)`: makes a flag; with `keep(true)` an old value stays.
    fn create_prolog_flag(call: &mut Call) -> Outcome {
        let keeps = call
            .options(2, "flag_option")?
            .iter()
            .any(|option| (&*option.name, &*option.word) == ("keep", "true"));
        match value_of(call, &call.text(0)?) {
            Some(_) => Ok(keeps || set_prolog_flag(call)?),
            None => keep(call),
        }
    }
);

fn version() -> impl Iterator<Item = i64> {
    env!("CARGO_PKG_VERSION").split('.').take(3).map(|part| part.parse().unwrap_or(0))
}

fn unknown(flag: Cell) -> Error {
    Error::domain("prolog_flag", flag).in_argument(0)
}

fn keep(call: &mut Call) -> Outcome {
    let (name, value) = (call.text(0)?, call.arg(1));
    let value = call.store_mut().template(value, Copying::PLAIN);
    call.keep(created_bytes(&name, &value))?;
    let old = call.flags_mut().created.insert(name.to_string(), value);
    call.refund(old.map_or(0, |old| created_bytes(&name, &old)));
    Ok(true)
}

fn value_of(call: &mut Call, name: &str) -> Option<Cell> {
    if let Some(choice) = CHOICES.iter().find(|choice| choice.name == name) {
        return Some(call.atom_term(choice.values[(choice.get)(call)]));
    }
    match FIXED.iter().find(|flag| flag.0 == name) {
        Some((_, get)) => Some(get(call)),
        None => call.flags().created.get(name).cloned().map(|value| call.store_mut().instantiate(&value)),
    }
}
