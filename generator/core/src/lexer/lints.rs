//! Warns of tokens that work as declared, but hardly as meant.

use super::alphabet::Alphabet;
use super::dfa::Dfa;
use super::pattern::Accept;
use crate::base::diagnostic::{Code, Diag, Diagnostics};
use crate::base::source::Span;
use crate::grammar::{Grammar, ModeId, Token, TokenId};
use crate::syntax::{Pattern, Text};

/// `"[0-9]+"` and `'0'..'9'` are patterns in other notations, and something else in ours.
pub(super) fn patterns_in_quotes(grammar: &Grammar, diagnostics: &mut Diagnostics) {
    for pattern in grammar.tokens.iter().flat_map(|token| &token.patterns) {
        let Text::Literal(text) = &pattern.text else { continue };
        let (span, message, meant) = match &pattern.closer {
            Some(closer) if is_range(text.as_bytes(), closer.text.as_bytes()) => (
                Span::new(pattern.span.start, closer.span.end),
                format!(
                    "this is no range: it matches any text from a `{text}` to a `{}`",
                    closer.text
                ),
                format!("[{text}-{}]", closer.text),
            ),
            None if has_class(text) => (
                pattern.span,
                "this is a literal, which matches only these very characters".to_owned(),
                text.clone(),
            ),
            _ => continue,
        };
        let help = format!("a pattern stands between slashes, in a `%token`: `/{meant}/`");
        diagnostics.push(Diag::new(Code::MisleadingNotation, span, message).help(help));
    }
}

fn is_range(first: &[u8], last: &[u8]) -> bool {
    let kinds = [u8::is_ascii_digit, u8::is_ascii_lowercase, u8::is_ascii_uppercase];
    matches!((first, last), ([first], [last])
        if last.saturating_sub(*first) > 1 && kinds.iter().any(|is| is(first) && is(last)))
}

fn has_class(text: &str) -> bool {
    let mut classes = text.split('[').skip(1).filter_map(|rest| Some(rest.split_once(']')?.0));
    classes.any(|class| {
        class.as_bytes().windows(3).any(|it| it[1] == b'-' && is_range(&it[..1], &it[2..]))
    })
}

/// Tokens that are not hidden, but lose text that they are plainly meant for.
pub(super) fn overlaps(
    grammar: &Grammar,
    dfa: &Dfa,
    alphabet: &Alphabet,
    diagnostics: &mut Diagnostics,
) {
    let winner = |mode, text: &str| winner(dfa, alphabet, mode, text);
    for mode in grammar.modes.ids() {
        if let (Some(line_break), Some(space)) = (winner(mode, "\n"), winner(mode, " \n"))
            && !grammar.tokens[line_break].skip
            && grammar.tokens[space].skip
        {
            let (name, other) = (grammar.token_text(line_break), grammar.token_text(space));
            let message =
                format!("`{other}` skips a line break after a space, so `{name}` is lost");
            let diagnostic =
                Diag::new(Code::OverlappingTokens, grammar.tokens[space].span, message)
                    .also(grammar.tokens[line_break].span, "loses to the longer match")
                    .help(r"leave line breaks out of what is skipped: `/[ \t\r]+/`");
            diagnostics.push(diagnostic);
        }
    }
    for (id, token) in grammar.tokens.entries() {
        let words = token.patterns.iter().filter_map(word_in_any_case);
        let mut spellings = words.flat_map(|word| [word.to_lowercase(), word.to_uppercase()]);
        let lost = spellings.find_map(|text| {
            let other = winner(*token.modes.first()?, &text)?;
            let Token { contextual, .. } = grammar.tokens[other];
            let is_pattern = grammar.tokens[other].literal().is_none();
            (other != id && is_pattern && !contextual).then_some((text, other))
        });
        if let Some((text, other)) = lost {
            let (name, other_name) = (grammar.token_text(id), grammar.token_text(other));
            let message = format!("`{other_name}` takes `{text}` from `{name}`");
            let diagnostic = Diag::new(Code::OverlappingTokens, token.span, message)
                .also(grammar.tokens[other].span, "on a tie, the earlier pattern wins")
                .help(format!("declare `{name}` first, or use a literal and `%ignore_case;`"));
            diagnostics.push(diagnostic);
        }
    }
}

/// `%indentation` makes its tokens from skipped line breaks, so there must be some.
pub(super) fn line_breaks(
    grammar: &Grammar,
    dfa: &Dfa,
    alphabet: &Alphabet,
    diagnostics: &mut Diagnostics,
) {
    let Some(indentation) = &grammar.indentation else { return };
    let winner = |mode, text| winner(dfa, alphabet, mode, text);
    let is_skipped = |token: Option<TokenId>| token.is_some_and(|it| grammar.tokens[it].skip);
    let skips = |mode| ["\n", "\r\n"].into_iter().any(|text| is_skipped(winner(mode, text)));
    if grammar.entered_modes().into_iter().any(skips) {
        return;
    }
    let message = "`%indentation` needs trivia that matches a line break";
    let mut diagnostic = Diag::new(Code::Misuse, indentation.span, message)
        .help(r"its tokens are made from the line breaks in white space: `%skip SPACE = /\s+/;`");
    if let Some(token) = winner(ModeId::DEFAULT, "\n") {
        diagnostic = diagnostic.also(grammar.tokens[token].span, "this token takes them");
    }
    diagnostics.push(diagnostic);
}

/// The ordinary token that matches all of `text`.
fn winner(dfa: &Dfa, alphabet: &Alphabet, mode: ModeId, text: &str) -> Option<TokenId> {
    let mut classes = text.chars().map(|character| alphabet.class(character));
    let end = classes.try_fold(dfa.starts[mode], |state, class| dfa.states[state].next(class))?;
    match dfa.states[end].accept? {
        Accept::Token(token) => Some(token),
        Accept::Opener(_) => None,
    }
}

/// The word in `/(?i)word/`.
fn word_in_any_case(pattern: &Pattern) -> Option<&str> {
    let Text::Regex(regex) = &pattern.text else { return None };
    regex.strip_prefix("(?i)").filter(|word| word.chars().all(|c| c.is_alphanumeric() || c == '_'))
}
