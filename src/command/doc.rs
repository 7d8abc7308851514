//! `dlproof doc`.

use std::io::Write;

use super::exit::Exit;
use super::manual;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The tactic [default: list them all]
    tactic: Option<String>,
}

pub(super) fn run(arguments: &Arguments) -> anyhow::Result<Exit> {
    anstream::stdout().write_all(manual::text(arguments.tactic.as_deref())?.as_bytes())?;
    Ok(Exit::Success)
}
