//! When an ODE can take time, and which of its variables count that time.

use super::suspicion::{Flaw, Placed, Site, Suspicion};
use crate::ode::steps::old;
use crate::syntax::{Valuation, always, any_of, nodes};
use crate::{Annotation, Hints};
use dlproof_kernel::Relation::{Eq, Ge, Gt, Le, Lt};
use dlproof_kernel::{
    Bindings, Connective, Expr, Formula, FormulaKind, Ode, Program, ProgramKind, Regularity,
    Sequent, Term, Var, Variables,
};

/// The value of a term that has no names in it.
pub(super) fn constant(term: &Term) -> Option<f64> {
    Some(Valuation(&|_| None).value(term)).filter(|value| value.is_finite())
}

/// A conjunct of a domain, as `margin >= 0` or `margin > 0`.
struct Wall {
    margin: Term,
    rate: Term,
    is_strict: bool,
}

/// An equation is two walls. What is not smooth, or does not move, is none.
fn walls(ode: &Ode, conjunct: &Formula) -> Vec<Wall> {
    let changing = ode.equations.variables();
    let FormulaKind::Compare(relation, a, b) = conjunct.kind() else { return vec![] };
    let margins = match relation {
        _ if !conjunct.free().meets(&changing) => vec![],
        Ge | Gt => vec![a - b],
        Le | Lt => vec![b - a],
        Eq => vec![a - b, b - a],
        _ => vec![],
    };
    let wall = |margin: Term| {
        let rate = ode.equations.derivative(&margin).ok()?;
        Some(Wall { margin, rate, is_strict: matches!(relation, Gt | Lt) })
    };
    margins.into_iter().filter_map(wall).collect()
}

fn closed_walls(ode: &Ode) -> impl Iterator<Item = Wall> {
    let conjuncts = ode.domain.operands(Connective::And).into_iter();
    conjuncts.flat_map(|conjunct| walls(ode, &conjunct)).filter(|wall| !wall.is_strict)
}

/// What holds where a run can start that stays in the domain for a while, by the first two derivatives.
pub(super) fn can_move(ode: &Ode) -> Formula {
    let leaves_room = |Wall { margin, rate, .. }| {
        let clear = Gt.of(&margin, 0);
        if let Some(speed) = constant(&rate) {
            return (speed < 0.0).then_some(clear);
        }
        Regularity::Smooth.of([&margin], &ode.equations.variables()).ok()?;
        let turns = ode.equations.derivative(&rate).ok().map(|bend| Ge.of(bend, 0));
        let level = Formula::all([Eq.of(&rate, 0)].into_iter().chain(turns));
        Some(any_of(&[clear, Gt.of(&rate, 0), level]))
    };
    Formula::all(closed_walls(ode).filter_map(leaves_room))
}

/// The claim that no run of the ODE takes time, with the ways to prove it.
pub(super) fn takes_no_time(ode: &Ode) -> Option<(Formula, Vec<Hints>)> {
    let watch = Var::new("#elapsed");
    let timed = ode.extended(&Bindings::one(&watch, 1)).ok()?.program();
    let start = Program::assign(Bindings::one(&watch, 0));
    let with_cuts = |cuts: Vec<Formula>| {
        let mut hints = Hints::default();
        cuts.into_iter().for_each(|cut| hints.annotate(timed.clone(), Annotation::Invariant(cut)));
        hints
    };
    let steady = closed_walls(ode).filter(|wall| !wall.rate.free().meets(timed.written()));
    let linear =
        steady.map(|Wall { margin, rate, .. }| Eq.of(&margin, old(&margin) + rate * &watch));
    let stuck = Eq.of(&watch, 0).and(&can_move(ode).not());
    let plans = vec![with_cuts(linear.collect()), with_cuts(vec![stuck])];
    Some((always(&start, &always(&timed, &Le.of(&watch, 0))), plans))
}

/// Whether these are the same equations in different domains. That is how an event is modelled: the domains together
/// leave physics its course, and a good controller keeps the system out of one of them.
pub(super) fn share_a_flow(one: &Program, other: &Program) -> bool {
    matches!((one.kind(), other.kind()), (ProgramKind::Ode(a), ProgramKind::Ode(b))
        if a.equations == b.equations && a.domain != b.domain)
}

