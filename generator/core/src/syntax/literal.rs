//! Literals in quotes.

use super::cst::TokenKind;
use super::scanner::{Read, Scanner, syntax};
use crate::base::source::Span;

impl Scanner<'_> {
    /// `"text"` or `'text'`, with Rust's escapes.
    pub fn literal(&mut self) -> Read<()> {
        self.valued(Self::unescaped, TokenKind::Literal)
    }

    /// The words for a token or a rule in messages, if they come next.
    pub fn description(&mut self) -> Read<()> {
        if self.at_literal() { self.literal() } else { Ok(()) }
    }

    fn unescaped(&mut self) -> Read<String> {
        let Some(quote) = self.rest().chars().next().filter(|_| self.at_literal()) else {
            return self.expected("a literal in quotes");
        };
        let mut value = String::new();
        let mut rest = &self.rest()[1..];
        loop {
            let here = self.text.len() - rest.len();
            match rest.chars().next() {
                None | Some('\n') => {
                    let diagnostic =
                        syntax(Span::new(self.offset, here), "this literal is never closed");
                    return self
                        .fail(diagnostic.help(r#"a backslash is "\\", and a line break "\n""#));
                }
                Some(character) if character == quote => break,
                Some('\\') => match unescape(&rest[1..]) {
                    Some((character, length)) => {
                        value.extend(character);
                        rest = &rest[1 + length..];
                    }
                    None => {
                        let length = 1 + rest[1..].chars().next().map_or(0, char::len_utf8);
                        let diagnostic = syntax(Span::new(here, here + length), "unknown escape").help(
                            r#"a literal has \n \r \t \0 \\ \" \' \x7f and \u{…}; a pattern is /…/"#,
                        );
                        return self.fail(diagnostic);
                    }
                },
                Some(character) => {
                    value.push(character);
                    rest = &rest[character.len_utf8()..];
                }
            }
        }
        self.text_of_token(self.rest().len() - rest.len() + 1);
        Ok(value)
    }
}

/// What follows a backslash stands for, and how long it is.
fn unescape(text: &str) -> Option<(Option<char>, usize)> {
    let hexadecimal = |digits: &str| {
        let digits = digits.replace('_', "");
        let value = u32::from_str_radix(&digits, 16).ok().filter(|_| !digits.starts_with('+'))?;
        char::from_u32(value)
    };
    let (character, length) = match text.chars().next()? {
        'n' => ('\n', 1),
        'r' => ('\r', 1),
        't' => ('\t', 1),
        '0' => ('\0', 1),
        itself @ ('\\' | '"' | '\'') => (itself, 1),
        'x' => (hexadecimal(text.get(1..3)?).filter(char::is_ascii)?, 3),
        'u' => {
            let (digits, _) = text.strip_prefix("u{")?.split_once('}')?;
            (hexadecimal(digits)?, digits.len() + 3)
        }
        '\n' => return Some((None, text.len() - text.trim_start().len())),
        _ => return None,
    };
    Some((Some(character), length))
}
