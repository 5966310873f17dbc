//! Ruff's hand-written parser of Python.

use super::{Contestant, Span, timed};
use ruff_python_ast::Stmt;
use ruff_python_ast::statement_visitor::{StatementVisitor, walk_stmt};
use ruff_python_parser::parse_module;

struct FunctionNames(Vec<Span>);

impl StatementVisitor<'_> for FunctionNames {
    fn visit_stmt(&mut self, statement: &Stmt) {
        if let Stmt::FunctionDef(function) = statement {
            self.0.push(function.name.range.into());
        }
        walk_stmt(self, statement);
    }
}

/// It gives a typed tree and a list of all tokens, and has no way to leave either out.
pub fn python() -> Contestant {
    Contestant::of_spans(
        "ruff",
        |text| timed(|| parse_module(text)),
        |text| {
            let mut names = FunctionNames(Vec::new());
            names.visit_body(parse_module(text).map_err(|error| error.to_string())?.suite());
            Ok(names.0)
        },
    )
}
