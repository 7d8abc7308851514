//! The kinds of names, in the protocol's terms.

use dlproof_parser::internal::NameKind;
use lsp_types::{CompletionItemKind as Offer, SymbolKind as Symbol};

use crate::Role;

/// How an editor shows a kind of name in a list of completions and in an outline.
pub(super) struct Icon {
    pub(super) completion: Offer,
    pub(super) symbol: Symbol,
}

pub(super) fn icon(role: Role) -> Icon {
    let (completion, symbol) = match role {
        Role::Declared(NameKind::Variable) => (Offer::VARIABLE, Symbol::VARIABLE),
        Role::Declared(NameKind::Constant) => (Offer::CONSTANT, Symbol::CONSTANT),
        Role::Declared(NameKind::Predicate) => (Offer::PROPERTY, Symbol::BOOLEAN),
        Role::Theorem => (Offer::CLASS, Symbol::CLASS),
        Role::Tactic => (Offer::METHOD, Symbol::METHOD),
        _ => (Offer::FUNCTION, Symbol::FUNCTION),
    };
    Icon { completion, symbol }
}
