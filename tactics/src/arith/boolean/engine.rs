//! The state of the search, and propagation: through nogoods, between bounds on the same sum, and
//! by the simplex method.

use dlproof_algebra::{Budget, Farkas, Relaxation, Signs, Stop};
use dlproof_kernel::{Axiom, Formula, Term};
use rustc_hash::FxHashMap;
use std::rc::Rc;

use super::envelope::Envelope;
use super::graph::{Application, Fixed, Kind, Literal, Node};
use crate::arith::derivation::Refutation;
use crate::arith::unknowns::Unknowns;
use crate::proof::TheoryLaw;

/// Why a nogood's literals cannot all hold.
pub(in crate::arith) enum Origin {
    /// The rules of this node's connective show it.
    Connective(usize),
    /// It denies an axiom.
    Axiom(Box<Axiom>),
    /// It denies a law of `exp`, `ln`, `sin` or `cos`.
    Law(Rc<dyn TheoryLaw>),
    /// It has the definition of a term, and denies its bounds.
    Envelope(Box<Envelope>),
    /// It has this quantifier, and denies its instance.
    Instance(Literal, Term),
    /// Tags and givens are the numbers of literals.
    Farkas(Farkas),
    Arithmetic(Refutation),
    /// Each of these nogoods in turn forces its literal, and then all of `conflict` holds.
    Resolution {
        steps: Vec<(Literal, usize)>,
        conflict: usize,
    },
    /// No reason: it only steers the search for a counterexample.
    Unproved,
}

pub(super) struct Nogood {
    /// The first two are watched.
    pub literals: Vec<Literal>,
    pub origin: Origin,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Assignment {
    pub truth: Option<bool>,
    pub level: usize,
    pub place: usize,
    /// The nogood that forced it, unless it was decided or is a premise.
    pub reason: Option<usize>,
    pub activity: f64,
}

/// Where a level starts.
pub(super) struct Level {
    trail: usize,
    relaxation: usize,
}

#[derive(Default)]
pub(in crate::arith) struct Engine {
    pub unknowns: Unknowns,
    /// By unknown.
    pub applications: Vec<Application>,
    pub nodes: Vec<Node>,
    pub(super) fixed: Vec<Fixed>,
    pub(super) numbers: FxHashMap<Formula, usize>,
    /// The literals that every case must account for.
    pub roots: Vec<Literal>,
    pub(super) relaxation: Relaxation,
    /// By unknown of the relaxation, the comparisons that bound it.
    pub(super) siblings: Vec<Vec<usize>>,
    pub(super) nogoods: Vec<Nogood>,
    /// Nogoods and premises that wait for the search to return to level 0.
    fresh: Vec<usize>,
    premises: Vec<Literal>,
    /// By literal, the nogoods to visit when it comes to hold.
    watches: Vec<Vec<usize>>,
    pub(super) assignments: Vec<Assignment>,
    pub(super) trail: Vec<Literal>,
    propagated: usize,
    pub(super) levels: Vec<Level>,
    pub(super) conflicts: usize,
    /// The nogood that holds at level 0, once there is one.
    pub(super) contradiction: Option<usize>,
}

impl Engine {
    pub(super) fn add_node(&mut self, node: Node) {
        self.nodes.push(node);
        self.assignments.push(Assignment::default());
        self.watches.extend([Vec::new(), Vec::new()]);
    }

    /// Takes a literal for granted. A proof has it in its sequent.
    pub fn add_premise(&mut self, literal: Literal) {
        self.premises.push(literal);
    }

    /// Adds a nogood, and starts the search afresh.
    pub fn add_nogood(&mut self, mut literals: Vec<Literal>, origin: Origin) {
        literals.dedup();
        let index = self.store(literals, origin);
        self.fresh.push(index);
    }

    pub(super) fn store(&mut self, literals: Vec<Literal>, origin: Origin) -> usize {
        self.nogoods.push(Nogood { literals, origin });
        self.nogoods.len() - 1
    }

    pub(super) fn watch(&mut self, index: usize) {
        if let [first, second, ..] = self.nogoods[index].literals[..] {
            self.watches[first.0].push(index);
            self.watches[second.0].push(index);
        }
    }

    pub fn holds(&self, literal: Literal) -> bool {
        self.assignments[literal.node()].truth == Some(literal.truth())
    }

    pub(super) fn assign(&mut self, literal: Literal, reason: Option<usize>) {
        let (level, place, old) =
            (self.levels.len(), self.trail.len(), self.assignments[literal.node()]);
        self.assignments[literal.node()] =
            Assignment { truth: Some(literal.truth()), level, place, reason, ..old };
        self.trail.push(literal);
    }

