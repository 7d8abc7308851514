//! Concrete syntax for the kernel's arguments. `x` is a variable, `c()` a constant, `f(x)` any
//! function, `p(x)` any predicate, `P` any property of the state and `a;` any program. A name
//! tells its footprint: `game;`, `k_keeps_x;`, `R_without_x_y`, `game_keeps_x_without_t;`.

use dlproof_kernel::{Axiom, Bindings, Certificate, Error, Formula, FormulaKind, Ode, OdeAxiom};
use dlproof_kernel::{Footprint, Rewriter, Substitution, Symbol, Term, TermKind, Var};
use dlproof_kernel::{Position, Program, ProgramKind, RealAxiom, Replacement, Rule, Sequent, Step};
use dlproof_parser::{Diagnostic, parse_formula, parse_program, parse_sequent, parse_term};

#[track_caller]
fn parsed<T>(text: &str, parse: fn(&str) -> Result<T, Diagnostic>) -> T {
    match parse(text) {
        Ok(expr) => expr,
        Err(fault) => panic!("`{text}`: {fault}"),
    }
}

/// The symbol with the footprint that `name` tells.
pub fn symbol(name: &str) -> Symbol {
    let listed = |text: &str, word| {
        text.split_once(word).map(|(_, list)| list.split('_').map(var).collect())
    };
    let before_without = name.split("_without_").next().unwrap();
    let stem = before_without.split("_keeps_").next().unwrap();
    Symbol::new(stem).with(Footprint {
        game: stem == "game",
        keeps: listed(before_without, "_keeps_").unwrap_or_default(),
        without: listed(name, "_without_").unwrap_or_default(),
    })
}

struct Footprints;

impl Rewriter for Footprints {
    fn formula(&mut self, formula: &Formula) -> Result<Formula, Error> {
        match formula.kind() {
            FormulaKind::Property(name) => Ok(Formula::property(symbol(name.as_str()))),
            _ => formula.map(self),
        }
    }

    fn program(&mut self, program: &Program) -> Result<Program, Error> {
        match program.kind() {
            ProgramKind::Symbol(name) => {
                Ok(Program::new(ProgramKind::Symbol(symbol(name.as_str()))))
            }
            _ => program.map(self),
        }
    }
}

pub fn var(name: &str) -> Var {
    Var::new(name)
}

pub fn term(text: &str) -> Term {
    parsed(text, parse_term)
}

pub fn formula(text: &str) -> Formula {
    Footprints.formula(&parsed(text, parse_formula)).unwrap()
}

pub fn program(text: &str) -> Program {
    Footprints.program(&parsed(text, parse_program)).unwrap()
}

pub fn sequent(text: &str) -> Sequent {
    let sequent = parsed(text, parse_sequent);
    let side = |formulas: &[Formula]| {
        Vec::from_iter(formulas.iter().map(|p| Footprints.formula(p).unwrap()))
    };
    Sequent::new(side(sequent.antecedent()), side(sequent.succedent()))
}

/// From `x, y := a, b` or from `x'=a, y'=b`.
pub fn bindings(text: &str) -> Bindings {
    let text = if text.contains(":=") { format!("{text};") } else { format!("{{{text}}}") };
    match program(&text).kind() {
        ProgramKind::Assign(bindings) | ProgramKind::Ode(Ode { equations: bindings, .. }) => {
            bindings.clone()
        }
        _ => panic!("`{text}` binds nothing"),
    }
}

/// The program and the postcondition of `[a]P` or `<a>P`.
pub fn modal(text: &str) -> (Program, Formula) {
    match formula(text).kind() {
        FormulaKind::Modal(_, program, post) => (program.clone(), post.clone()),
        _ => panic!("`{text}` is no modality"),
    }
}

pub fn unfold(text: &str) -> Axiom {
    let (program, post) = modal(text);
    Axiom::Unfold(program, post)
}

