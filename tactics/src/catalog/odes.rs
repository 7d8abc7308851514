//! Differential equations.

use super::{Assignments, Equations};
use crate::ode::steps::{self, on_box, on_diamond, on_either};
use crate::ode::{diamonds, ghosts, hazards, invariant, semialgebraic, solve};
use crate::rules::sequents::labelled;
use crate::search::auto::{self, correspondence, implicit};
use crate::search::ode::variant::{self, Advice};
use crate::search::ode::{orbit, regions};
use dlproof_kernel::Side::Right;
use dlproof_kernel::{Formula, Modality, Term, Var};

tactics! {
    "Differential equations":

    /// Assumes the domain at the start.
    "dinit" fn dinit() = |site| on_box(site, |goal| Ok(vec![goal.start_inside()?]));
    figure "Γ, Q ⊢ [{x'=f & Q}]P, Δ\n───────────────────────\nΓ ⊢ [{x'=f & Q}]P, Δ"
    example "x < 0 |- [{x' = 1 & x > 0}] false" by "dinit; arith"

    /// Differential weakening: proves the postcondition from the domain.
    "dW" fn dw() = |site| on_box(site, |goal| Ok(vec![goal.weaken()?]));
    figure "Γ', Q ⊢ P\n────────────────────\nΓ ⊢ [{x'=f & Q}]P, Δ"
    example "b > 0 |- [{x' = -1 & x >= b}] x > 0" by "dW; arith"

    /// Differential cut: proves a fact along the ODE, and adds it to the domain. In the fact, `old(e)` is
    /// the value of `e` at the start. Under a diamond, `use` also keeps `[{x'=f & Q}]C` as a hypothesis, on which `dV`
    /// draws. The goals are `show` and `use`.
    "dC" fn dc(fact: Formula) = |site| on_either(
        site,
        |goal| Ok(labelled(steps::cut(site.cx, goal, &fact)?, ["show", "use"])),
        |goal| Ok(labelled(diamonds::cut(site.cx, goal, &fact)?, ["show", "use"])),
    );
    figure "Γ ⊢ [{x'=f & Q}]C, Δ    Γ ⊢ [{x'=f & Q & C}]P, Δ\n────────────────────────────────────────────────\nΓ ⊢ [{x'=f & Q}]P, Δ"
    example "x > 1 |- [{x' = x^2}] x > 0" by "dC(x >= old(x)) <(show: dI; arith, use: dW; arith)"

    /// Differential induction, for any Boolean combination of comparisons. `(P)'` asks of every comparison
    /// that its sides do not move against it, and that denominators are nonzero and the arguments of `sqrt`
    /// and `ln` positive. If the domain does not settle those, nor the branches of `abs`, `min` and `max`, the step
    /// may also assume what `P` says of them, and the strict conjuncts of `P`. A conjunct that the domain gives
    /// is left out where it would make the step false. The goals are `init` and `step`.
    "dI" fn di() = |site| on_box(site, |goal| Ok(labelled(hazards::by_needed_induction(site.cx, goal)?, ["init", "step"])));
    figure "Γ, Q ⊢ P, Δ    Γ', Q ⊢ (P)'\n───────────────────────────\nΓ ⊢ [{x'=f & Q}]P, Δ"
    example "x^2 + y^2 = 1 |- [{x' = -y, y' = x}] x^2 + y^2 = 1" by "dI; arith"

    /// Differential ghost: adds new variables whose equations are linear in them, with coefficients that are
    /// continuous within the domain. The invariant `G` is `P` unless one is given. The goals are `init`,
    /// `implies` and `ghost`.
    "dG" fn dg(ghosts: Equations, invariant: Option<Formula>) = |site| on_box(site, |goal| {
        Ok(labelled(ghosts::ghost(site.cx, goal, &ghosts.0, invariant.as_ref())?, ["init", "implies", "ghost"]))
    });
    figure "Γ ⊢ P, Δ    Γ', G ⊢ P    Γ ⊢ \\exists y [{x'=f, y'=a*y+b & Q}]G, Δ\n─────────────────────────────────────────────────────────────────  y fresh\nΓ ⊢ [{x'=f & Q}]P, Δ"
    example "x > 0 |- [{x' = -x}] x > 0" by "dG(g' = g/2, x*g^2 > 0) <(axiom, arith, existsR(1); dI; arith)"

    /// Drops the equations of variables that nothing else in the formula reads.
    "dDrop" fn d_drop(variables: Vec<Var>) = |site| on_box(site, |goal| Ok(vec![ghosts::drop(site.cx, goal, &variables)?]));
    figure "Γ ⊢ [{x'=f & Q}]P, Δ\n──────────────────────────  y fresh for f, Q, P\nΓ ⊢ [{x'=f, y'=g & Q}]P, Δ"
    example "[{x' = 1}] x > b |- [{y' = y^2, x' = 1}] x > b" by "dDrop(y); axiom"

    /// Replaces the domain by one that holds all along. Under a diamond, the old domain has to hold all along within
    /// the new one. The goals are `show` and `use`.
    "dR" fn dr(domain: Formula) = |site| on_either(
        site,
        |goal| Ok(labelled(goal.refine(&domain)?, ["show", "use"])),
        |goal| diamonds::narrow(goal, &domain).map(|[rest, show]| labelled([show, rest], ["show", "use"])),
    );
    figure "Γ ⊢ [{x'=f & Q}]R, Δ    Γ ⊢ [{x'=f & R}]P, Δ\n────────────────────────────────────────────\nΓ ⊢ [{x'=f & Q}]P, Δ"
    example "[{x' = 1 & x >= 0}] P |- [{x' = 1 & x > 1}] P" by "dR(x >= 0) <(dW; arith, axiom)"

    /// Writes the equations in another order, or with right-hand sides that are equal within the domain, under a
    /// box or a diamond.
    "dE" fn de(equations: Equations) = |site| on_either(
        site,
        |goal| Ok(vec![steps::exchange(site.cx, goal, &equations.0)?]),
        |goal| Ok(vec![diamonds::exchange(site.cx, goal, &equations.0)?]),
    );
    figure "Γ ⊢ [{x'=g & Q}]P, Δ\n────────────────────  Γ', Q ⊢ f = g\nΓ ⊢ [{x'=f & Q}]P, Δ"
    example "[{x' = 1 & y = 1}] x > b |- [{x' = y^2 & y = 1}] x > b" by "dE(x' = 1); axiom"

    /// First exit: assumes what holds until the postcondition first fails. That is the weak form of each strict
    /// conjunct, and the side of each pole, root and kink on which the postcondition lies. An `abs`, `min` or
    /// `max` that this decides becomes its branch. A `region`, which may use `old`, is first added to the
    /// postcondition. Arithmetic has to show that the postcondition's comparisons hold at the start.
    "dExit" fn d_exit(region: Option<Formula>) = |site| on_box(site, |goal| Ok(vec![regions::confine(site.cx, goal, region.as_ref())?]));
    figure "Γ ⊢ [{x'=f & Q & e >= 0}]e > 0, Δ\n─────────────────────────────────  e continuous in Q, and e > 0 at the start\nΓ ⊢ [{x'=f & Q}]e > 0, Δ"
    example "x = 1 |- [{x' = -x/(1 + x)}] x > 0" by "dExit; dbx"

    /// Joins two runs of the same ODE into one.
    "dJoin" fn d_join() = |site| steps::join(site);
    figure "[{x'=f & Q}][{x'=f & Q}]P <-> [{x'=f & Q}]P"
    example "[{x' = x^2}] P |- [{x' = x^2}][{x' = x^2}] P" by "dJoin; axiom"

    /// Replaces an ODE by its solution, under a box or a diamond, on either side and inside formulas. It finds
    /// the solution of every triangular or nilpotent system, and of linear and turning ones by `exp`,
    /// `sin` and `cos`, or checks yours: `dS(t, x := x + v*t)`.
    "dS" fn ds(time: Option<Var>, solution: Option<Assignments>) = |site| {
        solve::rule(site, time.as_ref(), solution.as_ref().map(|given| &given.0))
    };
    figure "[{x'=f & q(x)}]P <-> \\forall t (t>=0 -> \\forall s (0<=s & s<=t -> q(y(s))) -> [x:=y(t);]P)"
    example "x >= 0, v >= 0 |- [{x' = v, v' = 2}] x >= 0" by "dS; grind"

    /// Proves a Darboux equality or inequality, with the given cofactor `g` or one that it finds.
    "dbx" fn dbx(cofactor: Option<Term>) = |site| on_box(site, |goal| {
        invariant::by_darboux(site.cx, goal, cofactor.as_ref()).map(|()| vec![])
    });
    figure "Γ, Q ⊢ e >= 0, Δ    Γ', Q ⊢ e' >= g*e\n─────────────────────────────────────  also for >, = and !=\nΓ ⊢ [{x'=f & Q}]e >= 0, Δ"
    example "x > 0 |- [{x' = -x*y, y' = x}] x > 0" by "dbx"

    /// Proves a strict barrier, or a conjunction of them, each of which may assume the others. For an exponential barrier, `e' >= g*e` with a constant `g`, use `dbx(g)`.
    "barrier" fn barrier() = |site| on_box(site, |goal| invariant::by_barrier(site.cx, goal).map(|()| vec![]));
    figure "Γ, Q ⊢ e >= 0, Δ    Γ', Q, e = 0 ⊢ e' > 0\n─────────────────────────────────────────  also for >\nΓ ⊢ [{x'=f & Q}]e >= 0, Δ"
    example "x <= 2 |- [{x' = 1 - x^3}] x <= 2" by "barrier"

    /// Proves a conjunction of equations as a vectorial Darboux or differential radical invariant. It adds
    /// derivatives to the vector `e` until it finds the matrix `G`.
    "dRI" fn dri() = |site| on_box(site, |goal| invariant::by_radical(site.cx, goal).map(|()| vec![]));
    figure "Γ, Q ⊢ e = 0, Δ    Γ', Q ⊢ e' = G*e\n───────────────────────────────────\nΓ ⊢ [{x'=f & Q}]e = 0, Δ"
    example "x = 0, y = 0 |- [{x' = y, y' = -x + x*y}] x = 0" by "dRI"

    /// The complete check for semialgebraic invariants: where `P` holds the flow stays in it for a while, and
    /// where it fails the flow has been outside it for a while. It tries higher derivatives in turn, up to
    /// the rank of each polynomial. The right-hand sides must be smooth everywhere.
    "sAI" fn sai() = |site| on_box(site, |goal| semialgebraic::prove(site.cx, goal).map(|()| vec![]));
    figure "Γ, Q ⊢ P, Δ    Γ', Q, P ⊢ next(P | !Q)    Γ', Q, !P ⊢ previous(!P | !Q)\n───────────────────────────────────────────────────────────────────────\nΓ ⊢ [{x'=f & Q}]P, Δ"
    example "x >= 0, y >= 0 |- [{x' = y, y' = x}] (x >= 0 & y >= 0)" by "sAI"

    /// Differential variant: a comparison `e >= 0` of the goal rises at least at the positive `rate` until the goal
    /// holds. It shows that the domain holds for that long, and that the solution lasts: because the system is linear
    /// block by block, grows at most linearly, or keeps the sum of its variables' squares within `bound`. It finds
    /// simple invariants, rates and bounds by itself, and follows the ODE's `@invariant` and `@variant`.
    "dV" fn dv(rate: Option<Term>, bound: Option<Term>) = |site| on_diamond(site, |goal| {
        variant::prove(site.cx, goal, Advice { distance: None, rate: rate.as_ref(), bound: bound.as_ref() }).map(|_| vec![])
    });
    figure "Γ ⊢ [{x'=f & e<=0}]Q    Γ ⊢ [{x'=f & Q & e<=0 & !P}](e<0 & e' >= ε)\n───────────────────────────────────────────────────────────────────  ε > 0, and a solution until -e/ε\nΓ ⊢ <{x'=f & Q}>P, Δ"
    example "x = 1 |- <{x' = x}> x >= 100" by "dV(1)"

    /// As `dV`, for a `distance` of your own, which falls and reaches the goal by the time that it is zero.
    "dVariant" fn d_variant(distance: Term, rate: Option<Term>, bound: Option<Term>) = |site| on_diamond(site, |goal| {
        let advice = Advice { distance: Some(&distance), rate: rate.as_ref(), bound: bound.as_ref() };
        variant::prove(site.cx, goal, advice).map(|_| vec![])
    });
    figure "dV, with -distance for e"
    example "<{x' = y - x^3, y' = -x - y^3}> x <= 1" by "dVariant(x^2 + y^2 - 1)"

    /// Reaches the goal by way of a `waypoint`. The goals are `first` and `second`.
    "dVia" fn d_via(waypoint: Formula) = |site| on_diamond(site, |goal| Ok(labelled(diamonds::via(goal, &waypoint)?, ["first", "second"])));
    figure "Γ ⊢ <{x'=f & Q}>W, Δ    Γ', W ⊢ <{x'=f & Q}>P\n─────────────────────────────────────────────\nΓ ⊢ <{x'=f & Q}>P, Δ"
    example "v = 0 |- <{x' = v, v' = 1 - v^2}> x >= 100" by "dVia(v >= 0.5); dV"

    /// Reaches the goal when the run reaches an `event`, such as a time. The goals are `reach` and `then`.
    "dWhen" fn d_when(event: Formula) = |site| on_diamond(site, |goal| {
        goal.given(&event).map(|[then, reach]| labelled([reach, then], ["reach", "then"]))
    });
    figure "Γ ⊢ <{x'=f & Q}>E, Δ    Γ ⊢ [{x'=f & Q}](E -> P), Δ\n───────────────────────────────────────────────────\nΓ ⊢ <{x'=f & Q}>P, Δ"
    example "x = 1, t = 0 |- <{x' = -x^3, t' = 1}> (t = 5 & x > 0)" by "dWhen(t = 5) <(dV, mbR(x > 0) <(dbx, arith))"

    /// Carries a box or a diamond over to a program of the same shape, whose ODEs have right-hand sides that
    /// agree along all runs. Either program may have variables of its own, as polar coordinates have an angle.
    "alike" fn alike() = |site| correspondence::prove(auto::search, site.cx, site.goal).map(|_| vec![]);
    figure "Γ ⊢ L    L is kept, and gives f = g for each two ODEs\n─────────────────────────────────────────────────────\nΓ, [b]P ⊢ [a]P, Δ"
    example "x = 1, y = 0, t = 0, [{x' = -y, y' = x}] x > b |- [{x' = -sin(t), y' = cos(t), t' = 1}] x > b" by "alike"

    /// A linear rotation of two variables reaches every point of the ellipse `E = E(x, y)` on which it starts.
    "dOrbit" fn d_orbit() = |site| on_diamond(site, |goal| Ok(vec![orbit::to_point(site.cx, goal)?]));
    figure "Γ ⊢ \\exists p \\exists q (E(p, q) = E(x, y) & P(p, q)), Δ\n────────────────────────────────────────────────────────  a rotation\nΓ ⊢ <{x'=f, y'=g}>P(x, y), Δ"
    example "x = 5, y = 0 |- <{x' = -y, y' = x}> (x = 3 & y = -4)" by "dOrbit; arith"

    /// Proves arithmetic about a function that a hypothesis defines by an ODE, as for an archive's `implicit`: what
    /// `auto` shows of the ODE's variables, along the run that reaches the argument, holds of the function.
    "dImplicit" fn d_implicit() = |site| implicit::rule(auto::search, site.cx, site.goal).map(|()| vec![]);
    figure "⊢ <{f'=r, t'=1}>t=a    ⊢ [{f'=r, t'=1}]P(f, t)\n──────────────────────────────────────────────  from the initial values, and also backwards\nΓ ⊢ P(f(a), a)"
    example "[y, t := 1, 0;] ([{y' = -y^3, t' = 1}] y = curve(t) & [{y' = y^3, t' = -1}] y = curve(t)), x >= 0 |- curve(x) > 0" by "dImplicit"

    /// Encloses all runs from bounded starts in a tube, until the domain ends, and reads the
    /// postcondition off it. A part of it that is no comparison of bounded terms remains, with bounds on the
    /// variables. Under a diamond it finds a time at which the whole tube is in the postcondition.
    "reach" fn reach() = |site| {
        let position = site.find(Right, "an ODE on the right", |formula| solve::leading_ode(formula).is_some())?;
        site.goal.claiming(position, |goal| match goal.modal_claim()?.0 {
            Modality::Box => crate::reach::always(site.cx, goal),
            Modality::Diamond => crate::reach::eventually(site.cx, goal).map(|()| vec![]),
        })
    };
    figure "Γ ⊢ tube(0), Δ    tube(t) ⊢ [{x'=f & Q}]tube(t)    Q, tube(t) ⊢ P\n──────────────────────────────────────────────────────────────────  link by link\nΓ ⊢ [{x'=f & Q}]P, Δ"
    example "t = 0, 1 <= x, x <= 1.1 |- [{x' = sin(x) - t, t' = 1 & t <= 1}] x < 1.7" by "reach"

    /// Checks that the postcondition is itself an invariant, by the cheapest method that works. It looks
    /// for no other invariants.
    "dInv" fn d_inv() = |site| on_box(site, |goal| invariant::prove(site.cx, goal).map(|()| vec![]));
    figure "for each conjunct: dI | dbx | dRI | barrier; else sAI"
    example "x > 0, y > 0 |- [{x' = x*y, y' = x - y}] (x > 0 & y > 0)" by "dInv"
}
