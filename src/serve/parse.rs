//! Parses a sentence for the Parse view: how many parses it has, any one of their trees, or why it has none.

use std::ops::Range;
use std::sync::Arc;

use cil_parsing::Repair;
use serde::Deserialize;
use serde_json::{Value, json};

use super::notation;
use super::pictures::{self, Format};
use super::routes::{Job, Refusal, Reply};
use super::workspace::Workspace;
use crate::{Detail, Explanation, Forest, Formalism, Miss, Parse, Place, Tree, UBig, UnknownWord, Witness};

/// To find a parse by its rank in probability, all before it must be found.
const DEEPEST_RANK: usize = 100_000;
/// A typed grammar must build each parse that it counts.
const MOST_BUILT: usize = 1000;
/// Each node's matrix is spelled out in full, so a tree may need the square of its size.
const MOST_ITEMS: usize = 1_000_000;

#[derive(Deserialize)]
pub struct Sentence {
    workspace: u64,
    sentence: String,
}

impl Sentence {
    pub fn open(&self, job: &Job) -> Reply<(Arc<Workspace>, Vec<String>)> {
        let workspace = job.workbench.workspaces.get(self.workspace)?;
        let words = workspace.words(&mut workspace.parser(job)?, &self.sentence)?;
        Ok((workspace, words))
    }
}

pub fn forest(job: &Job, workspace: &Workspace, words: &[String]) -> Reply<Arc<Forest>> {
    workspace.forest.of(words, || Ok(workspace.parser(job)?.parse_best(words, MOST_BUILT)?))
}

pub fn parse(job: &Job, request: Sentence) -> Reply {
    let (workspace, words) = request.open(job)?;
    let forest = forest(job, &workspace, &words)?;
    let grammar = workspace.grammar(job)?;
    let why = forest.is_empty().then(|| workspace.parser(job)).transpose()?.map(|mut parser| {
        match parser.why(&words) {
            Ok(why) => explanation(&why, grammar.formalism()),
            Err(limit) => json!({ "error": Refusal::from(limit).message }),
        }
    });
    let forms: Value = grammar.forms().iter().map(|name| notation::form(name)).collect();
    let count = forest.count();
    let reachable =
        if grammar.is_probabilistic() { count.clone().min(DEEPEST_RANK.into()) } else { count.clone() };
    Ok(json!({
        "words": words,
        "count": count.to_string(),
        "atMost": forest.upper_bound().map(UBig::to_string),
        "reachable": reachable.to_string(),
        "forms": forms,
        "why": why,
    }))
}

#[derive(Deserialize)]
pub struct WhichTree {
    #[serde(flatten)]
    sentence: Sentence,
    /// From zero, in decimal, as it may be of any size.
    index: String,
    /// Whether the picture has the matrices in it.
    #[serde(default)]
    features: bool,
    #[serde(default)]
    node: usize,
    /// Another form in which the parse is wanted too, such as `mrs`.
    form: Option<String>,
    export: Option<Format>,
}

impl WhichTree {
    fn open(&self, job: &Job) -> Reply<(Arc<Workspace>, Parse)> {
        let (workspace, words) = self.sentence.open(job)?;
        let forest = forest(job, &workspace, &words)?;
        let absent = || Refusal::new("the sentence has no parse with that number");
        let index = Some(&self.index).filter(|digits| digits.len() <= forest.count().to_string().len());
        let index: UBig = index.and_then(|digits| digits.parse().ok()).ok_or_else(absent)?;
        let parse = if workspace.grammar(job)?.is_probabilistic() {
            let rank = usize::try_from(&index).ok().filter(|&rank| rank < DEEPEST_RANK);
            let too_deep = || Refusal::new(format!("only the {DEEPEST_RANK} likeliest parses can be shown"));
            forest.parses(&job.limits).nth(rank.ok_or_else(too_deep)?).transpose()?
        } else {
            forest.parse(&index, &job.limits)?
        };
        Ok((workspace, parse.ok_or_else(absent)?))
    }
}

