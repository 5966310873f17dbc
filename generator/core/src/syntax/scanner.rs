//! The words of the `.ll1` notation: names, literals, patterns and punctuation.
//!
//! What a `/`, a `[` or a `{` opens depends on where it stands, so the reader asks for what it
//! expects and there is no token list. The scanner always rests after white space and comments.

use super::name::{is_name_part, name_length};
use super::tree::{Docs, Name};
use crate::base::diagnostic::{Code, Diag, Diagnostics};
use crate::base::source::Span;

/// The reading of an item has stopped, and the reason has been reported.
pub(super) struct Reported;

pub(super) type Read<T> = Result<T, Reported>;

pub(super) struct Scanner<'s> {
    pub text: &'s str,
    /// Where the next word starts.
    pub offset: usize,
    /// Where the last word ended.
    pub last_end: usize,
    /// The `///` lines just before the next word.
    docs: Docs,
    /// The hints from other notations that have been reported. A file has each throughout.
    pub hints: Vec<&'static str>,
    pub diagnostics: &'s mut Diagnostics,
}

impl<'s> Scanner<'s> {
    pub fn new(text: &'s str, diagnostics: &'s mut Diagnostics) -> Self {
        let mut scanner = Self {
            text,
            offset: 0,
            last_end: 0,
            docs: Docs::new(),
            hints: Vec::new(),
            diagnostics,
        };
        scanner.move_to(0);
        scanner
    }

