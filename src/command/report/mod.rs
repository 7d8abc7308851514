//! The formats in which results are printed.

mod html;
mod json;
mod junit;
mod row;
mod text;
mod trace;

use std::io::{self, Write};

pub(super) use self::html::Html;
pub(super) use self::json::Json;
pub(super) use self::junit::{Dialect, Junit};
pub(super) use self::row::Row;
pub(super) use self::text::Text;

/// A format. It gets the rows in order.
pub(super) trait Report {
    fn row(&mut self, row: &Row, out: &mut dyn Write) -> io::Result<()>;

    /// What went wrong outside any theorem. Standard error has been told.
    fn trouble(&mut self, _message: &str) {}

    fn finish(&mut self, out: &mut dyn Write) -> io::Result<()>;
}

/// `1 warning`, `2 warnings`
pub(super) fn warnings(count: usize) -> String {
    format!("{count} warning{}", if count == 1 { "" } else { "s" })
}
