//! `dlproof lsp`.

use serde_json::{Value, json};

use crate::editor::{Editor, uri};
use crate::project::{Project, check, endless_tactic};

struct Open {
    project: Project,
    editor: Editor,
    uri: String,
    text: String,
}

/// The protocol's position of the first `mark` in a text.
fn position(text: &str, mark: &str) -> Value {
    let before = &text[..text.find(mark).unwrap()];
    let column = before.rsplit('\n').next().unwrap().encode_utf16().count();
    json!({ "line": before.matches('\n').count(), "character": column })
}

impl Open {
    fn new(name: &str, files: &[(&str, &str)]) -> Open {
        let project = Project::new(files);
        let mut command = project.command("lsp --timeout 100000");
        command.env("XDG_CACHE_HOME", project.path());
        let uri = uri(&project.path().canonicalize().unwrap().join(name));
        Open { editor: Editor::start(command), project, uri, text: String::new() }
    }

    fn write(&mut self, text: &str) -> Value {
        text.clone_into(&mut self.text);
        self.editor.write(&self.uri, text)
    }

    fn check(&mut self, text: &str) -> Vec<Value> {
        self.write(text);
        self.editor.settle(&self.uri, &[])
    }

    fn ask(&mut self, method: &str, mark: &str) -> Value {
        let at = position(&self.text, mark);
        let params = json!({ "textDocument": { "uri": self.uri }, "position": at });
        self.editor.request(method, params).unwrap()
    }

    fn hover(&mut self, mark: &str) -> String {
        self.ask("textDocument/hover", mark)["contents"]["value"].as_str().unwrap().to_owned()
    }

    fn completions(&mut self, mark: &str) -> Vec<String> {
        let offers = self.ask("textDocument/completion", mark);
        offers.as_array().unwrap().iter().map(|at| at["label"].as_str().unwrap().into()).collect()
    }

    /// The text after the code action at a mark. It must be ASCII.
    fn expanded(&mut self, mark: &str) -> String {
        let at = position(&self.text, mark);
        let params =
            json!({ "textDocument": { "uri": self.uri }, "range": { "start": at, "end": at } });
        let actions = self.editor.request("textDocument/codeAction", params).unwrap();
        let edit = &actions[0]["edit"]["changes"][&self.uri][0];
        let offset = |end: &str| {
            let number = |field: &str| edit["range"][end][field].as_u64().unwrap() as usize;
            let lines = self.text.split_inclusive('\n').take(number("line"));
            lines.map(str::len).sum::<usize>() + number("character")
        };
        let mut text = self.text.clone();
        text.replace_range(offset("start")..offset("end"), edit["newText"].as_str().unwrap());
        text
    }
}

#[test]
fn diagnostics_are_placed_in_utf16_and_follow_their_theorem() {
    let mut open = Open::new("a b.dl", &[]);
    let text = "var θ\r\ntheorem t: θ ≥ 0 ⊢ θ ≥ 0 /* 🛩 */ proof andR qed\r\ntheorem u: θ > 0";
    let found = open.check(text);
    assert_eq!(found[0]["range"]["start"], position(text, "andR"));
    assert_eq!(found[0]["range"]["end"], position(text, " qed"));
    assert!(open.hover("andR").contains("it fails"));
    assert_eq!(found[1]["code"], "refuted");
    assert!(found[1]["message"].as_str().unwrap().contains("counterexample"));

    let moved = text.replace("\ntheorem t", "\n// ∀\n /* 🛩 */ theorem t");
    assert_eq!(open.write(&moved), json!([]));
    assert_eq!(open.editor.settle(&open.uri, &[])[0]["range"]["start"], position(&moved, "andR"));
    assert_eq!(open.check(&text.replace("andR", "axiom").replace("θ > 0", "θ = θ")), [""; 0]);
    assert_eq!(open.editor.quit(), Some(0));
}

#[test]
fn only_what_an_edit_affects_is_checked_again() {
    let mut open = Open::new("a.dl", &[]);
    let text = "var x, y\nfunc f(z) := z^2\npred p := f(x) >= 0\ntactic finish := arith\n\
                theorem a: p\ntheorem b: y^2 >= 0 proof finish qed\ntheorem c: x = x";
    assert_eq!(open.write(text), json!(["a", "b", "c"]));
    open.editor.settle(&open.uri, &[]);
    for (old, new, affected) in [
        ("z^2", "z^3", json!(["a"])),
        (":= arith", ":= grind", json!(["b"])),
        ("x = x", "x <= x", json!(["c"])),
        ("var x, y", "var x, w, y", json!([])),
        ("var x, w, y", "var x const y", json!(["b"])),
    ] {
        assert_eq!(open.write(&open.text.replace(old, new)), affected, "{new}");
        assert_eq!(open.editor.settle(&open.uri, &[]).len(), 1);
    }
    let reordered = open.text.replace("func f(z) := z^3\n", "") + "\nfunc f(z) := z^3";
    assert_eq!(open.write(&reordered), json!(["a"]));
}

