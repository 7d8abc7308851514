//! From the workings of Taylor models to certificates.

use crate::derive::Fact;
use crate::error::Result;
use crate::syntax::Shape;
use crate::syntax::atoms::{numeral, sum};
use crate::{Error, Goal, Proof};
use dlproof_algebra::taylor::{Bound, Coefficient, Extent, Line, Working, Workings};
use dlproof_kernel::Relation::Ge;
use dlproof_kernel::{Certificate, Connective, Formula, Quantifier, Replacement, Rule, Side, Step};
use dlproof_kernel::{Substitution, Symbol, Term, TermKind, Var};
use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

/// A line that is not worked out.
enum Source {
    /// Left minus right of a comparison in the goal.
    Comparison(Side, Formula),
    Term(Term),
}

/// Why a comparison has its truth value: its left minus right side, or the opposite if that is not positive,
/// is this line plus a constant that is not negative.
#[derive(Clone, Copy)]
pub(super) struct Reason {
    pub(super) line: Line,
    pub(super) is_positive: bool,
}

impl Reason {
    /// The reasons for `q <= r` and `q >= -r`, from the sides of a bound.
    pub(super) fn within([above, below]: [Line; 2]) -> [Self; 2] {
        [Self { line: above, is_positive: false }, Self { line: below, is_positive: true }]
    }

    /// The difference is above the extent's low end, or else below its high end.
    pub(super) fn from<N>(extent: &Extent<N>, is_positive: bool) -> Self {
        Self { line: extent.sides[usize::from(is_positive)], is_positive }
    }
}

/// A calculation, and with exact numbers the goal whose hypotheses it draws on.
pub(super) struct Record<N> {
    pub(super) work: Workings<N>,
    /// It gains a hypothesis with each law that is used.
    pub(super) goal: Option<Goal>,
    sources: Vec<Source>,
}

impl<N: Coefficient> Record<N> {
    pub(super) fn new(goal: Option<Goal>) -> Self {
        Self { work: Workings::default(), goal, sources: vec![] }
    }

    fn source(&mut self, source: impl FnOnce() -> Option<Source>) -> Line {
        let Some(source) = self.goal.as_ref().and_then(|_| source()) else {
            return Line::default();
        };
        self.sources.push(source);
        self.work.write(|| Working::Given(self.sources.len() - 1))
    }

    /// Left minus right of a comparison on this side of the goal.
    pub(super) fn comparison(&mut self, side: Side, formula: &Formula) -> Line {
        self.source(|| Some(Source::Comparison(side, formula.clone())))
    }

    /// The same for a hypothesis, which is only written down if there is a goal.
    pub(super) fn given(&mut self, formula: impl FnOnce() -> Option<Formula>) -> Line {
        self.source(|| Some(Source::Comparison(Side::Left, formula()?)))
    }

    pub(super) fn term(&mut self, term: impl FnOnce() -> Term) -> Line {
        self.source(|| Some(Source::Term(term())))
    }

    /// Uses a law `A1 -> ... -> An -> B1 & ... & Bk` of comparisons, given a reason for each `A`, and gives the
    /// line of each `B`.
    pub(super) fn law<const K: usize>(
        &mut self,
        reasons: &[Reason],
        law: impl FnOnce() -> Result<Fact>,
    ) -> Result<[Line; K]> {
        let Some(goal) = &self.goal else { return Ok([Line::default(); K]) };
        let mut goal = goal.assume(law()?)?;
        for reason in reasons {
            let [condition, rest] = goal.split(goal.last(Side::Left))?;
            let comparison = condition.formula(condition.last(Side::Right))?;
            self.contradict(&condition, Side::Right, comparison, *reason)?;
            goal = rest;
        }
        let parts = goal.formula(goal.last(Side::Left))?.operands(Connective::And);
        self.goal = Some(goal.flatten_last()?);
        Ok(std::array::from_fn(|index| self.given(|| parts.get(index).cloned())))
    }

    /// Closes a goal by a comparison that cannot be true on the left, or false on the right.
    pub(super) fn contradict(
        &mut self,
        goal: &Goal,
        side: Side,
        comparison: &Formula,
        reason: Reason,
    ) -> Result<()> {
        let mut own = self.comparison(side, comparison);
        if reason.is_positive {
            own = self.work.opposite(own);
        }
        let absurd = self.work.sum(&[own, reason.line]);
        self.certify(goal, absurd)
    }

