//! How C, Rust and Python write the parts of a monitor.

use super::Language::{self, C, Python, Rust};
use super::{Entry, names};
use crate::command::monitor::state::{Input, Moment, State};

pub(super) struct Syntax {
    language: Language,
    /// The start of the name of each of the runtime's functions.
    prefix: String,
    fields: Vec<String>,
}

impl Syntax {
    pub(super) fn new(language: Language, theorem: &str, state: &State) -> Syntax {
        let prefix = match language {
            C => names::prefix(theorem),
            Rust => String::new(),
            Python => "_".to_owned(),
        };
        let names = Vec::from_iter(state.0.iter().map(|field| field.name.as_str()));
        Syntax { language, prefix, fields: names::identifiers(language, &names) }
    }

    pub(super) fn call(&self, function: &str, arguments: &[String]) -> String {
        format!("{}{function}({})", self.prefix, arguments.join(", "))
    }

    pub(super) fn input(&self, Input { field, moment, .. }: Input) -> String {
        let state = if moment == Moment::Now { "now" } else { "next" };
        format!("{state}{}{}", if self.language == C { "->" } else { "." }, self.fields[field])
    }

    /// C may round a decimal constant to either neighbour, so it gets only whole ones that are doubles.
    pub(super) fn double(&self, value: f64) -> String {
        if self.language != C || (value.fract() == 0.0 && value.abs() < 1e15) {
            return format!("{value:?}");
        }
        let (fraction, exponent) =
            (value.to_bits() & ((1 << 52) - 1), (value.to_bits() >> 52 & 0x7FF) as i64);
        let (sign, first) = (if value < 0.0 { "-" } else { "" }, u8::from(exponent > 0));
        format!("{sign}0x{first}.{fraction:013x}p{} /* {value:?} */", exponent.max(1) - 1023)
    }

