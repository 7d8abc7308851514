//! The proof that a rotation reaches each point of its orbit, by its solution.

use super::rotation::{Point, Rotation, cross};
use crate::derive::Fact;
use crate::error::Result;
use crate::functions::some_angle;
use crate::ode::solve;
use crate::search::unfold::unfold_programs;
use crate::syntax::eventually;
use crate::{Context, Goal};
use dlproof_kernel::Relation::{Eq, Ge, Gt, Ne};
use dlproof_kernel::{Certificate, Formula, Ode, Position, Quantifier, Replacement, Rule, Side};
use dlproof_kernel::{Step, Substitution, Symbol, Term, TermKind, Unary};

impl Rotation {
    /// `determinant > 0 -> passes(point) -> <F> is_at(point)`, which is proved about symbols.
    pub(super) fn reaches(&self, cx: &Context, point: &Point) -> Result<Fact> {
        let symbol = |index: usize| Symbol::new(&format!("rotation{index}"));
        let [a, b, c, x, y, p, q] =
            std::array::from_fn(|index| Term::new(TermKind::Apply(symbol(index), vec![])));
        let (any, target) = (
            Self { variables: self.variables.clone(), entries: [a, b, c], centre: [x, y] },
            [p, q],
        );
        let ode = Ode { equations: any.equations()?, domain: Formula::truth(true) };
        let reached = eventually(&ode.program(), &any.is_at(&target));
        let general =
            Goal::of(Gt.of(any.determinant(), 0).implies(&any.passes(&target).implies(&reached)));
        any.turn_to(cx, &general.intro()?.intro()?, &target)?;
        let terms = self.entries.iter().chain(&self.centre).chain(point).enumerate();
        let bodies =
            terms.map(|(index, term)| Replacement::Function(symbol(index), vec![], term.clone()));
        Fact::instance(&general, Substitution(bodies.collect()))
    }

    /// The target's offset is `cos*u + (sin/speed)*A*u` for the present offset `u` and some angle, and so is the
    /// solution.
    fn turn_to(&self, cx: &Context, goal: &Goal, target: &Point) -> Result<()> {
        let mut names = cx.names(goal.sequent());
        let [speed, period, time] = ["w", "k", "t"].map(|like| names.fresh(like));
        let (w, k, t) = (&Term::from(&speed), &Term::from(&period), &Term::from(&time));
        let (from, to) = (&self.offset(&self.here()), &self.offset(target));
        let (goal, [cos, across]) = self.weights(cx, goal, from, to)?;
        let facts = goal.hypotheses()[goal.hypotheses().len() - 3..].to_vec();

        let positive = Gt.of(self.determinant(), 0);
        let timing = [Gt.of(w, 0), Eq.of(w.pow(2), self.determinant()), Eq.of(w * k, 1)];
        let defined = goal
            .define(&speed, &Unary::Sqrt.of(self.determinant()))?
            .define(&period, &(Term::from(1) / w))?;
        let definitions = &defined.hypotheses()[goal.hypotheses().len()..];
        let goal = deduce(cx, &defined, &[definitions, &[positive]].concat(), &timing)?;
        let (goal, angle) =
            some_angle(cx, &goal.using(&[&timing[..], &facts].concat())?, &cos, &(w * &across))?;

        let turned = self.turned(from);
        let solution = [0, 1].map(|axis| {
            &self.centre[axis]
                + &from[axis] * Unary::Cos.of(w * t)
                + &turned[axis] * k * Unary::Sin.of(w * t)
        });
        let phase = &(w * (&angle * k));
        let same =
            [Unary::Cos, Unary::Sin].map(|function| Eq.of(function.of(phase), function.of(&angle)));
        let bare = &cx.without_function_laws();
        let goal = deduce(bare, &goal, &timing[2..], &same)?;
        let solved = solve::by_given_solution(bare, &goal, &time, solution.into())?;
        let ended = unfold_programs(cx, &solved.put(Position::right(0), &angle * k)?)?;
        let [forwards, there] = ended.both()?;
        bare.arith(&forwards.using(&[&timing[..], &[Ge.of(&angle, 0)]].concat())?)?;
        bare.arith(&there.retain(|fact| *fact != timing[1] && *fact != facts[2])?)
    }

