//! Works out a fingerprint of this crate's source. An image's compiled part is used only by the code that wrote it.

#![allow(clippy::disallowed_methods, clippy::disallowed_macros, reason = "a build script has no host")]

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::PathBuf;

fn main() -> std::io::Result<()> {
    let (mut hasher, mut pending) = (DefaultHasher::new(), vec![PathBuf::from("src")]);
    while let Some(path) = pending.pop() {
        if path.is_dir() {
            let entries = path.read_dir()?.map(|entry| entry.map(|entry| entry.path()));
            pending.extend(entries.collect::<Result<Vec<_>, _>>()?);
            pending.sort();
        } else {
            std::fs::read(path)?.hash(&mut hasher);
        }
    }
    println!("cargo::rerun-if-changed=src");
    println!("cargo::rustc-env=CIL_HPSG_FINGERPRINT={:016x}", hasher.finish());
    Ok(())
}
