//! Lines and their indentation, as a reader sees them.

use core::ops::Range;

use super::input::Lexeme;

/// The most tokens on either side of an error that count as its line.
pub const LONGEST_LINE: usize = 40;

#[inline]
pub fn starts_line(input: &str, tokens: &[Lexeme], index: usize) -> bool {
    let Some(previous) = tokens[..index].last().map(|token| token.span) else { return true };
    // The token before may itself be the line break.
    let from = previous.end - u32::from(previous.start < previous.end);
    match input.as_bytes().get(from as usize..tokens[index].span.start as usize) {
        Some(&[only]) => only == b'\n',
        Some(&[first, second]) => first == b'\n' || second == b'\n',
        between => between.is_some_and(|text| {
            text[text.len().min(1)..].starts_with(b"\n") || text.contains(&b'\n')
        }),
    }
}

/// The tokens of the line of the one at `index`, unless that is very long.
pub fn line(input: &str, tokens: &[Lexeme], index: usize) -> Option<Range<usize>> {
    let is_start = |&index: &usize| index + 1 >= tokens.len() || starts_line(input, tokens, index);
    let start = (0..=index).rev().take(LONGEST_LINE).find(is_start)?;
    let end = (index + 1..).take(LONGEST_LINE).find(is_start)?;
    Some(start..end.min(tokens.len() - 1))
}

/// The width of the white space before the token.
pub fn indentation(input: &str, token: Lexeme) -> usize {
    let before = input.as_bytes()[..token.span.start as usize].iter().rev();
    let white = before.take_while(|byte| matches!(byte, b' ' | b'\t')).take(256);
    white.map(|&byte| if byte == b'\t' { 8 } else { 1 }).sum()
}
