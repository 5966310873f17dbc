//! What the template of the module `ast` needs to know.

use askama::Template;

use super::identifier::{Namer, escaped, snake_case};
use super::names::{camel_lints, is_declared, is_odd};
use super::types::{Core, Field, Source, Text, Type, TypeId, Variant, Wrapper, derive_name};
use super::{Context, docs};
use ll1_core::base::index::IdVec;
use ll1_core::base::order::OrderBy;
use ll1_core::base::sorted::SortedMap;
use ll1_core::grammar::{AlternativeId, Element, ElementId};

#[derive(Template)]
#[template(path = "ast.askama", escape = "none")]
pub(super) struct Ast<'a> {
    context: &'a Context<'a>,
    /// What follows `visit_` and `walk_` for each type.
    stems: IdVec<TypeId, String>,
    /// The types' names, which hide those of the prelude and of the outer module.
    hidden: Namer,
    elements: SortedMap<ElementId, &'a Element>,
}

impl<'a> Ast<'a> {
    pub fn new(context: &'a Context<'a>) -> Self {
        let types = &context.types.all;
        let stem = |ty: &Type| (snake_case(&ty.name).trim_end_matches('_').to_owned(), false);
        let stems = Namer::default().grant(&types.iter().map(stem).collect::<Vec<_>>());
        let names = types.iter().map(|ty| ty.name.as_str());
        let hidden = Namer::avoiding(names.chain(["Visitor", &context.types.token]));
        let elements = context.grammar.elements_by_id();
        Self { context, stems: stems.into_iter().collect(), hidden, elements }
    }

    /// The types in the grammar's order, each group's after its rule's.
    fn types(&self) -> Vec<(&Type, &str)> {
        let mut types: Vec<_> =
            self.context.types.all.iter().zip(self.stems.iter().map(String::as_str)).collect();
        types.order_by(|(ty, _)| ty.rule);
        types
    }

    fn fields(&self) -> impl Iterator<Item = &Field> + Clone {
        self.context.types.all.iter().flat_map(Type::fields)
    }

