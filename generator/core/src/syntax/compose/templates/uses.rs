//! Replaces the uses of templates in one rule.

use super::checks;
use super::expander::{Expander, Identity};
use super::substitution::{Argument, instance_text, types_mention};
use super::types;
use crate::base::diagnostic::{Code, Diag};
use crate::base::limits;
use crate::base::source::Span;
use crate::syntax::ast::{Element, ElementKind, Instance, Name, Rule, Template};

/// `callers` are the templates whose instances led to the rule.
pub(super) fn replace(
    expander: &mut Expander,
    templates: &[Template],
    rule: &mut Rule,
    callers: &[usize],
) {
    let locals = checks::locals(rule);
    let mut uses = Uses { expander, templates, callers, locals };
    for alternative in &mut rule.alternatives {
        alternative.outermost_mut().into_iter().for_each(|element| uses.element(element));
    }
}

struct Uses<'u, 'e> {
    expander: &'u mut Expander<'e>,
    templates: &'u [Template],
    callers: &'u [usize],
    /// The rule's parameters and labels.
    locals: Vec<Name>,
}

impl Uses<'_, '_> {
    fn element(&mut self, element: &mut Element) {
        let is_instance = matches!(element.kind, ElementKind::Instance(_));
        for child in element.children_mut() {
            // The name of a template may be an argument.
            if !is_instance || !matches!(child.kind, ElementKind::Name(..)) {
                self.element(child);
            }
        }
        match &mut element.kind {
            ElementKind::Instance(instance) => {
                // A use that fails keeps the template's name, which resolves to nothing.
                let name = match self.instance(instance) {
                    Some(text) => Name { text, span: instance.head },
                    None => instance.template.clone(),
                };
                element.kind = ElementKind::Name(name, instance.rust_arguments.take());
            }
            ElementKind::Name(name, _) => {
                if let Some(&index) = self.expander.templates.get(&name.text) {
                    self.wrong_count(&self.templates[index], 0, name.span);
                }
            }
            _ => {}
        }
    }

    /// The name of the instance, which is made if it is new.
    fn instance(&mut self, instance: &mut Instance) -> Option<String> {
        let index = self.template(instance).filter(|_| !self.expander.is_stopped)?;
        let template = &self.templates[index];
        let mut arguments = Vec::new();
        let mut identity = self.expander.identity(&template.rule.name.text);
        for (element, parameter) in instance.arguments.iter_mut().zip(&template.parameters) {
            checks::scope(element, template, &self.locals, self.expander.diagnostics);
            let is_typed = types_mention(self.expander.source, template, parameter);
            let ty = if is_typed {
                Some(types::type_of(self.expander, element, parameter)?)
            } else {
                None
            };
            let text = self.expander.text_of(element, element.whole_span());
            if text.text().len() > limits::ARGUMENT_BYTES {
                return self.stop(
                    index,
                    instance.head,
                    limits::ARGUMENT_BYTES,
                    "bytes in an argument of a template",
                );
            }
            let Identity { key, words } = self.expander.identity(text.text());
            identity.key += &key;
            identity.words.extend(words);
            arguments.push(Argument {
                text,
                ty,
                is_kept: types::is_kept(self.expander, element),
                element,
            });
        }
        if let Some(name) = self.expander.made.get(&identity.key) {
            return Some(name.clone());
        }
        let name = self.expander.name(identity);
        let text = instance_text(self.expander.source, template, &name, &arguments);
        let sizes = [
            (self.callers.len() + 1, limits::INSTANCE_DEPTH, "instances that lead to one another"),
            (self.expander.made.len(), limits::INSTANCES, "instances of templates"),
            (
                self.expander.expanded_bytes() + text.text().len(),
                limits::GRAMMAR_BYTES,
                "bytes in the instances of templates",
            ),
            (nesting(template, &arguments), limits::NESTING, "groups inside one another"),
        ];
        if let Some((_, limit, what)) = sizes.into_iter().find(|(size, limit, _)| size > limit) {
            return self.stop(index, instance.head, limit, what);
        }
        let rule = self.expander.add_rule(text, Some((instance.head, name.clone())))?;
        let rule = Rule { docs: template.rule.docs.clone(), ..rule };
        self.expander.pending.push((rule, [self.callers, &[index]].concat()));
        Some(name)
    }

    /// The index of the template, if the use fits one. An undefined name is reported later.
    fn template(&mut self, instance: &Instance) -> Option<usize> {
        let name = &instance.template;
        let Some(&index) = self.expander.templates.get(&name.text) else {
            let definition = *self.expander.defined.get(&name.text)?;
            let message = format!("`{}` is not a template", name.text);
            let help =
                "a template is defined as `list<item> = …;`, and a rule's arguments are in `[…]`";
            let diagnostic =
                Diag::new(Code::Misuse, instance.head, message).also(definition, "defined here");
            self.expander.diagnostics.push(diagnostic.help(help));
            return None;
        };
        self.expander.used.insert(index);
        let template = &self.templates[index];
        if template.parameters.len() != instance.arguments.len() {
            self.wrong_count(template, instance.arguments.len(), instance.head);
            return None;
        }
        Some(index)
    }

    fn wrong_count(&mut self, template: &Template, given: usize, span: Span) {
        let (name, count) = (&template.rule.name.text, template.parameters.len());
        let plural = if count == 1 { "" } else { "s" };
        let message = format!("the template `{name}` takes {count} argument{plural}, not {given}");
        let help = format!(
            "write `{}`, with an element for each parameter",
            self.expander.source.slice(template.head)
        );
        let diagnostic = Diag::new(Code::Misuse, span, message).also(template.head, "defined here");
        self.expander.diagnostics.push(diagnostic.help(help));
    }

    /// Ends the whole expansion at a use of the template `index`.
    fn stop(&mut self, index: usize, span: Span, limit: usize, what: &str) -> Option<String> {
        let template = &self.templates[index];
        let diagnostic = if self.callers.contains(&index) {
            let message = format!("the expansion of `{}` does not end", template.rule.name.text);
            Diag::new(Code::Limit, span, message)
                .label("each instance leads to one with a larger argument")
                .note(format!("it was stopped at the limit of {limit} {what}"))
                .help("let the template call itself with its own parameters, and keep what grows in a plain rule")
        } else {
            Diag::limit(span, limit, what).also(template.head, "the template")
        };
        self.expander.diagnostics.push(diagnostic);
        self.expander.is_stopped = true;
        None
    }
}

/// An upper bound on the groups that are open at once in the instance.
fn nesting(template: &Template, arguments: &[Argument]) -> usize {
    fn depth(element: &Element) -> usize {
        let is_level = matches!(element.kind, ElementKind::Group(_) | ElementKind::Instance(_));
        usize::from(is_level) + element.children().into_iter().map(depth).max().unwrap_or(0)
    }
    let own = template.rule.alternatives.iter().flat_map(|it| &it.elements).map(depth).max();
    let given = arguments.iter().map(|argument| depth(argument.element)).max();
    // An argument may be put into a group of its own.
    own.unwrap_or(0) + given.unwrap_or(0) + 1
}
