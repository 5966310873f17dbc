//! What the page says about each rule and each named token.

use super::Link;
use super::diagram::Painter;
use ll1_core::base::diagnostic::listing;
use ll1_core::base::graph::reversed;
use ll1_core::base::source::Source;
use ll1_core::checked::Checked;
use ll1_core::grammar::{Grammar, ModeId, Rule, Token};
use ll1_core::syntax::{Docs, ModeChange, Pattern};

pub(super) struct RuleEntry {
    pub link: Link,
    pub is_entry: bool,
    /// Paragraphs.
    pub docs: Vec<String>,
    /// An `<svg>` element.
    pub diagram: String,
    pub alternatives: Vec<AlternativeEntry>,
    pub users: Vec<Link>,
}

pub(super) struct AlternativeEntry {
    /// With the `=`, `|` or `>` before it.
    pub text: String,
    pub docs: String,
}

/// A token or a fragment.
pub(super) struct TokenEntry {
    pub link: Link,
    pub patterns: Vec<String>,
    pub notes: Vec<String>,
}

pub(super) fn rules(checked: &Checked) -> Vec<RuleEntry> {
    let Checked { source, grammar, .. } = checked;
    let mut users = reversed(&grammar.mentions());
    let entries = grammar.rules.entries().map(|(id, rule)| {
        users[id].dedup();
        users[id].retain(|&user| user != id);
        RuleEntry {
            link: Link::to(&rule.name.text),
            is_entry: grammar.starts.contains(&id),
            docs: paragraphs(&rule.docs),
            diagram: Painter { source, grammar }.rule(rule),
            alternatives: alternatives(source, grammar, rule),
            users: users[id].iter().map(|&user| Link::to(&grammar.rules[user].name.text)).collect(),
        }
    });
    entries.collect()
}

fn paragraphs(docs: &Docs) -> Vec<String> {
    let paragraphs = docs.split(String::is_empty).filter(|lines| !lines.is_empty());
    paragraphs.map(|lines| lines.join("\n")).collect()
}

fn alternatives(source: &Source, grammar: &Grammar, rule: &Rule) -> Vec<AlternativeEntry> {
    let mut level = None;
    let entries = grammar.each(&rule.alternatives).map(|alternative| {
        let before = level.replace(alternative.level);
        let opens_level = before != level;
        let sign = match before {
            None if source.is_bnf() => "→",
            None => "=",
            Some(_) if opens_level => ">",
            Some(_) => "|",
        };
        let body = match source.slice(alternative.span) {
            typed if source.is_bnf() && !typed.is_empty() => typed.to_owned(),
            _ => grammar.alternative_text(alternative),
        };
        let directive = rule.levels[alternative.level].directive().filter(|_| opens_level);
        let words: Vec<&str> = [sign].into_iter().chain(directive).chain([body.as_str()]).collect();
        // A group has no line of its own, so its alternatives' comments go with the outer one.
        let inner = alternative.elements.iter().flat_map(|element| grammar.with_inner(element));
        let inner = inner.filter_map(|element| element.group()).flat_map(|it| grammar.each(it));
        let docs = [alternative].into_iter().chain(inner).flat_map(|it| paragraphs(&it.docs));
        AlternativeEntry { text: words.join(" "), docs: docs.collect::<Vec<_>>().join(" ") }
    });
    entries.collect()
}

pub(super) fn tokens(checked: &Checked) -> Vec<TokenEntry> {
    let Checked { source, grammar, .. } = checked;
    let mut tokens: Vec<&Token> = grammar.tokens.iter().filter(|_| !source.is_bnf()).collect();
    tokens.sort_by_key(|token| token.span);
    let tokens = tokens.into_iter().filter_map(|token| {
        let (link, patterns) = (Link::to(token.name.as_ref()?), patterns(source, &token.patterns));
        Some(TokenEntry { link, patterns, notes: notes(grammar, token) })
    });
    let fragments = grammar.fragments.iter().map(|fragment| TokenEntry {
        link: Link::to(&fragment.name.text),
        patterns: patterns(source, &fragment.patterns),
        notes: vec!["A fragment, for use in patterns.".to_owned()],
    });
    tokens.chain(fragments).collect()
}

fn patterns(source: &Source, patterns: &[Pattern]) -> Vec<String> {
    let text = |pattern: &Pattern| {
        let Some(closer) = &pattern.closer else { return source.slice(pattern.span).to_owned() };
        let nested = if closer.nested { " %nested" } else { "" };
        format!("{}{nested}", source.slice(pattern.span.to(closer.span)))
    };
    patterns.iter().map(text).collect()
}

fn notes(grammar: &Grammar, token: &Token) -> Vec<String> {
    let modes: Vec<ModeId> = grammar.modes_of(token).collect();
    let names = modes.iter().map(|&mode| format!("`{}`", grammar.modes[mode]));
    let is_special = modes.iter().any(|&mode| mode != ModeId::DEFAULT);
    let facts = [
        token.display.as_ref().map(|display| format!("Errors call it “{display}”.")),
        token.skip.then(|| "Skipped.".to_owned()),
        is_special.then(|| format!("Only in mode {}.", listing(names, "or"))),
    ];
    let changes = token.mode_changes.iter().map(|&change| match change {
        ModeChange::Push(mode) => format!("Enters mode `{}`.", grammar.modes[mode]),
        ModeChange::Switch(mode) => format!("Switches to mode `{}`.", grammar.modes[mode]),
        ModeChange::Pop => "Returns to the mode before.".to_owned(),
    });
    paragraphs(&token.docs).into_iter().chain(facts.into_iter().flatten()).chain(changes).collect()
}
