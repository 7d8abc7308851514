//! A sequent as an SMT-LIB problem that is unsatisfiable only if the sequent is valid.
//!
//! SMT-LIB's `/` is, like ours, some unknown function of the numerator where the denominator is zero. `exp`, `ln`,
//! `sin`, `cos`, real powers and modal formulas become symbols of which nothing is known, which can only lose proofs.

use std::collections::{BTreeSet, HashMap};
use std::fmt::{self, Write};

use dlproof_kernel::{
    Binary, Connective, Formula, FormulaKind, Quantifier, Relation, Sequent, Term, TermKind, Unary,
    Var, Variables,
};
use num_traits::Signed;

/// A formula that SMT-LIB has no way to say: one about a program, under a quantifier on a variable that it reads.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct NotArithmetic {
    /// The formula.
    pub formula: Formula,
}

impl fmt::Display for NotArithmetic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the goal is not arithmetic: a program or an unknown property stands under a quantifier")
    }
}

impl std::error::Error for NotArithmetic {}

/// The negation of a sequent as an SMT-LIB script: `unsat` means that the sequent is valid.
///
/// This recurses as deeply as the sequent is nested.
pub fn to_smt_lib(sequent: &Sequent) -> Result<String, NotArithmetic> {
    Problem::of(sequent).map(|problem| problem.script)
}

/// A sequent as a solver gets it.
pub(crate) struct Problem {
    pub(crate) script: String,
    gaps: BTreeSet<Gap>,
}

/// Something of which a solver may assume what suits it. With any, `sat` does not show that the sequent is false.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Gap {
    Function(String),
    RealPower,
    ZeroDenominator,
    NegativeRadicand,
    Program,
}

impl Problem {
    /// What the solver may assume anything of, in words, unless the translation is exact.
    pub(crate) fn gaps(&self) -> Option<String> {
        let described = self.gaps.iter().map(|gap| match gap {
            Gap::Function(name) => format!("`{name}`"),
            Gap::RealPower => "real powers".to_owned(),
            Gap::ZeroDenominator => "`a/0`".to_owned(),
            Gap::NegativeRadicand => "roots of negative numbers".to_owned(),
            Gap::Program => "formulas about programs".to_owned(),
        });
        described.reduce(|list, gap| format!("{list}, {gap}"))
    }

    pub(crate) fn of(sequent: &Sequent) -> Result<Problem, NotArithmetic> {
        let mut script = Translation::default();
        let sides = sequent
            .antecedent()
            .iter()
            .cloned()
            .chain(sequent.succedent().iter().map(Formula::not));
        for formula in sides {
            script.text.push_str("(assert ");
            script.formula(&formula)?;
            if script.unknown_term.is_some() {
                return Err(NotArithmetic { formula });
            }
            script.text.push_str(")\n");
        }
        let Translation {
            declarations, text, root_facts, has_quantifier, has_function, gaps, ..
        } = script;
        let logic = format!(
            "{}{}NRA",
            if has_quantifier { "" } else { "QF_" },
            if has_function { "UF" } else { "" }
        );
        let (declarations, facts): (String, String) =
            (declarations.into_iter().collect(), root_facts.into_iter().collect());
        let script = format!("(set-logic {logic})\n{declarations}{facts}{text}(check-sat)\n");
        Ok(Problem { script, gaps })
    }
}

/// A quoted symbol that differs for each kind and name, and from all that SMT-LIB defines.
fn quoted(kind: &str, name: &str) -> String {
    let escaped = |c: char| {
        if c.is_ascii_alphanumeric() || c == '_' {
            c.to_string()
        } else {
            format!("#{:x}#", c as u32)
        }
    };
    format!("|{kind}.{}|", name.chars().map(escaped).collect::<String>())
}

#[derive(Default)]
struct Translation {
    declarations: BTreeSet<String>,
    root_facts: BTreeSet<String>,
    text: String,
    bound: Variables,
    /// The number of each formula that stands as a Boolean constant.
    opaque: HashMap<Formula, usize>,
    has_quantifier: bool,
    has_function: bool,
    gaps: BTreeSet<Gap>,
    /// A term with an operator of a later kernel, which makes the translation fail.
    unknown_term: Option<Term>,
}

