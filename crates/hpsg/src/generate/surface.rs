//! Spells a derivation: inflects the stem of each entry by the spelling rules above it, and then applies the grammar's
//! post-generation rules, which may capitalise the first word or join a clitic to its host.

use cil_parsing::{Budget, Exceeded};
use cil_terms::Sort;
use cil_terms::typed::{Cursor, Node};
use rustc_hash::FxHashMap;

use super::goal::reach;
use crate::grammar::{Compiled, Sign};
use crate::mapping::Lattice;
use crate::parse::{Analyses, AnalysisId, Token, Workspace};
use crate::tdl::ListType;
use crate::types::{FIRST, LIST, REST};
use crate::words::key;

/// An entry with its lexical rules.
struct Word {
    /// One for each word of the entry's stem.
    forms: Vec<String>,
    /// Its structure with those as its spelling, if the grammar has rules that look at it.
    node: Option<Node>,
}

/// The words that have been spelled for one goal. A word that a rule cannot inflect is `None`.
#[derive(Default)]
pub struct Speller(FxHashMap<AnalysisId, Option<Word>>);

/// The strings at the path of a sign's spelling.
fn spelling_of(sign: Cursor, grammar: &Compiled, workspace: &Workspace) -> Vec<String> {
    let types = &*grammar.types;
    let Some(spelling) = sign.path(&grammar.generation.spelling, types) else { return Vec::new() };
    let nodes = std::iter::once(spelling).chain(types.items(spelling.field(LIST, types).unwrap_or(spelling)));
    nodes.filter_map(|node| workspace.strings.text(types, node.sort())).map(str::to_owned).collect()
}

/// The largest parts of a derivation that no rule of the syntax built, from left to right.
fn words_in(top: AnalysisId, analyses: &Analyses, grammar: &Compiled) -> Vec<AnalysisId> {
    let (mut words, mut pending) = (Vec::new(), vec![top]);
    while let Some(id) = pending.pop() {
        match analyses[id].sign {
            Sign::Rule(rule) if !grammar.rule(rule).is_lexical() => {
                pending.extend(analyses.daughters(id).iter().rev())
            }
            _ => words.push(id),
        }
    }
    words
}

impl Word {
    fn new(
        top: AnalysisId,
        analyses: &Analyses,
        grammar: &Compiled,
        workspace: &mut Workspace,
    ) -> Option<Word> {
        let chain: Vec<AnalysisId> = analyses.top_down(top).map(|node| node.0).collect();
        let mut forms = spelling_of(workspace.heap.cursor(analyses[*chain.last()?].node), grammar, workspace);
        for &id in chain.iter().rev() {
            if let Some(rule) =
                grammar.spelling.rules.iter().find(|it| Sign::Rule(it.rule) == analyses[id].sign)
            {
                let form = if rule.is_prefix { forms.first_mut()? } else { forms.last_mut()? };
                *form = rule.as_written(&grammar.spelling.inflect(&key(form), rule)?, form);
            }
        }
        let is_mapped = !grammar.post_generation.rules.is_empty();
        let node = is_mapped.then(|| respelled(analyses[top].node, &forms, grammar, workspace)).flatten();
        Some(Word { forms, node })
    }
}

/// A copy of a word's structure with these forms as its spelling.
fn respelled(word: Node, forms: &[String], grammar: &Compiled, workspace: &mut Workspace) -> Option<Node> {
    let (root, Workspace { heap, strings, .. }) = (workspace.unshared(word)?, workspace);
    let mut list = reach(heap, root, &grammar.generation.spelling)?;
    for form in forms {
        let (old, new) = (reach(heap, list, &[FIRST])?, heap.leaf(strings.sort(&grammar.types, form)?));
        heap.replace(old, new);
        list = heap.field(list, REST)?;
    }
    let end = heap.leaf(Sort::from_number(grammar.types.list_types[ListType::Null as usize]?));
    heap.replace(list, end);
    Some(root)
}

impl Speller {
    /// The words of a derivation, unless one of its spelling rules does not fit its stem.
    pub fn spell(
        &mut self,
        top: AnalysisId,
        analyses: &Analyses,
        workspace: &mut Workspace,
        budget: &mut Budget,
    ) -> Result<Option<Vec<String>>, Exceeded> {
        let (grammar, size) = (workspace.grammar.clone(), workspace.heap.size());
        let ids = words_in(top, analyses, &grammar);
        for &id in &ids {
            self.0.entry(id).or_insert_with(|| Word::new(id, analyses, &grammar, workspace));
        }
        budget.allocate(8 * (workspace.heap.size() - size) + 32 * ids.len())?;
        let Some(words) = ids.iter().map(|id| self.0[id].as_ref()).collect::<Option<Vec<_>>>() else {
            return Ok(None);
        };
        let Some(nodes) = words.iter().map(|word| word.node).collect::<Option<Vec<_>>>() else {
            return Ok(Some(words.iter().flat_map(|word| word.forms.clone()).collect()));
        };

        let (rules, size, mut lattice) =
            (&grammar.post_generation, workspace.heap.size(), Lattice::new(nodes.len() as u32));
        for (node, at) in nodes.into_iter().zip(0..) {
            lattice.add(
                [at, at + 1],
                node,
                rules.paths.types_of(workspace.heap.cursor(node), &grammar.types),
            );
        }
        budget.briefly(|budget| {
            rules.apply(&mut lattice, (&mut workspace.heap, &mut workspace.strings), budget)
        })?;
        let (numbers, _) = lattice.numbering();
        let mut items: Vec<_> =
            lattice.remaining().map(|(_, item)| (numbers[item.ends[0] as usize], item.node)).collect();
        items.sort_by_key(|item| item.0);
        let words = items
            .iter()
            .flat_map(|item| spelling_of(workspace.heap.cursor(item.1), &grammar, workspace))
            .collect();
        workspace.heap.shrink_to(size);
        Ok(Some(words))
    }

    /// A derivation that [has been spelled](Self::spell), as the parser would give it for those words.
    pub fn with_tokens(
        &self,
        top: AnalysisId,
        analyses: &Analyses,
        workspace: &Workspace,
    ) -> (Analyses, AnalysisId) {
        let words = words_in(top, analyses, &workspace.grammar);
        let forms: Vec<&[String]> =
            words.iter().map(|id| self.0[id].as_ref().map_or(&[][..], |it| &it.forms)).collect();
        let token = |(form, at): (&String, u32)| Token {
            id: at,
            form: form.clone(),
            vertices: at..at + 1,
            ..Token::default()
        };
        let tokens: Vec<Token> = forms.iter().copied().flatten().zip(0..).map(token).collect();
        let (mut own, mut end) = (Analyses::default(), tokens.len() as u32);
        own.begin(tokens, (0..=end as usize).map(|vertex| vertex..vertex).collect());
        own.strings = workspace.strings.clone();
        // From right to left, and each node after its daughters.
        let (mut widths, mut done) = (forms.iter().rev().map(|forms| forms.len() as u32), Vec::new());
        for (id, _) in analyses.top_down(top).collect::<Vec<_>>().into_iter().rev() {
            let mut parts: Vec<u32> = done.drain(done.len() - analyses.daughters(id).len()..).rev().collect();
            let vertices = match parts.first().zip(parts.last()) {
                Some((&first, &last)) => own[first].vertices.start..own[last].vertices.end,
                None => {
                    let start = end - widths.next().unwrap_or(0);
                    parts.extend(start..end);
                    start..std::mem::replace(&mut end, start)
                }
            };
            done.push(own.add(analyses[id].sign, vertices, analyses[id].node, &parts));
        }
        (own, done[0])
    }
}
