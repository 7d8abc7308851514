//! The words for rules, with their axioms, substitutions and certificates.

use dlproof_kernel::{Axiom, OdeAxiom, Position, RealAxiom, Replacement, Rule, Side, Step, Var};

use super::lines::{Lines, Reference, list};
use dlproof_verify::vocabulary::DIVIDER;

fn place(position: &Position) -> String {
    format!("{}{}", if position.side == Side::Left { 'L' } else { 'R' }, position.index)
}

impl Lines {
    /// The start of a step's line.
    pub(super) fn rule(&mut self, rule: &Rule) -> Option<String> {
        Some(match rule {
            Rule::Identity { antecedent, succedent } => {
                format!("identity {antecedent} {succedent}")
            }
            Rule::Cut(formula) => format!("cut {}", self.expr(formula)?),
            Rule::Select { antecedent, succedent } => {
                format!("select{} {DIVIDER}{}", list(antecedent), list(succedent))
            }
            Rule::Decompose(at) => format!("decompose {}", place(at)),
            Rule::Flatten(at) => format!("flatten {}", place(at)),
            Rule::Skolemize(at) => format!("skolemize {}", place(at)),
            Rule::Instantiate(at, term) => {
                format!("instantiate {} {}", place(at), self.expr(term)?)
            }
            Rule::Generalize(index) => format!("generalize {index}"),
            Rule::Monotone(index, post) => format!("monotone {index} {}", self.expr(post)?),
            Rule::Induction(index) => format!("induction {index}"),
            Rule::Rewrite { position, path, replacement } => {
                format!("rewrite {} {}{}", place(position), self.expr(replacement)?, list(path))
            }
            Rule::Axiom(axiom) => format!("axiom {}", self.axiom(axiom)?),
            Rule::Swap(x, y) => format!("swap {} {}", self.name(x), self.name(y)),
            Rule::Instance(general, substitution) => {
                let general = self.sequent(general)?;
                let bodies: Option<Vec<_>> =
                    substitution.0.iter().map(|body| self.replacement(body)).collect();
                format!("instance {general}{}", list(bodies?))
            }
            Rule::Arithmetic(certificate) => {
                let facts: Option<Vec<_>> =
                    certificate.0.iter().map(|step| self.fact(step)).collect();
                format!("arithmetic {}", facts?.join(&format!(" {DIVIDER} ")))
            }
            _ => return None,
        })
    }

    fn axiom(&mut self, axiom: &Axiom) -> Option<String> {
        Some(match axiom {
            Axiom::Diamond(a, p) => format!("diamond {} {}", self.expr(a)?, self.expr(p)?),
            Axiom::Unfold(a, p) => format!("unfold {} {}", self.expr(a)?, self.expr(p)?),
            Axiom::Equation(values, p) => {
                format!("equation {} {}", self.bindings(values)?, self.expr(p)?)
            }
            Axiom::Rename { formula, from, to } => {
                format!("rename {} {} {}", self.expr(formula)?, self.name(from), self.name(to))
            }
            Axiom::K(a, p, q) => format!("k {} {} {}", self.expr(a)?, self.expr(p)?, self.expr(q)?),
            Axiom::Induction(a, j) => format!("induction {} {}", self.expr(a)?, self.expr(j)?),
            Axiom::Convergence(a, n, j) => {
                format!("convergence {} {} {}", self.expr(a)?, self.name(n), self.expr(j)?)
            }
            Axiom::Real(RealAxiom::Equals { hole, context, left, right }) => {
                format!(
                    "equals{}",
                    list([
                        self.name(hole),
                        self.expr(context)?,
                        self.expr(left)?,
                        self.expr(right)?
                    ])
                )
            }
            Axiom::Real(RealAxiom::Definition(term)) => format!("definition {}", self.expr(term)?),
            Axiom::Real(RealAxiom::IntermediateValue { var, term, low, high }) => {
                format!(
                    "intermediate-value{}",
                    list([self.name(var), self.expr(term)?, self.expr(low)?, self.expr(high)?])
                )
            }
            Axiom::Ode(ode, post, axiom) => {
                format!("ode {} {} {}", self.ode(ode)?, self.expr(post)?, self.ode_axiom(axiom)?)
            }
            _ => return None,
        })
    }

    fn ode_axiom(&mut self, axiom: &OdeAxiom) -> Option<String> {
        Some(match axiom {
            OdeAxiom::Weaken => "weaken".to_owned(),
            OdeAxiom::Start => "start".to_owned(),
            OdeAxiom::Refine(domain) => format!("refine {}", self.expr(domain)?),
            OdeAxiom::Compose => "compose".to_owned(),
            OdeAxiom::Reverse => "reverse".to_owned(),
            OdeAxiom::Exchange(others) => format!("exchange {}", self.bindings(others)?),
            OdeAxiom::Invariant => "invariant".to_owned(),
            OdeAxiom::DropGhost(ghosts) => format!("drop-ghost {}", self.bindings(ghosts)?),
            OdeAxiom::LinearGhost(ghosts) => format!("linear-ghost {}", self.bindings(ghosts)?),
            OdeAxiom::BoundedGhost(ghosts, bound) => {
                format!("bounded-ghost {} {}", self.bindings(ghosts)?, self.expr(bound)?)
            }
            OdeAxiom::Solve { solution, time, earlier } => {
                format!("solve {} {}{}", self.name(time), self.name(earlier), self.exprs(solution)?)
            }
            OdeAxiom::FirstExit => "first-exit".to_owned(),
            OdeAxiom::Exists => "exists".to_owned(),
            OdeAxiom::Unique(domain) => format!("unique {}", self.expr(domain)?),
            OdeAxiom::RealInduction { clock, moment } => {
                format!("real-induction {} {}", self.name(clock), self.name(moment))
            }
            _ => return None,
        })
    }

    fn replacement(&mut self, replacement: &Replacement) -> Option<Reference> {
        let (sort, symbol, body, parameters): (_, _, _, &[Var]) = match replacement {
            Replacement::Function(symbol, parameters, body) => {
                ("function", symbol, self.expr(body)?, parameters)
            }
            Replacement::Predicate(symbol, parameters, body) => {
                ("predicate", symbol, self.expr(body)?, parameters)
            }
            Replacement::Property(symbol, body) => ("property", symbol, self.expr(body)?, &[]),
            Replacement::Program(symbol, body) => ("program", symbol, self.expr(body)?, &[]),
            _ => return None,
        };
        let line = format!(
            "{sort}-body {} {body}{}",
            self.symbol(symbol),
            list(parameters.iter().map(|var| self.name(var)))
        );
        Some(self.shared(line))
    }

    fn fact(&mut self, step: &Step) -> Option<String> {
        Some(match step {
            Step::Hypothesis(at) => format!("hypothesis {}", place(at)),
            Step::Term(term) => format!("term {}", self.expr(term)?),
            Step::Sum(summands) => format!("sum{}", list(summands)),
            Step::Product(left, right) => format!("product {left} {right}"),
            Step::Square(base) => format!("square {base}"),
            _ => return None,
        })
    }
}
