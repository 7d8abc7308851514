//! The steps that set formulas aside.

use super::follower::Follower;
use super::front::Front;
use super::locate::{Match, SAME, quoted};
use super::steps::Target;
use crate::Error;
use crate::error::Result;
use crate::syntax::Shape;
use dlproof_kernel::{Connective, Formula, Position, Side};

impl Follower<'_> {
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
}
