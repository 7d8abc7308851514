//! What the rule of a link says.
//!
//! The phase `s = rate*(time - middle)` runs from -1 to 1. The errors `u = gain*(x - centre(s))` stay between -1
//! and 1, and their coordinates `z = frame(s)*u` within `entry + drift*(s + 1)`.

use crate::ode::steps::along;
use crate::reach::system::System;
use crate::syntax::atoms::{numeral, sum};
use dlproof_algebra::taylor::Coefficient;
use dlproof_kernel::Relation::{Eq, Ge};
use dlproof_kernel::{
    Formula, Ode, Quantifier, Replacement, Substitution, Symbol, Term, TermKind, Var,
};
use std::collections::BTreeMap;

/// The degree of a link's centre in the phase.
pub(crate) const CENTRE_DEGREE: u32 = 6;
/// That of its frame.
pub(crate) const FRAME_DEGREE: u32 = 4;
/// The errors are shown to stay within this, while they are assumed to stay within 1.
pub(crate) const INSIDE: f64 = 255.0 / 256.0;

/// A number of a link. Only the centre's may depend on the start.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Slot {
    Rate,
    Middle,
    /// By coordinate and power of the phase.
    Centre(usize, u32),
    Gain(usize),
    /// By row, column and power of the phase.
    Frame(usize, usize, u32),
    Entry(usize),
    Drift(usize),
}

impl Slot {
    fn symbol(self) -> Symbol {
        let name = format!("?{self:?}").replace(", ", "_").replace(['(', ')'], "");
        Symbol::new(&name)
    }
}

/// `r - e >= 0` and `r + e >= 0`
pub(crate) fn within(e: &Term, r: impl Into<Term>) -> [Formula; 2] {
    let r = r.into();
    [Ge.of(&r - e, 0), Ge.of(&r + e, 0)]
}

fn for_all<'a>(variables: impl DoubleEndedIterator<Item = &'a Var>, body: Formula) -> Formula {
    variables.rfold(body, |body, var| Quantifier::Forall.of(var, &body))
}

pub(super) fn terms(variables: &[Var]) -> Vec<Term> {
    variables.iter().map(Term::from).collect()
}

/// The formulas of the rule, for some terms in its slots.
pub(crate) struct Statement<'a> {
    pub(super) system: &'a System,
    values: BTreeMap<Slot, Term>,
}

impl<'a> Statement<'a> {
    pub(crate) fn new(system: &'a System, value: impl Fn(Slot) -> Term) -> Self {
        let (mut slots, all) = (vec![Slot::Rate, Slot::Middle], 0..system.coordinates.len());
        for i in all.clone() {
            slots.extend([Slot::Gain(i), Slot::Entry(i), Slot::Drift(i)]);
            slots.extend((0..=CENTRE_DEGREE).map(|k| Slot::Centre(i, k)));
            slots.extend(
                all.clone().flat_map(|j| (0..=FRAME_DEGREE).map(move |k| Slot::Frame(i, j, k))),
            );
        }
        Self { system, values: slots.into_iter().map(|slot| (slot, value(slot))).collect() }
    }

    /// The statement about symbols.
    pub(crate) fn general(system: &'a System) -> Self {
        Self::new(system, |slot| Term::new(TermKind::Apply(slot.symbol(), vec![])))
    }

    /// What turns the `general` statement into this one.
    pub(crate) fn substitution(&self, general: &Self) -> Substitution {
        let body = |(symbol, body): (&Term, &Term)| match symbol.kind() {
            TermKind::Apply(name, _) => {
                Some(Replacement::Function(name.clone(), vec![], body.clone()))
            }
            _ => None,
        };
        Substitution(general.values.values().zip(self.values.values()).filter_map(body).collect())
    }

    fn all(&self) -> std::ops::Range<usize> {
        0..self.system.coordinates.len()
    }

    fn curve(&self, slot: impl Fn(u32) -> Slot, degree: u32, s: &Term) -> Term {
        let coefficient = |k| self.values[&slot(k)].clone();
        (0..degree).rfold(coefficient(degree), |rest, k| coefficient(k) + s * rest)
    }

    /// The rate at which a curve changes in time.
    fn slope(&self, slot: impl Fn(u32) -> Slot, degree: u32, s: &Term) -> Term {
        let coefficient = |k| &self.values[&slot(k)] * i64::from(k);
        &self.values[&Slot::Rate]
            * (1..degree).rfold(coefficient(degree), |rest, k| coefficient(k) + s * rest)
    }

    pub(crate) fn rises(&self) -> Formula {
        Ge.of(&self.values[&Slot::Rate], 0)
    }

    /// The phase, as a term in the time.
    pub(crate) fn phase(&self) -> Term {
        &self.values[&Slot::Rate]
            * (Term::from(&self.system.names.time) - &self.values[&Slot::Middle])
    }

