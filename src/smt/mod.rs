//! The way out to SMT solvers: goals as SMT-LIB, and a solver as an oracle.

mod solver;
mod translate;

pub use solver::Solver;
pub(crate) use solver::SolverRun;
pub(crate) use translate::Problem;
pub use translate::{NotArithmetic, to_smt_lib};
