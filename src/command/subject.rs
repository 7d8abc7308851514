//! What the commands that work on one theorem share: finding it, and writing its formulas.

use std::path::Path;

use crate::{Module, Options, Session, StatedTheorem};
use annotate_snippets::Renderer;
use anyhow::{Context, anyhow};
use dlproof_kernel::{Expr, Sequent};
use dlproof_parser::internal::closest;
use dlproof_parser::limits::STACK_BYTES;
use dlproof_parser::{Diagnostic, Printer};
use dlproof_tactics::Notation;

/// Lets the messages of tactics use a printer.
pub(super) struct Printing<'a>(pub(super) &'a Printer);

impl Notation for Printing<'_> {
    fn expr(&self, expr: &Expr) -> String {
        self.0.expr(expr)
    }

    fn sequent(&self, sequent: &Sequent) -> String {
        self.0.sequent(sequent)
    }
}

pub(super) fn load(path: &Path, options: Options) -> anyhow::Result<Module> {
    Session::new(options).load(path).with_context(|| format!("cannot read `{}`", path.display()))
}

/// The theorem of this name, or without a name the only one.
pub(super) fn choose(module: &Module, name: Option<&str>) -> anyhow::Result<StatedTheorem> {
    const MOST_LISTED: usize = 20;
    let (theorems, file) = (module.theorems(), module.source().name());
    let is_meant =
        |theorem: &&StatedTheorem| name.map_or(theorems.len() == 1, |n| n == theorem.name());
    theorems.iter().find(is_meant).cloned().ok_or_else(|| {
        let names = || theorems.iter().map(StatedTheorem::name);
        let listed = names().take(MOST_LISTED).collect::<Vec<_>>().join("`, `");
        let more = if theorems.len() > MOST_LISTED { ", ..." } else { "" };
        match (name, name.and_then(|name| closest(name, names()))) {
            _ if theorems.is_empty() => anyhow!("`{file}` has no theorem"),
            (Some(name), Some(meant)) => {
                anyhow!("there is no theorem `{name}`; did you mean `{meant}`?")
            }
            (Some(name), None) => {
                anyhow!("there is no theorem `{name}`; `{file}` has `{listed}`{more}")
            }
            (None, _) => anyhow!("name one of the theorems of `{file}`: `{listed}`{more}"),
        }
    })
}

/// Shows a diagnostic on standard error.
pub(super) fn show(fault: &Diagnostic) {
    anstream::eprint!("{}", super::render::diagnostic(fault, &Renderer::styled()));
}

/// Formulas are read, printed and proved by recursion, as deeply as they are nested.
pub(super) fn on_large_stack<T: Send>(
    work: impl FnOnce() -> anyhow::Result<T> + Send,
) -> anyhow::Result<T> {
    std::thread::scope(|scope| {
        let thread =
            std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work)?;
        thread.join().map_err(|_| anyhow!("internal fault"))?
    })
}
