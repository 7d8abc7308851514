//! The syntax of scripts. From tight to loose: `<(...)`, `;`, `|`.

use dlproof_kernel::{Position, Side};

use crate::limits::MAX_SCRIPT_NESTING;
use crate::text::lexer::Token;
use crate::{Diagnostic, Fragment, Location, grammar};

/// How many `<(...)` may follow each other without parentheses. Each is a level of the tree that no bracket counts.
const MOST_CHAINED: usize = 4;

/// A tactic as written.
#[derive(Clone, Debug)]
pub struct Script {
    /// Where it is written.
    pub location: Location,
    /// Its form.
    pub kind: ScriptKind,
}

/// The forms of a tactic.
#[derive(Clone, Debug)]
pub enum ScriptKind {
    /// `name(arguments) at locator`.
    Call(TacticCall),
    /// `t; u; ...`: each runs on every goal that the one before leaves.
    Sequence(Vec<Script>),
    /// `t | u | ...`: the first that does not fail.
    Alternatives(Vec<Script>),
    /// `t <(u, ...)`: a tactic for each goal that `t` leaves.
    Branches(Box<Script>, Vec<Branch>),
}

/// The use of a tactic by its name.
#[derive(Clone, Debug)]
pub struct TacticCall {
    /// The name, with its `?` if it has one.
    pub name: Location,
    /// The arguments. Only the tactic tells their sorts.
    pub arguments: Vec<Fragment>,
    /// What follows `at`, for [`Fragment::locator`].
    pub locator: Option<Fragment>,
}

/// One branch of `<(...)`.
#[derive(Clone, Debug)]
pub struct Branch {
    /// The label of its goal, if it is not chosen by position.
    pub label: Option<Location>,
    /// What to do there.
    pub script: Script,
}

/// How a script chooses a formula of the goal.
#[derive(Clone, Debug)]
pub enum Locator {
    /// `1`, `-2` or `1.0.1`.
    Position {
        /// A formula of the succedent, or with a minus of the antecedent. It is written from 1.
        position: Position,
        /// The way from there to a subformula.
        path: Vec<usize>,
    },
    /// `(P)`, `(P |-)` or `(|- P)`, where `_` in `P` stands for anything.
    Pattern {
        /// The side to search, if not both.
        side: Option<Side>,
        /// The formula, for [`Resolver::pattern`](crate::internal::Resolver::pattern).
        pattern: Fragment,
    },
}

impl Fragment {
    /// Reads the fragment as a tactic.
    pub fn script(&self) -> Result<Script, Diagnostic> {
        self.refuse_reordering()?;
        check_nesting(self)?;
        let mut rest = self.clone();
        let script = alternatives(&mut rest)?;
        rest.expect_end("`;`, `|`, `<(` or the end of the script")?;
        Ok(script)
    }

    /// Reads the fragment as the choice of a formula.
    pub fn locator(&self) -> Result<Locator, Diagnostic> {
        if position_length(self) == self.len() && !self.is_empty() {
            return position(self);
        }
        let enclosed =
            self.is(0, Token::OpenParen) && balanced_length(&self.after(1)) + 2 == self.len();
        let mut pattern = if enclosed { self.slice(1..self.len() - 1) } else { self.clone() };
        let side = if pattern.eat(Token::Turnstile) {
            Some(Side::Right)
        } else if pattern.lexemes().last().is_some_and(|last| last.token == Token::Turnstile) {
            pattern = pattern.slice(0..pattern.len() - 1);
            Some(Side::Left)
        } else {
            None
        };
        Ok(Locator::Pattern { side, pattern })
    }

    /// The natural number that the fragment consists of, if it does.
    pub fn as_natural(&self) -> Option<usize> {
        self.text(0).parse().ok().filter(|_| self.len() == 1)
    }

    /// The text of the string that the fragment consists of, if it does.
    pub fn as_string(&self) -> Option<Location> {
        (self.len() == 1 && self.is(0, Token::String)).then(|| self.quoted(0))
    }
}

