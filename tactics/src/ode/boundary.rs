//! Invariants that are checked only near their boundary, so that the right-hand sides may have poles and kinks
//! elsewhere, and kinks even there.

use super::darboux;
use super::exit::{ask_domain, assume_closure, assume_nearby, backwards, domain_implies};
use super::exit::{restated, routine, with_margin};
use super::field::Field;
use super::ghosts::add_linear;
use super::hazards::{Hazard, unsettled, until_exit};
use super::induction::{carry, signed};
use super::keeping::Keeping;
use super::signs::{closure, depth, is_closed, map_signs, sign_form};
use super::steps::in_domain;
use crate::error::{Result, attempt};
use crate::proof::Effort;
use crate::syntax::atoms::{numeral, sum};
use crate::{Context, Error, Goal};
use dlproof_algebra::Rational;
use dlproof_kernel::Connective::And;
use dlproof_kernel::Relation::{Eq, Ge, Gt, Lt};
use dlproof_kernel::{Binary, Bindings, Formula, Term, TermKind, Unary};

/// How near to the boundary "near" is, as powers of two, where continuity alone does not say.
const DISTANCES: [i32; 2] = [-4, -16];

/// A bound on the slopes of the right-hand sides that is tried where they have a kink on the boundary.
const STEEP: i64 = 1 << 12;

/// Closes `Γ, P ⊢ [F&Q]P, Δ`, keeping each sign by `rule`.
pub(super) fn preserve(cx: &Context, goal: &Goal, rule: Keeping) -> Result<()> {
    let goal = &in_sign_form(cx, goal)?;
    refuse_outward_flow(&cx.at_most(Effort::Normal), goal)?;
    let failure = match by_faces(cx, goal, rule) {
        Err(failure) if !failure.is_interruption() => failure,
        outcome => return outcome,
    };
    let strict = ending_at_hazards(cx, goal)?;
    if strict.is_empty() {
        return Err(failure);
    }
    for limit in DISTANCES.map(distance) {
        let inside = in_sign_form(cx, &with_margin(cx, goal, &strict, Some(&limit))?)?;
        if attempt(by_faces(cx, &inside, rule))?.is_some() {
            return Ok(());
        }
    }
    Err(failure)
}

fn distance(exponent: i32) -> Term {
    numeral(&Rational::power_of_two(exponent))
}

fn in_sign_form(cx: &Context, goal: &Goal) -> Result<Goal> {
    let (ode, post) = goal.ode_claim()?;
    let mut parts = post.operands(And);
    parts.retain(|part| part.free().meets(&ode.equations.variables()));
    restated(cx, goal, &sign_form(&Formula::all(parts), true)?)
}

/// Most candidates are no invariants, and fail here at little cost, with the state that shows it.
fn refuse_outward_flow(cx: &Context, goal: &Goal) -> Result<()> {
    let (ode, post) = goal.ode_claim()?;
    for face in post.operands(And) {
        let Some(e) = signed(&face) else { continue };
        let on_face = closure(post).and(&Eq.of(e, 0));
        match ask_domain(cx, goal, &on_face.implies(&Ge.of(ode.equations.derivative(e)?, 0))) {
            Err(failure) if failure.is_interruption() => return Err(failure),
            Err(failure) if failure.has_counterexample() && !domain_implies(cx, goal, &face)? => {
                return Err(failure);
            }
            _ => {}
        }
    }
    Ok(())
}

/// The strict conjuncts that speak only of the variables of a pole or a root.
fn ending_at_hazards(cx: &Context, goal: &Goal) -> Result<Vec<Formula>> {
    let (ode, post) = goal.ode_claim()?;
    let hazards = unsettled(cx, goal)?;
    let is_about = |hazard: &Hazard, face: &Formula| {
        let mut read = ode.equations.iter().filter(|it| face.free().contains(&it.var));
        !hazard.is_kink() && read.all(|it| hazard.sides[0].region.free().contains(&it.var))
    };
    let mut faces = post.operands(And);
    faces.retain(|face| {
        signed(face).is_some() && !is_closed(face) && hazards.iter().any(|it| is_about(it, face))
    });
    Ok(faces)
}

