//! The generated parser and the callbacks that it needs.
#![allow(clippy::all, reason = "generated code")]

use crate::lexer::{Spaces, Token};
use logos::Logos;

pub type Diagnostic = (Span, String);

include!(concat!(env!("OUT_DIR"), "/generated.rs"));

impl<'a> ParserCallbacks<'a> for Parser<'a> {
    type Diagnostic = Diagnostic;
    type Context = Spaces;

    fn create_tokens(
        spaces: &mut Spaces,
        source: &'a str,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> (Vec<Token>, Vec<Span>) {
        let (mut tokens, mut spans) = (Vec::new(), Vec::new());
        for (token, span) in Token::lexer_with_extras(source, *spaces).spanned() {
            tokens.push(token.unwrap_or_else(|()| {
                diagnostics.push((span.clone(), "invalid token".to_owned()));
                Token::Error
            }));
            spans.push(span);
        }
        (tokens, spans)
    }

    fn create_diagnostic(&self, span: Span, message: String) -> Diagnostic {
        (span, message)
    }
}