/// The variables that a program may change other than by an ODE.
fn assigned(program: &Program) -> Variables {
    use ProgramKind::{Any, Assign, Symbol};
    let jumps = parts(program).filter(|part| matches!(part.kind(), Assign(_) | Any(_) | Symbol(_)));
    jumps.fold(Variables::default(), |all, jump| all.union(jump.written()))
}

fn parts(program: &Program) -> impl Iterator<Item = Program> {
    nodes(program).filter_map(|node| if let Expr::Program(part) = node { Some(part) } else { None })
}

/// A loop around an ODE.
pub(super) struct Surroundings<'a> {
    /// The outermost one, since an outer loop may reset the clock of an inner one.
    pub(super) looped: &'a Program,
    /// What is claimed after it.
    pub(super) post: &'a Formula,
}

/// A variable whose rate is 1 and which drives no other, with a conjunct of the domain that bounds it from above.
struct Timer {
    clock: Var,
    bound: Placed,
}

fn timers(ode: &Ode, domain: &[Placed]) -> Vec<Timer> {
    let drives = |var: &Var| ode.equations.terms().any(|rate| rate.free().contains(var));
    let clocks = ode.equations.iter().filter(|at| at.term.is(1) && !drives(&at.var));
    let bounds = |clock: &Var, conjunct: &Formula| {
        let others = ode.equations.iter().filter(|at| at.var != *clock);
        let falls = |wall: &Wall| constant(&wall.rate).is_some_and(|speed| speed < 0.0);
        !conjunct.free().meets(&others.map(|at| &at.var).collect())
            && matches!(&walls(ode, conjunct)[..], [wall] if falls(wall))
    };
    let of_clock = |clock: &Var| {
        let bounding = domain.iter().filter(|conjunct| bounds(clock, &conjunct.formula));
        Vec::from_iter(bounding.map(|bound| Timer { clock: clock.clone(), bound: bound.clone() }))
    };
    clocks.flat_map(|at| of_clock(&at.var)).collect()
}

impl Surroundings<'_> {
    /// The suspicion that the ODE at `site` has one period for all rounds together. There is none if another timer
    /// gives each round its own, or if the whole claim is about the clock: then the bound is a deliberate horizon.
    pub(super) fn unreset_clock(&self, ode: &Ode, site: &Site) -> Option<Suspicion> {
        let timers = timers(ode, &Placed::conjuncts(&ode.domain, site.child(ode.equations.len())));
        let Timer { clock, bound } = timers.first()?;
        let assigned = assigned(self.looped);
        let changes = |timer: &Timer| {
            let read = timer.bound.formula.free().to_vec().into_iter();
            let mut others = read.filter(|var| *var != timer.clock);
            assigned.contains(&timer.clock)
                || others.any(|var| self.looped.written().contains(&var))
        };
        let claims = self.post.operands(Connective::And);
        if timers.iter().any(changes) || claims.iter().all(|claim| claim.free().contains(clock)) {
            return None;
        }
        let mut bounds = Vec::new();
        for part in parts(self.looped).filter(|part| part.written().contains(clock)) {
            let ProgramKind::Ode(other) = part.kind() else { continue };
            let all = self::timers(other, &Placed::conjuncts(&other.domain, site.clone()));
            let own = all.into_iter().find(|timer| timer.clock == *clock && !changes(timer))?;
            bounds.extend((!bounds.contains(&own.bound.formula)).then_some(own.bound.formula));
        }
        let start = Var::new("#start");
        let within = Le.of(&start, clock).and(&Eq.of(clock, &start).or(&any_of(&bounds)));
        let mut hints = Hints::default();
        for program in parts(self.looped) {
            match program.kind() {
                ProgramKind::Loop(_) => {
                    hints.annotate(program, Annotation::Invariant(within.clone()))
                }
                ProgramKind::Ode(_) => {
                    hints.annotate(program, Annotation::Invariant(Le.of(&start, clock)))
                }
                _ => {}
            }
        }
        Some(Suspicion {
            flaw: Flaw::ClockNotReset { clock: clock.clone(), bound: bound.site.clone() },
            site: site.clone(),
            fact: Sequent::new([Eq.of(clock, &start)], [always(self.looped, &within)]),
            plans: vec![hints],
        })
    }
}
