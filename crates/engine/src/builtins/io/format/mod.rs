//! `format/1,2,3`, which write a text with directives in it: `format("~w has ~d legs~n", [owl, 2])`.
//!
//! The whole text is made before any of it is written, so an error writes nothing.

mod columns;
mod numbers;

use std::str::Chars;

use super::Sink;
use super::writing::Style;
use crate::arith::Number;
use crate::builtins::io;
use crate::builtins::io::writing::{style_of, styled};
use crate::builtins::io::{capture, deliver};
use crate::builtins::prelude::*;
use crate::write::WriteOptions;
use columns::Columns;

builtins!(
    /// `format(:Format)`: as `format/2`, without arguments.
    fn format_alone(call: &mut Call) -> Outcome {
        let sink = Sink::Stream(io::output(call, None)?);
        format_into(call, sink, 0, Cell::NIL)
    }

    /// `format(:Format, +Arguments)`: writes a text in which `~w`, `~q`, `~p`, `~k`, `~W`, `~a`, `~s`, `~c`,
    /// `~d`, `~D`, `~I`, `~r`, `~R`, `~f`, `~e`, `~g`, `~i` and `~@` take arguments, `~n` and `~N` end lines,
    /// and `~t`, `~|` and `~+` make columns.
    fn format(call: &mut Call) -> Outcome {
        let sink = Sink::Stream(io::output(call, None)?);
        format_into(call, sink, 0, call.arg(1))
    }

    /// `format(+Sink, :Format, +Arguments)`: the same, to a stream, `atom(A)`, `codes(Cs)` or `chars(Cs)`.
    fn format_to(call: &mut Call) -> Outcome {
        let sink = io::sink(call, 0)?;
        format_into(call, sink, 1, call.arg(2))
    }
);

fn format_into(call: &mut Call, sink: Sink, at: usize, arguments: Cell) -> Outcome {
    // The format carries the caller's module, since the arguments may themselves be terms such as `a:b`.
    let (module, directives) = call.qualified(at)?;
    let directives = text_of(call.store(), directives).map_err(|error| error.in_argument(at))?;
    let arguments = match call.store().items(arguments) {
        (items, ListEnd::Nil) => items,
        _ => vec![arguments],
    };
    let column = if let Sink::Stream(stream) = sink { io::state(call, stream).position().column } else { 0 };
    let mut formatter =
        Formatter { call, module, arguments: arguments.into_iter(), out: Columns::starting_at(column) };
    formatter.run(directives.chars())?;
    let text = formatter.out.text;
    deliver(call, sink, &text)
}

struct Formatter<'c> {
    call: &'c mut Call,
    /// The module in which `~@` calls its goal.
    module: Atom,
    arguments: std::vec::IntoIter<Cell>,
    out: Columns,
}

