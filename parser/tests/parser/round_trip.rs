//! What the printer writes reads back as the same tree, and no text makes a reader panic.

use std::sync::LazyLock;

use dlproof_kernel::*;
use dlproof_parser::internal::{Fragment, Scope, archive, dl};
use dlproof_parser::{Printer, parse_formula, parse_term};
use num_rational::BigRational;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

fn variable() -> impl Strategy<Value = Var> {
    select(&["x", "y", "e", "θ", "t_1"][..]).prop_map(Var::new)
}

fn variables() -> impl Strategy<Value = std::collections::BTreeSet<Var>> {
    prop::collection::btree_set(variable(), 0..3)
}

fn term() -> BoxedStrategy<Term> {
    let number = (-12..130i64, select(&[1, 1, 1, 2, 3, 10, 1000][..]));
    let leaf = prop_oneof![
        variable().prop_map(|x| Term::from(&x)),
        number.prop_map(|(n, d)| Term::number(BigRational::new(n.into(), d.into()))),
        select(&["c", "x", dlproof_parser::internal::PI][..])
            .prop_map(|c| Term::new(TermKind::Apply(Symbol::new(c), vec![]))),
    ];
    let unary = [
        Unary::Neg,
        Unary::Neg,
        Unary::Neg,
        Unary::Abs,
        Unary::Sqrt,
        Unary::Exp,
        Unary::Ln,
        Unary::Sin,
        Unary::Cos,
        Unary::Atan,
        Unary::Asin,
        Unary::Acos,
    ];
    let binary = [
        Binary::Add,
        Binary::Sub,
        Binary::Mul,
        Binary::Div,
        Binary::Div,
        Binary::Min,
        Binary::Max,
        Binary::Pow,
    ];
    leaf.prop_recursive(4, 16, 2, move |term| {
        prop_oneof![
            2 => (select(unary.to_vec()), term.clone()).prop_map(|(f, a)| f.of(a)),
            5 => (select(binary.to_vec()), term.clone(), term.clone()).prop_map(|(f, a, b)| f.of(a, b)),
            1 => (select(&["tan(x)", "sinh(x)", "cosh(x)", "tanh(x)"][..]), term.clone()).prop_map(|(f, a)| {
                parse_term(f).unwrap().substitute(&Bindings::one(&Var::new("x"), a)).unwrap()
            }),
            1 => (term.clone(), 0..4u32).prop_map(|(a, n)| a.pow(n)),
            1 => prop::collection::vec(term, 1..3).prop_map(|a| Term::new(TermKind::Apply(Symbol::new("f"), a))),
        ]
    })
    .boxed()
}

fn program(formula: BoxedStrategy<Formula>) -> impl Strategy<Value = Program> {
    let bindings = prop::collection::btree_map(variable(), term(), 1..3)
        .prop_map(|all| Bindings::new(all.iter().map(|(x, e)| Binding::new(x, e))).unwrap())
        .boxed();
    let leaf = prop_oneof![
        Just(Program::new(ProgramKind::Symbol(Symbol::new("a")))),
        (any::<bool>(), variables(), variables()).prop_map(|(game, keeps, without)| {
            Program::new(ProgramKind::Symbol(Symbol::new("k").with(Footprint {
                game,
                keeps,
                without,
            })))
        }),
        bindings.clone().prop_map(Program::assign),
        variable().prop_map(|x| Program::new(ProgramKind::Any(x))),
        formula.clone().prop_map(|q| Program::test(&q)),
        (bindings, formula).prop_map(|(equations, domain)| Ode { equations, domain }.program()),
    ];
    leaf.prop_recursive(3, 6, 2, |program| {
        prop_oneof![
            (program.clone(), program.clone())
                .prop_map(|(a, b)| Program::new(ProgramKind::Sequence(a, b))),
            (program.clone(), program.clone())
                .prop_map(|(a, b)| Program::new(ProgramKind::Choice(a, b))),
            (program.clone(), program.clone())
                .prop_map(|(a, b)| Program::new(ProgramKind::Choice(a.dual(), b.dual())).dual()),
            program.clone().prop_map(|a| a.dual()),
            program.clone().prop_map(|a| if a.is_game() { a } else { a.prefixes() }),
            program.prop_map(|a| a.repeated()),
        ]
    })
}

