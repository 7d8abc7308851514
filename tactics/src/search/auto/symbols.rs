//! Goals about games, and about programs and properties of which only a footprint is known.

use crate::error::{Method, Result, attempt};
use crate::proof::locator::positions;
use crate::rules::programs::Construct;
use crate::rules::{modal, opaque, quantifiers, traces};
use crate::search::alternatives::{Alternatives, Prover};
use crate::syntax::Shape;
use crate::{Context, Error, Goal, Script};
use dlproof_kernel::{Formula, FormulaKind, Modality, Position, Quantifier};

const CLAIM: Position = Position { side: dlproof_kernel::Side::Right, index: 0 };

/// Compares the claim about a game with each other formula about it. Two of them cannot be used at once, since
/// they may be won by different strategies.
pub(super) fn try_monotonicity(
    methods: &mut Alternatives,
    search: Prover,
    cx: &Context,
    goal: &Goal,
) {
    for position in positions(goal.sequent()).filter(|&at| modal::is_comparable(goal, at)) {
        methods.try_by(Method::Monotonicity, || {
            let inside =
                search(cx, &modal::compare(goal, position)?).map_err(Error::inessential)?;
            Ok(Script::new("mono").at(position).then([inside]))
        });
    }
}

/// Takes apart an assignment or a quantifier that unfolding had to leave, since a symbol reads its variable.
pub(super) fn past_symbols(search: Prover, cx: &Context, goal: &Goal) -> Result<Script> {
    let claim = goal.claim()?;
    // Another such conclusion would get an assignment in turn, and so on for ever.
    let is_alone = !goal.sequent().succedent()[1..].iter().any(|other| other.free().is_all());
    let (name, rest) = match claim.kind() {
        FormulaKind::Modal(modality, ..)
            if is_alone && Construct::leading(claim) == Some(Construct::Assign) =>
        {
            let name = if *modality == Modality::Box { "assignb" } else { "assignd" };
            (name, opaque::assign(cx, goal, CLAIM)?)
        }
        FormulaKind::Quantified(Quantifier::Forall, ..) if is_alone => {
            ("forallR", quantifiers::skolemize_past_symbols(cx, goal, CLAIM)?)
        }
        _ => {
            let advice = "a symbol that may read every variable keeps this from being unfolded";
            return Err(Error::no_method(goal, advice));
        }
    };
    Ok(Script::new(name).then([search(cx, &rest).map_err(Error::inessential)?]))
}

/// Uses what the traces of symbols say of their ends, and then treats the symbols as predicates of the variables.
pub(super) fn try_without_symbols(
    methods: &mut Alternatives,
    search: Prover,
    cx: &Context,
    goal: &Goal,
) {
    if !opaque::is_opaque(goal.sequent()) {
        return;
    }
    let mut after = |method, name, step: &dyn Fn() -> Result<Goal>| {
        methods.guess(method, || {
            let Some(rest) = attempt(step())? else { return Ok(None) };
            Ok(Some(Script::new(name).then([search(cx, &rest)?])))
        });
    };
    after(Method::Ends, "ends", &|| traces::ends(goal));
    let is_taken_apart = |formula: &Formula| match formula.kind() {
        FormulaKind::Modal(_, program, _) => !program.written().is_all(),
        _ => formula.has_modality(),
    };
    if goal.sequent().formulas().any(is_taken_apart) {
        after(Method::Abstraction, "abstract", &|| opaque::abstract_symbols(cx, goal));
    }
}
