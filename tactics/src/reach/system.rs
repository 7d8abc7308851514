//! What a tube is about: the variables that matter, their starts, and names for its own variables.

use super::cases::Question;
use super::encloser::{Definition, is_enclosable};
use super::intervals::range_of;
use super::start::{Range, Reader, Starts};
use super::truth::{atoms, difference, quantities};
use crate::error::{Result, attempt};
use crate::syntax::atoms::numeral;
use crate::{Context, Error, Goal};
use dlproof_algebra::Rational;
use dlproof_algebra::taylor::Powers;
use dlproof_kernel::{Binding, Connective, Formula, Ode, Term, Var, Variables};

/// The most variables that a tube encloses, clocks apart.
const MOST_COORDINATES: usize = 12;
/// The most nodes of an ODE, and of a comparison that is decided.
const MOST_NODES: usize = 4_000;

/// A variable with a constant rate.
#[derive(Clone, Debug)]
pub(super) struct Clock {
    pub(super) var: Var,
    pub(super) rate: Rational,
}

/// The variables that a proof brings in.
#[derive(Clone, Debug)]
pub(super) struct Names {
    /// The time since the start.
    pub(super) time: Var,
    /// Runs from -1 to 1 in each link.
    pub(super) phase: Var,
    /// Where in its range each start lies.
    pub(super) parameters: Vec<Var>,
    /// How far each coordinate is from the tube's centre, in units of the tube's width.
    pub(super) errors: Vec<Var>,
    /// The same for the next link.
    pub(super) entering: Vec<Var>,
    /// How fast each coordinate leaves the centre.
    pub(super) gaps: Vec<Var>,
}

#[derive(Clone, Debug)]
pub(super) struct System {
    pub(super) post: Formula,
    /// All variables of the ODE.
    written: Variables,
    /// The conjuncts of the domain that can be decided.
    pub(super) assumed: Vec<Formula>,
    /// The equations of the variables that the tube encloses.
    pub(super) coordinates: Vec<Binding>,
    pub(super) clocks: Vec<Clock>,
    pub(super) starts: Starts,
    /// Whether every point within the ranges is a start.
    pub(super) is_box: bool,
    pub(super) names: Names,
    /// The phase, the parameters and the errors: the variables of all series.
    pub(super) cube: Vec<Term>,
    /// What holds at the start.
    pub(super) initial: Vec<Definition>,
    /// What holds all along.
    pub(super) lasting: Vec<Definition>,
}

/// Finds the starts of quantities, and of all that their rates read.
struct Gatherer<'a> {
    ode: &'a Ode,
    reader: Reader<'a>,
    coordinates: Vec<Binding>,
    clocks: Vec<Clock>,
}

impl Gatherer<'_> {
    /// The value of a rate, if it is the same number on every run and at all times.
    fn steady(&mut self, rate: &Term) -> Result<Option<Rational>> {
        if rate.free().meets(&self.ode.equations.variables()) {
            return Ok(None);
        }
        for quantity in quantities(rate) {
            self.reader.read(&quantity, true)?;
        }
        let known =
            Vec::from_iter(self.reader.starts.ranges.iter().filter(|it| it.is_point()).cloned());
        let range = attempt(range_of(rate, rate, &known))?;
        Ok(range.filter(Range::is_point).map(|range| range.low))
    }

    /// Fails with the first quantity that has no bounds, and then takes no variable in.
    fn gather(&mut self, term: &Term) -> Result<()> {
        let (mut wanted, mut coordinates, mut clocks) = (quantities(term), Vec::new(), Vec::new());
        for index in 0.. {
            let Some(quantity) = wanted.get(index).cloned() else { break };
            let equation = self.ode.equations.iter().find(|it| Term::from(&it.var) == quantity);
            let mut lasts = true;
            if let Some(Binding { var, term }) = equation {
                if !is_enclosable(term) {
                    return Err(Error::Unfit(term.into(), "has no Taylor model"));
                }
                let read = quantities(term);
                match self.steady(term)? {
                    Some(rate) => clocks.push(Clock { var: var.clone(), rate }),
                    None => {
                        lasts = false;
                        coordinates.extend(equation.cloned());
                    }
                }
                wanted.extend(Vec::from_iter(read.into_iter().filter(|it| !wanted.contains(it))));
            }
            if !self.reader.read(&quantity, lasts)? {
                return Err(Error::Unfit((&quantity).into(), "has no bounds at the start"));
            }
        }
        coordinates.retain(|it| !self.coordinates.contains(it));
        clocks.retain(|it| self.clocks.iter().all(|known| known.var != it.var));
        self.coordinates.extend(coordinates);
        self.clocks.extend(clocks);
        Ok(())
    }
}

fn readable_difference(atom: &Formula) -> Option<Term> {
    difference(atom).filter(|term| term.size() <= MOST_NODES && is_enclosable(term))
}

