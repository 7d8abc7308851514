//! The methods of automation, by which a proof was found or sought in vain.

use crate::syntax::Notation;
use dlproof_kernel::{Formula, Program, Term};

/// An argument for a loop, an ODE or a quantifier. Unfolding and arithmetic go without saying.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Method {
    /// Induction on a loop.
    Induction {
        /// The loop, as the goal had it.
        program: Program,
        /// Its invariant.
        invariant: Formula,
        /// Where that came from.
        origin: Origin,
    },
    /// The statement's own formulas and their like, as conjuncts of an invariant or as cuts.
    Candidates,
    /// An ODE's annotations as cuts.
    Annotations,
    /// An ODE's domain alone.
    Weakening,
    /// An ODE's polynomial solution.
    Solution,
    /// Its solution with `exp`, `sin` or `cos`.
    Exponentials,
    /// Bounds by the solution of a simpler ODE.
    Comparison,
    /// Its first integrals with logarithms.
    Logarithms,
    /// Darboux polynomials, first integrals and barriers as cuts.
    Generated,
    /// What holds until its postcondition first fails.
    FirstExit,
    /// A tube about an ODE's runs from bounded starts.
    Tube,
    /// The cases of a hypothesis.
    Cases,
    /// The run of an ODE that takes no time.
    AtOnce,
    /// A differential variant.
    Rate,
    /// A point of the ellipse on which a rotation runs.
    Orbit,
    /// A sublevel set of a Lyapunov function.
    Lyapunov,
    /// One run after another, by a waypoint or on the sides of a kink.
    Phases,
    /// A state from which the rest of the goal holds.
    Station,
    /// What every run satisfies at the time that the goal names.
    Timed,
    /// What is assumed of a program of the same shape.
    Correspondence,
    /// The ODE that defines a function.
    Implicit,
    /// A term that each round of a loop lowers.
    Variant(Term),
    /// A number of rounds.
    Unrolling,
    /// A guessed instance of a quantifier.
    Witness,
    /// What other formulas say of the same program.
    Frame,
    /// What assumed boxes say of the present state.
    Now,
    /// What one other formula says of the same game.
    Monotonicity,
    /// What a hypothesis says of the same program in all states.
    Contract,
    /// The first and last states of a symbol's traces.
    Ends,
    /// Predicates in the place of symbols.
    Abstraction,
    /// Lyapunov functions for a statement of stability.
    Stability,
}

/// Where a loop's invariant came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// `@invariant`
    Annotation,
    /// Another prover's script.
    Hint,
    /// It is the postcondition.
    Postcondition,
    /// The search among candidates.
    Search,
    /// It was computed from the loop's dynamics.
    Generated,
}

impl Method {
    /// The method as a noun phrase.
    pub fn describe(&self, notation: &dyn Notation) -> String {
        match self {
            Self::Induction { invariant, .. } => {
                return format!("the invariant `{}`", notation.expr(&invariant.into()));
            }
            Self::Variant(term) => return format!("the variant `{}`", notation.expr(&term.into())),
            Self::Candidates => "invariants from the statement",
            Self::Annotations => "the ODE's annotations",
            Self::Weakening => "the ODE's domain alone",
            Self::Solution => "the ODE's solution",
            Self::Exponentials => "a solution with `exp`, `sin` or `cos`",
            Self::Comparison => "a comparison with the motion without friction",
            Self::Logarithms => "logarithmic first integrals",
            Self::Generated => "generated invariants",
            Self::FirstExit => "the first exit from a region",
            Self::Tube => "a tube about the runs",
            Self::Cases => "the cases of a hypothesis",
            Self::AtOnce => "the run that takes no time",
            Self::Rate => "a differential variant",
            Self::Orbit => "the orbit of a rotation",
            Self::Lyapunov => "a Lyapunov function",
            Self::Phases => "a run in phases",
            Self::Station => "a state from which the rest holds",
            Self::Timed => "the state at the goal's time",
            Self::Correspondence => "a program of the same shape",
            Self::Implicit => "the ODE that defines a function",
            Self::Unrolling => "unrolling the loop",
            Self::Witness => "simple witnesses",
            Self::Frame => "what the goal says of the program",
            Self::Monotonicity => "what the goal says of the game",
            Self::Contract => "what the hypotheses say of the program in all states",
            Self::Ends => "the ends of the traces",
            Self::Abstraction => "predicates for the symbols",
            Self::Stability => "Lyapunov functions",
            Self::Now => "what the assumed boxes say now",
        }
        .to_owned()
    }
}
