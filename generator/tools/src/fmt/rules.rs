//! The layout of a rule. One that is too long or too rich for a line has an alternative on each:
//!
//! ```text
//! statement
//!   = "if" condition block   @If
//!   | "return" expression?   @Return
//!   ;
//! ```

use ll1_core::syntax::cst::{Child, Node, NodeKind, Token};

use super::printer::{Gap, INDENT, Printer, SPACE, WIDTH};
use super::spacing::{Piece, all_pieces, is, is_empty, is_tight, pieces, width};

/// Between the longest alternative and the column of actions and names.
const MARGIN: usize = 2;
/// By so much the `=` and the bars stand to the left of the alternatives.
const HANG: usize = "| ".len();

pub(super) fn rule(printer: &mut Printer, node: &Node) {
    let all = all_pieces(node);
    let has_several = alternatives(node).count() > 1;
    let is_rich = node.token(">").is_some()
        || has_several && alternatives(node).any(|it| !ending(it).is_empty())
        || leading_bar(node).is_some_and(starts_line);
    if !is_rich && printer.fits(Gap::Item(0), &all, 0) {
        return printer.pieces(Gap::Item(0), &all);
    }
    let head = node.children.iter().take_while(|child| !is(child, "=") && !is(child, "|=")).count();
    let end = node.children.len() - 1;
    printer.pieces(Gap::Item(0), &pieces(node, 0..head));
    body(printer, node, head..end);
    let semicolon = pieces(node, end..end + 1);
    let gap =
        if has_several { Gap::Line(INDENT - HANG) } else { Gap::before(semicolon[0].is_tight) };
    printer.pieces(gap, &semicolon);
}

fn alternatives(node: &Node) -> impl Iterator<Item = &Node> {
    node.nodes_of(NodeKind::Alternative)
}

/// The `|` in `a = | b`. It keeps its place, which decides whether it gets a warning.
fn leading_bar(rule: &Node) -> Option<&Token> {
    let is_alternative =
        |child: &Child| matches!(child, Child::Node(it) if it.kind == NodeKind::Alternative);
    match &rule.children[rule.children.iter().position(is_alternative)?..] {
        [first, Child::Token(bar), ..] if is_empty(first) && bar.is("|") => Some(bar),
        _ => None,
    }
}

fn starts_line(token: &Token) -> bool {
    token.leading.iter().any(|trivia| trivia.text.contains('\n'))
}

/// The action, the `@Name` and the `%error` of an alternative.
fn ending(alternative: &Node) -> Vec<Piece<'_>> {
    let start = 1 + usize::from(alternative.node(NodeKind::Guard).is_some());
    pieces(alternative, start..alternative.children.len())
}

/// The alternatives among the children in `range`, each on a line that its separator starts.
fn body(printer: &mut Printer, node: &Node, range: std::ops::Range<usize>) {
    let column = ending_column(printer.indent, node);
    let kept_bar = leading_bar(node).filter(|bar| node.kind == NodeKind::Rule && !starts_line(bar));
    // A group of plain words reads better filled.
    let is_filled =
        node.kind == NodeKind::Group && alternatives(node).all(|it| it.leaves().count() == 1);
    for index in range {
        match &node.children[index] {
            Child::Node(child) if is(&node.children[index - 1], "(") => {
                alternative(printer, Gap::Line(printer.indent), child, column);
            }
            Child::Node(child) => alternative(printer, SPACE, child, column),
            Child::Token(token) => {
                let stays = token.text.starts_with('%')
                    || is(&node.children[index - 1], "|=")
                    || kept_bar.is_some_and(|bar| bar.span == token.span)
                    || is_filled
                        && token.comments().next().is_none()
                        && printer.fits(SPACE, &pieces(node, index..index + 2), 0);
                printer.token(if stays { SPACE } else { Gap::Line(printer.indent - HANG) }, token);
            }
        }
    }
}

