//! Input that is large is read, and input past a limit is refused.

use dlproof_parser::limits::STACK_BYTES;

fn outcome(items: &str, statement: &str) -> String {
    let text = format!("var x {items} theorem t: {statement}");
    std::thread::Builder::new()
        .stack_size(STACK_BYTES)
        .spawn(move || crate::expanded(&text))
        .unwrap()
        .join()
        .unwrap()
}

#[test]
fn long_statements_are_fine() {
    let facts = vec!["x > 0"; 25_000].join(" & ");
    assert_eq!(outcome("", &facts), format!("|- {facts}"));
    let steps = format!("[{}] true", vec!["x := x + 1;"; 25_000].join(" "));
    assert_eq!(outcome("", &steps), format!("|- {steps}"));
    let calls = format!("{}x{} > 0", "abs(".repeat(29_000), ")".repeat(29_000));
    assert_eq!(outcome("", &calls), format!("|- {calls}"));
}

#[test]
fn each_limit_is_named() {
    let nested = |depth: usize| format!("{}x{} > 0", "(".repeat(depth), ")".repeat(depth));
    let doubling: String =
        (1..=60).map(|n| format!("func f{n}(a) := f{}(a) + f{}(a) ", n - 1, n - 1)).collect();
    let deepening: String =
        (1..=60).map(|n| format!("func f{n}(a) := f{}(f{}(a)) ", n - 1, n - 1)).collect();
    for (items, statement, limit) in [
        (String::new(), nested(1_000_000), "1000000 tokens"),
        (String::new(), nested(40_000), "30000 levels"),
        (String::new(), "9^9^9^9 > 0".to_owned(), "exponent is past the limit of 1000"),
        (String::new(), "x^((9^999)^999) > 0".to_owned(), "exponent is past the limit of 1000"),
        (String::new(), format!("{} > 0", "9".repeat(10_001)), "10000 digits"),
        (String::new(), "1e999999999 > 0".to_owned(), "10000 digits"),
        (format!("func f0(a) := a {doubling}"), "f60(x) > 0".to_owned(), "1000000 nodes"),
        (format!("func f0(a) := a + 1 {deepening}"), "f60(x) > 0".to_owned(), "30000 levels"),
    ] {
        let outcome = outcome(&items, &statement);
        assert!(outcome.starts_with("Error") && outcome.contains(limit), "{outcome:.200}");
    }
}
