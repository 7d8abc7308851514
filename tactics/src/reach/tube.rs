//! Finding tubes that show a claim: ever finer ones, and then ones for each half of the starts.

use super::cases::Verdict;
use super::chain::Rules;
use super::plan::{Chain, End};
use super::region::Region;
use super::start::Range;
use super::survey::{Survey, horizon};
use super::system::System;
use super::truth::atoms;
use crate::derive::exactly;
use crate::error::{Result, attempt};
use crate::proof::Effort;
use crate::syntax::Shape;
use crate::syntax::atoms::numeral;
use crate::{Context, Error, Goal};
use dlproof_algebra::taylor::{Line, Powers};
use dlproof_kernel::{Formula, Relation, Rule, Sequent, Term};

/// The first tolerance, as a part of how much a variable varies.
pub(super) const COARSE: f64 = 1.0 / 8192.0;
/// Where the tube's bounds are handed on, nothing says how good they have to be.
const UNINFORMED: f64 = COARSE / 64.0;
const FINEST: f64 = 1e-12;
/// Each tolerance is smaller by this factor than the one before.
const REFINEMENT: f64 = 8.0;
/// A finer chain is not tried if a centre has more terms than this.
const MOST_TERMS: usize = 400;
/// How often the starts may be halved on the way to one chain.
const MOST_HALVINGS: usize = 10;

/// A plan for the proof of `Γ ⊢ [F&Q]P`.
#[derive(Clone, Debug)]
pub(crate) struct Tube(Node);

#[derive(Clone, Debug)]
enum Node {
    Chain(Box<Chain>),
    /// The lower and the upper half of the range.
    Halves(Range, Box<[Node; 2]>),
    /// No run starts here.
    Empty,
}

/// Bounds on variables during a span of time.
#[derive(Clone, Debug)]
pub struct Slab {
    /// The first and the last time, from the start of the ODE.
    pub times: [f64; 2],
    /// Each variable with its least and its greatest value.
    pub bounds: Vec<(Term, [f64; 2])>,
}

/// The claim alone, with the domain among the hypotheses, which are flat and read only variables that they name.
fn plain(goal: &Goal) -> Result<Goal> {
    let goal = goal.using(goal.hypotheses())?.start_inside()?.flatten_hypotheses()?;
    goal.retain(|fact| !fact.free().is_all())
}

struct Search<'a> {
    cx: &'a Context,
    goal: &'a Goal,
    survey: Survey,
}

impl Search<'_> {
    fn failure(&self, reason: &'static str) -> Error {
        self.goal
            .ode_claim()
            .map_or(Error::Exhausted, |(_, post)| Error::Unfit(post.into(), reason))
    }

    fn node(&self, system: &System, mut tolerance: f64, halvings: usize) -> Result<Node> {
        if !system.is_box && halvings > 0 && self.is_empty(system)? {
            return Ok(Node::Empty);
        }
        let (first, mut reached, mut stalls) = (tolerance, -1.0, 0);
        let chain = loop {
            let chain = Chain::new(self.cx, system, &self.survey, tolerance)?;
            let terms =
                chain.links.iter().flat_map(|link| &link.centre).map(|it| it.terms().len()).max();
            stalls = if chain.duration() > reached * 1.01 { 0 } else { stalls + 1 };
            (reached, tolerance) = (chain.duration().max(reached), tolerance / REFINEMENT);
            match chain.end {
                End::Late | End::Outside => return Ok(Node::Chain(chain.into())),
                End::Broken if system.is_box => return Err(self.failure("fails within the tube")),
                End::Broken => break chain,
                _ if tolerance < FINEST || stalls > 2 || terms > Some(MOST_TERMS) => {
                    break chain;
                }
                _ => {}
            }
        };
        let is_hopeless = halvings == MOST_HALVINGS || (system.is_box && self.is_marginal(&chain));
        let Some(range) = Self::worst(&chain).filter(|_| !is_hopeless) else {
            return Err(match chain.end {
                End::Lost(Some(reason)) => reason,
                End::Lost(None) => {
                    self.failure("is not shown: the tube grows too wide before the end")
                }
                _ => self.failure("is not shown: the tube comes too close to where it fails"),
            });
        };
        let tolerance = first.min(chain.tolerance * REFINEMENT * REFINEMENT);
        let [lower, upper] = system.halves(range);
        let halves = [
            self.node(&lower, tolerance, halvings + 1)?,
            self.node(&upper, tolerance, halvings + 1)?,
        ];
        Ok(Node::Halves(range.clone(), halves.into()))
    }

    /// Whether the tube is so thin where it is undecided that the claim can have no margin to speak of.
    fn is_marginal(&self, chain: &Chain) -> bool {
        let widths = chain.links.last().into_iter().flat_map(|link| &link.widths);
        matches!(chain.end, End::Undecided)
            && widths.zip(&self.survey.units).all(|(width, unit)| *width < 1e-5 * unit)
    }

    fn is_empty(&self, system: &System) -> Result<bool> {
        let known = self.goal.hypotheses().iter().cloned().chain(system.wide().map(Range::formula));
        let absurd = Goal::new(Sequent::new(
            known.chain(system.assumed.clone()).filter(|it| !it.has_modality()),
            [],
        ));
        Ok(attempt(self.cx.without_oracle().at_most(Effort::Normal).arith(&absurd))?.is_some())
    }

    /// The range on which the flow depends least linearly, and else the one on which it depends most.
    fn worst(chain: &Chain) -> Option<&Range> {
        let weight = |index: usize| -> f64 {
            let (var, centres) = (index + 1, chain.links.iter().flat_map(|link| &link.centre));
            let curved = |it: Powers| it.exponent(var) > 0 && it.without(0) != Powers::of(var, 1);
            centres.map(|it| it.filter(curved).size() + 1e-3 * it.factor_of(var, 1).size()).sum()
        };
        let spread = |range: &Range| range.radius().to_f64();
        let ranges = chain
            .system
            .wide()
            .enumerate()
            .map(|(index, range)| (weight(index) + 1e-9 * spread(range), range));
        ranges.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, range)| range)
    }
}

