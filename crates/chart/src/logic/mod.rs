//! Meanings: lambda terms of first-order logic in NLTK's notation, such as `\P.exists x.(dog(x) & P(x))`.
//!
//! `read` parses one, `reduce` brings it to normal form, and `print` writes it, with the names that `naming`
//! chooses. `order` sorts its conjuncts.
//!
//! A term is a flat list of [`Token`]s in prefix order, so no walk over it recurses. A bound variable is a de
//! Bruijn index, which counts the binders between it and its own, so no substitution can capture one. Binders
//! remember their names only to be printed.
//!
//! A discourse representation structure such as `([x],[dog(x)])` does not bind its referents, since they are
//! also used beside it. They have binders of their own, which are not written, around the body of the nearest
//! lambda.

mod naming;
mod order;
mod print;
mod read;
mod reduce;
mod vocabulary;

pub use order::sorted;
pub use print::print;
pub use read::{read, read_printed};
pub use reduce::{MAX_TOKENS, Reducer};
pub use vocabulary::{is_variable, skip_blanks};

use crate::names::Name;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Token {
    /// A constant.
    Symbol(Name),
    /// A variable that no binder binds, by its first letter and its whole name. Like a hole, it takes a value: a
    /// variable of the heap that is new at each use of its rule, and so tells it from its namesakes.
    Free(u8, Option<Name>),
    /// The variable of the binder that is this many binders further out than the nearest.
    Bound(u32),
    /// The place of a feature's value, such as `?subj`. Holes take their values in order.
    Hole(Option<Name>),
    /// Followed by a function and its argument.
    Apply,
    Not,
    Binder(Binder, Option<Name>),
    Binary(Connective),
    /// Followed by the list of its referents, and the list of its conditions.
    Drs,
    /// Followed by the first item of a list, and the rest.
    Item,
    /// The end of a list.
    Nil,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Binder {
    Lambda,
    Exists,
    All,
    Iota,
    Referent,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Connective {
    Equals,
    And,
    Or,
    Implies,
    Iff,
    /// Joins discourse representation structures.
    Merge,
}

impl Token {
    /// Whether the token takes a value, which is kept beside the tokens of its formula.
    pub fn takes_value(self) -> bool {
        matches!(self, Self::Hole(_) | Self::Free(..))
    }

    /// The written name of a token that takes a value.
    pub fn variable_name(self) -> Option<Name> {
        if let Self::Hole(name) | Self::Free(_, name) = self { name } else { None }
    }

    /// The token without what only printing needs. Terms that then agree differ only in names.
    pub fn anonymous(self) -> Self {
        match self {
            Self::Hole(_) => Self::Hole(None),
            Self::Free(letter, _) => Self::Free(letter, None),
            Self::Binder(binder, _) => Self::Binder(binder, None),
            other => other,
        }
    }

    /// The token as a number below 2^48, so that a term can be kept in a feature.
    pub fn encode(self) -> i64 {
        let number = |name: Option<Name>| name.map_or(0, |name| name.index() as i64 + 1);
        let (kind, detail) = match self {
            Self::Symbol(name) => (0, name.index() as i64),
            Self::Bound(index) => (1, index.into()),
            Self::Hole(name) => (2, number(name)),
            Self::Apply => (3, 0),
            Self::Not => (4, 0),
            Self::Binary(connective) => (5, connective as i64),
            Self::Drs => (6, 0),
            Self::Item => (7, 0),
            Self::Nil => (8, 0),
            Self::Free(letter, name) => (9, number(name) << 8 | i64::from(letter)),
            Self::Binder(binder, name) => (10 + binder as i64, number(name)),
        };
        detail << 4 | kind
    }

    pub fn decode(code: i64) -> Self {
        use {Binder::*, Connective::*};
        let detail = (code >> 4) as usize;
        let name = |number: usize| number.checked_sub(1).map(Name::from_index);
        match code as usize & 15 {
            0 => Self::Symbol(Name::from_index(detail)),
            1 => Self::Bound(detail as u32),
            2 => Self::Hole(name(detail)),
            3 => Self::Apply,
            4 => Self::Not,
            5 => Self::Binary([Equals, And, Or, Implies, Iff, Merge][detail]),
            6 => Self::Drs,
            7 => Self::Item,
            8 => Self::Nil,
            9 => Self::Free(detail as u8, name((code >> 12) as usize)),
            kind => Self::Binder([Lambda, Exists, All, Iota, Referent][kind - 10], name(detail)),
        }
    }

    fn arity(self) -> usize {
        match self {
            Self::Symbol(_) | Self::Bound(_) | Self::Free(..) | Self::Hole(_) | Self::Nil => 0,
            Self::Not | Self::Binder(..) => 1,
            Self::Apply | Self::Binary(_) | Self::Drs | Self::Item => 2,
        }
    }
}

/// Fills `ends` with the position after the subterm that starts at each token.
pub fn find_ends(tokens: &[Token], ends: &mut Vec<u32>) {
    ends.clear();
    ends.resize(tokens.len(), 0);
    for (at, token) in tokens.iter().enumerate().rev() {
        ends[at] = (0..token.arity()).fold(at as u32 + 1, |next, _| ends[next as usize]);
    }
}

/// Whether some lambda of a term never uses its variable, as that of `\x.rain` does not.
pub fn ignores_an_argument(term: &[Token]) -> bool {
    let (mut ends, mut scope, mut is_used) = (Vec::new(), Vec::<usize>::new(), vec![false; term.len()]);
    find_ends(term, &mut ends);
    for (at, &token) in term.iter().enumerate() {
        while scope.pop_if(|binder| ends[*binder] as usize <= at).is_some() {}
        match token {
            Token::Binder(..) => scope.push(at),
            Token::Bound(index) => is_used[scope[scope.len() - 1 - index as usize]] = true,
            _ => {}
        }
    }
    term.iter()
        .zip(is_used)
        .any(|(token, is_used)| matches!(token, Token::Binder(Binder::Lambda, _)) && !is_used)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::names::Names;

    fn check(input: &str, expected: &str) {
        let mut names = Names::default();
        let result = match read(input, &mut names) {
            Err(error) => format!("{}: {}", error.at, error.message),
            Ok(term) => {
                let mut reducer = Reducer::default();
                reducer.load(&term);
                match reducer.reduce() {
                    Some((normal, _)) => print(&normal, &names, |_, name| name.to_owned()),
                    None => "no normal form".to_owned(),
                }
            }
        };
        assert_eq!(result, expected, "{input}");
    }

    #[test]
    fn prints_as_nltk_does() {
        check(r"\x.\y.(see(x)(y))", r"\x y.see(x,y)");
        check("a1 & (b1 and c1) | d1 | f1", "((a1 & b1 & c1) | d1 | f1)");
        check("p => q implies r <=> s", "(((p -> q) -> r) <-> s)");
        check("x != y", "-(x = y)");
        check("some x y.P(x) & Q(y)", "(exists x y.P(x) & Q(y))");
        check("forall x.exists y.(x == y)", "all x.exists y.(x = y)");
        check("not iota x.dog(x)", "-iota x.dog(x)");
        check("?subj(e,?vp)", "?subj(e,?vp)");
    }

    #[test]
    fn reduces_under_binders() {
        check(r"(\P Q.all x.(P(x) -> Q(x)))(dog)(\y.bark(y))", "all x.(dog(x) -> bark(x))");
        check(r"\x.walk(x)(john)", "walk(john)");
        check(r"(\X x.X(\y.see(x,y)))(\P.P(mary))", r"\x.see(x,mary)");
        check(r"(\P.P(a,b))(-Q)", "(-Q(a))(b)");
    }

    #[test]
    fn renames_only_what_would_capture() {
        check(r"(\y.exists x.see(y,x))(x)", "exists z1.see(x,z1)");
        check(r"\x.((\y x.see(y,x,z1))(x))", r"\x z2.see(x,z2,z1)");
        check(r"(\Q P.Q(P))(P)", r"\F1.P(F1)");
        check(r"\x.(P(x) & exists x.Q(x))", r"\x.(P(x) & exists x.Q(x))");
    }

    #[test]
    fn a_term_without_its_names_prints_as_a_formula() {
        for text in [r"\P Q.exists x.(P(x) & Q(x))", r"\P x.P(\y.see(x,y,z))", r"\x.?x(x)"] {
            let mut names = Names::default();
            let term: Vec<Token> =
                read(text, &mut names).unwrap().into_iter().map(Token::anonymous).collect();
            assert_eq!(print(&term, &names, |_, name| name.to_owned()), text);
        }
    }

    #[test]
    fn the_signs_of_discourse_structures_are_letters_elsewhere() {
        check("+(one,*(two,+))", "+(one,*(two,+))");
        check("holds([1],[2])", "holds([1],[2])");
        check(r"\P Q.(P + Q)", r"\P Q.(P + Q)");
    }

    #[test]
    fn merges_discourse_representations() {
        let (a, dog) = (r"(\P Q.(DRS([x],[]) + P(x) + Q(x)))", r"(\x.([],[dog(x)]))");
        check(&format!("{a}{dog}"), r"\Q.(([x],[dog(x)]) + Q(x))");
        check(
            &format!(r"{a}{dog}(\y.({a}{dog}(\x.([],[see(y,x)]))))"),
            "([x,z1],[dog(x), dog(z1), see(x,z1)])",
        );
        check("DRS([y x],[x = y, -([e],[])]) + DRS([x],[])", "([x,y],[(x = y), -([e],[])])");
        check(
            r"(\P.([],[(([x],[])+P(x)) -> P(x)]))(\y.([],[run(y)]))",
            "([],[(([x],[run(x)]) -> ([],[run(x)]))])",
        );
        check(
            "DRS([dog],[])",
            "5: `dog` is a constant and cannot be bound; a variable is one letter, then any digits",
        );
        check("DRS([x],[p q])", "11: expected `]`");
    }

    #[test]
    fn gives_up_without_a_normal_form() {
        check(r"(\P.P(P))(\P.P(P))", "no normal form");
        check(r"(\P.big(P(P)))(\P.big(P(P)))", "no normal form");
    }

    #[test]
    fn names_the_place_of_an_error() {
        check("see(x", "5: expected `)`");
        check(
            r"\dog.dog",
            "1: `dog` is a constant and cannot be bound; a variable is one letter, then any digits",
        );
        check(
            "x(y)",
            "0: `x` is an individual variable and takes no arguments; use a capital or a longer name",
        );
        check("p q", "2: expected an operator or the end of the formula");
        check(&"(".repeat(300), "200: the formula nests more than 200 deep");
    }
}
