//! Builds the nodes that the generated tree parser would, from the productions that the table takes.

use super::Interpreter;
use super::runtime::NodeKind;
use super::runtime::machine::Machine;
use super::runtime::nodes::{Branch, Mark, close};
use super::runtime::table::{Lexeme, Move, Tokens};
use ll1_core::analysis::{Kind, Production, ProductionId, Symbol};
use ll1_core::base::index::Id;

enum Work {
    Token,
    /// The next production. An operator's node starts where its left operand does, at the mark.
    Production(Mark),
    Close(Mark, NodeKind),
}

/// The productions of a leftmost derivation, as far as the tokens are a sentence.
pub(super) fn derivation(
    interpreter: &Interpreter,
    mut machine: Machine,
    tokens: &[Lexeme],
) -> Vec<ProductionId> {
    let (mut state, view, mut productions) = (machine.state, Tokens::new(tokens), Vec::new());
    while state.taken < tokens.len() {
        productions.extend(interpreter.program.productions.get(&state.place.address));
        if !matches!(machine.step(&mut state, &view), Move::Went | Move::Took) {
            break;
        }
    }
    productions
}

/// `root` holds what there is if the tokens are no sentence.
pub(super) fn build(
    interpreter: &Interpreter,
    machine: Machine,
    tokens: &[Lexeme],
    root: NodeKind,
) -> Vec<Branch> {
    let bnf = &interpreter.checked.analysis.bnf;
    let mut productions = derivation(interpreter, machine, tokens).into_iter();
    let (mut nodes, mut taken, mut work) = (Vec::new(), 0, vec![Work::Production(Mark::default())]);
    while let Some(next) = work.pop() {
        match next {
            Work::Token => taken = (taken + 1).min(tokens.len() - 1),
            Work::Close(mark, kind) => close(&mut nodes, mark, taken, Some(kind), 0),
            Work::Production(outer) => {
                let Some(id) = productions.next() else {
                    close(&mut nodes, Mark::default(), taken, Some(root), 0);
                    break;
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
                work.extend(own.iter().rev().map(|item| match item.symbol {
                    Symbol::Token(_) => Work::Token,
                    Symbol::Nonterminal(_) => Work::Production(mark),
                }));
            }
        }
    }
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
