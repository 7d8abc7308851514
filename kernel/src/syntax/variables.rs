//! Sets of variables.
//!
//! Every node caches its sets, so they share structure: a search tree that branches on the bits of
//! the variable's hash. Otherwise a long program would take quadratic memory.

use super::Var;
use std::sync::Arc;

/// A finite set of variables, or all of them. Removing from all variables leaves all, which errs
/// on the safe side wherever the kernel asks what an expression may read or write.
#[derive(Clone, Debug, Default)]
pub struct Variables {
    tree: Tree,
    len: usize,
    all: bool,
}

type Tree = Option<Arc<Branch>>;

#[derive(Clone, Debug)]
struct Branch {
    var: Var,
    present: bool,
    even: Tree,
    odd: Tree,
}

fn mark(tree: &mut Tree, var: &Var, bits: u64, present: bool) {
    let leaf = || Arc::new(Branch { var: var.clone(), present, even: None, odd: None });
    let branch = Arc::make_mut(tree.get_or_insert_with(leaf));
    if branch.var == *var {
        branch.present = present;
    } else {
        let next = if bits & 1 == 0 { &mut branch.even } else { &mut branch.odd };
        mark(next, var, bits >> 1, present);
    }
}

fn any(tree: &Tree, test: &mut impl FnMut(&Var) -> bool) -> bool {
    tree.as_ref()
        .is_some_and(|b| (b.present && test(&b.var)) || any(&b.even, test) || any(&b.odd, test))
}

impl Variables {
    pub(crate) fn all() -> Self {
        Self { all: true, ..Self::default() }
    }

    /// Whether this is the set of all variables, as for a symbol that stands for any program.
    pub fn is_all(&self) -> bool {
        self.all
    }

    /// Whether the set has no member.
    pub fn is_empty(&self) -> bool {
        !self.all && self.len == 0
    }

    /// Whether `var` is a member.
    pub fn contains(&self, var: &Var) -> bool {
        self.all || self.lists(var)
    }

    /// Whether the sets have a member in common.
    pub fn meets(&self, other: &Self) -> bool {
        let (small, large) = if self.len <= other.len { (self, other) } else { (other, self) };
        (self.all && !other.is_empty())
            || (other.all && !self.is_empty())
            || any(&small.tree, &mut |var| large.lists(var))
    }

    /// The members that occur by name, in alphabetical order.
    pub fn to_vec(&self) -> Vec<Var> {
        let mut members = Vec::new();
        self.for_each(|var| members.push(var.clone()));
        members.sort();
        members
    }

    /// The members of either set.
    pub fn union(&self, other: &Self) -> Self {
        let (small, large) = if self.len <= other.len { (self, other) } else { (other, self) };
        let mut union = Self { all: self.all || other.all, ..large.clone() };
        union.add(&small.tree, &large.tree);
        union
    }

    /// Leaves out the members that `other` names.
    pub(crate) fn without(&self, other: &Self) -> Self {
        let mut rest = self.clone();
        let smaller = if self.len <= other.len { self } else { other };
        smaller.for_each(|var| {
            if other.lists(var) {
                rest.set(var, false);
            }
        });
        rest
    }

    /// Adds the members of `tree`, but for the branches that it shares with `known`, a part of this set.
    fn add(&mut self, tree: &Tree, known: &Tree) {
        let Some(branch) = tree else { return };
        let (even, odd) = match known {
            Some(known) if Arc::ptr_eq(known, branch) => return,
            Some(known) => (&known.even, &known.odd),
            None => (&None, &None),
        };
        if branch.present {
            self.set(&branch.var, true);
        }
        self.add(&branch.even, even);
        self.add(&branch.odd, odd);
    }

    fn for_each(&self, mut visit: impl FnMut(&Var)) {
        any(&self.tree, &mut |var| {
            visit(var);
            false
        });
    }

    fn lists(&self, var: &Var) -> bool {
        let (mut tree, mut bits) = (&self.tree, var.0.hash);
        while let Some(branch) = tree {
            if branch.var == *var {
                return branch.present;
            }
            tree = if bits & 1 == 0 { &branch.even } else { &branch.odd };
            bits >>= 1;
        }
        false
    }

    fn set(&mut self, var: &Var, present: bool) {
        if self.lists(var) != present {
            mark(&mut self.tree, var, var.0.hash, present);
            self.len = if present { self.len + 1 } else { self.len - 1 };
        }
    }
}

impl<'a> FromIterator<&'a Var> for Variables {
    fn from_iter<I: IntoIterator<Item = &'a Var>>(members: I) -> Self {
        let mut set = Self::default();
        members.into_iter().for_each(|var| set.set(var, true));
        set
    }
}
