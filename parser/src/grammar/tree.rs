//! The surface syntax: what was written, before names have meanings. Names and numerals are spans of the text.

use dlproof_kernel::{Connective, Relation};
use lalrpop_util::ParseError;

use crate::Span;
use crate::limits::MAX_NESTING;
use crate::text::lexer::Token;

pub(crate) enum Parsed {
    Expression(Phrase),
    Program(Prog),
    Sequent(Vec<Phrase>, Vec<Phrase>),
    /// `x := e`, `p(x) := Q` or `a := {program}`, as an argument of a tactic.
    Binding(Phrase, Box<Parsed>),
}

/// A tree is refused as soon as it gets too deep, so that no later recursion has to check.
#[derive(Debug)]
pub(crate) struct TooDeep(pub(crate) Span);

type Built<T> = Result<T, ParseError<usize, Token, TooDeep>>;

pub(crate) struct Node<K> {
    pub(crate) span: Span,
    pub(crate) depth: usize,
    pub(crate) kind: Box<K>,
}

/// A term or a formula.
pub(crate) type Phrase = Node<PhraseKind>;
pub(crate) type Prog = Node<ProgKind>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Operator {
    Add,
    Sub,
    Mul,
    Div,
    Pow,
}

pub(crate) enum Prefix {
    Not,
    Forall(Vec<Span>),
    Exists(Vec<Span>),
    Box(Prog),
    Diamond(Prog),
    /// The `[]` of `[a][]P`.
    Always,
    /// The `<>` of `<a><>P`.
    Eventually,
}

/// A name, with arguments if parentheses follow it.
pub(crate) struct Call {
    pub(crate) name: Span,
    pub(crate) arguments: Option<Vec<Phrase>>,
    pub(crate) footprint: Option<Span>,
}

pub(crate) struct Equation {
    pub(crate) variable: Span,
    pub(crate) rate: Phrase,
}

pub(crate) enum PhraseKind {
    Number,
    Truth(bool),
    Blank,
    Call(Call),
    Parenthesised(Phrase),
    Primed(Phrase),
    Negate(Phrase),
    Operate(Operator, Phrase, Phrase),
    Compare(Relation, Phrase, Phrase),
    Connect(Connective, Phrase, Phrase),
    Prefixed(Prefix, Phrase),
}

pub(crate) enum ProgKind {
    Blank,
    Call(Call),
    Assign(Vec<Span>, Vec<Phrase>),
    AssignAny(Vec<Span>, Option<Phrase>),
    AssignDifferential,
    Test(Phrase),
    Ode(Vec<Equation>, Option<Phrase>),
    Sequence(Prog, Prog),
    Choice(Prog, Prog),
    DemonChoice(Prog, Prog),
    Loop(Prog),
    DemonLoop(Prog),
    Dual(Prog),
    Prefixes(Prog),
    While(Phrase, Prog),
    If(Phrase, Prog, Option<Prog>),
    Annotated(Prog, Span, Vec<Phrase>),
}

pub(crate) trait Kind {
    /// The depth of the deepest child.
    fn below(&self) -> usize;
}

fn deepest<'a, K: 'a>(nodes: impl IntoIterator<Item = &'a Node<K>>) -> usize {
    nodes.into_iter().map(|node| node.depth).max().unwrap_or(0)
}

impl Kind for PhraseKind {
    fn below(&self) -> usize {
        match self {
            PhraseKind::Number | PhraseKind::Truth(_) | PhraseKind::Blank => 0,
            PhraseKind::Call(call) => deepest(call.arguments.iter().flatten()),
            PhraseKind::Parenthesised(e) | PhraseKind::Primed(e) | PhraseKind::Negate(e) => e.depth,
            PhraseKind::Operate(_, a, b)
            | PhraseKind::Compare(_, a, b)
            | PhraseKind::Connect(_, a, b) => deepest([a, b]),
            PhraseKind::Prefixed(Prefix::Not | Prefix::Always | Prefix::Eventually, p) => p.depth,
            PhraseKind::Prefixed(Prefix::Forall(xs) | Prefix::Exists(xs), p) => {
                p.depth + xs.len() - 1
            }
            PhraseKind::Prefixed(Prefix::Box(a) | Prefix::Diamond(a), p) => a.depth.max(p.depth),
        }
    }
}

impl Kind for ProgKind {
    fn below(&self) -> usize {
        match self {
            ProgKind::Blank | ProgKind::AssignDifferential => 0,
            ProgKind::Call(call) => deepest(call.arguments.iter().flatten()),
            ProgKind::Assign(_, values) => deepest(values),
            ProgKind::AssignAny(xs, condition) => xs.len() + deepest(condition),
            ProgKind::Test(q) => q.depth,
            ProgKind::Ode(equations, domain) => {
                deepest(equations.iter().map(|equation| &equation.rate).chain(domain))
            }
            ProgKind::Sequence(a, b) | ProgKind::Choice(a, b) | ProgKind::DemonChoice(a, b) => {
                deepest([a, b])
            }
            ProgKind::Loop(a)
            | ProgKind::DemonLoop(a)
            | ProgKind::Dual(a)
            | ProgKind::Prefixes(a) => a.depth,
            ProgKind::While(q, a) => q.depth.max(a.depth),
            ProgKind::If(q, a, b) => q.depth.max(a.depth).max(deepest(b)),
            ProgKind::Annotated(a, _, hints) => a.depth.max(deepest(hints)),
        }
    }
}

impl<K: Kind> Node<K> {
    pub(crate) fn new(start: usize, end: usize, kind: K) -> Built<Node<K>> {
        let (span, depth) = (Span::new(start, end), kind.below() + 1);
        if depth > MAX_NESTING {
            return Err(ParseError::User { error: TooDeep(span) });
        }
        Ok(Node { span, depth, kind: Box::new(kind) })
    }
}

impl Phrase {
    pub(crate) fn operate(operator: Operator, a: Phrase, b: Phrase) -> Built<Phrase> {
        Phrase::new(a.span.start(), b.span.end(), PhraseKind::Operate(operator, a, b))
    }

    pub(crate) fn connect(connective: Connective, a: Phrase, b: Phrase) -> Built<Phrase> {
        let span = a.span.to(b.span);
        Phrase::new(span.start(), span.end(), PhraseKind::Connect(connective, a, b))
    }

    pub(crate) fn unparenthesised(&self) -> &Phrase {
        let mut inner = self;
        while let PhraseKind::Parenthesised(next) = &*inner.kind {
            inner = next;
        }
        inner
    }
}
