//! What `library/grammars.pl` calls, to load any grammar and give its parses as records.

use std::sync::{Arc, LazyLock, Mutex};

use cil_engine::{Call, Catalogue, Engine, Error, LibraryFile, Outcome, Result};
use cil_parsing::{Backend, Exceeded, Forest, Formalism, Generation, Grammar, Loader, Options, Parser};
use cil_render::{Import, Tree};
use cil_terms::{Cell, Functor, Sort};

use crate::errors::failure;
use crate::inherited::Inherited;
use crate::lock;

/// The grammars that a program has loaded, each with its parser, and the means to load more.
struct Loaded {
    backend: Backends,
    inherited: Inherited,
    grammars: Mutex<Vec<(Grammar, Parser)>>,
}

/// Chooses the back end for each formalism.
type Backends = fn(Formalism) -> &'static dyn Backend;

type Predicate = fn(&mut Call, &Loaded) -> Outcome;

/// About what a loaded grammar takes for each byte of its texts, and what the engine of one with rules takes anyway.
const BYTES_PER_BYTE: usize = 16;
const CHART_BYTES: usize = 64 << 10;
const ENGINE_BYTES: usize = 1 << 20;

/// The predicates that [`define_predicates`] adds to an engine, with their help.
pub fn library() -> &'static Catalogue {
    static FILES: [LibraryFile; 1] = [LibraryFile {
        topic: "Grammars",
        name: "grammars.pl",
        text: include_str!("../library/grammars.pl"),
    }];
    static LIBRARY: LazyLock<Catalogue> = LazyLock::new(|| Catalogue::of_library(&FILES));
    &LIBRARY
}

/// Gives an engine what `load_grammar/2` and its companions need. A grammar that the program loads inherits the
/// host and the limits that the engine has at that moment.
pub fn define_predicates(engine: &mut Engine, backend: Backends) {
    engine.add_library(library());
    let loaded = Arc::new(Loaded { backend, inherited: Inherited::default(), grammars: Mutex::default() });
    let predicates: [(&str, usize, usize, Predicate); 6] = [
        ("load_grammar", 3, 5, load),
        ("grammar_parse", 3, 3, parse),
        ("grammar_written", 4, 4, written),
        ("grammar_count", 3, 3, count),
        ("grammar_why", 3, 3, why),
        ("grammar_sentence", 2, 2, sentence),
    ];
    for (name, public_arity, arity, run) in predicates {
        let (loaded, public) = (loaded.clone(), Functor::new(engine.store.atom(name), public_arity));
        let run = move |call: &mut Call| run(call, &loaded).map_err(|error| error.in_predicate(public));
        engine.define(&format!("${name}"), arity, run).expect("these names are free");
    }
}

/// From a file, a list of no start or one, a list of lexicons and `true` to ignore case, to a number.
fn load(call: &mut Call, loaded: &Loaded) -> Outcome {
    let name = call.arg(0);
    let path = call.loading().find_file(name)?;
    let lexicons =
        call.list(2)?.into_iter().map(|name| call.loading().find_file(name)).collect::<Result<_>>()?;
    let (start, ignore_case) = (texts(call, 1)?.pop(), &*call.text(3)? == "true");
    let options =
        Options { start, lexicons, ignore_case, limits: loaded.inherited.limits(call), ..Options::default() };
    let loader = Loader { backend: loaded.backend, host: call.host().clone() };
    let sizes = options.lexicons.iter().chain([&path]).filter_map(|path| loader.host.metadata(path).ok());
    call.check_room(BYTES_PER_BYTE.saturating_mul(sizes.map(|metadata| metadata.len as usize).sum()))?;
    let grammar = loaded.inherited.run(call, || Ok(loader.load(&path, &options)))?;
    let diagnostics = grammar.as_ref().map_or_else(Vec::as_slice, Grammar::warnings);
    let first = diagnostics.iter().find(|diagnostic| diagnostic.is_error());
    diagnostics
        .iter()
        .filter(|diagnostic| !diagnostic.is_error())
        .for_each(|warning| call.warn(warning.clone()));
    let Ok(grammar) = &grammar else {
        return Err(Error::domain("grammar", call.arg(0)).because(failure(first).to_string()));
    };
    let text: usize = grammar.summary().sources.iter().map(|source| source.text().len()).sum();
    let least = if matches!(grammar.formalism(), Formalism::Rules(_)) { ENGINE_BYTES } else { CHART_BYTES };
    call.keep(least + BYTES_PER_BYTE * text)?;
    call.note_lasting_change();
    let mut loaded = lock(&loaded.grammars);
    loaded.push((grammar.clone(), grammar.parser()));
    call.unify(4, Cell::int(loaded.len() as i64 - 1))
}

fn texts(call: &Call, at: usize) -> Result<Vec<String>> {
    let text = |word: Cell| {
        word.as_atom().map(|name| call.store().name(name).to_owned()).ok_or(Error::type_of("atom", word))
    };
    call.list(at)?.into_iter().map(text).collect()
}

