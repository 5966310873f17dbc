//! What the passes know about names and words.

/// Terminals that courses often use. They are never taken for single letters run together.
const COMMON_TERMINALS: &str = "\
    add and array begin bool boolean break call case char class comma const cos def digit div do \
    done dot double elif else elseif end endif eof eq esac exp false fi float fn for fun func \
    function ge goto gt id ident identifier if in int integer le let letter list log loop lt main \
    minus mod mul ne neq new nil no not null num number od of op or other plus print proc program \
    read real relop repeat return semi set sin str string sub switch tan then to true type until \
    val var void while write xor yes";

pub(super) fn is_common_terminal(word: &str) -> bool {
    word.len() > 1 && COMMON_TERMINALS.split(' ').any(|known| known.eq_ignore_ascii_case(word))
}

pub(super) fn is_prime(c: char) -> bool {
    matches!(c, '\'' | '’' | '′' | '″')
}

pub(super) fn is_name_char(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// The length of the letters, digits, underscores and primes that `text` starts with.
pub(super) fn name_length(text: &str) -> usize {
    match text.starts_with(is_name_char) {
        true => text.find(|c| !is_name_char(c) && !is_prime(c)).unwrap_or(text.len()),
        false => 0,
    }
}

pub(super) fn is_punctuation(text: &str) -> bool {
    !text.is_empty() && !text.contains(is_name_char)
}

/// Whether a name is one letter with any primes or digits after it: `E`, `T'`, `A1`.
pub(super) fn is_short_name(name: &str) -> bool {
    let mut chars = name.chars();
    chars.next().is_some_and(char::is_alphabetic) && chars.all(|c| c == '\'' || c.is_numeric())
}

/// The one spelling of a bare symbol: ASCII primes, and single spaces inside `<…>`.
pub(super) fn normalised(symbol: &str) -> String {
    let words: Vec<&str> = symbol.split_whitespace().collect();
    let name = words.join(" ").replace(['’', '′'], "'").replace('″', "''");
    if words.len() > 1 { name.replace("< ", "<").replace(" >", ">") } else { name }
}

/// The length of `<a name>`, with any primes after it.
pub(super) fn bracketed_length(text: &str) -> Option<usize> {
    padded_length(text).filter(|_| {
        let name = &text[1..text.find('>').unwrap_or(1)];
        name.trim() == name
    })
}

/// Like [`bracketed_length`], but also for `< a name >`.
pub(super) fn padded_length(text: &str) -> Option<usize> {
    let inside = text.strip_prefix('<')?;
    let (name, after) = inside.split_at(inside.find(['>', '<', '|'])?);
    let after = after.strip_prefix('>')?.trim_start_matches(['\'', '’', '′']);
    name.trim_start().starts_with(char::is_alphanumeric).then(|| text.len() - after.len())
}

/// Whether a word is `a-z`, `0..9` or `[a-zA-Z_]+`.
pub(super) fn is_range(word: &str) -> bool {
    let is_pair = |from: char, to: char| {
        matches!((from, to), ('a', 'f' | 'z') | ('A', 'F' | 'Z') | ('0' | '1', '7' | '9'))
    };
    let chars: Vec<char> = word.chars().collect();
    match chars[..] {
        [from, '-', to] | [from, '.', '.', to] | [from, '.', '.', '.', to] => {
            is_pair(from, to) && to != 'F'
        }
        ['[', ..] => chars.windows(3).any(|it| it[1] == '-' && is_pair(it[0], it[2])),
        _ => false,
    }
}
