use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use dlproof_algebra::{Budget, Stop};

#[test]
fn a_sub_budget_costs_its_parent_no_more_than_it_was_granted() {
    let whole = Budget::unlimited().limited(100);
    let part = whole.share(4);
    assert_eq!(part.spend(20), Ok(()));
    assert_eq!(part.spend(1000), Err(Stop::Exhausted));
    assert_eq!(whole.remaining(), 75);
    assert_eq!(whole.limited(1000).remaining(), 75);
}

#[test]
fn a_deadline_or_a_cancellation_interrupts() {
    assert_eq!(Budget::new(Some(Instant::now()), None).spend(1 << 20), Err(Stop::Interrupted));
    let flag = Arc::new(AtomicBool::new(false));
    let budget = Budget::new(None, Some(flag.clone()));
    assert_eq!(budget.spend(1 << 20), Ok(()));
    flag.store(true, Ordering::Relaxed);
    assert_eq!(budget.limited(5).spend(9), Err(Stop::Interrupted));
    assert_eq!(budget.spend(1), Err(Stop::Interrupted));
}
