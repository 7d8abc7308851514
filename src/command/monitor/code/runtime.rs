/// A real between two finite doubles. Both are NaN if it may be undefined, or is out of their reach.
#[derive(Clone, Copy)]
struct Range {
    low: f64,
    high: f64,
}

fn unknown() -> Range {
    Range { low: f64::NAN, high: f64::NAN }
}

fn between(low: f64, high: f64) -> Range {
    if low.is_finite() && high.is_finite() { Range { low, high } } else { unknown() }
}

fn exactly(x: f64) -> Range {
    between(x, x)
}

fn is_known(a: Range) -> bool {
    a.low <= a.high
}

fn is_zero(a: Range) -> bool {
    a.low == 0.0 && a.high == 0.0
}

/// The next double.
fn above(x: f64) -> f64 {
    match x {
        _ if x == 0.0 => f64::from_bits(1),
        _ if !x.is_finite() => x,
        _ if x > 0.0 => f64::from_bits(x.to_bits() + 1),
        _ => f64::from_bits(x.to_bits() - 1),
    }
}

fn below(x: f64) -> f64 {
    -above(-x)
}

/// The range of four rounded results.
fn around(a: f64, b: f64, c: f64, d: f64) -> Range {
    between(below(a.min(b).min(c.min(d))), above(a.max(b).max(c.max(d))))
}

/// The odd integer that a double other than zero is, up to its sign and a power of two.
fn odd_part(x: f64) -> u64 {
    let digits = x.to_bits() & ((1 << 52) - 1) | u64::from(x.is_normal()) << 52;
    digits >> digits.trailing_zeros()
}

/// Whether `a*b` is exactly `p`, for finite doubles other than zero.
fn is_product(a: f64, b: f64, p: f64) -> bool {
    a * b == p && p / a == b && odd_part(a).checked_mul(odd_part(b)) == Some(odd_part(p))
}

fn negated(a: Range) -> Range {
    Range { low: -a.high, high: -a.low }
}

fn least(a: Range, b: Range) -> Range {
    if is_known(a) && is_known(b) { between(a.low.min(b.low), a.high.min(b.high)) } else { unknown() }
}

fn greatest(a: Range, b: Range) -> Range {
    negated(least(negated(a), negated(b)))
}

fn magnitude(a: Range) -> Range {
    greatest(greatest(a, negated(a)), exactly(0.0))
}

/// A double that is at least `a + b`, and is that if it can be.
fn sum_above(a: f64, b: f64) -> f64 {
    let sum = a + b;
    if sum - a == b && sum - b == a { sum } else { above(sum) }
}

fn plus(a: Range, b: Range) -> Range {
    between(-sum_above(-a.low, -b.low), sum_above(a.high, b.high))
}

fn minus(a: Range, b: Range) -> Range {
    plus(a, negated(b))
}

/// The range of the product or quotient of `a` and `b`, which rounding must not carry across zero.
fn signed(range: Range, a: Range, b: Range) -> Range {
    if a.low >= 0.0 && b.low >= 0.0 || a.high <= 0.0 && b.high <= 0.0 {
        greatest(range, exactly(0.0))
    } else if a.low >= 0.0 && b.high <= 0.0 || a.high <= 0.0 && b.low >= 0.0 {
        least(range, exactly(0.0))
    } else {
        range
    }
}

fn times(a: Range, b: Range) -> Range {
    let p = a.low * b.low;
    if !is_known(a) || !is_known(b) {
        unknown()
    } else if is_zero(a) || is_zero(b) {
        exactly(0.0)
    } else if a.low == a.high && b.low == b.high && p != 0.0 && is_product(a.low, b.low, p) {
        exactly(p)
    } else {
        signed(around(p, a.low * b.high, a.high * b.low, a.high * b.high), a, b)
    }
}

fn over(a: Range, b: Range) -> Range {
    let q = a.low / b.low;
    if !is_known(a) || !(b.low > 0.0 || b.high < 0.0) {
        unknown()
    } else if is_zero(a) {
        a
    } else if a.low == a.high && b.low == b.high && q != 0.0 && is_product(b.low, q, a.low) {
        exactly(q)
    } else {
        signed(around(q, a.low / b.high, a.high / b.low, a.high / b.high), a, b)
    }
}

fn power(a: Range, exponent: u32) -> Range {
    if exponent == 0 {
        return exactly(1.0);
    }
    let (mut result, mut square, mut rest) = (if exponent & 1 == 1 { a } else { exactly(1.0) }, magnitude(a), exponent >> 1);
    while rest > 0 {
        square = times(square, square);
        if rest & 1 == 1 {
            result = times(result, square);
        }
        rest >>= 1;
    }
    result
}