/// Shows the conjuncts of a sign form: one after another, or else the weak ones together.
fn by_faces(cx: &Context, goal: &Goal, rule: Keeping) -> Result<()> {
    let mut faces =
        Faces { goal: until_exit(cx, goal)?, waiting: goal.ode_claim()?.1.operands(And) };
    let mut outcome = faces.one_by_one(cx, rule);
    let is_stuck = |outcome: &Result<()>| outcome.as_ref().is_err_and(|it| !it.is_interruption());
    if is_stuck(&outcome) && faces.weak().len() > 1 && faces.assume_inward_flow(cx)? {
        outcome = faces.one_by_one(cx, rule);
    }
    if is_stuck(&outcome) && faces.weak().len() > 1 && rule == Keeping::Any {
        let weak = faces.weak();
        let [show, known] = faces.goal.ode_cut(&Formula::all(weak.clone()))?;
        if attempt(by_inflating(cx, &show))?.is_some() {
            faces.goal = known;
            faces.waiting.retain(|face| !weak.contains(face));
            outcome = faces.one_by_one(cx, rule);
        }
    }
    outcome?;
    faces.goal.weaken()?.by_conjuncts()
}

/// A claim, and the conjuncts of its postcondition that are not yet in its domain.
struct Faces {
    goal: Goal,
    waiting: Vec<Formula>,
}

impl Faces {
    fn weak(&self) -> Vec<Formula> {
        self.waiting.iter().filter(|it| signed(it).is_some() && is_closed(it)).cloned().collect()
    }

    fn one_by_one(&mut self, cx: &Context, rule: Keeping) -> Result<()> {
        // How many faces in a row have failed since the domain last grew.
        let mut failures = 0;
        while let Some(face) = self.waiting.first().cloned() {
            let [show, known] = self.goal.ode_cut(&face)?;
            match carry(cx, &show, &mut |sign| one_sign(cx, sign, rule)) {
                Ok(()) => {
                    self.waiting.remove(0);
                    (self.goal, failures) = (known, 0);
                }
                Err(error) if error.is_interruption() || failures + 1 == self.waiting.len() => {
                    return Err(error);
                }
                Err(_) => {
                    self.waiting.rotate_left(1);
                    failures += 1;
                }
            }
        }
        Ok(())
    }

    /// If the flow points strictly inwards on a face, then `e > 0 | e' > 0` is an open fact about the whole set.
    /// With that in the domain, the face is a barrier whatever the others do.
    fn assume_inward_flow(&mut self, cx: &Context) -> Result<bool> {
        let mut any = false;
        for e in self.weak().iter().filter_map(signed) {
            let rate = self.goal.ode_claim()?.0.equations.derivative(e)?;
            let inward = Gt.of(e, 0).or(&Gt.of(rate, 0));
            if let Some(known) = attempt(assume_nearby(cx, &self.goal, &inward))? {
                (self.goal, any) = (known, true);
            }
        }
        Ok(any)
    }
}

/// Closes `Γ, P ⊢ [F&Q]P` for a sign condition `P`.
fn one_sign(cx: &Context, goal: &Goal, rule: Keeping) -> Result<()> {
    let failure = match in_domain(&cx.at_most(Effort::Quick), goal).or_else(|_| rule.sign(cx, goal))
    {
        Err(failure) if !failure.is_interruption() => failure,
        outcome => return outcome,
    };
    let (ode, post) = goal.ode_claim()?;
    let e = signed(post).ok_or(Error::NoMatch("a sign condition"))?;
    refuse_outward_flow(&cx.at_most(Effort::Normal), goal)?;
    if attempt(near_boundary(cx, goal, None).and_then(|near| rule.sign(cx, &near)))?.is_some() {
        return Ok(());
    }
    if rule != Keeping::Any {
        return Err(failure);
    }
    // Next to a pole, the rate has the sign that its numerator has on it.
    let (numerator, denominator) = fraction(&ode.equations.derivative(e)?);
    if !is_closed(post) && denominator.free().meets(&ode.equations.variables()) {
        for side in [Gt, Lt] {
            let outcome = near_boundary(cx, goal, Some(&side.of(&numerator, 0)))
                .and_then(|near| with_margin(cx, &near, &[near.ode_claim()?.1.clone()], None))
                .and_then(|inside| by_faces(cx, &in_sign_form(cx, &inside)?, rule));
            if attempt(outcome)?.is_some() {
                return Ok(());
            }
        }
    }
    let cofactor = Term::from(if is_closed(post) { STEEP } else { -STEEP });
    for limit in DISTANCES.map(distance) {
        let close = Lt.of(-&limit, e).and(&Lt.of(e, &limit));
        let outcome = near_boundary(cx, goal, Some(&close)).and_then(|near| {
            let by = |cofactor| Keeping::Darboux(Some(cofactor)).sign(cx, &near);
            attempt(by(&0.into()))?.map_or_else(|| by(&cofactor), Ok)
        });
        if attempt(outcome)?.is_some() {
            return Ok(());
        }
    }
    Err(failure)
}

