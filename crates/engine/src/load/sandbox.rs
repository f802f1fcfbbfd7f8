//! The texts that stand in for files in a sandbox.

use std::path::{Component, Path};

use cil_syntax::Source;
use cil_terms::Cell;

use crate::{Engine, Error};

impl Engine {
    /// Lets a sandboxed program load and include these texts, as if they were the files that they name.
    pub fn offer_texts(&mut self, texts: &[Source]) {
        self.loader.offered = texts.to_vec();
    }

    /// Whether a text has been loaded or included.
    pub fn has_read(&self, text: &Source) -> bool {
        self.loader.files.iter().any(|file| file.source == *text)
    }
}

pub(super) fn offered<'e>(engine: &'e Engine, path: &Path) -> Option<&'e Source> {
    engine.loader.offered.iter().find(|text| steps(Path::new(text.name())) == steps(path))
}

/// The steps of a path without its detours, found without a look at the disk.
fn steps(path: &Path) -> Vec<Component<'_>> {
    let mut steps = Vec::new();
    for step in path.components() {
        match (step, steps.last()) {
            (Component::CurDir, _) => {}
            (Component::ParentDir, Some(Component::Normal(_))) => _ = steps.pop(),
            _ => steps.push(step),
        }
    }
    steps
}

impl Error {
    pub(crate) fn sandboxed(wanted: Cell) -> Error {
        Error::permission("access", "source_sink", wanted)
            .because("files and the shell are closed to this program")
    }
}
