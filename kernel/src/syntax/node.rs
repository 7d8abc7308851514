//! What all three sorts of expression share: a node with cached facts, which is compared and freed
//! without deep recursion.

use super::name::digest;
use super::{
    Expr, Footprint, Formula, FormulaKind, Program, ProgramKind, Rewriter, Term, TermKind,
    Variables,
};
use crate::error::Result;
use crate::limits::{MAX_SIZE, SHALLOW};
use std::collections::HashSet;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

#[derive(Default)]
pub(super) struct Facts {
    pub(super) hash: u64,
    pub(super) depth: usize,
    pub(super) size: usize,
    /// The variables whose values may matter.
    pub(super) free: Variables,
    /// The variables that occur by name, free or bound.
    pub(super) named: Variables,
    /// The variables that some symbol for a program or a property may use, free or bound.
    pub(super) unseen: Variables,
    /// The variables that some run of a program may change.
    pub(super) written: Variables,
    /// The variables that every run of a program sets.
    pub(super) overwritten: Variables,
    pub(super) is_game: bool,
}

impl Facts {
    /// The facts of a node that binds nothing.
    pub(super) fn gather(kind: &impl Hash, children: &[Expr]) -> Self {
        let mut facts = Self { hash: digest(kind), depth: 1, size: 1, ..Self::default() };
        for child in children.iter().map(Expr::facts) {
            facts.depth = facts.depth.max(child.depth + 1);
            facts.size = facts.size.saturating_add(child.size);
            facts.free = facts.free.union(&child.free);
            facts.named = facts.named.union(&child.named);
            facts.unseen = facts.unseen.union(&child.unseen);
        }
        facts
    }

    /// Makes these the facts of a symbol for a program or a property.
    pub(super) fn stand_for_any(&mut self, footprint: &Footprint) {
        self.free = Variables::all_but(footprint.unread());
        self.unseen = self.free.clone();
        self.named = footprint.unchanged();
        // So that the limits also bound the work on footprints.
        self.size += footprint.keeps.len() + footprint.without.len();
    }

    fn is_small(&self) -> bool {
        self.depth <= SHALLOW && self.size <= MAX_SIZE
    }
}

pub(super) struct Node<K> {
    pub(super) kind: K,
    pub(super) facts: Facts,
}

macro_rules! node {
    ($sort:ident, $kind:ident, $leaf:expr) => {
        impl $sort {
            /// The outermost operator and its operands.
            pub fn kind(&self) -> &$kind {
                &self.0.kind
            }

            /// The variables whose values may matter.
            pub fn free(&self) -> &Variables {
                &self.0.facts.free
            }

            /// The variables that occur by name, free or bound.
            pub fn named(&self) -> &Variables {
                &self.0.facts.named
            }

            /// The number of nodes, shared ones counted each time.
            pub fn size(&self) -> usize {
                self.0.facts.size
            }

            /// Cuts the children off a node that nothing else holds, and hands them over.
            fn take_children(&mut self) -> Vec<Expr> {
                let node = Arc::get_mut(&mut self.0);
                node.map(|node| std::mem::replace(&mut node.kind, $leaf).children())
                    .unwrap_or_default()
            }
        }

        impl PartialEq for $sort {
            fn eq(&self, other: &Self) -> bool {
                let (facts, others) = (&self.0.facts, &other.0.facts);
                if Arc::ptr_eq(&self.0, &other.0) || facts.hash != others.hash {
                    return facts.hash == others.hash;
                }
                // `equal` comes back here with a node whose children are leaves, however many.
                if facts.is_small() || facts.depth <= 2 {
                    self.kind() == other.kind()
                } else {
                    equal(self.into(), other.into())
                }
            }
        }

        impl Eq for $sort {}

        impl Hash for $sort {
            fn hash<H: Hasher>(&self, state: &mut H) {
                state.write_u64(self.0.facts.hash);
            }
        }

        impl std::fmt::Debug for $sort {
            fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
                if self.0.facts.is_small() { self.kind().fmt(f) } else { f.write_str("..") }
            }
        }

        impl Drop for $sort {
            fn drop(&mut self) {
                if self.0.facts.depth > SHALLOW {
                    free(self.take_children());
                }
            }
        }

        impl From<&$sort> for Expr {
            fn from(expr: &$sort) -> Self {
                Self::$sort(expr.clone())
            }
        }
    };
}

node!(Term, TermKind, TermKind::Number(0.into()));
node!(Formula, FormulaKind, FormulaKind::Truth(true));
node!(Program, ProgramKind, ProgramKind::Any(super::Var::new("")));

fn free(mut pending: Vec<Expr>) {
    while let Some(mut expr) = pending.pop() {
        pending.extend(match &mut expr {
            Expr::Term(term) => term.take_children(),
            Expr::Formula(formula) => formula.take_children(),
            Expr::Program(program) => program.take_children(),
        });
    }
}

/// Compares node by node with a list in place of the stack, each pair of shared nodes once.
fn equal(left: Expr, right: Expr) -> bool {
    let mut seen = HashSet::new();
    let mut pending = vec![(left, right)];
    while let Some((left, right)) = pending.pop() {
        let addresses = (std::ptr::from_ref(left.facts()), std::ptr::from_ref(right.facts()));
        if addresses.0 != addresses.1 && seen.insert(addresses) {
            if !left.has_operator_of(&right) {
                return false;
            }
            pending.extend(left.children().into_iter().zip(right.children()));
        }
    }
    true
}

impl Expr {
    /// Whether the two differ at most in their [`children`](Self::children).
    pub fn has_operator_of(&self, other: &Self) -> bool {
        self.map(&mut Blank) == other.map(&mut Blank)
    }
}

/// Leaves nothing of a node but its operator.
struct Blank;

impl Rewriter for Blank {
    fn term(&mut self, _: &Term) -> Result<Term> {
        Ok(0.into())
    }

    fn formula(&mut self, _: &Formula) -> Result<Formula> {
        Ok(Formula::truth(true))
    }

    fn program(&mut self, _: &Program) -> Result<Program> {
        Ok(Program::test(&Formula::truth(true)))
    }
}
