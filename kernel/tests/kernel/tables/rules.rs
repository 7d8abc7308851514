use super::{needs, refuses};
use crate::notation::*;
use dlproof_kernel::Rule::{
    self, Cut, Decompose, Flatten, Generalize, Instantiate, Skolemize, Swap,
};
use dlproof_kernel::{Error, Position};

const LEFT: fn(usize) -> Position = Position::left;
const RIGHT: fn(usize) -> Position = Position::right;

#[test]
fn identity() {
    let identity = |antecedent, succedent| Rule::Identity { antecedent, succedent };
    needs(identity(1, 0), "P, [a;]x>0 |- [a;]x>0, Q", &[]);
    refuses(identity(0, 0), "x>0 |- 0<x", Error::NotIdentical(formula("x>0"), formula("0<x")));
    refuses(identity(0, 0), "x>0 |- x()>0", Error::NotIdentical(formula("x>0"), formula("x()>0")));
    refuses(identity(1, 0), "P |- P, P", Error::NoFormula(LEFT(1)));
    refuses(identity(0, 1), "P, P |- P", Error::NoFormula(RIGHT(1)));
}

#[test]
fn cut() {
    needs(Cut(formula("C")), "P |- Q", &["P |- Q, C", "P, C |- Q"]);
}

#[test]
fn select() {
    let select = |left: &[usize], right: &[usize]| Rule::Select {
        antecedent: left.to_vec(),
        succedent: right.to_vec(),
    };
    needs(select(&[2, 0, 0], &[1]), "A, B, C |- P, Q", &["C, A, A |- Q"]);
    needs(select(&[], &[0]), "A |- P", &["P"]);
    refuses(select(&[1], &[]), "A |- P, Q", Error::NoFormula(LEFT(1)));
    refuses(select(&[], &[1]), "A, B |- P", Error::NoFormula(RIGHT(1)));
}

#[test]
fn decompose_on_the_left() {
    let rule = || Decompose(LEFT(0));
    needs(rule(), "false, A |- B", &[]);
    needs(rule(), "!P, A |- B", &["A |- B, P"]);
    needs(rule(), "P & Q, A |- B", &["P, Q, A |- B"]);
    needs(rule(), "P | Q, A |- B", &["P, A |- B", "Q, A |- B"]);
    needs(rule(), "P -> Q, A |- B", &["A |- B, P", "Q, A |- B"]);
    needs(rule(), "P <-> Q, A |- B", &["P & Q, A |- B", "!P & !Q, A |- B"]);
    for other in ["true", "x>0", "P", "[a;]P", r"\exists x P"] {
        refuses(rule(), &format!("{other} |- B"), shape(other));
    }
    refuses(rule(), "true", Error::NoFormula(LEFT(0)));
}

#[test]
fn decompose_on_the_right() {
    let rule = || Decompose(RIGHT(1));
    needs(rule(), "A |- B, true", &[]);
    needs(rule(), "A |- B, !P, C", &["A, P |- B, C"]);
    needs(rule(), "A |- B, P & Q, C", &["A |- B, P, C", "A |- B, Q, C"]);
    needs(rule(), "A |- B, P | Q, C", &["A |- B, P, Q, C"]);
    needs(rule(), "A |- B, P -> Q, C", &["A, P |- B, Q, C"]);
    needs(rule(), "A |- B, P <-> Q", &["A, P |- B, Q", "A, Q |- B, P"]);
    refuses(rule(), "A |- B, false", shape("false"));
}

#[test]
fn flatten() {
    needs(Flatten(LEFT(0)), "(A & B) & (C | D) & E, F |- P", &["A, B, C | D, E, F |- P"]);
    needs(Flatten(RIGHT(0)), "|- (A | B) | C & D", &["|- A, B, C & D"]);
    needs(Flatten(LEFT(0)), "A | B |- P", &["A | B |- P"]);
    needs(Flatten(RIGHT(0)), "A & B", &["A & B"]);
    refuses(Flatten(LEFT(0)), "A", Error::NoFormula(LEFT(0)));
}

#[test]
fn skolemize() {
    needs(Skolemize(RIGHT(0)), r"y>0, [x:=1;]x>0 |- \forall x x>y", &["y>0, [x:=1;]x>0 |- x>y"]);
    needs(Skolemize(LEFT(0)), r"\exists x p(x) |- \forall x q(x)", &[r"p(x) |- \forall x q(x)"]);
    refuses(Skolemize(RIGHT(0)), r"\exists x x>0", shape(r"\exists x x>0"));
    refuses(Skolemize(LEFT(0)), r"\forall x x>0 |- false", shape(r"\forall x x>0"));
    refuses(Skolemize(RIGHT(0)), "x>0", shape("x>0"));
    needs(Skolemize(RIGHT(0)), r"\exists x P |- \forall x [a;]Q", &[r"\exists x P |- [a;]Q"]);
    refuses(
        Skolemize(RIGHT(0)),
        r"\exists y x>y |- \forall x x>0",
        not_fresh("x", r"\exists y x>y"),
    );
    for reader in ["x>0", "P", "[a;]y>0", "[x:=1; ++ y:=1;]x>0", "[{x:=1;}*]x>0", "[{x'=1}]y>0"] {
        refuses(
            Skolemize(RIGHT(0)),
            &format!(r"{reader} |- \forall x x>0"),
            not_fresh("x", reader),
        );
        refuses(
            Skolemize(RIGHT(0)),
            &format!(r"|- \forall x x>0, {reader}"),
            not_fresh("x", reader),
        );
    }
}