pub fn tree(job: &Job, request: WhichTree) -> Reply {
    let (_, parse) = request.open(job)?;
    let tree = &parse.tree;
    let detail = if request.features { Detail::Features } else { Detail::Categories };
    if let Some(format) = request.export {
        return Ok(format.export(|| tree.svg(detail), || tree.latex(detail)));
    }
    let form = request.form.map(|name| written_as(job, &parse, &name)).transpose()?;
    let svg = tree.svg(detail).to_string();
    Ok(json!({ "svg": svg, "probability": tree.probability, "nodes": nodes(tree), "form": form }))
}

fn written_as(job: &Job, parse: &Parse, name: &str) -> Reply {
    let mut form = notation::form(name);
    form["text"] = parse.written(name, &job.limits)?.into();
    form["svg"] = parse.picture(name, &job.limits)?.map(|picture| picture.to_string()).into();
    Ok(form)
}

/// The features of one node, as they would be typed.
pub fn features(job: &Job, request: WhichTree) -> Reply {
    let (workspace, Parse { tree, .. }) = request.open(job)?;
    let features = tree.nodes.get(request.node).and_then(|node| node.features);
    let features = features.ok_or_else(|| Refusal::new("the node has no features"))?;
    Ok(json!({ "text": workspace.grammar(job)?.write_features(&tree.graph, features) }))
}

fn nodes(tree: &Tree) -> Vec<Value> {
    let (mut layouts, mut room) = (tree.layouts(), MOST_ITEMS);
    let node = |node: &crate::TreeNode| {
        let matrix = match room {
            0 => node.features.map(|_| json!(["(the tree is too large to show every matrix)"])),
            _ => layouts.next().flatten().map(|layout| pictures::counted_matrix(layout, &mut room)),
        };
        json!({
            "label": node.label,
            "isWord": node.is_word,
            "span": span(&node.span),
            "children": node.children,
            "rule": place(&node.rule),
            "matrix": matrix,
        })
    };
    tree.nodes.iter().map(node).collect()
}

fn explanation(why: &Explanation, formalism: Formalism) -> Value {
    let unknown = |word: &UnknownWord| {
        json!({
            "position": word.position,
            "nearest": word.nearest,
            "needsIgnoreCase": word.known_in_other_case,
            "needsTokenize": word.known_without_punctuation,
        })
    };
    let witness = |witness: &Witness| json!({ "value": witness.value, "source": witness.source, "place": place(&witness.place), "span": span(&witness.span) });
    let miss = |miss: &Miss| {
        json!({
            "rule": miss.rule,
            "place": place(&miss.place),
            "span": span(&miss.span),
            "path": miss.path,
            "pathText": notation::path(formalism, &miss.path),
            "values": miss.values.each_ref().map(witness),
        })
    };
    let repair = |repair: &Repair| match repair {
        Repair::Remove { position } => json!({ "remove": position }),
        Repair::Swap { position } => json!({ "swap": position }),
        Repair::Supply { span: words, category, rule, place: at } => {
            json!({ "supply": category, "span": span(words), "rule": rule, "place": place(&Some(at.clone())) })
        }
        Repair::Move { span, after } => {
            let order =
                (0..span.start).chain(after.clone()).chain(span.clone()).chain(after.end..why.words.len());
            json!({ "order": Vec::from_iter(order) })
        }
        Repair::Reorder { order } => json!({ "order": order }),
        Repair::Respell { position, spelling, analysis } => {
            json!({ "respell": position, "spelling": spelling, "analysis": analysis })
        }
        _ => Value::Null,
    };
    json!({
        "repairs": why.repairs.iter().map(repair).filter(Value::is_object).collect::<Value>(),
        "start": why.start,
        "unknown": why.unknown.iter().map(unknown).collect::<Value>(),
        "misses": why.misses.iter().map(miss).collect::<Value>(),
        "pieces": why.pieces.iter().map(|piece| span(&piece.span)).collect::<Value>(),
    })
}

pub fn span(span: &Range<usize>) -> Value {
    json!([span.start, span.end])
}

pub fn place(place: &Option<Place>) -> Value {
    place.as_ref().map_or(Value::Null, |place| json!({ "file": &*place.file, "line": place.line }))
}
