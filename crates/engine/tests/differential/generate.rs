//! Makes a program from a seed.

use fastrand::Rng;

use crate::forms::{self, Forms};
use crate::program::{Category, Node, Program};

struct Predicate {
    name: String,
    /// The arguments of each head, which calls imitate so that they often match.
    heads: Vec<Vec<Node>>,
    /// Whether it has one more argument in front, which counts its recursion down.
    is_recursive: bool,
}

/// What the clause that is being made has so far.
#[derive(Default)]
struct Scope {
    variables: Vec<String>,
    integers: Vec<String>,
    numbers: Vec<String>,
}

struct Generator {
    random: Rng,
    control: Vec<(u32, Forms)>,
    simple: Vec<(u32, Forms)>,
    predicates: Vec<Predicate>,
    dynamic: Vec<Predicate>,
    scope: Scope,
    /// How many variables and marks have been named.
    names: usize,
    /// Whether it has clauses with more variables, arguments and cells than the compiler's quick ways hold.
    is_crowded: bool,
    has_records: bool,
}

pub fn program(seed: u64, has_records: bool) -> Program {
    let mut random = Rng::with_seed(seed);
    let mut weigh = |families: &[Forms]| -> Vec<(u32, Forms)> {
        families.iter().map(|&family| ([0, 1, 2, 6][random.usize(..4)], family)).collect()
    };
    let own = if has_records { forms::ON_RECORDS } else { forms::DELAYS };
    let (mut control, mut simple) = (weigh(&forms::CONTROL), weigh(&[&forms::SIMPLE[..], &[own]].concat()));
    control[0].0 += 1;
    simple[..3].iter_mut().for_each(|family| family.0 += 3);
    let is_crowded = random.u32(..6) == 0;
    let (predicates, dynamic, scope) = Default::default();
    Generator { random, control, simple, predicates, dynamic, scope, names: 0, is_crowded, has_records }
        .program()
}

impl Generator {
    fn chance(&mut self, percent: u32) -> bool {
        self.random.u32(..100) < percent
    }

    fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.random.usize(..items.len())].clone()
    }

    fn weighted<T: Copy>(&mut self, items: &[(u32, T)]) -> T {
        let mut left = self.random.u32(..items.iter().map(|item| item.0).sum::<u32>());
        items.iter().find(|item| left.checked_sub(item.0).map(|rest| left = rest).is_none()).unwrap().1
    }

    fn program(mut self) -> Program {
        let (mut declarations, mut clauses) = (String::from(":- dynamic(query%/2).\n"), Vec::new());
        for number in 0..2 {
            let (name, arity) = (format!("d{number}%"), self.random.usize(1..=3 + 3 * number));
            declarations += &format!(":- dynamic({name}/{arity}).\n");
            let count = self.pick(&[1, 2, 3, 4, 9, 25]);
            let predicate = self.predicate(name, arity, count, false, &mut clauses);
            self.dynamic.push(predicate);
        }
        for number in 0..self.random.usize(2..=5) {
            let arity = match self.is_crowded && self.chance(30) {
                true => self.pick(&[9, 17, 40, 62, 63, 64, 65, 90]),
                false => self.pick(&[0, 1, 1, 2, 2, 2, 3, 3, 4, 5, 7, 8]),
            };
            let count = match self.random.u32(..600) {
                0 if arity < 4 => 520,
                1..100 if arity < 9 => self.random.usize(5..30),
                _ => self.random.usize(1..=4),
            };
            let is_recursive = count < 4 && self.chance(25);
            let predicate = self.predicate(format!("p{number}%"), arity, count, is_recursive, &mut clauses);
            self.predicates.push(predicate);
        }
        for query in 0..6 {
            self.scope = Scope::default();
            let goal = match query {
                0 | 1 => self.call(self.predicates.len() - 1),
                2 | 3 => self.fill(Category::Goal, "$C", 0),
                _ => self.body(3),
            };
            let text = match query {
                4 => "query%(main%(Answer), Answer).\nmain%($0;) :- $1;",
                _ => "query%($1;, $0;)",
            };
            clauses.push(Node {
                category: Category::Fixed,
                text: text.into(),
                parts: vec![self.everything(), goal],
            });
        }
        Program { declarations, clauses, has_records: self.has_records }
    }

    fn predicate(
        &mut self,
        name: String,
        arity: usize,
        count: usize,
        is_recursive: bool,
        clauses: &mut Vec<Node>,
    ) -> Predicate {
        let (mut heads, openness) = (Vec::new(), if count > 4 { 10 } else { self.pick(&[30, 70, 95]) });
        // Heads that share an outline differ only deep inside, where an index must look.
        let outline = |generator: &mut Self| generator.chance(30).then(|| generator.term_form());
        let outlines: Vec<Option<&str>> = (0..arity).map(|_| outline(self).filter(|_| count > 2)).collect();
        for _ in 0..count {
            self.scope = Scope::default();
            let argument = |outline: &Option<&str>| match outline {
                _ if self.chance(openness) => self.new_variable(),
                Some(outline) if self.chance(90) => self.fill(Category::Term, outline, 1),
                _ => self.term(2),
            };
            let arguments: Vec<Node> = outlines.iter().map(argument).collect();
            heads.push(arguments.clone());
            let counter = is_recursive.then(|| Node::leaf(Category::Fixed, "Count"));
            let head = Node::compound(Category::Fixed, &name, counter.into_iter().chain(arguments).collect());
            let has_body = !self.dynamic.is_empty() && self.chance(if count > 4 { 15 } else { 85 });
            let mut parts = vec![head];
            parts.extend(has_body.then(|| self.body(if count > 4 { 1 } else { 3 })));
            let mut text = if has_body { "$0; :- $1;" } else { "$0;" };
            if is_recursive && has_body && self.chance(70) {
                let counter = [Node::leaf(Category::Fixed, "Fewer")].into_iter();
                parts.push(Node::compound(
                    Category::Goal,
                    &name,
                    counter.chain(self.arguments_like(&heads)).collect(),
                ));
                text = self.pick(&[
                    "$0; :- Count > 0, Fewer is Count - 1, $1;, $2;",
                    "$0; :- Count > 0, Fewer is Count - 1, $2;, $1;",
                    "$0; :- $1;, (Count =< 0 -> true ; Fewer is Count - 1, $2;)",
                ]);
            }
            clauses.push(Node { category: Category::Fixed, text: text.into(), parts });
        }
        Predicate { name, heads, is_recursive }
    }

    fn body(&mut self, depth: u32) -> Node {
        let mut goals = Vec::new();
        if self.is_crowded && self.chance(40) {
            // Many variables that stay live for long, with or without calls between them.
            let form = self.pick(&[
                "$N = f($T)",
                "$I is $E",
                "pass($N, $N)",
                "(var($N) -> true ; $G)",
                "ignore($G)",
            ]);
            for _ in 0..self.pick(&[20, 60, 70, 130]) {
                let form = if self.chance(90) { form } else { "$N = $T" };
                goals.push(self.fill(Category::Goal, form, 1));
            }
        }
        (0..self.random.usize(1..=4)).for_each(|_| goals.push(self.goal(depth)));
        if goals.len() > 4 || self.chance(20) {
            goals.push(self.fill(Category::Goal, "show($W)", 0));
        }
        conjunction(goals)
    }

    fn goal(&mut self, depth: u32) -> Node {
        if depth > 0 && self.chance(20) {
            return conjunction((0..self.random.usize(2..=3)).map(|_| self.goal(depth - 1)).collect());
        }
        let families = if depth > 0 && self.chance(45) { self.control.clone() } else { self.simple.clone() };
        let family = self.weighted(&families);
        let form = self.weighted(family);
        self.fill(Category::Goal, form, depth)
    }

    /// Fills the holes of a form.
    fn fill(&mut self, category: Category, form: &str, depth: u32) -> Node {
        // In CIL, `user:Goal` is a condition wherever it is data, as a query is here.
        let form = form.strip_prefix("user:").filter(|_| self.has_records).unwrap_or(form);
        let (mut node, inner) = (Node::leaf(category, ""), depth.saturating_sub(1));
        let (mut integers, mut numbers, mut rest) = (Vec::new(), Vec::new(), form);
        while let Some((before, after)) = rest.split_once('$') {
            let (hole, known) = (after.as_bytes()[0], (self.scope.integers.len(), self.scope.numbers.len()));
            rest = &after[1..];
            if hole.is_ascii_digit() {
                node.text += &format!("{before}${};", hole as char);
                continue;
            }
            let nesting = if category == Category::Goal { 2 } else { inner };
            let part = match hole {
                b'G' => self.goal(inner),
                b'B' => self.one_of(Category::Goal, forms::TESTS, 0),
                b'C' if self.predicates.is_empty() => self.dynamic_head(Category::Goal),
                b'C' => {
                    let callee = self.random.usize(..self.predicates.len());
                    self.call(callee)
                }
                b'D' => self.dynamic_head(Category::Fixed),
                b'T' => self.term(nesting),
                b'A' => Node { category: Category::Fixed, ..self.constant() },
                b'M' => Node::leaf(Category::Fixed, self.name("m")),
                b'V' => self.old_variable(),
                b'N' => self.new_variable(),
                b'P' | b'I' | b'R' => Node::leaf(Category::Fixed, self.name("V")),
                b'E' | b'F' => self.expression(hole == b'E', nesting),
                b'K' => Node::leaf(Category::Fixed, self.random.u32(1..=3)),
                b'S' => Node::leaf(Category::Fixed, self.pick(&[0, 1, 3, 30, 59, 60, 61, 62, 63, 64, 70])),
                b'W' => self.everything(),
                _ => unreachable!("{form} has an unknown hole"),
            };
            integers.extend((hole == b'I').then(|| part.text.clone()));
            numbers.extend((hole == b'R').then(|| part.text.clone()));
            // What an inner goal computes may be unbound after it.
            self.scope.integers.truncate(known.0);
            self.scope.numbers.truncate(known.1);
            node.text += &format!("{before}${};", node.parts.len());
            node.parts.push(part);
        }
        node.text += rest;
        self.scope.variables.extend(integers.iter().chain(&numbers).cloned());
        self.scope.integers.extend(integers);
        self.scope.numbers.extend(numbers);
        if category == Category::Goal
            && form.contains(' ')
            && (form.starts_with('$') || form.contains("), ") || !form.ends_with(')'))
        {
            node.text = format!("({})", node.text);
        }
        node
    }

    fn one_of(&mut self, category: Category, forms: Forms, depth: u32) -> Node {
        let form = self.weighted(forms);
        self.fill(category, form, depth)
    }

    fn call(&mut self, callee: usize) -> Node {
        let Predicate { name, heads, is_recursive } = &self.predicates[callee];
        let (name, heads) = (name.clone(), heads.clone());
        let counter = is_recursive.then(|| Node::leaf(Category::Fixed, self.random.u32(..4)));
        let mut arguments: Vec<Node> = counter.into_iter().chain(self.arguments_like(&heads)).collect();
        if !self.chance(10) {
            return Node::compound(Category::Goal, &name, arguments);
        }
        let added = arguments.split_off(arguments.len().saturating_sub(self.random.usize(..8)));
        let closure = [Node::compound(Category::Fixed, &name, arguments)].into_iter();
        Node::compound(Category::Goal, "call", closure.chain(added).collect())
    }

    fn dynamic_head(&mut self, category: Category) -> Node {
        let predicate = &self.dynamic[self.random.usize(..self.dynamic.len())];
        let (name, heads) = (predicate.name.clone(), predicate.heads.clone());
        Node::compound(category, &name, self.arguments_like(&heads))
    }

    fn arguments_like(&mut self, heads: &[Vec<Node>]) -> Vec<Node> {
        self.pick(heads).iter().map(|argument| self.imitate(argument, 30)).collect()
    }

    /// A term like one of another clause, with variables of this one here and there.
    fn imitate(&mut self, model: &Node, openness: u32) -> Node {
        match self.random.u32(..100) {
            _ if model.text.starts_with('V') => self.term(1),
            chance if chance < openness / 4 => self.old_variable(),
            chance if chance < openness => self.new_variable(),
            98.. => self.term(1),
            _ => Node {
                parts: model.parts.iter().map(|part| self.imitate(part, 15)).collect(),
                ..model.clone()
            },
        }
    }

    fn term(&mut self, depth: u32) -> Node {
        match self.random.u32(..100) {
            0 if self.is_crowded && depth > 0 => {
                let items = (0..self.pick(&[30, 66, 99, 101, 197, 199, 201])).map(|_| self.term(0)).collect();
                let (before, after) = self.pick(&[("[", "]"), ("w(", ")")]);
                Node::series(Category::Term, before, items, after)
            }
            0..30 if depth > 0 => {
                let form = self.term_form();
                self.fill(Category::Term, form, depth)
            }
            30..55 => self.old_variable(),
            55..67 => self.new_variable(),
            _ => self.constant(),
        }
    }

    fn term_form(&mut self) -> &'static str {
        let forms = if self.has_records && self.chance(75) { forms::RECORDS } else { forms::TERMS };
        self.weighted(forms)
    }

    fn constant(&mut self) -> Node {
        let text = match self.random.u32(..100) {
            0..50 => self.pick(forms::ATOMS).into(),
            50..58 => self.pick(forms::FLOATS).into(),
            _ => self.integer(),
        };
        Node::leaf(Category::Term, text)
    }

    fn integer(&mut self) -> String {
        match self.random.u32(..100) {
            0..20 => self.pick(forms::LARGE_INTEGERS).into(),
            20..35 => self.random.i32(-9..40).to_string(),
            _ => self.random.i32(0..4).to_string(),
        }
    }

    fn expression(&mut self, is_integer: bool, depth: u32) -> Node {
        let numbers = if is_integer { &[] } else { &self.scope.numbers[..] };
        let known = [&self.scope.integers[..], numbers].concat();
        let text = match self.random.u32(..100) {
            0..55 if depth > 0 => {
                let forms = if is_integer { forms::INTEGER_EXPRESSIONS } else { forms::NUMBER_EXPRESSIONS };
                return self.one_of(Category::Expression, forms, depth);
            }
            _ if !known.is_empty() && self.chance(50) => self.pick(&known),
            _ if !is_integer && self.chance(60) => self.pick(forms::FLOATS).into(),
            _ => self.integer(),
        };
        Node::leaf(Category::Expression, text)
    }

    fn name(&mut self, prefix: &str) -> String {
        self.names += 1;
        format!("{prefix}{}", self.names)
    }

    fn new_variable(&mut self) -> Node {
        let name = self.name("V");
        self.scope.variables.push(name.clone());
        Node::leaf(Category::Term, name)
    }

    fn old_variable(&mut self) -> Node {
        match self.scope.variables.len() {
            0 => self.new_variable(),
            count => Node::leaf(Category::Term, &self.scope.variables[self.random.usize(..count)]),
        }
    }

    fn everything(&mut self) -> Node {
        let variables = self.scope.variables.iter().map(|name| Node::leaf(Category::Term, name));
        Node::compound(Category::Term, "all", variables.collect())
    }
}

/// Joins goals by halves, so that they shrink by halves.
fn conjunction(mut goals: Vec<Node>) -> Node {
    if goals.len() == 1 {
        return goals.remove(0);
    }
    let later = goals.split_off(goals.len() / 2);
    Node::series(Category::Goal, "(", vec![conjunction(goals), conjunction(later)], ")")
}
