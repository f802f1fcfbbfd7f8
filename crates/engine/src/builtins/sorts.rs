//! The order of sorts, as a running program sees and changes it.

use cil_terms::{BadStatement, Sort};

use super::prelude::*;
use super::readers::not_a;
use crate::ig::{constant_of_sort, sort_of_constant};

builtins!(
    /// `add_subsort(+Low, +High)`: states that one sort is below another, as `Low < High.` does in a file.
    fn add_subsort(call: &mut Call) -> Outcome {
        let (low, high) = (call.sort(0)?, call.sort(1)?);
        call.state_subsort(low, high).map(|_| true)
    }

    /// `'$sort_statement'(+Low, +High)`: takes in `Low < High.`, where either side may be a set in braces.
    fn statement(call: &mut Call) -> Outcome {
        let (lows, highs) = (call.members(call.arg(0), false)?, call.members(call.arg(1), true)?);
        for (&low, &high) in lows.iter().flat_map(|low| highs.iter().map(move |high| (low, high))) {
            call.state_subsort(low, high)?;
            call.declared().statements.push((low, high));
        }
        Ok(true)
    }

    /// `remove_subsort(+Low, +High)`: takes back the statement `Low < High`, and fails if there is none.
    fn remove_subsort(call: &mut Call) -> Outcome {
        let (low, high) = (call.sort(0)?, call.sort(1)?);
        Ok(call.store.sorts.remove(low, high))
    }

    /// `subsort(?Low, ?High)`: one sort is at or below another. An unbound argument ranges over the symbols
    /// that statements name.
    fn subsort(call: &mut Call) -> Outcome {
        match (call.sort_if_bound(0)?, call.sort_if_bound(1)?) {
            (Some(low), Some(high)) => Ok(call.store.sorts.is_below(low, high)),
            (None, Some(high)) => {
                let lows = call.store.sorts.symbols_below(high);
                call.each_sort(0, lows)
            }
            (Some(low), None) => {
                let highs = call.store.sorts.symbols_above(low);
                call.each_sort(1, highs)
            }
            (None, None) => call.each_stated_then(subsort),
        }
    }

    /// `direct_subsort(?Low, ?High)`: there is a statement `Low < High`.
    fn direct_subsort(call: &mut Call) -> Outcome {
        match (call.sort_if_bound(0)?, call.sort_if_bound(1)?) {
            (Some(low), Some(high)) => Ok(call.store.sorts.parents(low).contains(&high)),
            (None, Some(high)) => call.each_sort(0, call.store.sorts.children(high).to_vec()),
            (Some(low), None) => call.each_sort(1, call.store.sorts.parents(low).to_vec()),
            (None, None) => call.each_stated_then(direct_subsort),
        }
    }

    /// `current_sort(?Symbol)`: a statement names the symbol.
    fn current_sort(call: &mut Call) -> Outcome {
        match call.sort_if_bound(0)? {
            Some(sort) => Ok(call.store.sorts.is_stated(sort)),
            None => call.each_sort(0, call.store.sorts.stated().collect()),
        }
    }

    /// `glb(+A, +B, ?Sort)`: the greatest sort below two, which is what they unify to. Fails if there is none.
    fn glb(call: &mut Call) -> Outcome {
        let (a, b) = (call.sort(0)?, call.sort(1)?);
        let meet = call.store.sorts.meet(a, b);
        meet.map_or(Ok(false), |meet| call.unify_sort(2, meet))
    }

    /// `lub(+A, +B, ?Sort)`: the least sort above two; `@` if they have nothing else in common.
    fn lub(call: &mut Call) -> Outcome {
        let (a, b) = (call.sort(0)?, call.sort(1)?);
        let join = call.store.sorts.join(a, b);
        call.unify_sort(2, join)
    }

    /// `sort_of(?Term, ?Sort)`: the sort that a record has now, which is `@` for a plain one; for another term,
    /// that of the psi-term that it stands for. An unbound term becomes a record of that sort.
    fn sort_of(call: &mut Call) -> Outcome {
        if call.arg(0).is_var() && !call.arg(1).is_var() {
            let sort = call.sort(1)?;
            let record = call.store.empty_record(sort);
            return call.unify(0, record);
        }
        let sort = match call.view(0) {
            View::Var(_) => Sort::TOP,
            View::Atom(Atom::NIL) => call.rules.words.nil,
            View::Compound(compound) if compound.functor == Functor::LIST => call.rules.words.list,
            View::Compound(compound) => call.sort_named(compound.name().into())?,
            _ => call.sort(0)?,
        };
        call.unify_sort(1, sort)
    }
);

