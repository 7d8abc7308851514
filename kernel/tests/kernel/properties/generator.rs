//! Random expressions over three variables, so that clashes are common. Most are piecewise linear,
//! which the evaluator can decide.

use super::Form;
use crate::semantics::{Meaning, State, Value};
use dlproof_kernel::{Binary, Binding, Bindings, Connective, Formula, FormulaKind, Modality, Ode};
use dlproof_kernel::{Footprint, Term, TermKind, Unary, Var};
use dlproof_kernel::{Position, Program, ProgramKind, Quantifier, Relation, Sequent, Side, Symbol};
use fastrand::Rng;
use num_rational::BigRational;
use std::collections::BTreeSet;

pub const COMMON: [&str; 3] = ["x", "y", "z"];
/// Names for what ought to be fresh.
const SPARE: [&str; 2] = ["s", "t"];

pub struct Generator {
    random: Rng,
    /// Whether the case is for the finite world, which has no spare variables.
    is_finite: bool,
    noted: BTreeSet<Form>,
}

impl Generator {
    pub fn real(seed: u64) -> Self {
        Self { random: Rng::with_seed(seed), is_finite: false, noted: BTreeSet::new() }
    }

    pub fn finite(seed: u64) -> Self {
        Self { is_finite: true, ..Self::real(seed) }
    }

    pub fn is_finite(&self) -> bool {
        self.is_finite
    }

