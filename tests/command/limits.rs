//! Input that is large works, and input that is meant to hurt costs only its own theorem.

use crate::project::{check, endless_tactic};

/// The row of a theorem `t`, after making sure that the theorem behind it is still proved.
fn row(items: &str, options: &str) -> serde_json::Value {
    let mut rows = check(
        &format!("var a, b, c, d, e, x\n{items}\ntheorem after: true"),
        &format!("--format json {options}"),
    )
    .rows();
    assert_eq!((&rows[1]["name"], &rows[1]["status"]), (&"after".into(), &"proved".into()));
    rows.swap_remove(0)
}

#[test]
fn ten_thousand_facts_and_statements_are_fine() {
    let facts = (0..10_000).map(|n| format!("x > {n}")).collect::<Vec<_>>().join(" & ");
    assert_eq!(row(&format!("theorem t: {facts} -> x > 5"), "--timeout 600")["status"], "proved");
    let steps = "x := 1; ".repeat(10_000);
    assert_eq!(row(&format!("theorem t: [{steps}] x > 0"), "--timeout 600")["status"], "proved");
}

#[test]
fn what_is_past_a_limit_is_refused_by_name() {
    let parentheses =
        |inner: &str| format!("{}{inner}{}", "(".repeat(1_000_000), ")".repeat(1_000_000));
    let doubling: String = (1..=60).map(|n| format!("func f{n} := f{0} + f{0}\n", n - 1)).collect();
    for (items, limit) in [
        (format!("theorem t: {} > 0", parentheses("x")), "limit of 1000000 tokens"),
        (format!("theorem t: true proof {} qed", parentheses("skip")), "limit of 1000 levels"),
        (
            format!(
                "tactic deep := {}nothing{} theorem t: true proof deep qed",
                "try((".repeat(499),
                ")<()<()<()<())".repeat(499)
            ),
            "no tactic `nothing`",
        ),
        ("theorem t: 9^9^9^9 > 0".to_owned(), "exponent is past the limit"),
        (format!("func f0 := x\n{doubling}theorem t: f60 > 0"), "limit of 1000000 nodes"),
        (
            "tactic again := again theorem t: true proof again qed".to_owned(),
            "limit of 10000 nested calls",
        ),
        (
            "tactic again := again | again theorem t: true proof try(again) qed".to_owned(),
            "limit of 10000 nested calls",
        ),
        (
            "tactic grow(t) := grow((t; t)) theorem t: true proof grow(skip) qed".to_owned(),
            "limit of 10000 nested calls",
        ),
        (
            "tactic grow(y) := cut(y > 0) <(skip, grow(y + y)) theorem t: true proof grow(x) qed"
                .to_owned(),
            "limit of 1000000 nodes",
        ),
    ] {
        let row = row(&items, "--timeout 600");
        assert!(
            row["status"] == "error" && row["message"].as_str().unwrap().contains(limit),
            "{row}"
        );
    }
}

#[test]
fn the_time_limit_ends_what_nothing_else_would() {
    let text = endless_tactic() + "theorem t: true proof try(endless) qed";
    assert_eq!(check(&text, "--format json --timeout 0.2").verdicts(), ["t timeout"]);
}

#[test]
fn a_huge_polynomial_ends_without_a_proof() {
    let rows = check(
        "var a, b, c, d, e theorem t: (a+b+c+d+e)^900 = (a+b+c+d)^900 + 1",
        "--format json --timeout 1",
    )
    .rows();
    assert!(
        ["refuted", "open", "timeout"].contains(&rows[0]["status"].as_str().unwrap()),
        "{}",
        rows[0]
    );
}
