//! Which elements have values, and who uses them.

use super::model::{Alternative, AlternativeId, Element, ElementKind, Grammar, Guard};
use crate::syntax::RustCode;

/// What `( … )` evaluates to.
pub enum GroupValue<'g> {
    Actions,
    /// Every alternative is one token.
    Token,
    /// The one kept element of the one alternative.
    Element(&'g Element),
    Derived,
}

/// Which of the two generated parsers is meant.
#[derive(Clone, Copy, PartialEq)]
pub enum Run {
    Value,
    /// Runs no `=>` action.
    Tree,
}

impl Grammar {
    /// Whether the element's value may matter, so that a derived type has a field for it.
    pub fn is_kept(&self, element: &Element) -> bool {
        element.label.is_some()
            || match &element.kind {
                ElementKind::Token(token) => {
                    self.tokens[*token].literal().is_none() && !self.tokens[*token].dropped
                }
                ElementKind::Rule(..) => true,
                ElementKind::Group(group) => {
                    self.each(group).any(|it| it.error.is_none() && !self.kept(it).is_empty())
                }
                ElementKind::Optional(item) => self.is_kept(item),
                ElementKind::List(list) => self.is_kept(&list.item),
                ElementKind::Block(_) | ElementKind::Position(_) => false,
            }
    }

    /// The alternatives that decide a type. Those with `%error` give no value, and count only if
    /// there are no others.
    pub fn without_errors(&self, alternatives: &[AlternativeId]) -> Vec<AlternativeId> {
        let mut valid = alternatives.to_vec();
        valid.retain(|&id| self.alternatives[id].error.is_none());
        if valid.is_empty() { alternatives.to_vec() } else { valid }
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
        let valid = self.without_errors(group);
        let only = valid.first().filter(|_| valid.len() == 1).map(|&id| &self.alternatives[id]);
        if self.each(group).any(|inner| inner.action.is_some()) {
            GroupValue::Actions
        } else if self.each(&valid).all(is_token) {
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
            if let ElementKind::Block(code) = &element.kind
                && let Some(is_used) = code.is_used_before_hidden(name)
            {
                users.extend(is_used.then_some(code));
                return users;
            }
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
            users.extend(self.code_of_guard(alternative).filter(|code| code.mentions(name)));
            users.extend(self.users(name, alternative, 0, run));
        }
        users
    }

    /// What the guard of an alternative runs in the function of its rule.
    fn code_of_guard<'g>(
        &'g self,
        alternative: &'g Alternative,
    ) -> impl Iterator<Item = &'g RustCode> {
        let inside = self.guard_code_with_variables(alternative.predicate());
        alternative.condition().into_iter().chain(inside.into_iter().map(|(_, code)| code))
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

    /// Whether code uses the value of `alternative.elements[index]`, or the alternative passes it on
    /// because its own value is needed.
    pub fn uses_value(&self, alternative: &Alternative, index: usize, needs_value: bool) -> bool {
        let passes = needs_value && alternative.action.is_none() && alternative.error.is_none();
        let passed = self.passed_through(alternative).filter(|_| passes);
        passed.is_some_and(|passed| passed.id == alternative.elements[index].id)
            || !self.label_users(alternative, index, Run::Value).is_empty()
    }

    /// Every piece of Rust in the grammar, types included.
    pub fn all_code(&self) -> Vec<&RustCode> {
        let rules = self.rules.iter().flat_map(|rule| {
            let signature = rule.ty.iter().chain(rule.parameters.iter().map(|it| &it.ty));
            signature.chain(self.code_within(&rule.alternatives, Run::Value))
        });
        let items = self.settings.rust.iter().map(|(code, _)| code);
        rules.chain(items).chain(&self.settings.state).collect()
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
            code.extend(self.code_of_guard(alternative));
            let actions = alternative.action.iter().filter(|_| run == Run::Value);
            code.extend(actions.flat_map(|action| action.code()));
        }
        code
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
