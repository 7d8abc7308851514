//! Variables, sums and products.

use crate::error::Result;
use crate::reach::record::Record;
use crate::syntax::atoms::{numeral, product, sum};
use crate::syntax::nodes;
use crate::{Error, Goal};
use dlproof_algebra::Rational;
use dlproof_algebra::taylor::{Coefficient, Cube, Line, Model, Powers, Series, Workings};
use dlproof_kernel::Relation::{Eq, Ge};
use dlproof_kernel::{Binary, Expr, Formula, Term, TermKind, Unary, Var};
use rustc_hash::FxHashMap;
use std::rc::Rc;

const MOST_TERMS: usize = 20_000;
const LARGEST: f64 = 1e100;
const HIGHEST_POWER: u32 = 64;

/// A hypothesis `name = body`.
#[derive(Clone, Debug)]
pub(crate) struct Definition {
    pub(crate) name: Term,
    pub(crate) body: Term,
}

impl Definition {
    pub(crate) fn formula(&self) -> Formula {
        Eq.of(&self.name, &self.body)
    }
}

/// Whether every operator of the term has a Taylor model.
pub(crate) fn is_enclosable(term: &Term) -> bool {
    nodes(term).all(|node| match &node {
        Expr::Term(term) => match term.kind() {
            TermKind::Apply(_, arguments) => arguments.is_empty(),
            TermKind::Power(_, exponent) => *exponent <= HIGHEST_POWER,
            _ => true,
        },
        _ => false,
    })
}

/// The series as a term in these variables.
pub(crate) fn polynomial<N: Coefficient>(series: &Series<N>, variables: &[Term]) -> Term {
    let power = |(var, n): (usize, u32)| {
        if n == 1 { variables[var].clone() } else { variables[var].pow(n) }
    };
    let monomial = |(powers, value): &(Powers, N)| {
        product([numeral(&value.exact())].into_iter().chain(powers.factors().map(power)))
    };
    sum(series.terms().iter().map(monomial))
}

/// Finds models, over variables `v` with the hypotheses `1 - v >= 0` and `1 + v >= 0`.
pub(crate) struct Encloser<'a, N> {
    pub(crate) record: Record<N>,
    pub(crate) variables: &'a [Term],
    definitions: &'a [Definition],
    /// Coefficients are dropped below this part of a quantity's size.
    pub(super) tolerance: f64,
    models: FxHashMap<Term, Rc<Model<N>>>,
    tidied: FxHashMap<Term, Rc<Model<N>>>,
    /// New variables for terms, each with the line of its equation.
    names: FxHashMap<Term, (Term, Line)>,
    /// The tidy powers of the arguments of series, from the first on.
    pub(super) powers: FxHashMap<Term, Vec<Model<N>>>,
}

impl<'a, N: Coefficient> Encloser<'a, N> {
    pub(crate) fn new(
        goal: Option<Goal>,
        variables: &'a [Term],
        definitions: &'a [Definition],
        tolerance: f64,
    ) -> Self {
        let mut record = Record::new(goal);
        let sides = variables.iter().map(|v| {
            let one = || Term::from(1);
            [record.given(|| Some(Ge.of(one() - v, 0))), record.given(|| Some(Ge.of(one() + v, 0)))]
        });
        record.work.cube = Cube::new(sides.collect(), vec![]);
        let (models, tidied, names, powers) = Default::default();
        Self { record, variables, definitions, tolerance, models, tidied, names, powers }
    }

    pub(crate) fn work(&mut self) -> &mut Workings<N> {
        &mut self.record.work
    }

    pub(crate) fn learn(&mut self, term: &Term, model: Model<N>) {
        self.models.insert(term.clone(), Rc::new(model));
    }

    /// Learns that `term` minus `series` is `factor` times a line that is zero.
    pub(crate) fn solve(&mut self, term: &Term, series: Series<N>, factor: &N, zero: Line) {
        let zero = self.work().multiple(zero, factor);
        let model = self.work().restated(&Model::exact(series), zero);
        self.learn(term, model);
    }

