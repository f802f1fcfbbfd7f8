//! Turns a value into a row of [`Item`]s, from left to right, in the notation of its graph.
//!
//! The same record is `{num/sg}` in CIL and `[num=sg]` in NLTK's notation. Atoms and numbers are spelled by
//! [`cil_syntax::spelling`], as `writeq/1` spells them.

use cil_syntax::spelling;

use super::operators::is_operator;
use super::tags::Visit;
use super::{Item, Printer};
use crate::{GroupKind, Id, Node, Notation, escape};

/// The highest priority that an argument may have without parentheses.
pub(super) const ARGUMENT: u16 = 999;
/// The priority of `#`, which joins a tag to its value.
const TAGGED: u16 = 200;

/// Something that remains to be written. The writer keeps a stack of these, so it does not recurse.
pub(super) enum Step {
    Value(Id, u16),
    /// A value that an operator stands beside.
    Operand(Id, u16),
    /// The value of a field in NLTK's notation, where `=` or `->` comes first.
    Feature(Id),
    /// What follows the items of a list.
    Tail(Id),
    Text(&'static str),
    Token(String),
    Comma,
    /// A space at which a line of a matrix may be broken.
    Space,
    EndHighlight,
}

pub(super) struct Writer<'p, 'a> {
    pub printer: &'p mut Printer<'a>,
    /// How many more matrices may be opened; none if all is to be one line of plain text.
    pub nesting: Option<usize>,
    /// What remains to be written, the next step last.
    pub steps: Vec<Step>,
    items: Vec<Item>,
}

impl Printer<'_> {
    /// Recurses once for each matrix inside another, so no deeper than `nesting`.
    pub(super) fn items(&mut self, id: Id, priority: u16, nesting: Option<usize>) -> Vec<Item> {
        let is_operand = nesting.is_none() && (1..ARGUMENT).contains(&priority);
        let first = if is_operand { Step::Operand(id, priority) } else { Step::Value(id, priority) };
        let mut writer = Writer { printer: self, nesting, steps: vec![first], items: vec![] };
        while let Some(step) = writer.steps.pop() {
            writer.step(step);
        }
        writer.items
    }

    /// A label on one line. Labels hold no records, so this does not recurse further.
    pub(super) fn label(&mut self, label: Id, priority: u16) -> String {
        match self.items(label, priority, None).pop() {
            Some(Item::Text(text)) => text,
            _ => String::new(),
        }
    }
}

impl Writer<'_, '_> {
    /// Whether the text is for a Prolog reader, which needs quotes and spaces between tokens.
    fn is_prolog(&self) -> bool {
        !matches!(self.printer.graph.notation(), Notation::Features | Notation::Tdl)
    }

    fn is_tdl(&self) -> bool {
        self.printer.graph.notation() == Notation::Tdl
    }

    fn is_psi(&self) -> bool {
        self.printer.graph.notation() == Notation::Psi
    }

    pub fn is_iso(&self) -> bool {
        self.printer.graph.notation() == Notation::Prolog
    }

