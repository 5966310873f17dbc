//! Which elements have values, who uses them, and whether every value that is needed exists.

use std::collections::BTreeMap;

use super::duplicate;
use super::model::{Alternative, AlternativeId, Element, ElementKind, Grammar, Guard, Reach, Rule};
use crate::diagnostic::{Code, Fault, Faults};
use crate::graph::reachable;
use crate::syntax::RustCode;

/// What `( … )` evaluates to.
pub(crate) enum GroupValue<'g> {
    Actions,
    /// Every alternative is one token.
    Token,
    /// The one kept element of the one alternative.
    Element(&'g Element),
    Derived,
}

/// Which of the two generated parsers is meant.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Run {
    Value,
    /// Runs no `=>` action.
    Tree,
}

impl Grammar {
    pub fn is_kept(&self, element: &Element) -> bool {
        element.label.is_some()
            || match &element.kind {
                ElementKind::Token(token) => self.tokens[*token].literal().is_none(),
                ElementKind::Rule(..) => true,
                ElementKind::Group(group) => {
                    self.each(group).any(|inner| !self.kept(inner).is_empty())
                }
                ElementKind::Optional(item) => self.is_kept(item),
                ElementKind::List(list) => self.is_kept(&list.item),
                ElementKind::Block(_) => false,
            }
    }

    pub fn kept<'a>(&self, alternative: &'a Alternative) -> Vec<&'a Element> {
        alternative.elements.iter().filter(|element| self.is_kept(element)).collect()
    }

    /// The element that gives the value of an alternative without an action.
    pub fn passed_through<'a>(&self, alternative: &'a Alternative) -> Option<&'a Element> {
        let has_actions = |element: &&Element| self.has_actions(element);
        match self.kept(alternative)[..] {
            [element] => Some(element),
            [] => alternative.lone_symbol().filter(has_actions),
            _ => None,
        }
    }

    fn has_actions(&self, element: &Element) -> bool {
        let groups = self.with_inner(element).into_iter().filter_map(Element::group);
        groups.flatten().any(|&id| self.alternatives[id].action.is_some())
    }

    pub fn group_value<'g>(&'g self, group: &'g [AlternativeId]) -> GroupValue<'g> {
        let is_token = |inner: &Alternative| inner.lone_symbol().and_then(Element::token).is_some();
        let only = self.each(group).next().filter(|_| group.len() == 1);
        if self.each(group).any(|inner| inner.action.is_some()) {
            GroupValue::Actions
        } else if self.each(group).all(is_token) {
            GroupValue::Token
        } else {
            only.and_then(|only| self.passed_through(only))
                .map_or(GroupValue::Derived, GroupValue::Element)
        }
    }

    /// What a value finally comes from, inside any suffixes and one-element groups.
    pub fn core<'g>(&'g self, element: &'g Element) -> &'g Element {
        let inner = match element.group().map(|group| self.group_value(group)) {
            Some(GroupValue::Element(inner)) => Some(inner),
            _ => element.operands().next(),
        };
        inner.map_or(element, |inner| self.core(inner))
    }

    /// The Rust code that sees the variable `name` if it is bound before `alternative.elements[from]`.
    pub fn users<'g>(
        &'g self,
        name: &str,
        alternative: &'g Alternative,
        from: usize,
        run: Run,
    ) -> Vec<&'g RustCode> {
        let mut users = Vec::new();
        for element in &alternative.elements[from..] {
            self.users_in(name, element, run, &mut users);
            if element.label.as_ref().is_some_and(|label| label.name == name) {
                return users;
            }
        }
        let actions = alternative.action.iter().filter(|_| run == Run::Value);
        users.extend(actions.flat_map(|action| action.code()).filter(|code| code.mentions(name)));
        users
    }

    /// The Rust code in `alternatives`, guards included, that uses the outer variable `name`.
    pub fn outer_users<'g>(
        &'g self,
        name: &str,
        alternatives: &'g [AlternativeId],
        run: Run,
    ) -> Vec<&'g RustCode> {
        let mut users = Vec::new();
        for alternative in self.each(alternatives) {
            users.extend(alternative.condition().filter(|code| code.mentions(name)));
            users.extend(self.users(name, alternative, 0, run));
        }
        users
    }

    fn users_in<'g>(
        &'g self,
        name: &str,
        element: &'g Element,
        run: Run,
        users: &mut Vec<&'g RustCode>,
    ) {
        users.extend(element.code().filter(|code| code.mentions(name)));
        users.extend(self.outer_users(name, element.group().unwrap_or_default(), run));
        element.operands().for_each(|operand| self.users_in(name, operand, run, users));
    }

    /// The code that uses the label of `alternative.elements[index]`.
    pub fn label_users<'g>(
        &'g self,
        alternative: &'g Alternative,
        index: usize,
        run: Run,
    ) -> Vec<&'g RustCode> {
        let label = alternative.elements[index].label.as_ref();
        label.map_or(Vec::new(), |label| self.users(&label.name, alternative, index + 1, run))
    }

    /// All the Rust code within `alternatives` that runs in the given parser's functions.
    pub fn code_within<'g>(
        &'g self,
        alternatives: &'g [AlternativeId],
        run: Run,
    ) -> Vec<&'g RustCode> {
        let mut code: Vec<_> =
            self.elements_within(alternatives).into_iter().filter_map(Element::code).collect();
        for id in self.alternatives_within(alternatives) {
            let alternative = &self.alternatives[id];
            code.extend(alternative.condition());
            let actions = alternative.action.iter().filter(|_| run == Run::Value);
            code.extend(actions.flat_map(|action| action.code()));
        }
        code
    }

    /// The alternatives with a Rust guard that `probe`, the inside of a syntactic guard, can come to.
    pub fn conditions_behind(
        &self,
        probe: &[AlternativeId],
    ) -> Vec<(Option<&Rule>, AlternativeId)> {
        if self.alternatives.iter().all(|alternative| alternative.condition().is_none()) {
            return Vec::new();
        }
        let all_within = |alternatives: &[AlternativeId]| {
            let probes = self.probes_within(alternatives).into_iter().chain([alternatives]);
            probes.flatten().copied().collect::<Vec<_>>()
        };
        let mentions = self.rules.map(|rule| self.callees(&all_within(&rule.alternatives)));
        let reached = reachable(&mentions, self.callees(&all_within(probe)));
        let rules = self.rules.entries().filter(|&(id, _)| reached[id]);
        let bodies =
            rules.map(|(_, rule)| (Some(rule), &rule.alternatives[..])).chain([(None, probe)]);
        let mut found: Vec<_> = bodies
            .flat_map(|(rule, body)| {
                self.alternatives_within(&all_within(body)).into_iter().map(move |id| (rule, id))
            })
            .filter(|&(_, id)| self.alternatives[id].condition().is_some())
            .collect();
        found.sort_by_key(|&(_, id)| id);
        found.dedup_by_key(|&mut (_, id)| id);
        found
    }
}

