use crate::notation::*;
use dlproof_kernel::{
    Binding, Bindings, Error, Expr, Formula, Relation, Term, TermKind, Var, Variables,
};
use num_rational::BigRational;
use std::collections::{BTreeSet, HashSet};

/// `*` stands for all variables.
fn names(set: &Variables) -> String {
    if set.is_all() { "*".to_owned() } else { set.to_vec().iter().map(Var::as_str).collect() }
}

#[test]
fn variables_of_formulas() {
    for (text, free, named) in [
        ("f(y,c())>x^2 | p(z)", "xyz", "xyz"),
        (r"\forall x \exists z x>y", "y", "xyz"),
        (r"\forall x P", "*", "x"),
        ("[x:=y;]x>z", "yz", "xyz"),
        ("[x:=1; ++ x,y:=2,3;]x>y", "y", "xy"),
        ("[x,y:=2,3; ++ x:=1;]x>y", "y", "xy"),
        ("<x:=*; y:=1;>x>y", "", "xy"),
        ("[{x:=1;}*]x>0", "x", "x"),
        ("[?[x:=1;]true;]x>0", "x", "x"),
        ("[x:=1; a;]true", "*", "x"),
    ] {
        let formula = formula(text);
        assert_eq!((&*names(formula.free()), &*names(formula.named())), (free, named), "{text}");
    }
}

#[test]
fn variables_of_programs() {
    for (text, free, written) in [
        ("x,y:=y,z;", "yz", "xy"),
        ("x:=*; y:=x;", "", "xy"),
        ("y:=x; x:=*;", "x", "xy"),
        ("?[x:=1;]y>0;", "y", ""),
        ("{x'=y & z>0}", "xyz", "x"),
        ("{x:=1; ++ y:=z;}*", "z", "xy"),
        ("a;", "*", "*"),
    ] {
        let program = program(text);
        assert_eq!(
            (&*names(program.free()), &*names(program.written())),
            (free, written),
            "{text}"
        );
    }
}

#[test]
fn sets_of_variables_agree_with_the_standard_ones() {
    let mut random = fastrand::Rng::with_seed(1);
    let universe = Vec::from_iter((0..40).map(|index| var(&format!("v{index}"))));
    for _ in 0..200 {
        let mut subset =
            || BTreeSet::from_iter((0..random.usize(..12)).map(|_| &universe[random.usize(..40)]));
        let (read, set, other) = (subset(), subset(), subset());
        let sum = read.iter().fold(Term::from(0), |sum, &var| sum + var);
        let bound = set.iter().fold(Relation::Gt.of(sum, 0), |body, var| {
            dlproof_kernel::Quantifier::Forall.of(var, &body)
        });
        let (found, expected) = (bound.free(), &read - &set);
        let others = Variables::from_iter(other.iter().copied());
        assert!(found.to_vec().iter().eq(expected.iter().copied()));
        assert!(universe.iter().all(|var| found.contains(var) == expected.contains(var)));
        assert_eq!(found.is_empty(), expected.is_empty());
        assert_eq!(found.meets(&others), !expected.is_disjoint(&other));
        assert!(found.union(&others).to_vec().iter().eq(expected.union(&other).copied()));
    }
}

#[test]
fn all_variables_meet_every_set_but_the_empty_one() {
    let (all, one, none) =
        (formula("P").free().clone(), term("x").free().clone(), Variables::default());
    assert!(all.meets(&one) && one.meets(&all) && all.meets(&all) && !all.is_empty());
    assert!(!all.meets(&none) && !none.meets(&all));
}

#[test]
fn bindings_are_of_different_variables() {
    let of = |names: &[&str]| Bindings::new(names.iter().map(|name| Binding::new(&var(name), 1)));
    assert_eq!(of(&["x", "y"]), Ok(bindings("x,y:=1,1")));
    assert_eq!(of(&["x", "y", "x"]), Err(Error::Repeated(var("x"))));
    assert_eq!(of(&[]), Err(Error::Length));
}

#[test]
fn numerals_are_in_lowest_terms_however_they_were_made() {
    let raw =
        |above: i64, below: i64| Term::number(BigRational::new_raw(above.into(), below.into()));
    assert_eq!(raw(2, -4), raw(-1, 2));
    assert!(raw(6, 3).is(2) && raw(0, -5).is(0) && !raw(1, 2).is(1) && !term("x").is(0));
    assert_eq!(raw(1, 0), term("1/0"));
    let half = raw(3, 6);
    assert!(
        matches!(half.kind(), TermKind::Number(n) if n.value() == BigRational::new(1.into(), 2.into()))
    );
}

#[test]
fn sizes_count_shared_nodes_each_time() {
    let sum = term("x+1");
    let expr = Expr::from(&(&sum * &sum));
    assert_eq!((expr.size(), expr.depth()), (7, 3));
    assert_eq!(Formula::all([]), formula("true"));
}

#[test]
fn names_are_hashed_and_shown_by_their_text() {
    assert_eq!(HashSet::from([var("x"), var("x"), var("y")]).len(), 2);
    assert_eq!(format!("{0} {0:?}", var("x")), "x x");
    assert_eq!(Error::Repeated(var("x")).to_string(), "`x` is on the left twice");
}

#[test]
fn an_operator_is_all_but_the_children() {
    for (one, other, is_same) in [
        ("x > 0", "y + 1 > z", true),
        ("x > 0", "x >= 0", false),
        ("p(x)", "p(y)", true),
        ("p(x)", "q(x)", false),
        ("p(x)", "p(x, x)", false),
        ("\\forall x P", "\\forall x Q", true),
        ("\\forall x P", "\\forall y P", false),
    ] {
        let [a, b] = [one, other].map(|text| Expr::from(&formula(text)));
        assert_eq!(a.has_operator_of(&b), is_same, "{one} and {other}");
    }
}
