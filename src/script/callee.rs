//! What the name of a tactic means at a place in a script.

use std::sync::Arc;

use dlproof_parser::Diagnostic;
use dlproof_parser::internal::dl::{Script, ScriptKind, TacticCall};
use dlproof_parser::internal::{Fragment, Scope};
use dlproof_tactics::internal::{Entry, entries, entry};

use super::counterpart;
use crate::Module;
use crate::load::UserTactic;
use crate::stack::on_large_stack;

/// The names that a script can use: a theorem's proof has one frame, and each call of a user's tactic another.
pub(super) struct Frame {
    pub(super) module: Module,
    pub(super) scope: Scope,
    parameters: Vec<(String, Given)>,
    /// The number of calls of users' tactics that lead here.
    pub(super) depth: usize,
}

/// An argument as it is written, with the frame of the call. Each use of the parameter reads it in its own sort.
#[derive(Clone)]
pub(super) struct Given {
    pub(super) fragment: Fragment,
    pub(super) frame: Arc<Frame>,
}

/// The tactics of the script language itself.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Word {
    Skip,
    Done,
    Fail,
    Print,
    Try,
    Repeat,
}

const WORDS: [(&str, Word); 6] = [
    ("skip", Word::Skip),
    ("done", Word::Done),
    ("fail", Word::Fail),
    ("print", Word::Print),
    ("try", Word::Try),
    ("repeat", Word::Repeat),
];

pub(super) enum Callee {
    Parameter(Given),
    User(UserTactic),
    Word(Word),
    Catalog(&'static Entry),
}

impl Frame {
    pub(super) fn outermost(module: &Module, scope: &Scope) -> Arc<Frame> {
        Arc::new(Frame {
            module: module.clone(),
            scope: scope.clone(),
            parameters: Vec::new(),
            depth: 0,
        })
    }

    /// The frame in which a user's tactic runs, when this frame calls it with these arguments.
    pub(super) fn enter(
        self: &Arc<Frame>,
        tactic: &UserTactic,
        arguments: &[Fragment],
    ) -> Arc<Frame> {
        let mut inner = Frame {
            module: tactic.module.clone(),
            scope: tactic.scope().clone(),
            parameters: Vec::new(),
            depth: self.depth + 1,
        };
        for (parameter, argument) in tactic.definition().parameters.iter().zip(arguments) {
            inner.scope.bind_argument(parameter.text(), argument, &self.scope);
            inner.parameters.push((parameter.text().to_owned(), self.given(argument)));
        }
        Arc::new(inner)
    }

    /// What a fragment stands for: the caller's argument if it is just a parameter, or else itself.
    pub(super) fn given(self: &Arc<Frame>, fragment: &Fragment) -> Given {
        let passed_on = fragment.as_name().and_then(|name| self.parameter(name));
        passed_on.unwrap_or_else(|| Given { fragment: fragment.clone(), frame: self.clone() })
    }

    fn parameter(&self, name: &str) -> Option<Given> {
        self.parameters
            .iter()
            .find(|(parameter, _)| parameter == name)
            .map(|(_, given)| given.clone())
    }

    /// Users' names come first, so that a new built-in tactic never changes an old script.
    pub(super) fn callee(&self, call: &TacticCall) -> Result<Callee, Diagnostic> {
        let name = call.name.text();
        let callee = if let Some(given) = self.parameter(name) {
            Callee::Parameter(given)
        } else if let Some(tactic) = self.module.tactic(&call.name)? {
            Callee::User(tactic)
        } else if let Some(&(_, word)) = WORDS.iter().find(|(known, _)| *known == name) {
            Callee::Word(word)
        } else {
            Callee::Catalog(entry(name).ok_or_else(|| self.unknown(call))?)
        };
        callee.check_form(call).map(|()| callee)
    }

    fn unknown(&self, call: &TacticCall) -> Diagnostic {
        let name = call.name.text();
        let error = Diagnostic::error(call.name.clone(), format!("there is no tactic `{name}`"));
        if let Some(ours) = counterpart(name) {
            return error.with_help(format!("KeYmaera X's `{name}` is `{ours}` here"));
        }
        if self.module.lemma(&call.name).is_ok() {
            return error
                .with_help(format!("it is a theorem: write `apply({name})` or `use({name})`"));
        }
        let built_in = entries()
            .map(Entry::name)
            .chain(WORDS.map(|(word, _)| word))
            .map(|name| -> &str { name });
        let known = built_in
            .chain(self.module.tactic_names())
            .chain(self.parameters.iter().map(|(parameter, _)| parameter.as_str()));
        error.suggesting(name, known)
    }

    /// Finds the faults that need no goal, so that one is reported even in a branch that never runs.
    pub(super) fn validate(&self, script: &Script) -> Result<(), Diagnostic> {
        match &script.kind {
            ScriptKind::Call(call) => match self.callee(call)? {
                Callee::Word(Word::Try | Word::Repeat) => {
                    self.validate(&call.arguments[0].script()?)
                }
                _ => Ok(()),
            },
            ScriptKind::Sequence(scripts) | ScriptKind::Alternatives(scripts) => {
                scripts.iter().try_for_each(|script| self.validate(script))
            }
            ScriptKind::Branches(first, branches) => {
                self.validate(first)?;
                branches.iter().try_for_each(|branch| self.validate(&branch.script))
            }
        }
    }
}

impl Module {
    /// The faults of its items other than theorems, in file order. A theorem that one affects gives it as its cause.
    pub fn faults(&self) -> Vec<Diagnostic> {
        let mut faults = self.item_faults().to_vec();
        if self.own_tactics().next().is_some() {
            // If no thread can be had, each fault is still reported by the proof that meets it.
            faults.extend(on_large_stack(|| self.faults_of_tactics()).unwrap_or_default());
        }
        faults.sort_by_key(|fault| fault.location.span().start());
        faults
    }

    fn faults_of_tactics(&self) -> Vec<Diagnostic> {
        let outermost = Frame::outermost(self, self.scope());
        let in_tactic = |tactic: UserTactic| {
            // Without a call, it is enough that each parameter is known.
            let arguments =
                vec![Fragment::from_text("").ok()?; tactic.definition().parameters.len()];
            outermost
                .enter(&tactic, &arguments)
                .validate(tactic.definition().body.as_ref().ok()?)
                .err()
        };
        self.own_tactics().filter_map(in_tactic).filter(|fault| fault.cause.is_none()).collect()
    }
}

impl Callee {
    /// Counts the arguments. The catalog's tactics count their own, since it takes their sorts to do so.
    fn check_form(&self, call: &TacticCall) -> Result<(), Diagnostic> {
        let (name, given) = (call.name.text(), call.arguments.len());
        let error = |message: String| Diagnostic::error(call.name.clone(), message);
        let wanted = match self {
            Callee::Catalog(_) => return Ok(()),
            Callee::User(tactic) => match &tactic.definition().body {
                Ok(_) => tactic.definition().parameters.len(),
                Err(fault) => {
                    return Err(error(format!("`{name}` cannot be used: {}", fault.message))
                        .caused_by(fault));
                }
            },
            Callee::Word(Word::Try | Word::Repeat) => 1,
            Callee::Word(Word::Print | Word::Fail) => given.min(1),
            Callee::Word(_) | Callee::Parameter(_) => 0,
        };
        if given != wanted {
            let plural = if wanted == 1 { "" } else { "s" };
            return Err(error(format!(
                "`{name}` takes {wanted} argument{plural}, but has {given} here"
            )));
        }
        Ok(())
    }
}
