//! Reads bytes as one file of a typed grammar, or as its image, and then uses the grammar.

use std::sync::Arc;
use std::time::Duration;

use cil_hpsg::ace::{Answerer, Style};
use cil_hpsg::{HpsgBackend, Loaded};
use cil_lang::{Formalism, Grammar, Limits, Options, Source};
use cil_parsing::Backend;
use xxhash_rust::xxh3::xxh3_64;

use crate::render;

macro_rules! example {
    ($($name:literal),*) => {
        [$(($name, include_str!(concat!("../../examples/grammars/owls/", $name)))),*]
    };
}

const FILES: [(&str, &str); 6] =
    example!("config.tdl", "grammar.tdl", "../owls.tdl", "tokens.rpp", "properties.vpm", "irregular.tab");
const SENTENCES: [&str; 3] = ["The barn-owl caught these mice.", "them hoots", "the gooses cry"];

fn limits() -> Limits {
    Limits { time: Some(Duration::from_millis(500)), edges: 5_000, memory: 16 << 20, ..Limits::default() }
}

/// Uses the example grammar with `bytes` in the place of the file `name`.
pub fn with_file(name: &str, bytes: &[u8]) {
    let Ok(changed) = Source::from_bytes(name, bytes.to_vec(), None) else { return };
    let tokens = HpsgBackend.tokens(Formalism::Tdl, changed.text(), false);
    assert!(tokens.iter().all(|(range, _)| changed.text().get(range.clone()).is_some()));
    let [main, others @ ..] =
        FILES.map(|file| if file.0 == name { changed.clone() } else { Source::new(file.0, file.1) });
    let limits = limits();
    let options = Options { limits: limits.clone(), ..Options::default() };
    let grammar = match Grammar::from_sources(main, others.into(), &options) {
        Ok(grammar) => grammar,
        Err(errors) => return render(&errors),
    };
    render(&grammar.check_within(&limits).unwrap_or_default());
    let mut parser = grammar.parser();
    parser.set_limits(limits.clone());
    for sentence in SENTENCES {
        let words = parser.split(sentence).unwrap_or_default();
        _ = parser.why(&words).map(|explanation| explanation.to_string());
        for parse in parser.parse(&words).iter().flat_map(|forest| forest.parses(&limits).take(2)).flatten() {
            grammar.forms().iter().for_each(|form| _ = parse.written(form, &limits));
        }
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
