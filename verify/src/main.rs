//! `dlproof-verify PROOF...`: checks saved proofs, and prints what each proves.

use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::process::ExitCode;
use std::time::Instant;

use dlproof_verify::{Error, MAX_MEMORY, print, read, read_file};

const USAGE: &str = "Usage: dlproof-verify PROOF...

Checks proofs that `dlproof check --save-proofs` wrote, and prints the statement of each.
The exit status is 0 if all hold, and 1 otherwise.";

fn main() -> ExitCode {
    let arguments = Vec::from_iter(std::env::args_os().skip(1));
    if arguments.is_empty() || arguments == ["--help"] || arguments == ["-h"] {
        eprintln!("{USAGE}");
        return ExitCode::from(u8::from(arguments.is_empty()));
    }
    let mut status = ExitCode::SUCCESS;
    for path in arguments.iter().map(Path::new) {
        // Quoted and escaped, so that a file's name cannot pass for a statement.
        if let Err(error) = verify(path) {
            eprintln!("{path:?} is not verified: {error}");
            status = ExitCode::FAILURE;
        }
    }
    status
}

fn verify(path: &Path) -> Result<(), Box<dyn std::error::Error>> {
    let mut poll = memory_guard();
    let saved = read(&read_file(path)?, &mut poll)?;
    let theorem = saved.run(&saved.statement, &mut poll)?;
    let statement = print(theorem.sequent())?;
    let mut out = BufWriter::new(io::stdout().lock());
    write!(out, "{path:?} proves\n{statement}")?;
    Ok(out.flush()?)
}

/// Stops a proof that would fill the memory, on a system that tells in `/proc` how much is in use.
fn memory_guard() -> impl FnMut() -> Result<(), Error> {
    let used = || {
        let status = std::fs::read_to_string("/proc/self/status").ok()?;
        let kibibytes = status.split_once("VmRSS:")?.1.split_whitespace().next()?;
        Some(kibibytes.parse::<usize>().ok()? << 10)
    };
    let (limit, mut last_look) = (used().map(|start| start + MAX_MEMORY), Instant::now());
    move || {
        if last_look.elapsed().as_millis() < 10 {
            return Ok(());
        }
        last_look = Instant::now();
        if used() > limit { Err(Error::OutOfMemory) } else { Ok(()) }
    }
}
