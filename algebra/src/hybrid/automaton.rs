//! A loop as a graph. Its places are the modes between rounds and the flows that have no polynomial solution.

use std::collections::BTreeSet;

use crate::{Constraint, Polynomial, Rational, Var, VectorField};

/// The place that every run leaves first.
pub(super) const START: usize = 0;

#[derive(Clone, PartialEq)]
pub(super) enum Kind {
    Start,
    /// Between rounds, with the unsafe cases of this mode.
    Head(Vec<Vec<Constraint>>),
    /// In the flow of the action with this number.
    Flow(usize, VectorField),
}

#[derive(Clone, PartialEq)]
pub(super) struct Place {
    pub kind: Kind,
    /// The variables that have known values here. They occur nowhere else in the place.
    pub values: Vec<(Var, Rational)>,
    /// What is known to hold here.
    pub facts: Vec<Constraint>,
}

/// A path from one place to the next. Besides the variables at its source, it speaks of further ones for the
/// values and durations that it chooses.
#[derive(Clone)]
pub(super) struct Edge {
    pub from: usize,
    pub to: usize,
    /// It includes the facts of the source.
    pub guard: Vec<Constraint>,
    /// The new value of each variable.
    pub update: Vec<Polynomial>,
    /// The time that its solved flows take.
    pub duration: Polynomial,
    /// The last field that was followed up to its end.
    pub field: Option<VectorField>,
}

pub(super) struct Automaton {
    /// The number of the loop's own variables, and that number with the chosen ones.
    pub dimension: usize,
    pub width: usize,
    pub places: Vec<Place>,
    pub edges: Vec<Edge>,
    /// The variables that a round may change.
    pub written: BTreeSet<Var>,
    /// The variables that count time and are reset to numbers, each with the lower bound that it keeps.
    pub clocks: Vec<(Var, Constraint)>,
}

impl Automaton {
    /// The numbers of the places between rounds.
    pub(super) fn heads(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.places.len()).filter(|&place| matches!(self.places[place].kind, Kind::Head(_)))
    }

    pub(super) fn unsafe_cases(&self, place: usize) -> &[Vec<Constraint>] {
        if let Kind::Head(cases) = &self.places[place].kind { cases } else { &[] }
    }

    pub(super) fn leaving(&self, place: usize) -> impl Iterator<Item = usize> {
        (0..self.edges.len()).filter(move |&edge| self.edges[edge].from == place)
    }

    /// The different fields of the loop, solved or not.
    pub(super) fn fields(&self) -> Vec<&VectorField> {
        let mut fields = Vec::new();
        for field in self.edges.iter().flat_map(|edge| &edge.field) {
            fields.extend((!fields.contains(&field)).then_some(field));
        }
        fields
    }

    pub(super) fn is_clock(&self, var: Var) -> bool {
        self.clocks.iter().any(|clock| clock.0 == var)
    }

    /// The values of a head that tell it from the others.
    pub(super) fn mode(&self, head: usize) -> Vec<(Var, Rational)> {
        let values = self.places[head].values.iter();
        values.filter(|(var, _)| self.written.contains(var)).cloned().collect()
    }

    /// For each place, the variables on which safety may still depend.
    pub(super) fn live(&self) -> Vec<BTreeSet<Var>> {
        let variables = |constraints: &[Constraint]| {
            constraints.iter().flat_map(|c| c.polynomial.variables()).collect::<Vec<_>>()
        };
        let watched = |place| BTreeSet::from_iter(variables(&self.unsafe_cases(place).concat()));
        let mut live: Vec<_> = (0..self.places.len()).map(watched).collect();
        loop {
            let before: usize = live.iter().map(BTreeSet::len).sum();
            for Edge { from, to, guard, update, .. } in &self.edges {
                let source = &self.places[*from];
                let is_tested = |c: &&Constraint| {
                    !source.facts.contains(c) || matches!(source.kind, Kind::Flow(..))
                };
                let mut read =
                    variables(&guard.iter().filter(is_tested).cloned().collect::<Vec<_>>());
                read.extend(live[*to].iter().flat_map(|&var| update[var].variables()));
                read.retain(|&var| var < self.dimension);
                match &source.kind {
                    Kind::Flow(_, field) => live[*from].extend(field.closure(read)),
                    _ => live[*from].extend(read),
                }
            }
            if live.iter().map(BTreeSet::len).sum::<usize>() == before {
                return live;
            }
        }
    }

    /// The variables that are live at some head.
    pub(super) fn lasting(&self) -> BTreeSet<Var> {
        let live = self.live();
        self.heads().flat_map(|head| live[head].clone()).collect()
    }
}
