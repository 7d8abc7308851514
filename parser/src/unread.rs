//! Text that could not be read. It might have declared any name that it mentions, so no such name may fall through to a
//! built-in, an imported or an undeclared one. Every reader hands all such text to [`Scope::doubt`](crate::Scope::doubt).

use std::collections::BTreeSet;

use crate::text::layout::is_invisible;
use crate::text::lexer::{ITEM_KEYWORDS, Token};
use crate::text::spelling::normal;
use crate::{Diagnostic, Fragment, Location};

/// The words that declare a name in an archive.
const SORTS: [&str; 4] = ["Real", "Bool", "HP", "HG"];
/// After one of these, nobody can say what is a comment.
const LOST_COMMENTS: [Token; 2] = [Token::UnclosedComment, Token::DisputedComment];

/// A piece of a file that could not be read.
#[derive(Clone, Debug)]
pub struct Unread {
    text: Fragment,
    fault: Diagnostic,
}

impl Unread {
    pub(crate) fn new(text: &Fragment, fault: Diagnostic) -> Unread {
        Unread::lost_comment(text).unwrap_or_else(|| Unread { text: text.clone(), fault })
    }

    /// The text, if it has a comment that does not plainly end.
    pub(crate) fn lost_comment(text: &Fragment) -> Option<Unread> {
        let fault = text.unexpected(text.find(&LOST_COMMENTS)?, "the end of a comment");
        Some(Unread { text: text.clone(), fault })
    }

    /// Why it could not be read.
    pub fn fault(&self) -> &Diagnostic {
        &self.fault
    }

    /// All of it.
    pub fn location(&self) -> Location {
        self.text.location()
    }

    /// Whether it might be an import, which brings names that it does not mention.
    pub fn may_import(&self) -> bool {
        let text = &self.text;
        let names_module = |word: &str| {
            word.strip_prefix("std.").is_some_and(|module| !module.contains('.'))
                || word.trim_end_matches(['"', '”', '“']).to_ascii_lowercase().ends_with(".dl")
        };
        (0..text.len()).map(|at| text.text(at)).any(|word| match text.is_in_archive() {
            true => word == "kyx",
            false => word == "import" || word.split_whitespace().any(names_module),
        })
    }

    /// Whether nothing after it can be relied on.
    pub fn spoils_the_rest(&self) -> bool {
        self.text.find(&LOST_COMMENTS).is_some() || self.may_import()
    }

    /// The names in it: also those that a lost quote has made part of a string, those run together with a keyword, and
    /// those that an invisible character cuts.
    pub(crate) fn mentions(&self) -> BTreeSet<String> {
        let mut names = BTreeSet::new();
        let is_in_name = |found: char| found.is_alphanumeric() || found == '_';
        let whole = self.location();
        let cut = whole.text().split_whitespace().filter(|word| word.contains(is_invisible));
        let joined: Vec<String> = cut.map(|word| word.replace(is_invisible, "")).collect();
        let tokens = (0..self.text.len()).map(|at| self.text.text(at));
        for token in tokens.chain(joined.iter().map(String::as_str)).map(normal) {
            for word in token.split(|found| !is_in_name(found)).chain([&*token]) {
                let keywords = ITEM_KEYWORDS.iter().chain(&SORTS);
                let words = keywords.filter_map(|keyword| word.strip_prefix(keyword)).chain([word]);
                let is_name =
                    |word: &&str| word.starts_with(char::is_alphabetic) && !word.contains('.');
                names.extend(words.filter(is_name).map(str::to_owned));
            }
        }
        names
    }
}
