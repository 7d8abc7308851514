//! The manual is true: its examples do what it says, and it names all that the command has.

mod examples;
mod markdown;
mod references;
#[cfg(unix)]
mod shell;
