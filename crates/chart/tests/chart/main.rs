//! Tests of the chart and of NLTK's formats, through the public API.

mod checking;
mod counting;
mod cutting;
mod explaining;
mod generating;
mod highlighting;
mod limits;
mod meanings;
mod naive;
mod properties;
mod reading;
mod structures;
mod trees;

use cil_parsing::{Forest, Grammar, Loader, Options};
use cil_render::{Printer, Tree};
use cil_syntax::{Diagnostic, Source};

const AGREEMENT: &str = "\
S -> NP[NUM=?n] VP[NUM=?n]
NP[NUM=?n] -> Det[NUM=?n] N[NUM=?n]
VP[NUM=?n] -> V[NUM=?n, -TR] | V[NUM=?n, +TR] NP
Det[NUM=pl] -> 'these'
Det -> 'the'
N[NUM=sg] -> 'dog'
N[NUM=pl] -> 'dogs'
V[NUM=sg, -TR] -> 'barks'
V[NUM=pl, -TR] -> 'bark'
V[NUM=sg, +TR] -> 'sees'";

fn try_load(extension: &str, text: &str, options: &Options) -> Result<Grammar, Vec<Diagnostic>> {
    Loader::new(|_| &cil_chart::ChartBackend).load_sources(
        Source::new(format!("g.{extension}"), text),
        Vec::new(),
        options,
    )
}

fn load(extension: &str, text: &str) -> Grammar {
    try_load(extension, text, &Options::default()).unwrap_or_else(|errors| panic!("{}", errors[0]))
}

fn words(sentence: &str) -> Vec<&str> {
    sentence.split_whitespace().collect()
}

fn parse(grammar: &Grammar, sentence: &str) -> Forest {
    grammar.parser().parse(&words(sentence)).unwrap()
}

/// `(S (NP dogs) bark)`
fn brackets(tree: &Tree, node: usize) -> String {
    let own = &tree.nodes[node];
    let children: String = own.children.iter().map(|&child| format!(" {}", brackets(tree, child))).collect();
    if own.is_word { own.label.clone() } else { format!("({}{children})", own.label) }
}

/// The value at a path of the first node with a label.
fn value(tree: &Tree, label: &str, path: &[&str]) -> String {
    let node = tree.nodes.iter().find(|node| node.label == label).unwrap();
    let id = path.iter().fold(node.features.unwrap(), |id, label| tree.graph.field(id, label).unwrap());
    Printer::new(&tree.graph, [id]).line(id)
}

/// `line:column: message; help`
fn summary(diagnostic: &Diagnostic) -> String {
    let place = diagnostic.location().map(|at| format!("{}:{}: ", at.line, at.column)).unwrap_or_default();
    let help: String = diagnostic.help.iter().map(|help| format!("; {help}")).collect();
    format!("{place}{}{help}", diagnostic.message)
}