fn with_parser<T>(
    call: &mut Call,
    loaded: &Loaded,
    work: impl FnOnce(&Grammar, &mut Parser) -> std::result::Result<T, Exceeded>,
) -> Result<T> {
    let mut grammars = lock(&loaded.grammars);
    let (grammar, parser) =
        grammars.get_mut(call.natural(0)?).ok_or(Error::existence("grammar", call.arg(0)))?;
    parser.set_limits(loaded.inherited.limits(call));
    loaded.inherited.run(call, || work(grammar, parser))
}

/// Gives each of some items in turn, which are found under the limits that the program has when it asks for them.
fn each_found<T: Send + 'static>(
    call: &mut Call,
    loaded: &Loaded,
    items: impl Iterator<Item = std::result::Result<T, Exceeded>> + Send + 'static,
    give: fn(&mut Call, T) -> Outcome,
) -> Outcome {
    let (inherited, mut items) = (loaded.inherited.clone(), items.peekable());
    call.each_while(move |call| {
        let item = inherited.run(call, || items.next().transpose())?;
        let has_more = inherited.run(call, || Ok(items.peek().is_some()))?;
        Ok((item.map_or(Ok(false), |item| give(call, item))?, has_more))
    })
}

fn parse(call: &mut Call, loaded: &Loaded) -> Outcome {
    let parses = forest(call, loaded)?.parses(&loaded.inherited.limits(call));
    each_found(call, loaded, parses.map(|parse| Ok(parse?.tree)), |call, tree| {
        let record = record_of(call, &tree)?;
        call.unify(2, record)
    })
}

fn written(call: &mut Call, loaded: &Loaded) -> Outcome {
    let name = call.text(2)?.to_string();
    let forms = with_parser(call, loaded, |grammar, _| Ok(grammar.summary().forms))?;
    let Some(&form) = forms.iter().find(|&&form| form == name) else {
        let offered = if forms.is_empty() { "none".to_owned() } else { forms.join(", ") };
        let reason = format!("the forms of this grammar are: {offered}");
        return Err(Error::domain("written_form", call.arg(2)).because(reason));
    };
    let limits = loaded.inherited.limits(call);
    let parses = forest(call, loaded)?.without_trees().parses(&limits);
    let texts = parses.map(move |parse| Ok(parse?.written(form, &limits)?.unwrap_or_default()));
    each_found(call, loaded, texts, |call, text| call.unify_atom(3, &text))
}

fn sentence(call: &mut Call, loaded: &Loaded) -> Outcome {
    let generation = Generation { limits: loaded.inherited.limits(call), ..Generation::default() };
    let sentences = with_parser(call, loaded, |grammar, _| Ok(grammar.generate(&generation)))?;
    each_found(call, loaded, sentences.map_err(|fault| Error::system(fault.message))?, |call, words| {
        let words: Vec<Cell> =
            words.iter().map(|word| call.store_mut().transient_atom(word).into()).collect();
        let list = call.store_mut().list(words);
        call.unify(1, list)
    })
}

/// The words of the sentence: a list of them, or an atom, which the grammar cuts.
fn words(call: &mut Call, loaded: &Loaded) -> Result<Vec<String>> {
    if call.arg(1) == Cell::NIL || call.arg(1).as_atom().is_none() {
        return texts(call, 1);
    }
    let text = call.text(1)?.to_string();
    with_parser(call, loaded, |_, parser| parser.split(&text))
}

fn forest(call: &mut Call, loaded: &Loaded) -> Result<Forest> {
    let words = words(call, loaded)?;
    with_parser(call, loaded, |_, parser| parser.parse(&words))
}

fn count(call: &mut Call, loaded: &Loaded) -> Outcome {
    let words = words(call, loaded)?;
    let count = with_parser(call, loaded, |_, parser| parser.parse_best(&words, usize::MAX))?.count().clone();
    let count = call.store_mut().big(&count.into());
    call.unify(2, count)
}

fn why(call: &mut Call, loaded: &Loaded) -> Outcome {
    let words = words(call, loaded)?;
    let explanation = with_parser(call, loaded, |_, parser| parser.why(&words))?;
    Ok(!explanation.parses && call.unify_atom(2, &explanation.to_string())?)
}

/// `{cat/C, features/F, children/[...], from/I, to/J}`, in which a word is an atom.
fn record_of(call: &mut Call, tree: &Tree) -> Result<Cell> {
    let (store, mut import) = (call.store_mut(), Import::new(&tree.graph));
    let mut built = vec![Cell::NIL; tree.nodes.len()];
    for (at, node) in tree.nodes.iter().enumerate().rev() {
        built[at] = store.transient_atom(&node.label).into();
        if node.is_word {
            continue;
        }
        let features = node.features.map(|id| import.term(store, id)).transpose();
        let features = features.map_err(|fault| Error::system(fault.to_string()))?;
        let probability =
            tree.probability.filter(|_| at == 0).map(|value| ("probability", store.float(value)));
        let fields = [
            ("cat", built[at]),
            ("features", features.unwrap_or_else(|| store.empty_record(Sort::TOP))),
            ("children", store.list(node.children.iter().map(|&child| built[child]))),
            ("from", Cell::int(node.span.start as i64)),
            ("to", Cell::int(node.span.end as i64)),
        ];
        let fields = fields
            .into_iter()
            .chain(probability)
            .map(|(label, value)| (store.atom(label).into(), value))
            .collect();
        built[at] = store.record_of_distinct(Sort::TOP, fields);
    }
    Ok(built[0])
}
