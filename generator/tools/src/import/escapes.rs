//! Decodes the literals and the character sets of ANTLR.

use super::tree::Set;

type Decoded<T> = Result<T, String>;

/// `typed` includes the quotes.
pub fn literal(typed: &str) -> Decoded<String> {
    let mut units = Vec::new();
    for code in code_points(typed)? {
        // Older grammars spell a character beyond U+FFFF as two surrogates.
        match char::from_u32(code) {
            Some(character) => units.extend(character.encode_utf16(&mut [0; 2]).iter()),
            None => units.push(code as u16),
        }
    }
    // No UTF-8 text holds half a pair, and hardly any holds this noncharacter.
    Ok(char::decode_utf16(units).map(|it| it.unwrap_or('\u{ffff}')).collect())
}

/// `'a'..'z'`
pub fn range(first: &str, last: &str) -> Decoded<Set> {
    let single = |typed| match (&code_points(typed)?[..], literal(typed)?) {
        ([only], _) => Ok(*only),
        (_, text) => text
            .parse::<char>()
            .map(u32::from)
            .map_err(|_| format!("each end of a range is one character, and {typed} is not")),
    };
    Ok(Set { ranges: vec![ordered(single(first)?, single(last)?)?], properties: Vec::new() })
}

/// `[a-z_\p{L}]`
pub fn set(typed: &str) -> Decoded<Set> {
    let (mut set, mut rest) = (Set::default(), inside(typed));
    while !rest.is_empty() {
        if (rest.starts_with("\\p{") || rest.starts_with("\\P{"))
            && let Some(end) = rest.find('}')
        {
            set.properties.push(rest[..=end].to_owned());
            rest = &rest[end + 1..];
            continue;
        }
        let first = code_point(&mut rest)?;
        let mut last = first;
        if let Some(after) = rest.strip_prefix('-').filter(|after| !after.is_empty()) {
            rest = after;
            last = code_point(&mut rest)?;
        }
        set.ranges.push(ordered(first, last)?);
    }
    Ok(set)
}

fn inside(typed: &str) -> &str {
    &typed[1..typed.len() - 1]
}

fn ordered(first: u32, last: u32) -> Decoded<(u32, u32)> {
    if first <= last { Ok((first, last)) } else { Err("this range ends before it starts".into()) }
}

fn code_points(typed: &str) -> Decoded<Vec<u32>> {
    let (mut codes, mut rest) = (Vec::new(), inside(typed));
    while !rest.is_empty() {
        codes.push(code_point(&mut rest)?);
    }
    Ok(codes)
}

/// Takes a character or an escape from the start of `rest`.
fn code_point(rest: &mut &str) -> Decoded<u32> {
    let mut chars = rest.chars();
    let character = match (chars.next().unwrap_or_default(), chars.clone().next()) {
        ('\\', Some('u')) => return hexadecimal(rest),
        ('\\', Some(escaped)) => {
            chars.next();
            match escaped {
                'n' => '\n',
                'r' => '\r',
                't' => '\t',
                'b' => '\u{8}',
                'f' => '\u{c}',
                letter if letter.is_alphanumeric() => {
                    return Err(format!("`\\{letter}` is no escape sequence of ANTLR"));
                }
                other => other,
            }
        }
        (plain, _) => plain,
    };
    *rest = chars.as_str();
    Ok(character.into())
}

/// Takes `\u00e9` or `\u{1F600}`.
fn hexadecimal(rest: &mut &str) -> Decoded<u32> {
    let digits = &rest[2..];
    let parts = match digits.strip_prefix('{') {
        Some(braced) => braced.split_once('}'),
        None => digits.split_at_checked(4),
    };
    let parsed =
        parts.and_then(|(digits, after)| Some((u32::from_str_radix(digits, 16).ok()?, after)));
    let (code, after) = parsed
        .filter(|&(code, _)| code <= char::MAX.into())
        .ok_or("`\\u` needs four hexadecimal digits, or a code point in braces")?;
    *rest = after;
    Ok(code)
}
