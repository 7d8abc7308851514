//! The text of a saved proof, through the library.

use dlproof::kernel::{self, Limit, Position, Sequent};
use dlproof::parser::parse_sequent;
use dlproof::replay::{self, Error};

use crate::pages::page_text;

/// The example of the manual.
const EXAMPLE: &str = r#"dlproof-proof 1
name "x"
var #2
number 0
gt #3 #4
and #5 #5
sequent #5 / #6
identity 0 0
decompose R0 from #8 #8
qed #7 #9
"#;

fn check(text: &str) -> Result<Sequent, Error> {
    let statement = parse_sequent("x > 0 |- x > 0 & x > 0").unwrap();
    replay::check(text, &statement).map(|theorem| theorem.sequent().clone())
}

#[test]
fn the_example_is_what_is_written_and_it_replays() {
    let statement = check(EXAMPLE).unwrap();
    assert!(page_text("docs/saved-proofs.md").contains(&format!("```text\n{EXAMPLE}```")));
    let goal = dlproof::tactics::Goal::new(statement.clone());
    for half in goal.apply(kernel::Rule::Decompose(Position::right(0))).unwrap() {
        half.apply(kernel::Rule::Identity { antecedent: 0, succedent: 0 }).unwrap();
    }
    assert_eq!(replay::write(&goal.finish().unwrap()).unwrap(), EXAMPLE);
    assert_eq!(check(&format!("\u{FEFF}{}\r\n", EXAMPLE.replace('\n', "\r\n"))), Ok(statement));
}

#[test]
fn every_truncation_is_noticed() {
    for length in 0..EXAMPLE.len() {
        assert_eq!(check(&EXAMPLE[..length]), Err(Error::Truncated), "{length}");
    }
}

#[test]
fn faults_name_their_line() {
    let long = format!("number 1{}", "0".repeat(50_000));
    for (old, new, message) in [
        ("\"x\"", "x", "line 2: expected a JSON string"),
        ("var #2", "var #0", "line 3: expected the earlier line of a name"),
        ("number 0", "number 1/0", "line 4: expected an integer or a fraction of fitting length"),
        ("number 0", &long, "line 4: expected an integer or a fraction of fitting length"),
        ("number 0", "power #3 4294967296", "line 4: expected a natural number of fitting size"),
        ("number 0", "bindings #2 #3 #2 #3", "line 4: expected one or more different variables"),
        ("number 0", "", "line 4: expected a definition or a step"),
        ("gt #3 #4", "gt #3 #2", "line 5: expected the earlier line of a term"),
        ("and #5 #5", "and #5 #6", "line 6: expected the earlier line of a formula"),
        ("and #5 #5", "and #5 #5 #5", "line 6: expected the end of the line"),
        ("#5 / #6", "#5 #6", "line 7: expected `/`"),
        ("#5 / #6", "#6 / #5", "it was saved for another statement"),
        ("identity 0 0", "sorry", "line 8: expected a definition or a step"),
        ("identity 0 0", "axiom false", "line 8: expected an axiom"),
        (
            "identity 0 0",
            "identity 1 0",
            "line 8: the kernel refuses it: there is no formula at that position",
        ),
        ("R0", "é0", "line 9: expected a position such as `L0` or `R0`"),
        ("#8 #8", "#8 #9", "line 9: expected the earlier line of a step"),
        ("#8 #8", "#8", "line 9: the number of the rule's premises is 2"),
        (" from #8 #8", "", "line 9: the number of the rule's premises is 2"),
        ("#7 #9", "#7 #8", "line 8: the kernel refuses it: the two formulas differ"),
        ("#7 #9\n", "#7 #9\n\nmore", "line 12: expected nothing after `qed`"),
    ] {
        assert_eq!(check(&EXAMPLE.replace(old, new)).unwrap_err().to_string(), message);
    }
}

#[test]
fn a_shared_step_proves_only_its_own_sequent() {
    let text = "dlproof-proof 1\ntrue\nfalse\nand #2 #3\nsequent / #4\ndecompose R0\ndecompose R0 from #6 #6\nqed #5 #7\n";
    let cause = kernel::Error::Unproved(parse_sequent("false").unwrap());
    assert_eq!(
        replay::check(text, &parse_sequent("true & false").unwrap()),
        Err(Error::Refused { line: 7, cause })
    );
}

/// A proof of `true` that has `count` lines made by `line` from the number of the line before, and then `steps`.
fn check_chain(
    first: &str,
    count: usize,
    line: fn(usize) -> String,
    steps: &[&str],
) -> Result<(), Error> {
    let mut text =
        format!("dlproof-proof 1\ntrue\nsequent / #2\ndecompose R0\nname \"x\"\n{first}\n");
    text.extend((6..6 + count).map(|before| line(before) + "\n"));
    text.extend(
        steps
            .iter()
            .zip(6 + count..)
            .map(|(step, before)| step.replace('@', &format!("#{before}")) + "\n"),
    );
    text += &format!("qed #3 #{}\n", 6 + count + steps.len());
    replay::check(&text, &parse_sequent("true").unwrap()).map(drop)
}

#[test]
fn long_chains_of_steps_need_no_stack() {
    assert_eq!(
        check_chain("decompose R0", 200_000, |before| format!("select / 0 from #{before}"), &[]),
        Ok(())
    );
}

#[test]
fn what_is_past_the_limits_of_the_kernel_is_refused() {
    let limit = |line: fn(usize) -> String, count| match check_chain(
        "var #5",
        count,
        line,
        &["arithmetic term @"],
    ) {
        Err(Error::Refused { cause: kernel::Error::TooLarge(limit), .. }) => limit,
        other => panic!("{other:?}"),
    };
    assert_eq!(limit(|before| format!("neg #{before}"), 1_000_000), Limit::Depth);
    assert_eq!(limit(|before| format!("add #{before} #{before}"), 60), Limit::Size);
    assert_eq!(limit(|before| format!("power #{before} 387420489"), 3), Limit::Work);
}
