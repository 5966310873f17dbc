//! Converts the parser rules.

mod entries;
mod levels;
mod unproductive;
mod variants;

use std::collections::{BTreeMap, BTreeSet};

use ll1_core::base::diagnostic::Code;

pub(super) use entries::entry_points;

use super::choice::{Choice, Line};
use super::inner_comments::InnerComments;
use super::lexer::{Vocabulary, quoted};
use super::load::{Definition, Grammar};
use super::names::Names;
use super::nullable::{Bodies, Nullable};
use super::reader::TokenKind;
use super::report::Reports;
use super::tree::{Expr, Name, Place, Times};
use variants::Variants;

pub(super) struct Parser<'p> {
    vocabulary: &'p Vocabulary,
    names: &'p mut Names,
    reports: &'p mut Reports,
    bodies: Bodies,
    nullable: Nullable,
    final_rules: BTreeSet<&'p str>,
    unproductive: BTreeSet<String>,
    is_in_nullable_loop: bool,
    /// Those of the alternative at hand.
    comments: InnerComments,
    /// The rules that the conversion has added, each with a comment.
    pub helpers: Vec<(String, Choice)>,
    /// The rule for any token outside a set of types.
    complements: BTreeMap<BTreeSet<String>, String>,
    used_types: BTreeSet<String>,
    /// The name in the result of each type that rules use, but the lexer never gives them.
    pub unseen: BTreeMap<String, String>,
}

impl<'p> Parser<'p> {
    pub fn new(
        grammar: &'p Grammar,
        vocabulary: &'p Vocabulary,
        names: &'p mut Names,
        reports: &'p mut Reports,
    ) -> Self {
        let body =
            |it: &Definition| (it.name().to_owned(), Expr::Choice(it.bodies().cloned().collect()));
        let bodies: Bodies = grammar.parser_rules().map(body).collect();
        Self {
            vocabulary,
            names,
            reports,
            nullable: Nullable::new(&bodies),
            unproductive: unproductive::causes(&bodies),
            is_in_nullable_loop: false,
            comments: InnerComments::default(),
            bodies,
            final_rules: entries::final_rules(grammar),
            helpers: Vec::new(),
            complements: BTreeMap::new(),
            used_types: BTreeSet::new(),
            unseen: BTreeMap::new(),
        }
    }

    pub fn rule(&mut self, definition: &Definition) -> Choice {
        let (mut variants, mut whole) = (Variants::new(), None);
        let alternatives =
            definition.rule.alternatives.iter().zip(levels::separators(&definition.rule));
        let mut lines = Vec::new();
        for ((alternative, separator), comments) in
            alternatives.zip(&definition.comments.alternatives)
        {
            if let Some(command) = alternative.commands.first() {
                let message = "only a lexer rule can have commands".to_owned();
                self.reports.error(
                    &definition.source,
                    &command.span,
                    Code::Misuse,
                    message,
                    "remove them",
                );
            }
            let mut body = match self.final_rules.contains(definition.name()) {
                true => entries::without_final_eof(&alternative.body),
                false => alternative.body.clone(),
            };
            levels::rename_nested_operands(&definition.rule, &mut body, &mut |name| {
                name.text = whole.get_or_insert_with(|| self.whole(name)).clone();
            });
            self.comments = comments.inner.clone();
            let (mut text, fields) = self.sequence(definition, &body);
            if let Some(label) = &alternative.label {
                text += &format!(" @{}", variants.name(&label.text, fields));
            }
            let left_over = self.comments.pending.drain(..).flat_map(|it| it.lines);
            let after = left_over.chain(comments.after.iter().cloned()).collect();
            lines.push(Line { separator, text, above: comments.above.clone(), after });
        }
        if self.unproductive.contains(definition.name()) {
            lines.push(self.way_out(definition));
        }
        Choice { name: definition.name().to_owned(), lines }
    }

    /// An alternative that never matches, for a rule that ll1 would refuse without one.
    fn way_out(&mut self, rule: &Definition) -> Line {
        let message = format!("no input can ever complete `{}`, in ANTLR either", rule.name());
        let note = "it gets an alternative with a token that the lexer never makes";
        rule.warn(self.reports, message, note);
        let token = self.names.fresh("NEVER");
        self.unseen.insert(token.clone(), token.clone());
        let after = vec!["// Added, since every other alternative needs this rule again.".into()];
        Line { separator: "|".to_owned(), text: token, above: Vec::new(), after }
    }

    /// Adds a rule that only calls `rule`, and so knows nothing of the caller's precedence.
    fn whole(&mut self, rule: &Name) -> String {
        let name = self.names.fresh(&format!("whole_{}", rule.text));
        let comment = format!("Any `{}`, whatever operator stands before it.", rule.text);
        self.helpers.push((comment, Choice::plain(&name, vec![rule.text.clone()])));
        self.bodies.insert(name.clone(), Expr::Name(rule.clone()));
        name
    }

