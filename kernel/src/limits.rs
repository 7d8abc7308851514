//! Bounds that keep any input from exhausting the stack, the memory or the caller's patience.

use crate::error::Result;
use crate::{Error, Expr, Limit};

/// The deepest nesting that the kernel will walk. A sequence or a conjunction nests once a member.
pub const MAX_DEPTH: usize = 50_000;
/// The most nodes that the kernel will walk or build in one step, shared ones counted each time.
pub const MAX_SIZE: usize = 2_000_000;
/// The most products of coefficients in one certificate, weighted by their lengths, and the most
/// look-ups in one substitution.
pub const MAX_WORK: u64 = 20_000_000;

/// Recursion this deep fits on any thread's stack.
pub(crate) const SHALLOW: usize = 100;
const STACK_PER_LEVEL: usize = 16 * 1024;

/// Runs `walk`, which recurses over `expr`, if `expr` is within the limits, on a stack that is deep enough.
pub(crate) fn guarded<T: Send>(
    expr: impl Into<Expr>,
    walk: impl FnOnce() -> Result<T> + Send,
) -> Result<T> {
    let expr = expr.into();
    check(&expr)?;
    with_room(expr.depth(), walk)
}

/// Runs `walk` on a stack with room for this many levels of recursion.
pub(crate) fn with_room<T: Send>(
    levels: usize,
    walk: impl FnOnce() -> Result<T> + Send,
) -> Result<T> {
    if levels <= SHALLOW {
        return walk();
    }
    let thread = std::thread::Builder::new().stack_size((levels + SHALLOW) * STACK_PER_LEVEL);
    let outcome = std::thread::scope(|scope| thread.spawn_scoped(scope, walk).ok()?.join().ok());
    outcome.unwrap_or(Err(Error::TooLarge(Limit::Depth)))
}

pub(crate) fn check(expr: &Expr) -> Result<()> {
    if expr.depth() > MAX_DEPTH {
        return Err(Error::TooLarge(Limit::Depth));
    }
    affordable([expr.size()], 1)
}

/// Checks a walk over expressions of these `sizes` that tries `choices` things at each node.
pub(crate) fn affordable(sizes: impl IntoIterator<Item = usize>, choices: usize) -> Result<()> {
    let size = sizes.into_iter().fold(0, usize::saturating_add);
    if size > MAX_SIZE || size.saturating_mul(choices) as u64 > MAX_WORK {
        return Err(Error::TooLarge(Limit::Size));
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_limit_is_the_most_that_is_allowed() {
        let refused = Err(Error::TooLarge(Limit::Size));
        assert_eq!(affordable([MAX_SIZE - 1, 1], 1), Ok(()));
        assert_eq!(affordable([MAX_SIZE, 1], 1), refused);
        assert_eq!(affordable([usize::MAX, 2], 0), refused);
        assert_eq!(affordable([1], MAX_WORK as usize), Ok(()));
        assert_eq!(affordable([2], usize::MAX), refused);
    }
}
