//! Clashes that were forgiven, and where their values came from.

use cil_terms::{Atom, Cell, Copying, Header, Step, Tag, Template};

use super::SourcePosition;
use super::calls::{Progress, place_of};
use crate::{Engine, Result};

/// After so many clashes, the rest of two categories is not unified.
const MOST_CLASHES: usize = 8;

/// A daughter whose features clash with those that a rule wants.
pub struct Fault {
    /// Nowhere for the category that was asked for.
    pub rule: SourcePosition,
    /// How many words remain before the rule, and after that daughter.
    pub remaining: [usize; 2],
    path: Vec<Step>,
    /// What was wanted and what was found.
    pub(super) values: Template,
    daughter: usize,
    /// The nodes of the daughters before it, from the last.
    earlier: Vec<usize>,
}

/// One of the two values of a fault.
pub struct Origin {
    pub value: String,
    /// The smallest node that has it, unless the rule itself gave it.
    pub node: Option<usize>,
}

impl Engine {
    /// Unifies what a rule wants with what a node has, as far as can be, and gives the fault if there is one.
    pub(super) fn unify_or_fault(
        &mut self,
        wanted: Cell,
        found: Cell,
        daughter: usize,
        rule: Progress,
    ) -> Result<Option<usize>> {
        let (record, store) = self.record_and_store();
        let Some(mut clash) = store.unify_or_clashes(wanted, found, MOST_CLASHES).into_iter().next() else {
            return Ok(None);
        };
        if let [Step::Argument(functor, _), Step::Field(_), ..] = clash.path[..]
            && functor.arity() == 1
        {
            clash.path.remove(0);
        }
        let pair = store.compound(Atom::CALL, &[clash.left, clash.right]);
        let fault = Fault {
            rule: place_of(rule.rule),
            remaining: [rule.first.index(), record.nodes[daughter].remaining[1]],
            path: clash.path,
            values: store.template(pair, Copying::PLAIN),
            daughter,
            earlier: rule.daughters(store).map(|[_, _, node]| node.index()).collect(),
        };
        let (number, bytes) = (record.faults.len(), 2 * size_of::<Fault>() + size_of_val(&*fault.values));
        record.faults.push(fault);
        self.charge_record(bytes).map(|()| Some(number))
    }

    /// The labels that lead to the values of a fault.
    pub fn fault_path(&mut self, fault: usize) -> Vec<String> {
        let path = self.record_so_far().faults[fault].path.clone();
        let step = |(depth, step)| match step {
            Step::Argument(_, position) if depth == 0 => format!("argument {}", position + 1),
            Step::Argument(_, position) => (position + 1).to_string(),
            Step::Field(label) => {
                let label = self.store.label_term(label);
                let prefix = if depth == 0 && label.is(Tag::Int) { "argument " } else { "" };
                format!("{prefix}{}", self.brief_text(label))
            }
        };
        path.into_iter().enumerate().map(step).collect()
    }

    /// The value that was wanted, and the one that was found.
    pub fn fault_origins(&mut self, fault: usize) -> [Origin; 2] {
        let (record, store) = self.record_and_store();
        let Fault { values, daughter, earlier, .. } = &record.faults[fault];
        let (first, daughter, earlier) = (store.instantiate(values).index() + 1, *daughter, earlier.clone());
        let [wanted, found] = [0, 1].map(|at| self.store.heap()[first + at]);
        let nodes = [self.source_of(wanted, &earlier), self.source_of(found, &[daughter]).or(Some(daughter))];
        [0, 1].map(|at| Origin { value: self.value_text([wanted, found][at]), node: nodes[at] })
    }

    fn value_text(&mut self, value: Cell) -> String {
        match value.is(Tag::Record) && self.has_psi_nonterminals() {
            true => self.store.sorts.name(self.store.sort_of(value)).to_owned(),
            false => self.brief_text(value),
        }
    }

    /// The smallest node, in or below some, whose category has a value's symbol.
    fn source_of(&self, value: Cell, nodes: &[usize]) -> Option<usize> {
        let (record, store) = (self.record_so_far(), &self.store);
        let is_it = |cell: Cell| match value.tag() {
            Tag::Record => {
                Header::try_from_cell(cell).is_some_and(|header| header.sort() == store.sort_of(value))
            }
            Tag::Struct => cell == store.heap()[value.index()],
            _ => cell == value,
        };
        let has_it = |&node: &usize| {
            let row = record.node_rows.get(node);
            // A row of constants has no features, and any other has its tuple first.
            row.iter().skip(7).any(|&cell| is_it(cell))
        };
        let below = |&node: &usize| {
            let daughters = record.daughters(&record.derivations[record.nodes[node].derivation]);
            daughters.iter().map(|&daughter| daughter as usize).find(has_it)
        };
        std::iter::successors(nodes.iter().copied().rfind(has_it), below).last()
    }
}
