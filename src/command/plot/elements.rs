//! The pieces of SVG that a picture is made of.

use crate::command::markup::escaped;

pub(super) fn path(class: &str, data: &str) -> String {
    if data.is_empty() {
        String::new()
    } else {
        format!("<path class=\"{class}\" d=\"{data}\"/>\n")
    }
}

pub(super) fn text(attributes: &str, [x, y]: [f64; 2], content: &str) -> String {
    format!("<text {attributes} x=\"{x:.1}\" y=\"{y:.1}\">{}</text>\n", escaped(content))
}

pub(super) fn shortened(text: &str, longest: usize) -> String {
    text.char_indices()
        .nth(longest)
        .map_or(text.to_owned(), |(end, _)| format!("{}…", &text[..end]))
}

pub(super) fn group(class: &str, content: &str) -> String {
    format!("<g class=\"{class}\">\n{content}</g>\n")
}