impl Tube {
    /// Plans a proof of the claim that the system was read from, with this tolerance or a finer one.
    pub(super) fn find(cx: &Context, goal: &Goal, system: &System, tolerance: f64) -> Result<Self> {
        let search = Search { cx, goal, survey: Survey::of(cx, system)? };
        if search.survey.breaks && system.is_box {
            return Err(search.failure("fails in a simulation"));
        } else if !search.survey.ends {
            let ode = goal.ode_claim()?.0.program();
            return Err(Error::Unfit(
                (&ode).into(),
                "has no solution that lasts until its domain ends, or no such end",
            ));
        }
        let is_decided = atoms(&system.post).iter().all(|atom| system.is_readable(atom));
        search
            .node(system, if is_decided { tolerance } else { tolerance.min(UNINFORMED) }, 0)
            .map(Self)
    }

    /// Proves the claim but for the goals that it returns, which are about parts of the postcondition without a
    /// model. The postcondition may differ from the planned one, if the tube is as clearly within it.
    pub(crate) fn prove(&self, cx: &Context, goal: &Goal) -> Result<Vec<Goal>> {
        let (mut pending, mut remnants) = (vec![(&self.0, plain(goal)?)], Vec::new());
        let mut rules = Rules::default();
        while let Some((node, goal)) = pending.pop() {
            match node {
                Node::Chain(chain) => remnants.extend(chain.prove(cx, &goal, &mut rules)?),
                Node::Empty => cx.arith(&goal)?,
                Node::Halves(range, halves) => {
                    let middle = numeral(&range.middle());
                    let [lower, upper] =
                        [Relation::Le, Relation::Ge].map(|it| it.of(&range.quantity, &middle));
                    let either: Formula = lower.or(&upper);
                    let [show, known] = exactly(goal.apply(Rule::Cut(either.clone()))?)?;
                    cx.arith(&show.keep(&[], std::slice::from_ref(&either))?)?;
                    pending.extend(halves.iter().zip(known.split_hypothesis::<2>(&either)?).rev());
                }
            }
        }
        Ok(remnants)
    }

    /// Whether [`prove`](Self::prove) can close a claim with another domain and postcondition.
    pub(super) fn shows(&self, cx: &Context, goal: &Goal) -> Result<bool> {
        for chain in self.chains() {
            let system = chain.system.restated(goal)?;
            for link in &chain.links {
                let mut during = chain.stage(link).during::<f64>(None);
                let (verdict, remnants) = system.ask(&system.post, |it| it.decide(&mut during))?;
                cx.budget.spend(100 + during.work().cost)?;
                if verdict != Verdict::Holds || !remnants.is_empty() {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    /// The time after which the clocks alone settle the claim, or else infinity.
    pub(crate) fn horizon(&self) -> f64 {
        self.chains()
            .iter()
            .map(|it| horizon(&it.system).unwrap_or(f64::INFINITY))
            .fold(0.0, f64::max)
    }

    fn chains(&self) -> Vec<&Chain> {
        let (mut pending, mut chains) = (vec![&self.0], Vec::new());
        while let Some(node) = pending.pop() {
            match node {
                Node::Chain(chain) => chains.push(&**chain),
                Node::Halves(_, halves) => pending.extend(halves.iter().rev()),
                Node::Empty => {}
            }
        }
        chains
    }

    /// Bounds on the enclosed variables between two times: for each link so many slabs, which may be instants.
    pub(crate) fn slabs(&self, [from, to]: [f64; 2], parts: u32) -> Result<Vec<Slab>> {
        let mut slabs = Vec::new();
        for (chain, link) in
            self.chains().into_iter().flat_map(|it| it.links.iter().map(move |link| (it, link)))
        {
            let (from, to) = (from.max(link.middle - link.half), to.min(link.end()));
            let mut encloser = chain.stage(link).during::<f64>(None);
            for part in (0..parts).filter(|_| from <= to) {
                let times =
                    [part, part + 1].map(|k| from + (to - from) * f64::from(k) / f64::from(parts));
                let [first, last] = times.map(|time| (time - link.middle) / link.half);
                let region = Region::whole(&encloser).cut(0, &first, true, Line::default());
                let region = region.cut(0, &last, false, Line::default());
                let bound = |it: Term| {
                    region.values(&mut encloser, &it).map(|own| (it, [own.low, own.high]))
                };
                slabs.push(Slab {
                    times,
                    bounds: chain.system.evolving().map(bound).collect::<Result<_>>()?,
                });
            }
        }
        Ok(slabs)
    }
}