#[test]
fn a_lemma_counts_for_as_long_as_it_is_proved() {
    let mut open = Open::new("a.dl", &[]);
    let text = "var x\ntheorem l: x^2 >= 0 proof arith qed\ntheorem t: x^2 >= 0 proof apply(l) qed";
    assert_eq!(open.check(text), [""; 0]);
    assert_eq!(open.write(&text.replace("apply(l)", "apply(l); done")), json!(["t"]));
    assert_eq!(open.editor.settle(&open.uri, &[]), [""; 0]);
    assert_eq!(open.write(&open.text.replace("arith", "skip")), json!(["l", "t"]));
    let found = open.editor.settle(&open.uri, &[]);
    assert!(found[1]["message"].as_str().unwrap().contains("the lemma `l` cannot be used"));
}

#[test]
fn an_unfinished_script_of_a_false_statement_ends_up_refuted() {
    let mut open = Open::new("a.dl", &[]);
    let mut found = open.check("var x\ntheorem t: x > 0 & x > 1 proof andR qed");
    while found[0]["code"] == "open" {
        found = open.editor.settle(&open.uri, &[]);
    }
    let message = found[0]["message"].as_str().unwrap();
    assert!(
        message.contains("counterexample") && message.contains("open goal 2 of 2"),
        "{message}"
    );
}

#[test]
fn a_proof_without_end_blocks_nothing() {
    let mut open = Open::new("a.dl", &[]);
    let text =
        endless_tactic() + "var x\ntheorem slow: x = x proof endless qed\ntheorem quick: x > x";
    open.write(&text);
    assert_eq!(open.editor.settle(&open.uri, &["slow"])[0]["code"], "refuted");
    assert!(open.hover("slow").contains("still being checked"));
    assert_eq!(open.check(&text.replace("proof endless", "proof arith")).len(), 1);
}

#[test]
fn hover_shows_the_goals_and_the_rule() {
    let mut open = Open::new("a.dl", &[]);
    open.check("var x\n// Above the floor.\npred up := x > 0\ntheorem t: up |- [{x := 2*x;}*] up\nproof loop(x >= 1); skip\n\nqed");
    let hover = open.hover("loop");
    for part in ["before loop(x >= 1)", "[{x := 2*x;}*] up", "goal 3 of 3", "`loop(invariant)`"] {
        assert!(hover.contains(part), "{part} in {hover}");
    }
    assert!(open.hover("up |-").contains("// Above the floor.\npred up := x > 0"));
    assert!(open.hover("t: ").contains("t: open"));
    assert!(
        open.ask("dlproof/goals", "\nqed")["text"].as_str().unwrap().contains("open goal 3 of 3")
    );
}

#[test]
fn names_are_completed_and_found_across_imports() {
    let library = "var v\n\nfunc stop(w) := w^2/2\ntheorem far: stop(v) >= 0";
    let mut open = Open::new("a.dl", &[("lib/car.dl", library)]);
    open.check("import std.tactics\nimport \"lib/car.dl\"\ntheorem t: car.stop(v) >= 0 proof ari qed\nvar late");
    let has = |offers: &[String], name: &str| offers.iter().any(|offer| offer == name);
    let (in_script, in_formula) = (open.completions(" qed"), open.completions("v) >="));
    assert!(["arith", "repeat", "car.far", "stop"].iter().all(|name| has(&in_script, name)));
    assert!(has(&in_formula, "v") && !has(&in_formula, "arith") && !has(&in_formula, "late"));
    assert!(has(&open.completions("tactics"), "std.tactics"));

    let place = open.ask("textDocument/definition", "stop");
    assert_eq!(place["uri"], open.uri.replace("a.dl", "lib/car.dl"));
    assert_eq!(place["range"]["start"], position(library, "stop"));
    let copy = open.ask("textDocument/definition", "tactics");
    assert!(copy["uri"].as_str().unwrap().ends_with("std.tactics.dl"));
    assert!(open.project.path().join("dlproof").is_dir());

    let outline = open.ask("textDocument/documentSymbol", "t:");
    assert_eq!(
        [&outline[0]["name"], &outline[0]["detail"], &outline[1]["name"]],
        ["t", "error", "late"]
    );
}

