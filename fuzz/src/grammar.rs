//! Reads bytes as a grammar, and then uses it in every way.

use std::time::Duration;

use cil_lang::{Formalism, Generation, Grammar, Limits, Meaning, Options, Parser};
use cil_parsing::Backend;
use cil_syntax::Source;

use crate::render;

/// Each form feed in `bytes` starts a lexicon.
pub fn exercise(name: &str, bytes: &[u8]) {
    let read = |bytes: &[u8]| Source::from_bytes(name, bytes.to_vec(), None);
    let Ok(sources) = bytes.split(|&byte| byte == 0x0c).map(read).collect::<Result<Vec<_>, _>>() else {
        return;
    };
    let formalism = Formalism::of_path(name.as_ref()).expect("the name of a grammar");
    for (number, text) in sources.iter().map(Source::text).enumerate() {
        let tokens = cil_chart::ChartBackend.tokens(formalism, text, number > 0);
        assert!(tokens.iter().all(|(range, _)| text.get(range.clone()).is_some()));
        assert!(tokens.iter().flat_map(|(range, _)| [range.start, range.end]).is_sorted());
        let last_line = text.lines().next_back().unwrap_or_default();
        let (left, right) = last_line.split_once(" -> ").unwrap_or((last_line, "[]"));
        if let Ok(found) = cil_chart::unify(formalism, left, right) {
            cil_chart::write_features(formalism, &found.graph, found.result.unwrap_or(found.left));
        }
    }
    // A longer entry may hide the shorter ones that a PATR-II sentence was generated from.
    use_grammar(sources, formalism, formalism != Formalism::Patr);
}

/// Loads a grammar and its lexicons, checks it, generates from it and parses with it.
/// If it `is_pure`, what it generates must parse, and two parses of one sentence must agree.
pub fn use_grammar(mut sources: Vec<Source>, formalism: Formalism, is_pure: bool) {
    let limits = limits();
    let options =
        Options { formalism: Some(formalism), sandboxed: true, limits: limits.clone(), ..Options::default() };
    let grammar = match Grammar::from_sources(sources.remove(0), sources, &options) {
        Ok(grammar) => grammar,
        Err(errors) => return render(&errors),
    };
    render(&grammar.check());
    let mut parser = grammar.parser();
    parser.set_limits(limits.clone());
    let sentences = grammar.generate(&Generation { max_length: Some(4), limits, ..Generation::default() });
    for mut words in sentences.expect("there is no constraint to refuse").take(3).flatten() {
        let has_parse = parse(&mut parser, &words, is_pure);
        assert!(has_parse != Some(false) || !is_pure, "{words:?} was generated, but has no parse");
        words.reverse();
        parse(&mut parser, &words, is_pure);
    }
    parse(&mut parser, &grammar.words().take(3).map(str::to_owned).collect::<Vec<_>>(), is_pure);
}

/// Whether the words have a parse, unless a limit is reached.
fn parse(parser: &mut Parser, words: &[String], is_pure: bool) -> Option<bool> {
    let forest = parser.parse(words).ok()?;
    for tree in forest.trees().take(2) {
        assert_eq!(tree.nodes[0].span, 0..words.len());
    }
    if let Some(parse) = forest.parses(&limits()).flatten().next()
        && let Ok(Some(meaning)) = parser.grammar().meaning_of(&parse, &limits())
    {
        realise(parser.grammar(), &meaning);
    }
    let explanation = parser.why(words).ok()?;
    assert!(explanation.parses != forest.is_empty() || !is_pure);
    assert!(!explanation.to_string().is_empty());
    Some(explanation.parses)
}

fn limits() -> Limits {
    Limits { time: Some(Duration::from_millis(500)), edges: 5_000, memory: 16 << 20, ..Limits::default() }
}

/// Lists some sentences of a meaning, or the reasons why it has none.
pub fn realise(grammar: &Grammar, meaning: &Meaning) {
    match grammar.realise(meaning, &limits()) {
        Ok(mut sentences) => {
            let has_some = sentences.by_ref().take(3).flatten().count() > 0;
            let reasons = sentences.why().unwrap_or_default();
            assert!(!has_some || reasons.is_empty());
            render(&reasons);
        }
        Err(error) => render(&[error]),
    }
}
