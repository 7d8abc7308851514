//! Text for a terminal, which what users wrote never reaches as a command.

use std::io::Write;
use std::time::Duration;

use annotate_snippets::renderer::{AnsiColor, Style};
use dlproof_parser::internal::reorders_text;

/// Whether a terminal would act on a character, or a reader of lines break at it.
pub(super) fn is_active(character: char) -> bool {
    character.is_control()
        || reorders_text(character)
        || matches!(character, '\u{2028}' | '\u{2029}')
}

/// Writes each active character as an escape.
pub(super) fn inert(text: &str) -> String {
    text.chars()
        .map(|c| if is_active(c) { c.escape_default().to_string() } else { c.to_string() })
        .collect()
}

/// Makes each line inert and indents it.
pub(super) fn indented(text: &str, indent: usize) -> String {
    text.lines().map(|line| format!("{:indent$}{}\n", "", inert(line))).collect()
}

/// The columns that `COLUMNS` gives, or else those of the terminal on standard output.
pub(super) fn width() -> usize {
    const NARROWEST: usize = 40;
    let asked = std::env::var("COLUMNS").ok().and_then(|columns| columns.parse().ok());
    let own =
        || terminal_size::terminal_size_of(std::io::stdout()).map(|(width, _)| width.0.into());
    asked.or_else(own).unwrap_or(super::layout::PAGE).max(NARROWEST)
}

/// Reports on standard error what concerns the call and no one theorem.
pub(super) fn complain(message: &str) {
    tell("error", AnsiColor::BrightRed, message);
}

pub(super) fn warn(message: &str) {
    tell("warning", AnsiColor::Yellow, message);
}

fn tell(level: &str, colour: AnsiColor, message: &str) {
    let style = Style::new().fg_color(Some(colour.into())).bold();
    // There is nowhere left to report that this fails.
    writeln!(anstream::stderr(), "{style}{level}{style:#}: {}", inert(message)).ok();
}

pub(super) fn duration(elapsed: Duration) -> String {
    match elapsed.as_secs_f64() {
        seconds if seconds < 1.0 => format!("{:.1} ms", seconds * 1e3),
        seconds => format!("{seconds:.1} s"),
    }
}
