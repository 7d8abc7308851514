import collections
import dataclasses
import math

# A real between two finite doubles. Both are NaN if it may be undefined, or is out of their reach.
_Range = collections.namedtuple("_Range", "low high")


def _unknown():
    return _Range(math.nan, math.nan)


def _between(low, high):
    return _Range(low, high) if math.isfinite(low) and math.isfinite(high) else _unknown()


def _exactly(x):
    try:
        double = float(x)
    except OverflowError:
        return _unknown()
    # A large integer, a fraction or a decimal need not be a double.
    return _between(double, double) if double == x else _unknown()


def _is_known(a):
    return a.low <= a.high


def _is_zero(a):
    return a.low == 0 and a.high == 0


def _above(x):
    return math.nextafter(x, math.inf) if math.isfinite(x) else x


def _below(x):
    return -_above(-x)


# The range of some rounded results.
def _around(*results):
    return _between(_below(min(results)), _above(max(results)))


# Whether a*b is exactly p.
def _is_product(a, b, p):
    if not (math.isfinite(b) and math.isfinite(p)):
        return False
    (a, over_a), (b, over_b), (p, over_p) = (x.as_integer_ratio() for x in (a, b, p))
    return a * b * over_p == p * over_a * over_b


def _negated(a):
    return _Range(-a.high, -a.low)


def _least(a, b):
    return _between(min(a.low, b.low), min(a.high, b.high)) if _is_known(a) and _is_known(b) else _unknown()


def _greatest(a, b):
    return _negated(_least(_negated(a), _negated(b)))


def _magnitude(a):
    return _greatest(_greatest(a, _negated(a)), _exactly(0))


# A double that is at least a + b, and is that if it can be.
def _sum_above(a, b):
    total = a + b
    return total if total - a == b and total - b == a else _above(total)


def _plus(a, b):
    return _between(-_sum_above(-a.low, -b.low), _sum_above(a.high, b.high))


def _minus(a, b):
    return _plus(a, _negated(b))


# The range of the product or quotient of a and b, which rounding must not carry across zero.
def _signed(result, a, b):
    if a.low >= 0 and b.low >= 0 or a.high <= 0 and b.high <= 0:
        return _greatest(result, _exactly(0))
    if a.low >= 0 and b.high <= 0 or a.high <= 0 and b.low >= 0:
        return _least(result, _exactly(0))
    return result


def _times(a, b):
    p = a.low * b.low
    if not (_is_known(a) and _is_known(b)):
        return _unknown()
    if _is_zero(a) or _is_zero(b):
        return _exactly(0)
    if a.low == a.high and b.low == b.high and _is_product(a.low, b.low, p):
        return _exactly(p)
    return _signed(_around(p, a.low * b.high, a.high * b.low, a.high * b.high), a, b)


def _over(a, b):
    if not (_is_known(a) and (b.low > 0 or b.high < 0)):
        return _unknown()
    if _is_zero(a):
        return a
    q = a.low / b.low
    if a.low == a.high and b.low == b.high and _is_product(b.low, q, a.low):
        return _exactly(q)
    return _signed(_around(q, a.low / b.high, a.high / b.low, a.high / b.high), a, b)


def _power(a, exponent):
    result, square = a if exponent & 1 else _exactly(1), _magnitude(a)
    while exponent := exponent >> 1:
        square = _times(square, square)
        if exponent & 1:
            result = _times(result, square)
    return result


# IEEE 754 rounds a root as it does a quotient.
def _root_of(x):
    guess = math.sqrt(x)
    return _exactly(guess) if _is_product(guess, guess, x) else _around(guess)


def _root(a):
    return _between(_root_of(a.low).low, _root_of(a.high).high) if a.low >= 0 else _unknown()


# Taylor's series for a small part of a, squared up again. Each series here starts from a range for its tail.
def _exponential(a):
    total, halvings = _between(0.0, 2.0), 0
    while _magnitude(a).high > 0.5:
        a, halvings = _times(a, _exactly(0.5)), halvings + 1
    for n in range(18, 0, -1):
        total = _plus(_exactly(1), _over(_times(a, total), _exactly(n)))
    for _ in range(halvings):
        total = _power(total, 2)
    return total


# z*(1 + w/3 + w^2/5 + ...)
def _odd_series(z, w):
    total = _between(0.0, 2.0)
    for n in range(13, -1, -1):
        total = _plus(_over(_exactly(1), _exactly(2 * n + 1)), _times(w, total))
    return _times(z, total) if _magnitude(w).high <= 0.5 else _unknown()


def _logarithm(a):
    twos, ln_2 = 0, _between(0.6931471805599453, 0.6931471805599454)
    if not a.low > 0:
        return _unknown()
    while a.low > 1.5:
        a, twos = _times(a, _exactly(0.5)), twos + 1
    while a.high < 0.75:
        a, twos = _times(a, _exactly(2)), twos - 1
    z = _over(_minus(a, _exactly(1)), _plus(a, _exactly(1)))
    return _plus(_times(_exactly(twos), ln_2), _times(_exactly(2), _odd_series(z, _power(z, 2))))


def _arctangent(a):
    for _ in range(3):
        a = _over(a, _plus(_exactly(1), _root(_plus(_exactly(1), _power(a, 2)))))
    return _times(_exactly(8), _odd_series(a, _negated(_power(a, 2))))


def _pi():
    return _between(math.pi, _above(math.pi))


# The sine if odd is 1, and the cosine if it is 0.
def _wave(a, odd):
    if not _is_known(a):
        return a
    angle = _minus(a, _times(_exactly(2 * round(a.low / math.tau)), _pi()))
    if not _magnitude(angle).high <= 4:
        return _between(-1.0, 1.0)
    total = _between(0.0, 1.0)
    for n in range(20, 0, -1):
        divisor = _exactly((2 * n + odd) * (2 * n + odd - 1))
        total = _minus(_exactly(1), _over(_times(_power(angle, 2), total), divisor))
    return _least(_greatest(_times(_power(angle, odd), total), _exactly(-1)), _exactly(1))


def _sine(a):
    return _wave(a, 1)


def _cosine(a):
    return _wave(a, 0)


def _is_less(a, b):
    return a.high < b.low


def _is_at_most(a, b):
    return a.high <= b.low


def _is_equal(a, b):
    return _is_at_most(a, b) and _is_at_most(b, a)


def _is_unequal(a, b):
    return _is_less(a, b) or _is_less(b, a)