    fn lints(&self) -> Vec<&'static str> {
        let types = self.context.types.all.iter();
        let variants = types.clone().filter(|ty| ty.is_enum).flat_map(|ty| &ty.variants);
        let mut lints = vec!["dead_code", "unreachable_pub"];
        // What these say depends on the grammar's names and comments, or on the size of its rules.
        lints.extend([
            "clippy::doc_markdown",
            "clippy::must_use_candidate",
            "clippy::struct_field_names",
            "clippy::trivially_copy_pass_by_ref",
        ]);
        if self.fields().any(|field| field.name.starts_with('_')) {
            lints.extend(["clippy::pub_underscore_fields", "clippy::used_underscore_binding"]);
        }
        let names = types.map(|ty| &ty.name).chain(variants.clone().map(|variant| &variant.name));
        lints.extend(camel_lints(names));
        if self.fields().map(|field| &field.name).chain(self.stems.iter()).any(|it| is_odd(it)) {
            lints.push("non_snake_case");
        }
        if variants.count() > 0 {
            lints.extend([
                "clippy::enum_variant_names",
                "clippy::large_enum_variant",
                "clippy::many_single_char_names",
                "clippy::match_same_arms",
                "clippy::semicolon_if_nothing_returned",
                "clippy::similar_names",
                "clippy::too_many_lines",
            ]);
        }
        let is_stated = |field: &Field| matches!(field.core, Core::Stated(_));
        if self.fields().any(|field| field.wrappers.len() > 1 || is_stated(field)) {
            lints.extend(["clippy::option_option", "clippy::type_complexity"]);
        }
        if self.fields().any(is_stated) {
            lints.extend([
                "clippy::box_collection",
                "clippy::ignored_unit_patterns",
                "clippy::struct_excessive_bools",
            ]);
        }
        let is_qualified = self.sees_outside() || self.has_own_token();
        lints.extend(is_qualified.then_some("unused_qualifications"));
        lints
    }

    /// Whether the grammar's Rust code may name anything of the outer module here.
    fn sees_outside(&self) -> bool {
        self.fields().any(|field| matches!(field.core, Core::Stated(_)))
            || self.context.grammar.settings.derives.is_some()
    }

    /// Whether `ast` has a type of its own for tokens.
    fn has_own_token(&self) -> bool {
        self.context.types.text != Text::Borrowed
    }

    fn is_owned(&self) -> bool {
        self.context.types.text == Text::Owned
    }

    /// The type of a field that holds a token.
    fn token(&self) -> String {
        match self.context.types.text {
            Text::Borrowed => self.path("Token") + "<'a>",
            Text::Cow => [&self.context.types.token, "<'a>"].concat(),
            Text::Owned => self.context.types.token.clone(),
        }
    }

    /// Whether serde has to be told that the field borrows from what it is read from.
    fn is_borrowed(&self, field: &Field) -> bool {
        let Context { grammar, types, .. } = self.context;
        let rule_borrows =
            |rule| types.of_rule.get(&rule).is_some_and(|&id| types.all[id].has_stated_lifetime);
        let borrows = match field.stated(grammar) {
            Some(ty) => ty.mentions("'a") || grammar.derived_in(ty).any(rule_borrows),
            None => self.derived(field).is_some_and(|(ty, _)| ty.has_stated_lifetime),
        };
        borrows && self.context.derives().iter().any(|it| derive_name(grammar, it) == "Deserialize")
    }

    fn imports(&self, name: &str) -> bool {
        let mut fields = self.fields();
        let is_used = match name {
            "Token" => self.has_own_token() || fields.any(|field| field.core == Core::Token),
            "Box" => fields.any(|field| field.is_boxed),
            "Vec" => fields.any(|field| field.wrappers.contains(&Wrapper::Vec)),
            _ => true,
        };
        is_used && self.path(name) == name
    }

    /// How to say one of the names that the template itself uses.
    fn path(&self, name: &str) -> String {
        let is_own = matches!(name, "Span" | "Token");
        match standard_path(name) {
            _ if self.hidden.is_free(name) && !is_declared(self.context.grammar, name) => {
                name.into()
            }
            Some(path) if !is_own => path.to_owned(),
            _ => ["super::", name].concat(),
        }
    }

    fn wrapper(&self, wrapper: &Wrapper) -> String {
        self.path(if *wrapper == Wrapper::Option { "Option" } else { "Vec" })
    }

    fn derived(&self, field: &Field) -> Option<(&Type, &str)> {
        let Core::Derived(id) = field.core else { return None };
        Some((&self.context.types.all[id], &self.stems[id]))
    }

    /// The type that a rule states, as it is spelled from one module further in.
    fn stated(&self, field: &Field) -> Option<String> {
        let ty = field.stated(self.context.grammar)?.with_paths(|name| match name {
            "self" => Some("super".to_owned()),
            "super" => Some("super::super".to_owned()),
            _ if self.hidden.is_free(name) => None,
            _ if is_declared(self.context.grammar, name) => Some(["super::", name].concat()),
            _ => Some(self.path(name)),
        });
        let Context { grammar, types, splices, .. } = self.context;
        Some(splices.ty(&types.resolved(grammar, &ty, "")))
    }

    fn type_docs(&self, ty: &Type) -> Vec<String> {
        let Context { grammar, types, .. } = self.context;
        let is_rule = types.of_rule.get(&ty.rule).is_some_and(|&id| types.all[id].name == ty.name);
        let alternatives = if ty.is_enum { Vec::new() } else { alternatives(&ty.variants[0]) };
        docs::of_type(grammar, ty.rule, !is_rule, &alternatives)
    }

    fn variant_docs(&self, variant: &Variant) -> Vec<String> {
        docs::of_variant(self.context.grammar, &alternatives(variant))
    }

    /// The element that the field holds, as inline code.
    fn field_docs(&self, field: &Field) -> String {
        let text = field.element().map(|id| self.context.grammar.element_text(self.elements[&id]));
        let text = docs::code(&text.unwrap_or_default());
        if matches!(field.source, Source::Helper { .. }) {
            format!("A part of {text}.")
        } else {
            text
        }
    }

    /// The fields that a visitor goes into, each with a variable to bind it to.
    fn children<'v>(&self, variant: &'v Variant) -> Vec<(&'v Field, String)> {
        let mut namer = Namer::avoiding(["visitor", "foo", "baz", "quux"]);
        let fields = variant.fields().iter().filter(|field| matches!(field.core, Core::Derived(_)));
        fields.map(|field| (field, escaped(&namer.fresh(&snake_case(&field.name))))).collect()
    }

    /// The stem of its type and its variable, if a variant has one child, which is always there.
    fn only_child(&self, variant: &Variant) -> Option<(&str, String)> {
        let [(field, variable)] = <[_; 1]>::try_from(self.children(variant)).ok()?;
        let (_, stem) = self.derived(field).filter(|_| field.wrappers.is_empty())?;
        Some((stem, variable))
    }

    fn childless<'t>(&self, ty: &'t Type) -> Vec<&'t Variant> {
        ty.variants.iter().filter(|variant| self.children(variant).is_empty()).collect()
    }

    fn is_leaf(&self, ty: &Type) -> bool {
        ty.fields().all(|field| self.derived(field).is_none())
    }
}

fn alternatives(variant: &Variant) -> Vec<AlternativeId> {
    variant.cases.iter().map(|case| case.alternative).collect()
}

fn standard_path(name: &str) -> Option<&'static str> {
    Some(match name {
        "From" => "::core::convert::From",
        "Option" => "::core::option::Option",
        "Result" => "::core::result::Result",
        "Sized" => "::core::marker::Sized",
        "Box" => "super::alloc::boxed::Box",
        "String" => "super::alloc::string::String",
        "Vec" => "super::alloc::vec::Vec",
        _ => return None,
    })
}
