//! The pieces of HTML that a report is made of.

use crate::command::markup::escaped;

/// Text with its line breaks.
pub(super) fn block(class: &str, text: &str) -> String {
    let lines: Vec<String> =
        text.trim_end().lines().map(|line| escaped(&line.replace('\t', "    "))).collect();
    format!("<pre class=\"{class}\">{}</pre>", lines.join("\n"))
}

pub(super) fn section(heading: &str, content: &str) -> String {
    if content.is_empty() { String::new() } else { format!("<h3>{heading}</h3>{content}") }
}

pub(super) fn list(items: impl IntoIterator<Item = String>) -> String {
    let items: String = items.into_iter().map(|item| format!("<li>{item}</li>")).collect();
    if items.is_empty() { items } else { format!("<ul>{items}</ul>") }
}
