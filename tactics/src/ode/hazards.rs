//! The places where a term is not smooth, and how a proof gets out of their way.

use super::exit::{assume_closure, assume_nearby, domain_implies, slack, with_margin};
use super::induction::by_induction;
use super::signs::Extremum;
use super::steps::{exchange, initially};
use crate::error::{Result, attempt};
use crate::proof::Effort;
use crate::syntax::Shape;
use crate::{Context, Error, Goal};
use dlproof_kernel::Connective::And;
use dlproof_kernel::Relation::{Eq, Ge, Gt, Le, Lt, Ne};
use dlproof_kernel::{self as kernel, Binary, Binding, Bindings, Expr, Formula, Rewriter};
use dlproof_kernel::{FormulaKind, Term, TermKind, Unary, Variables};
use std::collections::{HashMap, HashSet};

/// An operation that is not smooth everywhere, on an argument that evolves.
pub(crate) struct Hazard {
    term: Term,
    /// The open regions in which it is smooth.
    pub(crate) sides: Vec<Side>,
    /// Whether it is continuous up to the edge of each.
    pub(crate) is_mild: bool,
}

pub(crate) struct Side {
    pub(crate) region: Formula,
    /// What `abs`, `min` or `max` is there.
    branch: Option<Term>,
}

impl Hazard {
    fn at_top(term: &Term, evolving: &Variables) -> Option<Self> {
        let plain = |region| Side { region, branch: None };
        let (argument, sides, is_mild) = match (term.kind(), Extremum::at_top(term)) {
            (kind, Some(Extremum { is_max, of: [a, b] })) => {
                let regions = match kind {
                    TermKind::Unary(..) => [Gt.of(&a, 0), Lt.of(&a, 0)],
                    _ if is_max => [Gt.of(&a, &b), Lt.of(&a, &b)],
                    _ => [Lt.of(&a, &b), Gt.of(&a, &b)],
                };
                let side = |(region, branch)| Side { region, branch: Some(branch) };
                (term, regions.into_iter().zip([a, b]).map(side).collect(), true)
            }
            (TermKind::Binary(Binary::Div, _, b), _) => {
                let b = without_powers(b);
                (b, [Gt, Lt, Ne].map(|relation| plain(relation.of(b, 0))).into(), false)
            }
            (TermKind::Unary(Unary::Sqrt, a), _) => (a, vec![plain(Gt.of(a, 0))], true),
            (TermKind::Unary(Unary::Ln, a) | TermKind::Binary(Binary::Pow, a, _), _) => {
                (a, vec![plain(Gt.of(a, 0))], false)
            }
            (TermKind::Unary(Unary::Asin | Unary::Acos, a), _) => {
                (a, vec![plain(Lt.of(-1, a).and(&Lt.of(a, 1)))], true)
            }
            _ => return None,
        };
        argument.free().meets(evolving).then(|| Self { term: term.clone(), sides, is_mild })
    }

    /// The side, if any, to which the claim's domain keeps.
    fn settled(&self, cx: &Context, goal: &Goal) -> Result<Option<&Side>> {
        for side in self.sides.iter().rev() {
            let enough = match slack(&side.region) {
                Some(slack) if side.branch.is_some() => Ge.of(slack, 0),
                _ => side.region.clone(),
            };
            if domain_implies(cx, goal, &enough)? {
                return Ok(Some(side));
            }
            if matches!(self.term.kind(), TermKind::Binary(Binary::Div, ..)) {
                break;
            }
        }
        Ok(None)
    }

    pub(super) fn is_kink(&self) -> bool {
        self.sides.iter().any(|side| side.branch.is_some())
    }
}

fn without_powers(term: &Term) -> &Term {
    if let TermKind::Power(base, 1..) = term.kind() { without_powers(base) } else { term }
}

/// The hazards in the expressions, each after those inside it.
fn hazards_in(exprs: impl Iterator<Item = Expr>, evolving: &Variables) -> Vec<Hazard> {
    let (mut seen, mut found) = (HashSet::new(), Vec::new());
    let mut pending = Vec::from_iter(exprs);
    while let Some(expr) = pending.pop() {
        match &expr {
            Expr::Term(term) if !term.free().meets(evolving) || !seen.insert(term.clone()) => {
                continue;
            }
            Expr::Term(term) => found.extend(Hazard::at_top(term, evolving)),
            _ => {}
        }
        pending.extend(expr.children());
    }
    found.sort_by_key(|hazard| hazard.term.size());
    found
}

