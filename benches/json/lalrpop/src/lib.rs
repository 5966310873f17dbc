//! JSON by LALRPOP over a logos lexer.

#[path = "../../tokens.rs"]
mod tokens;

use json_value::Value;
use logos::Logos;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    json
);

pub fn parse(input: &str) -> Result<Value<'_>, String> {
    let tokens = tokens::Token::lexer(input).spanned().map(|(token, span)| match token {
        Ok(token) => Ok((span.start, token, span.end)),
        Err(()) => Err(span.start),
    });
    json::ValueParser::new().parse(tokens).map_err(|error| format!("{error:?}"))
}
