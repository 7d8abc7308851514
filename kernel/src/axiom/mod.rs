//! Axioms: formulas that are true in every state. This file has those of programs and binders.

mod ode;
mod real;

pub use ode::OdeAxiom;
pub use real::RealAxiom;

use crate::error::Result;
use crate::{
    Binding, Bindings, Error, Expr, Formula, FormulaKind, Modality, Ode, Program, ProgramKind,
};
use crate::{Quantifier, Relation, Term, Var};

/// An instance of an axiom schema. [`Axiom::formula`] checks its side conditions.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Axiom {
    /// `<a>P <-> ![a]!P`
    Diamond(Program, Formula),
    /// What `[a]P` means, by the shape of `a`:
    ///
    /// ```text
    /// [x:=e;]P <-> P with e for x      [x:=*;]P <-> \forall x P     [?Q;]P <-> (Q -> P)
    /// [a ++ b]P <-> [a]P & [b]P        [a b]P <-> [a][b]P           [{a}*]P <-> P & [a][{a}*]P
    /// [{a}^@]P <-> <a>P
    /// ```
    ///
    /// and for the prefixes of a program that is no game (Platzer, *A Temporal Dynamic Logic for
    /// Verifying Hybrid System Invariants*, 2007):
    ///
    /// ```text
    /// [a][]P <-> P & [a]P, for an assignment or an ODE     [?Q;][]P <-> P
    /// [a ++ b][]P <-> [a][]P & [b][]P                      [a b][]P <-> [a][]P & [a][b][]P
    /// [{a}*][]P <-> [{a}*][a][]P                           [a;][]P <-> P & [a;]P & [a;][]P
    /// ```
    Unfold(Program, Formula),
    /// `[x:=e;]P <-> \forall x (x=e -> P)`, for several `x` at once, if no `e` reads any `x`.
    Equation(Bindings, Formula),
    /// Gives another name to a variable that a quantifier or a boxed assignment binds, so that
    /// `\forall x P(x) <-> \forall y P(y)`. `P` must not read `y`. Each symbol for a program or a
    /// property in it must be without both variables, since it cannot be told of the new name.
    Rename {
        /// The quantified formula, or `[x:=e;]P`.
        formula: Formula,
        /// `x`
        from: Var,
        /// `y`
        to: Var,
    },
    /// `[a](P -> Q) -> [a]P -> [a]Q`. Not for games: Demon may need two strategies.
    K(Program, Formula, Formula),
    /// `[{a}*](J -> [a]J) -> J -> [{a}*]J`, given `a` and `J`. Not for games, for the same reason.
    Induction(Program, Formula),
    /// `[{a}*]\forall n (n>0 & J(n) -> <a>J(n-1)) -> J(n) -> <{a}*>\exists n (n<=0 & J(n))`, given
    /// `a`, `n` and `J`. The counter must be nothing to the body, which could otherwise undo its fall.
    /// Not for games.
    Convergence(Program, Var, Formula),
    /// A fact about real numbers.
    Real(RealAxiom),
    /// A fact about `[ode]P`, given the ODE and `P`.
    Ode(Ode, Formula, OdeAxiom),
}

impl Axiom {
    /// The valid formula, or the side condition that fails.
    pub fn formula(&self) -> Result<Formula> {
        if let Self::K(a, ..) | Self::Induction(a, _) | Self::Convergence(a, ..) = self {
            no_game(a)?;
        }
        Ok(match self {
            Self::Diamond(a, p) => Modality::Diamond.of(a, p).iff(&always(a, &p.not()).not()),
            Self::Unfold(a, p) => always(a, p).iff(&unfold(a, p)?),
            Self::Equation(assigned, p) => {
                let assignment = Program::assign(assigned.clone());
                assigned.iter().try_for_each(|binding| fresh(&binding.var, &assignment))?;
                let equations =
                    Formula::all(assigned.iter().map(|b| Relation::Eq.of(&b.var, &b.term)));
                always(&assignment, p).iff(&for_all(assigned, equations.implies(p)))
            }
            Self::Rename { formula, from, to } => formula.iff(&rename(formula, from, to)?),
            Self::K(a, p, q) => {
                always(a, &p.implies(q)).implies(&always(a, p).implies(&always(a, q)))
            }
            Self::Induction(a, j) => {
                let repeated = a.repeated();
                always(&repeated, &j.implies(&always(a, j)))
                    .implies(&j.implies(&always(&repeated, j)))
            }
            Self::Convergence(a, n, j) => convergence(a, n, j)?,
            Self::Real(axiom) => axiom.formula()?,
            Self::Ode(ode, post, axiom) => axiom.formula(ode, post)?,
        })
    }
}

