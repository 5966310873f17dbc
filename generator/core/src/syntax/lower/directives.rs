//! Directives. Each applies to the whole grammar, whichever of its files gives it.

use super::Lowering;
use super::parts::{as_literal, as_name, code, description, docs, name, names};
use crate::base::diagnostic::{Code, Diag, Diagnostics, TextEdit};
use crate::base::source::Span;
use crate::syntax::ast::{
    Closer, File, Fragment, Indentation, ModeBlock, ModeChange, Name, Pattern, Settings, Text,
    Token, TokenList, TokenRef,
};
use crate::syntax::cst::{self, Node, NodeKind, TokenKind};

/// The directives that one file may give only once.
const SINGLE: &str =
    "%state %derive %lookahead %prefer %ignore_case %external %tree %indentation %owned %library";

pub(super) fn directive(
    node: &Node,
    lowering: &mut Lowering,
    file: &mut File,
    diagnostics: &mut Diagnostics,
) {
    let Some(cst::Token { text: word, span, .. }) = node.tokens().next() else { return };
    let is_single = SINGLE.split(' ').any(|single| single == word);
    if is_single && !node.is_broken && !lowering.seen.insert(word.clone()) {
        let diagnostic = Diag::new(Code::Duplicate, *span, format!("`{word}` is given twice"));
        return diagnostics.push(diagnostic.fix("remove this one", [TextEdit::delete(node.span)]));
    }
    match word.as_str() {
        "%token" | "%skip" | "%fragment" => declaration(node, None, file),
        "%mode" => mode(node, file),
        "%start" => lowering.starts.extend(names(node)),
        "%library" => lowering.is_library = true,
        "%soft" if !node.is_broken => {
            let list = token_list(node, *span);
            file.settings.all_soft |= list.tokens.is_empty();
            file.soft.push(list);
        }
        "%contextual" if !node.is_broken => file.contextual.push(token_list(node, *span)),
        "%indentation" => match &file.indentation {
            Some(first) => diagnostics.push(in_two_files(word, *span, first.span)),
            None => file.indentation = indentation(node, *span),
        },
        "%state" => match (&file.settings.state, code(node)) {
            (Some(first), Some(ty)) if first.text != ty.text => {
                diagnostics
                    .push(in_two_files(word, ty.span, first.span).help("give both the same type"));
            }
            (_, ty) => file.settings.state = ty,
        },
        _ => setting(node, word, *span, &mut file.settings),
    }
}

fn in_two_files(word: &str, span: Span, first: Span) -> Diag {
    Diag::new(Code::Duplicate, span, format!("`{word}` is given in two files"))
        .also(first, "first given here")
}

/// The directives whose values add up over several files.
fn setting(node: &Node, word: &str, span: Span, settings: &mut Settings) {
    match word {
        "%rust" => settings.rust.extend(node.tokens().filter_map(|token| match &token.kind {
            TokenKind::Items(items) => Some((**items).clone()),
            _ => None,
        })),
        "%derive" => {
            let derives = settings.derives.get_or_insert_default();
            for path in node.tokens().filter(|token| matches!(token.kind, TokenKind::Path)) {
                if !derives.contains(&path.text) {
                    derives.push(path.text.clone());
                }
            }
        }
        "%lookahead" => {
            let number = node.tokens().find(|token| matches!(token.kind, TokenKind::Number));
            let tokens = number.and_then(|number| Some((number.text.parse().ok()?, number.span)));
            settings.auto = settings.auto.or(node.token("auto").map(|auto| auto.span));
            settings.lookahead = settings.lookahead.max(tokens).filter(|_| settings.auto.is_none());
        }
        "%prefer" => settings.prefer_first = node.token("first").map(|first| span.to(first.span)),
        "%ignore_case" => settings.ignore_case = true,
        "%external" => settings.external = true,
        "%tree" => settings.tree = true,
        "%owned" => settings.owned = Some(span),
        "%flatten" => settings.flattened.extend(names(node)),
        "%drop" => settings.dropped.extend(names(node)),
        "%box" => {
            settings.box_all |= !node.is_broken && name(node).is_none();
            for (before, token) in node.tokens().zip(node.tokens().skip(1)) {
                let names = if before.is("@") {
                    &mut settings.boxed_variants
                } else {
                    &mut settings.boxed_rules
                };
                names.extend(as_name(token));
            }
        }
        _ => {}
    }
}

fn mode(node: &Node, file: &mut File) {
    let modes: Vec<Name> = names(node).collect();
    if modes.is_empty() {
        return;
    }
    let includes = node.nodes().filter(|item| item.token("%include").is_some()).flat_map(names);
    file.mode_blocks.push(ModeBlock { modes, includes: includes.collect() });
    node.nodes().for_each(|item| declaration(item, Some(file.mode_blocks.len() - 1), file));
}

/// `%token`, `%skip` or `%fragment`.
fn declaration(node: &Node, mode: Option<usize>, file: &mut File) {
    let mut shared_docs = docs(node);
    for definition in node.nodes_of(NodeKind::Definition) {
        let Some(name) = name(definition) else { continue };
        let patterns = definition.nodes_of(NodeKind::Pattern).filter_map(pattern).collect();
        if node.token("%fragment").is_some() {
            file.fragments.push(Fragment { name, patterns });
            continue;
        }
        file.tokens.push(Token {
            docs: [std::mem::take(&mut shared_docs), docs(definition)].concat(),
            name,
            display: description(definition),
            skip: node.token("%skip").is_some(),
            patterns,
            mode,
            mode_changes: definition.nodes_of(NodeKind::ModeChange).map(mode_change).collect(),
        });
    }
}

fn pattern(node: &Node) -> Option<Pattern> {
    let mut tokens = node.tokens();
    let first = tokens.next()?;
    let text = match &first.kind {
        TokenKind::Regex(regex) => Text::Regex(regex.clone()),
        _ => Text::Literal(as_literal(first)?.0),
    };
    let nested = node.token("%nested").is_some();
    let closer = tokens.find_map(as_literal).map(|(text, span)| Closer { text, span, nested });
    Some(Pattern { text, span: first.span, closer })
}

fn mode_change(node: &Node) -> ModeChange<Name> {
    match name(node) {
        Some(mode) if node.token("push").is_some() => ModeChange::Push(mode),
        Some(mode) => ModeChange::Switch(mode),
        None => ModeChange::Pop,
    }
}

fn references(node: &Node) -> impl Iterator<Item = TokenRef> {
    node.tokens().filter_map(|token| {
        let literal = as_literal(token).map(|(text, span)| TokenRef::Literal(text, span));
        literal.or_else(|| as_name(token).map(TokenRef::Name))
    })
}

fn token_list(node: &Node, span: Span) -> TokenList {
    TokenList { tokens: references(node).collect(), span }
}

fn indentation(node: &Node, span: Span) -> Option<Indentation> {
    let definitions = node.nodes_of(NodeKind::Definition);
    let tokens: Vec<_> = definitions.filter_map(|it| Some((name(it)?, description(it)))).collect();
    let brackets = node.nodes_of(NodeKind::Brackets).filter_map(|pair| {
        let mut both = references(pair);
        both.next().zip(both.next())
    });
    Some(Indentation { tokens: tokens.try_into().ok()?, brackets: brackets.collect(), span })
}
