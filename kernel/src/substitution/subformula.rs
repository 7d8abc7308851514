//! Replacing one subformula. Variables are captured on purpose: this serves valid equivalences,
//! which hold in every state.

use crate::error::Result;
use crate::limits::{check, with_room};
use crate::{Error, Expr, Formula, Program, Rewriter, Term};

impl Formula {
    /// The subformula that `path` leads to: each number picks one of [`Expr::children`].
    pub fn at(&self, path: &[usize]) -> Result<Self> {
        let step = |expr: Expr, index: &usize| expr.children().into_iter().nth(*index);
        match path.iter().try_fold(self.into(), step) {
            Some(Expr::Formula(found)) => Ok(found),
            _ => Err(Error::NoSubformula),
        }
    }

    /// Puts `replacement` where `path` leads, which the caller has looked up.
    pub(crate) fn replace_at(&self, path: &[usize], replacement: &Self) -> Result<Self> {
        match path.split_first() {
            None => Ok(replacement.clone()),
            Some((&chosen, rest)) => {
                check(&self.into())?;
                with_room(path.len(), || {
                    self.map(&mut Descent { seen: 0, chosen, rest, replacement })
                })
            }
        }
    }
}

/// Counts the children of one node, and goes on into the chosen one.
struct Descent<'a> {
    seen: usize,
    chosen: usize,
    rest: &'a [usize],
    replacement: &'a Formula,
}

impl Descent<'_> {
    fn is_chosen(&mut self) -> bool {
        self.seen += 1;
        self.seen - 1 == self.chosen
    }

    fn deeper(&self) -> Option<Self> {
        self.rest.split_first().map(|(&chosen, rest)| Self { seen: 0, chosen, rest, ..*self })
    }
}

impl Rewriter for Descent<'_> {
    fn term(&mut self, term: &Term) -> Result<Term> {
        if self.is_chosen() { Err(Error::NoSubformula) } else { Ok(term.clone()) }
    }

    fn formula(&mut self, formula: &Formula) -> Result<Formula> {
        match (self.is_chosen(), self.deeper()) {
            (false, _) => Ok(formula.clone()),
            (true, None) => Ok(self.replacement.clone()),
            (true, Some(mut deeper)) => formula.map(&mut deeper),
        }
    }

    fn program(&mut self, program: &Program) -> Result<Program> {
        if self.is_chosen() {
            program.map(&mut self.deeper().ok_or(Error::NoSubformula)?)
        } else {
            Ok(program.clone())
        }
    }
}
