//! After any one token of a valid file is deleted, doubled or misspelt, each theorem is an error or has the statement
//! that the changed text shows. What it shows is found without the reader of files, by expanding definitions as text.

mod files;
mod shown;

use dlproof::{Options, Session};

use self::files::{BASE, Layout, THEOREMS, Word};

fn slips(word: &str) -> [String; 4] {
    [String::new(), format!("{word} {word}"), format!("{word}q"), word[..word.len() - 1].to_owned()]
}

/// How many theorems were refused, and how many read as something new.
fn check(layout: Layout, words: &[Word], original: &[Word]) -> (usize, usize) {
    let mut session = Session::new(Options::default());
    session.load_text("base.dl", BASE).unwrap();
    let texts = layout.texts(words);
    let modules = texts.iter().map(|(path, text)| session.load_text(path, text).unwrap());
    let (mut refused, mut changed) = (THEOREMS.len(), 0);
    for theorem in modules.collect::<Vec<_>>().last().unwrap().theorems() {
        let Ok(read) = theorem.statement() else { continue };
        let index = THEOREMS.iter().position(|name| theorem.name().starts_with(&name[..4]));
        // A first entry that has lost its header is named after the file.
        let index = index.unwrap_or(0);
        let shown = shown::statement(layout, words, index);
        assert!(shown.as_ref() == Some(&read), "`{}` is misread in {texts:#?}", theorem.name());
        refused -= 1;
        changed += usize::from(shown != shown::statement(layout, original, index));
    }
    (refused, changed)
}

fn try_every_slip(layout: Layout) {
    for seed in 0..2 {
        let original = layout.words(seed);
        assert_eq!(check(layout, &original, &original), (0, 0));
        let (mut refused, mut changed) = (0, 0);
        for (at, word) in original.iter().enumerate() {
            // Each seed tries half of the slips, which keeps the test quick.
            for slip in slips(&word.text).into_iter().skip((at + seed as usize) % 2).step_by(2) {
                let mut words = original.clone();
                words[at].text = slip;
                let counts = check(layout, &words, &original);
                (refused, changed) = (refused + counts.0, changed + counts.1);
            }
        }
        assert!(refused > 100 && changed > 2, "{refused} refused and {changed} changed");
    }
}

#[test]
fn in_a_file() {
    try_every_slip(Layout::OneFile);
}

#[test]
fn in_an_imported_file() {
    try_every_slip(Layout::Imported);
}

#[test]
fn in_an_entry() {
    try_every_slip(Layout::Entries);
}

#[test]
fn in_shared_definitions() {
    try_every_slip(Layout::Shared);
}
