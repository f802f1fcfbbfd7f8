//! Writing terms (ISO 8.14.2).

use rustc_hash::FxHashSet;

use crate::builtins::io;
use crate::builtins::io::capture;
use crate::builtins::prelude::*;
use crate::call::GivenOption;
use crate::write::{WriteOptions, clause_text, term_text_while};

builtins!(
    /// `write(@Term)`: writes a term, with operators and without quotes.
    #[iso(Predicate, "8.14.2")]
    fn write(call: &mut Call) -> Outcome {
        write_out(call, None, |_| Ok(WriteOptions::plain().into()))
    }

    /// `write(+Stream, @Term)`: the same, to a stream.
    #[iso(Predicate, "8.14.2")]
    fn write_to(call: &mut Call) -> Outcome {
        write_out(call, Some(0), |_| Ok(WriteOptions::plain().into()))
    }

    /// `writeq(@Term)`: writes a term with quotes where they are needed to read it back.
    #[iso(Predicate, "8.14.2")]
    fn writeq(call: &mut Call) -> Outcome {
        write_out(call, None, |_| Ok(WriteOptions::quoted().into()))
    }

    /// `writeq(+Stream, @Term)`: the same, to a stream.
    #[iso(Predicate, "8.14.2")]
    fn writeq_to(call: &mut Call) -> Outcome {
        write_out(call, Some(0), |_| Ok(WriteOptions::quoted().into()))
    }

    /// `write_canonical(@Term)`: writes a term with quotes and without operators.
    #[iso(Predicate, "8.14.2")]
    fn write_canonical(call: &mut Call) -> Outcome {
        write_out(call, None, |_| Ok(WriteOptions::canonical().into()))
    }

    /// `write_canonical(+Stream, @Term)`: the same, to a stream.
    #[iso(Predicate, "8.14.2")]
    fn write_canonical_to(call: &mut Call) -> Outcome {
        write_out(call, Some(0), |_| Ok(WriteOptions::canonical().into()))
    }

    /// `write_term(@Term, +Options)`: the options are `quoted(B)`, `ignore_ops(B)`, `numbervars(B)`,
    /// `variable_names(Pairs)`, `max_depth(N)`, `priority(N)`, `spacing(next_argument)`, `portray(B)`,
    /// `fullstop(B)` and `nl(B)`.
    #[iso(Predicate, "8.14.2")]
    fn write_term(call: &mut Call) -> Outcome {
        write_out(call, None, |call| style(call, 1))
    }

    /// `write_term(+Stream, @Term, +Options)`: the same, to a stream.
    #[iso(Predicate, "8.14.2")]
    fn write_term_to(call: &mut Call) -> Outcome {
        write_out(call, Some(0), |call| style(call, 2))
    }

    /// `print(@Term)`: as `writeq/1`, but first offers each part to `portray/1` if the program defines it.
    fn print(call: &mut Call) -> Outcome {
        write_out(call, None, |_| Ok(Style::print()))
    }

    /// `print(+Stream, @Term)`: the same, to a stream.
    fn print_to(call: &mut Call) -> Outcome {
        write_out(call, Some(0), |_| Ok(Style::print()))
    }

    /// `writeln(@Term)`: as `write/1`, and ends the line.
    fn writeln(call: &mut Call) -> Outcome {
        write_out(call, None, |_| Ok(Style { ends_line: true, ..WriteOptions::plain().into() }))
    }

    /// `writeln(+Stream, @Term)`: the same, to a stream.
    fn writeln_to(call: &mut Call) -> Outcome {
        write_out(call, Some(0), |_| Ok(Style { ends_line: true, ..WriteOptions::plain().into() }))
    }

    /// `portray_clause(@Clause)`: writes a clause as it would stand in a program.
    fn portray_clause(call: &mut Call) -> Outcome {
        lay_out(call, None)
    }

    /// `portray_clause(+Stream, @Clause)`: the same, to a stream.
    fn portray_clause_to(call: &mut Call) -> Outcome {
        lay_out(call, Some(0))
    }
);

/// The writer's options, and those that the built-ins see to.
#[derive(Default)]
pub(super) struct Style {
    options: WriteOptions,
    portrays: bool,
    has_full_stop: bool,
    ends_line: bool,
}

impl Style {
    pub fn print() -> Self {
        Self { portrays: true, ..WriteOptions::quoted().into() }
    }
}

impl From<WriteOptions> for Style {
    fn from(options: WriteOptions) -> Self {
        Self { options, ..Self::default() }
    }
}

fn style(call: &Call, at: usize) -> Result<Style> {
    style_of(call, &call.options(at, "write_option")?)
}

