//! The polynomials whose bounds may make up an invariant.

use std::collections::BTreeSet;

use super::automaton::{Automaton, START};
use super::runs::Survey;
use crate::float::FloatPolynomial;
use crate::{Budget, Constraint, Monomial, Polynomial, Rational, Signs, Stop, Var, VectorField};

/// Milliseconds for the Darboux polynomials of one field.
const DARBOUX_WORK: u64 = 10;
/// No more fields are asked for theirs, and no more templates are made.
const MAX_FIELDS: usize = 4;
const MAX_TEMPLATES: usize = 32;
/// The degree at which the series of `exp` is cut off.
const DECAY_DEGREE: u32 = 2;
/// A bound decays at this many hundredths of the true rate, so that the flow enters it strictly.
const DECAY_PERCENT: i64 = 98;
/// How much steeper than the steepest run a ramp is, if the runs differ.
const RAMP_SURPLUS: f64 = 0.15;

/// A bound that the loop's own text suggests, and that may well be tight.
#[derive(Clone)]
pub(super) struct Threshold {
    pub value: Rational,
    pub is_strict: bool,
    /// Whether the states beyond it are unsafe.
    pub is_limit: bool,
}

/// A polynomial without a constant term, to be bounded from above.
pub(super) struct Template {
    pub polynomial: Polynomial,
    pub thresholds: Vec<Threshold>,
    /// Whether it falls only where it is positive, so that a negative bound would not last.
    pub has_floor: bool,
}

/// Templates, plainest first.
pub(super) struct Templates<'a> {
    automaton: &'a Automaton,
    lasting: BTreeSet<Var>,
    pub all: Vec<Template>,
}

impl<'a> Templates<'a> {
    /// The variables, and the polynomials of the postcondition, the start and the tests.
    pub(super) fn stated(automaton: &'a Automaton) -> Self {
        let mut templates = Templates { automaton, lasting: automaton.lasting(), all: Vec::new() };
        for case in automaton.heads().flat_map(|head| automaton.unsafe_cases(head)) {
            for safe in case.iter().filter_map(|c| c.negation().lower_bound()) {
                templates.add(
                    &-safe.polynomial,
                    safe.signs == Signs::POSITIVE && case.len() == 1,
                    case.len() == 1,
                );
            }
        }
        for var in templates.lasting.clone() {
            templates.add_both(&Polynomial::var(var));
        }
        let (initial, tests): (Vec<_>, Vec<_>) =
            automaton.edges.iter().partition(|edge| edge.from == START);
        for Constraint { polynomial, .. } in
            initial.iter().chain(&tests).flat_map(|edge| &edge.guard)
        {
            templates.add_both(polynomial);
        }
        templates
    }

    fn add_both(&mut self, polynomial: &Polynomial) {
        self.add(polynomial, false, false);
        self.add(&-polynomial, false, false);
    }

    /// Adds what it takes to say `polynomial <= 0`.
    fn add(&mut self, polynomial: &Polynomial, is_strict: bool, is_limit: bool) {
        let vars = polynomial.variables();
        if !vars.iter().all(|var| self.lasting.contains(var))
            || !vars.iter().any(|var| self.automaton.written.contains(var))
        {
            return;
        }
        let moving = polynomial.filter(|monomial| !monomial.is_one());
        let is_timeless = |term: &&(Monomial, Rational)| {
            term.0.powers().all(|power| !self.automaton.is_clock(power.0))
        };
        let main = moving.terms().iter().find(is_timeless).or(moving.leading());
        let unit = main.map_or(Rational::ONE, |term| term.1.abs().recip());
        let value = -polynomial.constant_term() * &unit;
        let (polynomial, threshold) =
            (moving.scale(&unit), Threshold { value, is_strict, is_limit });
        match self.all.iter().position(|known| known.polynomial == polynomial) {
            Some(place) => self.all[place].thresholds.push(threshold),
            None if self.all.len() == MAX_TEMPLATES => {}
            None => self.all.push(Template {
                polynomial,
                thresholds: vec![threshold],
                has_floor: false,
            }),
        }
    }

