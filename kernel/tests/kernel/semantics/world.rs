//! The logic over three numbers, where every question has an answer.
//!
//! What the kernel says of connectives, binders, programs, games and symbols does not rest on the real
//! numbers, so it must hold here too. Sums and products are taken modulo 3, other operations are random,
//! and an ODE takes any number of steps of length 1 within its domain. A symbol is a random table, so
//! that it can be any property within its footprint, and any program or game with few choices.

use super::meaning::{Call, identity};
use super::{Meaning, Reading, Region};
use dlproof_kernel::{Binary, Bindings, Connective, Footprint, Formula, FormulaKind, Modality};
use dlproof_kernel::{Program, ProgramKind, Quantifier, Relation, Sequent, Symbol};
use dlproof_kernel::{Term, TermKind, Unary, Var};
use fastrand::Rng;
use num_traits::ToPrimitive;
use std::hash::Hash;
use std::sync::LazyLock;

const NUMBERS: u8 = 3;
static VARIABLES: LazyLock<[Var; 3]> = LazyLock::new(|| ["x", "y", "z"].map(Var::new));

/// The values of `x`, `y` and `z`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Point([u8; 3]);

impl Point {
    pub(super) const COUNT: u8 = NUMBERS.pow(3);

    fn at(index: u8) -> Self {
        Self([index / NUMBERS / NUMBERS, index / NUMBERS % NUMBERS, index % NUMBERS])
    }

    pub fn all() -> impl Iterator<Item = Self> {
        (0..Self::COUNT).map(Self::at)
    }

    pub(super) fn index(self) -> u8 {
        self.0.iter().fold(0, |index, value| index * NUMBERS + value)
    }

    fn place(var: &Var) -> Option<usize> {
        VARIABLES.iter().position(|known| known.as_str() == var.as_str())
    }

    pub fn get(self, var: &Var) -> u8 {
        self.0[Self::place(var).expect("`x`, `y` or `z`")]
    }

    fn with<'a>(mut self, changes: impl IntoIterator<Item = (&'a Var, u8)>) -> Self {
        for (var, value) in changes {
            self.0[Self::place(var).expect("`x`, `y` or `z`")] = value;
        }
        self
    }

    /// The values of `other` for `variables`, of which this world may lack some.
    fn taking<'a>(self, variables: impl IntoIterator<Item = &'a Var>, other: Self) -> Self {
        let known = variables.into_iter().filter(|var| Self::place(var).is_some());
        self.with(known.map(|var| (var, other.get(var))))
    }

    fn hiding(self, footprint: &Footprint) -> Self {
        self.taking(&footprint.without, Self::at(0))
    }

    pub fn exchanged(self, x: &Var, y: &Var) -> Self {
        self.with([(x, self.get(y)), (y, self.get(x))])
    }
}

#[derive(Clone, Copy)]
pub struct World<'a> {
    pub meaning: Meaning,
    pub reading: Reading<'a, Point>,
}

