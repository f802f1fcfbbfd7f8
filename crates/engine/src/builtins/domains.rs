//! The engine's side of the solver for finite domains: `one_of/2`, the hooks that run when a variable with a
//! domain is bound, and the steps from which library/clpfd.pl, domains.pl and deciding.pl build.

use cil_domains::{Agenda, Fallible, Fault, Selection, Solver};

use super::prelude::*;

/// A long propagation changes the same bounds again and again. The trail is tidied when it has grown so much.
const LONG_TRAIL: usize = 1 << 14;

builtins!(
    /// `one_of(?Value, +Constants)`: the value is one of these atoms and integers. No choice point is left.
    fn one_of(call: &mut Call) -> Outcome {
        let goal = call.with_arguments(Atom::ONE_OF, 2);
        solve(call, |solver| solver.post(goal, goal))
    }

    /// `none_of(?Value, +Constants)`: the value is any term but these atoms and integers.
    fn none_of(call: &mut Call) -> Outcome {
        let goal = call.with_arguments(Atom::NONE_OF, 2);
        solve(call, |solver| solver.post(goal, goal))
    }

    /// `'$fd_post'(+Constraint, +Shown)`: posts a constraint, for which answers and errors name another goal.
    fn post(call: &mut Call) -> Outcome {
        let (goal, shown) = (call.arg(0), call.arg(1));
        let blamed = call.store().functor(shown);
        solve(call, |solver| solver.post(goal, shown))
            .map_err(|error| blamed.into_iter().fold(error, Error::in_predicate))
    }

    /// `'$domain'(+State, ?Other)`: a variable with a domain or with propagators has been bound.
    fn bound(call: &mut Call) -> Outcome {
        let (state, other) = (call.arg(0), call.arg(1));
        solve(call, |solver| solver.bound(state, other)).map_err(|error| {
            match other.is_var() || call.store().is_integer(other) {
                true => error,
                false => error.because("the variable has a domain of integers"),
            }
        })
    }

    /// `'$values'(+Values, ?Other)`: a variable whose values are listed has been bound.
    fn bound_listed(call: &mut Call) -> Outcome {
        let (values, other) = (call.arg(0), call.arg(1));
        solve(call, |solver| solver.bound_listed(values, other))
    }

    /// `'$fd_fix'(?Variable, +Constant)`: unifies the two.
    fn fix(call: &mut Call) -> Outcome {
        let (variable, constant) = (call.arg(0), call.arg(1));
        solve(call, |solver| solver.fix(variable, constant))
    }

    /// `'$fd_remove'(?Variable, +Constant)`: takes a value from a domain.
    fn remove(call: &mut Call) -> Outcome {
        let (variable, constant) = (call.arg(0), call.arg(1));
        solve(call, |solver| solver.remove(variable, constant))
    }

    /// `'$fd_select'(+Selection, +Order, +Terms, -Variable, -Value, -Rest)`: the variable to label next, its
    /// first value going `up` or `down`, and the list without the values at its front. Fails if there is none.
    fn select(call: &mut Call) -> Outcome {
        let selection = match call.store().name(call.atom(0)?) {
            "ff" => Selection::FewestValues,
            "ffc" => Selection::MostConstrained,
            "min" => Selection::LowestBound,
            "max" => Selection::HighestBound,
            _ => Selection::Leftmost,
        };
        let (is_down, list) = (call.store().name(call.atom(1)?) == "down", call.arg(2));
        let chosen = ask(call, |solver| {
            let (variable, rest) = solver.select(selection, list)?;
            Some((variable, solver.extreme(variable, is_down)?, rest))
        });
        let Some((variable, value, rest)) = chosen else { return Ok(false) };
        Ok(call.unify(3, variable)? && call.unify(4, value)? && call.unify(5, rest)?)
    }

    /// `'$fd_size'(@Term, -Size)`: how many values a term can take, or `sup`.
    fn size(call: &mut Call) -> Outcome {
        let term = call.arg(0);
        let size = ask(call, |solver| solver.size(term).to_cell(solver.store));
        call.unify(1, size)
    }

    /// `'$fd_bounds'(@Term, -Least, -Greatest)`: the bounds of the integers that a term can be.
    fn bounds(call: &mut Call) -> Outcome {
        let term = call.arg(0);
        let bounds = ask(call, |solver| {
            let (min, max) = solver.bounds(term).ok()?;
            Some([min, max].map(|bound| bound.to_cell(solver.store)))
        });
        bounds.map_or(Ok(false), |[min, max]| Ok(call.unify(1, min)? && call.unify(2, max)?))
    }

    /// `'$fd_ranges'(@Term, -Ranges)`: the integers that a term can be, in the form that `in/2` takes.
    fn ranges(call: &mut Call) -> Outcome {
        let term = call.arg(0);
        let ranges = ask(call, |solver| solver.domain(term).to_term(solver.store));
        call.unify(1, ranges)
    }

    /// `'$fd_goals'(@Term, -Goals, -Degree)`: the constraints that wait on a term, and how many propagators do.
    fn goals(call: &mut Call) -> Outcome {
        let term = call.arg(0);
        let (goals, degree) = ask(call, |solver| (solver.goals(term), solver.degree(term)));
        Ok(call.unify_list(1, goals)? && call.unify_size(2, degree)?)
    }

    /// `'$fd_shows_ranges'(@Term)`: the term is a variable whose domain an answer gives with `in/2`.
    fn shows_ranges(call: &mut Call) -> Outcome {
        let term = call.arg(0);
        Ok(ask(call, |solver| solver.shows_ranges(term)))
    }

    /// `'$fd_hide'(+Variables)`: answers leave out the domains of these, which a constraint has made for itself.
    fn hide(call: &mut Call) -> Outcome {
        let variables = call.list(0)?;
        ask(call, |solver| variables.into_iter().for_each(|variable| solver.hide(variable)));
        Ok(true)
    }

    /// `'$may_unify'(@A, @B, -Watched, ?Rest)`: neither the terms nor their domains clash. That stays so until a
    /// variable or record of the list changes. It has none if the two are one.
    fn may_unify(call: &mut Call) -> Outcome {
        let (a, b, rest) = (call.arg(0), call.arg(1), call.arg(3));
        let Some(pairs) = Solver::unifier(call.store_mut(), a, b) else { return Ok(false) };
        let watched = pairs.into_iter().flat_map(|(left, right)| [left, right]);
        let watched = call.store_mut().list_with_tail(watched, rest);
        call.unify(2, watched)
    }
);

