//! Building a generated monitor in each language, and asking it about states.

use std::fs::File;
use std::process::Command;

use crate::project::{Project, Run};

#[derive(Clone, Copy, Debug)]
pub enum Target {
    C,
    Rust,
    Python,
}

pub const TARGETS: [Target; 3] = [Target::C, Target::Rust, Target::Python];
pub const C_FLAGS: &str = "-std=c99 -Wall -Wextra -Werror -pedantic -O2";

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Answer {
    pub inside: bool,
    pub allows: bool,
}

/// A monitor's fields as the code names them, with `next.` or `now.` in front.
pub struct Question<'a> {
    pub model: &'a str,
    /// The start of the names in C.
    pub prefix: &'a str,
    pub fields: &'a [&'a str],
    /// A value for each field, in each state.
    pub states: &'a [Vec<f64>],
}

pub fn shell(project: &Project, line: &str) -> Run {
    let mut words = line.split(' ');
    let mut command = Command::new(words.next().unwrap());
    command.args(words).current_dir(project.path());
    if let Ok(states) = File::open(project.path().join("states")) {
        command.stdin(states);
    }
    Run::of(&mut command)
}

impl Target {
    /// `file` is the name of the model.
    pub fn answers(self, file: &str, question: &Question) -> Vec<Answer> {
        let bits = question.states.iter().flatten().flat_map(|value| value.to_ne_bytes());
        let project = Project::new(&[(file, question.model)]);
        project.write("states", &Vec::from_iter(bits));
        let (form, ending) = match self {
            Target::C => ("c", "c"),
            Target::Rust => ("rust", "rs"),
            Target::Python => ("python", "py"),
        };
        let emitted = project.run(&format!("monitor {file} --emit {form} --timeout 600"));
        assert_eq!(emitted.code, Some(0), "{}", emitted.stderr);
        project.write(&format!("monitor.{ending}"), emitted.stdout.as_bytes());
        project.write(&format!("main.{ending}"), self.driver(question).as_bytes());
        let program = project.path().join("main").display().to_string();
        let lines = match self {
            Target::C => vec![format!("cc {C_FLAGS} main.c -o main"), program],
            Target::Rust => vec![
                "rustc --edition 2021 -D warnings --crate-type lib --emit metadata monitor.rs"
                    .to_owned(),
                "rustc --edition 2024 -D warnings main.rs -o main".to_owned(),
                program,
            ],
            Target::Python => vec!["python3 -B -W error main.py".to_owned()],
        };
        let mut output = String::new();
        for line in lines {
            let run = shell(&project, &line);
            assert_eq!(run.code, Some(0), "{line}\n{}", run.stderr);
            output = run.stdout;
        }
        let answer =
            |line: &str| Answer { inside: line.starts_with('1'), allows: line.ends_with('1') };
        let answers = Vec::from_iter(output.lines().map(answer));
        assert_eq!(answers.len(), question.states.len());
        answers
    }

    /// A program that reads doubles, and prints two digits for each state.
    fn driver(self, Question { prefix, fields, .. }: &Question) -> String {
        let count = fields.len();
        let each =
            fields.iter().enumerate().map(|(place, field)| format!("{field} = values[{place}]; "));
        let fill = String::from_iter(each);
        match self {
            Target::C => format!(
                "#include <stdio.h>\n#include \"monitor.c\"
                int main(void) {{
                    static struct {prefix}_state now, next;
                    for (double values[{count}]; fread(values, sizeof values, 1, stdin) == 1;) {{
                        {fill}
                        printf(\"%d%d\\n\", {prefix}_inside(&now), {prefix}_allows(&now, &next));
                    }}
                }}\n"
            ),
            Target::Rust => format!(
                "#![allow(unused_mut, mixed_script_confusables)]\nmod monitor;
                fn main() {{
                    let (mut now, mut next, mut bytes) = (monitor::State::default(), monitor::State::default(), [0; 8*{count}]);
                    while std::io::Read::read_exact(&mut std::io::stdin(), &mut bytes).is_ok() {{
                        let values = Vec::from_iter(bytes.chunks(8).map(|b| f64::from_ne_bytes(b.try_into().unwrap())));
                        {fill}
                        println!(\"{{}}{{}}\", monitor::inside(&now) as u8, monitor::allows(&now, &next) as u8);
                    }}
                }}"
            ),
            Target::Python => format!(
                "import monitor, struct, sys\nnow, next = monitor.State(), monitor.State()\n\
                for values in struct.iter_unpack('{count}d', sys.stdin.buffer.read()):\n    \
                {fill}print(int(monitor.inside(now)), int(monitor.allows(now, next)))\n"
            ),
        }
    }
}
