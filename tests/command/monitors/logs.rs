//! Recorded runs.

use super::{any_loop, car};
use crate::project::{Project, Run};

const HEADER: &str = "x,v,a,t,A,b,T,wall,a+,t+";
const SAFE: &str = "0,1.5,0,0,2,4,0.1,100,2,0";
const TOO_LATE: &str = "99.5,1.5,0,0,2,4,0.5,100,2,0";

fn check(model: &str, log: impl AsRef<[u8]>) -> Run {
    let project = Project::new(&[("a.dl", model)]);
    project.write("run.csv", log.as_ref());
    project.run("monitor a.dl --log run.csv --timeout 600")
}

#[test]
fn a_log_means_the_same_however_a_spreadsheet_saves_it() {
    // The fifth row fails in each.
    let plain = format!("{HEADER}\n{SAFE}\n\n{SAFE}\n{TOO_LATE}\n");
    let german = plain.replace(',', ";").replace('.', ",");
    let wide =
        Vec::from_iter("\u{feff}".encode_utf16().chain(plain.replace(',', "\t").encode_utf16()));
    let reversed = |row: &str| Vec::from_iter(row.split(',').rev()).join(",");
    let forms: [Vec<u8>; 10] = [
        plain.clone().into(),
        plain.trim_end().into(),
        plain.replace('\n', "\r").into(),
        format!("\u{feff}{}", german.replace('\n', "\r\n")).into(),
        wide.iter().flat_map(|unit| unit.to_le_bytes()).collect(),
        format!(
            "Run 7: x, v and more;;\n;;;\n{}",
            german.replace("\n\n", "\n").replacen(
                &format!("\n{}", SAFE.replace(',', ";").replace('.', ",")),
                "",
                1
            )
        )
        .into(),
        format!(
            "note,{}\n\"two\nlines\",{}\n,,,\n\n,{}\n",
            reversed(HEADER),
            reversed(SAFE),
            reversed(TOO_LATE)
        )
        .into(),
        plain.replace(',', " , ").replace("100", "1.0E+2").replace("0.5", "5e-1").into(),
        plain
            .replace("1.5", "\"1,5\"")
            .replace("0.1", "\"0,1\"")
            .replace("99.5", "\"99,5\"")
            .replace("0.5", "\",5\"")
            .into(),
        [b"Gr\xf6\xdfe,", plain.replace('\n', "\n,").as_bytes()].concat(),
    ];
    for form in forms {
        let run = check(&car(), &form);
        let told = format!("{}\n{}{}", String::from_utf8_lossy(&form), run.stdout, run.stderr);
        assert!(
            run.code == Some(1)
                && run.stdout.starts_with("row 5 is not allowed: it fails the test"),
            "{told}"
        );
    }
}

#[test]
fn decimals_are_exact() {
    let tiny = "0".repeat(40);
    let table = [
        ("?x + y = z;", "0.1,0.2,0.3".to_owned(), true),
        ("?x + y = z;", "0.1,0.2,0.30000000000000004".to_owned(), false),
        ("?x + y < z;", format!("0.1,0.2,0.3{tiny}1"), true),
        ("?x + y <= z;", format!("0.1,0.2{tiny}1,0.3"), false),
        ("?x*y = z;", "1e-400,1e400,1".to_owned(), true),
        ("?x > y + z;", "1e-400,0,-0".to_owned(), true),
        ("?x/y != z;", "1,0,5".to_owned(), false),
        ("?y = 0 | x/y = z;", "1,0,5".to_owned(), true),
        ("?sqrt(x) = y + z;", "0.09,0.1,0.2".to_owned(), true),
        ("?sqrt(x) > y + z;", "2,1.414213562373095048,0".to_owned(), true),
        ("?sqrt(x) > y + z;", "2,1.414213562373095049,0".to_owned(), false),
        ("?exp(x) > y + z;", "1,2.71828,0".to_owned(), true),
    ];
    for (controller, row, is_allowed) in table {
        let run = check(&any_loop(controller), format!("x,y,z,clock\n{row},0"));
        assert_eq!(
            run.code,
            Some(i32::from(!is_allowed)),
            "{controller} {row}\n{}{}",
            run.stdout,
            run.stderr
        );
    }
}

#[test]
fn each_verdict_names_its_row_and_its_cause() {
    let rows = [
        SAFE,
        TOO_LATE,
        "99.9,1.5,0,0,2,4,0.5,100,-4,0",
        "0,1.5,0,0,2,0,0.1,100,2,0",
        "0,1.5,0,0,2,4,0.1,100,1,0",
        "0,1.5,0,0,2,4,0.1,100,-4,0.1",
        "0,1.5,0,0,2,4,0.1,100,2",
        "0,1,5,0,0,2,4,0.1,100,2,0",
        "0,NaN,0,0,2,4,0.1,100,2,0",
        "0,1e99999,0,0,2,4,0.1,100,2,0",
        "0,1.5,0,0,2,4,0.1,\"1,000\",2,0",
        "0,1.5,0,0,2,4,0.1,\"1,000.5\",2,0",
        "0,\u{1b}[2J,0,0,2,4,0.1,100,2,0",
    ];
    let logs = rows.map(|row| format!("{HEADER}\n{SAFE}\n{row}"));
    let headers = ["", "1,2,3", HEADER, "x,v,a,t,A,b,T,wall", "x,v,v,a,t,A,b,T,wall,a+,t+"]
        .map(str::to_owned);
    let told = logs.iter().chain(&headers).map(|log| {
        let run = check(&car(), log);
        let last = log.lines().last().unwrap_or_default().escape_debug();
        format!("{last}\nexit {}: {}{}", run.code.unwrap(), run.stdout, run.stderr)
    });
    insta::assert_snapshot!(Vec::from_iter(told).join("\n"));
}

#[test]
fn a_mark_that_could_group_thousands_is_not_guessed() {
    for (log, code) in [
        ("x;y;clock\n1.200;2;0", 2),
        ("x,y,clock\n\"1,200\",2,0", 2),
        ("x;y;clock\n1.200;2;0\n1.5;2;0", 0),
        ("x;y;clock\n1,200;2;0", 0),
        ("x,y,clock\n1.200,2,0", 0),
    ] {
        assert_eq!(check(&any_loop("?x < y;"), log).code, Some(code), "{log}");
    }
}
