//! The values that a running system hands to its monitor.

use std::collections::BTreeSet;

use dlproof_kernel::{Expr, Sequent, Term, TermKind, Var};
use dlproof_parser::internal::PI;
use dlproof_tactics::internal::{Monitor, nodes};

/// A variable, or a constant without a value.
#[derive(Clone)]
pub(super) struct Field {
    pub(super) name: String,
    pub(super) now: Term,
    /// The variable for its next value, if the controller writes it.
    pub(super) next: Option<Term>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Moment {
    Now,
    Next,
}

/// One number of a control step.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Input {
    /// Its place among the fields.
    pub(super) field: usize,
    pub(super) moment: Moment,
    /// Its place among the inputs.
    pub(super) column: usize,
}

/// The variables and then the constants of a statement, each in the order in which it first has them.
pub(super) struct State(pub(super) Vec<Field>);

impl State {
    pub(super) fn of(statement: &Sequent, monitor: &Monitor) -> State {
        let (mut variables, mut constants) = (Vec::<Var>::new(), Vec::new());
        let is_state = |var: &Var| {
            let mut programs = [&monitor.control, &monitor.plant].into_iter();
            programs.any(|program| program.written().to_vec().contains(var))
                || statement.formulas().any(|formula| formula.free().to_vec().contains(var))
        };
        for node in statement.formulas().flat_map(nodes) {
            let Expr::Term(term) = node else { continue };
            match term.kind() {
                TermKind::Var(var) => variables.push(var.clone()),
                TermKind::Apply(symbol, arguments)
                    if arguments.is_empty() && symbol.as_str() != PI =>
                {
                    constants.push(Field {
                        name: symbol.to_string(),
                        now: term.clone(),
                        next: None,
                    });
                }
                _ => {}
            }
        }
        variables.extend(statement.formulas().flat_map(|formula| formula.named().to_vec()));
        let variables = variables.iter().filter(|var| is_state(var)).map(|var| {
            let next = monitor.written.iter().find(|next| next.var == *var);
            Field {
                name: var.to_string(),
                now: var.into(),
                next: next.map(|next| next.term.clone()),
            }
        });
        let (mut fields, mut names) = (Vec::<Field>::new(), BTreeSet::new());
        for mut field in variables.chain(constants) {
            if fields.iter().all(|known| known.now != field.now) {
                // An archive may have a variable and a constant of one name.
                while !names.insert(field.name.clone()) {
                    field.name.push('_');
                }
                fields.push(field);
            }
        }
        State(fields)
    }

    /// The present value of each field, and then the next ones.
    pub(super) fn inputs(&self) -> impl Iterator<Item = Input> {
        let now = (0..self.0.len()).map(|field| (field, Moment::Now));
        let next = (0..self.0.len()).filter(|&field| self.0[field].next.is_some());
        let all = now.chain(next.map(|field| (field, Moment::Next)));
        all.enumerate().map(|(column, (field, moment))| Input { field, moment, column })
    }

    /// How the conditions write an input.
    pub(super) fn term(&self, input: Input) -> &Term {
        let field = &self.0[input.field];
        field.next.as_ref().filter(|_| input.moment == Moment::Next).unwrap_or(&field.now)
    }

    /// The heading of its column in a log.
    pub(super) fn heading(&self, input: Input) -> String {
        self.0[input.field].name.clone() + if input.moment == Moment::Next { "+" } else { "" }
    }
}
