//! A monitor's guarantees as a `.dl` file. It is checked before it is printed.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use anyhow::{Context, bail};
use dlproof_kernel::{Expr, FormulaKind, ProgramKind, Sequent, Symbol, TermKind};
use dlproof_parser::Printer;
use dlproof_parser::internal::PI;
use dlproof_tactics::internal::nodes;

use super::Derived;
use crate::command::layout::{self, PAGE};
use crate::command::terminal::inert;
use crate::{Cancel, Format, Session, StatedTheorem, Status};

/// The name and the comment of each guarantee, in their order.
const GUARANTEES: [[&str; 2]; 4] = [
    ["starts_inside", "The hypotheses imply `inside`."],
    ["inside_is_safe", "That implies the postcondition."],
    ["allows_a_step", "What `allows` accepts, the controller can do."],
    ["stays_inside", "From inside, after such a step, the plant leads to a state that is inside."],
];

/// Where the file gets its names and its proofs.
#[derive(Clone, Copy)]
enum Basis<'a> {
    /// It declares all that it uses, and `auto` proves it.
    Itself,
    /// It imports this file, and takes apart the proof of the theorem.
    Model(&'a Path),
}

pub(super) fn file(
    derived: &Derived,
    model: &Path,
    session: &mut Session,
) -> anyhow::Result<String> {
    let can_import = Format::of(model) == Some(Format::Dl);
    for basis in [Basis::Itself].into_iter().chain(can_import.then_some(Basis::Model(model))) {
        if let Ok(text) = written(derived, basis, session)
            && is_proved(derived, &text, session)
        {
            return Ok(text);
        }
    }
    let advice =
        if can_import { "" } else { "; `dlproof convert` writes a file that it can import" };
    bail!("its guarantees are proved, but no file was found that proves them again{advice}")
}

fn written(derived: &Derived, basis: Basis, session: &mut Session) -> anyhow::Result<String> {
    let (monitor, name) = (&derived.monitor, derived.theorem.name());
    let sequents = monitor.guarantees.all().map(|proof| derived.as_stated(proof.sequent()));
    let declarations = Declarations::of(&sequents);
    let mut text = format!(
        "// The monitor of `{}`. `x_next` is the value that the controller gives to `x`.\n\n",
        inert(name)
    );
    text += &match basis {
        Basis::Itself => declarations.text(),
        Basis::Model(path) => {
            let path = path.to_str().context("the path is not Unicode")?;
            let next =
                Vec::from_iter(monitor.written.iter().map(|next| derived.printer.term(&next.term)));
            format!("import \"{path}\"\n\n{}", line("var", &next))
        }
    };
    let fresh = |name: &str| {
        let is_taken = |name: &str| {
            declarations.has(name)
                || matches!(basis, Basis::Model(_))
                    && derived.theorem.module().scope().definition(name).is_some()
        };
        (0..)
            .map(|count| name.to_owned() + &"_".repeat(count))
            .find(|name| !is_taken(name))
            .unwrap_or_default()
    };
    let printer = printer_after(&text, session)?;
    for (name, formula) in [("inside", derived.inside()), ("allows", monitor.allows.formula())] {
        let alone = Sequent::new([], [formula]);
        let body = layout::side(&printer, &alone, dlproof_kernel::Side::Right, PAGE - 2)
            .collect::<String>();
        text += &format!("\npred {} :=\n{}", fresh(name), indented(&body));
    }
    for (name, program) in [("controller", &monitor.control), ("plant", &monitor.plant)] {
        let body = printer.program(program);
        let is_named = body.trim_end_matches(';').chars().all(|c| c.is_alphanumeric() || c == '_');
        if !is_named {
            text += &format!("\nprog {} := {{ {body} }}\n", fresh(name));
        }
    }
    let printer = printer_after(&text, session)?;
    for ([title, comment], sequent) in GUARANTEES.iter().zip(&sequents) {
        let statement = indented(&layout::sequent(&printer, sequent, PAGE - 2));
        text += &format!("\n// {comment}\ntheorem {title}:\n{statement}");
        if let Basis::Model(_) = basis {
            text += &format!("proof monitor({name}) qed\n");
        }
    }
    Ok(text)
}

