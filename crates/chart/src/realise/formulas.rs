//! Gives a formula its [pattern](cil_parsing::patterns).
//!
//! In the meaning of a phrase, the outermost lambdas may still be applied, so their variables may become anything. The
//! arguments of such an unknown function may turn up anywhere, and each is a fragment of its own. A chain of `&` or of
//! `|` is a bag, and so is all that some merged discourse structures hold.

use cil_parsing::patterns::Head;
use cil_terms::Cell;

use super::pattern::{Maker, constant};
use crate::logic::{Binder, Connective, Token, find_ends};

/// A formula in normal form, with what can be told about each position in it.
struct Formula<'a> {
    term: &'a [Token],
    ends: Vec<u32>,
    /// For a bound variable, the position of its binder. For a hole, the number of its filler.
    sources: Vec<usize>,
    /// How many binders that are written stand around a position.
    depths: Vec<usize>,
    /// What the variable of a binder becomes in the pattern, and in which fragment the binder stands.
    variables: Vec<(Head, usize)>,
    /// The subterms that have nodes to fill.
    pending: Vec<Subterm>,
}

#[derive(Clone, Copy)]
struct Subterm {
    at: usize,
    node: usize,
    fragment: usize,
    /// Whether it begins its fragment, so that its lambdas may be applied.
    is_top: bool,
}

impl<'a> Formula<'a> {
    fn new(term: &'a [Token]) -> Self {
        let (mut ends, mut scope, mut holes) = (Vec::new(), Vec::<usize>::new(), 0..);
        find_ends(term, &mut ends);
        let (mut sources, mut depths) = (vec![0; term.len()], vec![0; term.len()]);
        for (at, &token) in term.iter().enumerate() {
            while scope.pop_if(|binder| ends[*binder] as usize <= at).is_some() {}
            depths[at] =
                scope.last().map_or(0, |&binder| depths[binder] + usize::from(!is_referent(term[binder])));
            match token {
                Token::Binder(..) => scope.push(at),
                Token::Bound(index) => sources[at] = scope[scope.len() - 1 - index as usize],
                _ if token.takes_value() => sources[at] = holes.next().unwrap_or_default(),
                _ => {}
            }
        }
        Self {
            term,
            ends,
            sources,
            depths,
            variables: vec![(Head::Unknown, 0); term.len()],
            pending: Vec::new(),
        }
    }

    fn sides(&self, at: usize) -> [usize; 2] {
        [at + 1, self.ends[at + 1] as usize]
    }

    /// The items of one of a discourse structure's two lists.
    fn items(&self, list: usize) -> Vec<usize> {
        let is_item = |&at: &usize| self.term[at] == Token::Item;
        let cells =
            std::iter::successors(Some(list).filter(is_item), |&at| Some(self.sides(at)[1]).filter(is_item));
        cells.map(|at| at + 1).collect()
    }
}

fn is_referent(token: Token) -> bool {
    matches!(token, Token::Binder(Binder::Referent, _))
}

fn operator(token: Token) -> Head {
    Head::Operator(token.anonymous().encode() as u64)
}