    /// Names `α` and `β` with `to = α*from + β*A*from` and `α^2 + determinant*β^2 = 1`, as the last hypotheses.
    fn weights(
        &self,
        cx: &Context,
        goal: &Goal,
        from: &Point,
        to: &Point,
    ) -> Result<(Goal, Point)> {
        let mut names = cx.names(goal.sequent());
        let [alpha, beta] = ["a", "b"].map(|like| names.fresh(like));
        let ([a, b], turned, level) =
            (&[&alpha, &beta].map(Term::from), &self.turned(from), &self.level(from));
        let spans = [0, 1].map(|axis| Eq.of(&to[axis], a * &from[axis] + b * &turned[axis]));
        let unit = Eq.of(a.pow(2) + self.determinant() * b.pow(2), 1);
        let wanted = Formula::all(spans.iter().cloned().chain([unit.clone()]));
        let [show, known] =
            goal.have(&Quantifier::Exists.of(&alpha, &Quantifier::Exists.of(&beta, &wanted)))?;

        let (positive, same) = (Gt.of(self.determinant(), 0), Eq.of(self.level(to), level));
        let (zero, nonzero) = (Eq.of(level, 0), Ne.of(level, 0));
        let [still, moving] =
            deduce(cx, &show, &[], &[zero.or(&nonzero)])?.split_hypothesis(&zero.or(&nonzero))?;
        let at_centre = |offset: &Point| offset.each_ref().map(|it| Eq.of(it, 0));
        let still = deduce(cx, &still, &[zero.clone(), same.clone()], &[Eq.of(self.level(to), 0)])?;
        let still = deduce(cx, &still, &[positive.clone(), zero], &at_centre(from))?;
        let still = deduce(cx, &still, &[positive, Eq.of(self.level(to), 0)], &at_centre(to))?;
        let still = still.put(Position::right(0), 1)?.put(Position::right(0), 0)?;
        cx.arith(&still.using(&[at_centre(from), at_centre(to)].concat())?)?;

        let parts = [cross(to, turned), cross(from, to)];
        let defined =
            moving.define(&alpha, &(&parts[0] / level))?.define(&beta, &(&parts[1] / level))?;
        let definitions =
            [&defined.hypotheses()[moving.hypotheses().len()..], std::slice::from_ref(&nonzero)]
                .concat();
        let scaled = [Eq.of(a * level, &parts[0]), Eq.of(b * level, &parts[1])];
        let mut moving = deduce(cx, &defined, &definitions, &scaled)?;
        for (axis, span) in spans.iter().enumerate() {
            let miss = &to[axis] - (a * &from[axis] + b * &turned[axis]);
            moving = combine(
                &moving,
                &miss,
                level,
                [(&scaled[0], &from[axis]), (&scaled[1], &turned[axis])],
            )?;
            moving = deduce(cx, &moving, &[Eq.of(&miss, 0)], std::slice::from_ref(span))?;
        }
        let moving = deduce(cx, &moving, &[&spans[..], &[same, nonzero]].concat(), &[unit])?;
        moving.put(Position::right(0), a)?.put(Position::right(0), b)?.by_conjuncts()?;

        let named = known.step(Rule::Skolemize(known.last(Side::Left)))?;
        Ok((
            named.step(Rule::Skolemize(named.last(Side::Left)))?.flatten_last()?,
            [a.clone(), b.clone()],
        ))
    }
}

/// Adds `facts`, which follow by arithmetic from the hypotheses `given`.
fn deduce(cx: &Context, goal: &Goal, given: &[Formula], facts: &[Formula]) -> Result<Goal> {
    facts.iter().try_fold(goal.clone(), |goal, fact| {
        let [show, known] = goal.have(fact)?;
        cx.arith(&show.using(given)?).map(|()| known)
    })
}

/// Adds `miss = 0`, where `miss*factor` is minus the sum of the equations times their multipliers, and `factor` is not zero.
fn combine(
    goal: &Goal,
    miss: &Term,
    factor: &Term,
    equations: [(&Formula, &Term); 2],
) -> Result<Goal> {
    let [show, known] = goal.have(&Eq.of(miss, 0))?;
    let show = show.using(&[Ne.of(factor, 0), equations[0].0.clone(), equations[1].0.clone()])?;
    let mut steps = vec![
        Step::Hypothesis(Position::right(0)),
        Step::Hypothesis(Position::left(0)),
        Step::Product(0, 1),
    ];
    for (index, (_, multiplier)) in equations.into_iter().enumerate() {
        let next = steps.len();
        steps.extend([
            Step::Hypothesis(Position::left(index + 1)),
            Step::Term(multiplier.clone()),
            Step::Product(next, next + 1),
        ]);
    }
    steps.push(Step::Sum(vec![2, 5, 8]));
    show.apply(Rule::Arithmetic(Certificate(steps)))?;
    Ok(known)
}
