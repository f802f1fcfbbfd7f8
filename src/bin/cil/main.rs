//! The `cil` command.

fn main() -> std::process::ExitCode {
    cil_lang::cli::main(std::env::args_os()).into()
}
