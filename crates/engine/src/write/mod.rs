//! The writer behind `write/1`, `writeq/1` and `write_term/3`: it turns a term on the heap into text (ISO
//! 7.10.5).
//!
//! Quoted output reads back as the same term, with its sharing and its cycles. A record that occurs twice
//! gets a tag, as in `f(_A#{num/sg}, _A)`.
//!
//! Atoms and numbers are spelled by [`cil_syntax::spelling`], as they are in answers and matrices. The layout
//! is this module's own, and not that of `cil_render::Printer`, because it must follow the program's operator
//! table and ISO's options to the letter, and must not copy a term in order to print it.

mod clause;
mod operators;
mod sharing;
#[cfg(test)]
mod tests;

pub use cil_syntax::spelling::variable_name;
use cil_syntax::{Syntax, chars, spelling};
use cil_terms::{Atom, Cell, Compound, Functor, Sort, Store, Tag, View};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::arith::Number;
use crate::streams::MAX_TEXT;
pub use clause::clause_text;
pub use sharing::repeated;

// The highest priority that a term may have as an argument, after `\+`, as a label and beside a tag's `#`.
const ARGUMENT: u16 = 999;
const NEGATED: u16 = 900;
const LABEL: u16 = 399;
const TAG: u16 = 200;

/// The options of `write_term/3`.
#[derive(Clone, Debug)]
pub struct WriteOptions {
    pub quoted: bool,
    pub ignore_ops: bool,
    pub number_vars: bool,
    /// A space follows the comma between arguments.
    pub spaced: bool,
    /// Zero for no limit.
    pub max_depth: usize,
    pub priority: u16,
    /// Text to write in the place of variables, or of any other nodes.
    pub names: FxHashMap<Cell, String>,
}

impl Default for WriteOptions {
    fn default() -> Self {
        let names = FxHashMap::default();
        Self {
            quoted: false,
            ignore_ops: false,
            number_vars: false,
            spaced: false,
            max_depth: 0,
            priority: 1200,
            names,
        }
    }
}

impl WriteOptions {
    /// As `write/1`.
    pub fn plain() -> Self {
        Self { number_vars: true, ..Self::default() }
    }

    /// As `writeq/1`.
    pub fn quoted() -> Self {
        Self { quoted: true, ..Self::plain() }
    }

    /// As `write_canonical/1`.
    pub fn canonical() -> Self {
        Self { quoted: true, ignore_ops: true, ..Self::default() }
    }

    /// For messages: quoted, and cut short.
    pub fn brief() -> Self {
        Self { spaced: true, max_depth: 12, ..Self::quoted() }
    }
}

/// The writer asks whether to go on each time that its text has grown by this many bytes.
const BETWEEN_QUESTIONS: usize = 1 << 15;

/// Is told the length of a text as it grows, and says whether the writing may go on. A term with shared parts can have
/// a text that is far larger than itself.
pub type MayGoOn<'w> = &'w mut dyn FnMut(usize) -> bool;

/// The text would be longer than [`MAX_TEXT`], or than the caller allows.
#[derive(Debug)]
pub struct TooLong;

/// The text of a term.
pub fn term_text(
    store: &mut Store,
    syntax: &Syntax,
    term: Cell,
    options: &WriteOptions,
) -> Result<String, TooLong> {
    term_text_while(store, syntax, term, options, &mut |_| true)
}

/// The text of a term, for as long as the caller allows it to grow.
pub fn term_text_while(
    store: &mut Store,
    syntax: &Syntax,
    term: Cell,
    options: &WriteOptions,
    may_go_on: MayGoOn,
) -> Result<String, TooLong> {
    let mut writer = Writer::new(store, syntax, term, options, may_go_on);
    writer.write(term, options.priority)?;
    Ok(writer.text)
}

/// What the surroundings of a term allow, which decides whether it needs parentheses or is cut short.
#[derive(Clone, Copy)]
struct Context {
    priority: u16,
    depth: usize,
    /// Beside an operator, where an atom that is an operator needs parentheses.
    is_operand: bool,
}

