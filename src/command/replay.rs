//! `dlproof replay`: a check with the proofs given.

use std::path::PathBuf;

use anyhow::Context;

use super::batch::{Batch, Extras};
use super::exit::Exit;
use crate::Options;

#[derive(clap::Args)]
pub(super) struct Arguments {
    #[command(flatten)]
    batch: Batch,
    /// The folder that `check --save-proofs` wrote
    #[arg(long, value_name = "DIR", value_hint = clap::ValueHint::DirPath)]
    proofs: PathBuf,
}

pub(super) fn run(Arguments { batch, proofs }: &Arguments) -> anyhow::Result<Exit> {
    std::fs::read_dir(proofs)
        .with_context(|| format!("cannot read the folder `{}`", proofs.display()))?;
    let options = Options { replay_from: Some(proofs.clone()), ..Options::default() };
    batch.run(options, &Extras::default())
}
