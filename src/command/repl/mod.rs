//! `dlproof repl`: a proof, one tactic at a time.

mod input;
mod proof;
mod refusal;
mod rules;
mod script;
mod workspace;

use std::io::Write;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use anyhow::{Context, anyhow, bail};

use self::input::Input;
use self::proof::Proof;
use self::refusal::Refusal;
use self::workspace::Workspace;
use super::exit::Exit;
use super::{manual, render, subject, terminal, values};
use crate::stack::on_large_stack;
use crate::{Cancel, Options, StatedTheorem};

const HELP: &str = "  TACTIC            run a tactic, or any script, on the current goal
  :goals            show every open goal
  :goal N           move to a goal, also by its label; :next and :previous move by one
  :rules [POSITION] list the rules that fit each formula, or the one at 1, -2, ...
  :undo, :redo      take back the last step, or take it again
  :script           show the script so far
  :doc [TACTIC]     explain a tactic, or list them all
  :prove NAME       start on a theorem of the file; :theorems lists them
  :prove STATEMENT  start on a new statement
  var x, const c, pred p := ..., import std.tactics, theorem NAME: ...
                    add an item, as in a .dl file
  :quit             print the script and leave, as does Ctrl-D
A command may be cut short, as in :u. Ctrl-C stops a tactic. A line goes on while a bracket is open.
";

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A .dl file or a KeYmaera X archive, whose names and theorems are then known
    #[arg(value_hint = clap::ValueHint::FilePath)]
    file: Option<PathBuf>,
    /// The theorem to prove; its own script is not run
    theorem: Option<String>,
    /// The time limit for each step
    #[arg(long, value_name = "SECONDS", value_parser = values::seconds, default_value = "30")]
    timeout: Duration,
}

#[derive(Clone, Copy)]
enum Command {
    Goals,
    Goal,
    Next,
    Previous,
    Rules,
    Undo,
    Redo,
    Script,
    Doc,
    Prove,
    Theorems,
    Help,
    Quit,
}

/// A command that is cut short means the first that fits.
const COMMANDS: [(&str, Command); 13] = [
    (":goal", Command::Goal),
    (":goals", Command::Goals),
    (":next", Command::Next),
    (":previous", Command::Previous),
    (":rules", Command::Rules),
    (":undo", Command::Undo),
    (":redo", Command::Redo),
    (":script", Command::Script),
    (":doc", Command::Doc),
    (":prove", Command::Prove),
    (":theorems", Command::Theorems),
    (":help", Command::Help),
    (":quit", Command::Quit),
];

struct Repl {
    workspace: Workspace,
    proof: Option<Proof>,
    /// What Ctrl-C cancels.
    running: Arc<Mutex<Option<Cancel>>>,
    /// Whether a proof was left with open goals.
    has_abandoned: bool,
}

pub(super) fn run(arguments: &Arguments) -> anyhow::Result<Exit> {
    on_large_stack(|| converse(arguments))?
}

fn converse(arguments: &Arguments) -> anyhow::Result<Exit> {
    let options = Options { timeout: arguments.timeout, ..Options::default() };
    let workspace = Workspace::new(arguments.file.as_deref(), options)?;
    workspace.module().faults().iter().for_each(render::show);
    let mut repl = Repl { workspace, proof: None, running: Arc::default(), has_abandoned: false };
    let (mut input, mut out) = (Input::new()?, anstream::stdout());
    if input.is_terminal() {
        let running = repl.running.clone();
        // At the prompt Ctrl-C is a key, so a signal that stops no tactic is one to end on.
        let stop = move || match running.lock().unwrap_or_else(PoisonError::into_inner).take() {
            Some(cancel) => cancel.cancel(),
            None => std::process::exit(Exit::Interrupted as i32),
        };
        // Without a handler, Ctrl-C ends the command.
        ctrlc::set_handler(stop).ok();
        writeln!(out, "Type a tactic, or :help. Tab completes.")?;
    }
    let opening = match subject::choose(repl.workspace.module(), arguments.theorem.as_deref()) {
        Ok(theorem) => repl.start(&theorem),
        Err(error) if arguments.theorem.is_some() => return Err(error),
        Err(_) => Ok(repl.theorems()),
    };
    let (mut reply, mut has_failed) = (opening, false);
    loop {
        match reply {
            Ok(text) => out.write_all(text.as_bytes())?,
            Err(error) => {
                has_failed = true;
                match error.downcast_ref::<Refusal>() {
                    Some(refusal) => anstream::eprint!("{refusal}"),
                    None => terminal::complain(&format!("{error:#}")),
                }
            }
        }
        let prompt = repl.proof.as_ref().and_then(Proof::prompt).unwrap_or_else(|| "dl> ".into());
        let line = input.line(&prompt, || repl.vocabulary());
        // The work so far is printed even if no more can be read.
        let Some(line) = line.inspect_err(|_| _ = out.write_all(repl.leave().as_bytes()))? else {
            break;
        };
        match repl.answer(line.trim()).transpose() {
            Some(answer) => reply = answer,
            None => break,
        }
    }
    out.write_all(repl.leave().as_bytes())?;
    let is_clean = !repl.has_abandoned && (input.is_terminal() || !has_failed);
    Ok(if is_clean { Exit::Success } else { Exit::Failure })
}

