//! Working around symbols that may read every variable, so that none is fresh.
//!
//! Two things are still possible. A new *constant* can name the present value of a variable. And a law about a
//! predicate `p(x)` holds of any formula, as long as `p` is applied to `x` itself and nothing else is bound around it.

use super::assignment;
use crate::derive::{Fact, exactly};
use crate::error::Result;
use crate::proof::locator::{Place, positions};
use crate::syntax::{always, nodes};
use crate::{Context, Error, Goal};
use dlproof_kernel::{
    self as kernel, Bindings, Expr, Formula, FormulaKind, Position, Program, RealAxiom, Relation,
    Replacement, Rewriter, Rule, Sequent, Side, Substitution, Symbol, Term, TermKind, Var,
    Variables,
};

/// Whether some formula has a symbol that may read variables which the sequent does not name.
pub(crate) fn is_opaque(sequent: &Sequent) -> bool {
    sequent.formulas().any(|formula| formula.free().is_all())
}

/// Gets rid of the assignment at `position`, under either modality. Constants name the earlier values.
pub(crate) fn assign(cx: &Context, goal: &Goal, position: Position) -> Result<Goal> {
    let FormulaKind::Modal(_, assignment, _) = goal.formula(position)?.kind() else {
        return Err(Error::NoMatch("an assignment"));
    };
    assignment::unfold(cx, &retire(cx, goal, assignment.written())?, &position.into())
}

/// The same goal, in which no formula reads `variables`. A new constant `c` takes the place of each variable `x`, and
/// where a symbol keeps it from being substituted, `F` becomes `[x:=c;]F`.
pub(crate) fn retire(cx: &Context, goal: &Goal, variables: &Variables) -> Result<Goal> {
    let mut goal = goal.clone();
    for var in variables.to_vec() {
        let reads = |place: &Position| goal.formula(*place).is_ok_and(|f| f.free().contains(&var));
        let readers = Vec::from_iter(positions(goal.sequent()).filter(reads));
        if readers.is_empty() {
            continue;
        }
        let (mut named, value) = name_value(cx, &goal, &var)?;
        for position in readers {
            named = set_again(&named, &position.into(), &var, &value)?;
            if assignment::substitutes(named.formula(position)?) {
                named = named.substitute(&position.into())?;
            }
        }
        goal = named.hide(named.last(Side::Left))?;
    }
    Ok(goal)
}

/// Turns `[a]P` at `position` into `[a][x:=c;]P`, with the hypothesis `x=c`, and so for `<a>P`. If `a` does not
/// mention `x`, the formula then no longer reads it.
pub(crate) fn shield(cx: &Context, goal: &Goal, position: Position, var: &Var) -> Result<Goal> {
    let (named, value) = name_value(cx, goal, var)?;
    set_again(&named, &Place::from(position).child(1), var, &value)
}

/// Adds the hypothesis `var = c` for a new constant `c`. The goal is the instance of that in which `c` is `var`.
fn name_value(cx: &Context, goal: &Goal, var: &Var) -> Result<(Goal, Term)> {
    let symbol = Symbols::new(cx, goal.sequent()).fresh(var.as_str());
    let value = Term::new(TermKind::Apply(symbol.clone(), vec![]));
    let [reflexive, known] = exactly(goal.apply(Rule::Cut(Relation::Eq.of(var, var)))?)?;
    reflexive.keep(&[], &[Relation::Eq.of(var, var)])?.by_expanding()?;
    let hypotheses = goal.hypotheses().iter().cloned().chain([Relation::Eq.of(var, &value)]);
    let general = Sequent::new(hypotheses, goal.sequent().succedent().to_vec());
    let substitution = Substitution(vec![Replacement::Function(symbol, vec![], var.into())]);
    Ok((known.step(Rule::Instance(general, substitution))?, value))
}

