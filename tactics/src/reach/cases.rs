//! Deciding a formula from the models of its comparisons, on parts of the cube where the whole is too coarse.

use super::encloser::Encloser;
use super::record::Reason;
use super::region::{Region, TIE};
use super::truth::{atoms, truth, undecided};
use crate::derive::exactly;
use crate::error::Result;
use crate::syntax::atoms::{numeral, signs_of};
use crate::{Error, Goal};
use dlproof_algebra::taylor::{Coefficient, Extent, Model, Powers, Series};
use dlproof_kernel::{Formula, FormulaKind, Relation, Rule, Side};
use rustc_hash::FxHashMap;
use std::cmp::Ordering::{Equal, Greater, Less};
use std::rc::Rc;

/// The most parts of the cube. Exact numbers get more, lest rounding make them need one more.
const MOST_PARTS: usize = 300;
/// Halving is pointless once the variables that can be halved make up less than this part of every spread.
const WORTHWHILE: f64 = 0.3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Verdict {
    Holds,
    /// On some part the claim is false and all that is assumed is true.
    Fails,
    Undecided,
}

#[derive(Clone)]
enum Known<N> {
    /// The goal has the comparison on the side that makes it true or false.
    Assumed(bool),
    Shown(bool, Extent<N>),
}

struct Comparison<N> {
    relation: Relation,
    model: Rc<Model<N>>,
    tie: f64,
}

impl<N: Coefficient> Comparison<N> {
    fn truth(&self, extent: &Extent<N>) -> Option<bool> {
        let [low, high] = [&extent.low, &extent.high].map(|end| match end.rough() {
            end if end.abs() <= self.tie => Equal,
            end => end.total_cmp(&0.0),
        });
        let mut signs =
            [Less, Equal, Greater].into_iter().filter(|sign| (low..=high).contains(sign));
        let first = signs_of(self.relation).allows(signs.next()?);
        signs.all(|sign| signs_of(self.relation).allows(sign) == first).then_some(first)
    }

    /// The variable, the slope and the root, if it is exactly linear in one variable, like a clock's.
    fn as_linear(&self) -> Option<(usize, N, N)> {
        let Model { series, error } = &*self.model;
        let rest = series.filter(|powers| powers != Powers::ONE);
        let [(powers, slope)] = rest.terms() else { return None };
        let (var, _) = powers.factors().next().filter(|&(var, _)| *powers == Powers::of(var, 1))?;
        let root = series.centre().negated().times(&slope.inverse());
        error.radius.vanishes().then(|| (var, slope.clone(), root))
    }
}

/// A part of the cube at which the claim depends on what has no model.
pub(super) struct Remnant<N> {
    pub(super) goal: Option<Goal>,
    pub(super) region: Region<N>,
}

/// What is to be decided.
pub(super) struct Question<'a> {
    pub(super) assumed: &'a [Formula],
    pub(super) claim: &'a Formula,
    /// Whether a part without connectives has a model wherever its operations are defined.
    pub(super) is_readable: &'a dyn Fn(&Formula) -> bool,
    /// The variables before this one may be halved.
    pub(super) halvable: usize,
}

impl Question<'_> {
    /// Closes the encloser's goal, if it has one and the claim holds, but for the remnants.
    pub(super) fn decide<N: Coefficient>(
        &self,
        encloser: &mut Encloser<N>,
    ) -> Result<(Verdict, Vec<Remnant<N>>)> {
        let (parts, remnants) = (MOST_PARTS << usize::from(N::IS_EXACT), vec![]);
        let (mut comparisons, formulas) =
            (FxHashMap::default(), self.assumed.iter().chain([self.claim]));
        for atom in formulas.flat_map(atoms).filter(self.is_readable) {
            let FormulaKind::Compare(relation, a, b) = atom.kind() else { continue };
            let Ok(model) = encloser.model(&(a - b)) else { continue };
            let size = encloser.model(a)?.size() + encloser.model(b)?.size();
            let tie = if N::IS_EXACT { 0.0 } else { TIE * size };
            comparisons.insert(atom.clone(), Comparison { relation: *relation, model, tie });
        }
        let (goal, region) = (encloser.record.goal.clone(), Region::whole(encloser));
        let mut search = Search { question: self, encloser, comparisons, parts, remnants };
        Ok((search.explore(goal, region, FxHashMap::default())?, search.remnants))
    }
}

