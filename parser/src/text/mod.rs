//! From bytes to tokens, and the way back from a token to its place in a file.

pub(crate) mod annotations;
pub(crate) mod diagnostic;
pub(crate) mod direction;
pub(crate) mod fragment;
pub(crate) mod layout;
pub(crate) mod lexer;
pub(crate) mod source;
pub(crate) mod spelling;
mod token;
mod words;
