//! Automation, and the steps that the scripts of `auto?` are made of.

use crate::search::auto::{frame, grind, liveness};
use crate::search::ode::variant;
use crate::search::stability;
use crate::search::unfold;
use crate::search::verdict;
use crate::syntax::Shape;
use crate::{Error, Note};
use dlproof_kernel::Modality::{Box, Diamond};
use dlproof_kernel::Side::Right;
use dlproof_kernel::{Term, TermKind};

tactics! {
    "Automation":

    /// Proves the goal by real arithmetic, or fails with a counterexample or the reason why it gave up.
    "arith" fn arith() = |site| site.cx.arith(site.goal).map(|()| vec![]);
    figure "─────  a certificate\nΓ ⊢ Δ"
    example "b > 0, v^2 <= 2*b*x |- v^2/(2*b) <= x" by "arith"

    /// Unfolds programs, splits connectives, drops quantifiers and closes what `arith` can. The rest remains.
    "grind" fn grind() = |site| grind::grind(site.cx, site.goal);
    figure "repeat(assert; (arith | skolem | ground))"
    example "x >= 0 |- [y := *; ?y > x; x := x + y;] x > 0" by "grind"

    /// Proves the goal, with the invariants of annotations or ones that it finds, or names what it could not show.
    "auto" fn auto() = |site| verdict::prove(site.cx, site.goal).map(|_| vec![]);
    figure "unfold; (arith | loop(J); auto | dS; auto | dC(C) <(dInv, auto) | dV | ...)"
    example "x > 0 |- [{x := 2*x; {x' = -x}}*] x > 0" by "auto"

    /// As `auto`, and prints a script that repeats the proof without searching for invariants.
    "auto?" fn auto_explained() = |site| verdict::prove(site.cx, site.goal).map(|script| {
        site.cx.note(Note::Script(script));
        vec![]
    });
    figure "auto"
    example "x > 0 |- [{x := 2*x; {x' = -x}}*] x > 0" by "auto?"

    /// Takes apart the connectives, quantifiers and discrete programs that lead to a loop or an ODE, and
    /// solves the ODEs of hypotheses and diamonds. Arithmetic stays whole.
    "unfold" fn unfold() = |site| Ok(unfold::unfold(site.cx, site.goal)?.into_iter().map(|leaf| leaf.goal).collect());
    figure "repeat(ground | skolem | assert), along the way to each loop and ODE"
    example "x > 0 -> [y := x; {y' = 1}] y > 0" by "unfold; dI; arith"

    /// Proves the [statements of stability](stability.md) in a conclusion, and leaves its other conjuncts. It takes
    /// the Lyapunov functions from those given, in any order, and without any searches for them.
    "lyapunov" fn lyapunov(functions: Vec<Term>) = |site| stability::rule(site, &functions);
    figure "Γ' ⊢ k1*|x|^p <= V <= k2*|x|^2    Γ', Q ⊢ V' <= 0    near x = 0\n──────────────────────────────────────────────────────────────────────\nΓ ⊢ \\forall e>0 \\exists d>0 \\forall x (|x| < d -> [{x'=f & Q}]|x| < e)"
    example "b > 0 |- \\exists z (z > 0 & \\forall x, v (x^2 + v^2 < z -> [{x' = v, v' = -4*x - v^3}] x^2 + v^2 < b))" by "lyapunov(4*x^2 + v^2)"

    /// Moves a conclusion to the front, where rules look first.
    "focus" fn focus() = |site| Ok(vec![site.goal.shift(site.find(Right, "a conclusion", |_| true)?, 0)?]);
    figure "Γ ⊢ P, Δ1, Δ2\n─────────────\nΓ ⊢ Δ1, P, Δ2"
    example "P |- Q, P" by "focus at 2; hideR at 2; axiom"

    /// Goes behind a program with all that the goal says about it.
    "frame" fn frame() = |site| {
        let position = site.find(Right, "`[a]P` on the right", |formula| formula.modal(Box).is_some())?;
        Ok(vec![frame::enter(&site.goal.shift(position, 0)?)?])
    };
    figure "Γ', Q, !R ⊢ P\n───────────────────────\nΓ, [a]Q ⊢ [a]P, <a>R, Δ"
    example "[a;] P, [a;] Q |- [a;] (P & Q)" by "frame; ground"

    /// Replaces each assumed box of a loop or an ODE by what it says about the present state.
    "now" fn now() = |site| Ok(vec![frame::assume_no_time_passes(site.goal)?]);
    figure "Γ, P ⊢ Δ          Γ, Q -> P ⊢ Δ\n──────────────    ────────────────────\nΓ, [{a}*]P ⊢ Δ    Γ, [{x'=f & Q}]P ⊢ Δ"
    example "[{x' = x^2}] x > 0 |- x > 0" by "now; arith"

    /// Reaches the goal of an ODE at once.
    "dNow" fn d_now() = |site| {
        let position = site.find(Right, "`<{x'=f & Q}>P` on the right", |formula| formula.evolving(Diamond).is_some())?;
        site.goal.claiming(position, |goal| Ok(vec![variant::at_once(goal)?]))
    };
    figure "Γ ⊢ Q & P, Δ\n────────────────────\nΓ ⊢ <{x'=f & Q}>P, Δ"
    example "x > 1 |- <{x' = x^2}> x > 0" by "dNow; arith"

    /// Reaches the goal of a loop in exactly this many rounds.
    "unroll" fn unroll(rounds: Term) = |site| {
        let position = site.find(Right, "`<{a}*>P` on the right", |formula| formula.looping(Diamond).is_some())?;
        let rounds = natural(&rounds).ok_or(Error::Arguments("the number of rounds must be a numeral from 0 to 10000"))?;
        site.goal.claiming(position, |goal| Ok(vec![liveness::unroll(site.cx, goal, rounds)?]))
    };
    figure "Γ ⊢ <a>...<a>P, Δ\n─────────────────\nΓ ⊢ <{a}*>P, Δ"
    example "x = 1 |- <{x := 2*x;}*> x = 8" by "unroll(3); grind"
}

fn natural(term: &Term) -> Option<usize> {
    let TermKind::Number(number) = term.kind() else { return None };
    let rounds = dlproof_algebra::Rational::from(number.value()).to_i64()?;
    usize::try_from(rounds).ok().filter(|rounds| *rounds <= 10_000)
}
