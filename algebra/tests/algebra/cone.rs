use dlproof_algebra::{Budget, Polynomial, Random, Rational, Shear};

use crate::samples::{int, polynomial, variables};

#[test]
fn a_shear_is_the_substitution_that_it_stands_for() {
    let (random, [kept, moved, _]) = (&mut Random::new(6), variables());
    let shear = Shear { kept: 0, moved: 1, ratio: Rational::new(2, 3) };
    for _ in 0..100 {
        let shape = polynomial(random).homogenized(1, &[0, 1, 2]);
        let expected = shape.compose(|var| match var {
            0 => &kept + int(2) * &moved,
            1 => int(3) * &moved,
            _ => Polynomial::var(var),
        });
        assert_eq!(shear.apply(&shape, &Budget::unlimited()), Ok(expected));
    }
}
