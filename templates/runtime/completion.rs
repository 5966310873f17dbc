//! What can follow a text that is still being typed.

use super::TokenKind;
use super::alloc::vec::Vec;
use super::error::Error;
use super::input::Lexeme;
use super::machine::Machine;

/// The tokens with the repairs of earlier errors, but without the one that finishes the text.
/// `written` is what they were before any repair.
pub fn unfinished(mut tokens: Vec<Lexeme>, written: &[Lexeme], errors: &[Error]) -> Vec<Lexeme> {
    let has_text = |token: &Lexeme| token.span.start < token.span.end;
    let end = written.iter().rfind(|token| has_text(token)).map_or(0, |token| token.span.end);
    let last = errors.iter().find(|error| error.span().start >= end).and_then(Error::repair);
    if let Some(start) = last.map(|repair| repair.span().start) {
        tokens.retain(|token| token.span.start < start);
        while tokens.pop_if(|token| token.is_inserted).is_some() {}
        tokens.extend(written.iter().filter(|token| token.span.start >= start));
    }
    while tokens.pop_if(|token| !has_text(token) && !token.is_inserted).is_some() {}
    tokens
}

/// The kinds that can follow the tokens at `place`, which is empty and of no token's kind. The
/// `invisible` kinds have no text, so what follows them starts there too.
pub fn expected(
    machine: &mut Machine<'_>,
    mut before: Vec<Lexeme>,
    place: Lexeme,
    invisible: &[TokenKind],
) -> Vec<TokenKind> {
    let mut kinds = Vec::new();
    // No more blocks can end than there are tokens.
    for _ in 0..=before.len() {
        _ = machine.run(&before);
        let next = super::explain::expected(machine, &before, place);
        let passed = invisible.iter().find(|kind| next.contains(kind));
        kinds.extend(next);
        let Some(&kind) = passed else { break };
        before.push(Lexeme { kind, ..place });
    }
    kinds.sort_unstable();
    kinds.dedup();
    kinds
}
