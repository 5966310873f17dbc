//! Cuts a `.ll1` file into tokens as the parser asks for them, and collects them into nodes.
//!
//! What a `/`, a `[` or a `{` opens depends on where it stands, so there is no lexer that runs
//! ahead of the parser. The scanner always rests after white space and comments.

use super::cst::{Child, Node, NodeKind, Token, TokenKind, Trivia, TriviaKind};
use super::name::{is_name_part, name_length, unknown_to_rustc};
use super::strays::{instead_of_attribute, pasted};
use crate::base::diagnostic::{Code, Diag, Diagnostics, TextEdit};
use crate::base::source::Span;

/// The reading of an item has stopped, and the reason has been reported.
pub(super) struct Reported;

pub(super) type Read<T> = Result<T, Reported>;

pub(super) struct Scanner<'s> {
    /// The source map's text, up to the end of the part that is being read.
    pub text: &'s str,
    /// Where the next token starts.
    pub offset: usize,
    /// Where the last token ended.
    pub last_end: usize,
    /// The trivia between those two.
    leading: Vec<Trivia>,
    /// The tokens and nodes that have no parent yet.
    orphans: Vec<Child>,
    /// The hints from other notations that have been reported. A file has each throughout.
    pub hints: Vec<&'static str>,
    pub diagnostics: &'s mut Diagnostics,
}

/// A place in the tree where a node may turn out to start.
#[derive(Clone, Copy)]
pub(super) struct Mark(usize);

impl<'s> Scanner<'s> {
    pub fn new(text: &'s str, part: Span, diagnostics: &'s mut Diagnostics) -> Self {
        let (text, offset, last_end) = (&text[..part.end], part.start, part.start);
        let (leading, orphans, hints) = Default::default();
        let mut scanner = Self { text, offset, last_end, leading, orphans, hints, diagnostics };
        scanner.skip_trivia();
        scanner
    }

    pub fn mark(&self) -> Mark {
        Mark(self.orphans.len())
    }

    /// Makes a node of all that has been read since `mark`.
    pub fn close(&mut self, mark: Mark, kind: NodeKind) {
        self.close_item(mark, kind, false);
    }

    pub fn close_item(&mut self, mark: Mark, kind: NodeKind, is_broken: bool) {
        let children = self.orphans.split_off(mark.0);
        let start = children.iter().map(Child::span).find(|span| span.start < span.end);
        let span = self.span_from(start.map_or(self.last_end, |span| span.start));
        self.orphans.push(Child::Node(Node { kind, span, children, is_broken }));
    }

    /// Makes a node of what `read` reads. If that fails, its tokens are left to the enclosing item.
    pub fn node<T>(&mut self, kind: NodeKind, read: impl FnOnce(&mut Self) -> Read<T>) -> Read<T> {
        let mark = self.mark();
        let value = read(self)?;
        self.close(mark, kind);
        Ok(value)
    }

    /// The tree of the whole text, which has been read to its end.
    pub fn finish(mut self) -> Node {
        self.take(TokenKind::End, 0);
        let span = self.span_from(self.orphans[0].span().start);
        Node { kind: NodeKind::File, span, children: self.orphans, is_broken: false }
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

    /// Takes punctuation, or a token whose kind [`Self::valued`] will set.
    pub fn advance(&mut self, length: usize) -> Span {
        self.take(TokenKind::Punctuation, length)
    }

    /// Takes all text up to `offset` as one token.
    pub fn move_to(&mut self, offset: usize) {
        self.advance(offset - self.offset);
    }

    pub fn take(&mut self, kind: TokenKind, length: usize) -> Span {
        let span = Span::new(self.offset, self.offset + length);
        let (text, leading) =
            (self.text[span.range()].to_owned(), std::mem::take(&mut self.leading));
        self.orphans.push(Child::Token(Token { kind, text, span, leading }));
        (self.offset, self.last_end) = (span.end, span.end);
        self.skip_trivia();
        span
    }

    /// Lets `read` take one token, and stores its result in that token's kind.
    pub fn valued<T>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Read<T>,
        kind: impl FnOnce(T) -> TokenKind,
    ) -> Read<()> {
        let before = self.orphans.len();
        let value = read(self);
        let outcome = if value.is_ok() { Ok(()) } else { Err(Reported) };
        if let Some(Child::Token(token)) = self.orphans.get_mut(before) {
            token.kind = value.map_or(TokenKind::Unread, kind);
        }
        outcome
    }

