//! Attributed variables, with which a program can keep its own constraints.

use cil_terms::{Store, Tag};
use rustc_hash::FxHashSet;

use super::prelude::*;

builtins!(
    /// `put_attr(-Variable, +Module, +Value)`: sets an attribute until backtracking undoes it. Binding the
    /// variable then calls `Module:attr_unify_hook(Value, Other)`.
    fn put_attr(call: &mut Call) -> Outcome {
        let (variable, name) = (call.arg(0), call.atom(1)?);
        if !variable.is_var() {
            return Err(Error::uninstantiation(variable).in_argument(0));
        }
        let value = call.arg(2);
        call.store_mut().put_attribute(variable, name, value);
        Ok(true)
    }

    /// `get_attr(@Variable, +Module, ?Value)`: the variable has this attribute.
    fn get_attr(call: &mut Call) -> Outcome {
        call.store().attribute(call.arg(0), call.atom(1)?).map_or(Ok(false), |value| call.unify(2, value))
    }

    /// `del_attr(@Variable, +Module)`: removes an attribute, if the variable has it.
    fn del_attr(call: &mut Call) -> Outcome {
        let (variable, name) = (call.arg(0), call.atom(1)?);
        call.store_mut().remove_attribute(variable, name);
        Ok(true)
    }

    /// `get_attrs(@Variable, -Attributes)`: all attributes of a variable, as `att(Module, Value, Rest)`.
    fn get_attrs(call: &mut Call) -> Outcome {
        let chain = call.store().attributes(call.arg(0));
        Ok(chain != Cell::NIL && call.unify(1, chain)?)
    }

    /// `attvar(@Term)`: the term is a variable with attributes.
    fn attvar(call: &mut Call) -> Outcome {
        Ok(call.store().attributes(call.arg(0)) != Cell::NIL)
    }

    /// `term_attvars(@Term, -Variables)`: the attributed variables of a term, and of their attributes.
    fn term_attvars(call: &mut Call) -> Outcome {
        let term = call.arg(0);
        call.list_or_partial(1)?;
        let variables = attributed_variables(call.store_mut(), term);
        let variables = call.store_mut().list(variables);
        call.unify(1, variables)
    }
);

/// Those of the term itself come first, from the left.
fn attributed_variables(store: &mut Store, term: Cell) -> Vec<Cell> {
    let (mut found, mut seen, mut pending) = (Vec::new(), FxHashSet::default(), vec![term]);
    let mut entered = 0;
    loop {
        while let Some(node) = pending.pop() {
            let node = store.resolve(node);
            if node.is_atomic() || node.is(Tag::Var) || !seen.insert(node) {
                continue;
            }
            match store.view(node) {
                View::Compound(compound) => pending.extend(store.args(compound).iter().rev()),
                View::Record(_) => {
                    pending.extend(store.sorted_fields(node).iter().rev().map(|&(_, value)| value));
                    pending.extend(store.watcher(node));
                }
                _ if store.attributes(node) != Cell::NIL => found.push(node),
                _ => {}
            }
        }
        let Some(&variable) = found.get(entered) else { return found };
        pending.push(store.attributes(variable));
        entered += 1;
    }
}
