//! The exit statuses.

/// How the command ends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Exit {
    Success = 0,
    /// The call was understood, but not all that it asks for holds.
    Failure = 1,
    /// A wrong call, or a file that cannot be read or written.
    Trouble = 2,
    /// As a shell reports an end by Ctrl-C.
    Interrupted = 130,
}
