use dlproof_algebra::Signs;

#[test]
fn operations_on_signs_are_those_on_their_members() {
    let sets = [Signs::NEGATIVE, Signs::ZERO, Signs::POSITIVE];
    let sets: Vec<_> = sets.into_iter().flat_map(|set| [set, !set]).chain([Signs::ANY]).collect();
    let members = |set: Signs| (-2..=2).filter(move |n: &i32| set.allows(n.cmp(&0)));
    let signs =
        |numbers: Vec<i32>| numbers.iter().fold(Signs::NONE, |set, n| set | n.cmp(&0).into());
    for &a in &sets {
        assert_eq!(a.pow(2), signs(members(a).map(|x| x * x).collect()));
        for &b in &sets {
            let pairs = || members(a).flat_map(|x| members(b).map(move |y| (x, y)));
            assert_eq!(a + b, signs(pairs().map(|(x, y)| x + y).collect()));
            assert_eq!(a * -b, signs(pairs().map(|(x, y)| x * -y).collect()));
            assert!(a.implies((a * b).divided_by(b)));
        }
    }
}
