//! Compiles what comes before the syntax in a large grammar: token mapping, generic entries, the tagger, chart
//! dependencies and lexical filters.

use cil_syntax::Diagnostic;
use cil_terms::typed::{Stored, TypeSystem};

use super::expand::Expander;
use super::settings::{Settings, read_file};
use crate::files::Files;
use crate::grammar::{Compiled, Named, TokenPaths};
use crate::mapping::{Mapping, RulePaths, Sieve};
use crate::tdl::{ListType, Status, lowercase};
use crate::types::{FIRST, Types};
use crate::words::{EntryId, Tagger};

/// Where tokens keep their parts, if the grammar has token mapping.
fn token_paths(settings: &Settings, types: &Types, has_rules: bool) -> Result<Option<TokenPaths>, String> {
    let config = &settings.config;
    if !config.switch("token-mapping").unwrap_or(has_rules && !config.has("grammar-top")) {
        return Ok(None);
    }
    let name = lowercase(config.word("token-type").map_or("token", |word| &word.text));
    let sort =
        types.sort_named(&name).ok_or_else(|| format!("there is no type `{name}`, for `token-type`"))?;
    let root = types.constraint(sort).map(Stored::root);
    let optional = |key, usual| {
        settings.path(key, usual, types).filter(|path| root.and_then(|root| root.path(path, types)).is_some())
    };
    let in_entries = |key, usual| settings.path(key, usual, types);
    let list_type = |kind: ListType| types.list_types[kind as usize].ok_or("the grammar has no lists");
    Ok(Some(TokenPaths {
        sort: sort.number(),
        list_types: [list_type(ListType::Cons)?, list_type(ListType::Null)?],
        form: optional("token-form-path", &["+FORM"])
            .ok_or_else(|| format!("`token-form-path` names no path of the type `{name}`"))?,
        ids: optional("token-id-path", &["+ID"]),
        characters: [optional("token-from-path", &["+FROM"]), optional("token-to-path", &["+TO"])],
        tags: [
            optional("token-postags-path", &["+TNT +TAGS"]),
            optional("token-posprobs-path", &["+TNT +PRBS"]),
        ],
        list: in_entries("lexicon-tokens-path", &["TOKENS +LIST"]),
        last: in_entries("lexicon-last-token-path", &["TOKENS +LAST"]),
    }))
}

/// `rules` are the mapping rules, whose structures are among those of the instances.
pub fn build(
    grammar: &mut Compiled,
    rules: &[(Status, Named)],
    generics: &[(EntryId, Stored)],
    structures: &mut [Stored],
    settings: &Settings,
    expander: &mut Expander,
) {
    let types = grammar.types.clone();
    let first_of = |kind| rules.iter().find(|rule| rule.0 == kind).map(|rule| &rule.1);
    match token_paths(settings, &types, first_of(Status::TokenRule).is_some()) {
        Ok(paths) => grammar.lexical.tokens = paths,
        Err(why) => {
            let message = format!("token mapping cannot work: {why}");
            return expander.diagnostics.push(settings.error("token-mapping", expander.sources, message));
        }
    }
    if let Some(rule) = first_of(Status::TokenRule).filter(|_| grammar.lexical.tokens.is_none()) {
        let warning = Diagnostic::warning("the token-mapping rules are not applied");
        let help = "the configuration needs `token-mapping := enabled.`";
        expander.report(warning.with_help(help), grammar.position_of(rule.description));
    }

    let paths = RulePaths::new(&settings.config, &types);
    for kind in [Status::TokenRule, Status::LexicalFilter, Status::PostGenerationRule] {
        let own = || rules.iter().filter(|rule| rule.0 == kind).map(|rule| &rule.1);
        let (names, mut mapping) =
            (own().map(|rule| rule.name.clone()).collect::<Vec<_>>(), Mapping::default());
        for Named { name, description, structure: id } in own() {
            let position = grammar.position_of(*description);
            let place = format!("{}:{}", expander.sources[position.file as usize].name(), position.line);
            let structure = &mut structures[(id - types.type_count()) as usize];
            let fault = match mapping.add((name, place, *id), structure, &names, &paths, &types) {
                Ok(_)
                    if kind == Status::LexicalFilter
                        && mapping.rules.last().is_some_and(|rule| rule.adds()) =>
                {
                    "a lexical filter may only remove words, and this one has an output".to_owned()
                }
                Ok(general) => {
                    *structure = general;
                    continue;
                }
                Err(why) => why,
            };
            expander
                .report(Diagnostic::error(format!("the rule `{name}` cannot be applied: {fault}")), position);
        }
        match kind {
            Status::TokenRule => grammar.lexical.token_mapping = mapping,
            Status::LexicalFilter => grammar.lexical.filters = mapping,
            _ => grammar.post_generation = mapping,
        }
    }

    let lexical = &mut grammar.lexical;
    let list = lexical.tokens.as_ref().and_then(|tokens| tokens.list.as_ref());
    for (entry, structure) in generics {
        let token = list.and_then(|list| structure.root().path(list, &*types)?.field(FIRST, &*types));
        let sieve = token.map(|token| Sieve::new(token, &types, &mut lexical.token_mapping.paths));
        lexical.generics.push((*entry, sieve.unwrap_or_default()));
    }
    let spelling = settings.path("orth-path", &["ORTH", "STEM", "PHON"], &types);
    let overwrites = settings.config.switch("generics-overwrite-orth") == Some(true);
    lexical.generic_spelling = spelling.filter(|_| overwrites).map(|path| [&path[..], &[FIRST]].concat());

    let words = settings.config.words("chart-dependencies");
    for pair in words.chunks(2) {
        match pair.iter().map(|word| types.path_named(&word.text)).collect::<Vec<_>>()[..] {
            [Some(ref needed), Some(ref offered)] => {
                lexical.dependencies.push([needed.clone(), offered.clone()])
            }
            _ => {
                let warning =
                    "this chart dependency is left out: it should be two paths of the grammar's features";
                let source = &expander.sources[pair[0].file as usize];
                expander.diagnostics.push(Diagnostic::warning(warning).at(source, pair[0].span));
            }
        }
    }
    lexical.checks_dependencies_first =
        settings.config.switch("process-chart-dependencies-before-lexical-parsing") == Some(true);
}

pub fn tagger(files: &mut Files, settings: &Settings, diagnostics: &mut Vec<Diagnostic>) -> Option<Tagger> {
    settings.config.switch("english-pos-tagger").filter(|&is_on| is_on)?;
    let Some(setting) = settings.config.word("post-model-path") else {
        let switch = settings.config.word("english-pos-tagger")?;
        let warning = Diagnostic::warning("the tagger is off, since no `post-model-path` names its model");
        diagnostics.push(warning.at(files.source(switch.file), switch.span));
        return None;
    };
    let file = read_file(files, setting, diagnostics)?;
    Tagger::read(files.source(file)).map_err(|error| diagnostics.push(error)).ok()
}