/// The same claim about a sign, on only that side of the boundary which is open, and so near to it that its
/// hazards are settled and the open `fact` holds. A run that crosses does so backwards too, and of the set and
/// its complement one is open and one closed.
fn near_boundary(cx: &Context, goal: &Goal, fact: Option<&Formula>) -> Result<Goal> {
    let narrowed = |closed: &Goal| {
        let clear = until_exit(cx, closed)?;
        fact.map_or(Ok(clear.clone()), |fact| assume_nearby(cx, &clear, fact))
    };
    if is_closed(goal.ode_claim()?.1) {
        narrowed(&backwards(cx, &assume_closure(cx, &backwards(cx, goal)?)?)?)
    } else {
        backwards(cx, &narrowed(&backwards(cx, &assume_closure(cx, goal)?)?)?)
    }
}

/// The numerator and the denominator of a term.
fn fraction(term: &Term) -> (Term, Term) {
    let times = |a: &Term, b: &Term| if b.is(1) { a.clone() } else { a * b };
    match term.kind() {
        TermKind::Unary(Unary::Neg, a) => {
            let (above, below) = fraction(a);
            (-above, below)
        }
        TermKind::Binary(
            operator @ (Binary::Add | Binary::Sub | Binary::Mul | Binary::Div),
            a,
            b,
        ) => {
            let ((p, q), (r, s)) = (fraction(a), fraction(b));
            match operator {
                Binary::Mul => (times(&p, &r), times(&q, &s)),
                Binary::Div => (times(&p, &s), times(&r, &q)),
                _ => (operator.of(times(&p, &s), times(&r, &q)), times(&q, &s)),
            }
        }
        _ => (term.clone(), 1.into()),
    }
}

/// Closes a claim about weak signs `e >= 0` along whose faces the flow may run. If a ghost `w > 0` grows fast
/// enough, the flow points strictly into the open set of all `e + w > 0`. So a run that ends outside the set by
/// `w` has been outside by `w` all the time.
fn by_inflating(cx: &Context, goal: &Goal) -> Result<()> {
    let set = goal.ode_claim()?.1;
    let name = cx.names(goal.sequent()).fresh("w");
    let (w, growth) = (&Term::from(&name), growth(cx, goal)?);
    let close = map_signs(set, &mut |_, e| Gt.of(e + distance(DISTANCES[0]), 0));
    let back = backwards(cx, &assume_nearby(cx, goal, &close)?)?.define(&name, &-depth(set))?;
    let (positive, outside) = (Gt.of(w, 0), map_signs(set, &mut |_, e| Gt.of(e + w, 0)));
    let outside = sign_form(&outside, false)?;
    let [start, back] = back.have(&positive.and(&outside))?;
    routine(cx).arith(&start)?;
    let haunted = add_linear(cx, &back.flatten_last()?, &Bindings::one(&name, -(&growth * w)))?;
    let [stays_positive, haunted] = haunted.ode_cut(&positive)?;
    in_domain(&routine(cx), &darboux::inequality(cx, &stays_positive, &-&growth)?)?;
    let [stays_outside, enough] = haunted.ode_cut(&outside)?;
    in_domain(&routine(cx), &enough)?;
    let inflated = assume_closure(cx, &backwards(cx, &stays_outside)?)?;
    let [whole, inflated] = inflated.have(inflated.ode_claim()?.1)?;
    whole.by_conjuncts()?;
    carry(cx, &inflated, &mut |sign| Keeping::Barrier.sign(cx, sign))
}

/// A rate beyond those at which the terms of the postcondition's signs feed each other.
fn growth(cx: &Context, goal: &Goal) -> Result<Term> {
    let (ode, post) = goal.ode_claim()?;
    let mut field = Field::new(&ode.equations, &cx.budget)?;
    let faces = post.operands(And);
    let faces = faces.iter().filter_map(signed).map(|e| field.polynomial(e));
    let (faces, mut slopes) = (faces.collect::<Result<Vec<_>>>()?, vec![Term::from(STEEP)]);
    for face in &faces {
        for quotient in field.lie(face)?.divide_by_all(&faces, &cx.budget)?.quotient {
            slopes.push(match quotient.as_constant() {
                Some(number) => numeral(&number.abs()),
                None => Unary::Abs.of(field.term(&quotient)),
            });
        }
    }
    Ok(sum(slopes))
}
