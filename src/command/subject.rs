//! The one theorem that `plot` or `repl` works on.

use anyhow::anyhow;
use dlproof_parser::internal::closest;

use crate::{Module, StatedTheorem};

/// The theorem of this name, or without a name the only one.
pub(super) fn choose(module: &Module, name: Option<&str>) -> anyhow::Result<StatedTheorem> {
    const MOST_LISTED: usize = 20;
    let (theorems, file) = (module.theorems(), module.source().name());
    let is_meant =
        |theorem: &&StatedTheorem| name.map_or(theorems.len() == 1, |n| n == theorem.name());
    theorems.iter().find(is_meant).cloned().ok_or_else(|| {
        let names = || theorems.iter().map(StatedTheorem::name);
        let listed = names().take(MOST_LISTED).collect::<Vec<_>>().join("`, `");
        let more = if theorems.len() > MOST_LISTED { ", ..." } else { "" };
        match (name, name.and_then(|name| closest(name, names()))) {
            _ if theorems.is_empty() => anyhow!("`{file}` has no theorem"),
            (Some(name), Some(meant)) => {
                anyhow!("there is no theorem `{name}`; did you mean `{meant}`?")
            }
            (Some(name), None) => {
                anyhow!("there is no theorem `{name}`; `{file}` has `{listed}`{more}")
            }
            (None, _) => anyhow!("name one of the theorems of `{file}`: `{listed}`{more}"),
        }
    })
}