    /// A new variable that is equal to `term`, so that its powers stay short for the kernel, and their difference.
    pub(super) fn name(&mut self, term: &Term) -> Result<(Term, Line)> {
        if let Some(known) = self.names.get(term) {
            return Ok(known.clone());
        }
        let model = self.model(term)?;
        let var = Var::new(&format!("?part{}", self.names.len()));
        self.record.goal =
            self.record.goal.take().map(|goal| goal.define(&var, term)).transpose()?;
        let name = Term::from(&var);
        let equation = self.record.given(|| Some(Eq.of(&name, term)));
        let model = self.work().restated(&model, equation);
        self.learn(&name, model);
        self.names.insert(term.clone(), (name.clone(), equation));
        Ok((name, equation))
    }

    pub(crate) fn model(&mut self, term: &Term) -> Result<Rc<Model<N>>> {
        if let Some(model) = self.models.get(term) {
            return Ok(model.clone());
        }
        let model = self.work_out(term)?;
        if !(0.0..LARGEST).contains(&model.size()) || model.series.terms().len() > MOST_TERMS {
            return Err(Error::Unfit(term.into(), "grows beyond all bounds"));
        }
        Ok(self.models.entry(term.clone()).or_insert(Rc::new(model)).clone())
    }

    /// The model in a form that can be multiplied.
    pub(super) fn operand(&mut self, term: &Term) -> Result<Rc<Model<N>>> {
        if let Some(model) = self.tidied.get(term) {
            return Ok(model.clone());
        }
        let model = self.model(term)?;
        let tidy = self.record.work.tidy(&model, self.tolerance * model.size());
        Ok(self.tidied.entry(term.clone()).or_insert(Rc::new(tidy)).clone())
    }

    /// The model of a term that differs from `other` by a line that is zero.
    pub(super) fn same_as(&mut self, other: &Term, zero: Line) -> Result<Model<N>> {
        let model = self.model(other)?;
        Ok(self.work().restated(&model, zero))
    }

    fn work_out(&mut self, term: &Term) -> Result<Model<N>> {
        let constant = |value| Model::exact(Series::constant(value));
        Ok(match term.kind() {
            TermKind::Number(number) => constant(N::near(&Rational::from(number.value()))),
            TermKind::Unary(Unary::Neg, a) => {
                let a = self.model(a)?;
                self.work().scaled(&a, &N::of(-1.0))
            }
            TermKind::Binary(operator @ (Binary::Add | Binary::Sub), a, b) => {
                let (a, b, work) = (self.model(a)?, self.model(b)?, self.work());
                if *operator == Binary::Add { work.plus(&[&a, &b]) } else { work.minus(&a, &b) }
            }
            TermKind::Binary(Binary::Mul, a, b) => self.product(a, b)?,
            TermKind::Binary(Binary::Div, a, b) => self.quotient(term, a, b)?,
            TermKind::Power(_, 0) => constant(N::of(1.0)),
            TermKind::Power(a, 1) => (*self.model(a)?).clone(),
            TermKind::Power(a, n) => {
                let power = |n| if n == 1 { a.clone() } else { a.pow(n) };
                self.product(&power(n / 2), &power(n - n / 2))?
            }
            TermKind::Unary(Unary::Sqrt, a) => self.root(term, a)?,
            TermKind::Unary(..) | TermKind::Binary(..) => self.function(term)?,
            _ => self.quantity(term)?,
        })
    }

    fn quantity(&mut self, term: &Term) -> Result<Model<N>> {
        if let Some(index) = self.variables.iter().position(|variable| variable == term) {
            return Ok(Model::exact(Series::linear(index, N::of(1.0))));
        }
        let definition = self.definitions.iter().find(|definition| definition.name == *term);
        let definition = definition.ok_or_else(|| Error::Unfit(term.into(), "has no bounds"))?;
        let equation = self.record.given(|| Some(definition.formula()));
        self.same_as(&definition.body, equation)
    }

    fn product(&mut self, a: &Term, b: &Term) -> Result<Model<N>> {
        let (x, y) = (self.model(a)?, self.model(b)?);
        let (x, y) = match (x.as_constant(), y.as_constant()) {
            (Some(_), _) => (x, y),
            (_, Some(_)) => (y, x),
            _ => (self.operand(a)?, self.operand(b)?),
        };
        Ok(self.record.work.times(&x, &y, self.tolerance * x.size() * y.size()))
    }
}
