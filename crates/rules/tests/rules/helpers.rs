//! Loads grammars of both back ends, and puts results in short forms that tests can compare.

use cil_parsing::{Forest, Formalism, Grammar, Loader, Options};
use cil_render::{Printer, Tree};
use cil_syntax::{Diagnostic, Source};

pub fn loader() -> Loader {
    Loader::new(|formalism| match formalism {
        Formalism::Rules(_) => &cil_rules::RulesBackend,
        _ => &cil_chart::ChartBackend,
    })
}

pub fn try_load(extension: &str, text: &str, options: &Options) -> Result<Grammar, Vec<Diagnostic>> {
    loader().load_sources(Source::new(format!("g.{extension}"), text), Vec::new(), options)
}

pub fn load(extension: &str, text: &str) -> Grammar {
    try_load(extension, text, &Options::default()).unwrap_or_else(|errors| panic!("{}", errors[0]))
}

pub fn words(sentence: &str) -> Vec<&str> {
    sentence.split_whitespace().collect()
}

pub fn parse(grammar: &Grammar, sentence: &str) -> Forest {
    grammar.parser().parse(&words(sentence)).unwrap()
}

/// `(S (NP dogs) bark)`
pub fn brackets(tree: &Tree, node: usize) -> String {
    let own = &tree.nodes[node];
    let children: String = own.children.iter().map(|&child| format!(" {}", brackets(tree, child))).collect();
    if own.is_word { own.label.clone() } else { format!("({}{children})", own.label) }
}

/// The value at a path of the first node with a label.
pub fn value(tree: &Tree, label: &str, path: &[&str]) -> String {
    let node = tree.nodes.iter().find(|node| node.label == label).unwrap();
    let id = path.iter().fold(node.features.unwrap(), |id, label| tree.graph.field(id, label).unwrap());
    Printer::new(&tree.graph, [id]).line(id)
}

/// `line:column: message; help`
pub fn summary(diagnostic: &Diagnostic) -> String {
    let place = diagnostic.location().map(|at| format!("{}:{}: ", at.line, at.column)).unwrap_or_default();
    let help: String = diagnostic.help.iter().map(|help| format!("; {help}")).collect();
    format!("{place}{}{help}", diagnostic.message)
}
