//! full_moon's typed tree of Lua.

use super::{Complaint, Contestant, Outline, Span, Statement, timed};
use full_moon::LuaVersion;
use full_moon::ast::{AstResult, LastStmt, Stmt};
use full_moon::node::Node;
use full_moon::visitors::Visitor;
use std::mem::discriminant;

pub const NAME: &str = "full_moon";

pub fn lua_typed() -> Contestant {
    Contestant::of_spans(
        NAME,
        |text| timed(|| parse(text)),
        |text| {
            let ast = parse(text).into_result().map_err(|errors| errors[0].to_string())?;
            // The range of a node misses some closing brackets, so ask its tokens.
            let tokens = ast.nodes().tokens().filter_map(extent);
            Ok(Vec::from_iter(tokens.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end))))
        },
    )
}

pub fn outline(text: &str) -> Outline {
    let result = parse(text);
    let errors = result.errors().iter().map(|error| {
        let (start, end) = error.range();
        Complaint { span: start.bytes()..end.bytes(), message: error.error_message().into_owned() }
    });
    let mut outline = Outline { errors: errors.collect(), ..Outline::default() };
    outline.visit_ast(result.ast());
    outline
}

fn parse(text: &str) -> AstResult {
    full_moon::parse_fallible(text, LuaVersion::lua54())
}

fn extent(node: impl Node) -> Option<Span> {
    node.range().map(|(start, end)| start.bytes()..end.bytes())
}

impl Visitor for Outline {
    fn visit_stmt(&mut self, node: &Stmt) {
        self.statements.extend(extent(node).map(|span| Statement::new(discriminant(node), span)));
    }

    fn visit_last_stmt(&mut self, node: &LastStmt) {
        let kind = ("last", discriminant(node));
        self.statements.extend(extent(node).map(|span| Statement::new(kind, span)));
    }
}