impl Context {
    fn inside(self, priority: u16, is_operand: bool) -> Self {
        Self { priority, depth: self.depth + 1, is_operand }
    }
}

/// Something that remains to be written. The writer keeps a stack of these, so it never recurses.
enum Task {
    Term(Cell, Context),
    /// What follows an item of a list.
    Tail(Cell, Context),
    Text(&'static str),
    Comma,
    Infix(Atom),
    Postfix(Atom),
}

struct Writer<'w> {
    store: &'w mut Store,
    syntax: &'w Syntax,
    options: &'w WriteOptions,
    text: String,
    tasks: Vec<Task>,
    /// The nodes whose tag is yet to be written.
    untagged: FxHashSet<Cell>,
    tags: FxHashMap<Cell, String>,
    next_tag: u64,
    /// Where the last prefix operator ends. A bracket right there would be read as opening its arguments.
    prefix_end: usize,
    may_go_on: MayGoOn<'w>,
    /// The length of the text at which to ask next.
    next_question: usize,
}

impl<'w> Writer<'w> {
    fn new(
        store: &'w mut Store,
        syntax: &'w Syntax,
        term: Cell,
        options: &'w WriteOptions,
        may_go_on: MayGoOn<'w>,
    ) -> Self {
        let untagged = sharing::tagged(store, term);
        let (text, tasks, tags) = Default::default();
        Self {
            store,
            syntax,
            options,
            text,
            tasks,
            untagged,
            tags,
            next_tag: 0,
            prefix_end: usize::MAX,
            may_go_on,
            next_question: BETWEEN_QUESTIONS,
        }
    }

    fn write(&mut self, term: Cell, priority: u16) -> Result<(), TooLong> {
        self.term(term, Context { priority, depth: 1, is_operand: priority < ARGUMENT });
        while self.text.len() < self.next_question || self.ask() {
            match self.tasks.pop() {
                Some(Task::Term(term, context)) => self.term(term, context),
                Some(Task::Tail(tail, context)) => self.tail(tail, context),
                Some(Task::Text(text)) => self.token(text),
                Some(Task::Comma) => self.comma(),
                Some(Task::Infix(name)) => self.infix(name),
                Some(Task::Postfix(name)) => self.atom(name),
                None => return Ok(()),
            }
        }
        Err(TooLong)
    }

    #[cold]
    fn ask(&mut self) -> bool {
        self.next_question = (self.text.len() + BETWEEN_QUESTIONS).min(MAX_TEXT + 1);
        self.text.len() <= MAX_TEXT && (self.may_go_on)(self.text.len())
    }

    /// Adds a token, after a space if it would run into the last.
    fn token(&mut self, token: &str) {
        let follows_word = || self.text.ends_with(|last| chars::is_alphanumeric(last) || last == '\'');
        let touches_prefix = self.text.len() == self.prefix_end
            && (token.starts_with('(') || (token.starts_with('{') && follows_word()));
        if touches_prefix || spelling::would_join(&self.text, token) {
            self.text.push(' ');
        }
        self.text.push_str(token);
    }

    fn comma(&mut self) {
        self.text.push_str(if self.options.spaced { ", " } else { "," });
    }

    fn atom(&mut self, atom: Atom) {
        let name = self.store.shared_name(atom);
        match self.options.quoted {
            true => self.token(&spelling::atom(&name, self.syntax.has_records())),
            false => self.token(&name),
        }
    }

    /// Opens a parenthesis, which closes after all that is asked for next.
    fn parenthesise(&mut self) {
        self.token("(");
        self.tasks.push(Task::Text(")"));
    }

    fn is_too_deep(&self, context: Context) -> bool {
        self.options.max_depth > 0 && context.depth > self.options.max_depth
    }

    /// Whether a node is written as a name, or gets one.
    fn is_named(&self, term: Cell) -> bool {
        self.untagged.contains(&term)
            || self.tags.contains_key(&term)
            || self.options.names.contains_key(&term)
    }

