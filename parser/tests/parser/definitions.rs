//! Names, and the expansion and folding of definitions.

use dlproof_parser::Printer;

use crate::{expanded, last_theorem, source};

#[test]
fn definitions_expand_without_capture() {
    for (items, statement, result) in [
        ("func f(x, y) := x - y", "f(y, x) = 0", "y - x = 0"),
        ("pred p := x > 0", "\\forall x p", "\\forall x (x > 0)"),
        ("pred p(a) := \\exists y y > a", "p(y)", "\\exists y_0 (y_0 > y)"),
        ("pred p(a) := \\exists y y > a", "p(x)", "\\exists y (y > x)"),
        ("pred p(x) := x > 0 & \\exists x x < 0", "p(y)", "y > 0 & \\exists x (x < 0)"),
        ("pred p(a) := [x := 1;] x > a", "p(y)", "[x := 1;] x > y"),
        ("pred p(a) := [x := 1;] x > a", "p(x)", "[a := x;] [x := 1;] x > a"),
        ("pred p(x) := [{x' = 1}] x > 0", "p(y)", "[x := y;] [{x' = 1}] x > 0"),
        ("pred p(x) := [{x' = 1}] x > 0", "p(x)", "[{x' = 1}] x > 0"),
        ("pred P pred p(a) := P & a > 0", "p(y)", "P & y > 0"),
        ("prog any pred p(a) := [any;] x > a", "p(c)", "[any;] x > c"),
        ("prog go(a) := {x' = a}", "[go(y);] true", "[{x' = y}] true"),
        ("func f(c) := c + 1", "f(x) = c", "x + 1 = c"),
        ("func pow(a, n) := a^n", "pow(x, 2) = pow(x, y)", "x^2 = x^y"),
        ("const a := 1, b := a + 1", "a < b", "1 < 1 + 1"),
        ("func g := c func f(c) := g + c", "f(c) = 0", "c + c = 0"),
        ("const n := 2", "x^(n + 1) = 0", "x^3 = 0"),
        ("var e func sin(a)", "e = sin(x) + math.sin(x)", "e = sin(x) + math.sin(x)"),
        ("", "e = tan(x)", "exp(1) = tan(x)"),
        ("", "\\forall c (c = c())", "\\forall c (c = c())"),
    ] {
        assert_eq!(
            expanded(&format!("var x, y const c {items} theorem t: {statement}")),
            format!("|- {result}")
        );
    }
}

#[test]
fn a_var_parameter_takes_a_variable() {
    let car = "prog car(var place, rate) := {place' = rate}";
    for (items, statement, result) in [
        (car, "[car(x, 1); car(y, x);] true", "|- [{x' = 1} {y' = x}] true"),
        (
            "prog swap(var x, var y) := {x, y := y, x + 1;}",
            "[swap(y, x);] true",
            "|- [y, x := x, y + 1;] true",
        ),
        ("prog set(var a, x) := {a := x;}", "[set(x, y);] true", "|- [x := y;] true"),
        (
            "pred p(var a) := \\exists x [a := x;] a > 0",
            "p(x)",
            "|- \\exists x_0 [x := x_0;] x > 0",
        ),
        (car, "[car(c, 1);] true", "Error: the parameter `var place` takes a variable"),
        (
            car,
            "[car(x, x);] true",
            "Error: the arguments cannot be put into this definition, whose body may change them",
        ),
        (
            "prog two(var a, var b) := {a := b;}",
            "[two(x, x);] true",
            "Error: `x` is given for two `var` parameters",
        ),
        (
            "prog with(var a) := {a' = 1, x' = 2}",
            "[with(x);] true",
            "Error: with these arguments, `x` is on the left twice",
        ),
    ] {
        assert_eq!(expanded(&format!("var x, y const c {items} theorem t: {statement}")), result);
    }
}