fn indented(text: &str) -> String {
    text.lines().map(|line| format!("  {line}\n")).collect()
}

fn theorems(text: &str, session: &mut Session) -> anyhow::Result<Vec<StatedTheorem>> {
    Ok(session.load_text("the monitor's draft.dl", text)?.theorems())
}

/// Writes formulas in the names that `text` has.
fn printer_after(text: &str, session: &mut Session) -> anyhow::Result<Printer> {
    let all = theorems(&format!("{text}\ntheorem last: true"), session)?;
    let prover =
        all.last().and_then(|last| last.prover().ok()).context("the names cannot be declared")?;
    Ok(prover.printer().clone().at_most(usize::MAX))
}

/// Whether the text states exactly the guarantees, and `check` proves them.
fn is_proved(derived: &Derived, text: &str, session: &mut Session) -> bool {
    let (all, guarantees) =
        (theorems(text, session).unwrap_or_default(), derived.monitor.guarantees.all());
    all.len() == guarantees.len()
        && all.iter().zip(guarantees).all(|(theorem, proof)| {
            theorem
                .sequent()
                .is_ok_and(|read| derived.as_stated(&read) == derived.as_stated(proof.sequent()))
                && theorem.check(&Cancel::new()).status == Status::Proved
        })
}

/// The names without a body in some sequents.
#[derive(Default)]
struct Declarations {
    variables: BTreeSet<String>,
    constants: BTreeSet<String>,
    /// The whole item of each other name.
    items: BTreeMap<String, String>,
}

impl Declarations {
    fn of(sequents: &[Sequent]) -> Declarations {
        let mut found = Declarations::default();
        for formula in sequents.iter().flat_map(Sequent::formulas) {
            found.variables.extend(formula.named().to_vec().iter().map(ToString::to_string));
            nodes(formula).for_each(|node| found.add(&node));
        }
        found
    }

    fn add(&mut self, node: &Expr) {
        let (keyword, symbol, arity) = match node {
            Expr::Term(term) => match term.kind() {
                TermKind::Apply(symbol, _) if symbol.as_str() == PI => return,
                TermKind::Apply(symbol, arguments) if arguments.is_empty() => {
                    self.constants.insert(symbol.to_string());
                    return;
                }
                TermKind::Apply(symbol, arguments) => ("func", symbol, Some(arguments.len())),
                _ => return,
            },
            Expr::Formula(formula) => match formula.kind() {
                FormulaKind::Predicate(symbol, arguments) => {
                    ("pred", symbol, Some(arguments.len()))
                }
                FormulaKind::Property(symbol) => ("pred", symbol, None),
                _ => return,
            },
            Expr::Program(program) => match program.kind() {
                ProgramKind::Symbol(symbol) => ("prog", symbol, None),
                _ => return,
            },
        };
        let parameters = arity.map(|arity| {
            format!("({})", Vec::from_iter((1..=arity).map(|place| format!("u{place}"))).join(", "))
        });
        let item =
            format!("{keyword} {symbol}{}{}\n", parameters.unwrap_or_default(), footprint(symbol));
        self.items.insert(symbol.to_string(), item);
    }

    fn has(&self, name: &str) -> bool {
        self.variables.contains(name)
            || self.constants.contains(name)
            || self.items.contains_key(name)
    }

    fn text(&self) -> String {
        let list = |keyword, names: &BTreeSet<String>| {
            line(keyword, &Vec::from_iter(names.iter().cloned()))
        };
        list("var", &self.variables)
            + &list("const", &self.constants)
            + &String::from_iter(self.items.values().cloned())
    }
}

fn footprint(symbol: &Symbol) -> String {
    let clause = |(word, variables): (&str, &BTreeSet<_>)| {
        let names = Vec::from_iter(variables.iter().map(ToString::to_string));
        line(&format!(" {word}"), &names).trim_end().to_owned()
    };
    [("keeps", &symbol.footprint().keeps), ("without", &symbol.footprint().without)]
        .map(clause)
        .concat()
}

fn line(keyword: &str, names: &[String]) -> String {
    if names.is_empty() { String::new() } else { format!("{keyword} {}\n", names.join(", ")) }
}
