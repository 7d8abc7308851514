//! Darboux inequalities, and the barriers and vectorial Darboux equalities that follow from them
//! (Platzer and Tan, *Differential Equation Invariance Axiomatization*, 2020).
//!
//! Each derivation closes `Γ, P ⊢ [F&Q]P` but for one claim `[F&Q]condition`, which it returns.

use super::induction::{rises, signed};
use crate::derive::{Fact, Schema, Shape, Slots};
use crate::error::Result;
use crate::{Context, Error, Goal};
use dlproof_kernel::Regularity::{Continuous, Smooth};
use dlproof_kernel::Relation::{Eq, Ge, Gt, Ne};
use dlproof_kernel::{
    Binary, Binding, Bindings, Certificate, Connective, Formula, FormulaKind, OdeAxiom, Position,
};
use dlproof_kernel::{Replacement, Rule, Side, Step, Substitution, Symbol, Term, TermKind};

fn sign_claim(goal: &Goal) -> Result<(&Bindings, &Formula, &Term)> {
    let (ode, post) = goal.ode_claim()?;
    let e = signed(post)
        .ok_or_else(|| Error::Unfit(post.into(), "is not of the form `e >= 0` or `e > 0`"))?;
    Ok((&ode.equations, post, e))
}

/// The conditions that are not just `true`, joined.
fn joined(conditions: impl IntoIterator<Item = Formula>) -> Formula {
    Formula::all(conditions.into_iter().filter(|condition| !condition.is_truth(true)))
}

/// `e >= 0` and `e > 0` are kept if `e' >= g*e`. The ghost `y' = -g*y` makes `e*y` rise, and the ghost
/// `z' = g/2*z` keeps `y*z^2` constant, so that `y` stays positive.
pub(crate) fn inequality(cx: &Context, goal: &Goal, g: &Term) -> Result<Goal> {
    static START: Schema = Schema::arithmetic(|Slots { terms: [y, z, ..], .. }| {
        Eq.of(y, 1).implies(&Eq.of(z, 1).implies(&Gt.of(y * z.pow(2), 0)))
    });
    static RISES: Schema = Schema::arithmetic(|Slots { terms: [y, z, e, rate, g, _], .. }| {
        Gt.of(y * z.pow(2), 0)
            .implies(&Ge.of(rate, g * e).implies(&Ge.of(rate * y + e * -(g * y), 0)))
    });
    static CLOSED: Schema = Schema::arithmetic(|Slots { terms: [y, z, e, ..], .. }| {
        Gt.of(y * z.pow(2), 0).implies(&Ge.of(e * y, 0).iff(&Ge.of(e, 0)))
    });
    static OPEN: Schema = Schema::arithmetic(|Slots { terms: [y, z, e, ..], .. }| {
        Gt.of(y * z.pow(2), 0).implies(&Gt.of(e * y, 0).iff(&Gt.of(e, 0)))
    });
    let (equations, post, e) = sign_claim(goal)?;
    let (evolving, rate) = (equations.variables(), equations.derivative(e)?);
    let condition =
        joined([Smooth.of([e], &evolving)?, Continuous.of([g], &evolving)?, Ge.of(&rate, g * e)]);
    let [show, known] = goal.refine(&condition)?;

    let mut names = cx.names(known.sequent());
    let (y_name, z_name) = (names.fresh("y"), names.fresh("z"));
    let (y, z) = (Term::from(&y_name), Term::from(&z_name));
    let known = known
        .using(std::slice::from_ref(post))?
        .define(&y_name, &1.into())?
        .define(&z_name, &1.into())?;
    let ghosts =
        Bindings::new([Binding::new(&y_name, -(g * &y)), Binding::new(&z_name, g / 2 * &z)])?;
    let [continuous, haunted] = known.by_ode(OdeAxiom::LinearGhost(ghosts))?;
    continuous.weaken()?.by_conjuncts()?;

    let positive = Gt.of(&y * z.pow(2), 0);
    let [initially, haunted] = haunted.have(&positive)?;
    initially.by::<2>(START.of_terms(&[&y, &z])?)?.iter().try_for_each(Goal::identity)?;
    let [stays_positive, haunted] = haunted.ode_cut(&positive)?;
    let [smooth, constant] = rises(&stays_positive)?.weaken()?.both()?;
    smooth.by_conjuncts()?;
    constant.by_expanding()?;

    let strict = matches!(post.kind(), FormulaKind::Compare(Gt, ..));
    let same_sign = if strict { &OPEN } else { &CLOSED }.of_terms(&[&y, &z, e])?;
    let scaled = if strict { Gt } else { Ge }.of(e * &y, 0);
    let [initially, haunted] = haunted.have(&scaled)?;
    initially.by::<2>(same_sign.clone())?.iter().try_for_each(Goal::identity)?;
    let [stays_scaled, haunted] = haunted.ode_cut(&scaled)?;
    let [smooth, rising] = rises(&stays_scaled)?.weaken()?.both()?;
    smooth.by_conjuncts()?;
    by_law(&rising, RISES.of_terms(&[&y, &z, e, &rate, g])?)?;
    haunted.weaken()?.by::<2>(same_sign)?.iter().try_for_each(Goal::by_conjuncts)?;
    Ok(show)
}

