//! The syntax of Bellerophon. Reading never fails: what makes no sense becomes a call that nobody knows.

use std::collections::HashMap;

use dlproof_kernel::Side;

use super::quotes::Quotes;
use super::tree::{Branch, Call, Input, Locator, Tactic, Value};
use crate::limits::MAX_SCRIPT_NESTING;
use crate::text::lexer::Token;
use crate::{Fragment, Location};

/// How many calls a script may have once its named tactics stand where they are used.
const MOST_CALLS: usize = 200_000;

pub(super) struct Reader<'a, 'b> {
    rest: Fragment,
    quotes: &'a mut Quotes<'b>,
    definitions: HashMap<String, Definition>,
    calls: usize,
    depth: usize,
    deepest: usize,
}

struct Definition {
    body: Vec<Tactic>,
    calls: usize,
    depth: usize,
}

impl<'a, 'b> Reader<'a, 'b> {
    pub(super) fn script(text: &Fragment, quotes: &'a mut Quotes<'b>) -> Vec<Tactic> {
        let (rest, definitions) = (text.clone(), HashMap::new());
        let mut reader = Self { rest, quotes, definitions, calls: 0, depth: 0, deepest: 0 };
        let mut tactics = reader.sequence();
        while !reader.rest.is_empty() {
            tactics.push(unknown(reader.rest.take(1).location()));
            tactics.extend(reader.sequence());
        }
        tactics
    }

    /// Reads up to a comma or a closing parenthesis.
    fn sequence(&mut self) -> Vec<Tactic> {
        if self.depth >= MAX_SCRIPT_NESTING {
            return vec![unknown(self.skip_argument().location())];
        }
        let outer = self.depth;
        self.descend(1);
        let mut tactics = Vec::new();
        while let Some(token) = self.rest.token(0) {
            match token {
                Token::Comma | Token::CloseParen => break,
                Token::Semicolon | Token::And | Token::Greater => _ = self.rest.take(1),
                Token::Or => {
                    self.rest.take(1);
                    tactics = vec![Tactic::Either(tactics, self.sequence())];
                }
                _ => tactics.extend(self.suffixed()),
            }
        }
        self.depth = outer;
        tactics
    }

    fn descend(&mut self, levels: usize) {
        self.depth += levels;
        self.deepest = self.deepest.max(self.depth);
    }

    fn suffixed(&mut self) -> Vec<Tactic> {
        let mut tactics = self.simple();
        self.using(&mut tactics);
        if self.rest.eat(Token::Star) || self.rest.eat(Token::Plus) {
            let times = self.rest.slice(0..1).as_natural();
            self.rest.take(usize::from(times.is_some()));
            tactics = vec![Tactic::Repeat(tactics, times)];
            self.using(&mut tactics);
        }
        self.rest.eat_word("partial");
        tactics
    }

    fn using(&mut self, tactics: &mut [Tactic]) {
        if self.rest.text(0) != "using" || !self.rest.is(1, Token::String) {
            return;
        }
        let values = self.quotes.values(self.rest.take(2).quoted(1).text());
        let formula = |value| if let Value::Formula(it) = value { Some(it) } else { None };
        let formulas = Vec::from_iter(values.into_iter().filter_map(formula));
        for tactic in tactics {
            if let Tactic::Call(call) = tactic {
                call.using = Some(formulas.clone());
            }
        }
    }

    fn simple(&mut self) -> Vec<Tactic> {
        let opens = self.rest.is(1, Token::OpenParen);
        match (self.rest.token(0), self.rest.text(0)) {
            (Some(Token::OpenParen), _) => self.enclosed(),
            (Some(Token::Less), _) if opens => vec![self.branches()],
            (_, "doall" | "onAll" | "?") if opens => {
                self.rest.take(1);
                vec![Tactic::Each(self.enclosed())]
            }
            (_, "tactic") if self.rest.text(2) == "as" => {
                self.define();
                vec![]
            }
            (Some(Token::Name), name) if self.definitions.contains_key(name) => self.named(),
            (Some(Token::Name), _) => vec![self.call()],
            _ => {
                let ends = |token| matches!(token, Token::Semicolon | Token::Comma);
                vec![unknown(self.skip_until(ends).location())]
            }
        }
    }

    fn enclosed(&mut self) -> Vec<Tactic> {
        self.rest.eat(Token::OpenParen);
        let tactics = self.sequence();
        self.rest.eat(Token::CloseParen);
        tactics
    }

