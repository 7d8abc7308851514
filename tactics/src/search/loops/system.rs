//! A claim `[{a}*]P` as a problem about polynomials. A test that does not fit is left out, which only makes the
//! problem harder.

use super::proposal::Proposal;
use crate::error::Result;
use crate::ode::field::Field;
use crate::search::candidates::parts;
use crate::search::ode::Chain;
use crate::search::ode::translator::{Cases, Translator, comparison};
use crate::syntax::atoms::numeral;
use crate::syntax::{Shape as _, any_of};
use crate::{Context, Error, Goal};
use dlproof_algebra::{
    Action, Constraint, LoopInvariant, LoopSafety, LoopSearch, ModeInvariant, Polynomial, Shape,
    Var, VectorField,
};
use dlproof_kernel::Relation::{Eq, Ge, Gt, Le, Lt};
use dlproof_kernel::{
    Binding, Bindings, Formula, FormulaKind, Modality, Program, ProgramKind, Term, TermKind,
    Variables,
};

/// The shapes of invariants in the order of their cost, each with its counted work in milliseconds.
#[rustfmt::skip]
pub(super) const SHAPES: [(Shape, u64); 7] = [
    (Shape::Box,          400), // Switching by thresholds, and cooperative plants.
    (Shape::Common(2),    150), // Linear feedback, bounded disturbances, and switching among stable modes.
    (Shape::Timed(1),     300), // Held inputs and dwell times, with a short period.
    (Shape::Levels,       500), // Resets and doses, and rounds that end within a period.
    (Shape::NarrowLevels, 500), // All these bounds again, close to the unsafe states.
    (Shape::Common(4),    500), // Nonlinear modes.
    (Shape::Timed(2),     600), // Held inputs and dwell times, with a long period.
];

/// How much counted work, in milliseconds at normal effort, the automaton and its runs get.
const PREPARING: u64 = 100;
/// A loop with more variables and constants is beyond these searches.
const MAX_DIMENSION: usize = 24;
/// With more initial cases, only what they have in common is used.
const MAX_INITIAL_CASES: usize = 8;

pub(super) struct System {
    field: Field,
    search: LoopSearch,
}

struct Reader<'a> {
    translator: Translator<'a>,
    written: &'a Variables,
    /// A variable of no program, for the value of an `abs`, `min` or `max`.
    spare: Term,
}

impl System {
    /// The claim's loop, unless it is not polynomial, is too large, or seems to be unsafe.
    pub(super) fn of(cx: &Context, goal: &Goal) -> Result<Option<Self>> {
        let (body, post) = goal.claim()?.looping(Modality::Box).ok_or(Error::NoMatch("a loop"))?;
        let cx = &cx.limited(cx.work(PREPARING));
        let mut changing: Vec<Binding> = Vec::new();
        for part in parts(body) {
            let vars = match part.kind() {
                ProgramKind::Any(var) => vec![var],
                ProgramKind::Assign(all) => all.iter().map(|b| &b.var).collect(),
                ProgramKind::Ode(ode) => ode.equations.iter().map(|b| &b.var).collect(),
                ProgramKind::Test(_) | ProgramKind::Sequence(..) | ProgramKind::Choice(..) => {
                    vec![]
                }
                _ => return Ok(None),
            };
            for var in vars {
                changing
                    .extend(changing.iter().all(|b| b.var != *var).then(|| Binding::new(var, 1)));
            }
        }
        let translator = Translator::new(&Bindings::new(changing)?, &cx.budget)?;
        let spare = Term::from(&cx.names(goal.sequent()).fresh("value"));
        let mut reader = Reader { translator, written: body.written(), spare };
        let Some(mut action) = reader.action(body)? else { return Ok(None) };
        let unsafe_cases = reader.translator.unsafe_cases(cx, post)?;
        let (unsafe_cases, initial_cases) =
            (reader.plain(unsafe_cases), reader.initial_cases(goal)?);
        let field = reader.translator.field;
        let (atoms, read) = (field.atoms.terms(), body.free().clone().union(post.free()));
        let dimension = atoms.len();
        if dimension > MAX_DIMENSION {
            return Ok(None);
        }
        give_all_rates(&mut action, dimension);
        let is_read = |&var: &Var| atoms[var].free().is_empty() || atoms[var].free().meets(&read);
        let read = (0..dimension).filter(is_read).collect();
        let problem = LoopSafety { dimension, initial_cases, unsafe_cases, body: action, read };
        Ok(LoopSearch::new(&problem, &cx.budget)?.map(|search| Self { field, search }))
    }

    /// An invariant of this shape.
    pub(super) fn propose(&self, cx: &Context, shape: Shape) -> Result<Proposal> {
        let LoopInvariant { modes, chains } =
            self.search.invariant(shape, &cx.budget)?.ok_or(Error::Exhausted)?;
        let mut everywhere = modes.first().map(|it| it.claims.clone()).unwrap_or_default();
        everywhere.retain(|claim| modes.iter().all(|it| it.claims.contains(claim)));
        let setting = |ModeInvariant { mode, .. }: &ModeInvariant| {
            Formula::all(
                mode.iter()
                    .map(|(var, value)| Eq.of(&self.field.atoms.terms()[*var], numeral(value))),
            )
        };
        let settings: Vec<Formula> = modes.iter().map(setting).collect();
        let mut conjuncts = Vec::from_iter(Some(any_of(&settings)).filter(|it| !it.is_truth(true)));
        conjuncts.extend(self.bounds(&everywhere)?);
        for (ModeInvariant { mut claims, .. }, setting) in modes.into_iter().zip(settings) {
            claims.retain(|claim| !everywhere.contains(claim));
            if !claims.is_empty() {
                conjuncts.push(setting.implies(&Formula::all(self.bounds(&claims)?)));
            }
        }
        let chains =
            chains.iter().map(|cuts| Chain::new(&self.field, cuts)).collect::<Result<_>>()?;
        Ok(Proposal { invariant: Formula::all(conjuncts), chains })
    }

