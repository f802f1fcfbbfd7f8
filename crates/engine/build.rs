//! Chooses how the machine goes from one instruction to the next.

use std::env;

fn main() {
    // With `threaded`, each instruction ends in a call of the next, which an optimiser turns into a jump.
    let is_optimised = env::var("OPT_LEVEL").is_ok_and(|level| level != "0" && level != "1");
    let has_tail_calls =
        env::var("CARGO_CFG_TARGET_ARCH").is_ok_and(|arch| arch == "x86_64" || arch == "aarch64");
    println!("cargo::rustc-check-cfg=cfg(threaded)");
    if is_optimised && has_tail_calls {
        println!("cargo::rustc-cfg=threaded");
    }
    println!("cargo::rerun-if-changed=build.rs");
}
