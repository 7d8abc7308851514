//! The command line: one module for each subcommand, and what they share.

mod check;
mod export;
mod lsp;
mod manual;
mod page;
mod plot;
mod render;
mod repl;
mod report;
mod selection;
mod subject;
mod words;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

/// A theorem prover for differential dynamic logic that trusts no solver
#[derive(Parser)]
#[command(name = "dlproof", version)]
struct Call {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Check the theorems of .dl files and KeYmaera X archives
    Check(check::Arguments),
    /// Check saved proofs against the statements in the source files, with no tactic and no search
    Replay(check::ReplayArguments),
    /// Prove a theorem one tactic at a time
    Repl(repl::Arguments),
    /// Explain a tactic, with its rule and an example
    Doc(manual::Arguments),
    /// Simulate a theorem's program, and draw its runs as SVG
    Plot(plot::Arguments),
    /// Serve an editor by the Language Server Protocol, on standard input and output
    Lsp(lsp::Arguments),
    /// Print the script that completes this command in a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

/// How the command ends.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Exit {
    Success = 0,
    NotAllProved = 1,
    /// A wrong call, or a file that cannot be read or written.
    Trouble = 2,
    /// As a shell reports an end by Ctrl-C.
    Interrupted = 130,
}

/// Runs the command. It lives in the library so that what only it needs can stay private.
pub fn main() -> ExitCode {
    let ended = match Call::parse().command {
        Command::Check(arguments) => check::run(&arguments),
        Command::Replay(arguments) => check::replay(arguments),
        Command::Repl(arguments) => repl::run(&arguments),
        Command::Doc(arguments) => manual::run(&arguments),
        Command::Plot(arguments) => plot::run(&arguments),
        Command::Lsp(arguments) => lsp::run(&arguments),
        Command::Completions { shell } => completions(shell),
    };
    let exit = ended.unwrap_or_else(|error| match error.downcast_ref::<io::Error>() {
        // Whoever closed the pipe has heard enough, but not that everything is proved.
        Some(cause) if cause.kind() == io::ErrorKind::BrokenPipe => Exit::NotAllProved,
        _ => {
            render::complain(&format!("{error:#}"));
            Exit::Trouble
        }
    });
    ExitCode::from(exit as u8)
}

fn completions(shell: clap_complete::Shell) -> anyhow::Result<Exit> {
    // The generator panics if a write fails, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Call::command(), "dlproof", &mut script);
    io::stdout().write_all(&script)?;
    Ok(Exit::Success)
}
