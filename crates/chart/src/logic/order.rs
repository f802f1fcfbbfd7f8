//! Puts the conjuncts of a term in a fixed order, so that `p & q` and `q & p` become the same term.

use super::{Connective, Token};

/// A subterm, whose outermost chain of one connective is still taken apart.
struct Operands {
    connective: Option<Connective>,
    terms: Vec<Vec<Token>>,
}

impl Operands {
    fn joined(mut self) -> Vec<Token> {
        let key = |token: &Token| token.encode();
        self.terms.sort_by(|a, b| a.iter().map(key).cmp(b.iter().map(key)));
        let signs =
            self.connective.into_iter().flat_map(|sign| vec![Token::Binary(sign); self.terms.len() - 1]);
        signs.chain(self.terms.concat()).collect()
    }
}

/// The term with the operands of each chain of these connectives sorted. No token of it may take a value.
pub fn sorted(term: &[Token], is_unordered: impl Fn(Connective) -> bool) -> Vec<Token> {
    let mut done: Vec<Operands> = Vec::new();
    for &token in term.iter().rev() {
        let parts = done.split_off(done.len() - token.arity()).into_iter().rev();
        done.push(match token {
            Token::Binary(sign) if is_unordered(sign) => {
                let spliced = |part: Operands| {
                    if part.connective == Some(sign) { part.terms } else { vec![part.joined()] }
                };
                Operands { connective: Some(sign), terms: parts.flat_map(spliced).collect() }
            }
            _ => {
                let whole = std::iter::once(token).chain(parts.flat_map(Operands::joined)).collect();
                Operands { connective: None, terms: vec![whole] }
            }
        });
    }
    done.pop().map_or(Vec::new(), Operands::joined)
}
