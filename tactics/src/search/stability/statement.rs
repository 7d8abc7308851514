//! Recognising the epsilon-delta statements of stability (Tan and Platzer, *Deductive Stability Proofs for Ordinary
//! Differential Equations*, 2021; Tan, Mitsch and Platzer, *Verifying Switched System Stability With Logic*, 2022).

use crate::syntax::atoms::sum;
use crate::syntax::{Shape, nodes};
use dlproof_kernel::Relation::{Ge, Gt, Le, Lt};
use dlproof_kernel::{Binary, Binding, Connective, Expr, Formula, FormulaKind, Modality, Program};
use dlproof_kernel::{Quantifier, Term, TermKind, Unary, Var, Variables};

/// A claim that starts with `\exists` or a diamond, and says that the runs of a program stay near a point or approach it.
pub(super) struct Statement {
    pub(super) program: Program,
    pub(super) property: Property,
    /// Where the runs have to be.
    pub(super) target: Region,
    /// Where they start, if the claim says so.
    pub(super) start: Option<Region>,
    /// The variable of `\exists` that bounds the start.
    pub(super) radius: Option<Var>,
    /// What the program writes, and what is quantified before it.
    pub(super) changing: Variables,
}

pub(super) enum Property {
    /// The runs stay in the target.
    Stable,
    /// They are in it once the clock has reached the deadline.
    Attractive { clock: Var, deadline: Var },
    /// `<F>[F]P`: the run of an ODE gets to where it stays in the target.
    Settles,
    /// The target's bound decays: it is a variable of the program, or has `exp` of its clock.
    Exponential,
}

/// Comparisons such as `x^2 + y^2 < e` or `abs(x - 1) <= e`.
#[derive(Clone)]
pub(super) struct Region {
    /// A quadratic form. Where it is below all `bounds`, the comparisons hold.
    pub(super) norm: Term,
    pub(super) bounds: Vec<Term>,
    /// The variables of the norm, with their values where it is zero.
    pub(super) centre: Vec<Binding>,
}

/// The quantifiers and premises before a modality.
#[derive(Default)]
struct Prefix {
    universals: Vec<Var>,
    existentials: Vec<Var>,
    premises: Vec<Formula>,
}

impl Prefix {
    /// Takes in the prefix of `formula`, and gives the modality after it.
    fn read<'a>(&mut self, formula: &'a Formula) -> Option<&'a Formula> {
        match formula.kind() {
            FormulaKind::Modal(..) => Some(formula),
            FormulaKind::Quantified(quantifier, var, body) => {
                match quantifier {
                    Quantifier::Forall => self.universals.push(var.clone()),
                    Quantifier::Exists => self.existentials.push(var.clone()),
                }
                self.read(body)
            }
            FormulaKind::Binary(Connective::Implies, premise, rest) if !premise.has_modality() => {
                self.premises.extend(premise.operands(Connective::And));
                self.read(rest)
            }
            FormulaKind::Binary(Connective::And, p, q) if p.has_modality() != q.has_modality() => {
                self.read(if p.has_modality() { p } else { q })
            }
            _ => None,
        }
    }
}

impl Statement {
    pub(super) fn read(claim: &Formula) -> Option<Self> {
        let starts = claim.quantified(Quantifier::Exists).is_some()
            || claim.modal(Modality::Diamond).is_some();
        (starts && !claim.free().is_all()).then_some(())?;
        let mut prefix = Prefix::default();
        let FormulaKind::Modal(modality, program, post) = prefix.read(claim)?.kind() else {
            return None;
        };
        let written = program.written();
        let (mut property, target) = match (modality, post.joined(Connective::Implies)) {
            (Modality::Diamond, _) => {
                let (ode, inside) = post.evolving(Modality::Box)?;
                (ode.program() == *program && ode.domain.is_truth(true)).then_some(())?;
                (Property::Settles, inside)
            }
            (_, Some((late, inside))) => {
                let (deadline, clock) = below(late)?;
                let (clock, deadline) = (variable(clock)?, variable(deadline)?);
                prefix.existentials.contains(&deadline).then_some(())?;
                (Property::Attractive { clock, deadline }, inside)
            }
            (_, None) => (Property::Stable, post),
        };
        let is_one_comparison =
            below(target).is_some_and(|(size, _)| degree(size, written).is_some());
        let target = Region::read(target, written)?;
        if target.bounds.iter().any(|bound| bound.free().meets(written)) {
            (is_one_comparison && matches!(property, Property::Stable)).then_some(())?;
            property = Property::Exponential;
        }
        let about_the_state =
            prefix.premises.iter().filter(|it| it.free().meets(target.norm.free()));
        let start = Region::read(&Formula::all(about_the_state.cloned()), written);
        let bounds_the_start = |var: &&Var| {
            start.iter().flat_map(|it| &it.bounds).any(|bound| bound.free().contains(var))
        };
        let radius = prefix.existentials.iter().find(bounds_the_start).cloned();
        let is_complete = radius.is_some() || !matches!(property, Property::Stable);
        let changing = written.union(&prefix.universals.iter().collect());
        (is_complete && !program.is_game()).then(|| Self {
            program: program.clone(),
            property,
            target,
            start,
            radius,
            changing,
        })
    }

