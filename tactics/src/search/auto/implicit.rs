//! Functions that are defined by an ODE, as the `implicit` ones of an archive are. A hypothesis says that `f = f(t)`
//! along every run from the initial values, forwards and backwards. So what holds of `f` and `t` along the run
//! that reaches `t = a` holds of `f(a)` and `a`.

use crate::derive::exactly;
use crate::error::{Result, attempt};
use crate::ode::ghosts::recall;
use crate::ode::steps::along;
use crate::proof::Effort;
use crate::search::alternatives::Prover;
use crate::search::auto::frame::assume_no_time_passes;
use crate::search::unfold::unfold;
use crate::syntax::{Shape, any_of, eventually, nodes};
use crate::{Context, Error, Goal, Script};
use dlproof_kernel::Connective::And;
use dlproof_kernel::Relation::{Eq, Ge, Le};
use dlproof_kernel::{self as kernel, Expr, Formula, FormulaKind, Modality, Ode, Rewriter, Rule};
use dlproof_kernel::{Symbol, Term, TermKind, Var};

/// A function with the variable that stands for its value, and the one that stands for its argument.
struct Graph {
    function: Symbol,
    value: Var,
    argument: Var,
}

/// The graphs of a formula `[F] (f = f(t) & ...)`.
fn graphs(formula: &Formula) -> Option<(&Ode, Vec<Graph>)> {
    let (ode, post) = formula.evolving(Modality::Box)?;
    let graph = |part: Formula| {
        let FormulaKind::Compare(Eq, value, applied) = part.kind() else { return None };
        let (TermKind::Var(value), TermKind::Apply(function, arguments)) =
            (value.kind(), applied.kind())
        else {
            return None;
        };
        let [argument] = &arguments[..] else { return None };
        let TermKind::Var(argument) = argument.kind() else { return None };
        let is_clock = ode.equations.get(argument).is_some_and(|rate| rate.free().is_empty());
        is_clock.then(|| Graph {
            function: function.clone(),
            value: value.clone(),
            argument: argument.clone(),
        })
    };
    Some((ode, post.operands(And).into_iter().map(graph).collect::<Option<_>>()?))
}

/// A function's two boxes, once its variables are at their initial values.
struct Definition {
    forwards: Formula,
    backwards: Formula,
    graphs: Vec<Graph>,
}

fn definitions(goal: &Goal) -> Vec<Definition> {
    let with_clock = |is_forwards: bool| {
        goal.hypotheses().iter().filter_map(move |fact| {
            let (ode, graphs) = graphs(fact)?;
            (ode.equations.get(&graphs[0].argument)?.is(1) == is_forwards).then_some((fact, graphs))
        })
    };
    let completed = |(forwards, graphs): (&Formula, _)| {
        let (backwards, _) = with_clock(false).find(|(it, _)| it.at(&[1]) == forwards.at(&[1]))?;
        Some(Definition { forwards: forwards.clone(), backwards: backwards.clone(), graphs })
    };
    with_clock(true).filter_map(completed).collect()
}

/// Whether all programs of the unfolded goal are in such definitions, of which there is one.
pub(super) fn applies(goal: &Goal) -> bool {
    let modal = goal.sequent().formulas().filter(|it| it.has_modality()).count();
    modal > 0 && modal == 2 * definitions(goal).len()
}

/// `dImplicit`
pub(crate) fn rule(search: Prover, cx: &Context, goal: &Goal) -> Result<()> {
    unfold(cx, goal)?.iter().try_for_each(|leaf| match applies(&leaf.goal) {
        true => prove(search, cx, &leaf.goal).map(drop),
        false => {
            Err(Error::NoMatch("arithmetic about a function that a hypothesis defines by an ODE"))
        }
    })
}

/// Closes such a goal by the initial values, or along the ODE of one of its functions.
pub(super) fn prove(search: Prover, cx: &Context, goal: &Goal) -> Result<Script> {
    let failure = match cx.arith(&assume_no_time_passes(goal)?.retain(|fact| !fact.has_modality())?)
    {
        Ok(()) => return Ok(Script::new("dImplicit")),
        Err(failure) => failure.inessential(),
    };
    let plain = goal.sequent().formulas().filter(|it| !it.has_modality());
    let terms = Vec::from_iter(plain.flat_map(nodes));
    for definition in definitions(goal) {
        let mut arguments = Vec::new();
        for node in &terms {
            if let Expr::Term(term) = node
                && let TermKind::Apply(symbol, applied_to) = term.kind()
                && definition.graphs.iter().any(|it| it.function == *symbol)
            {
                arguments.extend(applied_to.first().filter(|it| !arguments.contains(it)));
            }
        }
        for argument in arguments {
            if attempt(both_ways(search, cx, goal, &definition, argument))?.is_some() {
                return Ok(Script::new("dImplicit"));
            }
        }
    }
    Err(failure)
}

