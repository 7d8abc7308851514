//! The parts of a statement `H |- [{ctrl; plant}*] S`.

use crate::Error;
use crate::error::Result;
use crate::syntax::{Shape, nodes};
use dlproof_kernel::{
    Connective, Expr, Formula, FormulaKind, Modality, Program, ProgramKind, Sequent,
};

const SHAPE: &str = "it must state `H |- [{ctrl; plant}*] S` or `H -> [{ctrl; plant}*] S`, where `ctrl` is a \
    controller and `plant` starts with an ODE";

pub(super) struct ControlLoop {
    pub(super) hypotheses: Vec<Formula>,
    pub(super) body: Program,
    pub(super) control: Program,
    pub(super) plant: Program,
    pub(super) safe: Formula,
}

impl ControlLoop {
    pub(super) fn of(statement: &Sequent) -> Result<Self> {
        let [claim] = statement.succedent() else { return Err(Error::Arguments(SHAPE)) };
        let (mut hypotheses, mut claim) = (statement.antecedent().to_vec(), claim);
        while let Some((hypothesis, rest)) = claim.joined(Connective::Implies) {
            hypotheses.push(hypothesis.clone());
            claim = rest;
        }
        let (body, safe) = claim.looping(Modality::Box).ok_or(Error::Arguments(SHAPE))?;
        if body.is_game() {
            return Err(Error::Unfit(body.into(), "is a game, and a monitor needs a program"));
        }
        let all = statements(body);
        let is_ode =
            |node| matches!(node, Expr::Program(p) if matches!(p.kind(), ProgramKind::Ode(_)));
        let Some(first_ode) = all.iter().position(|statement| nodes(statement).any(is_ode)) else {
            return Err(Error::Arguments(
                "its loop needs an ODE, which is where the controller ends",
            ));
        };
        let (Some(control), Some(plant)) =
            (sequence(&all[..first_ode]), sequence(&all[first_ode..]))
        else {
            return Err(Error::Arguments(
                "its loop needs a controller before the first statement with an ODE in it; for a choice of \
                 modes, write `{a := 1; ++ a := -1;} {x' = a}` and not `{x' = 1} ++ {x' = -1}`",
            ));
        };
        check_controller(&control)?;
        Ok(Self { hypotheses, body: body.clone(), control, plant, safe: safe.clone() })
    }
}

fn check_controller(control: &Program) -> Result<()> {
    for node in nodes(control) {
        let Expr::Program(program) = &node else { continue };
        let reason = match program.kind() {
            ProgramKind::Test(condition) if !is_plain(condition) => {
                "tests a quantifier, a program or a property without a body, which a monitor cannot evaluate"
            }
            ProgramKind::Test(_)
            | ProgramKind::Assign(_)
            | ProgramKind::Any(_)
            | ProgramKind::Sequence(..)
            | ProgramKind::Choice(..) => continue,
            _ => {
                "stands in the controller, which may have only choices, tests, assignments and `if`"
            }
        };
        return Err(Error::Unfit(node, reason));
    }
    Ok(())
}

/// Whether the formula is made of comparisons and predicates by connectives.
pub(super) fn is_plain(formula: &Formula) -> bool {
    nodes(formula).all(|node| match &node {
        Expr::Formula(part) => !matches!(
            part.kind(),
            FormulaKind::Quantified(..) | FormulaKind::Modal(..) | FormulaKind::Property(_)
        ),
        _ => true,
    })
}

/// The programs that a sequence runs, however it is grouped.
pub(super) fn statements(program: &Program) -> Vec<Program> {
    let (mut found, mut pending) = (Vec::new(), vec![program]);
    while let Some(next) = pending.pop() {
        match next.kind() {
            ProgramKind::Sequence(a, b) => pending.extend([b, a]),
            _ => found.push(next.clone()),
        }
    }
    found
}

fn sequence(statements: &[Program]) -> Option<Program> {
    let backwards = statements.iter().cloned().rev();
    backwards.reduce(|rest, first| Program::new(ProgramKind::Sequence(first, rest)))
}
