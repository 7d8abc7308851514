//! What may be wrong with a statement, and where.

use crate::Hints;
use dlproof_kernel::{Formula, Position, Sequent, Var};

/// A part of a statement.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Site {
    /// The formula that it is in.
    pub position: Position,
    /// The way from there, by indices into [`Expr::children`](dlproof_kernel::Expr::children).
    pub path: Vec<usize>,
}

impl Site {
    /// The operand of this index.
    pub fn child(&self, index: usize) -> Site {
        Site { position: self.position, path: [self.path.as_slice(), &[index]].concat() }
    }
}

/// What has no run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Whole {
    /// One way of a choice.
    Branch,
    /// The body of a loop.
    LoopBody,
    /// The program of a modality.
    Program,
}

/// A bad reason for a theorem to hold.
#[derive(Clone, Debug)]
pub enum Flaw {
    /// These hypotheses cannot all hold, although any fewer may.
    Contradictory(Vec<Site>),
    /// No run gets past the site, so this has none.
    NeverRuns(Whole),
    /// The ODE leaves its domain at once.
    NoTime,
    /// The loop around the ODE never resets the clock.
    ClockNotReset {
        /// A variable whose rate is 1.
        clock: Var,
        /// The conjunct of the domain that bounds it.
        bound: Site,
    },
}

pub(super) struct Suspicion {
    pub(super) flaw: Flaw,
    pub(super) site: Site,
    /// What would confirm it.
    pub(super) fact: Sequent,
    /// The hints with which to try that, in turn.
    pub(super) plans: Vec<Hints>,
}

/// A formula with its place.
#[derive(Clone)]
pub(super) struct Placed {
    pub(super) formula: Formula,
    pub(super) site: Site,
}

impl Placed {
    /// The conjuncts of the formula at `site`.
    pub(super) fn conjuncts(formula: &Formula, site: Site) -> Vec<Placed> {
        use crate::syntax::Shape;
        let (mut found, mut pending) = (Vec::new(), vec![(formula, site)]);
        while let Some((formula, site)) = pending.pop() {
            match formula.joined(dlproof_kernel::Connective::And) {
                Some((p, q)) => pending.extend([(q, site.child(1)), (p, site.child(0))]),
                None => found.push(Placed { formula: formula.clone(), site }),
            }
        }
        found
    }
}