/// Closes the goal by the run that reaches `argument`, whichever way that is.
fn both_ways(
    search: Prover,
    cx: &Context,
    goal: &Goal,
    definition: &Definition,
    argument: &Term,
) -> Result<()> {
    let (boxes, clock) =
        ([&definition.forwards, &definition.backwards], &definition.graphs[0].argument);
    let sides = [Le, Ge].map(|side| side.of(clock, argument));
    let [show, known] = goal.have(&sides[0].or(&sides[1]))?;
    cx.arith(&show.using(&[])?)?;
    let cases = known.split_hypothesis::<2>(&sides[0].or(&sides[1]))?;
    cases.iter().zip(boxes).zip(&sides).try_for_each(|((case, definition), side)| {
        let plain = assume_no_time_passes(case)?.retain(|fact| !fact.has_modality())?;
        if attempt(cx.at_most(Effort::Normal).arith(&plain))?.is_some() {
            return Ok(());
        }
        one_way(search, cx, case, definition, side, argument)
    })
}

fn one_way(
    search: Prover,
    cx: &Context,
    goal: &Goal,
    definition: &Formula,
    domain: &Formula,
    argument: &Term,
) -> Result<()> {
    let (ode, graphs) = graphs(definition).ok_or(Error::Exhausted)?;
    let (ode, clock) = (&ode.within(domain), &graphs[0].argument);
    let (arrived, claim) = (Eq.of(clock, argument), any_of(goal.sequent().succedent()));
    let lemma = |goal: &Goal, lemma: &Formula| -> Result<Goal> {
        let [show, known] = goal.have(lemma)?;
        let show = show.retain(|fact| !fact.has_modality() && *fact != claim.not())?;
        search(cx, &show.using(show.hypotheses())?).map(|_| known)
    };
    let reached = eventually(&ode.program(), &arrived);
    let [holds, denied] = exactly(goal.apply(Rule::Cut(claim.not()))?)?;
    holds.retain(|_| false)?.tautology(&[])?;
    let show = lemma(&denied, &reached)?;

    let everywhere = Values { graphs: &graphs, argument, clock: Some(clock) }.formula(&claim)?;
    let at_the_end =
        arrived.implies(&Values { graphs: &graphs, argument, clock: None }.formula(&claim)?);
    let assumed = goal.hypotheses().iter().filter(|fact| !fact.has_modality());
    let mut about_values = Values { graphs: &graphs, argument, clock: None };
    let assumed =
        assumed.map(|fact| Ok((fact, about_values.formula(fact)?))).collect::<Result<Vec<_>>>()?;
    let assumed = Formula::all(assumed.into_iter().filter(|(old, new)| *old != new).map(|it| it.1));
    let at_the_end = if assumed.is_truth(true) { at_the_end } else { assumed.implies(&at_the_end) };
    for invariant in [everywhere, at_the_end] {
        let Some(known) = attempt(lemma(&show, &along(ode, &invariant)))? else { continue };
        let never =
            recall(cx, &recall(cx, &known.deny(&reached)?, definition)?, &along(ode, &invariant))?;
        if attempt(cx.arith(&never.weaken()?.retain(|fact| !fact.has_modality())?))?.is_some() {
            return Ok(());
        }
    }
    Err(Error::Exhausted)
}

/// Puts the variables for the functions' values at `argument`, and the `clock` for the argument.
struct Values<'a> {
    graphs: &'a [Graph],
    argument: &'a Term,
    clock: Option<&'a Var>,
}

impl Rewriter for Values<'_> {
    fn term(&mut self, term: &Term) -> std::result::Result<Term, kernel::Error> {
        let value = |it: &Graph| {
            Term::new(TermKind::Apply(it.function.clone(), vec![self.argument.clone()]))
        };
        match (self.graphs.iter().find(|it| value(it) == *term), self.clock) {
            (Some(graph), _) => Ok(Term::from(&graph.value)),
            (_, Some(clock)) if term == self.argument => Ok(clock.into()),
            _ => term.map(self),
        }
    }
}
