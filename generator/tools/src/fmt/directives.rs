//! The layout of a file's items, and of the directives among them.

use ll1_core::syntax::cst::{Child, Node, NodeKind};

use super::printer::{Gap, INDENT, Printer, SPACE};
use super::rules;
use super::spacing::{all_pieces, is, pieces};

pub(super) fn file(printer: &mut Printer, file: &Node) {
    for (index, child) in file.children.iter().enumerate() {
        match child {
            // A `;` on its own goes with the item before it, as in `%rust { … };`.
            Child::Node(node) if index > 0 && is(&node.children[0], ";") => {
                printer.pieces(Gap::Spaces(0), &all_pieces(node))
            }
            Child::Node(node) => item(printer, node, 0),
            Child::Token(end) => printer.token(Gap::End { indent: 0, items: 0 }, end),
        }
    }
}

fn item(printer: &mut Printer, node: &Node, indent: usize) {
    let (all, gap) = (all_pieces(node), Gap::Item(indent));
    let has_patterns = |definition: &Node| definition.node(NodeKind::Pattern).is_some();
    printer.indented(indent + INDENT, |printer| {
        if node.kind == NodeKind::Rule {
            rules::rule(printer, node);
        } else if node.nodes_of(NodeKind::Directive).count() < 2 && printer.fits(gap, &all, 0) {
            printer.pieces(gap, &all);
        } else if node.token("%mode").is_some() {
            mode(printer, node, indent);
        } else if node.nodes().any(has_patterns) {
            definitions(printer, node, indent);
        } else {
            fill(printer, gap, node, node.children.len());
        }
    });
}

/// Writes the first `count` children, with as many on each line as fit.
fn fill(printer: &mut Printer, gap: Gap, node: &Node, count: usize) {
    for index in 0..count {
        let word = pieces(node, index..index + 1);
        let gap = match index {
            0 => gap,
            _ if index == 1 || word[0].is_tight => Gap::before(word[0].is_tight),
            _ => printer.filling(&word),
        };
        printer.pieces(gap, &word);
    }
}

fn mode(printer: &mut Printer, node: &Node, indent: usize) {
    let head = node.children.iter().take_while(|child| !is(child, "{")).count() + 1;
    fill(printer, Gap::Item(indent), node, head);
    for child in &node.children[head..] {
        match child {
            Child::Node(node) => item(printer, node, indent + INDENT),
            Child::Token(brace) => {
                printer.token(Gap::End { indent, items: indent + INDENT }, brace)
            }
        }
    }
}

/// A `%token`, `%skip` or `%fragment` that is too long for a line. Each definition starts one.
fn definitions(printer: &mut Printer, node: &Node, indent: usize) {
    let has_several = node.nodes().count() > 1;
    for (index, child) in node.children.iter().enumerate() {
        match child {
            Child::Token(word) if index == 0 => printer.token(Gap::Item(indent), word),
            Child::Token(punctuation) => printer.token(Gap::Spaces(0), punctuation),
            Child::Node(node) if has_several => {
                printer.indented(indent + 2 * INDENT, |printer| {
                    definition(printer, Gap::Line(indent + INDENT), node)
                });
            }
            Child::Node(node) => definition(printer, SPACE, node),
        }
    }
}

/// If it is too long for a line, each pattern starts one.
fn definition(printer: &mut Printer, gap: Gap, node: &Node) {
    if printer.fits(gap, &all_pieces(node), 1) {
        return printer.pieces(gap, &all_pieces(node));
    }
    for (index, child) in node.children.iter().enumerate() {
        let gap = match index {
            0 => gap,
            _ if is(&node.children[index - 1], "=") => Gap::Line(printer.indent),
            _ if is(child, "|") => Gap::Line(printer.indent - "| ".len()),
            _ => SPACE,
        };
        printer.pieces(gap, &pieces(node, index..index + 1));
    }
}
