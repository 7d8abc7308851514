//! A Bellerophon script as it is written, with its quoted expressions read.

use dlproof_kernel::{Binding, Formula, Side, Term};

use crate::Location;

/// A tactic. A sequence is a list of these, and a named tactic stands where it is used.
#[derive(Clone, Debug)]
pub enum Tactic {
    /// `name(arguments, position) using "formulas"`, or text that could not be read.
    Call(Box<Call>),
    /// `<(t, "label": u)`
    Branches(Vec<Branch>),
    /// `doall(t)` or `?(t)`
    Each(Vec<Tactic>),
    /// `t*`, `t+` or `t*5`
    Repeat(Vec<Tactic>, Option<usize>),
    /// `t | u`
    Either(Vec<Tactic>, Vec<Tactic>),
}

/// The use of a tactic by its name.
#[derive(Clone, Debug)]
pub struct Call {
    /// Its name.
    pub name: Location,
    /// Its arguments that are no positions.
    pub inputs: Vec<Input>,
    /// Its first position.
    pub locator: Locator,
    /// The formulas to which `using` confines it.
    pub using: Option<Vec<Formula>>,
}

/// One branch of `<(...)`.
#[derive(Clone, Debug)]
pub struct Branch {
    /// Its label, if it has one.
    pub label: Option<Input>,
    /// What to do there.
    pub tactics: Vec<Tactic>,
}

/// A quoted argument or label.
#[derive(Clone, Debug)]
pub struct Input {
    /// What stands between the quotes.
    pub text: Location,
    /// What it reads as: one value, one for each member of a list, or none.
    pub values: Vec<Value>,
}

/// An expression of a script. It may have variables that the script introduces, and `old`, `abbrv` or `expand`.
#[derive(Clone, Debug)]
pub enum Value {
    /// A formula.
    Formula(Formula),
    /// A term.
    Term(Term),
    /// The equations of differential ghosts.
    Equations(Vec<Binding>),
}

/// `1.0`, `-2=="P"`, `'L=="P"`, `'R=="[a]#P#"` or `'Llast`.
#[derive(Clone, Debug, Default)]
pub struct Locator {
    /// The side of the sequent.
    pub side: Option<Side>,
    /// The place on that side, from 0.
    pub index: Option<usize>,
    /// Whether it is the last formula on that side.
    pub is_last: bool,
    /// The way from there to a subformula.
    pub path: Vec<usize>,
    /// The formula that is said to be there.
    pub formula: Option<Formula>,
    /// Its part between two `#`.
    pub focus: Option<Formula>,
}