impl Maker<'_> {
    pub fn formula(&mut self, term: &[Token], fillers: &[Cell], node: usize, is_top: bool) {
        let mut formula = Formula::new(term);
        for at in (0..term.len()).filter(|&at| is_referent(term[at])) {
            formula.variables[at].0 = Head::Variable(self.pattern.new_variable());
        }
        formula.pending.push(Subterm { at: 0, node, fragment: node, is_top });
        while let Some(subterm) = formula.pending.pop() {
            let head = self.subterm(&mut formula, fillers, subterm);
            self.pattern.nodes[subterm.node].head = head;
            // Reduction takes applications and lambdas away, and joins discourse structures.
            let count = match head {
                _ if [Token::Apply, Token::Binder(Binder::Lambda, None)].map(operator).contains(&head) => {
                    continue;
                }
                Head::Constant(_) | Head::Operator(_) => 1,
                Head::Bag(sign) if sign != Connective::Merge as u64 => {
                    self.pattern.nodes[subterm.node].parts.len() - 1
                }
                _ => continue,
            };
            *self.pattern.counts.entry(head).or_default() += count;
        }
    }

    fn subterm(&mut self, formula: &mut Formula, fillers: &[Cell], mut subterm: Subterm) -> Head {
        let Subterm { node, fragment, is_top, .. } = subterm;
        loop {
            match formula.term[subterm.at] {
                Token::Binder(Binder::Referent, _) => {}
                Token::Binder(Binder::Lambda, _) if is_top && self.stance.is_part => {
                    formula.variables[subterm.at].0 = Head::Slot(self.pattern.new_variable());
                }
                _ => break,
            }
            subterm.at += 1;
        }
        let (at, token) = (subterm.at, formula.term[subterm.at]);
        let (head, parts) = match token {
            Token::Symbol(name) => return constant(self.builder.atom(self.rules, name)),
            Token::Hole(_) | Token::Free(..) => {
                self.pending.push((fillers[formula.sources[at]], node, is_top));
                return Head::Unknown;
            }
            Token::Bound(_) => {
                let binder = formula.sources[at];
                if !is_referent(formula.term[binder]) {
                    self.pattern.mark_bound(node, formula.depths[at] - formula.depths[binder]);
                }
                return formula.variables[binder].0;
            }
            Token::Apply if self.has_unknown_function(formula, fillers, subterm) => return Head::Unknown,
            Token::Apply => (operator(token), formula.sides(at).to_vec()),
            Token::Not => (operator(token), vec![at + 1]),
            Token::Binder(..) => {
                let (variable, own) =
                    (Head::Variable(self.pattern.new_variable()), self.pattern.add_part(node));
                formula.variables[at] = (variable, fragment);
                self.pattern.nodes[own].head = variable;
                self.pattern.mark_bound(own, 0);
                (operator(token), vec![at + 1])
            }
            Token::Binary(sign @ (Connective::And | Connective::Or)) => self.bag(formula, subterm, sign),
            Token::Binary(Connective::Merge) if self.stance.merges => {
                self.bag(formula, subterm, Connective::Merge)
            }
            Token::Drs => self.bag(formula, subterm, Connective::Merge),
            Token::Binary(_) => (operator(token), formula.sides(at).to_vec()),
            Token::Item | Token::Nil => (Head::Unknown, Vec::new()),
        };
        for at in parts {
            formula.pending.push(Subterm { at, node: self.pattern.add_part(node), fragment, is_top: false });
        }
        head
    }

    /// Whether the function of an application may still become anything. If so, each argument becomes a fragment.
    fn has_unknown_function(&mut self, formula: &mut Formula, fillers: &[Cell], subterm: Subterm) -> bool {
        let applications =
            formula.term[subterm.at..].iter().take_while(|&&token| token == Token::Apply).count();
        let function = subterm.at + applications;
        let is_unknown = self.stance.is_part
            && match formula.term[function] {
                Token::Bound(_) => {
                    let (variable, fragment) = formula.variables[formula.sources[function]];
                    matches!(variable, Head::Slot(_)) || fragment != subterm.fragment
                }
                token => {
                    token.takes_value()
                        && self.builder.store.deref(fillers[formula.sources[function]]).is_var()
                }
            };
        for application in (subterm.at..function).filter(|_| is_unknown) {
            let (at, node) = (formula.sides(application)[1], self.pattern.add_fragment());
            formula.pending.push(Subterm { at, node, fragment: node, is_top: true });
        }
        is_unknown
    }

    /// The operands of a chain of one connective. The referents of discourse structures are added to the node at once.
    fn bag(&mut self, formula: &mut Formula, subterm: Subterm, sign: Connective) -> (Head, Vec<usize>) {
        let (mut operands, mut referents, mut pending) = (Vec::new(), Vec::new(), vec![subterm.at]);
        while let Some(at) = pending.pop() {
            match formula.term[at] {
                Token::Binary(other) if other == sign => pending.extend(formula.sides(at).into_iter().rev()),
                Token::Binder(Binder::Referent, _) => pending.push(at + 1),
                Token::Drs if sign == Connective::Merge => {
                    let [own, conditions] = formula.sides(at).map(|list| formula.items(list));
                    referents.extend(own);
                    operands.extend(conditions);
                }
                _ => operands.push(at),
            }
        }
        let identity =
            |&at: &usize| matches!(formula.term[at], Token::Bound(_)).then(|| formula.sources[at]).ok_or(at);
        referents.sort_by_key(identity);
        referents.dedup_by_key(|at| identity(at));
        for at in referents {
            let referent = self.pattern.add_part(subterm.node);
            self.pattern.nodes[referent].head = Head::Referent;
            formula.pending.push(Subterm {
                at,
                node: self.pattern.add_part(referent),
                is_top: false,
                ..subterm
            });
        }
        (Head::Bag(sign as u64), operands)
    }
}
