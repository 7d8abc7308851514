//! Joining the branches of a choice again, where following each to the end would take exponential time.

use crate::error::Result;
use crate::syntax::{Shape, any_of};
use crate::{Context, Error, Goal};
use dlproof_kernel::{
    Binding, Bindings, Formula, FormulaKind, Modality, Program, ProgramKind, Relation, Term,
};
use std::collections::HashMap;

/// A choice is merged if it has at most this many paths, and at least as many follow it.
const PATHS: u64 = 16;

/// What lies ahead in a program or formula.
#[derive(Clone, Copy)]
pub(super) struct Profile {
    paths: u64,
    /// Whether it has a loop, an ODE or a program symbol.
    pub(super) is_dynamic: bool,
    /// Whether it has `x := *` or a test with a modality, so that a path is more than equations and conditions.
    is_open: bool,
}

impl Profile {
    const PLAIN: Self = Self { paths: 1, is_dynamic: false, is_open: false };

    fn combine(self, other: Self, paths: fn(u64, u64) -> u64) -> Self {
        let (is_dynamic, is_open) =
            (self.is_dynamic || other.is_dynamic, self.is_open || other.is_open);
        Self { paths: paths(self.paths, other.paths), is_dynamic, is_open }
    }
}

/// Remembers profiles, since each step along a long program asks about all the rest of it.
#[derive(Default)]
pub(super) struct Profiles(HashMap<Program, Profile>);

impl Profiles {
    pub(super) fn of_formula(&mut self, formula: &Formula) -> Profile {
        match formula.kind() {
            FormulaKind::Modal(_, program, post) => {
                self.of(program).combine(self.of_formula(post), u64::saturating_mul)
            }
            FormulaKind::Not(p) | FormulaKind::Quantified(_, _, p) => self.of_formula(p),
            FormulaKind::Binary(_, p, q) => {
                self.of_formula(p).combine(self.of_formula(q), u64::max)
            }
            _ => Profile::PLAIN,
        }
    }

    fn of(&mut self, program: &Program) -> Profile {
        if let Some(known) = self.0.get(program) {
            return *known;
        }
        let profile = match program.kind() {
            ProgramKind::Assign(_) => Profile::PLAIN,
            ProgramKind::Test(condition) => Profile {
                is_open: condition.has_modality(),
                paths: 1,
                ..self.of_formula(condition)
            },
            ProgramKind::Any(_) => Profile { is_open: true, ..Profile::PLAIN },
            ProgramKind::Dual(a) | ProgramKind::Prefixes(a) => {
                Profile { is_open: true, ..self.of(a) }
            }
            ProgramKind::Sequence(a, b) => self.of(a).combine(self.of(b), u64::saturating_mul),
            ProgramKind::Choice(a, b) => self.of(a).combine(self.of(b), u64::saturating_add),
            _ => Profile { is_dynamic: true, ..Profile::PLAIN },
        };
        self.0.insert(program.clone(), profile);
        profile
    }
}

/// Whether the choice that `formula` starts with should be merged.
pub(super) fn pays(profiles: &mut Profiles, formula: &Formula) -> bool {
    formula.modal(Modality::Box).is_some_and(|(choice, post)| {
        let here = profiles.of(choice);
        let is_plain = !here.is_dynamic && !here.is_open && !formula.free().is_all();
        is_plain && here.paths <= PATHS && profiles.of_formula(post).paths >= PATHS
    })
}

/// One way through a program, in terms of the values before it.
#[derive(Clone)]
struct Path {
    conditions: Vec<Formula>,
    values: Bindings,
}

/// `Γ ⊢ [a]P, Δ` from `Γ ⊢ [a]R, Δ` and `Γ, R ⊢ P`, where `Γ` speaks of the old values, and `R` says exactly
/// how the new ones may come from them.
pub(super) fn merge(cx: &Context, goal: &Goal) -> Result<Vec<Goal>> {
    let (_, program, _) = goal.modal_claim()?;
    let (mut goal, mut olds) = (goal.clone(), Vec::new());
    for var in program.written().to_vec() {
        let (named, old) = goal.remember(cx, &Term::from(&var), program.written())?;
        goal = named.restate(&old, &var)?;
        olds.push(Binding::new(&var, &old));
    }
    let Ok(values) = Bindings::new(olds) else {
        return Ok(vec![crate::rules::programs::unfold(
            cx,
            &goal,
            &dlproof_kernel::Position::right(0).into(),
        )?]);
    };
    let outcome = |Path { conditions, values }: Path| {
        Formula::all(
            conditions.into_iter().chain(values.iter().map(|b| Relation::Eq.of(&b.var, &b.term))),
        )
    };
    let outcomes = follow(program, Path { conditions: vec![], values })?.into_iter().map(outcome);
    let relation = any_of(&Vec::from_iter(outcomes));
    let [described, rest] = goal.monotone(&relation)?;
    // The description needs only the names of the old values.
    let is_name = |fact: &Formula| fact.free().meets(program.written());
    Ok(vec![described.retain(is_name)?, rest])
}

fn follow(program: &Program, mut path: Path) -> Result<Vec<Path>> {
    match program.kind() {
        ProgramKind::Assign(assigned) => {
            let update = |Binding { var, term }: &Binding| {
                Ok(Binding::new(
                    var,
                    assigned
                        .get(var)
                        .map_or(Ok(term.clone()), |new| new.substitute(&path.values))?,
                ))
            };
            path.values =
                Bindings::new(path.values.iter().map(update).collect::<Result<Vec<_>>>()?)?;
        }
        ProgramKind::Test(condition) => path.conditions.push(condition.substitute(&path.values)?),
        ProgramKind::Sequence(a, b) => {
            return Ok(follow(a, path)?
                .into_iter()
                .map(|path| follow(b, path))
                .collect::<Result<Vec<_>>>()?
                .concat());
        }
        ProgramKind::Choice(a, b) => {
            return Ok([follow(a, path.clone())?, follow(b, path)?].concat());
        }
        _ => return Err(Error::Unfit(program.into(), "has no finite set of paths")),
    }
    Ok(vec![path])
}
