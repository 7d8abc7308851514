//! The user's names as identifiers of a target language.

use std::collections::HashSet;

use super::Language;

/// The keywords of C up to C23 and of C++, and the names that compilers and the usual headers define as macros.
const C: &str = "alignas alignof and and_eq asm auto bitand bitor bool break case catch char class compl complex \
    concept const constexpr continue default delete do double else enum errno explicit export extern false float \
    for friend goto i386 if imaginary inline int linux long mutable namespace new noexcept noreturn not not_eq \
    nullptr operator or or_eq private protected public register requires restrict return short signed sizeof \
    static static_assert stderr stdin stdout struct sun switch template this thread_local throw true try typedef \
    typeid typename typeof typeof_unqual union unix unsigned using virtual void volatile while xor xor_eq \
    DECIMAL_DIG EOF INFINITY NAN NULL WIN32";
/// The starts of the macros of `<float.h>`.
const C_PREFIXES: [&str; 4] = ["FLT_", "DBL_", "LDBL_", "DEC_"];
const RUST: &str = "Self abstract as async await become box break const continue crate do dyn else enum extern \
    false final fn for gen if impl in let loop macro match mod move mut override priv pub ref return self static \
    struct super trait true try type typeof unsafe unsized use virtual where while yield";
const PYTHON: &str = "False None True and as assert async await break class continue def del elif else except \
    finally for from global if import in is lambda nonlocal not or pass raise return try while with yield";

fn is_reserved(language: Language, name: &str) -> bool {
    let words = match language {
        Language::C => C,
        Language::Rust => RUST,
        Language::Python => PYTHON,
    };
    let is_macro = C_PREFIXES.iter().any(|start| name.starts_with(start)) && !name.ends_with('_');
    words.split(' ').any(|word| word == name) || (language == Language::C && is_macro)
}

/// The letters that all three languages allow in a name, and that none of them normalises to others.
fn is_portable(letter: char) -> bool {
    matches!(letter, 'a'..='z' | 'A'..='Z' | '0'..='9' | '_' | 'À'..='Ö' | 'Ø'..='ö' | 'ø'..='ÿ')
        || matches!(letter, 'Α'..='Ρ' | 'Σ'..='Ω' | 'ά'..='ί' | 'α'..='ώ' | 'А'..='я')
}

fn spelt(name: &str, other: impl Fn(char) -> String) -> String {
    let spelt: String =
        name.chars().map(|c| if is_portable(c) { c.to_string() } else { other(c) }).collect();
    if spelt.starts_with(char::is_alphabetic) { spelt } else { format!("m{spelt}") }
}

/// The start of each name that a C file defines.
pub(super) fn prefix(theorem: &str) -> String {
    spelt(theorem, |_| "_".to_owned()) + "_"
}

/// An identifier for each name, all different. A name that can stay as it is does.
pub(super) fn identifiers(language: Language, names: &[&str]) -> Vec<String> {
    let mut taken: HashSet<String> = names.iter().map(|&name| name.to_owned()).collect();
    let identifier = |&name: &&str| {
        let mut word = spelt(name, |other| format!("u{:04x}", u32::from(other)));
        while is_reserved(language, &word) || (word != name && !taken.insert(word.clone())) {
            word.push('_');
        }
        word
    };
    names.iter().map(identifier).collect()
}
