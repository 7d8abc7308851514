//! Terms.

use dlproof_kernel::{Expr, Term};
use num_traits::{One, Signed};

use super::numbers::{as_number, numeral, power};
use super::sort::Sort;
use super::{Resolved, Resolver};
use crate::grammar::tree::{Operator, Phrase, PhraseKind};

impl Resolver {
    pub(super) fn term_of(&mut self, phrase: &Phrase) -> Resolved<Term> {
        let span = phrase.span;
        let named = match &*phrase.kind {
            PhraseKind::Number => {
                return numeral(self.text(span))
                    .map(Term::number)
                    .map_err(|limit| self.error(span, limit.message()));
            }
            PhraseKind::Parenthesised(inner) => return self.term_of(inner),
            PhraseKind::Primed(operand) => return self.rate(operand, span),
            PhraseKind::Negate(operand) => return self.negation(operand),
            PhraseKind::Operate(operator, a, b) => return self.operation(*operator, a, b),
            PhraseKind::Call(call) => Some(self.call(call, Sort::Term, span)?),
            PhraseKind::Blank => Some(self.blank(Sort::Term, span)?),
            _ => None,
        };
        match named {
            Some(Expr::Term(term)) => Ok(term),
            _ => Err(self.error(span, "expected a term, but this is a formula")),
        }
    }

    /// `-1` is a numeral, while `-(1)` is a negation: so every term can be written.
    fn negation(&mut self, operand: &Phrase) -> Resolved<Term> {
        let term = self.term_of(operand)?;
        Ok(match as_number(&term) {
            Some(value) if value.is_positive() && !is_parenthesised(operand) => {
                Term::number(-value)
            }
            _ => -term,
        })
    }

    fn operation(&mut self, operator: Operator, left: &Phrase, right: &Phrase) -> Resolved<Term> {
        let (a, b) = (self.term_of(left)?, self.term_of(right)?);
        Ok(match operator {
            Operator::Add => a + b,
            Operator::Sub => a - b,
            Operator::Mul => a * b,
            Operator::Div if is_negated_product(right) => {
                let error =
                    self.error(right.span, "it is not clear how much of this is the denominator");
                return Err(error.with_help("add parentheses: `a/(-b)*c` or `a/(-b*c)`"));
            }
            Operator::Div if is_parenthesised(right) => a / b,
            Operator::Div => fraction(&a, &b).unwrap_or_else(|| a / b),
            Operator::Pow => {
                self.within_limits(&(&b).into(), right.span)?;
                // Evaluating an exponent walks all of it, however much of it is shared.
                self.allowance = self
                    .allowance
                    .checked_sub(b.size() - 1)
                    .ok_or_else(|| self.too_large(right.span))?;
                power(&a, &b).map_err(|limit| self.error(right.span, limit.message()))?
            }
        })
    }
}

/// `1/2` is a numeral, while `1/(2)` and `2/4` are divisions: so every term can be written.
pub(crate) fn fraction(numerator: &Term, denominator: &Term) -> Option<Term> {
    let whole =
        |term: &Term| as_number(term).filter(|value| value.is_integer() && value.is_positive());
    let (numerator, denominator) = (whole(numerator)?, whole(denominator)?);
    let value = numerator / &denominator;
    (!denominator.is_one() && value.denom() == denominator.numer()).then(|| Term::number(value))
}

fn is_parenthesised(phrase: &Phrase) -> bool {
    matches!(*phrase.kind, PhraseKind::Parenthesised(_))
}

/// KeYmaera X reads `a/-b/c` as `a/-(b/c)`, and most people as `(a/-b)/c`.
fn is_negated_product(phrase: &Phrase) -> bool {
    let PhraseKind::Negate(operand) = &*phrase.kind else { return false };
    matches!(*operand.kind, PhraseKind::Operate(Operator::Mul | Operator::Div, ..))
        || is_negated_product(operand)
}
