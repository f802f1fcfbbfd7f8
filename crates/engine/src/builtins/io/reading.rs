//! Reading terms (ISO 8.14.1), from streams and from text.

use cil_syntax::{Reader, Syntax, SyntaxError, Tree, clause_end, read_one};

use crate::builtins::io;
use crate::builtins::io::writing::styled;
use crate::builtins::io::{NamedStream, ready};
use crate::builtins::prelude::*;
use crate::call::GivenOption;
use crate::read::{Mode, Quotes, build, bytes_to_build, tree_fits};
use crate::write::{WriteOptions, variable_name};

builtins!(
    /// `read(?Term)`: the next term of the current input, or `end_of_file`.
    #[iso(Predicate, "8.14.1")]
    fn read(call: &mut Call) -> Outcome {
        read_in(call, None, false)
    }

    /// `read(+Stream, ?Term)`: the same, from a stream.
    #[iso(Predicate, "8.14.1")]
    fn read_from(call: &mut Call) -> Outcome {
        read_in(call, Some(0), false)
    }

    /// `read_term(?Term, +Options)`: as `read/1`; the options `variables(Vs)`, `variable_names(Pairs)` and
    /// `singletons(Pairs)` tell its variables, and `double_quotes(As)` overrides that flag.
    #[iso(Predicate, "8.14.1")]
    fn read_term(call: &mut Call) -> Outcome {
        read_in(call, None, true)
    }

    /// `read_term(+Stream, ?Term, +Options)`: the same, from a stream.
    #[iso(Predicate, "8.14.1")]
    fn read_term_from(call: &mut Call) -> Outcome {
        read_in(call, Some(0), true)
    }

    /// `read_term_from_atom(+Text, ?Term, +Options)`: as `read_term/2`, from a text that needs no full stop.
    fn read_term_from_atom(call: &mut Call) -> Outcome {
        let (options, tree) = (read_options(call, 2)?, parse(call, 0)?);
        unify_tree(call, 1, &tree, &options)
    }

    /// `term_to_atom(?Term, ?Atom)`: a term and the text that reads as it.
    fn term_to_atom(call: &mut Call) -> Outcome {
        if !call.arg(1).is_var() || call.arg(0).is_var() {
            return unify_tree(call, 0, &parse(call, 1)?, &[]);
        }
        let term = call.arg(0);
        let names = call.store_mut().variables(term).into_iter().zip((0..).map(variable_name)).collect();
        let text =
            styled(call, term, WriteOptions { names, number_vars: false, ..WriteOptions::quoted() }.into())?;
        call.unify_atom(1, &text)
    }
);

fn syntax_error(error: SyntaxError) -> Error {
    let refusal = Error::syntax(error.message);
    error.help.into_iter().fold(refusal, Error::because)
}

fn parse(call: &Call, at: usize) -> Result<Tree> {
    let text = if call.arg(at) == Cell::NIL { "[]".into() } else { call.any_text(at)? };
    if !tree_fits(&text, call.syntax(), call.room()) {
        return Err(call.out_of_memory());
    }
    read_one(&text, call.syntax()).map_err(syntax_error)
}

fn read_options(call: &Call, at: usize) -> Result<Vec<GivenOption>> {
    let options = call.options(at, "read_option")?;
    let is_known = |option: &&GivenOption| {
        matches!(
            (&*option.name, &*option.word),
            ("variables" | "variable_names" | "singletons", _)
                | ("syntax_errors", "error")
                | ("double_quotes", "codes" | "chars" | "atom")
        )
    };
    match options.iter().find(|option| !is_known(option)) {
        Some(option) => Err(option.unknown().in_argument(at)),
        None => Ok(options),
    }
}

fn read_in(call: &mut Call, at: Option<usize>, has_options: bool) -> Outcome {
    let (stream, result) = (io::input(call, at)?, usize::from(at.is_some()));
    let options = if has_options { read_options(call, result + 1)? } else { Vec::new() };
    let (syntax, mut tree) = (call.syntax().clone(), Tree::new());
    if !next_clause(call, stream, &syntax, &mut tree)? {
        io::state(call, stream).is_past_end = true;
        tree = read_one("end_of_file", &syntax).map_err(syntax_error)?;
    }
    unify_tree(call, result, &tree, &options)
}

/// Fetches until a clause has ended, then takes it, well formed or not.
fn next_clause(call: &mut Call, stream: NamedStream, syntax: &Syntax, tree: &mut Tree) -> Outcome {
    loop {
        let room = call.room();
        let input = ready(call, stream, false)?;
        let (text, lines_before) = (input.rest(), input.position.lines as usize);
        if !tree_fits(text, syntax, room) {
            return Err(call.out_of_memory());
        }
        let mut reader = Reader::new(text);
        let result = reader.read(syntax, tree);
        let end =
            if result.is_ok() { reader.position() } else { clause_end(text, syntax).unwrap_or(text.len()) };
        if end < text.len() || !call.fetch_from(stream.id)? {
            let taken = ready(call, stream, false)?.take(end);
            return result.map_err(|error| {
                let before = taken.bytes().take(error.span.start as usize);
                let line = lines_before + before.filter(|&byte| byte == b'\n').count() + 1;
                syntax_error(SyntaxError { message: format!("{} (line {line})", error.message), ..error })
            });
        }
    }
}

fn unify_tree(call: &mut Call, at: usize, tree: &Tree, options: &[GivenOption]) -> Outcome {
    let mode = if call.syntax().has_records() { Mode::TaggedData } else { Mode::Data };
    call.check_room(bytes_to_build(tree))?;
    let quotes =
        match options.iter().find(|option| &*option.name == "double_quotes").map(|option| &*option.word) {
            Some("chars") => Quotes::Chars,
            Some("atom") => Quotes::Atom,
            Some(_) => Quotes::Codes,
            None => call.flags().double_quotes,
        };
    let built = build(call.store_mut(), tree, quotes, mode).map_err(|fault| Error::syntax(fault.message))?;
    for option in options {
        let named = tree.variables().zip(&built.variables).filter(|(variable, _)| variable.name != "_");
        let named = named.filter(|(variable, _)| &*option.name != "singletons" || variable.occurrences == 1);
        let items = match &*option.name {
            "syntax_errors" | "double_quotes" => continue,
            "variables" => call.store_mut().variables(built.term),
            _ => named
                .map(|(variable, &cell)| {
                    let name = call.atom_term(variable.name);
                    call.compound(Atom::EQUALS, &[name, cell])
                })
                .collect(),
        };
        let list = call.store_mut().list(items);
        if !call.store_mut().unify(option.value, list) {
            return Ok(false);
        }
    }
    call.unify(at, built.term)
}