/// Those of the claim's right-hand sides, and of the arithmetic conjuncts of its postcondition.
pub(crate) fn hazards(goal: &Goal) -> Result<Vec<Hazard>> {
    let (ode, post) = goal.ode_claim()?;
    let facts = post.operands(And).into_iter().filter(|part| !part.has_modality());
    let exprs = ode.equations.terms().map(Expr::from).chain(facts.map(|fact| Expr::from(&fact)));
    Ok(hazards_in(exprs, &ode.equations.variables()))
}

/// The hazards that the claim's domain does not keep clear of.
pub(crate) fn unsettled(cx: &Context, goal: &Goal) -> Result<Vec<Hazard>> {
    let mut found = Vec::new();
    for hazard in hazards(goal)? {
        if hazard.settled(&cx.at_most(Effort::Normal), goal)?.is_none() {
            found.push(hazard);
        }
    }
    Ok(found)
}

/// Adds to the domain the side of each hazard on which the postcondition lies.
fn keep_clear(cx: &Context, goal: &Goal, hazards: &[Hazard]) -> Result<(Goal, Branches)> {
    let (mut goal, mut branches) = (goal.clone(), Branches::default());
    for hazard in hazards {
        let mut chosen = hazard.settled(cx, &goal)?;
        for side in &hazard.sides {
            if chosen.is_none()
                && let Some(clear) = attempt(assume_nearby(cx, &goal, &side.region))?
            {
                (goal, chosen) = (clear, Some(side));
            }
        }
        let branch = chosen.and_then(|side| side.branch.clone());
        branches.0.extend(branch.map(|branch| (hazard.term.clone(), branch)));
    }
    Ok((goal, branches))
}

/// The claim with all that may be assumed before the postcondition first fails: the sides of its hazards, and the
/// closure of its open conjuncts. An `abs`, `min` or `max` that this decides is replaced by its branch.
pub(crate) fn until_exit(cx: &Context, goal: &Goal) -> Result<Goal> {
    let cx = &cx.at_most(Effort::Normal);
    let (goal, mut branches) = keep_clear(cx, goal, &hazards(goal)?)?;
    let mut closed = assume_closure(cx, &goal)?;
    if closed.sequent() != goal.sequent() {
        (closed, branches) = keep_clear(cx, &closed, &hazards(&closed)?)?;
    }
    let equations = &closed.ode_claim()?.0.equations;
    let decided = branches.equations(equations)?;
    if decided == *equations {
        return Ok(closed);
    }
    exchange(&super::exit::routine(cx), &closed.flatten_hypotheses()?, &decided)
}

/// An `abs`, `min` or `max` in a right-hand side.
pub(crate) struct Kink {
    pub(crate) edge: Formula,
    pub(crate) branches: Vec<Branch>,
}

/// A closed side of a kink, with the equations that hold there.
pub(crate) struct Branch {
    pub(crate) region: Formula,
    pub(crate) equations: Bindings,
}

/// An innermost kink.
pub(crate) fn first_kink(equations: &Bindings) -> Result<Option<Kink>> {
    let hazards = hazards_in(equations.terms().map(Expr::from), &equations.variables());
    let Some(hazard) = hazards.iter().find(|hazard| hazard.is_kink()) else { return Ok(None) };
    let mut kink = Kink { edge: Formula::truth(false), branches: vec![] };
    for Side { region, branch } in &hazard.sides {
        let (FormulaKind::Compare(relation, a, b), Some(branch)) = (region.kind(), branch) else {
            continue;
        };
        kink.edge = Eq.of(a, b);
        kink.branches.push(Branch {
            region: if *relation == Gt { Ge } else { Le }.of(a, b),
            equations: Branches(HashMap::from([(hazard.term.clone(), branch.clone())]))
                .equations(equations)?,
        });
    }
    Ok(Some(kink))
}

#[derive(Default)]
struct Branches(HashMap<Term, Term>);

