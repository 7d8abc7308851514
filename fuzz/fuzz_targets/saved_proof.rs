//! Any text as a saved proof, checked against the statement of the fixture that it starts most like.

#![no_main]

use std::path::Path;
use std::sync::LazyLock;

use dlproof::kernel::Sequent;
use dlproof::{Cancel, Options, Session, replay};

static FIXTURES: LazyLock<Vec<(String, Sequent)>> = LazyLock::new(|| {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/fixtures/saved_proofs/v1");
    let mut options = Options::default();
    options.replay_from = Some(folder.join("proofs"));
    let theorems = Session::new(options).load(folder.join("models.dl")).unwrap().theorems();
    let statements = Vec::from_iter(
        theorems.iter().map(|theorem| theorem.check(&Cancel::new()).statement.clone().unwrap()),
    );
    let texts = folder
        .join("proofs")
        .read_dir()
        .unwrap()
        .map(|entry| std::fs::read_to_string(entry.unwrap().path()).unwrap());
    let proved = |text: &str| {
        statements.iter().find(|statement| replay::check(text, statement).is_ok()).cloned()
    };
    texts.filter_map(|text| proved(&text).map(|statement| (text, statement))).collect()
});

libfuzzer_sys::fuzz_target!(|text: &str| {
    let in_common =
        |fixture: &str| fixture.bytes().zip(text.bytes()).take_while(|(a, b)| a == b).count();
    let (_, statement) = FIXTURES.iter().max_by_key(|(fixture, _)| in_common(fixture)).unwrap();
    match replay::check(text, statement) {
        Ok(theorem) => assert_eq!(theorem.sequent(), statement),
        Err(error) => _ = error.to_string(),
    }
});