fn formula() -> impl Strategy<Value = Formula> {
    let relation = select(
        &[Relation::Eq, Relation::Ne, Relation::Lt, Relation::Le, Relation::Gt, Relation::Ge][..],
    );
    let leaf = prop_oneof![
        1 => any::<bool>().prop_map(Formula::truth),
        1 => variables().prop_map(|without| {
            Formula::property(Symbol::new("P").with(Footprint { without, ..Footprint::default() }))
        }),
        1 => prop::collection::vec(term(), 0..2).prop_map(|a| Formula::new(FormulaKind::Predicate(Symbol::new("p"), a))),
        5 => (relation, term(), term()).prop_map(|(r, a, b)| r.of(a, b)),
    ];
    leaf.prop_recursive(4, 12, 2, |p| {
        let connective =
            select(&[Connective::And, Connective::Or, Connective::Implies, Connective::Iff][..]);
        let quantifier = select(&[Quantifier::Forall, Quantifier::Exists][..]);
        let modality = select(&[Modality::Box, Modality::Diamond][..]);
        prop_oneof![
            1 => p.clone().prop_map(|p| p.not()),
            3 => (connective, p.clone(), p.clone()).prop_map(|(c, p, q)| c.of(&p, &q)),
            1 => (quantifier, variable(), p.clone()).prop_map(|(q, x, p)| q.of(&x, &p)),
            2 => (modality, program(p.clone()), p).prop_map(|(m, a, p)| m.of(&a, &p)),
        ]
    })
}

/// Names that hide built-in ones, and definitions that the printer will find in a formula.
fn crowded_scope() -> Scope {
    const ITEMS: &str =
        "var y, e, θ const c const pi := 3 func sin(u), exp(u) prog k keeps y pred P without e
        func sum(u, v) := u + v func over(u) := u/y func square(u) := u^2 pred below(u, v) := u < v
        pred some(u, v) := \\exists y u > v prog pick := {y := *;} prog set(var u, v) := {u := v;}
        prog flow(u) := {y' = u}";
    let mut scope = Scope::open();
    for item in dl::read(&crate::source("a.dl", ITEMS)) {
        let dl::ItemKind::Declaration(declaration) = item.kind else { panic!("{item:?}") };
        scope.declare(&declaration).unwrap();
    }
    scope
}

const WORDS: &str = r#"x y e 1 0.5 + - * / ^ ( ) [ ] { } < > = ' , ; : . := ::= ++ ? & | -> <-> <- |- \forall if else _ " “ {` `}
    /* */ // @invariant var const func pred prog theorem tactic import proof qed at ArchiveEntry Definitions math kyx
    SharedDefinitions ProgramVariables Problem Tactic End. Real Bool HP implicit ∀ ⟨ é ² \ ^@ ∩ × {| |} game keeps while □"#;

fn token_soup() -> impl Strategy<Value = String> {
    let words: Vec<&str> = WORDS.split_whitespace().collect();
    let word = (select(words), select(&["", " ", " ", " ", "\n"][..]))
        .prop_map(|(word, gap)| format!("{word}{gap}"));
    prop::collection::vec(word, 0..25).prop_map(|words| words.concat())
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 2000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn printed_formulas_read_back(formula in formula()) {
        let text = Printer::new().formula(&formula);
        prop_assert_eq!(parse_formula(&text), Ok(formula), "{}", text);
    }

    #[test]
    fn formulas_printed_in_the_users_names_read_back(formula in formula()) {
        static SCOPE: LazyLock<Scope> = LazyLock::new(crowded_scope);
        let text = Printer::in_scope(&SCOPE).formula(&formula);
        let read = SCOPE.resolver().formula(&Fragment::from_text(&text).unwrap());
        prop_assert!(read.as_ref() == Ok(&formula), "{} reads as {:?}", text, read.map(|read| Printer::new().formula(&read)));
    }

    #[test]
    fn noise_never_hides_the_next_theorem(noise in token_soup()) {
        let items = dl::read(&crate::source("a.dl", &format!("{noise} */\ntheorem last: true")));
        let Some(dl::ItemKind::Theorem(last)) = items.last().map(|item| &item.kind) else { panic!("{items:?}") };
        prop_assert_eq!(last.name.text(), "last");
    }

    #[test]
    fn noise_never_hides_the_next_entry(noise in token_soup()) {
        let text = format!("ArchiveEntry \"a\" Definitions {noise} */ End.\nArchiveEntry \"last\" Problem true End. End.");
        let entries = archive::read(&crate::source("a.kyx", &text));
        entries.iter().filter_map(|entry| entry.problem().ok()).for_each(|problem| drop(problem.script_hints()));
        prop_assert_eq!(entries.last().map(archive::Entry::name), Some("last"));
    }
}
