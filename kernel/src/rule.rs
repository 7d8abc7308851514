//! Proof rules, read from the conclusion to the premises.

use crate::Connective::{And, Iff, Implies, Or};
use crate::Side::{Left, Right};
use crate::axiom::{fresh, no_game};
use crate::error::Result;
use crate::{
    Axiom, Bindings, Certificate, Error, Formula, FormulaKind, Modality, Position, Program,
};
use crate::{ProgramKind, Quantifier, Sequent, Substitution, Term, Var, limits};

/// A rule with its arguments. If its premises are valid, so is its conclusion.
///
/// A formula that stays on its side keeps its place; a new one goes last.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rule {
    /// `Γ, P ⊢ P, Δ`, from nothing.
    Identity {
        /// The index of `P` on the left.
        antecedent: usize,
        /// The index of `P` on the right.
        succedent: usize,
    },
    /// `Γ ⊢ Δ` from `Γ ⊢ Δ, C` and `Γ, C ⊢ Δ`.
    Cut(Formula),
    /// `Γ ⊢ Δ` from the sequent of the formulas at these indices: weakening, exchange and contraction.
    Select {
        /// Indices into `Γ`.
        antecedent: Vec<usize>,
        /// Indices into `Δ`.
        succedent: Vec<usize>,
    },
    /// The sequent rule of the formula's connective, `true` on the right and `false` on the left included.
    Decompose(Position),
    /// Splits a conjunction on the left, or a disjunction on the right, into all its operands. It could
    /// be derived, but at a cost quadratic in their number.
    Flatten(Position),
    /// Drops `\forall x` on the right or `\exists x` on the left, if no formula reads `x`.
    Skolemize(Position),
    /// Turns `\forall x P` on the left or `\exists x P` on the right into `[x:=e;]P`.
    Instantiate(Position, Term),
    /// `Γ ⊢ [a]P, Δ` from `Γ' ⊢ P`, where `Γ'` are the hypotheses that `a` cannot change and in which
    /// no symbol may use what `a` writes. The number is the index of `[a]P`. Not for games: Demon can
    /// lose one whatever its goal.
    Generalize(usize),
    /// `C(P)` from `⊢ P <-> Q` and the same sequent with `C(Q)`.
    Rewrite {
        /// Where `C(P)` stands.
        position: Position,
        /// Where `P` stands in it, as for [`Formula::at`].
        path: Vec<usize>,
        /// `Q`
        replacement: Formula,
    },
    /// `Γ ⊢ Δ` from `Γ, A ⊢ Δ`, for an axiom `A`.
    Axiom(Box<Axiom>),
    /// A sequent from the same with two variables exchanged everywhere. Symbols are no obstacle: the
    /// premise holds for **all** their meanings, among them those with the two exchanged.
    Swap(Var, Var),
    /// A sequent from a more general one, of which it is the instance under the substitution.
    Instance(Sequent, Substitution),
    /// A sequent whose comparisons the certificate shows to be contradictory, from nothing.
    Arithmetic(Certificate),
    /// `Γ ⊢ [a]P, Δ` from `Γ ⊢ [a]Q, Δ` and `Γ', Q ⊢ P`, and so for `<a>`, given the index of `[a]P`
    /// and `Q`. `Γ'` are the hypotheses that `a` cannot change, which hold wherever a play ends.
    Monotone(usize, Formula),
    /// `Γ ⊢ [{a}*]J, Δ` from `Γ ⊢ J, Δ` and `Γ', J ⊢ [a]J`, given the index of `[{a}*]J`, with `Γ'` as
    /// above. Demon's winning region is the greatest set that he can keep the game in.
    Induction(usize),
}