#[test]
fn a_var_parameter_cannot_spoil_a_use_within_its_definition() {
    let read = |items: &str, statement: &str| {
        expanded(&format!("var x, y, z {items} theorem t: {statement}"))
    };
    let (reset, go) = ("pred p(x) := [y := 0;] x = 0", "prog go(r) := {y := 0; x := r;}");
    for (inner, outer) in [
        (reset, "pred q(var a) := p(a)"),
        (reset, "pred q(var x) := p(x)"),
        (reset, "pred here := p(x) pred q(var x) := here"),
        (reset, "pred via(var b) := p(b) pred q(var a) := via(a)"),
        (reset, "pred via(x) := p(x) pred q(var x) := via(x)"),
        (go, "pred q(var a) := [go(a);] true"),
        ("prog put(var b, r) := {b := 0; x := r;}", "pred q(var a) := [put(a, y);] true"),
        ("pred p(x) := [x := x + 1;] x > y", "pred q(var x) := p(x + 1)"),
        ("prog two(var b, var c) := {b := c;}", "pred q(var a) := [two(a, y);] true"),
        ("prog k keeps x, z pred p(r) := [k;] r > 0", "pred q(var x) := p(x)"),
    ] {
        let items = format!("{inner} {outer}");
        assert_eq!(
            read(&items, "q(y)"),
            "Error: with these arguments, `y` is two things to a definition that `q` uses",
            "{items}"
        );
        assert!(read(&items, "q(z)").starts_with("|- "), "{items}");
    }
}

#[test]
fn a_definition_cannot_keep_a_built_in_name_that_the_file_then_declares() {
    let read = |items: &str| expanded(&format!("var x {items} theorem t: [b;] x > 1"));
    let late = "Error: `b` uses `e` before the declaration at test.dl:1:";
    for items in [
        "prog b := {x := e;} const e := 0.5",
        "prog b := {x := e;} var e",
        "func f := e prog b := {x := f;} const e",
    ] {
        assert!(read(items).starts_with(late), "{items}: {}", read(items));
    }
    assert_eq!(read("prog b := {x := math.e;} const e"), "|- [x := exp(1);] x > 1");
    assert_eq!(read("func f(e) := e prog b := {x := f(2);} const e"), "|- [x := 2;] x > 1");
}

#[test]
fn pi_brings_its_definition_and_a_declared_pi_does_not() {
    let defined = "3 < pi & pi < 4 & sin(pi) = 0 |- 2*pi > 6";
    assert_eq!(expanded("func turn := 2*pi theorem t: turn > 6"), defined);
    assert_eq!(expanded("const pi theorem t: pi > 3"), "|- pi > 3");
}

#[test]
fn misused_names_are_errors() {
    for (items, statement, message) in [
        ("", "z > 0", "`z` is not declared"),
        ("", "[c := 1;] true", "`c` is a constant, so no program can change it"),
        ("", "[{c' = 1}] true", "`c` is a constant, so no program can change it"),
        ("", "x", "expected a formula, but `x` is a variable"),
        ("", "x() > 0", "`x` is a variable and is written without parentheses"),
        ("", "old(x) > 0", "`old(...)` can stand only in an annotation or a tactic's argument"),
        ("pred p(a)", "p", "`p` takes 1 argument, but has 0 here"),
        ("func f(a) := f(a)", "f(1) > 0", "`f` is not declared"),
        ("func f(a, a) := a", "f(1, 2) > 0", "`a` is a parameter twice"),
        ("const x", "x > 0", "`x` is already declared"),
        ("const k := x", "k > 0", "a constant cannot depend on the variable `x`"),
        (
            "prog go(a) := {x' = a}",
            "[go(x);] true",
            "the arguments cannot be put into this definition, whose body may change them",
        ),
        (
            "prog any pred p(a) := [any;] x > a",
            "p(y)",
            "the arguments cannot be put into this definition, whose body may change them",
        ),
        (
            "prog any pred p(x) := [any;] x > 0",
            "p(1)",
            "the arguments cannot be put into this definition, whose body may change them",
        ),
        (
            "pred p := c > 0",
            "\\forall c p",
            "`p` uses the constant `c`, which the quantifier cannot bind",
        ),
        (
            "func g := c func f(c) := g",
            "f(1) = 1",
            "in `f`, `c` is both a parameter and a constant that its body uses",
        ),
        ("const g := 9,81", "g = 9", "expected a name, found `81`"),
        ("const a, b := 1, d", "b = 1", "it is not clear which name has which value"),
        ("const g := 9 e := 0.5", "e > 1", "expected an operator, found `e`"),
        ("", "[{x := 1;}@invariant(true)] true", "`@invariant` can follow only a loop or an ODE"),
    ] {
        assert_eq!(
            expanded(&format!("var x, y const c {items} theorem t: {statement}")),
            format!("Error: {message}")
        );
    }
}

