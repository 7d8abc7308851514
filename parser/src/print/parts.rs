//! The printer's text with its nesting, for those who break it into lines.

use std::borrow::Cow;

use dlproof_kernel::{Sequent, Side, Variables};

use super::Printer;
use super::layout::{Layout, Level, Piece};

/// A piece of a formula's text. The texts together are what [`Printer::side`] gives.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Part {
    /// An operand starts.
    Open,
    /// An operator with its spaces, a bracket, a name or a numeral.
    Text(Cow<'static, str>),
    /// An operand ends.
    Close,
}

impl Printer {
    /// The parts of each formula on one side of a sequent, as they are asked for.
    #[doc(hidden)]
    pub fn parts<'a>(
        &'a self,
        sequent: &'a Sequent,
        side: Side,
    ) -> impl ExactSizeIterator<Item = Vec<Part>> + 'a {
        let variables = sequent
            .formulas()
            .fold(Variables::default(), |all, formula| all.union(formula.named()));
        sequent.side(side).iter().map(move |formula| {
            let layout = Layout { scope: &self.scope, folds: self.folds, variables: &variables };
            let (mut parts, mut length) = (Vec::new(), 0);
            let mut pending = vec![Some(Piece::Part(formula.into(), Level::Loosest))];
            while let Some(piece) = pending.pop() {
                parts.push(match piece {
                    None => Part::Close,
                    Some(_) if length > self.longest => {
                        pending.retain(Option::is_none);
                        Part::Text("...".into())
                    }
                    Some(Piece::Text(text)) => {
                        length += text.len();
                        Part::Text(text)
                    }
                    Some(Piece::Part(part, needed)) => {
                        pending.push(None);
                        pending.extend(layout.pieces(&part, needed).into_iter().rev().map(Some));
                        Part::Open
                    }
                });
            }
            parts
        })
    }
}
