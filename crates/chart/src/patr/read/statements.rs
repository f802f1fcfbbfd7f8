//! Parses a grammar file into statements, such as `Rule ...` and `Let ... be ...`.
//!
//! A statement starts with a keyword, and ends with a full stop or at the next keyword. After an error,
//! reading goes on at the next statement, so that one run reports them all.

use cil_syntax::{Diagnostic, Source, Span};

use super::lexer::{Comments, Mode, Token, TokenClass};
use super::{Parsed, Parser};
use crate::patr::report::Report;
use crate::patr::syntax::{Description, Entry, Field, Mapping, Path, Statement, Value};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Keyword {
    Rule,
    Let,
    Define,
    Constraint,
    Parameter,
    Lexicon,
    Word,
    Comment,
    End,
}

const KEYWORDS: [(&str, Keyword); 9] = [
    ("Rule", Keyword::Rule),
    ("Let", Keyword::Let),
    ("Define", Keyword::Define),
    ("Constraint", Keyword::Constraint),
    ("Parameter", Keyword::Parameter),
    ("Lexicon", Keyword::Lexicon),
    ("Word", Keyword::Word),
    ("Comment", Keyword::Comment),
    ("End", Keyword::End),
];

pub fn keyword(token: Token) -> Option<Keyword> {
    let text =
        if token.says("\\co") { "comment" } else { token.text.strip_prefix('\\').unwrap_or(token.text) };
    KEYWORDS.iter().find(|(name, _)| name.eq_ignore_ascii_case(text)).map(|&(_, keyword)| keyword)
}

/// What a text seems to be instead, if it starts with no keyword and has no `Rule`.
fn other_formalism(text: &str) -> Option<&'static str> {
    let lines = || text.lines().map(str::trim).filter(|line| !line.starts_with([';', '|', '#', '%']));
    let is_rule = |word: &str| word.trim_start_matches('\\').eq_ignore_ascii_case("rule");
    let first = lines().flat_map(str::split_whitespace).next()?;
    let is_keyword =
        KEYWORDS.iter().any(|(name, _)| name.eq_ignore_ascii_case(first.trim_matches(['\\', ':'])));
    if is_keyword || lines().flat_map(|line| line.split([' ', '\t', '{'])).any(is_rule) {
        return None;
    }
    lines().find_map(|line| match line {
        _ if line.starts_with("\\w") => {
            Some("this looks like a lexicon: name its grammar, which finds the .lex file beside it")
        }
        _ if line.contains("-->") || line.contains(":-") => {
            Some("a PATR-II rule starts with `Rule`; Prolog belongs in a .pl file")
        }
        _ if line.contains("->") => {
            Some("a PATR-II rule starts with `Rule`; an NLTK grammar belongs in a .cfg or .fcfg file")
        }
        _ => None,
    })
}

/// Reads every statement, going on after an error. `Word` entries are read only if `with_words`.
pub fn statements<'a>(
    source: &'a Source,
    comments: Comments,
    with_words: bool,
    report: &mut Report,
) -> Vec<Statement<'a>> {
    let mut parser = Parser::new(source, Span::new(0, source.text().len()), comments, Mode::Plain);
    if source.text().starts_with("#!") {
        parser.lexer.skip_line();
    }
    let mut statements = Vec::new();
    if let Some(help) = other_formalism(source.text()) {
        let error = parser.expected("a statement such as `Rule` or `Let`");
        report.add(Diagnostic { help: vec![help.to_owned()], ..error });
        return statements;
    }
    loop {
        let first = parser.peek();
        let outcome = match keyword(first) {
            None if first.kind == TokenClass::End => return statements,
            None => Err(parser.no_statement()),
            Some(Keyword::End) => {
                if !parser.lexer.starts_line(first) {
                    let message = format!(
                        "`{}` ends the grammar here, and the rest of the file is ignored",
                        first.text
                    );
                    report.add(Diagnostic::warning(message).at(source, first.span));
                }
                return statements;
            }
            Some(keyword) => parser.statement(keyword, with_words),
        };
        parser.warnings.drain(..).for_each(|warning| report.add(warning));
        match outcome {
            Ok(statement) => statements.extend(statement),
            Err(error) => {
                report.add(error);
                parser.skip_while(|parser| !parser.starts_statement());
            }
        }
    }
}

impl<'a> Parser<'a> {
    /// Whether a keyword comes next, in a place where `Word` could also be a category.
    pub(super) fn at_keyword(&self) -> bool {
        keyword(self.peek()).is_some_and(|keyword| keyword != Keyword::Word || self.among_words)
    }

    /// Whether a statement plainly starts here, in a place where a keyword could also be a value.
    pub(super) fn starts_statement(&self) -> bool {
        let mut ahead = self.lexer;
        let token = ahead.take();
        let is_plain = match keyword(token) {
            None => false,
            Some(Keyword::Word) => ahead.take_until(':').is_some_and(|form| !form.text.contains(['>', '='])),
            Some(Keyword::End) => ahead.take().kind != TokenClass::Mark,
            Some(_) => true,
        };
        is_plain && self.lexer.starts_line(token)
    }

    pub(super) fn at_statement_end(&self) -> bool {
        let next = self.peek();
        next.kind == TokenClass::End || next.is(".") || self.at_keyword() || self.starts_statement()
    }

    fn skip_while(&mut self, skips: impl Fn(&Self) -> bool) {
        while skips(self) && self.lexer.take().kind != TokenClass::End {}
    }

