//! The names of the generated module's items, which keep clear of those that `%rust` declares.

use super::identifier::{Namer, camel_case, escaped, literal_name, snake_case};
use super::methods::Method;
use ll1_core::base::diagnostic::{Code, Diag, Diagnostics};
use ll1_core::base::index::IdVec;
use ll1_core::base::sorted::SortedMap;
use ll1_core::grammar::{
    Alternative, AlternativeId, Element, ElementId, Grammar, Rule, RuleId, TokenId,
};
use ll1_core::syntax::{Declared, RustCode};

const RESULT: &str = "core::result::Result";

pub(crate) struct Names {
    /// The variants of `TokenKind`.
    pub kinds: IdVec<TokenId, String>,
    /// The kind of what is neither a token nor unmatched.
    pub filler: &'static str,
    /// The variant of `NodeKind` for each rule, and for each `@Name`.
    pub rule_nodes: IdVec<RuleId, String>,
    pub named_nodes: SortedMap<AlternativeId, String>,
    pub(super) functions: IdVec<RuleId, String>,
    /// What follows `parse_` for each of the grammar's entry points.
    pub(super) entries: Vec<String>,
    pub(super) parser: String,
    pub(super) tree_parser: String,
    pub(super) stop: String,
    pub(super) scratch: String,
    pub(super) support: String,
    /// The module of the lookahead automata.
    pub(super) automata: String,
    pub(super) line_index: String,
    pub(super) result: &'static str,
    /// Whether a glob import could hide the prelude's `Result`.
    pub(super) imports_result: bool,
    pub(super) vec: &'static str,
    pub(super) boxed: &'static str,
}

impl Names {
    pub fn new(grammar: &Grammar) -> Self {
        // A glob import may bring in any name that Rust code uses.
        let mut items =
            Namer::avoiding(grammar.all_code().into_iter().flat_map(|code| code.words()));
        let has_glob = grammar.settings.rust.iter().any(|(code, _)| code.has_glob());
        let has_own_result = has_glob && !items.is_free("Result");
        let path = |name, path| if is_declared(grammar, name) { path } else { name };
        let filler = if grammar.settings.external { "Gap" } else { "Bom" };
        let functions =
            rule_names(grammar, grammar.rules.ids(), snake_case, &Method::reserved_names());
        let rule_nodes: IdVec<_, _> =
            rule_names(grammar, grammar.rules.ids(), camel_case, "Token Skipped")
                .into_iter()
                .collect();
        Self {
            kinds: kinds(grammar, filler),
            filler,
            named_nodes: named_nodes(grammar, &rule_nodes),
            rule_nodes,
            functions: functions.iter().map(|name| escaped(name)).collect(),
            entries: entries(grammar),
            parser: items.fresh("Parser"),
            tree_parser: items.fresh("TreeParser"),
            stop: items.fresh("Stop"),
            scratch: items.fresh("Scratch"),
            support: items.fresh("support"),
            automata: items.fresh("ahead"),
            line_index: addition(grammar, "LineIndex"),
            result: if has_own_result { RESULT } else { path("Result", RESULT) },
            imports_result: has_glob && !has_own_result,
            vec: path("Vec", "alloc::vec::Vec"),
            boxed: path("Box", "alloc::boxed::Box"),
        }
    }
}

/// The name of a public item that the first release did not have. It gets a number if the grammar's
/// Rust code may mean something of its own by that name.
fn addition(grammar: &Grammar, name: &str) -> String {
    let is_hidden = grammar.settings.rust.iter().any(|(code, _)| code.has_hidden_items());
    let code = if is_hidden { grammar.all_code() } else { Vec::new() };
    let words = code.into_iter().flat_map(RustCode::words);
    Namer::avoiding(declared(grammar).map(|it| it.name.as_str()).chain(words)).fresh(name)
}

fn declared(grammar: &Grammar) -> impl Iterator<Item = &Declared> {
    grammar.settings.rust.iter().flat_map(|(_, declared)| declared)
}

pub(super) fn is_declared(grammar: &Grammar, name: &str) -> bool {
    declared(grammar).any(|declared| declared.name == name)
}

