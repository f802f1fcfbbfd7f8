//! Makes rules, entries, roots and labels of a grammar's instances, and works out which rules can feed which.

use cil_parsing::Exceeded;
use cil_syntax::{Diagnostic, Source};
use cil_terms::typed::{Copying, Cursor, Feature, Node, Stored, TypeSystem};

use super::expand::Expander;
use super::generation::Indexer;
use super::settings::Settings;
use super::signature::Instance;
use crate::grammar::{Compiled, Labels, Named, Rule, RuleKind, Sign};
use crate::tdl::{Letter, Status, lowercase};
use crate::types::{ARGS, LIST, Outlines, Strings, Types, Wishes};
use crate::words::{Entry, EntryId, Irregular, Lexicon, RuleId, SpellingRule, key};

/// Fills in the grammar, and returns the structures of its instances.
pub fn build(
    grammar: &mut Compiled,
    instances: Vec<Instance>,
    settings: &Settings,
    expander: &mut Expander,
    indexer: &mut Indexer,
) -> Result<Vec<Stored>, Exceeded> {
    let types = grammar.types.clone();
    let orthography = settings.path("orth-path", &["ORTH", "STEM", "PHON"], &types);
    let label_path = settings.path("label-path", &["LABEL-NAME", "LNAME"], &types);
    let (mut structures, mut entries, mut labels) = (Vec::new(), Vec::new(), Vec::new());
    let (mut mapping_rules, mut generics) = (Vec::new(), Vec::new());
    for Instance { name, status, description, affixes } in instances {
        let position = grammar.position_of(description);
        let Some(structure) = expander.instance(&name, types.description(description))? else { continue };
        let at = |path: &Option<Vec<_>>| structure.root().path(path.as_ref()?, &*types);
        if affixes.is_some() && status != Status::LexicalRule {
            let error =
                Diagnostic::error(format!("`{name}` changes the spelling, but is not a lexical rule"));
            expander
                .report(error.with_help("put it in a block `:begin :instance :status lex-rule.`"), position);
        }
        if status == Status::GenericEntry {
            generics.push((entries.len() as EntryId, structure));
            entries.push(Entry { name, description, words: Vec::new() });
            continue;
        } else if status == Status::Entry {
            let words = at(&orthography).and_then(|at| words(&types, at));
            match (words, &orthography) {
                (Some(words), _) => {
                    indexer.add(entries.len() as EntryId, structure.root(), &types);
                    entries.push(Entry { name, description, words });
                }
                (None, Some(path)) => {
                    let message = format!("the entry `{name}` has no spelling at {}", types.path_text(path));
                    expander.report(Diagnostic::warning(message), position);
                }
                (None, None) => {
                    let message = "no feature holds the spelling of entries".to_owned();
                    let error = settings.error("orth-path", expander.sources, message);
                    expander.diagnostics.push(error.with_help("call it ORTH or STEM, or set `orth-path`"));
                }
            }
            continue;
        }
        expander.budget.allocate(10 * structure.words().len())?;
        let instance = Named { name, description, structure: types.type_count() + structures.len() as u32 };
        if let Status::Rule | Status::LexicalRule = status {
            let order = daughter_order(&types, &structure);
            if order.is_empty() || status == Status::LexicalRule && order.len() > 1 {
                let wanted = if order.is_empty() {
                    "no daughters in ARGS"
                } else {
                    "several daughters, but is lexical"
                };
                expander.report(
                    Diagnostic::error(format!("the rule `{}` has {wanted}", instance.name)),
                    position,
                );
                continue;
            }
            let is_spanning = settings
                .config
                .words("spanning-only-rules")
                .iter()
                .any(|word| lowercase(&word.text) == instance.name);
            let kind = match (status, affixes) {
                (Status::Rule, _) if is_spanning => RuleKind::Spanning,
                (Status::Rule, _) => RuleKind::Syntactic,
                (_, None) => RuleKind::Lexical,
                (_, Some(affixes)) => {
                    grammar.spelling.rules.push(SpellingRule::new(grammar.rules.len() as RuleId, affixes));
                    RuleKind::Spelling
                }
            };
            grammar.rules.push(Rule { instance, order, first_slot: grammar.slot_count() as u32, kind });
        } else if let Status::TokenRule | Status::LexicalFilter | Status::PostGenerationRule = status {
            mapping_rules.push((status, instance.clone()));
            grammar.instances.push(instance);
        } else if status == Status::Idiom {
            grammar.idioms.add(instance.structure, structure.root(), &types);
            grammar.instances.push(instance);
        } else {
            let label = at(&label_path).and_then(|name| string(&types, name));
            labels.extend(label.map(|label| (label, instance.structure)));
            grammar.instances.push(instance);
        }
        structures.push(structure);
    }
    super::lexical::build(grammar, &mapping_rules, &generics, &mut structures, settings, expander);
    grammar.lexicon = Lexicon::new(&entries);
    grammar.labels = Labels { path: label_path.unwrap_or_default(), labels };
    super::roots::choose(grammar, &mut structures, settings, expander)?;
    grammar.deleted =
        settings.features("deleted-daughters", &["ARGS", "HEAD-DTR", "NON-HEAD-DTR", "DTR"], &types);
    let restricted = settings.features("parsing-packing-restrictor", &["RELS", "HCONS", "ICONS"], &types);
    grammar.restrictor = types.masks_of(&restricted);
    grammar.outlines = outlines(grammar, &structures, &restricted, settings);
    filter_rules(grammar, &structures, expander)?;
    Ok(structures)
}

