//! Where a name or a module is defined.

use std::path::{Path, PathBuf};

use dlproof_parser::Location;
use dlproof_parser::internal::dl::ItemKind;

use super::document::Cursor;
use super::names::{item, meaning};
use super::protocol;

/// The library is inside the binary, so an editor is given a copy of a module in the user's cache.
fn library_file(name: &str) -> Option<PathBuf> {
    let text = dlproof_stdlib::text(name)?;
    let cache = std::env::var_os("XDG_CACHE_HOME").map(PathBuf::from).filter(|at| at.is_absolute());
    let cache = cache.or_else(|| Some(std::env::home_dir()?.join(".cache")))?;
    let folder = cache.join("dlproof").join(env!("CARGO_PKG_VERSION"));
    let path = folder.join(format!("{name}.dl"));
    if !std::fs::read(&path).is_ok_and(|known| known == text.as_bytes()) {
        std::fs::create_dir_all(folder).and_then(|()| std::fs::write(&path, text)).ok()?;
    }
    Some(path)
}

/// The protocol's location, for a place in another file.
pub(super) fn link(location: &Location) -> Option<lsp_types::Location> {
    let name = location.source().name();
    let path = library_file(name).or_else(|| Path::new(name).canonicalize().ok())?;
    Some(lsp_types::Location::new(protocol::uri(&path)?, protocol::range_of(location)))
}

pub(super) fn find(cursor: &Cursor) -> Option<lsp_types::Location> {
    let within = item(cursor).filter(|item| cursor.offset <= item.location.span().end());
    let module = match within.map(|item| &item.kind) {
        Some(ItemKind::ImportLibrary(name)) => name.text().into(),
        Some(ItemKind::ImportFile(path)) => {
            Path::new(cursor.source().name()).with_file_name(path.text())
        }
        _ => {
            let location = meaning(cursor)?.location;
            if location.source() != cursor.source() {
                return link(&location);
            }
            let uri = cursor.document.uri.clone();
            return Some(lsp_types::Location::new(uri, protocol::range_of(&location)));
        }
    };
    link(&Location::nowhere(&module.to_string_lossy()))
}
