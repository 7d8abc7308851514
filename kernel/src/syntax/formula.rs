//! Formulas.

use super::node::{Facts, Node};
use super::{Expr, Program, Symbol, Term, Var, Variables};
use crate::limits::MAX_SIZE;
use std::sync::Arc;

/// An expression that is true or false in each state.
#[derive(Clone)]
pub struct Formula(pub(super) Arc<Node<FormulaKind>>);

/// The outermost operator of a [`Formula`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FormulaKind {
    /// `true` or `false`
    Truth(bool),
    /// `a <= b` and so on.
    Compare(Relation, Term, Term),
    /// `p(a, b)`: any predicate of its arguments alone.
    Predicate(Symbol, Vec<Term>),
    /// `P`: any property of the whole state, within its [`Footprint`](crate::Footprint).
    Property(Symbol),
    /// `!P`
    Not(Formula),
    /// `P & Q` and so on.
    Binary(Connective, Formula, Formula),
    /// `\forall x P` or `\exists x P`
    Quantified(Quantifier, Var, Formula),
    /// `[a]P` or `<a>P`
    Modal(Modality, Program, Formula),
}

/// A comparison of real numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Relation {
    /// `=`
    Eq,
    /// `!=`
    Ne,
    /// `<`
    Lt,
    /// `<=`
    Le,
    /// `>`
    Gt,
    /// `>=`
    Ge,
}

/// A connective of two formulas.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Connective {
    /// `&`
    And,
    /// `|`
    Or,
    /// `->`
    Implies,
    /// `<->`
    Iff,
}

/// A quantifier over the reals.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Quantifier {
    /// `\forall`
    Forall,
    /// `\exists`
    Exists,
}

/// A quantifier over the runs of a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Modality {
    /// After every run, or if Demon plays well.
    Box,
    /// After some run, or if Angel plays well.
    Diamond,
}

impl FormulaKind {
    pub(super) fn children(&self) -> Vec<Expr> {
        match self {
            Self::Truth(_) | Self::Property(_) => vec![],
            Self::Compare(_, a, b) => vec![a.into(), b.into()],
            Self::Predicate(_, arguments) => arguments.iter().map(Expr::from).collect(),
            Self::Not(p) | Self::Quantified(_, _, p) => vec![p.into()],
            Self::Binary(_, p, q) => vec![p.into(), q.into()],
            Self::Modal(_, program, p) => vec![program.into(), p.into()],
        }
    }
}

impl Formula {
    /// The formula with this outermost operator.
    pub fn new(kind: FormulaKind) -> Self {
        let mut facts = Facts::gather(&kind, &kind.children());
        match &kind {
            FormulaKind::Property(symbol) => facts.stand_for_any(symbol.footprint()),
            FormulaKind::Quantified(_, var, _) => {
                let bound = Variables::from_iter([var]);
                facts.free = facts.free.without(&bound);
                facts.named = facts.named.union(&bound);
            }
            FormulaKind::Modal(_, program, post) => facts.free = program.free_before(post.free()),
            _ => {}
        }
        Self(Arc::new(Node { kind, facts }))
    }

    /// `true` or `false`
    pub fn truth(value: bool) -> Self {
        Self::new(FormulaKind::Truth(value))
    }

    /// The symbol that stands for any property of the state.
    pub fn property(symbol: Symbol) -> Self {
        Self::new(FormulaKind::Property(symbol))
    }

    /// The variables that some symbol for a program or a property may use, free or bound.
    pub(crate) fn unseen(&self) -> &Variables {
        &self.0.facts.unseen
    }

    /// `!self`
    pub fn not(&self) -> Self {
        Self::new(FormulaKind::Not(self.clone()))
    }

    /// `self & other`
    pub fn and(&self, other: &Self) -> Self {
        Connective::And.of(self, other)
    }

    /// `self | other`
    pub fn or(&self, other: &Self) -> Self {
        Connective::Or.of(self, other)
    }

    /// `self -> other`
    pub fn implies(&self, other: &Self) -> Self {
        Connective::Implies.of(self, other)
    }

    /// `self <-> other`
    pub fn iff(&self, other: &Self) -> Self {
        Connective::Iff.of(self, other)
    }

    /// The conjunction, grouped to the right; `true` if there are no parts.
    pub fn all(parts: impl IntoIterator<Item = Self>) -> Self {
        let parts = Vec::from_iter(parts).into_iter().rev();
        parts.reduce(|rest, part| part.and(&rest)).unwrap_or_else(|| Self::truth(true))
    }

    /// The formulas that `connective` joins at the top, however grouped, from left to right. A
    /// formula of more than [`MAX_SIZE`] nodes is left whole.
    pub fn operands(&self, connective: Connective) -> Vec<Self> {
        if self.size() > MAX_SIZE {
            return vec![self.clone()];
        }
        let (mut operands, mut pending) = (Vec::new(), vec![self]);
        while let Some(formula) = pending.pop() {
            match formula.kind() {
                FormulaKind::Binary(joint, p, q) if *joint == connective => pending.extend([q, p]),
                _ => operands.push(formula.clone()),
            }
        }
        operands
    }
}

impl Relation {
    /// The comparison of `a` with `b`.
    pub fn of(self, a: impl Into<Term>, b: impl Into<Term>) -> Formula {
        Formula::new(FormulaKind::Compare(self, a.into(), b.into()))
    }
}

impl Connective {
    /// `p` and `q`, joined.
    pub fn of(self, p: &Formula, q: &Formula) -> Formula {
        Formula::new(FormulaKind::Binary(self, p.clone(), q.clone()))
    }
}

impl Quantifier {
    /// `body`, with `var` quantified.
    pub fn of(self, var: &Var, body: &Formula) -> Formula {
        Formula::new(FormulaKind::Quantified(self, var.clone(), body.clone()))
    }
}

impl Modality {
    /// `[program]post` or `<program>post`
    pub fn of(self, program: &Program, post: &Formula) -> Formula {
        Formula::new(FormulaKind::Modal(self, program.clone(), post.clone()))
    }
}
