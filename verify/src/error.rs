//! Why a saved proof is refused.

use std::fmt;

use super::vocabulary::VERSION;
use super::{MAX_BYTES, MAX_MEMORY};

/// Why a saved proof is refused. It displays as a clause about the proof. Lines count from 1.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The first line is not that of a saved proof.
    NotAProof,
    /// It is in this version of the format, which is a later one.
    Version(u64),
    /// The text ends before the proof does.
    Truncated,
    /// A line does not follow the format.
    Malformed {
        /// The line.
        line: usize,
        /// What should have come next on it.
        expected: &'static str,
    },
    /// It was saved for another statement.
    OtherStatement,
    /// The kernel refuses a step.
    Refused {
        /// The step's line.
        line: usize,
        /// The kernel's reason.
        cause: dlproof_kernel::Error,
    },
    /// A step lists more or fewer proofs than its rule has premises.
    Premises {
        /// The step's line.
        line: usize,
        /// How many the rule has.
        needed: usize,
    },
    /// It is past the limit on the size of a saved proof.
    TooLong,
    /// It is past the limit on the memory of a replay.
    OutOfMemory,
    /// The time ran out, or the check was cancelled.
    Interrupted,
    /// It proves what an earlier release took a statement with real powers to mean, and not what it means.
    MisreadPower,
    /// Its statement is too long to be written out.
    Unprintable,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::NotAProof => f.write_str("it does not start as a saved proof does"),
            Error::Version(version) => {
                write!(f, "it has format version {version}, and this release reads up to {VERSION}")
            }
            Error::Truncated => f.write_str("it is cut short"),
            Error::Malformed { line, expected } => write!(f, "line {line}: expected {expected}"),
            Error::OtherStatement => f.write_str("it was saved for another statement"),
            Error::Refused { line, cause } => {
                write!(f, "line {line}: the kernel refuses it: {cause}")
            }
            Error::Premises { line, needed } => {
                write!(f, "line {line}: the number of the rule's premises is {needed}")
            }
            Error::TooLong => write!(f, "it is past the limit of {} MiB", MAX_BYTES >> 20),
            Error::OutOfMemory => {
                write!(f, "it needs more than {} MiB of memory", MAX_MEMORY >> 20)
            }
            Error::Interrupted => f.write_str("the replay was interrupted"),
            Error::MisreadPower => f.write_str(
                "it rests on a misreading of real powers, which tied `a^b` for `a <= 0` to `sqrt` and `a/0`",
            ),
            Error::Unprintable => f.write_str("its statement is too long to be written out"),
        }
    }
}

impl std::error::Error for Error {}
