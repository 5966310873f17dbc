//! The sample project's generated parsers as contestants.

use super::{Complaint, Contestant, OURS, Outline, Recoverer, Span, Statement, checksum, timed};
use crate::corpus::Language;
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

pub fn recoverer(language: Language) -> Recoverer {
    let recoverer = |outline, time| Recoverer { name: OURS, outline, time: Some(time) };
    match language {
        Language::Lua => recoverer(lua_outline, |text| timed(|| lua::tree::parse(text))),
        Language::Json => recoverer(json_outline, |text| timed(|| json::tree::parse(text))),
        Language::Java => recoverer(java_outline, |text| timed(|| java::tree::parse(text))),
        Language::Python => recoverer(python_outline, |text| timed(|| python::tree::parse(text))),
    }
}

/// The outline that a parser's module gives. `$is_statement` is asked about each node.
macro_rules! outline {
    ($parser:ident, $text:expr, |$node:ident| $is_statement:expr) => {{
        use $parser::tree::NodeKind;
        let tree = $parser::tree::parse($text);
        let statements = tree.root().descendants().filter(|&$node| $is_statement).map(|node| {
            let first = node.children().map(|child| child.kind()).find(|kind| match kind {
                NodeKind::Token(token) => !token.is_trivia(),
                other => !matches!(other, NodeKind::Skipped(_)),
            });
            Statement::new((node.kind(), first), node.span().range())
        });
        let (mut errors, mut repaired) = (Vec::new(), $text.to_owned());
        for error in tree.errors() {
            errors.push(Complaint { span: error.span().range(), message: error.to_string() });
        }
        for repair in tree.errors().iter().rev().filter_map(|error| error.repair()) {
            repaired.replace_range(repair.span().range(), repair.text());
        }
        let kinds = $parser::tokens(&repaired).map(|token| token.kind).filter(|it| !it.is_trivia());
        let kinds = kinds.map(|kind| kind as u16).collect();
        Outline { errors, statements: statements.collect(), kinds }
    }};
}

fn lua_outline(text: &str) -> Outline {
    outline!(lua, text, |node| node.kind() == NodeKind::Statement)
}

fn json_outline(text: &str) -> Outline {
    outline!(json, text, |node| match node.kind() {
        NodeKind::Value => node.parent().is_some_and(|it| it.kind() != NodeKind::Member),
        kind => kind == NodeKind::Member,
    })
}

fn java_outline(text: &str) -> Outline {
    use java::tree::typed::{BlockStatement, ClassMember, InterfaceMember};
    outline!(java, text, |node| {
        BlockStatement::cast(node).is_some()
            || ClassMember::cast(node).is_some()
            || InterfaceMember::cast(node).is_some()
            || node.kind() == NodeKind::ImportDeclaration
    })
}

fn python_outline(text: &str) -> Outline {
    outline!(python, text, |node| python::tree::typed::Statement::cast(node).is_some())
}
