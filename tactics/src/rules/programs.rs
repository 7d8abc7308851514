//! The equivalences that take discrete programs and games apart. Those of diamonds follow from those of boxes.

use super::negation::{DOUBLE_NEGATION, not_for_all};
use super::{assignment, opaque};
use crate::derive::{Fact, Schema, Slots};
use crate::error::Result;
use crate::proof::locator::{Place, Site};
use crate::syntax::{Shape, always, any_of, eventually};
use crate::{Context, Error, Goal};
use dlproof_kernel::{Axiom, Formula, FormulaKind, Modality, Position, Program, ProgramKind};

static TEST: Schema = Schema::new(
    |Slots { p, q, .. }| eventually(&Program::test(q), p).iff(&q.and(p)),
    |_, goal| unfold_dual(goal)?.tautology(&[]),
);

static CHOICE: Schema = Schema::new(
    |Slots { a, b, p, .. }| {
        let choice = Program::new(ProgramKind::Choice(a.clone(), b.clone()));
        eventually(&choice, p).iff(&eventually(a, p).or(&eventually(b, p)))
    },
    |_, goal| unfold_dual(goal)?.as_box(&inside(&[1, 0]))?.as_box(&inside(&[1, 1]))?.tautology(&[]),
);

static SEQUENCE: Schema = Schema::new(
    |Slots { a, b, p, .. }| {
        let sequence = Program::new(ProgramKind::Sequence(a.clone(), b.clone()));
        eventually(&sequence, p).iff(&eventually(a, &eventually(b, p)))
    },
    |_, goal| nested_as_boxes(&unfold_dual(goal)?, &inside(&[1]))?.tautology(&[]),
);

static ITERATE: Schema = Schema::new(
    |Slots { a, p, .. }| {
        let reached = eventually(&a.repeated(), p);
        reached.iff(&p.or(&eventually(a, &reached)))
    },
    |_, goal| nested_as_boxes(&unfold_dual(goal)?, &inside(&[1, 1]))?.tautology(&[]),
);

static DUAL: Schema = Schema::new(
    |Slots { a, p, .. }| eventually(&a.dual(), p).iff(&always(a, p)),
    |Slots { a, p, .. }, goal| {
        unfold_dual(goal)?.assume(BOX_AS_DIAMOND.of(&[a], &[p])?)?.tautology(&[])
    },
);

/// What `<a><>P` means, by the shape of `a`.
fn passing(a: &Program, p: &Formula) -> Result<Fact> {
    let passes = |part: &Program| eventually(&part.prefixes(), p);
    let ways = match a.kind() {
        ProgramKind::Test(_) => vec![p.clone()],
        ProgramKind::Choice(a, b) => vec![passes(a), passes(b)],
        ProgramKind::Sequence(a, b) => vec![passes(a), eventually(a, &passes(b))],
        ProgramKind::Loop(body) => vec![eventually(a, &passes(body))],
        ProgramKind::Symbol(_) => vec![p.clone(), eventually(a, p), passes(a)],
        _ => vec![p.clone(), eventually(a, p)],
    };
    Fact::derive(passes(a).iff(&any_of(&ways)), |goal| {
        let (mut goal, mut rest) = (unfold_dual(goal)?, inside(&[1]));
        for (index, way) in ways.iter().enumerate() {
            let place = if index + 1 < ways.len() { rest.child(0) } else { rest.clone() };
            goal = match way.modal(Modality::Diamond) {
                _ if way == p => goal,
                Some((_, post)) if post != p => nested_as_boxes(&goal, &place)?,
                _ => goal.as_box(&place)?,
            };
            rest = rest.child(1);
        }
        goal.tautology(&[p])
    })
}

/// The subformula of the claim that `path` leads to.
pub(crate) fn inside(path: &[usize]) -> Place {
    Place { position: Position::right(0), path: path.to_vec() }
}

/// In a claim `<a>P <-> R`, turns the left side into `![a]!P` and unfolds that box.
fn unfold_dual(goal: &Goal) -> Result<Goal> {
    unfold_box(&goal.as_box(&inside(&[0]))?, &inside(&[0, 0]))
}

/// Turns `<a><b>P` at `place` into `![a][b]!P`.
fn nested_as_boxes(goal: &Goal, place: &Place) -> Result<Goal> {
    let goal = goal.as_box(&place.child(1))?.as_box(place)?;
    let doubled = place.child(0).child(1);
    goal.rewrite(
        &doubled,
        DOUBLE_NEGATION.of(&[], &[&goal.subformula(&doubled.child(0).child(0))?])?,
    )
}

fn unfold_box(goal: &Goal, place: &Place) -> Result<Goal> {
    let formula = goal.subformula(place)?;
    let (program, post) = formula.modal(Modality::Box).ok_or(Error::NoMatch("`[a]P`"))?;
    goal.rewrite(place, Axiom::Unfold(program.clone(), post.clone()))
}

/// The kinds of program that an equivalence takes apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Construct {
    Assign,
    Any,
    Test,
    Choice,
    Sequence,
    Loop,
    Dual,
    /// All states that a program passes.
    Trace,
}