    /// Whether a statement is among the conclusions of the formula's `->`, `&` and `\forall`.
    pub(super) fn is_within(formula: &Formula) -> bool {
        match formula.kind() {
            FormulaKind::Binary(Connective::Implies, _, p)
            | FormulaKind::Quantified(Quantifier::Forall, _, p) => Self::is_within(p),
            FormulaKind::Binary(Connective::And, p, q) => Self::is_within(p) || Self::is_within(q),
            _ => Self::read(formula).is_some(),
        }
    }
}

impl Region {
    fn read(formula: &Formula, state: &Variables) -> Option<Self> {
        let (mut squares, mut bounds) = (Vec::new(), Vec::new());
        for comparison in formula.operands(Connective::And) {
            let (size, bound) = below(&comparison)?;
            let (square, bound) = match size.kind() {
                TermKind::Unary(Unary::Abs, a) => (a.pow(2), bound.pow(2)),
                TermKind::Unary(Unary::Sqrt, a) => (a.clone(), bound.pow(2)),
                _ => (size.clone(), bound.clone()),
            };
            (degree(&square, state)? == 2).then_some(())?;
            squares.push(square);
            bounds.push(bound);
        }
        let norm = sum(squares);
        let centre =
            |var: Var| Binding::new(&var, offset(&norm, &var, state).unwrap_or_else(|| 0.into()));
        let centre = norm
            .free()
            .to_vec()
            .into_iter()
            .filter(|var| state.contains(var))
            .map(centre)
            .collect();
        Some(Self { norm, bounds, centre })
    }
}

/// `a` and `b` of `a < b` or `a <= b`, however it is written.
pub(super) fn below(comparison: &Formula) -> Option<(&Term, &Term)> {
    match comparison.kind() {
        FormulaKind::Compare(Lt | Le, a, b) | FormulaKind::Compare(Gt | Ge, b, a) => Some((a, b)),
        _ => None,
    }
}

pub(super) fn variable(term: &Term) -> Option<Var> {
    if let TermKind::Var(var) = term.kind() { Some(var.clone()) } else { None }
}

/// The degree in the `state` of a term that is polynomial in it.
fn degree(term: &Term, state: &Variables) -> Option<u32> {
    let of = |part| degree(part, state);
    match term.kind() {
        _ if !term.free().meets(state) => Some(0),
        TermKind::Var(_) => Some(1),
        TermKind::Unary(Unary::Neg, a) => of(a),
        TermKind::Power(a, exponent) => of(a)?.checked_mul(*exponent),
        TermKind::Binary(Binary::Add | Binary::Sub, a, b) => Some(of(a)?.max(of(b)?)),
        TermKind::Binary(Binary::Mul, a, b) => of(a)?.checked_add(of(b)?),
        TermKind::Binary(Binary::Div, a, b) if of(b)? == 0 => of(a),
        _ => None,
    }
}

/// The `c` of a part `var - c` of the norm.
fn offset(norm: &Term, var: &Var, state: &Variables) -> Option<Term> {
    nodes(norm).find_map(|node| {
        let Expr::Term(part) = node else { return None };
        let TermKind::Binary(operator, it, other) = part.kind() else { return None };
        match operator {
            _ if *it != Term::from(var) || other.free().meets(state) => None,
            Binary::Sub => Some(other.clone()),
            Binary::Add => Some(-other),
            _ => None,
        }
    })
}
