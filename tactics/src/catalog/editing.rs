//! Rearranging a goal.

use super::Assignments;
use crate::Error;
use crate::rules::equations::{self, Towards};
use crate::search::peel;
use dlproof_kernel::{Position, Rule, Side, Term, TermKind, Unary, Var};

tactics! {
    "Rearranging a goal":

    /// Drops every formula but those at these positions.
    "keep" fn keep(positions: Vec<Term>) = |site| {
        let positions: Option<Vec<_>> = positions.iter().map(position).collect();
        let positions = positions.ok_or(Error::Arguments("conclusions count from 1 and hypotheses from -1"))?;
        let on = |side| positions.iter().filter(|it| it.side == side).map(|it| it.index).collect();
        site.goal.apply(Rule::Select { antecedent: on(Side::Left), succedent: on(Side::Right) })
    };
    figure "Γ1 ⊢ Δ1\n───────────────\nΓ1, Γ2 ⊢ Δ1, Δ2"
    example "P, x > 1, Q |- x > 0, y > 0" by "keep(-2, 1); arith"

    /// Gives terms new names, and puts the names in their place wherever they have their present value.
    "abbreviate" fn abbreviate(names: Assignments) = |site| Ok(vec![equations::abbreviate(site.goal, &names.0)?]);
    figure "Γ(y), y = e ⊢ Δ(y)\n──────────────────  y fresh\nΓ(e) ⊢ Δ(e)"
    example "x^3/b > 1 |- x^3/b > 0" by "abbreviate(w := x^3/b); keep(-1, 1); arith"

    /// Puts the right side of an assumed equation for its left side, wherever that has its present value.
    "replace" fn replace() = |site| equations::rule(site, Towards::Right);
    figure "Γ(f), e = f ⊢ Δ(f)\n──────────────────\nΓ(e), e = f ⊢ Δ(e)"
    example "x = 2*y, 2*y > 0 |- x > 0" by "replace; axiom"

    /// As `replace`, from the right side to the left.
    "replaceBack" fn replace_back() = |site| equations::rule(site, Towards::Left);
    figure "Γ(e), e = f ⊢ Δ(e)\n──────────────────\nΓ(f), e = f ⊢ Δ(f)"
    example "x = 2*y, 2*y > 0 |- x > 0" by "replaceBack; axiom"

    /// Exchanges the names of two variables everywhere.
    "swap" fn swap(one: Var, other: Var) = |site| site.goal.apply(Rule::Swap(one.clone(), other.clone()));
    figure "Γ(y, x) ⊢ Δ(y, x)\n─────────────────\nΓ(x, y) ⊢ Δ(x, y)"
    example "x > 0 |- \\forall x x^2 >= 0" by "swap(x, w); forallR(x); arith"

    /// Takes one conclusion apart, up to its loops, its ODEs and its `\exists`. Unlike `unfold`, it substitutes
    /// assignments where it can, solves nothing, and also applies `impliesR`, `orR` and `notR` to arithmetic.
    "peel" fn peel() = |site| {
        let position = site.find(Side::Right, "a conclusion", |_| true)?;
        Ok(peel::peel(site.cx, site.goal, position)?.into_iter().map(|leaf| leaf.goal).collect())
    };
    figure "repeat(assert | impliesR | orR | notR | forallR | andR), at the top of one conclusion"
    example "[y := 2; ?x > y; {x' = y}] x > 0" by "peel; dI; arith"
}

fn position(written: &Term) -> Option<Position> {
    let number = match written.kind() {
        TermKind::Unary(Unary::Neg, opposite) => {
            let position = position(opposite).filter(|it| it.side == Side::Right)?;
            return Some(Position::left(position.index));
        }
        TermKind::Number(number) => dlproof_algebra::Rational::from(number.value()).to_i64()?,
        _ => return None,
    };
    let index = usize::try_from(number.unsigned_abs().checked_sub(1)?).ok()?;
    Some(if number < 0 { Position::left(index) } else { Position::right(index) })
}
