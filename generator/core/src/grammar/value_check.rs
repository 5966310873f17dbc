//! Checks that every value that is needed exists.

use super::model::{AlternativeId, Element, ElementKind, Grammar, Reach, Rule};
use super::values::{GroupValue, Run};
use crate::base::diagnostic::{Code, Diag, Diagnostics, TextEdit};

pub(super) fn check(grammar: &Grammar, diagnostics: &mut Diagnostics) {
    for rule in grammar.rules.iter() {
        let mut check = Check { grammar, rule, diagnostics };
        check.reserved_names();
        check.type_arguments();
        match &rule.ty {
            None => check.derived_rule(),
            Some(ty) => check.alternatives(&rule.alternatives, !ty.is_unit_type()),
        }
        if grammar.settings.tree {
            check.tree();
        }
    }
}

struct Check<'c> {
    grammar: &'c Grammar,
    rule: &'c Rule,
    diagnostics: &'c mut Diagnostics,
}

impl Check<'_> {
    fn reserved_names(&mut self) {
        let grammar = self.grammar;
        if grammar.settings.state.is_none() {
            return;
        }
        let parameters = self.rule.parameters.iter().map(|it| (&it.variable, "parameter"));
        let all = grammar.alternatives_within(&self.rule.alternatives);
        // A label that no code uses names only a field.
        let labels = grammar.each(&all).flat_map(|alternative| {
            let labels = alternative.elements.iter().enumerate().filter_map(|(index, element)| {
                element.label.as_ref().filter(|label| {
                    label.name == "state"
                        && !grammar.label_users(alternative, index, Run::Value).is_empty()
                })
            });
            labels.map(|label| (label, "label"))
        });
        for (variable, what) in parameters.chain(labels).filter(|(it, _)| it.name == "state") {
            let diagnostic =
                Diag::new(Code::Duplicate, variable.span, "`state` is the value of `%state`");
            let help = format!("every rule sees it already; give the {what} another name");
            self.diagnostics.push(diagnostic.help(help));
        }
    }

    /// A rule that only guards use has no function and no type.
    fn type_arguments(&mut self) {
        let grammar = self.grammar;
        let types = self.rule.parameters.iter().map(|it| &it.ty).chain(&self.rule.ty);
        for ty in types.filter(|_| self.rule.reach == Reach::Parsed) {
            for rule in grammar.derived_in(ty).map(|id| &grammar.rules[id]) {
                if rule.reach != Reach::Parsed {
                    let message =
                        format!("`{}` is never parsed, so it has no type", rule.name.text);
                    let help =
                        "a parameter in the type must also stand outside the template's guards";
                    self.diagnostics.push(Diag::new(Code::Value, ty.span, message).help(help));
                }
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
                self.diagnostics.push(Diag::new(Code::Value, action.span, message).help(help));
            }
            None => self.derived(&self.rule.alternatives),
        }
    }

    /// Alternatives that become a struct or an enum.
    fn derived(&mut self, alternatives: &[AlternativeId]) {
        for &id in alternatives {
            let alternative = &self.grammar.alternatives[id];
            if alternative.error.is_some() {
                self.alternatives(&[id], false);
                continue;
            }
            for element in &alternative.elements {
                let is_kept = self.grammar.is_kept(element);
                let core =
                    self.grammar.core(element).group().map(|group| self.grammar.group_value(group));
                if is_kept && matches!(core, Some(GroupValue::Actions)) {
                    let message = "a derived type would hold this value, whose type is not known";
                    let help = "move the group into a rule with `-> Type`, or give the outer group an action";
                    self.diagnostics.push(Diag::new(Code::Value, element.span, message).help(help));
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
            if passes && passed.is_none() && alternative.error.is_none() {
                let label = match self.grammar.kept(alternative).len() {
                    0 => "nothing here has a value".to_owned(),
                    count => format!("{count} elements here have values"),
                };
                let message =
                    format!("an alternative in `{}` needs an action", self.rule.name.text);
                let diagnostic = Diag::new(Code::Value, alternative.span, message).label(label);
                self.diagnostics.push(match alternative.elements.last() {
                    Some(Element { kind: ElementKind::Block(code), span, .. }) if code.ends_in_value => diagnostic
                        .help("write `=>` before its last block, to make that the action")
                        .fix("make it the action", [TextEdit::insert(span.start, "=> ")]),
                    _ => diagnostic.help("end it with `=> { value }`; only an alternative with one kept element needs none"),
                });
            }
            for (index, element) in alternative.elements.iter().enumerate() {
                self.element(element, self.grammar.uses_value(alternative, index, needs_value));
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
                    let diagnostic = Diag::new(Code::Value, user.span, message)
                        .also(label.span, "only tokens have values under `%tree`")
                        .help("guards, arguments and blocks also run in the tree parser; `=>` actions do not");
                    self.diagnostics.push(diagnostic);
                }
            }
        }
    }
}
