//! Compiles what generation needs: the index of the entries, the lists of what to leave out, the roots, the restrictor
//! and the trigger rules.

use cil_syntax::Diagnostic;
use cil_terms::Sort;
use cil_terms::typed::{Cursor, Feature};
use rustc_hash::{FxHashMap, FxHashSet};

use super::settings::{Settings, read_file};
use crate::files::Files;
use crate::grammar::{Compiled, Named};
use crate::mrs::{PredicateTest, SemanticIndex, Semantics, Trigger, Vocabulary, Wanted};
use crate::tdl::lowercase;
use crate::types::{FIRST, LIST, Path, REST, Strings, Types, workings};
use crate::words::{EntryId, Pattern};

/// Gathers the predications of the entries, while each one's structure is at hand.
pub struct Indexer {
    relations: Path,
    /// PRED and CARG.
    features: [Option<Feature>; 2],
    /// The entry, the predicate and the constant of each predication. An entry without any has a row without either.
    rows: Vec<(EntryId, Option<Sort>, Option<Sort>)>,
}

impl Indexer {
    pub fn new(settings: &Settings, types: &Types) -> Indexer {
        let usual = || {
            let meaning = settings.path("semantics-path", &Semantics::USUAL_PATHS, types)?;
            Some([meaning, settings.path("mrs-rels-list", &["RELS"], types)?].concat())
        };
        let relations = settings.path("lex-rels-path", &[], types).or_else(usual).unwrap_or_default();
        Indexer {
            relations,
            features: ["PRED", "CARG"].map(|name| types.features.find(name)),
            rows: Vec::new(),
        }
    }

    pub fn add(&mut self, entry: EntryId, root: Cursor, types: &Types) {
        let (before, list) = (self.rows.len(), root.path(&self.relations, types));
        for relation in list.into_iter().flat_map(|list| types.items(list.field(LIST, types).unwrap_or(list)))
        {
            let [predicate, constant] =
                self.features.map(|feature| Some(relation.field(feature?, types)?.sort()));
            self.rows.push((
                entry,
                predicate.or(Some(relation.sort())),
                constant.filter(|&it| types.is_string(it)),
            ));
        }
        self.rows.extend((self.rows.len() == before).then_some((entry, None, None)));
    }

    /// Files each entry under its constant, or else under the rarest of its predicates.
    fn file(&self, index: &mut SemanticIndex, names: Vocabulary) {
        let (mut counts, strings) = (FxHashMap::<Option<Sort>, usize>::default(), Strings::default());
        self.rows.iter().for_each(|row| *counts.entry(row.1).or_default() += 1);
        let mut filed = Vec::new();
        for rows in self.rows.chunk_by(|a, b| a.0 == b.0) {
            let (entry, constant) =
                (rows[0].0, rows.iter().find_map(|row| strings.text(names.types, row.2?)));
            let rarest =
                rows.iter().filter_map(|row| row.1).min_by_key(|&it| (names.is_blank(it), counts[&Some(it)]));
            match (constant, rarest) {
                (Some(constant), _) => filed.push((SemanticIndex::constant_key(constant), entry)),
                (None, Some(predicate)) => {
                    filed.push((SemanticIndex::predicate_key(&names.predicate(predicate)), entry));
                    index
                        .typed_predicates
                        .extend((!names.types.is_string(predicate)).then_some(predicate.number()));
                }
                (None, None) if index.ignored_entries.binary_search(&entry).is_ok() => {}
                (None, None) => index.empty_entries.push(entry),
            }
        }
        filed.sort_unstable();
        (index.keys, index.entries) = filed.into_iter().unzip();
        index.typed_predicates.sort_unstable();
        index.typed_predicates.dedup();
    }
}

pub fn build(
    grammar: &Compiled,
    indexer: Indexer,
    settings: &Settings,
    files: &mut Files,
    diagnostics: &mut Vec<Diagnostic>,
) -> SemanticIndex {
    let (types, config, mut index) = (&*grammar.types, &settings.config, SemanticIndex::default());
    let Some(names) = Vocabulary::of(grammar.semantics.as_ref(), types) else { return index };
    let mut ignored = FxHashSet::default();
    for key in ["generation-ignore-signs", "generation-ignore-lexemes", "generation-ignore-rules"] {
        let file = config.word(key).and_then(|setting| read_file(files, setting, diagnostics));
        let lines = file.into_iter().flat_map(|file| files.source(file).text().lines());
        let words = lines.flat_map(|line| line.split(';').next().unwrap_or(line).split_whitespace());
        ignored.extend(words.map(|word| lowercase(word).into_owned()));
    }
    index.ignored_entries = ignored.iter().filter_map(|name| grammar.lexicon.names.find(name)).collect();
    index.ignored_entries.sort_unstable();
    let rules = grammar.rules.iter().zip(0..);
    index.ignored_rules =
        rules.filter(|rule| ignored.contains(&rule.0.instance.name)).map(|rule| rule.1).collect();
    let generics = config.words("generic-les-for-semantic-index").iter();
    index.generic_entries =
        generics.filter_map(|word| grammar.lexicon.names.find(&lowercase(&word.text))).collect();
    indexer.file(&mut index, names);

    index.entry_relations = indexer.relations;
    index.spelling = settings.path("orth-path", &["ORTH", "STEM", "PHON"], types).unwrap_or_default();
    index.rule_relations = settings.path("rule-rels-path", &["C-CONT RELS"], types);
    index.roots = if config.has("generation-roots") { Vec::new() } else { grammar.roots.clone() };
    for word in config.words("generation-roots") {
        match grammar.root_named(&word.text) {
            Ok(root) => index.roots.extend(grammar.with_variants(&[root])),
            Err(error) => diagnostics.push(error.at(files.source(word.file), word.span)),
        }
    }
    index.filters_phrases = config.switch("index-accessibility-filtering").unwrap_or(true);
    restrict(&mut index, settings, names);
    for instance in &grammar.instances {
        match trigger(instance, grammar, names, &mut index.patterns) {
            Ok(trigger) => index
                .triggers
                .extend(trigger.filter(|it| index.ignored_entries.binary_search(&it.entry).is_err())),
            Err(fault) => {
                let warning =
                    Diagnostic::warning(format!("the trigger rule `{}` is left out: {fault}", instance.name));
                diagnostics.push(grammar.position_of(instance.description).label(
                    warning,
                    &files.sources,
                    "",
                ));
            }
        }
    }
    index
}