fn unfold(program: &Program, p: &Formula) -> Result<Formula> {
    Ok(match program.kind() {
        ProgramKind::Assign(values) => p.substitute(values)?,
        ProgramKind::Any(var) => Quantifier::Forall.of(var, p),
        ProgramKind::Test(condition) => condition.implies(p),
        ProgramKind::Choice(a, b) => always(a, p).and(&always(b, p)),
        ProgramKind::Sequence(a, b) => always(a, &always(b, p)),
        ProgramKind::Loop(a) => p.and(&always(a, &always(program, p))),
        ProgramKind::Dual(a) => Modality::Diamond.of(a, p),
        ProgramKind::Prefixes(a) => no_game(a).map(|()| unfold_prefixes(a, p))?,
        ProgramKind::Symbol(_) | ProgramKind::Ode(_) => return Err(Error::Shape(program.into())),
    })
}

/// Every program passes its first state, and the last state of each run.
fn unfold_prefixes(program: &Program, p: &Formula) -> Formula {
    let throughout = |a: &Program| always(&a.prefixes(), p);
    match program.kind() {
        ProgramKind::Assign(_)
        | ProgramKind::Any(_)
        | ProgramKind::Ode(_)
        | ProgramKind::Prefixes(_) => p.and(&always(program, p)),
        ProgramKind::Test(_) => p.clone(),
        ProgramKind::Choice(a, b) => throughout(a).and(&throughout(b)),
        ProgramKind::Sequence(a, b) => throughout(a).and(&always(a, &throughout(b))),
        ProgramKind::Loop(a) => always(program, &throughout(a)),
        ProgramKind::Symbol(_) | ProgramKind::Dual(_) => {
            p.and(&always(program, p).and(&throughout(program)))
        }
    }
}

fn rename(formula: &Formula, from: &Var, to: &Var) -> Result<Formula> {
    let renamed = |body: &Formula| {
        fresh(to, body)?;
        match [from, to].into_iter().find(|var| body.unseen().contains(var)) {
            Some(var) => Err(Error::NotFresh(var.clone(), body.into())),
            None => body.swap(from, to),
        }
    };
    match formula.kind() {
        FormulaKind::Quantified(quantifier, var, body) if var == from => {
            Ok(quantifier.of(to, &renamed(body)?))
        }
        FormulaKind::Modal(Modality::Box, program, post) => match program.kind() {
            ProgramKind::Assign(assigned) if assigned.get(from).is_some() => {
                let moved = assigned
                    .iter()
                    .map(|b| Binding::new(if b.var == *from { to } else { &b.var }, &b.term));
                Ok(always(&Program::assign(Bindings::new(moved)?), &renamed(post)?))
            }
            _ => Err(Error::Shape(formula.into())),
        },
        _ => Err(Error::Shape(formula.into())),
    }
}

fn convergence(body: &Program, n: &Var, j: &Formula) -> Result<Formula> {
    if body.free().contains(n) || body.written().contains(n) {
        return Err(Error::NotFresh(n.clone(), body.into()));
    }
    let closer = Modality::Diamond.of(body, &j.substitute(&Bindings::one(n, Term::from(n) - 1))?);
    let progress = Quantifier::Forall.of(n, &Relation::Gt.of(n, 0).and(j).implies(&closer));
    let arrived = Quantifier::Exists.of(n, &Relation::Le.of(n, 0).and(j));
    let repeated = body.repeated();
    Ok(always(&repeated, &progress).implies(&j.implies(&Modality::Diamond.of(&repeated, &arrived))))
}

fn always(program: &Program, post: &Formula) -> Formula {
    Modality::Box.of(program, post)
}

fn for_all(bound: &Bindings, body: Formula) -> Formula {
    bound.iter().rev().fold(body, |body, binding| Quantifier::Forall.of(&binding.var, &body))
}

pub(crate) fn no_game(program: &Program) -> Result<()> {
    if program.is_game() { Err(Error::Game(program.clone())) } else { Ok(()) }
}

/// Checks that the value of `var` cannot matter to `expr`.
pub(crate) fn fresh(var: &Var, expr: impl Into<Expr>) -> Result<()> {
    let expr = expr.into();
    if expr.free().contains(var) { Err(Error::NotFresh(var.clone(), expr)) } else { Ok(()) }
}
