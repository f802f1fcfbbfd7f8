//! Works out a fingerprint of the code that compiles grammars. An image's compiled part is used only by the code that
//! wrote it. The fingerprint covers the release, this crate's source, and the unifier's if that lies beside it.

#![allow(clippy::disallowed_methods, clippy::disallowed_macros, reason = "a build script has no host")]

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::PathBuf;

fn main() -> std::io::Result<()> {
    let (mut hasher, mut pending) =
        (DefaultHasher::new(), ["src", "../terms/src/typed"].map(PathBuf::from).to_vec());
    env!("CARGO_PKG_VERSION").hash(&mut hasher);
    pending.retain(|folder| folder.is_dir());
    pending.iter().for_each(|folder| println!("cargo::rerun-if-changed={}", folder.display()));
    while let Some(path) = pending.pop() {
        if path.is_dir() {
            let entries = path.read_dir()?.map(|entry| entry.map(|entry| entry.path()));
            pending.extend(entries.collect::<Result<Vec<_>, _>>()?);
            pending.sort();
        } else {
            std::fs::read(path)?.hash(&mut hasher);
        }
    }
    println!("cargo::rustc-env=CIL_HPSG_FINGERPRINT={:016x}", hasher.finish());
    Ok(())
}
