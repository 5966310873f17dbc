//! What can follow a text that is still being typed.

use super::TokenKind;
use super::alloc::vec::Vec;
use super::input::Lexeme;
use super::machine::Machine;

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
