//! The script that automation would have needed, for `auto?` to print.

use crate::Notation;
use crate::error::Method;
use dlproof_kernel::{Expr, Position, Side};

/// A script of catalog tactics, which repeats a proof without the search for its invariants.
#[derive(Clone, Debug)]
pub struct Script {
    name: &'static str,
    arguments: Vec<Expr>,
    /// The formula that it works on, if it has to be told.
    position: Option<Position>,
    /// What to do with each goal that the tactic leaves.
    branches: Vec<Script>,
    /// The methods that start here, outermost first.
    methods: Vec<Method>,
}

impl Script {
    pub(crate) fn new(name: &'static str) -> Self {
        Self { name, arguments: vec![], position: None, branches: vec![], methods: vec![] }
    }

    pub(crate) fn with(mut self, argument: impl Into<Expr>) -> Self {
        self.arguments.push(argument.into());
        self
    }

    pub(crate) fn at(self, position: Position) -> Self {
        Self { position: Some(position), ..self }
    }

    pub(crate) fn then(self, branches: impl IntoIterator<Item = Script>) -> Self {
        Self { branches: branches.into_iter().collect(), ..self }
    }

    pub(crate) fn by(mut self, method: Method) -> Self {
        self.methods.insert(0, method);
        self
    }

    /// The methods of the proof, each before those that closed the goals that it left.
    #[doc(hidden)]
    pub fn methods(&self) -> Vec<&Method> {
        self.methods.iter().chain(self.branches.iter().flat_map(Self::methods)).collect()
    }

    /// The script as text, on as many lines as it has branches.
    pub fn describe(&self, notation: &dyn Notation) -> String {
        let arguments: Vec<_> =
            self.arguments.iter().map(|argument| notation.expr(argument)).collect();
        let mut text = self.name.to_owned();
        if !arguments.is_empty() {
            text += &format!("({})", arguments.join(", "));
        }
        if let Some(Position { side, index }) = self.position {
            text += &format!(" at {}{}", if side == Side::Left { "-" } else { "" }, index + 1);
        }
        let branches: Vec<_> =
            self.branches.iter().map(|branch| branch.describe(notation)).collect();
        match branches.split_first() {
            None => text,
            Some((first, others)) if others.iter().all(|other| other == first) => {
                format!("{text}; {first}")
            }
            Some(_) => format!("{text} <(\n  {}\n)", branches.join(",\n").replace('\n', "\n  ")),
        }
    }
}
