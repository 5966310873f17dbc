//! The sample project's generated parsers as contestants.

use super::{Complaint, Contestant, OURS, Outline, Span, Statement, checksum, timed};
use ll1_samples::{java, json, lua, python};

pub fn json_tree() -> Contestant {
    Contestant::of_spans(
        OURS,
        |text| timed(|| json::tree::parse(text)),
        |text| {
            let tree = json::tree::parse(text);
            refuse_any(tree.errors())?;
            let nodes = tree.root().descendants();
            let leaves = nodes.filter(|node| matches!(node.kind(), json::tree::NodeKind::Token(_)));
            Ok(leaves.map(|leaf| leaf.span().range()).collect())
        },
    )
}

pub fn lua_tokens() -> Contestant {
    Contestant::of_spans(
        OURS,
        |text| {
            let tokens =
                || lua::tokens(text).map(|token| (token.kind as usize, token.span.range()));
            timed(|| checksum(tokens()))
        },
        |text| {
            let tokens = lua::tokens(text).filter(|token| !token.kind.is_trivia());
            Ok(tokens.map(|token| token.span.range()).collect())
        },
    )
}

pub fn lua_typed() -> Contestant {
    Contestant::of_spans(
        OURS,
        |text| timed(|| lua::parse(text)),
        |text| {
            let extent = lua::parse(text).map_err(|error| error.to_string())?.span().range();
            Ok(Vec::from_iter((!extent.is_empty()).then_some(extent)))
        },
    )
}

pub fn lua_tree() -> Contestant {
    Contestant::of_spans(
        OURS,
        |text| timed(|| lua::tree::parse(text)),
        |text| lua_outline(text).lua_statement_spans(text),
    )
}

pub fn java_typed() -> Contestant {
    use java::ast::{self, Visitor};

    struct Methods(Vec<Span>);

    impl<'a> Visitor<'a> for Methods {
        fn visit_method_declaration(&mut self, method: &'a ast::MethodDeclaration<'a>) {
            self.0.push(method.span.range());
            ast::walk_method_declaration(self, method);
        }
    }

    Contestant::of_spans(
        OURS,
        |text| timed(|| java::parse(text)),
        |text| {
            let mut methods = Methods(Vec::new());
            methods.visit_compilation_unit(&java::parse(text).map_err(|error| error.to_string())?);
            Ok(methods.0)
        },
    )
}

pub fn java_tree() -> Contestant {
    Contestant::of_spans(
        OURS,
        |text| timed(|| java::tree::parse(text)),
        |text| {
            let tree = java::tree::parse(text);
            refuse_any(tree.errors())?;
            let methods =
                tree.root().descendants().filter_map(java::tree::typed::MethodDeclaration::cast);
            Ok(methods.map(|method| method.node().span().range()).collect())
        },
    )
}

pub fn python_typed() -> Contestant {
    use python::ast::{self, Visitor};

    struct FunctionNames(Vec<Span>);

    impl<'a> Visitor<'a> for FunctionNames {
        fn visit_function(&mut self, function: &'a ast::Function<'a>) {
            self.0.push(function.name.span.range());
            ast::walk_function(self, function);
        }
    }

    Contestant::of_spans(
        OURS,
        |text| timed(|| python::parse(text)),
        |text| {
            let mut names = FunctionNames(Vec::new());
            names.visit_module(&python::parse(text).map_err(|error| error.to_string())?);
            Ok(names.0)
        },
    )
}

pub fn python_tree() -> Contestant {
    Contestant::of_spans(
        OURS,
        |text| timed(|| python::tree::parse(text)),
        |text| {
            let tree = python::tree::parse(text);
            refuse_any(tree.errors())?;
            let functions =
                tree.root().descendants().filter_map(python::tree::typed::Function::cast);
            Ok(functions.filter_map(|function| Some(function.name()?.span.range())).collect())
        },
    )
}

fn refuse_any(errors: &[impl ToString]) -> Result<(), String> {
    errors.first().map_or(Ok(()), |error| Err(error.to_string()))
}

pub fn lua_outline(text: &str) -> Outline {
    let tree = lua::tree::parse(text);
    let errors = tree.errors().iter();
    let errors =
        errors.map(|error| Complaint { span: error.span().range(), message: error.to_string() });
    let statements = tree.root().descendants().filter_map(|node| {
        use lua::tree::NodeKind;
        if node.kind() != NodeKind::Statement {
            return None;
        }
        let kind = node.children().map(|child| child.kind()).find(|kind| match kind {
            NodeKind::Token(token) => !token.is_trivia(),
            other => !matches!(other, NodeKind::Skipped(_)),
        });
        Some(Statement::new(kind, node.span().range()))
    });
    Outline { errors: errors.collect(), statements: statements.collect() }
}

pub fn json_outline(text: &str) -> Outline {
    let tree = json::tree::parse(text);
    let errors = tree.errors().iter();
    let errors =
        errors.map(|error| Complaint { span: error.span().range(), message: error.to_string() });
    let statements = tree.root().descendants().filter_map(|node| {
        use json::tree::NodeKind;
        let kind = match node.kind() {
            NodeKind::Member => NodeKind::Member,
            NodeKind::Value if node.parent()?.kind() != NodeKind::Member => {
                node.children().next()?.kind()
            }
            _ => return None,
        };
        Some(Statement::new(kind, node.span().range()))
    });
    Outline { errors: errors.collect(), statements: statements.collect() }
}
