//! What the template of `tree::typed` needs to know.

use std::ops::Range;

use askama::Template;

use super::{Field, Payload, Slot, Variant, View};
use crate::codegen::identifier::{Namer, escaped, snake_case};
use crate::codegen::names::{camel_lints, is_odd};
use crate::codegen::{Context, docs};
use ll1_core::base::order::OrderBy;

/// The template lays itself out: the module is long and regular, and a formatter would be slow.
#[derive(Template)]
#[template(path = "typed.askama", escape = "none")]
pub(in crate::codegen) struct Typed<'t> {
    context: &'t Context<'t>,
    /// In the grammar's order, each with what follows `visit_` and `leave_`.
    views: Vec<(&'t View, String)>,
    /// The names of the views, which hide those of the prelude.
    hidden: Namer,
}

impl<'t> Typed<'t> {
    pub fn new(context: &'t Context<'t>) -> Self {
        let all = &context.views.all;
        let stem = |view: &View| (snake_case(&view.name).trim_end_matches('_').to_owned(), false);
        let stems = Namer::default().grant(&all.iter().map(stem).collect::<Vec<_>>());
        let mut views: Vec<_> = all.iter().zip(stems).collect();
        views.order_by(|(view, _)| view.rule);
        let enums = all.iter().filter(|view| view.is_enum).map(|view| view.name.as_str());
        let hidden = Namer::avoiding(enums.chain(structs(all).map(|(name, ..)| name)));
        Self { context, views, hidden }
    }

    /// The views that are no enums, those of variants included.
    fn structs(&self) -> impl Iterator<Item = (&'t str, &'t Variant, &'t [Field])> {
        structs(&self.context.views.all)
    }

    /// How to say one of the names that the template itself uses.
    fn path(&self, name: &'static str) -> String {
        match name {
            _ if self.hidden.is_free(name) => name.to_owned(),
            "Option" => "::core::option::Option".to_owned(),
            "Iterator" => "::core::iter::Iterator".to_owned(),
            _ => ["views::", name].concat(),
        }
    }

    fn imports(&self) -> String {
        let names = ["Slot", "Token", "TokenKind"].into_iter();
        names.filter(|name| self.hidden.is_free(name)).flat_map(|name| [", ", name]).collect()
    }

    fn lints(&self) -> Vec<&'static str> {
        let variants =
            self.views.iter().filter(|(view, _)| view.is_enum).flat_map(|it| &it.0.variants);
        let names =
            self.views.iter().map(|(view, _)| &view.name).chain(variants.map(|it| &it.name));
        let mut lints = camel_lints(names);
        let fields = self.structs().flat_map(|(.., fields)| fields).map(|field| &field.name);
        let is_odd = fields.chain(self.views.iter().map(|(_, stem)| stem)).any(|name| is_odd(name));
        lints.extend(is_odd.then_some("non_snake_case"));
        lints
    }

    fn view_docs(&self, view: &View) -> Vec<String> {
        let alternatives: Vec<_> = view.variants.iter().map(|it| it.alternatives[0]).collect();
        let alternatives = if view.is_enum { &[][..] } else { &alternatives };
        docs::of_type(self.context.grammar, view.rule, view.is_group, alternatives)
    }

    fn variant_docs(&self, variant: &Variant) -> Vec<String> {
        docs::of_variant(self.context.grammar, &variant.alternatives)
    }

    fn payload(&self, variant: &'t Variant) -> &'t str {
        match &variant.payload {
            Payload::Token => &self.context.views.token_node,
            Payload::Rule(view) => &self.context.views.all[*view].name,
            Payload::Fields { name, .. } => name,
        }
    }

    fn item(&self, field: &Field) -> String {
        field.view.map_or_else(|| self.path("Token"), |it| self.context.views.all[it].name.clone())
    }

    /// The method of `Place` that reads the field.
    fn reader(field: &Field) -> &'static str {
        match (field.view, field.is_list) {
            (None, false) => "token",
            (None, true) => "tokens",
            (Some(_), false) => "view",
            (Some(_), true) => "views",
        }
    }

    /// The arms of a `match` on the shape, which give the field's slot. The last pattern is `_`.
    fn slots(&self, variant: &Variant, field: &Field) -> Vec<(String, String)> {
        let mut arms: Vec<(Vec<String>, String)> = Vec::new();
        for (alternative, slot) in &field.slots {
            let (shape, slot) =
                (self.context.views.shapes[alternative].to_string(), self.slot(slot));
            match arms.iter_mut().find(|(_, other)| *other == slot) {
                Some((shapes, _)) => shapes.push(shape),
                None => arms.push((vec![shape], slot)),
            }
        }
        if field.slots.len() == variant.alternatives.len() {
            arms.last_mut().into_iter().for_each(|(shapes, _)| shapes.clear());
        } else {
            arms.push((Vec::new(), format!("{}::Absent", self.path("Slot"))));
        }
        let pattern =
            |shapes: Vec<String>| if shapes.is_empty() { "_".into() } else { shapes.join(" | ") };
        arms.into_iter().map(|(shapes, slot)| (pattern(shapes), slot)).collect()
    }

    fn slot(&self, slot: &Slot) -> String {
        let variant = match slot {
            Slot::After(count) => format!("After({count})"),
            Slot::Wrapped(shape) => format!("Wrapped({shape})"),
            Slot::Among(tokens, count) => {
                let (ty, kinds) = (self.path("TokenKind"), &self.context.names.kinds);
                let kinds: Vec<_> =
                    tokens.iter().map(|&it| format!("{ty}::{}", kinds[it])).collect();
                format!("Among(&[{}], {count})", kinds.join(", "))
            }
        };
        format!("{}::{variant}", self.path("Slot"))
    }

    /// A pattern for these shapes.
    fn pattern(shapes: &Range<usize>) -> String {
        match shapes.len() {
            1 => shapes.start.to_string(),
            _ => format!("{}..={}", shapes.start, shapes.end - 1),
        }
    }
}

fn structs(views: &[View]) -> impl Iterator<Item = (&str, &Variant, &[Field])> {
    views.iter().flat_map(|view| &view.variants).filter_map(|variant| match &variant.payload {
        Payload::Fields { name, fields } => Some((name.as_str(), variant, fields.as_slice())),
        _ => None,
    })
}
