//! Programs and games.

use std::collections::HashSet;

use dlproof_kernel::{Binding, Bindings, Expr, Formula, Ode, Program, ProgramKind, Var};

use super::sort::Sort;
use super::{Resolved, Resolver};
use crate::Span;
use crate::grammar::tree::{Phrase, Prog, ProgKind};

fn sequence(first: Program, second: Program) -> Program {
    Program::new(ProgramKind::Sequence(first, second))
}

impl Resolver {
    pub(super) fn program_of(&mut self, tree: &Prog) -> Resolved<Program> {
        self.unplaced_program(tree).inspect(|program| self.place(program, tree.span))
    }

    fn unplaced_program(&mut self, tree: &Prog) -> Resolved<Program> {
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
            ProgKind::DemonChoice(a, b) => {
                let (a, b) = (self.program_of(a)?.dual(), self.program_of(b)?.dual());
                return Ok(Program::new(ProgramKind::Choice(a, b)).dual());
            }
            ProgKind::DemonLoop(body) => {
                return Ok(self.program_of(body)?.dual().repeated().dual());
            }
            ProgKind::Dual(game) => return Ok(self.program_of(game)?.dual()),
            ProgKind::Prefixes(whole) => {
                let whole = self.program_of(whole)?;
                return self.prefixes(&whole, span);
            }
            ProgKind::While(condition, body) => return self.while_loop(condition, body),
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
        let (start, condition) = (condition.span, self.formula_of(condition)?);
        let taken = sequence(Program::test(&condition), self.program_of(then)?);
        self.place(&taken, start.to(then.span));
        let mut passed = Program::test(&condition.not());
        if let Some(otherwise) = otherwise {
            passed = sequence(passed, self.program_of(otherwise)?);
            self.place(&passed, otherwise.span);
        }
        Ok(Program::new(ProgramKind::Choice(taken, passed)))
    }

    /// `while (Q) {a}` is `{?Q; a}* ?!Q;`.
    fn while_loop(&mut self, condition: &Phrase, body: &Prog) -> Resolved<Program> {
        let condition = self.formula_of(condition)?;
        let round = sequence(Program::test(&condition), self.program_of(body)?);
        Ok(sequence(round.repeated(), Program::test(&condition.not())))
    }

    pub(super) fn prefixes(&self, program: &Program, span: Span) -> Resolved<Program> {
        if program.is_game() {
            return Err(self.error(span, "`[]` and `<>` speak of runs, which a game does not have"));
        }
        Ok(program.prefixes())
    }
}
