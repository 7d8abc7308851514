//! What the other crates of dlproof need, at exactly this version. It is no part of the interface, and any release
//! may change it.
//!
//! Data flows one way. A [`Source`](crate::Source) is cut into the items of [`dl::read`] or the entries of
//! [`archive::read`], whose formulas stay [`Fragment`]s of tokens. A [`Scope`] gives a fragment its meaning in the
//! kernel's syntax, with every definition expanded.

pub use crate::declaration::{Declaration, NameKind};
pub use crate::print::parts::Part;
pub use crate::resolve::{
    Annotation, BLANK, Definition, Instance, Invariant, OLD, PI, Resolver, Scope, Statement,
};
pub use crate::resolve::{Origin, Places};
pub use crate::text::annotations::Annotations;
pub use crate::text::diagnostic::closest;
pub use crate::text::direction::reorders_text;
pub use crate::text::fragment::Fragment;
pub use crate::text::spelling::normal;
pub use crate::unread::Unread;

/// KeYmaera X archives.
pub mod archive {
    pub use crate::archive::*;
}

/// `.dl` files.
pub mod dl {
    pub use crate::dl::*;
}
