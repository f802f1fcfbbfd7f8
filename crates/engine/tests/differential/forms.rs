//! What programs are made of: templates with their weights, in which `$` and a letter is a hole.
//!
//! | hole | is filled with | hole | is filled with |
//! |---|---|---|---|
//! | `$G` | a goal | `$V` | a variable that the clause has |
//! | `$B` | a test | `$N` | a new variable |
//! | `$C` | a call of an earlier predicate | `$P` | a variable for this template alone |
//! | `$D` | a head of a dynamic predicate | `$I`, `$R` | a new variable for an integer, or for any number |
//! | `$T` | a term | `$E`, `$F` | an expression for an integer, or for any number |
//! | `$A` | a constant | `$K`, `$S` | a count, or the width of a shift |
//! | `$M` | a mark that no other place has | `$W` | every variable so far, in a term |
//!
//! `$0`, `$1`, ... repeat what an earlier hole got. The guards keep to what both systems define alike:
//! variables are not ordered, cyclic terms are neither ordered nor stored, and whether a goal under a
//! clean-up leaves a choice does not depend on indexing.

pub type Forms = &'static [(u32, &'static str)];

/// A program leaves out some of these families and favours others, which makes rare mixes common.
pub const CONTROL: [Forms; 9] = [
    &[(8, "($G ; $G)"), (1, "($G ; $G ; $G)"), (2, "($G, fail ; true)"), (1, "($G, ! ; $G)")],
    &[
        (8, "($G -> $G ; $G)"),
        (1, "($G -> $G)"),
        (1, "($G -> $G ; $G -> $G ; $G)"),
        (1, "($G, ! -> $G ; $G)"),
    ],
    &[
        (8, "($B -> $G ; $G)"),
        (3, "($B, $B -> $G ; $G)"),
        (2, "($B -> $G ; $B -> $G ; $G)"),
        (1, "($B *-> $G ; $G)"),
    ],
    &[(6, "($G *-> $G ; $G)"), (1, "($G *-> $G)"), (2, "($C *-> $G ; $G)"), (1, "($G, !, $G *-> $G ; $G)")],
    &[(2, "\\+ ($G)"), (3, "\\+ \\+ ($G)"), (2, "once($G)"), (3, "ignore($G)"), (2, "forall($G, $G)")],
    &[
        (5, "call($G)"),
        (2, "($P = ($G), $0)"),
        (1, "call(',', $G, $G)"),
        (1, "call(;($G), $G)"),
        (1, "user:($G)"),
        (1, "times(3, $G)"),
    ],
    &[
        (4, "catch($G, ball($T), $G)"),
        (4, "catch(($G, throw(ball($T))), ball($N), $G)"),
        (3, "catch(($G ; throw(ball($T))), ball($N), $G)"),
        (2, "catch(catch(($G, throw(ball($T))), ball($T), $G), ball($N), $G)"),
        (2, "catch((catch($G, ball(_), show($M)), throw(ball($T))), ball($N), true)"),
        (3, "catch($G, error($P, _), (show_error($1), $G))"),
    ],
    &[
        (4, "setup_call_cleanup(show($M), (call($G) ; no), show($M))"),
        (2, "call_cleanup(once($G), show($M))"),
        (1, "setup_call_cleanup($G, (once($G) ; once($G)), (show($M), fail))"),
        (1, "call_cleanup((call($G) ; no), (member(_, [a, b]), waste(20), show($M)))"),
    ],
    &[
        (5, "findall($T, $G, $N)"),
        (2, "(findall($W, $C, $N), member($N, $2))"),
        (1, "findall($V, $G, $N, $T)"),
        (1, "findall($V, $G, [$T | $N])"),
    ],
];

pub const SIMPLE: [Forms; 9] = [
    &[(1, "$C")],
    &[(5, "show($W)"), (2, "show($V)"), (3, "show($M)"), (1, "true"), (1, "pass($T, $T)")],
    &[
        (4, "$V = $T"),
        (5, "$N = $T"),
        (2, "$T = $N"),
        (2, "$V = $V"),
        (2, "$N = $V"),
        (1, "$T = $T"),
        (1, "$T \\= $T"),
    ],
    &[(12, "!"), (1, "fail"), (6, "$B"), (1, "throw(ball($T))")],
    &[(4, "member($N, [$T, $T])"), (2, "member($V, [$T, $T, $T])"), (2, "between(1, $K, $I)")],
    &[
        (10, "$I is $E"),
        (5, "$R is $F"),
        (1, "$V is $E"),
        (1, "($P = $E, $I is $0 + $E)"),
        (1, "catch($N is $V + $F, error($P, _), show_error($3))"),
        (1, "catch($N is $V, error($P, _), show_error($2))"),
        (1, "catch($V < $V, error($P, _), show_error($2))"),
    ],
    &[
        (5, "(acyclic_term($D) -> assertz($0) ; true)"),
        (2, "(acyclic_term($D) -> asserta($0) ; true)"),
        (2, "($P = ($D :- $G), (acyclic_term($0) -> assertz($0) ; true))"),
        (4, "retract($D)"),
        (2, "retract(($D :- _))"),
        (1, "retractall($D)"),
        (1, "clause($D, _)"),
        (6, "$D"),
        (1, "($D, (retract(($0 :- _)) -> true ; true))"),
    ],
    &[
        (4, "(compound($V) -> arg($K, $0, $N) ; true)"),
        (2, "(compound($V) -> between(0, 3, $I), arg($1, $0, $T) ; $1 = 0)"),
        (2, "arg($K, h($T, $T, $T), $T)"),
        (3, "(nonvar($V) -> functor($0, $N, $N) ; functor($0, f, $K))"),
        (1, "(nonvar($V) -> functor($0, $V, $V) ; functor($0, $A, 0))"),
        (1, "functor($N, w, $S)"),
        (1, "functor($V, '.', 2)"),
        (1, "functor([$T], $P, $P), functor($N, $1, $2)"),
        (2, "(nonvar($V) -> $0 =.. $N ; true)"),
        (2, "$N =.. [f, a, b], $G, setarg(1, $0, g($T))"),
        (1, "b_setval(kept, f($T)), $G, b_getval(kept, $N)"),
        (1, "$P = [$T, $T, $A], (ground($0), acyclic_term($0) -> sort($0, $N) ; true)"),
    ],
    &[
        (8, "waste(30)"),
        (2, "waste(300)"),
        (4, "garbage_collect"),
        (4, "copy_term_nat($T, $N)"),
        (3, "atom_concat($M, $M, $N)"),
        (1, "renew_code"),
    ],
];