    fn no_statement(&mut self) -> Diagnostic {
        let error = self.expected("a statement such as `Rule` or `Let`");
        let first = self.lexer.take();
        if self.peek().is("->") {
            error.with_help("each rule starts with `Rule`")
        } else {
            error.with_suggestions(&cil_syntax::nearest(first.text, KEYWORDS.map(|(name, _)| name)))
        }
    }

    fn statement(&mut self, keyword: Keyword, with_words: bool) -> Parsed<Option<Statement<'a>>> {
        self.lexer.take();
        self.among_words = matches!(keyword, Keyword::Lexicon | Keyword::Word);
        let statement = match keyword {
            Keyword::Rule => Some(Statement::Rule(self.rule()?)),
            Keyword::Let => {
                let name = self.name("the name of a template")?;
                self.expect_word("be")?;
                Some(Statement::Let(name, self.description()?))
            }
            Keyword::Define => {
                let name = self.name("the name of a lexical rule")?;
                self.expect_word("as")?;
                Some(Statement::Define(name, self.until_end(Self::mapping)?))
            }
            Keyword::Constraint => {
                let name = self.name("the name of a constraint")?;
                self.expect_word("is")?;
                Some(Statement::Constraint(name, self.in_mode(Mode::Logic, Self::formula)?))
            }
            Keyword::Parameter => self.parameter()?,
            Keyword::Word if with_words => Some(Statement::Word(self.word()?)),
            Keyword::Word | Keyword::Lexicon => {
                self.skip_while(|parser| !parser.peek().is(".") && !parser.starts_statement());
                None
            }
            Keyword::Comment | Keyword::End => {
                self.lexer.skip_line();
                self.skip_while(|parser| !parser.at_keyword() && !parser.starts_statement());
                None
            }
        };
        if !self.at_statement_end() {
            let what =
                if keyword == Keyword::Rule { "an equation or the end of the rule" } else { "a full stop" };
            return Err(self.expected(what));
        }
        self.eat(".");
        Ok(statement)
    }

    fn until_end<T>(&mut self, mut item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        while !self.at_statement_end() {
            items.push(item(self)?);
        }
        Ok(items)
    }

    fn description(&mut self) -> Parsed<Description<'a>> {
        let mut parts = Vec::new();
        self.until_end(|parser| parser.feature_or_slip(&mut parts))?;
        Ok(parts)
    }

    fn word(&mut self) -> Parsed<Entry<'a>> {
        let Some(form) = self.lexer.take_until(':').filter(|form| !form.text.trim().is_empty()) else {
            return Err(self.expected("a word and `:`"));
        };
        let span = Span::new(form.span.end as usize - form.text.trim_start().len(), form.span.end as usize);
        let words = form.text.split_whitespace().collect();
        let (start, features) = (self.lexer.position(), self.description()?);
        let feature_text = &self.source.text()[start..self.lexer.position()];
        Ok(Entry { span, words, category: None, gloss: None, features, feature_text })
    }

    fn mapping(&mut self) -> Parsed<Mapping<'a>> {
        let start = self.peek().span;
        let target = self.path_under("out")?;
        let overwrites = self.eat("=>");
        if !overwrites && !self.eat("=") {
            return Err(self.expected("`=` or `=>`"));
        }
        let source = if self.peek().is("<") {
            Value::Path(self.path_under("in")?)
        } else if self.peek().is("[") {
            self.bracketed("]", |_| Ok(Value::Empty))?
        } else {
            Value::Atom(self.name("an `<in ...>` path, an atom or `[]`")?.text)
        };
        Ok(Mapping { span: self.since(start), target, source, overwrites })
    }

    fn path_under(&mut self, root: &str) -> Parsed<Path<'a>> {
        let start = self.peek().span;
        match self.path()? {
            path if path[0] == root => Ok(path),
            _ => Err(self
                .error(format!("this path of a lexical rule must start with `{root}`"), self.since(start))),
        }
    }

    /// `Restrictor` only tunes a parser, and `RootGloss` names a feature that only AMPLE supplies.
    fn parameter(&mut self) -> Parsed<Option<Statement<'a>>> {
        const PARAMETERS: &str = "the parameters are Start symbol, Restrictor, Attribute order, Category feature, \
                                  Lexical feature, Gloss feature and RootGloss feature";
        self.eat(":");
        let name = self.name("the name of a parameter")?;
        let mut words = |words: &[&str]| words.iter().try_for_each(|word| self.expect_word(word));
        let field = match name.text.to_ascii_lowercase().as_str() {
            "start" => {
                words(&["symbol", "is"])?;
                return Ok(Some(Statement::Start(self.name("a category")?)));
            }
            "attribute" => {
                words(&["order", "is"])?;
                let labels = self.until_end(|parser| Ok(parser.name("a feature")?.text))?;
                return Ok(Some(Statement::AttributeOrder(labels)));
            }
            "restrictor" => {
                words(&["is"])?;
                return self.until_end(Self::path).map(|_| None);
            }
            "translation" => {
                words(&["at"])?;
                return self.until_end(Self::path).map(|_| None);
            }
            "category" => Some(Field::Category),
            "lexical" => Some(Field::Form),
            "gloss" => Some(Field::Gloss),
            "rootgloss" => None,
            _ => {
                return Err(self
                    .error(format!("unknown parameter `{}`", name.text), name.span)
                    .with_help(PARAMETERS));
            }
        };
        words(&["feature", "is"])?;
        let label = self.name("a feature")?.text;
        Ok(field.map(|field| Statement::Rename(field, label)))
    }
}
