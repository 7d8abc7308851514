//! Finding the renaming and the bodies that turn a part of a lemma into a part of a goal.

use super::symbols::{Definition, Name, value_of};
use crate::Error;
use crate::error::Result;
use crate::syntax::{nodes, pattern};
use dlproof_algebra::Rational;
use dlproof_kernel::{self as kernel, Expr, Formula, FormulaKind, Modality, ProgramKind, Relation};
use dlproof_kernel::{Footprint, Symbol};
use dlproof_kernel::{Replacement, Rewriter, Sequent, Substitution, Term, TermKind, Unary, Var};
use std::mem::discriminant;

/// A partial instance. The lemma is renamed first, so bodies speak of the goal's variables.
#[derive(Clone, Debug, Default)]
pub(super) struct Matching {
    /// The lemma's variables that constants stand in for.
    pub(super) stand_ins: Vec<Var>,
    /// One to one, from the lemma's variables to the goal's.
    renaming: Vec<Renamed>,
    bodies: Vec<Replacement>,
    /// The numerals `n` whose negation the goal writes as one numeral, which is not the term `-(n)`.
    pub(super) negated: Vec<Negated>,
}

#[derive(Clone, Debug)]
struct Renamed {
    from: Var,
    to: Var,
}

/// A negative numeral, and the negation of a positive one that the lemma has in its place.
#[derive(Clone, Debug)]
pub(super) struct Negated {
    pub(super) negation: Term,
    pub(super) numeral: Term,
}

impl Negated {
    /// For a pattern `-a` and a negative numeral.
    fn of(pattern: &Expr, target: &Expr) -> Option<Self> {
        let (Expr::Term(pattern), Expr::Term(numeral)) = (pattern, target) else { return None };
        let (TermKind::Unary(Unary::Neg, _), TermKind::Number(number)) =
            (pattern.kind(), numeral.kind())
        else {
            return None;
        };
        let size = -Rational::from(number.value());
        size.is_positive().then(|| Self {
            negation: -crate::syntax::atoms::numeral(&size),
            numeral: numeral.clone(),
        })
    }

    /// The formula with the numeral for the negation.
    fn fold(&self, formula: &Formula) -> Result<Formula> {
        Ok(Replace(vec![(self.negation.clone(), self.numeral.clone())]).formula(formula)?)
    }
}

/// A part of the lemma, and what it has to become.
struct Demand {
    pattern: Expr,
    target: Expr,
}

impl Matching {
    pub(super) fn knows(&self, name: &Name) -> bool {
        self.definition(name).is_some()
    }

