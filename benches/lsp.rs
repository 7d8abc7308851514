//! The time from an edit to its diagnostics, in a file of 200 theorems: `cargo bench --bench lsp`.

#[path = "../tests/command/editor.rs"]
mod editor;

use std::process::Command;
use std::time::Instant;

use editor::Editor;

const THEOREMS: usize = 200;

/// In the theorem of the index `edited` a number differs. If `bound` is negative, that makes it false.
fn file(edited: usize, bound: i64) -> String {
    let theorem = |index: usize| {
        let k = if index == edited { bound } else { index as i64 };
        let rest = match index % 3 {
            0 => format!(
                "b > 0, v >= 0, x + stop(v) <= 0 |- [{{x' = v, v' = -b & v >= 0}}] x <= {k}"
            ),
            1 => format!(
                "x <= 0 |- [{{x := x - 1; ++ x := 2*x;}}*] x <= {k}\nproof loop(x <= 0); grind qed"
            ),
            _ => format!(
                "x^2 + v^2 <= 0 |- [{{x' = -v, v' = x}}] x^2 + v^2 <= {k}\nproof dI; arith qed"
            ),
        };
        format!("\ntheorem t{index}: {rest}\n")
    };
    "var x, v\nconst b\nfunc stop(w) := w^2/(2*b)\n".to_owned()
        + &(0..THEOREMS).map(theorem).collect::<String>()
}

fn main() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_dlproof"));
    command.arg("lsp");
    let (mut editor, uri) =
        (Editor::start(command), editor::uri(&std::env::temp_dir().join("bench.dl")));
    let mut time = |text: String, faults: usize| {
        let start = Instant::now();
        editor.write(&uri, &text);
        assert_eq!(editor.settle(&uri, &[]).len(), faults);
        start.elapsed()
    };
    println!("opening {THEOREMS} theorems: {:.1?}", time(file(THEOREMS, 0), 0));
    let [mut breaking, mut mending, mut unfinishing] = [(); 3].map(|()| Vec::new());
    for edited in (0..THEOREMS).step_by(4) {
        breaking.push(time(file(edited, -1), 1));
        mending.push(time(file(edited, edited as i64), 0));
        let text = file(edited, edited as i64);
        let next = text.find(&format!("\ntheorem t{}:", edited + 1)).unwrap_or(text.len());
        let end = text[..next].rfind("\nproof").filter(|_| edited % 3 != 0).unwrap_or(next);
        unfinishing.push(time(format!("{}\nproof skip qed{}", &text[..end], &text[next..]), 1));
    }
    for (edit, mut times) in [
        ("makes a theorem false", breaking),
        ("mends it", mending),
        ("leaves its proof unfinished", unfinishing),
    ] {
        times.sort();
        let (median, worst) = (times[times.len() / 2], times[times.len() - 1]);
        println!("an edit that {edit}: median {median:.1?}, worst {worst:.1?}");
    }
    assert_eq!(editor.quit(), Some(0));
}