/// Asks the solver something that wakes no propagator.
fn ask<T>(call: &mut Call, question: impl FnOnce(&mut Solver) -> T) -> T {
    question(&mut Solver::new(call.store_mut(), &mut Agenda::default()))
}

/// Makes a change, and draws all its consequences within the limits.
#[inline]
fn solve(call: &mut Call, change: impl FnOnce(&mut Solver) -> Fallible) -> Outcome {
    let (mut agenda, start) = (Agenda::new(call.room()), call.store().trail().len());
    let mut solver = Solver::new(call.store_mut(), &mut agenda);
    let outcome = match change(&mut solver).and_then(|()| solver.propagate()) {
        Ok(true) => propagate_at_length(call, &mut agenda, start),
        ended => Ok(ended.is_ok()),
    };
    match agenda.finish(call.store_mut()) {
        None => outcome,
        Some(Fault::Unbound) => Err(Error::instantiation()),
        Some(Fault::Type(kind, culprit)) => Err(Error::type_of(kind, culprit)),
        Some(Fault::Form(kind, culprit)) => Err(Error::domain(kind, culprit)),
        Some(Fault::Size) => {
            Err(Error::resource("memory").because("an integer of a constraint is too large"))
        }
        Some(Fault::Memory) => Err(call.out_of_memory()),
    }
}

#[cold]
fn propagate_at_length(call: &mut Call, agenda: &mut Agenda, start: usize) -> Outcome {
    let mut tidy = 0;
    loop {
        if call.store().trail().len() - start > 2 * tidy + LONG_TRAIL {
            call.store_mut().squeeze_trail(start);
            tidy = call.store().trail().len() - start;
        }
        call.tick()?;
        if call.memory_used() > call.limits().memory {
            return Err(call.out_of_memory());
        }
        match Solver::new(call.store_mut(), agenda).propagate() {
            Ok(true) => {}
            ended => return Ok(ended.is_ok()),
        }
    }
}
