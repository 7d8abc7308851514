//! Comparisons that follow from others by no more than expanding polynomials.

use crate::Goal;
use crate::error::Result;
use dlproof_kernel::{Certificate, Formula, Position, Rule, Side, Step};

impl Goal {
    /// Closes a claim that is a true comparison of constants once it is expanded.
    pub(crate) fn by_expanding(&self) -> Result<()> {
        self.certify(vec![Step::Hypothesis(Position::right(0))])
    }

    /// Closes a claim that compares the same two things as `hypothesis`, once both are expanded and
    /// terms have changed sides.
    pub(crate) fn by_moving_terms(&self, hypothesis: &Formula) -> Result<()> {
        let known = Step::Hypothesis(self.position(Side::Left, hypothesis)?);
        let attempt = |sign: i64| {
            let denied = Step::Hypothesis(Position::right(0));
            self.certify(vec![
                denied,
                known.clone(),
                Step::Term(sign.into()),
                Step::Product(1, 2),
                Step::Sum(vec![0, 3]),
            ])
        };
        attempt(-1).or_else(|_| attempt(1))
    }

    fn certify(&self, steps: Vec<Step>) -> Result<()> {
        self.apply(Rule::Arithmetic(Certificate(steps))).map(drop)
    }
}