#[test]
fn an_empty_file_offers_the_keywords() {
    let mut open = Open::new("a.dl", &[]);
    open.check("");
    assert!(open.completions("").iter().any(|offer| offer == "theorem"));
}

#[test]
fn an_import_is_read_from_its_buffer_or_else_from_the_disk() {
    let mut open = Open::new("a.dl", &[("b.dl", "const k := 1")]);
    assert_eq!(open.check("import \"b.dl\" theorem t: k > 0"), [""; 0]);
    let other = open.uri.replace("a.dl", "b.dl");
    open.editor.write(&other, "const k := -1");
    assert_eq!(open.editor.settle(&open.uri, &[])[0]["code"], "refuted");
    open.editor.notify("textDocument/didClose", json!({ "textDocument": { "uri": other } }));
    assert_eq!(open.editor.settle(&open.uri, &[]), [""; 0]);
    open.project.write("b.dl", b"const k := 0");
    open.editor.notify("workspace/didChangeWatchedFiles", json!({ "changes": [] }));
    assert_eq!(open.editor.settle(&open.uri, &[]).len(), 1);
}

#[test]
fn auto_is_replaced_by_a_script_that_checks() {
    let mut open = Open::new("a.dl", &[]);
    let claim = "x > 0 |- [{x := 2*x;}*] x > 0";
    for proof in ["// why", "proof auto qed", "proof cut(x > -1); auto qed"] {
        open.check(&format!("var x\ntheorem t: {claim} {proof}"));
        let text = open.expanded(if proof.contains("auto") { "auto" } else { "t:" });
        assert!(text.contains("loop(") && !text.contains("auto"), "{text}");
        assert_eq!(check(&text, "--format json").verdicts(), ["t proved"], "{text}");
    }
}

#[test]
fn archives_are_checked_entry_by_entry() {
    let mut open = Open::new("a.kyx", &[]);
    let entry = |name: &str, problem: &str| {
        format!(
            "ArchiveEntry \"{name}\"\nProgramVariables Real x; End.\nProblem {problem} End.\nEnd.\n"
        )
    };
    let shared = "SharedDefinitions Real k = 1; End.\n";
    let text = format!("{shared}{}{}", entry("one", "k() > 0"), entry("two", "x > zz"));
    assert_eq!(open.check(&text)[0]["range"]["start"], position(&text, "zz"));
    assert_eq!(open.write(&text.replace("zz", "x - 1")), json!(["two"]));
    assert_eq!(open.editor.settle(&open.uri, &[]), [""; 0]);
    assert_eq!(
        open.ask("textDocument/definition", "k()")["range"]["start"],
        position(&text, "k =")
    );
    assert_eq!(open.check(&open.text.replace("k = 1", "k = 0"))[0]["code"], "refuted");
}

#[test]
fn wrong_requests_get_errors_and_any_position_an_answer() {
    let mut open = Open::new("a.dl", &[]);
    assert_eq!(open.check("θ theorem ≥ proof ( \"").len(), 2);
    assert_eq!(open.editor.request("no/such", json!({})).unwrap_err().code, -32601);
    assert_eq!(open.editor.request("textDocument/hover", json!({})).unwrap_err().code, -32602);
    for method in ["hover", "completion", "definition", "codeAction", "documentSymbol"] {
        for (line, character) in (0..25).map(|column| (0, column)).chain([(9, 9)]) {
            let at = json!({ "line": line, "character": character });
            let params = json!({ "textDocument": { "uri": open.uri }, "position": at });
            open.editor.request(&format!("textDocument/{method}"), params).unwrap();
        }
    }
    assert_eq!(open.editor.quit(), Some(0));
}

#[test]
fn a_warning_follows_the_definition_that_it_blames() {
    let text = "var x\nprog step := { ?x > 1; x := 5; ++ x := x/2; }\ntheorem t: x <= 1 |- [{step;}*] x <= 1";
    let mut open = Open::new("a.dl", &[]);
    for text in [text.to_owned(), text.replace("prog", "\n\nprog")] {
        let diagnostics = open.check(&text);
        let [warning] = &diagnostics[..] else { panic!("{diagnostics:?}") };
        assert_eq!((&warning["code"], &warning["severity"]), (&"never-runs".into(), &2.into()));
        assert_eq!(warning["range"]["start"], position(&text, "?x > 1"));
    }
    assert!(open.hover("t: x").contains("warning: this branch never runs"));
}
