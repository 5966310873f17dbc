//! The names in a directive, and in those inside a `%mode`.

use ll1_core::lexer::fragment_references;
use ll1_core::syntax::normalised;

use super::lexemes::{Class, Lexeme, extent};
use super::model::{Context, Definition, Kind, Outline, Spelling, Symbol};

pub fn directive(outline: &mut Outline, item: &[Lexeme]) {
    // The word that governs the lexemes: the directive, or the `except` of `%indentation`.
    let (mut word, mut is_in_mode) = ("", false);
    for (index, lexeme) in item.iter().enumerate() {
        let (before, range) = (item[..index].last().map_or("", |it| it.text), lexeme.range.clone());
        match (&lexeme.class, word) {
            (Class::Keyword, _)
                if lexeme.text.starts_with('%') && !lexeme.is("%nested") || lexeme.is("except") =>
            {
                word = lexeme.text;
                outline.is_library |= word == "%library";
            }
            (Class::Name, "%token" | "%skip" | "%fragment" | "%indentation")
                if before == word || before == "," =>
            {
                outline.define(token(word, item, index));
            }
            (Class::Name, "%mode") if !is_in_mode => outline.define(Definition {
                head: extent(&item[..item.iter().position(|it| it.is("{")).unwrap_or(item.len())]),
                extent: extent(item),
                ..Definition::new(Symbol::Mode(lexeme.name()), Kind::Mode, range)
            }),
            (Class::Name, _) => {
                let symbol = match (word, before) {
                    ("%include", _) | ("%token" | "%skip", "(") => {
                        Some(Symbol::Mode(lexeme.name()))
                    }
                    ("%box", "@") => Some(Symbol::Variant(lexeme.name())),
                    (
                        "%start" | "%flatten" | "%box" | "%drop" | "%soft" | "%contextual"
                        | "except",
                        _,
                    ) => Some(Symbol::Name(lexeme.name())),
                    _ => None,
                };
                symbol
                    .into_iter()
                    .for_each(|it| outline.refer(range.clone(), it, Spelling::Notation));
            }
            (Class::Literal(path), "%import") => outline.imports.push((range, path.clone())),
            (Class::Literal(text), "%soft" | "%contextual" | "except") => {
                outline.refer(range, Symbol::Literal(text.clone()), Spelling::Notation);
            }
            (Class::Regex, _) => fragments(outline, lexeme),
            (Class::Rust, _) => outline.inner_contexts.push((range, Context::Nothing)),
            (Class::Punctuation, _) if lexeme.is("{") || lexeme.is("}") => {
                is_in_mode = lexeme.is("{")
            }
            _ => {}
        }
        outline.contexts.push((lexeme.range.end, context_after(lexeme, word, is_in_mode)));
    }
}

/// The definition whose name is at `index`. The first in a directive starts with the directive.
fn token(word: &str, item: &[Lexeme], index: usize) -> Definition {
    let name = &item[index];
    let rest = item[index..].iter().take_while(|it| !it.is(",") && !it.is(";") && !it.is("except"));
    let own = &item[index..index + rest.count()];
    let whole = &item[index - usize::from(item[index - 1].is(word))..index + own.len()];
    let kind = match word {
        "%skip" => Kind::Trivia,
        "%fragment" => Kind::Fragment,
        _ => Kind::Token,
    };
    let patterns = own.iter().skip_while(|it| !it.is("=")).skip(1).take_while(|it| !it.is("->"));
    let literal = match &patterns.map(|it| &it.class).collect::<Vec<_>>()[..] {
        [Class::Literal(text)] if kind == Kind::Token => Some(text.clone()),
        _ => None,
    };
    let docs = [&whole[0].docs, &name.docs].into_iter().find(|docs| !docs.is_empty());
    Definition {
        head: extent(whole),
        extent: extent(whole),
        docs: docs.cloned().unwrap_or_default(),
        literal,
        ..Definition::new(Symbol::Name(name.name()), kind, name.range.clone())
    }
}

fn fragments(outline: &mut Outline, regex: &Lexeme) {
    for reference in fragment_references(regex.text) {
        let written = &regex.text[reference.clone()];
        let Some(name) = written.strip_prefix("(?&").and_then(|it| it.strip_suffix(')')) else {
            continue;
        };
        let start = regex.range.start + reference.start + "(?&".len();
        outline.refer(
            start..start + name.len(),
            Symbol::Name(normalised(name)),
            Spelling::Notation,
        );
    }
}

fn context_after(lexeme: &Lexeme, word: &str, is_in_mode: bool) -> Context {
    match (word, lexeme.text) {
        (_, ";" | "{") if is_in_mode => Context::ModeItem,
        (_, ";" | "}") | ("%rust", _) => Context::Item,
        ("%token" | "%skip", "->") => Context::Words(&["push", "pop", "switch"]),
        ("%token" | "%skip", "(") | ("%mode" | "%include", _) => Context::Names(&[Kind::Mode]),
        ("%token" | "%skip", _) if matches!(lexeme.class, Class::Literal(_)) => {
            Context::Words(&["%nested"])
        }
        ("%lookahead", "%lookahead") => Context::Words(&["auto"]),
        ("%prefer", "%prefer") => Context::Words(&["first"]),
        ("%box", "@") => Context::Names(&[Kind::Variant]),
        ("%start" | "%flatten" | "%box", _) => Context::Names(&[Kind::Rule]),
        ("%drop" | "%soft" | "%contextual" | "except", _) => Context::Names(&[Kind::Token]),
        _ => Context::Nothing,
    }
}
