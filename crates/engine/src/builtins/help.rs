//! `help/0,1` and `apropos/1`, which show the help of the catalogue, and the comments above the program's own
//! predicates.

use std::fmt::Write;

use cil_syntax::{Dialect, Syntax, clause_end, nearest, printable};

use super::prelude::*;
use crate::Entry;
use crate::arith::{CHANGING_FUNCTIONS, FUNCTIONS};
use crate::database::SourcePosition;

const WIDTH: usize = 80;

const OVERVIEW: &str = "\
End a query with a full stop. After an answer, `;` asks for the next one, `a` for
all, and Enter stops. Tab completes a name, Ctrl-C stops a query, Ctrl-D leaves.

  [file].          loads a file           help(append).    explains a predicate
  make.            loads what changed     help(lists).     lists a topic
  listing(name).   shows clauses          apropos(sort).   searches the help
  time(Goal).      times a goal           trace.           steps through goals
";

builtins!(
    /// `help`: tells how to use the top level, and lists the topics of `help/1`.
    fn overview(call: &mut Call) -> Outcome {
        let mut topics = Vec::new();
        for entry in documented(call) {
            topics.extend((!topics.contains(&entry.topic)).then_some(entry.topic));
        }
        show(call, &format!("{OVERVIEW}\nTopics:\n{}", filled(&topics.join(", "), 2)))
    }

    /// `help(+What)`: explains the predicates `Name` or `Name/Arity`, or lists those of a topic.
    fn help(call: &mut Call) -> Outcome {
        let (name, arity) = match call.nonvar(0)?.as_atom() {
            Some(name) => (name, None),
            None => decode::indicator(call.store(), Atom::USER, call.arg(0))
                .map(|(_, it)| (it.name(), Some(it.arity())))?,
        };
        let rules = call.psi_rules().rules_of(Some(name));
        let (mut text, wanted) = (own_predicates(call, name, arity), call.store().name(name));
        if let Some(first) = rules.first() {
            text += &format!("{wanted} has the program's own rules{}\n", origin(call, first.place));
        }
        for entry in documented(call).filter(|it| it.name == wanted && arity.is_none_or(|n| n == it.arity)) {
            text += &explained(entry);
        }
        let functions = FUNCTIONS.iter().map(|&(name, function, help)| (name, function.arity(), help));
        for (name, count, help) in functions.chain(CHANGING_FUNCTIONS.iter().copied()) {
            if name == wanted && arity.is_none_or(|arity| arity == count) {
                text += &format!("The arithmetic function {name}/{count}\n{}", filled(help, 4));
            }
        }
        let is_topic = |entry: &&Entry| {
            let topic = entry.topic.to_lowercase();
            arity.is_none()
                && (topic == wanted.to_lowercase()
                    || topic.split(' ').any(|word| word == wanted && word != "and"))
        };
        let listed: Vec<String> =
            documented(call).filter(is_topic).map(|it| format!("{}/{}", it.name, it.arity)).collect();
        if !listed.is_empty() {
            text += &format!("On the topic {wanted}:\n{}", filled(&listed.join("  "), 4));
        }
        if !text.is_empty() {
            return show(call, &text);
        }
        let near = nearest(wanted, call.visible_predicates().into_iter().map(|it| it.0)).join(", ");
        let hint = if near.is_empty() { "apropos/1 searches the help".into() } else { format!("try {near}") };
        let what = call.brief_text(call.arg(0));
        show(call, &format!("There is no help on {what}; {hint}.\n"))
    }

    /// `'$list_rules'(?Symbol)`: writes the rules of Inheritance Grammar for a symbol as their files have them.
    fn list_rules(call: &mut Call) -> Outcome {
        let (syntax, mut text) = (Syntax::new(Dialect::Ig), String::new());
        let symbol = call.arg(0).as_atom();
        for place in call.psi_rules().rules_of(symbol).iter().map(|rule| rule.place) {
            let rest =
                call.loader().source(place).map_or("", |source| &source.text()[place.offset as usize..]);
            text.extend(clause_end(rest, &syntax).map(|end| format!("{}\n", &rest[..end])));
        }
        show(call, &text)
    }

    /// `apropos(+Text)`: lists the predicates whose names hold a text, or whose help has a word that begins so.
    fn apropos(call: &mut Call) -> Outcome {
        let wanted = text_of(call.store(), call.nonvar(0)?)?.to_lowercase();
        let holds = |text: &str| text.to_lowercase().contains(&wanted);
        let begins_word = |text: String| {
            text.match_indices(&wanted).any(|(at, _)| !text[..at].ends_with(char::is_alphabetic))
        };
        let mut found: Vec<&Entry> =
            documented(call).filter(|it| holds(it.name) || begins_word(it.help().to_lowercase())).collect();
        found.sort_by_key(|entry| (!holds(entry.name), entry.name, entry.arity));
        let mut text = String::new();
        let mut own = call.visible_predicates();
        own.retain(|&(name, arity)| holds(name) && call.defines(name, arity));
        own.sort_unstable();
        own.dedup();
        for (name, arity) in own {
            let _ = writeln!(text, "{:<22} in the program", format!("{name}/{arity}"));
        }
        for entry in found {
            let line = format!("{:<22} {}", format!("{}/{}", entry.name, entry.arity), entry.help());
            let fits = line.chars().count() <= WIDTH;
            let _ = if fits { writeln!(text, "{line}") } else { writeln!(text, "{line:.0$}...", WIDTH - 3) };
        }
        show(call, if text.is_empty() { "Nothing matches.\n" } else { &text })
    }
);

