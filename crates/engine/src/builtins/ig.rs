//! What the clauses and the expansion of Inheritance Grammar call.

use super::prelude::*;
use super::readers::not_a;
use crate::ig::Form;

builtins!(
    /// `'$ig'(+Goal)`: runs a psi-term as a goal.
    fn run(call: &mut Call) -> Outcome {
        let goal = call.nonvar(0)?;
        if call.as_psi(goal).is_some() { call.resolve_goal(goal) } else { call.call_rules(goal) }
    }

    /// `'$prepare_for_rules'`: lets files add clauses to `'$ig_rule'/2`.
    fn prepare(call: &mut Call) -> Outcome {
        call.prepare_for_rules();
        Ok(true)
    }

    /// `'$ig_depth_first'`: the grammar rules of the file that is being loaded are not tabled.
    fn depth_first(call: &mut Call) -> Outcome {
        call.declared().is_depth_first = true;
        Ok(true)
    }

    /// `'$ig_table_sort'(+Sort)`: the rules whose heads are at or below a sort are tabled.
    fn table_sort(call: &mut Call) -> Outcome {
        let sort = call.sort(0)?;
        call.declared().tabled.push(sort);
        Ok(true)
    }

    /// `'$psi_record'(+Symbol, +Fields, -Record)`: the record of some `Label-Value` pairs with distinct labels.
    fn record(call: &mut Call) -> Outcome {
        let (sort, mut fields) = (call.sort(0)?, Vec::new());
        for pair in call.list(1)? {
            let [label, value] = call.store.matches(pair, Atom::MINUS).ok_or_else(|| not_a("pair", pair))?;
            fields.push((call.store.label(label).map_err(|_| not_a("label", label))?, value));
        }
        call.store.record(sort, &mut fields).map_or(Ok(false), |record| call.unify(2, record))
    }

    /// `'$to_prolog'(+Terms, -Copies, -Links)`: a list of psi-terms as Prolog's terms.
    fn to_prolog(call: &mut Call) -> Outcome {
        let (copies, links) = call.cross(call.arg(0), Form::Prolog);
        Ok(call.unify(1, copies)? && call.unify(2, links)?)
    }

    /// `'$from_prolog'(+Links)`: tells the psi-terms what their copies have learnt.
    fn from_prolog(call: &mut Call) -> Outcome {
        Ok(call.bring_back(call.arg(0), Form::Psi))
    }

    /// `'$tell_prolog'(+Psi, ?Copy)`: unifies a term of Prolog with what a psi-term has become.
    fn tell_prolog(call: &mut Call) -> Outcome {
        call.tell(Form::Prolog)
    }

    /// `'$tell_psi'(+Term, ?Copy)`: unifies a psi-term with what a term of Prolog has become.
    fn tell_psi(call: &mut Call) -> Outcome {
        call.tell(Form::Psi)
    }
);

impl Call {
    /// The goals that wake may bind parts of the copy, or wait on them, so those are brought back.
    fn tell(&mut self, form: Form) -> Outcome {
        let (copy, links) = self.cross(self.arg(0), form);
        match form {
            Form::Prolog => self.after(from_prolog, &[links]),
            Form::Psi => self.after(|call| Ok(call.bring_back(call.arg(0), Form::Prolog)), &[links]),
        }
        self.unify(1, copy)
    }
}