    /// The rule that matches any one token, but those of the `excluded` types.
    pub fn any_token(&mut self, excluded: BTreeSet<String>) -> String {
        if let Some(name) = self.complements.get(&excluded) {
            return name.clone();
        }
        let vocabulary = self.vocabulary;
        let listed =
            excluded.iter().filter_map(|it| vocabulary.spelling(it)).collect::<Vec<_>>().join(", ");
        let (name, comment) = match excluded.first() {
            Some(first) => {
                (format!("not_{}", first.to_lowercase()), format!("Any token but {listed}."))
            }
            None => ("any_token".to_owned(), "Any token.".to_owned()),
        };
        let name = self.names.fresh(&name);
        let others =
            vocabulary.types.iter().filter(|(token_type, _)| !excluded.contains(token_type));
        let mut others: Vec<String> =
            others.map(|(token_type, _)| self.seen_token(token_type)).collect();
        others.dedup();
        self.helpers
            .push((comment, Choice::plain(&name, vec![format!("( {} )", others.join(" | "))])));
        self.complements.insert(excluded, name.clone());
        name
    }

    /// An alternative of a rule or of a group, and its [fields](variants::field).
    fn sequence(&mut self, rule: &Definition, expr: &Expr) -> (String, Vec<String>) {
        let (parts, mut labels) = (expr.parts(), Names::empty());
        if matches!(parts, [only] if only.is_eof()) {
            return (format!("!( {} )", self.any_token(BTreeSet::new())), Vec::new());
        }
        let (mut words, mut fields, mut index) = (Vec::new(), Vec::new(), 0);
        while let Some(part) = parts.get(index) {
            let is_recursion = index == 0 && part.unlabelled().is_named(rule.name());
            let separator = parts
                .get(index + 1)
                .and_then(|next| separator(part, next))
                .filter(|_| !is_recursion);
            let label = match part {
                Expr::Labelled(label, _) => format!("{}:", labels.fresh(label)),
                _ => String::new(),
            };
            let element = self.element(rule, part.unlabelled());
            let mut word = format!("{label}{element}");
            if let Some(separator) = separator {
                word += &format!(" ++ {}", self.element(rule, separator));
                self.comments.pass_next(TokenKind::RParen);
                fields.push(word.clone());
            } else {
                fields.extend(variants::field(
                    self.vocabulary,
                    part.unlabelled(),
                    &label,
                    &element,
                ));
            }
            index += if separator.is_some() { 2 } else { 1 };
            word.extend((index < parts.len()).then(|| self.comments.take_passed()));
            words.push(word);
        }
        (if words.is_empty() { "ε".to_owned() } else { words.join(" ") }, fields)
    }

    fn element(&mut self, rule: &Definition, expr: &Expr) -> String {
        let text = self.converted(rule, expr);
        match expr {
            Expr::Name(name) => self.comments.pass_offset(name.span.end),
            Expr::Literal(_) => self.comments.pass_next(TokenKind::Literal),
            Expr::Choice(_) => self.comments.pass_next(TokenKind::RParen),
            _ => {}
        }
        text
    }

    fn converted(&mut self, rule: &Definition, expr: &Expr) -> String {
        match expr {
            _ if expr.is_eof() => format!("( !( {} ) )", self.any_token(BTreeSet::new())),
            Expr::Name(name) if name.is_token() => self.token(rule, &name.text, &name.span),
            Expr::Name(name) => {
                if !self.bodies.contains_key(&name.text) {
                    let message = format!("there is no rule `{}`", name.text);
                    let help = "define it, or name the file that does in the command";
                    self.reports.error(&rule.source, &name.span, Code::Undefined, message, help);
                }
                name.text.clone()
            }
            Expr::Literal(text) => match self.vocabulary.literal(text) {
                Some((_, true)) | None => quoted(text),
                Some((token_type, false)) => self.token(rule, token_type, &rule.rule.name.span),
            },
            Expr::Any => self.any_token(BTreeSet::new()),
            Expr::Not(item) => {
                let type_of = |it: &Expr| match it {
                    Expr::Literal(text) => Some(self.vocabulary.literal(text)?.0.to_owned()),
                    _ => it.name().filter(|_| !it.is_eof()).map(|name| name.text.clone()),
                };
                let excluded = item.descendants().filter_map(type_of).collect();
                self.any_token(excluded)
            }
            Expr::Set(_) => {
                let message = format!("the parser rule `{}` has a set of characters", rule.name());
                let help = "move the set into a lexer rule";
                self.reports.error(&rule.source, &rule.rule.name.span, Code::Misuse, message, help);
                String::new()
            }
            Expr::Repeat { item, times, is_lazy } => self.repeat(rule, item, *times, *is_lazy),
            Expr::Choice(_) | Expr::Sequence(_) | Expr::Labelled(..) => {
                let alternative = |it| self.sequence(rule, it).0 + &self.comments.take_passed();
                format!(
                    "( {} )",
                    expr.alternatives().iter().map(alternative).collect::<Vec<_>>().join(" | ")
                )
            }
        }
    }

