//! The steps for connectives, cuts and lemmas.

use super::calls::Known;
use super::follower::Follower;
use super::front::Front;
use super::locate::{Match, SAME, is_quantified, quoted, subformulas};
use super::steps::{Action, Plan, Role, Step, Target, steps_of};
use crate::error::{Result, attempt};
use crate::proof::Operand;
use crate::syntax::Shape;
use crate::{Error, Script};
use dlproof_kernel::{
    Connective, Formula, FormulaKind, Modality, Position, Quantifier, Side, Variables,
};

/// Below this likeness, a formula is not the one that a step quotes.
const UNLIKE: f64 = 0.3;

/// How many steps ahead tell what a step means.
const SIGHT: usize = 30;

impl Follower<'_> {
    pub(super) fn unfold(&self, front: &Front, ahead: &[Plan]) -> Result<Vec<Front>> {
        let conclusions = front.visible().filter(|(position, _)| position.side == Side::Right);
        let mut fronts = vec![front.clone()];
        for (position, _) in Vec::from_iter(conclusions).into_iter().rev() {
            let peeled = fronts.iter().map(|front| self.peel(front, position));
            fronts = peeled.collect::<Result<Vec<_>>>()?.concat();
        }
        let is_named = |it: &Formula| it.quantified(Quantifier::Exists).is_some();
        for front in &mut fronts {
            *front = self.open_quantifiers(front, ahead)?;
            while let Some(it) =
                self.matches(front, &Target::default(), Side::Left, is_named).first()
            {
                *front = self.skolemize(front, it.position)?;
            }
        }
        Ok(fronts)
    }

    /// The other prover stops at the names of definitions, which we do not see. So a `\forall` of arithmetic goes
    /// only if the steps ahead speak of its variable.
    fn open_quantifiers(&self, front: &Front, ahead: &[Plan]) -> Result<Front> {
        let is_next =
            |step: &&Step| !matches!(step.action, Action::Unfold | Action::Skolemize(Side::Right));
        let read = steps_of(ahead)
            .take_while(is_next)
            .take(SIGHT)
            .fold(Variables::default(), |all, step| all.union(&step.reads()));
        let is_wanted = |it: &Formula| {
            it.quantified(Quantifier::Forall).is_some_and(|(var, _)| read.contains(var))
        };
        let mut front = front.clone();
        while let Some(&Match { position, .. }) =
            self.matches(&front, &Target::default(), Side::Right, is_wanted).first()
        {
            while is(Quantifier::Forall)(front.goal.formula(position)?) {
                front = self.skolemize(&front, position)?;
            }
            let Ok([peeled]) = <[Front; 1]>::try_from(self.peel(&front, position)?) else {
                return Err(Error::NoMatch("a conclusion that leaves one goal"));
            };
            front = peeled;
        }
        Ok(front)
    }

    pub(super) fn connective_right(
        &self,
        front: &Front,
        target: &Target,
        connective: Connective,
    ) -> Result<Vec<Front>> {
        // The rule that splits a box leaves a conjunction, which we never make.
        let is_split_box = |formula: &Formula| {
            let both = |(_, post): (_, &Formula)| post.joined(Connective::And).is_some();
            let is_quoted = |it: &Formula| {
                let parts = it.operands(Connective::And);
                let programs = Vec::from_iter(
                    parts.iter().map(|part| part.modal(Modality::Box).map(|(a, _)| a)),
                );
                programs.len() > 1 && programs.iter().all(|it| it.is_some() && *it == programs[0])
            };
            connective == Connective::And
                && formula.modal(Modality::Box).is_some_and(both)
                && target.formula.as_ref().map_or(front.splits_box, is_quoted)
        };
        let fits =
            |formula: &Formula| formula.joined(connective).is_some() || is_split_box(formula);
        let (front, position) =
            self.exposed(front, target, "this connective on the right", fits)?;
        let name = match connective {
            _ if is_split_box(front.goal.formula(position)?) => "boxAnd",
            Connective::And => "andR",
            Connective::Or => "orR",
            Connective::Implies => "impliesR",
            Connective::Iff => "iffR",
        };
        self.split(&Front { splits_box: false, ..front }, name, position)
    }

    /// As `expose`, but we may have taken the step already, and must then leave other arithmetic alone.
    pub(super) fn exposed(
        &self,
        front: &Front,
        target: &Target,
        shape: &'static str,
        fits: impl Fn(&Formula) -> bool,
    ) -> Result<(Front, Position)> {
        let (front, position) = self.expose(front, target, shape, fits)?;
        let formula = front.goal.formula(position)?;
        let is_other = |quoted: Formula| self.likeness.within(&quoted, formula) < UNLIKE;
        if !formula.has_modality() && quoted(&front, target).is_some_and(is_other) {
            return Err(Error::NoMatch(shape));
        }
        Ok((front, position))
    }

    /// Applies a connective's rule, and marks each of two goals with its half.
    pub(super) fn split(
        &self,
        front: &Front,
        name: &'static str,
        at: Position,
    ) -> Result<Vec<Front>> {
        let mut fronts = self.apply(front, Script::new(name).at(at))?;
        let marks = match front.goal.formula(at)?.kind() {
            FormulaKind::Binary(Connective::Iff, p, q) => [p.and(q), p.not().and(&q.not())],
            FormulaKind::Binary(_, p, q) => [p.clone(), q.clone()],
            FormulaKind::Modal(modality, program, post) => {
                let (p, q) = post.joined(Connective::And).ok_or(Error::NoMatch("a conjunction"))?;
                [modality.of(program, p), modality.of(program, q)]
            }
            _ => return Ok(fronts),
        };
        if fronts.len() == 2 {
            for (front, mark) in fronts.iter_mut().zip(marks) {
                front.newest = Some(mark.clone());
                front.marks.push(mark);
                front.role = None;
            }
        }
        Ok(fronts)
    }

    /// Splits a hypothesis. `guess` counts the formulas to pass over, if the step quotes none.
    pub(super) fn connective_left(
        &self,
        front: &Front,
        target: &Target,
        connective: Connective,
        guess: usize,
        ahead: &[Plan],
    ) -> Result<Vec<Front>> {
        let name = match connective {
            Connective::And => return Ok(vec![front.clone()]),
            Connective::Or => "orL",
            Connective::Implies => "impliesL",
            Connective::Iff => "iffL",
        };
        let fits = |formula: &Formula| formula.joined(connective).is_some();
        // An instance that is to come needs a quantifier, which this split may be there to bring out.
        let mut soon =
            steps_of(ahead).take_while(|step| !matches!(step.action, Action::Close(_))).take(SIGHT);
        let hides_one = |formula: &Formula| {
            fits(formula) && subformulas(formula).iter().any(|(_, it)| is(Quantifier::Forall)(it))
        };
        let has = |fits: &dyn Fn(&Formula) -> bool| {
            !self.matches(front, target, Side::Left, fits).is_empty()
        };
        let needs_one = target.formula.is_none()
            && soon.any(|step| matches!(step.action, Action::Instantiate { side: Side::Left, .. }))
            && !has(&is(Quantifier::Forall))
            && has(&hides_one);
        let (front, position) = self.hypothesis(front, target, guess, |it| {
            if needs_one { hides_one(it) } else { fits(it) }
        })?;
        self.split(&front, name, position)
    }

    /// The hypothesis that a step means. The other prover may have simplified ours to it, and it is then derived.
    pub(super) fn hypothesis(
        &self,
        front: &Front,
        target: &Target,
        guess: usize,
        fits: impl Fn(&Formula) -> bool,
    ) -> Result<(Front, Position)> {
        let found = self.matches(front, target, Side::Left, &fits);
        let best = found.get(guess).map_or(0.0, |it| it.likeness);
        if let Some(wanted) = quoted(front, target).filter(|_| best < SAME) {
            let is_known = wanted.free().to_vec().iter().all(|var| front.reads(var));
            let mut sources = Vec::new();
            for (position, whole) in front.visible().filter(|(at, _)| at.side == Side::Left) {
                let parts = subformulas(whole).into_iter().filter(|(_, part)| fits(part));
                sources.extend(
                    parts.map(|(_, part)| (self.likeness.of(&wanted, &part), position, part)),
                );
            }
            let source = sources.into_iter().rev().max_by(|a, b| a.0.total_cmp(&b.0));
            let source = source.filter(|(likeness, ..)| *likeness >= UNLIKE);
            let part = source.as_ref().filter(|it| it.0 > best).map(|(.., part)| part.clone());
            let own = (is_known && !is_quantified(&wanted) && fits(&wanted)).then_some(wanted);
            for fact in own.into_iter().chain(part) {
                if let Some(mut known) = attempt(self.derive(front, &fact))? {
                    known.hidden.extend(source.map(|(_, position, _)| position));
                    let last = known.goal.last(Side::Left);
                    return Ok((known, last));
                }
            }
        }
        match found.get(guess) {
            Some(it) if it.likeness >= UNLIKE => Ok((front.clone(), it.position)),
            _ => Err(Error::NoMatch("the hypothesis that the step names")),
        }
    }

    /// The goal with a fact that easily follows from it.
    pub(super) fn derive(&self, front: &Front, fact: &Formula) -> Result<Front> {
        let [known, show] = self.cut(front, fact)?;
        self.close_aside(&show)?;
        Ok(Front { role: front.role, ..known })
    }

    /// The goal with the fact, and the fact to be shown, which the plan expects as the last conclusion.
    pub(super) fn cut(&self, front: &Front, fact: &Formula) -> Result<[Front; 2]> {
        let [show, known] = self.fork(front, Script::new("cut").with(fact))?;
        Ok([
            Front { role: Some(Role::Use), newest: Some(fact.clone()), ..known },
            Front { role: Some(Role::Show), behind: front.behind + 1, ..show },
        ])
    }

    pub(super) fn negation(
        &self,
        front: &Front,
        target: &Target,
        side: Side,
    ) -> Result<Vec<Front>> {
        let found = self.matches(front, target, side, |formula| formula.negated().is_some());
        let found = found.first().filter(|it| it.likeness >= UNLIKE);
        let name = if side == Side::Left { "notL" } else { "notR" };
        self.apply(front, Script::new(name).at(found.ok_or(Error::NoMatch("a negation"))?.position))
    }

    /// Adds a lemma as it stands, which is how plans expect it, or closes the goal by an instance of it.
    pub(super) fn lemma(&self, front: &Front, name: &str, guess: usize) -> Result<Vec<Front>> {
        let known = self.library.lemma(name);
        self.cx.poll()?;
        let Known { proof, script } =
            known.ok_or(Error::Arguments("its lemma is not found, or not proved"))?;
        let with = |tactic| Script::new(tactic).with_all([Operand::Lemma(name.to_owned())]);
        match (guess, proof.sequent().succedent()) {
            (0, [statement]) => {
                let [known, show] = self.cut(front, statement)?;
                // What else a lemma assumes defines its functions, and the goal has that too.
                let assumed =
                    proof.sequent().antecedent().iter().flat_map(|it| it.operands(Connective::And));
                let needed = assumed
                    .map(|it| show.goal.position(Side::Left, &it))
                    .chain([Ok(Position::right(0))]);
                let needed = needed.collect::<Result<Vec<_>>>()?;
                let show = if script.is_some() { self.narrow(&show, &needed)? } else { show };
                let mut assumed = show.goal.clone();
                for hypothesis in proof.sequent().antecedent() {
                    let [given, rest] = assumed.have(hypothesis)?;
                    given.by_conjuncts()?;
                    assumed = rest;
                }
                assumed.weaken_to(&proof)?;
                show.advance(script.unwrap_or_else(|| with("apply")), vec![]);
                Ok(vec![Front { role: None, ..known }])
            }
            (..=1, _) => self.apply(front, with("apply")),
            _ => Err(Error::NoMatch("an instance of the lemma")),
        }
    }
}

pub(super) fn is(quantifier: Quantifier) -> impl Fn(&Formula) -> bool {
    move |formula| formula.quantified(quantifier).is_some()
}
