//! The time and memory in which the command checks a long log: `cargo bench --bench monitor`.

mod usage;

use std::io::{BufWriter, Write};
use std::process::Command;
use std::time::Instant;

const MODEL: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/braking_car.dl");

/// A run in which each number has all a double's digits, and every other step needs exact arithmetic.
fn write_log(file: impl Write, rows: u32) -> std::io::Result<()> {
    let mut file = BufWriter::new(file);
    writeln!(file, "x,v,a,t,wall,A,b,T,a+,t+")?;
    for row in 0..rows {
        let [x, v, a] = [7.0, 11.0, 13.0].map(|scale| (f64::from(row) * scale).sin().abs());
        let chosen = if row % 2 == 0 { a } else { -6.1 };
        writeln!(file, "{x},{v},{a},0.1,100,4.2,6.1,0.1,{chosen},0")?;
    }
    file.flush()
}

fn main() {
    // The peak is that of all runs so far, so the short one comes first.
    for rows in [10_000, 1_000_000] {
        let log = tempfile::NamedTempFile::new().unwrap();
        write_log(&log, rows).unwrap();
        let start = Instant::now();
        let mut command = Command::new(env!("CARGO_BIN_EXE_dlproof"));
        command.args(["monitor", MODEL, "--only", "stops_in_time", "--log"]).arg(log.path());
        assert!(command.output().unwrap().status.success());
        let megabytes = usage::peak_bytes().unwrap_or(f64::NAN) / 1e6;
        println!("{rows} rows: {:.1?}, {megabytes:.0} MB", start.elapsed());
    }
}