#[test]
fn a_broken_item_costs_only_itself() {
    assert_eq!(
        expanded("var x\npred p := (x >\ntheorm a: x = x\nprog ;\ntheorem t: x > 0"),
        "|- x > 0"
    );
}

#[test]
fn goals_are_shown_in_the_users_names() {
    let items = "var x, v const b const g := 9 func stop(w) := w^2/(2*b) pred safe := x + stop(v) <= 9 prog fall := {x' = v}";
    let text = format!("{items} theorem t: safe, stop(v + 1) > g |- [{{fall;}}* x := 1;] safe");
    let (statement, scope) = last_theorem(&source("test.dl", &text)).unwrap();
    assert_eq!(
        Printer::in_scope(&scope).sequent(&statement.sequent),
        "safe, stop(v + 1) > 9 |- [{fall;}* x := 1;] safe"
    );
}

#[test]
fn annotations_follow_a_definition_to_its_use() {
    let text =
        "var x const c prog go(a) := {x' = a}@invariant(x >= a) theorem t: [go(c); go(c);] true";
    let (statement, _) = last_theorem(&source("test.dl", text)).unwrap();
    let [annotation] = &statement.annotations[..] else { panic!("{statement:?}") };
    assert_eq!(Printer::new().program(&annotation.program), "{x' = c()}");
    assert_eq!(Printer::new().formula(&annotation.invariants[0].formula), "x >= c()");
}

#[test]
fn folding_is_exact() {
    let items = "var x, y pred above(a) := a > 0 & [x := 1;] x > a pred twin(a) := a + a > y";
    for (statement, shown) in [
        ("\\forall a above(a)", "\\forall a above(a)"),
        ("\\forall a (y > 0 & [x := 1;] x > a)", "\\forall a (y > 0 & [x := 1;] x > a)"),
        ("x + x > y", "twin(x)"),
        ("x + 1 > y", "x + 1 > y"),
    ] {
        let (statement, scope) =
            last_theorem(&source("test.dl", &format!("{items} theorem t: {statement}"))).unwrap();
        assert_eq!(Printer::in_scope(&scope).sequent(&statement.sequent), format!("|- {shown}"));
    }
}

#[test]
fn symbols_have_the_footprint_of_their_declaration() {
    for (items, statement, explicit) in [
        ("game g", "[g;] true", "[g{|game|};] true"),
        ("var game game g, h", "[h;] game > 0", "[h{|game|};] game > 0"),
        ("pred p := x > game game g", "[g;] true", "[g{|game|};] true"),
        ("prog k keeps x, y", "[k;] true", "[k{|keeps x, y|};] true"),
        ("prog game\nkeeps x without y", "[game;] true", "[game{|keeps x without y|};] true"),
        ("var without pred R without without", "R", "R{|without without|}"),
        ("game g keeps x", "[g; g{||};] true", "[g{|game keeps x|}; g;] true"),
    ] {
        let text = format!("var x, y {items} theorem t: {statement}");
        let (statement, scope) = last_theorem(&source("test.dl", &text)).unwrap();
        assert_eq!(Printer::new().sequent(&statement.sequent), format!("|- {explicit}"));
        assert!(text.ends_with(&Printer::in_scope(&scope).sequent(&statement.sequent)[3..]));
    }
}

#[test]
fn annotations_reach_the_loop_of_a_while_and_of_a_game() {
    for (program, target) in [
        ("while (x > 0) {x := 0;} @invariant(x > 1) @variant(x)", "{?x > 0; x := 0;}*"),
        ("{x := 0;}×@invariant(x > 1)@variant(x)", "{{x := 0;}^@}*"),
        ("{{x := 0;}*@invariant(x > 1)}^@@variant(x)", "{x := 0;}*"),
    ] {
        let text = format!("var x theorem t: <{program}> true");
        let (statement, _) = last_theorem(&source("test.dl", &text)).unwrap();
        let [invariant, variant] = &statement.annotations[..] else { panic!("{statement:?}") };
        assert_eq!((invariant.invariants.len(), variant.variants.len()), (1, 1));
        assert_eq!(Printer::new().program(&invariant.program), target);
        assert_eq!(invariant.program, variant.program);
    }
}
