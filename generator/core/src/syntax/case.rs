//! Which characters `%ignore_case` takes to be the same.

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

/// The cases of a character under Unicode's simple case folding, in order. ASCII and the rest stay
/// apart, so that `"k"` does not match the Kelvin sign.
pub fn cases(character: char) -> Vec<char> {
    if character.is_ascii() {
        let mut both = vec![character.to_ascii_uppercase(), character.to_ascii_lowercase()];
        both.dedup();
        return both;
    }
    let mut class = ClassUnicode::new([ClassUnicodeRange::new(character, character)]);
    class.case_fold_simple();
    class.iter().flat_map(|range| range.start()..=range.end()).filter(|it| !it.is_ascii()).collect()
}

/// The same character for all the cases of one; for ASCII, the lower case.
pub(super) fn fold(character: char) -> char {
    if character.is_ascii() {
        return character.to_ascii_lowercase();
    }
    cases(character).pop().unwrap_or(character)
}
