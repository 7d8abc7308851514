//! Variables that a `var` parameter must not make one.
//!
//! A definition is expanded where it is declared. What made the uses within it lawful, such as that an argument is not
//! changed, has to hold still when its own `var` parameters are replaced.

use std::collections::BTreeMap;

use dlproof_kernel::{Expr, Rewriter, Term, Var, Variables};

use super::instantiate::named;
use super::renaming::Renaming;
use super::{Formal, Passing};

/// For each variable, the others from which it has to differ.
#[derive(Clone, Debug, Default)]
pub(super) struct Apart(BTreeMap<Var, Variables>);

impl Apart {
    fn add(&mut self, variable: &Var, others: &Variables) {
        if !others.is_empty() {
            let known = self.0.entry(variable.clone()).or_default();
            *known = known.union(others);
        }
    }

    /// Notes what one use of a definition relies on. The `body` is already renamed.
    pub(super) fn add_use(
        &mut self,
        formals: &[Formal],
        arguments: &[Term],
        body: &Expr,
        renaming: &mut Renaming,
    ) {
        let (mut read, mut given, mut values) =
            (Variables::default(), Variables::default(), Vec::new());
        for (formal, argument) in formals.iter().zip(arguments) {
            if formal.passing == Passing::Variable {
                given = given.union(argument.free());
            } else {
                read = read.union(argument.free());
                values.push(renaming.bound(&formal.var));
            }
        }
        given.to_vec().iter().for_each(|variable| self.add(variable, &given));
        if values.is_empty() {
            return;
        }
        let written = written_within(body);
        read.to_vec().iter().for_each(|variable| self.add(variable, &written));
        // The parameters may then stay in the body, as variables that hold the arguments.
        if read.meets(&written) || values.iter().any(|value| written.contains(value)) {
            values.iter().for_each(|value| self.add(value, named(body)));
        }
    }

    /// Takes on what the uses within a definition rely on, or gives a variable that the renaming makes one with another.
    pub(super) fn add_renamed(
        &mut self,
        inner: &Apart,
        formals: &[Formal],
        renaming: &mut Renaming,
    ) -> Result<(), Var> {
        // For a parameter that takes a value, `add_use` notes the argument.
        let is_value = |variable: &Var| {
            formals.iter().any(|own| own.var == *variable && own.passing != Passing::Variable)
        };
        for (old, others) in inner.0.iter().filter(|(old, _)| !is_value(old)) {
            let new = renaming.bound(old);
            let listed = others.to_vec();
            let is_merged = listed.iter().any(|other| other != old && renaming.bound(other) == new);
            // What a symbol without a body writes is not renamed.
            if is_merged || (others.is_all() && new != *old && others.contains(&new)) {
                return Err(new);
            }
            let renamed: Vec<Var> = listed.iter().map(|other| renaming.bound(other)).collect();
            self.add(&new, &renamed.iter().collect());
            if others.is_all() {
                self.add(&new, others);
            }
        }
        Ok(())
    }
}

/// What any program in an expression may write, also one in a test.
fn written_within(expr: &Expr) -> Variables {
    let own = match expr {
        Expr::Term(_) => return Variables::default(),
        Expr::Formula(_) => Variables::default(),
        Expr::Program(program) => program.written().clone(),
    };
    expr.children().iter().fold(own, |all, child| all.union(&written_within(child)))
}
