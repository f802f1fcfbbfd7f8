//! Compares paths by their spelling alone, without a look at any disk.

use std::path::{Component, Path, PathBuf};

/// A path without the steps that lead nowhere or back: `./a/b/../c` is `a/c`.
pub fn without_detours(path: &Path) -> PathBuf {
    let mut steps = Vec::new();
    for step in path.components() {
        match (step, steps.last()) {
            (Component::CurDir, _) => {}
            (Component::ParentDir, Some(Component::Normal(_))) => _ = steps.pop(),
            _ => steps.push(step),
        }
    }
    steps.iter().collect()
}
