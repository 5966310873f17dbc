//! Visits the elements of the abstract syntax tree.

use super::ast::{Alternative, Element, ElementKind, File, Guard, Name};
use crate::base::sorted::SortedSet;
use crate::base::source::Span;

impl Alternative {
    /// Its own elements, after those of its syntactic guard.
    pub(super) fn outermost(&self) -> Vec<&Element> {
        let mut elements = match &self.guard {
            Some((Guard::Syntactic { alternatives, .. }, _)) => outermost(alternatives),
            _ => Vec::new(),
        };
        elements.extend(&self.elements);
        elements
    }

    pub(super) fn outermost_mut(&mut self) -> Vec<&mut Element> {
        let mut elements = match &mut self.guard {
            Some((Guard::Syntactic { alternatives, .. }, _)) => {
                alternatives.iter_mut().flat_map(Self::outermost_mut).collect()
            }
            _ => Vec::new(),
        };
        elements.extend(&mut self.elements);
        elements
    }
}

fn outermost(alternatives: &[Alternative]) -> Vec<&Element> {
    alternatives.iter().flat_map(Alternative::outermost).collect()
}

/// Every element within `alternatives`, in guards and arguments too, in the order of the text.
pub fn elements_within(alternatives: &[Alternative]) -> Vec<&Element> {
    outermost(alternatives).into_iter().flat_map(Element::with_inner).collect()
}

impl Element {
    /// The elements directly inside it.
    pub(super) fn children(&self) -> Vec<&Self> {
        match &self.kind {
            ElementKind::Group(alternatives) => outermost(alternatives),
            ElementKind::Optional(item) => vec![item],
            ElementKind::List(list) => {
                [&*list.item].into_iter().chain(list.separator.as_deref()).collect()
            }
            ElementKind::Instance(instance) => instance.arguments.iter().collect(),
            _ => Vec::new(),
        }
    }

    pub(super) fn children_mut(&mut self) -> Vec<&mut Self> {
        match &mut self.kind {
            ElementKind::Group(alternatives) => {
                alternatives.iter_mut().flat_map(Alternative::outermost_mut).collect()
            }
            ElementKind::Optional(item) => vec![item],
            ElementKind::List(list) => {
                [&mut *list.item].into_iter().chain(list.separator.as_deref_mut()).collect()
            }
            ElementKind::Instance(instance) => instance.arguments.iter_mut().collect(),
            _ => Vec::new(),
        }
    }

    /// The element and all inside it, in the order of the text.
    pub(super) fn with_inner(&self) -> Vec<&Self> {
        let (mut all, mut work) = (Vec::new(), vec![self]);
        while let Some(element) = work.pop() {
            all.push(element);
            work.extend(element.children().into_iter().rev());
        }
        all
    }

    /// The rule, token or template that it names.
    pub fn name(&self) -> Option<&Name> {
        match &self.kind {
            ElementKind::Name(name, _) => Some(name),
            ElementKind::Instance(instance) => Some(&instance.template),
            _ => None,
        }
    }

    /// With the label.
    pub(super) fn whole_span(&self) -> Span {
        self.label.as_ref().map_or(self.span, |label| label.span.to(self.span))
    }
}

impl File {
    /// Whether `span` is text of the root file, rather than of an imported file or an expansion.
    pub fn is_in_root(&self, span: Span) -> bool {
        self.parts.first().is_none_or(|root| root.contains(span))
    }

    pub fn is_in_library(&self, span: Span) -> bool {
        let span = self.expanded.as_ref().map_or(span, |source| source.origin(span));
        self.libraries.iter().any(|library| library.contains(span))
    }

    /// The name of each rule, template, token and fragment.
    pub fn definitions(&self) -> impl Iterator<Item = &Name> {
        let templates = self.templates.iter().map(|template| &template.rule);
        let rules = self.rules.iter().chain(&self.unused).chain(templates).map(|rule| &rule.name);
        let layout = self.indentation.iter().flat_map(|it| &it.tokens).map(|(name, _)| name);
        let tokens = self.tokens.iter().map(|token| &token.name).chain(layout);
        rules.chain(tokens).chain(self.fragments.iter().map(|fragment| &fragment.name))
    }

    /// Each use of a name that nothing defines, in any rule, template or extension.
    pub fn undefined(&self) -> Vec<&Name> {
        let defined: SortedSet<&str> = self.definitions().map(|name| name.text.as_str()).collect();
        let extensions = || self.extensions.iter().map(|extension| &extension.rule);
        let plain = self.rules.iter().chain(&self.unused).chain(extensions());
        let templates = self.templates.iter().map(|it| (&it.rule, &it.parameters[..]));
        let mut used: Vec<&Name> = extensions().map(|rule| &rule.name).collect();
        for (rule, parameters) in plain.map(|rule| (rule, &[][..])).chain(templates) {
            let names = elements_within(&rule.alternatives).into_iter().filter_map(Element::name);
            used.extend(names.filter(|name| parameters.iter().all(|it| it.text != name.text)));
        }
        used.retain(|name| !defined.contains(name.text.as_str()));
        used
    }
}
