//! The text so far, in which nothing is defined twice.

use std::collections::HashMap;
use std::fmt::{self, Display};

use dlproof_kernel::Expr;

use dlproof_verify::vocabulary::{MAGIC, VERSION};

/// The number of a line.
#[derive(Clone, Copy)]
pub(super) struct Reference(usize);

impl Display for Reference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{}", self.0)
    }
}

/// The items, each after a space.
pub(super) fn list(items: impl IntoIterator<Item = impl Display>) -> String {
    items.into_iter().map(|item| format!(" {item}")).collect()
}

pub(super) struct Lines {
    text: String,
    count: usize,
    known: HashMap<String, Reference>,
    pub(super) expressions: HashMap<Expr, Reference>,
}

impl Lines {
    pub(super) fn new() -> Lines {
        Lines {
            text: format!("{MAGIC} {VERSION}\n"),
            count: 1,
            known: HashMap::new(),
            expressions: HashMap::new(),
        }
    }

    pub(super) fn push(&mut self, line: &str) -> Reference {
        self.text.extend([line, "\n"]);
        self.count += 1;
        Reference(self.count)
    }

    /// Adds a line unless there is one like it.
    pub(super) fn shared(&mut self, line: String) -> Reference {
        if let Some(&known) = self.known.get(&line) {
            return known;
        }
        let added = self.push(&line);
        self.known.insert(line, added);
        added
    }

    pub(super) fn name(&mut self, name: impl Display) -> Reference {
        self.shared(format!("name {}", serde_json::Value::from(name.to_string())))
    }

    pub(super) fn into_text(self) -> String {
        self.text
    }
}
