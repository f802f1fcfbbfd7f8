//! The built-ins that call goals, cut, throw and catch (ISO 7.8 and 8.15).
//!
//! In the body of a clause most of these are compiled in line. The definitions here serve goals that are built
//! while the program runs, as in `G = (a ; b), call(G)`.

use std::time::Duration;

use cil_host::clock;

use super::prelude::*;
use crate::error::Cause;

builtins!(
    /// `true`: succeeds.
    #[iso(Control, "7.8.1")]
    fn succeed(_: &mut Call) -> Outcome {
        Ok(true)
    }

    /// `otherwise`: succeeds.
    fn otherwise(_: &mut Call) -> Outcome {
        Ok(true)
    }

    /// `fail`: fails.
    #[iso(Control, "7.8.2")]
    fn fail(_: &mut Call) -> Outcome {
        Ok(false)
    }

    /// `false`: fails.
    #[iso(Predicate, "8.15.5")]
    fn falsehood(_: &mut Call) -> Outcome {
        Ok(false)
    }

    /// `!`: drops the choices that were made since the clause was entered.
    #[iso(Control, "7.8.4")]
    fn cut(_: &mut Call) -> Outcome {
        Ok(true)
    }

    /// `','(0:First, 0:Second)`: both goals, in turn.
    #[iso(Control, "7.8.5")]
    fn conjunction(call: &mut Call) -> Outcome {
        connect(call, Atom::COMMA)
    }

    /// `';'(0:Either, 0:Or)`: one goal, and on backtracking the other; or `(If -> Then ; Else)`.
    #[iso(Control, "7.8.6")]
    fn disjunction(call: &mut Call) -> Outcome {
        connect(call, Atom::SEMICOLON)
    }

    /// `'|'(0:Either, 0:Or)`: the same as `;`.
    fn bar(call: &mut Call) -> Outcome {
        let (module, either) = call.qualified(0)?;
        let goal = call.compound(Atom::SEMICOLON, &[either, call.arg(1)]);
        call.then_in(module, goal)
    }

    /// `'->'(0:If, 0:Then)`: the second goal, after the first solution of the first.
    #[iso(Control, "7.8.7")]
    fn if_then(call: &mut Call) -> Outcome {
        connect(call, Atom::ARROW)
    }

    /// `'*->'(0:If, 0:Then)`: as `->`, but for every solution of the first goal.
    fn soft_if_then(call: &mut Call) -> Outcome {
        connect(call, Atom::SOFT_ARROW)
    }

    /// `'$and'(0:First, 0:Second)`: both goals, with a cut in each local to it.
    fn both(call: &mut Call) -> Outcome {
        call.after(call_1, &[call.arg(1)]);
        call_1(call)
    }

    /// `'\+'(0:Goal)`: the goal has no solution.
    #[iso(Predicate, "8.15.1")]
    fn not_provable(call: &mut Call) -> Outcome {
        let level = call.level();
        call.or_else(succeed, &[]);
        call.after(|call| call.cut_and_fail(call.arg(0)), &[level]);
        call_1(call)
    }

    /// `not(0:Goal)`: the same as `\+`.
    fn not(call: &mut Call) -> Outcome {
        not_provable(call)
    }

    /// `once(0:Goal)`: the goal's first solution.
    #[iso(Predicate, "8.15.2")]
    fn once(call: &mut Call) -> Outcome {
        call.after(commit, &[call.level()]);
        call_1(call)
    }

    /// `ignore(0:Goal)`: the goal's first solution if it has one; succeeds anyway.
    fn ignore(call: &mut Call) -> Outcome {
        call.then_ignoring(call.arg(0))
    }

    /// `'$clean_up'(0:Goal)`: runs the clean-up of `call_cleanup/2`.
    fn clean_up(call: &mut Call) -> Outcome {
        ignore(call)
    }

    /// `repeat`: succeeds again whenever it is backtracked to.
    #[iso(Predicate, "8.15.3")]
    fn repeat(call: &mut Call) -> Outcome {
        call.tick()?;
        call.or_else(repeat, &[]);
        Ok(true)
    }

    /// `call(0:Goal)`: runs a term as a goal; a cut in it is local.
    #[iso(Control, "7.8.3")]
    fn call_1(call: &mut Call) -> Outcome {
        call.then(call.arg(0))
    }

    /// `call(1:Goal, ?A)`: runs a goal with one more argument.
    #[iso(Predicate, "8.15.4")]
    fn call_2(call: &mut Call) -> Outcome {
        call.then_with_arguments::<1>()
    }

    /// `call(2:Goal, ?A, ?B)`: runs a goal with two more arguments.
    #[iso(Predicate, "8.15.4")]
    fn call_3(call: &mut Call) -> Outcome {
        call.then_with_arguments::<2>()
    }

    /// `call(3:Goal, ?A, ?B, ?C)`: runs a goal with three more arguments.
    #[iso(Predicate, "8.15.4")]
    fn call_4(call: &mut Call) -> Outcome {
        call.then_with_arguments::<3>()
    }

    /// `call(4:Goal, ?A, ?B, ?C, ?D)`: runs a goal with four more arguments.
    #[iso(Predicate, "8.15.4")]
    fn call_5(call: &mut Call) -> Outcome {
        call.then_with_arguments::<4>()
    }

    /// `call(5:Goal, ?A, ?B, ?C, ?D, ?E)`: runs a goal with five more arguments.
    #[iso(Predicate, "8.15.4")]
    fn call_6(call: &mut Call) -> Outcome {
        call.then_with_arguments::<5>()
    }

    /// `call(6:Goal, ?A, ?B, ?C, ?D, ?E, ?F)`: runs a goal with six more arguments.
    #[iso(Predicate, "8.15.4")]
    fn call_7(call: &mut Call) -> Outcome {
        call.then_with_arguments::<6>()
    }

    /// `call(7:Goal, ?A, ?B, ?C, ?D, ?E, ?F, ?G)`: runs a goal with seven more arguments.
    #[iso(Predicate, "8.15.4")]
    fn call_8(call: &mut Call) -> Outcome {
        call.then_with_arguments::<7>()
    }

    /// `'^'(?Variables, 0:Goal)`: runs the goal; in `bagof/3` and `setof/3` it hides the variables.
    fn exists(call: &mut Call) -> Outcome {
        call.then(call.arg(1))
    }

    /// `catch(0:Goal, ?Catcher, 0:Recovery)`: runs the goal, and the recovery in its place if it throws a
    /// term that unifies with the catcher.
    #[iso(Control, "7.8.9")]
    fn catch(call: &mut Call) -> Outcome {
        call.then_catching()
    }

    /// `throw(+Ball)`: goes back to the newest `catch/3` that takes a copy of the ball.
    #[iso(Control, "7.8.10")]
    fn throw(call: &mut Call) -> Outcome {
        Err(Error::throw(call.nonvar(0)?))
    }

    /// `call_cleanup(0:Goal, 0:Cleanup)`: runs the goal, and the clean-up once the goal has failed, raised
    /// an error, been cut, or given its last solution.
    fn call_cleanup(call: &mut Call) -> Outcome {
        call.then_cleaning_up(call.arg(0), call.callable(1)?)
    }

    /// `setup_call_cleanup(0:Setup, 0:Goal, 0:Cleanup)`: runs the setup once, and then as `call_cleanup/2`.
    fn setup_call_cleanup(call: &mut Call) -> Outcome {
        call.after(call_cleanup, &[call.arg(1), call.arg(2)]);
        once(call)
    }

    /// `call_det(0:Goal, ?IsLast)`: runs the goal, and tells with `true` or `false` whether no choice is left.
    fn call_det(call: &mut Call) -> Outcome {
        let tell = |call: &mut Call| {
            let is_last = call.level() == call.arg(0);
            call.unify(1, if is_last { Atom::TRUE } else { Atom::FALSE }.into())
        };
        call.after(tell, &[call.level(), call.arg(1)]);
        call_1(call)
    }

    /// `call_with_time_limit(+Seconds, 0:Goal)`: as `once/1`, but throws `time_limit_exceeded` when the time is up.
    fn call_with_time_limit(call: &mut Call) -> Outcome {
        let seconds = call.value_of(call.arg(0))?.to_float().unwrap_or(f64::MAX).max(0.0);
        let own = Duration::try_from_secs_f64(seconds).ok().and_then(|span| clock::now().checked_add(span));
        let outer = call.limits().deadline;
        let earliest = own.into_iter().chain(outer).min();
        call.once_before(earliest, call.arg(1)).map_err(|error| match error.cause() {
            Cause::TimedOut if earliest != outer => Error::throw(call.atom_term("time_limit_exceeded")),
            _ => error,
        })
    }

    /// `halt`: ends the program.
    #[iso(Predicate, "8.17.3")]
    fn halt(_: &mut Call) -> Outcome {
        Err(Error::halt(0))
    }

    /// `halt(+Status)`: ends the program with an exit status.
    #[iso(Predicate, "8.17.4")]
    fn halt_with(call: &mut Call) -> Outcome {
        Err(Error::halt(call.integer(0)? as i32))
    }

    /// `'='(?A, ?B)`: unifies two terms; records merge.
    #[iso(Predicate, "8.2.1")]
    fn unify(call: &mut Call) -> Outcome {
        call.unify(0, call.arg(1))
    }

    /// `'\='(?A, ?B)`: the terms do not unify.
    #[iso(Predicate, "8.2.3")]
    fn do_not_unify(call: &mut Call) -> Outcome {
        let goal = call.compound(Atom::EQUALS, &[call.arg(0), call.arg(1)]);
        call.set_args(&[goal]);
        not_provable(call)
    }

    /// `garbage_collect`: frees the terms and atoms that are out of reach.
    fn garbage_collect(call: &mut Call) -> Outcome {
        call.request_collection();
        Ok(true)
    }
);

fn connect(call: &mut Call, connective: Atom) -> Outcome {
    let goal = call.compound(connective, &[call.arg(0), call.arg(1)]);
    call.then(goal)
}

fn commit(call: &mut Call) -> Outcome {
    call.cut(call.arg(0));
    Ok(true)
}
