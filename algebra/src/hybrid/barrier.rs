//! Barrier certificates for a whole automaton: a polynomial `p` for each place that is positive at the start and
//! negative where it is unsafe, with `p' >= -rate * p` along flows and `p+ >= (1 - rate * duration) * p` over edges.
//! For a linear plant under sampled feedback, that is a level set of a Lyapunov function of the closed loop.

use std::collections::{BTreeMap, BTreeSet};

use super::automaton::{Automaton, Edge, Kind, START};
use super::conditions::{Condition, Conditions, Summand};
use super::runs::Survey;
use super::{LoopInvariant, ModeInvariant, Shape};
use crate::float::FloatRegion;
use crate::invariant::is_solvable;
use crate::polynomial::monomials;
use crate::sos::{Extent, Frame, exponent, magnitude};
use crate::{Budget, Constraint, Cut, Monomial, Polynomial, Rational, Reason, Signs, Stop, Var};

/// The rates of damping, as powers of two times the fastest rate of the system. The best one is near that
/// of the slowest motion; after these, 0 is tried for what is only conserved.
const DAMPINGS: [i32; 9] = [-2, -3, -1, -4, 0, -5, -6, 1, -8];

struct Search<'a> {
    automaton: &'a Automaton,
    frame: Frame,
    /// For each place, the terms of its polynomial, each with the number of its coefficient.
    terms: Vec<Vec<(usize, Polynomial)>>,
    /// What the postcondition says in every mode, if all places have the same polynomial. It then holds wherever
    /// that is not negative, and so may be assumed.
    safe: Vec<Constraint>,
    /// Otherwise, bounds on the variables in which a flow is nonlinear. Its polynomial is negative beyond them,
    /// since such a loop is seldom stable everywhere.
    ranges: Vec<Constraint>,
}

pub(super) fn search(
    automaton: &Automaton,
    survey: &Survey,
    shape: Shape,
    budget: &Budget,
) -> Result<Option<LoopInvariant>, Stop> {
    let extents = extents(automaton, survey, budget)?;
    let frame = Frame::around(&extents);
    let ranges =
        if matches!(shape, Shape::Timed(_)) { ranges(automaton, &extents) } else { Vec::new() };
    let mut search = Search { automaton, frame, terms: Vec::new(), safe: Vec::new(), ranges };
    if !search.choose_terms(shape, budget)? {
        return Ok(None);
    }
    let lasting = automaton.lasting();
    let is_input = |var: Var| {
        !lasting.contains(&var)
            && automaton
                .fields()
                .iter()
                .all(|field| var >= field.rates.len() || !field.evolves(var))
    };
    let Some(conditions) =
        Conditions::new(search.conditions(budget)?, &search.frame, is_input, budget)?
    else {
        return Ok(None);
    };
    let speed = search.speed(budget)?;
    for rate in DAMPINGS
        .map(|shift| Rational::power_of_two(speed + shift))
        .into_iter()
        .chain([Rational::ZERO])
    {
        if let Some(coefficients) = conditions.solve(&rate, budget)? {
            return search.invariant(&coefficients, &rate, budget).map(Some);
        }
    }
    Ok(None)
}

/// The range of each variable over the runs and the nearest unsafe states.
fn extents(
    automaton: &Automaton,
    survey: &Survey,
    budget: &Budget,
) -> Result<BTreeMap<Var, Extent>, Stop> {
    let mut extents: BTreeMap<Var, Extent> = BTreeMap::new();
    let mut include = |var: Var, value: f64| {
        let extent = extents.entry(var).or_insert(Extent { low: value, high: value });
        *extent = Extent { low: extent.low.min(value), high: extent.high.max(value) };
    };
    let lasting = automaton.lasting();
    for state in survey.arrivals.iter().map(|arrival| &arrival.state) {
        state.iter().enumerate().for_each(|(var, value)| include(var, *value));
    }
    automaton
        .clocks
        .iter()
        .for_each(|(var, bound)| include(*var, -bound.polynomial.constant_term().to_f64()));
    let mut landmarks = survey.starts.clone();
    for case in automaton.heads().flat_map(|head| automaton.unsafe_cases(head)) {
        let region = FloatRegion::unbounded(case, automaton.width);
        for start in survey.starts.iter().take(2) {
            landmarks.extend(region.project(start.clone(), budget)?);
        }
    }
    for state in landmarks {
        lasting.iter().for_each(|&var| include(var, state[var]));
    }
    for edge in &automaton.edges {
        let chosen = Extent::of_variables(&edge.guard).split_off(&automaton.dimension);
        for (var, Extent { low, high }) in
            chosen.into_iter().filter(|(_, extent)| extent.is_bounded())
        {
            [low, high].into_iter().for_each(|end| include(var, end));
        }
    }
    Ok(extents)
}