impl Repl {
    /// What to print, or nothing if it is time to leave.
    fn answer(&mut self, line: &str) -> anyhow::Result<Option<String>> {
        let (word, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        let argument = Some(rest.trim()).filter(|rest| !rest.is_empty());
        if !word.starts_with(':') {
            return self.enter(line).map(Some);
        }
        let known = COMMANDS.iter().find(|(name, _)| word.len() > 1 && name.starts_with(word));
        let (_, command) =
            known.ok_or_else(|| anyhow!("there is no command `{word}`; :help lists them"))?;
        Ok(Some(match (command, argument) {
            (Command::Goals, _) | (Command::Goal, None) => self.proof()?.all_goals(),
            (Command::Goal, Some(number)) => self.proof()?.go_to(number)?,
            (Command::Next, _) => self.proof()?.step_aside(1),
            (Command::Previous, _) => self.proof()?.step_aside(-1),
            (Command::Rules, position) => self.proof()?.rules(position)?,
            (Command::Undo, _) => self.proof()?.undo()?,
            (Command::Redo, _) => self.proof()?.redo()?,
            (Command::Script, _) => self.proof()?.script(),
            (Command::Doc, tactic) => manual::text(tactic)?,
            (Command::Prove, Some(what)) => {
                let theorem = self.workspace.theorem(what)?;
                self.start(&theorem)?
            }
            (Command::Theorems | Command::Prove, _) => self.theorems(),
            (Command::Help, _) => HELP.to_owned(),
            (Command::Quit, _) => return Ok(None),
        }))
    }

    /// Takes a line that is no command: an item or a script.
    fn enter(&mut self, line: &str) -> anyhow::Result<String> {
        if line.is_empty() || line.starts_with("//") {
            return Ok(String::new());
        }
        if workspace::is_item(line) {
            return match self.workspace.add(line)? {
                Some(theorem) => self.start(&theorem),
                None if self.proof.as_ref().is_some_and(Proof::is_open) => {
                    Ok("That is known from the next :prove on.\n".to_owned())
                }
                None => Ok(String::new()),
            };
        }
        if let Some((name, _)) = COMMANDS.iter().find(|(name, _)| &name[1..] == line) {
            bail!("a command starts with a colon: `{name}`");
        }
        if line == "exit" {
            bail!("to leave, write `:quit`");
        }
        let cancel = Cancel::new();
        let proof = self.proof.as_mut().context(NO_PROOF)?;
        let watch = |cancel| *self.running.lock().unwrap_or_else(PoisonError::into_inner) = cancel;
        watch(Some(cancel.clone()));
        let reply = proof.apply(line, &cancel);
        watch(None);
        let reply = reply?;
        if !proof.is_open() {
            self.workspace.complete(proof.name(), &proof.script());
        }
        Ok(reply)
    }

    fn proof(&mut self) -> anyhow::Result<&mut Proof> {
        self.proof.as_mut().context(NO_PROOF)
    }

    fn start(&mut self, theorem: &StatedTheorem) -> anyhow::Result<String> {
        let proof = Proof::new(theorem).map_err(Refusal::from)?;
        let text = self.leave() + &proof.current_goal();
        self.proof = Some(proof);
        Ok(text)
    }

    /// The script of a proof that is given up, so that no work is lost.
    fn leave(&mut self) -> String {
        let Some(proof) = self.proof.take().filter(Proof::is_open) else { return String::new() };
        self.has_abandoned = true;
        let script = if proof.has_steps() { proof.script() } else { String::new() };
        format!("`{}` is not proved.\n{script}", terminal::inert(proof.name()))
    }

    fn theorems(&self) -> String {
        let theorems = self.workspace.module().theorems();
        let names: String = theorems.iter().map(|t| terminal::indented(t.name(), 2)).collect();
        match names.as_str() {
            "" => "Declare names, as in `var x`, and then `:prove x > 0 -> [{x' = 1}] x > 0`.\n"
                .into(),
            _ => format!("Choose a theorem with :prove NAME.\n{names}"),
        }
    }

    /// The words that Tab completes.
    fn vocabulary(&self) -> Vec<String> {
        let mut words: Vec<String> = manual::pages().map(|page| page.name.to_owned()).collect();
        words.extend(COMMANDS.map(|(name, _)| name.to_owned()));
        words.extend(self.workspace.module().names().into_iter().map(|named| named.name));
        words.extend(self.proof.iter().flat_map(Proof::names));
        words.sort();
        words.dedup();
        words
    }
}

const NO_PROOF: &str = "no proof is under way; start one with `:prove NAME` or `:prove STATEMENT`";
