use dlproof_algebra::Budget;

use super::sequent;
use crate::arith::prove;
use crate::error::Failure;
use crate::proof::Effort;
use crate::{Context, Goal};

/// True, tight, and far beyond the least effort.
const HARD: &str = "a^6+b^6+c^6+d^6+e^6+f^6 >= 6*a*b*c*d*e*f";

#[test]
fn giving_up_takes_a_bounded_and_repeatable_number_of_steps() {
    let statements =
        [HARD, "(x+y+z+1)^900 > 0", "x^999*y + y^999*x = 1 & (x+y)*x^2 = y+3 -> x < y^500"];
    for statement in statements {
        let steps = || {
            let cx = Context::new();
            assert!(prove(&cx, &Goal::new(sequent(statement)), Effort::Quick).is_err());
            cx.budget.spent()
        };
        assert_eq!(steps(), steps());
        assert!(steps() < 2 * Budget::STEPS_PER_MILLISECOND, "{statement}");
    }
}

#[test]
fn a_goal_that_fails_only_where_a_term_is_undefined_is_soon_given_up() {
    for statement in ["tan(x)*cos(x) = sin(x)", "0 <= x & x <= 1 -> x^(1/3) <= 1"] {
        let cx = Context::new();
        let result = prove(&cx, &Goal::new(sequent(statement)), Effort::Full);
        assert!(matches!(result, Err(Failure::GaveUp(obstacle)) if obstacle.is_undefined_value()));
        assert!(cx.budget.spent() < Effort::Full.steps() / 8, "{statement}");
    }
}

#[test]
fn cancelling_interrupts() {
    let cancel = crate::Cancel::new();
    cancel.cancel();
    let cx = Context::new().with_cancel(&cancel);
    let result = prove(&cx, &Goal::new(sequent(HARD)), Effort::Full);
    assert!(matches!(result, Err(Failure::Interrupted)));
}