    pub(crate) fn error(&self, j: usize, s: &Term) -> Term {
        let centre = self.curve(|k| Slot::Centre(j, k), CENTRE_DEGREE, s);
        &self.values[&Slot::Gain(j)] * (Term::from(&self.system.coordinates[j].var) - centre)
    }

    pub(super) fn errors(&self, s: &Term) -> Vec<Term> {
        self.all().map(|j| self.error(j, s)).collect()
    }

    pub(crate) fn gap(&self, j: usize, s: &Term) -> Term {
        &self.system.coordinates[j].term - self.slope(|k| Slot::Centre(j, k), CENTRE_DEGREE, s)
    }

    /// The bounds on one coordinate of the errors `u`.
    pub(crate) fn walls(&self, i: usize, s: &Term, u: &[Term]) -> [Formula; 2] {
        let z =
            sum(self.all().map(|j| self.curve(|k| Slot::Frame(i, j, k), FRAME_DEGREE, s) * &u[j]));
        within(&z, &self.values[&Slot::Entry(i)] + &self.values[&Slot::Drift(i)] * (s + 1))
    }

    pub(super) fn tube(&self, s: &Term, u: &[Term]) -> Formula {
        Formula::all(self.all().flat_map(|i| self.walls(i, s, u)))
    }

    pub(super) fn cube(u: &[Term], radius: f64) -> Formula {
        Formula::all(u.iter().flat_map(|u| within(u, numeral(&radius.exact()))))
    }

    /// The tube, and then the cube of this radius.
    pub(super) fn inside(&self, s: &Term, u: &[Term], radius: f64) -> Formula {
        let faces = u.iter().flat_map(|u| within(u, numeral(&radius.exact())));
        Formula::all(self.all().flat_map(|i| self.walls(i, s, u)).chain(faces))
    }

    /// No coordinate changes faster than the walls recede.
    fn is_slow(&self, s: &Term, u: &[Term], gaps: &[Term]) -> Formula {
        let rate = |i| {
            sum(self.all().map(|j| {
                let entry = |k| Slot::Frame(i, j, k);
                let pushed =
                    self.curve(entry, FRAME_DEGREE, s) * (&self.values[&Slot::Gain(j)] * &gaps[j]);
                self.slope(entry, FRAME_DEGREE, s) * &u[j] + pushed
            }))
        };
        let speed = |i| &self.values[&Slot::Drift(i)] * &self.values[&Slot::Rate];
        Formula::all(self.all().flat_map(|i| within(&rate(i), speed(i))))
    }

    /// What is shown of each state within the cube.
    pub(super) fn locally(&self, s: &Term, u: &[Term], gaps: &[Term]) -> Formula {
        let is_inside = self.tube(s, u).implies(&Self::cube(u, INSIDE));
        self.is_slow(s, u, gaps).and(&is_inside.and(&self.system.post))
    }

    fn named(names: &[Term], values: Vec<Term>) -> Formula {
        Formula::all(names.iter().zip(values).map(|(name, value)| Eq.of(name, value)))
    }

    pub(super) fn during(&self, ode: &Ode) -> Formula {
        let names = &self.system.names;
        let (s, u, gaps) = (&Term::from(&names.phase), &terms(&names.errors), &terms(&names.gaps));
        let given = Formula::all([
            ode.domain.clone(),
            Eq.of(s, self.phase()),
            Formula::all(within(s, 1)),
            Self::named(u, self.errors(s)),
            Self::cube(u, 1.0),
            Self::named(gaps, self.all().map(|j| self.gap(j, s)).collect()),
        ]);
        let state = ode.equations.iter().map(|it| &it.var);
        let bound = state.chain([&names.phase]).chain(&names.errors).chain(&names.gaps);
        for_all(bound, given.implies(&self.locally(s, u, gaps)))
    }

    pub(super) fn afterwards(&self, ode: &Ode) -> Formula {
        let (s, u) = (&Term::from(1), &terms(&self.system.names.errors));
        let given = Formula::all([
            ode.domain.clone(),
            Eq.of(self.phase(), s),
            Self::named(u, self.errors(s)),
            self.inside(s, u, 1.0),
        ]);
        let bound = ode.equations.iter().map(|it| &it.var).chain(&self.system.names.errors);
        for_all(bound, given.implies(&along(ode, &self.system.post)))
    }

    pub(super) fn enters(&self) -> Formula {
        let (s, names) = (&Term::from(-1), &self.system.names.entering);
        let v = &terms(names);
        let is_inside = self.inside(s, v, INSIDE);
        for_all(names.iter(), Self::named(v, self.errors(s)).implies(&is_inside))
    }

    /// `rises -> phase = -1 -> enters -> during -> afterwards -> [F&Q]P`
    pub(super) fn rule(&self, ode: &Ode) -> Formula {
        let premises = [
            self.rises(),
            Eq.of(self.phase(), -1),
            self.enters(),
            self.during(ode),
            self.afterwards(ode),
        ];
        premises.iter().rfold(along(ode, &self.system.post), |rest, premise| premise.implies(&rest))
    }
}