fn documented(call: &Call) -> impl Iterator<Item = &'static Entry> + use<> {
    call.catalogue().filter(|entry| !entry.name.starts_with('$'))
}

fn explained(entry: &Entry) -> String {
    let help = entry.help();
    let mut letters = help.chars();
    let first = letters.next().into_iter().flat_map(char::to_uppercase);
    format!("{}\n{}", entry.signature, filled(&first.chain(letters).collect::<String>(), 4))
}

/// Where the program defines a name.
fn own_predicates(call: &Call, name: Atom, arity: Option<usize>) -> String {
    let mut text = String::new();
    for (_, predicate) in call.database().predicates() {
        let functor = predicate.functor;
        let is_wanted = functor.name() == name && arity.is_none_or(|arity| arity == functor.arity());
        if !is_wanted || predicate.module == Atom::SYSTEM || !predicate.has_clauses() {
            continue;
        }
        let first = predicate.clauses.iter().next().map_or(SourcePosition::NOWHERE, |clause| clause.place);
        let (name, arity) = (call.store().name(name), functor.arity());
        let _ = writeln!(text, "{name}/{arity} is the program's own{}", origin(call, first));
    }
    text
}

/// The file and line of a clause, and the comment above it.
fn origin(call: &Call, place: SourcePosition) -> String {
    let Some(source) = call.loader().source(place) else { return String::new() };
    let line = source.line_of(place.offset);
    let above = source.text()[..source.line_span(line).start as usize].lines().rev();
    let comment: Vec<&str> = above.map_while(|line| line.strip_prefix('%')).collect();
    let comment =
        comment.iter().rev().map(|line| format!("\n    {}", line.trim_start_matches(['%', '!', ' '])));
    format!(", at {}:{line}{}", source.name(), comment.collect::<String>())
}

/// The words of a text on indented lines.
fn filled(text: &str, indent: usize) -> String {
    let (mut lines, mut line) = (String::new(), String::new());
    for word in text.split_inclusive(' ') {
        if !line.is_empty() && indent + line.chars().count() + word.trim_end().chars().count() > WIDTH {
            let _ = writeln!(lines, "{:indent$}{}", "", std::mem::take(&mut line).trim());
        }
        line += word;
    }
    lines + &format!("{:indent$}{}\n", "", line.trim())
}

fn show(call: &mut Call, text: &str) -> Outcome {
    let text = call.store_mut().transient_atom(&printable(text));
    let goal = call.named("write", &[text.into()]);
    call.then(goal)
}
