//! From the input to the tokens that are looked up: tags them, makes a structure of each, and applies token mapping.

use std::ops::Range;

use cil_parsing::{Budget, Exceeded};
use cil_terms::Sort;
use cil_terms::typed::{Copying, Node};

use super::{Analyses, Token, Workspace};
use crate::grammar::{Compiled, Sign, TokenPaths};
use crate::mapping::Lattice;
use crate::tdl::lowercase;
use crate::types::{FIRST, Heap, LAST, LIST, Path, REST};
use crate::words::{InputToken, RuleId, key};

/// The tags of each token, with their probabilities.
pub fn tags<'a>(grammar: &'a Compiled, input: &'a [InputToken]) -> Vec<Vec<(&'a str, &'a str)>> {
    let own = |token: &'a InputToken| {
        token.given.iter().flat_map(|given| &given.tags).map(|tag| (&*tag.0, &*tag.1)).collect()
    };
    match grammar.lexical.tagger.as_ref().filter(|_| input.iter().all(|token| token.given.is_none())) {
        Some(tagger) => tagger
            .tag(input.iter().map(|token| &*token.form))
            .into_iter()
            .map(|tag| vec![(tag, "1.0")])
            .collect(),
        None => input.iter().map(own).collect(),
    }
}

pub fn vertices(token: &InputToken, position: u32) -> Range<u32> {
    token.given.as_ref().map_or(position..position + 1, |given| given.vertices.clone())
}

/// Begins the analyses of a sentence with its tokens. No feature may be ignored.
pub fn map(
    input: &[InputToken],
    workspace: &mut Workspace,
    analyses: &mut Analyses,
    budget: &mut Budget,
) -> Result<(), Exceeded> {
    let (grammar, mut tokens) = (workspace.grammar.clone(), Vec::new());
    for (token, at) in input.iter().zip(0..) {
        let names = token.given.as_ref().and_then(|given| given.rules.as_ref());
        let rules = names.map(|names| names.iter().map(|name| given_rule(&grammar, name)).collect());
        tokens.push(Token {
            id: token.given.as_ref().map_or(at, |given| given.id),
            form: token.form.clone(),
            vertices: vertices(token, at),
            characters: token.characters.clone(),
            rules: rules.transpose()?,
            ..Token::default()
        });
    }
    let end = tokens.iter().map(|token| token.vertices.end).max().unwrap_or(0);
    let position = |vertex| tokens.partition_point(|token| token.vertices.start < vertex);
    let Some(paths) = &grammar.lexical.tokens else {
        let bounds = (0..=end).map(|vertex| position(vertex)..position(vertex)).collect();
        analyses.begin(tokens, bounds);
        return Ok(());
    };

    let (mapping, mut lattice) = (&grammar.lexical.token_mapping, Lattice::new(end));
    for (token, tags) in tokens.iter().zip(tags(&grammar, input)) {
        let whole: fn(&Compiled) -> Copying = |_| Copying::default();
        let node = workspace.keep(whole, budget, |workspace| paths.build(token, &tags, workspace))?;
        let unfit =
            || Exceeded::Goal(format!("the token \"{}\" does not fit the type of tokens", token.form));
        let node = node.ok_or_else(unfit)?;
        let types = mapping.paths.types_of(workspace.heap.cursor(node), &grammar.types);
        lattice.add([token.vertices.start, token.vertices.end], node, types);
    }
    mapping.apply(&mut lattice, (&mut workspace.heap, &mut workspace.strings), budget)?;

    let ((numbers, between), mut mapped) = (lattice.numbering(), Vec::new());
    for (number, item) in lattice.remaining() {
        let structure = workspace.heap.stored(item.node);
        let (types, root) = (&*grammar.types, workspace.heap.cursor(item.node));
        let text = |path: &Path| workspace.strings.text(types, root.path(path, types)?.sort());
        let [from, to] = paths.characters.each_ref().map(|path| text(path.as_ref()?)?.parse().ok());
        // What comes of just one token of the input keeps the rules that were given for that.
        let ids = paths.ids.as_ref().and_then(|ids| root.path(ids, types)?.field(LIST, types));
        let mut ids = ids.into_iter().flat_map(|ids| types.items(ids));
        let only = ids.next().filter(|_| ids.next().is_none());
        let only = only.and_then(|id| workspace.strings.text(types, id.sort())?.parse().ok());
        let origin =
            tokens.iter().take_while(|token| token.rules.is_some()).find(|token| Some(token.id) == only);
        let vertices = numbers[item.ends[0] as usize]..numbers[item.ends[1] as usize];
        let form = text(&paths.form).unwrap_or("").to_owned();
        let original = tokens.get(position(between[vertices.start as usize].start)).map(|token| &token.form);
        mapped.push(Token {
            id: number as u32 + 1,
            original: original.filter(|&word| *word != form && key(word) == key(&form)).cloned(),
            form,
            vertices,
            characters: from.zip(to).map(|(from, to)| from..to),
            rules: origin.or(tokens.get(number)).and_then(|origin| origin.rules.clone()),
            types: item.types.clone(),
            structure,
            written: Default::default(),
        });
    }
    analyses.begin(mapped, between.iter().map(|span| position(span.start)..position(span.end)).collect());
    Ok(())
}

