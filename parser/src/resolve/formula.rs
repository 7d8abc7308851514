//! Formulas.

use dlproof_kernel::{Expr, Formula, Modality, Quantifier};

use super::sort::Sort;
use super::{Resolved, Resolver};
use crate::Span;
use crate::grammar::tree::{Phrase, PhraseKind, Prefix};

impl Resolver {
    pub(super) fn formula_of(&mut self, phrase: &Phrase) -> Resolved<Formula> {
        let span = phrase.span;
        let named = match &*phrase.kind {
            PhraseKind::Truth(value) => return Ok(Formula::truth(*value)),
            PhraseKind::Parenthesised(inner) => return self.formula_of(inner),
            PhraseKind::Primed(_) => return Err(self.differential(span)),
            PhraseKind::Compare(_, a, _) if matches!(*a.kind, PhraseKind::Compare(..)) => {
                return Err(self
                    .error(span, "comparisons cannot be chained")
                    .with_help("join them with `&`, as in `a <= x & x <= b`"));
            }
            PhraseKind::Compare(relation, a, b) => {
                return Ok(relation.of(self.term_of(a)?, self.term_of(b)?));
            }
            PhraseKind::Connect(connective, p, q) => {
                return Ok(connective.of(&self.formula_of(p)?, &self.formula_of(q)?));
            }
            PhraseKind::Prefixed(prefix, p) => return self.prefixed(prefix, p),
            PhraseKind::Call(call) => Some(self.call(call, Sort::Formula, span)?),
            PhraseKind::Blank => Some(self.blank(Sort::Formula, span)?),
            _ => None,
        };
        match named {
            Some(Expr::Formula(formula)) => Ok(formula),
            _ => Err(self.error(span, "expected a formula, but this is a term")),
        }
    }

    fn prefixed(&mut self, prefix: &Prefix, body: &Phrase) -> Resolved<Formula> {
        match prefix {
            Prefix::Not => Ok(self.formula_of(body)?.not()),
            Prefix::Forall(names) => self.quantified(Quantifier::Forall, names, body),
            Prefix::Exists(names) => self.quantified(Quantifier::Exists, names, body),
            Prefix::Box(program) => {
                Ok(Modality::Box.of(&self.program_of(program)?, &self.formula_of(body)?))
            }
            Prefix::Diamond(program) => {
                Ok(Modality::Diamond.of(&self.program_of(program)?, &self.formula_of(body)?))
            }
        }
    }

    fn quantified(
        &mut self,
        quantifier: Quantifier,
        names: &[Span],
        body: &Phrase,
    ) -> Resolved<Formula> {
        let variables =
            names.iter().map(|&name| self.new_variable(name)).collect::<Resolved<Vec<_>>>()?;
        let body = self.binding(&variables, |resolver| resolver.formula_of(body))?;
        Ok(variables.iter().rfold(body, |body, variable| quantifier.of(variable, &body)))
    }
}