    pub fn span_from(&self, start: usize) -> Span {
        Span::new(start, self.last_end.max(start))
    }

    /// The white space and comments before the next token.
    pub fn gap(&self) -> &'s str {
        &self.text[self.last_end..self.offset]
    }

    fn skip_trivia(&mut self) {
        loop {
            let rest = self.rest();
            let after_space =
                rest.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
            let (kind, length) = if after_space.len() < rest.len() {
                (TriviaKind::Space, rest.len() - after_space.len())
            } else if rest.starts_with("//") {
                let is_doc = rest.starts_with("///") && !rest.starts_with("////");
                let kind = if is_doc { TriviaKind::DocComment } else { TriviaKind::LineComment };
                (kind, rest.find('\n').unwrap_or(rest.len()))
            } else if let Some(comment) = rest.strip_prefix("/*") {
                let length = comment.find("*/").map(|inside| inside + "/**/".len());
                if length.is_none() {
                    let opener = Span::new(self.offset, self.offset + 2);
                    self.diagnostics.push(syntax(opener, "this comment is never closed"));
                }
                (TriviaKind::BlockComment, length.unwrap_or(rest.len()))
            } else {
                return;
            };
            let span = Span::new(self.offset, self.offset + length);
            self.leading.push(Trivia { kind, text: rest[..length].to_owned(), span });
            self.offset = span.end;
        }
    }

    /// The name that comes next, without taking it.
    pub fn peek_name(&self) -> Option<&'s str> {
        let length = name_length(self.rest());
        (length > 0).then(|| &self.rest()[..length])
    }

    /// Takes a name that has a meaning only here, such as `auto`.
    pub fn eat_word(&mut self, word: &str) -> bool {
        let found = self.peek_name() == Some(word);
        if found {
            self.take(TokenKind::Keyword, word.len());
        }
        found
    }

    pub fn name(&mut self, what: &str) -> Read<&'s str> {
        let name = match self.peek_name() {
            Some("ε") => {
                return self.fail(syntax(self.next_span(), "`ε` is reserved: it means empty"));
            }
            Some(name) => name,
            None => return self.expected(what),
        };
        if let Some(diagnostic) = unknown_to_rustc(name, self.offset) {
            self.diagnostics.push(diagnostic);
        }
        self.take(TokenKind::Name, name.len());
        Ok(name)
    }

    /// The word of the `%directive` that comes next, without taking it.
    pub fn peek_directive(&self) -> Option<&'s str> {
        let word = self.rest().strip_prefix('%')?;
        Some(&word[..word.find(|c| !is_name_part(c)).unwrap_or(word.len())])
    }

    pub fn eat_directive(&mut self, word: &str) -> Option<Span> {
        (self.peek_directive() == Some(word))
            .then(|| self.take(TokenKind::Directive, 1 + word.len()))
    }

    /// Passes over a literal or a pattern, in which a pasted space would quietly match no real one.
    pub fn text_of_token(&mut self, length: usize) -> Span {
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
            let help = format!("type a space, or write `{escape}` if it is meant");
            let diagnostic =
                diagnostic.help(help).fix("type a space", [TextEdit::replace(span, " ")]);
            self.diagnostics.push(diagnostic.fix_with(&escape.to_string()));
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
            None if self.at("#[") || self.at("#![") => {
                diagnostic.help(instead_of_attribute(self.rest()))
            }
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

pub(super) fn syntax(span: Span, message: impl Into<String>) -> Diag {
    Diag::new(Code::Syntax, span, message)
}
