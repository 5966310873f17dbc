//! Writes rules in textbook notation, where every helper is a new rule.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use super::draft::{Draft, Way};
use super::edits::{Edits, line_at, with_own_lines};
use super::names::Names;
use super::version::Version;
use ll1_core::analysis::{Item, LeftRecursion, NonterminalId, Shortest, Symbol, lower};
use ll1_core::base::source::Span;
use ll1_core::grammar::RuleId;
use ll1_core::syntax::bnf::comments_unless_plain;

/// A longer rule gets a line for each alternative.
const WIDTH: usize = 80;

pub(super) fn rewrite_rules(draft: &Draft, rules: &[RuleId]) -> Edits {
    let Version { source, grammar } = draft.version;
    let (mut writer, mut edits) = (Writer::new(draft), Edits::default());
    for &id in rules {
        let rule = &grammar.rules[id];
        let body = grammar.alternatives[rule.alternatives[0]].span.start;
        let head = source.text()[line_at(source.text(), body).start..body].trim_end();
        let arrow = source.text()[rule.name.span.end..body].trim();
        replace_rule(draft.version, id, &writer.rule_and_helpers(id, head, arrow), &mut edits);
    }
    edits
}

/// The grammar in plain form, in which rules can be replaced line by line; `None` if it is so already.
///
/// Labels and terminators go, EBNF becomes new rules, and comments and titles become `//` lines.
pub(super) fn plain_form(version: &Version) -> Option<String> {
    let Version { source, grammar } = version;
    let mut comments = comments_unless_plain(source.text())?.into_iter().peekable();
    let bnf = lower(grammar, LeftRecursion::AsWritten);
    let draft = Draft::new(version, &bnf, &Shortest::new(&bnf));
    let mut writer = Writer::new(&draft);
    let comment_lines = |comment: Span| {
        let lines = source.slice(comment).lines().map(str::trim);
        lines.map(|it| if it.starts_with("//") { it.to_owned() } else { format!("// {it}") })
    };
    let mut lines = Vec::new();
    let others = grammar.rules.ids().filter(|id| !grammar.starts.contains(id));
    for id in grammar.starts.iter().copied().chain(others) {
        let name = grammar.rules[id].name.span;
        let end = line_at(source.text(), name.start).end;
        while let Some(comment) = comments.next_if(|comment| comment.start < end) {
            lines.extend(comment_lines(comment));
        }
        lines.push(writer.rule_and_helpers(id, &format!("{} ->", source.slice(name)), "->"));
    }
    lines.extend(comments.flat_map(comment_lines));
    Some(lines.join("\n") + "\n")
}

/// Puts `replacement` where the rule's first line is, and removes its others. Comments stay.
pub(super) fn replace_rule(version: &Version, id: RuleId, replacement: &str, edits: &mut Edits) {
    let (text, rule) = (version.source.text(), &version.grammar.rules[id]);
    let ends = version.grammar.each(&rule.alternatives).map(|alternative| alternative.span.end);
    let lines: BTreeMap<Span, usize> = ends.map(|end| (line_at(text, end), end)).collect();
    for (index, (line, end)) in lines.into_iter().enumerate() {
        let comment = &text[end..line.end];
        match replacement.split('\n').next().filter(|first| index == 0 && !first.is_empty()) {
            Some(first) => {
                edits.replace(line, &[first, comment, &replacement[first.len()..]].concat());
            }
            None if comment.trim().is_empty() => edits.replace(with_own_lines(text, line), ""),
            None => edits.replace(line, comment.trim_start()),
        }
    }
}

struct Writer<'w> {
    draft: &'w Draft<'w>,
    names: Names,
    named: BTreeMap<NonterminalId, String>,
    undefined: VecDeque<NonterminalId>,
}

impl<'w> Writer<'w> {
    fn new(draft: &'w Draft<'w>) -> Self {
        let names = Names::new(draft.version);
        Self { draft, names, named: BTreeMap::new(), undefined: VecDeque::new() }
    }

    /// `head` is the rule's name with its arrow.
    fn rule_and_helpers(&mut self, id: RuleId, head: &str, arrow: &str) -> String {
        let mut rules = vec![self.definition(head, id.into())];
        while let Some(helper) = self.undefined.pop_front() {
            rules.push(self.definition(&format!("{} {arrow}", self.named[&helper]), helper));
        }
        rules.join("\n")
    }

    fn definition(&mut self, head: &str, id: NonterminalId) -> String {
        let draft = self.draft;
        let ways = draft.parts[id].ways.iter();
        let mut ways: Vec<String> = ways.map(|way| self.way(&draft.flattened(way))).collect();
        let mut seen = BTreeSet::new();
        ways.retain(|way| seen.insert(way.clone()));
        let line = format!("{head} {}", ways.join(" | "));
        if line.chars().count() <= WIDTH {
            return line;
        }
        let bar = format!("\n{:>1$} ", "|", head.chars().count().min(WIDTH));
        format!("{head} {}", ways.join(&bar))
    }

    fn way(&mut self, way: &Way) -> String {
        let symbols: Vec<String> = way.items.iter().map(|item| self.symbol(item)).collect();
        if symbols.is_empty() { "ε".to_owned() } else { symbols.join(" ") }
    }

    fn symbol(&mut self, item: &Item) -> String {
        let Version { source, grammar } = self.draft.version;
        let id = match item.symbol {
            Symbol::Nonterminal(id) => id,
            Symbol::Token(token) => {
                let literal = grammar.tokens[token].literal().unwrap_or_default();
                return terminal(source.slice(item.span), literal);
            }
        };
        let (part, undefined) = (&self.draft.parts[id], &mut self.undefined);
        let rule = &grammar.rules[part.rule].name;
        if part.is_rule {
            return source.slice(rule.span).to_owned();
        }
        let name = self.named.entry(id).or_insert_with(|| {
            undefined.push_back(id);
            self.names.after(&rule.text)
        });
        name.clone()
    }
}

/// As typed, or in quotes if it could mean something else beside new neighbours.
fn terminal(typed: &str, literal: &str) -> String {
    let may_pair = literal.contains(['"', '“', '‘']) || literal.starts_with('\'');
    let may_bracket =
        literal.len() > 1 && literal.contains('<') && !literal.ends_with(['<', '=', '>']);
    let may_end_input = matches!(literal, "$" | "$$");
    match typed == literal && (may_pair || may_bracket || may_end_input) {
        true if literal.contains('"') => format!("'{literal}'"),
        true => format!("\"{literal}\""),
        false => typed.to_owned(),
    }
}