    /// Closes a claim `r1 - q1 >= 0 & r1 + q1 >= 0 & r2 - q2 >= 0 & ...` by one certificate, so that the kernel
    /// does the common part of the workings once.
    pub(super) fn close_within(&mut self, goal: &Goal, bounds: &[Bound<N>]) -> Result<()> {
        let claims = goal.claim()?.operands(Connective::And);
        let terms = claims.iter().map(|claim| match claim.kind() {
            dlproof_kernel::FormulaKind::Compare(Ge, term, _) => Ok(term.clone()),
            _ => Err(Error::NoMatch("`e >= 0`")),
        });
        let [mut weighted] = goal.by(jointly(&terms.collect::<Result<Vec<_>>>()?)?)?;
        let sides = Vec::from_iter(bounds.iter().flat_map(|bound| self.work.sides(bound)));
        let mut parts = Vec::new();
        for (index, side) in sides.into_iter().enumerate() {
            weighted = weighted.fix()?;
            let root = self.term(|| Term::from(&weight(index)));
            let square = self.work.square(root);
            parts.push(self.work.product(square, side));
        }
        let reason = Reason { line: self.work.sum(&parts), is_positive: true };
        self.contradict(&weighted, Side::Right, weighted.claim()?, reason)
    }

    /// Closes the goal by the lines that lead to a constant with an impossible sign.
    pub(super) fn certify(&self, goal: &Goal, absurd: Line) -> Result<()> {
        let lines = &self.work.lines()[..=absurd.0];
        let mut is_needed = vec![false; lines.len()];
        is_needed[absurd.0] = true;
        for (index, line) in lines.iter().enumerate().rev() {
            let earlier: &[Line] = match line {
                _ if !is_needed[index] => &[],
                Working::Sum(parts) => parts,
                Working::Product(a, b) => &[*a, *b],
                Working::Square(a) => &[*a],
                Working::Given(_) | Working::Constant(_) => &[],
            };
            earlier.iter().for_each(|line| is_needed[line.0] = true);
        }
        let (mut steps, mut places) = (Vec::new(), vec![0; lines.len()]);
        for (index, line) in lines.iter().enumerate().filter(|(index, _)| is_needed[*index]) {
            places[index] = steps.len();
            steps.push(match line {
                Working::Given(source) => match &self.sources[*source] {
                    Source::Comparison(side, it) => Step::Hypothesis(goal.position(*side, it)?),
                    Source::Term(term) => Step::Term(term.clone()),
                },
                Working::Constant(value) => Step::Term(numeral(value)),
                Working::Sum(parts) => Step::Sum(parts.iter().map(|it| places[it.0]).collect()),
                Working::Product(a, b) => Step::Product(places[a.0], places[b.0]),
                Working::Square(a) => Step::Square(places[a.0]),
            });
        }
        goal.apply(Rule::Arithmetic(Certificate(steps))).map(drop)
    }
}

fn weight(index: usize) -> Var {
    Var::new(&format!("?weight{index}"))
}

/// `\forall w (w1^2*e1 + ... + wn^2*en >= 0) -> e1 >= 0 & ... & en >= 0`
fn jointly(terms: &[Term]) -> Result<Fact> {
    static PROVED: Mutex<BTreeMap<usize, Proof>> = Mutex::new(BTreeMap::new());
    let symbols = Vec::from_iter((0..terms.len()).map(|index| Symbol::new(&format!("?e{index}"))));
    let mut proved = PROVED.lock().unwrap_or_else(PoisonError::into_inner);
    let proof = match proved.get(&terms.len()) {
        Some(proof) => proof.clone(),
        None => prove_jointly(&symbols)?,
    };
    proved.insert(terms.len(), proof.clone());
    drop(proved);
    let general = Goal::new(proof.sequent().clone());
    general.close(&proof)?;
    let body =
        |(symbol, term): (Symbol, &Term)| Replacement::Function(symbol, vec![], term.clone());
    Fact::instance(&general, Substitution(symbols.into_iter().zip(terms).map(body).collect()))
}

fn prove_jointly(symbols: &[Symbol]) -> Result<Proof> {
    let terms =
        Vec::from_iter(symbols.iter().map(|it| Term::new(TermKind::Apply(it.clone(), vec![]))));
    let parts = terms.iter().enumerate().map(|(index, e)| Term::from(&weight(index)).pow(2) * e);
    let bind = |body, index| Quantifier::Forall.of(&weight(index), &body);
    let weighted = (0..terms.len()).rfold(Ge.of(sum(parts), 0), bind);
    let whole = Goal::of(weighted.implies(&Formula::all(terms.iter().map(|e| Ge.of(e, 0)))));
    let mut rest = whole.intro()?;
    for chosen in 0..terms.len() {
        let mut own = rest.clone();
        if rest.claim()?.joined(Connective::And).is_some() {
            [own, rest] = rest.both()?;
        }
        for index in 0..terms.len() {
            own = own.put(own.last(Side::Left), i64::from(index == chosen))?;
        }
        own.by_moving_terms(own.formula(own.last(Side::Left))?)?;
    }
    whole.finish()
}
