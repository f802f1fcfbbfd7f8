//! The built-ins that read, add and list the fields of one record. `role(num, R, sg)`, for example, gives `R` the
//! field `num/sg`. They follow appendix B.3 of CIL's manual, ICOT's report TR-540.

use cil_terms::{Label, NotALabel, Sort, Store, Tag};

use super::delays::retry_when_bound;
use super::prelude::*;

builtins!(
    /// `partial(@Term)`: the term is a record.
    fn partial(call: &mut Call) -> Outcome {
        Ok(call.arg(0).is(Tag::Record))
    }

    /// `same_term(@A, @B)`: the two are one record, one compound or one variable, or equal constants.
    fn same_term(call: &mut Call) -> Outcome {
        let (a, b) = (call.store().resolve(call.arg(0)), call.store().resolve(call.arg(1)));
        Ok(a == b || a.is_atomic() && call.store_mut().identical(a, b))
    }

    /// `role(?Label, ?Record, ?Value)`: the record has this field, which is added if it is absent.
    /// Waits until the label is ground.
    fn role(call: &mut Call) -> Outcome {
        let label = match label(call, 0)? {
            Ok(label) => label,
            Err(variable) => {
                let goal = call.named("role", &[call.arg(0), call.arg(1), call.arg(2)]);
                retry_when_bound(call, variable, goal);
                return Ok(true);
            }
        };
        if call.arg(1).is(Tag::Record) {
            let record = call.arg(1);
            let value = call.store_mut().field_or_add(record, label);
            return call.unify(2, value);
        }
        let value = call.arg(2);
        let record = call.store_mut().record_of_distinct(Sort::TOP, vec![(label, value)]);
        call.unify(1, record)
    }

    /// `locate(+Record, +Label, ?Value)`: the record has this field already. Fails if the label is not
    /// ground.
    fn locate(call: &mut Call) -> Outcome {
        let (Some(record), Ok(label)) = (record_or_unbound(call, 0)?, label(call, 1)?) else {
            return Ok(false);
        };
        call.store().field(record, label).map_or(Ok(false), |value| call.unify(2, value))
    }

    /// `getRole(+Record, ?Label, ?Value)`: each field that the record has, in the order of the labels.
    fn get_role(call: &mut Call) -> Outcome {
        let Some(record) = record_or_unbound(call, 0)? else { return Ok(false) };
        if label(call, 1)?.is_ok() {
            return locate(call);
        }
        let pattern = call.compound(Atom::COMMA, &[call.arg(1), call.arg(2)]);
        let pairs = pairs(call.store_mut(), record);
        call.each_of(pattern, pairs)
    }

    /// `setOfKeys(+Record, ?Labels)`: the labels of a record, in order.
    fn set_of_keys(call: &mut Call) -> Outcome {
        let record = call.record(0)?;
        let fields = call.store_mut().sorted_fields(record);
        call.list_or_partial(1)?;
        let labels: Vec<_> =
            fields.into_iter().map(|(label, _)| call.store_mut().label_term(label)).collect();
        let labels = call.store_mut().list(labels);
        call.unify(1, labels)
    }

    /// `record(+Record, ?Fields)`: the fields of a record as `(Label, Value)`, in the order of the labels.
    fn record(call: &mut Call) -> Outcome {
        let record = call.record(0)?;
        call.list_or_partial(1)?;
        let pairs = pairs(call.store_mut(), record);
        let pairs = call.store_mut().list(pairs);
        call.unify(1, pairs)
    }
);

fn pairs(store: &mut Store, record: Cell) -> Vec<Cell> {
    let fields = store.sorted_fields(record).into_iter();
    fields
        .map(|(label, value)| {
            let label = store.label_term(label);
            store.compound(Atom::COMMA, &[label, value])
        })
        .collect()
}

/// A label, or a variable that keeps the argument from being one yet.
pub(super) fn label(call: &mut Call, position: usize) -> Result<std::result::Result<Label, Cell>> {
    let term = call.arg(position);
    match call.store_mut().label(term) {
        Ok(label) => Ok(Ok(label)),
        Err(NotALabel::Unbound(variable)) => Ok(Err(variable)),
        Err(NotALabel::Never) => Err(Error::type_of("label", call.arg(position)).in_argument(position)),
    }
}

/// A record, or `None` for a variable, of which no field is known.
pub(super) fn record_or_unbound(call: &Call, position: usize) -> Result<Option<Cell>> {
    if call.arg(position).is_var() { Ok(None) } else { call.record(position).map(Some) }
}