/// Reports the names that `%rust` takes from the module's public API.
pub(crate) fn check(grammar: &Grammar, diagnostics: &mut Diagnostics) {
    let entries = entries(grammar);
    let has_ast = grammar.parsed_rules().any(|(_, rule)| rule.ty.is_none());
    for Declared { name, span, .. } in declared(grammar) {
        let is_public = match name.as_str() {
            "parse" | "Span" | "Token" | "TokenKind" | "Error" | "ErrorKind" | "Limits" => true,
            "tokens" => !grammar.settings.external,
            "tree" => grammar.settings.tree,
            "ast" => has_ast,
            _ => {
                name.strip_prefix("parse_").is_some_and(|rest| entries.iter().any(|it| it == rest))
            }
        };
        if is_public {
            let message = format!("the generated module has its own `{name}`");
            let help = "give yours another name; an import can be renamed with `as`";
            diagnostics.push(Diag::new(Code::Duplicate, *span, message).help(help));
        }
    }
}

fn entries(grammar: &Grammar) -> Vec<String> {
    let bare = |name: &str| snake_case(name).trim_end_matches('_').to_owned();
    rule_names(grammar, grammar.starts.iter().copied(), bare, "")
}

/// Where two names convert alike, the one that is already spelled so keeps its spelling.
pub(super) fn rule_names(
    grammar: &Grammar,
    rules: impl Iterator<Item = RuleId>,
    convert: fn(&str) -> String,
    reserved: &str,
) -> Vec<String> {
    let request = |rule: RuleId| {
        let name = &grammar.rules[rule].name.text;
        (convert(name), convert(name) == *name)
    };
    Namer::avoiding(reserved.split(' ')).grant(&rules.map(request).collect::<Vec<_>>())
}

fn kinds(grammar: &Grammar, filler: &str) -> IdVec<TokenId, String> {
    let named = grammar.tokens.iter().filter_map(|token| token.name.as_deref().map(camel_case));
    let named: Vec<String> = named.collect();
    let named = Namer::avoiding(named.iter().map(String::as_str).chain(["Eof", "Error", filler]));
    let requests =
        grammar.tokens.entries().filter(|&(id, _)| id != grammar.eof).map(|(id, token)| {
            let name = camel_case(&token_name(grammar, id));
            match token.name {
                None if !named.is_free(&name) => {
                    ([name.trim_end_matches('_'), "Literal"].concat(), false)
                }
                _ => (name, token.name.is_some()),
            }
        });
    let names = Namer::avoiding(["Eof", "Error", filler]).grant(&requests.collect::<Vec<_>>());
    names.into_iter().chain(["Eof".to_owned()]).collect()
}

/// Alternatives with the same `@Name` have the same kind of node, in whichever rule.
fn named_nodes(
    grammar: &Grammar,
    rule_nodes: &IdVec<RuleId, String>,
) -> SortedMap<AlternativeId, String> {
    let mut namer =
        Namer::avoiding(rule_nodes.iter().map(String::as_str).chain(["Token", "Skipped"]));
    let mut reserved = SortedMap::new();
    let named = grammar.alternatives.entries().filter_map(|(id, alternative)| {
        let name = variant_spelling(&alternative.name.as_ref()?.text);
        Some(match name.as_str() {
            "Token" | "Skipped" => {
                (id, reserved.entry(name.clone()).or_insert_with(|| namer.fresh(&name)).clone())
            }
            _ => (id, name),
        })
    });
    named.collect()
}

/// An `@Name` that is a fit name for a variant stays as it is.
fn variant_spelling(name: &str) -> String {
    let is_fit = name.starts_with(char::is_uppercase) && !name.contains(['_', '\'']);
    if is_fit && name != "Self" { name.to_owned() } else { camel_case(name) }
}

fn token_name(grammar: &Grammar, id: TokenId) -> String {
    let token = &grammar.tokens[id];
    token.name.clone().unwrap_or_else(|| literal_name(token.literal().unwrap_or("eof")))
}

