//! Exact ways to follow an ODE for about as long as a simulation did.

use crate::error::{Result, attempt};
use crate::ode::{solution, solve};
use crate::reach::{self, Leg, Range, Wall};
use crate::rules::quantifiers;
use crate::search::auto;
use crate::syntax::atoms::numeral;
use crate::syntax::nodes;
use crate::{Context, Error, Goal};
use dlproof_algebra::Rational;
use dlproof_algebra::taylor::Coefficient;
use dlproof_kernel::Relation::{Eq, Ge, Le, Ne};
use dlproof_kernel::{Bindings, Connective, Expr, Formula, FormulaKind, Position, Term, TermKind};

/// A fraction with a denominator up to this is taken to be meant exactly.
const SIMPLE: i64 = 10_000;
/// The significant digits of any other number.
const DIGITS: i32 = 8;
/// By what parts a duration is shortened or lengthened.
const NUDGES: [f64; 4] = [-1e-6, -1e-3, 1e-6, 1e-3];
/// The most walls that are tried.
const MOST_WALLS: usize = 6;

/// The number that a float most likely stands for.
pub(super) fn rounded(value: f64) -> Rational {
    let is_simple = |it: &Rational| it.denominator() <= SIMPLE.into();
    Rational::approximate(value, 1e-11 * value.abs() + 1e-15).filter(is_simple).unwrap_or_else(
        || {
            let decimal: f64 = format!("{value:e}")
                .rsplit('e')
                .next()
                .and_then(|it| it.parse().ok())
                .unwrap_or(0.0);
            let places = DIGITS - 1 - decimal as i32;
            let scale = Rational::from(10).pow(places.unsigned_abs());
            let scale = if places < 0 { scale.recip() } else { scale };
            (value.exact() * &scale + Rational::new(1, 2)).floor() / scale
        },
    )
}

/// The walls of the domain, and those at which an equation of the postcondition holds.
fn walls(goal: &Goal, ranges: &[Range]) -> Result<Vec<Wall>> {
    let (ode, post) = goal.ode_claim()?;
    let (evolving, mut inequalities) =
        (ode.equations.variables(), ode.domain.operands(Connective::And));
    for node in nodes(post) {
        if let Expr::Formula(formula) = node
            && let FormulaKind::Compare(Eq | Ne, a, b) = formula.kind()
        {
            inequalities.extend([Le.of(a, b), Ge.of(a, b)]);
        }
    }
    let wall = |before: Formula| {
        let FormulaKind::Compare(Le | Ge, a, b) = before.kind() else { return None };
        let (var, value) = if a.free().meets(&evolving) { (a, b) } else { (b, a) };
        let fits = matches!(var.kind(), TermKind::Var(it) if evolving.contains(it))
            && !value.free().meets(&evolving);
        let reached =
            reach::range_of(var, value, ranges).ok().filter(|it| fits && it.is_point())?;
        Some(Wall { before, reached })
    };
    Ok(inequalities.into_iter().filter_map(wall).take(MOST_WALLS).collect())
}

/// The legs to try, from the likeliest on.
pub(super) fn near(goal: &Goal, ranges: &[Range], time: f64) -> Result<Vec<Leg>> {
    let timed = |nudge: f64| Leg { duration: rounded(time * (1.0 + nudge)), wall: None };
    let walled =
        walls(goal, ranges)?.into_iter().map(|wall| Leg { wall: Some(wall), ..timed(0.0) });
    Ok([timed(0.0)].into_iter().chain(walled).chain(NUDGES.map(timed)).collect())
}

/// The ranges after a leg, if the ODE has a polynomial solution.
pub(super) fn solved(
    cx: &Context,
    goal: &Goal,
    ranges: &[Range],
    leg: &Leg,
) -> Result<Option<Vec<Range>>> {
    let (equations, time) = (&goal.ode_claim()?.0.equations, cx.names(goal.sequent()).fresh("t"));
    let terms = attempt(solution::find(cx, equations, &time))?.flatten();
    let Some(terms) = terms.filter(|_| leg.wall.is_none()) else { return Ok(None) };
    let end = Bindings::one(&time, numeral(&leg.duration));
    let range = |(equation, term): (&dlproof_kernel::Binding, &Term)| {
        reach::range_of(&(&equation.var).into(), &term.substitute(&end)?, ranges)
    };
    attempt(equations.iter().zip(&terms).map(range).collect())
}

/// Closes `Γ ⊢ <F&Q>R` by that solution.
pub(super) fn by_solution(cx: &Context, goal: &Goal, leg: &Leg) -> Result<()> {
    let claim = Position::right(0);
    let solved = solve::by_solution(cx, goal, &claim.into())?.ok_or(Error::Exhausted)?;
    auto::search(cx, &quantifiers::instantiate(cx, &solved, claim, &numeral(&leg.duration))?)
        .map(drop)
}
