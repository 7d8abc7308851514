//! Tests of the algebra crate, a module for each subject.

mod budget;
mod cone;
mod factor;
mod groebner;
mod integrate;
mod invariant;
mod line;
mod linear;
mod lyapunov;
mod matrix;
mod notation;
mod polynomial;
mod rational;
mod samples;
mod sampling;
mod signs;
mod sos;
