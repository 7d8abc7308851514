//! The symbols of a lemma, of all four sorts alike.

use dlproof_kernel::{Expr, FormulaKind, ProgramKind, Replacement, Symbol, Term, TermKind, Var};

/// No declared name has a dot.
const STAND_IN: &str = "variable.";

/// A symbol, with its sort and its number of arguments.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Name {
    Function(Symbol, usize),
    Predicate(Symbol, usize),
    Property(Symbol),
    Program(Symbol),
}

fn stand_in_symbol(var: &Var) -> Symbol {
    Symbol::new(&format!("{STAND_IN}{var}"))
}

/// The constant that takes the place of a lemma's free variable, so that any term can replace it.
pub(super) fn stand_in(var: &Var) -> Term {
    Term::new(TermKind::Apply(stand_in_symbol(var), vec![]))
}

/// Puts `value` for the [`stand_in`] of `var`.
pub(super) fn value_of(var: &Var, value: &Term) -> Replacement {
    Replacement::Function(stand_in_symbol(var), vec![], value.clone())
}

/// A symbol with its body.
pub(super) struct Definition<'a> {
    pub(super) name: Name,
    pub(super) parameters: &'a [Var],
    pub(super) body: Expr,
}

impl Definition<'_> {
    pub(super) fn of(replacement: &Replacement) -> Option<Definition<'_>> {
        let (name, parameters, body): (_, &[Var], _) = match replacement {
            Replacement::Function(f, parameters, body) => {
                (Name::Function(f.clone(), parameters.len()), parameters, body.into())
            }
            Replacement::Predicate(p, parameters, body) => {
                (Name::Predicate(p.clone(), parameters.len()), parameters, body.into())
            }
            Replacement::Property(p, body) => (Name::Property(p.clone()), &[], body.into()),
            Replacement::Program(a, body) => (Name::Program(a.clone()), &[], body.into()),
            _ => return None,
        };
        Some(Definition { name, parameters, body })
    }
}

impl Name {
    /// The symbol at the top of `expr`. `pi` is none: it only ever means itself.
    pub(super) fn applied_in(expr: &Expr) -> Option<Self> {
        match expr {
            Expr::Term(term) => match term.kind() {
                TermKind::Apply(f, arguments) if *term != crate::functions::pi() => {
                    Some(Self::Function(f.clone(), arguments.len()))
                }
                _ => None,
            },
            Expr::Formula(formula) => match formula.kind() {
                FormulaKind::Predicate(p, arguments) => {
                    Some(Self::Predicate(p.clone(), arguments.len()))
                }
                FormulaKind::Property(p) => Some(Self::Property(p.clone())),
                _ => None,
            },
            Expr::Program(program) => match program.kind() {
                ProgramKind::Symbol(a) => Some(Self::Program(a.clone())),
                _ => None,
            },
        }
    }

    fn symbol(&self) -> &Symbol {
        let (Self::Function(symbol, _)
        | Self::Predicate(symbol, _)
        | Self::Property(symbol)
        | Self::Program(symbol)) = self;
        symbol
    }

    pub(super) fn text(&self) -> &str {
        self.symbol().as_str()
    }

    /// Whether the symbol's footprint names `var`.
    pub(super) fn leaves_alone(&self, var: &Var) -> bool {
        let footprint = self.symbol().footprint();
        footprint.keeps.contains(var) || footprint.without.contains(var)
    }

    pub(super) fn is_stand_in(&self) -> bool {
        self.text().starts_with(STAND_IN)
    }

    /// The symbol with this body, if the sort and the number of parameters are its own.
    pub(super) fn define(&self, parameters: &[Var], body: &Expr) -> Option<Replacement> {
        Some(match (self.clone(), body.clone(), parameters.len()) {
            (Self::Function(f, arity), Expr::Term(body), count) if arity == count => {
                Replacement::Function(f, parameters.to_vec(), body)
            }
            (Self::Predicate(p, arity), Expr::Formula(body), count) if arity == count => {
                Replacement::Predicate(p, parameters.to_vec(), body)
            }
            (Self::Property(p), Expr::Formula(body), 0) => Replacement::Property(p, body),
            (Self::Program(a), Expr::Program(body), 0) => Replacement::Program(a, body),
            _ => return None,
        })
    }
}
