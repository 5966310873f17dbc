//! Numbers the tokens and the modes, and finds the token that each literal in a rule stands for.

use super::model::{Grammar, ModeId, Token, TokenId};
use super::{Meaning, Names, duplicate, quoted};
use crate::base::diagnostic::{Code, Diag, Diagnostics, listing, nearest};
use crate::base::index::IdVec;
use crate::base::limits;
use crate::base::order::OrderBy;
use crate::base::sorted::{SortedMap, SortedSet};
use crate::base::source::Span;
use crate::syntax::{
    self, ElementKind, File, ModeChange, Name, Pattern, Settings, Text, TokenRef, elements_within,
};

/// The tokens that are exactly one literal, by its text.
pub(super) struct Literals<'f> {
    settings: &'f Settings,
    tokens: SortedMap<String, Vec<TokenId>>,
}

impl Literals<'_> {
    /// Several only if different modes name the same literal.
    pub fn get(&self, text: &str) -> &[TokenId] {
        self.tokens.get(&self.settings.folded(text)).map_or(&[], Vec::as_slice)
    }

    /// The token that a rule means by a literal.
    pub fn choose(
        &self,
        text: &str,
        span: Span,
        grammar: &Grammar,
        diagnostics: &mut Diagnostics,
    ) -> TokenId {
        let candidates = self.get(text);
        let in_default =
            candidates.iter().find(|&&id| grammar.tokens[id].modes.contains(&ModeId::DEFAULT));
        if in_default.is_none() && candidates.len() > 1 {
            let names = candidates.iter().map(|&token| format!("`{}`", grammar.token_text(token)));
            let message = format!("{} is a token of several modes", quoted(text));
            let help = format!("write {}", listing(names, "or"));
            let diagnostic = Diag::new(Code::Misuse, span, message).help(help);
            let with_fix =
                |diagnostic: Diag, &token| diagnostic.fix_with(&grammar.token_text(token));
            diagnostics.push(candidates.iter().fold(diagnostic, with_fix));
        }
        in_default.or(candidates.first()).copied().unwrap_or(grammar.eof)
    }
}

pub(super) fn resolve<'f>(
    file: &'f File,
    names: &mut Names,
    grammar: &mut Grammar,
    diagnostics: &mut Diagnostics,
) -> Literals<'f> {
    let declared = file.tokens.iter().filter(|token| names.is_first_definition(&token.name));
    let mut tokens: Vec<Token> =
        declared.map(|token| named(token, file, grammar, diagnostics)).collect();
    tokens.extend(layout_tokens(file, names));

    let mut literals = Literals { settings: &file.settings, tokens: SortedMap::new() };
    for text in tokens.iter().filter_map(Token::literal) {
        literals.tokens.insert(file.settings.folded(text), Vec::new());
    }
    let elements = file.rules.iter().flat_map(|rule| elements_within(&rule.alternatives));
    let used = elements.filter_map(|element| match &element.kind {
        ElementKind::Literal(text) => Some((text, element.span)),
        _ => None,
    });
    let mut used: Vec<_> = used.collect();
    for (opener, closer) in file.indentation.iter().flat_map(|it| &it.brackets) {
        for bracket in [opener, closer] {
            if let TokenRef::Literal(text, span) = bracket {
                used.push((text, *span));
            }
        }
    }
    for (text, span) in used {
        if literals.tokens.insert(file.settings.folded(text), Vec::new()).is_none() {
            let patterns =
                vec![Pattern { text: Text::Literal(text.to_owned()), span, closer: None }];
            let modes = vec![ModeId::DEFAULT];
            tokens.push(Token { span, patterns, modes, ..Token::default() });
        }
    }

    // An imported file's patterns count as declared at its `%import`, which the sort keeps.
    tokens.order_by(|token| token.literal().map_or(usize::MAX, |_| token.span.start));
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

