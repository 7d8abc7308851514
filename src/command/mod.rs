//! The command line: one module for each subcommand, and what they share.

mod batch;
mod check;
mod convert;
mod destination;
mod doc;
mod exit;
mod layout;
mod lsp;
mod manual;
mod markup;
mod monitor;
mod plot;
mod render;
mod repl;
mod replay;
mod report;
mod story;
mod subject;
mod terminal;
mod values;
mod words;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::error::{ContextKind, ContextValue, ErrorKind};
use clap::{CommandFactory, Parser, Subcommand};

use self::exit::Exit;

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
    Replay(replay::Arguments),
    /// Prove a theorem one tactic at a time
    Repl(repl::Arguments),
    /// Explain a tactic, with its rule and an example
    Doc(doc::Arguments),
    /// Simulate a theorem's program, and draw its runs as SVG
    Plot(plot::Arguments),
    /// Derive a run-time monitor from a theorem about a control loop, as code or to check a log
    Monitor(monitor::Arguments),
    /// Write a KeYmaera X archive as a .dl file, with the proofs that are found
    Convert(convert::Arguments),
    /// Serve an editor by the Language Server Protocol, on standard input and output
    Lsp(lsp::Arguments),
    /// Print the script that completes this command in a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

/// Runs the command. It lives in the library so that what only it needs can stay private.
pub fn main() -> ExitCode {
    let ended = match Call::try_parse().unwrap_or_else(|error| with_advice(error).exit()).command {
        Command::Check(arguments) => check::run(&arguments),
        Command::Replay(arguments) => replay::run(&arguments),
        Command::Repl(arguments) => repl::run(&arguments),
        Command::Doc(arguments) => doc::run(&arguments),
        Command::Plot(arguments) => plot::run(&arguments),
        Command::Monitor(arguments) => monitor::run(&arguments),
        Command::Convert(arguments) => convert::run(&arguments),
        Command::Lsp(arguments) => lsp::run(&arguments),
        Command::Completions { shell } => completions(shell),
    };
    let exit = ended.unwrap_or_else(|error| match error.downcast_ref::<io::Error>() {
        // Whoever closed the pipe has heard enough, but not that everything is proved.
        Some(cause) if cause.kind() == io::ErrorKind::BrokenPipe => Exit::Failure,
        _ => {
            terminal::complain(&format!("{error:#}"));
            Exit::Trouble
        }
    });
    ExitCode::from(exit as u8)
}

/// A newcomer's first call is often `dlproof car.dl`.
fn with_advice(mut error: clap::Error) -> clap::Error {
    if error.kind() == ErrorKind::InvalidSubcommand
        && let Some(ContextValue::String(given)) = error.get(ContextKind::InvalidSubcommand)
        && crate::Format::of(given.as_ref()).is_some()
    {
        let tip = format!("to check this file, write 'dlproof check {}'", terminal::inert(given));
        error.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![tip.into()]));
    }
    error
}

fn completions(shell: clap_complete::Shell) -> anyhow::Result<Exit> {
    // The generator panics if a write fails, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Call::command(), "dlproof", &mut script);
    io::stdout().write_all(&script)?;
    Ok(Exit::Success)
}