impl Rule {
    pub(crate) fn premises(&self, goal: &Sequent) -> Result<Vec<Sequent>> {
        Ok(match self {
            Self::Identity { antecedent, succedent } => {
                let (p, q) = (
                    goal.get(Position::left(*antecedent))?,
                    goal.get(Position::right(*succedent))?,
                );
                if p != q {
                    return Err(Error::NotIdentical(p.clone(), q.clone()));
                }
                vec![]
            }
            Self::Cut(c) => vec![goal.clone().with(Right, c), goal.clone().with(Left, c)],
            Self::Select { antecedent, succedent } => {
                let pick = |side, indices: &[usize]| -> Result<Vec<_>> {
                    indices
                        .iter()
                        .map(|&index| goal.get(Position { side, index }).cloned())
                        .collect()
                };
                vec![Sequent::new(pick(Left, antecedent)?, pick(Right, succedent)?)]
            }
            Self::Decompose(position) => decompose(goal, *position)?,
            Self::Flatten(position) => {
                let formula = goal.get(*position)?;
                limits::check(&formula.into())?;
                let operands = formula.operands(if position.side == Left { And } else { Or });
                vec![goal.replace(*position, &Vec::from_iter(&operands))]
            }
            Self::Skolemize(position) => {
                let expected =
                    if position.side == Right { Quantifier::Forall } else { Quantifier::Exists };
                let (var, body) = quantified(goal.get(*position)?, expected)?;
                goal.formulas().try_for_each(|formula| fresh(var, formula))?;
                vec![goal.replace(*position, &[body])]
            }
            Self::Instantiate(position, term) => {
                let expected =
                    if position.side == Left { Quantifier::Forall } else { Quantifier::Exists };
                let (var, body) = quantified(goal.get(*position)?, expected)?;
                let instance = Modality::Box.of(&Program::assign(Bindings::one(var, term)), body);
                vec![goal.replace(*position, &[&instance])]
            }
            Self::Generalize(index) => {
                let formula = goal.get(Position::right(*index))?;
                let FormulaKind::Modal(Modality::Box, program, post) = formula.kind() else {
                    return Err(Error::Shape(formula.into()));
                };
                no_game(program)?;
                // More could soundly stay, but saved proofs count on this very premise.
                let kept = constant(goal, program).filter(|h| !h.unseen().meets(program.written()));
                vec![Sequent::new(kept, [post.clone()])]
            }
            Self::Monotone(index, q) => {
                let formula = goal.get(Position::right(*index))?;
                let FormulaKind::Modal(modality, game, p) = formula.kind() else {
                    return Err(Error::Shape(formula.into()));
                };
                vec![
                    goal.replace(Position::right(*index), &[&modality.of(game, q)]),
                    Sequent::new(constant(goal, game), [p.clone()]).with(Left, q),
                ]
            }
            Self::Induction(index) => {
                let formula = goal.get(Position::right(*index))?;
                if let FormulaKind::Modal(Modality::Box, game, j) = formula.kind()
                    && let ProgramKind::Loop(body) = game.kind()
                {
                    let step = Sequent::new(constant(goal, game), [Modality::Box.of(body, j)]);
                    vec![goal.replace(Position::right(*index), &[j]), step.with(Left, j)]
                } else {
                    return Err(Error::Shape(formula.into()));
                }
            }
            Self::Rewrite { position, path, replacement } => {
                let formula = goal.get(*position)?;
                let equivalence = Sequent::new([], [formula.at(path)?.iff(replacement)]);
                vec![
                    equivalence,
                    goal.replace(*position, &[&formula.replace_at(path, replacement)?]),
                ]
            }
            Self::Axiom(axiom) => vec![goal.clone().with(Left, &axiom.formula()?)],
            Self::Swap(x, y) => vec![goal.map(|formula| formula.swap(x, y))?],
            Self::Instance(general, substitution) => match substitution.apply(general)? {
                instance if instance == *goal => vec![general.clone()],
                instance => return Err(Error::NotAnInstance(instance)),
            },
            Self::Arithmetic(certificate) => certificate.check(goal).map(|()| vec![])?,
        })
    }
}

/// The hypotheses that read nothing that `program` may write.
fn constant(goal: &Sequent, program: &Program) -> impl Iterator<Item = Formula> {
    goal.antecedent().iter().filter(|fact| !fact.free().meets(program.written())).cloned()
}

fn decompose(goal: &Sequent, position: Position) -> Result<Vec<Sequent>> {
    let formula = goal.get(position)?;
    let put = |formulas: &[&Formula]| goal.replace(position, formulas);
    Ok(match (position.side, formula.kind()) {
        (Left, FormulaKind::Truth(false)) | (Right, FormulaKind::Truth(true)) => vec![],
        (Left, FormulaKind::Not(p)) => vec![put(&[]).with(Right, p)],
        (Right, FormulaKind::Not(p)) => vec![put(&[]).with(Left, p)],
        (Left, FormulaKind::Binary(And, p, q)) | (Right, FormulaKind::Binary(Or, p, q)) => {
            vec![put(&[p, q])]
        }
        (Left, FormulaKind::Binary(Or, p, q)) | (Right, FormulaKind::Binary(And, p, q)) => {
            vec![put(&[p]), put(&[q])]
        }
        (Left, FormulaKind::Binary(Implies, p, q)) => vec![put(&[]).with(Right, p), put(&[q])],
        (Right, FormulaKind::Binary(Implies, p, q)) => vec![put(&[q]).with(Left, p)],
        (Left, FormulaKind::Binary(Iff, p, q)) => {
            vec![put(&[&p.and(q)]), put(&[&p.not().and(&q.not())])]
        }
        (Right, FormulaKind::Binary(Iff, p, q)) => {
            vec![put(&[q]).with(Left, p), put(&[p]).with(Left, q)]
        }
        _ => return Err(Error::Shape(formula.into())),
    })
}

fn quantified(formula: &Formula, expected: Quantifier) -> Result<(&Var, &Formula)> {
    match formula.kind() {
        FormulaKind::Quantified(quantifier, var, body) if *quantifier == expected => {
            Ok((var, body))
        }
        _ => Err(Error::Shape(formula.into())),
    }
}
