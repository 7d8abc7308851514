use crate::notation::*;
use dlproof_kernel::Error;

#[test]
fn terms_go_where_their_variables_keep_their_values() {
    for (values, before, after) in [
        ("x,y:=y,x", "f(x)>y & p(y, z)", "f(y)>x & p(x, z)"),
        ("x:=y", r"x>0 & \forall x x>0", r"y>0 & \forall x x>0"),
        ("x:=y", r"\exists z x>z", r"\exists z y>z"),
        ("x:=y", r"x>0 & \forall y y>0", r"y>0 & \forall y y>0"),
        ("x:=y", "[x:=x+1;]x>0", "[x:=y+1;]x>0"),
        ("x:=y", "[y:=x;]y>0", "[y:=y;]y>0"),
        ("x:=y", "[?x>0; x:=*; ?x>0;]x>0", "[?y>0; x:=*; ?x>0;]x>0"),
        ("x:=y", "<x:=x; ++ x:=1;>x>0", "<x:=y; ++ x:=1;>x>0"),
        ("x:=y", "[y:=x; x:=1;]x>0", "[y:=y; x:=1;]x>0"),
        ("x:=y", "[{z:=z+x;}*]z>x", "[{z:=z+y;}*]z>y"),
        ("x:=y", "[{z'=x & z<x}]z>x", "[{z'=y & z<y}]z>y"),
        ("x:=y", "[x:=x; {x'=1}]x>0", "[x:=y; {x'=1}]x>0"),
        ("x:=y", "[x:=x; a;]P", "[x:=y; a;]P"),
        ("x:=x", "[a; {x'=1}]P", "[a; {x'=1}]P"),
    ] {
        assert_eq!(formula(before).substitute(&bindings(values)), Ok(formula(after)), "{before}");
    }
    assert_eq!(term("x^2/-y").substitute(&bindings("x,y:=y,x")), Ok(term("y^2/-x")));
}

#[test]
fn terms_clash_where_a_value_has_changed() {
    for (before, error) in [
        (r"\forall y x>0", clash_with_quantifier("y", r"\forall y x>0")),
        ("[y:=1;]x>0", clash_with_program("y", "y:=1;")),
        ("[y:=*; ?x>0;]true", clash_with_program("y", "y:=*;")),
        ("[x:=1; ++ ?true;]x>0", clash_with_program("x", "x:=1; ++ ?true;")),
        ("[{x:=1;}*]x>0", clash_with_program("x", "{x:=1;}*")),
        ("[{z:=x; x:=1;}*]true", clash_with_program("x", "{z:=x; x:=1;}*")),
        ("[{z:=x; y:=1;}*]true", clash_with_program("y", "{z:=x; y:=1;}*")),
        ("[{x'=1}]true", clash_with_program("x", "{x'=1}")),
        ("[{y'=x}]true", clash_with_program("y", "{y'=x}")),
        ("[{y'=1 & x>0}]true", clash_with_program("y", "{y'=1 & x>0}")),
        ("[y:=1;][z:=1;]x>0", clash_with_program("y", "y:=1;")),
        ("[a;]true", Error::Clash(None, (&program("a;")).into())),
        ("!P", Error::Clash(None, (&formula("P")).into())),
    ] {
        assert_eq!(formula(before).substitute(&bindings("x:=y")), Err(error), "{before}");
    }
}

#[track_caller]
fn becomes(general: &str, bodies: &[(&str, &str)], instance: &str) {
    assert_eq!(substitution(bodies).apply(&sequent(general)), Ok(sequent(instance)));
}

#[test]
fn symbols_get_their_bodies() {
    becomes("f(f(x))>0 |- f(1,2)>g(1)", &[("f(y)", "y+z")], "x+z+z>0 |- f(1,2)>g(1)");
    becomes("f(x,y)>c()", &[("f(y,x)", "y-x"), ("c()", "g(z)"), ("g(x)", "x")], "x-y>g(z)");
    becomes(
        "p(c()) & p(1,2) & q(1)",
        &[("p(x)", "x>0"), ("c()", "1"), ("c()", "2")],
        "1>0 & p(1,2) & q(1)",
    );
    becomes("[a; b;](P & Q)", &[("a;", "x:=y;"), ("P", "x>y")], "[x:=y; b;](x>y & Q)");
    becomes(r"\forall x p(x)", &[("p(x)", "[{x'=1}]x>y")], r"\forall x [{x'=1}]x>y");
    becomes("[x:=c(); ++ ?c()>0;]true", &[("c()", "x")], "[x:=x; ++ ?x>0;]true");
    becomes("[{a; ?c()>0;}*]c()>0", &[("c()", "x"), ("a;", "y:=1;")], "[{y:=1; ?x>0;}*]x>0");
    becomes("[a;]c()>0", &[("c()", "1")], "[a;]1>0");
    becomes("p() & P", &[("p()", "x>0")], "x>0 & P");
}

#[test]
fn bodies_clash_where_their_variables_are_bound() {
    let bodies = substitution(&[
        ("c()", "x"),
        ("p(y)", "y>x"),
        ("q(y)", r"\exists x y>x"),
        ("r()", "P"),
        ("a;", "x:=1;"),
    ]);
    let loop_of = |body: &str| {
        (
            format!("[{{?c()>0; {body}}}*]true"),
            clash_with_program("x", &format!("{{?c()>0; {body}}}*")),
        )
    };
    let fixed = [
        (r"\forall x c()>0", clash_with_quantifier("x", r"\forall x c()>0")),
        (r"\forall x \forall z p(z)", clash_with_quantifier("x", r"\forall x \forall z p(z)")),
        (r"\forall z \exists x p(z)", clash_with_quantifier("x", r"\exists x p(z)")),
        (r"\forall z r()", Error::Clash(None, (&formula(r"\forall z r()")).into())),
        ("q(x)", clash_with_quantifier("x", r"\exists x y>x")),
        ("[x:=1;]q(c())", clash_with_program("x", "x:=1;")),
        ("<a;>c()>0", clash_with_program("x", "x:=1;")),
        ("[b;]c()>0", clash_with_program("x", "b;")),
        ("[a; z:=c();]true", clash_with_program("x", "x:=1;")),
        ("[{x'=c()}]true", clash_with_program("x", "{x'=c()}")),
        ("[{x'=1 & p(z)}]true", clash_with_program("x", "{x'=1 & p(z)}")),
    ];
    let loops = ["x:=1;", "a;", "b;", "{?true; ++ a;}", "{a;}*"].map(loop_of);
    for (general, error) in
        fixed.map(|(text, error)| (text.to_owned(), error)).into_iter().chain(loops)
    {
        assert_eq!(bodies.apply(&sequent(&general)), Err(error), "{general}");
    }
}

#[test]
fn parameters_differ() {
    assert_eq!(
        substitution(&[("f(x,x)", "x")]).apply(&sequent("f(1,2)>0")),
        Err(Error::Repeated(var("x")))
    );
}

#[test]
fn built_in_functions_are_no_symbols() {
    use dlproof_kernel::{Replacement, Substitution, Symbol};
    let goal = sequent("abs(x)>=0");
    let replacement = Replacement::Function(Symbol::new("abs"), vec![var("x")], term("x"));
    assert_eq!(Substitution(vec![replacement]).apply(&goal), Ok(goal));
}
