//! Tests of a term's type (ISO 8.3).

use super::prelude::*;

builtins!(
    /// `var(@Term)`: the term is an unbound variable.
    #[iso(Predicate, "8.3.1")]
    fn var(call: &mut Call) -> Outcome {
        Ok(call.arg(0).is_var())
    }

    /// `atom(@Term)`: the term is an atom.
    #[iso(Predicate, "8.3.2")]
    fn atom(call: &mut Call) -> Outcome {
        Ok(call.arg(0).as_atom().is_some())
    }

    /// `integer(@Term)`: the term is an integer.
    #[iso(Predicate, "8.3.3")]
    fn integer(call: &mut Call) -> Outcome {
        Ok(call.store().is_integer(call.arg(0)))
    }

    /// `float(@Term)`: the term is a float.
    #[iso(Predicate, "8.3.4")]
    fn float(call: &mut Call) -> Outcome {
        Ok(call.store().as_float(call.arg(0)).is_some())
    }

    /// `atomic(@Term)`: the term is an atom or a number.
    #[iso(Predicate, "8.3.5")]
    fn atomic(call: &mut Call) -> Outcome {
        Ok(call.arg(0).is_atomic())
    }

    /// `compound(@Term)`: the term is a compound; a record is not.
    #[iso(Predicate, "8.3.6")]
    fn compound(call: &mut Call) -> Outcome {
        Ok(call.arg(0).is_compound())
    }

    /// `nonvar(@Term)`: the term is not an unbound variable.
    #[iso(Predicate, "8.3.7")]
    fn nonvar(call: &mut Call) -> Outcome {
        Ok(!call.arg(0).is_var())
    }

    /// `number(@Term)`: the term is an integer or a float.
    #[iso(Predicate, "8.3.8")]
    fn number(call: &mut Call) -> Outcome {
        Ok(call.arg(0).is_number())
    }

    /// `callable(@Term)`: the term is an atom or a compound.
    #[iso(Predicate, "8.3.9")]
    fn callable(call: &mut Call) -> Outcome {
        Ok(call.store().functor(call.arg(0)).is_some())
    }

    /// `ground(@Term)`: the term holds no unbound variable.
    #[iso(Predicate, "8.3.10")]
    fn ground(call: &mut Call) -> Outcome {
        let term = call.arg(0);
        Ok(call.store_mut().is_ground(term))
    }

    /// `acyclic_term(@Term)`: no part of the term holds itself.
    #[iso(Predicate, "8.3.11")]
    fn acyclic_term(call: &mut Call) -> Outcome {
        let term = call.arg(0);
        Ok(call.store_mut().is_acyclic(term))
    }

    /// `cyclic_term(@Term)`: some part of the term holds itself.
    fn cyclic_term(call: &mut Call) -> Outcome {
        Ok(!acyclic_term(call)?)
    }

    /// `is_list(@Term)`: the term is a list that ends in `[]`.
    fn is_list(call: &mut Call) -> Outcome {
        Ok(call.store().length(call.arg(0)).1 == ListEnd::Nil)
    }
);
