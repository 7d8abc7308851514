//! `dlproof plot`, `dlproof check --report`, and numerical counterexamples.

use crate::project::{Project, check};

const MODELS: &str = "var x, y, v\nconst c\n\
    pred path := (x > 0 -> x^2 + y^2 = c^2) & (x <= 0 -> y = c)\n\
    prog fly := {{?x > 0; {x' = -y, y' = x & x >= 0} ++ ?x <= 0; {x' = -c, y' = 0}}*}\n\
    theorem dubins: c >= 0, x = c, y = 0 |- [fly;] path\n\
    theorem ball: x = 1, v = 0 |- [{{x' = v, v' = -2 & x >= 0} ?x = 0; v := -v/2;}*] x <= 1\n\
    theorem overshoots: x = 0 |- [{x' = 1 & x <= 2}] x <= 1\n\
    theorem assigned: x = 0 |- [v := 1; {{x' = v} ++ x := -v;}] x <= 1\n\
    theorem plain: x = x\n\
    theorem slow: x = 20 |- [{x' = (200 - x)/1000}] x <= 250\n\
    theorem fast: x = 1, v = 0 |- [{x' = 1000*v, v' = -1000*x}] x^2 + v^2 <= 2\n\
    theorem far: 0 <= x, x <= 99, v = 0 |- [{x' = 1, v' = 1 & v <= 2}] x <= 100\n\
    theorem play: x = 0 |- [{{v := 1; ++ v := -1;}^@ x := x + v;}*] x^2 <= 1\n\
    theorem passes: x = 0 |- [{x' = 2 - atan(x) - tanh(x)/4 & x <= 2} x := 0;][] x <= 2^1.5\n\
    prog any keeps y\n\
    theorem unknown: x > 0 |- [any;] x > 0\n";
const SWING: &str =
    "var x, y\ntheorem swing: x = 1, y = 0 |- [{x' = y, y' = -x + (1 - abs(x))*y}] x <= 1.9";

fn plot(arguments: &str) -> String {
    let run =
        Project::new(&[("a.dl", MODELS), ("b.dl", SWING)]).run(&format!("plot {arguments} -o -"));
    assert_eq!(run.code, Some(0), "{}", run.stderr);
    run.stdout
}

/// The pixels of the first path of a class.
fn pixels(svg: &str, class: &str) -> Vec<[f64; 2]> {
    let data = svg.split_once(&format!("class=\"{class}\" d=\"M")).unwrap().1.split('"').next();
    let numbers: Vec<f64> = data.unwrap().split([' ', 'M']).map(|at| at.parse().unwrap()).collect();
    numbers.chunks(2).map(|pair| [pair[0], pair[1]]).collect()
}

#[test]
fn the_dubins_path_is_a_quarter_circle_and_then_a_line() {
    let svg = plot("a.dl dubins --set c=1 -x x -y y");
    let course = pixels(&svg, "flow");
    let ([right, bottom], [left, top]) = (course[0], course[course.len() - 1]);
    let (radius, middle) = (bottom - top, right - (bottom - top));
    assert!(radius > 50.0 && left < middle - radius);
    for [x, y] in course {
        let miss = if x > middle { (x - middle).hypot(y - bottom) - radius } else { y - top };
        assert!(miss.abs() < 0.3, "{x} {y}");
    }
    for part in ["not a proof", "c = 1", "vector field", "where path holds"] {
        assert!(svg.contains(part), "{part}");
    }
    assert!(!svg.contains("counterexample"));
    assert_eq!(svg, plot("a.dl dubins --set c=2/2 -x x"));
}

/// The texts of a picture: its labels, its ticks and its legend.
fn words(svg: &str) -> String {
    let texts = svg.lines().filter_map(|line| line.strip_suffix("</text>")?.rsplit('>').next());
    Vec::from_iter(texts.filter(|text| !text.is_empty())).join(" | ")
}

#[test]
fn without_options_the_postcondition_is_drawn_over_the_models_own_time() {
    let pictures = ["slow", "fast", "far", "dubins", "play", "passes"].map(|name| {
        let limit = if name == "far" { "1000" } else { "1e-9" };
        let svg = plot(&format!("a.dl {name} --timeout {limit}"));
        assert!(svg.contains("class=\"edge\""), "{name} has no bound");
        words(&svg)
    });
    insta::assert_snapshot!(pictures.join("\n\n"));
}

#[test]
fn a_proved_tube_holds_the_runs() {
    let model = "var x, t\n\
        theorem fades: t = 0, 1 <= x <= 1.2 |- [{x' = t - x^2, t' = 1 & t <= 2}] x > 0.5\n\
        theorem endless: x > 0 |- [{x' = -x}] x > 0";
    let project = Project::new(&[("a.dl", model)]);
    let svg = project.run("plot a.dl fades --tube --timeout 1000 -o -").stdout;
    assert!(svg.contains("all runs, as the kernel proved") && !svg.contains("not a proof"));
    let data = svg.split_once("class=\"tube\" d=\"M").unwrap().1.split('"').next().unwrap();
    let numbers = data.split([' ', 'M', 'H', 'V', 'z']).filter_map(|it| it.parse().ok());
    let slabs: Vec<f64> = numbers.collect();
    for [x, y] in pixels(&svg, "flow") {
        let holds = |slab: &[f64]| {
            (slab[0]..=slab[2]).contains(&x) && (slab[3] - 0.2..=slab[1] + 0.2).contains(&y)
        };
        assert!(slabs.chunks(5).any(holds), "{x} {y}");
    }
    let refused = project.run("plot a.dl endless --tube -o -");
    assert_eq!(refused.code, Some(2));
    assert!(
        refused.stderr.contains("no tube: `x` has no bounds at the start"),
        "{}",
        refused.stderr
    );
}