/// Generous bounds on each variable in which a flow is nonlinear.
fn ranges(automaton: &Automaton, extents: &BTreeMap<Var, Extent>) -> Vec<Constraint> {
    let mut vars = BTreeSet::new();
    for place in &automaton.places {
        let Kind::Flow(_, field) = &place.kind else { continue };
        for monomial in
            field.rates.iter().flat_map(Polynomial::monomials).filter(|m| m.degree() > 1)
        {
            vars.extend(monomial.powers().map(|power| power.0).filter(|&var| field.evolves(var)));
        }
    }
    let mut ranges = Vec::new();
    for (&var, Extent { low, high }) in extents.iter().filter(|(var, _)| vars.contains(var)) {
        let room = 0.5 * (high - low);
        for (end, sign) in [(low - room, 1), (high + room, -1)] {
            let Some(end) = Rational::approximate(end, 0.2 * room) else { continue };
            let polynomial = (Polynomial::var(var) - Polynomial::from(end)).scale(&sign.into());
            ranges.push(Constraint { polynomial, signs: Signs::NONNEGATIVE });
        }
    }
    ranges
}

impl Search<'_> {
    /// Says whether the shape is of any use here, and small enough.
    fn choose_terms(&mut self, shape: Shape, budget: &Budget) -> Result<bool, Stop> {
        let automaton = self.automaton;
        let (mut count, places) = (0.., automaton.places.len());
        let mut numbered = |all: Vec<Monomial>| {
            let terms = all.into_iter().map(|monomial| self.frame.leave(&monomial.into(), budget));
            terms
                .zip(&mut count)
                .map(|(term, number)| Ok((number, term?)))
                .collect::<Result<Vec<_>, Stop>>()
        };
        let apart = |vars: &BTreeSet<Var>| {
            vars.iter().partition::<Vec<Var>, _>(|&&var| automaton.is_clock(var))
        };
        match shape {
            Shape::Box | Shape::Levels | Shape::NarrowLevels => return Ok(false),
            Shape::Common(degree) => {
                let vars = apart(&automaton.lasting()).1;
                if vars.is_empty() || !is_solvable(vars.len(), degree + 2) {
                    return Ok(false);
                }
                self.terms = vec![numbered(monomials(&vars, degree, budget)?)?; places];
                let cases = automaton.heads().take(1).flat_map(|head| automaton.unsafe_cases(head));
                let everywhere = cases.filter(|case| {
                    case.len() == 1
                        && automaton.heads().all(|head| automaton.unsafe_cases(head).contains(case))
                });
                self.safe =
                    everywhere.filter_map(|case| case[0].negation().lower_bound()).collect();
            }
            Shape::Timed(degree) => {
                if places == 2 && apart(&automaton.lasting()).0.is_empty() {
                    return Ok(false);
                }
                for live in automaton.live() {
                    let (clocks, vars) = apart(&live);
                    if !is_solvable(live.len(), degree + 2) {
                        return Ok(false);
                    }
                    let (times, spaces) =
                        (monomials(&clocks, degree, budget)?, monomials(&vars, 2, budget)?);
                    let products =
                        times.iter().flat_map(|time| spaces.iter().map(move |space| time * space));
                    self.terms.push(numbered(products.collect())?);
                }
            }
        }
        self.terms[START].clear();
        Ok(true)
    }

    fn conditions(&self, budget: &Budget) -> Result<Vec<Condition>, Stop> {
        let mut all = Vec::new();
        for (number, place) in self.automaton.places.iter().enumerate() {
            let summands = |parts: &dyn Fn(&Polynomial) -> [Polynomial; 2]| {
                let summand = |(unknown, term): &(usize, Polynomial)| {
                    let [fixed, damped] = parts(term);
                    Summand { unknown: *unknown, fixed, damped }
                };
                self.terms[number].iter().map(summand).collect()
            };
            let is_flow = matches!(place.kind, Kind::Flow(..));
            let beyond = self.ranges.iter().filter(|_| is_flow).map(|range| vec![range.negation()]);
            for case in self.automaton.unsafe_cases(number).iter().cloned().chain(beyond) {
                let (region, summands) = (
                    [&case[..], &place.facts].concat(),
                    summands(&|term| [-term, Polynomial::zero()]),
                );
                all.push(Condition { region, summands, is_strict: true, greatest_rate: None });
            }
            if let Kind::Flow(_, field) = &place.kind {
                let summands = summands(&|term| [field.derivative(term), term.clone()]);
                let region = [&place.facts[..], &self.safe, &self.ranges].concat();
                all.push(Condition { region, summands, is_strict: false, greatest_rate: None });
            }
        }
        for edge in &self.automaton.edges {
            all.extend(self.over(edge, budget)?);
        }
        Ok(all)
    }

    /// The condition of an edge, unless it changes nothing.
    fn over(&self, edge: &Edge, budget: &Budget) -> Result<Option<Condition>, Stop> {
        let is_discrete = self.automaton.fields().is_empty();
        let duration = if is_discrete { Polynomial::one() } else { edge.duration.clone() };
        let mut parts: BTreeMap<usize, [Polynomial; 2]> = BTreeMap::new();
        let size: u64 = edge.update.iter().map(Polynomial::cost).sum();
        for (unknown, term) in &self.terms[edge.to] {
            budget.spend(term.cost().saturating_mul(size.saturating_pow(term.degree().min(2))))?;
            parts.entry(*unknown).or_default()[0] = term.compose(|var| edge.update[var].clone());
        }
        for (unknown, term) in &self.terms[edge.from] {
            let [fixed, damped] = parts.entry(*unknown).or_default();
            (*fixed, *damped) = (&*fixed - term, term * &duration);
        }
        if parts.values().all(|[fixed, _]| fixed.is_zero()) {
            return Ok(None);
        }
        // A round that takes no time has no room; its rate of change has.
        if !duration.is_constant()
            && parts.values().all(|[fixed, _]| fixed.divide_exact(&duration).is_some())
        {
            parts.values_mut().flatten().for_each(|part| *part = part.quotient(&duration));
        }
        let extents = Extent::of_variables(&edge.guard);
        let longest = |var| extents.get(&var).map_or(f64::INFINITY, |extent: &Extent| extent.high);
        let longest =
            duration.evaluate_f64(&Vec::from_iter((0..self.automaton.width).map(longest)));
        let greatest_rate = (longest != 0.0).then(|| match longest.is_finite() {
            true => Rational::power_of_two(exponent(0.999 / longest.abs())),
            false => Rational::ZERO,
        });
        let is_strict = edge.from == START;
        let region = [&edge.guard[..], if is_strict { &[] } else { &self.safe }].concat();
        let summands =
            parts.into_iter().map(|(unknown, [fixed, damped])| Summand { unknown, fixed, damped });
        Ok(Some(Condition { region, summands: summands.collect(), is_strict, greatest_rate }))
    }

    /// The binary exponent of the fastest rate at which one coordinate acts on another.
    fn speed(&self, budget: &Budget) -> Result<i32, Stop> {
        let mut sizes = Vec::new();
        for (var, rate) in
            self.automaton.fields().into_iter().flat_map(|field| field.rates.iter().enumerate())
        {
            let coupling =
                self.frame.enter_rate(var, rate, budget)?.filter(|monomial| !monomial.is_one());
            sizes.extend((!coupling.is_zero()).then(|| magnitude(&coupling)));
        }
        Ok(sizes.into_iter().max().unwrap_or(0))
    }

    fn invariant(
        &self,
        coefficients: &[Rational],
        rate: &Rational,
        budget: &Budget,
    ) -> Result<LoopInvariant, Stop> {
        let automaton = self.automaton;
        let (mut modes, mut chains) = (Vec::new(), Vec::new());
        for (number, place) in automaton.places.iter().enumerate() {
            let terms = self.terms[number].iter();
            let sum: Polynomial =
                terms.map(|(unknown, term)| term.scale(&coefficients[*unknown])).sum();
            let claim = Constraint { polynomial: sum.without_content(), signs: Signs::NONNEGATIVE };
            let clocks = automaton
                .clocks
                .iter()
                .map(|clock| clock.1.clone())
                .filter(|c| place.facts.contains(c));
            match &place.kind {
                Kind::Start => {}
                Kind::Head(_) => modes.push(ModeInvariant {
                    mode: automaton.mode(number),
                    claims: clocks.chain([claim]).collect(),
                }),
                Kind::Flow(_, field) => {
                    let mut cut =
                        Cut { claim: vec![claim], reason: Reason::Darboux((-rate).into()) };
                    let falls = [&cut.obligations(field).concat()[..], &place.facts].concat();
                    if FloatRegion::new(&falls, automaton.width).witness(budget)?.is_some() {
                        cut.reason = Reason::Barrier;
                        cut.claim.extend_from_slice(&self.ranges);
                    }
                    let rising = |claim| Cut {
                        claim: vec![claim],
                        reason: Reason::Darboux(Polynomial::zero()),
                    };
                    let chain: Vec<Cut> = clocks.map(rising).chain([cut]).collect();
                    chains.extend((!chains.contains(&chain)).then_some(chain));
                }
            }
        }
        Ok(LoopInvariant { modes, chains })
    }
}
