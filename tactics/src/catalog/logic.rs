//! Connectives, quantifiers and structure.

use crate::rules::{connectives, quantifiers, sequents};
use dlproof_kernel::Connective::{And, Iff, Implies, Or};
use dlproof_kernel::Side::{Left, Right};
use dlproof_kernel::{Formula, Term, Var};

tactics! {
    "Logic":

    /// Moves a negated conclusion to the left.
    "notR" fn not_r() = |site| sequents::negation(site, Right);
    figure "Γ, P ⊢ Δ\n─────────\nΓ ⊢ !P, Δ"
    example "|- !false" by "notR; falseL"

    /// Moves a negated hypothesis to the right.
    "notL" fn not_l() = |site| sequents::negation(site, Left);
    figure "Γ ⊢ P, Δ\n─────────\nΓ, !P ⊢ Δ"
    example "P, !P |- Q" by "notL; axiom"

    /// Proves each half of a conjunction. The goals are `left` and `right`.
    "andR" fn and_r() = |site| sequents::connective(site, Right, And);
    figure "Γ ⊢ P, Δ    Γ ⊢ Q, Δ\n────────────────────\nΓ ⊢ P & Q, Δ"
    example "P, Q |- Q & P" by "andR; axiom"

    /// Splits a conjunction into two hypotheses.
    "andL" fn and_l() = |site| sequents::connective(site, Left, And);
    figure "Γ, P, Q ⊢ Δ\n────────────\nΓ, P & Q ⊢ Δ"
    example "P & Q |- Q" by "andL; axiom"

    /// Splits a disjunction into two conclusions.
    "orR" fn or_r() = |site| sequents::connective(site, Right, Or);
    figure "Γ ⊢ P, Q, Δ\n────────────\nΓ ⊢ P | Q, Δ"
    example "Q |- P | Q" by "orR; axiom"

    /// Considers each case of a disjunction. The goals are `left` and `right`.
    "orL" fn or_l() = |site| sequents::connective(site, Left, Or);
    figure "Γ, P ⊢ Δ    Γ, Q ⊢ Δ\n────────────────────\nΓ, P | Q ⊢ Δ"
    example "P | false |- P" by "orL <(left: axiom, right: falseL)"

    /// Assumes the left of an implication.
    "impliesR" fn implies_r() = |site| sequents::connective(site, Right, Implies);
    figure "Γ, P ⊢ Q, Δ\n─────────────\nΓ ⊢ P -> Q, Δ"
    example "P -> P" by "impliesR; axiom"

    /// Shows the left of an assumed implication, and uses its right. The goals are `show` and `use`.
    "impliesL" fn implies_l() = |site| sequents::connective(site, Left, Implies);
    figure "Γ ⊢ P, Δ    Γ, Q ⊢ Δ\n────────────────────\nΓ, P -> Q ⊢ Δ"
    example "P, P -> Q |- Q" by "impliesL; axiom"

    /// Proves each direction of an equivalence. The goals are `forward` and `backward`.
    "iffR" fn iff_r() = |site| sequents::connective(site, Right, Iff);
    figure "Γ, P ⊢ Q, Δ    Γ, Q ⊢ P, Δ\n──────────────────────────\nΓ ⊢ P <-> Q, Δ"
    example "P <-> P" by "iffR; axiom"

    /// Considers the two ways in which an equivalence can hold. The goals are `both` and `neither`.
    "iffL" fn iff_l() = |site| sequents::connective(site, Left, Iff);
    figure "Γ, P & Q ⊢ Δ    Γ, !P & !Q ⊢ Δ\n──────────────────────────────\nΓ, P <-> Q ⊢ Δ"
    example "P <-> Q, P |- Q" by "iffL; flatten"

    /// Closes a goal with the conclusion `true`.
    "trueR" fn true_r() = |site| sequents::truth(site, Right);
    figure "───────────\nΓ ⊢ true, Δ"
    example "true" by "trueR"

    /// Closes a goal with the hypothesis `false`.
    "falseL" fn false_l() = |site| sequents::truth(site, Left);
    figure "────────────\nΓ, false ⊢ Δ"
    example "false |- P" by "falseL"

    /// Closes a goal that has a formula on both sides.
    "axiom" fn axiom() = |site| site.goal.identity().map(|()| vec![]);
    figure "───────────\nΓ, P ⊢ P, Δ"
    example "P, Q |- Q" by "axiom"

    /// Proves a formula, and then uses it. The goals are `show` and `use`.
    "cut" fn cut(formula: Formula) = |site| sequents::cut(site, &formula);
    figure "Γ ⊢ C, Δ    Γ, C ⊢ Δ\n────────────────────\nΓ ⊢ Δ"
    example "P & Q |- P" by "cut(Q & P) <(show: ground, use: flatten)"

    /// Replaces a conclusion by a stronger one. The goals are `show` and `implies`.
    "weakR" fn weak_r(stronger: Formula) = |site| sequents::weaken_right(site, &stronger);
    figure "Γ ⊢ P, Δ    P ⊢ Q\n─────────────────\nΓ ⊢ Q, Δ"
    example "P |- P | Q" by "weakR(P) <(axiom, orR; axiom)"

    /// Replaces a hypothesis by a weaker one. The goals are `use` and `implies`.
    "weakL" fn weak_l(weaker: Formula) = |site| sequents::weaken_left(site, &weaker);
    figure "Γ, P ⊢ Δ    Q ⊢ P\n─────────────────\nΓ, Q ⊢ Δ"
    example "P & Q |- P" by "weakL(P) <(axiom, andL; axiom)"

    /// Gives the witness of an existential conclusion.
    "existsR" fn exists_r(witness: Term) = |site| quantifiers::instance_rule(site, Some(Right), &witness);
    figure "Γ ⊢ p(e), Δ\n─────────────────────\nΓ ⊢ \\exists x p(x), Δ"
    example "y > 0 |- \\exists x x > 0" by "existsR(y); axiom"

    /// Instantiates a universal hypothesis.
    "forallL" fn forall_l(instance: Term) = |site| quantifiers::instance_rule(site, Some(Left), &instance);
    figure "Γ, p(e) ⊢ Δ\n─────────────────────\nΓ, \\forall x p(x) ⊢ Δ"
    example "\\forall x x*b = 0 |- 2*b = 0" by "forallL(2); axiom"

    /// Proves a universal conclusion for a variable that nothing else reads. Without a name, one is made.
    "forallR" fn forall_r(name: Option<Var>) = |site| quantifiers::skolem_rule(site, Some(Right), name.as_ref());
    figure "Γ ⊢ p(y), Δ\n─────────────────────  y fresh\nΓ ⊢ \\forall x p(x), Δ"
    example "x = 1 |- \\forall x (x > 0 -> x > 0)" by "forallR; flatten"

    /// Names the witness of an existential hypothesis. Without a name, one is made.
    "existsL" fn exists_l(name: Option<Var>) = |site| quantifiers::skolem_rule(site, Some(Left), name.as_ref());
    figure "Γ, p(y) ⊢ Δ\n─────────────────────  y fresh\nΓ, \\exists x p(x) ⊢ Δ"
    example "\\exists x x > b |- \\exists y y > b" by "existsL(z); existsR(z); axiom"

    /// Exchanges a conclusion with the next.
    "moveR" fn move_r() = |site| sequents::shift(site, Right);
    figure "Γ ⊢ Q, P, Δ\n───────────\nΓ ⊢ P, Q, Δ"
    example "P |- P, Q" by "moveR; hideR; axiom"

    /// Exchanges a hypothesis with the next.
    "moveL" fn move_l() = |site| sequents::shift(site, Left);
    figure "Γ, Q, P ⊢ Δ\n───────────\nΓ, P, Q ⊢ Δ"
    example "P, Q |- P" by "moveL; hideL; axiom"

    /// Drops a conclusion.
    "hideR" fn hide_r() = |site| sequents::hide(site, Right);
    figure "Γ ⊢ Δ\n────────\nΓ ⊢ P, Δ"
    example "P |- P, Q" by "hideR at 2; axiom"

    /// Drops a hypothesis.
    "hideL" fn hide_l() = |site| sequents::hide(site, Left);
    figure "Γ ⊢ Δ\n────────\nΓ, P ⊢ Δ"
    example "P, x > 0 |- P" by "hideL at (x > _); axiom"

    /// Applies the connectives' rules that do not branch, as long as it can.
    "flatten" fn flatten() = |site| connectives::decompose(site.cx, site.goal, 1);
    figure "repeat(axiom | trueR | falseL | andL | orR | impliesR | notL | notR)"
    example "P & Q -> !P | Q" by "flatten"

    /// Applies all the connectives' rules, as long as it can.
    "ground" fn ground() = |site| connectives::decompose(site.cx, site.goal, 2);
    figure "repeat(flatten; (andR | orL | impliesL | iffR | iffL))"
    example "P & Q <-> Q & P" by "ground"

    /// Instantiates a universal hypothesis or an existential conclusion.
    "inst" fn inst(term: Term) = |site| quantifiers::instance_rule(site, None, &term);
    figure "existsR(e) | forallL(e)"
    example "y > 0 |- \\exists x x > 0" by "inst(y); axiom"

    /// Drops the quantifier of a universal conclusion or an existential hypothesis.
    "skolem" fn skolem(name: Option<Var>) = |site| quantifiers::skolem_rule(site, None, name.as_ref());
    figure "forallR | existsL"
    example "\\forall x (x > 0 -> x > 0)" by "skolem; flatten"
}