impl Alternative {
    /// The code of a `&{ … }` guard.
    pub fn condition(&self) -> Option<&RustCode> {
        match &self.guard {
            Some((Guard::Rust(code), _)) => Some(code),
            _ => None,
        }
    }
}

impl Element {
    /// A block's statements or a call's arguments.
    pub fn code(&self) -> Option<&RustCode> {
        match &self.kind {
            ElementKind::Block(code) => Some(code),
            ElementKind::Rule(_, Some(arguments)) => Some(&arguments.code),
            _ => None,
        }
    }
}

pub(super) fn check(grammar: &Grammar, faults: &mut Faults) {
    for rule in grammar.rules.iter() {
        let mut check = Check { grammar, rule, faults };
        check.reserved_names();
        match &rule.ty {
            None => check.derived_rule(),
            Some(ty) => check.alternatives(&rule.alternatives, !ty.is_unit_type()),
        }
        if rule.reach == Reach::Parsed {
            check.conditions_behind_probes();
        }
        if grammar.settings.tree {
            check.tree();
        }
    }
}

struct Check<'c> {
    grammar: &'c Grammar,
    rule: &'c Rule,
    faults: &'c mut Faults,
}

impl Check<'_> {
    fn reserved_names(&mut self) {
        let parameters = self.rule.parameters.iter().map(|parameter| &parameter.variable);
        for variable in parameters.filter(|variable| variable.name == "state") {
            if self.grammar.settings.state.is_some() {
                let fault =
                    Fault::new(Code::Duplicate, variable.span, "`state` is the value of `%state`");
                self.faults.push(
                    fault.help("every rule sees it already; give the parameter another name"),
                );
            }
        }
    }

    fn derived_rule(&mut self) {
        let (grammar, name) = (self.grammar, &self.rule.name);
        let all = grammar.alternatives_within(&self.rule.alternatives);
        match grammar.each(&all).find_map(|alternative| alternative.action.as_ref()) {
            Some(action) => {
                let message = format!("`{}` has an action but no type", name.text);
                let help = format!(
                    "write `{} -> Type = …`, or drop the actions for a derived type",
                    name.text
                );
                self.faults.push(Fault::new(Code::Value, action.span, message).help(help));
            }
            None => self.derived(&self.rule.alternatives),
        }
    }

    /// Alternatives that become a struct or an enum.
    fn derived(&mut self, alternatives: &[AlternativeId]) {
        let mut variants = BTreeMap::new();
        for alternative in self.grammar.each(alternatives) {
            if let Some(name) = &alternative.name
                && let Some(first) = variants.insert(&name.text, name.span)
            {
                self.faults.push(duplicate(name, first));
            }
            for element in &alternative.elements {
                let is_kept = self.grammar.is_kept(element);
                let core =
                    self.grammar.core(element).group().map(|group| self.grammar.group_value(group));
                if is_kept && matches!(core, Some(GroupValue::Actions)) {
                    let message = "a derived type would hold this value, whose type is not known";
                    let help = "move the group into a rule with `-> Type`, or give the outer group an action";
                    self.faults.push(Fault::new(Code::Value, element.span, message).help(help));
                }
                self.element(element, is_kept);
            }
        }
    }

    /// Alternatives of a typed rule or of a group whose value is not derived.
    fn alternatives(&mut self, alternatives: &[AlternativeId], needs_value: bool) {
        for alternative in self.grammar.each(alternatives) {
            let passes = needs_value && alternative.action.is_none();
            let passed = self.grammar.passed_through(alternative).filter(|_| passes);
            if passes && passed.is_none() {
                let label = match self.grammar.kept(alternative).len() {
                    0 => "nothing here has a value".to_owned(),
                    count => format!("{count} elements here have values"),
                };
                let message =
                    format!("an alternative in `{}` needs an action", self.rule.name.text);
                let help = "end it with `=> { value }`; only an alternative with one kept element needs none";
                self.faults.push(
                    Fault::new(Code::Value, alternative.span, message).label(label).help(help),
                );
            }
            for (index, element) in alternative.elements.iter().enumerate() {
                let is_used = !self.grammar.label_users(alternative, index, Run::Value).is_empty();
                self.element(
                    element,
                    is_used || passed.is_some_and(|passed| passed.id == element.id),
                );
            }
        }
    }

    fn element(&mut self, element: &Element, needs_value: bool) {
        if let Some(group) = element.group() {
            match self.grammar.group_value(group) {
                GroupValue::Derived if needs_value => self.derived(group),
                GroupValue::Token => {}
                _ => self.alternatives(group, needs_value),
            }
        }
        for (index, operand) in element.operands().enumerate() {
            self.element(operand, needs_value && index == 0);
        }
    }

    /// A syntactic guard runs on the table, where there are no parameters and no labels.
    fn conditions_behind_probes(&mut self) {
        let grammar = self.grammar;
        for probe in grammar.probes_within(&self.rule.alternatives) {
            for (rule, id) in grammar.conditions_behind(probe) {
                let rule = rule.unwrap_or(self.rule);
                let Some(code) = grammar.alternatives[id].condition() else { continue };
                let elements = grammar.elements_within(&rule.alternatives).into_iter();
                let before: Vec<_> =
                    elements.filter(|element| element.span.end <= code.span.start).collect();
                let labels = before.iter().filter_map(|element| element.label.as_ref());
                let variables =
                    rule.parameters.iter().map(|parameter| &parameter.variable).chain(labels);
                let lets = before
                    .iter()
                    .filter_map(|element| element.code())
                    .flat_map(RustCode::variables);
                let mut names =
                    variables.map(|variable| variable.name.as_str()).chain(lets).chain(["span"]);
                if let Some(name) = names.find(|name| code.mentions(name)) {
                    let message = format!(
                        "a syntactic guard comes to this guard, where `{name}` has no value"
                    );
                    let fault = Fault::new(Code::Value, code.span, message)
                        .also(grammar.alternatives[probe[0]].span, "the syntactic guard")
                        .help("behind `&( … )` or `!( … )`, Rust code sees only `state` and `peek(n)`");
                    self.faults.push(fault);
                } else if code.is_fallible {
                    let message =
                        "a syntactic guard comes to this guard, where `?` cannot stop the parse";
                    self.faults.push(Fault::new(Code::Value, code.span, message));
                }
            }
        }
    }

    fn tree(&mut self) {
        let grammar = self.grammar;
        for alternative in grammar.each(&grammar.alternatives_within(&self.rule.alternatives)) {
            for (index, element) in alternative.elements.iter().enumerate() {
                let core = grammar.core(element);
                let is_tokens = core.token().is_some()
                    || matches!(
                        core.group().map(|group| grammar.group_value(group)),
                        Some(GroupValue::Token)
                    );
                if let Some(label) = element.label.as_ref().filter(|_| !is_tokens)
                    && let Some(user) = grammar.label_users(alternative, index, Run::Tree).first()
                {
                    let message = format!(
                        "this code uses `{}`, which has no value in the tree parser",
                        label.name
                    );
                    let fault = Fault::new(Code::Value, user.span, message)
                        .also(label.span, "only tokens have values under `%tree`")
                        .help("guards, arguments and blocks also run in the tree parser; `=>` actions do not");
                    self.faults.push(fault);
                }
            }
        }
    }
}
