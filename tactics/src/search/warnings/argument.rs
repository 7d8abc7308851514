//! The invariants of a finished proof, and its parts that can be used again, however it was found.

use crate::Proof;
use crate::syntax::pattern::have_one_shape;
use crate::syntax::{Shape, is_modal};
use dlproof_kernel::{Axiom, Formula, Modality, Program, Rule};
use std::cell::OnceCell;
use std::collections::{HashMap, HashSet};

pub(super) struct Argument {
    proof: Proof,
    /// Most statements never need it.
    index: OnceCell<Index>,
}

#[derive(Default)]
struct Index {
    inductions: Vec<Induction>,
    /// For each conclusion, its proof nearest to the root.
    lemmas: HashMap<Formula, Proof>,
}

struct Induction {
    body: Program,
    invariant: Formula,
}

fn induction(proof: &Proof) -> Option<Induction> {
    let (body, invariant) = match proof.rule()? {
        Rule::Axiom(axiom) => match &**axiom {
            Axiom::Induction(body, invariant) => (body, invariant),
            _ => return None,
        },
        Rule::Induction(index) => proof.sequent().succedent()[*index].looping(Modality::Box)?,
        _ => return None,
    };
    Some(Induction { body: body.clone(), invariant: invariant.clone() })
}

impl Argument {
    pub(super) fn of(proof: &Proof) -> Self {
        Self { proof: proof.clone(), index: OnceCell::new() }
    }

    fn index(&self) -> &Index {
        self.index.get_or_init(|| {
            let (mut index, mut seen) = (Index::default(), HashSet::new());
            let mut pending = vec![&self.proof];
            while let Some(proof) = pending.pop() {
                if let [conclusion] = proof.sequent().succedent() {
                    index.lemmas.entry(conclusion.clone()).or_insert_with(|| proof.clone());
                }
                if is_modal(proof.sequent()) && seen.insert(proof) {
                    index.inductions.extend(induction(proof));
                    pending.extend(proof.premises());
                }
            }
            index
        })
    }

    /// The invariants of the loop with this body. A proof may have put assigned values into it.
    pub(super) fn invariants(&self, body: &Program) -> Vec<Formula> {
        let those = |fits: fn(&Program, &Program) -> bool| {
            let mut seen = HashSet::new();
            let fitting = self.index().inductions.iter().filter(|at| fits(&at.body, body));
            Vec::from_iter(fitting.map(|at| &at.invariant).filter(|j| seen.insert(*j)).cloned())
        };
        Some(those(Program::eq))
            .filter(|all| !all.is_empty())
            .unwrap_or_else(|| those(have_one_shape))
    }

    /// A part of the proof that concludes this, from whatever hypotheses.
    pub(super) fn lemma(&self, conclusion: &Formula) -> Option<&Proof> {
        self.index().lemmas.get(conclusion)
    }
}
