//! Reads bytes as one file of a typed grammar, or as its image, and then uses the grammar.

use std::sync::{Arc, LazyLock};
use std::time::Duration;

use cil_hpsg::ace::{Answerer, Style};
use cil_hpsg::{HpsgBackend, Loaded};
use cil_lang::{Formalism, Grammar, Limits, Meaning, Options, Source};
use cil_parsing::Backend;
use xxhash_rust::xxh3::xxh3_64;

use crate::render;

macro_rules! example {
    ($folder:literal: $($name:literal),*) => {
        [$(($name, include_str!(concat!("../../examples/grammars/", $folder, "/", $name)))),*]
    };
}

const FILES: [(&str, &str); 6] = example!("owls": "config.tdl", "grammar.tdl", "../owls.tdl", "tokens.rpp", "properties.vpm", "irregular.tab");
const SENTENCES: [&str; 3] = ["The barn-owl caught these mice.", "them hoots", "the gooses cry"];
const GUESSES: [(&str, &str); 5] =
    example!("guesses": "config.tdl", "grammar.tdl", "tags.hmm", "idioms.mtr", "meanings.smi");

fn limits() -> Limits {
    Limits { time: Some(Duration::from_millis(500)), edges: 5_000, memory: 16 << 20, ..Limits::default() }
}

/// Uses the example grammar with `bytes` in the place of the file `name`.
pub fn with_file(name: &str, bytes: &[u8]) {
    exercise(&FILES, name, bytes, &SENTENCES);
}

/// The same for the ranking model of the example that has one.
pub fn model(bytes: &[u8]) {
    let files = example!("compounds": "config.tdl", "compounds.tdl", "compounds.mem");
    exercise(&files, "compounds.mem", bytes, &["steel tea cup holder"]);
}

/// The same for the example with token mapping. The first byte chooses the file, or makes the rest a sentence.
pub fn real_text(bytes: &[u8]) {
    let Some((&choice, rest)) = bytes.split_first() else { return };
    match GUESSES.get(usize::from(choice) % (GUESSES.len() + 1)) {
        Some(file) => exercise(&GUESSES, file.0, rest, &["Kim keeps cool", "Wug sees @wug"]),
        None => exercise(&GUESSES, "", b"", &[&String::from_utf8_lossy(rest)]),
    }
}

fn exercise(files: &[(&str, &str)], name: &str, bytes: &[u8], sentences: &[&str]) {
    let Ok(changed) = Source::from_bytes(name, bytes.to_vec(), None) else { return };
    let tokens = HpsgBackend.tokens(Formalism::Tdl, changed.text(), false);
    assert!(tokens.iter().all(|(range, _)| changed.text().get(range.clone()).is_some()));
    let source =
        |file: &(&str, &str)| if file.0 == name { changed.clone() } else { Source::new(file.0, file.1) };
    let (main, others) = (source(&files[0]), files[1..].iter().map(source).collect());
    let limits = limits();
    let options = Options { limits: limits.clone(), ..Options::default() };
    let grammar = match Grammar::from_sources(main, others, &options) {
        Ok(grammar) => grammar,
        Err(errors) => return render(&errors),
    };
    render(&grammar.check_within(&limits).unwrap_or_default());
    let mut parser = grammar.parser();
    parser.set_limits(limits.clone());
    for sentence in sentences {
        let words = parser.split(sentence).unwrap_or_default();
        _ = parser.why(&words).map(|explanation| explanation.to_string());
        for parse in parser.parse(&words).iter().flat_map(|forest| forest.parses(&limits).take(2)).flatten() {
            grammar.forms().iter().for_each(|form| _ = parse.written(form, &limits));
            grammar.meaning_of(&parse, &limits).iter().flatten().for_each(|meaning| realise(&grammar, meaning));
        }
    }
}

/// Generates from `bytes`, in SimpleMRS or MRS JSON, with the example grammar.
pub fn meaning(bytes: &[u8]) {
    static GRAMMAR: LazyLock<Grammar> = LazyLock::new(|| {
        let [main, others @ ..] = FILES.map(|file| Source::new(file.0, file.1));
        Grammar::from_sources(main, others.into(), &Options::default()).expect("a sound example")
    });
    realise(&GRAMMAR, &Meaning::from_text(String::from_utf8_lossy(bytes)));
}

fn realise(grammar: &Grammar, meaning: &Meaning) {
    match grammar.realise(meaning, &limits()) {
        Ok(mut sentences) => render(&sentences.why().unwrap_or_default()),
        Err(error) => render(&[error]),
    }
}

/// Opens `bytes` as an image. Few would pass the checksums, so they are also tried as the sources in a sound one.
pub fn image(bytes: &[u8]) {
    let parts =
        [&[], &[], bytes].map(|part| [part.len() as u64, xxh3_64(part)].map(u64::to_le_bytes).concat());
    let sound = [b"cil typed image\n", &1u64.to_le_bytes()[..], &[0; 16], &parts.concat(), bytes].concat();
    let file = tempfile::NamedTempFile::new().expect("a scratch file");
    for image in [bytes, &sound] {
        std::fs::write(&file, image).expect("room for a scratch file");
        match Loaded::from_image(&cil_host::System, file.path(), &[], &limits()) {
            Ok(None) => {}
            Ok(Some(loaded)) => {
                _ = loaded.sources.fetched();
                Answerer::new(Arc::new(loaded.grammar), Style::default(), limits()).answer(SENTENCES[0]);
            }
            Err(errors) => render(&errors),
        }
    }
}