    /// What stands between a variable and the value that it tags.
    fn tag_operator(&self) -> &'static str {
        if self.is_psi() { ":" } else { "#" }
    }

    fn step(&mut self, step: Step) {
        let graph = self.printer.graph;
        match step {
            Step::Value(id, priority) => self.value(id, priority, ""),
            Step::Feature(id) => self.value(id, ARGUMENT, "="),
            Step::Operand(id, priority) => match &graph[id] {
                Node::Atom(name) if self.is_prolog() && is_operator(name) => {
                    self.parenthesize(Step::Value(id, 0))
                }
                _ => self.value(id, priority, ""),
            },
            Step::Tail(id) if self.is_psi() && self.psi_tail(id) => {}
            Step::Tail(id) => match &graph[id] {
                Node::List { items, tail } if !self.printer.tags.is_shared(id) => {
                    self.steps.extend(tail.map(Step::Tail));
                    self.steps
                        .extend(items.iter().rev().flat_map(|&id| [Step::Value(id, ARGUMENT), Step::Comma]));
                }
                Node::Atom(name) if name == "[]" => {}
                _ if self.is_tdl() => {
                    self.steps.extend([Step::Value(id, ARGUMENT), Step::Space, Step::Text(" .")])
                }
                _ => self.steps.extend([Step::Value(id, ARGUMENT), Step::Text("|")]),
            },
            Step::EndHighlight => self.items.push(Item::Highlight(false)),
            Step::Text(text) => self.text(text),
            Step::Token(text) => self.token(&text),
            Step::Comma => self.steps.extend([Step::Space, Step::Text(",")]),
            Step::Space if self.nesting.is_none() => self.text(" "),
            Step::Space => self.items.push(Item::Break),
        }
    }

    pub fn text(&mut self, text: &str) {
        match self.items.last_mut() {
            Some(Item::Text(last)) => last.push_str(text),
            _ if text.is_empty() => {}
            _ => self.items.push(Item::Text(text.to_owned())),
        }
    }

    /// Writes `text` so that it does not run into the token before it.
    pub fn token(&mut self, text: &str) {
        let is_prolog = self.is_prolog();
        let last = self.items.iter_mut().rfind(|item| !matches!(item, Item::Highlight(_)));
        if let (true, Some(Item::Text(last))) = (is_prolog, last)
            && spelling::would_join(last, text)
        {
            last.push(' ');
        }
        self.text(text);
    }

    pub fn symbol(&self, name: &str) -> String {
        if self.is_prolog() { spelling::atom(name, !self.is_iso()) } else { escape::visible(name) }
            .into_owned()
    }

    fn parenthesize(&mut self, inner: Step) {
        self.text("(");
        self.steps.extend([Step::Text(")"), inner]);
    }

    /// Writes `equals` and a value, with its tag if it has one.
    fn value(&mut self, id: Id, priority: u16, equals: &str) {
        if self.nesting.is_some() && self.printer.highlighted.contains(&id) {
            self.items.push(Item::Highlight(true));
            self.steps.push(Step::EndHighlight);
        }
        let (number, is_first) = match self.printer.tags.visit(id) {
            Visit::Plain => {
                self.text(equals);
                return self.node(id, priority);
            }
            Visit::First(number) => (number, true),
            Visit::Again(number) => (number, false),
        };
        let is_variable = matches!(self.printer.graph[id], Node::Variable(_));
        let spell_out = is_first && !is_variable;
        if self.nesting.is_some() {
            let (name, operator) = if self.is_prolog() {
                (self.printer.tags.variable(number), self.tag_operator())
            } else {
                (format!("#{number}"), " ")
            };
            self.text(equals);
            self.items.push(Item::Tag(number, name + if spell_out { operator } else { "" }));
        } else if self.is_tdl() {
            self.text(&format!("#{number}{}", if spell_out { " & " } else { "" }));
        } else if !self.is_prolog() {
            self.text(&match (is_variable, is_first) {
                (true, _) => format!("{equals}?{number}"),
                (false, true) => format!("{equals}({number})"),
                (false, false) => format!("->({number})"),
            });
        } else {
            if spell_out && priority <= TAGGED {
                self.text("(");
                self.steps.push(Step::Text(")"));
            }
            self.token(&self.printer.tags.variable(number));
            self.text(if spell_out { self.tag_operator() } else { "" });
        }
        if spell_out {
            self.node(id, TAGGED - 1);
        }
    }

    fn node(&mut self, id: Id, priority: u16) {
        let is_prolog = self.is_prolog();
        match &self.printer.graph[id] {
            Node::Variable(Some(text)) | Node::Integer(text) | Node::Formula(text) => {
                self.token(&escape::visible(text));
            }
            Node::Variable(None) => self.token(if is_prolog { "_" } else { "?" }),
            Node::Atom(name) => self.token(&self.symbol(name)),
            Node::Float(value) => self.token(&spelling::float(*value)),
            Node::String(text) if is_prolog => self.token(&spelling::quoted(text, '"')),
            Node::String(text) if self.is_tdl() => self.tdl_string(text),
            Node::String(text) => self.token(&escape::visible(text)),
            Node::Boolean(value) => self.token(if *value { "+" } else { "-" }),
            Node::Record { .. } if self.is_psi() && self.psi_term(id) => {}
            Node::Record { sort, fields } if self.is_tdl() && self.tdl_structure(sort.as_deref(), fields) => {
            }
            Node::Record { sort, fields } => self.record(sort.as_deref(), fields),
            Node::Compound { name, arguments, operator } => {
                self.compound(name, arguments, *operator, priority)
            }
            Node::List { items, tail } => self.list(items, *tail),
            Node::Group { kind: GroupKind::Tuple, items } => self.sequence("(", items, None, ")"),
            Node::Group { kind: GroupKind::Set, items } => self.sequence("{", items, None, "}"),
            Node::Group { kind: GroupKind::Alternatives, items } => {
                self.text("{");
                self.steps.push(Step::Text("}"));
                self.separated(items, || Step::Text(" | "));
            }
        }
    }

    pub fn list(&mut self, items: &[Id], tail: Option<Id>) {
        let (open, close) = match self.nesting {
            Some(_) => ("⟨", "⟩"),
            None if self.is_tdl() => (if items.is_empty() { "<" } else { "< " }, " >"),
            None => ("[", "]"),
        };
        self.sequence(open, items, tail, close);
    }

    pub fn sequence(&mut self, open: &str, items: &[Id], tail: Option<Id>, close: &'static str) {
        self.text(open);
        self.steps.push(Step::Text(close));
        self.steps.extend(tail.map(Step::Tail));
        self.separated(items, || Step::Comma);
    }

    fn separated(&mut self, items: &[Id], separator: fn() -> Step) {
        for (position, &item) in items.iter().enumerate().rev() {
            self.steps.push(Step::Value(item, ARGUMENT));
            self.steps.extend((position > 0).then(separator));
        }
    }

    fn record(&mut self, sort: Option<&str>, fields: &[(Id, Id)]) {
        if let Some(nesting @ 1..) = self.nesting {
            let printer = &mut *self.printer;
            let field = |&(label, value): &(Id, Id)| {
                (printer.label(label, ARGUMENT), printer.items(value, 1200, Some(nesting - 1)))
            };
            let fields = fields.iter().map(field).collect();
            return self.items.push(Item::Matrix { sort: sort.map(str::to_owned), fields });
        }
        let is_prolog = self.is_prolog();
        match sort {
            Some(sort) if is_prolog => self.token(&spelling::sort(sort)),
            Some(sort) => self.token(&escape::visible(sort)),
            None => {}
        }
        self.text(if is_prolog { "{" } else { "[" });
        self.steps.push(Step::Text(if is_prolog { "}" } else { "]" }));
        for (position, &(label, value)) in fields.iter().enumerate().rev() {
            let name = Step::Value(label, 0);
            match self.printer.graph[value] {
                _ if is_prolog => {
                    self.steps.extend([
                        Step::Value(value, ARGUMENT),
                        Step::Text("/"),
                        Step::Operand(label, 0),
                    ]);
                }
                Node::Boolean(sign) => self.steps.extend([name, Step::Text(if sign { "+" } else { "-" })]),
                _ => self.steps.extend([Step::Feature(value), name]),
            }
            self.steps.extend((position > 0).then_some(Step::Comma));
        }
    }
}
