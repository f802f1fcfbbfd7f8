//! The fields of one record: reading, adding and listing them (TR-540 B.3).

use cil_terms::{Label, NotALabel, Sort, Store, Tag};

use super::prelude::*;

builtins!(
    /// `partial(@Term)`: the term is a record.
    fn partial(call: &mut Call) -> Outcome {
        Ok(call.arg(0).is(Tag::Record))
    }

    /// `same_term(@A, @B)`: the two are one record, one compound or one variable, or equal constants.
    fn same_term(call: &mut Call) -> Outcome {
        let (a, b) = (call.store.resolve(call.arg(0)), call.store.resolve(call.arg(1)));
        Ok(a == b || a.is_atomic() && call.store.identical(a, b))
    }

    /// `role(?Label, ?Record, ?Value)`: the record has this field, which is added if it is absent.
    /// Waits until the label is ground.
    fn role(call: &mut Call) -> Outcome {
        let label = match call.label(0)? {
            Ok(label) => label,
            Err(variable) => {
                let goal = call.store.named("role", &[call.arg(0), call.arg(1), call.arg(2)]);
                call.retry_when_bound(variable, goal);
                return Ok(true);
            }
        };
        if call.arg(1).is(Tag::Record) {
            let value = call.store.field_or_add(call.arg(1), label);
            return call.unify(2, value);
        }
        let record = call.store.record_of_distinct(Sort::TOP, vec![(label, call.arg(2))]);
        call.unify(1, record)
    }

    /// `locate(+Record, +Label, ?Value)`: the record has this field already. Fails if the label is not
    /// ground.
    fn locate(call: &mut Call) -> Outcome {
        let (Some(record), Ok(label)) = (call.record_or_unbound(0)?, call.label(1)?) else {
            return Ok(false);
        };
        call.store.field(record, label).map_or(Ok(false), |value| call.unify(2, value))
    }

    /// `getRole(+Record, ?Label, ?Value)`: each field that the record has, in the order of the labels.
    fn get_role(call: &mut Call) -> Outcome {
        let Some(record) = call.record_or_unbound(0)? else { return Ok(false) };
        if call.label(1)?.is_ok() {
            return locate(call);
        }
        let pattern = call.store.compound(Atom::COMMA, &[call.arg(1), call.arg(2)]);
        let pairs = pairs(&mut call.store, record);
        call.each_of(pattern, pairs)
    }

    /// `setOfKeys(+Record, ?Labels)`: the labels of a record, in order.
    fn set_of_keys(call: &mut Call) -> Outcome {
        let fields = call.store.sorted_fields(call.record(0)?);
        call.list_or_partial(1)?;
        let labels: Vec<_> = fields.into_iter().map(|(label, _)| call.store.label_term(label)).collect();
        let labels = call.store.list(labels);
        call.unify(1, labels)
    }

    /// `record(+Record, ?Fields)`: the fields of a record as `(Label, Value)`, in the order of the labels.
    fn record(call: &mut Call) -> Outcome {
        let record = call.record(0)?;
        call.list_or_partial(1)?;
        let pairs = pairs(&mut call.store, record);
        let pairs = call.store.list(pairs);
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

impl Call {
    /// A label, or a variable that keeps the argument from being one yet.
    pub(super) fn label(&mut self, position: usize) -> Result<std::result::Result<Label, Cell>> {
        match self.store.label(self.arg(position)) {
            Ok(label) => Ok(Ok(label)),
            Err(NotALabel::Unbound(variable)) => Ok(Err(variable)),
            Err(NotALabel::Never) => Err(Error::type_of("label", self.arg(position)).in_argument(position)),
        }
    }

    /// A record, or `None` for a variable, of which no field is known.
    pub(super) fn record_or_unbound(&self, position: usize) -> Result<Option<Cell>> {
        if self.arg(position).is_var() { Ok(None) } else { self.record(position).map(Some) }
    }
}
