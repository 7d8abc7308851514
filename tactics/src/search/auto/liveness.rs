//! Showing that some run reaches a goal, where solving the ODEs was not enough.

use crate::error::{Method, Result, attempt};
use crate::rules::{loops, programs, quantifiers};
use crate::search::alternatives::{Alternatives, Prover};
use crate::search::ode::variant;
use crate::search::unfold::unfold;
use crate::syntax::{Shape, nodes};
use crate::{Annotation, Context, Error, Goal, Role, Script};
use dlproof_kernel::{
    Connective, Expr, Formula, FormulaKind, Position, ProgramKind, Quantifier, Relation, Rule,
    Side, Term, TermKind,
};

/// A loop is unrolled at most this often.
const MAX_ROUNDS: usize = 12;
/// How much counted work, in milliseconds at normal effort, one guess gets.
const GUESS_WORK: u64 = 100;
/// The counted work, in milliseconds, for unfolding an unrolled loop. Each round multiplies the paths and
/// every step stays in memory, so this does not grow with the effort.
const UNFOLDING_WORK: u64 = 50;
/// The same if the loop has an ODE. Each path then has a quantifier for each round, and arithmetic
/// can follow far fewer.
const UNFOLDING_WORK_WITH_ODES: u64 = 5;

/// Closes `Γ ⊢ <{x'=f & Q}>P, Δ`.
pub(super) fn evolve(search: Prover, cx: &Context, goal: &Goal) -> Result<Script> {
    let mut methods = Alternatives::new(goal);
    methods.guess(Method::AtOnce, || {
        Ok(Script::new("dNow").then([search(cx, &variant::at_once(goal)?)?]))
    });
    methods
        .guess(Method::Rate, || Ok(Script::new("dV").with(&variant::prove(cx, goal, None, None)?)));
    methods.guess(Method::Exponentials, || super::evolution::by_exponentials(search, cx, goal));
    methods.guess(Method::Tube, || super::tubes::eventually(cx, goal));
    methods.blame(Error::no_method(
        goal,
        "found no rate at which the ODE nears the goal, or no bound on its solution; try `dV`",
    ));
    methods.outcome()
}

/// Closes `Γ ⊢ <{a}*>P, Δ`.
pub(super) fn iterate(search: Prover, cx: &Context, goal: &Goal) -> Result<Script> {
    let (_, program, post) = goal.modal_claim()?;
    let (mut annotated, mut invariants) = (Vec::new(), Vec::new());
    for annotation in cx.hints.annotations_of(program) {
        match annotation {
            Annotation::Variant(distance) => annotated.push(distance),
            Annotation::Invariant(invariant) => invariants.push(invariant),
            Annotation::Guarded(..) => {}
        }
    }
    let mut methods = Alternatives::new(goal);
    for distance in &annotated {
        methods.try_by(Method::Variant(distance.clone()), || {
            by_variant(search, cx, goal, distance, &Formula::all(invariants.clone()))
        });
    }
    let guess = || cx.limited(cx.work(GUESS_WORK));
    let changing = goal.hypotheses().iter().filter(|fact| fact.free().meets(program.written()));
    let signs = changing
        .filter(|fact| !matches!(fact.kind(), FormulaKind::Compare(Relation::Eq, ..)))
        .cloned();
    let mut kept =
        vec![Formula::all(invariants.clone()), Formula::all(invariants.into_iter().chain(signs))];
    kept.dedup();
    for distance in distances(goal, post) {
        for invariant in &kept {
            methods.guess(Method::Variant(distance.clone()), || {
                by_variant(search, &guess(), goal, &distance, invariant)
            });
        }
    }
    methods.guess(Method::Unrolling, || by_unrolling(search, cx, goal)?.ok_or(Error::Exhausted));
    methods.blame(Error::no_method(
        goal,
        "found no number of rounds and no variant; annotate the loop with `@variant`",
    ));
    methods.outcome()
}

