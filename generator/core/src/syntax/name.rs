//! The characters of names, in the notation and in its Rust code.

pub(super) fn is_name_start(character: char) -> bool {
    character == '_' || unicode_ident::is_xid_start(character)
}

pub(super) fn is_name_part(character: char) -> bool {
    unicode_ident::is_xid_continue(character)
}

/// The length of the name that `text` starts with, primes included.
pub(super) fn name_length(text: &str) -> usize {
    if !text.starts_with(is_name_start) {
        return 0;
    }
    let after_word = text.trim_start_matches(is_name_part);
    text.len() - after_word.trim_start_matches(['\'', '’', '′']).len()
}