/// Newton's method guesses the root of a finite `x >= 0`, and squaring checks the bounds.
fn root_of(mut x: f64) -> Range {
    if x == 0.0 {
        return exactly(0.0);
    }
    let (mut scale, mut guess) = (1.0, 1.5);
    while x > 4.0 {
        (x, scale) = (x / 4.0, scale * 2.0);
    }
    while x < 1.0 {
        (x, scale) = (x * 4.0, scale / 2.0);
    }
    for _ in 0..7 {
        guess = (guess + x / guess) / 2.0;
    }
    let (mut low, mut high) = (guess, guess);
    while power(exactly(low), 2).high > x {
        low = below(low);
    }
    while power(exactly(high), 2).low < x {
        high = above(high);
    }
    between(low * scale, high * scale)
}

fn root(a: Range) -> Range {
    if a.low >= 0.0 { between(root_of(a.low).low, root_of(a.high).high) } else { unknown() }
}

/// Taylor's series for a small part of `a`, squared up again. Each series here starts from a range for its tail.
fn exponential(mut a: Range) -> Range {
    let (mut sum, mut halvings) = (between(0.0, 2.0), 0);
    while magnitude(a).high > 0.5 {
        (a, halvings) = (times(a, exactly(0.5)), halvings + 1);
    }
    for n in (1..=18).rev() {
        sum = plus(exactly(1.0), over(times(a, sum), exactly(f64::from(n))));
    }
    (0..halvings).fold(sum, |sum, _| power(sum, 2))
}

/// `z*(1 + w/3 + w^2/5 + ...)`
fn odd_series(z: Range, w: Range) -> Range {
    let mut sum = between(0.0, 2.0);
    for n in (0..14).rev() {
        sum = plus(over(exactly(1.0), exactly(f64::from(2 * n + 1))), times(w, sum));
    }
    if magnitude(w).high <= 0.5 { times(z, sum) } else { unknown() }
}

fn logarithm(mut a: Range) -> Range {
    let (mut twos, ln_2) = (0.0, core::f64::consts::LN_2);
    if !is_known(a) || a.low <= 0.0 {
        return unknown();
    }
    while a.low > 1.5 {
        (a, twos) = (times(a, exactly(0.5)), twos + 1.0);
    }
    while a.high < 0.75 {
        (a, twos) = (times(a, exactly(2.0)), twos - 1.0);
    }
    let z = over(minus(a, exactly(1.0)), plus(a, exactly(1.0)));
    plus(times(exactly(twos), between(ln_2, above(ln_2))), times(exactly(2.0), odd_series(z, power(z, 2))))
}

fn arctangent(mut a: Range) -> Range {
    for _ in 0..3 {
        a = over(a, plus(exactly(1.0), root(plus(exactly(1.0), power(a, 2)))));
    }
    times(exactly(8.0), odd_series(a, negated(power(a, 2))))
}

fn pi() -> Range {
    between(core::f64::consts::PI, above(core::f64::consts::PI))
}

/// The sine if `odd` is 1, and the cosine if it is 0.
fn wave(a: Range, odd: u32) -> Range {
    let turns = (a.low / (2.0 * pi().low) + if a.low < 0.0 { -0.5 } else { 0.5 }) as i64 as f64;
    let angle = minus(a, times(exactly(2.0 * turns), pi()));
    if magnitude(angle).high > 4.0 {
        return between(-1.0, 1.0);
    }
    let mut sum = between(0.0, 1.0);
    for n in (1..=20).rev() {
        let divisor = f64::from((2 * n + odd) * (2 * n + odd - 1));
        sum = minus(exactly(1.0), over(times(power(angle, 2), sum), exactly(divisor)));
    }
    least(greatest(times(power(angle, odd), sum), exactly(-1.0)), exactly(1.0))
}

fn sine(a: Range) -> Range {
    wave(a, 1)
}

fn cosine(a: Range) -> Range {
    wave(a, 0)
}

fn is_less(a: Range, b: Range) -> bool {
    a.high < b.low
}

fn is_at_most(a: Range, b: Range) -> bool {
    a.high <= b.low
}

fn is_equal(a: Range, b: Range) -> bool {
    is_at_most(a, b) && is_at_most(b, a)
}

fn is_unequal(a: Range, b: Range) -> bool {
    is_less(a, b) || is_less(b, a)
}
