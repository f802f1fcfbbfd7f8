//! What the page says that depends on the notation of the files: its name, its paths, and examples to start from.
//! The page itself knows none of the notations.

use serde_json::{Value, json};

use crate::{Dialect, Formalism};

/// The name by which the gallery calls a notation.
pub fn title(formalism: Formalism) -> &'static str {
    match formalism {
        Formalism::Cfg => "NLTK, context-free",
        Formalism::Pcfg => "NLTK, probabilities",
        Formalism::Fcfg => "NLTK, features",
        Formalism::Patr => "PATR-II",
        Formalism::Tdl => "TDL, typed",
        Formalism::Rules(Dialect::Prolog) => "Prolog",
        Formalism::Rules(Dialect::Cil) => "CIL",
        Formalism::Rules(Dialect::Cil85) => "CIL of 1985",
        Formalism::Rules(Dialect::Ig) => "Inheritance Grammar",
        other => other.name(),
    }
}

/// One of the forms in which a grammar can write its parses, with the name by which the page calls it.
pub fn form(name: &str) -> Value {
    let title = match name {
        "derivation" => "Derivation",
        "outline" => "Outline",
        "mrs" => "MRS",
        "mrs-json" => "MRS as JSON",
        "dmrs" => "DMRS",
        other => other,
    };
    json!({ "name": name, "title": title })
}

/// A path of labels, as in `agr!num` for a program and `AGR.NUM` for a grammar.
pub fn path(formalism: Formalism, labels: &[String]) -> String {
    labels.join(if matches!(formalism, Formalism::Rules(_)) { "!" } else { "." })
}

/// For the Unify view, two records that unify and two that clash; for the Sorts view, how to order sorts.
pub fn examples(formalism: Formalism) -> Value {
    let [first, unifies, clashes] = match formalism {
        Formalism::Rules(Dialect::Cil) => [
            "{agr/A#{num/sg}, subj/{agr/A}}",
            "{subj/{agr/{per/3}, case/nom}}",
            "{subj/{agr/{num/pl, per/3}}}",
        ],
        Formalism::Rules(Dialect::Ig) => [
            "s(agr => A:(num => sg), subj => np(agr => A))",
            "(subj => (agr => (per => 3), case => nom))",
            "(subj => (agr => (num => pl, per => 3)))",
        ],
        // Lists and strings are all that every typed grammar has.
        Formalism::Tdl => ["< #same, #same >", r#"< "owl", *top* >"#, r#"< "owl", "finch" >"#],
        Formalism::Rules(_) => ["likes(X, mother(X))", "likes(kim, Y)", "likes(kim, mother(lee))"],
        _ => [
            "[AGR=(1)[NUM=sg], SUBJ=[AGR->(1)]]",
            "[SUBJ=[AGR=[PER=3], CASE=nom]]",
            "[SUBJ=[AGR=[NUM=pl, PER=3]]]",
        ],
    };
    let (advice, statements) = match formalism {
        Formalism::Rules(Dialect::Cil | Dialect::Ig) => {
            ("Statements such as these put one sort below another.", "girl < child.\ngirl < female.")
        }
        _ => (
            "This dialect has no statements about sorts. A file can switch to CIL, which has them.",
            ":- dialect(cil).\ngirl < child.\ngirl < female.",
        ),
    };
    json!({
        "records": [[first, unifies], [first, clashes]],
        "sorts": { "advice": advice, "statements": statements },
    })
}
