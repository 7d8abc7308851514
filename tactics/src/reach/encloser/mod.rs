//! The Taylor models of terms.

pub(super) use terms::{Definition, Encloser, is_enclosable, polynomial};

mod functions;
mod inverses;
mod quotients;
mod terms;
