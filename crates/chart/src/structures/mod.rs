//! Reads, writes and unifies feature structures that stand alone, outside any grammar file, as in `--where`
//! and in the workbench.

mod write;

use cil_parsing::{FeatureClash, Formalism, Unification};
use cil_render::{Graph, Id, Printer};
use cil_syntax::{Diagnostic, Source};
use cil_terms::Cell;

use crate::features::{Builder, Exporter, feature_path, label_text};
use crate::form::{Rule, RuleSet};
use crate::{nltk, patr};

/// The most clashes that are listed.
const MOST_CLASHES: usize = 20;

/// Reads a structure as a rule without daughters. It is in NLTK's notation, or in CIL's, `{a/b}`;
/// for PATR-II it may also be a matrix or equations.
pub fn read(source: &Source, rules: &mut RuleSet) -> Result<Rule, Diagnostic> {
    let text = source.text().trim();
    let is_patr = !rules.conventions.category_is_sort && text.starts_with(['<', '[']);
    let as_nltk = nltk::read_structure(&Source::new(source.name(), with_brackets(text)), rules);
    match as_nltk {
        Err(_) if is_patr && (text.starts_with('<') || !text.contains('=')) => {
            patr::read_structure(source, rules)
        }
        outcome => outcome,
    }
}

/// Puts `{a/b}` and `[a:b]` in NLTK's notation, character for character.
fn with_brackets(text: &str) -> String {
    let (is_cil, has_equals, mut quote) = (text.starts_with('{'), text.contains('='), None);
    let translate = |c| match (c, quote) {
        ('\'' | '"', None) => *quote.insert(c),
        (_, Some(open)) => {
            quote = (c != open).then_some(open);
            c
        }
        ('{', _) if is_cil => '[',
        ('}', _) if is_cil => ']',
        ('/', _) if is_cil => '=',
        (':', _) if !has_equals => '=',
        _ => c,
    };
    text.chars().map(translate).collect()
}

/// Unifies two structures as the chart would. They share no variables.
pub fn unify(formalism: Formalism, left: &str, right: &str) -> Result<Unification, Diagnostic> {
    let mut rules = RuleSet::default();
    let category = rules.names.intern(if formalism == Formalism::Patr { "cat" } else { nltk::TYPE });
    rules.conventions.category_label = Some(category);
    rules.conventions.label_order = vec![category];
    rules.conventions.category_is_sort = formalism != Formalism::Patr;
    let sources = [Source::new("left", left), Source::new("right", right)];
    let sides = [read(&sources[0], &mut rules)?, read(&sources[1], &mut rules)?];
    let mut builder = Builder::new(&rules);
    let build = |builder: &mut Builder, keeps_names| {
        builder.keeps_names = keeps_names;
        let [left, right] = [0, 1].map(|side| term(builder, &rules, &sides[side], &sources[side]));
        Ok::<_, Diagnostic>([left?, right?])
    };
    // Formulas are compared without the names of their variables, and shown with them.
    let [bare_left, bare_right] = build(&mut builder, false)?;
    let found = builder.store.unify_or_clashes(bare_left, bare_right, MOST_CLASHES);
    let ([left, right], [result, other]) = (build(&mut builder, true)?, build(&mut builder, true)?);
    builder.store.unify_or_clashes(result, other, usize::MAX);

    let clash = |clash: &cil_terms::Clash| {
        let mut labels = feature_path(clash);
        let [left, right] = [(left, clash.left), (right, clash.right)]
            .map(|(side, value)| builder.at_path(side, &labels).filter(|own| !own.is_var()).unwrap_or(value));
        let [left, right] = [left, right].map(|value| line(&mut builder, &rules, value));
        labels.pop_if(|&mut label| label_text(&builder, &rules, label) == nltk::TYPE);
        let path = labels.iter().map(|&label| label_text(&builder, &rules, label)).collect();
        FeatureClash { path, left, right }
    };
    let clashes: Vec<FeatureClash> = found.iter().map(clash).collect();
    let mut exporter = Exporter::new(&mut builder, &rules);
    let (left, right) = (exporter.value(left), exporter.value(right));
    let result = clashes.is_empty().then(|| exporter.value(result));
    Ok(Unification { graph: exporter.finish(), left, right, result, clashes })
}

/// A structure of a tree or a piece, as text that [`unify`] reads with the same sharing.
pub fn write_features(formalism: Formalism, graph: &Graph, structure: Id) -> String {
    write::write(graph, structure, formalism != Formalism::Patr)
}

/// The term for a structure that was read.
pub fn term(
    builder: &mut Builder,
    rules: &RuleSet,
    rule: &Rule,
    source: &Source,
) -> Result<Cell, Diagnostic> {
    let refuse = |message: &str| Diagnostic::error(message).at(source, 0..source.text().len());
    let instance = builder.instance(rules, rule).ok_or_else(|| refuse("these features clash"))?;
    let computed = builder.finish(rules, instance.constituents[0], None, instance.jobs);
    let term = computed.map_err(|_| refuse("a formula has no normal form, or a value is too large"))?;
    Ok(term.ok_or_else(|| refuse("these features clash"))?.0)
}

fn line(builder: &mut Builder, rules: &RuleSet, value: Cell) -> String {
    let mut exporter = Exporter::new(builder, rules);
    let id = exporter.value(value);
    Printer::new(&exporter.finish(), [id]).line(id)
}
