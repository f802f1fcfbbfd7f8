//! `cil complete` prints the words that can come next after the beginning of a sentence. With `--file -` it answers
//! one line after another, which is how an editor can use it.

use std::io::Write;
use std::path::PathBuf;

use clap::{Args, ValueEnum};

use super::arguments::CommonOptions;
use super::grammar::GrammarOptions;
use super::{Status, console};
use crate::{Completion, Diagnostic, Grammar, Limits, Lines, Result, escape};

/// The line for a sentence that may end. It has blanks, as no word does.
const END: &str = "(end of sentence)";

#[derive(Args)]
pub(super) struct Complete {
    #[command(flatten)]
    grammar: GrammarOptions,
    /// The words so far; without any, the words that can begin a sentence are printed
    #[arg(value_name = "WORDS")]
    words: Vec<String>,
    /// Answer each line of a file, with an empty line after each list; `-` is standard input
    #[arg(short, long, value_name = "FILE", conflicts_with = "words")]
    file: Option<PathBuf>,
    /// How to print each answer
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Cut punctuation off words, and drop what the grammar does not know of it
    #[arg(long)]
    tokenize: bool,
    /// Match words whatever their capitals
    #[arg(long)]
    ignore_case: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
enum Format {
    /// A word a line, and then `(end of sentence)` if the sentence may end
    #[default]
    Lines,
    /// One object a line, with `words`, `can_end` and `doubt`
    Json,
}

impl Complete {
    pub fn run(self, common: &CommonOptions) -> Result<Status> {
        let (grammar, limits) = (self.grammar.load(common, self.ignore_case)?, self.grammar.limits(common));
        let mut parser = self.grammar.parser(&grammar, common);
        let mut answer = |text: &str| {
            let words = if self.tokenize { parser.tokenize(text) } else { parser.split(text) }?;
            self.answer(&grammar, &words, &limits)
        };
        let lines = match &self.file {
            None => return answer(&self.words.join(" ")),
            Some(path) if path.as_os_str() == "-" => {
                Lines::new("standard input", console::input(), common.encoding)
            }
            Some(path) => Lines::open(path, common.encoding)?,
        };
        lines.with_blank_lines().try_fold(Status::Yes, |worst, line| Ok(worst.max(answer(&line?.text)?)))
    }

    fn answer(&self, grammar: &Grammar, words: &[String], limits: &Limits) -> Result<Status> {
        let completion = grammar.complete(words, limits)?;
        let text = match self.format {
            Format::Lines => lines(&completion) + if self.file.is_some() { "\n" } else { "" },
            Format::Json => json(&completion),
        };
        let mut output = console::output();
        output.write_all(text.as_bytes()).and_then(|()| output.flush())?;
        if self.format == Format::Lines {
            match &completion.doubt {
                Some(doubt) => console::report(&Diagnostic::note(doubt)),
                None if is_dead_end(&completion) => console::report(&dead_end(grammar, words, limits)?),
                None => {}
            }
        }
        Ok(Status::from(!is_dead_end(&completion)))
    }
}

fn is_dead_end(completion: &Completion) -> bool {
    completion.words.is_empty() && !completion.can_end
}

fn lines(completion: &Completion) -> String {
    let words = completion.words.iter().map(String::as_str).chain(completion.can_end.then_some(END));
    words.map(|word| format!("{}\n", escape::visible(word))).collect()
}

fn json(Completion { words, can_end, doubt, .. }: &Completion) -> String {
    let words = Vec::from_iter(words.iter().map(|word| escape::json(word))).join(",");
    let doubt = doubt.as_deref().map_or("null".to_owned(), escape::json);
    format!("{{\"words\":[{words}],\"can_end\":{can_end},\"doubt\":{doubt}}}\n")
}

/// Names the first word after which no sentence is possible.
fn dead_end(grammar: &Grammar, words: &[String], limits: &Limits) -> Result<Diagnostic> {
    let mut length = 0;
    while length < words.len() && !is_dead_end(&grammar.complete(&words[..length], limits)?) {
        length += 1;
    }
    Ok(Diagnostic::note(match &words[..length] {
        [] => "the grammar has no sentence".to_owned(),
        [.., last] if !grammar.knows(last) => format!("unknown word \"{last}\""),
        words => format!("no sentence begins with \"{}\"", words.join(" ")),
    }))
}
