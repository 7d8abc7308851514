#include <float.h>
#include <stdbool.h>

#if defined __FAST_MATH__ || defined __ASSOCIATIVE_MATH__ || defined __RECIPROCAL_MATH__ || \
    defined _M_FP_FAST || __FINITE_MATH_ONLY__ + 0
#error "this monitor needs IEEE 754 arithmetic: compile it without -ffast-math and its parts"
#endif
#if FLT_RADIX != 2 || DBL_MANT_DIG != 53 || DBL_MAX_EXP != 1024
#error "this monitor needs 64-bit IEEE 754 doubles"
#endif
#if FLT_EVAL_METHOD != 0 && FLT_EVAL_METHOD != 1 && FLT_EVAL_METHOD != 16
#error "this monitor needs each operation rounded to a double: on x86, use -msse2 -mfpmath=sse"
#endif

/* A real between two finite doubles. Both are NaN if it may be undefined, or is out of their reach. */
typedef struct { double low, high; } $range;
typedef union { double value; unsigned long long bits; } $pattern;

/* Any library of a process can switch subnormal numbers off for all of it. */
static bool $has_subnormals(void) {
    volatile double small = DBL_MIN;
    small /= 2;
    return small * 2 == DBL_MIN;
}

static $range $unknown(void) {
    const $pattern nan = {.bits = 0x7FF8000000000000ULL};
    return ($range){nan.value, nan.value};
}

static bool $is_finite(double x) { return -DBL_MAX <= x && x <= DBL_MAX; }

static $range $between(double low, double high) {
    return $is_finite(low) && $is_finite(high) ? ($range){low, high} : $unknown();
}

static $range $exactly(double x) { return $between(x, x); }

static bool $is_known($range a) { return a.low <= a.high; }

static bool $is_zero($range a) { return a.low == 0 && a.high == 0; }

/* The next double. */
static double $above(double x) {
    $pattern next = {.value = x};
    if (x == 0) next.bits = 1;
    else if ($is_finite(x)) next.bits = x > 0 ? next.bits + 1 : next.bits - 1;
    return next.value;
}

static double $below(double x) { return -$above(-x); }

static double $lower(double a, double b) { return a < b ? a : b; }

/* The range of four rounded results. */
static $range $around(double a, double b, double c, double d) {
    return $between($below($lower($lower(a, b), $lower(c, d))), $above(-$lower($lower(-a, -b), $lower(-c, -d))));
}

/* The odd integer that a double other than zero is, up to its sign and a power of two. */
static unsigned long long $odd_part(double x) {
    const $pattern of = {.value = x};
    const unsigned long long hidden = 1ULL << 52;
    const unsigned long long digits = (of.bits & (hidden - 1)) | (-DBL_MIN < x && x < DBL_MIN ? 0 : hidden);
    return digits / (digits & (~digits + 1));
}

/* Whether a*b is exactly p, for finite doubles other than zero. */
static bool $is_product(double a, double b, double p) {
    return a * b == p && p / a == b && $odd_part(p) % $odd_part(a) == 0 && $odd_part(p) / $odd_part(a) == $odd_part(b);
}

static $range $negated($range a) { return ($range){-a.high, -a.low}; }

static $range $least($range a, $range b) {
    return $is_known(a) && $is_known(b) ? $between($lower(a.low, b.low), $lower(a.high, b.high)) : $unknown();
}

static $range $greatest($range a, $range b) { return $negated($least($negated(a), $negated(b))); }

static $range $magnitude($range a) { return $greatest($greatest(a, $negated(a)), $exactly(0)); }

/* A double that is at least a + b, and is that if it can be. */
static double $sum_above(double a, double b) {
    const double sum = a + b;
    return sum - a == b && sum - b == a ? sum : $above(sum);
}

static $range $plus($range a, $range b) { return $between(-$sum_above(-a.low, -b.low), $sum_above(a.high, b.high)); }

static $range $minus($range a, $range b) { return $plus(a, $negated(b)); }

/* The range of the product or quotient of a and b, which rounding must not carry across zero. */
static $range $signed($range range, $range a, $range b) {
    if ((a.low >= 0 && b.low >= 0) || (a.high <= 0 && b.high <= 0)) return $greatest(range, $exactly(0));
    if ((a.low >= 0 && b.high <= 0) || (a.high <= 0 && b.low >= 0)) return $least(range, $exactly(0));
    return range;
}

static $range $times($range a, $range b) {
    const double p = a.low * b.low;
    if (!$is_known(a) || !$is_known(b)) return $unknown();
    if ($is_zero(a) || $is_zero(b)) return $exactly(0);
    if (a.low == a.high && b.low == b.high && p != 0 && $is_product(a.low, b.low, p)) return $exactly(p);
    return $signed($around(p, a.low * b.high, a.high * b.low, a.high * b.high), a, b);
}

