//! Reads the TDL that a grammar's main file leads to, and answers what its configuration leaves unsaid.
//!
//! A lone TDL file has no configuration, so all its settings are the defaults.

use cil_syntax::{Diagnostic, Source};
use cil_terms::typed::Feature;

use crate::files::{FileId, Files};
use crate::tdl::{
    Config, Definitions, ListType, Reader, Setting, Status, Symbol, Vocabulary, lowercase, uppercase,
};
use crate::types::{Path, Types};

pub struct Settings {
    pub config: Config,
    /// The first of the TDL files that the configuration itself includes, after all that `grammar-top` leads to.
    pub included: FileId,
}

impl Settings {
    pub fn read(files: &mut Files, read: &mut Definitions) -> Settings {
        if !Config::is_one(files, Files::MAIN) {
            Reader::new(files, read).file(Files::MAIN, Status::Type);
            return Settings { config: Config::default(), included: 0 };
        }
        let mut config = Config::read(files, Files::MAIN);
        read.diagnostics.append(&mut config.diagnostics);
        if let Some(top) = config.word("grammar-top") {
            include_once(files, read, top, Status::Type);
        }
        let included = files.sources.len() as FileId;
        config.includes.iter().for_each(|(name, status)| include_once(files, read, name, *status));
        for file in
            ["parse-node-labels", "generation-trigger-rules"].iter().filter_map(|key| config.word(key))
        {
            include_once(files, read, file, Status::Instance);
        }
        if let Some(idioms) = config.word("idiom-rules") {
            include_once(files, read, idioms, Status::Idiom);
        }
        Settings { config, included }
    }

    /// The name of a type that the configuration may choose. Otherwise it is the first of some that is defined.
    pub fn type_name(
        &self,
        key: &str,
        usual: &[&str],
        vocabulary: &mut Vocabulary,
        is_defined: impl Fn(Symbol) -> bool,
    ) -> Symbol {
        let defined = usual.iter().find(|name| vocabulary.names.find(name).is_some_and(&is_defined));
        let chosen = self.config.word(key).map(|word| lowercase(&word.text));
        vocabulary.names.intern(chosen.as_deref().unwrap_or(defined.unwrap_or(&usual[0])))
    }

    pub fn list_type(
        &self,
        kind: ListType,
        vocabulary: &mut Vocabulary,
        is_defined: impl Fn(Symbol) -> bool,
    ) -> Symbol {
        let (key, usual): (_, &[&str]) = match kind {
            ListType::List => ("list-type", &["list", "*list*"]),
            ListType::Cons => ("cons-type", &["cons", "*cons*", "*ne-list*", "ne-list"]),
            ListType::Null => ("null-type", &["null", "*null*", "e-list"]),
            ListType::DiffList => ("diff-list-type", &["diff-list", "*diff-list*", "*dlist*", "dlist"]),
        };
        self.type_name(key, usual, vocabulary, is_defined)
    }

    /// Those of a setting's features, or else of the usual ones, that the grammar has.
    pub fn features(&self, key: &str, usual: &[&str], types: &Types) -> Vec<Feature> {
        let named = self.config.words(key).iter().map(|word| word.text.as_str());
        let names: Vec<&str> = if self.config.has(key) { named.collect() } else { usual.to_vec() };
        names.into_iter().filter_map(|name| types.features.find(&uppercase(name))).collect()
    }

    pub fn path(&self, key: &str, usual: &[&str], types: &Types) -> Option<Path> {
        types.configured_path(&self.config, key, usual)
    }

    /// An error at a setting, or at no place if the configuration lacks it.
    pub fn error(&self, key: &str, sources: &[Source], message: String) -> Diagnostic {
        let error = Diagnostic::error(message);
        match self.config.word(key) {
            Some(word) => error.at(&sources[word.file as usize], word.span),
            None => error,
        }
    }
}

/// Reads a TDL file, unless the grammar has included it already.
fn include_once(files: &mut Files, read: &mut Definitions, setting: &Setting, status: Status) {
    let known = files.sources.len() as FileId;
    let names = [setting.text.clone(), format!("{}.tdl", setting.text)];
    let name = names.iter().find(|name| files.has(setting.file, name)).unwrap_or(&names[0]);
    let setting = Setting { text: name.clone(), ..*setting };
    if let Some(file) = read_file(files, &setting, &mut read.diagnostics).filter(|&file| file >= known) {
        Reader::new(files, read).file(file, status);
    }
}

/// Reads the file that a setting names.
pub fn read_file(files: &mut Files, setting: &Setting, diagnostics: &mut Vec<Diagnostic>) -> Option<FileId> {
    let read = files.read(setting.file, &setting.text);
    read.map_err(|error| diagnostics.push(error.at(files.source(setting.file), setting.span))).ok()
}
