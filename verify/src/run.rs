//! Handing saved steps to the kernel. The file has no conclusions: each comes from the step below, and the lowest
//! from the caller.

use dlproof_kernel::{Inference, Rule, Sequent, Theorem};

use crate::{Error, Poll};

/// One line of a proof that applies a rule.
pub struct SavedStep {
    pub(super) line: usize,
    /// The rule with its arguments.
    pub rule: Rule,
    /// Places of earlier steps.
    pub premises: Vec<usize>,
}

/// A proof that has been read, but not checked.
pub struct SavedProof {
    /// What the file says that it proves.
    pub statement: Sequent,
    /// The theorems that were used, as they were stated then. Their proofs are among the steps.
    pub lemmas: Vec<(String, Sequent)>,
    /// Premises come before their conclusions.
    pub steps: Vec<SavedStep>,
    /// The place of the step that concludes the statement.
    pub last: usize,
}

/// A step that waits for the theorems of its premises.
struct Waiting {
    index: usize,
    inference: Inference,
    theorems: Vec<Theorem>,
}

impl SavedProof {
    /// Applies each step once. If a shared step is needed for two different sequents, the kernel refuses the second.
    pub fn run(&self, statement: &Sequent, poll: Poll) -> Result<Theorem, Error> {
        if self.statement != *statement {
            return Err(Error::OtherStatement);
        }
        let mut proved: Vec<Option<Theorem>> = vec![None; self.steps.len()];
        let mut below = Vec::new();
        let mut top = self.start(self.last, statement)?;
        loop {
            poll()?;
            let (step, done) = (&self.steps[top.index], top.theorems.len());
            if let Some(&next) = step.premises.get(done) {
                match &proved[next] {
                    Some(theorem) => top.theorems.push(theorem.clone()),
                    None => {
                        let above = self.start(next, &top.inference.premises()[done])?;
                        below.push(std::mem::replace(&mut top, above));
                    }
                }
                continue;
            }
            let theorem = top
                .inference
                .conclude(&top.theorems)
                .map_err(|cause| Error::Refused { line: step.line, cause })?;
            let Some(resumed) = below.pop() else { return Ok(theorem) };
            proved[top.index] = Some(theorem);
            top = resumed;
        }
    }

    fn start(&self, index: usize, goal: &Sequent) -> Result<Waiting, Error> {
        let SavedStep { line, rule, premises } = &self.steps[index];
        let inference =
            rule.clone().apply(goal).map_err(|cause| Error::Refused { line: *line, cause })?;
        match inference.premises().len() {
            needed if needed != premises.len() => Err(Error::Premises { line: *line, needed }),
            _ => Ok(Waiting { index, inference, theorems: Vec::new() }),
        }
    }
}
