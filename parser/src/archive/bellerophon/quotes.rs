//! The expressions that a script has in quotes. Whatever cannot be read is left out.

use std::collections::HashMap;

use dlproof_kernel::{Expr, Formula, Sequent};

use super::tree::Value;
use crate::text::lexer::{Dialect, Token};
use crate::{Fragment, Scope, Source, Span};

pub(super) struct Quotes<'a> {
    scope: Scope,
    statement: &'a Sequent,
    /// Scripts repeat a formula at every step that touches it.
    known: HashMap<String, Option<Value>>,
}

impl<'a> Quotes<'a> {
    pub(super) fn new(scope: Scope, statement: &'a Sequent) -> Self {
        Self { scope, statement, known: HashMap::new() }
    }

    /// The members of `a :: b :: nil`, or the value of a text that is no list.
    pub(super) fn values(&mut self, text: &str) -> Vec<Value> {
        let members = text.split("::").map(str::trim).filter(|member| *member != "nil");
        members.filter_map(|member| self.value(member)).collect()
    }

    pub(super) fn formula(&mut self, text: &str) -> Option<Formula> {
        match self.value(text)? {
            Value::Formula(formula) => Some(formula),
            _ => None,
        }
    }

    fn value(&mut self, text: &str) -> Option<Value> {
        if !self.known.contains_key(text) {
            self.known.insert(text.to_owned(), self.read(text));
        }
        self.known[text].clone()
    }

    fn read(&self, text: &str) -> Option<Value> {
        let source = Source::new("script", &without_pairs(text)).ok()?;
        let whole = Fragment::lex(&source, Span::new(0, source.text().len()), Dialect::Kyx);
        let mut resolver = self.scope.resolver().at_goal(self.statement);
        let is_braced = whole.is(0, Token::OpenBrace);
        let inner = if is_braced { whole.slice(1..whole.len() - 1) } else { whole.clone() };
        if inner.is_equation() {
            let starts = |at| inner.is(at, Token::Comma) && inner.after(at + 1).is_equation();
            let without_comma =
                |piece: &Fragment| piece.after(usize::from(piece.is(0, Token::Comma)));
            let equations = Vec::from_iter(inner.split_before(starts).iter().map(without_comma));
            return resolver.equations(&equations).ok().map(Value::Equations);
        }
        match resolver.expression(&whole).ok()? {
            Expr::Formula(formula) => Some(Value::Formula(formula)),
            Expr::Term(term) => Some(Value::Term(term)),
            Expr::Program(_) => None,
        }
    }
}

/// Older versions print `min(a, b)` as `min((a, b))`.
fn without_pairs(text: &str) -> String {
    let (mut bytes, mut open) = (text.as_bytes().to_vec(), Vec::new());
    for at in 0..bytes.len() {
        match bytes[at] {
            b'(' | b'{' | b'[' => open.push((at, false)),
            b',' => open.last_mut().into_iter().for_each(|(_, has_comma)| *has_comma = true),
            b')' | b'}' | b']' => {
                if let Some((start @ 1.., true)) = open.pop()
                    && bytes[start - 1..=start] == *b"(("
                    && bytes[at..].starts_with(b"))")
                {
                    (bytes[start], bytes[at]) = (b' ', b' ');
                }
            }
            _ => {}
        }
    }
    String::from_utf8_lossy(&bytes).into_owned()
}
