//! The time and memory of the command from start to exit: `cargo bench --bench command`.
//! With `-- development` it measures only one large proof: in parallel, and replayed by `--proofs`.
//!
//! With `DLPROOF_ARCHIVES` set to a folder, it checks and replays each `.kyx` and `.dl` file in that instead.

mod usage;

use std::ffi::OsString;
use std::fmt;
use std::path::Path;
use std::process::Command;
use std::time::{Duration, Instant};

use serde_json::Value;

/// Given first, this makes the benchmark run the command once. The system tells the peak memory only of all of a
/// process's children together.
const MEASURE: &str = "--measure";

/// A kind of input, and the smaller of the two sizes at which it is measured.
struct Family {
    unit: &'static str,
    size: usize,
    text: fn(usize) -> String,
}

const FAMILIES: [Family; 5] = [
    Family { unit: "theorems", size: 1_000, text: theorems },
    Family { unit: "assignments to one variable", size: 500, text: counting },
    Family { unit: "assignments to a new variable each", size: 500, text: chain },
    Family { unit: "assignments that exchange variables", size: 500, text: exchanges },
    Family { unit: "modes in a loop", size: 50, text: modes },
];

fn joined(count: usize, separator: &str, part: impl Fn(usize) -> String) -> String {
    Vec::from_iter((0..count).map(part)).join(separator)
}

fn theorems(count: usize) -> String {
    let theorem = |n| format!("theorem t{n}: x >= {n}, v >= 0 |- [{{x' = v, v' = {n}}}] x >= 0");
    format!("var x, v\n{}", joined(count, "\n", theorem))
}

fn counting(count: usize) -> String {
    format!("var x theorem t: x >= 0 |- [{}] x >= {count}", "x := x + 1;".repeat(count))
}

fn chain(count: usize) -> String {
    let names = joined(count + 1, ", ", |n| format!("x{n}"));
    let program = joined(count, " ", |n| format!("x{} := x{n} + 1;", n + 1));
    format!("var {names} theorem t: x0 >= 0 |- [{program}] x{count} >= {count}")
}

fn exchanges(count: usize) -> String {
    let program = "v := x; x := y + 1; y := v; x := 2*x - x;".repeat(count / 4);
    format!("var x, y, v theorem t: x >= 0, y >= 0 |- [{program}] x >= 0")
}

fn modes(count: usize) -> String {
    let body = joined(count, " ++ ", |n| format!("?m = {n}; m := {}; {{x' = {n}}}", n + 1));
    format!("var x, m theorem t: x >= 0 |- [{{{body}}}*] x >= 0")
}

/// One theorem whose step has this many goals of nonlinear arithmetic, each of which takes a search.
fn study(count: usize) -> String {
    let mode = |n| {
        let (a, b) = (n + 2, n % 7 + 1);
        format!(
            "e := {a}*x^4 + {b}*y^4 + z^4 + {b}*w^4 - 4*x*y*z*w + (x*y - {b}*z)^2 + (w - x^2)^2;"
        )
    };
    let body = joined(count, " ++ ", mode);
    format!(
        "var w, x, y, z, e theorem t: e >= 0 |- [{{{body}}}*] e >= 0 proof loop(e >= 0); auto qed"
    )
}

struct Run {
    time: Duration,
    megabytes: f64,
    /// The milliseconds of each theorem that was proved.
    proved: Vec<f64>,
    theorems: usize,
}

impl fmt::Display for Run {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{:.1?}, {:.0} MB", self.time, self.megabytes)
    }
}

impl Run {
    fn of(subcommand: &str, file: &Path, options: &[&str]) -> Run {
        let mut command = Command::new(std::env::current_exe().unwrap());
        command.args([MEASURE, subcommand]).arg(file).args(["--format", "json"]).args(options);
        let output = String::from_utf8(command.output().unwrap().stdout).unwrap();
        let mut rows: Vec<Value> = output.lines().map(|row| row.parse().unwrap()).collect();
        let usage = rows.pop().expect("the last row is the measurement");
        let proved = rows.iter().filter(|row| row["status"] == "proved");
        Run {
            time: Duration::from_secs_f64(usage["seconds"].as_f64().unwrap()),
            megabytes: usage["bytes"].as_f64().unwrap_or(f64::NAN) / 1e6,
            proved: proved.map(|row| row["ms"].as_f64().unwrap()).collect(),
            theorems: rows.len(),
        }
    }
}

/// A text of which all must be proved, and the number of jobs for it.
struct Task {
    text: String,
    jobs: &'static str,
}

