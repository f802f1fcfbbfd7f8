//! Beta reduction: it turns `(\x.walk(x))(kim)` into `walk(kim)`, until no function is left to apply.
//!
//! This is Krivine's machine, extended to go under binders as in Crégut, "Strongly reducing variants of the
//! Krivine abstract machine" (2007). It substitutes nothing, but keeps each argument with the environment
//! that it was written in, and writes the normal form in prefix order as it finds it. Some terms have no
//! normal form, so the steps are limited.

use super::{Binder, Token, find_ends};

/// The most steps that one reduction may take.
const MAX_STEPS: usize = 5_000_000;
/// The most tokens that a normal form may have.
pub const MAX_TOKENS: usize = 100_000;

/// A position in the list of bindings; `None` is the empty environment.
type Environment = Option<u32>;

#[derive(Clone, Copy)]
enum Meaning {
    /// The term at a position of the code, with what its variables mean.
    Closure(u32, Environment),
    /// The variable of a binder of the result, with the number of binders outside it.
    Variable(u32),
}

/// Reduces a term whose holes may be filled with other terms.
#[derive(Default)]
pub struct Reducer {
    code: Vec<Token>,
    ends: Vec<u32>,
    /// For each hole of the code, where the term that fills it starts.
    fillers: Vec<Option<u32>>,
    bindings: Vec<(Meaning, Environment)>,
    pub steps: usize,
}

impl Reducer {
    /// Adds a term and returns its position. The first term is the one that is reduced.
    pub fn load(&mut self, term: &[Token]) -> usize {
        let start = self.code.len();
        self.code.extend_from_slice(term);
        self.fillers.resize(self.code.len(), None);
        start
    }

    /// Fills the hole at one position with the term at another.
    pub fn fill(&mut self, hole: usize, term: usize) {
        self.fillers[hole] = Some(term as u32);
    }

    /// The normal form, and the position that each of its holes had; nothing if it is past a limit.
    pub fn reduce(&mut self) -> Option<(Vec<Token>, Vec<usize>)> {
        find_ends(&self.code, &mut self.ends);
        let (mut normal, mut holes, mut arguments) = (Vec::new(), Vec::new(), Vec::new());
        let mut pending = vec![(Meaning::Closure(0, None), 0)];
        while let Some((term, depth)) = pending.pop() {
            let head = self.head(term, &mut arguments)?;
            normal.extend(arguments.iter().map(|_| Token::Apply));
            pending.extend(arguments.drain(..).map(|argument| (argument, depth)));
            match head {
                Meaning::Variable(level) => normal.push(Token::Bound(depth - level - 1)),
                Meaning::Closure(at, environment) => {
                    let token = self.code[at as usize];
                    let part = |at| (Meaning::Closure(at, environment), depth);
                    normal.push(token);
                    match token {
                        Token::Hole(_) | Token::Free(..) => holes.push(at as usize),
                        Token::Not => pending.push(part(at + 1)),
                        Token::Binary(_) | Token::Drs | Token::Item => {
                            pending.extend([part(self.ends[at as usize + 1]), part(at + 1)])
                        }
                        Token::Binder(..) => {
                            let inner = self.bind(Meaning::Variable(depth), environment);
                            pending.push((Meaning::Closure(at + 1, inner), depth + 1));
                        }
                        Token::Symbol(_) | Token::Bound(_) | Token::Apply | Token::Nil => {}
                    }
                }
            }
            if normal.len() > MAX_TOKENS {
                return None;
            }
        }
        Some((normal, holes))
    }

    /// Reduces a term until its head is known. The arguments of that head are left with the first on top.
    fn head(&mut self, mut term: Meaning, arguments: &mut Vec<Meaning>) -> Option<Meaning> {
        while let Meaning::Closure(at, environment) = term {
            self.steps += 1;
            if self.steps > MAX_STEPS {
                return None;
            }
            term = match self.code[at as usize] {
                Token::Apply => {
                    arguments.push(self.meaning(self.ends[at as usize + 1], environment)?);
                    Meaning::Closure(at + 1, environment)
                }
                Token::Binder(Binder::Lambda, _) if let Some(argument) = arguments.pop() => {
                    Meaning::Closure(at + 1, self.bind(argument, environment))
                }
                Token::Bound(_) => self.meaning(at, environment)?,
                Token::Hole(_) if let Some(filler) = self.fillers[at as usize] => {
                    Meaning::Closure(filler, None)
                }
                _ => break,
            };
        }
        Some(term)
    }

    /// What the term at a position means. A variable is looked up at once, so no chains of them form.
    fn meaning(&mut self, at: u32, mut environment: Environment) -> Option<Meaning> {
        let Token::Bound(index) = self.code[at as usize] else {
            return Some(Meaning::Closure(at, environment));
        };
        self.steps += index as usize / 8;
        for _ in 0..index {
            environment = self.bindings[environment? as usize].1;
        }
        Some(self.bindings[environment? as usize].0)
    }

    fn bind(&mut self, meaning: Meaning, outer: Environment) -> Environment {
        self.bindings.push((meaning, outer));
        Some(self.bindings.len() as u32 - 1)
    }
}
