//! Candidates from what a program's ODEs conserve.
//!
//! A conserved quantity is compared with its value in two kinds of state: the initial one, as for the
//! energy of a bouncing ball, and one on the edge of both the postcondition and the domain, as for a car that
//! comes to rest just at the obstacle.

use super::statement::{facts_in, parts};
use crate::error::{Result, attempt};
use crate::ode::field::Field;
use crate::syntax::atoms::Atoms;
use crate::{Context, Goal};
use dlproof_kernel::{
    self as kernel, Binding, Bindings, Formula, FormulaKind, Ode, Program, ProgramKind,
};
use dlproof_kernel::{Relation, Rewriter, Term, TermKind, Unary, Variables};

/// How much first integrals for a loop get, and up to which degree they are sought.
const INTEGRATING: u64 = 10;
const INTEGRAL_DEGREE: u32 = 4;

/// A conserved quantity with a value that no round of the loop changes.
pub(super) struct Level {
    quantity: Term,
    value: Term,
}

impl Level {
    pub(super) fn compared(&self, relation: Relation) -> Formula {
        relation.of(&self.quantity, &self.value)
    }
}

pub(super) fn levels(cx: &Context, goal: &Goal) -> Result<Vec<Level>> {
    let (_, program, post) = goal.modal_claim()?;
    let written = program.written();
    let is_equation =
        |fact: &&Formula| matches!(fact.kind(), FormulaKind::Compare(Relation::Eq, ..));
    let initial = edges(goal.hypotheses().iter().filter(is_equation), written);
    let mut levels = Vec::new();
    for ode in modes(program) {
        let (safe, inside) =
            (edges(&facts_in(post), written), edges(&facts_in(&ode.domain), written));
        let corners = safe.iter().map(|edge| [std::slice::from_ref(edge), &inside].concat());
        let states: Vec<_> = std::iter::once(initial.clone()).chain(corners).collect();
        for quantity in attempt(conserved(cx, &ode))?.unwrap_or_default() {
            for state in &states {
                if let Some(value) = attempt(value_at(cx, &quantity, state))?
                    .filter(|value| !value.free().meets(written))
                {
                    levels.push(Level { quantity: quantity.clone(), value });
                }
            }
        }
    }
    Ok(levels)
}

/// Independent polynomial first integrals of low degree, in the variables, the parameters and such
/// functions of them as the right-hand sides have.
fn conserved(cx: &Context, ode: &Ode) -> Result<Vec<Term>> {
    let mut field = Field::new(&ode.equations, &cx.budget)?;
    let laws: Vec<_> = field.laws()?.into_iter().map(|law| law.polynomial).collect();
    let Some(rates) = attempt(field.vector_field())? else { return Ok(vec![]) };
    let integrals =
        rates.first_integrals(INTEGRAL_DEGREE, &laws, &cx.limited(INTEGRATING).budget)?;
    Ok(integrals.iter().map(|integral| field.term(integral)).collect())
}

/// Each ODE, and each ODE with a constant in place of a variable that the loop sets to it.
fn modes(program: &Program) -> Vec<Ode> {
    let (mut odes, mut settings) = (Vec::new(), Vec::new());
    for part in parts(program) {
        match part.kind() {
            ProgramKind::Ode(ode) => odes.push(ode.clone()),
            ProgramKind::Assign(assigned) => {
                settings.extend(
                    assigned.iter().filter(|b| !b.term.free().meets(program.written())).cloned(),
                );
            }
            _ => {}
        }
    }
    let set = |ode: &Ode, setting: &Binding| {
        let value = Bindings::one(&setting.var, &setting.term);
        let equations = ode
            .equations
            .iter()
            .map(|b| Some(Binding::new(&b.var, b.term.substitute(&value).ok()?)));
        let equations = Bindings::new(equations.collect::<Option<Vec<_>>>()?).ok()?;
        let applies = ode.equations.get(&setting.var).is_none() && equations != ode.equations;
        applies.then(|| Ode { equations, domain: ode.domain.clone() })
    };
    let controlled: Vec<_> = odes
        .iter()
        .flat_map(|ode| settings.iter().filter_map(|setting| set(ode, setting)))
        .collect();
    [odes, controlled].concat()
}

/// For each comparison of a changing variable with a constant, the variable at that constant.
fn edges<'a>(facts: impl IntoIterator<Item = &'a Formula>, written: &Variables) -> Vec<Binding> {
    let edge = |var: &Term, bound: &Term| match var.kind() {
        TermKind::Var(var) if written.contains(var) && !bound.free().meets(written) => {
            Some(Binding::new(var, bound))
        }
        _ => None,
    };
    let of_fact = |fact: &Formula| match fact.kind() {
        FormulaKind::Compare(_, a, b) => edge(a, b).or_else(|| edge(b, a)),
        _ => None,
    };
    facts.into_iter().filter_map(of_fact).collect()
}

/// The quantity in a state, simplified. Of two values for a variable, the first counts.
fn value_at(cx: &Context, quantity: &Term, state: &[Binding]) -> Result<Term> {
    let put = |term: Term, Binding { var, term: value }: &Binding| {
        term.substitute(&Bindings::one(var, value))
    };
    let value = AtZero.term(&state.iter().try_fold(quantity.clone(), put)?)?;
    let mut atoms = Atoms::default();
    let polynomial = atoms.expand(&value, &cx.budget, &|_| true)?;
    Ok(atoms.term(&polynomial))
}

/// Evaluates `sin(0)`, `cos(0)` and `exp(0)`.
struct AtZero;

impl Rewriter for AtZero {
    fn term(&mut self, term: &Term) -> std::result::Result<Term, kernel::Error> {
        match term.kind() {
            TermKind::Unary(Unary::Sin, angle) if angle.is(0) => Ok(0.into()),
            TermKind::Unary(Unary::Cos | Unary::Exp, argument) if argument.is(0) => Ok(1.into()),
            _ => term.map(self),
        }
    }
}
