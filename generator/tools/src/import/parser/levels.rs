//! Turns the order of a left-recursive rule's alternatives into precedence levels.
//!
//! In ANTLR each alternative binds more tightly than the next. Operands, and neighbouring prefix or
//! postfix operators, can share a level without a change in meaning:
//!
//! ```text
//! e : INT | '-' e | '!' e | <assoc=right> e '^' e | e '+' e ;
//! e = INT | "-" e | "!" e > %right e "^" e > %left e "+" e;
//! ```

use crate::import::tree::{Alternative, Expr, Name, Rule, Times};

#[derive(Clone, Copy, PartialEq)]
enum Shape {
    Operand,
    Prefix,
    Postfix,
    Infix,
}

fn shape(rule: &Rule, alternative: &Alternative) -> Shape {
    let parts = alternative.body.parts();
    let is_own = |index: usize| parts[index].unlabelled().is_named(&rule.name.text);
    match parts.len() {
        0 | 1 => Shape::Operand,
        length => match (is_own(0), is_own(length - 1)) {
            (true, true) => Shape::Infix,
            (true, false) => Shape::Postfix,
            (false, true) => Shape::Prefix,
            (false, false) => Shape::Operand,
        },
    }
}

/// What stands before each alternative: `=`, `|` or `>`, and perhaps `%left` or `%right`.
pub(super) fn separators(rule: &Rule) -> Vec<String> {
    let shapes: Vec<Shape> = rule.alternatives.iter().map(|it| shape(rule, it)).collect();
    let has = |shape| shapes.contains(&shape);
    let has_levels = has(Shape::Infix) || has(Shape::Prefix) && has(Shape::Postfix);
    let mut level = Shape::Operand;
    let separator = |(index, (&shape, alternative)): (usize, (&Shape, &Alternative))| {
        let is_new_level = match shape {
            Shape::Operand => false,
            Shape::Infix => true,
            _ => has_levels && level != Shape::Operand && level != shape,
        };
        level = if shape == Shape::Operand { level } else { shape };
        let mark = if index == 0 {
            "="
        } else if is_new_level {
            ">"
        } else {
            "|"
        };
        match shape {
            Shape::Infix if alternative.is_right_associative => format!("{mark} %right"),
            Shape::Infix => format!("{mark} %left"),
            _ => mark.to_owned(),
        }
    };
    shapes.iter().zip(&rule.alternatives).enumerate().map(separator).collect()
}

/// Calls `rename` on each use of the rule that ends an alternative, but inside a group or an option.
///
/// ll1 takes such a use for an operand, as in `e "is" ( "null" | e )`. In ANTLR it is a whole
/// expression, with operators of every level.
pub(super) fn rename_nested_operands(
    rule: &Rule,
    body: &mut Expr,
    rename: &mut dyn FnMut(&mut Name),
) {
    let is_recursive = |it: &Alternative| matches!(shape(rule, it), Shape::Infix | Shape::Postfix);
    if let Expr::Sequence(parts) = body
        && let Some(last) = parts.last_mut().filter(|it| it.unlabelled().name().is_none())
        && rule.alternatives.iter().any(is_recursive)
    {
        rename_last(&rule.name.text, last, rename);
    }
}

fn rename_last(rule: &str, expr: &mut Expr, rename: &mut dyn FnMut(&mut Name)) {
    match expr {
        Expr::Name(name) if name.text == rule => rename(name),
        Expr::Sequence(parts) => {
            parts.last_mut().into_iter().for_each(|it| rename_last(rule, it, rename))
        }
        Expr::Choice(parts) => parts.iter_mut().for_each(|it| rename_last(rule, it, rename)),
        Expr::Labelled(_, item) | Expr::Repeat { item, times: Times::Optional, .. } => {
            rename_last(rule, item, rename)
        }
        _ => {}
    }
}
