//! Helpers for the library that expands CIL's notations, such as the path `X!agr`: one finds the notations in a
//! term, and one builds a record from the fields that a text gives it.

use cil_terms::Sort;
use rustc_hash::FxHashSet;

use super::prelude::*;
use crate::rewrite::rewrite;

const CIL: &[(&str, usize)] = &[("!", 2), ("?", 1), ("#", 2), (":", 2), ("@", 2), ("@", 1), ("$fields", 2)];
const CIL85: &[(&str, usize)] = &[("!", 2), (":", 2), ("@", 1), ("with", 2), ("where", 2)];

builtins!(
    /// `'$notations'(+Dialect, +Term, -Plain, -Found)`: puts a variable in the place of each outermost
    /// notation, and lists `Notation-Variable` in the order of the text.
    fn notations(call: &mut Call) -> Outcome {
        let names = if &*call.text(0)? == "cil85" { CIL85 } else { CIL };
        let (term, mut found) = (call.arg(1), Vec::new());
        let plain = rewrite(call.store_mut(), term, |store, compound| {
            let functor = store.functor(compound)?;
            names.contains(&(store.name(functor.name()), functor.arity())).then(|| {
                let variable = store.var();
                found.push(store.compound(Atom::MINUS, &[compound, variable]));
                variable
            })
        });
        let found = call.store_mut().list(found);
        Ok(call.unify(2, plain)? && call.unify(3, found)?)
    }

    /// `'$record_of'(+Sort, +Fields, -Record, -Others)`: the record of some `Label-Value` pairs, and
    /// the pairs that it lacks because their label is repeated or not ground.
    fn record_of(call: &mut Call) -> Outcome {
        let name = call.text(0)?;
        let sort = if &*name == "@" { Sort::TOP } else { call.store_mut().sorts.named(&name) };
        let (mut fields, mut others, mut labels) = (Vec::new(), Vec::new(), FxHashSet::default());
        for pair in call.list(1)? {
            let [label, value] =
                call.store().matches(pair, Atom::MINUS).ok_or(Error::type_of("pair", pair))?;
            match call.store_mut().label(label) {
                Ok(label) if labels.insert(label) => fields.push((label, value)),
                _ => others.push(pair),
            }
        }
        let (record, others) =
            (call.store_mut().record_of_distinct(sort, fields), call.store_mut().list(others));
        Ok(call.unify(2, record)? && call.unify(3, others)?)
    }
);
