//! Sets of variables.
//!
//! Every node caches its sets, so they share structure: a search tree that branches on the bits of
//! the variable's hash. Otherwise a long program would take quadratic memory.

use super::Var;
use std::sync::Arc;

/// A set of variables that is finite, or lacks only finitely many.
#[derive(Clone, Debug, Default)]
pub struct Variables {
    /// The members that occur by name.
    tree: Tree,
    len: usize,
    /// If there is this finite set, each variable outside it is a member too.
    all_but: Option<Arc<Variables>>,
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
    pub(crate) fn all_but(finite: Self) -> Self {
        Self { all_but: Some(Arc::new(finite)), ..Self::default() }
    }

    /// Whether the set has all variables but finitely many, as for a symbol that stands for any program.
    pub fn is_all(&self) -> bool {
        self.all_but.is_some()
    }

    /// Whether the set has no member.
    pub fn is_empty(&self) -> bool {
        !self.is_all() && self.len == 0
    }

    /// Whether `var` is a member.
    pub fn contains(&self, var: &Var) -> bool {
        self.lists(var) || self.all_but.as_ref().is_some_and(|lacking| !lacking.lists(var))
    }

    /// Whether the sets have a member in common.
    pub fn meets(&self, other: &Self) -> bool {
        let is_smaller = (self.is_all(), self.len) <= (other.is_all(), other.len);
        let (small, large) = if is_smaller { (self, other) } else { (other, self) };
        small.is_all() || any(&small.tree, &mut |var| large.contains(var))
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
        let all_but = match (&self.all_but, &other.all_but) {
            (Some(a), Some(b)) => Some(Arc::new(a.common(b))),
            (a, b) => a.as_ref().or(b.as_ref()).cloned(),
        };
        let mut union = Self { tree: large.tree.clone(), len: large.len, all_but };
        union.add(&small.tree, &large.tree);
        union
    }

    /// The members of both of two finite sets.
    pub(crate) fn common(&self, other: &Self) -> Self {
        let (small, large) = if self.len <= other.len { (self, other) } else { (other, self) };
        small.without(&small.without(large))
    }

    /// Leaves out the members of `other`, which is finite.
    pub(crate) fn without(&self, other: &Self) -> Self {
        let all_but = self.all_but.as_ref().map(|lacking| Arc::new(lacking.union(other)));
        let mut rest = Self { tree: self.tree.clone(), len: self.len, all_but };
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
