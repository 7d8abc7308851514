//! The standard library: lemmas and tactics written in `.dl`, as text. Nothing here is trusted.

const MODULES: &[(&str, &str)] = &[("std.tactics", include_str!("../tactics.dl"))];

/// The name of every module, as `import` takes it.
pub fn names() -> impl Iterator<Item = &'static str> {
    MODULES.iter().map(|(name, _)| *name)
}

/// The text of a module such as `std.tactics`.
pub fn text(name: &str) -> Option<&'static str> {
    MODULES.iter().find(|(known, _)| *known == name).map(|(_, text)| *text)
}