    fn branches(&mut self) -> Tactic {
        self.rest.take(2);
        let mut branches = Vec::new();
        loop {
            let has_label = self.rest.is(0, Token::String) && self.rest.is(1, Token::Colon);
            let label = has_label.then(|| self.input());
            self.rest.take(usize::from(has_label));
            branches.push(Branch { label, tactics: self.sequence() });
            if !self.rest.eat(Token::Comma) {
                self.rest.eat(Token::CloseParen);
                return Tactic::Branches(branches);
            }
        }
    }

    fn define(&mut self) {
        let name = self.rest.take(3).text(1).to_owned();
        let before = self.calls;
        let body = self.enclosed();
        let definition = Definition { body, calls: self.calls - before, depth: self.deepest };
        self.definitions.insert(name, definition);
    }

    fn named(&mut self) -> Vec<Tactic> {
        let name = self.rest.take(1).location();
        let Definition { body, calls, depth } = &self.definitions[name.text()];
        let size = calls + 1;
        if self.calls + size > MOST_CALLS || self.depth + depth > MAX_SCRIPT_NESTING {
            return vec![unknown(name)];
        }
        self.calls += size;
        self.deepest = self.deepest.max(self.depth + depth);
        body.clone()
    }

    fn call(&mut self) -> Tactic {
        self.calls += 1;
        let name = self.rest.take(1).location();
        let (mut inputs, mut locator) = (Vec::new(), None);
        if self.rest.is(0, Token::String) {
            inputs.push(self.input());
        } else if self.rest.eat(Token::OpenParen) {
            while !self.rest.is_empty() && !self.rest.eat(Token::CloseParen) {
                if self.rest.is(0, Token::String) {
                    inputs.push(self.input());
                } else if !self.rest.eat(Token::Comma) {
                    let written = self.skip_argument();
                    locator = locator.or_else(|| Some(self.locator(written)));
                }
            }
        }
        let locator = locator.unwrap_or_default();
        Tactic::Call(Box::new(Call { name, inputs, locator, using: None }))
    }

    fn input(&mut self) -> Input {
        let text = self.rest.take(1).quoted(0);
        Input { values: self.quotes.values(text.text()), text }
    }

    fn locator(&mut self, mut written: Fragment) -> Locator {
        let mut locator = Locator::default();
        let is_search = written.eat(Token::Prime);
        if is_search {
            let word = written.take(1);
            locator.is_last = word.text(0).ends_with("last");
            locator.side = match word.text(0).chars().next() {
                Some('L') => Some(Side::Left),
                Some('R') => Some(Side::Right),
                _ => None,
            };
        } else {
            locator.side = Some(if written.eat(Token::Minus) { Side::Left } else { Side::Right });
        }
        let is_digits = |at: &usize| matches!(written.token(*at), Some(Token::Number | Token::Dot));
        let digits: String = (0..).take_while(is_digits).map(|at| written.text(at)).collect();
        let mut numbers = digits.split('.').filter_map(|number| number.parse::<usize>().ok());
        if !is_search {
            locator.index = numbers.next().and_then(|first| first.checked_sub(1));
        }
        locator.path = numbers.collect();
        if let Some(at) = (0..written.len()).find(|&at| written.is(at, Token::String)) {
            let quoted = written.quoted(at);
            if let [before, focus, after] = Vec::from_iter(quoted.text().split('#'))[..] {
                locator.focus = self.quotes.formula(focus);
                locator.formula = self.quotes.formula(&format!("{before}({focus}){after}"));
            } else {
                locator.formula = self.quotes.formula(quoted.text());
            }
        }
        locator
    }

    fn skip_argument(&mut self) -> Fragment {
        self.skip_until(|token| token == Token::Comma)
    }

    /// Takes the tokens before the first that `ends` outside parentheses, or that closes one.
    fn skip_until(&mut self, ends: impl Fn(Token) -> bool) -> Fragment {
        let mut depth = 0;
        let end = self.rest.lexemes().iter().position(|lexeme| {
            depth += i32::from(lexeme.token == Token::OpenParen);
            depth -= i32::from(lexeme.token == Token::CloseParen);
            depth < 0 || (depth == 0 && ends(lexeme.token))
        });
        self.rest.take(end.unwrap_or(self.rest.len()))
    }
}

fn unknown(name: Location) -> Tactic {
    Tactic::Call(Box::new(Call { name, inputs: vec![], locator: Locator::default(), using: None }))
}