impl World<'_> {
    pub fn new(meaning: Meaning) -> Self {
        Self { meaning, reading: Reading::Plain }
    }

    pub fn sequent(&self, sequent: &Sequent) -> Region {
        let failing = sequent.antecedent().iter().map(|p| !self.formula(p));
        let holding = sequent.succedent().iter().map(|p| self.formula(p));
        failing.chain(holding).fold(Region::NONE, |a, b| a | b)
    }

    pub fn formula(&self, formula: &Formula) -> Region {
        match formula.kind() {
            FormulaKind::Truth(value) => Region::of(|_| *value),
            FormulaKind::Compare(relation, a, b) => Region::of(|point| {
                let (a, b) = (self.term(a, point), self.term(b, point));
                match relation {
                    Relation::Eq => a == b,
                    Relation::Ne => a != b,
                    Relation::Lt => a < b,
                    Relation::Le => a <= b,
                    Relation::Gt => a > b,
                    Relation::Ge => a >= b,
                }
            }),
            FormulaKind::Predicate(symbol, arguments) => self.predicate(symbol, arguments),
            FormulaKind::Property(symbol) => self.property(symbol),
            FormulaKind::Not(p) => !self.formula(p),
            FormulaKind::Binary(connective, p, q) => {
                let (p, q) = (self.formula(p), self.formula(q));
                match connective {
                    Connective::And => p & q,
                    Connective::Or => p | q,
                    Connective::Implies => !p | q,
                    Connective::Iff => p & q | !p & !q,
                }
            }
            FormulaKind::Quantified(Quantifier::Exists, var, p) => for_some(var, self.formula(p)),
            FormulaKind::Quantified(Quantifier::Forall, var, p) => !for_some(var, !self.formula(p)),
            FormulaKind::Modal(Modality::Diamond, a, p) => {
                self.wins(a, Region::NONE, self.formula(p))
            }
            FormulaKind::Modal(Modality::Box, a, p) => {
                !self.wins(a, Region::NONE, !self.formula(p))
            }
            other => unimplemented!("the meaning of {other:?}"),
        }
    }

    /// From where Angel can force the game to end in `end`, or to pass `watched`. The logic leaves open
    /// what a game passes; here, no state in the middle of a dual.
    fn wins(&self, game: &Program, watched: Region, end: Region) -> Region {
        let end = watched | end;
        let moves = match game.kind() {
            ProgramKind::Symbol(symbol) => self.program_symbol(symbol, watched, end),
            ProgramKind::Assign(values) => {
                Region::of(|point| end.contains(self.moved(values, point, |_, new| new)))
            }
            ProgramKind::Any(var) => for_some(var, end),
            ProgramKind::Test(condition) => self.formula(condition) & end,
            ProgramKind::Ode(ode) => {
                let domain = self.formula(&ode.domain);
                let next =
                    |point| self.moved(&ode.equations, point, |old, rate| (old + rate) % NUMBERS);
                Region::least(|won| domain & (end | Region::of(|point| won.contains(next(point)))))
            }
            ProgramKind::Sequence(a, b) => self.wins(a, watched, self.wins(b, watched, end)),
            ProgramKind::Choice(a, b) => self.wins(a, watched, end) | self.wins(b, watched, end),
            ProgramKind::Loop(body) => Region::least(|won| end | self.wins(body, watched, won)),
            ProgramKind::Dual(a) => !self.wins(a, Region::NONE, !end),
            ProgramKind::Prefixes(a) => self.wins(a, end, Region::NONE),
            other => unimplemented!("the meaning of {other:?}"),
        };
        watched | moves
    }

    /// `change` gets each variable's value and that of its term.
    fn moved(&self, bindings: &Bindings, point: Point, change: fn(u8, u8) -> u8) -> Point {
        point.with(
            bindings.iter().map(|b| (&b.var, change(point.get(&b.var), self.term(&b.term, point)))),
        )
    }

    fn term(&self, term: &Term, point: Point) -> u8 {
        let value = |operand| self.term(operand, point);
        let number = match term.kind() {
            TermKind::Var(var) => point.get(var),
            TermKind::Number(number) => {
                number.value().numer().to_i64().unwrap().rem_euclid(NUMBERS.into()) as u8
            }
            TermKind::Unary(Unary::Neg, a) => NUMBERS - value(a),
            TermKind::Binary(Binary::Add, a, b) => value(a) + value(b),
            TermKind::Binary(Binary::Sub, a, b) => value(a) + NUMBERS - value(b),
            TermKind::Binary(Binary::Mul, a, b) => value(a) * value(b),
            TermKind::Unary(function, a) => self.random((function, value(a))),
            TermKind::Binary(function, a, b) => self.random((function, value(a), value(b))),
            TermKind::Power(a, exponent) => self.random((exponent, value(a))),
            TermKind::Apply(symbol, arguments) => {
                let values = Vec::from_iter(arguments.iter().map(value));
                match self.reading.function(symbol, values.len()) {
                    Some(call) => World::new(self.meaning).term(call.body, called(&call, values)),
                    None => self.random((symbol, values)),
                }
            }
            other => unimplemented!("the meaning of {other:?}"),
        };
        number % NUMBERS
    }

    fn random(&self, subject: impl Hash) -> u8 {
        self.meaning.choices(subject).u8(..NUMBERS)
    }
}

/// Symbols.
impl World<'_> {
    fn seen_by_symbols(&self, point: Point) -> Point {
        match self.reading {
            Reading::Exchanged(x, y) => point.exchanged(x, y),
            _ => point,
        }
    }

    fn predicate(&self, symbol: &Symbol, arguments: &[Term]) -> Region {
        let values = |point| Vec::from_iter(arguments.iter().map(|term| self.term(term, point)));
        let Some(call) = self.reading.predicate(symbol, arguments.len()) else {
            return Region::of(|point| self.meaning.choices((symbol, values(point))).bool());
        };
        let body = World::new(self.meaning).formula(call.body);
        Region::of(|point| body.contains(called(&call, values(point))))
    }

    fn property(&self, symbol: &Symbol) -> Region {
        if let Some(body) = self.reading.property(symbol) {
            return World::new(self.meaning).formula(body);
        }
        let symbol = self.reading.original(symbol);
        let mut random = self.meaning.choices(identity(&symbol));
        let table = Region::of(|_| random.bool());
        Region::of(|point| table.contains(self.seen_by_symbols(point).hiding(symbol.footprint())))
    }

    /// Angel picks one of a few moves. In a program it has one outcome, and in a game Demon picks one of
    /// a few. There may also be a state that the symbol only passes.
    fn program_symbol(&self, symbol: &Symbol, watched: Region, end: Region) -> Region {
        if let Some(body) = self.reading.program(symbol) {
            return World::new(self.meaning).wins(body, watched, end);
        }
        let symbol = self.reading.original(symbol);
        let (footprint, table) =
            (symbol.footprint(), Meaning(self.meaning.choices(identity(&symbol)).u64(..)));
        Region::of(|point| {
            let start = self.seen_by_symbols(point);
            let mut random = table.choices(start.hiding(footprint));
            let unchanged = footprint.keeps.iter().chain(&footprint.without);
            let outcomes = |random: &mut Rng, count: usize| {
                let outcome =
                    |_| Point::at(random.u8(..Point::COUNT)).taking(unchanged.clone(), start);
                Vec::from_iter((0..count).map(outcome).map(|point| self.seen_by_symbols(point)))
            };
            let [passed, moves] = [2, 3].map(|bound| random.usize(..bound));
            outcomes(&mut random, passed).into_iter().any(|point| watched.contains(point))
                || (0..moves).any(|_| {
                    let count = if footprint.game { random.usize(..3) } else { 1 };
                    outcomes(&mut random, count).into_iter().all(|point| end.contains(point))
                })
        })
    }
}

fn for_some(var: &Var, region: Region) -> Region {
    Region::of(|point| (0..NUMBERS).any(|value| region.contains(point.with([(var, value)]))))
}

fn called<B>(call: &Call<B, Point>, values: Vec<u8>) -> Point {
    call.origin.with(call.parameters.iter().zip(values))
}
