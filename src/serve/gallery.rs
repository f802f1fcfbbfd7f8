//! The examples that the page offers when no file is named. They are those of `examples/`, built into the binary.

use super::notation;
use super::projects::{File, Project, Role};
use super::workspace::ParseOptions;
use crate::{Dialect, Formalism};

/// Files of `examples/`, each under its own name without the folder.
macro_rules! files {
    ($($path:literal),+) => {
        vec![$(file($path, include_str!(concat!("../../examples/", $path)))),+]
    };
}

fn file(path: &str, text: &'static str) -> File {
    let name = path.rsplit('/').next().unwrap_or(path);
    File { name: name.to_owned(), role: Role::of(name), text: Some(text.into()) }
}

fn example(title: &str, summary: &'static str, files: Vec<File>) -> Project {
    let reading = ParseOptions { tokenize: true, ..ParseOptions::default() };
    let name = &files[0].name;
    let formalism = Formalism::of_path(name.as_ref()).or(Dialect::of_path(name).map(Formalism::Rules));
    let notation = formalism.map_or("", notation::title);
    let has_types = formalism == Some(Formalism::Tdl);
    Project { title: title.to_owned(), has_types, summary, notation, files, reading, ..Project::default() }
}

pub fn projects() -> Vec<Project> {
    vec![
        Project {
            sentences: &["Kim sees the dog near the park", "these dog barks", "every dog barks"],
            ..example(
                "Agreement and meaning",
                "Number agreement, two places for a prepositional phrase, and a formula for each parse.",
                files!["grammars/dogs.fcfg", "grammars/dogs.suite"],
            )
        },
        Project {
            sentences: &["which poet does Ada think Omar admires", "does Ada admire", "which poets sings"],
            ..example(
                "Questions with gaps",
                "Slash categories carry a missing noun phrase up to the word that asks for it.",
                files!["grammars/questions.fcfg", "grammars/questions.suite"],
            )
        },
        Project {
            sentences: &["die Frau sieht das Kind", "Anna hilft mich", "ich habe Bad Ems besucht"],
            ..example(
                "German clauses",
                "Case, agreement and the perfect tense, as path equations with a lexicon of templates.",
                files!["grammars/german.grm", "grammars/german.lex", "grammars/german.grm.suite"],
            )
        },
        Project {
            sentences: &["太郎が花子に本をあげた。", "本を花子が読んだ。", "花子が太郎を会った。"],
            ..example(
                "Japanese case",
                "Particles and not word order say who does what. Sentences need no spaces.",
                files!["grammars/japanese.fcfg", "grammars/japanese.suite"],
            )
        },
        Project {
            sentences: &["Kim ve al perro cerca del parque", "Kim ve el perro", "cada perro ladra"],
            ..example(
                "Spanish, to translate",
                "The predicates of the first example. Under Generate, each of the two translates into the other.",
                files!["grammars/perros.fcfg", "grammars/perros.suite"],
            )
        },
        Project {
            sentences: &["stir the soup with a spoon", "slice the bread and butter"],
            ..example(
                "Recipes",
                "Probabilities put the likeliest reading first.",
                files!["grammars/recipes.pcfg", "grammars/recipes.suite"],
            )
        },
        Project {
            sentences: &[
                "one plus two times three",
                "one plus two plus three plus four plus five plus six plus seven plus eight plus nine \
                 plus twenty plus thirty plus forty",
            ],
            ..example(
                "Arithmetic",
                "A tree for each way to bracket a sum. Tens of thousands are counted without being listed.",
                files!["grammars/arithmetic.cfg", "grammars/arithmetic.suite"],
            )
        },
        Project {
            queries: &["phrase(sentence(S), [you, flatter, me])", "main"],
            ..example(
                "Who means what",
                "Open records merge what each word knows. “I” and “you” change hands at every turn.",
                files!["dialogue.cil"],
            )
        },
        Project {
            queries: &[
                "read_story('Ada took the lamp. Then she went to the attic. Where is the lamp? How do you know?')",
                "read_story('The shed is north of the park. The pond is east of the park. \
                 How do you go from the shed to the pond?')",
                "means([she, took, the, milk], Clause)",
            ],
            ..example(
                "A reader of stories",
                "A grammar, a lexicon and constraints between situations answer questions in a small English.",
                files![
                    "stories/main.cil",
                    "stories/text.cil",
                    "stories/lexicon.cil",
                    "stories/grammar.cil",
                    "stories/discourse.cil",
                    "stories/knowledge.cil",
                    "stories/scenes.cil",
                    "stories/answers.cil",
                    "stories/complaints.cil"
                ],
            )
        },
        Project {
            queries: &["phrase(noun_phrase(A), [der, katze])", "phrase(noun_phrase(A), [die, Noun])", "main"],
            ..example(
                "Agreement by constraints",
                "One entry for each German article, whose constraint waits for the noun.",
                files!["agreement.cil"],
            )
        },
        Project {
            queries: &["believes(Who, Belief), content(Belief, Content)", "main"],
            ..example(
                "Situations and attitudes",
                "Beliefs as frames with settings: two opposite beliefs about one ship.",
                files!["attitudes.cil"],
            )
        },
        Project {
            queries: &["create(beat, Verb)", "main"],
            ..example(
                "Defaults",
                "A verb takes each ending from the nearest class that has one.",
                files!["inheritance.cil"],
            )
        },
        Project {
            queries: &[
                "phrase(述語(Verb), [食べ, られる])",
                "phrase(文(M), [魚, が, 猫, に, 食べ, られる])",
                "main",
            ],
            ..example(
                "Japanese case frames",
                "A particle is the label of its phrase. The passive changes the frame and keeps the meaning.",
                files!["japanese.cil"],
            )
        },
        Project {
            queries: &["main", "says(Knight, 2 * X + 1 =:= 7), Knight = true"],
            ..example(
                "Knights and knaves",
                "A puzzle solved by constraints alone, with no search.",
                files!["puzzle.cil"],
            )
        },
        Project {
            queries: &["main"],
            ..example(
                "Turn-taking",
                "Indeterminates with a value and roles, in the first notation.",
                files!["turns.cil85"],
            )
        },
        Project {
            queries: &[
                "person(A), person(B), person(C)",
                "freeze(Age, Age > 8), Child = child{age/Age}",
                "person(child{name/Name})",
            ],
            ..example(
                "A family of sorts",
                "A girl is both a child and female. Answers come ten at a time, and a goal can wait for a value.",
                files!["family.cil"],
            )
        },
        Project {
            queries: &["answer([who, caught, the, bass], Who)", "main"],
            sentences: &["who caught the bass with the net", "who played the bass with the frets"],
            ..example(
                "Bass: fish or instrument",
                "A lattice of sorts leaves one reading of each question. See it under Sorts, and the trees under Parse.",
                files!["bass.ig"],
            )
        },
        Project {
            sentences: &["the barn owls chase them", "these owl hoots", "the owl chases they"],
            ..example(
                "Owls, in HPSG",
                "Each type has a constraint that the types below it inherit, and each parse has a meaning in MRS.",
                files!["grammars/owls.tdl", "grammars/owls.suite"],
            )
        },
    ]
}
