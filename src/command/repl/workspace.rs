//! The file that the REPL was given, with the items that were typed since.

use std::path::{Path, PathBuf};

use anyhow::{Context, bail};

use super::refusal::Refusal;
use crate::command::subject;
use crate::command::words::{KEYWORDS, words};
use crate::{Format, Module, Options, Session, StatedTheorem};

pub(super) struct Workspace {
    session: Session,
    path: PathBuf,
    /// The text of the file.
    file: String,
    typed: Vec<Typed>,
    module: Module,
}

struct Typed {
    text: String,
    /// The name of the theorem that it is, and the proof that was found for it.
    theorem: Option<String>,
    proof: String,
}

pub(super) fn is_item(line: &str) -> bool {
    let mut words = line.split_whitespace();
    match words.next() {
        // It is no reserved word, so `game > 0` is a formula.
        Some("game") => words.next().is_some_and(|name| name.starts_with(char::is_alphabetic)),
        first => first.is_some_and(|word| KEYWORDS.contains(&word)),
    }
}

impl Workspace {
    pub(super) fn new(file: Option<&Path>, options: Options) -> anyhow::Result<Workspace> {
        let (mut session, path) = (Session::new(options), file.unwrap_or(Path::new("input.dl")));
        let module = if file.is_some() { session.load(path) } else { session.load_text(path, "") };
        let module = module.with_context(|| format!("cannot read `{}`", path.display()))?;
        let file = module.source().text().to_owned();
        Ok(Workspace { session, path: path.to_owned(), file, typed: Vec::new(), module })
    }

    pub(super) fn module(&self) -> &Module {
        &self.module
    }

    /// Adds items unless they are at fault, and gives the theorem that they end with, if any.
    pub(super) fn add(&mut self, text: &str) -> anyhow::Result<Option<StatedTheorem>> {
        if Format::of(&self.path) != Some(Format::Dl) {
            bail!("nothing can be added to an archive; :theorems lists its entries");
        }
        let items = self.typed.iter().map(|typed| format!("{}\n{}", typed.text, typed.proof));
        let ending = if self.file.is_empty() { "" } else { "\n" };
        let before = format!("{}{ending}{}", self.file, items.collect::<String>());
        let module = self.session.load_text(&self.path, &format!("{before}{text}"))?;
        let is_new = |at: &dlproof_parser::Location| at.span().start() >= before.len();
        if let Some(fault) = module.faults().iter().find(|fault| is_new(&fault.location)) {
            bail!(Refusal::from(fault.clone()));
        }
        let theorem = module.theorems().pop().filter(|theorem| is_new(theorem.location()));
        if let Some(theorem) = &theorem {
            theorem.prover().map_err(Refusal::from)?;
        }
        // One that comes with a proof is a lemma, which is checked when it is used.
        let theorem = theorem.filter(|_| words(text).all(|word| word != "qed"));
        let name = theorem.as_ref().map(|theorem| theorem.name().to_owned());
        self.typed.push(Typed { text: text.to_owned(), theorem: name, proof: String::new() });
        self.module = module;
        Ok(theorem)
    }

    /// The theorem of this name, or a new one with this statement.
    pub(super) fn theorem(&mut self, what: &str) -> anyhow::Result<StatedTheorem> {
        let is_name =
            words(what).next() == Some(what) && self.module.scope().definition(what).is_none();
        let named = subject::choose(&self.module, Some(what));
        if named.is_ok() || is_name || Format::of(&self.path) != Some(Format::Dl) {
            return named;
        }
        let is_free = |name: &String| subject::choose(&self.module, Some(name)).is_err();
        let name = (1..).map(|number| format!("claim{number}")).find(is_free).unwrap_or_default();
        self.add(&format!("theorem {name}: {what}"))?.context("write the statement without a proof")
    }

    /// Keeps the proof of a theorem that was typed, so that later ones can use it as a lemma.
    pub(super) fn complete(&mut self, name: &str, proof: &str) {
        let typed = self.typed.iter_mut().find(|typed| typed.theorem.as_deref() == Some(name));
        typed.into_iter().for_each(|typed| proof.clone_into(&mut typed.proof));
    }
}
