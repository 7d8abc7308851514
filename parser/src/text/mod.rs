//! From bytes to tokens, and the way back from a token to its place in a file.

pub(crate) mod diagnostic;
pub(crate) mod fragment;
pub(crate) mod lexer;
pub(crate) mod source;
mod words;