    fn repeat(&mut self, rule: &Definition, item: &Expr, times: Times, is_lazy: bool) -> String {
        if times != Times::Optional && self.nullable.has(item) {
            return self.nullable_loop(rule, item, times);
        }
        let element = self.operand(rule, item);
        if !is_lazy {
            return format!("{element}{}", times.suffix());
        }
        // The earlier alternative wins a tie, so a lazy loop has its empty one first.
        if times == Times::Optional {
            return format!("( ε | {element} )");
        }
        let name = self.names.fresh(&format!("{}_lazy", rule.name()));
        let helper = Choice::plain(&name, vec!["ε".to_owned(), format!("{element} {name}")]);
        self.helpers
            .push((format!("A lazy loop of `{}`: as few rounds as will do.", rule.name()), helper));
        if times == Times::Some { format!("( {element} {name} )") } else { name }
    }

    /// A loop whose item can be empty, as in `( ';' | EOF )+`, becomes one over the other cases.
    fn nullable_loop(&mut self, rule: &Definition, item: &Expr, times: Times) -> String {
        // Such loops inside one another could be rewritten for ever.
        if std::mem::replace(&mut self.is_in_nullable_loop, true) {
            let message =
                format!("a loop in `{}` can go round without taking a token", rule.name());
            let help = "make the repeated part take at least one token";
            if !self.reports.has_errors() {
                self.reports.error(
                    &rule.source,
                    &rule.rule.name.span,
                    Code::EmptyLoop,
                    message,
                    help,
                );
            }
            return String::new();
        }
        let rounds = self.nullable.non_empty(item, &self.bodies);
        let repeated = match rounds == Expr::NEVER {
            true => "ε".to_owned(),
            false => format!("{}+", self.operand(rule, &rounds)),
        };
        let otherwise = match times {
            Times::Some => self.element(rule, item),
            _ => "ε".to_owned(),
        };
        self.is_in_nullable_loop = false;
        format!("( {repeated} | {otherwise} )")
    }

    /// An element that a suffix can follow.
    fn operand(&mut self, rule: &Definition, expr: &Expr) -> String {
        let element = self.element(rule, expr);
        if matches!(expr, Expr::Repeat { .. }) { format!("( {element} )") } else { element }
    }

    fn token(&mut self, rule: &Definition, token_type: &str, place: &Place) -> String {
        if self.vocabulary.spelling(token_type).is_some() {
            return self.seen_token(token_type);
        }
        if let Some(name) = self.unseen.get(token_type) {
            return name.clone();
        }
        let message = format!("the lexer never gives `{token_type}` to the parser");
        let note =
            "it is skipped, hidden by other tokens, or made by code; what uses it cannot match";
        self.reports.warn(&rule.source, place, message, note);
        let name = match self.vocabulary.declared.contains(token_type) {
            true => self.names.fresh(&format!("{token_type}_UNSEEN")),
            false => token_type.to_owned(),
        };
        self.unseen.insert(token_type.to_owned(), name.clone());
        name
    }

    fn seen_token(&mut self, token_type: &str) -> String {
        if let Some(alternatives) = self.vocabulary.rules.get(token_type)
            && self.used_types.insert(token_type.to_owned())
        {
            let comment = format!("The tokens that make up the type `{token_type}`.");
            self.helpers.push((comment, Choice::plain(token_type, alternatives.clone())));
        }
        self.vocabulary.spelling(token_type).unwrap_or(token_type).to_owned()
    }
}

/// The `s` of `x ( s x )*`, which ll1 writes as `x ++ s`.
fn separator<'e>(first: &Expr, next: &'e Expr) -> Option<&'e Expr> {
    let Expr::Repeat { item, times: Times::Any, is_lazy: false } = next else { return None };
    let [round] = item.alternatives() else { return None };
    let is_symbol = |it: &Expr| matches!(it, Expr::Name(_) | Expr::Literal(_)) && !it.is_eof();
    match round.parts() {
        [separator, again]
            if again == first && is_symbol(first.unlabelled()) && is_symbol(separator) =>
        {
            Some(separator).filter(|it| it.name().is_none_or(|name| name.is_token()))
        }
        _ => None,
    }
}
