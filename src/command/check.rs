//! `dlproof check`.

use clap::ValueEnum;

use super::batch::{Batch, Extras};
use super::exit::Exit;
use crate::{HintSource, Options, Solver};

#[derive(clap::Args)]
pub(super) struct Arguments {
    #[command(flatten)]
    batch: Batch,
    /// What `auto` may draw on
    #[arg(long, value_enum, default_value = "scripts")]
    hints: Hints,
    /// Let this solver vouch for the arithmetic that remains; such a theorem is `trusted`, never `proved`
    #[arg(long, value_enum, value_name = "SOLVER")]
    oracle: Option<Oracle>,
    #[command(flatten)]
    extras: Extras,
}

#[derive(Clone, Copy, ValueEnum)]
enum Hints {
    /// The statement alone
    None,
    /// Its @invariant and @variant annotations
    Annotations,
    /// Also the formulas and terms that an archive entry's own scripts name
    Scripts,
}

#[derive(Clone, Copy, ValueEnum)]
enum Oracle {
    Z3,
    Cvc5,
}

pub(super) fn run(arguments: &Arguments) -> anyhow::Result<Exit> {
    let hints = match arguments.hints {
        Hints::None => HintSource::None,
        Hints::Annotations => HintSource::Annotations,
        Hints::Scripts => HintSource::Scripts,
    };
    let oracle = arguments.oracle.map(|oracle| match oracle {
        Oracle::Z3 => Solver::Z3,
        Oracle::Cvc5 => Solver::Cvc5,
    });
    arguments.batch.run(Options { hints, oracle, ..Options::default() }, &arguments.extras)
}
