//! The kinds of names, in the protocol's numbers.

use dlproof_parser::internal::NameKind;

use crate::Role;

/// How an editor shows a kind of name in a list of completions and in an outline.
pub(super) struct Icon {
    pub(super) completion: u8,
    pub(super) symbol: u8,
}

pub(super) const FUNCTION: Icon = Icon { completion: 3, symbol: 12 };
pub(super) const TACTIC: Icon = Icon { completion: 2, symbol: 6 };
pub(super) const KEYWORD: u8 = 14;
pub(super) const MODULE: u8 = 9;

pub(super) fn icon(role: Role) -> Icon {
    match role {
        Role::Declared(NameKind::Variable) => Icon { completion: 6, symbol: 13 },
        Role::Declared(NameKind::Constant) => Icon { completion: 21, symbol: 14 },
        Role::Declared(NameKind::Predicate) => Icon { completion: 10, symbol: 17 },
        Role::Theorem => Icon { completion: 7, symbol: 5 },
        Role::Tactic => TACTIC,
        _ => FUNCTION,
    }
}
