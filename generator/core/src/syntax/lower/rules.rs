//! Rules, templates and extensions, with their alternatives and elements.

use super::parts::{code, description, docs, docs_before, literal, name, names};
use crate::base::diagnostic::{Code, Diag, Diagnostics};
use crate::syntax::ast::{
    Alternative, Associativity, Docs, Element, ElementKind, Extension, File, Guard, Instance,
    Level, List, Parameter, Position, Rule, Template,
};
use crate::syntax::cst::{Child, Node, NodeKind, Token, TokenKind};

pub(super) fn definition(node: &Node, file: &mut File, diagnostics: &mut Diagnostics) {
    let Some(rule) = rule(node) else { return };
    let parameters = node.node(NodeKind::TemplateParameters);
    if let Some(operator) = node.token("|=") {
        if node.children[1].span() != operator.span {
            let head = node.children[1].span();
            let message = "only a name stands before `|=`";
            let help =
                "the rule keeps the parameters, the description and the type of its definition";
            diagnostics.push(Diag::new(Code::Misuse, head, message).help(help));
            file.has_errors = true;
            return;
        }
        file.extensions.push(Extension { rule, operator: operator.span });
    } else if let Some(parameters) = parameters {
        let head = rule.name.span.to(parameters.span);
        file.templates.push(Template { parameters: names(parameters).collect(), head, rule });
    } else {
        file.rules.push(rule);
    }
}

/// In `rule |= > …`, the first level has no alternative: it stands for the rule's last level.
pub(in crate::syntax) fn rule(node: &Node) -> Option<Rule> {
    let parameters = node.nodes_of(NodeKind::Parameters).flat_map(Node::nodes);
    let (levels, alternatives) = body(node);
    Some(Rule {
        docs: docs(node),
        name: name(node)?,
        display: description(node),
        parameters: parameters.filter_map(parameter).collect(),
        ty: code(node),
        levels,
        alternatives,
        span: node.span,
    })
}

fn parameter(node: &Node) -> Option<Parameter> {
    // Of two names, the first is `mut`.
    Some(Parameter { name: names(node).last()?, mutable: names(node).count() > 1, ty: code(node)? })
}

/// The levels and the alternatives of a rule or a group.
fn body(node: &Node) -> (Vec<Level>, Vec<Alternative>) {
    let (mut levels, mut alternatives) = (vec![Level::default()], Vec::new());
    // An alternative's documentation may stand before the `=`, `|` or `>` that leads to it.
    let mut pending = Docs::new();
    for child in &node.children {
        match child {
            Child::Token(token) => {
                let associativity = associativity(token);
                if token.is(">") {
                    levels.push(Level::default());
                } else if let (Some(associativity), [.., level]) = (associativity, &mut levels[..])
                {
                    level.associativity = Some((associativity, token.span));
                } else if !["=", "|=", "|"].iter().any(|separator| token.is(separator)) {
                    continue;
                }
                pending.extend(docs_before(token));
            }
            Child::Node(node) if node.kind == NodeKind::Alternative => {
                pending.extend(docs(node));
                alternatives.extend(alternative(
                    node,
                    std::mem::take(&mut pending),
                    levels.len() - 1,
                ));
            }
            Child::Node(_) => {}
        }
    }
    (levels, alternatives)
}

fn associativity(token: &Token) -> Option<Associativity> {
    use Associativity::{Left, NonAssociative, Right};
    let all = [("%left", Left), ("%right", Right), ("%nonassoc", NonAssociative)];
    all.into_iter().find(|(word, _)| token.is(word)).map(|(_, associativity)| associativity)
}

fn alternative(node: &Node, docs: Docs, level: usize) -> Option<Alternative> {
    let sequence = node.node(NodeKind::Sequence)?;
    let action = node.tokens().find_map(|token| match &token.kind {
        TokenKind::Action(action) => Some((**action).clone()),
        _ => None,
    });
    let error = node.node(NodeKind::ErrorMessage);
    Some(Alternative {
        docs,
        level,
        guard: node.node(NodeKind::Guard).map(|node| (guard(node), node.span)),
        elements: sequence.nodes().filter_map(element).collect(),
        action,
        name: name(node),
        error: error.and_then(|error| Some((literal(error)?.0, error.span))),
        span: sequence.span,
    })
}

fn guard(node: &Node) -> Guard {
    match node.node(NodeKind::Group) {
        Some(group) => {
            Guard::Syntactic { negated: node.token("!").is_some(), alternatives: body(group).1 }
        }
        None => code(node).map_or(Guard::Prefer, Guard::Rust),
    }
}

fn element(node: &Node) -> Option<Element> {
    let kind = match node.kind {
        NodeKind::Labelled => {
            return Some(Element { label: name(node), ..element(node.nodes().next()?)? });
        }
        NodeKind::Suffixed => suffixed(node)?,
        NodeKind::Group => ElementKind::Group(body(node).1),
        NodeKind::Reference => reference(node)?,
        _ => atom(node.tokens().next()?)?,
    };
    Some(Element { label: None, kind, span: node.span })
}

fn suffixed(node: &Node) -> Option<ElementKind> {
    let mut operands = node.nodes().filter_map(element).map(Box::new);
    let (item, operator) = (operands.next()?, node.tokens().next()?);
    if operator.is("?") {
        return Some(ElementKind::Optional(item));
    }
    Some(ElementKind::List(List {
        item,
        may_be_empty: operator.text.starts_with('*'),
        separator: operands.next(),
        trailing: operator.text.ends_with('?'),
        operator: operator.span,
    }))
}

fn reference(node: &Node) -> Option<ElementKind> {
    let name = name(node)?;
    let rust_arguments = node.tokens().find_map(|token| match &token.kind {
        TokenKind::Arguments(arguments) => Some((**arguments).clone()),
        _ => None,
    });
    let Some(list) = node.node(NodeKind::TemplateArguments) else {
        return Some(ElementKind::Name(name, rust_arguments));
    };
    let (head, arguments) = (name.span.to(list.span), list.nodes().filter_map(element).collect());
    Some(ElementKind::Instance(Instance { template: name, arguments, head, rust_arguments }))
}

fn atom(token: &Token) -> Option<ElementKind> {
    match &token.kind {
        TokenKind::Literal(text) => Some(ElementKind::Literal(text.clone())),
        TokenKind::Rust(code) => Some(ElementKind::Block((**code).clone())),
        _ => Position::named(token.text.strip_prefix('%')?).map(ElementKind::Position),
    }
}