    fn definition(&self, name: &Name) -> Option<Definition<'_>> {
        self.bodies.iter().filter_map(Definition::of).find(|definition| definition.name == *name)
    }

    pub(super) fn give(&mut self, body: Replacement) -> Result<()> {
        if Definition::of(&body).is_some_and(|definition| self.knows(&definition.name)) {
            return Err(Error::Arguments("this name already has a value"));
        }
        self.bodies.push(body);
        Ok(())
    }

    /// Renames `from` to `to`, unless either is taken.
    pub(super) fn rename(&mut self, from: &Var, to: &Var) -> bool {
        match self.renaming.iter().find(|old| old.from == *from || old.to == *to) {
            Some(old) => old.from == *from && old.to == *to,
            None => {
                self.renaming.push(Renamed { from: from.clone(), to: to.clone() });
                true
            }
        }
    }

    /// The renaming as exchanges, to be made in this order.
    pub(super) fn swaps(&self) -> Vec<(Var, Var)> {
        let mut swaps: Vec<(Var, Var)> = Vec::new();
        for Renamed { from, to } in &self.renaming {
            let present = swaps.iter().fold(from, |var, (x, y)| exchanged(var, x, y)).clone();
            if present != *to {
                swaps.push((present, to.clone()));
            }
        }
        swaps
    }

    /// The bodies. A stand-in without one becomes its variable again.
    pub(super) fn substitution(&self) -> Substitution {
        let itself = |var: &Var| {
            let renamed = self.renaming.iter().find(|renamed| renamed.from == *var);
            value_of(var, &renamed.map_or(var, |renamed| &renamed.to).into())
        };
        let bodies = self.bodies.iter().map(|body| self.for_renamed_symbol(body));
        Substitution(bodies.chain(self.stand_ins.iter().map(itself)).collect())
    }

    /// Renaming the lemma also renames its footprints, which makes other symbols.
    fn for_renamed_symbol(&self, body: &Replacement) -> Replacement {
        let renamed = |symbol: &Symbol| {
            let swaps = self.swaps();
            let image = |var| swaps.iter().fold(var, |var, (x, y)| exchanged(var, x, y)).clone();
            let Footprint { game, keeps, without } = symbol.footprint();
            let [keeps, without] = [keeps, without].map(|set| set.iter().map(image).collect());
            symbol.with(Footprint { game: *game, keeps, without })
        };
        match body {
            Replacement::Property(p, body) => Replacement::Property(renamed(p), body.clone()),
            Replacement::Program(a, body) => Replacement::Program(renamed(a), body.clone()),
            _ => body.clone(),
        }
    }

    /// Whether `pattern` has a variable or a symbol without a value.
    pub(super) fn leaves_open(&self, pattern: &Expr) -> bool {
        let is_new = |var: &Var| self.renaming.iter().all(|renamed| renamed.from != *var);
        nodes(pattern.clone()).any(|expr| {
            variable(&expr).is_some_and(is_new)
                || Name::applied_in(&expr).is_some_and(|name| !self.knows(&name))
        })
    }

    /// The extension of this matching that turns `pattern` into `target`, or the clash that prevents it.
    pub(super) fn fit(&self, pattern: &Expr, target: &Expr) -> Result<Option<Self>> {
        if discriminant(pattern) != discriminant(target) {
            return Ok(None);
        }
        let (mut matching, mut calls) = (self.clone(), Vec::new());
        let mut pending = vec![Demand { pattern: pattern.clone(), target: target.clone() }];
        loop {
            while let Some(demand) = pending.pop() {
                if !matching.descend(demand, &mut pending, &mut calls) {
                    return Ok(None);
                }
            }
            let Some(next) = (0..calls.len()).min_by_key(|&index| matching.doubt(&calls[index]))
            else {
                break;
            };
            matching.resolve(&calls.remove(next), &mut pending)?;
        }
        Ok((matching.instantiate(pattern)? == *target).then_some(matching))
    }

    /// Meets a demand at its top, or finds that it cannot. Calls of symbols wait until their arguments are known.
    fn descend(
        &mut self,
        demand: Demand,
        pending: &mut Vec<Demand>,
        calls: &mut Vec<Demand>,
    ) -> bool {
        let Demand { pattern, target } = &demand;
        if let Some(var) = variable(pattern) {
            return variable(target).is_some_and(|other| self.rename(var, other));
        }
        if let Some(negated) = Negated::of(pattern, target) {
            pending.extend(operands(pattern, &Expr::from(&negated.negation)));
            self.negated.push(negated);
            return true;
        }
        match Name::applied_in(pattern) {
            Some(_) if !pattern.children().is_empty() => calls.push(demand),
            Some(name) => match self.definition(&name) {
                Some(definition) => return definition.body == *target,
                None => self.bodies.extend(name.define(&[], target)),
            },
            None => {
                pending.extend(operands(pattern, target).into_iter().rev());
                return same_operator(pattern, target)
                    && binders(pattern)
                        .iter()
                        .zip(&binders(target))
                        .all(|(from, to)| self.rename(from, to));
            }
        }
        true
    }

    /// How much is a guess if this call is resolved now. One on variables alone has a single solution.
    fn doubt(&self, call: &Demand) -> u8 {
        let arguments = call.pattern.children();
        match Name::applied_in(&call.pattern) {
            Some(name) if self.knows(&name) => 0,
            _ if arguments.iter().any(|argument| self.leaves_open(argument)) => 3,
            _ if arguments.iter().all(|argument| variable(argument).is_some()) => 1,
            _ => 2,
        }
    }

    /// Finds the arguments of a call if its symbol has a body, and otherwise the body.
    fn resolve(&mut self, call: &Demand, pending: &mut Vec<Demand>) -> Result<()> {
        let Demand { pattern, target } = call;
        let (Some(name), arguments) = (Name::applied_in(pattern), pattern.children()) else {
            return Ok(());
        };
        if let Some(Definition { parameters, body, .. }) = self.definition(&name) {
            let mut missing: Vec<_> =
                parameters.iter().zip(arguments).filter(|(_, a)| self.leaves_open(a)).collect();
            pattern::walk(&body, target, &mut |part, value| {
                let var = variable(part).filter(|var| parameters.contains(var))?;
                let found = missing.extract_if(.., |(parameter, _)| *parameter == var);
                pending.extend(found.map(|(_, pattern)| Demand { pattern, target: value.clone() }));
                Some(true)
            });
            return Ok(());
        }
        let is_alike =
            Name::applied_in(target).is_some() && target.children().len() == arguments.len();
        let values = if is_alike && self.doubt(call) == 3 {
            pending.extend(operands(pattern, target));
            target.children()
        } else {
            arguments.iter().map(|argument| self.instantiate(argument)).collect::<Result<_>>()?
        };
        let (parameters, body) = abstracted(target, &values)?;
        self.bodies.extend(name.define(&parameters, &body));
        Ok(())
    }

    /// What a part of the lemma becomes.
    pub(super) fn instantiate(&self, part: &Expr) -> Result<Expr> {
        let formula = match part {
            Expr::Term(term) => Relation::Eq.of(term, 0),
            Expr::Formula(formula) => formula.clone(),
            Expr::Program(program) => Modality::Box.of(program, &Formula::truth(true)),
        };
        let renamed =
            self.swaps().iter().try_fold(formula, |formula, (x, y)| formula.swap(x, y))?;
        let instance =
            self.substitution().apply(&Sequent::new([], [renamed]))?.succedent()[0].clone();
        let instance = Expr::Formula(
            self.negated.iter().try_fold(instance, |formula, negated| negated.fold(&formula))?,
        );
        Ok(if matches!(part, Expr::Formula(_)) {
            instance
        } else {
            instance.children().swap_remove(0)
        })
    }
}

