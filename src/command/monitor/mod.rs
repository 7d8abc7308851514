//! `dlproof monitor`: the conditions of a proved control loop, as theorems, as code, or against a log.

mod circuit;
mod code;
mod log;
mod state;
mod theorems;

use std::io::Write;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context as _, anyhow};
use clap::ValueEnum;
use dlproof_kernel::{Expr, Formula, Relation, Sequent, Symbol, Term, TermKind};
use dlproof_parser::Printer;
use dlproof_parser::internal::PI;
use dlproof_tactics::internal::{Monitor, nodes};

use self::circuit::{Circuit, Truth, Unenclosed};
use self::code::Language;
use self::state::State;
use super::exit::Exit;
use super::values::seconds;
use super::{render, subject, terminal};
use crate::stack::on_large_stack;
use crate::{Cancel, Options, Session, StatedTheorem, Status};

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("product").required(true))]
pub(super) struct Arguments {
    /// A .dl file or a KeYmaera X archive
    #[arg(value_hint = clap::ValueHint::FilePath)]
    file: PathBuf,
    /// The theorem, unless the file has only one
    #[arg(long, value_name = "NAME")]
    only: Option<String>,
    /// Print the monitor in this form
    #[arg(long, value_enum, value_name = "FORM", group = "product")]
    emit: Option<Form>,
    /// Check a recorded run, or - for standard input
    #[arg(long, value_name = "RUN.csv", group = "product", value_hint = clap::ValueHint::FilePath)]
    log: Option<PathBuf>,
    /// The time limit for the theorem, and then for the monitor's guarantees
    #[arg(long, value_name = "SECONDS", value_parser = seconds, default_value = "30")]
    timeout: Duration,
}

#[derive(Clone, Copy, ValueEnum)]
enum Form {
    /// Its guarantees, as a file that `check` proves
    Dl,
    /// C99
    C,
    /// Rust without the standard library
    Rust,
    /// Python 3.9 or later
    Python,
}

/// A monitor with the theorem that it comes from.
struct Derived {
    theorem: StatedTheorem,
    statement: Sequent,
    monitor: Monitor,
    state: State,
    printer: Printer,
}

pub(super) fn run(arguments: &Arguments) -> anyhow::Result<Exit> {
    on_large_stack(|| monitor(arguments))?
}

fn monitor(arguments: &Arguments) -> anyhow::Result<Exit> {
    let mut session = Session::new(Options { timeout: arguments.timeout, ..Options::default() });
    let module = session
        .load(&arguments.file)
        .with_context(|| format!("cannot read `{}`", arguments.file.display()))?;
    let theorem = subject::choose(&module, arguments.only.as_deref())?;
    let refuse = |reason: &str| {
        terminal::complain(&format!("`{}` gives no monitor: {reason}", theorem.name()));
        Ok(Exit::Failure)
    };
    let derived = match derive(&theorem, arguments.timeout) {
        Ok(derived) => derived,
        Err(reason) => return refuse(&reason.to_string()),
    };
    let text = match (arguments.emit, &arguments.log) {
        (Some(Form::Dl), _) => theorems::file(&derived, &arguments.file, &mut session),
        (Some(Form::C), _) => derived.source(Language::C),
        (Some(Form::Rust), _) => derived.source(Language::Rust),
        (Some(Form::Python), _) => derived.source(Language::Python),
        (None, path) => match log::Judge::new(&derived) {
            Ok(judge) => return log::check(judge, path.as_ref().context("`--log` needs a file")?),
            Err(part) => Err(derived.unenclosed(&part)),
        },
    };
    match text {
        Ok(text) => Ok(std::io::stdout().write_all(text.as_bytes()).map(|()| Exit::Success)?),
        Err(reason) => refuse(&reason.to_string()),
    }
}

