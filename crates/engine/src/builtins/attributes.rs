//! Attributed variables, with which a program can keep its own constraints.

use super::prelude::*;
use crate::steps::{attributed_variables, has_attributes};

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
        Ok(has_attributes(call.store(), call.arg(0)) && call.unify(1, chain)?)
    }

    /// `attvar(@Term)`: the term is a variable with attributes.
    fn attvar(call: &mut Call) -> Outcome {
        Ok(has_attributes(call.store(), call.arg(0)))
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
