//! The steps for programs, loops and ODEs.

use super::follower::Follower;
use super::front::Front;
use super::likeness::stem;
use super::locate::program_rule;
use super::steps::{Closer, Role, Statement, Target};
use crate::error::{Result, attempt};
use crate::ode::solve::leading_ode;
use crate::ode::steps::old;
use crate::proof::Operand;
use crate::proof::locator::Place;
use crate::rules::assignment;
use crate::syntax::{Shape, eventually};
use crate::{Error, Script};
use dlproof_kernel::{
    self as kernel, Binding, Connective, Formula, FormulaKind, Modality, Position, Rewriter, Side,
    Term, TermKind, Var,
};

const ODE: &str = "`[{x'=f & Q}]P` on the right";

fn is_ode_box(formula: &Formula) -> bool {
    formula.evolving(Modality::Box).is_some()
}

fn at(name: &'static str, place: &Place) -> Script {
    let mut script = Script::new(name).at(place.position);
    script.path.clone_from(&place.path);
    script
}

fn cast<const N: usize>(fronts: [(Front, Role); N]) -> Vec<Front> {
    fronts.into_iter().map(|(front, role)| Front { role: Some(role), ..front }).collect()
}

impl Follower<'_> {
    pub(super) fn program(
        &self,
        front: &Front,
        target: &Target,
        statement: Statement,
    ) -> Result<Front> {
        const PROGRAM: &str = "such a program";
        let fits = |formula: &Formula| program_rule(formula).is_some_and(|(it, _)| it == statement);
        let (front, place) = match self.place(front, target, fits) {
            Some(place) => (front.clone(), place),
            None if statement == Statement::Loop && target.path.is_empty() => {
                self.expose(front, target, PROGRAM, fits).map(|(front, at)| (front, at.into()))?
            }
            None => return Err(Error::NoMatch(PROGRAM)),
        };
        let (_, name) =
            program_rule(&front.goal.subformula(&place)?).ok_or(Error::NoMatch(PROGRAM))?;
        self.step(&front, at(name, &place))
    }

    pub(super) fn vacuous(&self, front: &Front, target: &Target) -> Result<Front> {
        let place = self.place(front, target, |formula| formula.modal(Modality::Box).is_some());
        self.step(front, at("VRb", &place.ok_or(Error::NoMatch("a box"))?))
    }

    pub(super) fn split_diamond(&self, front: &Front, target: &Target) -> Result<Front> {
        const SHAPE: &str = "`<a>(P | Q)` on the right";
        let halves = |formula: &Formula| {
            let (program, post) = formula.modal(Modality::Diamond)?;
            let (p, q) = post.joined(Connective::Or)?;
            Some(([p.clone(), q.clone()], eventually(program, p).or(&eventually(program, q))))
        };
        let found = self.matches(front, target, Side::Right, |it| halves(it).is_some());
        let position = found.first().ok_or(Error::NoMatch(SHAPE))?.position;
        let (posts, either) = halves(front.goal.formula(position)?).ok_or(Error::NoMatch(SHAPE))?;
        self.strengthen(front, position, &either, |known| {
            let cases: [Front; 2] = self.fork(known, Script::new("orL"))?;
            for (case, post) in cases.iter().zip(&posts) {
                self.apply(case, Script::new("mdR").with(post))?
                    .iter()
                    .try_for_each(|it| self.close_aside(it))?;
            }
            Ok(())
        })
    }

    pub(super) fn run_twice(&self, front: &Front, target: &Target) -> Result<Front> {
        let fits = |formula: &Formula| formula.looping(Modality::Diamond).is_some();
        let (front, position) = self.expose(front, target, "`<{a}*>P` on the right", fits)?;
        let once = front.goal.formula(position)?;
        let (program, _) = once.modal(Modality::Diamond).ok_or(Error::NoMatch("a diamond"))?;
        self.strengthen(&front, position, &eventually(program, once), |known| {
            for premise in self.apply(known, Script::new("fp").with(once))? {
                if premise.goal.identity().is_err() {
                    self.close_plainly(
                        &self.step(&premise, Script::new("iterated").at(Position::right(0)))?,
                    )?;
                } else {
                    self.close_plainly(&premise)?;
                }
            }
            Ok(())
        })
    }

    /// Puts a stronger conclusion in the place of another, which `derive` shows from it alone.
    fn strengthen(
        &self,
        front: &Front,
        position: Position,
        stronger: &Formula,
        derive: impl FnOnce(&Front) -> Result<()>,
    ) -> Result<Front> {
        let [show, implied] = self.fork(front, Script::new("weakR").with(stronger).at(position))?;
        derive(&implied)?;
        Ok(show)
    }

    pub(super) fn induct(
        &self,
        front: &Front,
        target: &Target,
        invariant: &Formula,
    ) -> Result<Vec<Front>> {
        let fits = |formula: &Formula| formula.looping(Modality::Box).is_some();
        self.reach(front, target, "`[{a}*]P` on the right", fits, |front, position| {
            let script = Script::new("loop").with(&front.guessing().formula(invariant)?);
            let [init, step, post] = self.fork(front, script.at(position))?;
            Ok(cast([(init, Role::Init), (post, Role::Post), (step, Role::Step)]))
        })
    }

    pub(super) fn converge(
        &self,
        front: &Front,
        target: &Target,
        counter: &Var,
        variant: &Formula,
    ) -> Result<Vec<Front>> {
        let fits = |formula: &Formula| formula.looping(Modality::Diamond).is_some();
        self.reach(front, target, "`<{a}*>P` on the right", fits, |front, position| {
            let mut front = front.clone();
            if front.mentions(counter) {
                let ours = self.cx.names(front.goal.sequent()).fresh(counter.as_str());
                front.call(counter.clone(), ours);
            }
            let counter = front.translator().term(&Term::from(counter))?;
            let script =
                Script::new("con").with(&counter).with(&front.translator().formula(variant)?);
            let [init, step, post] = self.fork(&front, script.at(position))?;
            Ok(cast([(init, Role::Init), (post, Role::Post), (step, Role::Step)]))
        })
    }

    /// Behind other modalities, the stronger postcondition is carried through each of them.
    pub(super) fn monotone(
        &self,
        front: &Front,
        target: &Target,
        stronger: &Formula,
    ) -> Result<Vec<Front>> {
        const MODAL: &str = "a modality on the right";
        let is_modal = |formula: &Formula| matches!(formula.kind(), FormulaKind::Modal(..));
        let (front, place) = match self.place(front, target, is_modal) {
            Some(place) => (front.clone(), place),
            None => {
                self.expose(front, target, MODAL, is_modal).map(|(front, at)| (front, at.into()))?
            }
        };
        let (whole, stronger) =
            (front.goal.formula(place.position)?, front.guessing().formula(stronger)?);
        // A step on an ODE behind other programs has made us unfold those.
        if target.formula.as_ref().is_some_and(|it| is_modal(it) && leading_ode(it).is_none())
            && leading_ode(whole).is_some()
        {
            return Err(Error::NoMatch("the program that the step names"));
        }
        let inner = behind(whole, place.path.len() + 1, &stronger).ok_or(Error::NoMatch(MODAL))?;
        let (mut shown, mut rest, mut position) = (None, front.clone(), place.position);
        for depth in 1..=place.path.len() + 1 {
            let FormulaKind::Modal(modality, ..) = rest.goal.formula(position)?.kind() else {
                return Err(Error::NoMatch(MODAL));
            };
            let name = if *modality == Modality::Box { "mbR" } else { "mdR" };
            let script = Script::new(name).with(&inner.at(&vec![1; depth])?).at(position);
            let [show, implied] = self.fork(&rest, script)?;
            match shown {
                None => shown = Some(show),
                Some(_) => self.close_aside(&show)?,
            }
            (rest, position) = (implied, Position::right(0));
        }
        Ok(cast([(shown.ok_or(Error::NoGoal)?, Role::Use), (rest, Role::Show)]))
    }

    /// The times get the names that plans expect, `t_` and `s_`.
    pub(super) fn solve(&self, front: &Front, target: &Target) -> Result<Vec<Front>> {
        let fits = |formula: &Formula| leading_ode(formula).is_some();
        let solve = |front: &Front, place: &Place| {
            let (mut front, time) = (front.clone(), Var::new("t_"));
            if front.mentions(&time) {
                front = self.vacate(&front, &time)?;
            }
            let mut solved = self.step(&front, at("dS", place).with(&Term::from(&time)))?;
            let named = solved.goal.subformula(place)?.named().to_vec();
            let earlier = named.into_iter().find(|var| stem(var) == "s" && !front.mentions(var));
            let body = place.child(0).child(1);
            let end = if earlier.is_some() { body.child(1) } else { body };
            earlier.into_iter().for_each(|earlier| solved.call(Var::new("s_"), earlier));
            match solved
                .goal
                .subformula(&end)
                .ok()
                .filter(assignment::substitutes)
                .as_ref()
                .and_then(program_rule)
            {
                Some((_, name)) => Ok(vec![self.step(&solved, at(name, &end))?]),
                None => Ok(vec![solved]),
            }
        };
        match self.place(front, target, fits) {
            Some(place) => solve(front, &place),
            None => self.reach(front, target, "an ODE", fits, |front, position| {
                solve(front, &position.into())
            }),
        }
    }

    /// Runs a rule of the ODE's box that has no argument.
    pub(super) fn on_ode(
        &self,
        front: &Front,
        target: &Target,
        name: &'static str,
    ) -> Result<Vec<Front>> {
        self.reach(front, target, ODE, is_ode_box, |front, position| {
            let mut fronts = self.apply(front, Script::new(name).at(position))?;
            if let [init, step] = &mut fronts[..] {
                (init.role, step.role) = (Some(Role::Init), Some(Role::Step));
            }
            Ok(fronts)
        })
    }

    /// `dC` or `dR`
    pub(super) fn along(
        &self,
        front: &Front,
        target: &Target,
        name: &'static str,
        fact: &Formula,
    ) -> Result<Vec<Front>> {
        let fits = |formula: &Formula| leading_ode(formula).is_some();
        self.reach(front, target, "an ODE on the right", fits, |front, position| {
            let [show, known] = self.add_to_domain(front, position, name, fact)?;
            Ok(cast([(known, Role::Use), (show, Role::Show)]))
        })
    }

    fn add_to_domain(
        &self,
        front: &Front,
        position: Position,
        name: &'static str,
        fact: &Formula,
    ) -> Result<[Front; 2]> {
        let fact = Constants.formula(&front.guessing().formula(fact)?)?;
        self.fork(front, Script::new(name).with(&fact).at(position))
    }

    pub(super) fn invariants(
        &self,
        front: &Front,
        target: &Target,
        facts: &[Formula],
    ) -> Result<Vec<Front>> {
        self.reach(front, target, ODE, is_ode_box, |front, position| {
            let mut front = front.clone();
            for fact in facts {
                let [show, known] = self.add_to_domain(&front, position, "dC", fact)?;
                self.close(&show, &Closer::Invariant, &[])?;
                front = known;
            }
            Ok(vec![front])
        })
    }

    /// What is known at the start stays known, about the variables' old values.
    pub(super) fn weaken(&self, front: &Front, target: &Target) -> Result<Vec<Front>> {
        self.reach(front, target, ODE, is_ode_box, |front, position| {
            let (ode, _) = front.goal.formula(position)?.evolving(Modality::Box).ok_or(Error::NoMatch(ODE))?;
            let (mut front, mut names) = (front.clone(), Vec::new());
            let mut fresh = self.cx.names(front.goal.sequent());
            for Binding { var, .. } in ode.equations.iter() {
                let is_name = |(_, known): &(Position, &Formula)| {
                    let sides = crate::rules::equations::sides(known).map(|(a, b)| (a.kind(), b.kind()));
                    matches!(sides, Some((TermKind::Var(a), TermKind::Var(b))) if b == var && stem(a) == stem(var))
                };
                let readers = front.visible().filter(|(at, it)| at.side == Side::Left && it.free().contains(var));
                let (named, facts): (Vec<_>, Vec<_>) = readers.partition(is_name);
                match (named.first().map(|(at, _)| *at), facts.is_empty()) {
                    (_, true) => {}
                    (Some(at), _) => front = self.in_place(&front, Script::new("replaceBack").at(at))?,
                    (None, _) => names.push(Binding::new(&fresh.fresh(var.as_str()), var)),
                }
            }
            self.apply(&self.define(&front, names)?, Script::new("dW").at(position))
        })
    }

    pub(super) fn ghost(
        &self,
        front: &Front,
        target: &Target,
        ghosts: &[Binding],
        post: Option<&Formula>,
    ) -> Result<Vec<Front>> {
        self.reach(front, target, ODE, is_ode_box, |front, position| {
            let haunt = |front: &Front| {
                let equation = |it: &Binding| {
                    Ok(Operand::Equation(Binding::new(&it.var, front.guessing().term(&it.term)?)))
                };
                let script = Script::new("dG")
                    .with_all(ghosts.iter().map(equation).collect::<Result<Vec<_>>>()?);
                let post = post.map(|post| front.guessing().formula(post)).transpose()?;
                let [init, implies, haunted] =
                    self.fork(front, post.iter().fold(script, Script::with).at(position))?;
                self.close(&implies, &Closer::Any, &[])?;
                self.close_aside(&init)?;
                Ok(vec![haunted])
            };
            match attempt(haunt(front))? {
                Some(fronts) => Ok(fronts),
                None => haunt(&self.step(front, Script::new("dinit").at(position))?),
            }
        })
    }
}

/// The first `depth` modalities of `whole`, in front of `post`.
fn behind(whole: &Formula, depth: usize, post: &Formula) -> Option<Formula> {
    match whole.kind() {
        _ if depth == 0 => Some(post.clone()),
        FormulaKind::Modal(modality, program, rest) => {
            Some(modality.of(program, &behind(rest, depth - 1, post)?))
        }
        _ => None,
    }
}

/// Reads `e = const()` as `e = old(e)`.
struct Constants;

impl Rewriter for Constants {
    fn formula(&mut self, formula: &Formula) -> std::result::Result<Formula, kernel::Error> {
        let is_mark = |term: &Term| matches!(term.kind(), TermKind::Apply(name, none) if name.as_str() == "const" && none.is_empty());
        match formula.kind() {
            FormulaKind::Compare(relation, a, b) if is_mark(b) => Ok(relation.of(a, old(a))),
            FormulaKind::Compare(relation, a, b) if is_mark(a) => Ok(relation.of(old(b), b)),
            _ => formula.map(self),
        }
    }
}
