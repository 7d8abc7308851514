//! How alike two formulas are. Each is taken as the set of its comparisons and statements, and each of those as its
//! value at a fixed point, so neither the way in which a term is written nor a dropped conjunct keeps two apart.

use crate::syntax::pattern;
use dlproof_algebra::Rational;
use dlproof_kernel::{
    Binary, Binding, Expr, Formula, FormulaKind, ProgramKind, Relation, Term, TermKind, Unary, Var,
};
use rustc_hash::{FxHashMap, FxHasher};
use std::hash::{Hash, Hasher};
use std::sync::{Arc, Mutex, PoisonError};

/// `x` of `x_3`: provers number the earlier values of a variable in different ways.
pub(super) fn stem(var: &Var) -> &str {
    let numbered = var.as_str().rsplit_once('_').filter(|(_, index)| index.parse::<u32>().is_ok());
    numbered.map_or(var.as_str(), |(stem, _)| stem)
}

/// `3` of `x_3`.
pub(super) fn number(var: &Var) -> Option<u32> {
    var.as_str().rsplit_once('_')?.1.parse().ok()
}

/// The pairs of variables in the same places, if the formulas differ in nothing but the numbers of variables.
pub(super) fn renumbering(one: &Formula, other: &Formula) -> Option<Vec<(Var, Var)>> {
    let mut pairs = Vec::new();
    let fits = pattern::walk(&one.into(), &other.into(), &mut |one, other| {
        let (Expr::Term(one), Expr::Term(other)) = (one, other) else { return None };
        let (TermKind::Var(x), TermKind::Var(y)) = (one.kind(), other.kind()) else { return None };
        pairs.push((x.clone(), y.clone()));
        Some(stem(x) == stem(y))
    });
    fits.then_some(pairs)
}

/// Whether two terms are most likely equal.
pub(super) fn have_one_value(one: &Term, other: &Term) -> bool {
    let (one, other) = (View(Var::as_str).value(one), View(Var::as_str).value(other));
    (one - other).abs() <= 1e-11 * one.abs()
}

/// No two different formulas are this alike.
pub(super) const IDENTICAL: f64 = 1.005;

struct Print {
    /// The atoms, sorted: with each variable on its own, and with those of one stem as one.
    views: [Vec<u64>; 2],
    /// The first atoms of a program. A loop after it may have all the others of every branch.
    start: Vec<u64>,
}

/// The weights of the two views.
const WEIGHTS: [f64; 2] = [0.2, 0.8];

#[derive(Default)]
pub(super) struct Likeness(Mutex<FxHashMap<Formula, Arc<Print>>>);

impl Likeness {
    /// From 0 for nothing in common to 1 for the same atoms. Programs that start alike get a little more, and the same
    /// formula gets more than [`IDENTICAL`].
    pub(super) fn of(&self, one: &Formula, other: &Formula) -> f64 {
        let share = self.share(one, other, |common, one, other| common / (one + other - common));
        let (start, other_start) = (&self.print(one).start, &self.print(other).start);
        let agreed = start.iter().zip(other_start).take_while(|(a, b)| a == b).count();
        share + 0.001 * agreed as f64 + if one == other { 0.01 } else { 0.0 }
    }

    /// How much of `part` is in `whole`, from 0 to 1.
    pub(super) fn within(&self, part: &Formula, whole: &Formula) -> f64 {
        self.share(part, whole, |common, part, _| common / part)
    }

    fn share(&self, one: &Formula, other: &Formula, ratio: fn(f64, f64, f64) -> f64) -> f64 {
        let (one, other) = (self.print(one), self.print(other));
        let in_view = |view: usize| {
            let (one, other) = (&one.views[view], &other.views[view]);
            let common = one.iter().filter(|atom| other.binary_search(atom).is_ok()).count();
            match common {
                0 => 0.0,
                _ => WEIGHTS[view] * ratio(common as f64, one.len() as f64, other.len() as f64),
            }
        };
        in_view(0) + in_view(1)
    }

    fn print(&self, formula: &Formula) -> Arc<Print> {
        let print = || {
            let mut views = [View(Var::as_str).atoms(formula), View(stem).atoms(formula)];
            let length = if matches!(formula.kind(), FormulaKind::Modal(..)) { 4 } else { 0 };
            let start = views[1].iter().copied().take(length).collect();
            for atoms in &mut views {
                atoms.sort_unstable();
                atoms.dedup();
            }
            Arc::new(Print { views, start })
        };
        self.0
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .entry(formula.clone())
            .or_insert_with(print)
            .clone()
    }
}

