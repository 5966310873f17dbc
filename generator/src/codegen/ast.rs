//! What the template of the module `ast` needs to know.

use askama::Template;

use super::identifier::{Namer, escaped, snake_case};
use super::names::{camel_lints, is_declared, is_odd};
use super::types::{Core, Field, Type, TypeId, Variant, Wrapper};
use super::{Context, docs};
use ll1_core::base::index::IdVec;
use ll1_core::base::order::OrderBy;

#[derive(Template)]
#[template(path = "ast.askama", escape = "none")]
pub(super) struct Ast<'a> {
    context: &'a Context<'a>,
    /// What follows `visit_` and `walk_` for each type.
    stems: IdVec<TypeId, String>,
    /// The types' names, which hide those of the prelude and of the outer module.
    hidden: Namer,
}

impl<'a> Ast<'a> {
    pub fn new(context: &'a Context<'a>) -> Self {
        let types = &context.types.all;
        let stem = |ty: &Type| (snake_case(&ty.name).trim_end_matches('_').to_owned(), false);
        let stems = Namer::default().grant(&types.iter().map(stem).collect::<Vec<_>>());
        let hidden = Namer::avoiding(types.iter().map(|ty| ty.name.as_str()).chain(["Visitor"]));
        Self { context, stems: stems.into_iter().collect(), hidden }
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
        let variants = types.clone().filter(|ty| ty.is_enum()).flat_map(|ty| &ty.variants);
        let mut lints = vec!["dead_code"];
        let names = types.map(|ty| &ty.name).chain(variants.clone().map(|variant| &variant.name));
        lints.extend(camel_lints(names));
        if self.fields().map(|field| &field.name).chain(self.stems.iter()).any(|it| is_odd(it)) {
            lints.push("non_snake_case");
        }
        if variants.count() > 0 {
            lints.extend([
                "clippy::enum_variant_names",
                "clippy::large_enum_variant",
                "clippy::single_match",
            ]);
        }
        if self
            .fields()
            .any(|field| field.wrappers.len() > 2 || matches!(field.core, Core::Stated(_)))
        {
            lints.push("clippy::type_complexity");
        }
        lints
    }

    /// Whether the grammar's Rust code may name anything of the outer module here.
    fn sees_outside(&self) -> bool {
        self.fields().any(|field| matches!(field.core, Core::Stated(_)))
            || !self.context.foreign_derives().is_empty()
    }

    fn imports(&self, name: &str) -> bool {
        let mut fields = self.fields();
        let is_used = match name {
            "Token" => fields.any(|field| matches!(field.core, Core::Token)),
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
        let Core::Stated(rule) = field.core else { return None };
        let ty = self.context.grammar.rules[rule].ty.as_ref()?.with_paths(|name| match name {
            "self" => Some("super".to_owned()),
            "super" => Some("super::super".to_owned()),
            _ if self.hidden.is_free(name) => None,
            _ if is_declared(self.context.grammar, name) => Some(["super::", name].concat()),
            _ => Some(self.path(name)),
        });
        Some(self.context.splices.ty(&ty))
    }

    fn type_docs(&self, ty: &Type) -> Vec<String> {
        let Context { grammar, types, .. } = self.context;
        let rule = &grammar.rules[ty.rule];
        let is_rule = types.of_rule.get(&ty.rule).is_some_and(|&id| types.all[id].name == ty.name);
        let alternatives: Vec<_> = ty.variants.iter().map(|variant| variant.alternative).collect();
        let mut own = if is_rule { rule.docs.clone() } else { Vec::new() };
        if let [only] = alternatives[..] {
            own.extend_from_slice(&grammar.alternatives[only].docs);
        }
        let mut lines = docs::of_alternatives(grammar, &own, &alternatives);
        if lines.is_empty() {
            let what = if is_rule { "The rule " } else { "A group in the rule " };
            lines.push([what, &docs::code(&rule.name.text), "."].concat());
        }
        lines
    }

    fn variant_docs(&self, variant: &Variant) -> Vec<String> {
        let grammar = self.context.grammar;
        let own = &grammar.alternatives[variant.alternative].docs;
        docs::of_alternatives(grammar, own, &[variant.alternative])
    }

    /// The fields that a visitor goes into, each with a variable to bind it to.
    fn children<'v>(&self, variant: &'v Variant) -> Vec<(&'v Field, String)> {
        let mut namer = Namer::avoiding(["visitor", "foo", "baz", "quux"]);
        let fields = variant.fields.iter().filter(|field| matches!(field.core, Core::Derived(_)));
        fields.map(|field| (field, escaped(&namer.fresh(&snake_case(&field.name))))).collect()
    }

    fn is_leaf(&self, ty: &Type) -> bool {
        ty.fields().all(|field| self.derived(field).is_none())
    }
}

fn standard_path(name: &str) -> Option<&'static str> {
    Some(match name {
        "Option" => "core::option::Option",
        "Result" => "core::result::Result",
        "Sized" => "core::marker::Sized",
        "Box" => "super::alloc::boxed::Box",
        "String" => "super::alloc::string::String",
        "Vec" => "super::alloc::vec::Vec",
        _ => return None,
    })
}