/// The column where the endings of the alternatives start.
///
/// It is the rightmost that leaves room for the endings of all shorter alternatives, so one very long
/// alternative does not push the others off their lines.
fn ending_column(indent: usize, node: &Node) -> usize {
    let mut rows = Vec::new();
    for (index, child) in node.children.iter().enumerate() {
        let Child::Node(alternative) = child else { continue };
        if alternative.kind != NodeKind::Alternative {
            continue;
        }
        let has_associativity =
            matches!(&node.children[index - 1], Child::Token(it) if it.text.starts_with('%'));
        let (row, ending) =
            (pieces(node, index - usize::from(has_associativity)..index + 1), ending(alternative));
        if let (Some(left), Some(right @ 1..)) =
            (width(&row[..row.len() - ending.len()]), width(&ending))
        {
            rows.push((indent + left + MARGIN, right));
        }
    }
    rows.retain(|(column, right)| column + right <= WIDTH);
    rows.sort_unstable();
    let (mut best, mut widest) = (0, 0);
    for (column, right) in rows {
        widest = widest.max(right);
        if column + widest <= WIDTH {
            best = column;
        }
    }
    if alternatives(node).count() > 1 { best } else { 0 }
}

fn alternative(printer: &mut Printer, gap: Gap, node: &Node, ending_column: usize) {
    let sequence = node.node(NodeKind::Sequence).map_or(&[][..], |sequence| &sequence.children);
    let guard = node.children.iter().take(1).filter(|_| node.node(NodeKind::Guard).is_some());
    let mut first_gap = Some(gap);
    // Its author knows best where a long alternative divides.
    let keeps_breaks = !printer.fits(gap, &all_pieces(node), 1);
    let is_on_new_line =
        |word: &[Piece]| keeps_breaks && word.first().is_some_and(|it| starts_line(it.token));
    for child in guard.chain(sequence) {
        let word = match child {
            Child::Node(element) => all_pieces(element),
            Child::Token(token) => vec![Piece { token, is_tight: false }],
        };
        let gap = match first_gap.take() {
            Some(gap) => gap,
            None if is_on_new_line(&word) => Gap::Line(printer.indent),
            None => printer.filling(&word),
        };
        match child {
            Child::Node(element) if !printer.fits(gap, &word, 1) => broken(printer, gap, element),
            _ => printer.pieces(gap, &word),
        }
    }
    let ending = ending(node);
    if first_gap.is_none() && is_on_new_line(&ending) {
        return printer.pieces(Gap::Line(printer.indent + INDENT), &ending);
    }
    let aligned = ending_column.checked_sub(printer.column()).filter(|&count| count >= MARGIN);
    let gaps = [aligned.map(Gap::Spaces), first_gap, Some(SPACE)];
    let is_first_in_group = matches!(first_gap, Some(Gap::Line(_)));
    // Only the start of an ending that cannot stand on one line needs room.
    let start = if width(&ending).is_some() { &ending[..] } else { &ending[..1] };
    let gap = gaps
        .into_iter()
        .skip(is_first_in_group.into())
        .flatten()
        .find(|&gap| printer.fits(gap, start, 0));
    printer.pieces(gap.or(first_gap).unwrap_or(Gap::Line(printer.indent + INDENT)), &ending);
}

/// An element that does not fit on a line. The inside of a group moves to lines of its own.
fn broken(printer: &mut Printer, gap: Gap, node: &Node) {
    let end = node.children.len() - 1;
    if node.kind == NodeKind::Group {
        printer.pieces(gap, &pieces(node, 0..1));
        printer.indented(printer.indent + INDENT, |printer| body(printer, node, 1..end));
        return printer.pieces(Gap::Line(printer.indent), &pieces(node, end..end + 1));
    }
    for (index, child) in node.children.iter().enumerate() {
        let word = pieces(node, index..index + 1);
        let gap = match index {
            0 => gap,
            _ if is(&node.children[index - 1], ",") => printer.filling(&word),
            _ => Gap::before(is_tight(node, index)),
        };
        match child {
            // Room is left for a suffix and a `;`.
            Child::Node(child) if !printer.fits(gap, &word, 2) => broken(printer, gap, child),
            _ => printer.pieces(gap, &word),
        }
    }
}
