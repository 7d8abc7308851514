use super::assert_proved;
use crate::proof::Effort::{Full, Normal, Quick};

#[test]
fn propositions() {
    assert_proved(
        Quick,
        &[
            "true",
            "!false & 1<2",
            "((p() <-> q()) <-> r()) <-> (p() <-> (q() <-> r()))",
            "(p() <-> p()) & (p() <-> !!p()) & !(p() <-> !p()) & (p() -> p() & p())",
            "[a;]P & x>0 -> [a;]P | x<0",
            "[a;]P & x>0 -> x>=0",
            "[a;]P & \\exists y (y>0 & x>y) -> x>0 & [a;]P",
        ],
    );
}

#[test]
fn linear() {
    assert_proved(
        Quick,
        &[
            "x<y & y<=z -> x<z",
            "x<=y & y<=z & z<=x -> x=z",
            "x!=y & x<=y -> x<y",
            "x+y>=2 & x-y>=0 & x<=1 -> y=1",
            "0.1+0.2=0.3 & x/2+x/2=x",
            "a=-b & b=2*c & c=3 & x=a*y & y>0 -> x<0",
            "x=1 & y=x & y=2 -> false",
            "x>0 & (a+b+c+d+x)^900>0 -> x>=0",
        ],
    );
}

#[test]
fn long_chains_of_cases() {
    let chain = |link: fn(usize, usize) -> String, claim: &str| {
        let links: Vec<_> = (0..30).map(|i| link(i, i + 1)).collect();
        format!("x0>=0 & {} -> {claim}", links.join(" & "))
    };
    assert_proved(
        Full,
        &[
            &chain(|i, j| format!("(x{j}=x{i}+1 | x{j}=x{i}+2)"), "x30>=30 & x30<=x0+60"),
            &chain(|i, j| format!("(c{i}>0 -> x{j}=x{i}+1) & (c{i}<=0 -> x{j}=x{i}+2)"), "x30>=0"),
            &chain(
                |i, j| format!("(x{i}>y & x{j}=2*x{i} | x{i}<=y & x{j}=x{i}+1 | x{j}=0)"),
                "x30^3>=0",
            ),
        ],
    );
}

#[test]
fn products_and_control_conditions() {
    assert_proved(Normal, &[
        "a>0 & b>0 & a*x<=b*y & z*b<=x -> z*a<=y",
        "x*y>0 & x<0 -> y<0",
        "0<=x & x<=1 & 0<=y & y<=1 -> x+y-x*y<=1",
        "b>0 & v>=0 & x+v^2/(2*b)<=m -> x<=m",
        "b>0 & A>=0 & v>=0 & 0<=t & t<=T & m-x>=v^2/(2*b)+(A/b+1)*(A/2*T^2+T*v)
            -> m-(x+v*t+A/2*t^2)>=(v+A*t)^2/(2*b)",
        "b>0 & A>=0 & v>=0 & 0<=t & t<=T & -b<=a & a<=A & v+a*t>=0 & m-x>=v^2/(2*b)+(A/b+1)*(A/2*T^2+T*v)
            -> m-(x+v*t+a/2*t^2)>=(v+a*t)^2/(2*b)",
        "B>=b & b>0 & -B<=a & a<=-b & v>=0 & t>=0 & v+a*t>=0 & x+v^2/(2*b)<=m -> x+v*t+a/2*t^2+(v+a*t)^2/(2*b)<=m",
        "B>=b & b>0 & A>=0 & v>=0 & w>=0 & 0<=t & t<=T & -B<=a & a<=A & -B<=c & c<=A & v+a*t>=0 & w+c*t>=0 & x<y
            & x+v^2/(2*b)+(A/b+1)*(A/2*T^2+T*v)<y+w^2/(2*B) -> x+v*t+a/2*t^2<y+w*t+c/2*t^2",
        "b>0 & A>=0 & V>=0 & v>=0 & 0<=t & t<=T & u=v+A*t & d^2+e^2=1 & r!=0 & w*r=v
            & abs(x-o)>v^2/(2*b)+V*v/b+(A/b+1)*(A/2*T^2+T*(v+V))
            & -t*(u-A/2*t)<=y-x & y-x<=t*(u-A/2*t) & -t*V<=p-o & p-o<=t*V
            -> abs(y-p)>u^2/(2*b)+V*u/b",
        "g>0 & 0<=c & c<=1 & h=0 & 2*g*h<=2*g*H-v^2 -> 2*g*h<=2*g*H-(c*v)^2",
    ]);
}

