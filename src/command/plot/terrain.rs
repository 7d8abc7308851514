//! What the postcondition says of the places of one panel.

use dlproof_kernel::{Connective, FormulaKind, Relation, Term};
use dlproof_tactics::internal::{Simulator, Slice};

/// A term of several variables that the postcondition bounds. No panel of one variable would show that bound.
pub(super) struct Gauge {
    pub(super) term: Term,
    bounds: Vec<(Relation, Term)>,
}

impl Gauge {
    /// Those of the postcondition's conjuncts, and whether one that relates variables is no comparison.
    pub(super) fn all(simulator: &Simulator) -> (Vec<Gauge>, bool) {
        let quantities = simulator.quantities().iter().enumerate();
        let moving = Vec::from_iter(
            quantities.filter(|(index, _)| simulator.changes(*index)).map(|(_, name)| name),
        );
        let count = |read| moving.iter().filter(|name| name.free().meets(read)).count();
        let (mut gauges, mut has_other) = (Vec::<Gauge>::new(), false);
        let conjuncts = simulator.postcondition().operands(Connective::And);
        for conjunct in conjuncts.iter().filter(|conjunct| count(conjunct.free()) > 1) {
            let (term, bound) = match conjunct.kind() {
                FormulaKind::Compare(relation, a, b) if count(b.free()) == 0 => {
                    (a.clone(), (*relation, b.clone()))
                }
                FormulaKind::Compare(relation, a, b) if count(a.free()) == 0 => {
                    (b.clone(), (turned(*relation), a.clone()))
                }
                FormulaKind::Compare(relation, a, b) => (a - b, (*relation, 0.into())),
                _ => {
                    has_other = true;
                    continue;
                }
            };
            match gauges.iter_mut().find(|known| known.term == term) {
                Some(known) => known.bounds.push(bound),
                None => gauges.push(Gauge { term, bounds: vec![bound] }),
            }
        }
        (gauges, has_other)
    }

    /// Its bounds, with the constants of this state.
    pub(super) fn terrain(&self, simulator: &Simulator, state: &[f64]) -> Terrain<'static> {
        let limit =
            |(relation, bound): &(Relation, Term)| (*relation, simulator.value(bound, state));
        Terrain::Bounds(self.bounds.iter().map(limit).collect())
    }
}

fn turned(relation: Relation) -> Relation {
    match relation {
        Relation::Lt => Relation::Gt,
        Relation::Le => Relation::Ge,
        Relation::Gt => Relation::Lt,
        Relation::Ge => Relation::Le,
        other => other,
    }
}

pub(super) enum Terrain<'a> {
    Slice(Slice<'a>),
    /// How the upward coordinate has to compare with each limit.
    Bounds(Vec<(Relation, f64)>),
}

/// Each method is that of [`Slice`].
impl Terrain<'_> {
    pub(super) fn safety(&self, place: [f64; 2]) -> Option<bool> {
        let holds = |&(relation, limit): &(Relation, f64)| {
            let order = place[1].partial_cmp(&limit)?;
            Some(match relation {
                Relation::Eq => order.is_eq(),
                Relation::Ne => order.is_ne(),
                Relation::Lt | Relation::Le => order.is_lt(),
                Relation::Gt | Relation::Ge => order.is_gt(),
            })
        };
        match self {
            Terrain::Slice(slice) => slice.safety(place),
            Terrain::Bounds(bounds) => {
                bounds.iter().try_fold(true, |all, bound| Some(all && holds(bound)?))
            }
        }
    }

    pub(super) fn margins(&self, place: [f64; 2]) -> Vec<f64> {
        match self {
            Terrain::Slice(slice) => slice.margins(place),
            Terrain::Bounds(bounds) => bounds.iter().map(|(_, limit)| place[1] - limit).collect(),
        }
    }

    pub(super) fn is_edge(&self, margin: usize, place: [f64; 2]) -> bool {
        if let Terrain::Slice(slice) = self { slice.is_edge(margin, place) } else { true }
    }

    pub(super) fn rates(&self, place: [f64; 2]) -> Option<[f64; 2]> {
        if let Terrain::Slice(slice) = self { slice.rates(place) } else { None }
    }
}