#[test]
fn jumps_and_counterexamples_are_drawn() {
    let ball = plot("a.dl ball --y v");
    let bounce = pixels(&ball, "jump");
    assert!(bounce[0][0] == bounce[1][0] && bounce[0][1] > bounce[1][1] && ball.contains(">time<"));
    let overshoots = plot("a.dl overshoots --timeout 1000");
    let end = pixels(overshoots.split_once("class=\"bad\"").unwrap().1, "flow").pop().unwrap();
    assert!(
        end[1] < pixels(&overshoots, "edge")[0][1] && overshoots.contains("checked by the kernel")
    );
    assert!(plot("a.dl assigned --timeout 1000").contains("checked by the kernel"));
    assert!(plot("b.dl --timeout 1e-9").contains("numerical and unchecked"));
}

#[test]
fn a_wrong_plot_says_why_and_writes_nothing() {
    let project = Project::new(&[("a.dl", MODELS)]);
    for (arguments, cause) in [
        ("", "name one of the theorems"),
        ("plain", "it has no program"),
        ("unknown", "`any` has no body to simulate"),
        ("dubins --x z", "has no `z`"),
        ("dubins --set c=-1", "no state was found"),
        ("dubins --time 0", "positive number"),
        ("dubins --set c=1/0", "write a name and a number"),
        ("dubins -o a.dl", "a source file"),
        ("dubins -o a.PNG", "only SVG can be written"),
    ] {
        let run = project.run(&format!("plot a.dl {arguments}"));
        assert!(run.code == Some(2) && run.stderr.contains(cause), "{arguments}: {}", run.stderr);
    }
    assert_eq!(std::fs::read_dir(project.path()).unwrap().count(), 1);
    assert_eq!(project.run("plot a.dl dubins").stdout, "wrote dubins.svg\n");
}

#[test]
fn a_run_that_the_kernel_cannot_prove_is_marked_as_unchecked() {
    let row = check(SWING, "--format json --timeout 1000").rows().remove(0);
    assert_eq!((&row["status"], row.get("counterexample")), (&"open".into(), None));
    assert!(
        row["unchecked_counterexample"].as_str().unwrap().starts_with("x = 1, y = 0\nthen follow")
    );
    let scripted = check(&format!("{SWING} proof skip qed"), "");
    assert!(scripted.stdout.contains("numerical counterexample (unchecked)"));
}

fn report(files: &[(&str, &str)]) -> String {
    let project = Project::new(files);
    assert!(project.run("check . --report r.html").stdout.contains("proved"));
    std::fs::read_to_string(project.path().join("r.html")).unwrap()
}

#[test]
fn the_report_has_statements_invariants_trees_and_what_remains() {
    let text = "var x\npred up := x > 0\n\
        theorem scripted: up |- [{x := 2*x;}*] up proof loop(2*x > 0); grind qed\n\
        theorem found: x > 1 |- [{x := x^2;}*] x > 1\n\
        theorem wrong: x > 0 |- x > 1\n\
        theorem unfinished: up |- up & up proof andR qed\n\
        theorem reuses: x > 1 |- [{x := x^2;}*] x > 1 proof apply(found) qed";
    let page = report(&[("a.dl", text)]);
    let rows: Vec<&str> = page.split("<details class=\"row ").collect();
    let expected: [&[&str]; 6] = [
        &["3 of 5 proved", "prefers-color-scheme: dark"],
        &[
            "proved",
            "pred up := x &gt; 0",
            "<li><code>2*x &gt; 0</code>",
            "<summary>step",
            "by <b>grind",
        ],
        &["proved", "<li><code>x &gt; 1</code>", "<code>auto</code> found"],
        &["refuted\" open", "Counterexample, checked by the kernel"],
        &["open\" open", "Open goals", "leaves 2 open"],
        &["<h3>Lemmas</h3><ul><li><a href=\"#t2\"><code>found"],
    ];
    assert_eq!(rows.len(), expected.len());
    for (row, parts) in rows.iter().zip(expected) {
        parts.iter().for_each(|part| assert!(row.contains(part), "{part} in {row}"));
    }
    assert!(["<script", "src=", "url(", "http:", "https:"].iter().all(|link| !page.contains(link)));
}

#[test]
fn users_text_stays_text() {
    let archive = "ArchiveEntry \"</title><img a='&\u{1}\"\nProblem [x := 1;] x > 0 End.\nEnd.";
    let broken = "theorem t: true proof fail(\"<img b>\") qed <img c>";
    let picture = Project::new(&[("a.kyx", archive)]).run("plot a.kyx -o -").stdout;
    for page in [report(&[("a.kyx", archive), ("b.dl", broken)]), picture] {
        assert!(page.contains("&lt;/title&gt;&lt;img a='&amp;\\u{1}"), "{page}");
        assert!(!page.contains("<img") && !page.contains('\u{1}'));
    }
}

#[test]
fn a_report_that_cannot_be_written_is_refused_before_the_work() {
    let project = Project::new(&[("a.dl", MODELS), ("b.dl", "theorem t: true")]);
    for path in ["a.dl", "r.pdf", "missing/r.html"] {
        let run = project.run(&format!("check --report {path} b.dl"));
        assert!(
            run.code == Some(2) && run.stdout.is_empty() && run.stderr.contains("cannot write")
        );
    }
    assert_eq!(std::fs::read_to_string(project.path().join("a.dl")).unwrap(), MODELS);
}
