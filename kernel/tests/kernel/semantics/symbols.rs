//! Symbols on the real numbers: each has its body, or else a meaning within its footprint.

use super::evaluator::Goal;
use super::meaning::{Call, identity};
use super::{Evaluator, Reading, State, Truth, Value};
use dlproof_kernel::{Footprint, Symbol, Term, Var};

/// All that a property may read.
const VARIABLES: [&str; 5] = ["x", "y", "z", "s", "t"];

impl Evaluator<'_> {
    fn plain(&self) -> Self {
        Self { reading: Reading::Plain, ..*self }
    }

    fn seen_by_symbols(&self, state: &State) -> State {
        match self.reading {
            Reading::Exchanged(x, y) => state.exchanged(x, y),
            _ => state.clone(),
        }
    }

    fn arguments(&self, terms: &[Term], state: &State) -> Option<Vec<Value>> {
        terms.iter().map(|term| self.term(term, state)).collect()
    }

    pub(super) fn function(
        &self,
        symbol: &Symbol,
        arguments: &[Term],
        state: &State,
    ) -> Option<Value> {
        let values = self.arguments(arguments, state)?;
        match self.reading.function(symbol, values.len()) {
            Some(call) => self.plain().term(call.body, &called(&call, values)),
            None => Some(self.meaning.function(symbol.as_str(), &values, self.line)),
        }
    }

    pub(super) fn predicate(
        &self,
        symbol: &Symbol,
        arguments: &[Term],
        state: &State,
    ) -> Option<Truth> {
        let values = self.arguments(arguments, state)?;
        Some(match self.reading.predicate(symbol, values.len()) {
            Some(call) => self.plain().formula(call.body, &called(&call, values)),
            None => self.meaning.predicate(symbol.as_str(), &values, self.line).into(),
        })
    }

    pub(super) fn property(&self, symbol: &Symbol, state: &State) -> Option<Truth> {
        if let Some(body) = self.reading.property(symbol) {
            return Some(self.plain().formula(body, state));
        }
        let symbol = self.reading.original(symbol);
        let seen = hiding(&self.seen_by_symbols(state), symbol.footprint());
        let values: Option<Vec<_>> =
            VARIABLES.iter().map(|name| seen.get(&Var::new(name))).collect();
        Some(
            self.meaning.predicate(&format!("{:?}", identity(&symbol)), &values?, self.line).into(),
        )
    }

    /// Any body is within a footprint if it cannot see what it must not read, and if nobody else
    /// sees its changes to what it must not write.
    pub(super) fn program_symbol(
        &self,
        symbol: &Symbol,
        state: &State,
        watched: Option<Goal>,
        end: Goal,
    ) -> Truth {
        let (body, symbol) = match self.reading.program(symbol) {
            Some(body) => (body, Symbol::new(symbol.as_str())),
            None => {
                let symbol = self.reading.original(symbol);
                (self.meaning.program(&symbol), symbol)
            }
        };
        let (start, footprint) = (self.seen_by_symbols(state), symbol.footprint());
        let outside = |inside: &State| {
            let unchanged = footprint.keeps.iter().chain(&footprint.without);
            self.seen_by_symbols(&inside.with(unchanged.map(|var| (var.clone(), start.get(var)))))
        };
        let watched = watched.map(|watched| move |inside: &State| watched(&outside(inside)));
        let watched = watched.as_ref().map(|watched| watched as Goal);
        self.plain()
            .wins(body, &hiding(&start, footprint), watched, &|inside| end(&outside(inside)))
    }
}

fn hiding(state: &State, footprint: &Footprint) -> State {
    state.with(footprint.without.iter().map(|var| (var.clone(), Some(0.into()))))
}

fn called<B>(call: &Call<B, State>, values: Vec<Value>) -> State {
    call.origin.with(call.parameters.iter().cloned().zip(values.into_iter().map(Some)))
}