/// Closes a comparison by a law whose conditions are hypotheses. The kernel leaves zeros and ones out of
/// a derivative, so the law's conclusion may differ from the claim by that much.
fn by_law(goal: &Goal, law: Fact) -> Result<()> {
    let mut goal = goal.assume(law)?;
    loop {
        let last = goal.last(Side::Left);
        let fact = goal.formula(last)?;
        if fact.joined(Connective::Implies).is_none() {
            return goal.identity().or_else(|_| goal.by_moving_terms(fact));
        }
        let [condition, rest] = goal.split(last)?;
        condition.shift(condition.last(Side::Right), 0)?.by_conjuncts()?;
        goal = rest;
    }
}

/// `e >= 0` and `e > 0` are kept if `e' > 0` wherever `e = 0`: then `e'*e / max(e^2, e')` is a cofactor.
pub(crate) fn barrier(cx: &Context, goal: &Goal) -> Result<Goal> {
    fn scale(e: &Term, rate: &Term) -> Term {
        Binary::Max.of(e.pow(2), rate)
    }
    static COFACTOR: Schema = Schema::new(
        |Slots { terms: [e, rate, ..], .. }| {
            let cofactor = rate * e / scale(e, rate);
            Eq.of(e, 0)
                .implies(&Gt.of(rate, 0))
                .implies(&Ne.of(scale(e, rate), 0).and(&Ge.of(rate, cofactor * e)))
        },
        |Slots { terms: [e, rate, ..], .. }, goal| {
            let (cx, scale) = (Context::new(), scale(e, rate));
            let [show, known] =
                goal.intro()?.have(&Gt.of(&scale, 0).and(&Ge.of(rate * (&scale - e.pow(2)), 0)))?;
            show.both()?.iter().try_for_each(|half| cx.arith(half))?;
            known.both()?.iter().try_for_each(|half| cx.arith(half))
        },
    );
    let (equations, _, e) = sign_claim(goal)?;
    let (evolving, rate) = (equations.variables(), equations.derivative(e)?);
    let inward = Eq.of(e, 0).implies(&Gt.of(&rate, 0));
    let condition =
        joined([Smooth.of([e], &evolving)?, Continuous.of([e, &rate], &evolving)?, inward.clone()]);
    let [show, implied] =
        inequality(cx, goal, &(&rate * e / scale(e, &rate)))?.monotone(&condition)?;
    let implied = implied.flatten_last()?.assume(COFACTOR.of_terms(&[e, &rate])?)?;
    let [given, implied] = implied.split(implied.last(Side::Left))?;
    given.identity()?;
    implied.by_conjuncts()?;
    Ok(show)
}

/// `e1=0 & ... & en=0`
pub(crate) fn all_zero(terms: &[Term]) -> Formula {
    Formula::all(terms.iter().map(|term| Eq.of(term, 0)))
}

/// `P`, which is [`all_zero`] of `terms`, is kept if `e' = G*e` for the matrix `cofactors`: then minus
/// the sum of their squares is a Darboux inequality.
pub(crate) fn vectorial(
    cx: &Context,
    goal: &Goal,
    terms: &[Term],
    cofactors: &[Vec<Term>],
) -> Result<Goal> {
    let (ode, _) = goal.ode_claim()?;
    let evolving = ode.equations.variables();
    let rates = terms
        .iter()
        .map(|term| ode.equations.derivative(term))
        .collect::<std::result::Result<Vec<_>, _>>()?;
    let system = System { terms: terms.to_vec(), rates, cofactors: cofactors.to_vec() };
    let small = Ge.of(system.minus_norm(), 0);
    let same = system.instantiate(System::norm_law)?;

    let [initially, known] = goal.have(&small)?;
    initially.by::<1>(same.clone())?[0].identity()?;
    let [kept, enough] = known.monotone(&small)?;
    enough.by::<1>(same)?[0].identity()?;

    let regular =
        [Smooth.of(terms, &evolving)?, Continuous.of(cofactors.iter().flatten(), &evolving)?];
    let condition = joined(regular.into_iter().chain(system.equations()));
    let [show, implied] = inequality(cx, &kept, &system.cofactor())?.monotone(&condition)?;
    let mut implied = implied.flatten_last()?;
    while implied.claim()?.joined(Connective::And).is_some() {
        let [regular, rest] = implied.both()?;
        regular.by_conjuncts()?;
        implied = rest;
    }
    by_law(&implied, system.instantiate(System::growth_law)?)?;
    Ok(show)
}

