//! Tests of the algebra crate, a module for each subject.

mod budget;
mod line;
mod linear;
mod matrix;
mod polynomial;
mod rational;
mod samples;
mod signs;