    pub fn rest(&self) -> &'s str {
        &self.text[self.offset..]
    }

    pub fn at(&self, symbol: &str) -> bool {
        self.rest().starts_with(symbol)
    }

    pub fn at_end(&self) -> bool {
        self.rest().is_empty()
    }

    pub fn at_literal(&self) -> bool {
        self.rest().starts_with(['"', '\''])
    }

    pub fn eat(&mut self, symbol: &str) -> bool {
        let found = self.at(symbol);
        if found {
            self.advance(symbol.len());
        }
        found
    }

    pub fn expect(&mut self, symbol: &str) -> Read<()> {
        if self.eat(symbol) { Ok(()) } else { self.expected(&format!("`{symbol}`")) }
    }

    pub fn advance(&mut self, length: usize) -> Span {
        let span = Span::new(self.offset, self.offset + length);
        self.move_to(span.end);
        span
    }

    pub fn span_from(&self, start: usize) -> Span {
        Span::new(start, self.last_end.max(start))
    }

    pub fn take_docs(&mut self) -> Docs {
        std::mem::take(&mut self.docs)
    }

    /// Goes on with the first word at or after `offset`.
    pub fn move_to(&mut self, offset: usize) {
        self.last_end = offset;
        self.docs.clear();
        let mut rest = &self.text[offset..];
        loop {
            rest = rest.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
            self.offset = self.text.len() - rest.len();
            if rest.starts_with("//") {
                let line = rest.split('\n').next().unwrap_or(rest);
                if let Some(doc) = line.strip_prefix("///").filter(|doc| !doc.starts_with('/')) {
                    self.docs.push(doc.strip_prefix(' ').unwrap_or(doc).trim_end().to_owned());
                }
                rest = &rest[line.len()..];
            } else if let Some(comment) = rest.strip_prefix("/*") {
                rest = comment.split_once("*/").map_or_else(
                    || {
                        let opener = Span::new(self.offset, self.offset + 2);
                        self.diagnostics.push(syntax(opener, "this comment is never closed"));
                        ""
                    },
                    |(_, after)| after,
                );
            } else {
                return;
            }
        }
    }

    /// The name that comes next, without taking it.
    pub fn peek_name(&self) -> Option<&'s str> {
        let length = name_length(self.rest());
        (length > 0).then(|| &self.rest()[..length])
    }

    /// Takes a name that has a meaning only here, such as `auto`.
    pub fn eat_word(&mut self, word: &str) -> Option<Span> {
        (self.peek_name() == Some(word)).then(|| self.advance(word.len()))
    }

    pub fn name(&mut self, what: &str) -> Read<Name> {
        match self.peek_name() {
            Some("ε") => self.fail(syntax(self.next_span(), "`ε` is reserved: it means empty")),
            Some(text) => {
                Ok(Name { text: text.replace(['’', '′'], "'"), span: self.advance(text.len()) })
            }
            None => self.expected(what),
        }
    }

    /// The word of the `%directive` that comes next, without taking it.
    pub fn peek_directive(&self) -> Option<&'s str> {
        let word = self.rest().strip_prefix('%')?;
        Some(&word[..word.find(|c| !is_name_part(c)).unwrap_or(word.len())])
    }

    pub fn eat_directive(&mut self, word: &str) -> Option<Span> {
        (self.peek_directive() == Some(word)).then(|| self.advance(1 + word.len()))
    }

    /// `"text"` or `'text'`, with Rust's escapes.
    pub fn literal(&mut self) -> Read<(String, Span)> {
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
        Ok((value, self.text_of_token(self.rest().len() - rest.len() + 1)))
    }

    /// The words for a token or a rule in messages, if they come next.
    pub fn description(&mut self) -> Read<Option<String>> {
        Ok(if self.at_literal() { Some(self.literal()?.0) } else { None })
    }

    /// Passes over a literal or a pattern, in which a pasted space would quietly match no real one.
    fn text_of_token(&mut self, length: usize) -> Span {
        let mut characters = self.rest()[..length].char_indices();
        let looks_like_space = |c| matches!(c, '\u{a0}' | '\u{2000}'..='\u{200b}' | '\u{202f}');
        if let Some((index, space)) = characters.find(|&(_, c)| looks_like_space(c)) {
            let span = Span::new(self.offset + index, self.offset + index + space.len_utf8());
            let what = if space == '\u{a0}' { "a no-break space" } else { "a typographic space" };
            let diagnostic = Diag::new(
                Code::InvisibleCharacter,
                span,
                format!("this is {what}, not a plain one"),
            );
            let escape = space.escape_unicode();
            self.diagnostics
                .push(diagnostic.help(format!("type a space, or write `{escape}` if it is meant")));
        }
        self.advance(length)
    }

    /// `/…/`. Gives the text between the slashes, and the span with them.
    pub fn regex(&mut self) -> Read<(String, Span)> {
        let mut bytes = super::PatternBytes::new(&self.rest()[1..]);
        if let Some(end) = bytes.find_end() {
            return Ok((self.rest()[1..=end].to_owned(), self.text_of_token(end + 2)));
        }
        let line = self.rest().split('\n').next().unwrap_or_default();
        let span = Span::new(self.offset, self.offset + line.len());
        let help = match bytes.is_in_class() {
            false => "end it with `/`",
            true => r"a `[` opens a class, which needs its `]`; the character itself is `\[`",
        };
        self.fail(Diag::new(Code::Pattern, span, "this pattern is never closed").help(help))
    }

    /// The next name or character.
    pub fn next_span(&self) -> Span {
        let character = self.rest().chars().next().map_or(0, char::len_utf8);
        let length = match self.peek_directive() {
            Some(word) => 1 + word.len(),
            None => name_length(self.rest()).max(character),
        };
        Span::new(self.offset, self.offset + length)
    }

    pub fn unexpected(&self, what: &str) -> Diag {
        let span = self.next_span();
        let found = &self.text[span.range()];
        if found.is_empty() {
            let message = format!("expected {what}, found the end of the file");
            return syntax(Span::at(self.last_end), message);
        }
        let shown = match found.chars().all(|c| c.is_ascii_graphic() || c.is_alphanumeric()) {
            true => format!("`{found}`"),
            false => format!("`{}`", found.escape_debug()),
        };
        let diagnostic = syntax(span, format!("expected {what}, found {shown}"));
        match found.chars().next().and_then(pasted) {
            Some(cause) => diagnostic.help(cause),
            None if self.at("#") && !self.text[..self.offset].ends_with(is_name_part)
                || self.at("(*")
                || self.at("--") =>
            {
                diagnostic.help("a comment starts with `//`")
            }
            None => diagnostic,
        }
    }

    pub fn expected<T>(&mut self, what: &str) -> Read<T> {
        self.fail(self.unexpected(what))
    }

    pub fn fail<T>(&mut self, diagnostic: Diag) -> Read<T> {
        self.diagnostics.push(diagnostic);
        Err(Reported)
    }
}

/// What to say of a character that comes from a slide or a web page rather than from a keyboard.
pub(super) fn pasted(character: char) -> Option<&'static str> {
    match character {
        '“' | '”' | '„' | '‘' | '’' => {
            Some("this is a curly quote, as word processors make them; type a straight one instead")
        }
        '–' | '—' | '−' => {
            Some("this is a dash, as word processors make them; type `-` instead")
        }
        '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{ad}' => {
            Some("this is an invisible character, often pasted from a web page; delete it")
        }
        _ => None,
    }
}

pub(super) fn syntax(span: Span, message: impl Into<String>) -> Diag {
    Diag::new(Code::Syntax, span, message)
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
