//! The side conditions of every rule rest on which variables an expression reads and writes.

use super::{Generator, Outcome, holds, holds_of_all_forms, known, sampled};
use crate::semantics::{Region, World};
use dlproof_kernel::{Binding, Bindings, Footprint, Formula, Modality, Program, ProgramKind};
use dlproof_kernel::{Quantifier, Relation, Symbol, Var, Variables};
use std::collections::BTreeSet;

#[test]
fn only_free_variables_matter() {
    holds_of_all_forms("Free variables", Generator::real, |random| {
        let (formula, var, other) = (random.formula(2), random.var(), random.state());
        if formula.free().contains(&var) {
            return Outcome::Refused;
        }
        random.note([&formula]);
        sampled(
            random,
            || format!("`{var}` matters to {formula:?}"),
            |evaluator, state| {
                let changed = state.with([(var.clone(), other.get(&var))]);
                Some(
                    known(evaluator.formula(&formula, state))?
                        == known(evaluator.formula(&formula, &changed))?,
                )
            },
        )
    });
    holds_of_all_forms("Free variables", Generator::finite, |random| {
        let (formula, var) = (random.formula(2), random.var());
        if formula.free().contains(&var) {
            return Outcome::Refused;
        }
        super::validity(random, &formula.iff(&Quantifier::Forall.of(&var, &formula)))
    });
}

/// A game may be lost whatever the goal, so this compares two goals.
#[test]
fn only_written_variables_change() {
    for kind in [Generator::real, Generator::finite] {
        holds_of_all_forms("Written variables", kind, |random| {
            let (game, var, post) = (random.program(2), random.var(), random.comparison());
            if game.written().contains(&var) {
                return Outcome::Refused;
            }
            let (fact, modality) = (random.relation().of(&var, random.number()), random.modality());
            let same = modality.of(&game, &post).iff(&modality.of(&game, &post.and(&fact)));
            super::validity(random, &fact.implies(&same))
        });
    }
}

/// What K and necessitation need, and so what `is_game` must not miss.
#[test]
fn what_is_no_game_leaves_demon_no_choice() {
    holds_of_all_forms("Programs", Generator::finite, |random| {
        let (program, p, q) = (random.program(3), random.formula(0), random.formula(0));
        if program.is_game() {
            return Outcome::Refused;
        }
        let always = |post: &Formula| Modality::Box.of(&program, post);
        let joined = always(&p).and(&always(&q)).iff(&always(&p.and(&q)));
        let claim = joined.and(&always(&Formula::truth(true)));
        random.note([&claim]);
        match World::new(random.meaning()).formula(&claim) {
            Region::ALL => Outcome::Confirmed,
            _ => Outcome::Falsified(format!("{program:?} is a game")),
        }
    });
}

/// Expressions name all of these but the last, which stands for the infinitely many others.
const NAMES: usize = 13;

fn name(index: usize) -> Var {
    Var::new(&format!("v{index}"))
}

fn some_names(random: &mut Generator) -> BTreeSet<Var> {
    (0..random.below(NAMES)).map(|_| name(random.below(NAMES - 1))).collect()
}

/// A formula, with its free variables as a plain set.
fn modelled(random: &mut Generator, depth: usize) -> (Formula, BTreeSet<Var>) {
    let names = some_names(random);
    let Some(less) = depth.checked_sub(1) else {
        if random.one_in(2) {
            return (Formula::all(names.iter().map(|var| Relation::Gt.of(var, 0))), names);
        }
        let free = &BTreeSet::from_iter((0..NAMES).map(name)) - &names;
        let footprint = Footprint { game: false, keeps: some_names(random), without: names };
        return (Formula::property(Symbol::new("P").with(footprint)), free);
    };
    let (p, free) = modelled(random, less);
    match random.below(4) {
        0 => (names.iter().fold(p, |p, var| Quantifier::Forall.of(var, &p)), &free - &names),
        1 => {
            let others = some_names(random);
            let [a, b] = [&names, &others].map(|names| {
                Bindings::new(names.iter().map(|var| Binding::new(var, 0)))
                    .map_or(Program::test(&Formula::truth(true)), Program::assign)
            });
            (
                Modality::Box.of(&Program::new(ProgramKind::Choice(a, b)), &p),
                &free - &(&names & &others),
            )
        }
        _ => {
            let (q, more) = modelled(random, less);
            (p.and(&q), &free | &more)
        }
    }
}

fn is_modelled_by(set: &Variables, model: &BTreeSet<Var>) -> bool {
    (0..NAMES).map(name).all(|var| set.contains(&var) == model.contains(&var))
        && set.is_all() == model.contains(&name(NAMES - 1))
        && set.is_empty() == model.is_empty()
        && if set.is_all() {
            set.to_vec().iter().all(|var| model.contains(var))
        } else {
            set.to_vec().iter().eq(model)
        }
}

#[test]
fn finite_and_cofinite_sets_agree_with_plain_ones() {
    holds("Sets of variables", Generator::finite, |random| {
        let depths = [random.below(4), random.below(4)];
        let [(p, left), (q, right)] = depths.map(|depth| modelled(random, depth));
        let agree = is_modelled_by(p.free(), &left)
            && is_modelled_by(&p.free().union(q.free()), &(&left | &right))
            && p.free().meets(q.free()) != left.is_disjoint(&right);
        if agree { Outcome::Confirmed } else { Outcome::Falsified(format!("{p:?} and {q:?}")) }
    });
}