type Written = Result<(), NotArithmetic>;

impl Translation {
    fn formula(&mut self, formula: &Formula) -> Written {
        match formula.kind() {
            FormulaKind::Truth(value) => self.write(format_args!("{value}")),
            FormulaKind::Compare(relation, a, b) => self.apply(relation_name(*relation), [a, b]),
            FormulaKind::Predicate(symbol, arguments) => {
                self.symbol(&format!("p{}", arguments.len()), symbol.as_str(), arguments, "Bool")
            }
            FormulaKind::Not(p) => return self.connect("not", &[p]),
            FormulaKind::Binary(connective, p, q) => {
                return self.connect(connective_name(*connective), &[p, q]);
            }
            FormulaKind::Quantified(quantifier, variable, body) => {
                return self.quantified(*quantifier, variable, body);
            }
            _ if formula.free().meets(&self.bound) => {
                return Err(NotArithmetic { formula: formula.clone() });
            }
            _ => {
                let is_property = matches!(formula.kind(), FormulaKind::Property(_));
                self.gaps.extend((!is_property).then_some(Gap::Program));
                let next = self.opaque.len();
                let number = *self.opaque.entry(formula.clone()).or_insert(next);
                self.symbol("opaque", &number.to_string(), &[], "Bool");
            }
        }
        Ok(())
    }

    fn connect(&mut self, operator: &str, operands: &[&Formula]) -> Written {
        self.write(format_args!("({operator}"));
        for operand in operands {
            self.text.push(' ');
            self.formula(operand)?;
        }
        self.text.push(')');
        Ok(())
    }

    fn quantified(&mut self, quantifier: Quantifier, variable: &Var, body: &Formula) -> Written {
        self.has_quantifier = true;
        let word = if quantifier == Quantifier::Forall { "forall" } else { "exists" };
        let inner = self.bound.union(&Variables::from_iter([variable]));
        let outer = std::mem::replace(&mut self.bound, inner);
        self.connect(&format!("{word} (({} Real))", quoted("v", variable.as_str())), &[body])?;
        self.bound = outer;
        Ok(())
    }

    fn term(&mut self, term: &Term) {
        match term.kind() {
            TermKind::Var(variable) if self.bound.contains(variable) => {
                self.text.push_str(&quoted("v", variable.as_str()))
            }
            TermKind::Var(variable) => self.symbol("v", variable.as_str(), &[], "Real"),
            TermKind::Number(number) => {
                let value = number.value();
                let numerator = format!("{}.0", value.numer().abs());
                let magnitude = if value.is_integer() {
                    numerator
                } else {
                    format!("(/ {numerator} {}.0)", value.denom())
                };
                self.text.push_str(&if value.is_negative() {
                    format!("(- {magnitude})")
                } else {
                    magnitude
                });
            }
            TermKind::Unary(Unary::Neg, a) => self.apply("-", [a]),
            TermKind::Unary(Unary::Abs, a) => self.using(&[a], "(ite (>= a 0.0) a (- a))"),
            TermKind::Unary(Unary::Sqrt, a) => self.root(a),
            TermKind::Unary(function, a) => self.abstracted(function, std::slice::from_ref(a)),
            TermKind::Binary(Binary::Add, a, b) => self.apply("+", [a, b]),
            TermKind::Binary(Binary::Sub, a, b) => self.apply("-", [a, b]),
            TermKind::Binary(Binary::Mul, a, b) => self.apply("*", [a, b]),
            TermKind::Binary(Binary::Div, a, b) => {
                let is_nonzero = matches!(b.kind(), TermKind::Number(_)) && !b.is(0);
                self.gaps.extend((!is_nonzero).then_some(Gap::ZeroDenominator));
                self.apply("/", [a, b]);
            }
            TermKind::Binary(Binary::Min, a, b) => self.using(&[a, b], "(ite (<= a b) a b)"),
            TermKind::Binary(Binary::Max, a, b) => self.using(&[a, b], "(ite (>= a b) a b)"),
            TermKind::Binary(function, a, b) => self.abstracted(function, &[a.clone(), b.clone()]),
            TermKind::Power(a, exponent) => self.using(&[a], &power(*exponent)),
            TermKind::Apply(symbol, arguments) => {
                self.symbol(&format!("f{}", arguments.len()), symbol.as_str(), arguments, "Real")
            }
            _ => self.unknown_term = Some(term.clone()),
        }
    }

