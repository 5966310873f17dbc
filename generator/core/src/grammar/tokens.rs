//! Numbers the tokens and the modes, and finds the token that each literal in a rule stands for.

use std::collections::BTreeMap;

use super::model::{Grammar, ModeId, Token, TokenId};
use super::{Meaning, Names, duplicate};
use crate::base::diagnostic::{Code, Diag, Diagnostics, nearest};
use crate::base::order::OrderBy;
use crate::base::source::Span;
use crate::syntax::{self, ElementKind, File, Guard, ModeChange, Name, Pattern, Settings, Text};

/// The tokens that are exactly one literal, by its text.
pub(super) struct Literals<'f> {
    settings: &'f Settings,
    tokens: BTreeMap<String, Vec<TokenId>>,
}

impl Literals<'_> {
    /// Several only if different modes name the same literal.
    pub fn get(&self, text: &str) -> &[TokenId] {
        self.tokens.get(&self.settings.folded(text)).map_or(&[], Vec::as_slice)
    }
}

pub(super) fn resolve<'f>(
    file: &'f File,
    names: &mut Names,
    grammar: &mut Grammar,
    diagnostics: &mut Diagnostics,
) -> Literals<'f> {
    declare_modes(file, grammar, diagnostics);
    let declared = file.tokens.iter().filter(|token| names.is_first_definition(&token.name));
    let mut tokens: Vec<Token> = declared.map(|token| named(token, grammar, diagnostics)).collect();

    let mut literals = Literals { settings: &file.settings, tokens: BTreeMap::new() };
    for text in tokens.iter().filter_map(Token::literal) {
        literals.tokens.insert(file.settings.folded(text), Vec::new());
    }
    let mut used = Vec::new();
    file.rules.iter().for_each(|rule| literals_in(&rule.alternatives, &mut used));
    for (text, span) in used {
        if literals.tokens.insert(file.settings.folded(text), Vec::new()).is_none() {
            let patterns =
                vec![Pattern { text: Text::Literal(text.to_owned()), span, closer: None }];
            tokens.push(Token { span, patterns, mode: Some(ModeId::DEFAULT), ..Token::default() });
        }
    }

    tokens.order_by(|token| (token.literal().is_none(), token.span.start));
    grammar.tokens = tokens.into_iter().collect();
    for (id, token) in grammar.tokens.entries() {
        if let Some(text) = token.literal() {
            literals.tokens.entry(file.settings.folded(text)).or_default().push(id);
        }
        if let Some((_, meaning)) =
            token.name.as_deref().and_then(|name| names.defined.get_mut(name))
        {
            *meaning = Meaning::Token(Some(id));
        }
    }
    grammar.eof = grammar.tokens.push(Token::default());
    literals
}

fn declare_modes(file: &File, grammar: &mut Grammar, diagnostics: &mut Diagnostics) {
    grammar.modes.push("default".to_owned());
    let mut defined = BTreeMap::new();
    for mode in &file.modes {
        match defined.insert(&mode.text, mode.span) {
            Some(first) => diagnostics.push(duplicate(mode, first)),
            None if mode.text == "default" => {}
            None => _ = grammar.modes.push(mode.text.clone()),
        }
    }
}

fn named(token: &syntax::Token, grammar: &Grammar, diagnostics: &mut Diagnostics) -> Token {
    let mut mode = |name: &Name| {
        let found = grammar.modes.entries().find(|(_, mode)| **mode == name.text);
        found.map(|(id, _)| id).unwrap_or_else(|| {
            let diagnostic =
                Diag::new(Code::Undefined, name.span, format!("there is no mode `{}`", name.text));
            diagnostics.push(match nearest(&name.text, grammar.modes.iter().map(String::as_str)) {
                Some(nearest) => diagnostic.help(format!("did you mean `{nearest}`?")),
                None => {
                    diagnostic.help(format!("declare it: `%mode {} {{ %token …; }}`", name.text))
                }
            });
            ModeId::DEFAULT
        })
    };
    let resolved = Token {
        docs: token.docs.clone(),
        name: Some(token.name.text.clone()),
        display: token.display.clone(),
        span: token.name.span,
        patterns: token.patterns.clone(),
        skip: token.skip,
        mode: Some(token.mode.as_ref().map_or(ModeId::DEFAULT, &mut mode)),
        mode_change: token.mode_change.as_ref().map(|change| match change {
            ModeChange::Push(name) => ModeChange::Push(mode(name)),
            ModeChange::Switch(name) => ModeChange::Switch(mode(name)),
            ModeChange::Pop => ModeChange::Pop,
        }),
    };
    let name = &token.name.text;
    let needs_lexer = token.mode.is_some()
        || token.mode_change.is_some()
        || (!token.patterns.is_empty() && resolved.literal().is_none());
    if grammar.settings.external && needs_lexer {
        let message =
            format!("`{name}` has a pattern or a mode, but `%external` generates no lexer");
        diagnostics.push(
            Diag::new(Code::Misuse, resolved.span, message).help(format!("write `%token {name};`")),
        );
    } else if !grammar.settings.external && token.patterns.is_empty() {
        let help =
            format!("write `%token {name} = /…/;`, or `%external;` if you bring your own lexer");
        diagnostics.push(
            Diag::new(Code::Misuse, resolved.span, format!("`{name}` has no pattern")).help(help),
        );
    }
    resolved
}

fn literals_in<'f>(alternatives: &'f [syntax::Alternative], found: &mut Vec<(&'f str, Span)>) {
    for alternative in alternatives {
        if let Some((Guard::Syntactic { alternatives, .. }, _)) = &alternative.guard {
            literals_in(alternatives, found);
        }
        let mut elements: Vec<_> = alternative.elements.iter().rev().collect();
        while let Some(element) = elements.pop() {
            match &element.kind {
                ElementKind::Literal(text) => found.push((text, element.span)),
                ElementKind::Group(alternatives) => literals_in(alternatives, found),
                ElementKind::Optional(item) => elements.push(item),
                ElementKind::List(list) => {
                    elements.extend(list.separator.as_deref().into_iter().chain([&*list.item]));
                }
                ElementKind::Name(..) | ElementKind::Block(_) => {}
            }
        }
    }
}
