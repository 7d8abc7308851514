//! Finding the variant of a loop, with the invariant that it needs.
//!
//! A *gap* says how far the goal is. It is a variant once it is measured in a unit by which each round lowers it.
//! A gap that shrinks by a factor has such a unit too, since outside the goal it is not small.

use super::round::falling_quadratic;
use super::stations::{guessing, inequalities};
use crate::error::{Result, attempt};
use crate::ode::induction::signed;
use crate::ode::signs::{depth, is_closed, negation, sign_form, signs_of};
use crate::ode::steps::variant_with_old_values;
use crate::proof::Effort;
use crate::proof::locator::Site;
use crate::rules::loops;
use crate::rules::sequents::labelled;
use crate::search::alternatives::Prover;
use crate::search::start::{SMALL, Start, TINY, fraction};
use crate::syntax::{Shape, eventually};
use crate::{Context, Error, Goal, Script};
use dlproof_kernel::Relation::{Eq, Le, Lt};
use dlproof_kernel::{
    Binary, Formula, Modality, Program, Rewriter, Sequent, Side, Term, TermKind, Var,
};

/// No more comparisons of the goal than these are taken for gaps or invariants.
const MAX_FACES: usize = 8;

pub(super) struct Gap {
    pub(super) term: Term,
    /// Whether the goal is reached once the gap is zero, and not only below zero.
    is_closed: bool,
}

/// A claim `<{a}*>P`.
pub(super) struct Descent<'a> {
    search: Prover,
    cx: &'a Context,
    start: Start,
    body: &'a Program,
    post: &'a Formula,
    /// The variables that a round changes, and that matter to the next.
    state: Vec<Var>,
    annotated: Vec<Formula>,
    stated: Vec<Formula>,
    /// The comparisons of the goal that hold at the start, and those that may not.
    faces: [Vec<Formula>; 2],
}

impl<'a> Descent<'a> {
    pub(super) fn new(
        search: Prover,
        cx: &'a Context,
        goal: &'a Goal,
        annotated: Vec<Formula>,
    ) -> Result<Self> {
        let (body, post) =
            goal.claim()?.looping(Modality::Diamond).ok_or(Error::NoMatch("a loop"))?;
        let mut state = body.written().to_vec();
        state.retain(|var| body.free().contains(var) || post.free().contains(var));
        let start = Start::new(cx, goal, &state, body.written())
            .or_else(|_| Start::new(cx, goal, &[], body.written()))?;
        let mut faces = [Vec::new(), Vec::new()];
        for face in
            signs_of(post).into_iter().filter(|it| it.free().meets(body.written())).take(MAX_FACES)
        {
            let now = Goal::new(Sequent::new(goal.hypotheses().to_vec(), [face.clone()]));
            faces[usize::from(attempt(cx.at_most(Effort::Quick).arith(&now))?.is_none())]
                .push(face);
        }
        Ok(Self {
            search,
            cx,
            start,
            body,
            post,
            state,
            annotated,
            stated: inequalities(goal)?,
            faces,
        })
    }

    /// The `annotated` distances, how far each comparison of the goal is from true, and how far the whole is.
    pub(super) fn gaps(&self, annotated: &[Term]) -> Vec<Gap> {
        let mut gaps =
            Vec::from_iter(annotated.iter().map(|it| Gap { term: it.clone(), is_closed: false }));
        for face in &self.faces[1] {
            gaps.extend(
                signed(face).map(|e| Gap { term: shortfall(e), is_closed: is_closed(face) }),
            );
        }
        if self.faces[1].len() > 1
            && let Ok(set) = sign_form(self.post, true)
        {
            gaps.push(Gap { term: -depth(&set), is_closed: is_closed(&set) });
        }
        gaps
    }

    /// A Lyapunov function of the round.
    pub(super) fn quadratic_gap(&self) -> Result<Option<Gap>> {
        let term = falling_quadratic(&guessing(self.cx), self.body, &self.state)?;
        Ok(term.map(|term| Gap { term, is_closed: false }))
    }

    /// Closes the claim by the gap, with the weakest invariant that will do.
    pub(super) fn close(&self, gap: &Gap) -> Result<Script> {
        let stated = [&self.annotated[..], &self.stated].concat();
        let mut invariants = vec![self.annotated.clone(), stated];
        invariants.dedup();
        for invariant in &invariants {
            if self.nears(invariant, gap, None, &[])?
                && let Some(script) = self.in_some_unit(invariant, gap)?
            {
                return Ok(script);
            }
        }
        let lasting =
            self.lasting(gap)?.filter(|it| !invariants.contains(it)).ok_or(Error::Exhausted)?;
        self.in_some_unit(&lasting, gap)?.ok_or(Error::Exhausted)
    }

