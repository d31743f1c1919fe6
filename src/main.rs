//! The `genfun` command.

fn main() -> std::process::ExitCode {
    genfun::cli::run(std::env::args_os()).into()
}
