//! The `cil` command.

#[expect(clippy::disallowed_methods, reason = "the arguments of the process are what the command is given")]
fn main() -> std::process::ExitCode {
    cil_lang::cli::main(std::env::args_os()).into()
}