impl Formatter<'_> {
    fn fault(&mut self, message: &str) -> Error {
        let message = self.call.atom_term(message);
        Error::formal(self.call.named("format", &[message]))
    }

    fn argument(&mut self) -> Result<Cell> {
        let argument = self.arguments.next().ok_or_else(|| self.fault("too few arguments"))?;
        Ok(self.call.store().deref(argument))
    }

    fn run(&mut self, mut directives: Chars) -> Result<()> {
        while let Some((plain, rest)) = directives.as_str().split_once('~') {
            self.out.push(plain);
            directives = rest.chars();
            let count = self.count(&mut directives)?;
            let letter = directives.next().ok_or_else(|| self.fault("the format ends within a directive"))?;
            self.call.tick()?;
            // A count can ask for so many characters. That of `~t` is the code of one.
            let asked = count.filter(|_| letter != 't').unwrap_or(0);
            self.call.check_text(self.out.text.len().saturating_add(asked))?;
            self.directive(letter, count)?;
        }
        self.out.push(directives.as_str());
        if self.arguments.len() > 0 { Err(self.fault("too many arguments")) } else { Ok(()) }
    }

    /// The number after `~`: digits, `*` for an argument, or a backquote and a character.
    fn count(&mut self, directives: &mut Chars) -> Result<Option<usize>> {
        let text = directives.as_str();
        let rest = text.trim_start_matches(|c: char| c.is_ascii_digit());
        if rest.len() < text.len() {
            *directives = rest.chars();
            return Ok(Some(text[..text.len() - rest.len()].parse().unwrap_or(usize::MAX)));
        }
        match text.starts_with(['*', '`']).then(|| directives.next()).flatten() {
            Some('*') => match self.argument()?.as_int() {
                Some(count @ 0..) => Ok(Some(count as usize)),
                _ => Err(self.fault("~* needs a natural number")),
            },
            Some(_) => Ok(directives.next().map(|c| c as usize)),
            None => Ok(None),
        }
    }

    fn directive(&mut self, letter: char, count: Option<usize>) -> Result<()> {
        match letter {
            '~' => self.out.push("~"),
            'n' => self.out.push(&"\n".repeat(count.unwrap_or(1))),
            'N' => self.out.push(if self.out.column() > 0 { "\n" } else { "" }),
            't' => self.out.fill_here(count.and_then(|code| char::from_u32(code as u32)).unwrap_or(' ')),
            '|' => self.out.stop_at(count.map_or(self.out.column(), |column| column as u64)),
            '+' => self.out.stop_at(self.out.last_stop() + count.unwrap_or(8) as u64),
            _ if "wqpkWascdDIrRfegi@".contains(letter) => {
                let argument = self.argument()?;
                // A goal that the conversion calls has only the memory that the text so far leaves.
                let held = if "pW@".contains(letter) { self.out.text.len() } else { 0 };
                self.call.keep(held)?;
                let text = self.conversion(letter, count, argument);
                self.call.refund(held);
                self.out.push(&text?);
            }
            _ => return Err(self.fault(&format!("unknown directive ~{letter}"))),
        }
        Ok(())
    }

    fn conversion(&mut self, letter: char, count: Option<usize>, argument: Cell) -> Result<String> {
        let integer = |call: &Call| {
            Number::of(call.store(), argument)
                .and_then(|number| number.into_big().ok())
                .ok_or_else(|| not_a("integer", argument))
        };
        Ok(match letter {
            'w' => styled(self.call, argument, WriteOptions::plain().into())?,
            'q' => styled(self.call, argument, WriteOptions::quoted().into())?,
            'k' => styled(self.call, argument, WriteOptions::canonical().into())?,
            'p' => styled(self.call, argument, Style::print())?,
            'W' => {
                let options = self.argument()?;
                let style = style_of(self.call, &self.call.options_in(options, "write_option")?)?;
                styled(self.call, argument, style)?
            }
            'a' if argument == Cell::NIL => "[]".to_owned(),
            'a' | 's' => text_of(self.call.store(), argument)?.to_string(),
            'c' => char_of_code(argument)
                .ok_or_else(|| not_a("character_code", argument))?
                .to_string()
                .repeat(count.unwrap_or(1)),
            'd' | 'D' => {
                numbers::decimal(&integer(self.call)?, count.unwrap_or(0), (letter == 'D').then_some(','))
            }
            'I' => numbers::decimal(&integer(self.call)?, 0, Some('_')),
            'r' | 'R' => {
                let radix = count
                    .filter(|radix| (2..=36).contains(radix))
                    .ok_or_else(|| self.fault("~r needs a radix from 2 to 36"))?;
                let integer = integer(self.call)?;
                self.call.check_text(integer.as_sign_words().1.len() * 64 / radix.ilog2() as usize)?;
                let digits = integer.in_radix(radix as u8).to_string();
                if letter == 'R' { digits.to_uppercase() } else { digits }
            }
            'f' => numbers::fixed(&self.call.value_of(argument)?, count.unwrap_or(6)),
            'e' | 'g' => {
                let value = self
                    .call
                    .value_of(argument)?
                    .to_float()
                    .map_err(|_| Error::evaluation("float_overflow"))?;
                if letter == 'e' {
                    numbers::scientific(value, count.unwrap_or(6))
                } else {
                    numbers::general(value, count.unwrap_or(6))
                }
            }
            '@' => {
                let goal = self.call.compound(Atom::COLON, &[self.module.into(), argument]);
                let goal = self.call.named("ignore", &[goal]);
                capture(self.call, goal)?.unwrap_or_default()
            }
            _ => String::new(),
        })
    }
}