    fn term(&mut self, term: Cell, mut context: Context) {
        let term = self.store.resolve(term);
        if self.is_too_deep(context) {
            return self.token("...");
        }
        if let Some(name) = self.options.names.get(&term).or(self.tags.get(&term)) {
            return self.token(&name.clone());
        }
        if !self.untagged.is_empty() && self.untagged.remove(&term) {
            self.tag(term, context);
            context.priority = TAG;
        }
        match self.store.view(term) {
            View::Var(_) => self.token(&format!("_{}", term.index())),
            View::Atom(name) => {
                if self.needs_parentheses(name, context) {
                    self.parenthesise();
                }
                self.atom(name);
            }
            View::Compound(compound) => self.compound(compound, context),
            View::Record(record) => self.record(record, context),
            _ => Number::of(self.store, term).into_iter().for_each(|number| self.token(&number.to_string())),
        }
    }

    /// Names a shared node, and writes the `_A#` that stands before its first occurrence.
    fn tag(&mut self, term: Cell, context: Context) {
        let name = loop {
            let name = format!("_{}", variable_name(self.next_tag));
            self.next_tag += 1;
            if !self.options.names.values().any(|taken| *taken == name) {
                break name;
            }
        };
        if context.priority <= TAG {
            self.parenthesise();
        }
        self.token(&name);
        self.text.push('#');
        self.tags.insert(term, name);
    }

    fn compound(&mut self, compound: Compound, context: Context) {
        let first = self.store.arg(compound, 0);
        if self.options.number_vars
            && compound.functor == Functor::new(Atom::NUMBERED_VARIABLE, 1)
            && let Some(number @ 0..) = first.as_int()
        {
            return self.token(&variable_name(number as u64));
        }
        if !self.options.ignore_ops {
            if compound.functor == Functor::LIST {
                self.token("[");
                return self.item(compound, context.inside(ARGUMENT, false));
            }
            if compound.functor == Functor::new(Atom::CURLY, 1) && !self.would_read_as_record(first) {
                self.token("{");
                return self.tasks.extend([Task::Text("}"), Task::Term(first, context.inside(1200, false))]);
            }
            if self.operation(compound, context) {
                return;
            }
        }
        self.atom(compound.name());
        self.text.push('(');
        self.tasks.push(Task::Text(")"));
        for &argument in self.store.args(compound).iter().rev() {
            self.tasks.extend([Task::Term(argument, context.inside(ARGUMENT, false)), Task::Comma]);
        }
        self.tasks.pop();
    }

    fn item(&mut self, cell: Compound, context: Context) {
        let (head, tail) = (self.store.arg(cell, 0), self.store.arg(cell, 1));
        self.tasks.extend([Task::Tail(tail, context.inside(ARGUMENT, false)), Task::Term(head, context)]);
    }

    fn tail(&mut self, tail: Cell, context: Context) {
        match self.store.as_compound(tail) {
            Some(cell) if tail.is(Tag::List) && !self.is_named(tail) && !self.is_too_deep(context) => {
                self.comma();
                self.item(cell, context);
            }
            _ if tail == Cell::NIL => self.text.push(']'),
            _ => {
                self.text.push('|');
                self.tasks.extend([Task::Text("]"), Task::Term(tail, context)]);
            }
        }
    }

    fn record(&mut self, record: Cell, context: Context) {
        let sort = self.store.sort_of(record);
        if sort != Sort::TOP {
            let name = self.store.sorts.name(sort);
            let name = if self.options.quoted { spelling::sort(name).into_owned() } else { name.to_owned() };
            self.token(&name);
        }
        self.token("{");
        self.tasks.push(Task::Text("}"));
        for (index, (label, value)) in self.store.sorted_fields(record).into_iter().enumerate().rev() {
            let label = self.store.label_term(label);
            let is_symbol = label.as_atom().is_some_and(|name| !spelling::is_word(self.store.name(name)));
            let label = Task::Term(label, Context { priority: LABEL, depth: 1, is_operand: is_symbol });
            self.tasks.extend([Task::Term(value, context.inside(ARGUMENT, false)), Task::Text("/"), label]);
            self.tasks.extend((index > 0).then_some(Task::Comma));
        }
    }
}