    pub(super) fn decide(&mut self, literal: Literal) {
        self.levels.push(Level { trail: self.trail.len(), relaxation: self.relaxation.mark() });
        self.assign(literal, None);
    }

    pub(super) fn backtrack(&mut self, level: usize) {
        let Some(start) = self.levels.drain(level.min(self.levels.len())..).next() else { return };
        for literal in self.trail.drain(start.trail..) {
            self.assignments[literal.node()].truth = None;
        }
        self.relaxation.undo(start.relaxation);
        self.propagated = start.trail;
    }

    /// Takes in what was added since the last search, and gives a nogood that already holds.
    pub(super) fn absorb(&mut self) -> Option<usize> {
        if self.fresh.is_empty() && self.premises.is_empty() {
            return None;
        }
        self.backtrack(0);
        for premise in std::mem::take(&mut self.premises) {
            if self.holds(!premise) {
                return Some(
                    self.store(vec![premise, !premise], Origin::Connective(premise.node())),
                );
            } else if !self.holds(premise) {
                self.assign(premise, None);
            }
        }
        for index in std::mem::take(&mut self.fresh) {
            let mut literals = std::mem::take(&mut self.nogoods[index].literals);
            literals.sort_by_key(|&literal| self.holds(literal));
            let open = literals.iter().take_while(|&&literal| !self.holds(literal)).count();
            if open == 1 && !self.holds(!literals[0]) {
                self.assign(!literals[0], Some(index));
            }
            self.nogoods[index].literals = literals;
            self.watch(index);
            if open == 0 {
                return Some(index);
            }
        }
        None
    }

    /// Draws the consequences of the trail, and gives a nogood that holds if there is one.
    pub(super) fn propagate(&mut self, budget: &Budget) -> Result<Option<usize>, Stop> {
        while let Some(&literal) = self.trail.get(self.propagated) {
            budget.spend(3 + self.watches[literal.0].len() as u64)?;
            self.propagated += 1;
            if let Some(conflict) =
                self.visit_watches(literal).or_else(|| self.assert_bound(literal))
            {
                return Ok(Some(conflict));
            }
        }
        Ok(self.relaxation.check(budget)?.map(|conflict| self.store_farkas(conflict)))
    }

    fn visit_watches(&mut self, literal: Literal) -> Option<usize> {
        let (mut watching, mut conflict) = (std::mem::take(&mut self.watches[literal.0]), None);
        watching.retain(|&index| {
            let literals = &self.nogoods[index].literals;
            let own = usize::from(literals[0] != literal);
            let other = literals[1 - own];
            if conflict.is_some() || self.holds(!other) {
                return true;
            }
            if let Some(place) = (2..literals.len()).find(|&place| !self.holds(literals[place])) {
                self.watches[literals[place].0].push(index);
                self.nogoods[index].literals.swap(own, place);
                return false;
            }
            if self.holds(other) {
                conflict = Some(index);
            } else {
                self.assign(!other, Some(index));
            }
            true
        });
        self.watches[literal.0] = watching;
        conflict
    }

    fn assert_bound(&mut self, literal: Literal) -> Option<usize> {
        let Kind::Comparison(constraint, Some(form)) = &self.nodes[literal.node()].kind else {
            return None;
        };
        let signs_at =
            |signs: Signs, literal: Literal| if literal.truth() { signs } else { !signs };
        let signs = signs_at(constraint.signs, literal);
        if let Err(conflict) = self.relaxation.assert(form, signs, literal.0) {
            return Some(self.store_farkas(conflict));
        }
        let mut excluded = Vec::new();
        for &node in self.siblings[form.unknown].iter().filter(|&&node| node != literal.node()) {
            let Kind::Comparison(other, Some(theirs)) = &self.nodes[node].kind else { continue };
            let implied = (signs * form.scale.sign().into()
                + form.offset.cmp(&theirs.offset).into())
                * theirs.scale.sign().into();
            for sibling in [Literal::new(node, true), Literal::new(node, false)] {
                if !self.holds(!sibling) && implied & signs_at(other.signs, sibling) == Signs::NONE
                {
                    excluded.push((
                        sibling,
                        vec![(literal.0, form.scale.recip()), (sibling.0, -theirs.scale.recip())],
                    ));
                }
            }
        }
        for (sibling, conflict) in excluded {
            let index = self.store_farkas(conflict);
            if self.holds(sibling) {
                return Some(index);
            }
            self.watch(index);
            self.assign(!sibling, Some(index));
        }
        None
    }

    fn store_farkas(&mut self, conflict: Farkas) -> usize {
        self.store(
            conflict.iter().map(|entry| Literal(entry.0)).collect(),
            Origin::Farkas(conflict),
        )
    }
}
