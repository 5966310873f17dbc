//! Visits the alternatives and the elements of the model.

use super::model::{
    Alternative, AlternativeId, Element, ElementId, ElementKind, Grammar, Guard, RuleId,
};
use crate::base::graph::Graph;
use crate::base::sorted::SortedMap;

impl Grammar {
    pub fn each<'g>(
        &'g self,
        alternatives: &'g [AlternativeId],
    ) -> impl Iterator<Item = &'g Alternative> + Clone {
        alternatives.iter().map(|&id| &self.alternatives[id])
    }

    /// Every element of the alternatives, inner ones too, in the order of the text. Those of
    /// syntactic guards are left out.
    pub fn elements_within<'g>(&'g self, alternatives: &'g [AlternativeId]) -> Vec<&'g Element> {
        let outer = self.each(alternatives).flat_map(|alternative| &alternative.elements);
        outer.flat_map(|element| self.with_inner(element)).collect()
    }

    /// An element and every element inside it.
    pub fn with_inner<'g>(&'g self, element: &'g Element) -> Vec<&'g Element> {
        let mut all = vec![element];
        match &element.kind {
            ElementKind::Group(alternatives) => all.extend(self.elements_within(alternatives)),
            _ => all.extend(element.operands().flat_map(|operand| self.with_inner(operand))),
        }
        all
    }

    /// The alternatives and those of their groups, but not those of syntactic guards.
    pub fn alternatives_within(&self, alternatives: &[AlternativeId]) -> Vec<AlternativeId> {
        let groups = self.elements_within(alternatives).into_iter().filter_map(Element::group);
        alternatives.iter().chain(groups.flatten()).copied().collect()
    }

    /// The alternatives of the syntactic guards within `alternatives`, however deep.
    pub fn predicates_within<'g>(
        &'g self,
        alternatives: &[AlternativeId],
    ) -> Vec<&'g [AlternativeId]> {
        let mut predicates = Vec::new();
        for id in self.alternatives_within(alternatives) {
            if let Some((Guard::Syntactic { alternatives, .. }, _)) = &self.alternatives[id].guard {
                predicates.push(alternatives.as_slice());
                predicates.extend(self.predicates_within(alternatives));
            }
        }
        predicates
    }

    /// The alternatives of the syntactic guards within `alternatives`, and then these themselves.
    pub(super) fn with_predicates(&self, alternatives: &[AlternativeId]) -> Vec<AlternativeId> {
        [&self.predicates_within(alternatives).concat(), alternatives].concat()
    }

    /// Every element of the grammar, those of syntactic guards too.
    pub fn elements_by_id(&self) -> SortedMap<ElementId, &Element> {
        let mut work: Vec<_> = self.alternatives.iter().flat_map(|it| &it.elements).collect();
        let mut elements = SortedMap::new();
        while let Some(element) = work.pop() {
            work.extend(element.operands());
            elements.insert(element.id, element);
        }
        elements
    }

    /// The rules that `alternatives` name outside syntactic guards.
    pub fn callees(&self, alternatives: &[AlternativeId]) -> Vec<RuleId> {
        self.elements_within(alternatives).into_iter().filter_map(Element::rule).collect()
    }

    /// The rules that each rule names, in syntactic guards too.
    pub fn mentions(&self) -> Graph<RuleId> {
        self.rules.map(|rule| self.callees(&self.with_predicates(&rule.alternatives)))
    }
}