/// The axiom about the ODE and the postcondition of `text`.
pub fn about(text: &str, axiom: OdeAxiom) -> Axiom {
    let (program, post) = modal(text);
    let ProgramKind::Ode(ode) = program.kind() else { panic!("`{text}` is not about an ODE") };
    Axiom::Ode(ode.clone(), post, axiom)
}

pub fn solve(text: &str, solution: &[&str], time: &str, earlier: &str) -> Axiom {
    let solution = solution.iter().map(|text| term(text)).collect();
    about(text, OdeAxiom::Solve { solution, time: var(time), earlier: var(earlier) })
}

pub fn rename(text: &str, from: &str, to: &str) -> Axiom {
    Axiom::Rename { formula: formula(text), from: var(from), to: var(to) }
}

pub fn definition(text: &str) -> Axiom {
    Axiom::Real(RealAxiom::Definition(term(text)))
}

/// With `h` for the hole.
pub fn equals(context: &str, left: &str, right: &str) -> Axiom {
    let (context, left, right) = (formula(context), term(left), term(right));
    Axiom::Real(RealAxiom::Equals { hole: var("h"), context, left, right })
}

/// For a root in `x`.
pub fn intermediate_value(text: &str, low: &str, high: &str) -> Axiom {
    let (term, low, high) = (term(text), term(low), term(high));
    Axiom::Real(RealAxiom::IntermediateValue { var: var("x"), term, low, high })
}

/// From pairs such as `("f(x)", "x+1")`. Functions are `c`, `f` and `g`, and programs end in `;`.
pub fn substitution(bodies: &[(&str, &str)]) -> Substitution {
    let parameters = |arguments: &[Term]| {
        let named = |argument: &Term| match argument.kind() {
            TermKind::Var(var) => var.clone(),
            _ => panic!("{argument:?} is no parameter"),
        };
        arguments.iter().map(named).collect()
    };
    let replacement = |&(head, body): &(&str, &str)| {
        if let Some(name) = head.strip_suffix(';') {
            return Replacement::Program(symbol(name), program(body));
        }
        if head.starts_with(['c', 'f', 'g'])
            && let TermKind::Apply(name, arguments) = term(head).kind()
        {
            return Replacement::Function(name.clone(), parameters(arguments), term(body));
        }
        match formula(head).kind() {
            FormulaKind::Predicate(name, arguments) => {
                Replacement::Predicate(name.clone(), parameters(arguments), formula(body))
            }
            _ => Replacement::Property(symbol(head), formula(body)),
        }
    };
    Substitution(bodies.iter().map(replacement).collect())
}

/// From steps such as `L0; R1; term -1; product 0 2; square 1; sum 3 4`.
pub fn certificate(text: &str) -> Rule {
    let step = |text: &str| {
        let (word, rest) = text.trim().split_once(' ').unwrap_or((text.trim(), ""));
        let numbers =
            || Vec::from_iter(rest.split_whitespace().map(|index| index.parse().unwrap()));
        match (word, word.split_at(1)) {
            ("term", _) => Step::Term(term(rest)),
            ("sum", _) => Step::Sum(numbers()),
            ("product", _) => Step::Product(numbers()[0], numbers()[1]),
            ("square", _) => Step::Square(numbers()[0]),
            (_, ("L", index)) => Step::Hypothesis(Position::left(index.parse().unwrap())),
            (_, ("R", index)) => Step::Hypothesis(Position::right(index.parse().unwrap())),
            _ => panic!("`{text}` is no step"),
        }
    };
    Rule::Arithmetic(Certificate(text.split_terminator(';').map(step).collect()))
}

pub fn not_fresh(name: &str, text: &str) -> Error {
    Error::NotFresh(var(name), (&formula(text)).into())
}

pub fn clash_with_program(name: &str, text: &str) -> Error {
    Error::Clash(Some(var(name)), (&program(text)).into())
}

pub fn clash_with_quantifier(name: &str, text: &str) -> Error {
    Error::Clash(Some(var(name)), (&formula(text)).into())
}

pub fn game(text: &str) -> Error {
    Error::Game(program(text))
}

pub fn shape(text: &str) -> Error {
    Error::Shape((&formula(text)).into())
}
