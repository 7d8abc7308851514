//! A folder of files to run the command in.

use std::path::Path;
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

pub struct Project(TempDir);

/// What a call printed, and how it ended.
pub struct Run {
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Project {
    pub fn new(files: &[(&str, &str)]) -> Project {
        let project = Project(TempDir::new().unwrap());
        files.iter().for_each(|(name, text)| project.write(name, text.as_bytes()));
        project
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn write(&self, name: &str, bytes: &[u8]) {
        let path = self.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, bytes).unwrap();
    }

    /// `dlproof` with these arguments, which spaces separate.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_dlproof"));
        command.current_dir(self.path()).args(arguments.split_whitespace());
        command.env_remove("NO_COLOR").env_remove("CLICOLOR_FORCE").env_remove("COLUMNS");
        command
    }

    pub fn run(&self, arguments: &str) -> Run {
        Run::of(&mut self.command(arguments))
    }
}

/// Checks a text as the file `a.dl`.
pub fn check(text: &str, options: &str) -> Run {
    Project::new(&[("a.dl", text)]).run(&format!("check a.dl {options}"))
}

/// Defines the tactic `endless`, which only a time limit stops.
pub fn endless_tactic() -> String {
    let doubling: String = (0..60).map(|n| format!("tactic t{} := t{n}; t{n}\n", n + 1)).collect();
    format!("tactic t0 := skip\n{doubling}tactic endless := t60\n")
}

impl Run {
    pub fn of(command: &mut Command) -> Run {
        let output = command.output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Run { code: output.status.code(), stdout: text(output.stdout), stderr: text(output.stderr) }
    }

    pub fn rows(&self) -> Vec<Value> {
        self.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    /// `name status` for each JSON row.
    pub fn verdicts(&self) -> Vec<String> {
        let field = |row: &Value, name: &str| row[name].as_str().unwrap().to_owned();
        self.rows()
            .iter()
            .map(|row| format!("{} {}", field(row, "name"), field(row, "status")))
            .collect()
    }

    pub fn timeless(&self) -> String {
        timeless(&self.stdout)
    }
}

/// Text or JSON output without its times.
pub fn timeless(output: &str) -> String {
    let cut = |line: &str| match line.rsplit_once(" (") {
        Some((rest, time)) if time.ends_with(" ms)") || time.ends_with(" s)") => {
            format!("{rest}\n")
        }
        _ => format!("{line}\n"),
    };
    let without_field = |line: String| match line.split_once("\"ms\":") {
        Some((before, after)) => before.to_owned() + after.split_once(',').unwrap().1,
        None => line,
    };
    output.lines().map(cut).map(without_field).collect()
}

/// Whether a program that a test needs is installed. If not, it says that the test is skipped.
#[cfg(unix)]
pub fn is_installed(program: &str) -> bool {
    let is_found = Command::new(program).arg("--version").output().is_ok();
    if !is_found {
        // Past the harness, which would swallow `eprintln!` in a test that passes.
        let notice = format!("skipped: {program} is not installed\n");
        std::io::Write::write_all(&mut std::io::stderr(), notice.as_bytes()).unwrap();
    }
    is_found
}
