//! Subformulas as propositional variables.

use std::cell::OnceCell;
use std::ops::Not;

use dlproof_algebra::{Constraint, Form, Polynomial, Signs, Var};
use dlproof_kernel::Formula;

use crate::arith::claim::Claim;
use crate::arith::derivation::Fact;

/// The claim that a node is true, or that it is false.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(in crate::arith) struct Literal(pub usize);

impl Literal {
    pub fn new(node: usize, truth: bool) -> Literal {
        Literal(2 * node + usize::from(!truth))
    }

    pub fn node(self) -> usize {
        self.0 / 2
    }

    pub fn truth(self) -> bool {
        self.0.is_multiple_of(2)
    }

    /// This literal if `truth`, and otherwise its opposite.
    pub fn is(self, truth: bool) -> Literal {
        if truth { self } else { !self }
    }
}

impl Not for Literal {
    type Output = Literal;
    fn not(self) -> Literal {
        Literal(self.0 ^ 1)
    }
}

pub(in crate::arith) enum Kind {
    Truth,
    /// Left minus right, with its form in the linear relaxation unless it is constant.
    Comparison(Constraint, Option<Form>),
    Not(Literal),
    /// The node has this truth value just if both literals hold.
    Both(bool, [Literal; 2]),
    Iff([Literal; 2]),
    Quantified {
        universal: bool,
    },
    /// A predicate of these arguments.
    Predicate(Vec<Polynomial>),
    /// A modality, or a comparison too large to multiply out.
    Opaque,
}

pub(in crate::arith) struct Node {
    pub formula: Formula,
    pub kind: Kind,
    /// Literals that follow from this node's being false, and from its being true, and that a case
    /// must account for: the instances of a quantifier.
    pub consequences: [Vec<Literal>; 2],
    /// A comparison's polynomial as written, if fixed variables make it another.
    pub(super) written: Option<Polynomial>,
    /// What a comparison's being false, and its being true, say.
    pub(super) facts: [OnceCell<Option<Fact>>; 2],
}

/// What is known of an unknown that applies a function.
#[derive(Default)]
pub(in crate::arith) struct Application {
    pub arguments: Vec<Polynomial>,
    pub definition: Option<Literal>,
    /// The condition under which the definition determines the value, unless it always does.
    pub guard: Option<Literal>,
    /// Whether the guard excludes only what models normally exclude, so that cases should decide it.
    pub expected: bool,
    /// For `abs`, `min` and `max`, the bounds and the side of them on which the value lies.
    pub envelope: Option<(Literal, Signs)>,
}

/// A variable that a premise fixes.
pub(super) struct Fixed {
    pub var: Var,
    /// A constant, or a multiple of a variable that is not fixed earlier.
    pub value: Polynomial,
    pub premise: Claim,
    /// The premise with the earlier variables put in.
    pub equation: OnceCell<Option<Fact>>,
}