    /// Says which of the formulas that were made the case is about.
    pub fn note<'a>(&mut self, formulas: impl IntoIterator<Item = &'a Formula>) {
        self.noted = Form::all_in(formulas);
    }

    pub fn noted(&self) -> &BTreeSet<Form> {
        &self.noted
    }

    pub fn meaning(&mut self) -> Meaning {
        Meaning(self.below(1000) as u64)
    }

    pub fn below(&mut self, bound: usize) -> usize {
        self.random.u32(..bound as u32) as usize
    }

    pub fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == 0
    }

    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }

    pub fn var(&mut self) -> Var {
        Var::new(self.pick(&COMMON))
    }

    /// Mostly `name`, and otherwise one that may be in use.
    pub fn spare(&mut self, name: &str) -> Var {
        if self.is_finite {
            self.var()
        } else if self.one_in(4) {
            Var::new(self.pick(&[&COMMON[..], &SPARE].concat()))
        } else {
            Var::new(name)
        }
    }

    fn rational(&mut self) -> BigRational {
        BigRational::new(self.pick(&[-4, -2, -2, 0, 0, 0, 1, 2, 2, 4, 8]).into(), 2.into())
    }

    pub fn state(&mut self) -> State {
        let names = COMMON.iter().chain(&SPARE);
        State::default()
            .with(names.map(|name| (Var::new(name), Some(Value::from(self.rational())))))
    }

    pub fn number(&mut self) -> Term {
        Term::number(self.rational())
    }

    pub fn term(&mut self, depth: usize) -> Term {
        let apply = |name, arguments| Term::new(TermKind::Apply(Symbol::new(name), arguments));
        let Some(less) = depth.checked_sub(1) else {
            return match self.below(10) {
                0 => apply("c", vec![]),
                1..=3 => self.number(),
                _ => Term::from(&self.var()),
            };
        };
        let a = self.term(less);
        match self.below(21) {
            0..=4 => a,
            5..=9 => self.pick(&[Binary::Add, Binary::Sub]).of(a, self.term(less)),
            10 | 11 => self.number() * a,
            12 => a * self.term(less),
            13 | 14 => a / self.term(less),
            15 => self.pick(&[Binary::Min, Binary::Max]).of(a, self.term(less)),
            16 | 17 => {
                self.pick(&[Unary::Neg, Unary::Neg, Unary::Abs, Unary::Abs, Unary::Sqrt]).of(a)
            }
            18 => a.pow(self.below(4) as u32),
            19 => apply("f", vec![a]),
            _ if self.one_in(2) => Binary::Pow.of(a, self.term(0)),
            _ => self.pick(&[Unary::Atan, Unary::Asin, Unary::Acos]).of(a),
        }
    }

    pub fn relation(&mut self) -> Relation {
        use Relation::*;
        self.pick(&[Eq, Ne, Lt, Le, Gt, Ge])
    }

    pub fn comparison(&mut self) -> Formula {
        self.relation().of(self.term(1), self.term(0))
    }

    pub fn quantifier(&mut self) -> Quantifier {
        self.pick(&[Quantifier::Forall, Quantifier::Exists])
    }

    pub fn formula(&mut self, depth: usize) -> Formula {
        use Connective::*;
        let Some(less) = depth.checked_sub(1) else {
            return match self.below(20) {
                0 => Formula::truth(self.one_in(2)),
                1 => Formula::property(Symbol::new("P")),
                4..=7 => self.wide_atom(),
                2 | 3 => Formula::new(FormulaKind::Predicate(Symbol::new("p"), vec![self.term(0)])),
                _ => self.comparison(),
            };
        };
        let p = self.formula(less);
        match self.below(12) {
            0 | 1 => p,
            2 => p.not(),
            3..=6 => self.pick(&[And, Or, Implies, Iff]).of(&p, &self.formula(less)),
            7 | 8 => self.quantifier().of(&self.var(), &p),
            _ => self.modality().of(&self.program(depth), &p),
        }
    }

    pub fn modality(&mut self) -> Modality {
        self.pick(&[Modality::Box, Modality::Diamond])
    }

    /// A small formula with a game, a footprint or a trace.
    pub fn wide_atom(&mut self) -> Formula {
        let program = match self.below(8) {
            0 | 1 => return Formula::property(self.symbol("P", false)),
            2 => self.program_symbol(),
            3 | 4 => self.game(),
            _ => Program::new(ProgramKind::Sequence(self.step(), self.step())).prefixes(),
        };
        self.modality().of(&program, &self.relation().of(&self.var(), self.term(0)))
    }

    /// It is mostly without the spare variables, so that they can be fresh for it.
    fn symbol(&mut self, name: &str, game: bool) -> Symbol {
        let mut some = |names: &[&str], chance: usize| -> BTreeSet<Var> {
            names.iter().filter(|_| self.below(8) < chance).map(|name| Var::new(name)).collect()
        };
        let (keeps, without) =
            (&some(&COMMON, 2) | &some(&SPARE, 2), &some(&COMMON, 3) | &some(&SPARE, 7));
        Symbol::new(name).with(Footprint { game, keeps, without })
    }

    fn program_symbol(&mut self) -> Program {
        let is_game = self.one_in(3);
        let symbol = if self.one_in(4) { Symbol::new("a") } else { self.symbol("a", is_game) };
        Program::new(ProgramKind::Symbol(symbol))
    }

    /// A statement that is quick to evaluate.
    fn step(&mut self) -> Program {
        match self.below(8) {
            0 => Program::new(ProgramKind::Any(self.var())),
            1 => Program::test(&self.relation().of(&self.var(), self.term(0))),
            2 => self.program_symbol(),
            _ => Program::assign(self.bound(|random, _| random.term(0))),
        }
    }

    /// One in which Demon has a choice.
    pub fn game(&mut self) -> Program {
        Program::new(ProgramKind::Choice(self.step(), self.step())).dual()
    }

    /// One or two variables, each with what `term` makes for it.
    fn bound(&mut self, mut term: impl FnMut(&mut Self, &Var) -> Term) -> Bindings {
        let mut variables = vec![self.var(), self.var()];
        variables.dedup();
        variables.truncate(1 + self.below(2));
        Bindings::new(variables.iter().map(|var| Binding::new(var, term(self, var)))).unwrap()
    }

    pub fn values(&mut self) -> Bindings {
        self.bound(|random, _| random.term(1))
    }

    pub fn program(&mut self, depth: usize) -> Program {
        let less = depth.saturating_sub(1);
        Program::new(match self.below(if depth == 0 { 10 } else { 23 }) {
            0..=4 => ProgramKind::Assign(self.values()),
            5 => ProgramKind::Any(self.var()),
            6 | 7 => ProgramKind::Test(self.formula(less.min(1))),
            8 => return self.program_symbol(),
            9 => ProgramKind::Ode(self.ode()),
            10..=12 => ProgramKind::Sequence(self.program(less), self.program(less)),
            13..=15 => ProgramKind::Choice(self.program(less), self.program(less)),
            16 | 17 => ProgramKind::Loop(self.program(less)),
            18 => return self.game(),
            19 => ProgramKind::Dual(self.program(less)),
            20 => ProgramKind::Ode(self.ode()),
            _ => ProgramKind::Prefixes(self.program(less)),
        })
    }

    /// A right-hand side for `var`, often one that blows up, meets a pole or branches.
    pub fn rate(&mut self, var: &Var) -> Term {
        let (own, other) = (Term::from(var), Term::from(&self.var()));
        let rate = match self.below(20) {
            0..=6 => 1.into(),
            7 | 8 => self.term(0),
            9 | 10 => self.term(1),
            11 => other * own,
            12 | 13 => own.pow(2),
            14 | 15 => own / other,
            16 => Term::from(1) / other.pow(2),
            17 => &own / Unary::Abs.of(&own),
            18 => Term::from(2) * Unary::Sqrt.of(Unary::Abs.of(own)),
            _ => return Term::from(2) * Unary::Sqrt.of(own),
        };
        if self.one_in(2) { -rate } else { rate }
    }

    pub fn ode(&mut self) -> Ode {
        Ode { equations: self.bound(Self::rate), domain: self.domain() }
    }

    pub fn domain(&mut self) -> Formula {
        match self.below(8) {
            0..=3 => Formula::truth(true),
            4 => self.wide_atom(),
            _ => self.formula(0),
        }
    }

    /// Random formulas around `main`, and where it stands.
    pub fn sequent_with(&mut self, side: Side, main: Formula) -> (Sequent, Position) {
        let mut context = || Vec::from_iter((0..self.below(3)).map(|_| self.formula(1)));
        let (mut left, mut right) = (context(), context());
        let formulas = if side == Side::Left { &mut left } else { &mut right };
        let index = self.below(formulas.len() + 1);
        formulas.insert(index, main);
        (Sequent::new(left, right), Position { side, index })
    }

    pub fn side(&mut self) -> Side {
        self.pick(&[Side::Left, Side::Right])
    }
}
