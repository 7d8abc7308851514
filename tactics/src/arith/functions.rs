//! Laws of `exp`, `ln`, `sin` and `cos`. Like congruence, most are added only once a solution breaks them.

use dlproof_algebra::{Budget, Point, Real, Stop};
use dlproof_kernel::{Binary, Connective, Expr, Formula, Side, Term, TermKind};
use std::rc::Rc;

use super::boolean::{Case, Engine, Kind, Literal, Origin};
use super::claim::Claim;
use super::solver::Solver;
use crate::proof::{Application, TheoryLaw};
use crate::syntax::{Function, Shape, Valuation, nodes};

/// What the real functions make of a solution.
#[derive(PartialEq, Eq)]
pub(super) enum Reality {
    /// The case holds with their values too.
    Confirmed,
    /// New laws exclude the solution.
    Excluded,
    Unclear,
}

fn applications<'a>(engine: &'a Engine, case: &Case) -> Vec<Application<'a>> {
    let read = |&var: &usize| {
        let (function, argument) = Function::applied_in(&engine.unknowns.terms()[var])?;
        Some(Application {
            function,
            argument,
            polynomial: engine.applications[var].arguments.first()?,
        })
    };
    case.applications.iter().filter_map(read).collect()
}

fn is_transcendental(expr: Expr) -> bool {
    let Expr::Term(term) = expr else { return false };
    Function::applied_in(&term).is_some()
        || matches!(term.kind(), TermKind::Binary(Binary::Pow, ..))
}

impl Solver<'_> {
    /// Adds the basic laws of the case's functions, and tells whether any is new.
    pub(super) fn add_basic_laws(&mut self, case: &Case, budget: &Budget) -> Result<bool, Stop> {
        let applications = applications(&self.engine, case);
        let Some(theory) = self.theory.as_mut().filter(|_| !applications.is_empty()) else {
            return Ok(false);
        };
        let laws = theory.basics(&applications);
        self.add_laws(laws, budget)
    }

    /// Holds a solution of `case` against the real functions, if its `essential` part depends on them.
    pub(super) fn face_reality(
        &mut self,
        case: &Case,
        essential: &Case,
        point: &Point,
        budget: &Budget,
    ) -> Result<Reality, Stop> {
        let engine = &self.engine;
        let is_open = |&var: &usize| {
            Function::applied_in(&engine.unknowns.terms()[var]).is_some()
                && engine.applications[var].guard.is_none_or(|guard| !engine.holds(guard))
        };
        let Some(theory) =
            self.theory.as_mut().filter(|_| essential.applications.iter().any(is_open))
        else {
            return Ok(Reality::Unclear);
        };
        let claimed = |term: &Term| {
            let var = engine.unknowns.number(term)?;
            let is_present =
                engine.applications[var].arguments.is_empty() || case.applications.contains(&var);
            is_present.then(|| point.get(var).map_or(0.0, Real::to_f64))
        };
        let real = |term: &Term| match term.kind() {
            TermKind::Var(_) => claimed(term),
            TermKind::Apply(..) if !nodes(term).any(is_transcendental) => claimed(term),
            _ => None,
        };
        // What a definition says of a quotient or a root is an equation that no rounded value confirms.
        let is_defining = |formula: &Formula| {
            let mut definitions = essential.applications.iter().filter_map(|&var| {
                let application = &engine.applications[var];
                application.guard.filter(|&guard| engine.holds(guard))?;
                let definition = &engine.nodes[application.definition?.node()].formula;
                Some(definition.joined(Connective::Implies)?.1)
            });
            definitions.any(|said| said.operands(Connective::And).contains(formula))
        };
        let holds = |literal: &Literal| {
            let formula = &engine.nodes[literal.node()].formula;
            matches!(engine.nodes[literal.node()].kind, Kind::Quantified { .. })
                || !nodes(formula).any(is_transcendental)
                || is_defining(formula)
                || Valuation(&real).clearly(formula, literal.truth())
        };
        if essential.literals.iter().all(holds) {
            return Ok(Reality::Confirmed);
        }
        let applications = applications(engine, case);
        budget.spend(200 * applications.len().pow(2) as u64)?;
        let laws = theory.broken(&applications, Valuation(&claimed), budget);
        Ok(if self.add_laws(laws, budget)? { Reality::Excluded } else { Reality::Unclear })
    }

    fn add_laws(&mut self, laws: Vec<Rc<dyn TheoryLaw>>, budget: &Budget) -> Result<bool, Stop> {
        let any = !laws.is_empty();
        for law in laws {
            let literal =
                self.engine.literal(&Claim { side: Side::Left, formula: law.formula() }, budget)?;
            self.engine.add_nogood(vec![!literal], Origin::Law(law));
            self.engine.roots.push(literal);
        }
        Ok(any)
    }
}
