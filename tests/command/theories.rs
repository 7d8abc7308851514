//! The standard library is proved, and the library's page says what its files do.

use crate::pages::assert_page_is;
use crate::project::check;

const PAPER: &str = include_str!("../../examples/paper.dl");

fn assert_all_proved(text: &str) {
    let rows = check(text, "--format json --timeout 600").rows();
    assert_eq!(rows.len(), text.lines().filter(|line| line.starts_with("theorem ")).count());
    let missed: Vec<_> = rows.iter().filter(|row| row["status"] != "proved").collect();
    assert!(missed.is_empty(), "{missed:#?}");
}

#[test]
fn every_lemma_of_the_library_is_proved() {
    dlproof_stdlib::names().filter_map(dlproof_stdlib::text).for_each(assert_all_proved);
}

#[test]
fn the_whole_library_leaves_a_users_names_free() {
    let imports: String = dlproof_stdlib::names().map(|name| format!("import {name}\n")).collect();
    assert_all_proved(&format!(
        "{imports}var a, P, B const x pred J
theorem angles: sin(a + x)^2 + cos(a + x)^2 = 1 proof apply(pythagoras) qed
theorem stops: P + B^2/(2*3) <= x |- [{{P' = B, B' = -3 & B >= 0}}] P <= x proof apply(braking_is_safe); arith qed
theorem again: a > 0 |- [{{{{a' = -a*B & a > 0}}}}*] J <-> [{{a' = -a*B & a > 0}}] J proof apply(ode_repeated) qed"
    ));
}

#[test]
fn every_tactic_of_the_library_works() {
    assert_all_proved(
        "import std.tactics  var x, v
theorem t1: x > 0 -> [{x := 2*x;}*] x > -1 proof finish(invariant(x > 0)) qed
theorem t2: x > 1 |- [{x' = x^2}] x > 0 proof maybe(dW; skip); along(x > 1); from_domain qed
theorem t3: x > 1 |- [{x' = x^2}] x > 1 proof by_derivative qed
theorem t4: x > 0 |- [v := 1; {x' = v}] x > 0 proof by_solution qed
theorem t5: x > 1 |- x > 0 proof have(x > 0); axiom qed
theorem t6: abs(x) >= x proof cases(x > 0) <(arith, arith) qed
import std.stability
theorem t7: v > 0 -> v >= 0 & <{x' = -x}> [{x' = -x}] x^2 < v proof stable_by(x^2) qed",
    );
}

/// As the paper prints it, the program by heading tests `x >= 0` and `x < 0`, and so never leaves `x >= 0`.
#[test]
fn the_misprinted_program_is_not_equivalent() {
    let misprinted = PAPER.replace("{ ?x > 0; {theta' = 1", "{ ?x >= 0; {theta' = 1").replace(
        "{turn_by_heading; ++ straight;}",
        "{turn_by_heading; ++ ?x < 0; {x' = -c, y' = 0}}",
    ) + "theorem same_side: c > 0, x = c |- [beta;] x >= 0 proof loop(x >= 0); auto qed";
    let rows = check(&misprinted, "--only same_* --format json --timeout 600").rows();
    let statuses: Vec<_> = rows.iter().map(|row| row["status"].as_str().unwrap()).collect();
    assert_eq!(statuses, ["error", "error", "proved"], "{rows:#?}");
}

#[test]
fn linear_systems_are_solved() {
    assert_all_proved(
        "var x, y, v, t  const k, g
theorem decay: x = 3, t = 0 |- [{x' = -k*x, t' = 1}] x = 3*exp(-k*t) proof dS; grind qed
theorem drag: k > 0, v = 0 |- [{v' = g - k*v}] k*abs(v) <= abs(g) proof dS; grind qed
theorem rotation: x = 1, y = 0, t = 0 |- [{x' = -k*y, y' = k*x, t' = 1}] y^2 = sin(k*t)^2 proof dS; grind qed
theorem critical: x = 0, v = 1, t = 0 |- [{x' = v, v' = -x - 2*v, t' = 1}] x = t*exp(-t) proof dS; grind qed
theorem spring: x = 1, v = 0 |- [{x' = v, v' = -2*x}] x <= 1 proof dS; grind qed
theorem stiffness: k > 0, x = 1, v = 0 |- [{x' = v, v' = -k*x}] x <= 1 proof dS; grind qed
theorem saddle: x = 1, v = 0 |- [{x' = v, v' = 2*x}] x > 0 proof dS; grind qed
theorem resonance: x = 0, y = 0, v = 1, t = 0 |- [{x' = y, y' = -x + v, v' = -t, t' = v}] true proof dS; grind qed",
    );
    let cubic = "var x, y, z  theorem t: [{x' = y, y' = z, z' = x + y}] true proof dS qed";
    assert!(check(cubic, "").stdout.contains("has no solution that `dS` can find"));
    let singular = "var x const k  theorem t: [{x' = 1 + k*x}] true proof dS qed";
    assert!(check(singular, "").stdout.contains("could not show"));
}

/// A module's comments as prose, and its items without their proofs.
fn section(name: &str, text: &str) -> String {
    let (header, body) = text.split_once("\n\n").unwrap();
    let prose = |line: &str| line.trim_start_matches("//").trim().to_owned();
    let header: Vec<_> = header.lines().map(prose).collect();
    let mut section = format!("\n## `{name}`\n\n{}\n\n```text\n", header.join("\n"));
    let mut in_proof = false;
    for line in body.lines() {
        in_proof |= line.starts_with("proof");
        if !in_proof {
            section += &format!("{}\n", line.replace("// ## ", "// "));
        }
        in_proof &= !line.ends_with("qed");
    }
    section + "```\n"
}

#[test]
fn the_librarys_page_is_current() {
    let mut page = "# The standard library\n\n\
        <!-- Made from the files in stdlib/. To refresh: UPDATE_DOCS=1 cargo test --test command theories -->\n\n\
        `import std.trig` makes a module's theorems, tactics and definitions known. They are used like\n\
        [any lemma](lemmas.md), by their name alone or as `trig.pythagoras`. A module's variables and symbols without a\n\
        body take no name from your file. The modules are built into the program as text, and each lemma is\n\
        checked when a proof first uses it.\n"
        .to_owned();
    for name in dlproof_stdlib::names() {
        page += &section(name, &dlproof_stdlib::text(name).unwrap().replace("\r\n", "\n"));
    }
    assert_page_is("docs/stdlib.md", &page);
}

#[test]
fn lyapunovs_theorem_applies_to_a_system_of_which_only_the_levels_are_known() {
    assert_all_proved(
        "import std.stability  var x, y, eps, del
theorem spiral: \\forall eps (eps > 0 -> \\exists del (del > 0 & \\forall x, y (x^2 + y^2 < del^2 ->
  [{x := x/2; {x' = y, y' = -2*x}}*] x^2 + y^2 < eps^2)))
proof apply(lyapunov_stable, V(x, y) := 2*x^2 + y^2, low := 1, high := 2); auto qed",
    );
}