/// The run of median time for each task. They take turns, so that a change in the machine's speed meets them alike.
fn medians<const N: usize>(tasks: [Task; N]) -> [Run; N] {
    const ROUNDS: usize = 9;
    let file = tempfile::Builder::new().suffix(".dl").tempfile().unwrap();
    let mut runs = [(); N].map(|()| Vec::new());
    for _ in 0..ROUNDS {
        for (Task { text, jobs }, runs) in tasks.iter().zip(&mut runs) {
            std::fs::write(&file, text).unwrap();
            let run = Run::of("check", file.path(), &["--jobs", jobs]);
            assert!(run.theorems > 0 && run.proved.len() == run.theorems);
            runs.push(run);
        }
    }
    runs.map(|mut runs| {
        runs.sort_by_key(|run| run.time);
        runs.swap_remove(ROUNDS / 2)
    })
}

fn measure(arguments: &[OsString]) {
    let start = Instant::now();
    let output = Command::new(env!("CARGO_BIN_EXE_dlproof")).args(arguments).output().unwrap();
    let usage =
        serde_json::json!({"seconds": start.elapsed().as_secs_f64(), "bytes": usage::peak_bytes()});
    println!("{}{usage}", String::from_utf8_lossy(&output.stdout));
}

fn generated() {
    println!("one theorem: {}", medians([Task { text: theorems(1), jobs: "1" }])[0]);
    for Family { unit, size, text } in FAMILIES {
        let [small, large] =
            medians([size, 10 * size].map(|size| Task { text: text(size), jobs: "1" }));
        let (time, memory) =
            (large.time.div_duration_f64(small.time), large.megabytes / small.megabytes);
        println!(
            "{size} {unit}: {small}; ten times as many: {large}; factors {time:.1} and {memory:.1}"
        );
    }
    let [one, two] = medians(["1", "2"].map(|jobs| Task { text: theorems(10_000), jobs }));
    let factor = one.time.div_duration_f64(two.time);
    println!("10000 theorems with one job: {one}; with two: {two}; factor {factor:.2}");
}

/// A large proof on one core and on two, and then from `--proofs`.
fn development() {
    // Fewer are proved by the first, short search, which does not fork.
    const GOALS: usize = 400;
    const MOST_MEGABYTES: f64 = 2_000.0;
    let [one, two] = medians(["1", "2"].map(|jobs| Task { text: study(GOALS), jobs }));
    let factor = one.time.div_duration_f64(two.time);
    println!("a theorem of {GOALS} goals with one job: {one}; with two: {two}; factor {factor:.2}");
    let folder = tempfile::tempdir().unwrap();
    let (file, proofs) = (folder.path().join("study.dl"), folder.path().join("proofs"));
    std::fs::write(&file, study(GOALS)).unwrap();
    let options = ["--jobs", "1", "--proofs", proofs.to_str().unwrap()];
    let [search, replay] = [(); 2].map(|()| Run::of("check", &file, &options));
    let share = replay.time.div_duration_f64(one.time);
    println!(
        "the same with --proofs: at first {search}; again {replay}; {share:.2} of the search; the aim is 0.20"
    );
    assert_eq!(replay.proved.len(), 1);
    assert!(![one, two, search, replay].iter().any(|run| run.megabytes > MOST_MEGABYTES));
}

fn archives(folder: &Path) {
    for entry in walkdir::WalkDir::new(folder).sort_by_file_name() {
        let file = entry.expect("the folder is readable").into_path();
        if dlproof::Format::of(&file).is_none() {
            continue;
        }
        let proofs = tempfile::tempdir().unwrap();
        let saved = proofs.path().to_str().unwrap();
        let mut run =
            Run::of("check", &file, &["--jobs", "1", "--timeout", "10", "--save-proofs", saved]);
        let replay = Run::of("replay", &file, &["--jobs", "1", "--proofs", saved]);
        assert_eq!(replay.proved.len(), run.proved.len(), "every saved proof replays");
        run.proved.sort_by(f64::total_cmp);
        let (count, all) = (run.proved.len(), run.theorems);
        let median = run.proved.get(count / 2).unwrap_or(&f64::NAN);
        let share = replay.proved.iter().sum::<f64>() / run.proved.iter().sum::<f64>();
        println!(
            "{}: {count} of {all} proved, median {median:.1} ms; {run}; replay {replay}, {share:.2} of their search",
            file.display()
        );
    }
}

fn main() {
    let arguments = Vec::from_iter(std::env::args_os().skip(1));
    match (arguments.split_first(), std::env::var_os("DLPROOF_ARCHIVES")) {
        (Some((first, rest)), _) if first == MEASURE => measure(rest),
        (_, Some(folder)) => archives(Path::new(&folder)),
        (Some((first, _)), None) if first == "development" => development(),
        (_, None) => {
            generated();
            development();
        }
    }
}