fn depth_change(token: Token) -> isize {
    match token {
        Token::OpenParen | Token::OpenBracket | Token::OpenBrace => 1,
        Token::CloseParen | Token::CloseBracket | Token::CloseBrace => -1,
        _ => 0,
    }
}

fn check_nesting(script: &Fragment) -> Result<(), Diagnostic> {
    let mut depth = 0;
    for (index, lexeme) in script.lexemes().iter().enumerate() {
        depth += depth_change(lexeme.token);
        if depth > MAX_SCRIPT_NESTING as isize {
            let message = format!(
                "this script is nested more deeply than the limit of {MAX_SCRIPT_NESTING} levels"
            );
            return Err(Diagnostic::error(script.at(index), message));
        }
    }
    Ok(())
}

/// The number of tokens before the first comma or closing bracket that belongs to no bracket opened here.
pub(super) fn tokens_before(rest: &Fragment, ends_at_comma: bool) -> usize {
    let mut depth = 0;
    let end = rest.lexemes().iter().position(|lexeme| {
        depth += depth_change(lexeme.token);
        depth < 0 || (ends_at_comma && depth == 0 && lexeme.token == Token::Comma)
    });
    end.unwrap_or(rest.len())
}

fn balanced_length(rest: &Fragment) -> usize {
    tokens_before(rest, false)
}

/// The place of what has been read since `start`.
fn since(start: &Fragment, rest: &Fragment) -> Location {
    start.slice(0..start.len() - rest.len()).location()
}

fn joined(
    mut scripts: Vec<Script>,
    location: Location,
    kind: fn(Vec<Script>) -> ScriptKind,
) -> Script {
    if scripts.len() == 1 { scripts.remove(0) } else { Script { location, kind: kind(scripts) } }
}

fn alternatives(rest: &mut Fragment) -> Result<Script, Diagnostic> {
    let start = rest.clone();
    let mut scripts = vec![sequence(rest)?];
    while rest.eat(Token::Or) {
        scripts.push(sequence(rest)?);
    }
    Ok(joined(scripts, since(&start, rest), ScriptKind::Alternatives))
}

fn sequence(rest: &mut Fragment) -> Result<Script, Diagnostic> {
    let start = rest.clone();
    let mut scripts = vec![branching(rest)?];
    while rest.eat(Token::Semicolon)
        && !matches!(rest.token(0), None | Some(Token::CloseParen | Token::Comma))
    {
        if rest.is(0, Token::Less) {
            return Err(rest
                .unexpected(0, "a tactic")
                .with_help("`<(...)` follows its tactic without a `;`"));
        }
        scripts.push(branching(rest)?);
    }
    Ok(joined(scripts, since(&start, rest), ScriptKind::Sequence))
}

fn branching(rest: &mut Fragment) -> Result<Script, Diagnostic> {
    let start = rest.clone();
    let mut script = if rest.eat(Token::OpenParen) {
        let inner = alternatives(rest)?;
        rest.expect(Token::CloseParen, "`;`, `|` or `)`")?;
        inner
    } else {
        let call = call(rest)?;
        Script { location: since(&start, rest), kind: ScriptKind::Call(call) }
    };
    if rest.is(0, Token::Star) {
        return Err(rest
            .unexpected(0, "`;`, `|` or `<(`")
            .with_help("`t*` is written `repeat(t)`"));
    }
    for _ in 0..MOST_CHAINED {
        if !rest.eat(Token::Less) {
            break;
        }
        let branches = branches(rest)?;
        script = Script {
            location: since(&start, rest),
            kind: ScriptKind::Branches(Box::new(script), branches),
        };
    }
    Ok(script)
}

