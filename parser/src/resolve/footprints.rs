//! What a symbol without a body may stand for: a game or a program, and which variables it leaves alone.

use dlproof_kernel::{Expr, Footprint, Symbol};

use super::names::Named;
use super::sort::Sort;
use super::{Meaning, Resolved, Resolver, Scope, Undeclared};
use crate::declaration::{WrittenFootprint, variable_list};
use crate::text::lexer::{Dialect, GAME, Token};
use crate::{Diagnostic, Fragment, Location, NameKind, Span};

/// KeYmaera X writes this after a symbol that is no game.
const NO_GAME: &str = "{|^@|}";

impl Scope {
    /// The footprint of the symbol that a name of this kind is when it stands alone, if it is one.
    pub(crate) fn footprint_of(&self, name: &str, kind: NameKind) -> Option<Footprint> {
        match self.definition(name) {
            Some(known) if matches!(known.meaning, Meaning::Itself) => {
                Some(known.footprint.clone())
            }
            Some(_) => None,
            // To KeYmaera X an undeclared `a;` may be a game, and an undeclared `P` reads no variable.
            None if self.is_archive => (kind == NameKind::Program)
                .then(|| Footprint { game: true, ..Footprint::default() }),
            None => Some(Footprint::default()),
        }
    }
}

impl Resolver {
    pub(super) fn footprint(
        &mut self,
        written: &WrittenFootprint,
        kind: NameKind,
    ) -> Resolved<Footprint> {
        if let (NameKind::Predicate, Some(kept)) = (kind, written.keeps.first()) {
            return Err(Diagnostic::error(
                kept.clone(),
                "a property writes nothing, so it keeps all",
            )
            .with_help("`without` says that it does not read a variable"));
        }
        let mut variable = |name: &Location| {
            self.source = name.source().clone();
            self.changed_variable(name.span())
        };
        let keeps = written.keeps.iter().map(&mut variable).collect::<Resolved<_>>()?;
        let without = written.without.iter().map(&mut variable).collect::<Resolved<_>>()?;
        let game = written.game && kind == NameKind::Program;
        Ok(Symbol::new("").with(Footprint { game, keeps, without }).footprint().clone())
    }

    /// A name with its footprint after it, as in `a{|keeps x|}`, or in KeYmaera X's `a{|x|}`.
    pub(super) fn with_footprint(&mut self, name: Span, mark: Span, sort: Sort) -> Resolved<Expr> {
        let kind = if sort == Sort::Program { NameKind::Program } else { NameKind::Predicate };
        let symbol = match self.lookup(name, false)? {
            Named::Declared(known) if matches!(known.meaning, Meaning::Itself) => {
                Some(Symbol::new(&known.name.as_name())).filter(|_| known.kind == kind)
            }
            Named::Declared(known) if self.text(mark) == NO_GAME => {
                return self.declared(&known, name, None, sort, name.to(mark));
            }
            Named::Unknown if self.scope.undeclared == Undeclared::Allowed => {
                Some(Symbol::new(&self.name(name)))
            }
            Named::Unknown => return Err(self.not_declared(name)),
            _ => None,
        };
        let Some(symbol) = symbol.filter(|_| sort != Sort::Term) else {
            return Err(
                self.error(mark, "only a program or a property without a body has a footprint")
            );
        };
        let mut written = WrittenFootprint::default();
        if self.text(mark) != NO_GAME {
            let inside = Span::new(mark.start() + 2, mark.end() - 2);
            let mut rest = Fragment::lex(&self.source, inside, Dialect::Kyx);
            if rest.is(0, Token::Name) && !matches!(rest.text(0), GAME | "keeps" | "without") {
                written.without = variable_list(&mut rest)?;
                written.game =
                    self.scope.footprint_of(symbol.as_str(), kind).is_some_and(|plain| plain.game);
            } else {
                written.game = rest.eat_word(GAME);
                written.read_clauses(&mut rest)?;
            }
            rest.expect_end("`keeps`, `without` or `|}`")?;
        }
        Ok(sort.of_symbol(symbol.with(self.footprint(&written, kind)?), None))
    }
}
