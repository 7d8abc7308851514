//! The use of a definition. Each use has the one meaning that the definition shows, or is an error.

use std::collections::{HashMap, HashSet};

use dlproof_kernel::{
    Binding, Bindings, Error, Expr, Formula, Limit, Modality, Program, Rewriter, Term, TermKind,
    Var, Variables,
};

use super::definition::private;
use super::filling::{Filled, Filling};
use super::numbers::TooLarge;
use super::renaming::{Renaming, fresh};
use super::{
    Annotation, Definition, Formal, Invariant, Meaning, Needs, Passing, Resolved, Resolver,
};
use crate::{Diagnostic, Span};

impl Resolver {
    pub(super) fn instantiate(
        &mut self,
        definition: &Definition,
        arguments: Vec<Term>,
        span: Span,
    ) -> Resolved<Expr> {
        arguments.iter().try_for_each(|argument| self.within_limits(&argument.into(), span))?;
        let chosen = self.chosen(definition, &arguments, span)?;
        let Meaning::Abbreviation(body, found) = &chosen.meaning else {
            return Err(self.error(span, "this name has no body"));
        };
        if !self.reads_hints {
            self.note_reach(definition, span)?;
        }
        self.take_on(&found.needs);
        let mut renaming = self.renaming(chosen.formals(), &arguments, span)?;
        let (mut renamed, mut annotations) = (body.clone(), found.annotations.clone());
        if !renaming.0.is_empty() {
            self.allowance =
                self.allowance.checked_sub(body.size()).ok_or_else(|| self.too_large(span))?;
            renamed =
                rewritten(body, &mut renaming).map_err(|error| self.unfillable(&error, span))?;
            annotations =
                annotations.iter().filter_map(|one| one.rewritten(&mut renaming).ok()).collect();
        }
        let apart = &mut self.found.needs.apart;
        apart.add_renamed(&found.needs.apart, chosen.formals(), &mut renaming).map_err(
            |merged| {
                let message = format!(
                    "with these arguments, `{merged}` is two things to a definition that `{}` uses",
                    definition.name.text()
                );
                self.error(span, message).with_help("pass a variable that the body does not use")
            },
        )?;
        // Only a `.dl` file has `var` parameters.
        if self.reads_definition && !self.scope.is_archive {
            self.found.needs.apart.add_use(chosen.formals(), &arguments, &renamed, &mut renaming);
        }
        let (mut values, mut state) = (Vec::new(), Vec::new());
        for (formal, argument) in chosen.formals().iter().zip(arguments) {
            let value = Binding::new(&renaming.bound(&formal.var), argument);
            if formal.passing != Passing::Variable && !self.is_as_written(formal, &value, body) {
                state.extend(
                    matches!(formal.passing, Passing::State | Passing::Lexical)
                        .then(|| value.var.clone()),
                );
                values.push(value);
            }
        }
        let expanded = self.filled(&renamed, annotations, values, state.iter().collect(), span)?;
        self.place_use(&expanded, span, body, &found.places);
        self.within_limits(&expanded, span).map(|()| expanded)
    }

