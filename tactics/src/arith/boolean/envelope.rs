//! The bounds that `abs`, `min` and `max` keep in all their cases. Where a comparison only needs
//! such a term to be no further out than it is, these bounds serve, and no case is split.

use dlproof_algebra::Signs;
use dlproof_kernel::Relation::{Eq, Ge, Le};
use dlproof_kernel::{Binary, Formula, Relation, Term, TermKind, Unary};

use crate::derive::{Fact, Schema};
use crate::error::Result;

/// A term that is the greater or the lesser of two others.
#[derive(Clone)]
pub(in crate::arith) struct Envelope {
    law: &'static Schema,
    /// The term and its arguments.
    terms: Vec<Term>,
    /// The bounds.
    pub formula: Formula,
    /// The signs of the term minus either of the two.
    pub side: Signs,
}

fn bounds(relation: Relation, term: &Term, a: &Term, b: &Term) -> Formula {
    relation.of(term, a).and(&relation.of(term, b))
}

/// The kernel's definition of `term`, which is `a` or `b` as `[left, right]` compare, implies the bounds.
fn law(relation: Relation, [term, a, b]: [&Term; 3], [left, right]: [&Term; 2]) -> Formula {
    let case = |relation: Relation, value| relation.of(left, right).implies(&Eq.of(term, value));
    case(relation, a)
        .and(&case(if relation == Ge { Le } else { Ge }, b))
        .implies(&bounds(relation, term, a, b))
}

fn extremum(relation: Relation, [term, a, b, ..]: &[Term; 6]) -> Formula {
    law(relation, [term, a, b], [a, b])
}

static MIN: Schema = Schema::arithmetic(|slots| extremum(Le, &slots.terms));
static MAX: Schema = Schema::arithmetic(|slots| extremum(Ge, &slots.terms));
static ABS: Schema = Schema::arithmetic(|slots| {
    let [term, a, ..] = &slots.terms;
    law(Ge, [term, a, &-a], [a, &0.into()])
});

impl Envelope {
    pub fn of(term: &Term) -> Option<Envelope> {
        let (law, relation, a, b) = match term.kind() {
            TermKind::Unary(Unary::Abs, a) => (&ABS, Ge, a, -a),
            TermKind::Binary(Binary::Min, a, b) => (&MIN, Le, a, b.clone()),
            TermKind::Binary(Binary::Max, a, b) => (&MAX, Ge, a, b.clone()),
            _ => return None,
        };
        let side = if relation == Ge { Signs::NONNEGATIVE } else { Signs::NONPOSITIVE };
        Some(Envelope {
            law,
            formula: bounds(relation, term, a, &b),
            terms: vec![term.clone(), a.clone(), b],
            side,
        })
    }

    /// That the definition implies the bounds.
    pub fn fact(&self) -> Result<Fact> {
        self.law.of_terms(&self.terms.iter().collect::<Vec<_>>())
    }
}