    /// Whether from `invariant` some round reaches the goal, or keeps `kept` and lowers the gap, by `unit` if
    /// there is one.
    fn nears(
        &self,
        invariant: &[Formula],
        gap: &Gap,
        unit: Option<&Term>,
        kept: &[Formula],
    ) -> Result<bool> {
        let goal = &self.start.goal;
        let before =
            Term::from(&self.cx.names(goal.sequent()).avoiding(gap.term.named()).fresh("gap"));
        let lower =
            unit.map_or_else(|| Lt.of(&gap.term, &before), |unit| Le.of(&gap.term, &before - unit));
        let constants =
            goal.hypotheses().iter().filter(|fact| !fact.free().meets(self.body.written()));
        let known =
            constants.chain(invariant).cloned().chain([self.post.not(), Eq.of(&before, &gap.term)]);
        let closer = self.post.or(&Formula::all(kept.iter().cloned().chain([lower])));
        let round = Goal::new(Sequent::new(known, [eventually(self.body, &closer)]));
        Ok(attempt((self.search)(&guessing(self.cx), &round))?.is_some())
    }

    /// The candidates that a round can keep while it lowers the gap, given all of them.
    fn lasting(&self, gap: &Gap) -> Result<Option<Vec<Formula>>> {
        let known = [&self.annotated[..], &self.stated, &self.faces[0]].concat();
        let mut candidates = Vec::from_iter(known.into_iter().chain(self.start.monotonicities()));
        loop {
            if !self.nears(&candidates, gap, None, &[])? {
                return Ok(None);
            }
            let before = candidates.len();
            for index in (0..before).rev() {
                if !self.nears(&candidates, gap, None, &candidates[index..=index])? {
                    candidates.remove(index);
                }
            }
            if candidates.len() == before {
                return Ok(Some(candidates));
            }
        }
    }

    fn in_some_unit(&self, invariant: &[Formula], gap: &Gap) -> Result<Option<Script>> {
        let numbers = [SMALL, TINY].map(|count| (fraction(count), Term::from(count) * &gap.term));
        let scales = self.start.scales().into_iter().map(|unit| (unit.clone(), &gap.term / unit));
        for (unit, rounds) in
            [(1.into(), gap.term.clone())].into_iter().chain(numbers).chain(scales)
        {
            if !self.nears(invariant, gap, Some(&unit), invariant)? {
                continue;
            }
            let distance = if gap.is_closed { rounds } else { rounds + 1 };
            let invariant = Formula::all(invariant.to_vec());
            let premises = loops::descend(self.cx, &self.start.goal, &distance, &invariant)?;
            let scripts = premises.iter().map(|premise| (self.search)(&guessing(self.cx), premise));
            if let Some(scripts) = attempt(scripts.collect::<Result<Vec<_>>>())? {
                let mut written = self.start.as_written();
                let call = Script::new("variant")
                    .with(&written.term(&distance)?)
                    .with(&written.formula(&invariant)?);
                return Ok(Some(call.then(scripts)));
            }
        }
        Ok(None)
    }
}

/// `-e`, with a difference turned around.
fn shortfall(e: &Term) -> Term {
    if let TermKind::Binary(Binary::Sub, a, b) = e.kind() { b - a } else { negation(e) }
}

/// Closes the claim by a distance that falls by 1 in each round.
pub(super) fn by_variant(
    search: Prover,
    cx: &Context,
    goal: &Goal,
    distance: &Term,
    invariant: &Formula,
) -> Result<Script> {
    let (named, known_distance, known_invariant) =
        variant_with_old_values(cx, goal, distance, invariant)?;
    let premises = loops::descend(cx, &named, &known_distance, &known_invariant)?;
    let scripts = premises.iter().map(|premise| search(cx, premise).map_err(Error::inessential));
    let call = Script::new("variant").with(distance).with(invariant);
    Ok(call.then(scripts.collect::<Result<Vec<_>>>()?))
}

/// `variant`, whose distance and invariant may speak of old values.
pub(crate) fn variant_rule(
    site: &Site,
    distance: &Term,
    invariant: Option<&Formula>,
) -> Result<Vec<Goal>> {
    let fits = |formula: &Formula| formula.looping(Modality::Diamond).is_some();
    let invariant = invariant.cloned().unwrap_or_else(|| Formula::truth(true));
    site.goal.claiming(site.find(Side::Right, "`<{a}*>P` on the right", fits)?, |goal| {
        let (named, distance, invariant) =
            variant_with_old_values(site.cx, goal, distance, &invariant)?;
        Ok(labelled(
            loops::descend(site.cx, &named, &distance, &invariant)?,
            ["init", "step", "use"],
        ))
    })
}
