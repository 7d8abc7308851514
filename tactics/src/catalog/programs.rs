//! Discrete programs, and modalities in general.

use super::Assignments;
use crate::rules::programs::Construct::{Any, Assign, Choice, Loop, Sequence, Test};
use crate::rules::{loops, modal, programs};
use crate::search::auto::liveness;
use dlproof_kernel::Modality::{Box, Diamond};
use dlproof_kernel::{Formula, Term, Var};

tactics! {
    "Programs":

    /// Writes a diamond as a box, or back. Like all equivalences, it works on either side and inside formulas.
    "boxd" fn boxd() = |site| programs::duality(site);
    figure "<a>P <-> ![a]!P"
    example "![a;]!P |- <a;>P" by "boxd; axiom"

    /// Substitutes an assignment. If `x` is bound again later, it gives the hypothesis `x=e` instead, and
    /// calls the earlier value `x_0`; inside a formula it gives `\forall x (x=e -> P)`.
    "assignb" fn assignb() = |site| programs::rule(site, Box, Assign);
    figure "[x:=e;]p(x) <-> p(e)"
    example "y + 1 > 0 |- [x := y + 1;] x > 0" by "assignb; axiom"

    /// As `assignb`, for a diamond.
    "assignd" fn assignd() = |site| programs::rule(site, Diamond, Assign);
    figure "<x:=e;>p(x) <-> p(e)"
    example "y > x |- <x, y := y, x;> x > y" by "assignd; axiom"

    /// Turns a test into an assumption.
    "testb" fn testb() = |site| programs::rule(site, Box, Test);
    figure "[?Q;]P <-> (Q -> P)"
    example "[?P;] P" by "testb; flatten"

    /// Turns a test into an obligation.
    "testd" fn testd() = |site| programs::rule(site, Diamond, Test);
    figure "<?Q;>P <-> Q & P"
    example "Q & P |- <?Q;> P" by "testd; axiom"

    /// Considers both branches of a choice.
    "choiceb" fn choiceb() = |site| programs::rule(site, Box, Choice);
    figure "[a ++ b]P <-> [a]P & [b]P"
    example "[a; ++ ?Q;] P |- [a;] P" by "choiceb at -1; flatten"

    /// Offers both branches of a choice.
    "choiced" fn choiced() = |site| programs::rule(site, Diamond, Choice);
    figure "<a ++ b>P <-> <a>P | <b>P"
    example "<a;> P |- <a; ++ ?Q;> P" by "choiced; flatten"

    /// Takes a sequence one program at a time.
    "composeb" fn composeb() = |site| programs::rule(site, Box, Sequence);
    figure "[a b]P <-> [a][b]P"
    example "[a;][a;] P |- [a; a;] P" by "composeb; axiom"

    /// As `composeb`, for a diamond.
    "composed" fn composed() = |site| programs::rule(site, Diamond, Sequence);
    figure "<a b>P <-> <a><b>P"
    example "<a;><a;> P |- <a; a;> P" by "composed; axiom"

    /// Unrolls a loop once.
    "iterateb" fn iterateb() = |site| programs::rule(site, Box, Loop);
    figure "[{a}*]P <-> P & [a][{a}*]P"
    example "[{a;}*] P |- P" by "iterateb; flatten"

    /// As `iterateb`, for a diamond.
    "iterated" fn iterated() = |site| programs::rule(site, Diamond, Loop);
    figure "<{a}*>P <-> P | <a><{a}*>P"
    example "P |- <{a;}*> P" by "iterated; flatten"

    /// Turns an arbitrary assignment into a universal quantifier.
    "anyb" fn anyb() = |site| programs::rule(site, Box, Any);
    figure "[x:=*;]P <-> \\forall x P"
    example "\\forall x P |- [x := *;] P" by "anyb; axiom"

    /// Turns an arbitrary assignment into an existential quantifier.
    "anyd" fn anyd() = |site| programs::rule(site, Diamond, Any);
    figure "<x:=*;>P <-> \\exists x P"
    example "\\exists x P |- <x := *;> P" by "anyd; axiom"

    /// Unfolds every assignment, test, choice and sequence, wherever it stands. Loops and ODEs stay.
    "assert" fn assert() = |site| Ok(vec![crate::search::unfold::unfold_programs(site.cx, site.goal)?]);
    figure "repeat(assignb | assignd | anyb | anyd | testb | testd | choiceb | choiced | composeb | composed)"
    example "[x := y; ?x > 0;] y > 0" by "assert; flatten"

    /// Compares two postconditions of the same program.
    "Mb" fn mb() = |site| modal::distribute(site, Box, true);
    figure "Γ' ⊢ P -> Q\n───────────────────\nΓ ⊢ [a]P -> [a]Q, Δ"
    example "[a;] (P & Q) -> [a;] P" by "Mb; flatten"

    /// As `Mb`, for diamonds.
    "Md" fn md() = |site| modal::distribute(site, Diamond, true);
    figure "Γ' ⊢ P -> Q\n───────────────────\nΓ ⊢ <a>P -> <a>Q, Δ"
    example "<a;> (P & Q) -> <a;> P" by "Md; flatten"

    /// Modus ponens under a box.
    "K" fn k() = |site| modal::distribute(site, Box, false);
    figure "Γ ⊢ [a](P -> Q), Δ\n───────────────────\nΓ ⊢ [a]P -> [a]Q, Δ"
    example "[a;] (P -> Q) |- [a;] P -> [a;] Q" by "K; axiom"

    /// Proves a loop by an invariant. The goals are `init`, `step` and `use`.
    "loop" fn induct(invariant: Formula) = |site| loops::induction_rule(site, &invariant);
    figure "Γ ⊢ J, Δ    Γ', J ⊢ [a]J    Γ', J ⊢ P\n─────────────────────────────────────\nΓ ⊢ [{a}*]P, Δ"
    example "x > 0 |- [{y := x;}*] (x > 0 | P)" by "loop(x > 0) <(init: axiom, step: assert; axiom, use: flatten)"

    /// Proves that a loop can reach a goal, by a counter that each round lowers by 1. The counter must be
    /// new. The goals are `init`, `step` and `use`.
    "con" fn con(counter: Var, variant: Formula) = |site| loops::convergence_rule(site, &counter, &variant);
    figure "Γ ⊢ \\exists n J(n), Δ    Γ', n>0, J(n) ⊢ <a>J(n-1)    Γ', n<=0, J(n) ⊢ P\n────────────────────────────────────────────────────────────────────────\nΓ ⊢ <{a}*>P, Δ"
    example "<{x := x - 1;}*> x <= 0" by "con(n, x <= n); grind"

    /// Proves that a loop can reach a goal, by a `distance` that some round lowers by 1 while it keeps the
    /// `invariant`. Both may use `old(e)`, the value of `e` before the loop. The goals are `init`, `step` and `use`.
    "variant" fn variant(distance: Term, invariant: Option<Formula>) = |site| liveness::variant_rule(site, &distance, invariant.as_ref());
    figure "Γ ⊢ I, Δ    Γ', n>0, I & d<=n, !P ⊢ <a>(P | I & d<=n-1)    Γ', n<=0, I & d<=n ⊢ P\n─────────────────────────────────────────────────────────────────────────────────\nΓ ⊢ <{a}*>P, Δ"
    example "b > 0 |- <{?x > 0; x := x - b;}*> x <= 0" by "variant(x/b); grind"

    /// Strengthens the postcondition of a box. The goals are `show` and `implies`.
    "mbR" fn mb_r(stronger: Formula) = |site| modal::monotone_right(site, Box, &stronger);
    figure "Γ ⊢ [a]Q, Δ    Γ', Q ⊢ P\n────────────────────────\nΓ ⊢ [a]P, Δ"
    example "[a;] Q |- [a;] (P | Q)" by "mbR(Q) <(axiom, flatten)"

    /// Weakens the postcondition of an assumed box. The goals are `use` and `implies`.
    "mbL" fn mb_l(weaker: Formula) = |site| modal::monotone_left(site, Box, &weaker);
    figure "Γ, [a]Q ⊢ Δ    Γ', P ⊢ Q\n────────────────────────\nΓ, [a]P ⊢ Δ"
    example "[a;] (P & Q) |- [a;] Q" by "mbL(Q) <(axiom, flatten)"

    /// As `mbR`, for a diamond.
    "mdR" fn md_r(stronger: Formula) = |site| modal::monotone_right(site, Diamond, &stronger);
    figure "Γ ⊢ <a>Q, Δ    Γ', Q ⊢ P\n────────────────────────\nΓ ⊢ <a>P, Δ"
    example "<a;> Q |- <a;> (P | Q)" by "mdR(Q) <(axiom, flatten)"

    /// As `mbL`, for a diamond.
    "mdL" fn md_l(weaker: Formula) = |site| modal::monotone_left(site, Diamond, &weaker);
    figure "Γ, <a>Q ⊢ Δ    Γ', P ⊢ Q\n────────────────────────\nΓ, <a>P ⊢ Δ"
    example "<a;> (P & Q) |- <a;> Q" by "mdL(Q) <(axiom, flatten)"

    /// Proves each half of a postcondition. The goals are `left` and `right`.
    "boxAnd" fn box_and() = |site| modal::split_box(site);
    figure "Γ ⊢ [a]P, Δ    Γ ⊢ [a]Q, Δ\n──────────────────────────\nΓ ⊢ [a](P & Q), Δ"
    example "[a;] P, [a;] Q |- [a;] (P & Q)" by "boxAnd; axiom"

    /// Remembers a value in a variable that the conclusion does not read.
    "ghost" fn ghost(ghosts: Assignments) = |site| modal::ghost(site, &ghosts.0);
    figure "Γ ⊢ [y:=e;]P, Δ\n───────────────  y fresh for P\nΓ ⊢ P, Δ"
    example "x > 0 |- x > 0" by "ghost(start := x); assignb; axiom"

    /// Proves a postcondition outright.
    "Gb" fn gb() = |site| modal::necessitate(site, Box);
    figure "⊢ P\n───────────\nΓ ⊢ [a]P, Δ"
    example "[a;] (P -> P)" by "Gb; flatten"

    /// Proves a postcondition outright, and that the program has a run. The goals are `runs` and `holds`.
    "Gd" fn gd() = |site| modal::necessitate(site, Diamond);
    figure "⊢ <a>true    ⊢ P\n────────────────\nΓ ⊢ <a>P, Δ"
    example "<x := 1;> (P -> P)" by "Gd <(runs: assignd; trueR, holds: flatten)"

    /// Drops a program that cannot change the postcondition.
    "VRb" fn vrb() = |site| modal::vacuous(site, Box);
    figure "Γ ⊢ P, Δ\n───────────  a writes no variable of P\nΓ ⊢ [a]P, Δ"
    example "b > 0 |- [a;] b > 0" by "VRb; axiom"

    /// As `VRb`, for a program that always has a run. The goals are `runs` and `holds`.
    "VRd" fn vrd() = |site| modal::vacuous(site, Diamond);
    figure "⊢ <a>true    Γ ⊢ P, Δ\n─────────────────────  a writes no variable of P\nΓ ⊢ <a>P, Δ"
    example "y > 0 |- <x := 1;> y > 0" by "VRd <(runs: assignd; trueR, holds: axiom)"
}
