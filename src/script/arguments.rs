//! Reading the arguments of a built-in tactic, at the goal that it is about to run on.

use std::sync::Arc;

use dlproof_kernel::{Expr, Sequent};
use dlproof_parser::Diagnostic;
use dlproof_parser::internal::dl::{self, TacticCall};
use dlproof_parser::internal::{Fragment, Resolver};
use dlproof_tactics::Locator;
use dlproof_tactics::internal::{Argument, Arity, Entry, Sort};

use super::callee::{Frame, Given};

/// The choice of a formula that follows `at`.
pub(super) fn locator(given: &Given, goal: &Sequent) -> Result<Locator, Diagnostic> {
    match given.fragment.locator()? {
        dl::Locator::Position { position, path } => Ok(Locator::Position(position, path)),
        dl::Locator::Pattern { side, pattern } => Ok(Locator::Pattern(
            side,
            given.frame.scope.resolver().at_goal(goal).pattern(&pattern)?,
        )),
    }
}

/// The arguments of a call, each in the sort of its parameter.
pub(super) fn arguments(
    entry: &Entry,
    call: &TacticCall,
    frame: &Arc<Frame>,
    goal: &Sequent,
) -> Result<Vec<Argument>, Diagnostic> {
    let mut arguments = Vec::new();
    if entry.parameters().is_empty() && call.arguments.is_empty() {
        return Ok(arguments);
    }
    if let Some(quoted) = call.arguments.iter().find(|argument| argument.as_string().is_some()) {
        return Err(Diagnostic::error(quoted.location(), "an argument is not a string")
            .with_help("write it without the quotes"));
    }
    let mut reader = Reader { resolver: frame.scope.resolver().at_goal(goal), frame };
    let mut rest = call.arguments.as_slice();
    for (index, parameter) in entry.parameters().iter().enumerate() {
        let is_last = index + 1 == entry.parameters().len();
        let most = if parameter.arity == Arity::Many { rest.len() } else { rest.len().min(1) };
        // With no other parameter to go to, an argument is read in this sort, which gives the best message.
        let is_forced = is_last || parameter.arity == Arity::One;
        let count = rest[..most]
            .iter()
            .take_while(|fragment| is_forced || reader.could_be(parameter.sort, fragment))
            .count();
        if count == 0 && parameter.arity == Arity::One {
            let message = format!(
                "`{}` needs {} for `{}`",
                entry.name(),
                described(parameter.sort),
                parameter.name
            );
            return Err(Diagnostic::error(call.name.clone(), message).with_help(usage(entry)));
        }
        let (taken, later) = rest.split_at(count);
        arguments.extend(reader.read(parameter.sort, taken)?);
        rest = later;
    }
    match rest.first() {
        Some(extra) => {
            let (place, name) = (extra.location(), entry.name());
            let help = match extra.locator() {
                Ok(dl::Locator::Position { .. }) => {
                    format!("{}; a position follows it, as in `at {}`", usage(entry), place.text())
                }
                _ => usage(entry),
            };
            Err(Diagnostic::error(place, format!("`{name}` has no use for this argument"))
                .with_help(help))
        }
        None => Ok(arguments),
    }
}

fn described(sort: Sort) -> &'static str {
    match sort {
        Sort::Formula => "a formula",
        Sort::Term => "a term",
        Sort::Variable => "the name of a variable",
        Sort::Assignment => "an assignment",
        Sort::Equation => "an equation",
        Sort::Lemma => "the name of a theorem",
    }
}

fn usage(entry: &Entry) -> String {
    format!("it is written `{}`", entry.signature())
}

struct Reader<'a> {
    resolver: Resolver,
    frame: &'a Arc<Frame>,
}

impl Reader<'_> {
    /// An argument that cannot be read at all is taken to fit, so that reading it reports why.
    fn could_be(&mut self, sort: Sort, fragment: &Fragment) -> bool {
        let written = self.frame.given(fragment).fragment;
        match sort {
            Sort::Variable => written.as_name().is_some(),
            Sort::Assignment => written.is_assignment(),
            Sort::Equation => written.is_equation(),
            _ if written.is_assignment() || written.is_equation() => false,
            _ => self
                .resolver
                .expression(fragment)
                .map_or(true, |expr| matches!(expr, Expr::Term(_)) == (sort == Sort::Term)),
        }
    }

    fn read(&mut self, sort: Sort, fragments: &[Fragment]) -> Result<Vec<Argument>, Diagnostic> {
        if sort == Sort::Equation {
            return Ok(self
                .resolver
                .equations(fragments)?
                .into_iter()
                .map(Argument::Equation)
                .collect());
        }
        let read = |fragment: &Fragment| match sort {
            Sort::Formula => self.resolver.formula(fragment).map(Argument::Formula),
            Sort::Term => self.resolver.term(fragment).map(Argument::Term),
            Sort::Variable => self.resolver.variable(fragment).map(Argument::Variable),
            Sort::Assignment => self.resolver.assignment(fragment).map(Argument::Assignment),
            _ => Err(Diagnostic::unsupported(
                fragment.location(),
                "scripts cannot give an argument of this sort",
            )),
        };
        fragments.iter().map(read).collect()
    }
}
