//! The kernel, tested through its public interface against the meaning of the logic.

mod limits;
mod notation;
mod properties;
mod semantics;
mod tables;
mod traps;
