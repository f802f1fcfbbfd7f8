//! Writes typed feature structures in TDL, such as `noun & [ CASE #1 & nom, SPR < det . #2 > ]`.
//!
//! A node of which only the type is shown is that type's name, in a matrix too. A difference list is
//! written `<! a, b !>` wherever that says all that its LIST and LAST do.

use super::write::{ARGUMENT, Step, Writer};
use crate::{Id, Node, escape};

impl Writer<'_, '_> {
    /// Writes a structure, unless it is to be a matrix.
    pub fn tdl_structure(&mut self, sort: Option<&str>, fields: &[(Id, Id)]) -> bool {
        if fields.is_empty() {
            self.text(&escape::visible(sort.unwrap_or("[ ]")));
            return true;
        } else if let Some(items) = self.difference_list(fields) {
            let subtype = sort.filter(|sort| sort.trim_matches('*') != "diff-list");
            let (open, close, joint) =
                if self.nesting.is_some() { ("⟨!", " !⟩", " ") } else { ("<!", " !>", " & ") };
            self.text(&subtype.map(|sort| format!("{}{joint}", escape::visible(sort))).unwrap_or_default());
            self.text(open);
            self.sequence(if items.is_empty() { "" } else { " " }, &items, None, close);
            return true;
        } else if self.nesting.is_some_and(|nesting| nesting > 0) {
            return false;
        }
        self.text(&sort.map_or("[ ".to_owned(), |sort| format!("{} & [ ", escape::visible(sort))));
        self.steps.push(Step::Text(" ]"));
        for (position, &(label, value)) in fields.iter().enumerate().rev() {
            self.steps.extend([Step::Value(value, ARGUMENT), Step::Text(" "), Step::Value(label, 0)]);
            self.steps.extend((position > 0).then_some(Step::Comma));
        }
        true
    }

    /// The items between a LIST and its LAST, unless more is known of that end, or something else shares a part.
    fn difference_list(&self, fields: &[(Id, Id)]) -> Option<Vec<Id>> {
        let (graph, tags) = (self.printer.graph, &self.printer.tags);
        let is_named = |label: Id, name: &str| matches!(&graph[label], Node::Atom(own) if own == name);
        let &[(first, list), (second, last)] = fields else { return None };
        let Node::Record { sort: Some(sort), fields: rest } = &graph[last] else { return None };
        let is_open = rest.is_empty() && matches!(sort.trim_matches('*'), "list" | "top");
        let is_marked = [list, last].iter().any(|id| self.printer.highlighted.contains(id));
        if !is_named(first, "LIST")
            || !is_named(second, "LAST")
            || !is_open
            || is_marked
            || !tags.is_reached_just_twice(last)
        {
            return None;
        }
        match &graph[list] {
            Node::List { items, tail } if *tail == Some(last) && !tags.is_shared(list) => Some(items.clone()),
            _ => (list == last).then(Vec::new),
        }
    }

    pub fn tdl_string(&mut self, text: &str) {
        let escaped = text.replace('\\', r"\\").replace('"', "\\\"");
        self.text(&format!("\"{}\"", escape::visible(&escaped)));
    }
}