    /// The constraints as comparisons that have no lone number on the left.
    fn bounds(&self, claims: &[Constraint]) -> Result<Vec<Formula>> {
        let bound = |claim| {
            let formula = comparison(&self.field, claim)?;
            Ok(match formula.kind() {
                FormulaKind::Compare(Ge, a, b) if a.free().is_empty() => Le.of(b, a),
                FormulaKind::Compare(Gt, a, b) if a.free().is_empty() => Lt.of(b, a),
                _ => formula,
            })
        };
        claims.iter().map(bound).collect()
    }
}

/// Gives the rate 0 to the atoms that were met after an ODE was read.
fn give_all_rates(action: &mut Action, dimension: usize) {
    match action {
        Action::Evolve(field, _) => field.rates.resize(dimension, Polynomial::zero()),
        Action::Sequence(parts) | Action::Choice(parts) => {
            parts.iter_mut().for_each(|part| give_all_rates(part, dimension));
        }
        _ => {}
    }
}

impl Reader<'_> {
    /// Whether no function is applied to a variable that the loop changes.
    fn is_plain(&self, polynomial: &Polynomial) -> bool {
        polynomial.variables().into_iter().all(|var| {
            let atom = &self.translator.field.atoms.terms()[var];
            matches!(atom.kind(), TermKind::Var(_)) || !atom.free().meets(self.written)
        })
    }

    fn plain(&self, mut cases: Cases) -> Cases {
        cases.iter_mut().for_each(|case| case.retain(|c| self.is_plain(&c.polynomial)));
        cases
    }

    fn initial_cases(&mut self, goal: &Goal) -> Result<Cases> {
        let mut common = self.translator.conjunction(goal.hypotheses())?;
        let mut cases = self.translator.cases(&Formula::all(goal.hypotheses().to_vec()), true)?;
        if cases.len() > MAX_INITIAL_CASES {
            cases = vec![vec![]];
        }
        common.extend(self.translator.field.laws()?);
        for case in &mut cases {
            case.retain(|constraint| !common.contains(constraint));
            case.extend_from_slice(&common);
        }
        Ok(self.plain(cases))
    }

    fn test(&mut self, condition: &Formula) -> Result<Action> {
        let cases = self.translator.cases(condition, true)?;
        Ok(Action::Test(self.plain(cases)))
    }

    fn bindings(&mut self, bindings: &Bindings) -> Result<Option<Vec<(Var, Polynomial)>>> {
        let field = &mut self.translator.field;
        let read =
            |b: &Binding| Ok((field.atoms.index(&(&b.var).into()), field.polynomial(&b.term)?));
        let all = bindings.iter().map(read).collect::<Result<Vec<_>>>()?;
        Ok(all.iter().all(|(_, value)| self.is_plain(value)).then_some(all))
    }

    fn action(&mut self, program: &Program) -> Result<Option<Action>> {
        let mut both =
            |a, b| Ok::<_, Error>(self.action(a)?.zip(self.action(b)?).map(|(a, b)| vec![a, b]));
        Ok(match program.kind() {
            ProgramKind::Sequence(a, b) => both(a, b)?.map(Action::Sequence),
            ProgramKind::Choice(a, b) => both(a, b)?.map(Action::Choice),
            ProgramKind::Test(condition) => Some(self.test(condition)?),
            ProgramKind::Any(var) => {
                Some(Action::Any(self.translator.field.atoms.index(&var.into())))
            }
            ProgramKind::Assign(all) => match (self.bindings(all)?, all.iter().next()) {
                (Some(all), _) => Some(Action::Assign(all)),
                // A saturation has a case for each of its branches.
                (None, Some(Binding { var, term })) if all.len() == 1 => {
                    let test = self.test(&Eq.of(&self.spare, term))?;
                    let [var, spare] =
                        [&var.into(), &self.spare].map(|it| self.translator.field.atoms.index(it));
                    let assign = Action::Assign(vec![(var, Polynomial::var(spare))]);
                    Some(Action::Sequence(vec![Action::Any(spare), test, assign]))
                }
                _ => None,
            },
            ProgramKind::Ode(ode) => {
                let Some(equations) = self.bindings(&ode.equations)? else { return Ok(None) };
                let mut rates = vec![Polynomial::zero(); self.translator.field.atoms.terms().len()];
                equations.into_iter().for_each(|(var, rate)| rates[var] = rate);
                let domain = self.translator.conjunction(std::slice::from_ref(&ode.domain))?;
                Some(Action::Evolve(VectorField { rates }, self.plain(vec![domain]).concat()))
            }
            _ => None,
        })
    }
}
