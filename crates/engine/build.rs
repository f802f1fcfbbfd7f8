//! Chooses how the machine goes from one instruction to the next: see `machine/cpu/dispatch.rs`.
//!
//! Threaded dispatch needs the optimiser to turn each handler's last call into a jump. Rust does not promise
//! that, so it is chosen only where the conditions for it are met. Every other build uses a loop.

#![allow(clippy::disallowed_methods, clippy::disallowed_macros, reason = "a build script talks to cargo")]

use std::env;

fn is_one_of(variable: &str, values: &[&str]) -> bool {
    env::var(variable).is_ok_and(|value| values.contains(&value.as_str()))
}

fn main() {
    // Here the C calling convention passes all five arguments of a handler in registers. On Windows it does not.
    let has_registers = is_one_of("CARGO_CFG_TARGET_ARCH", &["x86_64", "aarch64"])
        && is_one_of("CARGO_CFG_TARGET_FAMILY", &["unix"]);
    // The levels `s` and `z` inline too little, and checks can make a handler keep its stack frame.
    let is_optimised = is_one_of("OPT_LEVEL", &["2", "3"])
        && ["CARGO_CFG_DEBUG_ASSERTIONS", "CARGO_CFG_SANITIZE"].iter().all(|check| env::var(check).is_err());
    println!("cargo::rustc-check-cfg=cfg(threaded)");
    if has_registers && is_optimised {
        println!("cargo::rustc-cfg=threaded");
    }
    println!("cargo::rerun-if-changed=build.rs");
}
