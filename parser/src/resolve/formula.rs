//! Formulas.

use dlproof_kernel::{Expr, Formula, Modality, Quantifier, Relation};

use super::sort::Sort;
use super::{Resolved, Resolver};
use crate::Span;
use crate::grammar::tree::{Phrase, PhraseKind, Prefix, Prog};
use crate::text::lexer::after_minus;

impl Resolver {
    pub(super) fn formula_of(&mut self, phrase: &Phrase) -> Resolved<Formula> {
        self.unplaced_formula(phrase).inspect(|formula| self.place(formula, phrase.span))
    }

    fn unplaced_formula(&mut self, phrase: &Phrase) -> Resolved<Formula> {
        let span = phrase.span;
        let named = match &*phrase.kind {
            PhraseKind::Truth(value) => return Ok(Formula::truth(*value)),
            PhraseKind::Parenthesised(inner) => return self.formula_of(inner),
            PhraseKind::Primed(_) => return Err(self.differential(span)),
            PhraseKind::Compare(_, a, _) if matches!(*a.kind, PhraseKind::Compare(..)) => {
                return self.chain(phrase);
            }
            PhraseKind::Compare(relation, a, b) => {
                return Ok(relation.of(self.term_of(a)?, self.term_of(b)?));
            }
            PhraseKind::Connect(connective, p, q) => {
                return Ok(connective.of(&self.formula_of(p)?, &self.formula_of(q)?));
            }
            PhraseKind::Prefixed(prefix, p) => return self.prefixed(prefix, p, span),
            PhraseKind::Call(call) => Some(self.call(call, Sort::Formula, span)?),
            PhraseKind::Blank => Some(self.blank(Sort::Formula, span)?),
            _ => None,
        };
        match named {
            Some(Expr::Formula(formula)) => Ok(formula),
            _ => Err(self.error(span, "expected a formula, but this is a term")),
        }
    }

    /// `a <= x < b` is `a <= x & x < b`.
    fn chain(&mut self, whole: &Phrase) -> Resolved<Formula> {
        let (mut first, mut links) = (whole, Vec::new());
        while let PhraseKind::Compare(relation, left, right) = &*first.kind {
            links.push((*relation, right));
            first = left;
        }
        let only = |strict, weak| {
            links.iter().all(|(relation, _)| [strict, weak, Relation::Eq].contains(relation))
        };
        if !only(Relation::Lt, Relation::Le) && !only(Relation::Gt, Relation::Ge) {
            return Err(self
                .error(whole.span, "a chain of comparisons must go in one direction")
                .with_help("join them with `&`, as in `a <= x & x != b`"));
        }
        let is_arrow = |right: &Phrase| {
            let (before, after) = self.source.text().split_at(right.span.start());
            before.ends_with('<') && after_minus(after).is_some()
        };
        if let Some((_, right)) = links.iter().find(|(_, right)| is_arrow(right)) {
            return Err(self
                .error(right.span, "it is not clear whether the `<-` before this is an arrow")
                .with_help("write `P <- Q` with a space on both sides, or `a < -b`"));
        }
        let (mut left, mut comparisons) = (self.term_of(first)?, Vec::new());
        for (relation, right) in links.into_iter().rev() {
            let right = self.term_of(right)?;
            comparisons.push(relation.of(std::mem::replace(&mut left, right.clone()), right));
        }
        Ok(Formula::all(comparisons))
    }

    fn prefixed(&mut self, prefix: &Prefix, body: &Phrase, span: Span) -> Resolved<Formula> {
        match prefix {
            Prefix::Not => Ok(self.formula_of(body)?.not()),
            Prefix::Forall(names) => self.quantified(Quantifier::Forall, names, body),
            Prefix::Exists(names) => self.quantified(Quantifier::Exists, names, body),
            Prefix::Box(program) => self.modal(Modality::Box, program, body),
            Prefix::Diamond(program) => self.modal(Modality::Diamond, program, body),
            Prefix::Always => Err(self.error(span, "`[]` must follow a box, as in `[a;][] P`")),
            Prefix::Eventually => {
                Err(self.error(span, "`<>` must follow a diamond, as in `<a;><> P`"))
            }
        }
    }

    fn modal(&mut self, modality: Modality, tree: &Prog, body: &Phrase) -> Resolved<Formula> {
        let program = self.program_of(tree)?;
        Ok(match (modality, &*body.kind) {
            (Modality::Box, PhraseKind::Prefixed(Prefix::Always, passed))
            | (Modality::Diamond, PhraseKind::Prefixed(Prefix::Eventually, passed)) => {
                modality.of(&self.prefixes(&program, tree.span)?, &self.formula_of(passed)?)
            }
            _ => modality.of(&program, &self.formula_of(body)?),
        })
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
