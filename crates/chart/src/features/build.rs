//! Builds terms on the heap from the descriptions in rules, afresh for each use of a rule.
//!
//! A value such as `<?vp(?subj)>` cannot be built until the daughters are known. A variable stands in its place, and
//! a *job* notes what that variable is to get. The jobs are run when the rule is complete.

use cil_terms::{Atom, Cell, Copying, Label, Sort, Store, Template};

use super::{Edit, Opened};
use crate::form::{Breach, Composite, Form, Name, Rule, RuleSet, Value};

/// How terms are copied, so that equal features have equal copies.
pub const CANONICAL: Copying = Copying::PLAIN.canonical();

/// The names of the terms that are not records.
#[derive(Clone, Copy)]
pub struct Marks {
    pub yes: Atom,
    pub no: Atom,
    pub list: Atom,
    pub tuple: Atom,
    pub set: Atom,
    pub concatenation: Atom,
    pub union: Atom,
    /// The first argument is a list of encoded tokens, and the others fill their holes.
    pub formula: Atom,
}

/// A store, and the variables of the rule that is being built in it.
#[derive(Clone)]
pub struct Builder {
    pub store: Store,
    pub marks: Marks,
    /// Whether formulas keep the names of their variables, which only printing needs.
    pub keeps_names: bool,
    /// In pairs: a variable, and the term whose value it gets when the daughters are known.
    jobs: Vec<Cell>,
    variables: Vec<Cell>,
    /// The numbers of the variables, in the order in which they were met.
    pub met: Vec<u32>,
    /// The atom of each name, once it is needed.
    atoms: Vec<Option<Atom>>,
    fields: Vec<(Label, Cell)>,
    /// Whether numbers and truth values are more than atoms.
    has_types: bool,
    /// The steps that computing values has taken.
    pub(super) steps: usize,
    /// The change that is being made to records, and the values that it has opened so far.
    pub(super) edit: Option<(Edit, Vec<Opened>)>,
}

/// One use of a rule.
pub struct Instance {
    /// The features of the mother, and of the daughters that are not words.
    pub constituents: Vec<Cell>,
    pub action: Option<Cell>,
    pub jobs: Cell,
}

impl Builder {
    pub fn new(rules: &RuleSet) -> Self {
        let (mut store, has_types) = (Store::new(), rules.conventions.category_is_sort);
        let truths = if has_types { ["$true", "$false"] } else { ["+", "-"] };
        let [yes, no] = truths.map(|name| store.atom(name));
        let [list, tuple, set, concatenation, union, formula] =
            ["$list", "$tuple", "$set", "$concatenation", "$union", "$formula"].map(|name| store.atom(name));
        let marks = Marks { yes, no, list, tuple, set, concatenation, union, formula };
        let (jobs, variables, met, atoms, fields) = Default::default();
        Self {
            store,
            marks,
            keeps_names: false,
            jobs,
            variables,
            met,
            atoms,
            fields,
            has_types,
            steps: 0,
            edit: None,
        }
    }

    /// Forgets the variables, so that what is built next shares nothing with what was.
    pub fn begin(&mut self) {
        self.met.drain(..).for_each(|number| self.variables[number as usize] = Cell::NOTHING);
        self.jobs.clear();
        self.fields.clear();
    }

    /// A whole rule with its equations solved, unless they clash.
    pub fn instance(&mut self, rules: &RuleSet, rule: &Rule) -> Option<Instance> {
        self.begin();
        let constituents =
            rule.constituents().map(|part| self.optional(rules, part.features)).collect::<Option<_>>()?;
        let action = rule.action.map_or(Some(None), |action| self.value(rules, action).map(Some))?;
        self.solve(rules, rule)?;
        Some(Instance { constituents, action, jobs: self.take_jobs() })
    }

    /// The mother of a rule on its own. A value that would be computed from unknown parts may be anything.
    pub fn template(&mut self, rules: &RuleSet, rule: &Rule) -> Option<Template> {
        let mark = self.store.mark();
        self.begin();
        let mut term =
            self.optional(rules, rule.mother.features).filter(|_| self.solve(rules, rule).is_some());
        for job in std::mem::take(&mut self.jobs).chunks(2) {
            let known = self.store.is_ground(job[1]).then(|| self.bundle(job));
            term = term.filter(|_| known.is_none_or(|job| matches!(self.run_jobs(job), Ok(true))));
        }
        let template = term.map(|term| self.store.template(term, CANONICAL));
        self.store.undo(mark);
        template
    }

    pub fn solve(&mut self, rules: &RuleSet, rule: &Rule) -> Option<()> {
        rule.equations.iter().try_for_each(|&(left, right)| {
            let (left, right) = (self.value(rules, left)?, self.value(rules, right)?);
            self.store.unify(left, right).then_some(())
        })
    }

    /// The values that wait to be computed, for [`run_jobs`](Self::run_jobs).
    pub fn take_jobs(&mut self) -> Cell {
        let jobs = std::mem::take(&mut self.jobs);
        self.bundle(&jobs)
    }

