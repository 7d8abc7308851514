//! The statement that a text shows.

use dlproof_kernel::Sequent;
use dlproof_parser::parse_sequent;

use super::files::{DEFINITIONS, Layout, Part, Sort, Word};

/// The words with a letter that need no definition.
const KNOWN: [&str; 5] = ["x", "y", "\\forall", "e()", "abs"];

/// Nothing, if the theorem with this index shows no statement.
pub fn statement(layout: Layout, words: &[Word], theorem: usize) -> Option<Sequent> {
    let text_of = |part: Part| -> Vec<&str> {
        let seen = words.iter().filter(|word| word.entry.is_none_or(|entry| entry == theorem));
        seen.filter(|word| word.part == part)
            .flat_map(|word| word.text.split_whitespace())
            .collect()
    };
    let definition = |word: &str| {
        let name = word.trim_end_matches("()");
        let index =
            (0..DEFINITIONS.len()).find(|&index| text_of(Part::Name(index)).contains(&name));
        let imported =
            (name == "m" && !layout.is_archive()).then(|| (Sort::Constant, vec!["5", "+", "5"]));
        index.map(|index| (DEFINITIONS[index].0, text_of(Part::Body(index)))).or(imported)
    };
    let mut text = text_of(Part::Statement(theorem));
    // From the right, so that an argument is expanded before its function.
    for at in (0..text.len()).rev() {
        let Some((sort, mut body)) = definition(text[at]) else { continue };
        let mut end = at + usize::from(sort == Sort::Program && text.get(at + 1) == Some(&";"));
        if sort == Sort::Function {
            end = closing(&text, at + 1)?;
            let filled = |word| if word == "a" { text[at + 1..=end].to_vec() } else { vec![word] };
            body = body.into_iter().flat_map(filled).collect();
        }
        let (open, close) = if sort == Sort::Program { ("{", "}") } else { ("(", ")") };
        text.splice(at..=end, [&[open], &body[..], &[close]].concat());
    }
    let is_unknown = |(at, word): (usize, &&str)| {
        let is_bound = at > 0 && text[at - 1] == "\\forall";
        word.contains(char::is_alphabetic) && !KNOWN.contains(word) && !is_bound
    };
    parse_sequent(&text.join(" ")).ok().filter(|_| !text.iter().enumerate().any(is_unknown))
}

/// The partner of the parenthesis at `open`.
fn closing(text: &[&str], open: usize) -> Option<usize> {
    let mut depth = 0;
    (open..text.len()).find(|&at| {
        depth += i32::from(text[at] == "(") - i32::from(text[at] == ")");
        depth <= 0
    })
}