pub const DELAYS: Forms = &[
    (3, "freeze($V, $G)"),
    (3, "freeze($V, show($M))"),
    (3, "(freeze($N, $G), $G, $0 = $T)"),
    (2, "(freeze($N, member($N, [$T, $T])), $G)"),
    (1, "(freeze($N, $G), ($0 = $A -> $G ; $G))"),
    (1, "(freeze($N, $G), $0 = $A, !)"),
    (1, "(freeze($N, $V = $A), $0 is $E, $B)"),
];

/// What takes the place of [`DELAYS`] in a program with records.
pub const ON_RECORDS: Forms = &[
    (4, "$V!a = $T"),
    (2, "$N = $V!b!c"),
    (4, "$N = {a/$T, b/$T}, $0 = {b/$T, c/$T}"),
    (2, "$N#{a/$T, c/$0} = $V"),
    (2, "$N = {}, $G, $0 = {d/$T}"),
    (1, "$N = {a/$T}, fields(40, $0), $G"),
    (1, "(partial($V) -> getRole($0, $N, $N) ; true)"),
];

pub const RECORDS: Forms = &[
    (1, "{}"),
    (4, "{a/$T}"),
    (2, "{b/$T}"),
    (4, "{a/$T, b/$T}"),
    (2, "{c/$T, a/$T}"),
    (1, "{d/$T, c/$T, b/$T, a/$T, 1/$T}"),
    (1, "animal{a/$T}"),
    (1, "pet{b/$T}"),
    (1, "cat{a/$T, b/$T}"),
    (1, "stone{}"),
];

pub const TESTS: Forms = &[
    (3, "var($V)"),
    (3, "nonvar($V)"),
    (1, "var($N)"),
    (1, "nonvar($T)"),
    (1, "atom($T)"),
    (1, "integer($T)"),
    (1, "float($T)"),
    (1, "number($T)"),
    (1, "atomic($T)"),
    (1, "compound($T)"),
    (1, "callable($T)"),
    (2, "$V == $T"),
    (3, "$T \\== $T"),
    (1, "$V \\= $T"),
    (1, "(atomic($V), $0 @< $A)"),
    (1, "(atomic($V), atomic($V), $0 @>= $1)"),
    (1, "(nonvar($V), $A @=< $0)"),
    (1, "(ground($T), acyclic_term($0), $0 @> f($A))"),
    (1, "$E < $E"),
    (1, "$E =< $E"),
    (1, "$E =:= $E"),
    (1, "$F > $F"),
    (1, "$F >= $F"),
    (1, "$F =\\= $F"),
];

pub const INTEGER_EXPRESSIONS: Forms = &[
    (6, "($E + $E)"),
    (6, "($E - $E)"),
    (5, "($E * $E)"),
    (2, "($E // $E)"),
    (2, "($E mod $E)"),
    (1, "($E rem $E)"),
    (1, "($E div $E)"),
    (2, "($E << $S)"),
    (2, "($E >> $S)"),
    (1, "($E /\\ $E)"),
    (1, "($E \\/ $E)"),
    (1, "xor($E, $E)"),
    (1, "\\($E)"),
    (1, "-($E)"),
    (1, "+($E)"),
    (1, "abs($E)"),
    (1, "sign($E)"),
    (1, "min($E, $E)"),
    (1, "max($E, $E)"),
    (1, "gcd($E, $E)"),
    (1, "($E ^ $K)"),
    (1, "truncate(float($F))"),
    (1, "floor(float($F))"),
];

pub const NUMBER_EXPRESSIONS: Forms = &[
    (3, "($F + $F)"),
    (3, "($F - $F)"),
    (3, "($F * $F)"),
    (2, "(float($F) / $F)"),
    (1, "-($F)"),
    (1, "sqrt(abs($F))"),
    (1, "max(float($F), 0.5)"),
    (2, "$E"),
];

pub const TERMS: Forms = &[
    (4, "f($T)"),
    (3, "f($T, $T)"),
    (2, "g($T, $T)"),
    (2, "h($T, $T, $T)"),
    (1, "k($T, $T, $T, $T, $T)"),
    (4, "[$T | $T]"),
    (2, "[$T]"),
    (1, "[$T, $T | $V]"),
    (1, "[$T, $T, $T]"),
];

pub const ATOMS: &[&str] = &["a", "a", "b", "b", "c", "f", "[]", "[]"];

pub const FLOATS: &[&str] = &["0.0", "1.0", "1.5", "-2.5", "0.1", "1.0e10", "3.0"];

/// Around the limits of a cell and of a machine word.
pub const LARGE_INTEGERS: &[&str] = &[
    "1073741824",
    "4294967296",
    "1152921504606846975",
    "1152921504606846976",
    "-1152921504606846976",
    "-1152921504606846977",
    "9223372036854775807",
    "-9223372036854775808",
    "18446744073709551616",
    "36893488147419103232",
    "-340282366920938463463374607431768211457",
];