fn outlines(
    grammar: &Compiled,
    structures: &[Stored],
    restricted: &[Feature],
    settings: &Settings,
) -> Outlines {
    let types = &*grammar.types;
    let structure = |own: &Named| &structures[(own.structure - types.type_count()) as usize];
    let syntax = grammar.rules.iter().filter(|rule| !rule.is_lexical()).map(|rule| structure(&rule.instance));
    // Grammars that are older than ICONS have gained them without naming them in their restrictors.
    let is_restricted = |name| types.features.find(name).is_some_and(|feature| restricted.contains(&feature));
    let icons = types.features.find("ICONS").filter(|_| is_restricted("RELS"));
    let wishes = Wishes {
        restricted: &[restricted, icons.as_slice()].concat(),
        deleted: &grammar.deleted,
        token: settings.config.word("token-type").and_then(|word| types.sort_named(&lowercase(&word.text))),
        phrase: types
            .sort_named("sign")
            .filter(|_| settings.config.switch("generalize-edge-top-types") == Some(true)),
    };
    Outlines::new(types, syntax.chain(grammar.instances.iter().map(structure)), &wishes)
}

fn string(types: &Types, node: Cursor) -> Option<String> {
    Strings::default().text(types, node.sort()).map(str::to_owned)
}

/// The spelling of an entry: a string, or a list or a difference list of them.
fn words(types: &Types, node: Cursor) -> Option<Vec<String>> {
    let items = types.items(node.field(LIST, types).unwrap_or(node));
    let listed = || {
        items.map(|item| string(types, item)).collect::<Option<Vec<_>>>().filter(|words| !words.is_empty())
    };
    string(types, node).map(|word| vec![word]).or_else(listed)
}

/// The key daughter is the one with `KEY-ARG +`, or else the first.
fn daughter_order(types: &Types, rule: &Stored) -> Vec<u32> {
    let daughters: Vec<Cursor> =
        rule.root().field(ARGS, types).into_iter().flat_map(|args| types.items(args)).collect();
    let is_key = |daughter: &Cursor| {
        let value = types.features.find("KEY-ARG").and_then(|feature| daughter.field(feature, types));
        value.is_some_and(|value| Some(value.sort()) == types.sort_named("+"))
    };
    let key = daughters.iter().position(is_key).unwrap_or(0) as u32;
    (key..daughters.len() as u32).chain((0..key).rev()).collect()
}