    /// Adds what the fields conserve or shrink, and bounds that move with a clock which outlasts a round.
    pub(super) fn add_dynamic(&mut self, survey: &Survey, budget: &Budget) -> Result<(), Stop> {
        let automaton = self.automaton;
        let clocks: Vec<Var> =
            self.lasting.iter().copied().filter(|&var| automaton.is_clock(var)).collect();
        let is_timeless = |p: &Polynomial| clocks.iter().all(|&clock| !p.contains(clock));
        let plain: Vec<Polynomial> =
            self.all.iter().map(|it| it.polynomial.clone()).filter(is_timeless).collect();
        for (&clock, polynomial) in
            clocks.iter().flat_map(|clock| plain.iter().map(move |p| (clock, p)))
        {
            let slopes = automaton.heads().filter_map(|head| self.slope(polynomial, head, survey));
            for slope in slopes.collect::<Vec<_>>() {
                self.add(&(polynomial - Polynomial::var(clock).scale(&slope)), false, false);
            }
        }
        let timeless = (0..automaton.dimension).filter(|&var| !automaton.is_clock(var)).collect();
        for field in automaton.fields().into_iter().take(MAX_FIELDS) {
            let found = budget
                .within(DARBOUX_WORK, |budget| darboux(&field.restricted(&timeless), budget))?;
            for polynomial in found.unwrap_or_default() {
                // Without the inputs, it is still a direction in which the motion is simple.
                let lasting =
                    polynomial.filter(|m| m.powers().all(|power| self.lasting.contains(&power.0)));
                self.add_both(&lasting);
                let rate = field.cofactor(&lasting).and_then(|cofactor| cofactor.as_constant());
                let Some(rate) = rate.filter(Rational::is_negative) else { continue };
                let first = self.all.len();
                clocks.iter().for_each(|&clock| {
                    self.add_both(
                        &(&lasting * growth(clock, &(&rate * Rational::new(-DECAY_PERCENT, 100)))),
                    )
                });
                self.all[first..].iter_mut().for_each(|template| template.has_floor = true);
            }
        }
        Ok(())
    }

    /// A bound on the rate of `polynomial` on the way to a head, if it rises there.
    fn slope(&self, polynomial: &Polynomial, head: usize, survey: &Survey) -> Option<Rational> {
        let (mut least, mut most) = (f64::INFINITY, f64::NEG_INFINITY);
        for (number, edge) in
            self.automaton.edges.iter().enumerate().filter(|(_, edge)| edge.to == head)
        {
            let Some(field) = &edge.field else { continue };
            let rate = FloatPolynomial::new(&field.derivative(polynomial));
            for arrival in survey.arrivals.iter().filter(|arrival| arrival.edge == number) {
                let value = rate.at(&arrival.state).sum;
                (least, most) = (least.min(value), most.max(value));
            }
        }
        let surplus = if least == most { 1e-12 } else { RAMP_SURPLUS };
        (most > 0.0)
            .then(|| Rational::approximate(most * (1.0 + surplus), most * (surplus / 3.0 + 1e-9)))?
    }
}

/// The irreducible Darboux polynomials of degree 1 and 2.
fn darboux(field: &VectorField, budget: &Budget) -> Result<Vec<Polynomial>, Stop> {
    let mut found: Vec<Polynomial> = Vec::new();
    let known: Vec<Polynomial> = field.states().into_iter().map(Polynomial::var).collect();
    for degree in [1, 2] {
        let spaces = match field.darboux(degree, &known, &budget.share(2)) {
            Err(Stop::Exhausted) => continue,
            spaces => spaces?,
        };
        for member in spaces.into_iter().flat_map(|space| space.basis) {
            let is_new = found.iter().all(|old| member.divide_exact(old).is_none());
            // A product of eigenvectors' forms says no more than they do.
            let spanned = || found.len() >= field.states().len() && field.degree() <= 1;
            if field.moves(&member) && is_new && !spanned() {
                found.push(member);
            }
        }
    }
    Ok(found)
}

/// The start of the series of `exp(rate * clock)`. What decays at that rate still falls when multiplied by it.
fn growth(clock: Var, rate: &Rational) -> Polynomial {
    let term = |rest: Polynomial, order: u32| {
        Polynomial::one()
            + rest * Polynomial::var(clock).scale(&(rate / Rational::from(i64::from(order))))
    };
    (1..=DECAY_DEGREE).rev().fold(Polynomial::one(), term)
}
