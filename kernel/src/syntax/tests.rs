//! Equality must not rest on hashes. Only from in here can two of them be made to collide.

use super::*;
use crate::limits::SHALLOW;
use std::sync::Arc;

/// `wrap`s `core` so many times, and gives every layer the same hash.
fn colliding(core: Formula, layers: usize, wrap: fn(&Formula) -> Formula) -> Formula {
    let collide = |mut formula: Formula| {
        assert!(Arc::get_mut(&mut formula.0).map(|node| node.facts.hash = 0).is_some());
        formula
    };
    (0..layers).fold(collide(core), |inner, _| collide(wrap(&inner)))
}

#[test]
fn formulas_with_the_same_hash_are_told_apart() {
    let cores: [fn() -> Formula; 5] = [
        || Formula::truth(true),
        || Formula::truth(false),
        || Relation::Gt.of(1, 0),
        || Relation::Ge.of(1, 0),
        || Relation::Gt.of(0, 0),
    ];
    let wraps: [fn(&Formula) -> Formula; 3] = [
        Formula::not,
        |p| Formula::truth(true).and(p),
        |p| Modality::Box.of(&Program::test(p), &Formula::truth(true)),
    ];
    for (layers, wrap) in [0, 3, 2 * SHALLOW].into_iter().flat_map(|n| wraps.map(|wrap| (n, wrap)))
    {
        for (i, left) in cores.iter().enumerate() {
            for (j, right) in cores.iter().enumerate() {
                assert_eq!(
                    colliding(left(), layers, wrap) == colliding(right(), layers, wrap),
                    i == j
                );
            }
        }
    }
}

#[test]
fn a_shared_node_is_compared_with_each_of_its_counterparts() {
    let deep = |value| colliding(Formula::truth(value), 2 * SHALLOW, Formula::not);
    let shared = deep(true);
    for (left, right) in [(true, false), (false, true)] {
        assert!(shared.and(&shared) != deep(left).and(&deep(right)));
    }
}
