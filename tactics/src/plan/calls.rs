//! Running one tactic of a script, just as a user's script would.

use crate::catalog::argument::{Argument, Sort};
use crate::catalog::table::entry;
use crate::error::Result;
use crate::proof::Operand;
use crate::{Context, Error, Goal, Lemma, Locator, Proof, Script};
use dlproof_kernel::{Expr, TermKind};

/// Where the lemmas of a plan come from.
pub trait Library: Sync {
    /// The lemma with this name, if it can be proved.
    fn lemma(&self, name: &str) -> Option<Known>;
}

/// A proved lemma.
#[derive(Clone, Debug)]
pub struct Known {
    /// Its proof.
    pub proof: Proof,
    /// What repeats that proof, if a script of ours could not call the lemma by name.
    pub script: Option<Script>,
}

/// Splits every hypothesis into its conjuncts.
pub(super) const FLATTEN: &str = "repeat(andL)";

/// Runs the first tactic of the script, without its branches.
pub(super) fn call(
    cx: &Context,
    library: &dyn Library,
    script: &Script,
    goal: &Goal,
) -> Result<Vec<Goal>> {
    if script.name == FLATTEN {
        return Ok(vec![goal.flatten_hypotheses()?]);
    }
    let entry = entry(script.name).ok_or(Error::Arguments("there is no such tactic"))?;
    let argument = |(index, operand): (usize, &Operand)| {
        let is_name = entry.parameters().get(index).is_some_and(|it| it.sort == Sort::Variable);
        Ok(match operand {
            Operand::Expr(Expr::Term(term)) => match term.kind() {
                TermKind::Var(var) if is_name => Argument::Variable(var.clone()),
                _ => Argument::Term(term.clone()),
            },
            Operand::Expr(Expr::Formula(formula)) => Argument::Formula(formula.clone()),
            Operand::Expr(Expr::Program(_)) => return Err(Error::Arguments("no program fits")),
            Operand::Assignment(binding) => Argument::Assignment(binding.clone()),
            Operand::Equation(binding) => Argument::Equation(binding.clone()),
            Operand::Lemma(name) => {
                let known = library.lemma(name).ok_or(Error::Arguments("no such lemma"))?;
                Argument::Lemma(Lemma::new(&known.proof)?)
            }
        })
    };
    let arguments: Result<Vec<_>> = script.arguments.iter().enumerate().map(argument).collect();
    let locator = script.position.map(|position| Locator::Position(position, script.path.clone()));
    entry.call(arguments?)?.at(locator.unwrap_or(Locator::First)).run(cx, goal)
}
