//! An expression of any sort, for walks that treat all alike.

use super::node::Facts;
use super::{Formula, Program, Rewriter, Term, Variables};
use crate::error::Result;

/// A term, a formula or a program.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Expr {
    /// It has a real value in each state.
    Term(Term),
    /// It is true or false in each state.
    Formula(Formula),
    /// It relates states to states.
    Program(Program),
}

impl Expr {
    /// The operands from left to right. An ODE has its right-hand sides and then its domain.
    pub fn children(&self) -> Vec<Expr> {
        match self {
            Self::Term(term) => term.kind().children(),
            Self::Formula(formula) => formula.kind().children(),
            Self::Program(program) => program.kind().children(),
        }
    }

    /// The variables whose values may matter.
    pub fn free(&self) -> &Variables {
        &self.facts().free
    }

    /// The number of nodes, shared ones counted each time.
    pub fn size(&self) -> usize {
        self.facts().size
    }

    /// The number of nodes on the longest path to a leaf.
    pub fn depth(&self) -> usize {
        self.facts().depth
    }

    pub(super) fn map(&self, rewriter: &mut impl Rewriter) -> Result<Self> {
        Ok(match self {
            Self::Term(term) => Self::Term(term.map(rewriter)?),
            Self::Formula(formula) => Self::Formula(formula.map(rewriter)?),
            Self::Program(program) => Self::Program(program.map(rewriter)?),
        })
    }

    pub(super) fn facts(&self) -> &Facts {
        match self {
            Self::Term(term) => &term.0.facts,
            Self::Formula(formula) => &formula.0.facts,
            Self::Program(program) => &program.0.facts,
        }
    }
}
