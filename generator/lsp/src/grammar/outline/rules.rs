//! The names in a rule, with the scopes of its labels and parameters.

use super::lexemes::{Class, Lexeme, extent};
use super::model::{Context, Definition, Kind, Outline, Spelling, Symbol};
use super::rust::{self, rust_name};

/// Ours, and those of other notations, which the parser passes over with an error.
const DEFINERS: [&str; 7] = ["=", "|=", "::=", ":=", "<-", "→", ":"];

#[derive(Default)]
struct Scope {
    template_parameters: Vec<(String, Symbol)>,
    /// As Rust spells them, each with the index of the lexeme from which it is visible.
    variables: Vec<(String, Symbol, usize)>,
}

pub fn rule(outline: &mut Outline, item: &[Lexeme]) {
    let mut is_in_brackets = false;
    let definer = item.iter().position(|it| {
        is_in_brackets = it.is("[") || is_in_brackets && !it.is("]");
        !is_in_brackets && DEFINERS.iter().any(|definer| it.is(definer))
    });
    // A word on its own may yet become anything.
    let is_named = item[0].class == Class::Name && item.len() > 1;
    let head_length = if is_named { definer.unwrap_or(item.len()) } else { 0 };
    let (head, body) = item.split_at(head_length);
    let mut scope = Scope::default();
    if let [name, rest @ ..] = head {
        let kind = match (body.first(), rest.first()) {
            (Some(definer), _) if definer.is("|=") => Kind::Extension,
            (_, Some(next)) if next.is("<") => Kind::Template,
            _ => Kind::Rule,
        };
        outline.define(Definition {
            head: extent(head),
            extent: extent(item),
            docs: name.docs.clone(),
            ..Definition::new(Symbol::Name(name.name()), kind, name.range.clone())
        });
        outline.contexts.push((name.range.end, Context::Nothing));
        parameters(outline, rest, &mut scope);
    }
    alternatives(outline, body, scope);
    if let Some(end) = item.last().filter(|last| last.is(";")) {
        outline.contexts.push((end.range.end, Context::Item));
    }
}

/// Defines a label or a parameter, which `whole` starts with.
fn local(outline: &mut Outline, kind: Kind, whole: &[Lexeme]) -> Symbol {
    let symbol = Symbol::Local(outline.definitions.len());
    let definition = Definition::new(symbol.clone(), kind, whole[0].range.clone());
    outline.define(Definition { head: extent(whole), ..definition });
    symbol
}

fn parameters(outline: &mut Outline, head: &[Lexeme], scope: &mut Scope) {
    let angles = head.iter().take_while(|it| head[0].is("<") && !it.is(">")).count();
    for (index, lexeme) in head.iter().enumerate() {
        let is_typed = head.get(index + 1).is_some_and(|next| next.is(":"));
        match lexeme.class {
            Class::Name if index < angles => {
                let symbol = local(outline, Kind::TemplateParameter, &head[index..=index]);
                scope.template_parameters.push((lexeme.name(), symbol));
            }
            Class::Name if is_typed => {
                let symbol =
                    local(outline, Kind::Parameter, &head[index..head.len().min(index + 3)]);
                scope.variables.push((rust_name(&lexeme.name()), symbol, 0));
            }
            Class::Rust => rust::variables(outline, lexeme, &scope.template_parameters),
            _ => {}
        }
    }
}

fn alternatives(outline: &mut Outline, body: &[Lexeme], mut scope: Scope) {
    let parameter_count = scope.variables.len();
    // Each bracket that is open, with the number of variables outside it.
    let mut open: Vec<(&Lexeme, usize)> = Vec::new();
    let locals: Vec<_> = scope.template_parameters.iter().map(|(name, _)| name.clone()).collect();
    for (index, lexeme) in body.iter().enumerate() {
        let range = lexeme.range.clone();
        let outside = open.last().map_or(parameter_count, |&(_, count)| count);
        match (&lexeme.class, lexeme.text) {
            (Class::Name, _) if body[..index].last().is_some_and(|it| it.is("@")) => {
                outline.define(Definition::new(
                    Symbol::Variant(lexeme.name()),
                    Kind::Variant,
                    range,
                ));
            }
            (Class::Name, _) if body.get(index + 1).is_some_and(|it| it.is(":")) => {
                let end = index + 2 + operand_length(&body[index + 2..]);
                let symbol = local(outline, Kind::Label, &body[index..end]);
                scope.variables.push((rust_name(&lexeme.name()), symbol, end));
            }
            (Class::Name, _) => {
                let name = lexeme.name();
                let parameter = scope.template_parameters.iter().find(|it| it.0 == name);
                let symbol = parameter.map_or(Symbol::Name(name), |it| it.1.clone());
                outline.refer(range, symbol, Spelling::Notation);
            }
            (Class::Literal(_), _) if body[..index].last().is_some_and(|it| it.is("%error")) => {}
            (Class::Literal(text), _) => {
                outline.refer(range, Symbol::Literal(text.clone()), Spelling::Notation)
            }
            (Class::Rust, _) => {
                let visible = scope.variables.iter().filter(|(.., from)| *from <= index);
                let visible: Vec<_> =
                    visible.map(|(name, it, _)| (name.clone(), it.clone())).collect();
                rust::variables(outline, lexeme, &visible);
                let names = visible.into_iter().map(|(name, _)| name).collect();
                outline.inner_contexts.push((range, Context::Variables(names)));
            }
            (Class::Punctuation, "(" | "<") => open.push((lexeme, scope.variables.len())),
            (Class::Punctuation, "|") => scope.variables.truncate(outside),
            (Class::Punctuation, ")" | ">") => {
                scope.variables.truncate(outside);
                outline.regions.extend(open.pop().map(|(opener, _)| opener.range.start..range.end));
            }
            _ => {}
        }
        let context = match lexeme.text {
            "@" | "=>" | "%error" => Context::Nothing,
            _ => Context::Elements(locals.clone()),
        };
        outline.contexts.push((lexeme.range.end, context));
    }
}

/// How many lexemes the element at the start has, with its arguments and any plain suffix.
fn operand_length(lexemes: &[Lexeme]) -> usize {
    let mut depth = 0;
    let inside = lexemes.iter().enumerate().take_while(|&(index, it)| {
        let is_argument = it.class == Class::Rust && it.text.starts_with('[');
        let goes_on = index == 0
            || depth > 0
            || is_argument
            || ["<", "?", "*", "+"].iter().any(|text| it.is(text));
        depth += i32::from(it.is("(") || it.is("<")) - i32::from(it.is(")") || it.is(">"));
        goes_on
    });
    inside.count()
}
