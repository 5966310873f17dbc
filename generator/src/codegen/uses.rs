//! Finds the methods that rule functions call, as a parser gets only those.

use super::methods::{Method, NAMES};
use super::rust::{Block, Expr, Statement};

/// How often some code calls each method.
#[derive(Clone)]
pub(super) struct Uses([usize; NAMES.len()]);

impl Uses {
    pub fn new<'b>(code: impl Iterator<Item = &'b Block>) -> Self {
        let mut uses = Self([0; NAMES.len()]);
        code.for_each(|block| uses.block(block));
        uses
    }

    pub fn has(&self, method: Method) -> bool {
        self.count(&[method]) > 0
    }

    pub fn count(&self, methods: &[Method]) -> usize {
        methods.iter().map(|&method| self.0[method as usize]).sum()
    }

    fn block(&mut self, block: &Block) {
        for statement in &block.statements {
            match statement {
                Statement::Let { value, .. }
                | Statement::LetOrBreak(_, value)
                | Statement::Do(value) => {
                    self.expression(value);
                }
                Statement::Enum(..) | Statement::Comment(_) | Statement::Rust(_) => {}
            }
        }
        block.value.iter().for_each(|value| self.expression(value));
    }

    fn expression(&mut self, expression: &Expr) {
        let (first, others, blocks): (Option<&Expr>, &[Expr], [Option<&Block>; 2]) =
            match expression {
                Expr::Parser(method, arguments) | Expr::Support(_, method, arguments) => {
                    self.0[*method as usize] += 1;
                    (None, arguments, [None; 2])
                }
                Expr::Call(_, all) | Expr::Tuple(all) | Expr::Chain(_, all) => {
                    (None, all, [None; 2])
                }
                Expr::Method(first, _, others) | Expr::Matches(first, others) => {
                    (Some(first), others, [None; 2])
                }
                Expr::Try(only)
                | Expr::Not(only)
                | Expr::Borrow(only)
                | Expr::Callback(_, only)
                | Expr::Return(only) => (Some(only), &[], [None; 2]),
                Expr::Closure(block) | Expr::Block(block) | Expr::Loop(block) => {
                    (None, &[], [Some(block), None])
                }
                Expr::If(test, yes, no) => (Some(test), &[], [Some(yes), no.as_ref()]),
                Expr::While(test, body) => (Some(test), &[], [Some(body), None]),
                Expr::Struct(_, fields) => {
                    return fields.iter().for_each(|(_, value)| self.expression(value));
                }
                Expr::Match(subject, arms) => {
                    for arm in arms {
                        arm.guard.iter().for_each(|guard| self.expression(guard));
                        self.block(&arm.body);
                    }
                    (Some(subject), &[], [None; 2])
                }
                Expr::Name(_)
                | Expr::Diverging(_)
                | Expr::Kind(_)
                | Expr::Node(_)
                | Expr::Variant(..)
                | Expr::Path(_)
                | Expr::Lookup(..)
                | Expr::Break => return,
            };
        first.into_iter().chain(others).for_each(|inner| self.expression(inner));
        blocks.into_iter().flatten().for_each(|block| self.block(block));
    }
}
