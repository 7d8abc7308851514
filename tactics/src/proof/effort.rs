//! How hard arithmetic may try.

use dlproof_algebra::Budget;
use dlproof_kernel::Sequent;

/// How much counted work a question is worth.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Effort {
    /// A millisecond or two, for questions that are mostly false.
    Quick,
    /// Tens of milliseconds.
    Normal,
    /// Seconds.
    Full,
}

impl Effort {
    /// The steps that a small question may take.
    pub(crate) fn steps(self) -> u64 {
        let milliseconds = match self {
            Effort::Quick => 1,
            Effort::Normal => 40,
            Effort::Full => 4000,
        };
        milliseconds * Budget::STEPS_PER_MILLISECOND
    }

    /// The allowance grows with the sequent, so that even the least effort gets to read all of it.
    pub(crate) fn budget(self, whole: &Budget, sequent: &Sequent) -> Budget {
        let size = sequent
            .formulas()
            .map(|formula| formula.size().min(dlproof_kernel::limits::MAX_SIZE) as u64);
        whole.limited(self.steps() + 30 * size.sum::<u64>())
    }
}