/// The lexical rule that YY input names.
fn given_rule(grammar: &Compiled, name: &str) -> Result<RuleId, Exceeded> {
    let name = lowercase(name.strip_prefix('$').filter(|rest| !rest.is_empty()).unwrap_or(name));
    let is_it = |&rule: &RuleId| grammar.rule(rule).is_lexical() && grammar.name(Sign::Rule(rule)) == name;
    let rule = (0..grammar.rules.len() as RuleId).find(is_it);
    rule.ok_or_else(|| Exceeded::Goal(format!("the YY input names `{name}`, which is no lexical rule")))
}

/// Unifies the value at a path with a node. A path that the grammar lacks asks for nothing.
fn put(heap: &mut Heap, root: Node, path: Option<&Path>, value: Node) -> Option<()> {
    let node = path.and_then(|path| heap.path(root, path));
    node.is_none_or(|node| heap.unify(node, value)).then_some(())
}

impl TokenPaths {
    fn build(&self, token: &Token, tags: &[(&str, &str)], workspace: &mut Workspace) -> Option<Node> {
        let Workspace { heap, strings, grammar, .. } = workspace;
        let mut string = |heap: &mut Heap, text: &str| Some(heap.leaf(strings.sort(&grammar.types, text)?));
        let root = heap.leaf(Sort::from_number(self.sort));
        let form = string(heap, &token.form)?;
        put(heap, root, Some(&self.form), form)?;
        let ends = token.characters.as_ref().map_or([-1; 2], |span| [span.start as i64, span.end as i64]);
        for (path, end) in self.characters.iter().zip(ends) {
            let end = string(heap, &end.to_string())?;
            put(heap, root, path.as_ref(), end)?;
        }
        for (path, side) in self.tags.iter().zip(0..) {
            let items: Option<Vec<_>> = tags.iter().map(|tag| string(heap, [tag.0, tag.1][side])).collect();
            let list = self.list(heap, &items?, None)?;
            put(heap, root, path.as_ref(), list)?;
        }
        if let Some(ids) = self.ids.as_ref().and_then(|path| heap.path(root, path)) {
            let (id, last) = (string(heap, &token.id.to_string())?, heap.field(ids, LAST));
            let (list, wanted) = (self.list(heap, &[id], last)?, heap.field(ids, LIST).unwrap_or(ids));
            heap.unify(wanted, list).then_some(())?;
        }
        Some(root)
    }

    /// A list of these items. It ends after them, unless it is given a tail.
    fn list(&self, heap: &mut Heap, items: &[Node], tail: Option<Node>) -> Option<Node> {
        let [cons, null] = self.list_types.map(Sort::from_number);
        let tail = tail.unwrap_or_else(|| heap.leaf(null));
        items.iter().rev().try_fold(tail, |rest, &item| {
            let cell = heap.leaf(cons);
            let (first, next) = (heap.field(cell, FIRST)?, heap.field(cell, REST)?);
            (heap.unify(first, item) && heap.unify(next, rest)).then_some(cell)
        })
    }

    /// Unifies new instances of some tokens into an entry.
    pub(super) fn install<'a>(
        &self,
        heap: &mut Heap,
        entry: Node,
        tokens: impl Iterator<Item = &'a Token>,
    ) -> Option<()> {
        let nodes: Vec<Node> =
            tokens.filter_map(|token| Some(heap.place(token.structure.as_ref()?))).collect();
        let list = self.list(heap, &nodes, None)?;
        put(heap, entry, self.list.as_ref(), list)?;
        put(heap, entry, self.last.as_ref(), *nodes.last()?)
    }
}