impl Call {
    /// A sort, which is given by its name or by a record that has it.
    pub(crate) fn sort(&mut self, position: usize) -> Result<Sort> {
        self.sort_named(self.arg(position)).map_err(|error| error.in_argument(position))
    }

    fn sort_named(&mut self, term: Cell) -> Result<Sort> {
        if let View::Record(record) = self.store.view(term) {
            return Ok(self.store.sort_of(record));
        }
        self.check_room_for_sorts()?;
        sort_of_constant(&mut self.store, term).ok_or_else(|| not_a("sort", term))
    }

    /// The sorts on one side of a statement. To be below `a&b` is to be below both.
    fn members(&mut self, side: Cell, is_high: bool) -> Result<Vec<Sort>> {
        let (braces, both) = (self.store.atom("{}"), self.store.atom("&"));
        let set = self.store.matches(side, braces).map(|[set]| self.items_of(Atom::USER, set)).transpose()?;
        let mut pending: Vec<Cell> =
            set.map_or(vec![side], |set| set.into_iter().rev().map(|item| item.1).collect());
        let mut sorts = Vec::new();
        while let Some(member) = pending.pop() {
            match self.store.matches(member, both) {
                Some([first, rest]) if is_high && self.store.is_acyclic(member) => {
                    pending.extend([rest, first])
                }
                _ => sorts.push(self.sort_named(member)?),
            }
        }
        Ok(sorts)
    }

    #[inline]
    pub(crate) fn check_room_for_sorts(&self) -> Result<()> {
        if self.store.sorts.is_nearly_full() {
            return Err(Error::resource("sorts")
                .because("a program can have 8 million, and each number in a psi-term is one"));
        }
        Ok(())
    }

    fn sort_if_bound(&mut self, position: usize) -> Result<Option<Sort>> {
        if self.arg(position).is_var() { Ok(None) } else { self.sort(position).map(Some) }
    }

    fn unify_sort(&mut self, position: usize, sort: Sort) -> Outcome {
        if let Some(given) = self.sort_if_bound(position)? {
            return Ok(self.store.sorts.canonical(given) == self.store.sorts.canonical(sort));
        }
        let name = constant_of_sort(&mut self.store, sort);
        self.unify(position, name)
    }

    fn each_sort(&mut self, position: usize, sorts: Vec<Sort>) -> Outcome {
        self.each(sorts, move |call, sort| call.unify_sort(position, sort))
    }

    /// Binds the first argument to each symbol in turn, and goes on with `native`.
    fn each_stated_then(&mut self, native: fn(&mut Call) -> Outcome) -> Outcome {
        self.after(native, &[self.arg(0), self.arg(1)]);
        self.each_sort(0, self.store.sorts.stated().collect())
    }

    /// Adds a statement, and tells whether it is new.
    fn state_subsort(&mut self, low: Sort, high: Sort) -> Result<bool> {
        self.store.sorts.add(low, high).map_err(|fault| match fault {
            BadStatement::Computed => {
                Error::permission("modify", "computed_sort", constant_of_sort(&mut self.store, low))
                    .because("the place of a computed sort follows from those of its parts")
            }
            BadStatement::Cycle(cycle) => {
                let names: Vec<&str> = cycle.iter().map(|&sort| self.store.sorts.name(sort)).collect();
                let message = format!("the sorts would form a cycle: {}", names.join(" < "));
                let names: Vec<Cell> =
                    cycle.iter().map(|&sort| constant_of_sort(&mut self.store, sort)).collect();
                Error::permission("create", "sort_cycle", self.store.list(names)).because(message)
            }
        })
    }
}
