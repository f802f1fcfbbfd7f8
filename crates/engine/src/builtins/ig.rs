//! The helpers that library/ig.pl calls while it translates a text in Inheritance Grammar, and those that the
//! translated clauses call when they run.

use super::prelude::*;
use super::sorts;
use crate::ig::Form;

builtins!(
    /// `'$ig'(+Goal)`: runs a psi-term as a goal.
    fn run(call: &mut Call) -> Outcome {
        let goal = call.nonvar(0)?;
        if crate::psi::as_psi(call.store_mut(), goal).is_some() {
            call.psi_rules().resolve_goal(goal)
        } else {
            call.psi_rules().call_rules(goal)
        }
    }

    /// `'$prepare_for_rules'`: lets files add clauses to `'$ig_rule'/2`.
    fn prepare(call: &mut Call) -> Outcome {
        call.psi_rules().prepare_for_rules();
        Ok(true)
    }

    /// `'$ig_depth_first'`: the grammar rules of the file that is being loaded are not tabled.
    fn depth_first(call: &mut Call) -> Outcome {
        call.psi_rules().declared().is_depth_first = true;
        Ok(true)
    }

    /// `'$ig_table_sort'(+Sort)`: the rules whose heads are at or below a sort are tabled.
    fn table_sort(call: &mut Call) -> Outcome {
        let sort = sorts::sort(call, 0)?;
        call.psi_rules().declared().tabled.push(sort);
        Ok(true)
    }

    /// `'$psi_record'(+Symbol, +Fields, -Record)`: the record of some `Label-Value` pairs with distinct labels.
    fn record(call: &mut Call) -> Outcome {
        let (sort, mut fields) = (sorts::sort(call, 0)?, Vec::new());
        for pair in call.list(1)? {
            let [label, value] =
                call.store().matches(pair, Atom::MINUS).ok_or_else(|| not_a("pair", pair))?;
            fields.push((call.store_mut().label(label).map_err(|_| not_a("label", label))?, value));
        }
        call.store_mut().record(sort, &mut fields).map_or(Ok(false), |record| call.unify(2, record))
    }

    /// `'$to_prolog'(+Terms, -Copies, -Links)`: a list of psi-terms as Prolog's terms.
    fn to_prolog(call: &mut Call) -> Outcome {
        let term = call.arg(0);
        let (copies, links) = call.psi_rules().convert(term, Form::Prolog);
        Ok(call.unify(1, copies)? && call.unify(2, links)?)
    }

    /// `'$from_prolog'(+Links)`: tells the psi-terms what their copies have learnt.
    fn from_prolog(call: &mut Call) -> Outcome {
        bring_back(call, Form::Psi)
    }

    /// `'$tell_prolog'(+Psi, ?Copy)`: unifies a term of Prolog with what a psi-term has become.
    fn tell_prolog(call: &mut Call) -> Outcome {
        tell(call, Form::Prolog)
    }

    /// `'$tell_psi'(+Term, ?Copy)`: unifies a psi-term with what a term of Prolog has become.
    fn tell_psi(call: &mut Call) -> Outcome {
        tell(call, Form::Psi)
    }
);

/// The goals that wake may bind parts of the copy, or wait on them, so those are brought back.
fn tell(call: &mut Call, form: Form) -> Outcome {
    let term = call.arg(0);
    let (copy, links) = call.psi_rules().convert(term, form);
    match form {
        Form::Prolog => call.after(from_prolog, &[links]),
        Form::Psi => call.after(|call| bring_back(call, Form::Prolog), &[links]),
    }
    call.unify(1, copy)
}

/// Tells the originals that the first argument links to, which have this form, what their copies have learnt.
fn bring_back(call: &mut Call, form: Form) -> Outcome {
    let links = call.arg(0);
    Ok(call.psi_rules().bring_back(links, form))
}
