//! The limits on input. All lie well above real use, and past one comes a quick refusal.

/// The size of a file, in bytes.
pub const MAX_FILE_BYTES: usize = 32 << 20;
/// The tokens of one statement or definition.
pub const MAX_TOKENS: usize = 1_000_000;
/// The depth of a statement, in which each `&` of a conjunction and each statement of a sequence is a level.
pub const MAX_NESTING: usize = 30_000;
/// The nodes of a statement or a definition once the definitions in it are expanded.
pub const MAX_EXPANSION: usize = 1_000_000;
/// The magnitude of a constant exponent.
pub const MAX_EXPONENT: u32 = 1_000;
/// The digits of a numeral, and of a constant in an exponent.
pub const MAX_DIGITS: usize = 10_000;
/// The depth of parentheses and branches in a script.
pub const MAX_SCRIPT_NESTING: usize = 1_000;
/// The stack, in bytes, on which input at these limits can be read and printed.
pub const STACK_BYTES: usize = 256 << 20;