type Knowledge<N> = FxHashMap<Formula, Known<N>>;
type Part<N> = (Option<Goal>, Region<N>, Knowledge<N>);

fn value<N>(known: &Knowledge<N>) -> impl Fn(&Formula) -> Option<bool> {
    |atom| known.get(atom).map(|(Known::Assumed(value) | Known::Shown(value, _))| *value)
}

struct Search<'a, 'b, N> {
    question: &'a Question<'a>,
    encloser: &'a mut Encloser<'b, N>,
    comparisons: FxHashMap<Formula, Comparison<N>>,
    /// How many more parts may be looked at.
    parts: usize,
    remnants: Vec<Remnant<N>>,
}

/// The goals in which `formula` is false and true.
fn either(goal: Option<Goal>, formula: impl FnOnce() -> Formula) -> Result<[Option<Goal>; 2]> {
    let Some(goal) = goal else { return Ok([None, None]) };
    Ok(exactly(goal.apply(Rule::Cut(formula()))?)?.map(Some))
}

fn side_of(truth: bool) -> Side {
    if truth { Side::Left } else { Side::Right }
}

impl<N: Coefficient> Search<'_, '_, N> {
    fn explore(
        &mut self,
        goal: Option<Goal>,
        region: Region<N>,
        mut known: Knowledge<N>,
    ) -> Result<Verdict> {
        let Question { assumed, claim, is_readable, .. } = *self.question;
        let open = |known: &Knowledge<N>| {
            Vec::from_iter(
                assumed.iter().chain([claim]).flat_map(|it| undecided(it, &value(known))),
            )
        };
        let mut spreads = FxHashMap::default();
        for atom in open(&known) {
            let Some(comparison) = self.comparisons.get(&atom) else { continue };
            let (extent, series) = region.extent(self.encloser, &comparison.model);
            spreads.insert(atom.clone(), (series, extent.high.minus(&extent.low).rough() / 2.0));
            known.extend(comparison.truth(&extent).map(|it| (atom, Known::Shown(it, extent))));
        }
        let is = |formula: &Formula, wanted| truth(formula, &value(&known)) == Some(wanted);
        let absurd = assumed.iter().find(|it| is(it, false)).map(|it| (Side::Left, it));
        if let Some((side, formula)) = absurd.or(is(claim, true).then_some((Side::Right, claim))) {
            goal.iter().try_for_each(|goal| self.close(goal, side, formula, &known))?;
            return Ok(Verdict::Holds);
        } else if is(claim, false) && assumed.iter().all(|it| is(it, true)) {
            return Ok(Verdict::Fails);
        } else if self.parts == 0 {
            return Ok(Verdict::Undecided);
        }
        self.parts -= 1;
        let open = open(&known);
        let linear = |atom| Some((atom, self.comparisons.get(atom)?.as_linear()?));
        let branches = if let Some((atom, line)) = open.iter().find_map(linear) {
            self.branch(goal, &region, &known, atom, line)?
        } else if !undecided(claim, &value(&known)).iter().all(is_readable) {
            self.remnants.push(Remnant { goal, region });
            return Ok(Verdict::Holds);
        } else {
            let spreads = Vec::from_iter(open.iter().filter_map(|atom| spreads.get(atom)));
            let Some(var) = self.widest(&spreads) else { return Ok(Verdict::Undecided) };
            self.halve(goal, &region, &known, var)?
        };
        for (goal, region, known) in branches {
            match self.explore(goal, region, known)? {
                Verdict::Holds => {}
                verdict => return Ok(verdict),
            }
        }
        Ok(Verdict::Holds)
    }

    /// The variable that makes up most of these spreads.
    fn widest(&self, spreads: &[&(Series<f64>, f64)]) -> Option<usize> {
        let halvable = self.question.halvable;
        let share = |(series, spread): &&(Series<f64>, f64), counts: &dyn Fn(Powers) -> bool| {
            series.filter(|powers| powers.is_before(halvable) && counts(powers)).size() / spread
        };
        spreads.iter().find(|it| share(it, &|powers| powers != Powers::ONE) > WORTHWHILE)?;
        let weight = |&var: &usize| -> f64 {
            spreads.iter().map(|it| share(it, &|powers| powers.exponent(var) > 0)).sum()
        };
        (0..halvable).max_by(|a, b| weight(a).total_cmp(&weight(b)))
    }

