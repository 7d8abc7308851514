//! An archive's `implicit` functions: the solution of an ODE, as a function of its time.
//!
//! The ODE of a built-in function gives that function. Any other gives a symbol, and the hypothesis that the symbol
//! agrees with every run of the ODE, forwards and backwards. Some function does so only if the solution is unique, so the
//! right-hand sides must be smooth everywhere. Where the solution does not last, nothing is known of the symbol.

use dlproof_kernel::{
    Binary, Binding, Bindings, Expr, Formula, FormulaKind, Modality, Ode, Program, ProgramKind,
    Relation, Symbol, Term, TermKind, Unary, Var,
};
use num_traits::Signed;

use super::numbers::as_number;
use super::{Builtin, Definition, Meaning, Resolved, Scope};
use crate::{Diagnostic, Fragment, Location};

/// The functions and their time, each with its first value and its rate.
struct System {
    time: Var,
    /// Without the time.
    functions: Vec<Var>,
    start: Bindings,
    rates: Bindings,
}

impl Scope {
    pub(super) fn implicit(
        &self,
        definition: &Definition,
        functions: &[Location],
        equations: &Fragment,
    ) -> Resolved<Meaning> {
        let refuse = |why: &str| {
            let message = format!("this `implicit` definition is not supported: {why}");
            Diagnostic::unsupported(definition.name.clone(), message)
        };
        let [time] = definition.formals() else { return Err(refuse("it needs one parameter")) };
        let functions: Vec<Var> = functions.iter().map(|name| Var::new(&name.as_name())).collect();
        let (mut resolver, bound) =
            (self.resolver(), [&functions[..], std::slice::from_ref(&time.var)].concat());
        let program = resolver.binding(&bound, |resolver| resolver.program(equations))?;
        let system = System::of(&program, functions, &time.var).map_err(refuse)?;
        let function = Var::new(&definition.name.as_name());
        let value = match system.builtin(&function) {
            Some(builtin) => builtin.apply(&[Term::from(&time.var)]),
            None => {
                let hypothesis = system.hypothesis().map_err(|error| refuse(&error.to_string()))?;
                resolver.found.needs.hypotheses.push(hypothesis);
                system.applied(&function)
            }
        };
        Ok(Meaning::Abbreviation(Expr::Term(value), resolver.found))
    }
}