/// The first rule or token in an element, as the grammar names it.
fn symbol_name(grammar: &Grammar, element: &Element) -> Option<String> {
    grammar.with_inner(element).into_iter().find_map(|inner| {
        let rule = inner.rule().map(|rule| grammar.rules[rule].name.text.clone());
        rule.or_else(|| Some(token_name(grammar, inner.token()?)))
    })
}

/// What a field or a variable with the element's value is called. A group without a label goes by
/// the first thing that it keeps.
pub(super) fn value_name(grammar: &Grammar, element: &Element) -> String {
    if let Some(label) = &element.label {
        return label.name.clone();
    }
    let alternatives = grammar.each(element.group().unwrap_or_default());
    let mut kept = alternatives.flat_map(|inner| grammar.kept(inner)).chain(element.operands());
    match kept.next() {
        Some(inner) => value_name(grammar, inner),
        None => snake_case(&symbol_name(grammar, element).unwrap_or_default()),
    }
}

/// Each alternative's `@Name`, or else its first rule or token that tells it from the others.
/// Two names are equal only where the `@Name`s are.
pub(super) fn variant_names(grammar: &Grammar, rule: RuleId, all: &[AlternativeId]) -> Vec<String> {
    let prefixes = |alternative: &Alternative| {
        let mut prefix = String::new();
        let symbols = alternative.symbols().take(8).map(move |element| {
            prefix.extend([&grammar.element_text(element), " "]);
            (element.id, prefix.clone())
        });
        symbols.collect::<Vec<(ElementId, String)>>()
    };
    let prefixes: Vec<_> = grammar.each(all).map(prefixes).collect();
    let mut counts: SortedMap<&str, usize> = SortedMap::new();
    prefixes.iter().flatten().for_each(|(_, prefix)| *counts.entry(prefix).or_default() += 1);
    let request = |alternative: &Alternative, prefixes: &[(ElementId, String)]| {
        if let Some(name) = &alternative.name {
            return (variant_spelling(&name.text), true);
        }
        let symbols = alternative.symbols().zip(prefixes);
        let mut symbols = symbols.skip(usize::from(alternative.starts_with(rule))).peekable();
        let first = symbols.peek().copied();
        let distinctive = symbols.find(|(_, (_, prefix))| counts[prefix.as_str()] == 1).or(first);
        let name = distinctive.and_then(|(element, _)| symbol_name(grammar, element));
        (name.map_or("Empty".to_owned(), |name| camel_case(&name)), false)
    };
    let (mut requests, mut named) = (Vec::new(), SortedMap::new());
    let indices = grammar.each(all).zip(&prefixes).map(|(alternative, prefixes)| {
        let next = requests.len();
        let index =
            alternative.name.as_ref().map_or(next, |it| *named.entry(&it.text).or_insert(next));
        requests.extend((index == next).then(|| request(alternative, prefixes)));
        index
    });
    let indices: Vec<usize> = indices.collect();
    let names = Namer::default().grant(&requests);
    indices.into_iter().map(|index| names[index].clone()).collect()
}

/// The lints that rustc or clippy would raise against the names of types or variants.
pub(super) fn camel_lints<'n>(
    mut names: impl Iterator<Item = &'n String> + Clone,
) -> Vec<&'static str> {
    let is_foreign = names.clone().any(|name| !name.is_ascii());
    let is_acronym = names.any(|name| name.len() > 2 && !name.contains(char::is_lowercase));
    let lints = [(is_foreign, "non_camel_case_types"), (is_acronym, "clippy::upper_case_acronyms")];
    lints.into_iter().filter_map(|(applies, lint)| applies.then_some(lint)).collect()
}

/// Whether rustc may object to this name for a field, a variable or a function.
pub(super) fn is_odd(name: &str) -> bool {
    !name.is_ascii() || name.contains(char::is_uppercase) || name.trim_matches('_').contains("__")
}

/// Whether clippy may find the rule's type too complex once it stands inside a `Result`.
pub(super) fn is_complex(rule: &Rule) -> bool {
    rule.ty.as_ref().is_some_and(|ty| ty.text.matches(['<', '(', '[', ',']).count() > 3)
}