/// `rates = cofactors * terms`
struct System {
    terms: Vec<Term>,
    rates: Vec<Term>,
    cofactors: Vec<Vec<Term>>,
}

fn sum(terms: impl Iterator<Item = Term>) -> Term {
    terms.reduce(|a, b| a + b).unwrap_or_else(|| 0.into())
}

impl System {
    fn minus_norm(&self) -> Term {
        -sum(self.terms.iter().map(|e| e.pow(2)))
    }

    fn cofactor(&self) -> Term {
        sum(self.cofactors.iter().flatten().map(|g| g.pow(2))) + self.terms.len() as i64
    }

    fn equations(&self) -> impl Iterator<Item = Formula> {
        let row = |row: &Vec<Term>| sum(row.iter().zip(&self.terms).map(|(g, e)| g * e));
        self.rates
            .iter()
            .zip(&self.cofactors)
            .map(move |(rate, cofactors)| Eq.of(rate, row(cofactors)))
    }

    /// `-|e|^2 >= 0 <-> e = 0`
    fn norm_law(&self) -> Result<Goal> {
        let goal = Goal::of(Ge.of(self.minus_norm(), 0).iff(&all_zero(&self.terms)));
        Context::new().arith(&goal).map(|()| goal)
    }

    /// `e' = G*e -> (-|e|^2)' >= g * -|e|^2`, since each `2*e_i*G_ij*e_j` is at most `e_i^2 + G_ij^2*|e|^2`.
    fn growth_law(&self) -> Result<Goal> {
        let growth =
            sum(self.terms.iter().zip(&self.rates).map(|(e, rate)| Term::from(2) * e * rate));
        let bounded = Ge.of(-growth, self.cofactor() * self.minus_norm());
        let equations: Vec<_> = self.equations().collect();
        let goal =
            Goal::of(equations.iter().rfold(bounded, |rest, equation| equation.implies(&rest)));
        let assumed = equations.iter().try_fold(goal.clone(), |goal, _| goal.intro())?;

        let (mut steps, mut summands) = (Vec::new(), Vec::new());
        let mut multiply = |left: Step, right: Option<Step>| {
            let first = steps.len();
            steps.push(left);
            steps.extend(right.map_or(vec![Step::Square(first)], |right| {
                vec![right, Step::Product(first, first + 1)]
            }));
            summands.push(steps.len() - 1);
        };
        multiply(Step::Hypothesis(Position::right(0)), Some(Step::Term((-1).into())));
        for (i, (e, row)) in self.terms.iter().zip(&self.cofactors).enumerate() {
            multiply(Step::Hypothesis(Position::left(i)), Some(Step::Term(Term::from(-2) * e)));
            for (j, g) in row.iter().enumerate() {
                for (k, other) in self.terms.iter().enumerate() {
                    multiply(Step::Term(if k == j { e - g * other } else { g * other }), None);
                }
            }
        }
        steps.push(Step::Sum(summands));
        assumed.apply(Rule::Arithmetic(Certificate(steps)))?;
        Ok(goal)
    }

    /// Proves a law about symbols, which spares expanding the terms, and puts the terms in afterwards.
    fn instantiate(&self, law: fn(&Self) -> Result<Goal>) -> Result<Fact> {
        let mut bodies = Vec::new();
        let mut abstracted = |terms: &Vec<Term>| -> Vec<Term> {
            let name = |term: &Term| {
                let symbol = Symbol::new(&format!("term{}", bodies.len()));
                bodies.push(Replacement::Function(symbol.clone(), vec![], term.clone()));
                Term::new(TermKind::Apply(symbol, vec![]))
            };
            terms.iter().map(name).collect()
        };
        let (terms, rates) = (abstracted(&self.terms), abstracted(&self.rates));
        let general = law(&Self {
            terms,
            rates,
            cofactors: self.cofactors.iter().map(abstracted).collect(),
        })?;
        Fact::instance(&general, Substitution(bodies))
    }
}
