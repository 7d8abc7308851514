//! Running the scripts of several goals side by side, with the record that one after another would leave.

use std::cell::RefCell;
use std::collections::BTreeSet;

use dlproof_parser::internal::dl::{Script, ScriptKind};
use dlproof_tactics::Context;

use super::{Around, Interpreter, Open, Ran};
use crate::Remark;
use crate::script::{Client, Trace};

/// The tactics that may take long enough to be worth a thread.
const SEARCHES: [&str; 4] = ["auto", "auto?", "arith", "grind"];

fn searches(script: &Script) -> bool {
    match &script.kind {
        ScriptKind::Call(call) => SEARCHES.contains(&call.name.text()),
        ScriptKind::Sequence(parts) | ScriptKind::Alternatives(parts) => parts.iter().any(searches),
        ScriptKind::Branches(first, branches) => {
            searches(first) || branches.iter().any(|branch| searches(&branch.script))
        }
    }
}

/// What the script of one goal came to, and what it added to the record.
struct Part {
    ran: Ran,
    trace: Trace,
    remarks: Vec<Remark>,
    weight: usize,
    lemmas: BTreeSet<String>,
}

impl Interpreter<'_> {
    /// The results for the goals up to the first that fails, or none unless at least two of their scripts search.
    pub(super) fn run_side_by_side<'s>(
        &mut self,
        goals: &[Open],
        script_for: &impl Fn(usize) -> Option<&'s Script>,
        around: Around,
    ) -> Vec<Ran> {
        let scripts = || (0..goals.len()).map(script_for);
        if goals.len() < 2 || scripts().flatten().filter(|script| searches(script)).nth(1).is_none()
        {
            return Vec::new();
        }
        let (Client { theorem, cancel, .. }, naming) = (self.client, self.naming);
        let (trace, start) = (&self.trace, self.weight);
        let run = |context: &Context, &(open, script): &(&Open, Option<&Script>)| {
            let used = RefCell::default();
            let mut own =
                Interpreter::new(context, naming, Client { theorem, cancel, used: &used });
            (own.trace, own.weight) = (trace.fork(), start);
            let ran = own.run_if_any(script, around, open);
            let Interpreter { trace, remarks, weight, .. } = own;
            Part { ran, trace, remarks, weight: weight - start, lemmas: used.into_inner() }
        };
        let work = Vec::from_iter(goals.iter().zip(scripts()));
        let parts = self.context.solve_each(&work, run, |part| part.ran.is_err());
        parts.into_iter().map(|part| self.join(part)).collect()
    }

    fn join(&mut self, Part { ran, trace, remarks, weight, lemmas }: Part) -> Ran {
        self.weight += weight;
        self.client.used.borrow_mut().extend(lemmas);
        remarks.into_iter().for_each(|remark| self.remark(&remark.location, remark.text));
        let moved = self.trace.join(trace);
        let open = |open: Open| Open { parent: open.parent.and_then(&moved), ..open };
        Ok(ran?.into_iter().map(open).collect())
    }
}
