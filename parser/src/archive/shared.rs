//! What stands outside the entries, and so concerns all that come after it.

use std::sync::OnceLock;

use super::blocks;
use super::definitions::Declarations;
use crate::text::lexer::Token;
use crate::{Diagnostic, Fragment, Location, Unread};

const HEADING: &str = "SharedDefinitions";
/// Each entry weighs all unread text before it. After this many pieces, no further entry is checked.
const MOST_UNREAD: usize = 100;

#[derive(Clone, Debug, Default)]
pub(super) struct Shared {
    /// The blocks of definitions, each with its heading and its `End.`
    blocks: Vec<Fragment>,
    unread: Vec<Unread>,
    /// All of it, read once for all entries.
    declarations: OnceLock<Result<Declarations, Diagnostic>>,
}

pub(super) fn is_shared_heading(text: &Fragment, at: usize) -> bool {
    text.text(at) == HEADING
}

impl Shared {
    pub(super) fn add(&mut self, block: Fragment) {
        self.blocks.push(block);
    }

    pub(super) fn doubt(&mut self, unread: Unread) {
        if self.unread.len() <= MOST_UNREAD {
            self.unread.push(unread);
        }
    }

    pub(super) fn blocks(&self) -> &[Fragment] {
        &self.blocks
    }

    pub(super) fn unread(&self) -> &[Unread] {
        &self.unread
    }

    /// What the entry of this name may use.
    pub(super) fn declarations(&self, entry: &Location) -> Result<&Declarations, Diagnostic> {
        let all =
            self.declarations.get_or_init(|| self.read()).as_ref().map_err(Diagnostic::clone)?;
        let spoiling = all.unread.iter().find(|unread| unread.spoils_the_rest());
        let Some(unread) = spoiling.or(self.unread.get(MOST_UNREAD)) else {
            return Ok(all);
        };
        let cause = &unread.fault().root().message;
        let message =
            format!("this entry is not checked, since text before it cannot be read: {cause}");
        Err(Diagnostic::error(entry.clone(), message).caused_by(unread.fault()))
    }

    fn read(&self) -> Result<Declarations, Diagnostic> {
        let mut all = Declarations::default();
        for whole in &self.blocks {
            blocks::split(whole, true)?
                .iter()
                .try_for_each(|block| all.read_definitions(&block.content))?;
        }
        all.unread.extend(self.unread.iter().cloned());
        Ok(all)
    }
}

/// The parts of an entry's text that might have been meant for later entries. `fault` is that of its blocks.
pub(super) fn left_open(
    entry: &Fragment,
    has_header: bool,
    fault: Option<&Diagnostic>,
) -> Vec<Unread> {
    if let Some(unread) = Unread::lost_comment(entry) {
        return vec![unread];
    }
    let mut open = Vec::new();
    if !has_header {
        let before = entry.slice(0..entry.find_word("Problem").unwrap_or(entry.len()));
        let unclear = || {
            Diagnostic::error(entry.at(0), "it is not clear whether these definitions are shared")
        };
        open.push(Unread::new(&before, fault.cloned().unwrap_or_else(unclear)));
    }
    if let Some(fault) = fault {
        open.push(Unread::new(&blocks::after_entry(entry), fault.clone()));
    }
    let swallows =
        |&at: &usize| entry.is(at, Token::UnclosedString) && entry.text(at).contains(HEADING);
    let strings = (0..entry.len()).filter(swallows);
    open.extend(
        strings.map(|at| Unread::new(&entry.slice(at..at + 1), entry.unexpected(at, "a quote"))),
    );
    open.retain(|unread| !unread.location().text().is_empty());
    open
}
