//! Meanings for what the logic leaves open: symbols, `a/0`, and `sqrt` and `ln` outside their domains.

use super::{Line, Value};
use crate::notation::program;
use dlproof_kernel::Program;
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
    ]
    .map(program)
    .to_vec()
});

impl Meaning {
    /// An affine function of the arguments, which may jump where the first changes sign.
    pub(super) fn function(self, name: &str, arguments: &[Value], line: &Line) -> Value {
        let mut random = self.choices(name, arguments.len());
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

    pub(super) fn program(self, name: &str) -> &'static Program {
        &PROGRAMS[self.choices(name, 0).usize(..PROGRAMS.len())]
    }

    fn choices(self, name: &str, arity: usize) -> Rng {
        let mut hasher = DefaultHasher::new();
        (self.0, name, arity).hash(&mut hasher);
        Rng::with_seed(hasher.finish())
    }
}
