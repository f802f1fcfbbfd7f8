//! Reads bytes as a grammar, and then uses it in every way.

use std::time::Duration;

use cil_grammar::{Formalism, Generation, Grammar, Limits, Options, Parser};
use cil_syntax::Source;

use crate::render;

/// Each form feed in `bytes` starts a lexicon.
pub fn exercise(name: &str, bytes: &[u8]) {
    let read = |bytes: &[u8]| Source::from_bytes(name, bytes.to_vec(), None);
    let Ok(mut sources) = bytes.split(|&byte| byte == 0x0c).map(read).collect::<Result<Vec<_>, _>>() else {
        return;
    };
    let formalism = Formalism::of_path(name.as_ref()).expect("the name of a grammar");
    for (number, text) in sources.iter().map(Source::text).enumerate() {
        let tokens = formalism.tokens(text, number > 0);
        assert!(tokens.iter().all(|(range, _)| text.get(range.clone()).is_some()));
        assert!(tokens.iter().flat_map(|(range, _)| [range.start, range.end]).is_sorted());
        let last_line = text.lines().next_back().unwrap_or_default();
        let (left, right) = last_line.split_once(" -> ").unwrap_or((last_line, "[]"));
        if let Ok(found) = formalism.unify(left, right) {
            formalism.write_features(&found.graph, found.result.unwrap_or(found.left));
        }
    }
    let grammar = match Grammar::from_sources(sources.remove(0), sources, &Options::default()) {
        Ok(grammar) => grammar,
        Err(errors) => return render(&errors),
    };
    render(&grammar.check());
    let limits =
        Limits { time: Some(Duration::from_millis(100)), edges: 5_000, memory: 1 << 20, ..Limits::default() };
    let mut parser = grammar.parser();
    parser.set_limits(limits.clone());
    let sentences = grammar.generate(&Generation { max_length: Some(4), limits, ..Generation::default() });
    // A longer entry may hide the shorter ones that a PATR-II sentence was generated from.
    let must_parse = !name.ends_with(".grm");
    for mut words in sentences.expect("there is no constraint to refuse").take(3).flatten() {
        let has_parse = parse(&mut parser, &words);
        assert!(has_parse != Some(false) || !must_parse, "{words:?} was generated, but has no parse");
        words.reverse();
        parse(&mut parser, &words);
    }
    parse(&mut parser, &grammar.words().take(3).map(str::to_owned).collect::<Vec<_>>());
}

/// Whether the words have a parse, unless a limit is reached.
fn parse(parser: &mut Parser, words: &[String]) -> Option<bool> {
    let forest = parser.parse(words).ok()?;
    for tree in forest.trees().take(2) {
        assert_eq!(tree.nodes[0].span, 0..words.len());
    }
    let explanation = parser.why(words).ok()?;
    assert_eq!(explanation.parses, !forest.is_empty());
    assert!(!explanation.to_string().is_empty());
    Some(explanation.parses)
}