impl System {
    /// Reads a claim `[F&Q]P`, for a tube about what `P` reads. If something else is to be decided `later`, the
    /// tube is about all of `F`.
    pub(super) fn new(cx: &Context, goal: &Goal, later: Option<&Formula>) -> Result<Self> {
        let (ode, post) = goal.ode_claim()?;
        if goal.claim()?.free().is_all() || ode.program().size() > MOST_NODES {
            return Err(Error::Unfit(
                goal.claim()?.into(),
                "is too large, or has a symbol that may read every variable",
            ));
        }
        let known = [goal.hypotheses(), std::slice::from_ref(&ode.domain)].concat();
        let reader = Reader::new(cx, &known, ode.equations.variables())?;
        let mut gatherer = Gatherer { ode, reader, coordinates: vec![], clocks: vec![] };
        let evolving = ode.equations.iter().map(|it| &it.var);
        for var in evolving.filter(|var| post.free().contains(var) || later.is_some()) {
            gatherer.gather(&var.into())?;
        }
        for term in [&ode.domain, post]
            .into_iter()
            .chain(later)
            .flat_map(atoms)
            .filter_map(|it| readable_difference(&it))
        {
            attempt(gatherer.gather(&term))?;
        }
        let Gatherer { reader, coordinates, clocks, .. } = gatherer;
        let (is_box, starts) = (reader.is_box(), reader.starts);
        let wide = starts.ranges.iter().filter(|range| !range.is_point()).count();
        if coordinates.len() > MOST_COORDINATES || 1 + wide + coordinates.len() > Powers::VARIABLES
        {
            return Err(Error::Unfit((&ode.program()).into(), "has too many variables for a tube"));
        }
        let mut fresh = cx.names(goal.sequent());
        let (time, phase) = (fresh.fresh("elapsed"), fresh.fresh("phase"));
        let mut several = |like, count| Vec::from_iter((0..count).map(|_| fresh.fresh(like)));
        let parameters = several("start", wide);
        let [errors, entering, gaps] =
            ["error", "entry", "gap"].map(|like| several(like, coordinates.len()));
        let cube = [&phase].into_iter().chain(&parameters).chain(&errors).map(Term::from).collect();
        let names = Names { time, phase, parameters, errors, entering, gaps };
        let (post, (assumed, initial, lasting)) = (post.clone(), Default::default());
        let system = Self {
            post,
            written: ode.equations.variables(),
            assumed,
            coordinates,
            clocks,
            starts,
            is_box,
            names,
            cube,
            initial,
            lasting,
        };
        system.defined().restated(goal)
    }

    /// The same for a claim with another domain and postcondition.
    pub(super) fn restated(&self, goal: &Goal) -> Result<Self> {
        let (ode, post) = goal.ode_claim()?;
        let is_decidable = |part: &Formula| atoms(part).iter().all(|atom| self.is_readable(atom));
        let assumed =
            ode.domain.operands(Connective::And).into_iter().filter(is_decidable).collect();
        Ok(Self { assumed, post: post.clone(), ..self.clone() })
    }

    /// The value of a clock after some time, if it has only one.
    pub(super) fn clock_at(&self, quantity: &Term, time: &Rational) -> Option<Range> {
        let clock = self.clocks.iter().find(|it| Term::from(&it.var) == *quantity)?;
        Some(Range::point(quantity, self.starts.value(quantity)? + &clock.rate * time))
    }

    fn defined(mut self) -> Self {
        let mut parameters = self.names.parameters.iter();
        let define = |range: &Range| {
            let mut body = numeral(&range.middle());
            if let Some(parameter) = (!range.is_point()).then(|| parameters.next()).flatten() {
                body = body + numeral(&range.radius()) * parameter;
            }
            Definition { name: range.quantity.clone(), body }
        };
        self.initial =
            self.starts.ranges.iter().map(define).chain(self.starts.equations.clone()).collect();
        let lasting = |Definition { name, body }: &Definition| {
            let body = match self.clocks.iter().find(|clock| Term::from(&clock.var) == *name) {
                Some(clock) => body + numeral(&clock.rate) * &self.names.time,
                None => Some(body.clone()).filter(|_| !name.free().meets(&self.written))?,
            };
            Some(Definition { name: name.clone(), body })
        };
        self.lasting = self.initial.iter().filter_map(lasting).collect();
        self.initial.push(Definition { name: (&self.names.time).into(), body: 0.into() });
        self
    }

    /// The ranges that have a parameter, in their order.
    pub(super) fn wide(&self) -> impl Iterator<Item = &Range> {
        self.starts.ranges.iter().filter(|range| !range.is_point())
    }

    /// The systems that start in the lower and the upper half of a range.
    pub(super) fn halves(&self, range: &Range) -> [Self; 2] {
        [false, true].map(|is_upper| {
            let mut half = self.clone();
            for own in half.starts.ranges.iter_mut().filter(|it| it.quantity == range.quantity) {
                *if is_upper { &mut own.low } else { &mut own.high } = range.middle();
            }
            half.defined()
        })
    }

    /// The index of the first error among the variables of a series.
    pub(super) fn first_error(&self) -> usize {
        1 + self.names.parameters.len()
    }

    /// The coordinates and then the clocks.
    pub(super) fn evolving(&self) -> impl Iterator<Item = Term> {
        let coordinates = self.coordinates.iter().map(|it| &it.var);
        coordinates.chain(self.clocks.iter().map(|it| &it.var)).map(Term::from)
    }

    /// Whether a part without connectives is a comparison of what the tube knows.
    pub(super) fn is_readable(&self, atom: &Formula) -> bool {
        let is_known = |it: &Term| match it.free().meets(&self.written) {
            true => self.evolving().any(|own| own == *it),
            false => self.starts.has(it),
        };
        readable_difference(atom).is_some_and(|term| quantities(&term).iter().all(is_known))
    }

    /// Whether the domain says anything of the variables that evolve.
    pub(super) fn may_leave(&self) -> bool {
        self.assumed.iter().any(|part| part.free().meets(&self.written))
    }

    /// Asks whether `claim` holds within the domain.
    pub(super) fn ask<T>(&self, claim: &Formula, ask: impl FnOnce(&Question) -> T) -> T {
        let is_readable = &|atom: &Formula| self.is_readable(atom);
        ask(&Question { assumed: &self.assumed, claim, is_readable, halvable: self.first_error() })
    }
}
