//! A program as a switched system: its ODEs, the modes in which they run, and the switches between those.

use super::statement::{below, variable};
use crate::error::{Result, attempt};
use crate::proof::Effort;
use crate::syntax::{Shape, nodes};
use crate::{Context, Error, Goal};
use dlproof_kernel::{Binding, Bindings, Connective, Expr, Formula, FormulaKind, Ode, Program};
use dlproof_kernel::{ProgramKind, Relation, Sequent, Term, Var, Variables};

/// One ODE of the program.
#[derive(Clone)]
pub(super) struct Flow {
    pub(super) ode: Ode,
    /// The nearest test before it that is about variables which no ODE changes, such as `mode = 1`.
    pub(super) mode: Option<Formula>,
}

/// A way from one flow to another that resets the clock.
pub(super) struct Switch {
    pub(super) from: usize,
    pub(super) to: usize,
    /// The tests on the way say that the clock is at least each of these.
    pub(super) dwell: Vec<Term>,
}

/// A loop whose modes each last for some time on a clock.
pub(super) struct Timing {
    pub(super) clock: Var,
    pub(super) switches: Vec<Switch>,
}

fn parts(program: &Program) -> impl Iterator<Item = Program> {
    nodes(program).filter_map(|node| if let Expr::Program(part) = node { Some(part) } else { None })
}

/// The variables that some ODE of the program changes.
pub(super) fn evolving(program: &Program) -> Variables {
    let odes = parts(program).filter(|part| matches!(part.kind(), ProgramKind::Ode(_)));
    odes.fold(Variables::default(), |all, ode| all.union(ode.written()))
}

/// The ODEs of the program, from left to right.
pub(super) fn flows(program: &Program) -> Vec<Flow> {
    let evolving = evolving(program);
    let is_mode =
        |test: &Formula| test.free().meets(program.written()) && !test.free().meets(&evolving);
    let mut found = Vec::new();
    collect(program, None, &is_mode, &mut found);
    found
}

/// Gives the mode that is known after `program`.
fn collect(
    program: &Program,
    mode: Option<Formula>,
    is_mode: &impl Fn(&Formula) -> bool,
    found: &mut Vec<Flow>,
) -> Option<Formula> {
    let kept = mode.clone().filter(|mode| !mode.free().meets(program.written()));
    match program.kind() {
        ProgramKind::Test(test) if is_mode(test) => return Some(test.clone()),
        ProgramKind::Sequence(a, b) => {
            return collect(b, collect(a, mode, is_mode, found), is_mode, found);
        }
        ProgramKind::Ode(ode) => found.push(Flow { ode: ode.clone(), mode }),
        ProgramKind::Choice(a, b) => {
            [a, b].into_iter().for_each(|way| _ = collect(way, mode.clone(), is_mode, found))
        }
        ProgramKind::Loop(body) => _ = collect(body, kept.clone(), is_mode, found),
        _ => {}
    }
    kept
}

/// A way through the discrete part of a loop's body, in terms of the values before it.
#[derive(Clone)]
struct Path {
    tests: Vec<Formula>,
    values: Bindings,
}

impl Timing {
    /// The timing, if each flow has a mode, and each change of mode resets one clock.
    pub(super) fn read(cx: &Context, program: &Program, flows: &[Flow]) -> Result<Option<Self>> {
        let Some(modes) = flows.iter().map(|flow| flow.mode.as_ref()).collect::<Option<Vec<_>>>()
        else {
            return Ok(None);
        };
        let Some(body) = parts(program).find(|part| matches!(part.kind(), ProgramKind::Loop(_)))
        else {
            return Ok(None);
        };
        let is_reset =
            |var: &Var| parts(&body).any(|part| part == Program::assign(Bindings::one(var, 0)));
        let ticks = |var: &Var| {
            flows.iter().all(|flow| flow.ode.equations.get(var).is_some_and(|it| it.is(1)))
        };
        let written = body.written().to_vec();
        let Some(clock) = written.iter().find(|var| ticks(var) && is_reset(var)) else {
            return Ok(None);
        };
        let start = Path {
            tests: vec![],
            values: Bindings::new(written.iter().map(|var| Binding::new(var, var)))?,
        };
        let (mut arrivals, mut switches) = (Vec::new(), Vec::new());
        follow(cx, &body, vec![start], &mut arrivals)?;
        for (to, paths) in arrivals.iter().enumerate() {
            for (from, mode) in modes.iter().enumerate() {
                for Path { tests, values } in paths {
                    let taken = Goal::new(Sequent::new(tests.iter().chain([*mode]).cloned(), []));
                    if attempt(cx.at_most(Effort::Quick).arith(&taken))?.is_some() {
                        continue;
                    }
                    if values.get(clock).is_some_and(|value| value.is(0)) {
                        let dwell =
                            tests.iter().filter_map(|test| lower_bound(test, clock)).collect();
                        switches.push(Switch { from, to, dwell });
                    } else if from != to {
                        return Ok(None);
                    }
                }
            }
        }
        Ok(Some(Self { clock: clock.clone(), switches }))
    }

    /// How long the domain lets a flow last.
    pub(super) fn longest(&self, flow: &Flow) -> Option<Term> {
        flow.ode.domain.operands(Connective::And).iter().find_map(|part| {
            let (small, bound) = below(part)?;
            (variable(small)? == self.clock && bound.free().is_empty()).then(|| bound.clone())
        })
    }
}

fn lower_bound(test: &Formula, clock: &Var) -> Option<Term> {
    let (bound, large) = match test.kind() {
        FormulaKind::Compare(Relation::Eq, it, value) => (value, it),
        _ => below(test).or_else(|| below(test.negated()?).map(|(a, b)| (b, a)))?,
    };
    (variable(large)? == *clock && bound.free().is_empty()).then(|| bound.clone())
}

/// Gives the paths that pass `program` without a flow. Those that arrive at each ODE go to `arrivals`.
fn follow(
    cx: &Context,
    program: &Program,
    mut paths: Vec<Path>,
    arrivals: &mut Vec<Vec<Path>>,
) -> Result<Vec<Path>> {
    cx.budget.spend(50 * paths.len() as u64)?;
    match program.kind() {
        ProgramKind::Assign(assigned) => {
            for path in &mut paths {
                let new = |old: &Binding| match assigned.get(&old.var) {
                    Some(term) => Ok(Binding::new(&old.var, term.substitute(&path.values)?)),
                    None => Ok(old.clone()),
                };
                path.values =
                    Bindings::new(path.values.iter().map(new).collect::<Result<Vec<_>>>()?)?;
            }
        }
        ProgramKind::Test(test) => {
            for path in &mut paths {
                path.tests.extend(test.substitute(&path.values)?.operands(Connective::And));
            }
        }
        ProgramKind::Ode(_) => arrivals.push(std::mem::take(&mut paths)),
        ProgramKind::Sequence(a, b) => {
            return follow(cx, b, follow(cx, a, paths, arrivals)?, arrivals);
        }
        ProgramKind::Choice(a, b) => {
            return Ok(
                [follow(cx, a, paths.clone(), arrivals)?, follow(cx, b, paths, arrivals)?].concat()
            );
        }
        ProgramKind::Loop(body) => return follow(cx, body, paths, arrivals),
        _ => return Err(Error::Unfit(program.into(), "has no finite set of paths")),
    }
    Ok(paths)
}