    /// Some terms as one.
    pub fn bundle(&mut self, terms: &[Cell]) -> Cell {
        if terms.is_empty() { Cell::NIL } else { self.store.compound(self.marks.list, terms) }
    }

    /// A new variable, for a constituent without features.
    pub fn optional(&mut self, rules: &RuleSet, value: Option<Value>) -> Option<Cell> {
        match value {
            Some(value) => self.value(rules, value),
            None => Some(self.store.var()),
        }
    }

    /// The term for a description, unless it gives one label values that clash.
    pub fn value(&mut self, rules: &RuleSet, value: Value) -> Option<Cell> {
        Some(match value {
            Value::Variable(number) => self.variable(number),
            Value::Atom(name) => self.atom(rules, name).into(),
            Value::Boolean(truth) => if truth { self.marks.yes } else { self.marks.no }.into(),
            Value::Integer(name) => {
                let small = rules.names[name].parse().ok().and_then(Cell::try_int).filter(|_| self.has_types);
                small.unwrap_or_else(|| self.atom(rules, name).into())
            }
            Value::Composite(id) => self.composite(rules, rules.values.parts(id))?,
            Value::Record(id) => {
                let (first, fields) = (self.fields.len(), rules.values.fields(id));
                let slash = rules
                    .conventions
                    .slash_label
                    .filter(|&slash| fields.iter().all(|field| field.0 != slash));
                for &(label, value) in fields.iter().chain(&slash.map(|slash| (slash, Value::Boolean(false))))
                {
                    let atom = self.atom(rules, label);
                    if self.edit.is_none() {
                        let term = self.value(rules, value)?;
                        self.fields.push((atom.into(), term));
                    } else if let Some(term) = self.edited_value(rules, (label, value))? {
                        self.fields.push((atom.into(), term));
                    }
                }
                let record = self.store.record(Sort::TOP, &mut self.fields[first..]);
                self.fields.truncate(first);
                record?
            }
        })
    }

    fn composite(&mut self, rules: &RuleSet, Composite { form, parts }: &Composite) -> Option<Cell> {
        let mut arguments = parts.iter().map(|&part| self.value(rules, part)).collect::<Option<Vec<_>>>()?;
        let name = match form {
            Form::List => return Some(self.store.compound(self.marks.list, &arguments)),
            Form::Tuple => return Some(self.store.compound(self.marks.tuple, &arguments)),
            Form::Set => self.marks.set,
            Form::Concatenation => self.marks.concatenation,
            Form::Union => self.marks.union,
            Form::Formula(tokens) => {
                arguments.insert(0, self.encode(tokens));
                self.marks.formula
            }
        };
        let job = [self.store.var(), self.store.compound(name, &arguments)];
        self.jobs.extend(job);
        Some(job[0])
    }

    pub fn variable(&mut self, number: u32) -> Cell {
        if self.variables.len() <= number as usize {
            self.variables.resize(number as usize + 1, Cell::NOTHING);
        }
        if self.variables[number as usize] == Cell::NOTHING {
            self.variables[number as usize] = self.store.var();
            self.met.push(number);
        }
        self.variables[number as usize]
    }

    #[inline]
    pub fn atom(&mut self, rules: &RuleSet, name: Name) -> Atom {
        if self.atoms.len() <= name.index() {
            self.atoms.resize(name.index() + 1, None);
        }
        *self.atoms[name.index()].get_or_insert_with(|| self.store.atom(&rules.names[name]))
    }

    /// The name that a label has in the grammar.
    pub fn label_name(&self, rules: &RuleSet, label: Label) -> Option<Name> {
        rules.names.get(self.store.name(label.word().as_atom()?))
    }

    /// The record of a constituent.
    pub fn features(&self, rules: &RuleSet, constituent: Cell) -> Cell {
        self.store.resolve(
            rules.hooks.as_ref().map_or(constituent, |hooks| hooks.features(&self.store, constituent)),
        )
    }

    /// The category that a constituent's features give it.
    pub fn category(&mut self, rules: &RuleSet, constituent: Cell) -> Option<Atom> {
        let label = self.atom(rules, rules.conventions.category_label?).into();
        self.at_path(self.features(rules, constituent), &[label])?.as_atom()
    }

    pub fn at_path(&self, term: Cell, path: &[Label]) -> Option<Cell> {
        path.iter().try_fold(self.store.resolve(term), |term, &label| {
            self.store.field(term.is(cil_terms::Tag::Record).then_some(term)?, label)
        })
    }

    /// Computes a rule's values and applies its action. Gives the mother, unless the values do not fit,
    /// and the test that it fails, if there is one.
    pub fn finish(
        &mut self,
        rules: &RuleSet,
        mother: Cell,
        action: Option<Cell>,
        jobs: Cell,
    ) -> Result<Option<(Cell, Option<Breach>)>, super::TooLarge> {
        Ok(match (self.run_jobs(jobs)?, rules.hooks.as_ref().zip(action)) {
            (false, _) => None,
            (true, None) => Some((mother, None)),
            (true, Some((hooks, action))) => hooks.complete(&mut self.store, action),
        })
    }
}
