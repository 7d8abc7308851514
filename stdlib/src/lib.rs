//! The standard library: lemmas and tactics written in `.dl`, as text. Nothing here is trusted: a lemma is
//! checked like any other theorem, when a proof first uses it.

const MODULES: &[(&str, &str)] = &[
    ("std.modal", include_str!("../modal.dl")),
    ("std.games", include_str!("../games.dl")),
    ("std.traces", include_str!("../traces.dl")),
    ("std.ode", include_str!("../ode.dl")),
    ("std.real", include_str!("../real.dl")),
    ("std.exp", include_str!("../exp.dl")),
    ("std.trig", include_str!("../trig.dl")),
    ("std.kinematics", include_str!("../kinematics.dl")),
    ("std.assurance", include_str!("../assurance.dl")),
    ("std.stability", include_str!("../stability.dl")),
    ("std.tactics", include_str!("../tactics.dl")),
];

/// The name of every module, as `import` takes it.
pub fn names() -> impl Iterator<Item = &'static str> {
    MODULES.iter().map(|(name, _)| *name)
}

/// The text of a module such as `std.tactics`.
pub fn text(name: &str) -> Option<&'static str> {
    MODULES.iter().find(|(known, _)| *known == name).map(|(_, text)| *text)
}