    fn halve(
        &mut self,
        goal: Option<Goal>,
        region: &Region<N>,
        known: &Knowledge<N>,
        var: usize,
    ) -> Result<[Part<N>; 2]> {
        let Extent { low, high, .. } = &region.0[var];
        let middle = low.plus(high).times(&N::of(0.5));
        let upper = Relation::Ge.of(&self.encloser.variables[var], numeral(&middle.exact()));
        let [below, above] = either(goal, || upper.clone())?;
        Ok([(below, false), (above, true)].map(|(goal, is_above)| {
            let mut line = self.encloser.record.comparison(side_of(is_above), &upper);
            if !is_above {
                line = self.encloser.work().opposite(line);
            }
            (goal, region.cut(var, &middle, is_above, line), known.clone())
        }))
    }

    /// The cases of a comparison that is linear in one variable, which it then bounds.
    fn branch(
        &mut self,
        goal: Option<Goal>,
        region: &Region<N>,
        known: &Knowledge<N>,
        atom: &Formula,
        (var, slope, root): (usize, N, N),
    ) -> Result<[Part<N>; 2]> {
        let [fails, holds] = either(goal, || atom.clone())?;
        let Comparison { relation, model, .. } = &self.comparisons[atom];
        Ok([(fails, false), (holds, true)].map(|(goal, truth)| {
            let (record, mut region) = (&mut self.encloser.record, region.clone());
            let (own, errors) =
                (record.comparison(side_of(truth), atom), record.work.sides(&model.error));
            for (excluded, sign, error) in [(Less, 1.0, errors[0]), (Greater, -1.0, errors[1])] {
                if signs_of(*relation).allows(excluded) != truth {
                    let signed = record.work.multiple(own, &N::of(sign));
                    let series = record.work.sum(&[signed, error]);
                    let line = record.work.multiple(series, &slope.magnitude().inverse());
                    region = region.cut(var, &root, sign * slope.rough() > 0.0, line);
                }
            }
            let mut known = known.clone();
            known.insert(atom.clone(), Known::Assumed(truth));
            (goal, region, known)
        }))
    }

    /// Closes a goal that has a false formula on the left, or a true one on the right.
    fn close(
        &mut self,
        goal: &Goal,
        side: Side,
        formula: &Formula,
        known: &Knowledge<N>,
    ) -> Result<()> {
        let parts = match (formula.kind(), known.get(formula)) {
            (_, Some(Known::Assumed(_))) => return goal.identity(),
            (_, Some(Known::Shown(_, extent))) => return self.compare(goal, side, formula, extent),
            (FormulaKind::Not(p), _) => vec![p.clone()],
            (FormulaKind::Binary(_, p, q), _) => {
                vec![p.clone(), q.clone(), p.and(q), p.not().and(&q.not())]
            }
            _ => vec![],
        };
        for premise in goal.apply(Rule::Decompose(goal.position(side, formula)?))? {
            let decisive = |part| {
                let side = side_of(!truth(part, &value(known))?);
                premise.position(side, part).is_ok().then_some((side, part))
            };
            let (side, part) =
                parts.iter().find_map(decisive).ok_or_else(|| Error::unfinished([goal]))?;
            self.close(&premise, side, part, known)?;
        }
        Ok(())
    }

    fn compare(
        &mut self,
        goal: &Goal,
        side: Side,
        atom: &Formula,
        extent: &Extent<N>,
    ) -> Result<()> {
        let (record, signs) =
            (&mut self.encloser.record, signs_of(self.comparisons[atom].relation));
        let [below, above] = [Less, Greater].map(|sign| signs.allows(sign) == (side == Side::Left));
        let is_zero = extent.low.vanishes() && extent.high.vanishes();
        if is_zero && below && above {
            let own = record.comparison(side, atom);
            let parts =
                [record.work.square(own), record.work.product(extent.sides[0], extent.sides[1])];
            let absurd = record.work.sum(&parts);
            return record.certify(goal, absurd);
        }
        let is_positive = if is_zero { below } else { extent.high.rough() > 0.0 };
        record.contradict(goal, side, atom, Reason::from(extent, is_positive))
    }
}
