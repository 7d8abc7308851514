//! What the tactics of KeYmaera X mean for a plan.

use dlproof_kernel::Connective::{And, Iff, Implies, Or};
use dlproof_kernel::Side::{Left, Right};
use dlproof_kernel::{Formula, Term, TermKind};
use dlproof_parser::Location;
use dlproof_parser::internal::archive::script::{self, Call, Input, Locator, Tactic, Value};
use dlproof_tactics::internal::plan::{
    Action, Branch, Closer, Label, Plan, Role, Statement, Step, Target, Towards,
};

/// The plan of a script. `places` gets the place of each step, under its number.
pub(super) fn plan(script: &[Tactic], places: &mut Vec<Location>) -> Vec<Plan> {
    let mut parts = Vec::new();
    for tactic in script {
        match tactic {
            Tactic::Call(call) => parts.extend(steps(call, places)),
            Tactic::Branches(all) => {
                parts.push(Plan::Branches(all.iter().map(|it| branch(it, places)).collect()));
            }
            Tactic::Each(inner) => parts.push(Plan::Each(plan(inner, places))),
            Tactic::Repeat(inner, times) => parts.push(Plan::Repeat(plan(inner, places), *times)),
            Tactic::Either(first, second) => {
                parts.push(Plan::Either(plan(first, places), plan(second, places)));
            }
        }
    }
    parts
}

fn branch(branch: &script::Branch, places: &mut Vec<Location>) -> Branch {
    Branch { label: branch.label.as_ref().and_then(label), plan: plan(&branch.tactics, places) }
}

/// A label may be a path such as `Step//Use`, whose last part counts.
fn label(written: &Input) -> Option<Label> {
    Some(Label::Role(match written.text.text().rsplit("//").next()?.trim() {
        "Use" | "Use cut" | "Use Q->P" => Role::Use,
        "Show" | "Show cut" | "Show [a]Q" => Role::Show,
        "Init" | "Base case" | "dI Init" => Role::Init,
        "Post" | "Use case" => Role::Post,
        "Step" | "Induction step" | "dI Step" => Role::Step,
        _ => return formulas(&written.values).next().map(Label::Content),
    }))
}

fn steps(call: &Call, places: &mut Vec<Location>) -> Vec<Plan> {
    let Locator { side, index, is_last, path, formula, focus } = call.locator.clone();
    let target = Target { side, index, is_last, path, formula, focus };
    let step = |action| {
        places.push(call.name.clone());
        let (id, target, using) = (places.len() - 1, target.clone(), call.using.clone());
        Plan::Step(Box::new(Step { id, action, target, using }))
    };
    actions(call).unwrap_or_else(|| vec![Action::Unknown]).into_iter().map(step).collect()
}

fn formulas<'a>(values: impl IntoIterator<Item = &'a Value>) -> impl Iterator<Item = Formula> {
    values
        .into_iter()
        .filter_map(|it| if let Value::Formula(it) = it { Some(it.clone()) } else { None })
}

