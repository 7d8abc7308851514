//! Goals about games, and about programs and properties of which only a footprint or a contract is known.

use crate::error::{Method, Result, attempt};
use crate::proof::locator::positions;
use crate::rules::programs::Construct;
use crate::rules::{modal, opaque, quantifiers, traces};
use crate::search::alternatives::{Alternatives, Prover};
use crate::syntax::{Shape, nodes};
use crate::{Context, Error, Goal, Script};
use dlproof_kernel::{Expr, Formula, FormulaKind, Modality, Position, Quantifier, Term};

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

/// Applies to the present state the hypotheses `\forall x (.. [a]Q ..)` that speak of the claim's program.
pub(super) fn try_contracts(methods: &mut Alternatives, search: Prover, cx: &Context, goal: &Goal) {
    let Ok((_, program, _)) = goal.modal_claim() else { return };
    let is_about_it = |node: Expr| matches!(&node, Expr::Formula(part) if matches!(part.kind(), FormulaKind::Modal(_, other, _) if other == program));
    let is_contract = |fact: &Formula| {
        fact.quantified(Quantifier::Forall).is_some() && nodes(fact).any(is_about_it)
    };
    methods.guess(Method::Contract, || {
        let (mut known, mut steps) = (goal.clone(), Vec::new());
        for (index, _) in goal.hypotheses().iter().enumerate().filter(|(_, fact)| is_contract(fact))
        {
            let position = Position::left(index);
            while let Some((var, _)) = known.formula(position)?.quantified(Quantifier::Forall) {
                steps.push(Script::new("forallL").with(&Term::from(var)).at(position));
                known = known.put(position, var)?;
            }
        }
        if steps.is_empty() {
            return Ok(None);
        }
        Ok(Some(steps.into_iter().rfold(search(cx, &known)?, |rest, step| step.then([rest]))))
    });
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
