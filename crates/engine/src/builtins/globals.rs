//! The built-ins for global variables. Those that start with `nb_` keep a value through backtracking, and
//! `b_setval/2` lets backtracking undo it.

use super::prelude::*;
use crate::globals::Globals;

builtins!(
    /// `nb_setval(+Name, +Value)`: stores a copy of a term under a name, for good.
    fn nb_setval(call: &mut Call) -> Outcome {
        let (name, value) = (counted_name(call)?, call.arg(1));
        let value = call.store_mut().template(value, Copying::WITH_ATTRIBUTES);
        call.keep(size_of_val(&*value))?;
        call.replace_global(name, Some(value));
        Ok(true)
    }

    /// `nb_getval(+Name, ?Value)`: the term stored under a name.
    fn nb_getval(call: &mut Call) -> Outcome {
        let value = value(call, call.atom(0)?).ok_or_else(|| Error::existence("variable", call.arg(0)))?;
        call.unify(1, value)
    }

    /// `b_setval(+Name, ?Value)`: stores a term under a name, until backtracking undoes it.
    fn b_setval(call: &mut Call) -> Outcome {
        let (name, value) = (counted_name(call)?, call.arg(1));
        let (globals, store) = call.globals();
        globals.assign(store, name, value);
        Ok(true)
    }

    /// `b_getval(+Name, ?Value)`: the same as `nb_getval/2`.
    fn b_getval(call: &mut Call) -> Outcome {
        nb_getval(call)
    }

    /// `nb_current(?Name, ?Value)`: each global variable that has a value.
    fn nb_current(call: &mut Call) -> Outcome {
        let names = call.optional(0, Call::atom)?.map_or_else(|| call.globals().0.names(), |name| vec![name]);
        let rows = names.into_iter().filter_map(|name| Some([name.into(), value(call, name)?])).collect();
        call.each_row(rows)
    }

    /// `nb_delete(+Name)`: removes a global variable.
    fn nb_delete(call: &mut Call) -> Outcome {
        let name = counted_name(call)?;
        call.replace_global(name, None);
        Ok(true)
    }
);

/// The name in the first argument. A name that is new is kept for good, so it counts as memory.
fn counted_name(call: &mut Call) -> Result<Atom> {
    let name = call.atom(0)?;
    if !call.globals().0.has(name) {
        call.keep(Globals::NAME_BYTES)?;
    }
    Ok(name)
}

fn value(call: &mut Call, name: Atom) -> Option<Cell> {
    let (globals, store) = call.globals();
    globals.value(store, name)
}
