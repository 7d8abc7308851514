//! Programs, and the annotations on them.

use std::collections::HashSet;

use dlproof_kernel::{
    Binding, Bindings, Connective, Expr, Formula, Ode, Program, ProgramKind, Relation, Var,
};

use super::sort::Sort;
use super::{Annotation, Invariant, Resolved, Resolver, Undeclared};
use crate::grammar::tree::{Phrase, PhraseKind, Prog, ProgKind};
use crate::{DiagnosticKind, Span};

fn sequence(first: Program, second: Program) -> Program {
    Program::new(ProgramKind::Sequence(first, second))
}

impl Resolver {
    pub(super) fn program_of(&mut self, tree: &Prog) -> Resolved<Program> {
        let span = tree.span;
        let named = match &*tree.kind {
            ProgKind::Sequence(a, b) => {
                return Ok(sequence(self.program_of(a)?, self.program_of(b)?));
            }
            ProgKind::Choice(a, b) => {
                return Ok(Program::new(ProgramKind::Choice(
                    self.program_of(a)?,
                    self.program_of(b)?,
                )));
            }
            ProgKind::Loop(body) => return Ok(self.program_of(body)?.repeated()),
            ProgKind::Test(condition) => return Ok(Program::test(&self.formula_of(condition)?)),
            ProgKind::Assign(names, values) => return self.assign(names, values, span),
            ProgKind::AssignAny(names, condition) => {
                return self.any(names, condition.as_ref(), span);
            }
            ProgKind::AssignDifferential => return Err(self.differential(span)),
            ProgKind::Ode(equations, domain) => {
                let equations = self.bindings(
                    equations.iter().map(|equation| (equation.variable, &equation.rate)),
                    span,
                )?;
                let domain = domain
                    .as_ref()
                    .map_or(Ok(Formula::truth(true)), |domain| self.formula_of(domain))?;
                return Ok(Ode { equations, domain }.program());
            }
            ProgKind::If(condition, then, otherwise) => {
                return self.conditional(condition, then, otherwise.as_ref());
            }
            ProgKind::Annotated(program, name, hints) => {
                return self.annotated(program, *name, hints);
            }
            ProgKind::Call(call) => self.call(call, Sort::Program, span)?,
            ProgKind::Blank => self.blank(Sort::Program, span)?,
        };
        match named {
            Expr::Program(program) => Ok(program),
            _ => Err(self.error(span, "expected a program")),
        }
    }

    fn assign(&mut self, names: &[Span], values: &[Phrase], span: Span) -> Resolved<Program> {
        if names.len() != values.len() {
            let message = format!(
                "the left of `:=` has {} and the right has {}, but each variable needs one value",
                names.len(),
                values.len()
            );
            return Err(self.error(span, message));
        }
        self.bindings(names.iter().copied().zip(values), span).map(Program::assign)
    }

    fn bindings<'a>(
        &mut self,
        written: impl Iterator<Item = (Span, &'a Phrase)>,
        span: Span,
    ) -> Resolved<Bindings> {
        let (mut bindings, mut seen) = (Vec::new(), HashSet::new());
        for (name, value) in written {
            bindings.push(Binding {
                var: self.left_side(name, &mut seen)?,
                term: self.term_of(value)?,
            });
        }
        Bindings::new(bindings).map_err(|error| self.error(span, error.to_string()))
    }

    fn left_side(&mut self, name: Span, seen: &mut HashSet<Var>) -> Resolved<Var> {
        let variable = self.changed_variable(name)?;
        if seen.insert(variable.clone()) {
            Ok(variable)
        } else {
            Err(self.error(name, format!("`{variable}` is on the left twice")))
        }
    }

    /// `x, y := * & Q;` is `x := *; y := *; ?Q;`.
    fn any(&mut self, names: &[Span], condition: Option<&Phrase>, span: Span) -> Resolved<Program> {
        let (mut steps, mut seen) = (Vec::new(), HashSet::new());
        for &name in names {
            steps.push(Program::new(ProgramKind::Any(self.left_side(name, &mut seen)?)));
        }
        if let Some(condition) = condition {
            steps.push(Program::test(&self.formula_of(condition)?));
        }
        steps
            .into_iter()
            .rev()
            .reduce(|rest, step| sequence(step, rest))
            .ok_or_else(|| self.error(span, "expected a variable"))
    }

    /// `if (Q) {a} else {b}` is `?Q; a ++ ?!Q; b`.
    fn conditional(
        &mut self,
        condition: &Phrase,
        then: &Prog,
        otherwise: Option<&Prog>,
    ) -> Resolved<Program> {
        let condition = self.formula_of(condition)?;
        let taken = sequence(Program::test(&condition), self.program_of(then)?);
        let mut passed = Program::test(&condition.not());
        if let Some(otherwise) = otherwise {
            passed = sequence(passed, self.program_of(otherwise)?);
        }
        Ok(Program::new(ProgramKind::Choice(taken, passed)))
    }

    fn annotated(&mut self, tree: &Prog, name: Span, hints: &[Phrase]) -> Resolved<Program> {
        let program = self.program_of(tree)?;
        let mut annotation =
            Annotation { program: program.clone(), invariants: Vec::new(), variants: Vec::new() };
        let outer = std::mem::replace(&mut self.reads_hints, true);
        // A hint is no part of the statement, so it brings no hypothesis on `pi` with it.
        let uses_pi = self.found.uses_pi;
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
        (self.reads_hints, self.found.uses_pi) = (outer, uses_pi);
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
