//! The scripts that `auto?` prints prove the same theorems.

use crate::project::check;

const STATEMENTS: [&str; 18] = [
    "x > 0 |- [{x := 2*x; {x' = -x}}*] x > 0",
    "b > 0, v = 0, x <= c |- [{{y := -b; ++ ?v = 0; y := 0;} {x' = v, v' = y & v >= 0}}*] x <= c",
    "x^2 + y^2 <= 1 |- [{x' = y, y' = -x - y}] x < 2",
    "x = 1, y = 2 |- [{x' = x*y, y' = -x*y}] x + y < 4",
    "x > 1 | x < -1 |- [{x' = x^3}] x^2 > 1/2",
    "x = 1 |- <{x' = x}> x > 5",
    "x > 6 |- <{x' = x^2}> x > 5",
    "x = 1 |- <{x := 3*x;}*> x = 27",
    "x > 0 |- <{x := 2*x;}*> x > 100",
    "x = 0 |- <{x' = min(1, 5 - x)}> x >= 4.9",
    "x = 1, y = 0 |- <{x' = -y, y' = x & x < 2}> (x = 0 & y < 0)",
    "x = 1, v = 0 |- <{x' = -x^3, v' = 1}> (v = 5 & x > 0)",
    "x = 1, y = 0 |- <{x' = y, y' = -x - y}>[{x' = y, y' = -x - y}] x <= 0.1",
    "x = 2, v = 1 |- [{x' = v, v' = 1/x^2}] x >= 2",
    "b > 0 |- <{x := x + b;}*> x >= c",
    "x > 0 |- \\exists y [{x' = -x, y' = y/2}] x*y^2 = 1",
    "[a;] P, [{a;}*] Q |- <a;> !P, [a;] P & Q",
    "x > 0 |- [{x := x - 1;}*] x > 0, [{x := x + 1;}*] x > 0",
];

#[test]
fn each_script_checks_without_auto() {
    for statement in STATEMENTS {
        let file = |script: &str| {
            format!(
                "var x, y, v const b, c pred P pred Q prog a theorem t: {statement} proof {script} qed"
            )
        };
        let found = check(&file("auto?"), "--format json --timeout 600").rows().remove(0);
        let script =
            found["remarks"][0]["text"].as_str().unwrap_or_else(|| panic!("{statement}: {found}"));
        assert!(!script.contains("auto"), "{script}");
        let replayed = check(&file(script), "--format json --timeout 600");
        assert_eq!(replayed.verdicts(), ["t proved"], "{statement}\n{script}\n{}", replayed.stdout);
    }
}
