//! Reads one statement of a TDL file: a definition, a letter set, `:begin`, `:end` or `:include`.

use super::scanner::{Result, Scanner, begins_statement};
use super::terms::Terms;
use super::{Affixes, Definition, Letter, Status, Vocabulary, lowercase};

pub enum Statement {
    Definition(Definition),
    Letters(Letter, String),
    Begin(Status),
    /// With whether it ends a block of types.
    End(bool),
    Include(String),
}

/// Reads the statement that comes next. A definition gets the `status` of its block.
pub fn statement(scanner: &mut Scanner, vocabulary: &mut Vocabulary, status: Status) -> Result<Statement> {
    if scanner.take("%")? {
        return letter_set(scanner);
    }
    let statement = directive(scanner)?;
    let statement = statement.map_or_else(|| definition(scanner, vocabulary, status), Ok)?;
    if !scanner.take(".")? {
        let is_definition = matches!(statement, Statement::Definition(_));
        return Err(match scanner.rest() {
            rest if begins_statement(rest) => scanner.error("the statement before this one has no final `.`"),
            _ => scanner.expected(if is_definition { "`&` or the final `.`" } else { "`.`" }),
        });
    }
    Ok(statement)
}

/// Reads `:begin`, `:end` or `:include`, without its final dot, if one comes next.
pub fn directive(scanner: &mut Scanner) -> Result<Option<Statement>> {
    Ok(Some(if scanner.take_keyword(":begin")? {
        Statement::Begin(if is_of_types(scanner)? { Status::Type } else { instance_status(scanner)? })
    } else if scanner.take_keyword(":end")? {
        Statement::End(is_of_types(scanner)?)
    } else if scanner.take_keyword(":include")? {
        Statement::Include(scanner.string("the name of a file, in double quotes")?)
    } else {
        return Ok(None);
    }))
}

fn is_of_types(scanner: &mut Scanner) -> Result<bool> {
    let is_of_types = scanner.take_keyword(":type")?;
    if !is_of_types && !scanner.take_keyword(":instance")? {
        return Err(scanner.expected("`:type` or `:instance`"));
    }
    Ok(is_of_types)
}

const STATUSES: [(&str, Status); 8] = [
    ("lex-entry", Status::Entry),
    ("generic-lex-entry", Status::GenericEntry),
    ("rule", Status::Rule),
    ("lex-rule", Status::LexicalRule),
    ("token-mapping-rule", Status::TokenRule),
    ("lexical-filtering-rule", Status::LexicalFilter),
    ("post-generation-mapping-rule", Status::PostGenerationRule),
    ("root", Status::Instance),
];

fn instance_status(scanner: &mut Scanner) -> Result<Status> {
    if !scanner.take_keyword(":status")? {
        return Ok(Status::Instance);
    }
    scanner.skip()?;
    let error = scanner.error("this status is not known");
    let name = lowercase(scanner.name("a status, such as `rule` or `lex-entry`")?);
    let near = cil_syntax::nearest(&name, STATUSES.map(|known| known.0));
    match STATUSES.iter().find(|known| known.0 == name) {
        Some(known) => Ok(known.1),
        // Other tools have statuses of their own, for instances that parsing does not use.
        None if near.is_empty() => Ok(Status::Instance),
        None => Err(error.with_suggestions(&near)),
    }
}

fn definition(scanner: &mut Scanner, vocabulary: &mut Vocabulary, status: Status) -> Result<Statement> {
    let position = scanner.position();
    let name = vocabulary.names.intern(&lowercase(scanner.name("the name of a type or an instance")?));
    let is_addendum = scanner.take(":+")?;
    if !is_addendum && !scanner.take(":=")? && !scanner.take(":<")? {
        return Err(scanner.expected("`:=` or `:+`"));
    }
    let is_documented = scanner.skip_documentation()?;
    let affixes = if scanner.take("%")? { Some(affixes(scanner)?) } else { None };
    let is_empty = is_addendum && is_documented && scanner.rest().starts_with('.');
    let (steps, tags) = if is_empty { (Vec::new(), 0) } else { Terms::read(scanner, vocabulary)? };
    Ok(Statement::Definition(Definition { name, position, status, is_addendum, affixes, steps, tags }))
}

/// `%(letter-set (!v aeiou))` or `%(wild-card (?v aeiou))`, after the `%`.
fn letter_set(scanner: &mut Scanner) -> Result<Statement> {
    scanner.expect("(", "`(letter-set` or `(wild-card`")?;
    let is_set = scanner.take_keyword("letter-set")?;
    if !is_set && !scanner.take_keyword("wild-card")? {
        return Err(scanner.expected("`letter-set` or `wild-card`"));
    }
    scanner.expect("(", "`(`")?;
    scanner.expect(
        if is_set { "!" } else { "?" },
        if is_set { "a name such as `!v`" } else { "a name such as `?v`" },
    )?;
    let name = character(scanner).ok_or_else(|| scanner.expected("a letter"))?.0;
    scanner.offset = scanner.offset + scanner.rest().len() - scanner.rest().trim_start().len();
    let letters: String = std::iter::from_fn(|| character(scanner)).map(|letter| letter.0).collect();
    scanner.expect(")", "`)`")?;
    scanner.expect(")", "`)`")?;
    let name = if is_set { Letter::Set(name) } else { Letter::WildCard(name) };
    Ok(Statement::Letters(name, cil_syntax::normalize(letters.to_lowercase())))
}

/// `%suffix (* s) (y ies)`, after the `%`.
fn affixes(scanner: &mut Scanner) -> Result<Affixes> {
    let is_prefix = scanner.take_keyword("prefix")?;
    if !is_prefix && !scanner.take_keyword("suffix")? {
        return Err(scanner.expected("`prefix` or `suffix`"));
    }
    let mut pairs = Vec::new();
    while scanner.take("(")? {
        pairs.push([affix(scanner)?, affix(scanner)?]);
        scanner.expect(")", "`)` after the two parts of a pair")?;
    }
    if pairs.is_empty() {
        return Err(scanner.expected("a pair such as `(* s)`"));
    }
    Ok(Affixes { is_prefix, pairs })
}

/// One side of a pair. `*` alone is no letter at all.
fn affix(scanner: &mut Scanner) -> Result<Vec<Letter>> {
    scanner.offset = scanner.offset + scanner.rest().len() - scanner.rest().trim_start().len();
    let characters: Vec<_> = std::iter::from_fn(|| character(scanner)).collect();
    if characters.is_empty() {
        return Err(scanner.expected("letters, or `*` for none"));
    }
    let mut letters = Vec::new();
    let mut rest = if characters == [('*', false)] { &[] } else { &characters[..] };
    while let Some((&(first, _), others)) = rest.split_first() {
        rest = match *rest {
            [('!' | '?', false), (name, _), ref others @ ..] => {
                letters.push(if first == '!' { Letter::Set(name) } else { Letter::WildCard(name) });
                others
            }
            _ => {
                letters.extend(first.to_lowercase().map(Letter::Plain));
                others
            }
        };
    }
    Ok(letters)
}

/// The next character before a blank or `)`, and whether a backslash escapes it.
fn character(scanner: &mut Scanner) -> Option<(char, bool)> {
    let is_escaped = scanner.rest().starts_with('\\');
    let next = scanner.rest().chars().nth(is_escaped.into())?;
    if !is_escaped && (next == ')' || next.is_whitespace()) {
        return None;
    }
    scanner.offset += usize::from(is_escaped) + next.len_utf8();
    Some((next, is_escaped))
}