impl Construct {
    /// What kind of program the formula starts with.
    pub(crate) fn leading(formula: &Formula) -> Option<Self> {
        let FormulaKind::Modal(_, program, _) = formula.kind() else { return None };
        Some(match program.kind() {
            ProgramKind::Assign(_) => Self::Assign,
            ProgramKind::Any(_) => Self::Any,
            ProgramKind::Test(_) => Self::Test,
            ProgramKind::Choice(..) => Self::Choice,
            ProgramKind::Sequence(..) => Self::Sequence,
            ProgramKind::Loop(_) => Self::Loop,
            ProgramKind::Dual(_) => Self::Dual,
            // The equivalence for a symbol has the same formula on both sides.
            ProgramKind::Prefixes(a) if !matches!(a.kind(), ProgramKind::Symbol(_)) => Self::Trace,
            _ => return None,
        })
    }

    fn shape(self, modality: Modality) -> &'static str {
        let (boxed, diamond) = match self {
            Self::Assign => ("`[x:=e;]P`", "`<x:=e;>P`"),
            Self::Any => ("`[x:=*;]P`", "`<x:=*;>P`"),
            Self::Test => ("`[?Q;]P`", "`<?Q;>P`"),
            Self::Choice => ("`[a ++ b]P`", "`<a ++ b>P`"),
            Self::Sequence => ("`[a b]P`", "`<a b>P`"),
            Self::Loop => ("`[{a}*]P`", "`<{a}*>P`"),
            Self::Dual => ("`[{a}^@]P`", "`<{a}^@>P`"),
            Self::Trace => ("`[a][]P`, where `a` is no symbol", "`<a><>P`, where `a` is no symbol"),
        };
        if modality == Modality::Box { boxed } else { diamond }
    }
}

/// The rule that unfolds one kind of program under one modality.
pub(crate) fn rule(site: &Site, modality: Modality, construct: Construct) -> Result<Vec<Goal>> {
    let fits = |formula: &Formula| {
        formula.modal(modality).is_some() && Construct::leading(formula) == Some(construct)
    };
    let place = site.find_inside(construct.shape(modality), fits)?;
    Ok(vec![match unfold(site.cx, site.goal, &place) {
        Err(Error::Kernel(_)) if construct == Construct::Assign && place.path.is_empty() => {
            opaque::assign(site.cx, site.goal, place.position)?
        }
        unfolded => unfolded?,
    }])
}

/// Takes apart the outermost construct of the program at `place`.
pub(crate) fn unfold(cx: &Context, goal: &Goal, place: &Place) -> Result<Goal> {
    let formula = goal.subformula(place)?;
    let FormulaKind::Modal(modality, program, p) = formula.kind() else {
        return Err(Error::NoMatch("a modality"));
    };
    let law = match program.kind() {
        ProgramKind::Assign(_) => return assignment::unfold(cx, goal, place),
        _ if *modality == Modality::Box => return unfold_box(goal, place),
        ProgramKind::Any(var) => {
            let dual = unfold_box(&goal.as_box(place)?, &place.child(0))?;
            return dual.rewrite(place, not_for_all(var, &p.not(), p, &[p])?);
        }
        ProgramKind::Test(q) => TEST.of(&[], &[p, q])?,
        ProgramKind::Choice(a, b) => CHOICE.of(&[a, b], &[p])?,
        ProgramKind::Sequence(a, b) => SEQUENCE.of(&[a, b], &[p])?,
        ProgramKind::Loop(a) => ITERATE.of(&[a], &[p])?,
        ProgramKind::Dual(a) => DUAL.of(&[a], &[p])?,
        ProgramKind::Prefixes(a) => passing(a, p)?,
        _ => return Err(Error::Unfit(program.into(), "cannot be unfolded")),
    };
    goal.rewrite(place, law)
}

/// Turns `<a>P` into `![a]!P`, or `![a]!P` into `<a>P`.
pub(crate) fn duality(site: &Site) -> Result<Vec<Goal>> {
    fn dual(formula: &Formula) -> Option<(&Program, &Formula)> {
        let (program, post) = formula.negated()?.modal(Modality::Box)?;
        Some((program, post.negated()?))
    }
    let place = site
        .find_inside("`<a>P` or `![a]!P`", |f| f.modal(Modality::Diamond).or(dual(f)).is_some())?;
    Ok(vec![match dual(&site.goal.subformula(&place)?) {
        Some((a, p)) => site
            .goal
            .rewrite(&place, Fact::from(Axiom::Diamond(a.clone(), p.clone())).reversed()?)?,
        None => site.goal.as_box(&place)?,
    }])
}

/// `[a]P <-> !<a>!P`
pub(crate) static BOX_AS_DIAMOND: Schema = Schema::new(
    |Slots { a, p, .. }| always(a, p).iff(&eventually(a, &p.not()).not()),
    |Slots { p, .. }, goal| {
        let goal = goal.as_box(&inside(&[1, 0]))?;
        goal.rewrite(&inside(&[1, 0, 0, 1]), DOUBLE_NEGATION.of(&[], &[p])?)?.tautology(&[])
    },
);
