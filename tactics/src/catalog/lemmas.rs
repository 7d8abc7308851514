//! Lemmas.

use crate::lemma::{self, Direction, Lemma};
use crate::monitor::Monitor;

tactics! {
    "Lemmas":

    /// Proves a conclusion by an earlier theorem, whose instance is found by matching. Values after the name
    /// give part of it: `apply(name, c := 2, p(x) := x > 0)`. The premises that are not hypotheses remain, each
    /// labelled `premise`.
    "apply" fn apply(lemma: Lemma) = |site| lemma.used_at(site, lemma::apply);
    figure "Γ ⊢ A, Δ\n────────  A -> C is an instance of the lemma\nΓ ⊢ C, Δ"
    example "x > 0, [{a;}*] (x > 0 -> [a;] x > 0) |- [{a;}*] x > 0" by "apply(loop_induction)"

    /// Adds an instance of an earlier theorem to the hypotheses. What is not given is chosen so that the
    /// theorem's premises, functions and programs are the goal's.
    "use" fn use_lemma(lemma: Lemma) = |site| lemma.used_at(site, lemma::cut_in);
    figure "Γ, C ⊢ Δ\n────────  C is an instance of the lemma\nΓ ⊢ Δ"
    example "[a;] x > 0, [a;] P |- [a;] (x > 0 & P)" by "use(box_and, P := x > 0, Q := P); ground"

    /// Replaces the first instance of the left side of an equivalence or an equation by the right side, however
    /// deep it stands. Premises that are not hypotheses remain as `premise`, before the goal `rewritten`.
    "rewrite" fn rewrite(lemma: Lemma) = |site| lemma.used_at(site, |site, lemma| lemma::rewrite(site, lemma, Direction::LeftToRight));
    figure "Γ ⊢ A, Δ    Γ ⊢ C(R), Δ\n───────────────────────  A -> (L <-> R) or A -> L = R is an instance of the lemma\nΓ ⊢ C(L), Δ"
    example "[a;] abs(x*y) < 1 |- [a;] abs(x)*abs(y) < 1" by "rewrite(abs_product); axiom"

    /// As `rewrite`, from the right side to the left.
    "rewriteBack" fn rewrite_back(lemma: Lemma) = |site| lemma.used_at(site, |site, lemma| lemma::rewrite(site, lemma, Direction::RightToLeft));
    figure "Γ ⊢ A, Δ    Γ ⊢ C(L), Δ\n───────────────────────  A -> (L <-> R) or A -> L = R is an instance of the lemma\nΓ ⊢ C(R), Δ"
    example "[a;] (P & Q) |- [a;] P & [a;] Q" by "rewriteBack(box_and); axiom"

    /// Proves one of the four guarantees of the monitor of an earlier theorem, as `dlproof monitor --emit dl`
    /// states them, from the parts of that theorem's proof.
    "monitor" fn monitor(lemma: Lemma) = |site| lemma.used_at(site, |site, lemma| Monitor::of(site.cx, &lemma.original)?.close(site.goal).map(|()| vec![]));
    figure "\n─────  a guarantee of the lemma's monitor\nΓ ⊢ Δ"
    given "theorem rises: x >= 1 |- [{v := 1; {x' = v}}* @invariant(x > 0)] x >= 0"
    example "x > 0 |- x >= 0" by "monitor(rises)"
}
