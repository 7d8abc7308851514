//! The steps for connectives, quantifiers, cuts and hiding.

use super::calls::Known;
use super::follower::Follower;
use super::front::Front;
use super::locate::{Match, SAME, is_quantified, program_rule, quoted, subformulas};
use super::steps::{Action, Plan, Role, Step, Target, steps_of};
use crate::error::{Result, attempt};
use crate::proof::Operand;
use crate::rules::assignment::substitutes;
use crate::search::peel::assignments;
use crate::syntax::Shape;
use crate::{Error, Script};
use dlproof_kernel::{
    Binding, Connective, Formula, FormulaKind, Modality, Position, Quantifier, Side, Term,
    Variables,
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
    fn hypothesis(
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

    pub(super) fn drop_quantifier(
        &self,
        front: &Front,
        target: &Target,
        side: Side,
    ) -> Result<Front> {
        // The other prover writes an assignment that it cannot substitute with a quantifier and an equation.
        let is_equation = |it: &Formula| !assignments(it).is_empty() && !substitutes(it);
        let fits = |it: &Formula| is(Quantifier::Forall)(it) || is_equation(it);
        let (front, position) = match side {
            Side::Left => self.hypothesis(front, target, 0, is(Quantifier::Exists))?,
            Side::Right => self.exposed(front, target, "`\\forall x P`", fits)?,
        };
        if let Some((_, name)) = program_rule(front.goal.formula(position)?) {
            return self.step(&front, Script::new(name).at(position));
        }
        self.skolemize(&front, position)
    }

    pub(super) fn instantiate(
        &self,
        front: &Front,
        target: &Target,
        term: &Term,
        keeps: bool,
        guess: usize,
    ) -> Result<Front> {
        let (mut front, position) = match target {
            Target { formula: None, index: Some(_), .. } => {
                (front.clone(), self.likely_quantifier(front, target, guess)?)
            }
            _ => self.hypothesis(front, target, guess, is(Quantifier::Forall))?,
        };
        if keeps {
            let copy = front.goal.formula(position)?.clone();
            front = self.derive(&front, &copy)?;
        }
        let term = front.guessing().term(term)?;
        let front = self.step(&front, Script::new("forallL").with(&term).at(position))?;
        let instance = front.goal.formula(position).ok().cloned();
        Ok(Front { newest: instance.clone(), instance, ..front })
    }

    /// Where only a number names a universal hypothesis: what is left of the last one, or else one whose variable the
    /// conclusions have, since a claim is mostly shown from one like it.
    fn likely_quantifier(&self, front: &Front, target: &Target, guess: usize) -> Result<Position> {
        let mut found = self.matches(front, target, Side::Left, is(Quantifier::Forall));
        found.sort_by_key(|it| {
            let formula = front.goal.formula(it.position).ok()?;
            let (var, _) = formula.quantified(Quantifier::Forall)?;
            let is_left = front
                .instance
                .as_ref()
                .is_some_and(|last| self.likeness.within(formula, last) >= SAME);
            let is_read =
                front.visible().any(|(at, it)| at.side == Side::Right && it.free().contains(var));
            Some((!is_left, !is_read))
        });
        Ok(found.get(guess).ok_or(Error::NoMatch("`\\forall x P` on the left"))?.position)
    }

    pub(super) fn give_witness(
        &self,
        front: &Front,
        target: &Target,
        term: &Term,
    ) -> Result<Front> {
        let (mut front, position) = self.expose(front, target, EXISTS, is(Quantifier::Exists))?;
        let term = front.guessing().term(term)?;
        let bound = front.goal.formula(position)?.quantified(Quantifier::Exists);
        front.assign(bound.map(|(var, _)| Binding::new(var, &term)).as_slice());
        self.step(&front, Script::new("existsR").with(&term).at(position))
    }

    /// `Γ ⊢ \exists x P` from `Γ ⊢ \exists x Q` and `Γ, Q ⊢ P`.
    pub(super) fn describe_witness(
        &self,
        front: &Front,
        target: &Target,
        property: &Formula,
    ) -> Result<Vec<Front>> {
        let (front, position) = self.expose(front, target, EXISTS, is(Quantifier::Exists))?;
        let claim = front.goal.formula(position)?;
        let (var, _) = claim.quantified(Quantifier::Exists).ok_or(Error::NoMatch(EXISTS))?;
        let some = Quantifier::Exists.of(var, &front.guessing().formula(property)?);
        let [known, mut show] = self.cut(&front, &some)?;
        show.hidden.push(Position::right(position.index + 1));
        let known = self.skolemize(&known, known.goal.last(Side::Left))?;
        let known =
            self.step(&known, Script::new("existsR").with(&Term::from(var)).at(position))?;
        Ok(vec![show, known])
    }

    pub(super) fn hide(&self, front: &Front, target: &Target) -> Result<Front> {
        let (mut front, side) = (front.clone(), target.side.unwrap_or(Side::Left));
        let Some(wanted) = quoted(&front, target) else {
            // A hypothesis cannot be told by its number, and does no harm if it stays.
            if side == Side::Right || target.is_last {
                let found = self.matches(&front, target, side, |_| true);
                front.hidden.extend(found.first().map(|it| it.position));
            } else {
                front.hides_blindly = true;
            }
            return Ok(front);
        };
        let chain = if side == Side::Left { Connective::And } else { Connective::Or };
        let is_whole = self
            .matches(&front, target, side, |_| true)
            .first()
            .is_some_and(|it| it.likeness >= SAME);
        for part in if is_whole { vec![wanted] } else { wanted.operands(chain) } {
            let score = |(position, formula): (Position, &Formula)| {
                let is_across = position.side != side;
                let likeness = self.likeness.of(&part, formula);
                Match {
                    position,
                    likeness: if is_across && formula.negated().is_none() { 0.0 } else { likeness },
                }
            };
            let best = front.visible().map(score).max_by(|a, b| a.likeness.total_cmp(&b.likeness));
            front.hidden.extend(best.filter(|it| it.likeness > 0.6).map(|it| it.position));
        }
        Ok(front)
    }

    pub(super) fn hide_others(
        &self,
        front: &Front,
        target: &Target,
        on: Option<Side>,
    ) -> Result<Front> {
        let side = target.side.unwrap_or(Side::Right);
        let found = self.matches(front, target, side, |_| true);
        let kept = found.first().ok_or(Error::NoMatch("a formula to keep"))?.position;
        let goes = |at: &Position| *at != kept && on.is_none_or(|side| side == at.side);
        let mut narrow = front.clone();
        narrow.hidden.extend(front.visible().map(|(at, _)| at).filter(goes));
        Ok(narrow)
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

const EXISTS: &str = "`\\exists x P` on the right";

fn is(quantifier: Quantifier) -> impl Fn(&Formula) -> bool {
    move |formula| formula.quantified(quantifier).is_some()
}