#[test]
fn instantiate() {
    let at = |position| Instantiate(position, term("x+1"));
    needs(at(LEFT(0)), r"\forall x P, A |- B", &["[x:=x+1;]P, A |- B"]);
    needs(at(RIGHT(0)), r"\exists y y>x", &["[y:=x+1;]y>x"]);
    refuses(at(RIGHT(0)), r"\forall x x>0", shape(r"\forall x x>0"));
    refuses(at(LEFT(0)), r"\exists x x>0 |- B", shape(r"\exists x x>0"));
}

#[test]
fn generalize() {
    needs(Generalize(1), "x>0, y>0, c()>0, P |- z>0, [x:=1;]Q", &["y>0, c()>0 |- Q"]);
    needs(Generalize(0), "x>0, y>0, z>0 |- [{x:=1; ++ {y'=1}}*]Q", &["z>0 |- Q"]);
    needs(Generalize(0), r"x>0, c()>0, P, \forall x x>0 |- [a;]Q", &[r"c()>0, \forall x x>0 |- Q"]);
    needs(Generalize(0), "P, x>0 |- [?[x:=1;]x>0;]Q", &["P, x>0 |- Q"]);
    needs(Generalize(0), "x>0, y>0, z>0 |- [x:=*; y:=1;]Q", &["z>0 |- Q"]);
    refuses(Generalize(0), "<a;>true", shape("<a;>true"));
    refuses(Generalize(1), "[a;]P, [a;]P |- Q", Error::NoFormula(RIGHT(1)));
}

#[test]
fn rewrite() {
    let rewrite = |position, path: &[usize]| Rule::Rewrite {
        position,
        path: path.to_vec(),
        replacement: formula("R"),
    };
    needs(rewrite(RIGHT(0), &[]), "A |- P", &["P <-> R", "A |- R"]);
    needs(
        rewrite(LEFT(1), &[1, 0]),
        r"A, P & \forall x x>0 |- B",
        &["x>0 <-> R", r"A, P & \forall x R |- B"],
    );
    needs(rewrite(RIGHT(0), &[0]), "P -> P", &["P <-> R", "R -> P"]);
    needs(rewrite(RIGHT(0), &[0, 2]), "[{x'=1, y'=2 & Q}]P", &["Q <-> R", "[{x'=1, y'=2 & R}]P"]);
    needs(rewrite(RIGHT(0), &[0, 0, 1, 0]), "<{?Q; ++ ?P;}*>P", &["P <-> R", "<{?Q; ++ ?R;}*>P"]);
    needs(rewrite(RIGHT(0), &[1]), "[?Q;]P", &["P <-> R", "[?Q;]R"]);
    for path in [&[0][..], &[0, 0], &[1, 0], &[2], &[0, 2], &[1, 0, 0]] {
        refuses(rewrite(RIGHT(0), path), "[{x'=1 & Q}]x>0", Error::NoSubformula);
    }
    refuses(rewrite(LEFT(0), &[]), "P", Error::NoFormula(LEFT(0)));
}

#[test]
fn axiom() {
    needs(Rule::Axiom(Box::new(unfold("[?Q;]P"))), "A |- B", &["A, [?Q;]P <-> (Q -> P) |- B"]);
    let error = Error::Shape((&program("a;")).into());
    refuses(Rule::Axiom(Box::new(unfold("[a;]P"))), "A |- B", error);
}

#[test]
fn swap() {
    let swap = || Swap(var("x"), var("y"));
    needs(swap(), r"x>z, f(y)>0 |- \forall x p(x, y)", &[r"y>z, f(x)>0 |- \forall y p(y, x)"]);
    needs(swap(), "[x,z:=y,x; y:=*; {x'=y & x>0}]P", &["[y,z:=x,y; x:=*; {y'=x & y>0}]P"]);
    needs(
        swap(),
        r"|- \exists x true, [{y:=1; ++ a;}*]true, <x:=*;>true",
        &[r"|- \exists y true, [{x:=1; ++ a;}*]true, <y:=*;>true"],
    );
    needs(Swap(var("x"), var("x")), "x>y", &["x>y"]);
}

#[test]
fn instance() {
    let rule =
        || Rule::Instance(sequent("p(c()) |- P"), substitution(&[("p(x)", "x>0"), ("P", "y>0")]));
    needs(rule(), "c()>0 |- y>0", &["p(c()) |- P"]);
    refuses(rule(), "c()>0 |- x>0", Error::NotAnInstance(sequent("c()>0 |- y>0")));
    refuses(rule(), "y>0", Error::NotAnInstance(sequent("c()>0 |- y>0")));
}

#[test]
fn a_theorem_needs_a_theorem_of_each_premise_in_order() {
    let proved = |text| {
        let rule = Rule::Identity { antecedent: 0, succedent: 0 };
        rule.apply(&sequent(text)).unwrap().conclude(&[]).unwrap()
    };
    let (first, second) = (proved("P |- P, Q"), proved("Q |- Q, P"));
    let goal = sequent("P | Q |- P, Q");
    let step = Decompose(LEFT(0)).apply(&goal).unwrap();
    assert_eq!((step.rule(), step.conclusion()), (&Decompose(LEFT(0)), &goal));
    let unproved = |text| Err(Error::Unproved(sequent(text)));
    assert_eq!(step.conclude(&[]), unproved("P |- P, Q"));
    assert_eq!(step.conclude(std::slice::from_ref(&first)), unproved("Q |- P, Q"));
    assert_eq!(step.conclude(&[first.clone(), second]), unproved("Q |- P, Q"));
    let second =
        Rule::Identity { antecedent: 0, succedent: 1 }.apply(&sequent("Q |- P, Q")).unwrap();
    let second = second.conclude(&[]).unwrap();
    assert_eq!(step.conclude(&[second.clone(), first.clone()]), unproved("P |- P, Q"));
    assert_eq!(step.conclude(&[first, second]).unwrap().sequent(), &goal);
}