impl System {
    fn of(program: &Program, functions: Vec<Var>, time: &Var) -> Result<System, &'static str> {
        const SHAPE: &str = "it needs a first value and a rate for each function, and nothing else";
        let (mut pending, mut start, mut odes) = (vec![program], Vec::new(), Vec::new());
        while let Some(step) = pending.pop() {
            match step.kind() {
                ProgramKind::Sequence(first, second) => pending.extend([second, first]),
                ProgramKind::Assign(values) if odes.is_empty() => {
                    start.extend(values.iter().cloned())
                }
                ProgramKind::Ode(ode) if *ode.domain.kind() == FormulaKind::Truth(true) => {
                    odes.push(ode)
                }
                _ => return Err(SHAPE),
            }
        }
        let [ode] = odes[..] else { return Err(SHAPE) };
        let complete = |mut given: Vec<Binding>, for_time: i64| {
            if given.iter().all(|binding| binding.var != *time) {
                given.push(Binding::new(time, for_time));
            }
            let all = Bindings::new(given).map_err(|_| SHAPE)?;
            let is_exact = all.len() == functions.len() + 1
                && functions.iter().all(|function| function != time && all.get(function).is_some());
            if is_exact { Ok(all) } else { Err(SHAPE) }
        };
        let (start, rates) = (complete(start, 0)?, complete(ode.equations.to_vec(), 1)?);
        let is_own = |variable: &Var| rates.get(variable).is_some();
        if !rates.get(time).is_some_and(|rate| rate.is(1)) {
            Err("its time must have the rate 1")
        } else if !start.terms().all(|value| value.free().is_empty())
            || !rates.terms().all(|rate| rate.free().to_vec().iter().all(is_own))
        {
            Err("it reads a variable")
        } else if !rates.terms().all(is_smooth) {
            Err("its rates are not plainly smooth, so its solution may not be unique")
        } else {
            Ok(System { time: time.clone(), functions, start, rates })
        }
    }

    fn applied(&self, function: &Var) -> Term {
        Term::new(TermKind::Apply(Symbol::new(function.as_str()), vec![Term::from(&self.time)]))
    }

    /// The built-in that solves the equations of this function.
    fn builtin(&self, function: &Var) -> Option<Builtin> {
        let solves = |variable: &Var, first: i64, rate: Term| {
            self.start.get(variable).is_some_and(|value| value.is(first))
                && self.rates.get(variable) == Some(&rate)
        };
        let (one, own, time) = (Term::from(1), Term::from(function), Term::from(&self.time));
        if !solves(&self.time, 0, one.clone()) {
            return None;
        }
        let alone = [
            (Builtin::Unary(Unary::Exp), 1, own.clone()),
            (Builtin::Tanh, 0, &one - own.pow(2)),
            (Builtin::Unary(Unary::Atan), 0, &one / (&one + time.pow(2))),
        ];
        let paired = self.functions.iter().flat_map(|partner| {
            let is_pair =
                |odd: &Var, even: &Var, rate| solves(odd, 0, even.into()) && solves(even, 1, rate);
            let other = Term::from(partner);
            [
                is_pair(function, partner, Unary::Neg.of(&own))
                    .then_some(Builtin::Unary(Unary::Sin)),
                is_pair(partner, function, Unary::Neg.of(&other))
                    .then_some(Builtin::Unary(Unary::Cos)),
                is_pair(function, partner, own.clone()).then_some(Builtin::Sinh),
                is_pair(partner, function, other).then_some(Builtin::Cosh),
            ]
        });
        let alone = alone
            .into_iter()
            .map(|(builtin, first, rate)| solves(function, first, rate).then_some(builtin));
        alone.chain(paired).flatten().next()
    }

    /// `[f, t := f0, t0;] ([{f' = r, t' = 1}] f = f(t) & [{f' = -r, t' = -1}] f = f(t))`
    fn hypothesis(&self) -> Result<Formula, dlproof_kernel::Error> {
        let value = |function: &Var| match self.builtin(function) {
            Some(builtin) => builtin.apply(&[Term::from(&self.time)]),
            None => self.applied(function),
        };
        let agrees = Formula::all(
            self.functions.iter().map(|function| Relation::Eq.of(function, value(function))),
        );
        let along = |equations: Bindings| {
            Modality::Box.of(&Ode { equations, domain: Formula::truth(true) }.program(), &agrees)
        };
        let backwards = self.rates.iter().map(|Binding { var, term }| {
            Binding::new(
                var,
                as_number(term).map_or_else(|| Unary::Neg.of(term), |rate| Term::number(-rate)),
            )
        });
        let both = along(self.rates.clone()).and(&along(Bindings::new(backwards)?));
        Ok(Modality::Box.of(&Program::assign(self.start.clone()), &both))
    }
}

/// Whether a term plainly has a continuous derivative for all values of its variables.
fn is_smooth(term: &Term) -> bool {
    match term.kind() {
        _ if term.free().is_empty() => true,
        TermKind::Var(_) => true,
        TermKind::Unary(Unary::Neg | Unary::Exp | Unary::Sin | Unary::Cos | Unary::Atan, a)
        | TermKind::Power(a, _) => is_smooth(a),
        TermKind::Binary(Binary::Add | Binary::Sub | Binary::Mul, a, b) => {
            is_smooth(a) && is_smooth(b)
        }
        TermKind::Binary(Binary::Div, a, b) => {
            let is_nonzero =
                as_number(b).is_some_and(|value| value.is_negative()) || is_positive(b);
            is_nonzero && is_smooth(a) && is_smooth(b)
        }
        _ => false,
    }
}

fn is_positive(term: &Term) -> bool {
    let is_square = |term: &Term| matches!(term.kind(), TermKind::Power(_, n) if n % 2 == 0);
    match term.kind() {
        TermKind::Number(number) => number.value().is_positive(),
        TermKind::Unary(Unary::Exp, _) => true,
        TermKind::Binary(Binary::Add, a, b) if is_square(a) => is_positive(b),
        TermKind::Binary(Binary::Add, a, b) if is_square(b) => is_positive(a),
        TermKind::Binary(Binary::Add | Binary::Mul, a, b) => is_positive(a) && is_positive(b),
        _ => false,
    }
}
