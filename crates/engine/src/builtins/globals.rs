//! Global variables.
//!
//! A value that outlasts backtracking is a template with a version. The record `Engine::globals` holds, for
//! each name, `[Version|Value]`: a value on the heap, which counts while no later version has been stored.

use cil_terms::{Label, Live, Template};
use rustc_hash::FxHashMap;

use super::prelude::*;

/// The values that outlast backtracking.
#[derive(Default)]
pub(crate) struct Lasting(FxHashMap<Atom, (i64, Option<Template>)>);

impl Lasting {
    pub fn keep_symbols(&self, live: &mut Live) {
        for (&name, (_, value)) in &self.0 {
            live.keep(&[name.into()]);
            live.keep(value.as_deref().unwrap_or_default());
        }
    }

    fn version(&self, name: Atom) -> Cell {
        Cell::int(self.0.get(&name).map_or(0, |entry| entry.0))
    }
}

builtins!(
    /// `nb_setval(+Name, +Value)`: stores a copy of a term under a name, for good.
    fn nb_setval(call: &mut Call) -> Outcome {
        let (name, value) = (call.atom(0)?, call.arg(1));
        let value = call.store.template(value, Copying::WITH_ATTRIBUTES);
        call.charge(size_of_val(&*value))?;
        replace(call, name, Some(value))
    }

    /// `nb_getval(+Name, ?Value)`: the term stored under a name.
    fn nb_getval(call: &mut Call) -> Outcome {
        let value = value(call, call.atom(0)?).ok_or_else(|| Error::existence("variable", call.arg(0)))?;
        call.unify(1, value)
    }

    /// `b_setval(+Name, ?Value)`: stores a term under a name, until backtracking undoes it.
    fn b_setval(call: &mut Call) -> Outcome {
        let name = call.atom(0)?;
        call.lasting.0.entry(name).or_default();
        hold(call, name, call.arg(1));
        Ok(true)
    }

    /// `b_getval(+Name, ?Value)`: the same as `nb_getval/2`.
    fn b_getval(call: &mut Call) -> Outcome {
        nb_getval(call)
    }

    /// `nb_current(?Name, ?Value)`: each global variable that has a value.
    fn nb_current(call: &mut Call) -> Outcome {
        let names = call
            .optional(0, Call::atom)?
            .map_or_else(|| call.lasting.0.keys().copied().collect(), |name| vec![name]);
        let rows = names.into_iter().filter_map(|name| Some([name.into(), value(call, name)?])).collect();
        call.each_row(rows)
    }

    /// `nb_delete(+Name)`: removes a global variable.
    fn nb_delete(call: &mut Call) -> Outcome {
        replace(call, call.atom(0)?, None)
    }
);

fn replace(call: &mut Call, name: Atom, value: Option<Template>) -> Outcome {
    let entry = call.lasting.0.entry(name).or_default();
    let (_, old) = std::mem::replace(entry, (entry.0 + 1, value));
    call.refund(old.map_or(0, |old| size_of_val(&*old)));
    Ok(true)
}

fn hold(call: &mut Call, name: Atom, value: Cell) {
    let held = call.store.cons(call.lasting.version(name), value);
    call.store.field_or_add(call.globals, Label::from(name));
    if let Some(slot) = call.store.slot(call.globals, name.into()) {
        call.store.assign(slot, held);
    }
}

fn value(call: &mut Call, name: Atom) -> Option<Cell> {
    let held =
        call.store.field(call.globals, name.into()).and_then(|held| call.store.matches(held, Atom::DOT));
    if let Some([_, value]) = held.filter(|[version, _]| *version == call.lasting.version(name)) {
        return Some(value);
    }
    let value = call.store.instantiate(call.lasting.0.get(&name)?.1.as_ref()?);
    if !value.is_atomic() {
        hold(call, name, value);
    }
    Some(value)
}
