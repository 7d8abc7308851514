//! Meanings for what the logic leaves open: symbols, and functions outside their domains.

use super::{Line, Value};
use crate::notation::program;
use dlproof_kernel::{Footprint, Formula, Program, Replacement, Substitution, Symbol, Term, Var};
use fastrand::Rng;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::LazyLock;

/// Picks one meaning for each name.
#[derive(Clone, Copy, Debug)]
pub struct Meaning(pub u64);

static PROGRAMS: LazyLock<Vec<Program>> = LazyLock::new(|| {
    [
        "?false;",
        "?x>y;",
        "x:=x+1;",
        "y:=x;",
        "z:=-z;",
        "x,y,z:=y,z,x;",
        "x:=0; ++ y:=z;",
        "x:=*; ?x>z;",
        "x,s:=t,x;",
        "y:=y+1; y:=y-1;",
        "x,z:=z+1,y; ?x>y;",
    ]
    .map(program)
    .to_vec()
});

static GAMES: LazyLock<Vec<Program>> = LazyLock::new(|| {
    [
        "{?false;}^@",
        "{?x>y;}^@",
        "{x:=1; ++ x:=-1;}^@",
        "{x,y,z:=y,z,x; ++ x,y,z:=-x,-y,-z;}^@",
        "{y:=z; ++ z:=t;}^@ {x:=y; ++ x:=z;}",
        "y:=y+1; ++ z:=x;",
    ]
    .map(program)
    .to_vec()
});

impl Meaning {
    /// An affine function of the arguments, which may jump where the first changes sign.
    pub(super) fn function(self, name: &str, arguments: &[Value], line: &Line) -> Value {
        let mut random = self.choices((name, arguments.len()));
        let mut value = Value::from(random.i64(-1..=1));
        for argument in arguments {
            value = value.plus(&argument.times(&random.i64(-1..=2).into()));
        }
        match arguments.first() {
            Some(first) if random.bool() && line.sign(first).is_gt() => value.minus(&3.into()),
            _ => value,
        }
    }

    pub(super) fn predicate(self, name: &str, arguments: &[Value], line: &Line) -> bool {
        line.sign(&self.function(&format!("{name}?"), arguments, line)).is_ge()
    }

    /// The caller holds it to the symbol's footprint.
    pub(super) fn program(self, symbol: &Symbol) -> &'static Program {
        let bodies = if symbol.footprint().game { &GAMES } else { &PROGRAMS };
        &bodies[self.choices(identity(symbol)).usize(..bodies.len())]
    }

    /// The same random numbers whenever `subject` is the same.
    pub(super) fn choices(self, subject: impl Hash) -> Rng {
        let mut hasher = DefaultHasher::new();
        (self.0, subject).hash(&mut hasher);
        Rng::with_seed(hasher.finish())
    }
}

/// What tells a symbol from others of its sort.
pub(super) fn identity(symbol: &Symbol) -> impl Hash + std::fmt::Debug {
    let Footprint { game, keeps, without } = symbol.footprint();
    (symbol.as_str(), game, keeps, without)
}

/// How symbols are read, on top of their [`Meaning`], by an evaluator whose states are `S`.
pub enum Reading<'a, S> {
    Plain,
    /// Properties and programs treat each of these variables as they otherwise do the other.
    Exchanged(&'a Var, &'a Var),
    /// A symbol means its body; a function or a predicate reads other variables in this state.
    Adjoint(&'a Substitution, &'a S),
}

impl<S> Clone for Reading<'_, S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<S> Copy for Reading<'_, S> {}

/// The body of a function or a predicate.
pub(super) struct Call<'a, B, S> {
    pub(super) parameters: &'a [Var],
    pub(super) body: &'a B,
    /// Where its other variables are read.
    pub(super) origin: &'a S,
}

impl<'a, S> Reading<'a, S> {
    fn find<T>(self, pick: impl Fn(&'a Replacement, &'a S) -> Option<T>) -> Option<T> {
        let Self::Adjoint(bodies, origin) = self else { return None };
        bodies.0.iter().find_map(|replacement| pick(replacement, origin))
    }

    pub(super) fn function(self, symbol: &Symbol, arity: usize) -> Option<Call<'a, Term, S>> {
        self.find(|replacement, origin| match replacement {
            Replacement::Function(name, parameters, body)
                if (name, parameters.len()) == (symbol, arity) =>
            {
                Some(Call { parameters, body, origin })
            }
            _ => None,
        })
    }

    pub(super) fn predicate(self, symbol: &Symbol, arity: usize) -> Option<Call<'a, Formula, S>> {
        self.find(|replacement, origin| match replacement {
            Replacement::Predicate(name, parameters, body)
                if (name, parameters.len()) == (symbol, arity) =>
            {
                Some(Call { parameters, body, origin })
            }
            _ => None,
        })
    }

    pub(super) fn property(self, symbol: &Symbol) -> Option<&'a Formula> {
        self.find(|replacement, _| match replacement {
            Replacement::Property(name, body) if name == symbol => Some(body),
            _ => None,
        })
    }

    pub(super) fn program(self, symbol: &Symbol) -> Option<&'a Program> {
        self.find(|replacement, _| match replacement {
            Replacement::Program(name, body) if name == symbol => Some(body),
            _ => None,
        })
    }

    /// The variable that plays the part of `var` in the plain meaning of a symbol.
    fn counterpart(self, var: &Var) -> Var {
        match self {
            Self::Exchanged(x, y) if var == x => y.clone(),
            Self::Exchanged(x, y) if var == y => x.clone(),
            _ => var.clone(),
        }
    }

    /// The symbol whose plain meaning `symbol` has, once each variable is taken for its counterpart.
    pub(super) fn original(self, symbol: &Symbol) -> Symbol {
        let Footprint { game, keeps, without } = symbol.footprint();
        let [keeps, without] =
            [keeps, without].map(|set| set.iter().map(|var| self.counterpart(var)).collect());
        symbol.with(Footprint { game: *game, keeps, without })
    }
}
