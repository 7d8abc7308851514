//! The files of the repository that tests read, and the pages that they keep current.

use std::path::{Path, PathBuf};

/// A path within the repository.
pub fn in_repository(path: impl AsRef<Path>) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// The text of a page of the manual, however Git ended its lines.
pub fn page_text(page: impl AsRef<Path>) -> String {
    std::fs::read_to_string(in_repository(page)).unwrap().replace("\r\n", "\n")
}

/// Checks the text of a page, or with `UPDATE_DOCS` set writes it.
pub fn assert_page_is(page: impl AsRef<Path>, text: &str) {
    let (page, written) = (page.as_ref(), page_text(&page));
    if written == text {
        return;
    }
    let difference = written.lines().zip(text.lines()).find(|(old, new)| old != new);
    assert!(
        std::env::var_os("UPDATE_DOCS").is_some(),
        "{} is out of date at {difference:?}; run this test with UPDATE_DOCS=1, and read the change",
        page.display()
    );
    std::fs::write(in_repository(page), text).unwrap();
}