    /// A built-in function that SMT-LIB lacks. The only one of two arguments is the power.
    fn abstracted(&mut self, function: &impl fmt::Debug, arguments: &[Term]) {
        let name = format!("{function:?}").to_lowercase();
        self.symbol("math", &name, arguments, "Real");
        self.gaps.insert(if arguments.len() == 1 { Gap::Function(name) } else { Gap::RealPower });
    }

    /// The root is a symbol with its defining fact: for this argument alone, or for all if the argument is quantified.
    fn root(&mut self, argument: &Term) {
        const FACT: &str = "(=> (>= a 0.0) (and (>= (|math.sqrt| a) 0.0) (= (* (|math.sqrt| a) (|math.sqrt| a)) a)))";
        self.gaps.insert(Gap::NegativeRadicand);
        let start = self.text.len() + "(|math.sqrt| ".len();
        self.symbol("math", "sqrt", std::slice::from_ref(argument), "Real");
        self.root_facts.insert(if argument.free().meets(&self.bound) {
            format!("(assert (forall ((a Real)) {FACT}))\n")
        } else {
            format!("(assert (let ((a {})) {FACT}))\n", &self.text[start..self.text.len() - 1])
        });
    }

    /// Writes `body` with `a` and `b` standing for the terms, so that each is written once.
    fn using(&mut self, terms: &[&Term], body: &str) {
        self.text.push_str("(let (");
        for (name, term) in ["a", "b"].into_iter().zip(terms) {
            self.apply(name, [*term]);
        }
        self.write(format_args!(") {body})"));
    }

    fn symbol(&mut self, kind: &str, name: &str, arguments: &[Term], sort: &str) {
        let name = quoted(kind, name);
        self.declarations.insert(format!(
            "(declare-fun {name} ({}) {sort})\n",
            vec!["Real"; arguments.len()].join(" ")
        ));
        self.has_function |= !arguments.is_empty();
        if arguments.is_empty() { self.text.push_str(&name) } else { self.apply(&name, arguments) }
    }

    fn apply<'a>(&mut self, operator: &str, arguments: impl IntoIterator<Item = &'a Term>) {
        self.write(format_args!("({operator}"));
        for argument in arguments {
            self.text.push(' ');
            self.term(argument);
        }
        self.text.push(')');
    }

    fn write(&mut self, text: fmt::Arguments) {
        // Writing to a string cannot fail.
        self.text.write_fmt(text).ok();
    }
}

/// `a` to a power, by squaring where that is shorter. SMT-LIB has no power, and Z3's own leaves `0^0` open.
fn power(exponent: u32) -> String {
    match exponent {
        0 => "1.0".to_owned(),
        1 => "a".to_owned(),
        2..=8 => format!("(*{})", " a".repeat(exponent as usize)),
        _ if exponent % 2 == 1 => format!("(* a {})", power(exponent - 1)),
        _ => format!("(let ((a (* a a))) {})", power(exponent / 2)),
    }
}

fn relation_name(relation: Relation) -> &'static str {
    match relation {
        Relation::Eq => "=",
        Relation::Ne => "distinct",
        Relation::Lt => "<",
        Relation::Le => "<=",
        Relation::Gt => ">",
        Relation::Ge => ">=",
    }
}

fn connective_name(connective: Connective) -> &'static str {
    match connective {
        Connective::And => "and",
        Connective::Or => "or",
        Connective::Implies => "=>",
        Connective::Iff => "=",
    }
}

#[cfg(test)]
mod tests;
