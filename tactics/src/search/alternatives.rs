//! Trying one method after another.

use crate::error::Result;
use crate::{Context, Error, Goal, Script};

/// Closes a goal that a method leaves. Methods are handed the search that calls them.
pub(crate) type Prover = fn(&Context, &Goal) -> Result<Script>;

/// Remembers why the first method failed, since that one is what the user most likely had in mind.
#[derive(Default)]
pub(super) struct Alternatives {
    first_failure: Option<Error>,
}

impl Alternatives {
    /// The method's result if it worked, nothing if another should be tried, and an error if none can work.
    pub(super) fn consider<T>(&mut self, outcome: Result<T>) -> Result<Option<T>> {
        match outcome {
            Ok(value) => Ok(Some(value)),
            Err(error) if error.is_final() => Err(error),
            Err(error) => {
                if !matches!(self.first_failure, Some(Error::Unproved(_))) {
                    self.first_failure = Some(error);
                }
                Ok(None)
            }
        }
    }

    /// The result of the last method, or else the first failure.
    pub(super) fn last<T>(mut self, outcome: Result<T>) -> Result<T> {
        self.consider(outcome)?.ok_or_else(|| self.failure())
    }

    pub(super) fn failure(self) -> Error {
        self.first_failure.unwrap_or(Error::Exhausted)
    }
}