/// Tries the mother of each rule as each daughter of each rule.
fn filter_rules(
    grammar: &mut Compiled,
    structures: &[Stored],
    expander: &mut Expander,
) -> Result<(), Exceeded> {
    let (heap, types) = (&mut expander.heap, grammar.types.clone());
    heap.shrink_to(0);
    let (mut mothers, mut slots, mut mother) = (Vec::new(), Vec::<(Node, bool)>::new(), Stored::default());
    for rule in &grammar.rules {
        let root = heap.place(&structures[(rule.instance.structure - types.type_count()) as usize]);
        heap.copy(root, &Copying { shares: false, ..grammar.restricted_result() }, &mut mother);
        mothers.push(heap.place(&mother));
        slots.extend(
            crate::types::daughters(heap, root).into_iter().map(|daughter| (daughter, rule.is_lexical())),
        );
    }
    expander.budget.allocate(8 * heap.size() + mothers.len() * slots.len() / 8)?;
    heap.set_limit(heap.size() + (1 << 20));
    let mut filter = Vec::new();
    for (rule, mother) in grammar.rules.iter().zip(mothers) {
        let mut fits = vec![0; slots.len().div_ceil(64)];
        for (slot, &(daughter, is_lexical)) in slots.iter().enumerate() {
            expander.budget.work(20)?;
            let is_tried = rule.is_lexical() || !is_lexical;
            let does_fit =
                is_tried && (heap.trial(|heap| heap.unify(daughter, mother)) || heap.has_overflowed());
            fits[slot / 64] |= u64::from(does_fit) << (slot % 64);
        }
        filter.push(fits);
    }
    filter.push(vec![u64::MAX; slots.len().div_ceil(64)]);
    grammar.rule_filter = filter.into_iter().collect();
    Ok(())
}

/// Adds the irregular forms, and finds the spelling rules that each one can feed, through rules without spelling.
pub fn finish_spelling(
    grammar: &mut Compiled,
    settings: &Settings,
    irregular: Option<&Source>,
    sources: &[Source],
    diagnostics: &mut Vec<Diagnostic>,
) {
    let longest = settings.config.word("ortho-max-rules").map_or(Ok(7), |word| word.text.parse());
    grammar.spelling.longest_chain = longest.unwrap_or_else(|_| {
        diagnostics.push(settings.error("ortho-max-rules", sources, "expected a number of rules".to_owned()));
        0
    });
    for at in 0..grammar.spelling.rules.len() {
        let own = &grammar.spelling.rules[at];
        let is_unknown = |letter: &&Letter| grammar.spelling.letters.iter().all(|set| set.0 != **letter);
        for letter in own.pairs.iter().flatten().flatten().filter(is_unknown) {
            let name = match letter {
                Letter::Plain(_) => continue,
                Letter::Set(name) => format!("letter set `!{name}`"),
                Letter::WildCard(name) => format!("wild card `?{name}`"),
            };
            let position = grammar.position_of(grammar.description_of(Sign::Rule(own.rule)));
            diagnostics.push(position.label(Diagnostic::error(format!("there is no {name}")), sources, ""));
        }
        let reached = grammar.lexical_rules_after(own.rule);
        grammar.spelling.rules[at].feeds = reached.ones().map(|rule| rule as RuleId).collect();
    }
    if let Some(source) = irregular {
        grammar.spelling.irregular = Irregular::new(&irregular_forms(grammar, source, diagnostics));
    }
}

/// The lines `form RULE stem`, which the LKB wants between two lines with a double quote.
fn irregular_forms(
    grammar: &Compiled,
    source: &Source,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<(String, RuleId, String)> {
    let (mut forms, mut unknown) = (Vec::new(), Vec::new());
    let rules = || grammar.spelling.rules.iter().map(|own| (grammar.name(Sign::Rule(own.rule)), own.rule));
    for (number, line) in (1..).zip(source.text().lines()) {
        let line = key(line.split(';').next().unwrap_or(line).trim().trim_matches('"'));
        let warning = match line.split_whitespace().collect::<Vec<_>>()[..] {
            [] => continue,
            [form, name, stem] => match rules().find(|rule| key(rule.0) == name) {
                Some((_, rule)) => {
                    forms.push((form.to_owned(), rule, stem.to_owned()));
                    continue;
                }
                None if unknown.contains(&name.to_owned()) => continue,
                None => {
                    unknown.push(name.to_owned());
                    let near = cil_syntax::nearest(name, rules().map(|rule| rule.0));
                    Diagnostic::warning(format!("there is no spelling rule `{name}`")).with_suggestions(&near)
                }
            },
            _ => Diagnostic::warning("this line is left out: it should hold a form, a rule and a stem"),
        };
        diagnostics.push(warning.at(source, source.line_span(number)));
    }
    forms
}
