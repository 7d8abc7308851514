//! Comments, formulas and scripts as lines of a `.dl` file.

use dlproof_parser::internal::archive::transcript::Word;

use crate::command::layout::PAGE;
use crate::command::terminal::inert;

/// The lines of a comment, without the stars that frame it. Line comments have no end that a text could contain.
pub(super) fn comment_lines(comment: &str) -> Vec<String> {
    let is_frame = |character: char| character == '*' || character.is_whitespace();
    let lines = comment.lines().map(|line| line.trim_matches(is_frame).replace('\t', " "));
    lines.filter(|line| !line.is_empty()).map(|line| format!("// {}", inert(&line))).collect()
}

/// Each comment on lines of its own.
pub(super) fn comments(all: &[String]) -> String {
    all.iter().flat_map(|comment| comment_lines(comment)).map(|line| line + "\n").collect()
}

/// An item with its comments, of which a single short one stays on its line.
pub(super) fn commented(item: &str, beside: &[String]) -> String {
    match comments(beside) {
        one if one.lines().count() == 1
            && !item.contains('\n')
            && item.len() + one.len() < PAGE =>
        {
            format!("{item}  {one}")
        }
        many => format!("{many}{item}\n"),
    }
}

/// The words in their own layout, with further lines indented. `spell` gives a name its text, and says whether an
/// empty pair of parentheses after it can go.
pub(super) fn written(
    words: &[Word],
    is_item: bool,
    spell: &dyn Fn(&str) -> (String, bool),
) -> String {
    let columns = words
        .iter()
        .filter_map(|word| if let Word::Line(column) = word { Some(*column) } else { None });
    let (margin, mut text) = (columns.min().unwrap_or_default(), String::new());
    // A bracket that closes on a line of its own stands below the item's first word.
    let last_line =
        words.iter().rposition(|word| *word == Word::Line(margin)).map(|at| &words[at + 1..]);
    let is_closing = |word: &Word| matches!(word, Word::Sign(it) if ")};".contains(it.as_str()));
    let is_block = words
        .get(1..3)
        .is_some_and(|it| it.iter().any(|it| matches!(it, Word::Line(_) | Word::Comment(_))));
    let indent = if is_item && is_block && last_line.is_some_and(|it| it.iter().all(is_closing)) {
        0
    } else {
        2
    };
    let (mut rest, mut is_in_comment) = (words, false);
    while let [word, after @ ..] = rest {
        rest = after;
        if std::mem::take(&mut is_in_comment) && !matches!(word, Word::Line(_)) {
            text += "\n ";
        }
        match word {
            Word::Name(name) => {
                let (name, is_bare) = spell(name);
                text += &name;
                if let [Word::Sign(open), Word::Sign(close), after @ ..] = rest
                    && is_bare
                    && (open.as_str(), close.as_str()) == ("(", ")")
                {
                    rest = after;
                }
            }
            // Together they would be the sign of a sequent.
            Word::Sign(sign)
                if text.ends_with('|')
                    && !sign.starts_with(char::is_alphanumeric)
                    && !sign.starts_with('(') =>
            {
                text += &format!(" {sign}");
            }
            Word::Sign(sign) => text += sign,
            Word::Space => text += " ",
            Word::Line(column) => {
                text = format!("{}\n{}", text.trim_end(), " ".repeat(column - margin + indent))
            }
            Word::Comment(comment) => {
                let lines = comment_lines(comment);
                let line = text.rsplit('\n').next().unwrap_or_default();
                let indent = " ".repeat(line.chars().count());
                text += &format!(
                    "{}{}",
                    if line.ends_with(' ') { "" } else { " " },
                    lines.join(&format!("\n{indent}"))
                );
                is_in_comment = !lines.is_empty();
            }
        }
    }
    text
}

/// `proof ... qed`, with long lines broken after a step.
pub(super) fn proof(script: &str) -> String {
    if !script.contains('\n') && script.len() + "proof  qed".len() <= PAGE {
        return format!("proof {script} qed\n");
    }
    let mut text = "proof\n".to_owned();
    for line in script.lines() {
        let indent = " ".repeat(2 + line.len() - line.trim_start().len());
        let (mut depth, mut width) = (0, 0);
        let steps = line.trim_start().split_inclusive(|character| {
            depth += i32::from("([{".contains(character)) - i32::from(")]}".contains(character));
            character == ';' && depth <= 0
        });
        for step in steps {
            if width == 0 || width + step.len() > PAGE {
                text +=
                    &format!("{}{indent}{}", if width == 0 { "" } else { "\n" }, step.trim_start());
                width = indent.len();
            } else {
                text += step;
            }
            width += step.len();
        }
        text += "\n";
    }
    text + "qed\n"
}
