//! JSON strings (RFC 8259, section 7), in which names are written.

/// The text of `quoted`, if it is one JSON string.
pub(super) fn unquoted(quoted: &str) -> Option<String> {
    let mut rest = quoted.trim_matches([' ', '\t']).strip_prefix('"')?.strip_suffix('"')?.chars();
    let mut units = Vec::new();
    while let Some(next) = rest.next() {
        match next {
            '"' | '\0'..='\x1f' => return None,
            '\\' => units.push(match rest.next()? {
                'u' => (0..4)
                    .try_fold(0, |unit, _| Some(unit << 4 | rest.next()?.to_digit(16)? as u16))?,
                letter => u16::from(b"\"\\/\x08\x0c\n\r\t"["\"\\/bfnrt".find(letter)?]),
            }),
            plain => units.extend_from_slice(plain.encode_utf16(&mut [0; 2])),
        }
    }
    String::from_utf16(&units).ok()
}
