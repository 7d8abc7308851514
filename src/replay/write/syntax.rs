//! The lines of terms, formulas, programs and sequents.

use dlproof_kernel::{
    Bindings, Expr, Footprint, Formula, FormulaKind, Ode, Program, ProgramKind, Sequent, Symbol,
    Term, TermKind,
};

use super::lines::{Lines, Reference, list};
use dlproof_verify::vocabulary::{DIVIDER, Word};

impl Lines {
    /// Writes children before parents, with a list in place of the stack.
    pub(super) fn expr(&mut self, root: impl Into<Expr>) -> Option<Reference> {
        let root = root.into();
        let mut pending = vec![(root.clone(), false)];
        while let Some((expr, is_ready)) = pending.pop() {
            if is_ready {
                let line = match &expr {
                    Expr::Term(term) => self.term(term),
                    Expr::Formula(formula) => self.formula(formula),
                    Expr::Program(program) => self.program(program),
                };
                let reference = self.push(&line?);
                self.expressions.insert(expr, reference);
            } else if !self.expressions.contains_key(&expr) {
                let children = expr.children();
                pending.push((expr, true));
                pending.extend(children.into_iter().rev().map(|child| (child, false)));
            }
        }
        Some(self.expressions[&root])
    }

    pub(super) fn exprs<'a, T>(&mut self, all: &'a [T]) -> Option<String>
    where
        &'a T: Into<Expr>,
    {
        all.iter().map(|expr| self.expr(expr)).collect::<Option<Vec<_>>>().map(list)
    }

    pub(super) fn sequent(&mut self, sequent: &Sequent) -> Option<Reference> {
        let line = format!(
            "sequent{} {DIVIDER}{}",
            self.exprs(sequent.antecedent())?,
            self.exprs(sequent.succedent())?
        );
        Some(self.shared(line))
    }

    pub(super) fn bindings(&mut self, bindings: &Bindings) -> Option<Reference> {
        let mut line = "bindings".to_owned();
        for binding in bindings.iter() {
            line += &list([self.name(&binding.var), self.expr(&binding.term)?]);
        }
        Some(self.shared(line))
    }

    pub(super) fn symbol(&mut self, symbol: &Symbol) -> Reference {
        let (name, footprint) = (self.name(symbol), symbol.footprint());
        if *footprint == Footprint::default() {
            return name;
        }
        let word = if footprint.game { "game-symbol" } else { "symbol" };
        let [keeps, without] = [&footprint.keeps, &footprint.without]
            .map(|set| list(set.iter().map(|var| self.name(var))));
        self.shared(format!("{word} {name}{keeps} {DIVIDER}{without}"))
    }

    pub(super) fn ode(&mut self, ode: &Ode) -> Option<String> {
        Some(format!("{} {}", self.bindings(&ode.equations)?, self.expr(&ode.domain)?))
    }

    fn term(&mut self, term: &Term) -> Option<String> {
        Some(match term.kind() {
            TermKind::Var(var) => format!("var {}", self.name(var)),
            TermKind::Number(number) => format!("number {}", number.value()),
            TermKind::Unary(function, a) => format!("{} {}", function.word()?, self.expr(a)?),
            TermKind::Binary(function, a, b) => {
                format!("{} {} {}", function.word()?, self.expr(a)?, self.expr(b)?)
            }
            TermKind::Power(base, exponent) => format!("power {} {exponent}", self.expr(base)?),
            TermKind::Apply(symbol, arguments) => {
                format!("apply {}{}", self.symbol(symbol), self.exprs(arguments)?)
            }
            _ => return None,
        })
    }

    fn formula(&mut self, formula: &Formula) -> Option<String> {
        Some(match formula.kind() {
            FormulaKind::Truth(value) => value.to_string(),
            FormulaKind::Compare(relation, a, b) => {
                format!("{} {} {}", relation.word()?, self.expr(a)?, self.expr(b)?)
            }
            FormulaKind::Predicate(symbol, arguments) => {
                format!("predicate {}{}", self.symbol(symbol), self.exprs(arguments)?)
            }
            FormulaKind::Property(symbol) => format!("property {}", self.symbol(symbol)),
            FormulaKind::Not(p) => format!("not {}", self.expr(p)?),
            FormulaKind::Binary(connective, p, q) => {
                format!("{} {} {}", connective.word()?, self.expr(p)?, self.expr(q)?)
            }
            FormulaKind::Quantified(quantifier, var, p) => {
                format!("{} {} {}", quantifier.word()?, self.name(var), self.expr(p)?)
            }
            FormulaKind::Modal(modality, a, p) => {
                format!("{} {} {}", modality.word()?, self.expr(a)?, self.expr(p)?)
            }
            _ => return None,
        })
    }

    fn program(&mut self, program: &Program) -> Option<String> {
        Some(match program.kind() {
            ProgramKind::Symbol(symbol) => format!("program {}", self.symbol(symbol)),
            ProgramKind::Assign(bindings) => format!("assign {}", self.bindings(bindings)?),
            ProgramKind::Any(var) => format!("any {}", self.name(var)),
            ProgramKind::Test(condition) => format!("test {}", self.expr(condition)?),
            ProgramKind::Ode(ode) => format!("ode {}", self.ode(ode)?),
            ProgramKind::Sequence(a, b) => format!("sequence {} {}", self.expr(a)?, self.expr(b)?),
            ProgramKind::Choice(a, b) => format!("choice {} {}", self.expr(a)?, self.expr(b)?),
            ProgramKind::Loop(body) => format!("loop {}", self.expr(body)?),
            ProgramKind::Dual(a) => format!("dual {}", self.expr(a)?),
            ProgramKind::Prefixes(a) => format!("prefixes {}", self.expr(a)?),
            _ => return None,
        })
    }
}
