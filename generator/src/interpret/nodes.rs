//! Builds the nodes that the generated tree parser would, from the productions that the machine takes.

use super::Interpreter;
use super::runtime::error::{Error, MOST_MISTAKES, found_at, mistake};
use super::runtime::input::Lexeme;
use super::runtime::nodes::{Branch, Mark, close};
use super::runtime::{NodeKind, Span, TokenKind};
use ll1_core::analysis::{Kind, Production, ProductionId, Symbol};
use ll1_core::base::index::Id;
use ll1_core::grammar::TokenId;

enum Work<'w> {
    Token(TokenId),
    /// The next production. An operator's node starts where its left operand does, at the mark.
    Production(Mark),
    Close(Mark, NodeKind),
    /// The end of an alternative with `%error`.
    Mistake(Mark, &'w str),
}

/// `root` holds what there is if the tokens are no sentence. A soft keyword that stands for a name
/// gets the kind of that name. The errors are those of the alternatives with `%error`.
pub(super) fn build(
    interpreter: &Interpreter,
    productions: Vec<ProductionId>,
    text: &str,
    tokens: &mut [Lexeme],
    root: NodeKind,
) -> (Vec<Branch>, Vec<(u32, Error)>) {
    let (grammar, bnf) = (&interpreter.checked.grammar, &interpreter.checked.analysis.bnf);
    let mut mistakes = Vec::new();
    let mut productions = productions.into_iter();
    let (mut nodes, mut taken, mut work) = (Vec::new(), 0, vec![Work::Production(Mark::default())]);
    while let Some(next) = work.pop() {
        match next {
            Work::Token(token) if bnf.matches(token, TokenId::new(tokens[taken].kind.into())) => {
                tokens[taken].kind = token.index() as TokenKind;
                taken += 1;
            }
            Work::Token(_) => return (close_root(nodes, taken, root), mistakes),
            Work::Close(mark, kind) => close(&mut nodes, mark, taken, Some(kind), 0),
            Work::Mistake(..) if mistakes.len() == MOST_MISTAKES => {}
            Work::Mistake(mark, message) => {
                let end = tokens[..taken].last().map_or(0, |token| token.span.end);
                let span = Span { start: tokens[mark.tokens as usize].span.start.min(end), end };
                let error = mistake(text, span, message, taken + 1 == tokens.len());
                mistakes.push((found_at(tokens, taken), error));
            }
            Work::Production(outer) => {
                let Some(id) = productions.next() else {
                    return (close_root(nodes, taken, root), mistakes);
                };
                let (production, here) = (
                    &bnf.productions[id],
                    Mark { tokens: taken as u32, nodes: nodes.len() as u32 },
                );
                let mark = if bnf.owner(id).kind == Kind::Operators { outer } else { here };
                // The item that goes on with a loop lies outside the alternative's node.
                let (own, links) = match &production.items[..] {
                    [own @ .., last] if last.element.is_none() => (own, 1),
                    all => (all, 0),
                };
                work.extend((0..links).map(|_| Work::Production(mark)));
                work.extend(node_kind(interpreter, production).map(|kind| Work::Close(mark, kind)));
                let error =
                    production.alternative.and_then(|id| grammar.alternatives[id].error.as_ref());
                work.extend(error.map(|(message, _)| Work::Mistake(mark, message)));
                work.extend(own.iter().rev().map(|item| match item.symbol {
                    Symbol::Token(token) => Work::Token(token),
                    Symbol::Nonterminal(_) => Work::Production(mark),
                }));
            }
        }
    }
    (nodes, mistakes)
}

fn close_root(mut nodes: Vec<Branch>, taken: usize, root: NodeKind) -> Vec<Branch> {
    close(&mut nodes, Mark::default(), taken, Some(root), 0);
    nodes
}

fn node_kind(interpreter: &Interpreter, production: &Production) -> Option<NodeKind> {
    let (id, owner) =
        (production.alternative?, &interpreter.checked.analysis.bnf.nonterminals[production.owner]);
    match owner.kind {
        _ if interpreter.names.named_nodes.contains_key(&id) => Some(NodeKind::Named(id.index())),
        Kind::Rule | Kind::Operand | Kind::Operators => Some(NodeKind::Rule(owner.rule.index())),
        _ => None,
    }
}