#[test]
fn equations() {
    assert_proved(
        Normal,
        &[
            "x^2+y^2=1 & u=x*c-y*s & v=x*s+y*c & c^2+s^2=1 -> u^2+v^2=1",
            "x*y=0 & x!=0 -> y=0",
            "x^2+y^2=0 -> x=0",
            "(x-y)^3=0 -> x=y",
            "a*x^2+b*x+c=0 -> b^2>=4*a*c",
            "x^2=y^2 & x>=0 & y>=0 -> x=y",
            "w*c=w*x+d & w*c=w*y+e -> w*(x-y)*(e-d)=(e-d)^2",
        ],
    );
}

#[test]
fn functions() {
    assert_proved(
        Normal,
        &[
            "abs(x+y)<=abs(x)+abs(y)",
            "abs(x*y)=abs(x)*abs(y)",
            "max(x,y)+min(x,y)=x+y",
            "abs(a+b+c+d+e+f+g+h+i+j+k+l)<=abs(a)+abs(b)+abs(c)+abs(d)+abs(e)+abs(f)+abs(g)+abs(h)+abs(i)+abs(j)+abs(k)+abs(l)",
            "x!=0 -> x/x=1",
            "x/y=x/y & (x=z -> x/y=z/y)",
            "1/(1+x^2)<=1",
            "x>0 & y>0 -> 1/(1/x+1/y)<=(x+y)/4",
            "sqrt(x^2)=abs(x)",
            "x>=0 & y>=0 -> sqrt(x*y)<=(x+y)/2",
            "x=y & z<=w & w<=z -> f(x,z)=f(y,w)",
            "f(x)=x -> f(f(f(x)))=x",
            "p(x+1) & y=x -> p(1+y)",
            "x=2*y -> exp(x)=exp(y+y) & cos(x-2*y)=1",
        ],
    );
}

#[test]
fn one_variable() {
    assert_proved(
        Normal,
        &[
            "x^4-4*x^2+4>=0",
            "(x^3-2)^2*(x^2-x+1)>=0",
            "x^2=2 & x>0 -> x^5-4*x=0 & x<1.4142135623731",
            "x^3-x-1>0 -> x^5-x^4-1>0",
            "x^2-2*x+1.00000000000000000001>0",
            "0<=x & x<=1 -> x^20-x^19+1/50>0",
        ],
    );
}

#[test]
fn squares_and_high_degree() {
    assert_proved(
        Full,
        &[
            "x^4*y^2+x^2*y^4-3*x^2*y^2+1>=0",
            "x>=0 & y>=0 & z>=0 -> x^3+y^3+z^3>=3*x*y*z",
            "(a*x+b*y+c*z)^2<=(a^2+b^2+c^2)*(x^2+y^2+z^2)",
            "x^4+y^4+z^4-4*x*y*z+1>=0",
            "u^5*x+w^3*y-u*w*z>1 & u^4+w^6*x<=z^3+y*u^3*w^3+9 -> x^4+y^4+z^4-4*x*y*z+1>=0",
            "x^2+y^2<=1 -> x^3*y-x*y^3<=1/4",
            "(x-3)^2+(y-7)^16<=1 -> y>x",
            "x^4+x*y+2*y^4=3 -> x^6+y^6-x^2*y-x*y>-1",
            "-1<=x & x<=1 & -1<=y & y<=2 -> x^7*y-3*x^3*y^4+y^8+x*y+7>0",
        ],
    );
}