fn write_out(call: &mut Call, at: Option<usize>, style: fn(&Call) -> Result<Style>) -> Outcome {
    let (stream, style) = (io::output(call, at)?, style(call)?);
    let text = styled(call, call.arg(usize::from(at.is_some())), style)?;
    io::put(call, stream, &text)
}

fn lay_out(call: &mut Call, at: Option<usize>) -> Outcome {
    let (stream, clause) = (io::output(call, at)?, call.arg(usize::from(at.is_some())));
    let text = call.written(|store, syntax, may_go_on| clause_text(store, syntax, clause, may_go_on))?;
    io::put(call, stream, &text)
}

pub(super) fn style_of(call: &Call, options: &[GivenOption]) -> Result<Style> {
    let mut style = Style::default();
    for option in options {
        match (&*option.name, &*option.word) {
            ("quoted", _) => style.options.quoted = option.boolean()?,
            ("ignore_ops", _) => style.options.ignore_ops = option.boolean()?,
            ("numbervars", _) => style.options.number_vars = option.boolean()?,
            ("max_depth", _) => style.options.max_depth = option.natural()?,
            ("priority", _) => style.options.priority = option.natural()?.min(1200) as u16,
            ("spacing", word @ ("standard" | "next_argument")) => style.options.spaced = word != "standard",
            ("variable_names", _) => name_variables(call, option, &mut style.options)?,
            ("portray" | "portrayed", _) => style.portrays = option.boolean()?,
            ("fullstop", _) => style.has_full_stop = option.boolean()?,
            ("nl", _) => style.ends_line = option.boolean()?,
            ("cycles", _) => _ = option.boolean()?,
            _ => return Err(option.unknown()),
        }
    }
    Ok(style)
}

fn name_variables(call: &Call, option: &GivenOption, options: &mut WriteOptions) -> Result<()> {
    let (pairs, end) = call.store().items(option.value);
    let fault = |culprit: Cell| if culprit.is_var() { Error::instantiation() } else { option.unknown() };
    if let ListEnd::Open(tail) | ListEnd::Other(tail) = end {
        return Err(fault(tail));
    }
    let mut bytes = 0;
    for pair in pairs {
        let [name, variable] = call.store().matches(pair, Atom::EQUALS).ok_or_else(|| fault(pair))?;
        let name = call.store().name(name.as_atom().ok_or_else(|| fault(name))?);
        if variable.is_var() {
            // Many variables can be given one long name.
            bytes += name.len();
            if bytes > call.room() {
                return Err(call.out_of_memory());
            }
            options.names.entry(variable).or_insert_with(|| name.to_owned());
        }
    }
    Ok(())
}

pub(super) fn styled(call: &mut Call, term: Cell, mut style: Style) -> Result<String> {
    if style.portrays {
        portray_parts(call, term, &mut style.options)?;
    }
    let mut text = call.written(|store, syntax, may_go_on| {
        term_text_while(store, syntax, term, &style.options, may_go_on)
    })?;
    if style.has_full_stop {
        text.push_str(if text.ends_with(cil_syntax::chars::is_symbol) { " ." } else { "." });
    }
    text.extend(if style.ends_line { Some('\n') } else { style.has_full_stop.then_some(' ') });
    Ok(text)
}

/// Offers the parts of a term to `portray/1`, outermost first, and notes what it writes for them.
fn portray_parts(call: &mut Call, term: Cell, options: &mut WriteOptions) -> Result<()> {
    let portray = call.store_mut().atom("portray");
    let indicator = call.compound(Atom::SLASH, &[portray.into(), Cell::int(1)]);
    let is_defined = call.named("current_predicate", &[indicator]);
    let (mut pending, mut seen) =
        (Vec::from_iter(call.once(is_defined)?.then_some(term)), FxHashSet::default());
    let mut bytes = 0;
    while let Some(part) = pending.pop().map(|part| call.store().resolve(part)) {
        if part.is_var() || !seen.insert(part) {
            continue;
        }
        let goal = call.compound(portray, &[part]);
        let undone = (0..2).fold(goal, |goal, _| call.compound(Atom::NOT_PROVABLE, &[goal]));
        match (capture(call, undone)?, call.store().view(part)) {
            (Some(text), _) => {
                bytes += text.len();
                call.check_text(bytes)?;
                options.names.insert(part, text);
            }
            (None, View::Compound(compound)) => pending.extend(call.store().args(compound).iter().rev()),
            (None, View::Record(record)) => {
                pending.extend(call.store().fields(record).map(|(_, value)| value))
            }
            (None, _) => {}
        }
    }
    Ok(())
}
