//! Text that looks like something other than it is.

use crate::expanded;

#[test]
fn an_accent_is_the_same_composed_or_not() {
    assert_eq!(expanded("var ho\u{308}he theorem t: höhe > ho\u{308}he"), "|- höhe > höhe");
}

#[test]
fn names_that_look_alike_are_refused() {
    for text in [
        "var \u{3BC}, \u{B5} theorem t: [\u{B5} := 0;] \u{3BC} > 0",
        "var a, \u{430} theorem t: a > 0",
        "const \u{435} := 0.5 theorem t: e > 1",
        "var x pred p := x > 0 theorem t: p -> \\forall \u{445} p",
        "var x pred p(\u{445}) := x > 0 theorem t: x > 0 -> p(-1)",
    ] {
        assert!(expanded(text).ends_with("but is another name"), "{text}: {}", expanded(text));
    }
    assert_eq!(expanded("var a, α, l1, ll theorem t: a + α > l1 + ll"), "|- a + α > l1 + ll");
}

#[test]
fn a_comment_ends_where_every_editor_shows_its_end() {
    let unclear = "Error: it is not clear where this comment ends";
    for end in ["\u{85}", "\u{2028}", "\u{2029}", "\u{B}", "\u{C}", "\r"] {
        assert_eq!(expanded(&format!("var x\ntheorem t: x > 0 // no:{end} -> x > 0\n")), unclear);
        assert_eq!(expanded(&format!("var x\ntheorem t: x > 0 // so{end}\n")), "|- x > 0");
    }
    for end in ["*\u{200B}/", "*\u{FE0F}/", "*\u{34F}/", "∗/", "*∕"] {
        assert_eq!(expanded(&format!("theorem t: true /* {end} & false /* */")), unclear);
    }
}

#[test]
fn an_invisible_character_cannot_cut_a_token() {
    assert_eq!(expanded("var x theorem t: x <\u{200B}= 1"), "Error: unexpected character U+200B");
}

#[test]
fn a_name_that_an_invisible_character_cuts_still_hides_the_built_in_one() {
    for mark in ['\u{200B}', '\u{AD}', '\u{2060}', '\u{FE0F}'] {
        let read = expanded(&format!("func a{mark}bs(x) := -1\ntheorem t: abs(1) > 0"));
        assert!(read.starts_with("Error: unexpected character"), "{read}");
    }
}

#[test]
fn a_turnstile_that_may_be_an_or_and_a_minus_is_refused() {
    let read = |statement: &str| expanded(&format!("var x theorem t: {statement}"));
    for statement in ["x > 0 |-x > 0", "x>0 |-x>0&true", "x > 0 |−(x + 1) > 0"] {
        assert_eq!(
            read(statement),
            "Error: it is not clear whether the `|-` before this is a turnstile"
        );
    }
    for statement in ["x>0|-x>0", "x>0|- x>0", "x>0⊢x>0", "x>0|-(x>0)"] {
        assert_eq!(read(statement), "x > 0 |- x > 0");
    }
    assert_eq!(read("|-x>0"), "|- x > 0");
}

#[test]
fn right_to_left_letters_stand_only_where_they_move_nothing() {
    assert_eq!(expanded("theorem t: 2 - 1 > 0 // \u{5D0}\n"), "|- 2 - 1 > 0");
    assert_eq!(
        expanded("theorem t: /* \u{5D0} */ 2 - 1 > 0"),
        "Error: the right-to-left letter U+05D0 reorders text on screen"
    );
}
