//! Compiles a grammar from its files, and reports all its errors at once.
//!
//! | step | does |
//! |---|---|
//! | `settings` | reads the configuration, or chooses defaults for a lone TDL file |
//! | `signature` | gathers the definitions, completes the hierarchy, and gives each type its features |
//! | `expand` | builds the constraint of each type, and the structure of each instance |
//! | `signs` | makes rules, entries, roots and labels of those, and the rule filter |
//! | `roots` | chooses what a whole sentence may be |
//! | `lexical` | makes token mapping, the tagger and the lexical filters |
//! | `generation` | makes the index from predicates to entries, and the trigger rules |

mod expand;
mod generation;
mod lexical;
mod roots;
mod settings;
mod signature;
mod signs;

use std::sync::Arc;

use cil_parsing::{Budget, Exceeded};
use cil_syntax::Diagnostic;

use self::expand::Expander;
pub use self::expand::clash_error;
use self::settings::Settings;
pub use self::signature::resolve;
use crate::files::Files;
use crate::grammar::{Compiled, Sign};
use crate::mrs::{BoundNames, Interface, Semantics};
use crate::rank::Model;
use crate::tdl::{Definitions, Reader, Status};
use crate::types::KNOWN_FEATURES;
use crate::words::Repp;

/// Compiles the grammar whose main file is the first of `files`. It comes with
/// its warnings, or else there are only errors and warnings.
pub fn compile(
    files: &mut Files,
    budget: &mut Budget,
) -> Result<(Compiled, Vec<Diagnostic>), Vec<Diagnostic>> {
    let mut read = Definitions::default();
    KNOWN_FEATURES.iter().for_each(|feature| _ = read.vocabulary.features.intern(feature));
    let settings = Settings::read(files, &mut read);
    while let Some(file) = files.read_unnamed_tdl() {
        Reader::new(files, &mut read).file(file, Status::Entry);
    }
    let mut diagnostics = std::mem::take(&mut read.diagnostics);
    // What follows a broken statement or a missing file would mostly report its echoes.
    let compiled = if diagnostics.iter().any(Diagnostic::is_error) {
        None
    } else {
        let built = build(files, &settings, read, &mut diagnostics, budget);
        built.map_err(|limit| diagnostics.push(too_costly(limit))).ok().flatten()
    };
    let place = |diagnostic: &Diagnostic| {
        let label = diagnostic.labels.first();
        label.map(|label| (files.sources.iter().position(|source| *source == label.source), label.span))
    };
    diagnostics.sort_by_cached_key(place);
    diagnostics.dedup();
    match compiled {
        Some(compiled) if !diagnostics.iter().any(Diagnostic::is_error) => Ok((compiled, diagnostics)),
        _ => {
            diagnostics.extend(files.sources.iter().filter_map(cil_syntax::Source::encoding_note));
            Err(diagnostics)
        }
    }
}

fn too_costly(limit: Exceeded) -> Diagnostic {
    match limit {
        Exceeded::Memory(bytes) => {
            Diagnostic::error(format!("compiling the grammar needs more than {} MB", bytes.div_ceil(1 << 20)))
        }
        other => Diagnostic::error(format!("the grammar was not compiled: {other}")),
    }
}

fn build(
    files: &mut Files,
    settings: &Settings,
    mut read: Definitions,
    diagnostics: &mut Vec<Diagnostic>,
    budget: &mut Budget,
) -> Result<Option<Compiled>, Exceeded> {
    let Some(signature) = signature::build(&mut read, settings, &files.sources, diagnostics, budget)? else {
        return Ok(None);
    };
    let mut grammar = Compiled { types: Arc::new(signature.types), ..Compiled::default() };
    let sources = files.sources.clone();
    let mut expander = Expander::new(&grammar.types, &sources, diagnostics, budget);
    expander.expand_types(&signature.parents)?;
    let mut indexer = generation::Indexer::new(settings, &grammar.types);
    let structures = signs::build(&mut grammar, signature.instances, settings, &mut expander, &mut indexer)?;
    drop(expander);
    if let Some(types) = Arc::get_mut(&mut grammar.types) {
        types.pack_structures(&structures);
    }

    let mut file = |setting| settings::read_file(files, setting, diagnostics);
    let [repp, vpm, irregular, version, model] =
        ["preprocessor", "variable-property-mapping", "irregular-forms", "version", "maxent-model"]
            .map(|key| settings.config.word(key).and_then(&mut file));
    let modules: Vec<_> = settings.config.words("preprocessor-modules").iter().filter_map(file).collect();
    grammar.repp = repp.map(|repp| Repp::read(files, repp, &modules, diagnostics)).unwrap_or_default();
    grammar.lexical.tagger = lexical::tagger(files, settings, diagnostics);
    grammar.semantics =
        Semantics::new(&settings.config, &grammar.types, vpm.map(|vpm| files.source(vpm)), diagnostics);
    if let Some(semantics) = &mut grammar.semantics {
        let file = settings.config.word("semantic-interface-2016");
        let file = file.and_then(|setting| settings::read_file(files, setting, diagnostics));
        semantics.interface = file.map(|file| Interface::read(files, file, diagnostics));
        let first =
            semantics.interface.as_ref().map_or(Ok(0), |interface| interface.missing_bounds(budget))?;
        semantics.bound_names = BoundNames::new(&grammar.types, first, settings.included, budget)?;
    }
    grammar.spelling.letters = read.letters.into_iter().collect();
    signs::finish_spelling(
        &mut grammar,
        settings,
        irregular.map(|file| files.source(file)),
        &files.sources,
        diagnostics,
    );
    if let Some(file) = model {
        let rules = grammar.rules.iter().map(|rule| rule.instance.name.as_str());
        let entries =
            (0..grammar.lexicon.names.len() as u32).map(|entry| grammar.type_name(Sign::Entry(entry)));
        grammar.ranking =
            Model::read(files.source(file), rules, entries).map_err(|error| diagnostics.push(error)).ok();
        if grammar.ranking.as_ref().is_some_and(Model::is_foreign) {
            let name = files.source(file).name();
            let slip = format!("{name} names no rule or type of entry of this grammar, and so ranks nothing");
            diagnostics.push(Diagnostic::warning(slip));
        }
    }
    grammar.generation = generation::build(&grammar, indexer, settings, files, diagnostics);
    let quoted = version.and_then(|file| files.source(file).text().split('"').nth(1));
    grammar.version = quoted.unwrap_or(files.source(Files::MAIN).name()).to_owned();
    grammar.files = files.sources.iter().map(|source| source.name().to_owned()).collect();
    Ok(Some(grammar))
}
