//! Tests of the algebra crate, a module for each subject.

mod budget;
mod matrix;
mod polynomial;
mod rational;
mod samples;