static $range $over($range a, $range b) {
    if (!$is_known(a) || !(b.low > 0 || b.high < 0)) return $unknown();
    if ($is_zero(a)) return a;
    const double q = a.low / b.low;
    if (a.low == a.high && b.low == b.high && q != 0 && $is_product(b.low, q, a.low)) return $exactly(q);
    return $signed($around(q, a.low / b.high, a.high / b.low, a.high / b.high), a, b);
}

static $range $power($range a, unsigned long exponent) {
    $range result = exponent & 1 ? a : $exactly(1), square = $magnitude(a);
    for (unsigned long rest = exponent >> 1; rest > 0; rest >>= 1) {
        square = $times(square, square);
        if (rest & 1) result = $times(result, square);
    }
    return result;
}

/* Newton's method guesses the root of a finite x >= 0, and squaring checks the bounds. */
static $range $root_of(double x) {
    double scale = 1, guess = 1.5;
    if (x == 0) return $exactly(0);
    for (; x > 4; x /= 4) scale *= 2;
    for (; x < 1; x *= 4) scale /= 2;
    for (int round = 0; round < 7; round++) guess = (guess + x / guess) / 2;
    double low = guess, high = guess;
    while ($power($exactly(low), 2).high > x) low = $below(low);
    while ($power($exactly(high), 2).low < x) high = $above(high);
    return $between(low * scale, high * scale);
}

static $range $root($range a) { return a.low >= 0 ? $between($root_of(a.low).low, $root_of(a.high).high) : $unknown(); }

/* Taylor's series for a small part of a, squared up again. Each series here starts from a range for its tail. */
static $range $exponential($range a) {
    $range sum = $between(0, 2);
    int halvings = 0;
    for (; $magnitude(a).high > 0.5; halvings++) a = $times(a, $exactly(0.5));
    for (int n = 18; n >= 1; n--) sum = $plus($exactly(1), $over($times(a, sum), $exactly(n)));
    for (; halvings > 0; halvings--) sum = $power(sum, 2);
    return sum;
}

/* z*(1 + w/3 + w^2/5 + ...) */
static $range $odd_series($range z, $range w) {
    $range sum = $between(0, 2);
    for (int n = 13; n >= 0; n--) sum = $plus($over($exactly(1), $exactly(2 * n + 1)), $times(w, sum));
    return $magnitude(w).high <= 0.5 ? $times(z, sum) : $unknown();
}

static $range $logarithm($range a) {
    const $range ln_2 = {0x1.62e42fefa39efp-1, 0x1.62e42fefa39f0p-1};
    int twos = 0;
    if (!(a.low > 0)) return $unknown();
    for (; a.low > 1.5; twos++) a = $times(a, $exactly(0.5));
    for (; a.high < 0.75; twos--) a = $times(a, $exactly(2));
    const $range z = $over($minus(a, $exactly(1)), $plus(a, $exactly(1)));
    return $plus($times($exactly(twos), ln_2), $times($exactly(2), $odd_series(z, $power(z, 2))));
}

static $range $arctangent($range a) {
    for (int round = 0; round < 3; round++) a = $over(a, $plus($exactly(1), $root($plus($exactly(1), $power(a, 2)))));
    return $times($exactly(8), $odd_series(a, $negated($power(a, 2))));
}

static $range $pi(void) { return $between(0x1.921fb54442d18p+1, 0x1.921fb54442d19p+1); }

/* The sine if odd is 1, and the cosine if it is 0. */
static $range $wave($range a, unsigned odd) {
    if (!$is_known(a)) return a;
    if ($magnitude(a).high > 1e18) return $between(-1, 1);
    const double turns = (double)(long long)(a.low / (2 * $pi().low) + (a.low < 0 ? -0.5 : 0.5));
    const $range angle = $minus(a, $times($exactly(2 * turns), $pi()));
    if ($magnitude(angle).high > 4) return $between(-1, 1);
    $range sum = $between(0, 1);
    for (unsigned n = 20; n >= 1; n--) {
        sum = $minus($exactly(1), $over($times($power(angle, 2), sum), $exactly((2 * n + odd) * (2 * n + odd - 1))));
    }
    return $least($greatest($times($power(angle, odd), sum), $exactly(-1)), $exactly(1));
}

static $range $sine($range a) { return $wave(a, 1); }

static $range $cosine($range a) { return $wave(a, 0); }

static bool $is_less($range a, $range b) { return a.high < b.low; }

static bool $is_at_most($range a, $range b) { return a.high <= b.low; }

static bool $is_equal($range a, $range b) { return $is_at_most(a, b) && $is_at_most(b, a); }

static bool $is_unequal($range a, $range b) { return $is_less(a, b) || $is_less(b, a); }
