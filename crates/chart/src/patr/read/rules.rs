//! Parses a phrase structure rule, with the equations (`=`), priority unions (`<=`) and logical constraints
//! (`==`) that follow it.

use super::features::atom;
use super::lexer::{Mode, TokenClass};
use super::{Parsed, Parser};
use crate::patr::syntax::{
    Alternatives, Condition, Description, Element, Formula, Part, PartKind, Pattern, Rule, Test, Union, Value,
};

const CONNECTIVES: [&str; 4] = ["&", "/", "->", "<->"];

impl<'a> Parser<'a> {
    pub(super) fn rule(&mut self) -> Parsed<Rule<'a>> {
        let name = self.peek().is("{").then(|| self.rule_name()).transpose()?;
        let mother = self.name("the category that the rule expands")?;
        if !self.eat("=") {
            self.expect("->")?;
        }
        self.in_mode(Mode::Rule, |parser| {
            let daughters = parser.alternatives()?;
            let span = parser.since(mother.span);
            let (equations, unions, conditions) = Default::default();
            let mut rule = Rule { name, span, mother, daughters, equations, unions, conditions };
            parser.eat(":");
            rule.equations = parser.constraints(Some(&mut rule))?;
            Ok(rule)
        })
    }

    fn rule_name(&mut self) -> Parsed<&'a str> {
        let open = self.lexer.take().span;
        let Some(name) = self.lexer.take_rule_name() else {
            return Err(self.error("the name of this rule has no `}`", open));
        };
        if name.text.contains('\n') && (name.text.contains('{') || name.text.contains("->")) {
            self.warn(
                "all of this is taken for the name of one rule",
                name.span,
                Some("a `}` may be missing"),
            );
        }
        Ok(name.text)
    }

    fn alternatives(&mut self) -> Parsed<Alternatives<'a>> {
        let mut alternatives = vec![self.sequence()?];
        while self.eat("/") {
            alternatives.push(self.sequence()?);
        }
        Ok(alternatives)
    }

    fn sequence(&mut self) -> Parsed<Vec<Element<'a>>> {
        let mut elements = Vec::new();
        loop {
            let next = self.peek();
            let optional = next.is("(");
            if optional || (next.is("{") && !self.at_equations()) {
                let alternatives = self.bracketed(if optional { ")" } else { "}" }, Self::alternatives)?;
                elements.push(Element::Group { optional, alternatives });
            } else if next.kind != TokenClass::Word || self.at_keyword() || self.at_entry(elements.is_empty())
            {
                return Ok(elements);
            } else if next.text == "|" {
                let error = self.error("`|` does not separate alternatives in PATR-II", next.span);
                return Err(
                    error.with_help("write `/` between alternatives; a comment in this file starts with `;`")
                );
            } else {
                elements.push(Element::Symbol(self.name("a category")?));
            }
        }
    }

    /// Whether `Word` comes next and starts an entry. As a first daughter on an indented line, it is a category.
    fn at_entry(&self, is_first: bool) -> bool {
        let is_indented = || !self.source.text()[..self.peek().span.start as usize].ends_with('\n');
        self.starts_statement() && !(is_first && is_indented())
    }

    /// Whether the brace that comes next opens a disjunction of equations.
    fn at_equations(&self) -> bool {
        let mut ahead = self.lexer;
        ahead.take();
        ahead.take().is("<")
    }

    /// Returns the equations. All else goes to the rule, which a disjunction does not have.
    fn constraints(&mut self, mut rule: Option<&mut Rule<'a>>) -> Parsed<Description<'a>> {
        let mut parts = Vec::new();
        loop {
            let first = self.peek();
            if first.is("{") {
                parts.extend(self.disjunction_of_equations()?);
                continue;
            }
            if !first.is("<") {
                return Ok(parts);
            }
            let path = self.path()?;
            let operator = self.peek();
            if self.eat("=") {
                self.right_side(first.span, path, &mut parts)?;
                continue;
            }
            if !self.eat("<=") && !self.eat("==") {
                return Err(self.expected("`=`, `<=` or `==`"));
            }
            let Some(rule) = rule.as_deref_mut() else {
                let what = if operator.is("<=") { "a priority union" } else { "a logical constraint" };
                let error = self.error(format!("{what} cannot stand in a disjunction"), operator.span);
                return Err(error.with_help("write a rule for each case"));
            };
            if operator.is("<=") {
                let source = self.union_source()?;
                rule.unions.extend(source.map(|source| Union {
                    span: self.since(first.span),
                    target: path,
                    source,
                }));
            } else {
                let (start, test) = (self.peek().span, self.in_mode(Mode::Logic, Self::test)?);
                rule.conditions.push(Condition {
                    span: self.since(first.span),
                    path,
                    test,
                    test_span: self.since(start),
                });
            }
        }
    }

    /// `{ equations / equations }`. As in PC-PATR, one that is still open at the end of its rule is left out.
    fn disjunction_of_equations(&mut self) -> Parsed<Option<Part<'a>>> {
        let (open, mut is_open_at_end) = (self.peek().span, false);
        let disjuncts = self.bracketed("}", |parser| {
            let mut disjuncts = vec![parser.constraints(None)?];
            while parser.eat("/") {
                disjuncts.push(parser.constraints(None)?);
            }
            is_open_at_end = parser.at_statement_end();
            Ok(disjuncts)
        });
        if is_open_at_end {
            self.warn("the rest of this rule is ignored, because this `{` is not closed", open, None);
            return Ok(None);
        }
        Ok(Some(Part { span: self.since(open), kind: PartKind::Choice(Vec::new(), disjuncts?) }))
    }

    /// What follows `<=`. As in PC-PATR, a priority union with anything but a path or an atom is left out.
    fn union_source(&mut self) -> Parsed<Option<Value<'a>>> {
        let first = self.peek();
        if first.is("<") {
            return Ok(Some(Value::Path(self.path()?)));
        } else if first.is("[") || first.is("{") {
            self.lone_matrix()?;
        } else if let value @ Value::Atom(_) = atom(self.name("a path or an atom after `<=`")?.text) {
            return Ok(Some(value));
        }
        self.warn(
            "this is ignored, because a priority union takes only a path or an atom",
            self.since(first.span),
            None,
        );
        Ok(None)
    }

    fn test(&mut self) -> Parsed<Test<'a>> {
        match self.peek().kind {
            TokenClass::Word => self.name("a constraint").map(Test::Named),
            _ => self.formula().map(Test::Formula),
        }
    }

    /// Factors joined by one connective; `&` and `/` may repeat.
    pub(super) fn formula(&mut self) -> Parsed<Formula<Pattern<'a>>> {
        let first = self.factor()?;
        let Some(connective) = CONNECTIVES.into_iter().find(|mark| self.eat(mark)) else { return Ok(first) };
        let pair = [first, self.factor()?];
        let formula = match connective {
            "->" => Formula::Implies(Box::new(pair)),
            "<->" => Formula::Iff(Box::new(pair)),
            _ => {
                let mut factors = Vec::from(pair);
                while self.eat(connective) {
                    factors.push(self.factor()?);
                }
                if connective == "&" { Formula::All(factors) } else { Formula::Any(factors) }
            }
        };
        let next = self.peek();
        if CONNECTIVES.iter().any(|mark| next.is(mark)) {
            let message = format!("`{}` after `{connective}` is ambiguous", next.text);
            return Err(self.error(message, next.span).with_help("group the expression with parentheses"));
        }
        Ok(formula)
    }

    fn factor(&mut self) -> Parsed<Formula<Pattern<'a>>> {
        let negated = self.eat("~");
        let first = self.peek();
        let factor = if first.is("(") {
            self.bracketed(")", Self::formula)?
        } else if first.is("[") {
            let description = self.lone_matrix()?;
            Formula::Subsumes(Pattern { span: self.since(first.span), description })
        } else {
            return Err(self.expected("a matrix or `(` in a logical constraint"));
        };
        Ok(if negated { Formula::Not(Box::new(factor)) } else { factor })
    }
}