/// Any restrictor gives the same sentences, since they are unified again in full. This one leaves out what the
/// configuration names, and also the spelling, the tokens, the lists of the meaning and the workings of computations.
fn restrict(index: &mut SemanticIndex, settings: &Settings, Vocabulary { types, semantics }: Vocabulary) {
    let lists = [
        Some(&semantics.relations),
        semantics.handle_constraints.as_ref(),
        semantics.individual_constraints.as_ref(),
    ];
    let tokens = settings.path("lexicon-tokens-path", &[], types);
    index.restricted =
        lists.into_iter().chain([tokens.as_ref()]).filter_map(|path| path?.first().copied()).collect();
    index.restricted.extend(index.spelling.last());
    index.restricted.extend(workings(types));
    for key in ["generation-packing-restrictor", "parsing-packing-restrictor"] {
        index.restricted.extend(settings.features(key, &[], types));
    }
    index.restrictor = types.masks_of(&index.restricted);
}

/// The trigger rule that an instance is, if it names an entry of the lexicon and can ever match.
fn trigger(
    instance: &Named,
    grammar: &Compiled,
    names: Vocabulary,
    patterns: &mut Vec<Pattern>,
) -> Result<Option<Trigger>, String> {
    let (types, strings) = (names.types, Strings::default());
    let Some(flags) = types.path_named("FLAGS.TRIGGER") else { return Ok(None) };
    let root = types.structure(instance.structure).root();
    let name = root.path(&flags, types).and_then(|name| strings.text(types, name.sort()));
    let Some(entry) = name.and_then(|name| grammar.lexicon.names.find(&lowercase(name))) else {
        return Ok(None);
    };
    let mut flagged = Vec::new();
    for (list, is_exact) in [("FLAGS.EQUAL", true), ("FLAGS.SUBSUME", false)] {
        let list = types.path_named(list).and_then(|path| root.path(&path, types));
        flagged.extend(list.into_iter().flat_map(|list| types.items(list)).map(|node| (node, is_exact)));
    }
    let mut part = |name: &str| -> Result<Vec<Wanted>, String> {
        let Some(mut path) =
            types.path_named(name).map(|part| [&part[..], &names.semantics.relations].concat())
        else {
            return Ok(Vec::new());
        };
        path.extend(root.path(&path, types).and_then(|list| list.field(LIST, types)).map(|_| LIST));
        let mut all = Vec::new();
        for relation in root.path(&path, types).into_iter().flat_map(|list| types.items(list)) {
            let sort = names.semantics.predicate_of(relation, types);
            let predicate = match strings.text(types, sort).and_then(|text| text.strip_prefix('~')) {
                Some(text) => {
                    let (pattern, count) = (Pattern::new(text)?, patterns.len());
                    let number = patterns.iter().position(|known| *known == pattern).unwrap_or(count);
                    patterns.extend((number == count).then_some(pattern));
                    PredicateTest::Pattern(number)
                }
                None if names.is_blank(sort) => PredicateTest::Any,
                None => PredicateTest::Sort(sort.number()),
            };
            let mut roles = Vec::new();
            for (role, value) in relation.fields(types).filter(|_| !relation.is_leaf()) {
                let own = flagged.iter().filter(|flag| flag.0.index() == value.index());
                roles.extend(own.map(|flag| (role, names.kind_of(value), flag.1)));
            }
            all.push(Wanted { path: [&path[..], &[FIRST]].concat(), predicate, roles });
            path.push(REST);
        }
        Ok(all)
    };
    let wanted = [part("INPUT")?, part("CONTEXT")?].into_iter().flatten().collect();
    Ok(Some(Trigger { entry, structure: instance.structure, wanted, unwanted: part("FILTER")? }))
}