impl Branches {
    fn equations(&mut self, equations: &Bindings) -> Result<Bindings> {
        let decided = equations.iter().map(|it| Ok(Binding::new(&it.var, self.term(&it.term)?)));
        Ok(Bindings::new(decided.collect::<Result<Vec<_>>>()?)?)
    }
}

impl Rewriter for Branches {
    fn term(&mut self, term: &Term) -> std::result::Result<Term, kernel::Error> {
        match self.0.get(term).cloned() {
            Some(branch) => self.term(&branch),
            None => term.map(self),
        }
    }
}

/// `dI`, which leaves out the conjuncts of `P` that the domain gives if the step is false with them.
pub(crate) fn by_needed_induction(cx: &Context, goal: &Goal) -> Result<[Goal; 2]> {
    let (ode, post) = goal.ode_claim()?;
    let (mut given, mut needed) = (Vec::new(), Vec::new());
    for part in post.operands(And) {
        let is_given = part.free().meets(&ode.equations.variables())
            && part.free().meets(ode.domain.free())
            && domain_implies(&cx.at_most(Effort::Normal), goal, &part)?;
        if is_given { &mut given } else { &mut needed }.push(part);
    }
    // Scripts count on the shape of a step that can be proved with all its conjuncts.
    let may_hold = |[_, step]: [Goal; 2]| {
        crate::arith::counterexample(cx, step.sequent(), Effort::Normal).is_none()
    };
    if given.is_empty() || attempt(by_induction(cx, goal))?.is_some_and(may_hold) {
        return by_induction_inside(cx, goal);
    }
    let needed = Formula::all(needed);
    let [conditional, rest] = goal.given(&needed)?;
    let mut known = conditional.weaken()?;
    for part in &given {
        let [show, both] = known.have(part)?;
        cx.arith(&show)?;
        known = both;
    }
    known.intro()?.by_conjuncts()?;
    by_induction_inside(cx, &rest)
}

/// Induction. If `(P)'` has hazards that the domain does not settle, the step may also assume the strict conjuncts of
/// `P`, and the sides of the hazards on which `P` lies.
pub(crate) fn by_induction_inside(cx: &Context, goal: &Goal) -> Result<[Goal; 2]> {
    let plain = by_induction(cx, goal)?;
    let (evolving, quick) =
        (goal.ode_claim()?.0.equations.variables(), &cx.at_most(Effort::Normal));
    let mut open = Vec::new();
    for hazard in hazards_in([Expr::from(plain[1].claim()?)].into_iter(), &evolving) {
        if hazard.settled(quick, goal)?.is_none() {
            open.push(hazard);
        }
    }
    if open.is_empty() {
        return Ok(plain);
    }
    match attempt(induction_assuming(quick, goal, &open, plain[1].hypotheses()))? {
        Some(premises) => Ok(premises),
        None => by_induction(cx, goal),
    }
}

/// The step has the `plain` hypotheses, and one more.
fn induction_assuming(
    cx: &Context,
    goal: &Goal,
    hazards: &[Hazard],
    plain: &[Formula],
) -> Result<[Goal; 2]> {
    let (ode, post) = goal.ode_claim()?;
    let [init, mut known] = initially(goal)?;
    let mut strict = post.operands(And);
    strict.retain(|part| slack(part).is_some() && part.free().meets(&ode.equations.variables()));
    if !strict.is_empty() {
        known = with_margin(cx, &known, &strict, None)?;
    }
    known = keep_clear(cx, &known, hazards)?.0;
    for part in strict {
        if !known.ode_claim()?.0.domain.operands(And).contains(&part) {
            known = attempt(assume_nearby(cx, &known, &part))?.unwrap_or(known);
        }
    }
    let (before, mut added) = (ode.domain.operands(And), known.ode_claim()?.0.domain.operands(And));
    added.retain(|fact| !before.contains(fact));
    if added.is_empty() {
        return Err(Error::Exhausted);
    }
    let [start, mut step] = by_induction(cx, &known)?;
    start.by_conjuncts()?;
    let wanted = [plain, &[Formula::all(added)]].concat();
    for hypothesis in &wanted {
        let [show, stated] = step.have(hypothesis)?;
        show.by_conjuncts()?;
        step = stated;
    }
    Ok([init, step.using(&wanted)?])
}
