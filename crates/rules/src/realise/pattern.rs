//! Gives a term its [pattern](cil_parsing::patterns), in which it can be compared with the goal.

use cil_parsing::patterns::{Head, Pattern};
use cil_terms::{Cell, Sort, Store, View};
use rustc_hash::FxHashMap;

/// The functors whose operands may come in any order.
const CONJUNCTIONS: [&str; 4] = [",", "&", "and", "/\\"];

/// The pattern of a whole meaning, unless it has more than so many nodes.
pub fn of_whole(store: &mut Store, meaning: Cell, most_nodes: usize) -> Option<Pattern> {
    pattern_of(store, &[meaning], false, most_nodes)
}

/// The pattern that has each argument or feature of a category as a fragment.
pub fn of_category(store: &mut Store, category: Cell, goal: &Pattern, most_nodes: usize) -> Option<Pattern> {
    let inner = |store: &Store, term| match store.view(term) {
        View::Compound(compound) => store.args(compound).to_vec(),
        View::Record(record) => store.fields(record).map(|(_, value)| value).collect(),
        _ => Vec::new(),
    };
    let mut pattern = pattern_of(store, &inner(store, category), true, most_nodes)?;
    let sorts = |pattern: &Pattern| {
        let sort = |head| if let Head::Record(sort) = head { Some(sort) } else { None };
        let mut sorts: Vec<u32> = pattern.nodes.iter().filter_map(|node| sort(node.head)).collect();
        sorts.sort_unstable();
        sorts.dedup();
        sorts
    };
    let wanted = sorts(goal);
    for own in sorts(&pattern) {
        let is_below =
            |&&other: &&u32| store.sorts.is_below(Sort::from_number(other), Sort::from_number(own));
        pattern.subsorts.extend(wanted.iter().filter(is_below).map(|&other| (own, other)));
    }
    Some(pattern)
}

/// In the meaning of a phrase, a variable may still be bound, and more may be appended to a list.
fn pattern_of(store: &mut Store, roots: &[Cell], is_part: bool, most_nodes: usize) -> Option<Pattern> {
    // The number of each variable, and the node of each record.
    let (mut pattern, mut numbers) = (Pattern::default(), FxHashMap::<Cell, usize>::default());
    let mut pending: Vec<(Cell, usize)> = roots.iter().map(|&root| (root, pattern.add_fragment())).collect();
    while let Some((term, node)) = pending.pop() {
        let (head, parts) = match store.view(term) {
            View::Var(variable) => {
                let number = *numbers.entry(variable).or_insert_with(|| pattern.new_variable());
                (if is_part { Head::Slot(number) } else { Head::Variable(number) }, Vec::new())
            }
            View::Record(record) => {
                numbers.insert(record, node);
                let (labels, values) =
                    store.fields(record).map(|(label, value)| (label.word().bits(), value)).unzip();
                pattern.nodes[node].labels = labels;
                (Head::Record(store.sort_of(record).number()), values)
            }
            View::Compound(compound)
                if compound.arity() == 2 && CONJUNCTIONS.contains(&store.name(compound.name())) =>
            {
                let (mut operands, mut chain) = (Vec::new(), vec![term]);
                while let Some(link) = chain.pop().filter(|_| operands.len() + chain.len() <= most_nodes) {
                    match store.matches(link, compound.name()) {
                        Some([left, right]) => chain.extend([right, left]),
                        None => operands.push(link),
                    }
                }
                (Head::Bag(Cell::from(compound.name()).bits()), [operands, chain].concat())
            }
            View::Compound(compound) => {
                (Head::Operator(Cell::from(compound.name()).bits()), store.args(compound).to_vec())
            }
            _ if is_part && store.deref(term) == Cell::NIL => (Head::Unknown, Vec::new()),
            View::Float(number) => {
                (Head::Constant(Cell::from(store.atom(&format!("{number:?}"))).bits()), Vec::new())
            }
            View::Big(big) => {
                let digits = store.big_value(big).to_string();
                (Head::Constant(Cell::from(store.atom(&digits)).bits()), Vec::new())
            }
            View::Atom(_) | View::Int(_) => (Head::Constant(store.deref(term).bits()), Vec::new()),
        };
        pattern.nodes[node].head = head;
        for part in parts {
            match store.view(part) {
                View::Record(record) if let Some(&known) = numbers.get(&record) => {
                    pattern.nodes[node].parts.push(known)
                }
                _ => pending.push((part, pattern.add_part(node))),
            }
        }
        if pattern.nodes.len() > most_nodes {
            return None;
        }
    }
    Some(pattern.finished())
}
