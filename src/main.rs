//! The `dlproof` command.

fn main() -> std::process::ExitCode {
    dlproof::run_command()
}