    /// The form of a definition that fits these arguments.
    fn chosen<'a>(
        &self,
        definition: &'a Definition,
        arguments: &[Term],
        span: Span,
    ) -> Resolved<&'a Definition> {
        let mut chosen = definition;
        for (Formal { var, passing }, argument) in definition.formals().iter().zip(arguments) {
            let is_own_name = *argument == Term::from(var);
            let is_passed_on = |outer: &Formal| matches!(outer.passing, Passing::Constant(_));
            let what = match (passing, &definition.lexical) {
                (Passing::Constant(value), _) if argument == value => continue,
                (Passing::Constant(_), _)
                    if is_own_name && self.parameter(var).is_some_and(is_passed_on) =>
                {
                    continue;
                }
                (Passing::Constant(_), _) => "constant",
                (Passing::Lexical, _) if is_own_name => continue,
                (Passing::Lexical, Some(lexical)) => {
                    chosen = lexical;
                    continue;
                }
                (Passing::Lexical, None) => "variable",
                _ => continue,
            };
            let name = definition.name.text();
            let message =
                format!("in `{name}`, `{var}` is both a parameter and a {what} that its body uses");
            return Err(self.error(span, message).with_help("give the parameter another name"));
        }
        Ok(chosen)
    }

    /// Finds where a quantifier or a parameter around this use seems to bind a name of the definition, but does not.
    fn note_reach(&mut self, definition: &Definition, span: Span) -> Resolved<()> {
        let Meaning::Abbreviation(body, found) = &definition.meaning else { return Ok(()) };
        let constants = &found.needs.constants;
        let is_hidden = |name: &&Var| constants.contains(name) && self.is_quantified(name);
        if let Some(name) = self.bound.keys().filter(is_hidden).min() {
            let message = format!(
                "`{}` uses the constant `{name}`, which the quantifier cannot bind",
                definition.name.text()
            );
            return Err(self
                .error(span, message)
                .with_help(format!("make `{name}` a variable, or quantify another name")));
        }
        let uses_variable =
            |name: &Var| match definition.formals().iter().find(|own| own.var == *name) {
                Some(own) => own.passing == Passing::Lexical,
                None => {
                    let is_written =
                        matches!(body, Expr::Program(program) if program.written().contains(name));
                    named(body).contains(name) && (is_written || body.free().contains(name))
                }
            };
        let reached = self.parameters.iter().filter(|(name, formal)| match formal.passing {
            Passing::Constant(_) => constants.contains(name),
            _ => self.scope.is_archive && uses_variable(name),
        });
        self.reached.extend(reached.map(|(name, _)| name.clone()));
        Ok(())
    }

    fn take_on(&mut self, needs: &Needs) {
        for (variable, place) in &needs.undeclared {
            self.note_undeclared(variable, place.clone());
        }
        let own = &mut self.found.needs;
        own.pi |= needs.pi;
        own.old = own.old.take().or_else(|| needs.old.clone());
        own.constants = own.constants.union(&needs.constants);
        for hypothesis in &needs.hypotheses {
            if !own.hypotheses.contains(hypothesis) {
                own.hypotheses.push(hypothesis.clone());
            }
        }
    }

    /// The variables for the `var` parameters, and other names for the parameters that these would be taken for.
    fn renaming(&self, formals: &[Formal], arguments: &[Term], span: Span) -> Resolved<Renaming> {
        let (mut names, mut given) = (HashMap::new(), HashSet::new());
        let (variables, values): (Vec<_>, Vec<_>) = formals
            .iter()
            .zip(arguments)
            .partition(|(formal, _)| formal.passing == Passing::Variable);
        for (Formal { var, .. }, argument) in variables {
            let TermKind::Var(variable) = argument.kind() else {
                return Err(self.error(span, format!("the parameter `var {var}` takes a variable")));
            };
            if !given.insert(variable) {
                return Err(
                    self.error(span, format!("`{variable}` is given for two `var` parameters"))
                );
            }
            names.extend((var != variable).then(|| (var.clone(), variable.clone())));
        }
        let in_the_way =
            values.into_iter().map(|(formal, _)| &formal.var).filter(|var| given.contains(var));
        names.extend(in_the_way.map(|var| (var.clone(), private(var))));
        Ok(Renaming(names))
    }

    /// Whether the argument is the parameter's own name, and the body can stay as it is. Beside a program without a body,
    /// a variable that merely has the name of a value would be changed where the value is not.
    fn is_as_written(&self, formal: &Formal, value: &Binding, body: &Expr) -> bool {
        let is_value = |formal: &Formal| formal.passing == Passing::Value;
        value.term == Term::from(&value.var)
            && (!is_value(formal)
                || !body.free().is_all()
                || self.parameter(&value.var).is_some_and(is_value))
    }

    fn filled(
        &mut self,
        body: &Expr,
        annotations: Vec<Annotation>,
        values: Vec<Binding>,
        state: Variables,
        span: Span,
    ) -> Resolved<Expr> {
        let mut filling = Filling::new(&values, state, self.allowance);
        let (filled, count) = (filling.expr(body), annotations.len());
        match filled {
            Ok(_) => self
                .found
                .annotations
                .extend(annotations.iter().filter_map(|one| one.rewritten(&mut filling).ok())),
            Err(_) => self.found.annotations.extend(annotations),
        }
        self.allowance =
            filling.allowance.checked_sub(count).ok_or_else(|| self.too_large(span))?;
        match (filled, body) {
            (Err(Error::Clash(..)), Expr::Formula(body)) if !body.free().is_all() => {
                assigned_first(body, values).map(Expr::Formula)
            }
            (filled, _) => filled,
        }
        .map_err(|error| self.unfillable(&error, span))
    }

    fn unfillable(&self, error: &Error, span: Span) -> Diagnostic {
        match error {
            Error::TooLarge(Limit::Work) => self.error(span, TooLarge::Exponent.message()),
            Error::TooLarge(_) => self.too_large(span),
            Error::Repeated(variable) => {
                self.error(span, format!("with these arguments, `{variable}` is on the left twice"))
            }
            _ => self
                .error(span, "the arguments cannot be put into this definition, whose body may change them")
                .with_help("assign each to a variable that the body leaves alone, and pass that; or use a `var` parameter"),
        }
    }
}

/// The body's programs are in the way, so the parameters become variables that hold the arguments.
fn assigned_first(body: &Formula, mut values: Vec<Binding>) -> Filled<Formula> {
    let mut renaming = Renaming(HashMap::new());
    for value in values.iter_mut().filter(|value| value.var.as_str().starts_with('.')) {
        let is_taken =
            |name: &Var| body.named().contains(name) || renaming.0.values().any(|new| new == name);
        let name = fresh("argument", is_taken);
        renaming.0.insert(std::mem::replace(&mut value.var, name.clone()), name);
    }
    Ok(Modality::Box.of(&Program::assign(Bindings::new(values)?), &renaming.formula(body)?))
}

pub(super) fn named(expr: &Expr) -> &Variables {
    match expr {
        Expr::Term(term) => term.named(),
        Expr::Formula(formula) => formula.named(),
        Expr::Program(program) => program.named(),
    }
}

fn rewritten(expr: &Expr, rewriter: &mut impl Rewriter) -> Filled<Expr> {
    match expr {
        Expr::Term(term) => rewriter.term(term).map(Expr::Term),
        Expr::Formula(formula) => rewriter.formula(formula).map(Expr::Formula),
        Expr::Program(program) => rewriter.program(program).map(Expr::Program),
    }
}

impl Annotation {
    fn rewritten(&self, rewriter: &mut impl Rewriter) -> Filled<Annotation> {
        let (program, mut invariants) = (rewriter.program(&self.program)?, Vec::new());
        for Invariant { guard, formula } in &self.invariants {
            let guard = guard.as_ref().map(|Binding { var, term }| {
                rewriter.term(term).map(|rate| Binding::new(&rewriter.bound(var), rate))
            });
            invariants
                .push(Invariant { guard: guard.transpose()?, formula: rewriter.formula(formula)? });
        }
        let variants = self.variants.iter().map(|variant| rewritten(variant, rewriter));
        Ok(Annotation { program, invariants, variants: variants.collect::<Filled<_>>()? })
    }
}