/// Nothing if the tactic is not known, or lacks an argument that can be read.
fn actions(call: &Call) -> Option<Vec<Action>> {
    let values = || call.inputs.iter().flat_map(|input| &input.values);
    let formula = || formulas(values()).next();
    let terms = Vec::from_iter(
        values().filter_map(|it| if let Value::Term(it) = it { Some(it) } else { None }),
    );
    let term = || terms.last().map(|&term| term.clone());
    let variable =
        |term: &&Term| if let TermKind::Var(var) = term.kind() { Some(var.clone()) } else { None };
    let text = |index: usize| Some(call.inputs.get(index)?.text.text());
    let instance = |side, keeps| Some(Action::Instantiate { side, term: term()?, keeps });
    Some(vec![match call.name.text() {
        // Definitions are always expanded, and programs are unfolded when a step needs it.
        "nil" | "skip" | "todo" | "print" | "printX" | "debug" | "label" | "useSolver"
        | "expand" | "expandAllDefs" | "expandAll" | "chase" | "chaseAt" | "stepAt" | "trueAnd"
        | "implyTrue" | "notAnd" | "notOr" | "notGreater" | "notGreaterEqual" | "notLess"
        | "notLessEqual" | "doubleNegation" | "equalCommute" | "commuteEqual" | "Dassignb"
        | "pending" => return Some(vec![]),

        "QE" | "smartQE" | "fullQE" | "rcf" | "auto" | "autoClose" | "master" | "ODE" | "id"
        | "close" | "closeId" | "closeT" | "closeF" | "closeTrue" | "closeFalse" | "propClose"
        | "done" | "boxTrue" | "equalReflexive" => Action::Close(Closer::Any),
        "dI" | "dIClose" | "diffInd" | "ODEinv" | "odeInvC" | "dRI" => {
            Action::Close(Closer::Invariant)
        }
        "dbx" => Action::Close(Closer::Darboux(term())),
        "barrier" => Action::Close(Closer::Barrier),
        "dV" => Action::Close(Closer::Variant(term())),
        "unfold" | "normalize" | "explore" => Action::Unfold,
        "prop" => Action::Propositional,
        "simplify" | "fullSimplify" => Action::Simplify,

        "andL" => Action::Connective(Left, And),
        "andR" => Action::Connective(Right, And),
        "orL" => Action::Connective(Left, Or),
        "orR" => Action::Connective(Right, Or),
        "implyL" => Action::Connective(Left, Implies),
        "implyR" => Action::Connective(Right, Implies),
        "equivL" => Action::Connective(Left, Iff),
        "equivR" => Action::Connective(Right, Iff),
        "notL" => Action::Negation(Left),
        "notR" => Action::Negation(Right),
        "allR" => Action::Skolemize(Right),
        "existsL" => Action::Skolemize(Left),
        "allL" => instance(Left, false)?,
        "allLkeep" => instance(Left, true)?,
        "existsR" => instance(Right, false)?,
        "existsRmon" | "existsRim" => Action::Witness(formula()?),
        "hide" | "hideL" | "hideR" => Action::Hide,
        "cohide" | "cohideL" | "cohideR" => Action::HideOthers(None),
        "cohideOnlyL" => Action::HideOthers(Some(Left)),
        "cohideOnlyR" => Action::HideOthers(Some(Right)),
        "cut" => Action::Cut(formula()?),
        "edit" | "transform" => Action::Edit(formula()?),
        "abbrv" | "discreteGhost" => {
            Action::Abbreviate((*terms.first()?).clone(), terms.get(1).and_then(variable))
        }
        "allL2R" => Action::Replace(Towards::Right),
        "allR2L" => Action::Replace(Towards::Left),
        "useLemma" => {
            let lemma = Action::Lemma(text(0)?.to_owned());
            let closes = matches!(text(1), Some("prop" | "propClose" | "id" | "auto" | "QE"));
            return Some(
                [lemma].into_iter().chain(closes.then_some(Action::Close(Closer::Any))).collect(),
            );
        }

        "assignb" | "assignd" | "assignEquality" => Action::Program(Statement::Assign),
        "randomb" | "randomd" => Action::Program(Statement::Any),
        "testb" | "testd" => Action::Program(Statement::Test),
        "choiceb" | "choiced" => Action::Program(Statement::Choice),
        "composeb" | "composed" => Action::Program(Statement::Sequence),
        "iterateb" | "iterated" => Action::Program(Statement::Loop),
        "dualDirectb" | "dualDirectd" => Action::Program(Statement::Dual),
        "diamondOr" => Action::SplitDiamond,
        "useAt" if text(0) == Some("<*> merge") => Action::RunTwice,
        "boxAnd" => Action::SplitBox,
        "GV" | "V" | "abstractionb" => Action::Vacuous,
        "loop" | "loopRule" => Action::Loop(formula()?),
        "con" => Action::Converge(terms.first().and_then(variable)?, formula()?),
        "MR" | "generalize" => Action::Monotone(formula()?),

        "solve" | "solveEnd" => Action::Solve,
        "diffUnpackEvolDomain" => Action::Start,
        "dC" | "diffCut" => Action::DiffCut(formula()?),
        "diffInvariant" => Action::DiffInvariants(formula().map(|_| formulas(values()).collect())?),
        "dR" => Action::Refine(formula()?),
        "dW" | "dWplus" | "dWPlus" | "diffWeaken" => Action::Weaken,
        "dIRule" => Action::DiffInduction,
        "dG" => match values().next()? {
            Value::Equations(ghosts) => Action::Ghost(ghosts.clone(), formula()),
            _ => return None,
        },
        _ => return None,
    }])
}