/// With the hypothesis `var = value`, turns `F` at `place` into `[var:=value;]F`. The place is a whole formula or its
/// postcondition.
fn set_again(goal: &Goal, place: &Place, var: &Var, value: &Term) -> Result<Goal> {
    let (whole, part) = (goal.formula(place.position)?, goal.subformula(place)?);
    let outer = match whole.kind() {
        FormulaKind::Modal(modality, program, _) if !place.path.is_empty() => {
            Some((modality, program))
        }
        _ => None,
    };
    let around =
        |inner: &Formula| outer.map_or(inner.clone(), |(modality, a)| modality.of(a, inner));
    let mut parameters = outer.map_or(vec![], |(_, program)| program.written().to_vec());
    parameters.push(var.clone());
    let (symbol, equation) = (Symbol::new("any.formula"), Relation::Eq.of(var, value));
    let p = applied(&symbol, &parameters);
    let assignment = Program::assign(Bindings::one(var, value));

    let general = Goal::of(equation.implies(&around(&p).iff(&around(&always(&assignment, &p)))));
    let set =
        Place { position: Position::right(0), path: [&[1, 1], place.path.as_slice()].concat() };
    let (hole, left, right) = (var.clone(), var.into(), value.clone());
    let equals = RealAxiom::Equals { hole, context: around(&p), left, right };
    general.substitute(&set)?.assume(equals)?.identity()?;
    let body = Replacement::Predicate(symbol, parameters, part.clone());
    let law = Fact::instance(&general, Substitution(vec![body]))?;

    let new = around(&always(&assignment, &part));
    let [right, left] = exactly(goal.apply(Rule::Cut(new.clone()))?)?;
    let Position { side, index } = place.position;
    let (changed, bridge) = match side {
        Side::Left => (left, right.keep(&[equation, whole.clone()], std::slice::from_ref(&new))?),
        Side::Right => (right, left.keep(&[equation, new.clone()], std::slice::from_ref(whole))?),
    };
    bridge.assume(law)?.tautology(&[whole, &new])?;
    let changed = changed.hide(place.position)?;
    changed.shift(changed.last(side), index)
}

/// Puts a new predicate of the goal's variables for each property, and for each modality of a program with a symbol.
pub(crate) fn abstract_symbols(cx: &Context, goal: &Goal) -> Result<Goal> {
    let sequent = goal.sequent();
    let named = sequent.formulas().fold(Variables::default(), |all, f| all.union(f.named()));
    let mut abstraction = Abstraction {
        variables: named.to_vec(),
        symbols: Symbols::new(cx, sequent),
        bodies: vec![],
    };
    let mut side = |side| -> Result<Vec<_>> {
        sequent.side(side).iter().map(|formula| Ok(abstraction.formula(formula)?)).collect()
    };
    let general = Sequent::new(side(Side::Left)?, side(Side::Right)?);
    if abstraction.bodies.is_empty() {
        return Err(Error::NoMatch("a symbol for a program or a property"));
    }
    goal.step(Rule::Instance(general, Substitution(abstraction.bodies)))
}

struct Abstraction<'a> {
    variables: Vec<Var>,
    symbols: Symbols<'a>,
    bodies: Vec<Replacement>,
}

impl Rewriter for Abstraction<'_> {
    fn term(&mut self, term: &Term) -> std::result::Result<Term, kernel::Error> {
        Ok(term.clone())
    }

    fn formula(&mut self, formula: &Formula) -> std::result::Result<Formula, kernel::Error> {
        let like = match formula.kind() {
            _ if !formula.free().is_all() => return Ok(formula.clone()),
            FormulaKind::Property(symbol) => symbol.as_str(),
            FormulaKind::Modal(_, program, _) if program.written().is_all() => "after",
            _ => return formula.map(self),
        };
        let known = self.bodies.iter().find_map(|body| match body {
            Replacement::Predicate(symbol, read, body) if body == formula => {
                Some(applied(symbol, read))
            }
            _ => None,
        });
        Ok(known.unwrap_or_else(|| {
            let read = self.variables.iter().filter(|var| formula.free().contains(var));
            let (symbol, read) = (self.symbols.fresh(like), Vec::from_iter(read.cloned()));
            let predicate = applied(&symbol, &read);
            self.bodies.push(Replacement::Predicate(symbol, read, formula.clone()));
            predicate
        }))
    }
}

fn applied(symbol: &Symbol, variables: &[Var]) -> Formula {
    Formula::new(FormulaKind::Predicate(symbol.clone(), variables.iter().map(Term::from).collect()))
}

/// Makes symbols whose names differ from those of a goal's variables and symbols.
struct Symbols<'a>(crate::proof::Names<'a>);

impl<'a> Symbols<'a> {
    fn new(cx: &'a Context, sequent: &Sequent) -> Self {
        let name = |node: Expr| match &node {
            Expr::Term(term) if let TermKind::Apply(symbol, _) = term.kind() => {
                Some(Var::new(symbol.as_str()))
            }
            Expr::Formula(p) if let FormulaKind::Predicate(symbol, _) = p.kind() => {
                Some(Var::new(symbol.as_str()))
            }
            _ => None,
        };
        let taken = Vec::from_iter(sequent.formulas().flat_map(nodes).filter_map(name));
        Self(cx.names(sequent).avoiding(&taken.iter().collect()))
    }

    fn fresh(&mut self, like: &str) -> Symbol {
        Symbol::new(self.0.fresh(like).as_str())
    }
}
