//! The derived types: which there are, and what they hold.
//!
//! They are made in passes. `derive` gives each rule and group its type. `flatten` replaces a helper
//! rule's value by its fields. `merge` checks that the alternatives of one variant agree. `layout`
//! adds boxes and lifetimes.

mod derive;
mod flatten;
mod layout;
mod merge;
mod options;
pub(super) mod parts;

use ll1_core::base::diagnostic::Diagnostics;
use ll1_core::base::index::{IdVec, ids};
use ll1_core::base::sorted::SortedMap;
use ll1_core::grammar::{AlternativeId, ElementId, Grammar, RuleId};
use ll1_core::syntax::RustCode;
use options::Options;
pub(super) use options::{Text, derive_name};

ids! {
    TypeId;
}

#[derive(Default)]
pub(super) struct Types {
    pub all: IdVec<TypeId, Type>,
    pub of_rule: SortedMap<RuleId, TypeId>,
    pub of_group: SortedMap<ElementId, TypeId>,
    /// The type and the index of the variant that each alternative gives.
    of_alternative: SortedMap<AlternativeId, (TypeId, usize)>,
    pub text: Text,
    /// The name in `ast` of the type that holds a token, unless `text` is [`Text::Borrowed`].
    pub token: String,
}

pub(super) struct Type {
    pub name: String,
    /// The rule that it is the type of, or that its group or variant is in.
    pub rule: RuleId,
    /// A struct has one.
    pub variants: Vec<Variant>,
    pub is_enum: bool,
    pub has_lifetime: bool,
    /// Whether it holds, however deep, a stated type that borrows from the input.
    pub has_stated_lifetime: bool,
}

#[derive(Clone)]
pub(super) struct Variant {
    pub name: String,
    pub is_tuple: bool,
    /// At least one. After `merge`, all have the same fields in the same order.
    pub cases: Vec<Case>,
    /// Under `%box`, the struct that the variant's fields have moved into.
    pub payload: Option<TypeId>,
}

/// One of the alternatives that give a variant.
#[derive(Clone)]
pub(super) struct Case {
    pub alternative: AlternativeId,
    pub fields: Vec<Field>,
}

#[derive(Clone)]
pub(super) struct Field {
    pub name: String,
    /// From the outside in.
    pub wrappers: Vec<Wrapper>,
    pub core: Core,
    /// The `Box` stands inside the wrappers.
    pub is_boxed: bool,
    pub source: Source,
}

/// Where the value of a field comes from.
#[derive(Clone, Copy)]
pub(super) enum Source {
    Element(ElementId),
    /// The field with this index in the value of a `%flatten` rule.
    Helper {
        element: ElementId,
        ty: TypeId,
        index: usize,
        is_optional: bool,
    },
    /// The whole alternative, as the variant's payload.
    Payload,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Wrapper {
    Option,
    Vec,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Core {
    Token,
    /// The type that a rule states.
    Stated(RuleId),
    Derived(TypeId),
}

impl Field {
    pub fn element(&self) -> Option<ElementId> {
        match self.source {
            Source::Element(element) | Source::Helper { element, .. } => Some(element),
            Source::Payload => None,
        }
    }

    pub fn stated<'g>(&self, grammar: &'g Grammar) -> Option<&'g RustCode> {
        let Core::Stated(rule) = self.core else { return None };
        grammar.rules[rule].ty.as_ref()
    }

    /// Whether the value lies within its holder, unless it is boxed.
    fn is_inline(&self) -> bool {
        !self.wrappers.contains(&Wrapper::Vec)
    }
}

impl Variant {
    pub fn fields(&self) -> &[Field] {
        &self.cases[0].fields
    }

    /// Whether it holds a span of its own, since its value does not tell one.
    pub fn has_span(&self) -> bool {
        !self.is_tuple || self.fields().iter().any(|field| matches!(field.core, Core::Stated(_)))
    }
}

impl Type {
    fn new(name: String, rule: RuleId) -> Self {
        let (has_lifetime, has_stated_lifetime) = (false, false);
        Self { name, rule, variants: Vec::new(), is_enum: false, has_lifetime, has_stated_lifetime }
    }

    /// As it is written where `module` leads to `ast`.
    pub fn spelling(&self, module: &str) -> String {
        [module, &self.name, if self.has_lifetime { "<'a>" } else { "" }].concat()
    }

    pub fn fields(&self) -> impl Iterator<Item = &Field> + Clone {
        self.variants.iter().flat_map(Variant::fields)
    }
}

impl Types {
    /// The types are sound only if nothing is reported.
    pub fn new(grammar: &Grammar, diagnostics: &mut Diagnostics) -> Self {
        let options = Options::new(grammar, diagnostics);
        let (mut types, mut namer) = derive::derive(grammar, &options);
        flatten::flatten(&mut types, grammar, &options, diagnostics);
        if merge::merge(&mut types, grammar, diagnostics) {
            layout::add_boxes(&mut types, grammar, &options, &mut namer);
            layout::add_lifetimes(&mut types, grammar, diagnostics);
        }
        types
    }

    /// The type and the variant that an alternative gives, if its value is derived.
    pub fn variant_of(&self, alternative: AlternativeId) -> Option<(&Type, &Variant)> {
        let &(ty, index) = self.of_alternative.get(&alternative)?;
        Some((&self.all[ty], &self.all[ty].variants[index]))
    }

    /// The fields that an alternative fills: those of its variant, or of the variant's payload.
    pub fn fields_of(&self, alternative: AlternativeId) -> &[Field] {
        let Some((_, variant)) = self.variant_of(alternative) else { return &[] };
        let holder = variant.payload.map_or(variant, |payload| &self.all[payload].variants[0]);
        let case = holder.cases.iter().find(|case| case.alternative == alternative);
        case.map_or(&[], |case| &case.fields)
    }

    /// The type of a rule that states none, as it is written where `module` leads to `ast`.
    pub fn spelling(&self, rule: RuleId, module: &str) -> Option<String> {
        Some(self.all[*self.of_rule.get(&rule)?].spelling(module))
    }

    /// A stated type, with the derived types that a template's parameters stand for.
    pub fn resolved(&self, grammar: &Grammar, ty: &RustCode, module: &str) -> RustCode {
        ty.with_paths(|word| self.spelling(*grammar.derived_types.get(word)?, module))
    }

    pub fn has_boxes(&self) -> bool {
        self.all.iter().flat_map(Type::fields).any(|field| field.is_boxed)
    }
}
