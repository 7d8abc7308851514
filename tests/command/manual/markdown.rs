//! The pages of the manual, and their parts.

use std::path::PathBuf;

use crate::pages::{in_repository, page_text};

pub struct Page {
    /// From the root of the repository.
    pub path: PathBuf,
    pub text: String,
}

/// A fenced block.
pub struct Block<'a> {
    pub language: &'a str,
    /// What follows the language on the fence.
    pub mark: Option<&'a str>,
    pub text: &'a str,
    /// Where that text starts in the page.
    pub start: usize,
}

pub fn pages() -> Vec<Page> {
    let names = std::fs::read_dir(in_repository("docs")).unwrap().map(|at| at.unwrap().file_name());
    let paths = names.map(|name| PathBuf::from("docs").join(name)).chain(["README.md".into()]);
    paths
        .filter(|path| path.extension().is_some_and(|ending| ending == "md"))
        .map(Page::read)
        .collect()
}

impl Page {
    pub fn read(path: PathBuf) -> Page {
        Page { text: page_text(&path), path }
    }

    pub fn blocks(&self) -> Vec<Block<'_>> {
        let fences: Vec<usize> = self.text.match_indices("\n```").map(|(at, _)| at + 1).collect();
        let block = |fences: &[usize]| {
            let (fence, text) = self.text[fences[0]..fences[1]].split_once('\n').unwrap();
            let mut words = fence.trim_start_matches('`').split(' ');
            let (language, mark) = (words.next().unwrap(), words.next());
            assert!(
                !language.is_empty(),
                "{}: no test runs a block without a language",
                self.path.display()
            );
            Block { language, mark, text, start: fences[1] - text.len() }
        };
        fences.chunks(2).map(block).collect()
    }

    /// The text outside the blocks.
    pub fn prose(&self) -> String {
        self.text.split("```").step_by(2).collect()
    }
}