/// Tries more and more rounds, for as long as they can be unfolded.
fn by_unrolling(search: Prover, cx: &Context, goal: &Goal) -> Result<Option<Script>> {
    let is_ode =
        |node| matches!(node, Expr::Program(part) if matches!(part.kind(), ProgramKind::Ode(_)));
    let has_odes = nodes(goal.modal_claim()?.1).any(is_ode);
    for rounds in 0..=MAX_ROUNDS {
        let Some(unrolled) = attempt(unroll(cx, goal, rounds))? else { break };
        let guess = cx.limited(cx.work(GUESS_WORK));
        let unfolding =
            guess.limited(if has_odes { UNFOLDING_WORK_WITH_ODES } else { UNFOLDING_WORK });
        let leaves = attempt(unfold(&unfolding, &unrolled))?;
        let Some(leaves) = leaves.filter(|_| unfolding.budget.remaining() > 0) else { break };
        let scripts = leaves.iter().map(|leaf| search(&guess, &leaf.goal));
        if let Some(scripts) = attempt(scripts.collect::<Result<Vec<_>>>())? {
            let call = Script::new("unroll").with(&Term::from(rounds as i64));
            return Ok(Some(call.then([Script::new("unfold").then(scripts)])));
        }
    }
    Ok(None)
}

fn by_variant(
    search: Prover,
    cx: &Context,
    goal: &Goal,
    distance: &Term,
    invariant: &Formula,
) -> Result<Script> {
    let premises = loops::descend(cx, goal, distance, invariant)?;
    let scripts = premises.iter().map(|premise| search(cx, premise).map_err(Error::inessential));
    let call = Script::new("variant").with(distance).with(invariant);
    Ok(call.then(scripts.collect::<Result<Vec<_>>>()?))
}

/// How far a comparison in `post` is from true, in units of 1, of small fractions, or of a positive constant.
fn distances(goal: &Goal, post: &Formula) -> Vec<Term> {
    let positive = goal.hypotheses().iter().filter_map(|fact| match fact.kind() {
        FormulaKind::Compare(Relation::Gt, unit, zero)
        | FormulaKind::Compare(Relation::Lt, zero, unit)
            if zero.is(0) =>
        {
            Some(unit.clone())
        }
        _ => None,
    });
    let units: Vec<Term> = [1.into(), Term::from(1) / 1000].into_iter().chain(positive).collect();
    let gap = |part: Formula| match part.kind() {
        FormulaKind::Compare(Relation::Ge, a, b) | FormulaKind::Compare(Relation::Le, b, a) => {
            Some((b - a, false))
        }
        FormulaKind::Compare(Relation::Gt, a, b) | FormulaKind::Compare(Relation::Lt, b, a) => {
            Some((b - a, true))
        }
        _ => None,
    };
    let parts =
        post.operands(Connective::Or).into_iter().flat_map(|part| part.operands(Connective::And));
    let scaled = |(gap, is_strict): (Term, bool)| {
        let in_units =
            units.iter().map(move |unit| if unit.is(1) { gap.clone() } else { &gap / unit });
        in_units.map(move |distance| if is_strict { distance + 1 } else { distance })
    };
    parts.filter_map(gap).flat_map(scaled).collect()
}

/// `Γ ⊢ <{a}*>P, Δ` from `Γ ⊢ <a>...<a>P, Δ`.
pub(crate) fn unroll(cx: &Context, goal: &Goal, rounds: usize) -> Result<Goal> {
    let claim = Position::right(0);
    let (body, post) = goal
        .claim()?
        .looping(dlproof_kernel::Modality::Diamond)
        .ok_or(Error::NoMatch("`<{a}*>P` on the right"))?;
    let mut levels = vec![post.clone()];
    for _ in 0..rounds {
        cx.budget.spend(100)?;
        levels.push(crate::syntax::eventually(body, &levels[levels.len() - 1]));
    }
    let [unrolled, mut known] = goal.have(&levels[rounds])?;
    for inner in levels[..rounds].iter().rev() {
        known = programs::unfold(cx, &known, &claim.into())?
            .intro()?
            .hide(claim)?
            .after_known(inner)?;
    }
    programs::unfold(cx, &known, &claim.into())?.intro()?.identity()?;
    Ok(unrolled)
}