fn derive(theorem: &StatedTheorem, timeout: Duration) -> anyhow::Result<Derived> {
    let prover = theorem.prover().inspect_err(render::show).ok().context("it cannot be read")?;
    let (statement, printer) = (prover.statement().clone(), prover.printer().clone());
    let explain = |error: dlproof_tactics::Error| anyhow!(prover.describe(&error));
    Monitor::check_shape(&statement).map_err(explain)?;
    let outcome = theorem.check(&Cancel::new());
    let proof = outcome.proof.as_ref().filter(|_| outcome.status == Status::Proved);
    let proof = proof.with_context(|| {
        format!(
            "it must be proved, and its status is `{}`; `dlproof check` says why",
            outcome.status
        )
    })?;
    let monitor = Monitor::of(&prover.context(timeout, &Cancel::new()), proof).map_err(explain)?;
    let state = State::of(&statement, &monitor);
    Ok(Derived { theorem: theorem.clone(), statement, monitor, state, printer })
}

fn uses_pi(sequent: &Sequent) -> bool {
    let pi = Expr::Term(Term::new(TermKind::Apply(Symbol::new(PI), Vec::new())));
    sequent.formulas().flat_map(nodes).any(|node| node == pi)
}

impl Derived {
    fn inside(&self) -> Formula {
        Formula::all(self.monitor.inside.clone())
    }

    /// The hypothesis that the reader adds to a statement with `pi`.
    fn definition_of_pi(&self) -> Option<&Formula> {
        self.statement.antecedent().last().filter(|_| uses_pi(&self.statement))
    }

    /// The sequent without the definition of `pi`, which the reader adds where it is needed.
    fn as_stated(&self, sequent: &Sequent) -> Sequent {
        let definition = self.definition_of_pi();
        let others =
            sequent.antecedent().iter().filter(|&hypothesis| Some(hypothesis) != definition);
        Sequent::new(others.cloned(), sequent.succedent().to_vec())
    }

    /// Writes a formula with nothing in it but the fields of the state.
    fn plain_printer(&self) -> Printer {
        self.printer.clone().expanded().at_most(usize::MAX)
    }

    fn source(&self, language: Language) -> anyhow::Result<String> {
        let source = code::source(language, self).map_err(|part| self.unenclosed(&part))?;
        self.rounded_equations().iter().for_each(|warning| terminal::warn(warning));
        Ok(source)
    }

    fn unenclosed(&self, Unenclosed(part): &Unenclosed) -> anyhow::Error {
        anyhow!(
            "a running system cannot work out bounds on `{}`",
            self.plain_printer().at_most(200).expr(part)
        )
    }

    /// A warning for each equation that rounding breaks.
    fn rounded_equations(&self) -> Vec<String> {
        let (mut circuit, printer) = (Circuit::new(&self.state), self.plain_printer());
        let mut warnings = Vec::new();
        for (condition, formula) in
            [("inside", self.inside()), ("allows", self.monitor.allows.formula())]
        {
            let known = circuit.truths.len();
            circuit.add(&formula).ok();
            for truth in &circuit.truths[known..] {
                let Truth::Compare { relation: Relation::Eq, sides, left, right } = truth else {
                    continue;
                };
                if sides.iter().all(|&side| circuit.is_exact(side)) {
                    continue;
                }
                let written = self.monitor.written.iter().find(|next| next.term == *left);
                let (equation, right) =
                    (printer.formula(&Relation::Eq.of(left, right)), printer.term(right));
                let tolerant = match written.map(|next| &next.var) {
                    Some(var) => format!(
                        "chosen := *; ?abs(chosen - ({right})) <= tolerance; {var} := chosen;"
                    ),
                    None => format!("abs({} - ({right})) <= tolerance", printer.term(left)),
                };
                warnings.push(format!(
                    "`{condition}` needs `{equation}`, which doubles meet only where nothing is rounded; \
                     prove the model with a tolerance instead, as in `{tolerant}`"
                ));
            }
        }
        warnings
    }
}
