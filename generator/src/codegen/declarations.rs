//! The derived types in short, without derives, comments or paths, for an editor to show.

use super::identifier::escaped;
use super::types::{Core, Field, Text, Type, Types, Variant, Wrapper};
use ll1_core::base::diagnostic::Diagnostics;
use ll1_core::grammar::{Grammar, RuleId};

/// The types of one grammar.
pub struct Declarations(Types);

impl Declarations {
    /// The grammar may have errors.
    pub fn new(grammar: &Grammar) -> Self {
        Self(Types::new(grammar, &mut Diagnostics::default()))
    }

    /// The rule's own type, and then those of its groups and boxed variants.
    pub fn of_rule(&self, grammar: &Grammar, rule: RuleId) -> Vec<String> {
        let types = self.0.all.iter().filter(|ty| ty.rule == rule);
        types.map(|ty| self.declaration(grammar, ty)).collect()
    }

    fn declaration(&self, grammar: &Grammar, ty: &Type) -> String {
        let (word, members): (_, Vec<String>) = match &ty.variants[..] {
            [only] if !ty.is_enum => ("struct", self.fields(grammar, only)),
            all => ("enum", all.iter().map(|variant| self.variant(grammar, variant)).collect()),
        };
        let members: String = members.iter().map(|member| format!("    {member},\n")).collect();
        format!("{word} {} {{\n{members}}}", name(ty))
    }

    fn variant(&self, grammar: &Grammar, variant: &Variant) -> String {
        if !variant.is_tuple {
            return format!("{} {{ {} }}", variant.name, self.fields(grammar, variant).join(", "));
        }
        let fields = variant.fields().iter().map(|field| self.field_type(grammar, field));
        let fields: Vec<_> = fields.chain(variant.has_span().then(|| "Span".to_owned())).collect();
        format!("{}({})", variant.name, fields.join(", "))
    }

    fn fields(&self, grammar: &Grammar, variant: &Variant) -> Vec<String> {
        let text = |it: &Field| format!("{}: {}", escaped(&it.name), self.field_type(grammar, it));
        ["span: Span".to_owned()].into_iter().chain(variant.fields().iter().map(text)).collect()
    }

    fn field_type(&self, grammar: &Grammar, field: &Field) -> String {
        let types = &self.0;
        let core = match (field.core, field.stated(grammar), types.text) {
            (Core::Derived(id), ..) => name(&types.all[id]),
            (_, Some(stated), _) => types.resolved(grammar, stated, "").text,
            (.., Text::Borrowed) => "Token<'a>".to_owned(),
            (.., Text::Cow) => format!("{}<'a>", types.token),
            (.., Text::Owned) => types.token.clone(),
        };
        let boxed = if field.is_boxed { format!("Box<{core}>") } else { core };
        field.wrappers.iter().rfold(boxed, |inner, wrapper| match wrapper {
            Wrapper::Option => format!("Option<{inner}>"),
            Wrapper::Vec => format!("Vec<{inner}>"),
        })
    }
}

fn name(ty: &Type) -> String {
    [ty.name.as_str(), if ty.has_lifetime { "<'a>" } else { "" }].concat()
}
