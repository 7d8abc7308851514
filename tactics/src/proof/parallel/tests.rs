use crate::Context;
use crate::proof::{Crew, Progress};
use dlproof_algebra::{Budget, Stop};
use std::sync::Barrier;

fn with_idle(cores: usize, progress: &Progress) -> Context {
    let crew = Crew::new(1 << 20);
    crew.add(cores);
    Context::new().with_crew(&crew, progress)
}

#[test]
fn the_results_and_the_steps_are_the_same_on_any_number_of_threads() {
    let spend = |cx: &Context, work: &u64| cx.budget.spend(work * Budget::STEPS_PER_MILLISECOND);
    let done = |count: usize, is_cut: bool| {
        [vec![Ok(()); count], vec![Err(Stop::Exhausted); is_cut.into()]].concat()
    };
    for (works, results, spent) in [
        (vec![100; 9], done(9, false), 900),
        (vec![100, 5_000, 100], done(1, true), 1_000),
        (vec![400; 9], done(3, true), 1_000),
    ] {
        for cores in [0, 1, 7] {
            let progress = Progress::default();
            let cx = with_idle(cores, &progress).limited(1_000);
            assert_eq!(cx.solve_each(&works, spend, Result::is_err), results);
            assert_eq!(cx.budget.spent(), spent * Budget::STEPS_PER_MILLISECOND);
            assert!(progress.open() == 0 && progress.closed() + 1 >= results.len());
        }
    }
}

/// It would not end unless both goals ran at once, and the failure of the first stopped the second.
#[test]
fn a_failure_stops_the_goals_after_it() {
    let (cx, both) = (with_idle(1, &Progress::default()), Barrier::new(2));
    let solve = |cx: &Context, is_endless: &bool| {
        both.wait();
        while *is_endless && cx.limited(1).poll().is_ok() {
            std::thread::yield_now();
        }
        *is_endless
    };
    assert_eq!(cx.solve_each(&[false, true], solve, |is_solved| !is_solved), [false]);
    assert!(cx.poll().is_ok());
}
