//! Guessing the instance of a quantifier in front of a loop or an ODE.

use super::stations::guessing;
use crate::error::{Method, Result, attempt};
use crate::proof::Effort;
use crate::rules::quantifiers;
use crate::search::alternatives::{Alternatives, Prover};
use crate::search::edges::edge;
use crate::syntax::atoms::sum;
use crate::syntax::{Shape, nodes};
use crate::{Context, Error, Goal, Role, Script};
use dlproof_kernel::{Binary, Expr, Formula, FormulaKind, Position, ProgramKind, Quantifier, Rule};
use dlproof_kernel::{Side, Term, TermKind, Unary, Var};

/// No more edges than these are combined with each other.
const MAX_EDGES: usize = 4;

/// Closes `Γ ⊢ \exists x P, Δ`, where `P` has a loop or an ODE.
pub(in crate::search::auto) fn witness(
    search: Prover,
    cx: &Context,
    goal: &Goal,
) -> Result<Script> {
    let (var, body) = goal
        .claim()?
        .quantified(Quantifier::Exists)
        .ok_or(Error::NoMatch("`\\exists x P` on the right"))?;
    let mut methods = Alternatives::new(goal);
    methods.guess(Method::Witness, || start_from_postcondition(search, &guessing(cx), goal));
    let (names, edges) = (names(goal), attempt(edges(cx, goal, var, body))?.unwrap_or_default());
    let mut witnesses = cx.hints.terms(Role::Witness);
    witnesses.extend(edges.iter().chain(&names).cloned().chain([0, 1, -1].map(Term::from)));
    witnesses.extend(edges.iter().chain(&names).flat_map(|it| [it + 1, it - 1, -it]));
    witnesses.extend(
        combinations(&edges[..edges.len().min(MAX_EDGES)]).into_iter().chain(norms(var, body)),
    );
    try_each(&mut methods, search, cx, goal, witnesses);
    methods.blame(Error::no_method(goal, "found no witness; give one with `existsR`"));
    methods.outcome()
}

/// Arithmetic finds witnesses among the roots of polynomials. Next to a function without a body there are none,
/// and the bounds that are assumed of it may serve.
pub(in crate::search::auto) fn by_named_witness(
    methods: &mut Alternatives,
    search: Prover,
    cx: &Context,
    goal: &Goal,
) {
    let is_opaque = |node| matches!(node, Expr::Term(it) if matches!(it.kind(), TermKind::Apply(_, arguments) if !arguments.is_empty()));
    if goal
        .claim()
        .is_ok_and(|it| it.quantified(Quantifier::Exists).is_some() && nodes(it).any(is_opaque))
    {
        try_each(methods, search, &cx.at_most(Effort::Normal), goal, names(goal));
    }
}

fn try_each(
    methods: &mut Alternatives,
    search: Prover,
    cx: &Context,
    goal: &Goal,
    witnesses: Vec<Term>,
) {
    let mut seen = std::collections::HashSet::new();
    for witness in witnesses.iter().filter(|it| seen.insert(*it)) {
        methods.guess(Method::Witness, || {
            let instance = quantifiers::instantiate(cx, goal, Position::right(0), witness)?;
            Ok(Script::new("existsR").with(witness).then([search(&guessing(cx), &instance)?]))
        });
    }
}

fn is_free(goal: &Goal, var: &Var) -> bool {
    goal.sequent().formulas().any(|formula| formula.free().contains(var))
}

/// The goal's variables and constants.
fn names(goal: &Goal) -> Vec<Term> {
    let is_name = |term: &Term| match term.kind() {
        TermKind::Var(var) => is_free(goal, var),
        TermKind::Apply(_, arguments) => arguments.is_empty(),
        _ => false,
    };
    let mut seen = std::collections::HashSet::new();
    let parts = goal.sequent().formulas().flat_map(nodes);
    let terms =
        parts.filter_map(|node| if let Expr::Term(term) = node { Some(term) } else { None });
    terms.filter(|term| is_name(term) && seen.insert(term.clone())).collect()
}

/// The values of `var` that, in the present state, make a comparison tight or bring an ODE to rest.
fn edges(cx: &Context, goal: &Goal, var: &Var, body: &Formula) -> Result<Vec<Term>> {
    let zeros = nodes(body).flat_map(|node| match node {
        Expr::Formula(part) => match part.kind() {
            FormulaKind::Compare(_, a, b) => vec![a - b],
            _ => vec![],
        },
        Expr::Program(part) => match part.kind() {
            ProgramKind::Ode(ode) => ode.equations.terms().cloned().collect(),
            _ => vec![],
        },
        Expr::Term(_) => vec![],
    });
    let mut found = Vec::new();
    for zero in zeros.filter(|it| it.free().contains(var)) {
        let Some(edge) = edge(cx, &zero, var)? else { continue };
        if edge.value.free().to_vec().iter().all(|it| is_free(goal, it))
            && !found.contains(&edge.value)
        {
            found.push(edge.value);
        }
    }
    Ok(found)
}

/// Values beyond and between the edges.
fn combinations(edges: &[Term]) -> Vec<Term> {
    let pairs = edges
        .iter()
        .enumerate()
        .flat_map(|(index, a)| edges[index + 1..].iter().map(move |b| (a, b)));
    let mixed = pairs.flat_map(|(a, b)| [Binary::Max.of(a, b), Binary::Min.of(a, b), (a + b) / 2]);
    mixed
        .chain(edges.iter().flat_map(|it| [Unary::Abs.of(it) + 1, -(Unary::Abs.of(it) + 1)]))
        .collect()
}

/// Bounds on whatever an ODE keeps from growing in norm.
fn norms(var: &Var, body: &Formula) -> Vec<Term> {
    let norm = |node| match node {
        Expr::Program(part) => match part.kind() {
            ProgramKind::Ode(ode) if ode.equations.get(var).is_none() => {
                Some(sum(ode.equations.iter().map(|it| Term::from(&it.var).pow(2))) + 1)
            }
            _ => None,
        },
        _ => None,
    };
    nodes(body).filter_map(norm).collect()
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
