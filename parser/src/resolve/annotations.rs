//! The hints that follow a loop or an ODE.

use std::collections::HashSet;

use dlproof_kernel::{Binding, Connective, Expr, Program, ProgramKind, Relation, Term};

use super::{Annotation, Invariant, Resolved, Resolver, Undeclared};
use crate::grammar::tree::{Phrase, PhraseKind, Prog, ProgKind};
use crate::{DiagnosticKind, Span};

/// The loop or the ODE that an annotation after `tree` is for: that of a `while`, or that within duals.
fn target(mut tree: &Prog, mut program: &Program) -> Program {
    while let ProgKind::Annotated(inner, ..) = &*tree.kind {
        tree = inner;
    }
    loop {
        program = match (program.kind(), &*tree.kind) {
            (ProgramKind::Dual(inner), _)
            | (ProgramKind::Sequence(inner, _), ProgKind::While(..)) => inner,
            _ => return program.clone(),
        };
    }
}

impl Resolver {
    pub(super) fn annotated(
        &mut self,
        tree: &Prog,
        name: Span,
        hints: &[Phrase],
    ) -> Resolved<Program> {
        let program = self.program_of(tree)?;
        let mut annotation = Annotation {
            program: target(tree, &program),
            invariants: Vec::new(),
            variants: Vec::new(),
        };
        let outer = std::mem::replace(&mut self.reads_hints, true);
        // A hint is no part of the statement, so it brings no hypothesis on `pi` with it.
        let needs = std::mem::take(&mut self.found.needs);
        let ode = matches!(annotation.program.kind(), ProgramKind::Ode(_))
            .then(|| (&annotation.program).into());
        let flows = std::mem::replace(&mut self.flows, Vec::from_iter(ode));
        let read = hints.iter().try_for_each(|hint| match self.hint(name, hint, &mut annotation) {
            // Archives carry hints for other provers, and a hint that cannot be used costs nothing but itself.
            Err(fault)
                if fault.kind == DiagnosticKind::Unsupported
                    && self.scope.undeclared != Undeclared::Refused =>
            {
                Ok(())
            }
            outcome => outcome,
        });
        (self.reads_hints, self.found.needs, self.flows) = (outer, needs, flows);
        read?;
        self.found.annotations.push(annotation);
        Ok(program)
    }

    fn hint(&mut self, name: Span, hint: &Phrase, annotation: &mut Annotation) -> Resolved<()> {
        let unusable = |message: String| {
            let kind = if self.scope.undeclared == Undeclared::Refused {
                DiagnosticKind::Error
            } else {
                DiagnosticKind::Unsupported
            };
            crate::Diagnostic { kind, ..self.error(name, message) }
        };
        let written = self.text(name);
        if !matches!(annotation.program.kind(), ProgramKind::Loop(_) | ProgramKind::Ode(_)) {
            return Err(unusable(format!("`{written}` can follow only a loop or an ODE")));
        }
        match written {
            "@invariant" => annotation.invariants.push(self.invariant(hint)?),
            "@variant" => {
                let sort = self.sort_of(hint)?;
                annotation.variants.push(self.phrase_as(hint, sort)?);
            }
            _ => {
                return Err(unusable(format!("there is no annotation `{written}`"))
                    .suggesting(written, ["@invariant", "@variant"]));
            }
        }
        Ok(())
    }

    /// `e'` in a hint: the rate of `e`, if all the ODEs at hand that change `e` agree on it.
    pub(super) fn rate(&mut self, operand: &Phrase, span: Span) -> Resolved<Term> {
        if self.flows.is_empty() {
            return Err(self.differential(span));
        }
        let term = self.term_of(operand)?;
        self.within_limits(&(&term).into(), span)?;
        let (mut pending, mut seen, mut rates) =
            (self.flows.clone(), HashSet::new(), HashSet::new());
        while let Some(expr) = pending.pop() {
            if let Expr::Program(program) = &expr
                && let ProgramKind::Ode(ode) = program.kind()
            {
                let changes = program.written().meets(term.free());
                rates.extend(changes.then(|| ode.equations.derivative(&term).ok()));
            } else if !matches!(expr, Expr::Term(_)) && seen.insert(expr.clone()) {
                pending.extend(expr.children());
            }
        }
        match Vec::from_iter(rates).as_slice() {
            [Some(rate)] => Ok(rate.clone()),
            _ => Err(self.differential(span)),
        }
    }

    fn invariant(&mut self, hint: &Phrase) -> Resolved<Invariant> {
        if let PhraseKind::Connect(Connective::Implies, guard, cut) = &*hint.unparenthesised().kind
            && let PhraseKind::Compare(Relation::Eq, left, rate) = &*guard.unparenthesised().kind
            && let PhraseKind::Primed(name) = &*left.kind
        {
            let guard = Binding {
                var: self.changed_variable(self.bare_name(name)?)?,
                term: self.term_of(rate)?,
            };
            return Ok(Invariant { guard: Some(guard), formula: self.formula_of(cut)? });
        }
        Ok(Invariant { guard: None, formula: self.formula_of(hint)? })
    }
}