fn exchanged<'a>(var: &'a Var, x: &'a Var, y: &'a Var) -> &'a Var {
    match var {
        _ if var == x => y,
        _ if var == y => x,
        _ => var,
    }
}

fn operands(pattern: &Expr, target: &Expr) -> Vec<Demand> {
    pattern
        .children()
        .into_iter()
        .zip(target.children())
        .map(|(pattern, target)| Demand { pattern, target })
        .collect()
}

/// The parameters and the body that give `target` for these arguments, and use them wherever they can.
fn abstracted(target: &Expr, arguments: &[Expr]) -> Result<(Vec<Var>, Expr)> {
    let (mut parameters, mut holes) = (Vec::new(), Replace(Vec::new()));
    for (index, argument) in arguments.iter().enumerate() {
        match (variable(argument), argument) {
            (Some(var), _) if !parameters.contains(var) => parameters.push(var.clone()),
            (var, argument) => {
                let parameter = Var::new(&format!("argument.{index}"));
                if let (None, Expr::Term(term)) = (var, argument) {
                    holes.0.push((term.clone(), Term::from(&parameter)));
                }
                parameters.push(parameter);
            }
        }
    }
    let body = match target {
        Expr::Term(term) => Expr::Term(holes.term(term)?),
        Expr::Formula(formula) => Expr::Formula(holes.formula(formula)?),
        Expr::Program(_) => target.clone(),
    };
    Ok((parameters, body))
}

/// Writes the second term of each pair for the first.
pub(super) struct Replace(pub(super) Vec<(Term, Term)>);

impl Rewriter for Replace {
    fn term(&mut self, term: &Term) -> std::result::Result<Term, kernel::Error> {
        match self.0.iter().find(|(known, _)| known == term) {
            Some((_, other)) => Ok(other.clone()),
            None => term.map(self),
        }
    }
}

fn variable(expr: &Expr) -> Option<&Var> {
    let Expr::Term(term) = expr else { return None };
    if let TermKind::Var(var) = term.kind() { Some(var) } else { None }
}

/// The variables that the outermost operator binds.
fn binders(expr: &Expr) -> Vec<Var> {
    let of =
        |bindings: &kernel::Bindings| bindings.iter().map(|binding| binding.var.clone()).collect();
    match expr {
        Expr::Formula(formula) => match formula.kind() {
            FormulaKind::Quantified(_, var, _) => vec![var.clone()],
            _ => vec![],
        },
        Expr::Program(program) => match program.kind() {
            ProgramKind::Any(var) => vec![var.clone()],
            ProgramKind::Assign(bindings) => of(bindings),
            ProgramKind::Ode(ode) => of(&ode.equations),
            _ => vec![],
        },
        Expr::Term(_) => vec![],
    }
}

/// Whether the outermost operators are the same, whatever they bind.
fn same_operator(a: &Expr, b: &Expr) -> bool {
    match (a, b) {
        (Expr::Formula(p), Expr::Formula(q))
            if let (FormulaKind::Quantified(r, ..), FormulaKind::Quantified(s, ..)) =
                (p.kind(), q.kind()) =>
        {
            r == s
        }
        (Expr::Program(p), Expr::Program(q)) => {
            discriminant(p.kind()) == discriminant(q.kind()) && binders(a).len() == binders(b).len()
        }
        _ => a.has_operator_of(b),
    }
}