/// Numbers the modes and works out what each includes. `None` if there are too many.
pub(super) fn declare_modes(
    file: &File,
    grammar: &mut Grammar,
    diagnostics: &mut Diagnostics,
) -> Option<()> {
    grammar.modes.push("default".to_owned());
    let (mut all, mut alone) = (SortedSet::new(), SortedMap::new());
    for block in &file.mode_blocks {
        // A mode may share any number of blocks with others, but has only one to itself in a file.
        let mut shared = SortedMap::new();
        let seen = if block.modes.len() == 1 { &mut alone } else { &mut shared };
        for mode in &block.modes {
            let part = file.parts.partition_point(|part| part.start <= mode.span.start);
            if let Some(first) = seen.insert((&mode.text, part), mode.span) {
                diagnostics.push(duplicate(mode, first));
            }
            if all.insert(&mode.text) && mode.text != "default" {
                grammar.modes.push(mode.text.clone());
            }
            if all.len() > limits::MODES {
                diagnostics.push(Diag::limit(mode.span, limits::MODES, "modes"));
                return None;
            }
        }
    }
    let mut direct = grammar.modes.map(|_| Vec::new());
    for block in &file.mode_blocks {
        let included = modes(&block.includes, grammar, diagnostics);
        for mode in modes(&block.modes, grammar, diagnostics) {
            direct[mode].extend(&included);
        }
    }
    grammar.includes = direct.ids().map(|mode| included_by(mode, &direct)).collect();
    Some(())
}

/// A breadth-first search, so that nearer modes come first.
fn included_by(mode: ModeId, direct: &IdVec<ModeId, Vec<ModeId>>) -> Vec<ModeId> {
    let mut is_found = direct.map(|_| false);
    is_found[mode] = true;
    let (mut found, mut next) = (vec![mode], 0);
    while let Some(&from) = found.get(next) {
        found
            .extend(direct[from].iter().filter(|&&to| !std::mem::replace(&mut is_found[to], true)));
        next += 1;
    }
    found.split_off(1)
}

fn modes(names: &[Name], grammar: &Grammar, diagnostics: &mut Diagnostics) -> Vec<ModeId> {
    names.iter().map(|name| mode(name, grammar, diagnostics)).collect()
}

fn mode(name: &Name, grammar: &Grammar, diagnostics: &mut Diagnostics) -> ModeId {
    if let Some((id, _)) = grammar.modes.entries().find(|(_, mode)| **mode == name.text) {
        return id;
    }
    let diagnostic =
        Diag::new(Code::Undefined, name.span, format!("there is no mode `{}`", name.text));
    diagnostics.push(match nearest(&name.text, grammar.modes.iter().map(String::as_str)) {
        Some(nearest) => diagnostic.did_you_mean(nearest),
        None => diagnostic.help(format!("declare it: `%mode {} {{ %token …; }}`", name.text)),
    });
    ModeId::DEFAULT
}

/// The three tokens of `%indentation`.
fn layout_tokens(file: &File, names: &Names) -> Vec<Token> {
    const DESCRIPTIONS: [&str; 3] = ["end of line", "indented block", "end of block"];
    let declared = file.indentation.iter().flat_map(|it| &it.tokens).zip(DESCRIPTIONS);
    let declared = declared.filter(|((name, _), _)| names.is_first_definition(name));
    let tokens = declared.map(|((name, display), default)| Token {
        name: Some(name.text.clone()),
        display: Some(display.as_deref().unwrap_or(default).to_owned()),
        span: name.span,
        ..Token::default()
    });
    tokens.collect()
}

fn named(
    token: &syntax::Token,
    file: &File,
    grammar: &Grammar,
    diagnostics: &mut Diagnostics,
) -> Token {
    let mut modes = match token.mode {
        Some(block) => modes(&file.mode_blocks[block].modes, grammar, diagnostics),
        None => vec![ModeId::DEFAULT],
    };
    modes.order_by(|&mode| mode);
    modes.dedup();
    let mut mode = |name| mode(name, grammar, diagnostics);
    let mode_changes = token.mode_changes.iter().map(|change| match change {
        ModeChange::Push(name) => ModeChange::Push(mode(name)),
        ModeChange::Switch(name) => ModeChange::Switch(mode(name)),
        ModeChange::Pop => ModeChange::Pop,
    });
    let resolved = Token {
        docs: token.docs.clone(),
        name: Some(token.name.text.clone()),
        display: token.display.clone(),
        span: token.name.span,
        patterns: token.patterns.clone(),
        skip: token.skip,
        modes,
        mode_changes: mode_changes.collect(),
        ..Token::default()
    };
    let name = &token.name.text;
    let needs_lexer = token.mode.is_some()
        || !token.mode_changes.is_empty()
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
