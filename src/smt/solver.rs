//! Running a solver on one goal. Only a clean `unsat` counts, and the solver never outlives the question.

use std::fmt;
use std::io::{ErrorKind, Read, Write};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use dlproof_kernel::Sequent;
use dlproof_tactics::Oracle;

use super::Problem;
use crate::Cancel;

/// How often a running solver is looked at.
const TICK: Duration = Duration::from_millis(5);
/// An answer is one word, so more than this is not read.
const LONGEST_ANSWER: u64 = 4096;

/// A program that can vouch for arithmetic. It displays as the name by which it is looked for on the `PATH`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Solver {
    /// `z3`
    Z3,
    /// `cvc5`
    Cvc5,
}

impl fmt::Display for Solver {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Solver::Z3 => "z3",
            Solver::Cvc5 => "cvc5",
        })
    }
}

impl Solver {
    /// The solver also gets a limit of its own, which ends it even if this process is killed outright.
    fn command(self, time_left: Option<Duration>) -> Command {
        let seconds = time_left.map(|left| left.as_secs().min(1_000_000) + 2);
        let mut command = Command::new(self.to_string());
        match self {
            Solver::Z3 => {
                command.args(["-in", "-smt2"]).args(seconds.map(|seconds| format!("-T:{seconds}")))
            }
            Solver::Cvc5 => command
                .arg("--lang=smt2")
                .args(seconds.map(|seconds| format!("--tlimit={seconds}000"))),
        };
        // In a group of its own, it can be ended together with whatever it starts.
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        command
    }
}

/// A solver as the oracle of one theorem.
pub(crate) struct SolverRun {
    solver: Solver,
    deadline: Option<Instant>,
    cancel: Cancel,
    last_refusal: Mutex<Option<String>>,
}

impl Oracle for SolverRun {
    fn vouch(&self, sequent: &Sequent) -> Result<(), String> {
        self.ask(sequent).inspect_err(|refusal| {
            *self.last_refusal.lock().unwrap_or_else(PoisonError::into_inner) =
                Some(refusal.clone());
        })
    }
}

impl SolverRun {
    pub(crate) fn new(solver: Solver, deadline: Option<Instant>, cancel: Cancel) -> SolverRun {
        SolverRun { solver, deadline, cancel, last_refusal: Mutex::default() }
    }

    /// Why the solver last declined to vouch.
    pub(crate) fn last_refusal(&self) -> Option<String> {
        self.last_refusal.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    fn ask(&self, sequent: &Sequent) -> Result<(), String> {
        let solver = self.solver;
        let problem = Problem::of(sequent).map_err(|error| error.to_string())?;
        let gaps = problem.gaps();
        self.check_time()?;
        let time_left =
            self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()));
        let mut process = solver.command(time_left).spawn().map(Process::new).map_err(|error| {
            match error.kind() {
                ErrorKind::NotFound => {
                    format!("`{solver}` is not found: install it, or add its folder to the PATH")
                }
                _ => format!("`{solver}` cannot be started: {error}"),
            }
        })?;
        let output = process.exchange(problem.script);
        let answer = self.wait(|| match output.recv_timeout(TICK) {
            Err(RecvTimeoutError::Timeout) => None,
            answer => Some(answer.unwrap_or_default()),
        })?;
        let status = self.wait(|| process.status())?;
        let first_line = answer.trim().lines().next().unwrap_or_default();
        match answer.trim() {
            "unsat" if status.success() => Ok(()),
            "sat" => Err(match gaps {
                None => format!("`{solver}` answers `sat`: it finds the goal false"),
                Some(gaps) => format!(
                    "`{solver}` answers `sat`, which settles nothing, since it may assume anything of {gaps}"
                ),
            }),
            "unknown" => Err(format!("`{solver}` answers `unknown`: it cannot decide the goal")),
            "timeout" => Err(self.out_of_time()),
            "" | "unsat" if !status.success() => Err(format!("`{solver}` crashed ({status})")),
            "" => Err(format!("`{solver}` ended without an answer")),
            _ => {
                Err(format!("`{solver}` gives no clean answer, but starts with: {first_line:.200}"))
            }
        }
    }

    fn wait<T>(&self, mut poll: impl FnMut() -> Option<T>) -> Result<T, String> {
        loop {
            if let Some(value) = poll() {
                return Ok(value);
            }
            self.check_time()?;
        }
    }

    fn check_time(&self) -> Result<(), String> {
        let is_late = self.deadline.is_some_and(|deadline| Instant::now() >= deadline);
        if is_late || self.cancel.is_cancelled() { Err(self.out_of_time()) } else { Ok(()) }
    }

    fn out_of_time(&self) -> String {
        format!("`{}` did not answer within the time limit", self.solver)
    }
}

/// A child process that is ended when this is dropped.
struct Process {
    child: Child,
    has_ended: bool,
}

impl Process {
    fn new(child: Child) -> Process {
        Process { child, has_ended: false }
    }

    /// Writes and reads on threads of their own, since a solver may block either for ever.
    fn exchange(&mut self, problem: String) -> Receiver<String> {
        let (sender, receiver) = channel();
        if let (Some(mut input), Some(output)) = (self.child.stdin.take(), self.child.stdout.take())
        {
            // Any failure here shows as a missing answer.
            std::thread::Builder::new().spawn(move || input.write_all(problem.as_bytes())).ok();
            let read = move || {
                let mut answer = Vec::new();
                output.take(LONGEST_ANSWER).read_to_end(&mut answer).ok()?;
                sender.send(String::from_utf8_lossy(&answer).into_owned()).ok()
            };
            std::thread::Builder::new().spawn(read).ok();
        }
        receiver
    }

    fn status(&mut self) -> Option<ExitStatus> {
        let status = self.child.try_wait().ok().flatten();
        self.has_ended = status.is_some();
        if !self.has_ended {
            std::thread::sleep(TICK / 10);
        }
        status
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        // Once it has been waited for, its number may be another process's.
        if !self.has_ended {
            #[cfg(unix)]
            nix::sys::signal::killpg(
                nix::unistd::Pid::from_raw(self.child.id().cast_signed()),
                nix::sys::signal::SIGKILL,
            )
            .ok();
            self.child.kill().ok();
            self.child.wait().ok();
        }
    }
}
