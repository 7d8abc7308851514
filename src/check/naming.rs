//! The user's names and the user's text, for messages.

use std::sync::OnceLock;

use dlproof_kernel::{
    Connective, Expr, Formula, FormulaKind, Position, Program, ProgramKind, Sequent, Side,
};
use dlproof_parser::internal::{Origin, Places, Scope};
use dlproof_parser::{Location, Printer};
use dlproof_tactics::Notation;
use dlproof_tactics::internal::Site;

/// A formula in a message breaks off after this many bytes.
const LONGEST_FORMULA: usize = 8_000;
/// A part is looked for among this many nodes of a statement.
const MOST_SEARCHED: usize = 5_000;
/// How many places of a part are asked for its text.
const MOST_SITES: usize = 4;

/// Each piece of an expression is looked for, so a larger one than this is printed whole.
const LARGEST_IN_PIECES: usize = 400;

/// How to write what is said about one theorem. A proof that succeeds never needs the printer.
#[derive(Clone, Debug)]
pub(crate) struct Naming {
    scope: Scope,
    places: Places,
    printer: OnceLock<Printer>,
}

impl Naming {
    pub(super) fn new(scope: Scope, places: Places) -> Naming {
        Naming { scope, places, printer: OnceLock::new() }
    }

    pub(crate) fn scope(&self) -> &Scope {
        &self.scope
    }

    pub(super) fn printer(&self) -> &Printer {
        self.printer.get_or_init(|| Printer::in_scope(&self.scope).at_most(LONGEST_FORMULA))
    }
}

impl Notation for Naming {
    fn expr(&self, expr: &Expr) -> String {
        self.printer().expr(expr)
    }

    fn sequent(&self, sequent: &Sequent) -> String {
        self.printer().sequent(sequent)
    }
}

/// Writes the parts of a statement as its file has them, so that a constant keeps its name.
#[derive(Clone, Copy)]
pub(crate) struct Quoting<'a> {
    pub(super) naming: &'a Naming,
    pub(super) statement: &'a Sequent,
}

impl Quoting<'_> {
    pub(super) fn origin(&self, site: &Site) -> Origin {
        self.naming.places.origin(self.statement, site.position, &site.path)
    }

    pub(super) fn part(&self, site: &Site) -> Option<Expr> {
        let root = Expr::from(self.statement.get(site.position).ok()?);
        site.path.iter().try_fold(root, |part, &index| part.children().into_iter().nth(index))
    }

    /// The part at `site`, on one line.
    pub(super) fn at(&self, site: &Site) -> String {
        let printed = || self.part(site).map(|part| self.spelled(&part));
        self.verbatim(site).or_else(printed).unwrap_or_default()
    }

    /// The text of an expression, even if it has a name.
    pub(crate) fn spelled(&self, expr: &Expr) -> String {
        let sites =
            (!matches!(expr, Expr::Term(_))).then(|| self.sites(expr)).into_iter().flatten();
        sites
            .take(MOST_SITES)
            .find_map(|site| self.verbatim(&site))
            .unwrap_or_else(|| self.in_pieces(expr))
    }

    /// What `if` stands for, or a search has put together, is written nowhere, although its parts are.
    fn in_pieces(&self, expr: &Expr) -> String {
        let bracketed = |part: &Formula| match part.kind() {
            FormulaKind::Binary(..) => format!("({})", self.expr(&part.into())),
            _ => self.expr(&part.into()),
        };
        let grouped = |part: &Program| match part.kind() {
            ProgramKind::Choice(..) => {
                self.naming.expr(&part.into()).starts_with("if").then(|| self.expr(&part.into()))
            }
            _ => Some(self.expr(&part.into())),
        };
        let pieces = match expr {
            _ if expr.size() > LARGEST_IN_PIECES => None,
            Expr::Formula(formula) => match formula.kind() {
                FormulaKind::Not(inner) => Some(format!("!({})", self.expr(&inner.into()))),
                FormulaKind::Binary(Connective::And, ..) => Some(
                    Vec::from_iter(formula.operands(Connective::And).iter().map(bracketed))
                        .join(" & "),
                ),
                _ => None,
            },
            Expr::Program(program) => match program.kind() {
                ProgramKind::Test(condition) => Some(format!("?{};", self.expr(&condition.into()))),
                ProgramKind::Sequence(a, b) => {
                    grouped(a).zip(grouped(b)).map(|(a, b)| format!("{a} {b}"))
                }
                _ => None,
            },
            Expr::Term(_) => None,
        };
        pieces.unwrap_or_else(|| self.naming.expr(expr))
    }

    /// Where a branch of a choice is written.
    pub(super) fn branch(&self, branch: &Program) -> Option<Location> {
        self.origin(&self.sites(&branch.into()).next()?).trail.pop()
    }

    fn verbatim(&self, site: &Site) -> Option<String> {
        let origin = Some(self.origin(site)).filter(|origin| origin.is_verbatim)?;
        let text = origin.trail.last()?.text();
        // The first branch of an `if` starts inside the brackets of its condition.
        let is_whole = text.matches('(').count() == text.matches(')').count();
        let is_plain =
            text.len() <= LONGEST_FORMULA && !text.contains("//") && !text.contains("/*");
        (is_whole && is_plain).then(|| Vec::from_iter(text.split_whitespace()).join(" "))
    }

    /// The places of `wanted`, from the last, since a postcondition may also be a hypothesis or a guard.
    fn sites(&self, wanted: &Expr) -> impl Iterator<Item = Site> {
        let roots = [Side::Left, Side::Right].into_iter().flat_map(|side| {
            let formulas = self.statement.side(side).iter().enumerate();
            formulas.map(move |(index, at)| {
                (at.into(), Site { position: Position { side, index }, path: vec![] })
            })
        });
        let mut pending: Vec<(Expr, Site)> = roots.collect();
        let visit = move || {
            let (part, site) = pending.pop()?;
            let may_hold =
                |child: &Expr| !matches!(child, Expr::Term(_)) && child.size() >= wanted.size();
            let children = part.children().into_iter().enumerate().filter(|(_, at)| may_hold(at));
            pending.extend(children.map(|(index, child)| (child, site.child(index))));
            Some((part == *wanted).then_some(site))
        };
        std::iter::from_fn(visit).take(MOST_SEARCHED).flatten()
    }
}

impl Notation for Quoting<'_> {
    fn expr(&self, expr: &Expr) -> String {
        let printed = self.naming.expr(expr);
        let is_name = !printed.contains(char::is_whitespace);
        if is_name { printed } else { self.spelled(expr) }
    }
}
