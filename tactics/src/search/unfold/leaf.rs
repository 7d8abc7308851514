//! A goal that unfolding leaves, and the way to it.

use crate::Goal;
use crate::syntax::nodes;
use crate::syntax::pattern::have_one_shape;
use dlproof_kernel::{Expr, Program, ProgramKind, Sequent};

pub(crate) struct Leaf {
    pub(crate) goal: Goal,
    /// The branch taken at each choice on the way.
    pub(super) branches: Vec<Branch>,
}

#[derive(Clone)]
pub(crate) struct Branch {
    pub(super) choice: Program,
    /// From zero.
    pub(crate) index: usize,
}

impl Leaf {
    /// The branches as `origin` has them, before any assignment was substituted into them, where that is clear.
    pub(crate) fn branches_in(&self, origin: &Sequent) -> Vec<Branch> {
        let as_written = |branch: &Branch| {
            let alike = origin.formulas().flat_map(nodes).filter_map(|node| match node {
                Expr::Program(part) if have_one_shape(&part, &branch.choice) => Some(part),
                _ => None,
            });
            match Vec::from_iter(alike.take(2)).as_slice() {
                [only] => Branch { choice: only.clone(), ..*branch },
                _ => branch.clone(),
            }
        };
        self.branches.iter().map(as_written).collect()
    }
}

impl Branch {
    pub(crate) fn program(&self) -> Program {
        let (mut pending, mut before) = (vec![&self.choice], 0);
        while let Some(part) = pending.pop() {
            match part.kind() {
                ProgramKind::Choice(a, b) => pending.extend([b, a]),
                _ if before == self.index => return part.clone(),
                _ => before += 1,
            }
        }
        self.choice.clone()
    }
}