/// Closes `Γ ⊢ \exists x P, Δ`, where `P` has a loop or an ODE, by trying simple witnesses.
pub(super) fn witness(search: Prover, cx: &Context, goal: &Goal) -> Result<Script> {
    let claim = goal.claim()?;
    claim.quantified(Quantifier::Exists).ok_or(Error::NoMatch("`\\exists x P` on the right"))?;
    let (mut methods, guess) = (Alternatives::new(goal), || cx.limited(cx.work(GUESS_WORK)));
    methods.guess(Method::Witness, || start_from_postcondition(search, &guess(), goal));
    let names = goal.sequent().formulas().flat_map(nodes).filter_map(|node| match node {
        Expr::Term(term) => match term.kind() {
            TermKind::Var(var)
                if goal.sequent().formulas().any(|formula| formula.free().contains(var)) =>
            {
                Some(term)
            }
            TermKind::Apply(_, arguments) if arguments.is_empty() => Some(term),
            _ => None,
        },
        _ => None,
    });
    let mut seen = std::collections::HashSet::new();
    let names: Vec<_> = names.filter(|name| seen.insert(name.clone())).collect();
    let mut witnesses = cx.hints.terms(Role::Witness);
    witnesses.extend(bounds(claim));
    witnesses.extend(names.iter().cloned().chain([0, 1, -1].map(Term::from)));
    witnesses.extend(names.iter().flat_map(|name| [name + 1, name - 1, -name]));
    for witness in witnesses {
        methods.guess(Method::Witness, || {
            let instance = quantifiers::instantiate(cx, goal, Position::right(0), &witness)?;
            Ok(Script::new("existsR").with(&witness).then([search(&guess(), &instance)?]))
        });
    }
    methods.blame(Error::no_method(goal, "found no witness; give one with `existsR`"));
    methods.outcome()
}

/// What the variable of a quantified formula is compared with, as in the test after a player's `x := *`.
fn bounds(quantified: &Formula) -> Vec<Term> {
    let FormulaKind::Quantified(_, var, body) = quantified.kind() else { return vec![] };
    let bound = |node: Expr| match &node {
        Expr::Formula(part) if let FormulaKind::Compare(_, a, b) = part.kind() => [(a, b), (b, a)]
            .into_iter()
            .find(|(it, _)| **it == Term::from(var))
            .map(|(_, other)| other.clone()),
        _ => None,
    };
    nodes(body).filter_map(bound).filter(|bound| !bound.free().contains(var)).collect()
}

/// Closes `Γ ⊢ \exists y [a]P, Δ` from any `y` for which `P` holds now, as suits a differential ghost.
fn start_from_postcondition(search: Prover, cx: &Context, goal: &Goal) -> Result<Script> {
    let (var, body) = goal.claim()?.quantified(Quantifier::Exists).ok_or(Error::Exhausted)?;
    let (_, post) = body.modal(dlproof_kernel::Modality::Box).ok_or(Error::Exhausted)?;
    let somewhere = Quantifier::Exists.of(var, post);
    let [exists, known] = goal.have(&somewhere)?;
    cx.arith(&exists)?;
    let named = known.step(Rule::Skolemize(known.last(Side::Left)))?;
    let rest = search(cx, &named.put(Position::right(0), var)?)?;
    let witnessed = Script::new("existsR").with(&Term::from(var)).then([rest]);
    let used = Script::new("existsL").at(known.last(Side::Left)).then([witnessed]);
    Ok(Script::new("cut").with(&somewhere).then([Script::new("arith"), used]))
}
