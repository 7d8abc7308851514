use crate::notation::*;
use dlproof_kernel::Error;
use dlproof_kernel::Regularity::{Continuous, Smooth};

#[test]
fn derivatives() {
    let field = bindings("x'=u, y'=v, t'=1, r'=0");
    for (of, rate) in [
        ("x", "u"),
        ("z", "0"),
        ("abs(z)/f(z)", "0"),
        ("-x", "-u"),
        ("x+y", "u+v"),
        ("x+z", "u"),
        ("z+x", "u"),
        ("x-y", "u-v"),
        ("x-z", "u"),
        ("z-x", "-u"),
        ("x*y", "u*y+x*v"),
        ("t*z", "z"),
        ("z*t", "z"),
        ("r*z", "0"),
        ("x/z", "u/z"),
        ("x/y", "(u*y-x*v)/y^2"),
        ("x^0", "0"),
        ("x^1", "1*x^0*u"),
        ("x^2", "2*x*u"),
        ("(x+y)^5", "5*(x+y)^4*(u+v)"),
        ("sqrt(x)", "u/(2*sqrt(x))"),
        ("exp(x)", "exp(x)*u"),
        ("ln(x)", "u/x"),
        ("sin(x)", "cos(x)*u"),
        ("cos(x)", "(-sin(x))*u"),
        ("atan(x)", "u/(1+x^2)"),
        ("asin(x)", "u/sqrt(1-x^2)"),
        ("acos(x)", "-(u/sqrt(1-x^2))"),
        ("x^y", "y*(x^y/x*u)+x^y*ln(x)*v"),
    ] {
        assert_eq!(field.derivative(&term(of)), Ok(term(rate)), "{of}");
    }
    for part in ["abs(x)", "min(x,z)", "max(z,x)", "f(z,x)"] {
        assert_eq!(
            field.derivative(&term(&format!("1+{part}"))),
            Err(Error::Irregular(term(part)))
        );
    }
}

#[test]
fn regularity() {
    let changing = bindings("x'=1, y'=1").variables();
    for (of, smooth, continuous) in [
        ("x^3*exp(y)-sin(cos(x))", Ok("true"), Ok("true")),
        ("x/2", Ok("true"), Ok("true")),
        ("x/0", Ok("0!=0"), Ok("0!=0")),
        ("x/z", Ok("z!=0"), Ok("z!=0")),
        ("z/x+1/x", Ok("x!=0"), Ok("x!=0")),
        ("x*(1/z+sqrt(z)+abs(z)+f(z))", Ok("true"), Ok("true")),
        ("sqrt(x)", Ok("x>0"), Ok("x>=0")),
        ("ln(1/y)^0", Ok("y!=0 & 1/y>0"), Ok("y!=0 & 1/y>0")),
        ("atan(x)", Ok("true"), Ok("true")),
        ("asin(x)+acos(y)", Ok("x^2<1 & y^2<1"), Ok("x^2<=1 & y^2<=1")),
        ("x^z+z^y", Ok("x>0 & z>0"), Ok("x>0 & z>0")),
        ("1+abs(1/x)", Err("abs(1/x)"), Ok("x!=0")),
        ("min(z,x)", Err("min(z,x)"), Ok("true")),
        ("max(x,z)", Err("max(x,z)"), Ok("true")),
        ("0*f(z,y)", Err("f(z,y)"), Err("f(z,y)")),
    ] {
        for (regularity, expected) in [(Smooth, smooth), (Continuous, continuous)] {
            let expected = expected.map(formula).map_err(|part| Error::Irregular(term(part)));
            assert_eq!(regularity.of([&term(of)], &changing), expected, "{regularity:?} {of}");
        }
    }
}
