//! Finds the rules, tokens, modes and precedence levels that a grammar could do without.

use super::model::{Element, Grammar, ModeId, Reach, RuleId};
use crate::base::diagnostic::{Code, Diag, Diagnostics, TextEdit, listing};
use crate::base::graph::{Components, Graph, reachable};
use crate::base::source::Span;
use crate::syntax::File;
use crate::syntax::ModeChange;

const IMPORTED: &str = "a file with `%library;` may hold more than its importer uses";

/// Sets each rule's [`Reach`].
pub(super) fn mark(file: &File, grammar: &mut Grammar, warn: bool, diagnostics: &mut Diagnostics) {
    let calls = grammar.rules.map(|rule| grammar.callees(&rule.alternatives));
    let mentions = grammar.mentions();
    let parsed = reachable(&calls, grammar.starts.iter().copied());
    let mentioned = reachable(&mentions, grammar.starts.iter().copied());
    for id in grammar.rules.ids() {
        grammar.rules[id].reach = match (parsed[id], mentioned[id]) {
            (true, _) => Reach::Parsed,
            (false, true) => Reach::Guards,
            (false, false) => Reach::Unreachable,
        };
    }
    if warn {
        unreachable_rules(file, grammar, &mentions, diagnostics);
        unused_tokens(file, grammar, diagnostics);
        needless_levels(grammar, diagnostics);
    }
}

impl Grammar {
    /// The modes that a lexer can get into, in order.
    pub fn entered_modes(&self) -> Vec<ModeId> {
        let mut graph = self.modes.map(|_| Vec::new());
        for token in self.tokens.iter() {
            for &change in &token.mode_changes {
                if let ModeChange::Push(to) | ModeChange::Switch(to) = change {
                    self.modes_of(token).for_each(|from| graph[from].push(to));
                }
            }
        }
        let entered = reachable(&graph, [ModeId::DEFAULT]);
        self.modes.ids().filter(|&mode| entered[mode]).collect()
    }
}

/// One warning for each rule that nothing leads to; it stands for those that only it uses.
fn unreachable_rules(
    file: &File,
    grammar: &Grammar,
    mentions: &Graph<RuleId>,
    diagnostics: &mut Diagnostics,
) {
    let is_expansion =
        |span: Span| file.expanded.as_ref().is_some_and(|it| it.expansion_at(span.start).is_some());
    let is_excused = |span| file.is_in_library(span) || is_expansion(span);
    let mut covered =
        grammar.rules.map(|rule| rule.reach != Reach::Unreachable || is_excused(rule.name.span));
    for component in Components::new(mentions).members.iter().rev() {
        let mut found = Vec::new();
        let mut work = vec![component[0]];
        while let Some(rule) = work.pop() {
            if !std::mem::replace(&mut covered[rule], true) {
                found.push(&grammar.rules[rule].name);
                work.extend(&mentions[rule]);
            }
        }
        let Some((name, others)) = found.split_first() else { continue };
        let first = grammar.starts.iter().map(|&start| grammar.rules[start].name.text.as_str());
        let starts = first.chain([name.text.as_str()]).collect::<Vec<_>>().join(" ");
        let message = format!("no entry point leads to `{}`", name.text);
        let mut diagnostic = Diag::new(Code::UnreachableRule, name.span, message);
        if !others.is_empty() {
            let others = others.iter().map(|other| format!("`{}`", other.text));
            diagnostic =
                diagnostic.note(format!("nor to {}, which it uses", listing(others, "and")));
        }
        if !file.is_in_root(name.span) {
            diagnostic = diagnostic.note(IMPORTED);
        }
        if let [root] = file.parts[..] {
            let all = if file.starts.is_empty() { &starts } else { &name.text };
            let edit = TextEdit::insert(root.end, format!("\n%start {all};\n"));
            diagnostic = diagnostic.fix("make it an entry point", [edit]);
        }
        diagnostics.push(diagnostic.help(match file.is_textbook {
            true => "use it, remove it, or put it first to make it the entry point".to_owned(),
            false => format!("use it, remove it, or make it an entry point: `%start {starts};`"),
        }));
    }
}

fn unused_tokens(file: &File, grammar: &Grammar, diagnostics: &mut Diagnostics) {
    let mut used = grammar.tokens.map(|token| token.skip || file.is_in_library(token.span));
    let elements = grammar.elements_by_id().into_values();
    elements.filter_map(Element::token).for_each(|token| used[token] = true);
    for (id, token) in grammar.tokens.entries() {
        if let Some(name) = token.name.as_ref().filter(|name| !used[id] && !name.starts_with('_')) {
            let diagnostic = Diag::new(
                Code::UnusedToken,
                token.span,
                format!("no rule uses the token `{name}`"),
            );
            let diagnostic =
                if file.is_in_root(token.span) { diagnostic } else { diagnostic.note(IMPORTED) };
            diagnostics.push(
                diagnostic
                    .help("use it, remove it, or declare it with `%skip` if it is to be ignored")
                    .note(
                        "a token that is there to be an error can have a name that starts with `_`",
                    ),
            );
        }
    }
}

/// A `>` in a rule that never calls itself is a plain `|`, and was most likely meant as a literal.
fn needless_levels(grammar: &Grammar, diagnostics: &mut Diagnostics) {
    for (id, rule) in grammar.rules.entries().filter(|(_, rule)| rule.levels.len() > 1) {
        let second = grammar.each(&rule.alternatives).find(|alternative| alternative.level == 1);
        if let Some(second) = second.filter(|_| !grammar.callees(&rule.alternatives).contains(&id))
        {
            let name = &rule.name.text;
            let message =
                format!("this precedence level has no effect: `{name}` is never its own operand");
            let help = format!(
                "an operator is `{name} \"+\" {name}`; a plain alternative follows `|`, and the literal is `\">\"`"
            );
            diagnostics.push(Diag::new(Code::NeedlessLevel, second.span, message).help(help));
        }
    }
}
