//! Any text as a meaning, for a grammar that has formulas, discourse structures, records, tuples and sets.

#![no_main]

use std::sync::LazyLock;

use cil_lang::{Grammar, Meaning, Options, Source};

const RULES: &str = r"% start S
S[SEM=<?np(?vp)>] -> NP[SEM=?np] VP[SEM=?vp]
S[SEM=[CORE=?vp, STORE={?np}, WORDS=(?vp + 'a b')]] -> VP[SEM=?vp] NP[SEM=?np]
VP[SEM=<\x.(?a(x) & ?b(x))>] -> VP[SEM=?a] 'and' VP[SEM=?b]
NP[SEM=<\P.(DRS([x],[ada(x)]) + P(x))>] -> 'Ada'
NP[SEM=<\P.P(kim)>] -> 'Kim'
VP[SEM=<hum>] -> 'hums'";

static GRAMMAR: LazyLock<Grammar> = LazyLock::new(|| {
    Grammar::from_sources(Source::new("fuzz.fcfg", RULES), Vec::new(), &Options::default())
        .expect("it is sound")
});

libfuzzer_sys::fuzz_target!(|text: &str| cil_fuzz::grammar::realise(&GRAMMAR, &Meaning::from_text(text)));
