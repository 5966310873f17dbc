//! The characters of names, in the notation and in its Rust code.

use unicode_normalization::UnicodeNormalization;

use crate::base::diagnostic::{Code, Diag};
use crate::base::source::Span;

pub(super) fn is_name_start(character: char) -> bool {
    character == '_' || unicode_ident::is_xid_start(character)
}

pub(super) fn is_name_part(character: char) -> bool {
    unicode_ident::is_xid_continue(character)
}

/// The length of the name that `text` starts with, primes included.
pub fn name_length(text: &str) -> usize {
    if !text.starts_with(is_name_start) {
        return 0;
    }
    let after_word = text.trim_start_matches(is_name_part);
    text.len() - after_word.trim_start_matches(['\'', '’', '′']).len()
}

/// The one spelling of a name: in NFC, as rustc compares identifiers, and with `'` for each prime.
pub fn normalised(name: &str) -> String {
    normalised_text(name).replace(['’', '′'], "'")
}

pub(super) fn normalised_text(text: &str) -> String {
    if text.is_ascii() { text.to_owned() } else { text.nfc().collect() }
}

/// Whether the compiler knows a character that `unicode-ident` allows in a name.
///
/// That crate may have a later version of Unicode than the compiler, whose standard library shows
/// which characters it knows by escaping all others.
pub fn is_known_to_rustc(character: char) -> bool {
    // Joiners are known, but escaped as invisible. A mark is escaped unless it follows a letter.
    character.is_ascii()
        || matches!(character, '\u{200c}' | '\u{200d}')
        || format!("a{character}").escape_debug().count() == 2
}

/// The error for a name at `offset` that the compiler would refuse in the generated code.
pub(super) fn unknown_to_rustc(name: &str, offset: usize) -> Option<Diag> {
    let (index, character) = name.char_indices().find(|&(_, it)| !is_known_to_rustc(it))?;
    let span = Span::new(offset + index, offset + index + character.len_utf8());
    let (major, minor, _) = char::UNICODE_VERSION;
    let message = format!("Rust does not allow U+{:04X} in a name", u32::from(character));
    let note = format!(
        "the character is newer than Unicode {major}.{minor}, which this version of Rust knows"
    );
    Some(Diag::new(Code::Syntax, span, message).note(note).help("use another character"))
}

/// A name for a literal: `<=` is `lt_eq`, and `else if` is `else_if`.
pub fn literal_name(text: &str) -> String {
    let is_word = text.chars().nth(1).is_some() && text.chars().all(char::is_alphanumeric);
    let has_letters = text.contains(|character: char| character.is_ascii_alphabetic());
    let mut name = String::new();
    for character in text.chars().take(40) {
        match character {
            _ if character.is_ascii_digit() && name.is_empty() => {
                name.push_str("digit");
                name.push(character);
            }
            _ if character.is_ascii_alphanumeric() || is_word => name.push(character),
            '_' | ' ' | '-' if has_letters && !name.is_empty() => name.push('_'),
            _ => name.extend(["_", &character_name(character), "_"]),
        }
    }
    match text {
        "->" => "arrow".to_owned(),
        "=>" => "fat_arrow".to_owned(),
        _ => normalised_text(&name),
    }
}

fn character_name(character: char) -> String {
    const NAMES: &str = "! bang \" quote # hash $ dollar % percent & amp ' apostrophe ( l_paren \
        ) r_paren * star + plus , comma - minus . dot / slash : colon ; semicolon < lt = eq > gt \
        ? question @ at [ l_bracket \\ backslash ] r_bracket ^ caret _ underscore ` backtick \
        { l_brace | pipe } r_brace ~ tilde \n newline \r return \t tab";
    let mut names = NAMES.split(' ').skip_while(|sign| !sign.chars().eq([character]));
    match names.nth(1).filter(|_| character != ' ') {
        Some(name) => name.to_owned(),
        None if character == ' ' => "space".to_owned(),
        None => format!("u{:04x}", u32::from(character)),
    }
}