fn digest(value: impl Hash) -> u64 {
    let mut hasher = FxHasher::default();
    value.hash(&mut hasher);
    hasher.finish().wrapping_mul(0x9E37_79B9_7F4A_7C15)
}

/// A number from 1 to 2 that stands for a name.
fn arbitrary(name: impl Hash) -> f64 {
    1.0 + (digest(name) >> 11) as f64 / (1u64 << 53) as f64
}

/// The leading digits, which rounding errors seldom reach.
fn rounded(value: f64) -> u32 {
    (value as f32 + 0.0).to_bits()
}

/// What tells variables apart.
#[derive(Clone, Copy)]
struct View(fn(&Var) -> &str);

impl View {
    fn atoms(self, formula: &Formula) -> Vec<u64> {
        let (mut atoms, mut pending) = (Vec::new(), vec![Expr::from(formula)]);
        while let Some(expr) = pending.pop() {
            let statement = |kind: &'static str| {
                move |it: &Binding| digest((kind, stem(&it.var), rounded(self.value(&it.term))))
            };
            match &expr {
                Expr::Term(_) => continue,
                Expr::Formula(formula) => atoms.extend(self.atom(formula)),
                Expr::Program(program) => match program.kind() {
                    ProgramKind::Assign(all) => atoms.extend(all.iter().map(statement(":="))),
                    ProgramKind::Ode(ode) => atoms.extend(ode.equations.iter().map(statement("'"))),
                    ProgramKind::Any(var) => atoms.push(digest(("*", stem(var)))),
                    ProgramKind::Symbol(symbol) => atoms.push(digest(symbol.as_str())),
                    _ => {}
                },
            }
            pending.extend(expr.children().into_iter().rev());
        }
        atoms
    }

    /// A comparison and its negation are one atom.
    fn atom(self, formula: &Formula) -> Option<u64> {
        Some(match formula.kind() {
            FormulaKind::Compare(relation, a, b) => {
                let (a, b) = (self.value(a), self.value(b));
                let gap = if (a - b).abs() < 1e-11 * (a.abs() + b.abs()) { 0.0 } else { a - b };
                digest(match relation {
                    Relation::Eq | Relation::Ne if gap == 0.0 => ("same", rounded(a)),
                    Relation::Eq | Relation::Ne => ("=", rounded(gap.abs())),
                    Relation::Gt | Relation::Le => (">", rounded(gap)),
                    Relation::Lt | Relation::Ge => (">", rounded(-gap)),
                })
            }
            FormulaKind::Predicate(symbol, arguments) => {
                digest(rounded(self.applied(symbol.as_str(), arguments)))
            }
            FormulaKind::Property(symbol) => digest(symbol.as_str()),
            FormulaKind::Quantified(_, var, _) => digest(("*", stem(var))),
            _ => return None,
        })
    }

    /// Functions get smooth stand-ins, which have a value everywhere and hide no argument.
    fn value(self, term: &Term) -> f64 {
        match term.kind() {
            TermKind::Var(var) => arbitrary(self.0(var)),
            TermKind::Number(number) => Rational::from(number.value()).to_f64(),
            TermKind::Power(a, exponent) => self.value(a).powf(f64::from(*exponent)),
            TermKind::Unary(Unary::Neg, a) => -self.value(a),
            TermKind::Unary(Unary::Abs, a) => self.value(a).hypot(0.6),
            TermKind::Unary(function, a) => arbitrary(function) + self.value(a).asinh(),
            TermKind::Binary(operator, a, b) => match (operator, self.value(a), self.value(b)) {
                (Binary::Add, a, b) => a + b,
                (Binary::Sub, a, b) => a - b,
                (Binary::Mul, a, b) => a * b,
                (Binary::Div, a, b) if b != 0.0 => a / b,
                (_, a, b) => arbitrary(operator) + a.asinh() + b.asinh(),
            },
            TermKind::Apply(symbol, arguments) => self.applied(symbol.as_str(), arguments),
            _ => arbitrary(term),
        }
    }

    fn applied(self, name: &str, arguments: &[Term]) -> f64 {
        arguments.iter().fold(arbitrary(name), |sum, it| (1.3 * sum + self.value(it)).asinh())
    }
}