    pub(super) fn constant(&self, value: bool) -> &'static str {
        match (self.language, value) {
            (Python, true) => "True",
            (Python, false) => "False",
            (C | Rust, true) => "true",
            (C | Rust, false) => "false",
        }
    }

    pub(super) fn and(&self) -> &'static str {
        if self.language == Python { "and" } else { "&&" }
    }

    pub(super) fn or(&self) -> &'static str {
        if self.language == Python { "or" } else { "||" }
    }

    pub(super) fn number(&self, name: &str, value: &str) -> String {
        self.definition(&format!("{}range", self.prefix), name, value)
    }

    pub(super) fn truth(&self, name: &str, value: &str) -> String {
        self.definition("bool", name, value)
    }

    fn definition(&self, sort: &str, name: &str, value: &str) -> String {
        match self.language {
            C => format!("const {sort} {name} = {value};"),
            Rust => format!("let {name} = {value};"),
            Python => format!("{name} = {value}"),
        }
    }

    /// Returns whether all of these hold.
    pub(super) fn result(&self, needed: &[String]) -> String {
        let all = needed.join(&format!("\n        {} ", self.and()));
        match self.language {
            C => format!("return {all}\n        && {};", self.call("has_subnormals", &[])),
            Rust => all,
            Python => format!("return ({all})"),
        }
    }

    /// A line of text as a comment, which nothing in the text can end or prolong.
    pub(super) fn comment(&self, line: &str) -> String {
        match self.language {
            C => format!("/* {} */", harmless_in_c(line)),
            Rust => format!("// {line}").trim_end().to_owned(),
            Python => format!("# {line}").trim_end().to_owned(),
        }
    }

    pub(super) fn function(&self, entry: Entry, body: &[String]) -> String {
        let body: String = body.iter().map(|line| format!("    {line}\n")).collect();
        match self.language {
            C if entry == Entry::Inside => {
                format!("{} {{\n    (void)now;\n{body}}}", self.heading(entry))
            }
            C => format!("{} {{\n    (void)now, (void)next;\n{body}}}", self.heading(entry)),
            Rust => format!("{} {{\n{body}}}", self.heading(entry)),
            Python => format!("{}:\n{}", self.heading(entry), body.trim_end()),
        }
    }

    fn heading(&self, entry: Entry) -> String {
        let prefix = &self.prefix;
        match (self.language, entry) {
            (C, Entry::Inside) => format!("bool {prefix}inside(const struct {prefix}state *now)"),
            (C, Entry::Allows) => {
                format!(
                    "bool {prefix}allows(const struct {prefix}state *now, const struct {prefix}state *next)"
                )
            }
            (Rust, Entry::Inside) => "pub fn inside(now: &State) -> bool".to_owned(),
            (Rust, Entry::Allows) => "pub fn allows(now: &State, next: &State) -> bool".to_owned(),
            (Python, Entry::Inside) => "def inside(now)".to_owned(),
            (Python, Entry::Allows) => "def allows(now, next)".to_owned(),
        }
    }

    pub(super) fn file(&self, header: &str, functions: &[String]) -> String {
        let header = match self.language {
            C => {
                let lines = header
                    .lines()
                    .map(|line| format!(" * {}", harmless_in_c(line)).trim_end().to_owned());
                format!("/*\n{}\n */", Vec::from_iter(lines).join("\n"))
            }
            Rust | Python => {
                Vec::from_iter(header.lines().map(|line| self.comment(line))).join("\n")
            }
        };
        let fields = |line: fn(&str) -> String| {
            self.fields.iter().map(|field| line(field)).collect::<String>()
        };
        let (opening, state) = match self.language {
            C => {
                let [inside, allows] =
                    [Entry::Inside, Entry::Allows].map(|entry| self.heading(entry));
                let fields = fields(|name| format!("    double {name};\n"));
                (
                    header,
                    format!("struct {}state {{\n{fields}}};\n\n{inside};\n{allows};", self.prefix),
                )
            }
            Rust => {
                let fields = fields(|name| format!("    pub {name}: f64,\n"));
                let derived = "#[derive(Clone, Copy, Debug, Default, PartialEq)]";
                (
                    format!("{header}\n\n{RUST_ATTRIBUTES}"),
                    format!("{derived}\npub struct State {{\n{fields}}}"),
                )
            }
            Python => {
                let fields = fields(|name| format!("\n    {name}: float = math.nan"));
                (header, format!("@dataclasses.dataclass\nclass State:{fields}"))
            }
        };
        let gap = if self.language == Python { "\n\n\n" } else { "\n\n" };
        let runtime = self.runtime(gap, functions);
        [&[opening], &runtime[..], &[state], functions].concat().join(gap) + "\n"
    }

    /// The parts of the runtime that `functions` need. A part calls only those before it.
    fn runtime(&self, gap: &str, functions: &[String]) -> Vec<String> {
        let text = match self.language {
            C => include_str!("runtime.c").replace('$', &self.prefix),
            Rust => include_str!("runtime.rs").to_owned(),
            Python => include_str!("runtime.py").to_owned(),
        };
        let (mut kept, mut callers) = (Vec::new(), functions.concat());
        for part in Vec::from_iter(text.replace('\r', "").trim_end().split(gap)).into_iter().rev() {
            let defines = |line: &&str| {
                ["static ", "fn ", "def "].iter().any(|start| line.starts_with(start))
            };
            let name = part
                .lines()
                .find(defines)
                .and_then(|line| line.split('(').next()?.rsplit(' ').next());
            let is_name = |c: char| c.is_alphanumeric() || c == '_';
            if name.is_none_or(|name| callers.split(|c| !is_name(c)).any(|word| word == name)) {
                callers += part;
                kept.insert(0, part.to_owned());
            }
        }
        kept
    }
}

/// The file serves as a crate or as a module, and keeps the user's names.
const RUST_ATTRIBUTES: &str = "#![allow(unused_attributes)]
#![no_std]
#![allow(dead_code, non_snake_case, unused_variables)]
#![allow(confusable_idents, mixed_script_confusables, uncommon_codepoints)]";

/// Breaks up what would end a comment, seem to start one, or be a trigraph.
fn harmless_in_c(text: &str) -> String {
    let mut harmless = String::new();
    for next in text.chars() {
        if matches!(
            (harmless.chars().last(), next),
            (Some('*'), '/') | (Some('/'), '*') | (Some('?'), '?')
        ) {
            harmless.push(' ');
        }
        harmless.push(next);
    }
    harmless
}
