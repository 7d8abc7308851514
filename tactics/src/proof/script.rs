//! The script that automation would have needed, for `auto?` to print.

use crate::Notation;
use crate::error::Method;
use dlproof_kernel::{Binding, Expr, Position, Side};

/// A script of catalog tactics, which repeats a proof without the search for its invariants.
#[derive(Clone, Debug)]
pub struct Script {
    pub(crate) name: &'static str,
    pub(crate) arguments: Vec<Operand>,
    /// The formula that it works on, if it has to be told.
    pub(crate) position: Option<Position>,
    /// The way from there to a subformula.
    pub(crate) path: Vec<usize>,
    /// What to do with each goal that the tactic leaves.
    pub(crate) branches: Vec<Script>,
    /// The label of its goal, if the script around it is to choose it by that.
    pub(crate) label: Option<String>,
    /// The methods that start here, outermost first.
    methods: Vec<Method>,
}

/// An argument as a script writes it.
#[derive(Clone, Debug)]
pub(crate) enum Operand {
    Expr(Expr),
    Assignment(Binding),
    Equation(Binding),
    Lemma(String),
}

impl Operand {
    fn describe(&self, notation: &dyn Notation) -> String {
        let joined = |Binding { var, term }: &Binding, sign| {
            let var = notation.expr(&Expr::Term(var.into()));
            format!("{var}{sign} {}", notation.expr(&term.into()))
        };
        match self {
            Self::Expr(expr) => notation.expr(expr),
            Self::Assignment(binding) => joined(binding, " :="),
            Self::Equation(binding) => joined(binding, "' ="),
            Self::Lemma(name) => name.clone(),
        }
    }
}

impl Script {
    pub(crate) fn new(name: &'static str) -> Self {
        let (arguments, position, path, branches, label, methods) = Default::default();
        Self { name, arguments, position, path, branches, label, methods }
    }

    pub(crate) fn with(self, argument: impl Into<Expr>) -> Self {
        self.with_all([Operand::Expr(argument.into())])
    }

    pub(crate) fn with_all(mut self, arguments: impl IntoIterator<Item = Operand>) -> Self {
        self.arguments.extend(arguments);
        self
    }

    pub(crate) fn at(self, position: Position) -> Self {
        Self { position: Some(position), ..self }
    }

    pub(crate) fn then(self, branches: impl IntoIterator<Item = Script>) -> Self {
        Self { branches: branches.into_iter().collect(), ..self }
    }

    /// Its first tactic alone.
    pub(crate) fn head(&self) -> Self {
        let (arguments, path) = (self.arguments.clone(), self.path.clone());
        Self { arguments, position: self.position, path, ..Self::new(self.name) }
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
            self.arguments.iter().map(|argument| argument.describe(notation)).collect();
        let mut text = self.name.to_owned();
        if !arguments.is_empty() {
            text += &format!("({})", arguments.join(", "));
        }
        if let Some(Position { side, index }) = self.position {
            text += &format!(" at {}{}", if side == Side::Left { "-" } else { "" }, index + 1);
            self.path.iter().for_each(|index| text += &format!(".{index}"));
        }
        let branches: Vec<_> =
            self.branches.iter().map(|branch| branch.describe(notation)).collect();
        match branches.split_first() {
            None => text,
            Some((first, others)) if others.iter().all(|other| other == first) => {
                format!("{text}; {first}")
            }
            Some(_) => text + &self.fork(branches),
        }
    }

    /// Of two labelled branches the longer follows the fork, so that a chain of cuts is not nested.
    fn fork(&self, branches: Vec<String>) -> String {
        let nested = |inside: &str| format!(" <(\n  {}\n)", inside.replace('\n', "\n  "));
        let labels = Vec::from_iter(self.branches.iter().filter_map(|it| it.label.as_ref()));
        match (&labels[..], &branches[..]) {
            ([_, _], [first, second]) if !first.contains('\n') || !second.contains('\n') => {
                let size = |text: &String| (text.contains('\n'), text.len());
                let aside = usize::from(size(second) < size(first));
                format!(" <({}: {});\n{}", labels[aside], branches[aside], branches[1 - aside])
            }
            _ if labels.len() == branches.len() => {
                let named =
                    labels.iter().zip(&branches).map(|(it, text)| match text.contains('\n') {
                        true => format!("{it}:\n  {}", text.replace('\n', "\n  ")),
                        false => format!("{it}: {text}"),
                    });
                nested(&Vec::from_iter(named).join(",\n"))
            }
            _ => nested(&branches.join(",\n")),
        }
    }
}
