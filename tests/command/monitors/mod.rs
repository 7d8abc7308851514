//! `dlproof monitor`.

mod code;
mod exact;
mod logs;
mod targets;
mod theorems;

use crate::pages::page_text;
use crate::project::{Project, Run};

/// The model at the top of the README.
fn car() -> String {
    let page = page_text("README.md");
    page.split("```").find_map(|block| block.strip_prefix("dl\n")).unwrap().to_owned()
}

/// Runs the subcommand on a text as the file `a.dl`.
fn monitor(model: &str, options: &str) -> Run {
    Project::new(&[("a.dl", model)]).run(&format!("monitor a.dl --timeout 600 {options}"))
}

/// A theorem that holds of any controller.
fn any_loop(controller: &str) -> String {
    format!("var x, y, z, k, clock\ntheorem t: |- [{{{{{controller}}} {{clock' = 1}}}}*] true")
}