fn branches(rest: &mut Fragment) -> Result<Vec<Branch>, Diagnostic> {
    rest.expect(Token::OpenParen, "`(` and a tactic for each goal")?;
    let mut branches = Vec::new();
    while !rest.eat(Token::CloseParen) {
        let label = match (rest.token(0), rest.token(1)) {
            (Some(Token::Name), Some(Token::Colon)) => Some(rest.take(2).at(0)),
            (Some(Token::String), Some(Token::Colon)) => Some(rest.take(2).quoted(0)),
            _ => None,
        };
        branches.push(Branch { label, script: alternatives(rest)? });
        if !rest.is(0, Token::CloseParen) {
            rest.expect(Token::Comma, "`;`, `|`, `,` or `)`")?;
        }
    }
    Ok(branches)
}

fn call(rest: &mut Fragment) -> Result<TacticCall, Diagnostic> {
    let start = rest.clone();
    let word = rest.expect(Token::Name, "a tactic")?;
    if rest.at(0).span().start() == word.span().end() {
        rest.eat(Token::Question);
    }
    let name = since(&start, rest);
    if word.text() == "dl" && rest.is(0, Token::Minus) && rest.is(1, Token::Name) {
        let help = format!("`dl-{0}` is written `{0}`", rest.text(1));
        return Err(Diagnostic::error(word, "the name of a tactic has no `-`").with_help(help));
    }
    let mut arguments = Vec::new();
    if rest.eat(Token::OpenParen) {
        while !rest.eat(Token::CloseParen) {
            if !arguments.is_empty() {
                rest.expect(Token::Comma, "`,` or `)`")?;
            }
            arguments.push(argument(rest)?);
        }
    }
    let locator = if rest.eat_word("at") { Some(locator(rest)?) } else { None };
    Ok(TacticCall { name, arguments, locator })
}

fn argument(rest: &mut Fragment) -> Result<Fragment, Diagnostic> {
    let balanced = tokens_before(rest, true);
    let ends_argument =
        |&length: &usize| matches!(rest.token(length), Some(Token::Comma | Token::CloseParen));
    let parsed =
        if rest.is(balanced, Token::Comma) { grammar::argument_length(rest) } else { None };
    match parsed.filter(ends_argument).unwrap_or(balanced) {
        0 => Err(rest.unexpected(0, "an argument")),
        length => Ok(rest.take(length)),
    }
}

fn locator(rest: &mut Fragment) -> Result<Fragment, Diagnostic> {
    let length = match rest.token(0) {
        Some(Token::Name) => 1,
        Some(Token::OpenParen) => match balanced_length(&rest.after(1)) + 1 {
            close if rest.is(close, Token::CloseParen) => close + 1,
            other => return Err(rest.unexpected(other, "`)`")),
        },
        _ => position_length(rest),
    };
    if length == 0 {
        return Err(
            rest.unexpected(0, "a position such as `1` or `-2`, or a pattern in parentheses")
        );
    }
    let locator = rest.take(length);
    locator.locator().map(|_| locator)
}

/// The lexer has read `1.0.1` as the number `1.0`, a dot and another number.
fn position_length(rest: &Fragment) -> usize {
    let mut length = usize::from(rest.is(0, Token::Minus)) + 1;
    if !rest.is(length - 1, Token::Number) {
        return 0;
    }
    while rest.is(length, Token::Dot) && rest.is(length + 1, Token::Number) {
        length += 2;
    }
    length
}

fn position(written: &Fragment) -> Result<Locator, Diagnostic> {
    let mut digits = written.clone();
    let side = if digits.eat(Token::Minus) { Side::Left } else { Side::Right };
    let numbers: Result<Vec<usize>, _> =
        digits.location().text().split('.').map(|n| n.trim().parse()).collect();
    match numbers.as_deref() {
        Ok([first @ (1..), path @ ..]) => Ok(Locator::Position {
            position: Position { side, index: first - 1 },
            path: path.to_vec(),
        }),
        _ => Err(Diagnostic::error(written.location(), "this is no position")
            .with_help("conclusions count from 1 and hypotheses from -1")),
    }
}