#[test]
fn quantifiers() {
    assert_proved(
        Normal,
        &[
            "t>=0 & \\forall s (0<=s & s<=t -> v+a*s>=0) -> v+a*t>=0 & v>=0",
            "t>=0 & \\forall s (0<=s & s<=t -> x+s!=5) & x<5 -> x+t<5",
            "\\forall x \\exists y y>x",
            "x<y -> \\exists z (x<z & z<y)",
            "a!=0 -> \\exists x a*x+b=0",
            "b^2>=4*c <-> \\exists x x^2+b*x+c=0",
            "\\exists x \\exists y (x+y=a & x-y=b)",
            "\\forall e (e>0 -> \\exists d (d>0 & \\forall x (abs(x)<d -> abs(3*x)<e)))",
            "(\\forall e (e>0 -> x<=y+e)) -> x<=y",
            "\\exists x x^5-x=3",
            "\\exists x x^3=a",
            "v>0 -> \\exists t (t>=0 & x+v*t>=m)",
            "(\\forall x f(x)>x) -> f(f(y))>y",
            "(\\forall a \\forall b f(b,a)>a) & f(sqrt(u^2+w^2)/w,u/w)=1 & w>0 -> f(x,y)>y",
            "\\exists x (p(x) -> \\forall y p(y))",
        ],
    );
}

#[test]
fn quantified_predictions() {
    assert_proved(
        Full,
        &[
            "b>0 & \\forall u (u>=0 -> y+w*u-b*u^2/2<=m) & d>=0 & x=y+w*d-b*d^2/2 & v=w-b*d & q>=0 -> x+v*q-b*q^2/2<=m",
            "b>0 & v>=0 -> (\\forall t (t>=0 -> x+v*t-b*t^2/2<=m) <-> v^2<=2*b*(m-x))",
            "\\forall e (e>0 -> \\exists k (k>0 & \\forall x \\forall y (x^2+x*y+y^2<k -> x^2+y^2<e^2)))",
        ],
    );
}

#[test]
fn radicals_among_very_large_numbers() {
    assert_proved(
        Full,
        &[
            "g>0 & g^2*(1-v^2/10^16)=1 & 10<v & v<90 -> abs((g-1)*10^14-v^2/200)<1/1000",
            "100<r & r<200 -> abs((sqrt(10^18+r^2)-10^9)*10^9-r*sqrt(r^2+1)/2)<1/3",
        ],
    );
}

#[test]
fn few_of_many_facts_with_many_parameters() {
    assert_proved(
        Full,
        &[
            "b>0 & t>=0 & v-b*t>=0 & c^2+s^2=1 & m*n>=u^2 & u*t<=m+c & (p-x)^2+(q-y)^2>(v^2/(2*b))^2 \
             -> (p-x-c*(v*t-b*t^2/2))^2+(q-y-s*(v*t-b*t^2/2))^2>((v-b*t)^2/(2*b))^2",
            "k>=0 & k<=1 & n^2+m^2=1 & u*(1+m^2)=x*(1-k*m^2)+(1+k)*m*y & w*(1+m^2)=(1+k)*m*x+y*(m^2-k) \
             & g*n+x^2+y^2<g -> g*n+u^2+w^2<g",
        ],
    );
}

#[test]
fn witnesses_by_comparing_coefficients() {
    assert_proved(
        Full,
        &[
            "\\exists a \\exists b \\forall u \\forall i \\forall l \\forall w \
             (r>0 & s>0 & l>0 & w=i*r & u=i*l & w+u=s -> a>0 & u=l/(a*l+b))",
            "\\exists a \\exists b \\exists c \\forall x \\forall y (y=(x+p)^2+q*x -> y=a*x^2+b*x+c)",
        ],
    );
}
